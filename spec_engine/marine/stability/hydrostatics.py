"""`hydrostatics`: the particulars at a given draught."""

import math
from collections.abc import Iterator

import numpy as np
from attrs import asdict, frozen

from solvers.common import Array
from solvers.hydrostatics.particulars import Particulars, at_draught
from spec_engine.analyses.base import Analysis, figures, result
from spec_engine.analyses.exhibits import Exhibit, Figures
from spec_engine.analyses.plans import PlanType, Solved
from spec_engine.graph.nodes import Node
from spec_engine.language.kinds import ANGLE, LENGTH, NUMBER, Measure
from spec_engine.marine.vessel.hull_drawings import hull_at_waterline
from spec_engine.marine.vessel.loading import SEA_WATER, WATER_DENSITY
from spec_engine.marine.vessel.vessel import Vessel
from spec_engine.model.fields import defaulted, model, reference, required

EXACT_INTEGRALS = (
    "Volumes, areas and their moments are integrated exactly over the hull's triangles, clipped at the waterplane."
)
# As a share of the hull's depth: a baseline that is farther than this from the keel is probably not meant.
_FARTHEST_BASELINE = 0.25


@frozen(kw_only=True)
class HydrostaticResults:
    draught: float = result(LENGTH, "Draught amidships")
    draught_aft: float = result(LENGTH, "Draught aft")
    draught_fore: float = result(LENGTH, "Draught forward")
    heel: float = result(ANGLE, "Heel, starboard down")
    trim: float = result(ANGLE, "Trim, bow down")
    volume: float = result(Measure("m^3"), "Displaced volume")
    displacement: float = result(Measure("t"), "Displacement")
    lcb: float | None = result(LENGTH, "LCB, x of the centre of buoyancy")
    tcb: float | None = result(LENGTH, "TCB, y of the centre of buoyancy")
    kb: float | None = result(LENGTH, "KB")
    lcf: float | None = result(LENGTH, "LCF, x of the centre of flotation")
    waterplane_area: float = result(Measure("m^2"), "Waterplane area")
    wetted_area: float = result(Measure("m^2"), "Wetted area")
    bm_t: float | None = result(LENGTH, "BM, transverse")
    bm_l: float | None = result(LENGTH, "BM, longitudinal")
    km_t: float | None = result(LENGTH, "KM, transverse")
    km_l: float | None = result(LENGTH, "KM, longitudinal")
    tpc: float = result(Measure("t/cm"), "TPC, mass to sink the hull")
    mct: float = result(Measure("t*m/cm"), "MCT, moment to change trim")
    lwl: float | None = result(LENGTH, "Waterline length")
    bwl: float | None = result(LENGTH, "Waterline breadth")
    cb: float | None = result(NUMBER, "Block coefficient")
    cp: float | None = result(NUMBER, "Prismatic coefficient")
    cm: float | None = result(NUMBER, "Midship coefficient")
    cwp: float | None = result(NUMBER, "Waterplane coefficient")


@model
class HullAnalysis(Analysis[PlanType]):
    """An analysis of a hull alone, with no weights."""

    vessel: Vessel = required(reference(Vessel), "The vessel whose hull is measured.")
    trim: float = defaulted(Measure("deg", above=-math.pi / 2, below=math.pi / 2), "The trim, bow down.", 0.0)
    water_density: float = defaulted(WATER_DENSITY, "The density of the water.", SEA_WATER)


@model
class Hydrostatics(HullAnalysis[Node[Particulars]]):
    """The hydrostatic particulars at one draught and trim."""

    keyword = "hydrostatics"
    title = "Hydrostatics"
    method = (
        f"{EXACT_INTEGRALS} Form coefficients use the waterline's length and breadth, and the draught amidships. MCT "
        "takes BM for the longitudinal GM."
    )
    results = HydrostaticResults

    draught: float = required(LENGTH, "Above the baseline, midway between the perpendiculars.")

    def plan(self) -> Node[Particulars]:
        return Node.of(
            at_draught,
            self.vessel.buoyant_hull,
            self.vessel.datum,
            draught=self.draught,
            trim=self.trim,
            water_density=self.water_density,
        )

    def conclude(self, solved: Solved[Node[Particulars]]) -> HydrostaticResults:
        return HydrostaticResults(**asdict(solved[solved.plan]))

    def warnings(self, results: HydrostaticResults, solved: Solved[Node[Particulars]]) -> Iterator[str]:
        if results.waterplane_area == 0:
            yield "The hull has no waterplane at this draught: it is under water."
        yield from hull_warnings(self.vessel)

    def exhibits(self, results: HydrostaticResults, solved: Solved[Node[Particulars]]) -> Iterator[Exhibit]:
        yield Figures("Particulars", figures(results))
        marks = {"B": centre_of_buoyancy(self.vessel, results)}
        yield from hull_at_waterline(self.vessel, results.draught, heel=0, trim=results.trim, marks=marks)


def centre_of_buoyancy(vessel: Vessel, results: HydrostaticResults) -> Array:
    """B in vessel axes, as the one row of an array of points."""
    return np.array([[results.lcb, results.tcb, vessel.baseline + (results.kb or 0)]], dtype=float)


def hull_warnings(vessel: Vessel) -> Iterator[str]:
    bottom, top = vessel.hull.bounds[:, 2]
    if abs(bottom - vessel.baseline) > _FARTHEST_BASELINE * (top - bottom):
        yield (
            f"Draughts and heights are measured from the baseline at z = {vessel.baseline:.6g} m, but the hull's "
            f"lowest point is at z = {bottom:.6g} m. Set the vessel's `baseline` if that is not meant."
        )
