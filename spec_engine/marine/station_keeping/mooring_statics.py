"""`mooring_statics`: a moored vessel's mean position, and the lines' pull there."""

from collections.abc import Iterator, Sequence

import numpy as np

from solvers.common import Point
from solvers.mooring import lines as solver
from spec_engine.analyses.base import figures
from spec_engine.analyses.exhibits import Exhibit, Figures, Grid
from spec_engine.analyses.plans import Solved
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import POINT, ListOf
from spec_engine.language.values import Missing
from spec_engine.marine.mooring import mooring_drawings
from spec_engine.marine.mooring import mooring_layout as layout
from spec_engine.marine.mooring.mooring import Line
from spec_engine.marine.mooring.mooring_doubts import misplaced_ends
from spec_engine.marine.seakeeping.plans.calm_plan import calm_results
from spec_engine.marine.seakeeping.plans.wave_plan import PanelSolve, plan_waves
from spec_engine.marine.seakeeping.plans.wave_report import layout_warnings, wave_warnings
from spec_engine.marine.stability.floating_plan import (
    floating_drawings,
    floating_results,
    no_deck_edge,
    position_warnings,
)
from spec_engine.marine.station_keeping.line_results import LoadOffset, tension_limits
from spec_engine.marine.station_keeping.moored_analysis import (
    CATENARIES,
    MooredAnalysis,
    moored_site_of,
    mooring_faults,
    scatter_refused,
)
from spec_engine.marine.station_keeping.mooring_statics_doubts import afloat_doubts, line_doubts
from spec_engine.marine.station_keeping.mooring_statics_plan import (
    ORIGIN,
    AfloatPlan,
    HeldPlan,
    StaticsPlan,
    plan_afloat,
    plan_held,
)
from spec_engine.marine.station_keeping.mooring_statics_results import LineResults, StaticsResults, statics_results
from spec_engine.marine.station_keeping.station_report import (
    load_offset_plots,
    loads_grid,
    steady_loads,
    stiffness_grid,
    stiffness_warnings,
)
from spec_engine.marine.vessel.loading import SEA_WATER, WATER_DENSITY, Loading
from spec_engine.model.fields import Fault, defaulted, model, optional, reference

# A vessel that has moved by less than this, in metres and radians, is not drawn a second time.
_UNMOVED = 1e-4
_LINE_FIGURES = (
    "name",
    "tension",
    "horizontal_tension",
    "vertical_tension",
    "peak_tension",
    "anchor_tension",
    "anchor_uplift",
    "grounded_length",
)


