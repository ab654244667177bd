"""`still_water_loads`: shear and bending along the hull."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from solvers.common import Array
from solvers.hydrostatics.liquids import Liquid
from solvers.numerics.curves import Curve
from solvers.structures.girder import Girder, Load, still_water
from spec_engine.analyses.base import ResultsOf, figures, result
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Grid, Plot, Series, grid_of
from spec_engine.analyses.plans import Plan, Solved
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import BOOLEAN, LENGTH, CurveOf, Measure
from spec_engine.marine.stability.floating_plan import (
    EquilibriumResults,
    FloatingPlan,
    LoadingAnalysis,
    floating_doubts,
    floating_drawings,
    floating_results,
    plan_floating,
    position_warnings,
)
from spec_engine.marine.vessel.loading_report import loading_tables
from spec_engine.model.fields import Fault, model

_FORCE = Measure("kN")
_MOMENT = Measure("kN*m")
_ALONG = Axis("x", "m")
# A weight with no extent is worth a warning above this share of the displacement, and a reservation above the next.
_LARGE_SHARE = 0.02
# A tenth of the displacement, over a fifth of the length, bends a hull some 8 % less than it would at one point.
_RULING_SHARE = 0.1
_EMPTY_SHARE = 1e-6
"""A tank with less than this share of its volume is empty."""
_MOMENT_NOISE = 1e-7
"""A moment below this, times the mass and the length, is rounding."""
_FARTHEST_REACH = 0.6
"""From amidships, in lengths of the hull."""
_NARROWEST_DRAWN = 1e-5
"""In lengths of the hull. A narrower gap between stations holds a point load, whose spike would swamp the plot."""
_LISTED_STATIONS = 21


@frozen(kw_only=True)
class GirderResults:
    equilibrium: EquilibriumResults = result(ResultsOf(EquilibriumResults, "equilibrium"), "The floating position")
    damaged: bool = result(BOOLEAN, "Whether any space is flooded")
    shear: Curve = result(CurveOf(LENGTH, _FORCE), "Shear against x: the weight less the buoyancy aft of there")
    bending: Curve = result(CurveOf(LENGTH, _MOMENT), "Bending moment against x, positive in hogging")
    max_shear: float = result(_FORCE, "Greatest shear")
    max_hogging: float = result(_MOMENT, "Greatest hogging moment")
    max_sagging: float = result(_MOMENT, "Greatest sagging moment")


@frozen(kw_only=True)
class GirderPlan(Plan):
    floating: FloatingPlan
    girder: Node[Girder]


@model
class StillWaterLoads(LoadingAnalysis[GirderPlan]):
    """Shear and bending along the hull at its floating position. The greatest values are magnitudes."""

    keyword = "still_water_loads"
    title = "Still-water shear and bending"
    method = (
        "Buoyancy and liquids are integrated exactly between sections. A weight is spread over its `extent` as a "
        "trapezoid with the right centre, or as a triangle over part of it if that centre lies outside the middle "
        "third; with no extent it acts at a point. Both curves close at the ends, with no correction."
    )
    results = GirderResults

    def faults(self) -> Iterator[Fault]:
        for weight in self.loading.all_weights:
            if weight.extent and not weight.extent[0] < weight.cog[0] < weight.extent[1]:
                message = f"the centre of `{weight.label}`, at x = {weight.cog[0]:.6g} m, lies outside its extent"
                yield Fault("", message, "correct `cog` or `extent`", weight.place_of("extent"))

    def plan(self) -> GirderPlan:
        loading = self.loading
        floating = plan_floating(loading)
        loads = tuple(Load(mass=weight.mass, cog=weight.cog, extent=weight.extent) for weight in loading.all_weights)
        liquids = tuple(
            Liquid(shape=filling.shape, share=filling.share, mass=filling.mass)
            for filling in loading.fillings
            if filling.share >= _EMPTY_SHARE
        )
        return GirderPlan(floating=floating, girder=Node.of(still_water, loading.body, loads, liquids))

    def conclude(self, solved: Solved[GirderPlan]) -> GirderResults:
        girder = solved[solved.plan.girder]
        floating = solved.plan.floating
        _, hogging = girder.bending.peak(*girder.bending.domain)
        _, sagging = girder.bending.scaled(-1).peak(*girder.bending.domain)
        noise = _MOMENT_NOISE * self.loading.mass_and_cog[0] * np.ptp(girder.bending.x)
        return GirderResults(
            equilibrium=floating_results(self.loading, solved[floating.equilibrium], solved[floating.upright]),
            damaged=bool(self.loading.all_flooded),
            shear=girder.shear,
            bending=girder.bending,
            max_shear=np.abs(girder.shear.y).max(),
            max_hogging=hogging if hogging > noise else 0.0,
            max_sagging=sagging if sagging > noise else 0.0,
        )

    def warnings(self, results: GirderResults, solved: Solved[GirderPlan]) -> Iterator[str]:
        if message := self._point_load_message(results, _LARGE_SHARE, _RULING_SHARE):
            yield message
        aft, fore = self.loading.vessel.hull.bounds[:, 0]
        for weight in self.loading.all_weights:
            if not weight.extent:
                continue
            reach = np.abs(np.subtract(weight.extent, (aft + fore) / 2)).max()
            if reach > _FARTHEST_REACH * (fore - aft):
                yield f"`{weight.label}` reaches well beyond the hull's ends."
        yield from position_warnings(self.loading.vessel, results.equilibrium)

    def reservations(self, results: GirderResults, solved: Solved[GirderPlan]) -> Iterator[Doubt]:
        if message := self._point_load_message(results, _RULING_SHARE, np.inf):
            yield Doubt("left_out", message, "Give each of these weights its `extent`.", about=(self.loading.label,))
        yield from floating_doubts(self.loading, solved[solved.plan.floating.equilibrium])

    def _point_load_message(self, results: GirderResults, least: float, most: float) -> str:
        """What to say of the weights with no extent, between two shares of the displacement."""
        names = [
            f"`{weight.label}`"
            for weight in self.loading.all_weights
            if weight.extent is None and least < abs(weight.mass) / results.equilibrium.displacement <= most
        ]
        if not names:
            return ""
        return (
            f"{', '.join(names)}: with no `extent`, a large weight acts at one point, which can make the moments too "
            "high or too low."
        )

    def exhibits(self, results: GirderResults, solved: Solved[GirderPlan]) -> Iterator[Exhibit]:
        girder = solved[solved.plan.girder]
        yield from loading_tables(self.loading)
        position = figures(results.equilibrium, "draught_aft", "draught_fore")
        yield Figures("Shear and bending", [*position, *figures(results, "max_shear", "max_hogging", "max_sagging")])
        yield _load_plot(girder)
        for title, curve, unit in (("Shear", girder.shear, "kN"), ("Bending moment", girder.bending, "kN*m")):
            yield Plot(title, _ALONG, Axis(title, unit), [Series("", np.column_stack([curve.x, curve.y]))])
        yield _station_table(girder)
        yield from floating_drawings(self.loading, results.equilibrium)


def _load_plot(girder: Girder) -> Plot:
    x = girder.shear.x
    is_wide = np.diff(x) > _NARROWEST_DRAWN * np.ptp(x)
    steps = np.column_stack([x[:-1], x[1:]])[is_wide].ravel()
    series = [
        Series(name, np.column_stack([steps, np.repeat(load[is_wide], 2)]))
        for name, load in (("Weight", girder.weight), ("Buoyancy", girder.buoyancy))
    ]
    return Plot("Weight and buoyancy, without point loads", _ALONG, Axis("Load", "kN/m"), series)


def _station_table(girder: Girder) -> Grid:
    x = girder.shear.x
    stations = np.linspace(x[0], x[-1], _LISTED_STATIONS)
    rows = zip(stations, _rounded(girder.shear, stations), _rounded(girder.bending, stations), strict=True)
    kinds = {"x": LENGTH, "Shear": _FORCE, "Bending moment": _MOMENT}
    return grid_of("At stations", kinds, rows, "Hogging is positive.")


def _rounded(curve: Curve, stations: Array) -> Array:
    """The curve's values to a millionth of its greatest, so that its ends show as zero."""
    greatest = np.abs(curve.y).max(initial=1)
    return np.round(curve(stations) / greatest, 6) * greatest
