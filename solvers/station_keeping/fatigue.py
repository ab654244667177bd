"""The tension cycles of each segment over many sea states."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from solvers.common import Array, Mask, SolverError
from solvers.mooring.spread import tightening
from solvers.station_keeping.cases import Case, Station, motions_about_means
from solvers.station_keeping.excursions import Excursions
from solvers.station_keeping.screening import amplification

# Amplitudes in rms, and their chances by Rayleigh's distribution. The steepest fatigue curves need them this far out.
_AMPLITUDES = np.arange(1, 15) / 2
_CHANCES = _AMPLITUDES * np.exp(-(_AMPLITUDES**2) / 2) / 2
# The amplitude that does most damage at a slope of 3, and the greatest that is likely in a sea state.
_MOST_DAMAGING = 2
_LIKELY = 4


@frozen(eq=False)
class Cycles:
    """By case and segment."""

    mean: Array
    ranges: Array
    """Then by amplitude. A line stiffens, so its tension is solved at each."""
    rate: Array
    """Of the low and the wave frequencies as one spectrum, which overstates the damage a little."""
    doubtful: Mask
    """By case: much of its motion comes from waves that were not solved."""
    snatching: Mask
    """By case: a line grows so stiff that it would change the motion."""
    dynamic_damage: Array
    """A rough figure for the damage with the line's own drag and inertia, over that without, at a slope of 3."""
    lying: Array
    """The length on the seabed, with the line at its slackest."""
    surfaced: Array
    """By case and line, as in `Pull`."""

    def mean_rate(self, shares: Array) -> Array:
        return shares @ self.rate

    def damage(self, shares: Array, slope: float) -> Array:
        """Cycles a second, each weighted by its range over the segment's greatest, to the power of the slope."""
        return shares[:, None] * self.rate * ((self.ranges / self._greatest()[:, None]) ** slope @ _CHANCES)

    def equivalent_range(self, shares: Array, slope: float) -> Array:
        """The one range that does the damage of them all, in as many cycles."""
        moment = self.damage(shares, slope).sum(axis=0) / np.maximum(self.mean_rate(shares), 1e-300)
        return self._greatest() * moment ** (1 / slope)

    def _greatest(self) -> Array:
        return np.maximum(self.ranges.max(axis=(0, 2)), 1e-300)


def cycles(station: Station, cases: Sequence[Case], damping: float | None) -> Cycles:
    moving = motions_about_means(station, cases, damping)
    for case, cause in zip(cases, moving.failures, strict=True):
        if cause:
            waves = case.weather.sea[0]
            sea = f"waves of {4 * np.sqrt(waves.moment(0)):.3g} m towards {np.degrees(waves.heading):.4g}°"
            raise SolverError(f"in {sea}, {cause}")
    moves = Excursions(station.vessel, moving)
    directions = moves.directions_of(tightening(moves.mean))
    bands = moves.low_frequency(directions), moves.wave_frequency(directions)
    variance = np.maximum(sum(band.rms**2 for band in bands), 1e-300)
    shape = sum((band.rms / np.sqrt(variance))[..., None] * band.shape for band in bands)
    rate = np.sqrt(sum((band.rms * band.rate) ** 2 for band in bands) / variance)
    motions = np.multiply.outer(np.concatenate([_AMPLITUDES, -_AMPLITUDES]), shape)
    pull = moves.pull_at(motions)
    likely = pull.stiffness.reshape(len(motions), len(cases), -1, 3, 3)[np.flatnonzero(_AMPLITUDES <= _LIKELY)]
    tight, slack = pull.segments.reshape(2, len(_AMPLITUDES), len(cases), -1)
    # Under a buoy, tension may be least or greatest at the mean position.
    ranges = np.ptp([tight, slack, np.broadcast_to(moves.mean.segments, tight.shape)], axis=0)
    slow, fast = bands
    lengthwise = moves.wave_frequency(moves.directions_of(moves.mean.force))
    amplitudes = _MOST_DAMAGING * fast.rms, _MOST_DAMAGING * lengthwise.rms
    ratio = amplification(station.vessel.mooring, moves.mean, *amplitudes, 2 * np.pi * fast.rate)
    # So rough an estimate is no ground for crediting a line with less than its static range.
    ratio = np.maximum(ratio, 1)
    dynamic_variance = slow.rms**2 + (ratio * fast.rms) ** 2
    # Damage goes as the cube of the rms, times the rate of cycles.
    dynamic_damage = dynamic_variance * np.hypot(slow.rms * slow.rate, ratio * fast.rms * fast.rate)
    reached = np.tile(_AMPLITUDES <= _LIKELY, 2)
    return Cycles(
        mean=moves.mean.segments,
        ranges=ranges.transpose(1, 2, 0),
        rate=rate[:, moves.spread.segment_lines],
        doubtful=np.array([bool(response and response.doubtful) for response in moving.means.responses]),
        snatching=moves.snatching(likely, fast.rate).max(axis=1),
        dynamic_damage=(dynamic_damage / np.maximum(variance**1.5 * rate, 1e-300))[:, moves.spread.segment_lines],
        lying=pull.lying.reshape(len(motions), len(cases), -1)[reached].max(axis=0),
        surfaced=pull.surfaced.reshape(len(motions), len(cases), -1)[reached].max(axis=0),
    )
