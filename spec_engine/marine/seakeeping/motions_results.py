"""The results of `motions`."""

from collections.abc import Callable
from typing import Protocol

import numpy as np
from attrs import asdict, frozen

from solvers.common import GRAVITY, Array, Complex, SolverError
from solvers.motions.equation import Equation
from solvers.motions.rigid_body import MOTIONS
from solvers.motions.seaway import AT_POINTS
from spec_engine.analyses.base import ResultsOf, result
from spec_engine.analyses.plans import Solved
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import ANGLE, LENGTH, NUMBER, ListOf, Measure, Words
from spec_engine.language.values import Missing
from spec_engine.marine.environment.environment import Environment
from spec_engine.marine.seakeeping.motion_kinds import (
    FREQUENCY,
    HEADING,
    MOTION,
    amplitude_kind,
    is_rotation,
    load_kind,
    rao_unit,
)
from spec_engine.marine.seakeeping.plans.motion_plan import SeawayPlan
from spec_engine.marine.seakeeping.plans.validity import (
    UNSOLVED,
    Validity,
    require_covered,
    require_small,
    validity_of,
)
from spec_engine.marine.seakeeping.wamit.function import WamitRun
from spec_engine.marine.vessel.loading import Loading
from spec_engine.marine.vessel.vessel import PointOfInterest
from spec_engine.model.fields import UnavailableError, reference

DRIFTING = ("surge", "sway", "yaw")
_DRIFT = Parameter("motion", Words(DRIFTING))
_ACCELERATION = Measure("m/s^2")
_NO_DRIFT = "drift forces are not in WAMIT's .1 and .3 files"


@frozen(kw_only=True)
class PointResults:
    label: str
    height: float = result(LENGTH, "Height above still water")
    vertical_motion: float | Missing = result(LENGTH, "Vertical motion, rms")
    vertical_acceleration: float | Missing = result(_ACCELERATION, "Vertical acceleration, rms")
    lateral_acceleration: float | Missing = result(_ACCELERATION, "Lateral acceleration, rms")
    longitudinal_acceleration: float | Missing = result(_ACCELERATION, "Longitudinal acceleration, rms")
    relative_motion: float | Missing = result(LENGTH, "Motion relative to the waves, rms")
    relative_velocity: float | Missing = result(Measure("m/s"), "Velocity relative to the waves, rms")
    air_gap: float | Missing = result(LENGTH, "Air gap under the most probable highest wave")
    deck_wetness: float | Missing = result(NUMBER, "Probability of deck wetness, each wave")
    slamming: float | Missing = result(NUMBER, "Probability of slamming, each wave")


_POINT = ResultsOf(PointResults, "point")
_AMPLITUDE = FunctionOf((MOTION,), amplitude_kind)
_OfMotion = Callable[[str], float | Missing]
_InRegularWave = Callable[[str, float, float], float]


def _drift_coefficient_kind(motion: str) -> Measure:
    return Measure("kN*m/m^2" if is_rotation(motion) else "kN/m^2")


@frozen(kw_only=True)
class MotionResults(Validity):
    hs: float = result(LENGTH, "Significant height of the whole sea")
    tz: float | None = result(Measure("s"), "Its zero-crossing period")
    rao: _InRegularWave = result(
        FunctionOf((MOTION, FREQUENCY, HEADING), lambda motion: Measure(rao_unit(motion))),
        "Motion for each metre of wave amplitude",
    )
    phase: _InRegularWave = result(
        FunctionOf((MOTION, FREQUENCY, HEADING), lambda _: ANGLE), "Its lead on the wave at the reference point"
    )
    natural_period: _OfMotion = result(FunctionOf((MOTION,), lambda _: Measure("s")), "Natural period")
    rms: _OfMotion = result(_AMPLITUDE, "Root mean square")
    significant: _OfMotion = result(_AMPLITUDE, "Significant amplitude")
    most_probable_max: _OfMotion = result(_AMPLITUDE, "Most probable largest amplitude")
    drift_coefficient: _InRegularWave = result(
        FunctionOf((_DRIFT, FREQUENCY, HEADING), _drift_coefficient_kind),
        "Mean drift for each square metre of wave amplitude",
    )
    mean_drift: _OfMotion = result(FunctionOf((_DRIFT,), load_kind), "Mean drift in this sea")
    point: Callable[[PointOfInterest], PointResults] = result(
        FunctionOf((Parameter("point", reference(PointOfInterest)),), lambda: _POINT),
        "The results at one of the vessel's points",
    )
    points: tuple[PointResults, ...] = result(ListOf(_POINT), "The results at every point")


def row_at_point(point_number: int, response: str) -> int:
    """The row of the solver's statistics for a response at a point: after the six motions and the points before it."""
    return len(MOTIONS) + len(AT_POINTS) * point_number + AT_POINTS.index(response)


class MotionFields(Protocol):
    """The fields that the results need. Each is read only when it is wanted, so that the right working lists it."""

    label: str
    loading: Loading
    environment: Environment
    file: WamitRun | None
    slamming_velocity: float


