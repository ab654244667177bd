"""Arithmetic and comparison, with dimensions checked. No operand here is missing."""

import math
import operator
from datetime import date

import numpy as np
from attrs import evolve

from solvers.common import Array, Mask
from spec_engine.language import dimensions
from spec_engine.language.cells import Cells
from spec_engine.language.diagnostics import BadValueError, InputError, joined, suggest
from spec_engine.language.display import show
from spec_engine.language.limits import LIST_ITEMS
from spec_engine.language.units import NONE, Dimension, Unit
from spec_engine.language.values import (
    UNKNOWN,
    CurveValue,
    ListValue,
    Missing,
    NoValueError,
    ObjectValue,
    Quantity,
    Record,
    Text,
    TupleValue,
    Value,
    missing_in,
    noun,
)

# Values that agree to this share are the same value, reached by two roads.
NOISE = 1e-11
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_DEGREES_APART = Unit("K", 1.0, Dimension(temperature=1))
# What is left of a range's step, or of a value in it, below this share of the step is rounding error.
_STEP_NOISE = 1e-9
_USE_KELVIN = "write a difference of temperature in K"


def arithmetic(sign: str, left: Value, right: Value) -> Value:
    """The value of `left sign right`, where the sign is one of + - * / and ^."""
    if isinstance(left, Quantity) and isinstance(right, Quantity):
        if sign in "+-":
            return _add(sign, left, right)
        if sign == "^":
            return power(left, right)
        return _scale(sign, left, right)
    if sign == "*" and isinstance(left, Quantity) and isinstance(right, TupleValue | ListValue | CurveValue):
        left, right = right, left
    match sign, left, right:
        case "+" | "-", TupleValue(items=lefts), TupleValue(items=rights) if len(lefts) == len(rights):
            return TupleValue(tuple(arithmetic(sign, *pair) for pair in zip(lefts, rights, strict=True)))
        case "*" | "/", TupleValue(items=items), Quantity():
            return TupleValue(tuple(arithmetic(sign, item, right) for item in items))
        case "*" | "/", ListValue() as listed, Quantity() as factor:
            return _scale_list(sign, listed, factor)
        case "+" | "-", CurveValue() as first, CurveValue() as second:
            return _add_curves(sign, first, second)
        case "*" | "/", CurveValue() as curve, Quantity() as factor:
            return _scale_curve(sign, curve, factor)
        case "-", date() as later, date() as earlier:
            return Quantity.of((later - earlier).total_seconds(), "day")
    raise InputError(f"`{sign}` cannot be used on {noun(left)} and {noun(right)}", _advice(left, right))


@np.errstate(all="ignore")
def arithmetic_on_arrays(sign: str, left: Cells, right: Cells) -> Array:
    """The numbers that `arithmetic` gives for each pair of cells. Their kinds are not checked here."""
    if sign == "*":
        return left.array * right.array
    if sign == "/":
        return left.array / right.array
    if sign == "^":
        return left.array**right.array
    total = left.array + right.array if sign == "+" else left.array - right.array
    return np.where(np.abs(total) <= NOISE * np.abs(left.array), 0.0, total)


def _scale_list(sign: str, listed: ListValue, factor: Quantity) -> ListValue:
    items = listed.items
    if isinstance(items, Cells) and isinstance(items.like, Quantity):
        numbers = arithmetic_on_arrays(sign, items, Cells(np.array([factor.value]), factor))
        items = Cells(numbers, _scale(sign, items.like, factor))
    else:
        items = tuple(arithmetic(sign, item, factor) for item in items)
    return ListValue(items, None if listed.like is None else arithmetic(sign, listed.like, factor))


def negate(value: Value) -> Value:
    if not isinstance(value, Quantity | TupleValue | ListValue | CurveValue):
        raise InputError(f"{noun(value)} cannot have a sign")
    return arithmetic("*", value, Quantity(-1.0))


def _in_celsius(value: Quantity) -> bool:
    return bool(value.unit and value.unit.offset)


