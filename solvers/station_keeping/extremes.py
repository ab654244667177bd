"""The greatest offsets and tensions of load cases, by the quasi-static method of API RP 2SK."""

from collections.abc import Callable, Sequence

import numpy as np
from attrs import frozen

from solvers.common import Array, Mask
from solvers.mooring.spread import Pull, tightening
from solvers.station_keeping.cases import Case, Station
from solvers.station_keeping.excursions import SIGNIFICANT, Excursions
from solvers.station_keeping.moving import Moving, motions_about_means
from solvers.station_keeping.screening import amplification, static_stiffness
from solvers.waves.spectra import Regular

# Each line has four searches: with the two combinations of motion for its tension, and again for its horizontal part.
_SEARCH_COMBINATIONS = [0, 1, 0, 1]
_SEARCHES = len(_SEARCH_COMBINATIONS)
_SEARCH_STEPS = 4
_HORIZONTAL = (1, 1, 0)
# The bearings that are tried for the greatest offset, from that of the mean one.
_COMPASS = np.radians(np.arange(0, 360, 2.5))
# A motion has no natural period if its stiffness over its mass is less than this, in 1/s².
_UNRESTRAINED = 1e-9
# A line whose span is less than this share of the depth is upright, and has no bearing.
_UPRIGHT = 0.01
_TINY = 1e-300


@frozen(eq=False, kw_only=True)
class Extremes:
    """The results of each case. Arrays are by case, and then by line or by segment. A case that failed has only NaN."""

    failures: tuple[str, ...]
    holding: Mask
    calm: Pull
    """In the one calm-water position, with every line."""
    positions: Array
    steady_loads: Array
    """As `Means.loads`."""
    mean_offset: Array
    max_offset: Array
    mean_segments: Array
    combinations: Array
    """(case, segment, 2): the greatest tension with the largest low-frequency motion, and with the largest in waves."""
    anchor_tension: Array
    anchor_horizontal: Array
    anchor_uplift: Array
    swing: Array
    """The angle through which each line has turned about its anchor, from its calm place to its mean one."""
    grounded: Array
    """Each line's length on the seabed, with the line at its tightest."""
    lying: Array
    """Each segment's length on the seabed, with its line at its slackest."""
    dynamic_tension: Array
    """A rough figure for each line's greatest tension with its own drag and inertia."""
    surfaced: Array
    fairlead_motions: Array
    """(case, line, 6), along the way that tightens the line: low-frequency rms, period and largest, then in waves."""
    snatching: Array
    """1 where a line grows so stiff that it would change the motion at wave frequencies, and else 0."""
    slow_rms: Array
    fast_rms: Array
    """(case, 6): the rms of the six motions, at low frequencies and at those of the waves."""
    natural_periods: Array
    damping: Array
    """(case, 3): those of surge, sway and yaw, with the damping as a share of critical."""


def extremes(station: Station, cases: Sequence[Case], damping: float | None) -> Extremes:
    """The extremes of each case. `damping` is that of slow motion as a share of critical, or None to compute it."""
    moving = motions_about_means(station, cases, damping)
    excursions = Excursions(station.vessel, moving)
    spread = excursions.spread
    solved_cases = [cases[number] for number in excursions.solved.tolist()]
    durations = np.array([case.weather.duration for case in solved_cases])

    search = _search_for_tightest(excursions, durations)
    segment_tensions = search.trials(lambda pull: pull.segments).max(axis=0)
    anchor_horizontal = search.trials(lambda pull: pull.anchor_horizontal)
    anchor_vertical = search.trials(lambda pull: pull.anchor_vertical)
    dynamic_tensions = spread.by_line(segment_tensions) + _added_by_dynamics(excursions, solved_cases, durations)
    wave_rates = excursions.wave_frequency(search.directions).rate
    snatching = excursions.snatching(search.trials(lambda pull: pull.stiffness), wave_rates)

    mean_offset, max_offset = _offsets(excursions, durations)
    natural_periods, damping_shares = _natural_periods_and_damping(moving)
    each_motion = np.broadcast_to(np.eye(6), (len(solved_cases), 6, 6))
    calm_fairleads = station.vessel.to_earth(station.calm[None], spread.fairleads)

    def by_case(of_solved: Array) -> Array:
        of_all = np.full((len(cases), *of_solved.shape[1:]), np.nan)
        of_all[excursions.solved] = of_solved
        return of_all

    return Extremes(
        failures=moving.failures,
        holding=moving.means.holding,
        calm=spread.pull(calm_fairleads),
        positions=by_case(excursions.positions),
        steady_loads=by_case(moving.means.loads[excursions.solved]),
        mean_offset=by_case(mean_offset),
        max_offset=by_case(max_offset),
        mean_segments=by_case(excursions.mean.segments),
        combinations=by_case(segment_tensions.transpose(1, 2, 0)),
        anchor_tension=by_case(np.hypot(anchor_horizontal, anchor_vertical).max(axis=(0, 1))),
        anchor_horizontal=by_case(anchor_horizontal.max(axis=(0, 1))),
        anchor_uplift=by_case(anchor_vertical.max(axis=(0, 1))),
        swing=by_case(_swing(excursions, calm_fairleads)),
        grounded=by_case(search.trials(lambda pull: pull.grounded).min(axis=(0, 1))),
        lying=by_case(_lying_when_slackest(excursions, search.motions)),
        dynamic_tension=by_case(dynamic_tensions.max(axis=0)),
        surfaced=by_case(search.trials(lambda pull: pull.surfaced).max(axis=(0, 1))),
        fairlead_motions=by_case(_fairlead_motions(excursions, search.directions, durations)),
        snatching=by_case(snatching.astype(float)),
        slow_rms=by_case(excursions.low_frequency(each_motion).rms),
        fast_rms=by_case(excursions.wave_frequency(each_motion).rms),
        natural_periods=by_case(natural_periods),
        damping=by_case(damping_shares),
    )


