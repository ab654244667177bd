"""`mooring_statics`: a moored vessel's mean position, and the lines' pull there."""

from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any

import numpy as np
from attrs import frozen

from solvers.common import Point
from solvers.mooring.position import holding_of, placed
from solvers.mooring.spread import spread_of
from solvers.mooring.statics import Statics, statics
from solvers.motions.rigid_body import MOTIONS
from solvers.numerics.curves import Curve
from solvers.station_keeping.cases import Case
from spec_engine.analyses.base import ResultsOf, figures, result
from spec_engine.analyses.exhibits import Exhibit, Figures, Grid
from spec_engine.analyses.plans import Solved
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import ANGLE, LENGTH, POINT, TEXT, CurveOf, ListOf, Measure, Words
from spec_engine.language.values import Missing
from spec_engine.marine.mooring import moored_nodes, mooring_drawings
from spec_engine.marine.mooring import mooring_doubts as doubts
from spec_engine.marine.mooring import mooring_layout as layout
from spec_engine.marine.mooring.mooring import Line, Mooring
from spec_engine.marine.seakeeping.wave_plan import HEADING, MOTION
from spec_engine.marine.stability.floating_plan import no_deck_edge
from spec_engine.marine.station_keeping.mooring_statics_report import (
    load_kind,
    loads_grid,
    steady_loads,
    stiffness_grid,
)
from spec_engine.marine.station_keeping.station_plan import CATENARIES, FORCE, LINE, MooredAnalysis
from spec_engine.marine.vessel.loading import SEA_WATER, WATER_DENSITY, Loading
from spec_engine.marine.vessel.matrices import STIFFNESS_UNITS, unit_of
from spec_engine.model.fields import Fault, defaulted, model, optional, reference

_FORCE_CURVE = CurveOf(LENGTH, FORCE)
_ORIGIN = (0.0, 0.0, 0.0)
_SAME_TENSION = 1.001
_TENSIONS = (
    *("max_tension", "peak_tension", "tension", "horizontal_tension", "vertical_tension", "tension_along"),
    *("anchor_tension", "anchor_uplift", "grounded_length"),
)
_PLACE = ("offset", "position", "yaw", "force")


@frozen(kw_only=True)
class LineResults:
    label: str
    name: str = result(TEXT, "Line")
    tension: float = result(FORCE, "Tension at the fairlead")
    horizontal_tension: float = result(FORCE, "Its horizontal part")
    vertical_tension: float = result(FORCE, "Its downward part")
    peak_tension: float = result(FORCE, "Greatest along it")
    anchor_tension: float = result(FORCE, "Tension at the anchor")
    anchor_uplift: float = result(FORCE, "Uplift on the anchor")
    grounded_length: float = result(LENGTH, "Length on the seabed")
    tension_along: Curve = result(_FORCE_CURVE, "Tension against unstretched length from the anchor")


_LINE_RESULTS = ResultsOf(LineResults, "line")


@frozen(kw_only=True)
class StaticsResults:
    offset: float = result(LENGTH, "Offset of the vessel's origin")
    position: Point = result(POINT, "That origin, in earth axes")
    heel: float = result(ANGLE, "Heel")
    trim: float = result(ANGLE, "Trim")
    yaw: float = result(ANGLE, "Yaw")
    draught: float | Missing = result(LENGTH, "Draught")
    freeboard: float | Missing = result(LENGTH, "Least freeboard")
    max_tension: float = result(FORCE, "Greatest tension at a fairlead")
    peak_tension: float = result(FORCE, "Greatest tension anywhere in a line")
    force: Callable[..., float] = result(
        FunctionOf((MOTION,), load_kind),
        "The lines' load on the vessel, in earth axes, about its reference point",
    )
    stiffness: Callable[..., float] = result(
        FunctionOf(
            (Parameter("load", Words(MOTIONS)), MOTION),
            lambda load, motion: Measure(unit_of(STIFFNESS_UNITS, load, motion)),
        ),
        "The lines' stiffness, likewise",
    )
    restoring_force: Callable[..., Curve] = result(
        FunctionOf((HEADING,), lambda: _FORCE_CURVE), "The load-offset curve along a heading"
    )
    offset_tension: Callable[..., Curve] = result(
        FunctionOf((HEADING,), lambda: _FORCE_CURVE), "The greatest tension along that curve"
    )
    line: Callable[..., Any] = result(FunctionOf((LINE,), lambda: _LINE_RESULTS), "The results of one line")
    lines: tuple[LineResults, ...] = result(ListOf(_LINE_RESULTS), "Those of every line that holds")


