"""The one graph of what rests on what: solver nodes, and the workings of the spec's values."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

from spec_engine.graph.nodes import Node
from spec_engine.language.workings import Working

Vertex = Node | Working


class DependencyGraph:
    """A networkx `DiGraph`, with an edge from each vertex to each that uses it.

    The scheduler takes its order from it and passes failures along it, reservations follow it to their checks, and
    `mspec graph` prints it. It is filled in only when it is asked something, so checking a spec costs nothing here.
    """

    def __init__(self, workings: Sequence[Working] = ()) -> None:
        """`workings` is the evaluator's list of those that it has finished, which goes on growing."""
        self._workings = workings
        self._workings_added = 0
        self._plans: list[tuple[Sequence[Node], Working | None]] = []
        self._ranks: dict[Node, int] = {}

    def add_plan(self, nodes: Sequence[Node], user: Working | None = None) -> None:
        """Add some nodes and all that they need. `user` is the working that reads their outputs."""
        self._plans.append((nodes, user))

    def nodes(self) -> list[Node]:
        """Every solver node, each after those that it needs."""
        self._add_plans()
        return list(self._ranks)

    def generations(self, wanted: Iterable[Node], is_solved: Callable[[Node], bool]) -> list[list[Node]]:
        """The nodes to run for the sake of the `wanted`, in sets of which each needs only the sets before it."""
        waiting = [node for node in wanted if not is_solved(node)]
        if not waiting:
            return []
        import networkx

        self._add_plans()
        unsolved = set(waiting)
        while waiting:
            for need in self._digraph.predecessors(waiting.pop()):
                if need not in unsolved and not is_solved(need):
                    unsolved.add(need)
                    waiting.append(need)
        generations = networkx.topological_generations(self._digraph.subgraph(unsolved))
        return [sorted(generation, key=self._ranks.__getitem__) for generation in generations]

    def needs(self, vertex: Vertex) -> list[Any]:
        """What it uses directly, in order of use."""
        self._add_plans()
        if isinstance(vertex, Working):
            self._add_workings()
        return list(self._digraph.predecessors(vertex)) if vertex in self._digraph else []

    def upstream(self, starts: Sequence[Working], through: Callable[[Any], bool] = lambda _: True) -> Iterator[Vertex]:
        """All that they rest on, depth first in order of use, going past only the vertices that `through` admits."""
        seen: set[Vertex] = set(starts)
        waiting = [need for start in starts for need in self.needs(start)][::-1]
        while waiting:
            if (vertex := waiting.pop()) not in seen:
                seen.add(vertex)
                yield vertex
                if through(vertex):
                    waiting += self.needs(vertex)[::-1]

    def users(self, working: Working) -> list[Working]:
        """What uses it directly."""
        self._add_workings()
        return list(self._digraph.successors(working)) if working in self._digraph else []

    def downstream(self, origins: Iterable[Working]) -> set[Working]:
        """The origins, and all that rests on them."""
        import networkx

        self._add_workings()
        found = set(origins)
        layers = networkx.bfs_layers(self._digraph, [origin for origin in found if origin in self._digraph])
        return found.union(*layers)

    @cached_property
    def _digraph(self) -> Any:
        import networkx

        return networkx.DiGraph()

    def _add_plans(self) -> None:
        for nodes, user in self._plans:
            for node in nodes:
                self._add_node(node)
                if user:
                    self._digraph.add_edge(node, user)
        self._plans.clear()

    def _add_node(self, node: Node) -> None:
        if node in self._ranks:
            return
        for need in node.needs:
            self._add_node(need)
        self._ranks[node] = len(self._ranks)
        self._digraph.add_node(node)
        self._digraph.add_edges_from((need, node) for need in node.needs)

    def _add_workings(self) -> None:
        for working in self._workings[self._workings_added :]:
            self._add_uses(working)
        self._workings_added = len(self._workings)

    def _add_uses(self, working: Working) -> None:
        # A loop's variable has its value from the start, so it is never finished, and is known only by being used.
        unseen = [used for used in working.uses if used not in self._digraph]
        self._digraph.add_edges_from((used, working) for used in working.uses)
        self._digraph.add_node(working)
        for used in unseen:
            self._add_uses(used)
