"""Functions of one number, and dates."""

import math
import re
from collections.abc import Callable
from datetime import date

from spec_engine.language.diagnostics import BadValueError, InputError
from spec_engine.language.functions.built_in import BuiltIn, Parameter
from spec_engine.language.kinds import ANGLE, DATE, NUMBER, TEXT, Kind, Measure
from spec_engine.language.operators import NOISE, comparable, power, refuse_celsius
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


QUANTITY = _AnyQuantity()


def _real(name: str, help: str, function: Callable[[float], float], takes: Measure, gives: Measure) -> BuiltIn:
    """A built-in for a function of one real number. It gives NaN where the function has no value."""

    def run(x: Quantity) -> Quantity:
        try:
            return Quantity.of(function(x.value), gives.unit)
        except (ValueError, OverflowError):
            return gives.example()

    return BuiltIn(name, run, help, (Parameter("x", takes),))


def _sine(angle: float) -> float:
    sine = math.sin(angle)
    return 0.0 if abs(sine) < _ZERO_SHARE * abs(angle) else sine


def _cosine(angle: float) -> float:
    cosine = math.cos(angle)
    return 0.0 if abs(cosine) < _ZERO_SHARE * abs(angle) else cosine


def _tangent(angle: float) -> float:
    cosine = _cosine(angle)
    return _sine(angle) / cosine if cosine else math.nan


def _within_one(ratio: float) -> float:
    """A sine or a cosine, brought back to 1 or -1 if only noise takes it past."""
    return math.copysign(1, ratio) if 1 < abs(ratio) <= 1 + NOISE else ratio


def _magnitude(x: Quantity) -> Quantity:
    refuse_celsius(x)
    return x.with_value(abs(x.value))


def _atan(y: Quantity, x: Quantity) -> Quantity:
    comparable(y, x)
    return Quantity.of(math.atan2(y.value, x.value), "deg")


def _rounding(name: str, help: str, whole: Callable[[float], float]) -> BuiltIn:
    """A built-in that rounds to a multiple of a step. `whole` rounds the count of steps."""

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

    return BuiltIn(name, run, help, (Parameter("x", QUANTITY), Parameter("to", QUANTITY, None, by_name=True)))


def _nearest_whole(number: float) -> float:
    return math.copysign(math.floor(abs(number) + 0.5), number)


def _date(text: str) -> date:
    try:
        if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
            return date.fromisoformat(text)
    except ValueError:
        pass
    raise BadValueError(f'"{text}" is not a date', 'write the year, the month and the day: "2025-03-01"')


_X = (Parameter("x", QUANTITY),)
FUNCTIONS = [
    BuiltIn("abs", _magnitude, "The magnitude.", _X),
    BuiltIn("sqrt", lambda x: power(x, Quantity(0.5)), "The square root, of the unit too.", _X),
    _real("exp", "e to the power x.", math.exp, NUMBER, NUMBER),
    _real("ln", "The natural logarithm.", math.log, NUMBER, NUMBER),
    _real("log10", "The common logarithm.", math.log10, NUMBER, NUMBER),
    _real("sin", "The sine of an angle.", _sine, ANGLE, NUMBER),
    _real("cos", "The cosine of an angle.", _cosine, ANGLE, NUMBER),
    _real("tan", "The tangent of an angle.", _tangent, ANGLE, NUMBER),
    _real("asin", "The angle with this sine.", lambda x: math.asin(_within_one(x)), NUMBER, ANGLE),
    _real("acos", "The angle with this cosine.", lambda x: math.acos(_within_one(x)), NUMBER, ANGLE),
    BuiltIn(
        "atan",
        _atan,
        "The angle with the tangent y, or y / x in the right quadrant.",
        (Parameter("y", QUANTITY), Parameter("x", QUANTITY, Quantity(1.0))),
    ),
    _rounding(
        "round",
        "The nearest whole number, or multiple of `to`. Halves go away from zero.",
        _nearest_whole,
    ),
    _rounding("floor", "The whole number, or multiple of `to`, at or below x.", math.floor),
    _rounding("ceil", "The whole number, or multiple of `to`, at or above x.", math.ceil),
    BuiltIn("date", _date, "A day, written as year-month-day.", (Parameter("text", TEXT),), returns=DATE),
    BuiltIn(
        "missing",
        lambda cause: Missing(cause.value, undecided=True),
        "No value, for the cause given. Whatever uses it is incomplete.",
        (Parameter("cause", TEXT),),
    ),
]
