"""`mspec graph`: what each value, block and solver depends on."""

import json
from collections import Counter

import networkx

from spec_engine.evaluation.evaluation import Evaluation
from spec_engine.graph.dependencies import Vertex
from spec_engine.graph.nodes import Node
from spec_engine.language import syntax
from spec_engine.language.diagnostics import printable
from spec_engine.language.workings import Working

_SHAPES = {"solver": "ellipse", "let": "plaintext", "check": "octagon", "constraint": "octagon"}


def top_level_view(evaluation: Evaluation) -> networkx.DiGraph:
    """The evaluation's graph, with all the workings of each top-level statement drawn as one vertex."""
    view = networkx.DiGraph()
    for entry in evaluation.entries():
        statement = entry.statement
        if not entry.working:
            continue
        if not isinstance(statement, syntax.Block):
            view.add_node(entry.working.name, kind="let", detail="")
        elif statement.kind.text != "project":
            detail = statement.type.text if statement.type else ""
            view.add_node(entry.working.name, kind=statement.kind.text, detail=detail)
    _add_uses(view, evaluation)
    _add_solvers(view, evaluation)
    return view


def _owner(working: Working) -> str:
    return working.scope.owner or working.name


def _add_uses(view: networkx.DiGraph, evaluation: Evaluation) -> None:
    def is_hidden(vertex: Vertex) -> bool:
        return isinstance(vertex, Working) and _owner(vertex) not in view

    for working in evaluation.evaluator.finished:
        if is_hidden(working):
            continue
        for used in evaluation.graph.upstream([working], through=is_hidden):
            if isinstance(used, Working) and not is_hidden(used) and _owner(used) != _owner(working):
                view.add_edge(_owner(used), _owner(working))


def _add_solvers(view: networkx.DiGraph, evaluation: Evaluation) -> None:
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


def as_text(graph: networkx.DiGraph) -> str:
    """A line for each vertex, after those that it needs."""
    lines = []
    for name in _in_order(graph):
        about = graph.nodes[name]
        line = f"{about['kind']:<11}{name}"
        if about["detail"]:
            line += f" ({about['detail']})"
        if needs := list(graph.predecessors(name)):
            line += f"  <- {', '.join(needs)}"
        lines.append(line)
    return printable("\n".join(lines))


def _in_order(graph: networkx.DiGraph) -> list[str]:
    """The names in the order of their needs, and otherwise in that of the text."""
    place = {name: index for index, name in enumerate(graph)}
    # A vessel may take a weight from its own hydrostatics, so whole blocks can form a loop that their fields do not.
    loops = networkx.condensation(graph)
    members = {loop: sorted(names, key=lambda name: place[name]) for loop, names in loops.nodes(data="members")}
    order = networkx.lexicographical_topological_sort(loops, key=lambda loop: place[members[loop][0]])
    return [name for loop in order for name in members[loop]]


def as_dot(graph: networkx.DiGraph) -> str:
    """The graph in the language of Graphviz."""
    lines = ["digraph spec {", "  rankdir=LR;"]
    for name, about in graph.nodes.items():
        label = "\n".join(filter(None, [name, about["detail"]]))
        shape = _SHAPES.get(about["kind"], "box")
        lines.append(f"  {_quoted(name)} [label={_quoted(label)}, shape={shape}];")
    for start, end in graph.edges:
        lines.append(f"  {_quoted(start)} -> {_quoted(end)};")
    lines.append("}")
    return printable("\n".join(lines))


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