@frozen(eq=False, kw_only=True)
class _Search:
    """The places that were tried in the search for each line's greatest tension."""

    mean: Pull
    pulls: list[Pull]
    """One for each step, with the four searches as its trials."""
    directions: Array
    """(case, line, 6): the direction that tightens each line, where the first search ended."""
    motions: Array
    """(combination, case, line, 6): where the two searches for the tension ended."""

    def trials(self, figure: Callable[[Pull], Array]) -> Array:
        """One figure of the pull, as (trial, combination, case, …). The mean position counts as a trial."""
        at_mean = figure(self.mean)
        searched = np.reshape([figure(pull) for pull in self.pulls], (2 * _SEARCH_STEPS, 2, *at_mean.shape))
        return np.concatenate([searched, [[at_mean, at_mean]]])


def _search_for_tightest(excursions: Excursions, durations: Array) -> _Search:
    """Search for the motions that tighten each line most.

    A step moves the fairlead as far as a combination reaches along the way that tightened the line where it last
    stood. The first is along the line's chord.
    """
    case_count, line_count = excursions.holding.shape
    by_search = (_SEARCHES, case_count, line_count, 3)
    chords = excursions.fairleads - excursions.spread.anchors
    vectors = np.array([chords, chords, chords * _HORIZONTAL, chords * _HORIZONTAL])
    pulls = []
    for _ in range(_SEARCH_STEPS):
        directions = excursions.directions_of(vectors)
        in_one_row = directions.swapaxes(0, 1).reshape(case_count, _SEARCHES * line_count, 6)
        reached = excursions.combined(in_one_row, durations).reshape(2, case_count, _SEARCHES, line_count, 6)
        # Each search takes its own combination: (search, case, line, 6).
        motions = reached[_SEARCH_COMBINATIONS, :, np.arange(_SEARCHES)]
        pull = excursions.pull_at(motions)
        pulls.append(pull)

        for_tension = tightening(pull).reshape(by_search)[:2]
        for_horizontal = tightening(pull, _HORIZONTAL).reshape(by_search)[2:]
        steepest = np.concatenate([for_tension, for_horizontal])
        # A slack line shows no way, and keeps the last.
        vectors = np.where(steepest.any(axis=3, keepdims=True), steepest, vectors)
    return _Search(mean=excursions.mean, pulls=pulls, directions=directions[0], motions=motions[:2])


def _lying_when_slackest(excursions: Excursions, tightening_motions: Array) -> Array:
    """Each segment's length on the seabed, with the motions that tighten its line reversed."""
    at_mean = excursions.mean.lying
    slackened = excursions.pull_at(-tightening_motions).lying.reshape(2, *at_mean.shape)
    return np.maximum(slackened.max(axis=0), at_mean)


def _fairlead_motions(excursions: Excursions, directions: Array, durations: Array) -> Array:
    columns = []
    for band in (excursions.low_frequency(directions), excursions.wave_frequency(directions)):
        period = 1 / np.where(band.rate > 0, band.rate, np.nan)
        columns += [band.rms, period, band.rms * band.largest(durations)]
    return np.stack(columns, axis=2)