class MotionReader:
    """Reads the results out of a solved `SeawayPlan`."""

    def __init__(self, fields: MotionFields, solved: Solved[SeawayPlan]) -> None:
        plan = solved.plan
        self._fields = fields
        self._hydrodynamics = solved[plan.motion.waves.hydrodynamics]
        self._table = self._hydrodynamics.table
        self._matrices = solved[plan.motion.matrices]
        self._seaway = solved[plan.seaway]
        self._pose = solved[plan.motion.waves.pose]
        self._natural_frequencies = solved[plan.natural_frequencies]
        self._sea = fields.environment.sea
        self._statistics = self._seaway.statistics
        self._largest = self._statistics.most_probable_max(fields.environment.duration)
        places = fields.loading.vessel.points
        self._points = {place: self._at_point(number, place) for number, place in enumerate(places)}

    def results(self) -> MotionResults:
        variance = sum(waves.moment(0) for waves in self._sea)
        rate_variance = sum(waves.moment(2) for waves in self._sea)
        return MotionResults(
            **asdict(validity_of(self._hydrodynamics)),
            hs=4 * np.sqrt(variance),
            tz=2 * np.pi * np.sqrt(variance / rate_variance) if variance else None,
            rao=self.rao,
            phase=self.phase,
            natural_period=self.natural_period,
            rms=self.rms,
            significant=self.significant,
            most_probable_max=self.most_probable_max,
            drift_coefficient=self.drift_coefficient,
            mean_drift=self.mean_drift,
            point=self.point,
            points=tuple(self._points.values()),
        )

    # In regular waves

    def rao(self, motion: str, frequency: float, heading: float) -> float:
        motions, _ = self._in_regular_wave(frequency, heading)
        return abs(motions[MOTIONS.index(motion)])

    def phase(self, motion: str, frequency: float, heading: float) -> float:
        motions, _ = self._in_regular_wave(frequency, heading)
        return np.angle(motions[MOTIONS.index(motion)])

    def drift_coefficient(self, motion: str, frequency: float, heading: float) -> float:
        _, drift = self._in_regular_wave(frequency, heading)
        if drift is None:
            raise SolverError(_NO_DRIFT)
        return float(drift[DRIFTING.index(motion)])

    def _in_regular_wave(self, frequency: float, heading: float) -> tuple[Complex, Array | None]:
        """The six motions in a wave of unit amplitude, and the three mean drift loads if they are known."""
        equation = Equation(self._table, self._matrices, require_covered(self._table, frequency))
        headings = np.array([heading])
        loads = equation.loads(headings)
        motions = equation.motions(loads, self._seaway.drag)
        if self._fields.file:
            errors = equation.interpolation_error(headings, self._seaway.drag)
            require_small(errors[0, 0], motions[0, 0], rotation_scale=frequency**2 / GRAVITY)
        drift = equation.drift(headings, loads[0], motions)[0, 0] if self._table.drift else None
        return motions[0, 0], drift

    def natural_period(self, motion: str) -> float | Missing:
        frequency = self._natural_frequencies[MOTIONS.index(motion)]
        if frequency is None:
            return Missing(f"nothing restores {motion}, so it has no natural period")
        # Added mass levels off in long waves, so only a period shorter than the table's is refused.
        if frequency > self._table.frequencies[-1]:
            require_covered(self._table, frequency)
        return 2 * np.pi / frequency

    # In the sea

    def rms(self, motion: str) -> float | Missing:
        return self._in_sea(self._statistics.rms, MOTIONS.index(motion))

    def significant(self, motion: str) -> float | Missing:
        return self._in_sea(self._statistics.significant(), MOTIONS.index(motion))

    def most_probable_max(self, motion: str) -> float | Missing:
        return self._in_sea(self._largest, MOTIONS.index(motion))

    def mean_drift(self, motion: str) -> float | Missing:
        drift = self._seaway.mean_drift
        if drift is None:
            raise SolverError(_NO_DRIFT)
        # Drift rests on all six motions, so it is in doubt if any of them is.
        for amplitude in map(self.most_probable_max, MOTIONS):
            if isinstance(amplitude, Missing):
                return amplitude
        return float(drift[DRIFTING.index(motion)])

    def _in_sea(self, statistic: Array, row: int) -> float | Missing:
        if not self._sea:
            return Missing(f"`{self._fields.environment.label}` has no waves")
        if self._statistics.doubtful[row]:
            return Missing(f"{self._fields.label}: {UNSOLVED}", undecided=True)
        return float(statistic[row])

    # At the vessel's points

    def point(self, place: PointOfInterest) -> PointResults:
        if place not in self._points:
            raise SolverError(f"`{place.label}` is not a point of `{self._fields.loading.vessel.label}`")
        return self._points[place]

    def _at_point(self, number: int, place: PointOfInterest) -> PointResults:
        height = float(self._pose.to_earth(place.at)[2])
        relative_motion = row_at_point(number, "relative_motion")
        reach_of_water = self._in_sea(self._largest, relative_motion)

        air_gap = deck_wetness = slamming = reach_of_water
        if not isinstance(reach_of_water, Missing):
            crosses_surface = self._statistics.chance_over(relative_motion, abs(height))
            air_gap = height - reach_of_water
            deck_wetness = crosses_surface if height > 0 else 1.0
            slamming = self._chance_of_slamming(number, crosses_surface)

        rms = {name: self._in_sea(self._statistics.rms, row_at_point(number, name)) for name in AT_POINTS}
        return PointResults(
            label=place.label, height=height, air_gap=air_gap, deck_wetness=deck_wetness, slamming=slamming, **rms
        )

    def _chance_of_slamming(self, number: int, crosses_surface: float) -> float | Missing:
        """The chance that a point both crosses the surface and passes the threshold of speed, after Ochi."""
        try:
            threshold = self._fields.slamming_velocity
        except UnavailableError as error:
            return error.missing
        return crosses_surface * self._statistics.chance_over(row_at_point(number, "relative_velocity"), threshold)
