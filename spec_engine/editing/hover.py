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
from spec_engine.language.source import Span
from spec_engine.language.units import parse_unit
from spec_engine.language.values import ListValue, Missing, ObjectValue, Quantity, Text, Value, noun
from spec_engine.model.blocks import Block
from spec_engine.model.fields import field_specs
from spec_engine.report.introspection.reference import field_text, help_of, result_text
from spec_engine.report.introspection.rule_reference import about_rule

# A word is looked for within this many characters before the cursor, and its line read for this many after its start.
_LOOK_BACK = 200
_LOOK_AHEAD = 400


def example_of(value: Value | None) -> Value | None:
    """What stands for a result that is not solved, or for the members of a family."""
    while isinstance(value, Missing | ListValue):
        value = value.like if isinstance(value, Missing) else value.example
    return value


def about_value(value: Value | None) -> str:
    """A line of help on a value."""
    if isinstance(value, BuiltIn | Given):
        return f"{value.signature}: {value.help}"
    if isinstance(value, Block):
        return f"{value.noun}. {help_of(value.cls)}"
    if isinstance(value, Quantity | Text | bool):
        return f"{show(value)}, which is {noun(value)}"
    if value is None or (isinstance(value, Missing) and value.like is None):
        return ""
    return noun(value)


def about_holder(holder: Holder) -> str:
    """A line of help on a kind of block, or on a rule."""
    if isinstance(holder, syntax.Rule):
        return about_rule(holder.body)
    return help_of(holder) if holder else ""


def _with_units(text: str, kind: Kind) -> str:
    unit = kind.unit if isinstance(kind, Measure) else ""
    return f"{text.strip()} Usual unit: {unit}." if unit else text.strip()


def fields_of(holder: Holder) -> dict[str, str]:
    """The help on each field of a block, by name. That of a rule's input is its declaration."""
    if isinstance(holder, syntax.Rule):
        return {declared.name.text: " ".join(declared.span.text.split()) for declared in holder.inputs}
    specs = field_specs(holder) if holder else {}
    return {name: _with_units(field_text(spec), spec.kind) for name, spec in specs.items()}


def kind_of_field(holder: Holder, name: str) -> Kind | None:
    if isinstance(holder, syntax.Rule):
        with suppress(InputError):
            for declared in holder.inputs:
                if declared.name.text == name and declared.kind:
                    return declared_kind(declared.kind)
    elif holder and name in field_specs(holder):
        return field_specs(holder)[name].kind
    return None


def _example_at(index: DocumentIndex, node: syntax.Expression) -> Value | None:
    return example_of(index.uses[node].value) if node in index.uses else None


def _results_class(index: DocumentIndex, node: syntax.Expression) -> type | None:
    """The class of the results that an expression stands for, such as `intact` or `intact.equilibrium`."""
    value = _example_at(index, node)
    if isinstance(value, Block) and issubclass(value.cls, Analysis):
        return value.cls.results
    if isinstance(node, syntax.Call):
        node = node.function
    if not isinstance(node, syntax.Attribute):
        return None
    outer = _results_class(index, node.owner)
    if not outer:
        return None
    kind = getattr(result_specs(outer).get(node.name.text), "kind", None)
    # What a function of a word gives may depend on the word.
    if isinstance(kind, FunctionOf) and not any(isinstance(parameter.kind, Words) for parameter in kind.parameters):
        kind = kind.gives()
    # A list stands for its items.
    kind = getattr(kind, "item", kind)
    return kind.cls if isinstance(kind, ResultsOf) else None


def members_of(index: DocumentIndex, owner: syntax.Expression) -> dict[str, str]:
    """The help on each name that can follow a dot after `owner`."""
    value = _example_at(index, owner)
    if not isinstance(value, ObjectValue):
        return {}
    results = _results_class(index, owner)
    helps = fields_of(value.cls) if isinstance(value, Block) else {}
    if results:
        for name, spec in result_specs(results).items():
            helps[name] = _with_units(result_text(spec), spec.kind)
    return {name: helps.get(name) or about_value(value.member(name)) for name in value.member_names()}


def _word_at(index: DocumentIndex, place: int) -> tuple[str, str, str]:
    """The statement before the word, the word with any dots in it, and the rest of its line."""
    start = place - len(re.findall(r"[\w.]*$", index.code[max(0, place - _LOOK_BACK) : place])[0])
    word, rest = re.compile(r"([\w.]*)(.*)").findall(index.code, start, start + _LOOK_AHEAD)[0]
    return index.statement_before(start), word, rest


def _declared_at(index: DocumentIndex, place: int) -> tuple[Holder, str]:
    """The holder and the name of a field there; or, with no name, the holder whose heading is there."""
    before, word, rest = _word_at(index, place)
    holders = index.holders_at(place)
    if not before and holders and re.match(r"\s*=", rest):
        return holders[-1], word
    if word and "{" in rest:
        heading = before + word + rest.partition("{")[0]
        return index.holder_of(heading, holders), ""
    return None, ""


def hover(index: DocumentIndex, place: int) -> str:
    """The help on the word at a place, or nothing."""
    node = index.named_at(place)
    match node:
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
    """Where the word at a place is declared: a name, a member, an imported file, a rule or an input of a rule."""
    node = index.named_at(place)
    match node:
        case syntax.Name():
            working = index.uses[node].scope.find(node.text)
            return working.span if working else None
        case syntax.Attribute() if node.owner in index.uses:
            return _member_definition(_example_at(index, node.owner), node.name.text)
    line = Span(index.source, place, place).line
    imported = re.match(r'\s*import\s+"(.*)"', index.source.line_text(line))
    if imported:
        return _start_of_file(index, imported[1])
    holder, name = _declared_at(index, place)
    if not isinstance(holder, syntax.Rule):
        return None
    for declared in holder.inputs:
        if declared.name.text == name:
            return declared.name.span
    return holder.name.span


def _member_definition(owner: Value | None, name: str) -> Span | None:
    """Where a block gives one of its members; or else its heading, as for a result."""
    if isinstance(owner, Check):
        body = owner.body.body
    elif isinstance(owner, Block):
        body = owner.body
    else:
        return None
    if body:
        found = body.fields.get(name) or body.declared.get(name) or body.scope.names.get(name)
        if found:
            return found.span
    return owner.heading if isinstance(owner, Block) else None


def _start_of_file(index: DocumentIndex, written: str) -> Span | None:
    name = Path(written.replace("\\", "/")).name
    for source in index.evaluation.program.sources:
        if Path(source.name).name == name:
            return Span(source, 0, 0)
    return None
