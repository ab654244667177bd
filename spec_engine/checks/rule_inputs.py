"""The kinds that a rule's inputs declare."""

from attrs import evolve

from spec_engine.language import dimensions, kinds, syntax
from spec_engine.language.diagnostics import InputError, suggest
from spec_engine.language.kinds import Kind
from spec_engine.language.table_kinds import TableOf
from spec_engine.language.values import CurveValue, ListValue, Missing, Quantity, Table, Text, TupleValue, Value
from spec_engine.marine.analysis_types import analysis_types, find_analysis
from spec_engine.marine.block_types import block_classes
from spec_engine.marine.vessel.machinery import FUEL
from spec_engine.model.fields import reference

_SIMPLE: dict[str, Kind] = {
    "number": kinds.NUMBER,
    "ratio": kinds.NUMBER,
    "text": kinds.TEXT,
    "boolean": kinds.BOOLEAN,
    "date": kinds.DATE,
    "shape": kinds.SHAPE,
    "position": kinds.POINT,
    "curve": kinds.CURVE,
    "fuel": FUEL,
    "list": kinds.ListOf(kinds.ANYTHING),
    "table": TableOf({}),
    **{name: kinds.Measure(units[1]) for name, units in dimensions.NAMED.items()},
}
_FORMS = 'write a block kind, an analysis type, a dimension such as length, one_of("A", "B"), list(length) or table'


def declared_kind(written: syntax.Expression) -> Kind:
    match written:
        case syntax.Name():
            return _named(written)
        case (
            syntax.ListLiteral(items=[item])
            | syntax.Call(function=syntax.Name(text="list"), arguments=[syntax.Argument(value=item)])
        ):
            return kinds.ListOf(declared_kind(item))
        case syntax.Call(function=syntax.Name(text="positive" | "not_negative" as sign), arguments=[argument]):
            kind = declared_kind(argument.value)
            if isinstance(kind, kinds.Measure):
                return evolve(kind, above=0) if sign == "positive" else evolve(kind, least=0)
        case syntax.Call(function=syntax.Name(text="table"), arguments=columns) if all(
            column.name for column in columns
        ):
            return TableOf({column.name.text: declared_kind(column.value) for column in columns if column.name})
        case syntax.Call(function=syntax.Name(text="one_of" | "quantity" as form), arguments=[_, *_] as arguments):
            texts = tuple(
                argument.value.value for argument in arguments if isinstance(argument.value, syntax.TextLiteral)
            )
            if len(texts) == len(arguments) and (form == "one_of" or len(texts) == 1):
                kind = kinds.Words(texts) if form == "one_of" else kinds.Measure(texts[0])
                kind.example()  # a misspelt unit is reported here, where it is written
                return kind
    raise InputError("this is not a kind of input", _FORMS, written.span)


def _named(name: syntax.Name) -> Kind:
    if name.text in _SIMPLE:
        return _SIMPLE[name.text]
    if cls := block_classes().get(name.text) or find_analysis(name.text):
        return reference(cls)
    advice = suggest(name.text, [*_SIMPLE, *block_classes(), *analysis_types()]) or _FORMS
    raise InputError(f"`{name.text}` is not a kind of input", advice, name.span)


def kind_shown_by(default: Value | None) -> Kind:
    """The kind that its default shows, for an input that declares none."""
    match default:
        case Missing():
            return kind_shown_by(default.like)
        case Quantity():
            return kinds.Measure(default.shown_unit.text)
        case Text():
            return kinds.Words(default.choices)
        case ListValue():
            return kinds.ListOf(kind_shown_by(default.example))
        case Table():
            return TableOf({name: kind_shown_by(column.example) for name, column in default.columns.items()})
        case CurveValue():
            return kinds.CURVE
        case TupleValue() | None:
            return kinds.ANYTHING
    for kind in (kinds.BOOLEAN, kinds.DATE, kinds.SHAPE):
        if type(kind.like) is type(default):
            return kind
    return kinds.ANYTHING
