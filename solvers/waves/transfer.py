"""A response to regular waves that is given as a table, and its statistics over a scatter table."""

import numpy as np
from attrs import frozen

from solvers.common import Array, SolverError
from solvers.motions.drag_linearisation import trapezoid_weights
from solvers.motions.long_term import Climate
from solvers.waves.dispersion import wavenumber
from solvers.waves.spectra import Irregular, jonswap

_TURN, WIDEST_GAP, _NOISE = 2 * np.pi, np.radians(45.01), 1e-6


@frozen(eq=False)
class Transfer:
    """By frequency and heading, both rising. Headings lie within one turn from zero."""

    frequencies: Array
    headings: Array
    sizes: Array
    phases: Array
    is_symmetric: bool = False
    """A heading and its mirror image give the same size."""

    def at(self, frequencies: Array, headings: Array, power: int) -> Array:
        """The size to a power. It is held beyond the table's frequencies, since zero there would hide a response."""
        sizes = np.array([np.interp(frequencies, self.frequencies, column) for column in self.sizes.T]) ** power
        wanted = np.mod(headings + _NOISE, _TURN) - _NOISE
        own, columns = self.headings, np.arange(len(self.headings))
        if self.is_symmetric:
            lone = np.abs(np.angle(np.exp(1j * (own[:, None] + own)))).min(axis=1) > _NOISE
            own, columns = np.append(own, _TURN - own[lone]), np.append(columns, columns[lone])
        order = np.argsort(own)
        own, columns = np.concatenate([own[order] + turns * _TURN for turns in (-1, 0, 1)]), np.tile(columns[order], 3)
        before = np.searchsorted(own, wanted + _NOISE) - 1
        gap, past = own[before + 1] - own[before], np.maximum(wanted - own[before], 0)
        if (is_open := (gap > WIDEST_GAP) & (past > 2 * _NOISE)).any():
            raise SolverError(
                f"the table has no headings close on both sides of {np.degrees(wanted[is_open][0]):.4g}°",
                "give one every 45° or less" + ", or `symmetric = true` to mirror one side" * (not self.is_symmetric),
            )
        share = (past / gap)[:, None]
        return (sizes[columns[before]] * (1 - share) + sizes[columns[before + 1]] * share).T

    def outside(self, frequencies: Array) -> Array:
        return ((frequencies < self.frequencies[0]) | (frequencies > self.frequencies[-1])).astype(float)

    def cells(self, waves: Irregular) -> tuple[Array, Array]:
        """Frequencies close enough for both the sea and the table, and the variance of the sea at each."""
        between = np.interp(
            np.arange(0, len(self.frequencies) - 0.9, 0.25), *zip(*enumerate(self.frequencies), strict=True)
        )
        frequencies = np.union1d(waves.frequencies, between)
        return frequencies, waves.density(frequencies) * trapezoid_weights(frequencies)


@frozen(eq=False)
class Responses:
    """By sea state and heading."""

    rms: Array
    crossing_rate: Array
    outside: Array
    """The share of the variance that comes from frequencies beyond the table."""
    shares: Array


def responses(
    transfer: Transfer, climate: Climate, courses: tuple[float, ...], speed: float, depth: float
) -> Responses:
    """The headings are those of the climate less each course in turn."""
    spread, weights = jonswap(1, 1, climate.gamma, 0, climate.spreading).directions()
    headings = np.concatenate([np.subtract(climate.headings, course) for course in courses])
    shares = np.tile(climate.heading_shares, len(courses)) / len(courses)
    headings, shares = headings[shares > 0], shares[shares > 0]
    directions = np.add.outer(headings, spread)
    moments = np.empty((3, len(climate.hs), len(headings)))
    for tp in np.unique(climate.tp):
        frequencies, variances = transfer.cells(jonswap(1, tp, climate.gamma, 0, None))
        squares = transfer.at(frequencies, directions.ravel(), 2).reshape(-1, *directions.shape)
        met = frequencies[:, None, None] - np.multiply.outer(wavenumber(frequencies, depth), speed * np.cos(directions))
        # The tail of a held value would raise the rate of cycles without end, so it counts at the last frequency.
        met[frequencies > transfer.frequencies[-1]] = met[frequencies <= transfer.frequencies[-1]][-1]
        for n, factor in enumerate((1, met**2, transfer.outside(frequencies)[:, None, None])):
            moments[n, climate.tp == tp] = variances @ ((squares * factor) @ weights)
    variance = np.maximum(moments[0], 1e-300)
    return Responses(
        climate.hs[:, None] * np.sqrt(moments[0]),
        np.sqrt(moments[1] / variance) / _TURN,
        moments[2] / variance,
        np.outer(climate.shares, shares),
    )