def _add(sign: str, left: Quantity, right: Quantity) -> Quantity:
    if left.dimension != right.dimension:
        action = f"add {noun(right)} to" if sign == "+" else f"take {noun(right)} from"
        raise InputError(f"cannot {action} {noun(left)}", _advice(left, right))
    unit = left.unit or right.unit
    if _in_celsius(right):
        if sign == "+" and _in_celsius(left):
            raise InputError("cannot add two temperatures in degC", _USE_KELVIN)
        unit = _DEGREES_APART if sign == "-" else right.unit
    elif right.unit is _DEGREES_APART and not _in_celsius(left):
        unit = _DEGREES_APART
    total = left.value + right.value if sign == "+" else left.value - right.value
    if abs(total) <= NOISE * abs(left.value) and math.isfinite(total):
        total = 0.0
    return Quantity(total, left.dimension, unit)


def _add_curves(sign: str, left: CurveValue, right: CurveValue) -> CurveValue:
    if left.x.dimension != right.x.dimension:
        raise InputError(f"one curve is against {noun(left.x)}, and the other against {noun(right.x)}")
    like = CurveValue(None, left.x, _add(sign, left.y, right.y))
    if left.curve is None or right.curve is None:
        return like
    total = left.curve.plus(right.curve.scaled(-1 if sign == "-" else 1))
    if total is None:
        raise NoValueError("the two curves share no range", like)
    return CurveValue(total, like.x, like.y)


def _scale_curve(sign: str, curve: CurveValue, factor: Quantity) -> CurveValue:
    scale = _scale(sign, curve.y.with_value(1.0), factor)
    y_axis = scale.with_value(math.nan)
    if not math.isfinite(scale.value):
        raise NoValueError("the curve cannot be divided by zero", CurveValue(None, curve.x, y_axis))
    if curve.curve is None:
        return CurveValue(None, curve.x, y_axis)
    return CurveValue(curve.curve.scaled(scale.value), curve.x, y_axis)


def refuse_celsius(value: Quantity) -> None:
    if _in_celsius(value):
        raise InputError(
            "a temperature in degC cannot be scaled, as its zero is arbitrary",
            "work with `t - 0 degC`, or write it in K",
        )


def _scale(sign: str, left: Quantity, right: Quantity) -> Quantity:
    """A product or a quotient. Division by zero gives NaN."""
    if right.dimension == NONE:
        refuse_celsius(left)
    if left.dimension == NONE:
        refuse_celsius(right)
    if sign == "/" and _in_celsius(right) and same_number(right.shown_unit.from_si(right.value), 1):
        raise InputError("1 degC is 274.15 K, so dividing by it does not strip the unit", "write (t - 0 degC) / 1 K")
    unit = _unit_kept(sign, left, right)
    if sign == "*":
        return Quantity(left.value * right.value, left.dimension.times(right.dimension), unit)
    quotient = left.value / right.value if right.value else math.nan
    return Quantity(quotient, left.dimension.times(right.dimension, -1), unit)


def _unit_kept(sign: str, left: Quantity, right: Quantity) -> Unit | None:
    """The unit in which to show a product or a quotient: that of an operand which a plain number only scales."""
    if right.dimension != NONE:
        return right.unit if sign == "*" and left.dimension == NONE else None
    if left.dimension != NONE:
        return left.unit
    # Both are plain numbers, though either may be in %.
    if sign == "*" and not left.unit:
        return right.unit
    return None if right.unit else left.unit


def power(base: Quantity, exponent: Quantity) -> Value:
    if exponent.dimension != NONE:
        raise InputError(f"a power must be a plain number, but this is {noun(exponent)}", "for 1000 m, write 1e3 m")
    if math.isnan(exponent.value) and base.dimension != NONE:
        return UNKNOWN
    try:
        value = math.pow(base.value, exponent.value)
    except (ValueError, OverflowError):
        value = math.nan
    return Quantity(value, NONE.times(base.dimension, exponent.value))


def same_number(left: float, right: float) -> bool:
    """Whether two numbers agree but for `NOISE`."""
    return abs(left - right) <= NOISE * max(abs(left), abs(right))


