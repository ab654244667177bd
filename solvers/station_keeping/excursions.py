"""How far fairleads move from their mean places, and the lines' pull out there.

A *direction* is a weight for each of the six motions, so that the motion along it is d · x. For Gaussian motion with
the covariance C, that has the variance σ² = dᵀ C d, and the six motions that most likely go with one σ are C d / σ.
"""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from solvers.common import Array, Mask
from solvers.hydrostatics.immersion import earth_axes
from solvers.mooring.position import Moored
from solvers.mooring.spread import Pull, about_vertical, levers, spread_of
from solvers.station_keeping.moving import Moving

# The significant amplitude, in rms.
SIGNIFICANT = 2
# Motion along a direction is only rounding if it is less than this share of the motions that make it up.
_ROUNDING = 1e-7
# A line snatches if it grows this many times stiffer than at the mean position, and would then by itself give the
# vessel a natural frequency of more than this share of the waves'.
_SNATCHING_STIFFNESS = 2
_SNATCHING_FREQUENCY = 0.5
_TINY = 1e-300


@frozen(eq=False, kw_only=True)
class Band:
    """Gaussian motion along some directions. Arrays are by case and direction."""

    rms: Array
    rate: Array
    """Cycles a second."""
    shape: Array
    """(case, direction, 6): the six motions that most likely go with one rms along the direction."""

    def largest(self, durations: Array) -> Array:
        """The most probable largest amplitude of N cycles, √(2 ln N), in rms. It is at least the significant one."""
        cycles = np.maximum(durations[:, None] * self.rate, 1)
        return np.sqrt(np.maximum(2 * np.log(cycles), SIGNIFICANT**2))


