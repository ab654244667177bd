"""Added mass, damping, excitation and drift at any frequency and heading, from a table of them."""

from collections.abc import Callable

import numpy as np
from attrs import evolve, frozen

from solvers.common import GRAVITY, Array, Complex, SolverError
from solvers.numerics.splines import polynomial_weights, spline_weights, trigonometric_weights
from solvers.waves.dispersion import elevation, group_speed, wavenumber

SAME_FREQUENCY = 1e-5
"""Frequencies that differ by less than this share are the same, since files give them to few digits."""
_SAME_HEADING = 1e-5
# A file's loads are not interpolated across a wider gap between its headings.
_WIDEST_HEADING_GAP = np.radians(30.001)

Interpolation = Callable[[Array, Array], Array]
"""Gives the weights of the values at some knots, with a row for each place that is wanted."""


@frozen(eq=False)
class Drift:
    """The parts of `potentials.Solution` of the same names, by frequency."""

    fixed: Array
    cross: Complex
    radiated: Complex


@frozen(eq=False, kw_only=True)
class Table:
    """Wave loads per unit of water density, about `origin` in earth axes, for waves that have a crest there."""

    frequencies: Array
    headings: Array
    added_mass: Array
    """By frequency, load and motion."""
    excitation: Complex
    """By frequency, heading and motion."""
    damping: Array | None = None
    """None where the headings fill the circle evenly, so that damping follows from excitation by Haskind's relation."""
    drift: Drift | None = None
    depth: float
    origin: Array

    def covers(self, frequency: float) -> bool:
        lowest = self.frequencies[0] * (1 - SAME_FREQUENCY)
        highest = self.frequencies[-1] * (1 + SAME_FREQUENCY)
        return bool(lowest <= frequency <= highest)


def transfer(arm: Array) -> Array:
    """The matrix that takes loads about a point at `arm` to the origin. Its transpose takes motions the other way."""
    matrix = np.eye(6)
    matrix[3:, :3] = np.cross(np.eye(3), arm)
    return matrix


def horizontal_scale(frequencies: Array, depth: float) -> Array:
    """The wavenumber for surge, sway and yaw, and one for the other motions, with the shape (frequencies, 6).

    Those three loads vanish with the wave's slope. With that divided out, long waves interpolate truly.
    """
    return np.where([1, 1, 0, 0, 0, 1], wavenumber(frequencies, depth)[:, None], 1.0)


def _second_opinion(knots: Array, at: Array) -> Array:
    """Another kind of interpolation than the spline: a polynomial through the nearest few knots."""
    if len(knots) >= 8:
        count = 6
    elif len(knots) >= 3:
        count = 2
    else:
        count = 1
    return polynomial_weights(knots, np.clip(at, knots[0], knots[-1]), count)


def about(table: Table, point: Array) -> Table:
    """A table from a file, about another point. Loads vary least with frequency and heading about the hull's middle."""
    there = Coefficients(table, table.frequencies, point, 1.0)
    return evolve(
        table,
        origin=point,
        added_mass=there.added_mass(),
        damping=there.damping(),
        excitation=there.excitation(table.headings),
    )


