"""The greatest offsets and tensions of load cases, by the quasi-static method."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from solvers.common import Array, Mask
from solvers.mooring.spread import Pull, spread_of, tightening
from solvers.station_keeping.cases import Case, Station, motions_about_means
from solvers.station_keeping.excursions import Excursions
from solvers.station_keeping.screening import amplification, static_stiffness
from solvers.waves.spectra import Regular

_SEARCH_STEPS = 4
_COMPASS = np.radians(np.arange(0, 360, 2.5))


@frozen(eq=False, kw_only=True)
class Extremes:
    """By case, and then by line or by segment. A case that failed has only NaN."""

    failures: tuple[str, ...]
    holding: Mask
    calm: Pull
    positions: Array
    steady_loads: Array
    mean_offset: Array
    max_offset: Array
    mean_segments: Array
    combinations: Array
    """Each segment's greatest tension with the largest low-frequency motion, and with the largest in waves."""
    anchor_tension: Array
    anchor_horizontal: Array
    anchor_uplift: Array
    swing: Array
    """The angle through which each line has turned about its anchor, from its calm place to its mean one."""
    grounded: Array
    lying: Array
    """Each segment's length on the seabed, with its line at its slackest."""
    dynamic_tension: Array
    """A rough figure for each line's greatest tension with its own drag and inertia."""
    surfaced: Array
    fairlead_motions: Array
    """Along the way that tightens each line: low-frequency rms, period and largest, then the same in waves."""
    snatching: Array
    """1 where a line grows so stiff that it would change the motion at wave frequencies, and else 0."""
    slow_rms: Array
    fast_rms: Array
    natural_periods: Array
    damping: Array
    """Of surge, sway and yaw, as a share of critical."""


def extremes(station: Station, cases: Sequence[Case], damping: float | None) -> Extremes:
    vessel, moving = station.vessel, motions_about_means(station, cases, damping)
    moves, spread = Excursions(vessel, moving), spread_of(vessel.mooring)
    figures = _of_solved(moves, np.array([cases[number].weather.duration for number in moves.solved.tolist()]))
    static = spread.by_line(figures["combinations"].transpose(2, 0, 1))
    added = _added_by_dynamics(moves, [cases[number] for number in moves.solved.tolist()])
    figures["dynamic_tension"] = (static + added).max(axis=0)
    planar = [np.einsum("kii->ki", [one.stiffness, one.mass, one.damping]) for one in moving.slow if one]
    stiffness, mass, linear = np.reshape(planar, (-1, 3, 3)).swapaxes(0, 1)
    stiffness = np.where(stiffness > 1e-9 * mass, stiffness, np.nan)
    calm = vessel.to_earth(station.calm[None], spread.fairleads)
    laid, now = ((fairleads - spread.anchors) @ (1, 1j, 0) for fairleads in (calm, moves.fairleads))
    figures |= {
        "swing": np.abs(np.angle(now * laid.conj())) * (np.abs(laid) > 0.01 * spread.depth),
        "natural_periods": 2 * np.pi * np.sqrt(mass / stiffness),
        "damping": linear / (2 * np.sqrt(stiffness * mass)),
    }

    def for_all(values: Array) -> Array:
        whole = np.full((len(cases), *values.shape[1:]), np.nan)
        whole[moves.solved] = values
        return whole

    return Extremes(
        failures=moving.failures,
        holding=moving.means.holding,
        calm=spread.pull(calm),
        steady_loads=for_all(moving.means.loads[moves.solved]),
        **{name: for_all(values) for name, values in figures.items()},
    )


