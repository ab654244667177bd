"""Seas. Densities are per rad/s, and a heading is where the waves travel to."""

from functools import lru_cache

import numpy as np
from attrs import frozen

from solvers.common import Array

# The ratio of each frequency to the one before, which is close enough to integrate a response on.
_STEP = 1.012
_DIRECTIONS = 31
# A narrow cosⁿ is a bell of standard deviation 1/√n. Its directions span this many of those on each side.
_DEVIATIONS_SPANNED = 4.5
# The widths of JONSWAP's peak, below and above its frequency.
_WIDTH_BELOW = 0.07
_WIDTH_ABOVE = 0.09
# A regular wave that is within this share of the end of a range lies inside it.
_SAME_FREQUENCY = 1e-5


@frozen(eq=False, kw_only=True)
class Irregular:
    """A spectrum of straight lines between its points, and nothing beyond them."""

    frequencies: Array
    densities: Array
    heading: float
    spreading: float | None = None
    """The n of cosⁿ; None for long crests."""

    def density(self, frequencies: Array) -> Array:
        return np.interp(frequencies, self.frequencies, self.densities, left=0, right=0)

    def moment(self, order: int) -> float:
        return float(np.trapezoid(self.frequencies**order * self.densities, self.frequencies))

    def directions(self) -> tuple[Array, Array]:
        """Headings, and the share of the energy that goes each way."""
        if self.spreading is None:
            return np.array([self.heading]), np.ones(1)
        span = min(np.pi / 2, _DEVIATIONS_SPANNED / np.sqrt(self.spreading))
        angles = span * (2 * (np.arange(_DIRECTIONS) + 0.5) / _DIRECTIONS - 1)
        shares = np.cos(angles) ** self.spreading
        return self.heading + angles, shares / shares.sum()


@frozen(kw_only=True)
class Regular:
    """A wave of one frequency."""

    amplitude: float
    frequency: float
    heading: float

    def moment(self, order: int) -> float:
        return self.frequency**order * self.amplitude**2 / 2


Waves = Irregular | Regular


@lru_cache(maxsize=16)
def _unit_jonswap(gamma: float) -> Irregular:
    """The JONSWAP spectrum with its peak at 1 rad/s and a variance of 1 m², as in DNV-RP-C205:

    S(ω) ∝ ω⁻⁵ exp(-1.25 ω⁻⁴) γ^exp(-(ω - 1)² / 2σ²).
    """
    round_the_peak = _STEP ** np.arange(-70, 100)
    tail = 3.3 * 1.04 ** np.arange(70)
    relative = np.concatenate([round_the_peak, tail])
    width = np.where(relative <= 1, _WIDTH_BELOW, _WIDTH_ABOVE)
    peak = np.exp(-0.5 * ((relative - 1) / width) ** 2)
    shape = relative**-5 * np.exp(-1.25 * relative**-4) * gamma**peak
    return Irregular(frequencies=relative, densities=shape / np.trapezoid(shape, relative), heading=0)


def jonswap(hs: float, tp: float, gamma: float, heading: float, spreading: float | None) -> Irregular:
    """The JONSWAP spectrum, scaled to give exactly `hs`. With `gamma` 1 it is the Pierson-Moskowitz spectrum."""
    unit = _unit_jonswap(gamma)
    peak = 2 * np.pi / tp
    return Irregular(
        frequencies=peak * unit.frequencies,
        densities=hs**2 / 16 / peak * unit.densities,
        heading=heading,
        spreading=spreading,
    )


def period_ratio(kind: str, gamma: float) -> float:
    """A period of a JONSWAP spectrum over its peak period."""
    unit = _unit_jonswap(gamma)
    return {"tp": 1.0, "tz": unit.moment(2) ** -0.5, "t1": 1 / unit.moment(1), "t0m1": unit.moment(-1)}[kind]


def measured(frequencies: Array, densities: Array, heading: float, spreading: float | None) -> Irregular:
    """A spectrum of straight lines between measured points, with more points put in to integrate a response on."""
    start = frequencies[0] or frequencies[1] / 100
    count = 2 + int(np.log(frequencies[-1] / start) / np.log(_STEP))
    finer = np.union1d(frequencies[frequencies > 0], np.geomspace(start, frequencies[-1], count))
    return Irregular(
        frequencies=finer, densities=np.interp(finer, frequencies, densities), heading=heading, spreading=spreading
    )


def share_outside(sea: tuple[Waves, ...], low: float, high: float) -> float:
    """The share of a sea's energy at frequencies outside a range."""
    outside = 0.0
    for waves in sea:
        if isinstance(waves, Regular):
            if not low * (1 - _SAME_FREQUENCY) <= waves.frequency <= high * (1 + _SAME_FREQUENCY):
                outside += waves.moment(0)
        else:
            inside = np.clip(waves.frequencies, low, high)
            outside += waves.moment(0) - float(np.trapezoid(waves.density(inside), inside))
    total = sum(waves.moment(0) for waves in sea)
    return outside / total if total else 0.0
