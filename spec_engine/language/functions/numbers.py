"""Functions of numbers, and dates. Each that takes a list, cell by cell, has a twin that works on arrays."""

import math
import re
from collections.abc import Callable
from datetime import date

import numpy as np

from solvers.common import Array
from spec_engine.language.cells import Cells
from spec_engine.language.columns import may_share_a_unit
from spec_engine.language.diagnostics import BadValueError, InputError
from spec_engine.language.functions.built_in import BuiltIn, Parameter
from spec_engine.language.kinds import ANGLE, DATE, NUMBER, TEXT, Kind, Measure
from spec_engine.language.operators import NOISE, comparable, compare, compare_arrays, power, refuse_celsius
from spec_engine.language.units import NONE
from spec_engine.language.values import Missing, Quantity, Value, noun

# A sine or a cosine below this share of its angle is what rounding leaves of a zero.
_ZERO_SHARE = 1e-15


class _AnyQuantity(Kind):
    @property
    def noun(self) -> str:
        return "a quantity"

    def admit(self, value: Value, subject: str) -> Value:
        if not isinstance(value, Quantity):
            raise self.refusal(value, subject)
        return value

    def admits_a_range(self) -> bool:
        return True


QUANTITY = _AnyQuantity()


def _real(
    name: str,
    help: str,
    function: Callable[[float], float],
    twin: Callable[[Array], Array],
    takes: Measure,
    gives: Measure,
) -> BuiltIn:
    """A built-in for a function of one real number. It gives NaN where the function has no value."""

    def run(x: Quantity) -> Quantity:
        try:
            return Quantity.of(function(x.value), gives.unit)
        except (ValueError, OverflowError):
            return gives.example()

    return BuiltIn(name, run, help, (Parameter("x", takes, by_cell=True),), on_arrays=lambda x: twin(x.array))


def _sine(angle: float) -> float:
    sine = math.sin(angle)
    return 0.0 if abs(sine) < _ZERO_SHARE * abs(angle) else sine


def _cosine(angle: float) -> float:
    cosine = math.cos(angle)
    return 0.0 if abs(cosine) < _ZERO_SHARE * abs(angle) else cosine


def _tangent(angle: float) -> float:
    cosine = _cosine(angle)
    return _sine(angle) / cosine if cosine else math.nan


def _sines(angles: Array) -> Array:
    sines = np.sin(angles)
    return np.where(np.abs(sines) < _ZERO_SHARE * np.abs(angles), 0.0, sines)


def _cosines(angles: Array) -> Array:
    cosines = np.cos(angles)
    return np.where(np.abs(cosines) < _ZERO_SHARE * np.abs(angles), 0.0, cosines)


def _tangents(angles: Array) -> Array:
    return _sines(angles) / _cosines(angles)


def _all_within_one(ratios: Array) -> Array:
    return np.where(np.abs(ratios) <= 1 + NOISE, np.clip(ratios, -1, 1), ratios)


def _within_one(ratio: float) -> float:
    """A sine or a cosine, brought back to 1 or -1 if only noise takes it past."""
    return math.copysign(1, ratio) if 1 < abs(ratio) <= 1 + NOISE else ratio


def _magnitude(x: Quantity) -> Quantity:
    refuse_celsius(x)
    return x.with_value(abs(x.value))


def _atan(y: Quantity, x: Quantity) -> Quantity:
    comparable(y, x)
    return Quantity.of(math.atan2(y.value, x.value), "deg")


def _atans(y: Cells, x: Cells | Quantity) -> Array:
    return np.arctan2(y.array, x.array if isinstance(x, Cells) else x.value)


def _one_of_two(name: str, help: str, relation: str) -> BuiltIn:
    """A built-in that gives `a`, unless `b` beats it by `relation`."""

    def run(a: Quantity, b: Quantity) -> Quantity:
        comparable(a, b)
        return b if compare(relation, b, a) else a

    def on_arrays(a: Cells, b: Cells) -> Array | None:
        if not may_share_a_unit(a.like, b.like):
            return None
        return np.where(compare_arrays(relation, b, a), b.array, a.array)

    parameters = (Parameter("a", QUANTITY, by_cell=True), Parameter("b", QUANTITY, by_cell=True))
    return BuiltIn(name, run, help, parameters, on_arrays=on_arrays)


