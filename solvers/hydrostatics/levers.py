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


def refined(body: Body, positions: Positions) -> Positions:
    """Halve each interval until a cubic through its ends foretells the lever and the slope at its middle."""
    tolerance = ACCURACY * body.buoyant.breadth
    starts, ends = positions.heel[:-1], positions.heel[1:]
    for _ in range(_HALVINGS):
        if not len(starts):
            break
        if len(positions) > _MOST_POSITIONS:
            raise SolverError("the GZ curve does not converge: the trim jumps about as the vessel heels")
        curve, heels = lever_curve(positions), (starts + ends) / 2
        middles = heeled(body, heels, positions)
        slope_error = np.abs(middles.slope - curve.slope(heels)) * (ends - starts) / 4
        rough = np.maximum(np.abs(middles.gz - curve(heels)), slope_error) > tolerance
        positions = Positions.in_order(positions, middles)
        starts, ends = np.concatenate([starts[rough], heels[rough]]), np.concatenate([heels[rough], ends[rough]])
    return positions


def lever_curve(positions: Positions) -> Curve:
    return through(positions.heel, positions.gz, positions.slope)


def through(heels: Array, values: Array, slopes: Array) -> Curve:
    widths = np.diff(heels)
    # What is still rough at the finest step is a corner or a jump, where slopes mean nothing.
    start_slopes, end_slopes = np.where(
        widths > 1.5 * _FINEST_STEP, [slopes[:-1], slopes[1:]], np.diff(values) / widths
    )
    return Curve(heels, values, start_slopes, end_slopes)


def heel_where(
    body: Body,
    positions: Positions,
    residual: Callable[[Positions], tuple[Array, Array]],
    negative: float,
    positive: float,
    start: float | None = None,
) -> float:
    """The heel at which a residual of the true floating position is zero, between heels where it has these signs."""

    def at(heels: Array, _: Indices) -> tuple[Array, Array]:
        return residual(heeled(body, heels, positions))

    ends = np.array([negative]), np.array([positive])
    # From a good start, Newton's last step leaves far less than its own length.
    return float(
        (bracketed_roots(at, *ends, 1e-11) if start is None else bracketed_roots(at, *ends, 2e-6, np.array([start])))[0]
    )