def compare(relation: str, left: Value, right: Value) -> bool:
    if relation in ("==", "!="):
        return equal(left, right) == (relation == "==")
    comparable(left, right)
    if isinstance(left, Quantity) and isinstance(right, Quantity):
        if same_number(left.value, right.value):
            return relation in ("<=", ">=")
        return _ORDERS[relation](left.value, right.value)
    if isinstance(left, date) and isinstance(right, date):
        return _ORDERS[relation](left, right)
    raise InputError(f"`{relation}` needs quantities or dates, but this is {noun(left)}", _advice(left, right))


def compare_arrays(relation: str, left: Cells, right: Cells) -> Mask:
    """The truths that `compare` gives for each pair of cells. Their kinds are not checked here."""
    first = left.array.astype(float, copy=False)
    second = right.array.astype(float, copy=False)
    same = np.abs(first - second) <= NOISE * np.maximum(np.abs(first), np.abs(second))
    if relation in ("==", "!="):
        return same if relation == "==" else ~same
    return np.where(same, relation in ("<=", ">="), _ORDERS[relation](first, second))


def equal(left: Value, right: Value) -> bool:
    comparable(left, right)
    if isinstance(left, Quantity) and isinstance(right, Quantity):
        return same_number(left.value, right.value)
    if isinstance(left, TupleValue | ListValue) and isinstance(right, TupleValue | ListValue):
        # Every pair is compared, so that a wrong dimension is found wherever it stands.
        matches = list(map(equal, left.items, right.items))
        return all(matches) and len(left.items) == len(right.items)
    if isinstance(left, Record) and isinstance(right, Record) and left.kind == right.kind in ("row", "table"):
        return _equal_cells(left, right)
    return left == right


def _equal_cells(left: Record, right: Record) -> bool:
    """Whether two rows, or two tables, hold the same. One with a missing cell is known to equal only itself."""
    if gap := missing_in(*left.members.values(), *right.members.values()):
        if left.members == right.members:
            return True
        raise NoValueError(gap.cause, False)
    if list(left.members) != list(right.members):
        return False
    return all(map(equal, left.members.values(), right.members.values()))


def comparable(left: Value, right: Value) -> None:
    """Raise an error unless it makes sense to compare the two."""
    if not same_kind(left, right):
        raise InputError(f"cannot compare {noun(left)} with {noun(right)}", _advice(left, right))
    for one, other in ((left, right), (right, left)):
        if isinstance(one, Text) and isinstance(other, Text):
            is_written_in_the_spec = other.origin and not other.choices
            if is_written_in_the_spec and one.choices:
                check_choice(other, one.choices)
        elif isinstance(one, Quantity) and isinstance(other, Quantity):
            is_a_difference = one.unit is _DEGREES_APART
            if is_a_difference and _in_celsius(other):
                raise InputError("cannot compare a difference of temperature with a temperature in degC", _USE_KELVIN)


def check_choice(text: Text, choices: tuple[str, ...]) -> None:
    """Raise an error, where the text was written, unless it is one of the choices."""
    if text.value not in choices:
        advice = suggest(text.value, choices, "the choices are", quote='"')
        raise InputError(f'"{text.value}" is not one of the choices', advice, text.origin)


def same_kind(left: Value, right: Value) -> bool:
    """Whether two values are of one type, and if they are quantities, of one dimension."""
    if isinstance(left, Quantity) and isinstance(right, Quantity):
        return left.dimension == right.dimension
    if type(left) is type(right):
        return True
    return any(isinstance(left, kind) and isinstance(right, kind) for kind in (ListValue, ObjectValue))


def _advice(left: Value, right: Value) -> str:
    for one, other in ((left, right), (right, left)):
        if isinstance(one, ListValue):
            return "pick one member with [ ], or use min, max, sum or a `for` loop"
        if isinstance(one, Quantity) and isinstance(other, Quantity) and one.dimension != NONE:
            return unit_advice(dimensions.usual_units(one.dimension), other)
        if isinstance(one, date):
            return 'write a date as date("2025-03-01")'
    return ""


