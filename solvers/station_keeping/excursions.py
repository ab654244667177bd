"""How far fairleads move from their mean places, and the lines' pull out there."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from solvers.common import Array, Mask
from solvers.hydrostatics.immersion import earth_axes
from solvers.mooring.position import Moored
from solvers.mooring.spread import Pull, about_vertical, levers, spread_of
from solvers.station_keeping.cases import Moving


@frozen(eq=False)
class Band:
    """Gaussian motion along some directions. Arrays are by case and direction."""

    rms: Array
    rate: Array
    """Cycles a second."""
    shape: Array
    """The six motions that most likely go with one rms along the direction."""

    def largest(self, durations: Array) -> Array:
        """The most probable largest amplitude, in rms. A few cycles still give no less than the significant one."""
        return np.sqrt(np.maximum(2 * np.log(np.maximum(durations[:, None] * self.rate, 1)), 4))


class Excursions:
    """Of the cases that were solved. A direction is a weight for each of the six motions."""

    def __init__(self, vessel: Moored, moving: Moving) -> None:
        self.solved = np.flatnonzero([not cause for cause in moving.failures])
        self.vessel, self.spread = vessel, spread_of(vessel.mooring)
        self.positions, self.holding = moving.means.rest.positions[self.solved], moving.means.holding[self.solved]
        slow = [motion for number in self.solved if (motion := moving.slow[number])]
        waves = [moving.means.responses[number] for number in self.solved]
        self._slow = _stacked([(one.covariance, one.rate_covariance) for one in slow], 2, 6)
        self._natural = _stacked([(one.stiffness[:2, :2], one.mass[:2, :2]) for one in slow], 2, 2)
        self._least_mass = np.einsum("nii->ni", self._natural[1]).min(axis=1)
        self._fast = _stacked(
            [(one.covariance, one.rate_covariance) if one else np.zeros((2, 6, 6)) for one in waves], 2, 6
        )
        count = max((len(one.regular) for one in waves if one), default=0)
        self._regular = _stacked([one.regular if one else np.zeros((count, 6, 6)) for one in waves], count, 6)
        self.fairleads = vessel.to_earth(self.positions, self.spread.fairleads)
        self.levers = self.levers_of(self.spread.fairleads)
        self.mean = self.spread.pull(self.fairleads, self.holding)

    def levers_of(self, points: Array) -> Array:
        """How the six motions, in the axes that turn with the vessel, move its points in earth axes."""
        tilt = earth_axes(self.positions[:, 3], self.positions[:, 4])
        arms = (points - self.vessel.reference) @ tilt.swapaxes(1, 2)
        return about_vertical(self.positions[:, 5])[:, None] @ levers(arms)

    def low_frequency(self, directions: Array) -> Band:
        band = _band(directions, *self._slow)
        stiffness, mass = (
            np.sum(directions[..., :2] @ matrix * directions[..., :2], axis=2) for matrix in self._natural
        )
        # Gusts slow the zero crossings, but the peaks come at least as often as the natural period has them.
        natural = np.sqrt(np.maximum(stiffness, 0) / np.maximum(mass, 1e-300)) / (2 * np.pi)
        return Band(band.rms, np.maximum(band.rate, natural), band.shape)

    def wave_frequency(self, directions: Array) -> Band:
        return _band(directions, *self._fast)

    def regular_amplitudes(self, directions: Array) -> list[Array]:
        """For each system of waves that is regular."""
        return [np.sqrt(2) * _band(directions, covariance, covariance).rms for covariance in self._regular]

    def combined(self, directions: Array, durations: Array) -> Array:
        """The six motions at each combination: the largest low-frequency motion first, then the largest in waves."""
        slow, fast = self.low_frequency(directions), self.wave_frequency(directions)
        crests = sum(np.sqrt(2) * _band(directions, covariance, covariance).shape for covariance in self._regular)
        return crests + np.array(
            [
                slow.largest(durations)[..., None] * slow.shape + 2 * fast.shape,
                2 * slow.shape + fast.largest(durations)[..., None] * fast.shape,
            ]
        )

    def directions_of(self, vectors: Array) -> Array:
        """For each fairlead's motion along a vector in earth axes."""
        unit = vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300)
        return (unit[..., None, :] @ self.levers)[..., 0, :]

    def snatching(self, stiffnesses: Array, wave_rates: Array) -> Mask:
        """Where a line, at the stiffest of some trials, would tune the vessel to the waves. By case and line."""
        usual, tightest = (part[..., 0, 0] + part[..., 1, 1] for part in (self.mean.stiffness, stiffnesses))
        tightest = tightest.max(axis=tuple(range(tightest.ndim - 2)))
        natural = np.sqrt(np.maximum(tightest, 0) / self._least_mass[:, None]) / (2 * np.pi)
        return (wave_rates > 0) & (natural > wave_rates / 2) & (tightest > 2 * usual)

    def pull_at(self, motions: Array) -> Pull:
        """`motions` is by trial, case and line: each line has its own. The result runs through the trials in turn."""
        fairleads = self.fairleads + (self.levers @ motions[..., None])[..., 0]
        holding, near = np.tile(self.holding, (len(motions), 1)), np.tile(self.mean.force, (len(motions), 1, 1))
        return self.spread.pull(fairleads.reshape(-1, *fairleads.shape[2:]), holding, near)


def _stacked(items: Sequence[object], count: int, size: int) -> Array:
    return np.array(items, dtype=float).reshape(len(items), count, size, size).swapaxes(0, 1)


def _band(directions: Array, covariance: Array, rate_covariance: Array) -> Band:
    along = directions @ covariance
    rms = np.sqrt(np.maximum(np.sum(along * directions, axis=2), 0))
    speed = np.sqrt(np.maximum(np.sum(directions @ rate_covariance * directions, axis=2), 0))
    # Along a direction with no motion but rounding, nothing is to be learnt of the others.
    apart = np.sum(directions**2 * np.abs(np.einsum("nii->ni", covariance))[:, None], axis=2)
    safe = np.where(rms > 1e-7 * np.sqrt(apart), rms, np.inf)
    return Band(rms, speed / safe / (2 * np.pi), along / safe[..., None])
