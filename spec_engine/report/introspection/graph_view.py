"""`mspec graph`: what each value, block and solver depends on."""

import json
from collections import Counter
from typing import Any

import networkx

from spec_engine.evaluation.evaluation import Evaluation
from spec_engine.graph.nodes import Node
from spec_engine.language import syntax
from spec_engine.language.diagnostics import printable
from spec_engine.language.workings import Working

_SHAPES = {"solver": "ellipse", "let": "plaintext", "check": "octagon", "constraint": "octagon"}


def dependency_graph(evaluation: Evaluation) -> Any:
    """Top-level names and solver nodes, with an edge from each to what uses it."""
    graph = networkx.DiGraph()
    for entry in evaluation.entries():
        statement = entry.statement
        if entry.working and not (isinstance(statement, syntax.Block) and statement.kind.text == "project"):
            kind = statement.kind.text if isinstance(statement, syntax.Block) else "let"
            graph.add_node(
                entry.working.name,
                kind=kind,
                detail=statement.type.text if isinstance(statement, syntax.Block) and statement.type else "",
            )
    solutions = {analysis.solution: analysis for analysis in evaluation.analyses}

    def owner(working: Working) -> str:
        return working.scope.owner or working.name

    for working in evaluation.evaluator.finished:
        if owner(working) in graph:
            used = working.upstream(lambda through: owner(through) not in graph)
            graph.add_edges_from(
                (owner(source), owner(working))
                for source in used
                if owner(source) in graph and owner(source) != owner(working)
            )

    names: dict[Node, str] = {}
    counts: Counter[str] = Counter()

    def name_of(node: Node) -> str:
        if node not in names:
            needs = [name_of(need) for need in node.needs]
            counts[node.name] += 1
            names[node] = f"{node.name} #{counts[node.name]}"
            graph.add_node(names[node], kind="solver", detail="")
            graph.add_edges_from((need, names[node]) for need in needs)
        return names[node]

    for analysis in solutions.values():
        if analysis.label in graph:
            graph.add_edges_from([(name_of(node), analysis.label) for node in analysis.nodes.values()])
            if not analysis.nodes:
                graph.nodes[analysis.label]["detail"] += ", planned once its inputs are known"
    return graph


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
