"""The quadratic drag that damps slow motion, and its linear equivalent."""

import math

import numpy as np

from solvers.common import Array
from solvers.mooring.exposure import Exposure
from solvers.mooring.weather import Flow
from solvers.motions.equation import MotionMatrices
from solvers.station_keeping.wave_response import WaveResponse

# A strip's row damps heave, of which a table of coefficients says nothing, if its direction is this nearly upright.
_UPRIGHT = 0.9
_LEAST_VARIANCE = 1e-30
_TINY = 1e-300
_erf = np.vectorize(math.erf, otypes=[float])


class SlowDrag:
    """The drag of the slender parts' strips, and then of the hull's patches. A *row* is one direction at one place."""

    def __init__(self, matrices: MotionMatrices, hull: Exposure) -> None:
        self._strips = matrices.strips
        self._levers = np.vstack([self._strips.lever, hull.levers])
        """(row, 6): from the six motions to the speed of each row."""
        strip_drags = self._strips.drag
        if hull.is_whole:
            strip_drags = np.where(np.abs(self._strips.directions[:, 2]) < _UPRIGHT, 0.0, strip_drags)
        self._quadratic = np.concatenate([strip_drags, matrices.density / 2 * hull.areas])
        """Each row's ½ρ Cd A."""

    def current_speeds(self, current: Flow, yaw: float) -> Array:
        """The speed of the current that damps each row: all of it in line with the row, and half of it across."""
        heading = current.heading - yaw
        along_row = self._levers[:, :2] @ (np.cos(heading), np.sin(heading))
        # A strip feels only the flow that crosses it, which its rows share. A patch feels the whole.
        crossing = np.ones(len(along_row))
        group = self._strips.group
        if len(group):
            crossing[: len(group)] = np.sqrt(np.bincount(group, along_row[: len(group)] ** 2)[group])
        return current.speed * ((crossing + along_row**2 / np.maximum(crossing, _TINY)) / 2)

    def variance_in_waves(self, waves: WaveResponse | None) -> Array:
        """The variance of the water's speed past each row in the waves, from their linear drag, √(8/π) σ ½ρ Cd A."""
        variance = np.zeros(len(self._quadratic))
        if waves:
            quadratic = self._strips.drag
            speeds = np.divide(waves.drag, quadratic, out=np.zeros(len(quadratic)), where=quadratic > 0)
            variance[: len(quadratic)] = np.pi / 8 * speeds**2
        return variance

    def variance_in_motion(self, rate_covariance: Array) -> Array:
        """The variance of each row's speed, from the covariance of the speeds of the six motions."""
        return np.sum(self._levers @ rate_covariance * self._levers, axis=1)

    def linearised(self, current: Array, variance: Array) -> Array:
        """The mean slope of each row's drag, ρ Cd A E|u|, for a Gaussian speed u about the current's U.

        With s² twice the variance, E|u| = (s/√π) exp(−U²/s²) + U erf(U/s).
        """
        spread = np.sqrt(2 * np.maximum(variance, _LEAST_VARIANCE))
        mean_speed = spread / np.sqrt(np.pi) * np.exp(-((current / spread) ** 2))
        if current.any():
            mean_speed = mean_speed + current * _erf(current / spread)
        return 2 * self._quadratic * mean_speed

    def damping(self, linear_drag: Array) -> Array:
        """The 6 × 6 damping matrix of the rows' linear drags."""
        return self._levers.T @ (linear_drag[:, None] * self._levers)
