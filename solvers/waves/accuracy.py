"""How far the wave loads may be out: between the frequencies solved, and for the size of the panels.

An error in added mass, damping or drift is a share of that coefficient's peak. Excitation falls away in short waves, so
its error is a share of its greatest value at that frequency, plus a tenth of its peak.
"""

import numpy as np
from attrs import frozen

from solvers.common import Array, Complex, Indices
from solvers.numerics.splines import spline_weights
from solvers.waves.coefficients import Table, horizontal_scale
from solvers.waves.dispersion import group_speed, wavenumber

_FLOOR = 0.1
# A spline needs this many knots to show how well it does without one.
_FEWEST_KNOTS = 6
# Where the frequencies only just resolve a peak, the true error can be as great as the change that is measured.
_SAFETY = 1.5
# Meshes that are nearer than this in their counts of panels tell nothing of the error.
_LEAST_COUNT_RATIO = 1.1
# The error goes as this power of the panels' size at a square edge. It falls faster on a smooth hull.
_ORDER = 4 / 3
_LEAST_GROWTH = 0.25


@frozen(eq=False)
class Gaps:
    """Bounds on the error of interpolation, for each interval between `frequencies`, at any heading."""

    frequencies: Array
    loads: Array
    """Of added mass, damping and excitation."""
    overall: Array
    """Of those and of drift."""

    def interval_of(self, frequencies: Array) -> Indices:
        return np.clip(np.searchsorted(self.frequencies, frequencies) - 1, 0, len(self.frequencies) - 2)


@frozen(eq=False)
class PanelErrors:
    """Estimates for added mass and excitation at a few frequencies, at any heading."""

    frequencies: Array
    errors: Array
    of_peak: float
    """The greatest, with excitation too measured against its peak."""


def gaps(table: Table, arms: Array) -> Gaps:
    """From the change at each interval's middle when either of its ends is left out, which doubles the gap.

    `arms` are the hull's reach from the axes of roll, pitch and yaw.
    """
    known = table.frequencies
    if len(known) < _FEWEST_KNOTS:
        return Gaps(known, np.ones(len(known) - 1), np.ones(len(known) - 1))
    middles = (known[:-1] + known[1:]) / 2
    whole = spline_weights(known, middles)
    without_start, without_end = np.zeros((2, *whole.shape))
    for left_out in range(1, len(known) - 1):
        kept = np.arange(len(known)) != left_out
        beside = [left_out - 1, left_out]
        change = -whole[beside]
        change[:, kept] += spline_weights(known[kept], middles[beside])
        without_end[left_out - 1], without_start[left_out] = change
    gauge = _Gauge(table, arms, middles)
    loads = np.maximum(gauge.of_loads(without_start), gauge.of_loads(without_end))
    drift = np.maximum(gauge.of_drift(without_start), gauge.of_drift(without_end))
    return Gaps(known, _SAFETY * loads, _SAFETY * np.maximum(loads, drift))


def panel_errors(fine: Table, coarse: Table, count_ratio: float, arms: Array) -> PanelErrors | None:
    """From some of the same frequencies on a coarser mesh, by Richardson's extrapolation."""
    if count_ratio < _LEAST_COUNT_RATIO:
        return None
    same = np.searchsorted(fine.frequencies, coarse.frequencies)
    gauge = _Gauge(fine, arms, coarse.frequencies)
    mass = gauge.of_mass(coarse.added_mass - fine.added_mass[same])
    change = np.abs(coarse.excitation) - np.abs(fine.excitation[same])
    of_peak = max(mass.max(), (np.abs(change) / gauge.peak_excitation).max())
    factor = 1 / max(count_ratio ** (_ORDER / 2) - 1, _LEAST_GROWTH)
    return PanelErrors(
        coarse.frequencies, factor * np.maximum(mass, gauge.of_excitation(change)), float(factor * of_peak)
    )


