"""A sea's systems of waves on grids of frequencies and headings, and the drag linearised for them."""

import numpy as np

from solvers.common import Array, SolverError
from solvers.motions.equation import Equation, MotionMatrices
from solvers.waves.coefficients import Table
from solvers.waves.spectra import Irregular, Regular, Waves

_MOST_ITERATIONS = 60


class Train:
    """One of a sea's systems of waves, as a grid of frequencies and headings with a variance in each cell."""

    def __init__(self, equation: Equation, waves: Waves) -> None:
        self.equation, self.regular = equation, isinstance(waves, Regular)
        if isinstance(waves, Regular):
            self.headings, self.variance = np.array([waves.heading]), np.array([[waves.moment(0)]])
        else:
            self.headings, shares = waves.directions()
            self.variance = np.outer(
                waves.density(equation.frequencies) * trapezoid_weights(equation.frequencies), shares
            )
        self.loads = equation.loads(self.headings)
        self._flow_variance = np.tensordot(self.variance, self.loads[2].real ** 2 + self.loads[2].imag ** 2, 2)

    def slip_variance(self, drag: Array | None) -> Array:
        """Of the water's speed past each row of strips; with no `drag`, past a body held still."""
        if drag is None:
            return self._flow_variance
        # Expanded, so that no array of every row at every frequency and heading is made in each iteration.
        speeds = (1j * self.equation.frequencies[:, None, None] * self.equation.motions(self.loads, drag)).reshape(
            -1, 6
        )
        weighted, lever = (speeds.conj() * self.variance.reshape(-1, 1)).T, self.equation.rig.strips.lever
        own, shared = lever @ (weighted @ speeds).real, (weighted @ self.loads[2].reshape(len(speeds), -1)).real.T
        return np.maximum(self._flow_variance + np.sum(lever * (own - 2 * shared), axis=1), 0)


def trapezoid_weights(frequencies: Array) -> Array:
    return np.diff(np.concatenate([frequencies[:1], (frequencies[:-1] + frequencies[1:]) / 2, frequencies[-1:]]))


def with_edge(waves: Irregular, table: Table) -> Array:
    """The loads stop at the table's end, so no step may straddle it."""
    edge = table.frequencies[-1] * np.array([1, 1 + 2e-5])
    return np.union1d(waves.frequencies, edge[(edge > waves.frequencies[0]) & (edge < waves.frequencies[-1])])


def linearised_drag(rig: MotionMatrices, trains: list[Train], drag: Array | None) -> Array:
    """The linear drag that takes the same power: √(8/π) σ in a Gaussian sea, and 8/3π of the amplitude in a sine."""
    squares = np.zeros(len(rig.strips.drag))
    for train in trains:
        squares += train.slip_variance(drag) * (2 * (8 / (3 * np.pi)) ** 2 if train.regular else 8 / np.pi)
    return rig.strips.drag * np.sqrt(np.bincount(rig.strips.group, squares)[rig.strips.group])


def settled_drag(rig: MotionMatrices, trains: list[Train], drag: Array, tolerance: float = 1e-4) -> Array:
    for _ in range(_MOST_ITERATIONS):
        implied = linearised_drag(rig, trains, drag)
        if np.abs(implied - drag).max() <= tolerance * drag.max():
            return implied
        # At resonance more drag means less speed, so a full step would swing to and fro.
        drag = np.where(drag > 0, drag, implied) ** 0.4 * implied**0.6
    raise SolverError("the drag's linearisation did not converge")
