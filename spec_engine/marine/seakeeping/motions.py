"""`motions`: RAOs, natural periods, and the statistics of one sea."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Complex, SolverError
from solvers.mooring.weather import Weather
from solvers.motions import equation, resonance, seaway
from solvers.motions.equation import Equation, MotionMatrices
from solvers.motions.hydrodynamic_data import HydrodynamicData
from solvers.motions.rigid_body import MOTIONS, Pose
from solvers.motions.seaway import AT_POINTS, Seaway
from solvers.station_keeping.cases import Means
from solvers.waves.spectra import Waves
from spec_engine.analyses.base import ResultsOf, figures, result, result_specs
from spec_engine.analyses.exhibits import Exhibit, Figures, Grid
from spec_engine.analyses.plans import Solved
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import ANGLE, LENGTH, NUMBER, ListOf, Measure, Words
from spec_engine.language.values import Missing, Text
from spec_engine.marine.seakeeping import wave_doubts
from spec_engine.marine.seakeeping.motion_plan import SeakeepingAnalysis
from spec_engine.marine.seakeeping.motion_plots import rao_unit, response_plots
from spec_engine.marine.seakeeping.wave_plan import (
    FREQUENCY,
    HEADING,
    MOTION,
    PANEL_METHOD,
    Validity,
    is_rotation,
    require_covered,
    require_small,
)
from spec_engine.marine.vessel.vessel import PointOfInterest
from spec_engine.model.fields import Fault, UnavailableError, defaulted, model, reference

_DRIFTING = ("surge", "sway", "yaw")
_DRIFT = Parameter("motion", Words(_DRIFTING))
_ACCELERATION = Measure("m/s^2")
_IN_PROPORTION = ("rms", "significant", "most_probable_max", *AT_POINTS)
_CHANCES = ("deck_wetness", "slamming")
_IN_THE_SEA = (*_IN_PROPORTION, *_CHANCES, "air_gap", "mean_drift")
# A rarer event than this is far from any limit that is in use.
_RARE = 1e-4
UNSOLVED = (
    "much of it comes from waves outside the range of the wave loads, or in their gaps; give a smaller `panel_size`, "
    "or fuller files"
)


def size_of(motion: str) -> Measure:
    return ANGLE if is_rotation(motion) else LENGTH


@frozen(kw_only=True)
class PointResults:
    label: str
    height: float = result(LENGTH, "Height above still water")
    vertical_motion: Any = result(LENGTH, "Vertical motion, rms")
    vertical_acceleration: Any = result(_ACCELERATION, "Vertical acceleration, rms")
    lateral_acceleration: Any = result(_ACCELERATION, "Lateral acceleration, rms")
    longitudinal_acceleration: Any = result(_ACCELERATION, "Longitudinal acceleration, rms")
    relative_motion: Any = result(LENGTH, "Motion relative to the waves, rms")
    relative_velocity: Any = result(Measure("m/s"), "Velocity relative to the waves, rms")
    air_gap: Any = result(LENGTH, "Air gap under the most probable highest wave")
    deck_wetness: Any = result(NUMBER, "Probability of deck wetness, each wave")
    slamming: Any = result(NUMBER, "Probability of slamming, each wave")


_POINT = ResultsOf(PointResults, "point")


@frozen(kw_only=True)
class MotionResults(Validity):
    hs: float = result(LENGTH, "Significant height of the whole sea")
    tz: float | None = result(Measure("s"), "Its zero-crossing period")
    rao: Callable[..., Any] = result(
        FunctionOf((MOTION, FREQUENCY, HEADING), lambda motion: Measure(rao_unit(motion))),
        "Motion for each metre of wave amplitude",
    )
    phase: Callable[..., Any] = result(
        FunctionOf((MOTION, FREQUENCY, HEADING), lambda _: ANGLE), "Its lead on the wave at the reference point"
    )
    natural_period: Callable[..., Any] = result(FunctionOf((MOTION,), lambda _: Measure("s")), "Natural period")
    rms: Callable[..., Any] = result(FunctionOf((MOTION,), size_of), "Root mean square")
    significant: Callable[..., Any] = result(FunctionOf((MOTION,), size_of), "Significant amplitude")
    most_probable_max: Callable[..., Any] = result(FunctionOf((MOTION,), size_of), "Most probable largest amplitude")
    drift_coefficient: Callable[..., Any] = result(
        FunctionOf(
            (_DRIFT, FREQUENCY, HEADING), lambda motion: Measure("kN*m/m^2" if is_rotation(motion) else "kN/m^2")
        ),
        "Mean drift for each square metre of wave amplitude",
    )
    mean_drift: Callable[..., Any] = result(
        FunctionOf((_DRIFT,), lambda motion: Measure("kN*m" if is_rotation(motion) else "kN")), "Mean drift in this sea"
    )
    point: Callable[..., Any] = result(
        FunctionOf((Parameter("point", reference(PointOfInterest)),), lambda: _POINT),
        "The results at one of the vessel's points",
    )
    points: tuple[PointResults, ...] = result(ListOf(_POINT), "The results at every point")


def natural_frequencies(loads: HydrodynamicData, rig: MotionMatrices) -> tuple[float | None, ...]:
    return equation.natural_frequencies(loads.table, rig)


def sea_as_met(sea: tuple[Waves, ...], mean: Means | None) -> tuple[Waves, ...]:
    """A moored vessel may have turned."""
    return Weather(sea=sea).turned(-mean.rest.positions[0, 5]).sea if mean else sea


def respond(
    loads: HydrodynamicData, rig: MotionMatrices, pose: Pose, sea: tuple[Waves, ...], points: Array, _stable: object
) -> Seaway:
    return seaway.respond(loads.table, rig, sea, pose.to_earth(points))


def _squared(error: float) -> float:
    return (1 + error) ** 2 - 1


def _change_in_air_gap(points: Sequence[PointResults], error: float) -> float:
    """The error is in the water's reach, which may be far greater than the gap that it leaves."""
    known = [point for point in points if not isinstance(point.air_gap, Missing)]
    less = [point.air_gap - error * (point.height - point.air_gap) for point in known]
    return wave_doubts.relative_change([point.air_gap for point in known], less)


