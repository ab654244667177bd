"""What the word under the cursor means, and where it is declared."""

import re
from contextlib import suppress
from pathlib import Path

from spec_engine.analyses.base import Analysis, ResultsOf, result_specs
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.checks.rule_inputs import declared_kind
from spec_engine.checks.rules import Check
from spec_engine.editing.document_index import DocumentIndex, Holder
from spec_engine.language import dimensions, syntax
from spec_engine.language.diagnostics import InputError
from spec_engine.language.display import show
from spec_engine.language.functions.built_in import BuiltIn, Given
from spec_engine.language.kinds import Kind, Measure, Words
from spec_engine.language.source import Source, Span
from spec_engine.language.units import parse_unit
from spec_engine.language.values import ListValue, Missing, ObjectValue, Quantity, Text, Value, noun
from spec_engine.model.blocks import Block
from spec_engine.model.fields import field_specs
from spec_engine.report.introspection.reference import field_text, help_of, result_text
from spec_engine.report.introspection.rule_reference import about_rule


def example_of(value: Value | None) -> Value | None:
    """What stands for a result that is not solved, or for the members of a family."""
    while isinstance(value, Missing | ListValue):
        value = value.like if isinstance(value, Missing) else value.example
    return value


def about_value(value: Value | None) -> str:
    if isinstance(value, BuiltIn | Given):
        return f"{value.signature}: {value.help}"
    if isinstance(value, Block):
        return f"{value.noun}. {help_of(value.cls)}"
    if isinstance(value, Quantity | Text | bool):
        return f"{show(value)}, which is {noun(value)}"
    return "" if value is None or (isinstance(value, Missing) and value.like is None) else noun(value)


def about_holder(holder: Holder) -> str:
    return about_rule(holder.body) if isinstance(holder, syntax.Rule) else help_of(holder) if holder else ""


def _with_units(text: str, kind: Kind) -> str:
    unit = kind.unit if isinstance(kind, Measure) else ""
    return f"{text.strip()} Usual unit: {unit}." if unit else text.strip()


def fields_of(holder: Holder) -> dict[str, str]:
    if isinstance(holder, syntax.Rule):
        return {one.name.text: " ".join(one.span.text.split()) for one in holder.inputs}
    specs = field_specs(holder) if holder else {}
    return {name: _with_units(field_text(spec), spec.kind) for name, spec in specs.items()}


def kind_of_field(holder: Holder, name: str) -> Kind | None:
    if isinstance(holder, syntax.Rule):
        with suppress(InputError):
            return next((declared_kind(one.kind) for one in holder.inputs if one.name.text == name and one.kind), None)
    elif holder and name in field_specs(holder):
        return field_specs(holder)[name].kind
    return None


def _results_class(index: DocumentIndex, node: syntax.Expression) -> type | None:
    value = example_of(index.uses[node].value) if node in index.uses else None
    if isinstance(value, Block) and issubclass(value.cls, Analysis):
        return value.cls.results
    node = node.function if isinstance(node, syntax.Call) else node
    if isinstance(node, syntax.Attribute) and (outer := _results_class(index, node.owner)):
        kind = getattr(result_specs(outer).get(node.name.text), "kind", None)
        if isinstance(kind, FunctionOf) and not any(isinstance(one.kind, Words) for one in kind.parameters):
            kind = kind.gives()
        kind = getattr(kind, "item", kind)
        return kind.cls if isinstance(kind, ResultsOf) else None
    return None


def members_of(index: DocumentIndex, owner: syntax.Expression) -> dict[str, str]:
    value = example_of(index.uses[owner].value) if owner in index.uses else None
    if not isinstance(value, ObjectValue):
        return {}
    results = _results_class(index, owner)
    helps = fields_of(value.cls if isinstance(value, Block) else None)
    for name, spec in result_specs(results).items() if results else ():
        helps[name] = _with_units(result_text(spec), spec.kind)
    return {name: helps.get(name) or about_value(value.member(name)) for name in value.member_names()}


def _word_at(index: DocumentIndex, place: int) -> tuple[str, str, str]:
    """The statement before the word, the word with any dots in it, and the rest of its line."""
    start = place - len(re.findall(r"[\w.]*$", index.code[max(0, place - 200) : place])[0])
    word, rest = re.compile(r"([\w.]*)(.*)").findall(index.code, start, start + 400)[0]
    return index.statement_before(start), word, rest


def _declared_at(index: DocumentIndex, place: int) -> tuple[Holder, str]:
    """The holder and the name of a field there; or, with no name, the holder whose heading is there."""
    before, word, rest = _word_at(index, place)
    holders = index.holders_at(place)
    if not before and holders and re.match(r"\s*=", rest):
        return holders[-1], word
    return index.holder_of(before + word + rest.partition("{")[0], holders) if word and "{" in rest else None, ""


def hover(index: DocumentIndex, place: int) -> str:
    match node := index.named_at(place):
        case syntax.Measured():
            with suppress(InputError):
                unit = parse_unit(node.unit.text)
                size = f"1 {unit.text} is {unit.to_si(1):.6g} {dimensions.si_text(unit.dimension)}".strip()
                return f"The unit of {dimensions.noun(unit.dimension)}: {size}."
        case syntax.Attribute():
            return members_of(index, node.owner).get(node.name.text, "")
        case syntax.Name():
            return about_value(index.uses[node].value)
    holder, name = _declared_at(index, place)
    return fields_of(holder).get(name, "") if name else about_holder(holder)


def definition(index: DocumentIndex, place: int) -> Span | None:
    match node := index.named_at(place):
        case syntax.Name():
            working = index.uses[node].scope.find(node.text)
            return working.span if working else None
        case syntax.Attribute() if node.owner in index.uses:
            owner, name = example_of(index.uses[node.owner].value), node.name.text
            body = owner.body.body if isinstance(owner, Check) else owner.body if isinstance(owner, Block) else None
            found = body and (body.fields.get(name) or body.declared.get(name) or body.scope.names.get(name))
            return found.span if found else owner.heading if isinstance(owner, Block) else None
    line = Span(index.source, place, place).line
    if imported := re.match(r'\s*import\s+"(.*)"', index.source.line_text(line)):
        name = Path(imported[1].replace("\\", "/")).name
        sources: list[Source] = [one for one in index.evaluation.program.sources if Path(one.name).name == name]
        return Span(sources[0], 0, 0) if sources else None
    holder, name = _declared_at(index, place)
    if isinstance(holder, syntax.Rule):
        return next((one.name.span for one in holder.inputs if one.name.text == name), holder.name.span)
    return None
