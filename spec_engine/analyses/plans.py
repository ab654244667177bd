"""An analysis's plan of solver nodes, and their outputs once it is solved."""

from collections.abc import Iterator, Mapping
from typing import Any, Generic, overload

import attrs
from typing_extensions import TypeVar

from spec_engine.graph.nodes import Node
from spec_engine.graph.scheduler import Failure, Scheduler
from spec_engine.language.values import Missing
from spec_engine.model.fields import Model, UnavailableError

PlanType = TypeVar("PlanType", covariant=True, default=Any)
_Output = TypeVar("_Output")


class Plan:
    """The base of a frozen attrs class whose fields name an analysis's nodes.

    A field may hold a node, another plan, or a tuple or dictionary of those. All of these nodes are solved, and the
    analysis is incomplete if any fails. A field that holds anything else is only carried along.
    """

    __slots__ = ()


def nodes_in(plan: object) -> Iterator[Node]:
    """The nodes that a plan names, in the order of its fields."""
    if isinstance(plan, Node):
        yield plan
    elif isinstance(plan, Plan):
        cls: type = type(plan)
        yield from nodes_in([getattr(plan, field.name) for field in attrs.fields(cls)])
    elif isinstance(plan, Mapping):
        yield from nodes_in(list(plan.values()))
    elif isinstance(plan, tuple | list):
        for part in plan:
            yield from nodes_in(part)
    elif any(isinstance(value, Node | Plan) for value in _attributes(plan)):
        # Left unsolved, its nodes could not make the analysis incomplete.
        raise TypeError(f"`{type(plan).__name__}` holds nodes, so it must be a subclass of `Plan`")


def _attributes(value: object) -> list[object]:
    """What an object holds. A block's model is passed over, since to read its fields is to evaluate them."""
    cls: type = type(value)
    if isinstance(value, Model):
        return []
    if attrs.has(cls):
        return [getattr(value, field.name) for field in attrs.fields(cls)]
    return list(getattr(value, "__dict__", {}).values())


class Solved(Generic[PlanType]):
    """A plan with the output of each of its nodes: `solved[solved.plan.equilibrium]`.

    Where the plan is a dictionary, a node's key serves too: `solved["equilibrium"]`.
    """

    def __init__(
        self, analysis: str, plan: PlanType, outputs: Mapping[Node, Any], scheduler: Scheduler | None = None
    ) -> None:
        self._analysis = analysis
        self._plan: Any = plan
        self._outputs = outputs
        self._scheduler = scheduler or Scheduler()

    @property
    def plan(self) -> PlanType:
        return self._plan

    def work_out(self, node: Node[_Output]) -> _Output:
        """The output of a call that no plan could name, as a rule chooses its inputs. It is cached as any node's is.

        Its inputs are all plain values, and its error is raised.
        """
        return self._scheduler.call(node)

    @overload
    def __getitem__(self, node: Node[_Output]) -> _Output: ...
    @overload
    def __getitem__(self, node: str) -> Any: ...
    def __getitem__(self, node: Any) -> Any:
        """The node's output. If it failed, all of the analysis's results are missing."""
        output = self.or_missing(node)
        if isinstance(output, Missing):
            raise UnavailableError(output)
        return output

    @overload
    def or_missing(self, node: Node[_Output]) -> _Output | Missing: ...
    @overload
    def or_missing(self, node: str) -> Any: ...
    def or_missing(self, node: Any) -> Any:
        """The output of a node that some of the results can do without."""
        if not isinstance(node, Node):
            if not isinstance(self._plan, Mapping) or node not in self._plan:
                raise KeyError(f"the plan of `{self._analysis}` is no dictionary that has the key {node!r}")
            node = self._plan[node]
        if node not in self._outputs:
            raise KeyError(f"the plan of `{self._analysis}` does not name this `{node.name}` node")
        output = self._outputs[node]
        if isinstance(output, Failure):
            return Missing(f"{self._analysis}: {output.cause}", undecided=True)
        return output