def _change_in_chance(chances: Sequence[float | Missing], error: float) -> float:
    """By Rayleigh's distribution, the logarithm of a chance goes inversely as the variance."""
    known = [chance for chance in chances if not isinstance(chance, Missing)]
    telling = [chance for chance in known if chance >= min(_RARE, max(known))]
    return wave_doubts.relative_change(telling, [chance ** (1 + error) ** -2 for chance in telling])


def _ochi_threshold(analysis: "Motions") -> float:
    return 0.093 * float(
        np.sqrt(GRAVITY * (analysis.loading.vessel.fore_perpendicular - analysis.loading.vessel.aft_perpendicular))
    )


@model
class Motions(SeakeepingAnalysis):
    """The vessel's response to the waves of its environment, about its reference point."""

    keyword = "motions"
    title = "Motions in waves"
    method = (
        f"{PANEL_METHOD} The six motions are solved together, with drag linearised for this sea, at frequencies "
        "close enough to "
        "resolve every resonance. Amplitudes follow Rayleigh's distribution, relative motion is measured from the "
        "undisturbed wave, and drift comes from the momentum of the far field."
    )
    results = MotionResults

    slamming_velocity: float = defaulted(
        Measure("m/s", least=0),
        "The speed of entry above which a point slams.",
        _ochi_threshold,
        "0.093 √(gL), after Ochi",
    )

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.environment.has_scatter:
            yield Fault(
                "environment",
                "`motions` is for one sea state, but this environment has a scatter table",
                "use `long_term`",
            )

    def plan(self) -> dict[str, Node]:
        nodes = self.motion_nodes(in_weather=True)
        natural = Node.of(natural_frequencies, nodes["loads"], nodes["rig"])
        sea = Node.of(sea_as_met, self.environment.sea, nodes.get("mean"))
        response = Node.of(respond, nodes["loads"], nodes["rig"], nodes["pose"], sea, self.vessel_points(), natural)
        return nodes | {"natural": natural, "sea": sea, "seaway": response}

    def conclude(self, outputs: Solved) -> MotionResults:
        table, rig, response, sea = outputs["loads"].table, outputs["rig"], outputs["seaway"], self.environment.sea
        statistics = response.statistics
        largest = statistics.most_probable_max(self.environment.duration)

        def in_sea(values: Array, index: int) -> float | Missing:
            if not sea:
                return Missing(f"`{self.environment.label}` has no waves")
            return (
                Missing(f"{self.label}: {UNSOLVED}", undecided=True)
                if statistics.doubtful[index]
                else float(values[index])
            )

        def regular(frequency: float, heading: float) -> tuple[Complex, Array]:
            at, headings = Equation(table, rig, require_covered(table, frequency)), np.array([heading])
            loads = at.loads(headings)
            motions = at.motions(loads, response.drag)
            if self.file:
                require_small(
                    at.interpolation_error(headings, response.drag)[0, 0], motions[0, 0], frequency**2 / GRAVITY
                )
            return motions[0, 0], at.drift(headings, loads[0], motions)[0, 0] if table.drift else np.empty(0)

        def drift(values: Array | None, motion: str) -> float:
            if values is None or not len(values):
                raise SolverError("drift forces are not in WAMIT's .1 and .3 files")
            return float(values[_DRIFTING.index(motion)])

        def mean_drift(motion: str) -> float | Missing:
            force = drift(response.mean_drift, motion)
            # Drift rests on all six motions, so it is in doubt if any of them is.
            return next((gap for index in range(6) if isinstance(gap := in_sea(largest, index), Missing)), force)

        def natural_period(motion: str) -> float | Missing:
            frequency = outputs["natural"][MOTIONS.index(motion)]
            if frequency is not None and frequency > table.frequencies[-1]:
                require_covered(table, frequency)
            return (
                Missing(f"nothing restores {motion}, so it has no natural period")
                if frequency is None
                else 2 * np.pi / frequency
            )

        places = self.loading.vessel.points
        points = tuple(self._point(index, outputs, in_sea, largest) for index in range(len(places)))

        def point(place: PointOfInterest) -> PointResults:
            if place not in places:
                raise SolverError(f"`{place.label}` is not a point of `{self.loading.vessel.label}`")
            return points[places.index(place)]

        variance, rate_variance = (sum(waves.moment(order) for waves in sea) for order in (0, 2))
        return MotionResults(
            **self.validity(outputs["loads"]),
            hs=4 * np.sqrt(variance),
            tz=2 * np.pi * np.sqrt(variance / rate_variance) if variance else None,
            rao=lambda motion, *wave: abs(regular(*wave)[0][MOTIONS.index(motion)]),
            phase=lambda motion, *wave: np.angle(regular(*wave)[0][MOTIONS.index(motion)]),
            natural_period=natural_period,
            rms=lambda motion: in_sea(statistics.rms, MOTIONS.index(motion)),
            significant=lambda motion: in_sea(statistics.significant(), MOTIONS.index(motion)),
            most_probable_max=lambda motion: in_sea(largest, MOTIONS.index(motion)),
            drift_coefficient=lambda motion, *wave: drift(regular(*wave)[1], motion),
            mean_drift=mean_drift,
            point=point,
            points=points,
        )

    def _point(
        self, index: int, outputs: Solved, in_sea: Callable[[Array, int], float | Missing], largest: Array
    ) -> PointResults:
        place, statistics = self.loading.vessel.points[index], outputs["seaway"].statistics
        rows = {name: 6 + len(AT_POINTS) * index + offset for offset, name in enumerate(AT_POINTS)}
        height, reach = float(outputs["pose"].to_earth(place.at)[2]), in_sea(largest, rows["relative_motion"])
        derived: dict[str, Any] = dict.fromkeys(("air_gap", "deck_wetness", "slamming"), reach)
        if not isinstance(reach, Missing):
            crosses = statistics.chance_over(rows["relative_motion"], abs(height))
            derived = {"air_gap": height - reach, "deck_wetness": crosses if height > 0 else 1.0}
            try:
                derived["slamming"] = crosses * statistics.chance_over(
                    rows["relative_velocity"], self.slamming_velocity
                )
            except UnavailableError as error:
                derived["slamming"] = error.missing
        return PointResults(
            label=place.label,
            height=height,
            **{name: in_sea(statistics.rms, row) for name, row in rows.items()},
            **derived,
        )

    def warnings(self, results: MotionResults, outputs: Solved) -> Iterator[str]:
        yield from self.wave_warnings(results, outputs)
        yield from self.motion_warnings(outputs)
        if outputs["rig"].strips.drag.any() and not results.hs:
            yield "There are no waves to linearise the drag for, so the RAOs have no drag in them."
        if self.mooring and self.has_hull():
            if abs(yaw := np.degrees(outputs["mean"].rest.positions[0, 5])) > 1:
                yield f"The vessel has turned {yaw:.1f}° on its mooring. Motions and RAO headings are in its own axes."
            if self.file and results.hs:
                yield "WAMIT's .1 and .3 files hold no drift forces, so the mean position leaves them out."

    def reservations(self, results: MotionResults, outputs: Solved) -> Iterator[Doubt]:
        yield from super().reservations(results, outputs)
        yield from self.panel_reservations(outputs, _IN_PROPORTION)
        yield from self.panel_reservations(outputs, ("mean_drift",), _squared)
        yield from self.panel_reservations(outputs, ("air_gap",), partial(_change_in_air_gap, results.points))
        for name in _CHANCES:
            chances = [getattr(point, name) for point in results.points]
            yield from self.panel_reservations(outputs, (name,), partial(_change_in_chance, chances))
        loads: HydrodynamicData = outputs["loads"]
        yield from wave_doubts.panel_doubts(loads, wave_doubts.error_at_any_frequency(loads), ("rao", "phase"))
        of_drift = wave_doubts.error_at_any_frequency(loads, with_drift=True)
        yield from wave_doubts.panel_doubts(loads, of_drift, ("drift_coefficient",), _squared)
        # A period goes as the root of the inertia.
        yield from wave_doubts.panel_doubts(loads, loads.panel_error, ("natural_period",), lambda error: error / 2)
        yield from self.motion_reservations(outputs, _IN_THE_SEA)
        yield from wave_doubts.linear_theory_doubts(results.most_probable_max)

    def undamped_resonances(self, outputs: Solved) -> list[resonance.Resonance]:
        table, drag = outputs["loads"].table, outputs["seaway"].drag
        return resonance.undamped_resonances(table, outputs["rig"], lambda _: outputs["sea"], drag)

    def exhibits(self, results: MotionResults, outputs: Solved) -> Iterator[Exhibit]:
        specs = result_specs(MotionResults)

        def column(name: str) -> tuple[str, list[Any]]:
            function: Any = specs[name].kind.to_value(getattr(results, name), name)
            return specs[name].title, [function.run(Text(motion)) for motion in MOTIONS]

        shown = ("natural_period", "rms", "significant", "most_probable_max")[: 4 if self.environment.sea else 1]
        yield Grid("Motions", [("Motion", [Text(motion.capitalize()) for motion in MOTIONS]), *map(column, shown)])
        if self.environment.sea:
            drift: Any = specs["mean_drift"].kind.to_value(results.mean_drift, "mean_drift")
            yield Figures(
                "The sea",
                [
                    *figures(results, "hs", "tz"),
                    *((f"Mean drift in {motion}", drift.run(Text(motion))) for motion in _DRIFTING),
                ],
            )
            yield from (Figures(f"At {point.label}", figures(point)) for point in results.points)
        yield from self.validity_exhibits(results, outputs)
        yield from response_plots(outputs["loads"].table, outputs["rig"], outputs["seaway"].drag, outputs["sea"])
