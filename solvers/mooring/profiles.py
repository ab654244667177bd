"""A solved line's shape, and the tension along it."""

import numpy as np

from solvers.common import Array
from solvers.mooring.catenary import Catenaries, CatenarySolution
from solvers.mooring.lines import Line, Segment

# Each segment is drawn in three parts: its first arc, the length that lies flat, and its second arc.
_STEPS_IN_A_PART = 24
# Shares of a part's length. They crowd towards its ends, where a slack line bends most.
_SHARES = (1 - np.cos(np.linspace(0, np.pi, _STEPS_IN_A_PART + 1))) / 2
# A flat part that is shorter than this share of its segment is only rounding.
_LEAST_FLAT = 1e-9
_TINY = 1e-300


def profile(line: Line, depth: float, friction: float, span: float, height: float) -> Array:
    """The shape of a line whose fairlead is at a span from its anchor, and at a height above the seabed.

    The result is (segment, place, 4): the unstretched length from the anchor, the level distance from it, the height
    above the seabed, and the tension.
    """
    catenaries = Catenaries([line], depth, friction)
    solution = catenaries.solve(np.zeros(1, dtype=np.int64), np.array([span]), np.array([height]))
    steps = []
    tensions = []
    for number, segment in enumerate(line.segments):
        along, horizontal, vertical = _tensions_along(segment, number, solution, friction)
        tension = np.hypot(horizontal, vertical)
        steps.append(_steps(segment, along, horizontal, vertical, tension))
        tensions.append(tension)
    along, run, rise = np.cumsum(np.concatenate(steps, axis=1), axis=1).reshape(3, len(steps), -1)
    if run[-1, -1] > 0:
        # Slack line lies in a heap, which is drawn as if it were spread evenly.
        run = run * span / run[-1, -1]
    return np.stack([along, run, rise + line.anchor_height, np.array(tensions)], axis=2)


def _tensions_along(
    segment: Segment, number: int, solution: CatenarySolution, friction: float
) -> tuple[Array, Array, Array]:
    """Places along a segment, and the horizontal and the vertical tension at each."""
    first_arc, second_arc = solution.free[:, number, 0]
    flat = max(segment.length - first_arc - second_arc, 0)
    along = np.concatenate([first_arc * _SHARES, first_arc + flat * _SHARES, first_arc + flat + second_arc * _SHARES])

    at_start, at_end = solution.vertical[:, number, 0]
    after_first_arc = at_start + segment.weight * first_arc
    before_second_arc = at_end - segment.weight * second_arc
    vertical = np.empty((3, len(_SHARES)))
    vertical[0] = at_start + (after_first_arc - at_start) * _SHARES if first_arc else at_start
    if flat > _LEAST_FLAT * segment.length:
        vertical[1] = 0.0
    else:
        vertical[1] = after_first_arc if first_arc else at_start
    vertical[2] = before_second_arc + (at_end - before_second_arc) * _SHARES if second_arc else at_end

    # Friction takes the tension down along the seabed, towards the anchor.
    behind, ahead = solution.horizontal[:, number, 0]
    to_touchdown = np.maximum(first_arc + flat - along, 0)
    horizontal = np.maximum(ahead - friction * abs(segment.weight) * to_touchdown, behind)
    return along, horizontal, vertical.ravel()


def _steps(segment: Segment, along: Array, horizontal: Array, vertical: Array, tension: Array) -> Array:
    """(3, place): the unstretched length, the run and the rise to each place from the one before.

    A step of length ds rises by ds (V₀ + V₁) (1/(T₀ + T₁) + 1/2EA), which is exact, and its run is taken likewise.
    """
    length = np.diff(along)
    is_flat = np.arange(len(length)) // len(_SHARES) == 1
    tension_sum = np.maximum(tension[1:] + tension[:-1], _TINY)
    per_tension = 1 / tension_sum + 1 / (2 * segment.stiffness)
    rise = length * (vertical[1:] + vertical[:-1]) * per_tension
    flat_run = 1 + tension_sum / (2 * segment.stiffness)
    hanging_run = (horizontal[1:] + horizontal[:-1]) * per_tension
    run = length * np.where(is_flat, flat_run, hanging_run)
    return np.pad([length, run, rise], ((0, 0), (1, 0)))