class _Gauge:
    """Measures changes in a table's coefficients at the frequencies `at`, and gives the greatest share at each."""

    def __init__(self, table: Table, arms: Array, at: Array) -> None:
        self._table = table
        self._arms = arms
        self._at = at
        self._masses = _scales(np.abs(np.einsum("nii->ni", table.added_mass)).max(axis=0), arms**2)
        self.peak_excitation = _scales(np.abs(table.excitation).max(axis=(0, 1)), arms)
        self._smooth = table.excitation / horizontal_scale(table.frequencies, table.depth)[:, None]
        self._excitation = self._weighted_excitation(spline_weights(table.frequencies, at))

    def of_loads(self, weights: Array) -> Array:
        """`weights` give the change from the table's values, with a row for each frequency."""
        change = self._weighted_excitation(weights)
        mass = self.of_mass(np.tensordot(weights, self._table.added_mass, 1))
        return np.max([mass, self.of_excitation(change), self._of_damping(change)], axis=0)

    def of_mass(self, change: Array) -> Array:
        return (np.abs(change) / np.sqrt(np.outer(self._masses, self._masses))).max(axis=(1, 2))

    def of_excitation(self, change: Array | Complex) -> Array:
        peaks = self.peak_excitation
        greatest = np.array([_scales(loads, self._arms) for loads in np.abs(self._excitation).max(axis=1)])
        sizes = np.minimum(greatest + _FLOOR * peaks, peaks)
        return (np.abs(change).max(axis=1) / sizes).max(axis=1)

    def of_drift(self, weights: Array) -> Array:
        """For a hull that moves as far as its loads push it, up to the water's own motion, in any phase."""
        if (forms := self._table.drift) is None:
            return np.zeros(len(weights))
        water = np.where([1, 1, 1, 0, 0, 0], 1.0, wavenumber(self._at, self._table.depth)[:, None])
        pushed = np.abs(self._excitation) / (self._at[:, None] ** 2 * self._masses)[:, None]
        motions = np.minimum(pushed, water[:, None]) ** 2

        # Each term's phase is its own, so their squares are added.
        fixed, cross, radiated = (
            np.abs(np.tensordot(weights, form, 1)) ** 2 for form in (forms.fixed, forms.cross, forms.radiated)
        )
        energy, x, y, spin = np.einsum("khi,kfij,khj->fkh", motions, radiated, motions, optimize=True)
        squares = fixed + np.einsum("khij,khj->khi", cross, motions) + np.stack([energy + x, energy + y, spin], axis=2)
        peaks = np.abs(forms.fixed).max(axis=(0, 1))
        peaks = np.maximum(peaks, _FLOOR * peaks[:2].max() * np.array([1, 1, self._arms[2]]))
        return (np.sqrt(squares) / peaks).max(axis=(1, 2))

    def _weighted_excitation(self, weights: Array) -> Complex:
        return np.tensordot(weights, self._smooth, 1) * horizontal_scale(self._at, self._table.depth)[:, None]

    def _of_damping(self, change: Complex) -> Array:
        """By Haskind's relation, damping goes as the mean square of the excitation over the headings."""
        table = self._table

        def damping(frequencies: Array, products: Array) -> Array:
            factor = wavenumber(frequencies, table.depth) / group_speed(frequencies, table.depth)
            return factor[:, None] * np.abs(products.mean(axis=1))

        peaks = _scales(damping(table.frequencies, np.abs(table.excitation) ** 2).max(axis=0), self._arms**2)
        return (damping(self._at, 2 * (self._excitation.conj() * change).real) / peaks).max(axis=1)


def _scales(largest: Array, arms: Array) -> Array:
    """A motion that makes almost no waves, such as a spar's yaw, is measured against those that do."""
    sideways, any_way = largest[:2].max(), largest[:3].max()
    return np.maximum(largest, _FLOOR * np.array([any_way] * 3 + [any_way / 3] * 2 + [sideways]) * (1, 1, 1, *arms))
