"""An analysis block: planned while the spec is checked, and solved when a result is wanted."""

import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from solvers.common import SolverError
from spec_engine.analyses.base import ResultsOf, result_specs
from spec_engine.analyses.plans import Solved, nodes_in
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.graph.dependencies import DependencyGraph
from spec_engine.graph.fingerprints import OWN_PACKAGES
from spec_engine.graph.node_functions import NodeFunctionError
from spec_engine.graph.nodes import Node
from spec_engine.graph.scheduler import Failure, Scheduler
from spec_engine.language.diagnostics import InputError
from spec_engine.language.doubts import Doubt
from spec_engine.language.values import Missing, Value
from spec_engine.language.workings import Role, Working
from spec_engine.model.blocks import Block
from spec_engine.model.fields import UnavailableError


class AnalysisBlock(Block):
    """An analysis in a spec. Its plan goes into the `graph`, and is solved only if there is a `scheduler`."""

    def __init__(self, *arguments: Any, graph: DependencyGraph, scheduler: Scheduler | None) -> None:
        super().__init__(*arguments)
        self._scheduler = scheduler
        self._graph = graph
        self.nodes: list[Node] = []
        self.solved: Solved = Solved(self.label, plan=None, outputs={})
        self.results: Any = None
        self.causes: list[str] = []
        """Why it is incomplete, wholly or in part."""
        scope = self.body.scope
        self.solution = Working(self.label, Role.SOLUTION, scope, span=self.heading, compute=self._solve)
        self.result_workings = {
            name: Working(
                f"{self.label}.{name}", Role.RESULT, scope, span=self.heading, compute=partial(self._result, name)
            )
            for name in result_specs(self.model.results)
        }

    def member_names(self) -> Iterable[str]:
        return [*self.result_workings, *super().member_names()]

    def member(self, name: str) -> Value | None:
        # Where a result only repeats a field, the field is known sooner.
        if name in self.result_workings and name not in self.body.fields.keys() & self.fields.keys():
            return self.evaluator.force(self.result_workings[name])
        return super().member(name)

    def no_such_member(self, name: str) -> InputError:
        error = super().no_such_member(name)
        for holder, spec in reversed(result_specs(self.model.results).items()):
            if isinstance(spec.kind, ResultsOf) and name in result_specs(spec.kind.cls):
                error.advice = f"did you mean `{holder}.{name}`?"
        return error

    def has_default_for(self, name: str) -> bool:
        return name not in self.result_workings and super().has_default_for(name)

    def stored_results(self) -> dict[str, Value]:
        """The results that a file can hold; none if the analysis failed."""
        if self.results is None:
            return {}
        stored = {}
        for name, spec in result_specs(self.model.results).items():
            value = spec.kind.to_value(getattr(self.results, name), f"{self.label}.{name}")
            if not isinstance(spec.kind, FunctionOf):
                stored[name] = value
            elif (table := spec.kind.tabulated(value)) is not None:
                stored[name] = table
        return stored

    def doubts(self) -> Iterator[Doubt]:
        return iter(()) if self.results is None else self.model.reservations(self.results, self.solved)

    def check(self) -> None:
        super().check()
        self.evaluator.force(self.solution)

    def _solve(self) -> Value:
        try:
            if unknown := self.body.scope.unknown or self.flaw() or self._flaw_in_its_loading():
                raise UnavailableError(unknown)
            plan = self._plan()
            if self._scheduler is None:
                return Missing(f"`{self.label}` has not been solved", undecided=True)
            outputs = self._scheduler.solve(self.nodes, self._graph)
            causes = (output.cause for output in outputs.values() if isinstance(output, Failure))
            self.causes = list(dict.fromkeys(causes))
            self.solved = Solved(self.label, plan, outputs, self._scheduler)
            self.results = self._conclusion()
        except UnavailableError as error:
            self.causes = self.causes or [error.missing.cause]
            return error.missing.standing_for(None)
        return self

    def _plan(self) -> Any:
        with self._mistakes_refused():
            plan = self.model.plan()
            self.nodes = list(dict.fromkeys(nodes_in(plan)))
        self._graph.add_plan(self.nodes, user=self.solution)
        return plan

    def _conclusion(self) -> Any:
        with self._mistakes_refused():
            return self.model.conclude(self.solved)

    @contextmanager
    def _mistakes_refused(self) -> Iterator[None]:
        """Report a mistake in another package's code at the analysis that uses it, and give no results."""
        try:
            yield
        except (UnavailableError, InputError, RecursionError, MemoryError):
            raise
        except Exception as error:
            package = self.cls.__module__.partition(".")[0]
            if package in OWN_PACKAGES:
                raise
            if isinstance(error, SolverError):
                raise UnavailableError(Missing(f"{self.label}: {error}", undecided=True)) from None
            message = f"the analysis type `{self.model.keyword}` cannot be used: {error} ({_place_of(error, package)})"
            mend = error.advice if isinstance(error, NodeFunctionError) else f"mend this {type(error).__name__}"
            self.refuse(self.heading, message, f"its author must {mend}")
            raise UnavailableError(Missing(message, undecided=True)) from None

    def _flaw_in_its_loading(self) -> Missing | None:
        """The first mistake in its loading or that one's bases, which a value from a solver can hide until now."""
        blocks: list[Block] = [self]
        for block in blocks:
            if block is not self and (flaw := block.flaw()):
                return flaw
            for name in block.body.fields.keys() & {"loading", "based_on"} & block.fields.keys():
                named = self.evaluator.force(block.fields[name])
                if isinstance(named, Block) and named not in blocks:
                    blocks.append(named)
        return None

    def _result(self, name: str) -> Value:
        solution = self.evaluator.force(self.solution)
        plain = solution if isinstance(solution, Missing) else getattr(self.results, name)
        return result_specs(self.model.results)[name].kind.to_value(plain, f"{self.label}.{name}")


def _place_of(error: Exception, package: str) -> str:
    """The last line of a package that an error passed through, or else the package."""
    place = f"in {package}"
    for frame, line in traceback.walk_tb(error.__traceback__):
        if frame.f_globals.get("__name__", "").partition(".")[0] == package:
            place = f"{frame.f_code.co_filename}:{line}"
    return place