class Excursions:
    """The motions of the cases that were solved. Here "case" counts only those, and `solved` has their numbers.

    Directions are given as (case, direction, 6).
    """

    def __init__(self, vessel: Moored, moving: Moving) -> None:
        self.vessel = vessel
        self.spread = spread_of(vessel.mooring)
        self.solved = np.flatnonzero([not cause for cause in moving.failures])
        self.positions = moving.means.rest.positions[self.solved]
        self.holding = moving.means.holding[self.solved]
        self.fairleads = vessel.to_earth(self.positions, self.spread.fairleads)
        self.levers = self.levers_of(self.spread.fairleads)
        self.mean = self.spread.pull(self.fairleads, self.holding)

        slow = [motion for motion in moving.slow if motion]
        self._slow_covariance = _stacked([motion.covariance for motion in slow])
        self._slow_rate_covariance = _stacked([motion.rate_covariance for motion in slow])
        # Of surge and sway alone.
        self._level_stiffness = _stacked([motion.stiffness[:2, :2] for motion in slow], size=2)
        self._level_mass = _stacked([motion.mass[:2, :2] for motion in slow], size=2)

        responses = [moving.means.responses[number] for number in self.solved]
        regular_count = max((len(response.regular) for response in responses if response), default=0)
        self._wave_covariance = np.zeros((len(responses), 6, 6))
        self._wave_rate_covariance = np.zeros((len(responses), 6, 6))
        self._regular_covariances = np.zeros((regular_count, len(responses), 6, 6))
        for case, response in enumerate(responses):
            if response:
                self._wave_covariance[case] = response.covariance
                self._wave_rate_covariance[case] = response.rate_covariance
                self._regular_covariances[:, case] = response.regular

    def levers_of(self, points: Array) -> Array:
        """(case, point, 3, 6): how the six motions move some points of the vessel, in earth axes."""
        tilt = earth_axes(self.positions[:, 3], self.positions[:, 4])
        arms = (points - self.vessel.reference) @ tilt.swapaxes(1, 2)
        return about_vertical(self.positions[:, 5])[:, None] @ levers(arms)

    def directions_of(self, vectors: Array) -> Array:
        """The directions of the fairleads' motions along vectors, which are (…, case, line, 3) in earth axes."""
        unit_vectors = vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), _TINY)
        return (unit_vectors[..., None, :] @ self.levers)[..., 0, :]

    def low_frequency(self, directions: Array) -> Band:
        """The slow motion along some directions."""
        band = _band(directions, self._slow_covariance, self._slow_rate_covariance)
        level = directions[..., :2]
        stiffness = np.sum(level @ self._level_stiffness * level, axis=2)
        mass = np.sum(level @ self._level_mass * level, axis=2)
        # Gusts slow the zero crossings, but the peaks come at least as often as the natural period has them.
        natural_rate = np.sqrt(np.maximum(stiffness, 0) / np.maximum(mass, _TINY)) / (2 * np.pi)
        return Band(rms=band.rms, rate=np.maximum(band.rate, natural_rate), shape=band.shape)

    def wave_frequency(self, directions: Array) -> Band:
        """The motion in the irregular waves along some directions."""
        return _band(directions, self._wave_covariance, self._wave_rate_covariance)

    def regular_amplitudes(self, directions: Array) -> list[Array]:
        """The amplitudes along some directions, for each system of waves that is regular."""
        return [np.sqrt(2) * band.rms for band in self._regular_bands(directions)]

    def _regular_bands(self, directions: Array) -> list[Band]:
        """A band for each regular wave. Their rates mean nothing."""
        return [_band(directions, covariance, covariance) for covariance in self._regular_covariances]

    def combined(self, directions: Array, durations: Array) -> Array:
        """(2, case, direction, 6): the six motions that go with the two combinations of the bands.

        The first has the largest slow motion, and the second the largest in waves. The other band is at its
        significant motion, and a regular wave adds its whole amplitude.
        """
        slow = self.low_frequency(directions)
        waves = self.wave_frequency(directions)
        crests = sum(np.sqrt(2) * band.shape for band in self._regular_bands(directions))
        with_largest_slow = slow.largest(durations)[..., None] * slow.shape + SIGNIFICANT * waves.shape
        with_largest_wave = SIGNIFICANT * slow.shape + waves.largest(durations)[..., None] * waves.shape
        return crests + np.array([with_largest_slow, with_largest_wave])

    def snatching(self, stiffnesses: Array, wave_rates: Array) -> Mask:
        """(case, line): where a line, at the stiffest of some trials, would tune the vessel to the waves.

        `stiffnesses` is (…, case, line, 3, 3), with the trials in its first axes.
        """
        in_trials = _level_part(stiffnesses)
        stiffest = in_trials.max(axis=tuple(range(in_trials.ndim - 2)))
        least_mass = self._level_mass.diagonal(axis1=1, axis2=2).min(axis=1)
        natural_rate = np.sqrt(np.maximum(stiffest, 0) / least_mass[:, None]) / (2 * np.pi)
        is_tuned = (wave_rates > 0) & (natural_rate > _SNATCHING_FREQUENCY * wave_rates)
        return is_tuned & (stiffest > _SNATCHING_STIFFNESS * _level_part(self.mean.stiffness))

    def pull_at(self, motions: Array) -> Pull:
        """The pull with each line moved by its own motions, which are (trial, case, line, 6).

        The result's positions run through the cases of each trial in turn.
        """
        trials = len(motions)
        fairleads = self.fairleads + (self.levers @ motions[..., None])[..., 0]
        return self.spread.pull(
            fairleads.reshape(-1, *fairleads.shape[2:]),
            holding=np.tile(self.holding, (trials, 1)),
            near=np.tile(self.mean.force, (trials, 1, 1)),
        )


def _stacked(matrices: Sequence[Array], size: int = 6) -> Array:
    """(case, size, size), even if there are no cases."""
    return np.array(matrices, dtype=float).reshape(len(matrices), size, size)


def _level_part(stiffness: Array) -> Array:
    return stiffness[..., 0, 0] + stiffness[..., 1, 1]


def _band(directions: Array, covariance: Array, rate_covariance: Array) -> Band:
    """The motion along directions, from the covariances of the six motions and of their speeds."""
    covariance_with = directions @ covariance
    rms = np.sqrt(np.maximum(np.sum(covariance_with * directions, axis=2), 0))
    rms_speed = np.sqrt(np.maximum(np.sum(directions @ rate_covariance * directions, axis=2), 0))
    # Along a direction with no motion but rounding, nothing is to be learnt of the others.
    variances = np.abs(covariance.diagonal(axis1=1, axis2=2))
    rms_if_independent = np.sqrt(np.sum(directions**2 * variances[:, None], axis=2))
    divisor = np.where(rms > _ROUNDING * rms_if_independent, rms, np.inf)
    return Band(rms=rms, rate=rms_speed / divisor / (2 * np.pi), shape=covariance_with / divisor[..., None])
