"""How a solved GZ curve becomes the results for one side, with the functions that a rule may call."""

import math
from collections.abc import Sequence

import numpy as np
from attrs import evolve, frozen

from solvers.common import GRAVITY, Array, SolverError
from solvers.hydrostatics.stability import Side
from solvers.hydrostatics.windage import Lateral, heeling_areas
from solvers.numerics.curves import Curve
from spec_engine.analyses.plans import Solved
from spec_engine.graph.nodes import Node
from spec_engine.language.values import Missing
from spec_engine.marine.stability.floating_plan import (
    EquilibriumResults,
    LoadingAnalysis,
    deck_edge_of,
    no_deck_edge,
    no_openings,
    places,
)
from spec_engine.marine.stability.stability_plan import StabilityPlan, unprotected_openings
from spec_engine.marine.stability.stability_results import Heeled, LeverRow, SideResults
from spec_engine.marine.vessel.vessel import Vessel
from spec_engine.model.fields import or_missing

# A table of height coefficients, as its two columns, by which the wind's pressure is the same at every height.
_UNIFORM_WIND = ((0,), (1,))
# What lies beyond this many decimals is rounding noise, and would print a zero lever as 1e-17 m.
_DECIMALS = 12


def side_results(
    analysis: LoadingAnalysis[StabilityPlan],
    solved: Solved[StabilityPlan],
    index: int,
    heels: Sequence[float],
    rest: EquilibriumResults | Missing,
) -> SideResults:
    """The results for one of the plan's sides. `heels` are those to print, and `rest` is the floating position."""
    side = solved[solved.plan.sides][index]
    vessel = analysis.loading.vessel
    if side.name == "port" and not isinstance(rest, Missing):
        # Heel is counted towards the side. Adding zero turns -0.0 into 0.0.
        rest = evolve(rest, heel=-rest.heel + 0.0)
    windage = _windage(vessel, solved, index)
    functions = _SideFunctions(analysis=analysis, solved=solved, side=side)
    return SideResults(
        name=side.name,
        axis=side.axis,
        equilibrium=rest,
        heel=functions.heel_under(0.0),
        gm=side.gm,
        gz=side.gz,
        max_gz=side.max_gz,
        angle_of_max_gz=side.angle_of_max_gz,
        vanishing_angle=side.vanishing_angle,
        flooding_angle=side.flooding_angle,
        deck_edge_angle=_deck_edge_angle(side, vessel),
        table=[_lever_row(side, heel) for heel in heels],
        windage_area=windage if isinstance(windage, Missing) else windage.area,
        windage_height=windage if isinstance(windage, Missing) else windage.height,
        underwater_depth=windage if isinstance(windage, Missing) else windage.underwater_depth,
        heel_under=functions.heel_under,
        at=functions.at,
        wind_lever=functions.wind_lever,
    )


def _windage(vessel: Vessel, solved: Solved[StabilityPlan], index: int) -> Lateral | Missing:
    outlines = or_missing(lambda: vessel.wind_outlines)
    if isinstance(outlines, Missing):
        return outlines
    assert solved.plan.windage is not None  # it is planned wherever the outlines can be read
    areas = solved.or_missing(solved.plan.windage)
    return areas if isinstance(areas, Missing) else areas[index]


def _deck_edge_angle(side: Side, vessel: Vessel) -> float | Missing:
    if side.deck_edge_angle is not None:
        return side.deck_edge_angle
    if side.has_deck_edge:
        return Missing("the deck edge never goes under water")
    return no_deck_edge(vessel)


def _lever_row(side: Side, heel: float) -> LeverRow:
    if not _reaches(side, heel):
        return {"heel": heel, "gz": None, "trim": None}
    return {"heel": heel, "gz": _without_noise(side.gz, heel), "trim": _without_noise(side.trim, heel)}


def _reaches(side: Side, heel: float) -> bool:
    least, greatest = side.gz.domain
    return least <= heel <= greatest


def _without_noise(curve: Curve, heel: float) -> float:
    return round(float(curve(heel)), _DECIMALS) + 0.0


@frozen(eq=False, kw_only=True)
class _SideFunctions:
    """The results of one side that take arguments. Each call reads the loading anew, and so depends on what it uses."""

    analysis: LoadingAnalysis[StabilityPlan]
    solved: Solved[StabilityPlan]
    side: Side

    def heel_under(self, lever: float) -> float | Missing:
        heel = self.side.heel_under(lever)
        if heel is None:
            return Missing(f"a heeling lever of {lever:.4g} m capsizes the vessel")
        return heel

    def at(self, heel: float) -> Heeled:
        if not _reaches(self.side, heel):
            raise SolverError(f"the curve does not reach a heel of {math.degrees(heel):.4g}°")
        vessel = self.analysis.loading.vessel
        trim = float(self.side.trim(heel))
        deck_edge = deck_edge_of(vessel)
        if isinstance(deck_edge, Node):
            deck_edge = self.solved[deck_edge]

        def least_height(points: Array, if_none: Missing) -> float | Missing:
            return float(self.side.heights(heel, points).min()) if len(points) else if_none

        return Heeled(
            trim=trim,
            inclination=math.acos(math.cos(heel) * math.cos(trim)),
            freeboard=least_height(deck_edge, no_deck_edge(vessel)),
            opening_height=least_height(places(vessel.openings), no_openings(vessel)),
            unprotected_height=least_height(places(unprotected_openings(vessel)), no_openings(vessel)),
        )

    def wind_lever(self, pressure: float, heights: Sequence[Sequence[float]] = _UNIFORM_WIND) -> Curve | Missing:
        return or_missing(lambda: self._wind_lever(pressure, heights))

    def _wind_lever(self, pressure: float, heights: Sequence[Sequence[float]]) -> Curve:
        """The wind's heeling moment over the vessel's weight."""
        tops, coefficients = np.array(heights)
        if not len(tops) or (np.diff(tops) <= 0).any():
            raise SolverError("the table of height coefficients needs heights that rise")
        loading = self.analysis.loading
        areas = self.solved.work_out(Node.of(heeling_areas, loading.vessel.wind_parts, self.side, tops, coefficients))
        mass, _ = loading.mass_and_cog
        return areas.scaled(pressure / (GRAVITY * mass))
