"""A response to regular waves that is given as a table, and its statistics over a scatter table."""

import numpy as np
from attrs import frozen

from solvers.common import Array, Indices, SolverError
from solvers.motions.drag_linearisation import trapezoid_weights
from solvers.motions.long_term import Climate
from solvers.waves.dispersion import wavenumber
from solvers.waves.spectra import Irregular, jonswap

WIDEST_GAP = np.radians(45.01)
"""A response is not interpolated across a wider gap between headings."""
_TURN = 2 * np.pi
# Headings that differ by less than this are the same.
_NOISE = 1e-6


@frozen(eq=False)
class Transfer:
    """A response per unit of wave amplitude, by frequency and heading, both rising. Headings lie within one turn."""

    frequencies: Array
    headings: Array
    sizes: Array
    phases: Array
    is_symmetric: bool = False
    """A heading and its mirror image give the same size."""

    def at(self, frequencies: Array, headings: Array, power: int) -> Array:
        """The size to a power, with the shape (frequencies, headings).

        It is held beyond the table's frequencies, since zero there would hide a response.
        """
        sizes = np.array([np.interp(frequencies, self.frequencies, column) for column in self.sizes.T]) ** power
        wanted = np.mod(headings + _NOISE, _TURN) - _NOISE
        known, columns = self._three_turns()
        before = np.searchsorted(known, wanted + _NOISE) - 1
        gap = known[before + 1] - known[before]
        past = np.maximum(wanted - known[before], 0)
        is_lost = (gap > WIDEST_GAP) & (past > 2 * _NOISE)
        if is_lost.any():
            advice = "give one every 45° or less"
            if not self.is_symmetric:
                advice += ", or `symmetric = true` to mirror one side"
            raise SolverError(
                f"the table has no headings close on both sides of {np.degrees(wanted[is_lost][0]):.4g}°", advice
            )
        share = (past / gap)[:, None]
        return (sizes[columns[before]] * (1 - share) + sizes[columns[before + 1]] * share).T

    def _three_turns(self) -> tuple[Array, Indices]:
        """The headings and any mirror images, rising from a turn below zero, and the table's column for each."""
        headings = self.headings
        columns = np.arange(len(headings))
        if self.is_symmetric:
            from_images = np.abs(np.angle(np.exp(1j * (headings[:, None] + headings))))
            lacks_image = from_images.min(axis=1) > _NOISE
            headings = np.append(headings, _TURN - headings[lacks_image])
            columns = np.append(columns, columns[lacks_image])
        order = np.argsort(headings)
        return np.concatenate([headings[order] + turns * _TURN for turns in (-1, 0, 1)]), np.tile(columns[order], 3)

    def outside(self, frequencies: Array) -> Array:
        """One for each frequency that lies beyond the table, and zero for the rest."""
        return ((frequencies < self.frequencies[0]) | (frequencies > self.frequencies[-1])).astype(float)

    def cells(self, waves: Irregular) -> tuple[Array, Array]:
        """Frequencies close enough for both the sea and the table, and the variance of the sea at each."""
        count = len(self.frequencies)
        quarter_steps = np.interp(np.arange(0, count - 0.9, 0.25), np.arange(count), self.frequencies)
        frequencies = np.union1d(waves.frequencies, quarter_steps)
        return frequencies, waves.density(frequencies) * trapezoid_weights(frequencies)


@frozen(eq=False, kw_only=True)
class Responses:
    """The statistics of one response, by sea state and heading."""

    rms: Array
    crossing_rate: Array
    outside: Array
    """The share of the variance that comes from frequencies beyond the table."""
    shares: Array
    """The share of the time."""


def responses(
    transfer: Transfer, climate: Climate, courses: tuple[float, ...], speed: float, depth: float
) -> Responses:
    """The response in each sea state of a climate, at the climate's headings less each course in turn.

    Its moments are mₙ = ∬ ωₑⁿ |H|² S dω dβ, where the waves are met at ωₑ = ω - k U cos β. The rms is √m₀, and the
    rate of crossings √(m₂ / m₀) / 2π.
    """
    spread, spread_shares = jonswap(1, 1, climate.gamma, 0, climate.spreading).directions()
    headings = np.concatenate([np.subtract(climate.headings, course) for course in courses])
    heading_shares = np.tile(climate.heading_shares, len(courses)) / len(courses)
    is_met = heading_shares > 0
    directions = np.add.outer(headings[is_met], spread)

    # These are for a significant height of 1 m.
    m0, m2, m0_outside = np.empty((3, len(climate.hs), len(directions)))
    for tp in np.unique(climate.tp):
        frequencies, variances = transfer.cells(jonswap(1, tp, climate.gamma, 0, None))
        squares = transfer.at(frequencies, directions.ravel(), 2).reshape(-1, *directions.shape)
        doppler_shift = np.multiply.outer(wavenumber(frequencies, depth), speed * np.cos(directions))
        encounter = frequencies[:, None, None] - doppler_shift
        # The tail of a held value would raise the rate of cycles without end, so it counts at the last frequency.
        is_tail = frequencies > transfer.frequencies[-1]
        encounter[is_tail] = encounter[~is_tail][-1]
        states = climate.tp == tp
        m0[states] = variances @ (squares @ spread_shares)
        m2[states] = variances @ ((squares * encounter**2) @ spread_shares)
        m0_outside[states] = variances @ ((squares * transfer.outside(frequencies)[:, None, None]) @ spread_shares)
    variance = np.maximum(m0, 1e-300)
    return Responses(
        rms=climate.hs[:, None] * np.sqrt(m0),
        crossing_rate=np.sqrt(m2 / variance) / _TURN,
        outside=m0_outside / variance,
        shares=np.outer(climate.shares, heading_shares[is_met]),
    )
