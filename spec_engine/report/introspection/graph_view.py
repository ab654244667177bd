"""`mspec graph`: what each value, block and solver depends on."""

import json
from collections import Counter
from typing import Any

import networkx

from spec_engine.evaluation.evaluation import Evaluation
from spec_engine.graph.dependencies import Vertex
from spec_engine.graph.nodes import Node
from spec_engine.language import syntax
from spec_engine.language.diagnostics import printable
from spec_engine.language.workings import Working

_SHAPES = {"solver": "ellipse", "let": "plaintext", "check": "octagon", "constraint": "octagon"}


def top_level_view(evaluation: Evaluation) -> Any:
    """The evaluation's graph, with all the workings of each top-level statement drawn as one vertex."""
    view = networkx.DiGraph()
    for entry in evaluation.entries():
        statement = entry.statement
        if entry.working and not (isinstance(statement, syntax.Block) and statement.kind.text == "project"):
            kind = statement.kind.text if isinstance(statement, syntax.Block) else "let"
            view.add_node(
                entry.working.name,
                kind=kind,
                detail=statement.type.text if isinstance(statement, syntax.Block) and statement.type else "",
            )
    _add_uses(view, evaluation)
    _add_solvers(view, evaluation)
    return view


def _owner(working: Working) -> str:
    return working.scope.owner or working.name


def _add_uses(view: Any, evaluation: Evaluation) -> None:
    def is_hidden(vertex: Vertex) -> bool:
        return isinstance(vertex, Working) and _owner(vertex) not in view

    for working in evaluation.evaluator.finished:
        if is_hidden(working):
            continue
        for used in evaluation.graph.upstream([working], through=is_hidden):
            if isinstance(used, Working) and not is_hidden(used) and _owner(used) != _owner(working):
                view.add_edge(_owner(used), _owner(working))


def _add_solvers(view: Any, evaluation: Evaluation) -> None:
    names: dict[Node, str] = {}
    counts: Counter[str] = Counter()

    def name_of(node: Node) -> str:
        if node not in names:
            needs = [name_of(need) for need in evaluation.graph.needs(node)]
            counts[node.name] += 1
            names[node] = f"{node.name} #{counts[node.name]}"
            view.add_node(names[node], kind="solver", detail="")
            view.add_edges_from((need, names[node]) for need in needs)
        return names[node]

    for analysis in evaluation.analyses:
        if analysis.label in view:
            nodes = [need for need in evaluation.graph.needs(analysis.solution) if isinstance(need, Node)]
            view.add_edges_from([(name_of(node), analysis.label) for node in nodes])
            if not nodes:
                view.nodes[analysis.label]["detail"] += ", planned once its inputs are known"


def as_text(graph: Any) -> str:
    # A vessel may take a weight from its own hydrostatics, so whole blocks can form a loop that their fields do not.
    order = {name: index for index, name in enumerate(graph)}
    loops = networkx.condensation(graph)
    groups = networkx.lexicographical_topological_sort(
        loops, key=lambda group: min(map(order.__getitem__, loops.nodes[group]["members"]))
    )
    lines = []
    for name in (name for group in groups for name in sorted(loops.nodes[group]["members"], key=order.__getitem__)):
        kind, detail, needs = graph.nodes[name]["kind"], graph.nodes[name]["detail"], list(graph.predecessors(name))
        lines.append(f"{kind:<11}{name}{f' ({detail})' if detail else ''}{'  <- ' if needs else ''}{', '.join(needs)}")
    return printable("\n".join(lines))


def as_dot(graph: Any) -> str:
    def quoted(text: str) -> str:
        return json.dumps(text, ensure_ascii=False)

    lines = ["digraph spec {", "  rankdir=LR;"]
    for name, about in graph.nodes.items():
        label = "\n".join(filter(None, [name, about["detail"]]))
        lines.append(f"  {quoted(name)} [label={quoted(label)}, shape={_SHAPES.get(about['kind'], 'box')}];")
    return printable("\n".join([*lines, *(f"  {quoted(start)} -> {quoted(end)};" for start, end in graph.edges), "}"]))
