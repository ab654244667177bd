"""Load cases, and their mean positions."""

from collections.abc import Sequence

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Mask, SolverError
from solvers.mooring.exposure import Exposure
from solvers.mooring.position import Moored, Rest, holding_of, settle
from solvers.mooring.weather import DRIFT, SteadyLoads, Weather
from solvers.motions.equation import MotionMatrices
from solvers.station_keeping.wave_response import DriftGuess, Responder, WaveResponse
from solvers.waves.coefficients import Table
from solvers.waves.spectra import Waves

# Past this heel or trim, linear buoyancy is too rough even for a first guess.
_NEARLY_UPRIGHT = np.radians(6)
_MOST_ROUNDS = 12
# A response to the waves still holds after these changes: of yaw, and of stiffness as a share of the inertia force at
# the waves' mean frequency.
_SAME_YAW = np.radians(0.2)
_SAME_STIFFNESS = 3e-3

UNSOLVED = (
    "much of the motion comes from waves outside the range of the wave loads; a smaller `panel_size` adds shorter ones"
)
_UNSETTLED = "the drift and the vessel's heading do not settle; it may swing to and fro on its mooring"


@frozen(eq=False)
class Case:
    """One weather, with some lines lost or none."""

    weather: Weather
    lost: tuple[int, ...] = ()
    may_be_in_doubt: bool = False
    """Unsolved waves do not make it fail: its caller judges whether they matter."""


@frozen(eq=False)
class Hydrodynamics:
    """What is needed to find a vessel's motion and drift in any sea."""

    table: Table
    matrices: MotionMatrices
    """The motion matrices, with the calm-water hydrostatics as their stiffness, and no mooring."""
    guess: DriftGuess | None
    """None where the wave loads have no drift."""


@frozen(eq=False, kw_only=True)
class Station:
    """A moored vessel, and all that is known of it before the weather is."""

    vessel: Moored
    calm: Array
    """Its position in calm water."""
    wind: Exposure | None = None
    current: Exposure | None = None
    waves: Hydrodynamics | None = None


@frozen(eq=False, kw_only=True)
class Means:
    """The mean position of each case, and what holds the vessel there."""

    rest: Rest
    holding: Mask
    """(case, line): false for a line that is lost."""
    loads: Array
    """(case, 3, 6): the loads of wind, current and drift, in axes that turn with the vessel."""
    responses: tuple[WaveResponse | None, ...]


def mean_positions(station: Station, cases: Sequence[Case]) -> Means:
    """The positions to which the steady loads of each case take the vessel from its calm-water one."""
    vessel = station.vessel
    waves = station.waves
    loads = SteadyLoads([case.weather for case in cases], station.wind, station.current)
    holding = holding_of(vessel.mooring, [case.lost for case in cases])
    start = np.tile(station.calm, (len(cases), 1))

    responses: Sequence[WaveResponse | None]
    if waves is None or waves.guess is None or not any(case.weather.sea for case in cases):
        rest = settle(vessel, loads, holding, start)
        responses = [None] * len(cases)
    else:
        guesses = {case.weather: waves.guess.of(case.weather.sea) for case in cases}
        loads.drift = np.array([guesses[case.weather] for case in cases])
        drift = _Drift(waves, cases, loads, _first_rest(vessel, loads, holding, start))
        rest = drift.settled(vessel, holding)
        responses = drift.responses

    parts, _ = loads.parts(np.arange(len(cases)), rest.positions[:, 5])
    return Means(rest=rest, holding=holding, loads=parts.swapaxes(0, 1), responses=tuple(responses))


def _first_rest(vessel: Moored, loads: SteadyLoads, holding: Mask, start: Array) -> Rest:
    """The positions under the guessed drift, found roughly where that will serve."""
    rest = settle(vessel, loads, holding, start, roughly=True)
    if any(rest.failures) or np.abs(rest.positions - start)[:, 3:5].max() > _NEARLY_UPRIGHT:
        return settle(vessel, loads, holding, start)
    return rest


class _Drift:
    """The search for the true drift of each case, which corrects the guess in `loads`.

    Drift depends on the position, through yaw and stiffness, and the position on drift, so the two take turns.
    """

    def __init__(self, waves: Hydrodynamics, cases: Sequence[Case], loads: SteadyLoads, first: Rest) -> None:
        self._cases = cases
        self._loads = loads
        self._rest = first
        self._failures = list(first.failures)
        self._responder = Responder(waves.table, waves.matrices)
        self._root_inertia = np.sqrt(np.diag(waves.matrices.mass))
        self._slowest_waves = np.array([min(map(_mean_frequency, case.weather.sea), default=np.inf) for case in cases])

        self.responses: list[WaveResponse | None] = [None] * len(cases)
        # What each response was found with.
        self._yaws = first.positions[:, 5].copy()
        self._stiffnesses = first.balance.held.copy()
        # The linearised drag in each weather that is known to be clear of doubt.
        self._drags: dict[Weather, Array] = {}

    def settled(self, vessel: Moored, holding: Mask) -> Rest:
        """The positions at which drift and position agree."""
        stale = np.ones(len(self._cases), dtype=bool)
        for _ in range(_MOST_ROUNDS):
            parts, _ = self._loads.parts(np.arange(len(self._cases)), self._rest.positions[:, 5])
            for number in np.flatnonzero(stale).tolist():
                if not self._failures[number]:
                    self._respond(number, assumed_drift=parts[DRIFT, number])

            self._rest = settle(vessel, self._loads, holding, self._rest.positions)
            for number, cause in enumerate(self._rest.failures):
                if not self._failures[number]:
                    self._failures[number] = cause
            stale = self._stale()
            if not stale.any():
                break
        for number in np.flatnonzero(stale).tolist():
            self._failures[number] = _UNSETTLED
        return evolve(self._rest, failures=tuple(self._failures))

    def _respond(self, number: int, assumed_drift: Array) -> None:
        """Solve one case's waves at its present position, and correct its drift."""
        case = self._cases[number]
        yaw = self._rest.positions[number, 5]
        stiffness = self._rest.balance.held[number]
        drag = self._drags.get(case.weather)
        try:
            response = self._responder.respond(case.weather.sea, yaw, stiffness, drag, check_range=drag is None)
        except SolverError as error:
            self._failures[number] = str(error)
            return
        self.responses[number] = response
        self._yaws[number] = yaw
        self._stiffnesses[number] = stiffness
        self._loads.drift[number, 0] += response.mean_drift - assumed_drift
        if not response.doubtful:
            self._drags[case.weather] = response.drag
        elif not case.may_be_in_doubt:
            self._failures[number] = UNSOLVED

    def _stale(self) -> Mask:
        """The cases, of those that have not failed, that have moved too far for their response to hold."""
        has_turned = np.abs(self._rest.positions[:, 5] - self._yaws) > _SAME_YAW
        change = (self._rest.balance.held - self._stiffnesses) / self._root_inertia / self._root_inertia[:, None]
        is_retuned = np.abs(change).max(axis=(1, 2)) > _SAME_STIFFNESS * self._slowest_waves**2
        return (has_turned | is_retuned) & [not cause for cause in self._failures]


def _mean_frequency(waves: Waves) -> float:
    variance = waves.moment(0)
    return waves.moment(1) / variance if variance else np.inf
