"""Values as people read them."""

import math
import re
from datetime import date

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
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = DIGITS, typed: int = 8) -> str:
    """To `digits` significant figures, but one of up to `typed`, as someone may have typed it, keeps them all."""
    if not math.isfinite(value) or value == 0:
        return "0" if value == 0 else "?"
    if digits <= 10 and math.isclose(float(f"{value:.9g}"), value, rel_tol=1e-13):
        mantissa = f"{abs(value):.8e}".split("e")[0].replace(".", "").rstrip("0")
        digits = len(mantissa) if len(mantissa) <= typed else digits
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if -5 <= int(exponent) < 10:
        return f"{value:.{max(0, digits - 1 - int(exponent))}f}"
    return f"{mantissa}e{int(exponent)}"


def typeset(unit_text: str) -> str:
    """m^2 as m², and kN*m as kN·m."""
    raised = re.sub(r"\^(-?\d+)(?![.\d])", lambda power: power[1].translate(_SUPERSCRIPTS), unit_text)
    return "°" if unit_text == "deg" else raised.replace("*", "·").replace("degC", "°C")


def set_number(text: str) -> str:
    """1.2e10 as 1.2×10¹⁰, and millions with their thousands apart."""
    mantissa, _, exponent = text.partition("e")
    if exponent:
        return f"{mantissa}×10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    return re.sub(r"(?<![.\d])\d{7,}", lambda whole: f"{int(whole[0]):,}".replace(",", "\u00a0"), text)


def quantity(
    value: Quantity, unit: Unit | None = None, digits: int = DIGITS, pretty: bool = False, typed: int = 8
) -> str:
    unit = unit or value.shown_unit
    text, figure = typeset(unit.text) if pretty else unit.text, number(unit.from_si(value.value), digits, typed)
    return f"{set_number(figure) if pretty else figure}{'' if text in ('', '°') else ' '}{text}"


def show(value: Value, digits: int = DIGITS, pretty: bool = False, typed: int = 8) -> str:
    """As the language would write it, where it can."""
    match value:
        case bool():
            return ("yes" if value else "no") if pretty else "true" if value else "false"
        case Quantity():
            return quantity(value, digits=digits, pretty=pretty, typed=typed)
        case Text():
            return (value.value.replace("_", " ") if value.choices else value.value) if pretty else f'"{value.value}"'
        case date():
            return value.isoformat()
        case Missing():
            return "none" if value.left_out else "missing"
        case TupleValue() | ListValue():
            return _sequence(value, digits, pretty, typed)
        case Table():
            return f"a table of {len(value.rows().items)} rows"
        case Record() if value.kind == "row":
            return show(next(iter(value.members.values())), digits, pretty)
        case ObjectValue():
            return value.label
        case Shape():
            return f"a shape of {len(value.solid.faces)} faces" if value.solid else "a shape"
        case CurveValue():
            return "a curve"
        case Function():
            return value.name


def _sequence(value: TupleValue | ListValue, digits: int, pretty: bool, typed: int) -> str:
    items = value.items[:_LONGEST_LIST]
    quantities = [item for item in items if isinstance(item, Quantity)]
    words, after = [show(item, digits, pretty, typed) for item in items], ""
    if items and len(quantities) == len(items) and len({item.dimension for item in quantities}) == 1:
        unit = quantities[0].shown_unit
        # What a sine or a cosine leaves of a zero is no figure.
        noise = 1e-13 * max(abs(item.value) for item in quantities) * (pretty and isinstance(value, TupleValue))
        words = [number(unit.from_si(item.value * (abs(item.value) > noise)), digits, typed) for item in quantities]
        words = list(map(set_number, words)) if pretty else words
        after = f" {typeset(unit.text) if pretty else unit.text}".rstrip().replace(" °", "°")
    if len(value.items) > _LONGEST_LIST:
        words.append(f"… {len(value.items)} in all")
    return f"({', '.join(words)}){after}" if isinstance(value, TupleValue) else f"[{', '.join(words)}]{after}"


def telling_digits(value: Quantity, edges: list[float], unit: Unit, typed: int = 8) -> int:
    """Enough digits that the value does not look equal to any of the SI `edges` from which it differs."""
    shown = unit.from_si(value.value)
    for digits in range(DIGITS, 17):
        if all(
            float(number(shown, digits, typed)) != float(number(unit.from_si(edge), digits, typed)) for edge in edges
        ):
            return digits
    return DIGITS
