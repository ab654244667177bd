"""The tension cycles of each segment over many sea states.

Slow motion and motion in waves are taken as one narrow spectrum, whose amplitudes follow Rayleigh's distribution. With
ν its rate of cycles and R(a) the range of tension at the amplitude a, damage at the slope m goes as

    ν ∫ R(a)ᵐ a exp(−a²/2) da,    with a in rms.
"""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from solvers.common import Array, Mask, SolverError
from solvers.mooring.spread import tightening
from solvers.station_keeping.cases import Case, Station
from solvers.station_keeping.excursions import Band, Excursions
from solvers.station_keeping.moving import motions_about_means
from solvers.station_keeping.screening import amplification

# Amplitudes in rms, and their chances by Rayleigh's distribution. The steepest fatigue curves need them this far out.
_AMPLITUDE_STEP = 0.5
_AMPLITUDES = np.arange(1, 15) * _AMPLITUDE_STEP
_CHANCES = _AMPLITUDES * np.exp(-(_AMPLITUDES**2) / 2) * _AMPLITUDE_STEP
# The amplitude that does most damage at a slope of 3, and the greatest that is likely in a sea state.
_MOST_DAMAGING = 2
_LIKELY = 4
_TINY = 1e-300


@frozen(eq=False, kw_only=True)
class Cycles:
    """The cycles of tension in many sea states. Arrays are by case and segment.

    The methods take `shares`, which is the share of the time that each case lasts.
    """

    mean: Array
    ranges: Array
    """(case, segment, amplitude). A line stiffens, so its tension is solved at each amplitude."""
    rate: Array
    """Cycles a second, of the low and the wave frequencies as one spectrum, which overstates the damage a little."""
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
        """Each segment's cycles a second, over all the cases."""
        return shares @ self.rate

    def damage(self, shares: Array, slope: float) -> Array:
        """Cycles a second, each weighted by its range over the segment's greatest, to the power of the slope."""
        relative_ranges = self.ranges / self._greatest_range()[:, None]
        return shares[:, None] * self.rate * (relative_ranges**slope @ _CHANCES)

    def equivalent_range(self, shares: Array, slope: float) -> Array:
        """The one range that does the damage of them all, in as many cycles."""
        damage_of_a_cycle = self.damage(shares, slope).sum(axis=0) / np.maximum(self.mean_rate(shares), _TINY)
        return self._greatest_range() * damage_of_a_cycle ** (1 / slope)

    def _greatest_range(self) -> Array:
        return np.maximum(self.ranges.max(axis=(0, 2)), _TINY)


def cycles(station: Station, cases: Sequence[Case], damping: float | None) -> Cycles:
    """The cycles in each case. `damping` is that of slow motion as a share of critical, or None to compute it."""
    moving = motions_about_means(station, cases, damping)
    _require_solved(cases, moving.failures)
    excursions = Excursions(station.vessel, moving)
    directions = excursions.directions_of(tightening(excursions.mean))
    slow = excursions.low_frequency(directions)
    waves = excursions.wave_frequency(directions)

    variance = np.maximum(slow.rms**2 + waves.rms**2, _TINY)
    rate = np.sqrt(((slow.rms * slow.rate) ** 2 + (waves.rms * waves.rate) ** 2) / variance)
    shape = sum((band.rms / np.sqrt(variance))[..., None] * band.shape for band in (slow, waves))
    pull = excursions.pull_at(np.multiply.outer(np.concatenate([_AMPLITUDES, -_AMPLITUDES]), shape))

    def by_stroke(figure: Array) -> Array:
        """A figure of that pull, as (tight or slack, amplitude, case, …)."""
        return figure.reshape(2, len(_AMPLITUDES), len(cases), *figure.shape[1:])

    tight, slack = by_stroke(pull.segments)
    # Under a buoy, tension may be least or greatest at the mean position.
    ranges = np.ptp([tight, slack, np.broadcast_to(excursions.mean.segments, tight.shape)], axis=0)
    is_likely = _AMPLITUDES <= _LIKELY
    # Damage goes as the cube of the rms, times the rate of cycles.
    static_damage = np.maximum(variance**1.5 * rate, _TINY)
    segment_lines = excursions.spread.segment_lines
    return Cycles(
        mean=excursions.mean.segments,
        ranges=ranges.transpose(1, 2, 0),
        rate=rate[:, segment_lines],
        doubtful=np.array([response is not None and response.doubtful for response in moving.means.responses]),
        snatching=excursions.snatching(by_stroke(pull.stiffness)[0, is_likely], waves.rate).max(axis=1),
        dynamic_damage=(_damage_with_dynamics(excursions, slow, waves) / static_damage)[:, segment_lines],
        lying=by_stroke(pull.lying)[:, is_likely].max(axis=(0, 1)),
        surfaced=by_stroke(pull.surfaced)[:, is_likely].max(axis=(0, 1)),
    )


def _require_solved(cases: Sequence[Case], failures: Sequence[str]) -> None:
    for case, cause in zip(cases, failures, strict=True):
        if cause:
            waves = case.weather.sea[0]
            sea = f"waves of {4 * np.sqrt(waves.moment(0)):.3g} m towards {np.degrees(waves.heading):.4g}°"
            raise SolverError(f"in {sea}, {cause}")


def _damage_with_dynamics(excursions: Excursions, slow: Band, waves: Band) -> Array:
    """(case, line): σ³ ν, with the motion in waves made greater by as much as the line's dynamics raise its range."""
    lengthwise = excursions.wave_frequency(excursions.directions_of(excursions.mean.force))
    ratio = amplification(
        excursions.vessel.mooring,
        excursions.mean,
        amplitude=_MOST_DAMAGING * waves.rms,
        lengthwise=_MOST_DAMAGING * lengthwise.rms,
        frequency=2 * np.pi * waves.rate,
    )
    # So rough an estimate is no ground for crediting a line with less than its static range.
    wave_rms = np.maximum(ratio, 1) * waves.rms
    return (slow.rms**2 + wave_rms**2) * np.hypot(slow.rms * slow.rate, wave_rms * waves.rate)
