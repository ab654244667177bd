"""A sea's systems of waves on grids of frequencies and headings, and the drag linearised for them."""

import numpy as np

from solvers.common import Array, SolverError
from solvers.motions.equation import Equation, MotionMatrices
from solvers.waves.coefficients import SAME_FREQUENCY, Table
from solvers.waves.spectra import Irregular, Regular, Waves

_MOST_ITERATIONS = 60
# The square of the speed at which linear drag takes the same power, over the variance of the speed.
_IN_A_SINE = 2 * (8 / (3 * np.pi)) ** 2
_IN_A_GAUSSIAN_SEA = 8 / np.pi
# At resonance more drag means less speed, so a full step would swing to and fro. This share of it is taken.
_RELAXATION = 0.6


class Train:
    """One of a sea's systems of waves, as a grid of frequencies and headings with a variance in each cell."""

    def __init__(self, equation: Equation, waves: Waves) -> None:
        self.equation = equation
        self.regular = isinstance(waves, Regular)
        if isinstance(waves, Regular):
            self.headings = np.array([waves.heading])
            self.variance = np.array([[waves.moment(0)]])
        else:
            self.headings, shares = waves.directions()
            by_frequency = waves.density(equation.frequencies) * trapezoid_weights(equation.frequencies)
            self.variance = np.outer(by_frequency, shares)
        self.loads = equation.loads(self.headings)
        flow = self.loads.flow
        self._flow_variance = np.tensordot(self.variance, flow.real**2 + flow.imag**2, 2)

    def slip_variance(self, drag: Array | None) -> Array:
        """The variance of the water's speed past each row of strips; with no `drag`, past a body held still.

        With u the flow and v the strip's own speed, |u - v|² is expanded as |u|² + |v|² - 2 Re v* u, so that no array
        of every row at every frequency and heading is made in each iteration.
        """
        if drag is None:
            return self._flow_variance
        equation = self.equation
        speeds = (1j * equation.frequencies[:, None, None] * equation.motions(self.loads, drag)).reshape(-1, 6)
        weighted = (speeds.conj() * self.variance.reshape(-1, 1)).T
        lever = equation.matrices.strips.lever
        with_itself = lever @ (weighted @ speeds).real
        with_flow = (weighted @ self.loads.flow.reshape(len(speeds), -1)).real.T
        return np.maximum(self._flow_variance + np.sum(lever * (with_itself - 2 * with_flow), axis=1), 0)


def trapezoid_weights(frequencies: Array) -> Array:
    """The width that each frequency stands for in the trapezoidal rule."""
    middles = (frequencies[:-1] + frequencies[1:]) / 2
    return np.diff(np.concatenate([frequencies[:1], middles, frequencies[-1:]]))


def frequency_grid(waves: Waves, table: Table) -> Array:
    """The frequencies that the response to a system of waves is first found at."""
    if isinstance(waves, Regular):
        return np.array([waves.frequency])
    return with_edge(waves, table)


def with_edge(waves: Irregular, table: Table) -> Array:
    """A spectrum's frequencies, and one on each side of the table's end. The loads stop there, within no step."""
    edge = table.frequencies[-1] * np.array([1, 1 + 2 * SAME_FREQUENCY])
    is_inside = (edge > waves.frequencies[0]) & (edge < waves.frequencies[-1])
    return np.union1d(waves.frequencies, edge[is_inside])


def linearised_drag(matrices: MotionMatrices, trains: list[Train], drag: Array | None) -> Array:
    """The linear drag on each row of strips that takes the same power, when the body moves as `drag` lets it.

    It is the quadratic coefficient times √(8/π) σ in a Gaussian sea, or times 8/3π of the amplitude in a sine.
    """
    strips = matrices.strips
    squares = np.zeros(len(strips.drag))
    for train in trains:
        factor = _IN_A_SINE if train.regular else _IN_A_GAUSSIAN_SEA
        squares += train.slip_variance(drag) * factor
    resultant_speeds = np.sqrt(np.bincount(strips.group, squares)[strips.group])
    return strips.drag * resultant_speeds


def settled_drag(matrices: MotionMatrices, trains: list[Train], drag: Array, tolerance: float = 1e-4) -> Array:
    """The linear drag that agrees with the motion that it allows, by iteration from a first guess."""
    for _ in range(_MOST_ITERATIONS):
        implied = linearised_drag(matrices, trains, drag)
        if np.abs(implied - drag).max() <= tolerance * drag.max():
            return implied
        drag = np.where(drag > 0, drag, implied) ** (1 - _RELAXATION) * implied**_RELAXATION
    raise SolverError("the drag's linearisation did not converge")
