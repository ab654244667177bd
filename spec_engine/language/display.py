"""Values as people read them."""

import math
import re
from datetime import date

from spec_engine.language.cells import Cells
from spec_engine.language.units import Unit
from spec_engine.language.values import (
    CurveValue,
    Function,
    ListValue,
    Missing,
    ObjectValue,
    Quantity,
    Record,
    Shape,
    Table,
    Text,
    TupleValue,
    Value,
)

DIGITS = 4
_LONGEST_LIST = 12
_MOST_DIGITS = 16
# Powers of ten that are written out in full.
_PLAIN_EXPONENTS = range(-5, 10)
# A part of a tuple below this share of its largest is what a sine or a cosine leaves of a zero.
_ZERO_SHARE = 1e-13
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = DIGITS, typed: int = 8) -> str:
    """A number to `digits` significant figures. One of up to `typed`, as someone may have typed it, keeps them all."""
    if value == 0:
        return "0"
    if not math.isfinite(value):
        return "?"
    if digits <= 10 and math.isclose(float(f"{value:.9g}"), value, rel_tol=1e-13):
        figures = f"{abs(value):.8e}".split("e")[0].replace(".", "").rstrip("0")
        if len(figures) <= typed:
            digits = len(figures)
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if int(exponent) in _PLAIN_EXPONENTS:
        decimals = max(0, digits - 1 - int(exponent))
        return f"{value:.{decimals}f}"
    return f"{mantissa}e{int(exponent)}"


def typeset(unit_text: str) -> str:
    """A unit as a report prints it: m^2 as m², and kN*m as kN·m."""
    raised = re.sub(r"\^(-?\d+)(?![.\d])", lambda power: power[1].translate(_SUPERSCRIPTS), unit_text)
    return "°" if unit_text == "deg" else raised.replace("*", "·").replace("degC", "°C")


def set_number(text: str) -> str:
    """A number as a report prints it: 1.2e10 as 1.2×10¹⁰, and millions with their thousands apart."""
    mantissa, _, exponent = text.partition("e")
    if exponent:
        return f"{mantissa}×10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    return re.sub(r"(?<![.\d])\d{7,}", lambda whole: f"{int(whole[0]):,}".replace(",", "\u00a0"), text)


def quantity(
    value: Quantity, unit: Unit | None = None, digits: int = DIGITS, pretty: bool = False, typed: int = 8
) -> str:
    """A quantity with its unit: as a spec would write it, or if `pretty`, as a report prints it."""
    unit = unit or value.shown_unit
    figure = number(unit.from_si(value.value), digits, typed)
    if pretty:
        figure = set_number(figure)
    return figure + _unit_suffix(unit, pretty)


def _unit_suffix(unit: Unit, pretty: bool) -> str:
    """The unit as it follows a figure, with the space between them."""
    text = typeset(unit.text) if pretty else unit.text
    return text if text in ("", "°") else f" {text}"


def show(value: Value, digits: int = DIGITS, pretty: bool = False, typed: int = 8) -> str:
    """A value as the language would write it, where it can, or if `pretty`, as a report prints it."""
    match value:
        case bool() if pretty:
            return "yes" if value else "no"
        case bool():
            return "true" if value else "false"
        case Quantity():
            return quantity(value, digits=digits, pretty=pretty, typed=typed)
        case Text() if pretty:
            return value.value.replace("_", " ") if value.choices else value.value
        case Text():
            return f'"{value.value}"'
        case date():
            return value.isoformat()
        case Missing():
            return "none" if value.left_out else "missing"
        case TupleValue() | ListValue():
            return _sequence(value, digits, pretty, typed)
        case Table():
            return f"a table of {len(value.rows().items)} rows"
        case Record() if value.kind == "row":
            first_cell = next(iter(value.members.values()))
            return show(first_cell, digits, pretty)
        case ObjectValue():
            return value.label
        case Shape():
            return f"a shape of {len(value.solid.faces)} faces" if value.solid else "a shape"
        case CurveValue():
            return "a curve"
        case Function():
            return value.name


def _sequence(value: TupleValue | ListValue, digits: int, pretty: bool, typed: int) -> str:
    """The first few items in brackets. Quantities of one dimension share a unit, which follows the brackets."""
    items = value.items[:_LONGEST_LIST]
    quantities = [item for item in items if isinstance(item, Quantity)]
    if len(quantities) == len(items) and len({item.dimension for item in quantities}) == 1:
        unit = quantities[0].shown_unit
        numbers = [item.value for item in quantities]
        if pretty and isinstance(value, TupleValue):
            noise = _ZERO_SHARE * max(map(abs, numbers))
            numbers = [0.0 if abs(one) <= noise else one for one in numbers]
        words = [number(unit.from_si(one), digits, typed) for one in numbers]
        if pretty:
            words = [set_number(word) for word in words]
        suffix = _unit_suffix(unit, pretty).replace(" °", "°")
    else:
        words = [show(item, digits, pretty, typed) for item in items]
        suffix = ""
    if len(value.items) > _LONGEST_LIST:
        words.append(f"… {len(value.items)} in all")
        if isinstance(value, ListValue) and value.is_by_cell and (count := _count_missing(value)):
            words.append(f"{count} missing")
    listed = ", ".join(words)
    return f"({listed}){suffix}" if isinstance(value, TupleValue) else f"[{listed}]{suffix}"


def _count_missing(listed: ListValue) -> int:
    if isinstance(listed.items, Cells):
        return len(listed.items.gaps)
    return sum(isinstance(item, Missing) for item in listed.items)


def telling_digits(value: Quantity, edges: list[float], unit: Unit, typed: int = 8) -> int:
    """Enough digits that the value does not look equal to any of the SI `edges` from which it differs."""

    def as_shown(si_value: float, digits: int) -> float:
        return float(number(unit.from_si(si_value), digits, typed))

    for digits in range(DIGITS, _MOST_DIGITS + 1):
        if all(as_shown(value.value, digits) != as_shown(edge, digits) for edge in edges):
            return digits
    return DIGITS
