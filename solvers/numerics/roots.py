"""Many bracketed roots at once."""

from collections.abc import Callable

import numpy as np

from solvers.common import Array, Indices, SolverError

_MOST_STEPS = 200


def bracketed_roots(
    residual: Callable[[Array, Indices], tuple[Array, Array]],
    negative: Array,
    positive: Array,
    tolerance: float,
    start: Array | None = None,
    or_lowest: bool = False,
) -> Array:
    """Newton's method, falling back on bisection, between ends where the residual is negative and positive.

    The step x - f / f' is taken if it stays within the bracket and is at most half of the step before; otherwise the
    bracket is halved. A problem is solved once its step is within `tolerance`. Every array has one entry a problem.

    `residual(x, which)` gives the value and slope of the problems numbered `which`. With `or_lowest`, the
    residual may be positive even at the `negative` end, which is the lower one and is then the answer.
    """
    negative = negative.copy()
    positive = positive.copy()
    x = (negative + positive) / 2 if start is None else start.copy()
    last_step = 2 * np.abs(positive - negative)
    active = np.arange(len(x))
    # The lower ends, each until the residual has been taken there.
    untried = negative.copy()
    for _ in range(_MOST_STEPS):
        if not len(active):
            return x
        here = x[active]
        value, slope = residual(here, active)
        negative[active] = np.where(value <= 0, here, negative[active])
        positive[active] = np.where(value >= 0, here, positive[active])
        low = np.minimum(negative[active], positive[active])
        high = np.maximum(negative[active], positive[active])
        with np.errstate(divide="ignore", invalid="ignore"):
            newton = here - value / slope
        useful = (newton >= low) & (newton <= high) & (np.abs(newton - here) <= last_step[active] / 2)
        x[active] = np.where(useful, newton, (low + high) / 2)
        if or_lowest:
            untried[active[here == untried[active]]] = np.nan
            x[active] = np.where((newton < low) & (low == untried[active]), low, x[active])
        last_step[active] = np.abs(x[active] - here)
        active = active[last_step[active] > tolerance]
    raise SolverError("the search for a balanced position did not converge")
