"""Functions of curves."""

import math
from functools import partial

import numpy as np

from solvers.numerics.curves import Curve
from spec_engine.language import dimensions, operators
from spec_engine.language.diagnostics import BadValueError, InputError
from spec_engine.language.display import quantity
from spec_engine.language.functions.built_in import BuiltIn, Parameter
from spec_engine.language.functions.lists import QUANTITIES, abscissae
from spec_engine.language.functions.numbers import QUANTITY
from spec_engine.language.kinds import CURVE, Words
from spec_engine.language.values import CurveValue, ListValue, NoValueError, Quantity, Text, Value, noun


def _check_axis(axis: Quantity, *values: Value) -> None:
    for value in values:
        if not isinstance(value, Quantity) or value.dimension != axis.dimension:
            units = dimensions.usual_units(axis.dimension)
            advice = operators.unit_advice(units, value) if isinstance(value, Quantity) else ""
            raise InputError(f"the curve needs {noun(axis)} here, but this is {noun(value)}", advice)


def _on_curve(curve: CurveValue, like: Quantity, *places: Quantity) -> tuple[Curve, list[float]]:
    _check_axis(curve.x, *places)
    if curve.curve is None or any(math.isnan(place.value) for place in places):
        raise NoValueError("the curve is not known", like)
    low, high = curve.curve.domain
    for place in places:
        if not low - operators.NOISE * (high - low) <= place.value <= high + operators.NOISE * (high - low):
            ends = " to ".join(quantity(curve.x.with_value(end)) for end in (low, high))
            raise NoValueError(f"the curve runs from {ends}, and has no value at {quantity(place)}", like)
    return curve.curve, [min(max(place.value, low), high) for place in places]


def value_at(curve: CurveValue, x: Quantity) -> Value:
    line, (place,) = _on_curve(curve, curve.y, x)
    value = float(line(place))
    return curve.y.with_value(0.0 if abs(value) <= 1e-13 * np.abs(line.y).max() else value)


def _area(curve: CurveValue, start: Quantity, end: Quantity) -> Value:
    like = Quantity(math.nan, curve.x.dimension.times(curve.y.dimension))
    _check_axis(curve.x, start, end)
    if end.value <= start.value:
        return like.with_value(0.0)
    line, (low, high) = _on_curve(curve, like, start, end)
    return like.with_value(line.area(low, high))


def _peak(place: bool, curve: CurveValue, start: Quantity, end: Quantity) -> Value:
    like = curve.x if place else curve.y
    line, (low, high) = _on_curve(curve, like, start, end)
    if high < low and not operators.same_number(low, high):
        raise NoValueError(f"a peak was wanted from {quantity(start)} to {quantity(end)}, which is no range", like)
    return like.with_value(line.peak(min(low, high), high)[0 if place else 1])


def _crossing(
    curve: CurveValue, level: Quantity, start: Quantity | None, end: Quantity | None, direction: Text
) -> Value:
    _check_axis(curve.y, level)
    low, high = curve.curve.domain if curve.curve else (0.0, 0.0)
    start, end = start or curve.x.with_value(0.0 if low <= 0 < high else low), end or curve.x.with_value(high)
    line, (low, high) = _on_curve(curve, curve.x, start, end)
    for place, rising in line.crossings(level.value, low, high) if low < high and not math.isnan(level.value) else ():
        if direction.value in ("either", "rising" if rising else "falling"):
            return curve.x.with_value(place)
    verb = {"either": "reach", "rising": "rise to", "falling": "fall to"}[direction.value]
    raise NoValueError(
        f"the curve does not {verb} {quantity(level)} between {quantity(start)} and {quantity(end)}", curve.x
    )


def _longest_outside(curve: CurveValue, low: Quantity, high: Quantity) -> Value:
    _check_axis(curve.y, low, high)
    if low.value > high.value:
        raise BadValueError("the band's low edge is above its high one")
    return curve.x.with_value(_on_curve(curve, curve.x)[0].longest_outside(low.value, high.value))


def _curve(xs: ListValue, ys: ListValue) -> Value:
    axes = [example.with_value(math.nan) for example in (xs.example, ys.example) if isinstance(example, Quantity)]
    x, y = abscissae(xs, ys)
    if len(x) < 2:
        raise NoValueError("a curve needs two points or more", CurveValue(None, *axes) if len(axes) == 2 else None)
    return CurveValue(Curve.straight(np.array(x), np.array(y)), *axes)


_CURVE = Parameter("curve", CURVE)
_STRETCH = (_CURVE, Parameter("start", QUANTITY), Parameter("end", QUANTITY))
FUNCTIONS = [
    BuiltIn("area", _area, "The signed area under a curve; zero when `end` is not past `start`.", _STRETCH),
    BuiltIn("peak", partial(_peak, False), "The highest value of a curve from `start` to `end`.", _STRETCH),
    BuiltIn("peak_position", partial(_peak, True), "Where a curve is highest from `start` to `end`.", _STRETCH),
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
