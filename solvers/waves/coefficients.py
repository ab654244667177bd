"""Added mass, damping, excitation and drift at any frequency and heading, from a table of them."""

from collections.abc import Callable

import numpy as np
from attrs import evolve, frozen

from solvers.common import GRAVITY, Array, Complex, SolverError
from solvers.numerics.splines import polynomial_weights, spline_weights, trigonometric_weights
from solvers.waves.dispersion import elevation, group_speed, wavenumber

_WIDEST_HEADING_GAP = np.radians(30.001)
_SAME = 1e-5
Interpolation = Callable[[Array, Array], Array]


@frozen(eq=False)
class Drift:
    """The parts of `potentials.Solution` of the same names, by frequency."""

    fixed: Array
    cross: Complex
    radiated: Complex


@frozen(eq=False, kw_only=True)
class Table:
    """Per unit of water density, about `origin` in earth axes, for waves that have a crest there."""

    frequencies: Array
    headings: Array
    added_mass: Array
    excitation: Complex
    damping: Array | None = None
    """None where the headings fill the circle evenly, so that damping follows from excitation by Haskind's relation."""
    drift: Drift | None = None
    depth: float
    origin: Array

    def covers(self, frequency: float) -> bool:
        return bool(self.frequencies[0] * (1 - _SAME) <= frequency <= self.frequencies[-1] * (1 + _SAME))


def transfer(arm: Array) -> Array:
    """Takes loads about a point at `arm` to loads about the origin. Its transpose takes motions the other way."""
    matrix = np.eye(6)
    matrix[3:, :3] = np.cross(np.eye(3), arm)
    return matrix


def horizontal_scale(frequencies: Array, depth: float) -> Array:
    """Surge, sway and yaw loads vanish with the wave's slope. With that divided out, long waves interpolate truly."""
    return np.where([1, 1, 0, 0, 0, 1], wavenumber(frequencies, depth)[:, None], 1.0)


def _second_opinion(knots: Array, at: Array) -> Array:
    return polynomial_weights(
        knots, np.clip(at, knots[0], knots[-1]), 6 if len(knots) >= 8 else min(len(knots) - 1, 2) or 1
    )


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
        self._table, self._frequencies, self._density = table, frequencies, density
        self._interpolate, self._weights = interpolate, interpolate(table.frequencies, frequencies)
        self._arm = table.origin - point
        self._transfer = transfer(self._arm)
        self._k = wavenumber(frequencies, table.depth)
        self.resolved = frequencies <= table.frequencies[-1] * (1 + _SAME)

    def added_mass(self) -> Array:
        return self._moved(np.tensordot(self._weights, self._table.added_mass, 1))

    def damping(self) -> Array:
        table = self._table
        if table.damping is None:
            loads = self._loads(table.excitation)
            flux = 4 * GRAVITY * group_speed(self._frequencies, table.depth) * len(table.headings) / self._k
            return self._moved((loads.conj().swapaxes(1, 2) @ loads).real / flux[:, None, None])
        matrices = (
            np.tensordot(self._weights, table.damping, 1)
            * np.minimum(self._frequencies / table.frequencies[0], 1)[:, None, None]
        )
        diagonal = np.arange(6)
        matrices[:, diagonal, diagonal] = np.maximum(matrices[:, diagonal, diagonal], 0)
        return self._moved(matrices)

    def excitation(self, headings: Array) -> Complex:
        """By frequency, heading and motion, for waves that have a crest at the point."""
        loads = self._loads(self._heading_weights(headings) @ self._table.excitation)
        return self._density * loads @ self._transfer.T * self._phase(headings)[..., None]

    def excitation_error(self, headings: Array) -> Complex:
        """How far another kind of interpolation would move the excitation."""
        other = Coefficients(
            self._table, self._frequencies, self._table.origin - self._arm, self._density, _second_opinion
        )
        return other.excitation(headings) - self.excitation(headings)

    def drift(self, headings: Array, motions: Complex, absorbed: Array) -> Array:
        """Surge, sway and yaw per square of wave amplitude. `absorbed` is the power that other damping takes."""
        forms = self._table.drift
        if forms is None:
            raise SolverError("drift forces are not in WAMIT's .1 and .3 files")
        across = self._heading_weights(headings)
        fixed = np.tensordot(self._weights, across @ forms.fixed, 1)
        cross = np.tensordot(self._weights, np.einsum("hm,nmij->nhij", across, forms.cross, optimize=True), 1)
        own = motions @ self._transfer / self._phase(headings)[..., None]
        radiated = np.tensordot(self._weights, forms.radiated, 1)
        energy, x, y, spin = np.einsum("khi,kfij,khj->fkh", own.conj(), radiated, own, optimize=True).real
        energy = energy + absorbed / self._density * (self._k / self._frequencies)[:, None]
        forces = fixed + np.einsum("khij,khj->khi", cross, own).real
        forces += np.stack([np.cos(headings) * energy - x, np.sin(headings) * energy - y, -spin], axis=-1)
        forces[..., 2] += self._arm[0] * forces[..., 1] - self._arm[1] * forces[..., 0]
        return self._density * forces

    def _moved(self, matrices: Array) -> Array:
        return self._density * self._transfer @ matrices @ self._transfer.T

    def _loads(self, tabulated: Complex) -> Complex:
        table = self._table
        smooth = tabulated / horizontal_scale(table.frequencies, table.depth)[:, None]
        scale = horizontal_scale(self._frequencies, table.depth) * self.resolved[:, None]
        return np.tensordot(self._weights, smooth.view(np.float64), 1).view(np.complex128) * scale[:, None]

    def _phase(self, headings: Array) -> Complex:
        return elevation(self._k[:, None], headings[None], self._arm[None])[..., 0]

    def _heading_weights(self, headings: Array) -> Array:
        known = self._table.headings
        if self._table.damping is None:
            return trigonometric_weights(len(known), headings)
        knots, wanted = np.concatenate([known - 2 * np.pi, known, known + 2 * np.pi]), headings % (2 * np.pi)
        after = np.searchsorted(knots, wanted, side="right")
        between = np.minimum(wanted - knots[after - 1], knots[after] - wanted) > _SAME
        if (lost := between & (knots[after] - knots[after - 1] > _WIDEST_HEADING_GAP)).any():
            listed = ", ".join(f"{heading:.4g}°" for heading in np.degrees(known))
            raise SolverError(
                f"the file has no wave loads near a heading of {np.degrees(wanted[lost][0]):.4g}°, only at {listed}"
            )
        return self._interpolate(knots, wanted).reshape(len(headings), 3, len(known)).sum(axis=1)
