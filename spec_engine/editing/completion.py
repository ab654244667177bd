"""What could be typed at a place."""

import re
from collections.abc import Iterator

from attrs import evolve, frozen

from spec_engine.editing import hover
from spec_engine.editing.document_index import HEADING, DocumentIndex, Holder, kinds_inside
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language import syntax
from spec_engine.language.kinds import Kind, Reference
from spec_engine.language.parsing.recovery import CLOSERS, code_only, surroundings
from spec_engine.language.parsing.syntax_errors import is_closed
from spec_engine.language.scopes import Scope
from spec_engine.language.source import Source
from spec_engine.language.units import unit_names
from spec_engine.language.values import Text, Value
from spec_engine.marine.analysis_types import analysis_types, find_analysis

_USUAL_PREFIXED_UNITS = ("mm", "kg", "kN", "MN", "kW", "kPa", "MPa")
# The left side of a comparison is looked for within this many characters.
_LOOK_BACK = 100


@frozen
class Offer:
    """One entry of an editor's list of completions."""

    label: str
    sort: str
    """One of field, block, choice, result, rule, name, unit and keyword."""
    help: str = ""
    text: str = ""
    """What is put in, if not the label."""


def completions(source: Source, place: int, scheduler: Scheduler) -> tuple[int, list[Offer]]:
    """Where the word at a place starts, and the offers to replace it with."""
    line = source.text[source.text.rfind("\n", 0, place) + 1 : place]
    is_in_a_comment = "#" in re.sub(r'"[^"]*("|$)', "", line)
    if is_in_a_comment:
        return place, []
    is_quoted = line.count('"') % 2 == 1
    typed = re.findall(r'[^"]*$' if is_quoted else r"\w*$", line)[0]
    start = place - len(typed)
    index = DocumentIndex(_made_whole(source, place, is_quoted), scheduler)
    before = index.statement_before(start)
    if not before:
        return start, list(_statements(index, start))
    heading = HEADING.fullmatch(before)
    if heading and heading["type"] is not None:
        return start - len(heading["type"]), list(_types(index, heading["kind"], start))
    return start, _values(index, start, before, is_quoted)


def _values(index: DocumentIndex, start: int, before: str, is_quoted: bool) -> list[Offer]:
    """The offers within an expression. `before` is its statement so far."""
    field = re.fullmatch(r'(\w+)\s*=\s*"?', before)
    if field:
        wanted = hover.kind_of_field(_innermost(index.holders_at(start)), field[1])
        choices = getattr(wanted, "choices", ())
    else:
        wanted = None
        choices = _compared_choices(index, start)
    if is_quoted:
        return [Offer(choice, "choice", text=choice) for choice in choices]
    node = index.named_at(start + 1)
    if isinstance(node, syntax.Attribute):
        return [Offer(name, "result", about) for name, about in hover.members_of(index, node.owner).items()]
    if isinstance(node, syntax.Measured):
        plain, prefixed, _ = unit_names()
        return [Offer(unit, "unit") for unit in (*plain, *prefixed, *_USUAL_PREFIXED_UNITS)]
    offers = [Offer(choice, "choice", text=f'"{choice}"') for choice in choices]
    scope = index.uses[node].scope if node else index.evaluation.scope
    return [*offers, *_names(index, scope, wanted)]


def _names(index: DocumentIndex, scope: Scope, wanted: Kind | None) -> Iterator[Offer]:
    """The names in scope. Where a field refers to a block, only blocks of that kind are offered."""
    known: dict[str, Value | None] = dict(index.evaluation.evaluator.built_ins)
    for outer in reversed(list(scope.chain())):
        for name, working in outer.names.items():
            known[name] = working.value
    for name, value in known.items():
        if isinstance(wanted, Reference) and getattr(hover.example_of(value), "kind", "") != wanted.kind:
            continue
        yield Offer(name, "name", hover.about_value(value))


def _innermost(holders: list[Holder]) -> Holder:
    return holders[-1] if holders else None


def _made_whole(source: Source, place: int, is_quoted: bool) -> Source:
    """The source with a word at the place, and with what is open there closed, so that its statement parses."""
    line_end = source.text.find("\n", place)
    if line_end < 0:
        line_end = len(source.text)
    rest_of_line = source.text[place:line_end]
    later_lines = source.text[line_end:]

    text = source.text[:place] + "x"
    if is_quoted and '"' not in rest_of_line:
        text += '"'
    text += rest_of_line.partition("#")[0]
    # Round and square brackets are closed at the end of the line, and blocks at the end of the text.
    code = code_only(text + later_lines)
    for bracket in reversed(surroundings(code, len(text)).open_brackets):
        if code[bracket] != "{" and not is_closed(code, bracket):
            text += CLOSERS[code[bracket]]
    text += later_lines
    open_blocks = surroundings(code_only(text), len(text)).open_brackets
    return evolve(source, text=text + "\n}" * len(open_blocks))


def _statements(index: DocumentIndex, place: int) -> Iterator[Offer]:
    """The words that can begin a statement: fields, kinds of block and keywords."""
    holders = index.holders_at(place)
    holder = _innermost(holders)
    for name, about in hover.fields_of(holder).items():
        yield Offer(name, "field", help=about, text=f"{name} = ")
    for kind, forms in kinds_inside(holders).items():
        yield Offer(kind, "block", hover.about_holder(forms[0]))
    keywords = ["let", "for"]
    if getattr(holder, "holds_requirements", False):
        keywords.append("require")
    if not holders:
        keywords += ["analysis", "check", "rule", "import"]
    for keyword in keywords:
        yield Offer(keyword, "keyword")


def _types(index: DocumentIndex, kind: str, place: int) -> Iterator[Offer]:
    """What can follow the colon in the heading of a block of this kind."""
    if kind == "check":
        yield from (Offer(name, "rule", hover.about_holder(rule)) for name, rule in index.rules().items())
    elif kind == "analysis":
        yield from (Offer(name, "block", hover.about_holder(find_analysis(name))) for name in analysis_types())
    else:
        forms = kinds_inside(index.holders_at(place)).get(kind, ())[1:]
        yield from (Offer(cls.variant, "block", hover.about_holder(cls)) for cls in forms)


def _compared_choices(index: DocumentIndex, place: int) -> tuple[str, ...]:
    """The choices of the left side of a comparison, as after `ship.type == `."""
    found = re.search(r'\w(\s*[=!]=\s*"?)$', index.code[max(0, place - _LOOK_BACK) : place])
    if not found:
        return ()
    node = index.named_at(place - len(found[1]))
    example = hover.example_of(index.uses[node].value) if node else None
    return example.choices if isinstance(example, Text) else ()
