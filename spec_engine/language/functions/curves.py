"""Functions of curves."""

import math

import numpy as np

from solvers.common import Array
from solvers.numerics.curves import Curve
from spec_engine.language import dimensions, operators
from spec_engine.language.cells import Cells
from spec_engine.language.diagnostics import BadValueError, InputError
from spec_engine.language.display import quantity
from spec_engine.language.functions.built_in import BuiltIn, Parameter
from spec_engine.language.functions.lists import QUANTITIES, abscissae
from spec_engine.language.functions.numbers import QUANTITY
from spec_engine.language.kinds import CURVE, Words
from spec_engine.language.values import CurveValue, ListValue, NoValueError, Quantity, Text, Value, noun

# A value below this share of a curve's largest is what rounding leaves of a zero.
_ZERO_SHARE = 1e-13


def _check_axis(axis: Quantity, *values: Value) -> None:
    """Raise an error unless each value has the dimension of the axis."""
    for value in values:
        if not isinstance(value, Quantity) or value.dimension != axis.dimension:
            units = dimensions.usual_units(axis.dimension)
            advice = operators.unit_advice(units, value) if isinstance(value, Quantity) else ""
            raise InputError(f"the curve needs {noun(axis)} here, but this is {noun(value)}", advice)


def _on_curve(curve: CurveValue, like: Quantity, *places: Quantity) -> tuple[Curve, list[float]]:
    """The curve's numbers, and the places in SI. If one is off the curve, the result is a missing `like`."""
    _check_axis(curve.x, *places)
    if curve.curve is None or any(math.isnan(place.value) for place in places):
        raise NoValueError("the curve is not known", like)
    low, high = curve.curve.domain
    slack = operators.NOISE * (high - low)
    for place in places:
        if not low - slack <= place.value <= high + slack:
            ends = " to ".join(quantity(curve.x.with_value(end)) for end in (low, high))
            raise NoValueError(f"the curve runs from {ends}, and has no value at {quantity(place)}", like)
    return curve.curve, [min(max(place.value, low), high) for place in places]


def value_at(curve: CurveValue, x: Quantity) -> Value:
    line, (place,) = _on_curve(curve, curve.y, x)
    value = float(line(place))
    if abs(value) <= _ZERO_SHARE * np.abs(line.y).max():
        value = 0.0
    return curve.y.with_value(value)


def values_at(curve: CurveValue, xs: Cells) -> Array:
    """The twin of `value_at` for many places. It gives NaN for those that are off the curve."""
    line, _ = _on_curve(curve, curve.y)
    low, high = line.domain
    slack = operators.NOISE * (high - low)
    is_on_it = (low - slack <= xs.array) & (xs.array <= high + slack)
    values = line(np.where(is_on_it, np.clip(xs.array, low, high), low))
    values = np.where(np.abs(values) <= _ZERO_SHARE * np.abs(line.y).max(), 0.0, values)
    return np.where(is_on_it, values, math.nan)


def _area(curve: CurveValue, start: Quantity, end: Quantity) -> Value:
    like = Quantity(math.nan, curve.x.dimension.times(curve.y.dimension))
    _check_axis(curve.x, start, end)
    if end.value <= start.value:
        return like.with_value(0.0)
    line, (low, high) = _on_curve(curve, like, start, end)
    return like.with_value(line.area(low, high))


def _peak(curve: CurveValue, start: Quantity, end: Quantity) -> Value:
    _, height = _highest_point(curve, curve.y, start, end)
    return curve.y.with_value(height)


def _peak_position(curve: CurveValue, start: Quantity, end: Quantity) -> Value:
    place, _ = _highest_point(curve, curve.x, start, end)
    return curve.x.with_value(place)


def _highest_point(curve: CurveValue, like: Quantity, start: Quantity, end: Quantity) -> tuple[float, float]:
    line, (low, high) = _on_curve(curve, like, start, end)
    if high < low and not operators.same_number(low, high):
        raise NoValueError(f"a peak was wanted from {quantity(start)} to {quantity(end)}, which is no range", like)
    return line.peak(min(low, high), high)


def _crossing(
    curve: CurveValue, level: Quantity, start: Quantity | None, end: Quantity | None, direction: Text
) -> Value:
    _check_axis(curve.y, level)
    first, last = curve.curve.domain if curve.curve else (0.0, 0.0)
    if start is None:
        start = curve.x.with_value(0.0 if first <= 0 < last else first)
    if end is None:
        end = curve.x.with_value(last)
    line, (low, high) = _on_curve(curve, curve.x, start, end)
    if low < high and not math.isnan(level.value):
        for place, rising in line.crossings(level.value, low, high):
            if direction.value in ("either", "rising" if rising else "falling"):
                return curve.x.with_value(place)
    verb = {"either": "reach", "rising": "rise to", "falling": "fall to"}[direction.value]
    cause = f"the curve does not {verb} {quantity(level)} between {quantity(start)} and {quantity(end)}"
    raise NoValueError(cause, curve.x)


def _longest_outside(curve: CurveValue, low: Quantity, high: Quantity) -> Value:
    _check_axis(curve.y, low, high)
    if low.value > high.value:
        raise BadValueError("the band's low edge is above its high one")
    line, _ = _on_curve(curve, curve.x)
    return curve.x.with_value(line.longest_outside(low.value, high.value))


def _curve(xs: ListValue, ys: ListValue) -> Value:
    axes = [example.with_value(math.nan) for example in (xs.example, ys.example) if isinstance(example, Quantity)]
    x, y = abscissae(xs, ys)
    if len(x) < 2:
        like = CurveValue(None, *axes) if len(axes) == 2 else None
        raise NoValueError("a curve needs two points or more", like)
    return CurveValue(Curve.straight(np.array(x), np.array(y)), *axes)


_CURVE = Parameter("curve", CURVE)
_STRETCH = (_CURVE, Parameter("start", QUANTITY), Parameter("end", QUANTITY))
FUNCTIONS = [
    BuiltIn("area", _area, "The signed area under a curve; zero when `end` is not past `start`.", _STRETCH),
    BuiltIn("peak", _peak, "The highest value of a curve from `start` to `end`.", _STRETCH),
    BuiltIn("peak_position", _peak_position, "Where a curve is highest from `start` to `end`.", _STRETCH),
    BuiltIn(
        "crossing",
        _crossing,
        'Where a curve first reaches a level after `start` (by default zero). `direction` may be "rising" or '
        '"falling".',
        (
            _CURVE,
            Parameter("level", QUANTITY),
            Parameter("start", QUANTITY, None),
            Parameter("end", QUANTITY, None),
            Parameter("direction", Words(("either", "rising", "falling")), Text("either")),
        ),
    ),
    BuiltIn(
        "longest_outside",
        _longest_outside,
        "The longest unbroken stretch over which a curve is outside a band.",
        (_CURVE, Parameter("low", QUANTITY), Parameter("high", QUANTITY)),
    ),
    BuiltIn(
        "curve",
        _curve,
        "A curve of straight lines through points.",
        (Parameter("xs", QUANTITIES), Parameter("ys", QUANTITIES)),
    ),
]
