"""The righting lever as a continuous curve, sampled most closely where it bends most."""

from collections.abc import Callable

import numpy as np

from solvers.common import Array, Indices, SolverError
from solvers.hydrostatics.floating import Body, Positions, heeled
from solvers.numerics.curves import Curve
from solvers.numerics.roots import bracketed_roots

# The share of the hull's breadth within which the curve follows the true lever.
ACCURACY = 2e-6
FIRST_STEP = np.radians(5)
_HALVINGS = 12
_FINEST_STEP = FIRST_STEP / 2**_HALVINGS
_MOST_POSITIONS = 4000
# The last step of a search for a heel, in radians. From a good start, it leaves far less than its own length.
_LAST_STEP = 1e-11
_LAST_STEP_FROM_GOOD_START = 2e-6


def refined(body: Body, positions: Positions) -> Positions:
    """`positions`, with each interval halved until a cubic through its ends foretells its middle.

    Both the lever and its slope must be foretold. An error in the slope counts as the lever that it makes over a
    quarter of the interval.
    """
    tolerance = ACCURACY * body.buoyant.breadth
    starts = positions.heel[:-1]
    ends = positions.heel[1:]
    for _ in range(_HALVINGS):
        if not len(starts):
            break
        if len(positions) > _MOST_POSITIONS:
            raise SolverError("the GZ curve does not converge: the trim jumps about as the vessel heels")
        curve = lever_curve(positions)
        heels = (starts + ends) / 2
        middles = heeled(body, heels, positions)
        lever_error = np.abs(middles.gz - curve(heels))
        slope_error = np.abs(middles.slope - curve.slope(heels)) * (ends - starts) / 4
        rough = np.maximum(lever_error, slope_error) > tolerance
        positions = Positions.in_order(positions, middles)
        starts = np.concatenate([starts[rough], heels[rough]])
        ends = np.concatenate([heels[rough], ends[rough]])
    return positions


def lever_curve(positions: Positions) -> Curve:
    """GZ against heel."""
    return through(positions.heel, positions.gz, positions.slope)


def through(heels: Array, values: Array, slopes: Array) -> Curve:
    """The chain of cubics that has these values and slopes at these heels."""
    widths = np.diff(heels)
    chords = np.diff(values) / widths
    # What is still rough at the finest step is a corner or a jump, where slopes mean nothing.
    smooth = widths > 1.5 * _FINEST_STEP
    start_slopes = np.where(smooth, slopes[:-1], chords)
    end_slopes = np.where(smooth, slopes[1:], chords)
    return Curve(heels, values, start_slopes, end_slopes)


def heel_where(
    body: Body,
    positions: Positions,
    residual: Callable[[Positions], tuple[Array, Array]],
    negative: float,
    positive: float,
    start: float | None = None,
) -> float:
    """The heel at which a residual of the true floating position is zero, between heels where it has these signs.

    `residual` gives its value and its rate with heel. `start` is a heel that is known to be very near.
    """

    def residual_at(heels: Array, _: Indices) -> tuple[Array, Array]:
        return residual(heeled(body, heels, positions))

    ends = np.array([negative]), np.array([positive])
    if start is None:
        roots = bracketed_roots(residual_at, *ends, _LAST_STEP)
    else:
        roots = bracketed_roots(residual_at, *ends, _LAST_STEP_FROM_GOOD_START, np.array([start]))
    return float(roots[0])
