"""Running solver nodes in the order of their graph, each once."""

import math
import time
from collections import defaultdict
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, closing, nullcontext
from typing import Any, TypeVar

from attrs import frozen

from solvers.common import SolverError
from solvers.numerics.kernel_use import watching_kernels
from spec_engine.graph.cache import Cache
from spec_engine.graph.dependencies import DependencyGraph
from spec_engine.graph.generational_cache import GenerationalCache
from spec_engine.graph.node_functions import hints_of
from spec_engine.graph.nodes import Node
from spec_engine.graph.progress import Progress
from spec_engine.graph.workers import Workers

_Output = TypeVar("_Output")
# Seconds. Quicker work is done again sooner than it is read back.
_WORTH_KEEPING = 0.01
# A study's outputs are many, and seldom wanted again.
_COSTLIER_FOR_VARIANTS = 10
_COMPILING = "Compiling the solvers; their first use on a machine takes about 10 s"


@frozen
class Failure:
    """What takes the place of a node's output, and of the outputs of all that depend on it."""

    cause: str


class Scheduler:
    """Runs nodes and remembers their outputs. Several evaluations may share one, each with its own graph."""

    def __init__(
        self, cache: Cache | None = None, progress: Progress | None = None, workers: Workers | None = None
    ) -> None:
        self.cache = cache
        self.progress = progress or Progress()
        self.workers = workers
        self.outputs = GenerationalCache[Node, Any]()
        self._is_for_variants = False
        self._paces: dict[Callable[..., Any], float] = {}
        """The seconds that one node of each function takes."""

    def for_variants(self) -> "Scheduler":
        """A scheduler that sees this one's outputs, can forget its own, and keeps only the costly ones on disk."""
        scheduler = Scheduler(self.cache, self.progress, self.workers)
        scheduler.outputs = GenerationalCache(self.outputs)
        scheduler._is_for_variants = True
        return scheduler

    def solve(self, wanted: Sequence[Node], graph: DependencyGraph | None = None) -> dict[Node, Any]:
        """The output or the `Failure` of each wanted node. Only they and what they need are run.

        `graph` holds them already. Without it, they are a graph by themselves.
        """
        if graph is None:
            graph = DependencyGraph()
            graph.add_plan(wanted)
        for generation in graph.generations(wanted, is_solved=self.outputs.__contains__):
            calls: dict[Callable[..., Any], dict[Node, Node]] = defaultdict(dict)
            for node in generation:
                needed = (self.outputs[need] for need in graph.needs(node))
                if failure := next((output for output in needed if isinstance(output, Failure)), None):
                    self.outputs[node] = failure
                elif node.guard and self.outputs[node.guard]:
                    self.outputs[node] = None
                else:
                    calls[node.function][node] = self._with_values(node)
            for function, alike in calls.items():
                self._solve_alike(function, alike)
        return {node: self.outputs[node] for node in wanted}

    def each(
        self,
        nodes: Sequence[Node[_Output]],
        title: str,
        prepare: Callable[[], object] = lambda: None,
        weights: Sequence[int] | None = None,
        most: int | None = None,
    ) -> list[_Output]:
        """The outputs of nodes of one function whose inputs are all plain values. The first error is raised.

        Each is cached as soon as it is known. `prepare` is called if any must run, `weights` are their steps of
        progress, and `most` is how many fit in the memory at once.
        """
        steps = dict(zip(nodes, weights or [1] * len(nodes), strict=True))
        found = {node: self._sound_output(node) for node in steps if self._recall(node)}
        unsolved = {node: weight for node, weight in steps.items() if node not in found}
        if unsolved:
            prepare()
            with closing(self._run_all(unsolved, title, pace=None, most=most)) as finished:
                for node, error in finished:
                    if error:
                        raise error
                    # Taken at once, since a study's nodes age the outputs as they run.
                    found[node] = self.outputs[node]
                    if not _may_keep(node, found[node]):
                        self.outputs.discard(node)
        return [found[node] for node in nodes]

    def call(self, node: Node[_Output]) -> _Output:
        """The output of a node whose inputs are all plain values. Its error is raised."""
        if not self._recall(node):
            self._run_here(node)
        return self._sound_output(node)

    def _sound_output(self, node: Node[_Output]) -> _Output:
        """A known output. A plan may have had the same node, and left its failure there."""
        output = self.outputs[node]
        if isinstance(output, Failure):
            raise SolverError(output.cause)
        return output

    def _with_values(self, node: Node) -> Node:
        """The call by what its inputs came to, and not by where they came from: two loadings may float alike."""
        if not node.needs:
            return node
        values = tuple(self.outputs[value] if isinstance(value, Node) else value for value in node.inputs)
        return Node(node.function, values)

    def _solve_alike(self, function: Callable[..., Any], calls: Mapping[Node, Node]) -> None:
        """Solve the nodes of one function in one generation. `calls` has each with its inputs' values."""
        sound: dict[Node, Node] = {}
        unsolved: dict[Node, int] = {}
        for node, call in calls.items():
            try:
                if not self._recall(call):
                    unsolved[call] = 1
                sound[node] = call
            except TypeError as error:  # an input that cannot be hashed
                self.outputs[node] = _failure(node, error)
        title = f"Solving {function.__name__.replace('_', ' ')}"
        finished = self._run_all(unsolved, title, pace=self._paces.get(function, 0.0), most=None)
        failures = {call: _failure(call, error) for call, error in finished if error}
        for node, call in sound.items():
            self.outputs[node] = failures.get(call) or self.outputs[call]

    def _run_all(
        self, steps: Mapping[Node, int], title: str, pace: float | None, most: int | None
    ) -> Generator[tuple[Node, Exception | None], None, None]:
        """Run nodes of one function, and yield each with its error, if any, as it is finished."""
        task = self.progress.task(title, sum(steps.values())) if len(steps) > 1 else nullcontext(lambda _: None)
        with task as advance:
            for node, error in self._run_where_it_pays(list(steps), pace, most):
                advance(steps[node])
                yield node, error

    def _run_where_it_pays(
        self, nodes: Sequence[Node], pace: float | None, most: int | None
    ) -> Iterator[tuple[Node, Exception | None]]:
        """Run them here until their pace shows that workers would pay. What the workers leave is run here too."""
        left = dict.fromkeys(nodes)
        workers = self.workers if most != 1 else None
        while left:
            node = next(iter(left))
            if workers and hints_of(node.function).can_be_sent and workers.pays(pace, len(left)):
                for node, done in workers.run(list(left), most):
                    if done.output:
                        self._keep(node, done.output[0], done.seconds, done.used_kernel)
                    if done.output or done.error:
                        del left[node]
                        yield node, done.error
                workers = None
                continue
            start = time.perf_counter()
            with watching_kernels(self._compiling) as kernels:
                error = self._try_here(node)
            # The quickest so far, since the first may have had to load a library or prepare a hull.
            pace = min(time.perf_counter() - start - kernels.loading_seconds, pace or math.inf)
            self._paces[node.function] = pace
            del left[node]
            yield node, error

    def _try_here(self, node: Node) -> Exception | None:
        try:
            self._run_here(node)
        except Exception as error:  # a solver's own fault must not take the other results with it
            return error
        return None

    def _run_here(self, node: Node) -> None:
        start = time.perf_counter()
        with watching_kernels(self._compiling) as kernels:
            if hints_of(node.function).runs_nodes:
                output = node.function(*node.inputs, scheduler=self)
            else:
                output = node.function(*node.inputs)
        self._keep(node, output, time.perf_counter() - start - kernels.loading_seconds, kernels.is_used)

    def _compiling(self) -> AbstractContextManager[object]:
        return self.progress.task(_COMPILING)

    def _keep(self, node: Node, output: Any, seconds: float, used_kernel: bool) -> None:
        self.outputs[node] = output
        if self.cache and self._is_worth_keeping(node, seconds, used_kernel) and _may_keep(node, output):
            self.cache.keep(node, output)

    def _is_worth_keeping(self, node: Node, seconds: float, used_kernel: bool) -> bool:
        if self._is_for_variants:
            return seconds > _COSTLIER_FOR_VARIANTS * _WORTH_KEEPING
        # However quick it was here, a later run would first have to load the kernel, or prepare what it shares.
        return seconds > _WORTH_KEEPING or used_kernel or hints_of(node.function).shares_preparation

    def _recall(self, node: Node) -> bool:
        """Whether its output is known, from memory or from the cache."""
        if node not in self.outputs and self.cache:
            try:
                self.outputs[node] = self.cache.fetch(node)
            except KeyError:
                return False
        return node in self.outputs


def _may_keep(node: Node, output: Any) -> bool:
    keeps = hints_of(node.function).keeps
    return keeps is None or keeps(output)


def _failure(node: Node, error: Exception) -> Failure:
    if isinstance(error, SolverError):
        return Failure(f"{error}; {error.advice}" if error.advice else str(error))
    if isinstance(error, MemoryError):
        return Failure(f"the solver `{node.name}` ran out of memory")
    return Failure(f"the solver `{node.name}` failed ({type(error).__name__}: {error})")
