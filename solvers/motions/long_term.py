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


@frozen(eq=False, kw_only=True)
class Climate:
    """One entry for each sea state."""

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
    """By sea state, heading and response."""

    rms: Array
    crossing_rate: Array
    doubtful: np.ndarray
    shares: Array

    def level_exceeded(self, response: int, per_second: float) -> float:
        """The amplitude that is passed at this mean rate, by Rice's formula summed over the sea states."""
        rms, rates = np.maximum(self.rms[..., response], 1e-30), self.shares * self.crossing_rate[..., response]
        low, high = 0.0, 40 * float(rms.max())
        for _ in range(60):
            middle = (low + high) / 2
            low, high = (
                (middle, high) if np.sum(rates * np.exp(-((middle / rms) ** 2) / 2)) > per_second else (low, middle)
            )
        return low

    def mean_rate(self, response: int) -> float:
        return float(np.sum(self.shares * self.crossing_rate[..., response]))


def at_period(
    table: Table, rig: MotionMatrices, points: Array, climate: Climate, case: tuple[float, float]
) -> tuple[Array, tuple[Statistics, ...]]:
    """The heights that were solved for one period and heading, and the response to each."""
    tp, heading = case
    heights = np.unique(climate.hs[climate.tp == tp])
    if not rig.strips.drag.any():
        heights = heights[:1]
    elif len(heights) > _HEIGHTS:
        heights = np.geomspace(heights[0], heights[-1], _HEIGHTS)
    seas = (jonswap(hs, tp, climate.gamma, heading, climate.spreading) for hs in heights)
    return heights, tuple(respond(table, rig, (sea,), points, with_drift=False).statistics for sea in seas)


def lifetime(
    climate: Climate, solve: Callable[[Sequence[tuple[float, float]]], list[tuple[Array, tuple[Statistics, ...]]]]
) -> Lifetime:
    cases = [(float(tp), heading) for tp in np.unique(climate.tp) for heading in climate.headings]
    solved = dict(zip(cases, solve(cases), strict=True))
    shape = len(climate.hs), len(climate.headings), len(solved[cases[0]][1][0].rms)
    rms, rates, doubtful = np.zeros(shape), np.zeros(shape), np.zeros(shape, dtype=bool)
    for (tp, heading), (heights, found) in solved.items():
        states, column = climate.tp == tp, np.equal(climate.headings, heading)
        weights = polynomial_weights(np.log(heights), np.log(climate.hs[states]), len(heights))
        cells = np.ix_(states, column)
        rms[cells] = (
            climate.hs[states, None] * (weights @ [one.rms / hs for one, hs in zip(found, heights, strict=True)])
        )[:, None]
        rates[cells] = (weights @ [one.crossing_rate() for one in found])[:, None]
        doubtful[cells] = np.any([one.doubtful for one in found], axis=0)
    if not np.isfinite(rms + rates).all():
        raise SolverError("the response to some sea state is not a finite number")
    return Lifetime(np.abs(rms), np.abs(rates), doubtful, np.outer(climate.shares, climate.heading_shares))
