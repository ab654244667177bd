"""Responses over all the sea states of a scatter table."""

from collections.abc import Callable, Sequence

import numpy as np
from attrs import frozen

from solvers.common import Array, SolverError
from solvers.motions.equation import MotionMatrices
from solvers.motions.seaway import Statistics, respond
from solvers.numerics.splines import polynomial_weights
from solvers.waves.coefficients import Table
from solvers.waves.spectra import jonswap

# With drag the response is not in proportion to the waves, so it is found at a few heights and interpolated.
_HEIGHTS = 4
# An extreme is sought by bisection, below this many times the greatest rms.
_MOST_DEVIATIONS = 40
_BISECTIONS = 60

PeriodAndHeading = tuple[float, float]
ByHeight = tuple[Array, tuple[Statistics, ...]]
"""Some significant heights, and the response to each."""


@frozen(eq=False, kw_only=True)
class Climate:
    """A scatter table. `hs`, `tp` and `shares` have one entry for each sea state."""

    hs: Array
    tp: Array
    shares: Array
    headings: tuple[float, ...]
    gamma: float
    spreading: float | None
    heading_weights: tuple[float, ...] | None = None

    @property
    def heading_shares(self) -> Array:
        weights = np.array(self.heading_weights or [1.0] * len(self.headings))
        return weights / weights.sum()


@frozen(eq=False)
class Lifetime:
    """The statistics of a climate, by sea state, heading and response."""

    rms: Array
    crossing_rate: Array
    doubtful: np.ndarray
    shares: Array
    """The share of the time, by sea state and heading."""

    def level_exceeded(self, response: int, per_second: float) -> float:
        """The amplitude a that is passed at this mean rate, by Rice's formula summed over the sea states:

        rate = Σ share × crossing rate × exp(-a² / 2σ²).
        """
        rms = np.maximum(self.rms[..., response], 1e-30)
        rates = self.shares * self.crossing_rate[..., response]
        low = 0.0
        high = _MOST_DEVIATIONS * float(rms.max())
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            if np.sum(rates * np.exp(-((middle / rms) ** 2) / 2)) > per_second:
                low = middle
            else:
                high = middle
        return low

    def mean_rate(self, response: int) -> float:
        """The mean number of cycles in a second."""
        return float(np.sum(self.shares * self.crossing_rate[..., response]))


def at_period(
    table: Table, matrices: MotionMatrices, points: Array, climate: Climate, case: PeriodAndHeading
) -> ByHeight:
    """The heights that were solved for one period and heading, and the response to each."""
    tp, heading = case
    heights = np.unique(climate.hs[climate.tp == tp])
    if not matrices.strips.drag.any():
        heights = heights[:1]
    elif len(heights) > _HEIGHTS:
        heights = np.geomspace(heights[0], heights[-1], _HEIGHTS)
    seas = (jonswap(hs, tp, climate.gamma, heading, climate.spreading) for hs in heights)
    return heights, tuple(respond(table, matrices, (sea,), points, with_drift=False).statistics for sea in seas)


def lifetime(climate: Climate, solve: Callable[[Sequence[PeriodAndHeading]], list[ByHeight]]) -> Lifetime:
    """The response in every sea state. `solve` gives `at_period` for each case, so that it may run them in parallel."""
    cases = [(float(tp), heading) for tp in np.unique(climate.tp) for heading in climate.headings]
    solved = dict(zip(cases, solve(cases), strict=True))
    _, first_responses = solved[cases[0]]
    shape = (len(climate.hs), len(climate.headings), len(first_responses[0].rms))
    rms = np.zeros(shape)
    rates = np.zeros(shape)
    doubtful = np.zeros(shape, dtype=bool)
    for (tp, heading), (heights, responses) in solved.items():
        states = climate.tp == tp
        cells = np.ix_(states, np.equal(climate.headings, heading))
        weights = polynomial_weights(np.log(heights), np.log(climate.hs[states]), len(heights))
        rms_per_height = weights @ [response.rms / hs for response, hs in zip(responses, heights, strict=True)]
        rms[cells] = (climate.hs[states, None] * rms_per_height)[:, None]
        rates[cells] = (weights @ [response.crossing_rate() for response in responses])[:, None]
        doubtful[cells] = np.any([response.doubtful for response in responses], axis=0)
    if not np.isfinite(rms + rates).all():
        raise SolverError("the response to some sea state is not a finite number")
    return Lifetime(
        rms=np.abs(rms),
        crossing_rate=np.abs(rates),
        doubtful=doubtful,
        shares=np.outer(climate.shares, climate.heading_shares),
    )
