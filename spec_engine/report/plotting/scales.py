"""The range that an axis shows, and its ticks."""

import math
from collections.abc import Iterator

import numpy as np
from attrs import frozen

from solvers.common import Array

_STEPS = (10, 5, 2.5, 2, 1)
"""The steps between ticks, as multiples of a power of ten."""
_MOST_STEPS = 9
_PLAIN_POWERS = range(-3, 6)
"""The powers of ten within which ticks are written in full."""
_ROUNDING = 1e-9
_FLAT = 1e-12
"""Values that differ by less than this share of their size are one value, but for rounding."""
_ROOM_ROUND_ONE_VALUE = 0.05
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@frozen
class Range:
    low: float
    high: float

    @property
    def size(self) -> float:
        return self.high - self.low

    def widened_to(self, least: float) -> "Range":
        room = max(0.0, least - self.size) / 2
        return Range(self.low - room, self.high + room)


@frozen(kw_only=True)
class Ticks:
    values: list[float]
    labels: list[str]
    multiplier: str
    """What the labels are to be multiplied by, as "×10⁶", or nothing."""


def range_of(values: Array, margin: float) -> Range:
    """The range of the finite values, with a `margin` at each end as a share of it. It is never empty."""
    finite = values[np.isfinite(values)]
    low = float(finite.min()) if len(finite) else 0.0
    high = float(finite.max()) if len(finite) else 0.0
    largest = max(abs(low), abs(high))
    if largest < 1e-300:
        low = -_ROOM_ROUND_ONE_VALUE
        high = _ROOM_ROUND_ONE_VALUE
    elif high - low <= _FLAT * largest:
        low -= _ROOM_ROUND_ONE_VALUE * largest
        high += _ROOM_ROUND_ONE_VALUE * largest
    room = margin * (high - low)
    return Range(low - room, high + room)


def ticks_of(shown: Range, room: float) -> Ticks:
    """Round values within a range: at least two, and else as many as fit an axis that has `room` for so many steps."""
    least_step = shown.size / min(max(math.floor(room), 1), _MOST_STEPS)
    steps = list(_steps_near(least_step))
    wide_enough = [step for step in steps if step >= least_step * (1 - _ROUNDING)]
    step = next(step for step in steps if step <= wide_enough[-1] and len(_multiples(shown, step)) >= 2)
    values = [count * step for count in _multiples(shown, step)]

    power = math.floor(math.log10(max(map(abs, values))) + _ROUNDING)
    if power in _PLAIN_POWERS:
        return Ticks(values=values, labels=_labels(values, step), multiplier="")
    unit = 10.0**power
    labels = _labels([value / unit for value in values], step / unit)
    return Ticks(values=values, labels=labels, multiplier=f"×10{str(power).translate(_RAISED)}")


def _steps_near(step: float) -> Iterator[float]:
    """The round steps from above this one to well below it, the largest first."""
    power = math.floor(math.log10(step))
    for lower in (power, power - 1):
        for multiple in _STEPS:
            yield multiple * 10.0**lower


def _multiples(shown: Range, step: float) -> range:
    return range(math.ceil(shown.low / step - _ROUNDING), math.floor(shown.high / step + _ROUNDING) + 1)


def _labels(values: list[float], step: float) -> list[str]:
    """The values with just the decimals that their step needs."""
    decimals = max(0, -math.floor(math.log10(step) + _ROUNDING))
    if not math.isclose(step, round(step, decimals), rel_tol=1e-6):
        decimals += 1
    return [f"{value:.{decimals}f}".replace("-", "−") for value in values]
