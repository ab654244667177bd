"""`mooring_fatigue`: the tension cycles of each segment over a scatter table."""

from collections.abc import Iterator

from attrs import frozen

from solvers.motions.long_term import Climate
from solvers.station_keeping.fatigue import Cycles
from spec_engine.analyses.exhibits import Exhibit
from spec_engine.analyses.plans import Plan, Solved
from spec_engine.analyses.table_size import case_faults
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.marine.environment.environment import Scatter, scatter_counts
from spec_engine.marine.seakeeping.plans.wave_plan import PanelSolve
from spec_engine.marine.seakeeping.wave_analysis import scatter_of
from spec_engine.marine.station_keeping.moored_analysis import (
    CATENARIES,
    MovingAnalysis,
    damping_doubts,
    moored_site_of,
    mooring_faults,
)
from spec_engine.marine.station_keeping.mooring_fatigue_doubts import CYCLES, line_doubts, wave_load_doubts
from spec_engine.marine.station_keeping.mooring_fatigue_nodes import over_climate
from spec_engine.marine.station_keeping.mooring_fatigue_results import (
    FatigueResults,
    cycles_grid,
    fatigue_results,
    shares_of_time,
    worst_seas,
)
from spec_engine.marine.station_keeping.station_plan import (
    StationPlan,
    moored_motion_doubts,
    plan_station,
    station_doubts,
)
from spec_engine.marine.station_keeping.station_report import quasi_static_warnings, station_exhibits
from spec_engine.model.fields import Fault, model


@frozen(kw_only=True)
class FatiguePlan(Plan):
    climate: Climate
    moored: StationPlan
    cycles: Node[Cycles]


@model
class MooringFatigue(MovingAnalysis[FatiguePlan]):
    """The tension cycles of every segment over the scatter table of the environment, for a fatigue rule."""

    keyword = "mooring_fatigue"
    title = "Mooring fatigue"
    method = (
        f"{CATENARIES} Each sea state and heading is solved as for `mooring_tensions`, with all lines intact. A "
        "fairlead's slow and wave-frequency motions are taken as one spectrum with Rayleigh's amplitudes, and the line "
        "is solved at each amplitude for the range of each segment's greatest tension. The environment's own wind, "
        "current and forces act in every sea state. Line dynamics, and bending at a fairlead, are not modelled."
    )
    results = FatigueResults

    def faults(self) -> Iterator[Fault]:
        yield from self.environment.scatter_faults(self.keyword)
        scatter = self.environment.lone_scatter
        if scatter and scatter.wind_speeds and self.environment.wind:
            yield Fault("environment", "it has both a `wind` and the scatter table's `wind_speeds`", "leave one out")
        yield from mooring_faults(self)

    def excess_cases(self) -> Iterator[Fault]:
        return case_faults(self.label, "environment", scatter_counts(self.environment))

    def _wind_is_given(self) -> bool:
        return bool(scatter_of(self.environment).wind_speeds or self.environment.wind)

    def plan(self) -> FatiguePlan:
        site = moored_site_of(self)
        moored = plan_station(site, PanelSolve(panel_size=self.panel_size), in_wind=self._wind_is_given())
        scatter = scatter_of(self.environment)
        cycles = Node.of(
            over_climate,
            station=moored.station,
            wind_speeds=_wind_speeds(scatter),
            steady=site.weather,
            climate=scatter.climate,
            damping=self.low_frequency_damping,
        )
        return FatiguePlan(climate=scatter.climate, moored=moored, cycles=cycles)

    def conclude(self, solved: Solved[FatiguePlan]) -> FatigueResults:
        plan = solved.plan
        return fatigue_results(self.label, self.mooring.legs, solved[plan.cycles], plan.climate)

    def warnings(self, results: FatigueResults, solved: Solved[FatiguePlan]) -> Iterator[str]:
        plan = solved.plan
        yield from quasi_static_warnings(moored_site_of(self), plan.moored, solved)
        time_in_doubt = solved[plan.cycles].doubtful @ shares_of_time(plan.climate)
        if time_in_doubt:
            yield (
                f"For {100 * time_in_doubt:.2g} % of the time the waves are too short for the panels. They are low, "
                "and are found to do less than 1 % of the damage."
            )

    def reservations(self, results: FatigueResults, solved: Solved[FatiguePlan]) -> Iterator[Doubt]:
        plan = solved.plan
        site = moored_site_of(self)
        environment = self.environment
        cycles = solved[plan.cycles]
        at_rest = solved[plan.moored.at_rest]
        yield from line_doubts(self.mooring, cycles, plan.climate, at_rest)
        yield from wave_load_doubts(environment, cycles, plan.climate, solved[plan.moored.waves.hydrodynamics])
        yield from moored_motion_doubts(site, plan.moored, solved, CYCLES)
        yield from damping_doubts(self)

        wind_blows = any(scatter_of(environment).wind_speeds or ()) or site.weather.wind.speed > 0
        yield from station_doubts(site, solved[plan.moored.calm.equilibrium], at_rest, in_wind=wind_blows)
        if not (self._wind_is_given() or environment.forces):
            message = f"`{environment.label}` has no wind, which would tighten the lines and add cycles of its own."
            advice = "Give the scatter table `wind_speeds`, or the environment a `wind`, whose speed may be 0 m/s."
            yield Doubt("left_out", message, advice)

    def exhibits(self, results: FatigueResults, solved: Solved[FatiguePlan]) -> Iterator[Exhibit]:
        plan = solved.plan
        yield cycles_grid(results)
        yield from worst_seas(results, solved[plan.cycles], plan.climate)
        yield from station_exhibits(moored_site_of(self), plan.moored, solved)


def _wind_speeds(scatter: Scatter) -> tuple[float, ...] | None:
    """The wind of each sea state in the table's climate, which leaves out those that never occur."""
    if scatter.wind_speeds is None:
        return None
    return tuple(speed for speed, count in zip(scatter.wind_speeds, scatter.occurrences, strict=True) if count > 0)
