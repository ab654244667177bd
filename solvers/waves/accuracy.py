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

# No load is measured against less than this share of the peak of its kind.
_FLOOR = 0.1
# A spline needs this many knots to show how well it does without one.
_FEWEST_KNOTS = 6
# Where the frequencies only just resolve a peak, the true error can be as great as the change that is measured.
_SAFETY = 1.5
# Meshes that are nearer than this in their counts of panels tell nothing of the error.
_LEAST_COUNT_RATIO = 1.1
# The error goes as this power of the panels' size at a square edge. It falls faster on a smooth hull.
_ORDER = 4 / 3
# The coarser mesh's error is taken to be greater by at least this share, which bounds the extrapolation.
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
        """The number of the interval that each frequency lies in, or lies nearest to."""
        return np.clip(np.searchsorted(self.frequencies, frequencies) - 1, 0, len(self.frequencies) - 2)


@frozen(eq=False)
class PanelErrors:
    """Estimates of the error in added mass and excitation at a few frequencies, at any heading."""

    frequencies: Array
    errors: Array
    of_peak: float
    """The greatest, with excitation too measured against its peak."""


def gaps(table: Table, arms: Array) -> Gaps:
    """Bounds on interpolation, from the change at each interval's middle when either of its ends is left out.

    That doubles the gap. `arms` are the hull's reach from the axes of roll, pitch and yaw.
    """
    known = table.frequencies
    if len(known) < _FEWEST_KNOTS:
        return Gaps(frequencies=known, loads=np.ones(len(known) - 1), overall=np.ones(len(known) - 1))
    middles = (known[:-1] + known[1:]) / 2
    without_start, without_end = _changes_on_leaving_out(known, middles)
    gauge = _Gauge(table, arms, middles)
    loads = np.maximum(gauge.of_loads(without_start), gauge.of_loads(without_end))
    drift = np.maximum(gauge.of_drift(without_start), gauge.of_drift(without_end))
    return Gaps(frequencies=known, loads=_SAFETY * loads, overall=_SAFETY * np.maximum(loads, drift))


def _changes_on_leaving_out(known: Array, middles: Array) -> tuple[Array, Array]:
    """The change in the spline's weights at each interval's middle without its start, and without its end.

    Each has the shape (intervals, knots). The first and last knots are never left out.
    """
    whole = spline_weights(known, middles)
    without_start = np.zeros(whole.shape)
    without_end = np.zeros(whole.shape)
    for left_out in range(1, len(known) - 1):
        kept = np.arange(len(known)) != left_out
        beside = [left_out - 1, left_out]
        change = -whole[beside]
        change[:, kept] += spline_weights(known[kept], middles[beside])
        without_end[left_out - 1] = change[0]
        without_start[left_out] = change[1]
    return without_start, without_end


def panel_errors(fine: Table, coarse: Table, count_ratio: float, arms: Array) -> PanelErrors | None:
    """The error of the fine mesh, by Richardson's extrapolation from some of the same frequencies on a coarser one.

    With r the ratio of their counts of panels and p the order, it is their difference over r^(p/2) - 1.
    """
    if count_ratio < _LEAST_COUNT_RATIO:
        return None
    same = np.searchsorted(fine.frequencies, coarse.frequencies)
    gauge = _Gauge(fine, arms, coarse.frequencies)
    of_mass = gauge.of_mass(coarse.added_mass - fine.added_mass[same])
    excitation_change = np.abs(coarse.excitation) - np.abs(fine.excitation[same])
    of_peak = max(of_mass.max(), (np.abs(excitation_change) / gauge.peak_excitation).max())
    factor = 1 / max(count_ratio ** (_ORDER / 2) - 1, _LEAST_GROWTH)
    return PanelErrors(
        frequencies=coarse.frequencies,
        errors=factor * np.maximum(of_mass, gauge.of_excitation(excitation_change)),
        of_peak=float(factor * of_peak),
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
        """The greatest of added mass, damping and excitation. `weights` give the change, in a row for each of `at`."""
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
        """The change in drift, of a hull that moves as far as it is pushed, up to the water's own motion."""
        forms = self._table.drift
        if forms is None:
            return np.zeros(len(weights))
        water_motion = np.where([1, 1, 1, 0, 0, 0], 1.0, wavenumber(self._at, self._table.depth)[:, None])
        pushed = np.abs(self._excitation) / (self._at[:, None] ** 2 * self._masses)[:, None]
        motions = np.minimum(pushed, water_motion[:, None]) ** 2

        # Each term may have any phase, so their squares are added.
        fixed = np.abs(np.tensordot(weights, forms.fixed, 1)) ** 2
        cross = np.abs(np.tensordot(weights, forms.cross, 1)) ** 2
        radiated = np.abs(np.tensordot(weights, forms.radiated, 1)) ** 2
        energy, x, y, spin = np.einsum("khi,kfij,khj->fkh", motions, radiated, motions, optimize=True)
        squares = fixed + np.einsum("khij,khj->khi", cross, motions) + np.stack([energy + x, energy + y, spin], axis=2)
        peaks = np.abs(forms.fixed).max(axis=(0, 1))
        peaks = np.maximum(peaks, _FLOOR * peaks[:2].max() * np.array([1, 1, self._arms[2]]))
        return (np.sqrt(squares) / peaks).max(axis=(1, 2))

    def _weighted_excitation(self, weights: Array) -> Complex:
        return np.tensordot(weights, self._smooth, 1) * horizontal_scale(self._at, self._table.depth)[:, None]

    def _of_damping(self, change: Complex) -> Array:
        """The change in damping, which by Haskind's relation goes as the mean square of the excitation."""
        table = self._table

        def damping(frequencies: Array, products: Array) -> Array:
            factor = wavenumber(frequencies, table.depth) / group_speed(frequencies, table.depth)
            return factor[:, None] * np.abs(products.mean(axis=1))

        peaks = _scales(damping(table.frequencies, np.abs(table.excitation) ** 2).max(axis=0), self._arms**2)
        return (damping(self._at, 2 * (self._excitation.conj() * change).real) / peaks).max(axis=1)


def _scales(largest: Array, arms: Array) -> Array:
    """The size that each motion's load is measured against: its largest, with a floor.

    A motion that makes almost no waves, such as a spar's yaw, is measured against those that do. `arms` turn a force
    into a moment of the same kind.
    """
    sideways = largest[:2].max()
    any_way = largest[:3].max()
    forces = np.array([any_way, any_way, any_way, any_way / 3, any_way / 3, sideways])
    return np.maximum(largest, _FLOOR * forces * (1, 1, 1, *arms))