class Coefficients:
    """A table's values at some frequencies, about `point` and for water of a given density.

    Outside the table's range, added mass is held. Longer waves keep their long-wave loads, and shorter ones give none.
    """

    def __init__(
        self,
        table: Table,
        frequencies: Array,
        point: Array,
        density: float,
        interpolate: Interpolation = spline_weights,
    ) -> None:
        self._table = table
        self._frequencies = frequencies
        self._density = density
        self._interpolate = interpolate
        self._weights = interpolate(table.frequencies, frequencies)
        self._arm = table.origin - point
        self._transfer = transfer(self._arm)
        self._k = wavenumber(frequencies, table.depth)
        self.resolved = frequencies <= table.frequencies[-1] * (1 + SAME_FREQUENCY)

    def added_mass(self) -> Array:
        """The added mass, with the shape (frequencies, 6, 6)."""
        return self._about_point(self._at_frequencies(self._table.added_mass))

    def damping(self) -> Array:
        """The radiation damping, with the shape (frequencies, 6, 6).

        Where the table has none, Haskind's relation gives it: Bᵢⱼ = k mean(Xᵢ* Xⱼ) / (4 g c), with the mean taken over
        the headings, and c the group speed.
        """
        table = self._table
        if table.damping is None:
            loads = self._loads(table.excitation)
            flux = 4 * GRAVITY * group_speed(self._frequencies, table.depth) * len(table.headings) / self._k
            return self._about_point((loads.conj().swapaxes(1, 2) @ loads).real / flux[:, None, None])
        fading_in_long_waves = np.minimum(self._frequencies / table.frequencies[0], 1)
        matrices = self._at_frequencies(table.damping) * fading_in_long_waves[:, None, None]
        diagonal = np.arange(6)
        matrices[:, diagonal, diagonal] = np.maximum(matrices[:, diagonal, diagonal], 0)
        return self._about_point(matrices)

    def excitation(self, headings: Array) -> Complex:
        """The loads of unit waves that have a crest at the point, with the shape (frequencies, headings, 6)."""
        loads = self._loads(self._heading_weights(headings) @ self._table.excitation)
        return self._density * loads @ self._transfer.T * self._phase(headings)[..., None]

    def excitation_error(self, headings: Array) -> Complex:
        """How far another kind of interpolation would move the excitation."""
        point = self._table.origin - self._arm
        other = Coefficients(self._table, self._frequencies, point, self._density, interpolate=_second_opinion)
        return other.excitation(headings) - self.excitation(headings)

    def drift(self, headings: Array, motions: Complex, absorbed: Array) -> Array:
        """The mean drift in surge, sway and yaw per square of wave amplitude, by frequency and heading.

        It is a quadratic in the `motions`, which have the shape (frequencies, headings, 6). `absorbed` is the power
        that other damping than the waves' takes, by frequency and heading. The waves lose its momentum too.
        """
        forms = self._table.drift
        if forms is None:
            raise SolverError("drift forces are not in WAMIT's .1 and .3 files")
        by_heading = self._heading_weights(headings)
        fixed = self._at_frequencies(by_heading @ forms.fixed)
        cross = self._at_frequencies(np.einsum("hm,nmij->nhij", by_heading, forms.cross, optimize=True))
        radiated = self._at_frequencies(forms.radiated)
        at_origin = motions @ self._transfer / self._phase(headings)[..., None]
        energy, x, y, spin = np.einsum("khi,kfij,khj->fkh", at_origin.conj(), radiated, at_origin, optimize=True).real
        energy = energy + absorbed / self._density * (self._k / self._frequencies)[:, None]
        forces = fixed + np.einsum("khij,khj->khi", cross, at_origin).real
        forces += np.stack([np.cos(headings) * energy - x, np.sin(headings) * energy - y, -spin], axis=-1)
        forces[..., 2] += self._arm[0] * forces[..., 1] - self._arm[1] * forces[..., 0]
        return self._density * forces

    def _at_frequencies(self, tabulated: np.ndarray) -> np.ndarray:
        return np.tensordot(self._weights, tabulated, 1)

    def _about_point(self, matrices: Array) -> Array:
        return self._density * self._transfer @ matrices @ self._transfer.T

    def _loads(self, tabulated: Complex) -> Complex:
        """Excitation at the table's frequencies, interpolated to these."""
        table = self._table
        smooth = tabulated / horizontal_scale(table.frequencies, table.depth)[:, None]
        scale = horizontal_scale(self._frequencies, table.depth)
        scale[~self.resolved] = 0
        # The weights are real, so the real and imaginary parts are quicker to take as plain numbers.
        return self._at_frequencies(smooth.view(np.float64)).view(np.complex128) * scale[:, None]

    def _phase(self, headings: Array) -> Complex:
        """The elevation at the table's origin, of waves that have a crest at the point."""
        return elevation(self._k[:, None], headings[None], self._arm[None])[..., 0]

    def _heading_weights(self, headings: Array) -> Array:
        """The weights of the table's headings, with a row for each of these."""
        known = self._table.headings
        if self._table.damping is None:
            return trigonometric_weights(len(known), headings)
        three_turns = np.concatenate([known - 2 * np.pi, known, known + 2 * np.pi])
        wanted = headings % (2 * np.pi)
        place = np.searchsorted(three_turns, wanted, side="right")
        before = three_turns[place - 1]
        after = three_turns[place]
        is_between = np.minimum(wanted - before, after - wanted) > _SAME_HEADING
        is_lost = is_between & (after - before > _WIDEST_HEADING_GAP)
        if is_lost.any():
            listed = ", ".join(f"{heading:.4g}°" for heading in np.degrees(known))
            raise SolverError(
                f"the file has no wave loads near a heading of {np.degrees(wanted[is_lost][0]):.4g}°, only at {listed}"
            )
        return self._interpolate(three_turns, wanted).reshape(len(headings), 3, len(known)).sum(axis=1)