def _rounding(name: str, help: str, whole: Callable[[float], float], wholes: Callable[[Array], Array]) -> BuiltIn:
    """A built-in that rounds to a multiple of a step. `whole` rounds the count of steps, and `wholes` many counts."""

    def run(x: Quantity, to: Quantity | None) -> Quantity:
        if to is None and x.dimension != NONE:
            raise InputError(f"`{name}` of {noun(x)} needs a step", f"write {name}(x, to = 1 {x.shown_unit.text})")
        to = to or Quantity(1.0)
        comparable(x, to)
        origin = to.unit.offset if to.unit else 0
        step = to.value - origin
        if step <= 0:
            raise BadValueError("`to` must be more than zero")
        steps = (x.value - origin) / step
        if not math.isfinite(2 * steps):
            return x.with_value(math.nan)
        # 0.3 / 0.1 falls just short of 3.
        nearest_half = round(2 * steps) / 2
        if abs(steps - nearest_half) <= NOISE * abs(steps):
            steps = nearest_half
        return x.with_value(origin + whole(steps) * step)

    def on_arrays(x: Cells, to: Quantity | None) -> Array:
        to = to or Quantity(1.0)
        origin = to.unit.offset if to.unit else 0
        step = to.value - origin
        steps = (x.array - origin) / step
        nearest_half = np.round(2 * steps) / 2
        steps = np.where(np.abs(steps - nearest_half) <= NOISE * np.abs(steps), nearest_half, steps)
        return np.where(np.isfinite(nearest_half), origin + wholes(steps) * step, math.nan)

    return BuiltIn(name, run, help, (*_X, Parameter("to", QUANTITY, None, by_name=True)), on_arrays=on_arrays)


def _nearest_whole(number: float) -> float:
    return math.copysign(math.floor(abs(number) + 0.5), number)


def _nearest_wholes(numbers: Array) -> Array:
    return np.copysign(np.floor(np.abs(numbers) + 0.5), numbers)


def _date(text: str) -> date:
    try:
        if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
            return date.fromisoformat(text)
    except ValueError:
        pass
    raise BadValueError(f'"{text}" is not a date', 'write the year, the month and the day: "2025-03-01"')


_X = (Parameter("x", QUANTITY, by_cell=True),)
FUNCTIONS = [
    BuiltIn("abs", _magnitude, "The magnitude.", _X, on_arrays=lambda x: np.abs(x.array)),
    BuiltIn(
        "sqrt",
        lambda x: power(x, Quantity(0.5)),
        "The square root, of the unit too.",
        _X,
        on_arrays=lambda x: np.sqrt(x.array),
    ),
    _real("exp", "e to the power x.", math.exp, np.exp, NUMBER, NUMBER),
    _real("ln", "The natural logarithm.", math.log, np.log, NUMBER, NUMBER),
    _real("log10", "The common logarithm.", math.log10, np.log10, NUMBER, NUMBER),
    _real("sin", "The sine of an angle.", _sine, _sines, ANGLE, NUMBER),
    _real("cos", "The cosine of an angle.", _cosine, _cosines, ANGLE, NUMBER),
    _real("tan", "The tangent of an angle.", _tangent, _tangents, ANGLE, NUMBER),
    _real(
        "asin",
        "The angle with this sine.",
        lambda x: math.asin(_within_one(x)),
        lambda x: np.arcsin(_all_within_one(x)),
        NUMBER,
        ANGLE,
    ),
    _real(
        "acos",
        "The angle with this cosine.",
        lambda x: math.acos(_within_one(x)),
        lambda x: np.arccos(_all_within_one(x)),
        NUMBER,
        ANGLE,
    ),
    BuiltIn(
        "atan",
        _atan,
        "The angle with the tangent y, or y / x in the right quadrant.",
        (Parameter("y", QUANTITY, by_cell=True), Parameter("x", QUANTITY, Quantity(1.0), by_cell=True)),
        on_arrays=_atans,
    ),
    _rounding(
        "round",
        "The nearest whole number, or multiple of `to`. Halves go away from zero.",
        _nearest_whole,
        _nearest_wholes,
    ),
    _rounding("floor", "The whole number, or multiple of `to`, at or below x.", math.floor, np.floor),
    _rounding("ceil", "The whole number, or multiple of `to`, at or above x.", math.ceil, np.ceil),
    _one_of_two(
        "lesser", "The lesser of two values. Unlike `min`, it takes lists cell by cell, and gives a list.", "<"
    ),
    _one_of_two(
        "greater", "The greater of two values. Unlike `max`, it takes lists cell by cell, and gives a list.", ">"
    ),
    BuiltIn("date", _date, "A day, written as year-month-day.", (Parameter("text", TEXT),), returns=DATE),
    BuiltIn(
        "missing",
        lambda cause: Missing(cause.value, undecided=True),
        "No value, for the cause given. Whatever uses it is incomplete.",
        (Parameter("cause", TEXT),),
    ),
]
