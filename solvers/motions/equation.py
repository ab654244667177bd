"""The equation of motion in six degrees of freedom."""

from copy import copy
from itertools import permutations
from typing import NamedTuple

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Complex, SolverError
from solvers.motions.morison import Strips
from solvers.motions.rigid_body import MOTIONS, centre_of_mass
from solvers.waves.coefficients import Coefficients, Table, transfer

# Beside the stiffest motion, one this soft has no restoring force at all.
_FREE = 1e-9
# A negative stiffness of this share of the greatest is more than rounding error.
_UNSTABLE = 1e-6
# A natural frequency is bracketed on this many frequencies, and then found on this many within the bracket.
_COARSE_SEARCH = 120
_FINE_SEARCH = 9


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


class WaveForcing(NamedTuple):
    """What waves of unit amplitude do to a body held still. Each array is by frequency and heading first."""

    panels: Complex
    """The six loads on the hull."""
    members: Complex
    """The six inertia loads on the members."""
    flow: Complex
    """The water's speed past each row of the strips."""


class Equation:
    """The equation of motion Z x = X at some frequencies, where Z = C - ω² (M + A) + iω B is the impedance.

    Each `drag` is a linear coefficient for each row of the strips.
    """

    def __init__(self, table: Table, matrices: MotionMatrices, frequencies: Array) -> None:
        self.matrices = matrices
        self.frequencies = frequencies
        self.coefficients = Coefficients(table, frequencies, matrices.point, matrices.density)
        self._depth = table.depth
        self._radiation = self.coefficients.damping()
        omega = frequencies[:, None, None]
        inertia = matrices.mass + matrices.added_mass + self.coefficients.added_mass()
        self._impedance = matrices.stiffness - omega**2 * inertia + 1j * omega * (self._radiation + matrices.damping)

    def stiffened(self, stiffness: Array) -> "Equation":
        """The same equation with more stiffness. It shares the coefficients, which are slow to interpolate."""
        other = copy(self)
        other.matrices = evolve(self.matrices, stiffness=self.matrices.stiffness + stiffness)
        other._impedance = self._impedance + stiffness
        return other

    def impedance(self, drag: Array) -> Complex:
        """Z with this drag, with the shape (frequencies, 6, 6)."""
        return self._impedance + 1j * self.frequencies[:, None, None] * self.matrices.strips.matrix(drag)

    def loads(self, headings: Array) -> WaveForcing:
        """The forcing of waves from these headings. Waves too short for the table give none."""
        strips = self.matrices.strips
        is_too_short = ~self.coefficients.resolved
        flow = strips.flow(self.frequencies, headings, self._depth)
        flow[is_too_short] = 0
        members = strips.inertia_loads(self.frequencies, headings, flow, self._depth)
        members[is_too_short] = 0
        return WaveForcing(panels=self.coefficients.excitation(headings), members=members, flow=flow)

    def motions(self, loads: WaveForcing, drag: Array) -> Complex:
        """The motions in waves of unit amplitude, with the shape (frequencies, headings, 6)."""
        return self._solved(loads.panels + loads.members + self.matrices.strips.loads(loads.flow, drag), drag)

    def interpolation_error(self, headings: Array, drag: Array) -> Complex:
        """An estimate of the error in the motions that is due to the gaps in a table of loads."""
        return self._solved(self.coefficients.excitation_error(headings), drag)

    def drift(self, headings: Array, excitation: Complex, motions: Complex) -> Array:
        """The mean drift in surge, sway and yaw per square of wave amplitude, by frequency and heading."""
        speeds = 1j * self.frequencies[:, None, None] * motions
        # The power that the waves put in, less that which the hull radiates again.
        absorbed = np.sum(speeds.conj() * (excitation - speeds @ self._radiation), axis=2).real / 2
        return self.coefficients.drift(headings, motions, absorbed)

    def _solved(self, loads: Complex, drag: Array) -> Complex:
        return np.linalg.solve(self.impedance(drag), loads.swapaxes(1, 2)).swapaxes(1, 2)


def natural_frequencies(
    table: Table, matrices: MotionMatrices, refuse_unstable: bool = True
) -> tuple[float | None, ...]:
    """The frequency of the undamped mode in which each motion has the greatest part, or None if nothing restores it.

    Added mass depends on frequency, so it is the lowest ω at which ω² is that mode's eigenvalue of (M + A(ω))⁻¹ C.
    """
    grid = np.geomspace(table.frequencies[0], table.frequencies[-1], _COARSE_SEARCH)
    eigenvalues = _eigenvalues_by_motion(table, matrices, grid)
    stiffest = np.abs(eigenvalues[0]).max()
    found: list[float | None] = []
    for motion, squares in enumerate(eigenvalues.T):
        if refuse_unstable and squares[0] < -_UNSTABLE * stiffest:
            raise SolverError(f"the vessel is unstable in {MOTIONS[motion]}: its stiffness is negative")
        above = np.flatnonzero(squares <= grid**2)
        if squares[0] <= _FREE * stiffest:
            found.append(None)
        elif not len(above):  # it lies above the table
            found.append(float(np.sqrt(squares[-1])))
        elif above[0] == 0:  # it lies below the table
            found.append(float(np.sqrt(squares[0])))
        else:
            finer = np.linspace(grid[above[0] - 1], grid[above[0]], _FINE_SEARCH)
            excess = finer**2 - _eigenvalues_by_motion(table, matrices, finer)[:, motion]
            found.append(float(np.interp(0, excess, finer)))
    return tuple(found)


def _eigenvalues_by_motion(table: Table, matrices: MotionMatrices, frequencies: Array) -> Array:
    """The eigenvalues of (M + A(ω))⁻¹ C, with the shape (frequencies, 6), each under the motion that names its mode."""
    # About the centre of gravity, so that the choice of reference point renames no mode.
    to_centre = transfer(-centre_of_mass(matrices.mass))
    added_mass = Coefficients(table, frequencies, matrices.point, matrices.density).added_mass()
    inertia = to_centre @ (matrices.mass + matrices.added_mass + added_mass) @ to_centre.T
    stiffness = to_centre @ matrices.stiffness @ to_centre.T
    eigenvalues, shapes = np.linalg.eig(np.linalg.solve(inertia, stiffness))
    # Each motion is given its own mode, so that their parts in them add up to the most.
    participation = np.abs(shapes * np.linalg.pinv(shapes).swapaxes(1, 2))
    pairings = np.array(list(permutations(range(6))))
    best = pairings[participation[:, np.arange(6), pairings].sum(axis=2).argmax(axis=1)]
    return np.take_along_axis(eigenvalues.real, best, axis=1)
