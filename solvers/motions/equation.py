"""The equation of motion in six degrees of freedom."""

from copy import copy
from itertools import permutations

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Complex, SolverError
from solvers.motions.morison import Strips
from solvers.motions.rigid_body import MOTIONS, centre_of_mass
from solvers.waves.coefficients import Coefficients, Table, transfer

# Beside the stiffest motion, one this soft has no restoring force at all.
_FREE = 1e-9


@frozen(eq=False, kw_only=True)
class MotionMatrices:
    """All of the equation but the panels' part, about `point` in earth axes."""

    point: Array
    density: float
    mass: Array
    """The weights alone."""
    added_mass: Array
    damping: Array
    stiffness: Array
    strips: Strips


class Equation:
    """At some frequencies. `drag` is a linear coefficient for each row of the rig's strips."""

    def __init__(self, table: Table, rig: MotionMatrices, frequencies: Array) -> None:
        self.rig, self.frequencies, self._depth = rig, frequencies, table.depth
        self.coefficients = Coefficients(table, frequencies, rig.point, rig.density)
        self._radiation = self.coefficients.damping()
        omega = frequencies[:, None, None]
        inertia = rig.mass + rig.added_mass + self.coefficients.added_mass()
        self._impedance = rig.stiffness - omega**2 * inertia + 1j * omega * (self._radiation + rig.damping)

    def stiffened(self, stiffness: Array) -> "Equation":
        """The same, with more stiffness. It shares the coefficients, which are slow to interpolate."""
        other = copy(self)
        other.rig, other._impedance = (
            evolve(self.rig, stiffness=self.rig.stiffness + stiffness),
            self._impedance + stiffness,
        )
        return other

    def impedance(self, drag: Array) -> Complex:
        return self._impedance + 1j * self.frequencies[:, None, None] * self.rig.strips.matrix(drag)

    def loads(self, headings: Array) -> tuple[Complex, Complex, Complex]:
        """The panels' excitation, the members' inertia loads, and the flow past the strips."""
        strips = self.rig.strips
        flow = strips.flow(self.frequencies, headings, self._depth)
        flow[~self.coefficients.resolved] = 0
        members = strips.inertia_loads(self.frequencies, headings, flow, self._depth)
        return self.coefficients.excitation(headings), members * self.coefficients.resolved[:, None, None], flow

    def motions(self, loads: tuple[Complex, Complex, Complex], drag: Array) -> Complex:
        """By frequency, heading and motion, in waves of unit amplitude."""
        panels, members, flow = loads
        total = panels + members + self.rig.strips.loads(flow, drag)
        return np.linalg.solve(self.impedance(drag), total.swapaxes(1, 2)).swapaxes(1, 2)

    def interpolation_error(self, headings: Array, drag: Array) -> Complex:
        """An estimate of the error in the motions that is due to the gaps in a table of loads."""
        return np.linalg.solve(
            self.impedance(drag), self.coefficients.excitation_error(headings).swapaxes(1, 2)
        ).swapaxes(1, 2)

    def drift(self, headings: Array, excitation: Complex, motions: Complex) -> Array:
        speeds = 1j * self.frequencies[:, None, None] * motions
        absorbed = np.sum(speeds.conj() * (excitation - speeds @ self._radiation), axis=2).real / 2
        return self.coefficients.drift(headings, motions, absorbed)


def natural_frequencies(table: Table, rig: MotionMatrices, refuse_unstable: bool = True) -> tuple[float | None, ...]:
    """Of the undamped mode in which each motion has the greatest part. None where nothing restores it."""
    # About the centre of gravity, so that the choice of reference point renames no mode.
    move = transfer(-centre_of_mass(rig.mass))

    def modes(frequencies: Array) -> Array:
        added = Coefficients(table, frequencies, rig.point, rig.density).added_mass()
        squares, shapes = np.linalg.eig(
            np.linalg.solve(move @ (rig.mass + rig.added_mass + added) @ move.T, move @ rig.stiffness @ move.T)
        )
        parts = np.abs(shapes * np.linalg.pinv(shapes).swapaxes(1, 2))
        orders = np.array(list(permutations(range(6))))
        best = orders[parts[:, np.arange(6), orders].sum(axis=2).argmax(axis=1)]
        return np.take_along_axis(squares.real, best, axis=1)

    grid = np.geomspace(table.frequencies[0], table.frequencies[-1], 120)
    squares = modes(grid)
    found: list[float | None] = []
    for motion, own in enumerate(squares.T):
        if refuse_unstable and own[0] < -1e-6 * np.abs(squares[0]).max():
            raise SolverError(f"the vessel is unstable in {MOTIONS[motion]}: its stiffness is negative")
        passed = np.flatnonzero(own <= grid**2)
        if own[0] <= _FREE * np.abs(squares[0]).max():
            found.append(None)
        elif not len(passed) or passed[0] == 0:
            found.append(float(np.sqrt(own[0 if len(passed) else -1])))
        else:
            finer = np.linspace(grid[passed[0] - 1], grid[passed[0]], 9)
            found.append(float(np.interp(0, finer**2 - modes(finer)[:, motion], finer)))
    return tuple(found)
