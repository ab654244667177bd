"""Running solver nodes in order, each once."""

import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from typing import Any

from attrs import frozen

from solvers.common import SolverError
from spec_engine.graph.cache import Cache
from spec_engine.graph.generational_cache import GenerationalCache
from spec_engine.graph.nodes import Node
from spec_engine.graph.workers import Workers

# Quicker work is done again sooner than it is read back.
_WORTH_KEEPING = 0.01


@frozen
class Failure:
    """Takes the place of a node's output, and of the outputs of all that depend on it."""

    cause: str


class Progress:
    """Told of long work. This one shows nothing."""

    @contextmanager
    def task(self, title: str, steps: int | None = None) -> Iterator[Callable[[int], None]]:
        """Gives the function to call with the steps just done. With no `steps`, the work's length is not known."""
        yield lambda _: None


class Scheduler:
    """A node's function that has a keyword `graph` is given this, to run further nodes as it finds the need."""

    def __init__(
        self, cache: Cache | None = None, progress: Progress | None = None, workers: Workers | None = None
    ) -> None:
        self.cache, self.progress, self.workers = cache, progress or Progress(), workers
        self.outputs = GenerationalCache[Node, Any]()
        self._worth_keeping = _WORTH_KEEPING
        self._paces: dict[Callable[..., Any], float] = {}

    def for_variants(self) -> "Scheduler":
        """It sees this one's outputs. Its own are many and seldom wanted again, so only the costly reach the disk."""
        graph = Scheduler(self.cache, self.progress, self.workers)
        graph.outputs, graph._worth_keeping = GenerationalCache(self.outputs), 10 * _WORTH_KEEPING
        return graph

    def solve(self, wanted: Iterable[Node]) -> None:
        """Run the wanted nodes and what they need, and nothing else."""
        for generation in self._generations(wanted):
            alike: dict[Callable[..., Any], dict[Node, Node]] = defaultdict(dict)
            for node in generation:
                inputs = tuple(self.outputs[value] if isinstance(value, Node) else value for value in node.inputs)
                if failure := next((value for value in inputs if isinstance(value, Failure)), None):
                    self.outputs[node] = failure
                else:
                    # Known by what its inputs came to, not by where they came from: two loadings may float alike.
                    alike[node.function][node] = Node(node.function, inputs) if node.needs else node
            for function, calls in alike.items():
                self._solve_alike(function, calls)

    def _generations(self, wanted: Iterable[Node]) -> list[list[Node]]:
        """Each needs only those before it."""
        depths: dict[Node, int] = {}

        def depth_of(node: Node) -> int:
            if node not in depths and node not in self.outputs:
                depths[node] = 1 + max(map(depth_of, node.needs), default=-1)
            return depths.get(node, -1)

        generations: list[list[Node]] = [[] for _ in range(1 + max(map(depth_of, wanted), default=-1))]
        for node, depth in depths.items():
            generations[depth].append(node)
        return generations

    def _solve_alike(self, function: Callable[..., Any], calls: dict[Node, Node]) -> None:
        failures: dict[Node, Failure] = {}

        def note(node: Node, error: Exception) -> None:
            failures[node] = _failure(node, error)

        known = {}
        for node, call in calls.items():
            try:
                known[node] = self._recall(call)
            except Exception as error:  # an input that cannot be hashed
                self.outputs[node] = _failure(node, error)
        unsolved = list(dict.fromkeys(calls[node] for node, is_known in known.items() if not is_known))
        self._run_all(unsolved, f"Solving {function.__name__.replace('_', ' ')}", None, None, note)
        for node in known:
            self.outputs[node] = failures.get(calls[node]) or self.outputs[calls[node]]

    def each(
        self,
        nodes: Sequence[Node],
        title: str,
        prepare: Callable[[], object] = lambda: None,
        weights: Sequence[int] | None = None,
        most: int | None = None,
    ) -> list[Any]:
        """The outputs of independent nodes, each kept as soon as it is known. `prepare` is called if any must run.

        `weights` are their steps of progress, and `most` is how many fit in the memory at once.
        """

        def fail(_: Node, error: Exception) -> None:
            raise error

        steps = dict(zip(nodes, weights or [1] * len(nodes), strict=True))
        found = {node: self.outputs[node] for node in steps if self._recall(node)}
        if unsolved := [node for node in steps if node not in found]:
            prepare()
            # Its nodes may age these outputs, so each is taken as it comes.
            self._run_all(unsolved, title, steps, most, fail, found)
        return [found[node] for node in nodes]

    def call(self, node: Node) -> Any:
        """The output of a node whose inputs are all plain values."""
        if not self._recall(node):
            self._run_here(node)
        return self.outputs[node]

    def _run_all(
        self,
        nodes: list[Node],
        title: str,
        steps: dict[Node, int] | None,
        most: int | None,
        on_error: Callable[[Node, Exception], None],
        found: dict[Node, Any] | None = None,
    ) -> None:
        """Nodes of one function: here until their pace is known, and from then on wherever pays."""
        left, may_send = dict.fromkeys(nodes), bool(nodes) and most != 1 and _can_be_sent(nodes[0])
        weights = {node: steps[node] if steps else 1 for node in nodes}
        pace = None if steps else self._paces.get(nodes[0].function, 0.0) if nodes else None
        with self.progress.task(title, sum(weights.values())) if len(nodes) > 1 else nullcontext() as advance:

            def finish(node: Node) -> None:
                del left[node]
                if found is not None:
                    found[node] = self.outputs[node]
                    if not getattr(found[node], "is_cacheable", True):
                        self.outputs.discard(node)
                if advance:
                    advance(weights[node])

            while left:
                if may_send and self.workers and self.workers.pays(pace, len(left)):
                    may_send = False
                    for node, done in self.workers.run(list(left), most):
                        if done.error:
                            on_error(node, done.error)
                        elif done.output:
                            self._keep(node, done.output[0], done.seconds)
                        if done.error or done.output:
                            finish(node)
                    continue
                node, start = next(iter(left)), time.perf_counter()
                try:
                    self._run_here(node)
                except Exception as error:  # a solver's own fault must not take the other results with it
                    on_error(node, error)
                # The quickest so far, since the first may have had to load a library or prepare a hull.
                pace = self._paces[node.function] = min(time.perf_counter() - start, pace or float("inf"))
                finish(node)

    def _run_here(self, node: Node) -> None:
        start = time.perf_counter()
        output = node.function(*node.inputs, **({"graph": self} if _takes_graph(node.function) else {}))
        self._keep(node, output, time.perf_counter() - start)

    def _keep(self, node: Node, output: Any, seconds: float) -> None:
        self.outputs[node] = output
        if self.cache and seconds > self._worth_keeping and getattr(output, "is_cacheable", True):
            self.cache.keep(node, output)

    def _recall(self, node: Node) -> bool:
        if node not in self.outputs and self.cache:
            try:
                self.outputs[node] = self.cache.fetch(node)
            except KeyError:
                return False
        return node in self.outputs


def _takes_graph(function: Callable[..., Any]) -> bool:
    code = function.__code__
    return "graph" in code.co_varnames[code.co_argcount :][: code.co_kwonlyargcount]


def _can_be_sent(node: Node) -> bool:
    """One that runs further nodes stays, and sends those."""
    return not _takes_graph(node.function) and not any(getattr(value, "is_on_disk", False) for value in node.inputs)


def _failure(node: Node, error: Exception) -> Failure:
    if isinstance(error, SolverError):
        return Failure(f"{error}; {error.advice}" if error.advice else str(error))
    if isinstance(error, MemoryError):
        return Failure(f"the solver `{node.name}` ran out of memory")
    return Failure(f"the solver `{node.name}` failed ({type(error).__name__}: {error})")