@model
class MooringStatics(MooredAnalysis):
    """A moored vessel's position under steady loads, or the lines' pull on a vessel that is held."""

    keyword = "mooring_statics"
    title = "Mooring statics"
    method = (
        f"{CATENARIES} A vessel with a loading moves from its place in calm water, in six degrees of freedom, to the "
        "first stable balance of its weight, its exact buoyancy, the lines, wind, current, mean wave drift and other "
        "forces. Load-offset curves move it bodily, from that calm place or from where it is held."
    )
    results = StaticsResults

    loading: Loading = optional(reference(Loading), "The loading condition, which finds its own place.")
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
        yield from self.one_sea_faults() if self.loading else ()
        yield from super().faults()

    def reach_faults(self, mooring: Mooring) -> Iterator[Fault]:
        if self.held_at is None:
            return super().reach_faults(mooring)
        faults = layout.held_faults(mooring, self.environment.water_depth, self.held_at)
        return chain(mooring.density_faults(self.water_density), faults)

    def density(self) -> float:
        return self.loading.water_density if self.loading else self.water_density

    def plan(self) -> dict[str, Node]:
        lines, lost = self.lines_in_water(), tuple(self.mooring.number_of(line) or 0 for line in self.without or ())
        if self.held_at is not None:
            held = Node.of(statics, lines, _ORIGIN, np.array([*self.held_at, 0, 0, 0]), holding_of(lines, [lost])[0])
            return {"statics": held, "at_rest": held}
        weather = self.weather()
        nodes = self.mean_nodes(self.mooring, Case(weather, lost), waves=bool(weather.sea))
        position = Node.of(moored_nodes.position_of, nodes["mean"])
        return nodes | {
            "at_rest": self.statics_node(nodes["calm"]),
            "statics": self.statics_node(position, lost),
            "displaced": self.moored_equilibrium(self.mooring, position),
        }

    def conclude(self, outputs: Solved) -> StaticsResults:
        state: Statics = outputs["statics"]
        lines = tuple(self._line(state, number) for number in np.flatnonzero(state.holding).tolist())
        draught: Any = Missing(f"`{self.label}` holds the vessel, so it has no waterline")
        freeboard, point = draught, _ORIGIN
        if self.loading:
            afloat, point = outputs["displaced"], self.loading.body.cog
            draught = afloat.particulars.draught
            freeboard = no_deck_edge(self.loading.vessel) if afloat.freeboard is None else afloat.freeboard
        x, y, z = placed(state.position[None], point, np.zeros((1, 3)))[0, 0].tolist()
        return StaticsResults(
            offset=float(np.hypot(x, y)),
            position=(x, y, z),
            heel=state.position[3],
            trim=state.position[4],
            yaw=float(np.angle(np.exp(1j * state.position[5]))),
            draught=draught,
            freeboard=freeboard,
            max_tension=state.pull.tension.max(),
            peak_tension=state.pull.segments.max(),
            force=lambda motion: state.load[MOTIONS.index(motion)],
            stiffness=lambda load, motion: state.stiffness[MOTIONS.index(load), MOTIONS.index(motion)],
            restoring_force=lambda heading: self.load_offset(outputs["at_rest"], state.holding, heading)[0],
            offset_tension=lambda heading: self.load_offset(outputs["at_rest"], state.holding, heading)[1],
            line=lambda line: self.line_among(lines, line),
            lines=lines,
        )

    def _line(self, state: Statics, number: int) -> LineResults:
        pull, name = state.pull, self.mooring.legs[number].name
        return LineResults(
            label=name,
            name=name,
            tension=pull.tension[0, number],
            horizontal_tension=pull.horizontal[0, number],
            vertical_tension=-pull.force[0, number, 2],
            peak_tension=pull.segments[0, spread_of(self.lines_in_water()).segment_lines == number].max(),
            anchor_tension=np.hypot(pull.anchor_horizontal[0, number], pull.anchor_vertical[0, number]),
            anchor_uplift=max(pull.anchor_vertical[0, number], 0.0),
            grounded_length=pull.grounded[0, number],
            tension_along=mooring_drawings.tension_curve(state.profiles[number]),
        )

    def warnings(self, results: StaticsResults, outputs: Solved) -> Iterator[str]:
        environment = self.environment
        yield from layout.surface_warnings(self.mooring, outputs["statics"].pull.surfaced[0])
        if results.peak_tension > _SAME_TENSION * results.max_tension:
            yield "The tension is greatest away from the fairleads, so judge `peak_tension` and not `max_tension`."
        if not self.loading:
            if environment.waves or environment.wind or environment.current or environment.forces:
                yield f"The vessel is held, so only the depth of `{environment.label}` counts, and not its weather."
            yield from self.layout_warnings()
            return
        yield from (
            self.wave_warnings(self.loads_validity(outputs), outputs) if environment.sea else self.layout_warnings()
        )
        yield from self.exposure_warnings()
        yield from self.floating_warnings(self.floating_results(outputs, "displaced"), outputs)

    def reservations(self, results: StaticsResults, outputs: Solved) -> Iterator[Doubt]:
        mooring, environment, pull = self.mooring, self.environment, outputs["statics"].pull
        yield from doubts.overloads(mooring, pull.segments[0])
        yield from self._rope_reservations(outputs)
        if results.peak_tension > _SAME_TENSION * results.max_tension:
            message = (
                f"`max_tension` is {results.max_tension / 1e3:.4g} kN, at a fairlead, but lower in a line the tension "
                f"is {results.peak_tension / 1e3:.4g} kN."
            )
            error = results.peak_tension / results.max_tension - 1 if results.max_tension else None
            yield Doubt("left_out", message, "Judge `peak_tension`.", through=("max_tension",), error=error)
        if not self.loading:
            yield from doubts.misplaced_ends(mooring, environment.water_depth, None)
            return
        yield from self.station_reservations(outputs, wind=self.weather().wind.speed > 0, afloat="displaced")
        yield from doubts.current_on_lines(self.lines_in_water(), environment, results.peak_tension, _TENSIONS + _PLACE)
        if environment.sea:
            drift = float(doubts.drift_share(outputs["mean"].loads[0]))
            by_weather = abs(1 - outputs["at_rest"].pull.segments.max() / max(results.peak_tension, 1e-300))
            yield from self.panel_reservations(outputs, _PLACE, doubts.squared(drift))
            yield from self.panel_reservations(outputs, _TENSIONS, doubts.squared(drift * by_weather))

    def _rope_reservations(self, outputs: Solved) -> Iterator[Doubt]:
        when = "at the mean position" if self.loading else "where the vessel is held"
        touching = list(doubts.rope_on_seabed(self.mooring, outputs["statics"].pull.lying[0], when))
        yield from touching or doubts.rope_on_seabed(self.mooring, outputs["at_rest"].pull.lying[0], "in calm water")

    def exhibits(self, results: StaticsResults, outputs: Solved) -> Iterator[Exhibit]:
        state, mooring = outputs["statics"], self.lines_in_water()
        vessel = self.moored(self.mooring) if self.loading else None
        names = ("offset", "heel", "trim", "yaw", "draught", "freeboard") if vessel else ("offset",)
        yield Figures("Position", figures(results, *names, "max_tension", "peak_tension"))
        yield self._loads(outputs)
        if results.lines:
            columns = zip(*(figures(line)[:-1] for line in results.lines), strict=True)
            yield Grid("Lines", [(cells[0][0], [value for _, value in cells]) for cells in columns])
        yield stiffness_grid(state.stiffness)
        yield from mooring_drawings.make_up(self.mooring.legs, mooring)
        if vessel:
            yield from self.drawings(self.floating_results(outputs))
            yield from mooring_drawings.plan_and_profile(mooring, outputs["at_rest"], vessel)
        moved = state.position - outputs["at_rest"].position
        if not vessel or np.abs(moved).max() > 1e-4:
            yield from mooring_drawings.plan_and_profile(mooring, state, vessel, "under load" if vessel else "as held")
        if results.lines:
            yield mooring_drawings.tension_plot({line.name: line.tension_along for line in results.lines})
        yield from self.load_offset_plots(outputs["at_rest"], state.holding, moved)

    def _loads(self, outputs: Solved) -> Grid:
        state = outputs["statics"]
        rows = [("The lines", state.load)]
        if self.loading:
            rows += steady_loads(outputs["mean"].loads[0], state, self.loading.body.cog, self.weather())
            rows.append(("Buoyancy less weight", -sum(load for _, load in rows)))
        return loads_grid("Loads on the vessel", rows)
