"""What could be typed at a place."""

import re
from collections.abc import Iterator

from attrs import evolve, frozen

from spec_engine.editing import hover
from spec_engine.editing.document_index import HEADING, DocumentIndex, kinds_inside
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language import syntax
from spec_engine.language.kinds import Reference
from spec_engine.language.parsing.recovery import CLOSERS, code_only, surroundings
from spec_engine.language.parsing.syntax_errors import is_closed
from spec_engine.language.source import Source
from spec_engine.language.units import unit_names
from spec_engine.language.values import Text
from spec_engine.marine.analysis_types import analysis_types, find_analysis


@frozen
class Offer:
    label: str
    sort: str
    """One of field, block, choice, result, rule, name, unit and keyword."""
    help: str = ""
    text: str = ""
    """What is put in, if not the label."""


def completions(source: Source, place: int, scheduler: Scheduler) -> tuple[int, list[Offer]]:
    """The offers, and where the word starts that they replace."""
    line = source.text[source.text.rfind("\n", 0, place) + 1 : place]
    if "#" in re.sub(r'"[^"]*("|$)', "", line):
        return place, []
    is_quoted = line.count('"') % 2 == 1
    start = place - len(re.findall(r'[^"]*$' if is_quoted else r"\w*$", line)[0])
    index = DocumentIndex(_made_whole(source, place, is_quoted), scheduler)
    before, holders = index.statement_before(start), index.holders_at(start)
    holder = holders[-1] if holders else None
    if not before:
        return start, list(_statements(index, start))
    if (heading := HEADING.fullmatch(before)) and heading["type"] is not None:
        return start - len(heading["type"]), list(_types(index, heading["kind"], start))
    field = re.fullmatch(r'(\w+)\s*=\s*"?', before)
    choices = (
        getattr(hover.kind_of_field(holder, field[1]), "choices", ()) if field else _compared_choices(index, start)
    )
    offers = [Offer(one, "choice", text=one if is_quoted else f'"{one}"') for one in choices]
    if is_quoted:
        return start, offers
    node = index.named_at(start + 1)
    if isinstance(node, syntax.Attribute):
        return start, [Offer(name, "result", about) for name, about in hover.members_of(index, node.owner).items()]
    if isinstance(node, syntax.Measured):
        plain, prefixed, _ = unit_names()
        return start, [Offer(unit, "unit") for unit in (*plain, *prefixed, "mm", "kg", "kN", "MN", "kW", "kPa", "MPa")]
    scope = index.uses[node].scope if node else index.evaluation.scope
    names = {name: working.value for outer in reversed(list(scope.chain())) for name, working in outer.names.items()}
    known = dict(index.evaluation.evaluator.built_ins) | names
    if field and isinstance(wanted := hover.kind_of_field(holder, field[1]), Reference):
        known = {name: one for name, one in known.items() if getattr(hover.example_of(one), "kind", "") == wanted.kind}
    return start, offers + [Offer(name, "name", hover.about_value(value)) for name, value in known.items()]


def _made_whole(source: Source, place: int, is_quoted: bool) -> Source:
    """With a word at the place, and with what is open there closed, so that its statement parses."""
    end = source.text.find("\n", place) % (len(source.text) + 1)
    rest = source.text[place:end]
    text = source.text[:place] + "x" + '"' * (is_quoted and '"' not in rest) + rest.partition("#")[0]
    after = source.text[end:]
    code = code_only(text + after)
    opened = (at for at in reversed(surroundings(code, len(text)).open_brackets) if code[at] != "{")
    text += "".join(CLOSERS[code[at]] for at in opened if not is_closed(code, at)) + after
    return evolve(source, text=text + "\n}" * len(surroundings(code_only(text), len(text)).open_brackets))


def _statements(index: DocumentIndex, place: int) -> Iterator[Offer]:
    holders = index.holders_at(place)
    holder = holders[-1] if holders else None
    yield from (Offer(name, "field", about, f"{name} = ") for name, about in hover.fields_of(holder).items())
    yield from (Offer(kind, "block", hover.about_holder(forms[0])) for kind, forms in kinds_inside(holders).items())
    words = ["let", "for", *["require"] * getattr(holder, "holds_requirements", False)]
    yield from (Offer(word, "keyword") for word in words + ["analysis", "check", "rule", "import"] * (not holders))


def _types(index: DocumentIndex, kind: str, place: int) -> Iterator[Offer]:
    if kind == "check":
        yield from (Offer(name, "rule", hover.about_holder(rule)) for name, rule in index.rules().items())
    elif kind == "analysis":
        yield from (Offer(name, "block", hover.about_holder(find_analysis(name))) for name in analysis_types())
    else:
        forms = kinds_inside(index.holders_at(place)).get(kind, ())[1:]
        yield from (Offer(cls.variant, "block", hover.about_holder(cls)) for cls in forms)


def _compared_choices(index: DocumentIndex, place: int) -> tuple[str, ...]:
    """After `ship.type == `, those of the left side."""
    if not (found := re.search(r'\w(\s*[=!]=\s*"?)$', index.code[max(0, place - 100) : place])):
        return ()
    node = index.named_at(place - len(found[1]))
    example = hover.example_of(index.uses[node].value) if node else None
    return example.choices if isinstance(example, Text) else ()
