"""Load cases: their mean positions, and the motions about them."""

from collections.abc import Sequence

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Mask, SolverError
from solvers.mooring.exposure import Exposure
from solvers.mooring.position import Moored, Rest, balance_in_calm, holding_of, settle
from solvers.mooring.weather import SteadyLoads, Weather
from solvers.motions.equation import MotionMatrices
from solvers.station_keeping.slow_drift import SlowDrift, SlowMotion
from solvers.station_keeping.wave_response import DriftGuess, Responder, WaveResponse
from solvers.waves.coefficients import Table
from solvers.waves.spectra import Waves

_NEARLY_UPRIGHT, _MOST_TILT = np.radians([6, 15])
_MOST_ROUNDS = 12
_SAME_YAW, _SAME_STIFFNESS = np.radians(0.2), 3e-3
UNSOLVED = (
    "much of the motion comes from waves outside the range of the wave loads; a smaller `panel_size` adds shorter ones"
)


@frozen(eq=False)
class Case:
    weather: Weather
    lost: tuple[int, ...] = ()
    may_be_in_doubt: bool = False
    """Unsolved waves do not make it fail: its caller judges whether they matter."""


@frozen(eq=False)
class Hydrodynamics:
    table: Table
    rig: MotionMatrices
    """With the calm-water hydrostatics as its stiffness, and no mooring."""
    guess: DriftGuess | None
    """None where the wave loads have no drift."""


@frozen(eq=False, kw_only=True)
class Station:
    """A moored vessel, and all that is known of it before the weather is."""

    vessel: Moored
    calm: Array
    wind: Exposure | None = None
    current: Exposure | None = None
    waves: Hydrodynamics | None = None


@frozen(eq=False)
class Means:
    """By case."""

    rest: Rest
    holding: Mask
    loads: Array
    """Of wind, current and drift, in axes that turn with the vessel."""
    responses: tuple[WaveResponse | None, ...]


def mean_positions(station: Station, cases: Sequence[Case]) -> Means:
    """Drift depends on the position, through yaw and stiffness, and the position on drift, so the two take turns."""
    vessel, waves, everything = station.vessel, station.waves, np.arange(len(cases))
    loads = SteadyLoads([case.weather for case in cases], station.wind, station.current)
    holding, start = holding_of(vessel.mooring, [case.lost for case in cases]), np.tile(station.calm, (len(cases), 1))
    responses: list[WaveResponse | None] = [None] * len(cases)
    if waves is None or waves.guess is None or not any(case.weather.sea for case in cases):
        rest = settle(vessel, loads, holding, start)
    else:
        guesses = {case.weather: waves.guess.of(case.weather.sea) for case in cases}
        loads.drift = np.array([guesses[case.weather] for case in cases])
        rest = settle(vessel, loads, holding, start, roughly=True)
        if any(rest.failures) or np.abs(rest.positions - start)[:, 3:5].max() > _NEARLY_UPRIGHT:
            rest = settle(vessel, loads, holding, start)
        rest = _with_drift(vessel, waves, cases, loads, holding, rest, responses)
    return Means(rest, holding, loads.parts(everything, rest.positions[:, 5])[0].swapaxes(0, 1), tuple(responses))


def _with_drift(
    vessel: Moored,
    waves: Hydrodynamics,
    cases: Sequence[Case],
    loads: SteadyLoads,
    holding: Mask,
    rest: Rest,
    responses: list[WaveResponse | None],
) -> Rest:
    responder, inertia = Responder(waves.table, waves.rig), np.sqrt(np.diag(waves.rig.mass))
    failures, stale = list(rest.failures), np.ones(len(cases), dtype=bool)
    used_yaws, used_stiffnesses = rest.positions[:, 5].copy(), rest.balance.held.copy()
    drags: dict[Weather, Array] = {}
    slowest = np.array([min(map(_mean_frequency, case.weather.sea), default=np.inf) for case in cases])
    for _ in range(_MOST_ROUNDS):
        yaws, stiffnesses = rest.positions[:, 5], rest.balance.held
        assumed = loads.parts(np.arange(len(cases)), yaws)[0][2]
        for number in (number for number in np.flatnonzero(stale).tolist() if not failures[number]):
            weather = cases[number].weather
            try:
                found = responder.respond(
                    weather.sea, yaws[number], stiffnesses[number], drags.get(weather), weather not in drags
                )
            except SolverError as error:
                failures[number] = str(error)
                continue
            responses[number], used_yaws[number], used_stiffnesses[number] = found, yaws[number], stiffnesses[number]
            loads.drift[number, 0] += found.mean_drift - assumed[number]
            if found.doubtful and not cases[number].may_be_in_doubt:
                failures[number] = UNSOLVED
            elif not found.doubtful:
                drags[weather] = found.drag
        rest = settle(vessel, loads, holding, rest.positions)
        failures = [earlier or later for earlier, later in zip(failures, rest.failures, strict=True)]
        change = np.abs((rest.balance.held - used_stiffnesses) / inertia / inertia[:, None]).max(axis=(1, 2))
        stale = (np.abs(rest.positions[:, 5] - used_yaws) > _SAME_YAW) | (change > _SAME_STIFFNESS * slowest**2)
        if not (stale := stale & [not cause for cause in failures]).any():
            break
    unsettled = "the drift and the vessel's heading do not settle; it may swing to and fro on its mooring"
    return evolve(
        rest, failures=tuple(unsettled if late else cause for late, cause in zip(stale, failures, strict=True))
    )


def _mean_frequency(waves: Waves) -> float:
    return waves.moment(1) / variance if (variance := waves.moment(0)) else np.inf


@frozen(eq=False)
class Moving:
    means: Means
    slow: tuple[SlowMotion | None, ...]
    failures: tuple[str, ...]


def motions_about_means(station: Station, cases: Sequence[Case], damping: float | None) -> Moving:
    waves = station.waves
    if waves is None or station.current is None:
        raise SolverError("low-frequency motion needs the wave loads and the hull's drag")
    if balance_in_calm(station.vessel, station.calm).held[0, 2, 2] > waves.rig.stiffness[2, 2]:
        raise SolverError(
            "the lines are stiffer in heave than the water is, as on a tension-leg platform, and the quasi-static "
            "method does not suit that"
        )
    means = mean_positions(station, cases)
    model = SlowDrift(waves.table, waves.rig, station.current, station.vessel.body.hull.size, damping)
    slow: list[SlowMotion | None] = [None] * len(cases)
    failures, rest = list(means.rest.failures), means.rest
    for number, case in enumerate(cases):
        if (tilt := np.hypot(*(rest.positions[number] - station.calm)[3:5])) > _MOST_TILT and not failures[number]:
            failures[number] = (
                f"the steady loads tilt the vessel by {np.degrees(tilt):.0f}°, too far for its calm-water wave loads"
            )
        try:
            if not failures[number]:
                yaw, stiffness = rest.positions[number, 5], rest.balance.stiffness[number]
                slow[number] = model.motion(
                    case.weather, yaw, stiffness, means.loads[number, 0], means.responses[number]
                )
        except SolverError as error:
            failures[number] = str(error)
    return Moving(means, tuple(slow), tuple(failures))
