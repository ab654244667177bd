"""The search for the axis about which a vessel is least stable."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from solvers.hydrostatics.stability import Side
from solvers.hydrostatics.windage import Part, heeling_areas

_FIRST_AXES = np.radians(range(0, 180, 15))
_CLOSER_STEPS = np.radians([7.5, 3.75, 1.875, 0.9375])
# An axis takes the place of the worst so far only if its reserve is less by this share.
_CLEARLY_WORSE = 1e-5
# Stands for a heeling area of zero, which cannot be divided by.
_NO_WIND = 1e-300


class RatedSide(NamedTuple):
    """A side, with its reserve of stability against wind."""

    side: Side
    reserve: float


def reserve(side: Side, parts: tuple[Part, ...]) -> float:
    """The area under GZ until the vessel floods or capsizes, over that under the heeling curve of a unit wind."""
    end = min(side.flooding_angle, side.vanishing_angle)
    if end <= 0:
        return 0.0
    heeling = heeling_areas(parts, side, tops=np.zeros(1), coefficients=np.ones(1))
    return side.gz.area(0, end) / max(heeling.area(0, end), _NO_WIND)


def every_axis(solve: Callable[[Sequence[float]], list[tuple[tuple[Side, float], ...]]]) -> list[tuple[Side, float]]:
    """The sides about every 15°, and the worst of those that lie closer in round the least reserve.

    `solve` gives, for each of some axes, its sides with their reserves.
    """

    def sides_about(axes: list[float]) -> list[RatedSide]:
        return [RatedSide(*rated) for of_one_axis in solve(axes) for rated in of_one_axis]

    found = sides_about(_FIRST_AXES.tolist())
    worst_at_first = _weakest(found)
    worst = worst_at_first
    for step in _CLOSER_STEPS:
        neighbours = [float((worst.side.axis + change) % np.pi) for change in (-step, step)]
        nearby = _weakest(sides_about(neighbours))
        if nearby.reserve < worst.reserve - _CLEARLY_WORSE * abs(worst.reserve):
            worst = nearby
    if worst is not worst_at_first:
        found.append(worst)
    found.sort(key=lambda rated: rated.side.axis)
    return [(rated.side, rated.reserve) for rated in found]


def _weakest(sides: list[RatedSide]) -> RatedSide:
    """The first side with the least reserve. Six digits count, so that rounding does not choose among equals."""
    return min(sides, key=lambda rated: float(f"{rated.reserve:.6g}"))