@model
class MooringStatics(MooredAnalysis[StaticsPlan]):
    """A moored vessel's position under steady loads, or the lines' pull on a vessel that is held."""

    keyword = "mooring_statics"
    title = "Mooring statics"
    method = (
        f"{CATENARIES} A vessel with a loading moves from its place in calm water, in six degrees of freedom, to the "
        "first stable balance of its weight, its exact buoyancy, the lines, wind, current, mean wave drift and other "
        "forces. Load-offset curves move it bodily, from that calm place or from where it is held."
    )
    results = StaticsResults

    # The other analyses of a loading cannot do without one.
    loading: Loading | None = optional(  # type: ignore[assignment]
        reference(Loading), "The loading condition, which finds its own place."
    )
    held_at: Point | None = optional(POINT, "The place of the vessel's origin in earth axes, with no loading.")
    without: tuple[object, ...] | None = optional(ListOf(reference(Line)), "Lines that are lost.")
    water_density: float = defaulted(
        WATER_DENSITY,
        "That of the water, for a vessel that is held.",
        lambda own: own.mooring.file_density or SEA_WATER,
        f"that of a MoorDyn file, or else {SEA_WATER:.0f} kg/m^3",
    )

    def faults(self) -> Iterator[Fault]:
        if (self.loading is None) == (self.held_at is None):
            yield Fault("held_at", f"`{self.label}` needs either `loading` or `held_at`", "give one of the two")
            return
        if self.loading and self.is_written("water_density"):
            yield Fault("water_density", "the loading gives the water's density", "move this into the loading")
        if any(self.mooring.number_of(line) is None for line in self.without or ()):
            yield Fault("without", f"one of these is not a line of `{self.mooring.label}`")
        if self.held_at is None:
            yield from scatter_refused(self.environment, self.keyword)
            yield from mooring_faults(self)
        else:
            yield from self._held_faults(self.held_at)

    def _held_faults(self, held_at: Point) -> Iterator[Fault]:
        site_faults = list(layout.site_faults(self.mooring, self.environment))
        yield from site_faults
        if not site_faults:
            yield from self.mooring.density_faults(self.water_density)
            yield from layout.held_faults(self.mooring, self.environment.water_depth, held_at)

    def plan(self) -> StaticsPlan:
        numbers = (self.mooring.number_of(line) for line in self.without or ())
        lost = tuple(number for number in numbers if number is not None)
        lines = self._lines()
        if self.held_at is not None:
            return plan_held(lines, self.held_at, lost)
        site = moored_site_of(self)
        waves = plan_waves(site, PanelSolve(panel_size=self.panel_size)) if site.weather.sea else None
        return plan_afloat(site, waves, lost)

    def _lines(self) -> solver.Mooring:
        depth = self.environment.water_depth
        density = self.loading.water_density if self.loading else self.water_density
        return self.mooring.in_water(depth, density)

    def conclude(self, solved: Solved[StaticsPlan]) -> StaticsResults:
        plan = solved.plan
        state = solved[plan.statics]
        draught: float | Missing
        freeboard: float | Missing
        if isinstance(plan, HeldPlan):
            placed_point = ORIGIN
            draught = freeboard = Missing(f"`{self.label}` holds the vessel, so it has no waterline")
        else:
            loading = plan.site.loading
            afloat = solved[plan.displaced]
            placed_point = loading.body.cog
            draught = afloat.particulars.draught
            freeboard = no_deck_edge(loading.vessel) if afloat.freeboard is None else afloat.freeboard
        return statics_results(
            self,
            plan.lines,
            state,
            placed_point=placed_point,
            draught=draught,
            freeboard=freeboard,
            offset_curves=lambda heading: self._load_offset(solved).curves(heading),
        )

    def _load_offset(self, solved: Solved[StaticsPlan]) -> LoadOffset:
        plan = solved.plan
        return LoadOffset(
            limits=tension_limits(self.mooring),
            lines=self._lines(),
            start=solved[plan.at_rest],
            holding=solved[plan.statics].holding,
        )

    def warnings(self, results: StaticsResults, solved: Solved[StaticsPlan]) -> Iterator[str]:
        plan = solved.plan
        environment = self.environment
        yield from layout.surface_warnings(self.mooring, solved[plan.statics].pull.surfaced[0])
        if results.peaks_below_fairleads:
            yield "The tension is greatest away from the fairleads, so judge `peak_tension` and not `max_tension`."
        if isinstance(plan, HeldPlan):
            if environment.waves or environment.wind or environment.current or environment.forces:
                yield f"The vessel is held, so only the depth of `{environment.label}` counts, and not its weather."
            yield from layout_warnings(self.mooring, environment.water_depth)
            return
        if plan.position.unmoored:
            yield from wave_warnings(plan.site, plan.position.unmoored.waves, solved)
        else:
            yield from layout_warnings(self.mooring, environment.water_depth)
        loading = plan.site.loading
        yield from stiffness_warnings(loading)
        yield from position_warnings(loading.vessel, floating_results(loading, solved[plan.displaced], None))

    def reservations(self, results: StaticsResults, solved: Solved[StaticsPlan]) -> Iterator[Doubt]:
        plan = solved.plan
        yield from line_doubts(self.mooring, results, solved)
        if isinstance(plan, HeldPlan):
            yield from misplaced_ends(self.mooring, self.environment.water_depth, None)
        else:
            yield from afloat_doubts(plan, results, solved)

    def exhibits(self, results: StaticsResults, solved: Solved[StaticsPlan]) -> Iterator[Exhibit]:
        plan = solved.plan
        state = solved[plan.statics]
        loads = [("The lines", state.load)]
        attitude: tuple[str, ...] = ()
        if isinstance(plan, AfloatPlan):
            attitude = ("heel", "trim", "yaw", "draught", "freeboard")
            flows = solved[plan.position.mean].loads[0]
            loads += steady_loads(flows, state, plan.site.loading.body.cog, plan.site.weather)
            total = sum((load for _, load in loads), start=np.zeros(6))
            loads.append(("Buoyancy less weight", -total))
        yield Figures("Position", figures(results, "offset", *attitude, "max_tension", "peak_tension"))
        yield loads_grid("Loads on the vessel", loads)
        if results.lines:
            yield _lines_grid(results.lines)
        yield stiffness_grid(state.stiffness)
        yield from mooring_drawings.make_up(self.mooring.legs, plan.lines)
        yield from _drawings(solved)
        if results.lines:
            yield mooring_drawings.tension_plot({line.name: line.tension_along for line in results.lines})
        yield from load_offset_plots(self._load_offset(solved), moved=state.position - solved[plan.at_rest].position)


def _lines_grid(lines: Sequence[LineResults]) -> Grid:
    columns = []
    for name in _LINE_FIGURES:
        titles, values = zip(*(figures(line, name)[0] for line in lines), strict=True)
        columns.append((titles[0], list(values)))
    return Grid("Lines", columns)


def _drawings(solved: Solved[StaticsPlan]) -> Iterator[Exhibit]:
    plan = solved.plan
    state = solved[plan.statics]
    if isinstance(plan, HeldPlan):
        yield from mooring_drawings.plan_and_profile(plan.lines, state, None, "as held")
        return
    loading = plan.site.loading
    vessel = plan.site.moored_vessel
    yield from floating_drawings(loading, calm_results(loading, plan.position.calm, solved))
    at_rest = solved[plan.at_rest]
    yield from mooring_drawings.plan_and_profile(plan.lines, at_rest, vessel)
    if np.abs(state.position - at_rest.position).max() > _UNMOVED:
        yield from mooring_drawings.plan_and_profile(plan.lines, state, vessel, "under load")