def _swing(excursions: Excursions, calm_fairleads: Array) -> Array:
    """The angle between each line's calm and mean bearings. A span in plan is taken as a complex number."""
    spread = excursions.spread
    calm_spans = (calm_fairleads - spread.anchors) @ (1, 1j, 0)
    mean_spans = (excursions.fairleads - spread.anchors) @ (1, 1j, 0)
    has_bearing = np.abs(calm_spans) > _UPRIGHT * spread.depth
    return np.where(has_bearing, np.abs(np.angle(mean_spans * calm_spans.conj())), 0.0)


def _natural_periods_and_damping(moving: Moving) -> tuple[Array, Array]:
    """2π √(M/K) and B / 2√(K M), for surge, sway and yaw each taken alone. Both are NaN where nothing restrains it."""
    slow = [motion for motion in moving.slow if motion]
    stiffness = np.reshape([motion.stiffness.diagonal() for motion in slow], (-1, 3))
    mass = np.reshape([motion.mass.diagonal() for motion in slow], (-1, 3))
    damping = np.reshape([motion.damping.diagonal() for motion in slow], (-1, 3))
    stiffness = np.where(stiffness > _UNRESTRAINED * mass, stiffness, np.nan)
    return 2 * np.pi * np.sqrt(mass / stiffness), damping / (2 * np.sqrt(stiffness * mass))


def _offsets(excursions: Excursions, durations: Array) -> tuple[Array, Array]:
    """The mean offset of the vessel's origin, and the greatest, in whichever direction takes it farthest."""
    origin = np.zeros((1, 3))
    mean = excursions.vessel.to_earth(excursions.positions, origin)[..., :2]
    lever = excursions.levers_of(origin)[:, 0, :2]
    bearings = np.arctan2(mean[..., 1], mean[..., 0]) + _COMPASS
    directions = np.stack([np.cos(bearings), np.sin(bearings)], axis=2) @ lever
    # (combination, case, bearing, 2)
    reached = mean + excursions.combined(directions, durations) @ lever.swapaxes(1, 2)
    return np.linalg.norm(mean[:, 0], axis=1), np.linalg.norm(reached, axis=3).max(axis=(0, 2))


def _added_by_dynamics(excursions: Excursions, cases: Sequence[Case], durations: Array) -> Array:
    """(combination, case, line): roughly what a line's drag and inertia add to its static tension.

    The line is moved slowly, and shaken about there by the waves.
    """
    directions = excursions.directions_of(tightening(excursions.mean))
    slow = excursions.low_frequency(directions)
    largest_slow = slow.largest(durations)
    largest_in_waves = excursions.wave_frequency(directions).largest(durations)
    significant = np.full_like(largest_in_waves, SIGNIFICANT)

    added = []
    for slow_multiple, wave_multiple in ((largest_slow, significant), (significant, largest_in_waves)):
        pull = excursions.pull_at((slow_multiple[..., None] * slow.shape)[None])
        tightest_way = tightening(pull)
        # Drag in a random sea is about that in a regular wave of the significant amplitude.
        amplitude, speed = _amplitudes_in_waves(excursions, cases, tightest_way, significant)
        lengthwise, _ = _amplitudes_in_waves(excursions, cases, pull.force, significant)
        frequency = speed / np.maximum(amplitude, _TINY)
        ratio = amplification(excursions.vessel.mooring, pull, amplitude, lengthwise, frequency)

        stroke, _ = _amplitudes_in_waves(excursions, cases, tightest_way, wave_multiple)
        added.append(np.maximum(ratio - 1, 0) * static_stiffness(pull) * stroke)
    return np.array(added)


def _amplitudes_in_waves(
    excursions: Excursions, cases: Sequence[Case], vectors: Array, multiple: Array
) -> tuple[Array, Array]:
    """The amplitudes of each fairlead's motion and speed along a vector: a multiple of the rms, plus regular waves."""
    directions = excursions.directions_of(vectors)
    band = excursions.wave_frequency(directions)
    amplitude = multiple * band.rms
    speed = 2 * np.pi * band.rate * amplitude
    for index, crest in enumerate(excursions.regular_amplitudes(directions)):
        frequencies = np.array([_regular_waves(case)[index].frequency for case in cases])
        amplitude = amplitude + crest
        speed = speed + crest * frequencies[:, None]
    return amplitude, speed


def _regular_waves(case: Case) -> list[Regular]:
    return [waves for waves in case.weather.sea if isinstance(waves, Regular)]