def unit_advice(units: tuple[str, ...], written: Quantity) -> str:
    """How to mend a quantity that should have been in one of `units`."""
    typed = written.unit.text if written.unit else ""
    if units == ("",):
        return "leave out the unit, or divide by it: `x / 1 m`"
    if typed == "g" and units[0] == "m/s^2":
        return "g is the gram; write `0.2 * gravity`"
    if typed.startswith("kn") and units[0].startswith("kN"):
        return "kn is the knot; write kN"
    if typed.startswith("t") and units[0].startswith("kN"):
        return f"t is a mass; write it in {joined(units)}, or multiply by `gravity`"
    if written.dimension == NONE and not typed and math.isfinite(written.value):
        return f"add a unit: {joined([f'{show(written)} {unit}' for unit in units])}"
    return f"write it in {joined(units)}"


def steps(start: Value, end: Value, step: Value | None = None) -> ListValue:
    """A range. The end is always its last value, even where the last step falls short."""
    if not isinstance(start, Quantity) or not isinstance(end, Quantity) or not isinstance(step, Quantity | None):
        raise InputError("a range runs between quantities")
    if step is None and start.dimension == end.dimension != NONE:
        raise InputError("this range needs a step", f"add `step 1 {start.shown_unit.text}`")
    for other in (end, step or start):
        if other.dimension != start.dimension:
            raise InputError(
                f"this range mixes {noun(start)} and {noun(other)}",
                "give the start, the end and the step each its unit",
            )
    stride = 1.0 if step is None else size_of_step(step)
    if stride == 0:
        raise BadValueError("the step of this range is zero")
    count = (end.value - start.value) / stride
    if math.isnan(count) or (count < 0 and step is None):
        return ListValue((), start)
    if count < -_STEP_NOISE:
        raise BadValueError("this range steps away from its end", "swap the ends, or change the sign of the step")
    if count > LIST_ITEMS:
        raise BadValueError(f"this range has {count:.3g} values, and the limit is {LIST_ITEMS:,}", "take a longer step")
    values = np.append(start.value + np.arange(math.ceil(count - _STEP_NOISE)) * stride, end.value)
    values[np.abs(values) < _STEP_NOISE * abs(stride)] = 0.0
    return ListValue(Cells(values, start))


def size_of_step(step: Quantity) -> float:
    """A step in SI. One of 5 degC is 5 K, and not 278.15 K."""
    return step.value - step.unit.offset if step.unit else step.value


def with_unit(value: Value, unit: Unit) -> Value:
    """Give every plain number in a number, a tuple or a list the unit."""
    match value:
        case Quantity() if value.dimension == NONE and value.unit is None:
            return Quantity(unit.to_si(value.value), unit.dimension, unit)
        case Missing():
            measured = value if value.like is None else value.standing_for(with_unit(value.like, unit))
            cells = value.cells and _list_with_unit(value.cells, unit)
            return evolve(measured, cells=cells, may_be_a_list=value.may_be_a_list)
        case TupleValue():
            return TupleValue(tuple(with_unit(item, unit) for item in value.items))
        case ListValue():
            return _list_with_unit(value, unit)
    found = f"{show(value)} has a unit already" if isinstance(value, Quantity) else f"this holds {noun(value)}"
    raise InputError(
        f"`{unit.text}` can follow only plain numbers, but {found}", "give each value its own unit instead"
    )


def _list_with_unit(listed: ListValue, unit: Unit) -> ListValue:
    like = with_unit(Quantity(math.nan) if listed.like is None else listed.like, unit)
    items = listed.items
    if (
        isinstance(items, Cells)
        and items
        and not items.gaps
        and isinstance(first := with_unit(items[0], unit), Quantity)
    ):
        with np.errstate(over="ignore"):
            items = Cells(items.array * unit.factor + unit.offset, first)
    else:
        items = tuple(with_unit(item, unit) for item in items)
    return ListValue(items, like, is_by_cell=listed.is_by_cell)
