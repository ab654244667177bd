"""`stability`: the GZ curve and its angles."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from attrs import evolve, frozen

from solvers.common import GRAVITY, Array, SolverError
from solvers.geometry.deck import bulwark_thickness
from solvers.hydrostatics import stability as solver
from solvers.hydrostatics.equilibrium import held_upright, loss
from solvers.hydrostatics.shifting_kg import circle_near, on_grid, shared_circle
from solvers.hydrostatics.stability import Side
from solvers.hydrostatics.windage import heeling_areas
from solvers.numerics.curves import Curve
from spec_engine.analyses.base import ResultsOf, figures, result, result_specs
from spec_engine.analyses.exhibits import Exhibit, Figures, Grid
from spec_engine.analyses.plans import Solved
from spec_engine.analyses.table_size import case_faults
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import ANGLE, BOOLEAN, NUMBER, TEXT, Kind, ListOf, Words
from spec_engine.language.values import Missing, Text, Value
from spec_engine.marine.stability import stability_report
from spec_engine.marine.stability.cross_curves import HEELS
from spec_engine.marine.stability.floating_base import FloatingBase
from spec_engine.marine.stability.floating_plan import (
    LIQUIDS_AND_DAMAGE,
    EquilibriumResults,
    no_deck_edge,
    no_openings,
    places,
)
from spec_engine.marine.stability.hydrostatics import EXACT_INTEGRALS
from spec_engine.marine.stability.stability_doubts import (
    bulwark_doubts,
    opening_doubts,
    superstructure_doubts,
    windage_doubts,
)
from spec_engine.marine.stability.stability_nodes import about_every_axis, side_areas, sides_of, unless_lost
from spec_engine.marine.stability.stability_results import COLUMNS, POSITION, Heeled, Levers, SideResults, tidy
from spec_engine.marine.vessel.hull_drawings import spaces_drawn
from spec_engine.marine.vessel.loading_report import loading_tables
from spec_engine.marine.vessel.spaces import COMPARTMENT_USES, TANK_USES
from spec_engine.marine.vessel.vessel import Opening
from spec_engine.model.fields import Fault, UnavailableError, defaulted, model, optional, or_missing

_ANGLES = ("max_gz", "angle_of_max_gz", "vanishing_angle", "flooding_angle", "deck_edge_angle")
_DRAUGHTS = ("displacement", "draught", "draught_aft", "draught_fore", "heel", "trim", "lcb", "mct", "km_t", "kg")
_WINDAGE = ("windage_area", "windage_height", "underwater_depth")


class _Axis(Kind):
    @property
    def noun(self) -> str:
        return 'an angle, or "worst"'

    def admit(self, value: Value, subject: str) -> Value:
        return (Words(("worst",)) if isinstance(value, Text) else ANGLE).admit(value, subject)

    def to_plain(self, value: Any) -> Any:
        return value.value


@frozen(kw_only=True)
class FloodedSpace:
    label: str
    name: str = result(TEXT, "Its name")
    kind: str = result(Words(("compartment", "tank")), "What it is")
    permeability: float = result(NUMBER, "Its permeability")
    use: str | Missing | None = result(Words((*COMPARTMENT_USES, *TANK_USES)), "Its `use`, if it has one")


@frozen(kw_only=True)
class StabilityResults(Levers):
    upright: EquilibriumResults = result(POSITION, "The position with no heel")
    damaged: bool = result(BOOLEAN, "Whether any space is flooded")
    survives: bool | Missing = result(
        BOOLEAN, "False if a damaged loading sinks or capsizes. It then has no position and no curve"
    )
    flooded: tuple[FloodedSpace, ...] = result(
        ListOf(ResultsOf(FloodedSpace, "flooded space")), "The flooded spaces, with those of the loading's bases"
    )
    least_permeability: float | None = result(NUMBER, "That of the flooded spaces")
    is_transverse: bool | Missing = result(BOOLEAN, "True if heel about the x axis is solved, and else missing")
    worst_axis: float = result(ANGLE, "The axis of heel with the least reserve against wind, of those solved")
    sides: tuple[SideResults, ...] = result(
        ListOf(ResultsOf(SideResults, "side")), "These results for each side and axis, with heel counted towards it"
    )


@model
class Stability(FloatingBase):
    """The GZ curve with free trim. The figures are the least of all sides, and `gz` is the side with least area."""

    keyword = "stability"
    title = "Stability"
    method = (
        f"{EXACT_INTEGRALS} At each heel the vessel is free to sink and trim. {LIQUIDS_AND_DAMAGE} Heels are added "
        "until the curve is within two millionths of the hull's breadth of the true lever, so areas, peaks and "
        "crossings do not depend on the heels that are printed."
    )
    results = StabilityResults
    is_condition = True

    heels: tuple[float, ...] = defaulted(
        HEELS, "The heels to print. They change no other result.", tuple(np.radians(range(0, 91, 5))), "0° to 90° by 5°"
    )
    axis: float | str | None = optional(
        _Axis(), 'The axis of heel, anticlockwise from +x. "worst" solves every 15°, and closes in on the weakest.'
    )

    @property
    def unprotected(self) -> tuple[Opening, ...]:
        return tuple(opening for opening in self.loading.vessel.openings if opening.kind == "unprotected")

    def excess_cases(self) -> Iterator[Fault]:
        return case_faults(self.label, "heels", {"heels": len(self.heels), "sides": 2})

    def plan(self) -> dict[str, Node]:
        nodes, body, vessel = self.floating_nodes(0.0), self.loading.body, self.loading.vessel
        points = self.deck_edge(), places(self.unprotected)
        nodes["level"] = Node.of(held_upright, body, nodes["upright"], vessel.datum, points[0], places(vessel.openings))
        if isinstance(points[0], Node):
            nodes["deck_edge"] = points[0]
        nodes["bulwark"] = Node.of(bulwark_thickness, vessel.hull)
        if self.axis == "worst":
            nodes["scan"] = Node.of(about_every_axis, body, *points, vessel.wind_parts)
            nodes["sides"] = Node.of(sides_of, nodes["scan"])
        elif self.axis:
            nodes["sides"] = Node.of(solver.sides_about, body, self.axis, *points)
        else:
            circle = Node.of(circle_near, body, nodes["upright"], Node.of(shared_circle, on_grid(body)))
            nodes["sides"] = Node.of(solver.sides, body, circle, *points)
        if not isinstance(outlines := or_missing(lambda: vessel.wind_outlines), Missing):
            nodes["windage"] = Node.of(side_areas, body.hull, outlines, nodes["sides"])
        if not self.loading.all_flooded:
            return nodes
        fate = Node.of(loss, body)
        return {"loss": fate} | {name: unless_lost(node, fate) for name, node in nodes.items()}

    def _loss(self, outputs: Solved) -> str:
        """How a damaged loading is lost, if it is."""
        cause = outputs.or_missing("loss") if self.loading.all_flooded else ""
        return "" if isinstance(cause, Missing) else cause

    def _damage(self) -> dict[str, Any]:
        spaces = tuple(
            FloodedSpace(
                label=space.label,
                name=self.loading.vessel.name_of(space),
                kind=space.keyword,
                permeability=space.permeability,
                use=or_missing(partial(getattr, space, "use")),
            )
            for space in self.loading.all_flooded
        )
        least = min((space.permeability for space in spaces), default=None)
        return {"damaged": bool(spaces), "flooded": spaces, "least_permeability": least}

    def conclude(self, outputs: Solved) -> StabilityResults:
        if cause := self._loss(outputs):
            # Undecided, so that `given` cannot steer a requirement round the loss. It is lost about every axis.
            gone: dict[str, Any] = dict.fromkeys(
                result_specs(StabilityResults), Missing(f"{self.label}: {cause}", undecided=True)
            )
            gone.update(self._damage(), survives=False, is_transverse=True)
            return StabilityResults(**gone)
        rest = outputs.or_missing("equilibrium")
        rest = rest if isinstance(rest, Missing) else self.floating_results(outputs)
        sides = tuple(self._side(number, rest, outputs) for number in range(len(outputs["sides"])))
        weaker = min(sides, key=lambda side: side.gz.area(0, side.vanishing_angle))
        lesser = {
            name: min(
                (value for side in sides if not isinstance(value := getattr(side, name), Missing)),
                default=getattr(weaker, name),
            )
            for name in (*_ANGLES, "gm")
        }
        scan = outputs["scan"] if self.axis == "worst" else [(weaker, 0.0)]
        return StabilityResults(
            equilibrium=rest,
            upright=self.floating_results(outputs, "level"),
            survives=rest if isinstance(rest, Missing) else True,
            is_transverse=any(abs(math.sin(side.axis)) < 1e-9 for side in sides)
            or Missing(
                f'`{self.label}` is for heel about another axis; leave `axis` out, or make it "worst"', undecided=True
            ),
            worst_axis=min(scan, key=lambda pair: float(f"{pair[1]:.6g}"))[0].axis,
            gz=weaker.gz,
            table=weaker.table,
            sides=sides,
            **lesser,
            **self._damage(),
        )

    def _side(self, number: int, rest: EquilibriumResults | Missing, outputs: Solved) -> SideResults:
        side, vessel = outputs["sides"][number], self.loading.vessel
        low, high = side.gz.domain
        table = [
            {"heel": heel, "gz": tidy(side.gz, heel), "trim": tidy(side.trim, heel)}
            if low <= heel <= high
            else {"heel": heel, "gz": None, "trim": None}
            for heel in self.heels
        ]
        if side.name == "port" and not isinstance(rest, Missing):
            rest = evolve(rest, heel=-rest.heel + 0.0)
        figures = {name: getattr(side, name) for name in (*_ANGLES, "gm", "name", "axis", "gz")}
        if side.deck_edge_angle is None:
            never = Missing("the deck edge never goes under water")
            figures["deck_edge_angle"] = never if side.has_deck_edge else no_deck_edge(vessel)
        gap = or_missing(lambda: vessel.wind_outlines)
        areas = gap if isinstance(gap, Missing) else outputs.or_missing("windage")
        for name, own in zip(_WINDAGE, ("area", "height", "underwater_depth"), strict=True):
            figures[name] = areas if isinstance(areas, Missing) else getattr(areas[number], own)

        def heel_under(lever: float) -> float | Missing:
            heel = side.heel_under(lever)
            return Missing(f"a heeling lever of {lever:.4g} m capsizes the vessel") if heel is None else heel

        return SideResults(
            equilibrium=rest,
            table=table,
            heel=heel_under(0.0),
            heel_under=heel_under,
            at=lambda heel: self._heeled(side, heel, outputs),
            wind_lever=lambda *wind: or_missing(lambda: self._wind_lever(side, *wind)),
            **figures,
        )

    def _heeled(self, side: Side, heel: float, outputs: Solved) -> Heeled:
        if not side.gz.domain[0] <= heel <= side.gz.domain[1]:
            raise SolverError(f"the curve does not reach a heel of {math.degrees(heel):.4g}°")
        vessel, trim, edge = self.loading.vessel, float(side.trim(heel)), self.deck_edge()

        def least(points: Array, absent: Missing) -> float | Missing:
            return float(side.heights(heel, points).min()) if len(points) else absent

        return Heeled(
            trim=trim,
            inclination=math.acos(math.cos(heel) * math.cos(trim)),
            freeboard=least(outputs["deck_edge"] if isinstance(edge, Node) else edge, no_deck_edge(vessel)),
            opening_height=least(places(vessel.openings), no_openings(vessel)),
            unprotected_height=least(places(self.unprotected), no_openings(vessel)),
        )

    def _wind_lever(self, side: Side, pressure: float, heights: Sequence[Sequence[float]] = ((0,), (1,))) -> Curve:
        tops, coefficients = np.array(heights)
        if not len(tops) or (np.diff(tops) <= 0).any():
            raise SolverError("the table of height coefficients needs heights that rise")
        areas = heeling_areas(self.loading.vessel.wind_parts, side, tops, coefficients)
        return areas.scaled(pressure / (GRAVITY * self.loading.mass_and_cog[0]))

    def warnings(self, results: StabilityResults, outputs: Solved) -> Iterator[str]:
        if cause := self._loss(outputs):
            yield f"With this damage {cause}."
            return
        if not self.unprotected:
            yield "The vessel has no unprotected opening, so the flooding angle is taken as 180°."
        if upending := [side for side in outputs["sides"] if side.upends]:
            for side in upending if self.axis != "worst" else [min(upending, key=lambda side: side.vanishing_angle)]:
                yield (
                    f"Past a heel of {math.degrees(side.vanishing_angle):.1f}° the vessel has no stable trim and "
                    "turns end over end, so the curve stops there."
                    + f" That is about the axis at {math.degrees(side.axis):.4g}°."
                    * bool(self.axis)
                )
        if not isinstance(results.equilibrium, Missing):
            yield from self.position_warnings(results.equilibrium, outputs)

    def reservations(self, results: StabilityResults, outputs: Solved) -> Iterator[Doubt]:
        if self._loss(outputs):
            return
        yield from opening_doubts(self.loading, about_other_axes=bool(self.axis))
        if not isinstance(thickness := outputs.or_missing("bulwark"), Missing):
            yield from bulwark_doubts(self.loading.vessel, thickness)
        freeboard = results.upright.freeboard
        # A windage that cannot be read leaves its own results missing.
        with suppress(UnavailableError):
            yield from windage_doubts(
                self.loading, outputs["sides"][0], 0.0 if isinstance(freeboard, Missing) else freeboard
            )
            areas = [side.windage_area for side in results.sides if not side.axis]
            if areas and isinstance(areas[0], float) and isinstance(freeboard, float):
                hull_area = (results.upright.lwl or 0.0) * max(freeboard, 0.0)
                yield from superstructure_doubts(self.loading.vessel, areas[0], hull_area)
        if not isinstance(results.equilibrium, Missing):
            yield from self.floating_doubts(results.equilibrium, outputs)

    def headline(self, results: StabilityResults) -> list[tuple[str, Value]]:
        if results.survives is False:
            return []
        afloat = results.upright if isinstance(results.equilibrium, Missing) else results.equilibrium
        values = [
            value for _, value in [*figures(afloat, "displacement", "draught", "trim", "kg"), *figures(results, "gm")]
        ]
        return list(zip(("Displacement", "Draught", "Trim", "KG", "GM"), values, strict=True))

    def exhibits(self, results: StabilityResults, outputs: Solved) -> Iterator[Exhibit]:
        yield from loading_tables(self.loading)
        if cause := self._loss(outputs):
            yield Figures("Floating position", [("None", TEXT.to_value(cause, ""))])
            yield from spaces_drawn(self.loading.vessel, self.loading)
            return
        if not isinstance(rest := results.equilibrium, Missing):
            liquids = ("gm_solid", "free_surface_correction") * bool(rest.free_surface_correction)
            yield Figures(
                "Floating position",
                figures(rest, *_DRAUGHTS, *liquids, "gm", "freeboard", *("opening_height",) * results.damaged),
            )
            yield from self.drawings(rest)
        columns = [("Heel", [ANGLE.to_value(heel, "heel") for heel in self.heels])]
        for side, solved in zip(results.sides, outputs["sides"], strict=True):
            if side.axis != results.worst_axis:
                continue
            lines = figures(side, "gm", *_ANGLES, *_WINDAGE)
            if solved.flooding_opening is not None:
                lines.append(
                    ("First opening under water", TEXT.to_value(self.unprotected[solved.flooding_opening].label, ""))
                )
            yield Figures(f"Heeling to {side.label}", lines)
            yield stability_report.gz_plot(side)
            suffix = "" if side.name == "both" else f", {side.name}"
            columns += [
                (title + suffix, [COLUMNS[name].to_value(row[name], name) for row in side.table])
                for name, title in (("gz", "GZ"), ("trim", "Trim"))
            ]
        yield Grid("Righting levers", columns)
        if self.axis == "worst":
            yield stability_report.by_axis(results.sides, [reserve for _, reserve in outputs["scan"]])