def _of_solved(moves: Excursions, durations: Array) -> dict[str, Array]:
    count, lines = moves.holding.shape
    chords = moves.fairleads - moves.spread.anchors
    # Each line is searched four times: for each combination, for the tension and for its horizontal part. A search
    # moves
    # the fairlead as far as the combination reaches along the way that tightens the line where it last stood.
    vectors = np.array([chords, chords, chords * (1, 1, 0), chords * (1, 1, 0)])
    pulls = []
    for _ in range(_SEARCH_STEPS):
        directions = moves.directions_of(vectors)
        reached = moves.combined(directions.swapaxes(0, 1).reshape(count, 4 * lines, 6), durations)
        motions = reached.reshape(2, count, 4, lines, 6)[[0, 1, 0, 1], :, [0, 1, 2, 3]]
        pulls.append(moves.pull_at(motions))
        whole, flat = (tightening(pulls[-1], parts).reshape(4, count, lines, 3) for parts in ((1, 1, 1), (1, 1, 0)))
        steepest = np.concatenate([whole[:2], flat[2:]])
        vectors = np.where(steepest.any(axis=3, keepdims=True), steepest, vectors)

    slackest = moves.pull_at(-motions[:2]).lying.reshape(2, *moves.mean.lying.shape)

    def trials(name: str) -> Array:
        """By search, combination, case and so on; the mean position counts as one."""
        mean = getattr(moves.mean, name)
        found = np.reshape([getattr(pull, name) for pull in pulls], (2 * _SEARCH_STEPS, 2, *mean.shape))
        return np.concatenate([found, [[mean, mean]]])

    along, motions = directions[0], np.broadcast_to(np.eye(6), (count, 6, 6))
    figures = [
        (band.rms, 1 / np.where(band.rate > 0, band.rate, np.nan), band.rms * band.largest(durations))
        for band in (moves.low_frequency(along), moves.wave_frequency(along))
    ]
    mean_offset, max_offset = _offsets(moves, durations)
    return {
        "positions": moves.positions,
        "mean_offset": mean_offset,
        "max_offset": max_offset,
        "mean_segments": moves.mean.segments,
        "combinations": trials("segments").max(axis=0).transpose(1, 2, 0),
        "anchor_tension": np.hypot(trials("anchor_horizontal"), trials("anchor_vertical")).max(axis=(0, 1)),
        "anchor_horizontal": trials("anchor_horizontal").max(axis=(0, 1)),
        "anchor_uplift": trials("anchor_vertical").max(axis=(0, 1)),
        "grounded": trials("grounded").min(axis=(0, 1)),
        "lying": np.maximum(slackest.max(axis=0), moves.mean.lying),
        "surfaced": trials("surfaced").max(axis=(0, 1)),
        "fairlead_motions": np.stack([*figures[0], *figures[1]], axis=2),
        "snatching": 1.0 * moves.snatching(trials("stiffness"), moves.wave_frequency(along).rate),
        "slow_rms": moves.low_frequency(motions).rms,
        "fast_rms": moves.wave_frequency(motions).rms,
    }


def _added_by_dynamics(moves: Excursions, cases: Sequence[Case]) -> Array:
    """By combination, case and line. The line is moved slowly, and shaken about there by the waves."""
    durations = np.array([case.weather.duration for case in cases])
    along = moves.directions_of(tightening(moves.mean))
    slow = moves.low_frequency(along)
    cycles = moves.wave_frequency(along).largest(durations)
    regular = [[waves.frequency for waves in case.weather.sea if isinstance(waves, Regular)] for case in cases]

    def in_waves(vectors: Array, share: Array) -> tuple[Array, Array]:
        """The amplitude along each vector, and that of its speed."""
        directions = moves.directions_of(vectors)
        band = moves.wave_frequency(directions)
        amplitude = share * band.rms
        speed = 2 * np.pi * band.rate * amplitude
        for index, crest in enumerate(moves.regular_amplitudes(directions)):
            amplitude = amplitude + crest
            speed = speed + crest * np.array(regular)[:, index, None]
        return amplitude, speed

    added = []
    significant = np.full_like(cycles, 2)
    for slow_share, wave_share in ((slow.largest(durations), significant), (significant, cycles)):
        pull = moves.pull_at((slow_share[..., None] * slow.shape)[None])
        # Drag in a random sea is about that in a regular wave of the significant amplitude.
        amplitude, speed = in_waves(tightening(pull), significant)
        lengthwise = in_waves(pull.force, significant)[0]
        ratio = amplification(moves.vessel.mooring, pull, amplitude, lengthwise, speed / np.maximum(amplitude, 1e-300))
        added.append(np.maximum(ratio - 1, 0) * static_stiffness(pull) * in_waves(tightening(pull), wave_share)[0])
    return np.array(added)


def _offsets(moves: Excursions, durations: Array) -> tuple[Array, Array]:
    """Of the vessel's origin, in whichever direction takes it farthest."""
    origin = np.zeros((1, 3))
    mean, lever = moves.vessel.to_earth(moves.positions, origin)[..., :2], moves.levers_of(origin)[:, 0, :2]
    bearings = np.arctan2(mean[..., 1], mean[..., 0]) + _COMPASS
    motions = moves.combined(np.stack([np.cos(bearings), np.sin(bearings)], axis=2) @ lever, durations)
    return np.linalg.norm(mean[:, 0], axis=1), np.linalg.norm(mean + motions @ lever.swapaxes(1, 2), axis=3).max(
        axis=(0, 2)
    )
