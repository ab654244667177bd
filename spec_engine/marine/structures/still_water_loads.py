"""`still_water_loads`: shear and bending along the hull."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from solvers.hydrostatics.liquids import Liquid
from solvers.numerics.curves import Curve
from solvers.structures.girder import Girder, Load, still_water
from spec_engine.analyses.base import ResultsOf, figures, result
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Plot, Series, grid_of
from spec_engine.analyses.plans import Solved
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import BOOLEAN, LENGTH, CurveOf, Measure
from spec_engine.marine.stability.floating_base import FloatingBase
from spec_engine.marine.stability.floating_plan import EquilibriumResults
from spec_engine.marine.vessel.loading_report import loading_tables
from spec_engine.model.fields import Fault, model

_FORCE, _MOMENT = Measure("kN"), Measure("kN*m")
_LARGE_SHARE = 0.02
# A tenth of the displacement, over a fifth of the length, bends a hull some 8 % less than it would at one point.
_RULING_SHARE = 0.1


@frozen(kw_only=True)
class GirderResults:
    equilibrium: EquilibriumResults = result(ResultsOf(EquilibriumResults, "equilibrium"), "The floating position")
    damaged: bool = result(BOOLEAN, "Whether any space is flooded")
    shear: Curve = result(CurveOf(LENGTH, _FORCE), "Shear against x: the weight less the buoyancy aft of there")
    bending: Curve = result(CurveOf(LENGTH, _MOMENT), "Bending moment against x, positive in hogging")
    max_shear: float = result(_FORCE, "Greatest shear")
    max_hogging: float = result(_MOMENT, "Greatest hogging moment")
    max_sagging: float = result(_MOMENT, "Greatest sagging moment")


@model
class StillWaterLoads(FloatingBase):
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

    def plan(self) -> dict[str, Node]:
        nodes, loading = self.floating_nodes(0.0), self.loading
        loads = tuple(Load(weight.mass, weight.cog, weight.extent) for weight in loading.all_weights)
        liquids = tuple(Liquid(one.shape, one.share, one.mass) for one in loading.fillings if one.share >= 1e-6)
        return nodes | {"girder": Node.of(still_water, loading.body, loads, liquids)}

    def conclude(self, outputs: Solved) -> GirderResults:
        girder: Girder = outputs["girder"]
        hogging, sagging = (girder.bending.scaled(sign).peak(*girder.bending.domain)[1] for sign in (1, -1))
        noise = 1e-7 * self.loading.mass_and_cog[0] * np.ptp(girder.bending.x)
        return GirderResults(
            equilibrium=self.floating_results(outputs),
            damaged=bool(self.loading.all_flooded),
            shear=girder.shear,
            bending=girder.bending,
            max_shear=np.abs(girder.shear.y).max(),
            max_hogging=hogging if hogging > noise else 0.0,
            max_sagging=sagging if sagging > noise else 0.0,
        )

    def warnings(self, results: GirderResults, outputs: Solved) -> Iterator[str]:
        if lumped := self._lumped(results, _LARGE_SHARE, _RULING_SHARE):
            yield lumped
        aft, fore = self.loading.vessel.hull.bounds[:, 0]
        for weight in self.loading.all_weights:
            if weight.extent and np.abs(np.subtract(weight.extent, (aft + fore) / 2)).max() > 0.6 * (fore - aft):
                yield f"`{weight.label}` reaches well beyond the hull's ends."
        yield from self.position_warnings(results.equilibrium, outputs)

    def reservations(self, results: GirderResults, outputs: Solved) -> Iterator[Doubt]:
        if lumped := self._lumped(results, _RULING_SHARE, np.inf):
            yield Doubt("left_out", lumped, "Give each of these weights its `extent`.", about=(self.loading.label,))
        yield from self.floating_doubts(results.equilibrium, outputs)

    def _lumped(self, results: GirderResults, least: float, most: float) -> str:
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

    def exhibits(self, results: GirderResults, outputs: Solved) -> Iterator[Exhibit]:
        girder, along = outputs["girder"], Axis("x", "m")
        yield from loading_tables(self.loading)
        position = figures(results.equilibrium, "draught_aft", "draught_fore")
        yield Figures("Shear and bending", [*position, *figures(results, "max_shear", "max_hogging", "max_sagging")])
        x = girder.shear.x
        wide = np.diff(x) > 1e-5 * np.ptp(x)
        steps = np.column_stack([x[:-1], x[1:]])[wide].ravel()
        series = [
            Series(name, np.column_stack([steps, np.repeat(values[wide], 2)]))
            for name, values in (("Weight", girder.weight), ("Buoyancy", girder.buoyancy))
        ]
        yield Plot("Weight and buoyancy, without point loads", along, Axis("Load", "kN/m"), series)
        for title, curve, unit in (("Shear", girder.shear, "kN"), ("Bending moment", girder.bending, "kN*m")):
            yield Plot(title, along, Axis(title, unit), [Series("", np.column_stack([curve.x, curve.y]))])
        stations = np.linspace(x[0], x[-1], 21)
        tidy = (
            np.round(curve(stations) / np.abs(curve.y).max(initial=1), 6) * np.abs(curve.y).max(initial=1)
            for curve in (girder.shear, girder.bending)
        )
        kinds = {"x": LENGTH, "Shear": _FORCE, "Bending moment": _MOMENT}
        yield grid_of("At stations", kinds, zip(stations, *tidy, strict=True), "Hogging is positive.")
        yield from self.drawings(results.equilibrium)
