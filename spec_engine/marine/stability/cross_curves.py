"""`cross_curves`: KN against displacement and heel."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from attrs import frozen

from solvers.hydrostatics.cross_curves import keel_levers
from solvers.hydrostatics.particulars import Particulars, at_draught
from spec_engine.analyses.base import result
from spec_engine.analyses.exhibits import Axis, Exhibit, Grid, Plot, Series
from spec_engine.analyses.plans import Solved
from spec_engine.analyses.table_size import in_parts, size_faults
from spec_engine.graph.nodes import Node
from spec_engine.language.kinds import ANGLE, LENGTH, ListOf, Measure
from spec_engine.language.table_kinds import TableOf
from spec_engine.language.values import Missing
from spec_engine.marine.stability.hydrostatics import EXACT_INTEGRALS, HullAnalysis
from spec_engine.model.fields import Fault, defaulted, model, optional

HEELS = ListOf(Measure("deg", least=-math.pi, most=math.pi), fewest=1)
_DISPLACEMENT = Measure("t", above=0)
_COLUMNS = {"displacement": _DISPLACEMENT, "heel": ANGLE, "kn": LENGTH}
_HEELS_IN_A_PART = 2000


@frozen
class CrossCurveResults:
    table: list[dict[str, Any]] = result(TableOf(_COLUMNS), "A row for each displacement and heel")


def displacement_of(particulars: Particulars) -> float:
    return particulars.displacement


@model
class CrossCurves(HullAnalysis):
    """The righting lever about the keel, KN, from which GZ = KN − KG sin(heel)."""

    keyword = "cross_curves"
    title = "Cross curves of stability"
    method = (
        f"{EXACT_INTEGRALS} The centre of gravity is put on the baseline, where it gives the stated trim upright, "
        "and the hull is then free to sink and trim as it heels."
    )
    results = CrossCurveResults

    displacements: tuple[float, ...] | None = optional(ListOf(_DISPLACEMENT, fewest=1), "The displacements.")
    draughts: tuple[float, ...] | None = optional(
        ListOf(LENGTH, fewest=1), "Upright draughts, in place of `displacements`."
    )
    heels: tuple[float, ...] = defaulted(
        HEELS, "The heels, to starboard.", tuple(np.radians(range(10, 91, 10))), "10° to 90° by 10°"
    )

    def faults(self) -> Iterator[Fault]:
        if (self.displacements is None) == (self.draughts is None):
            yield Fault("draughts", "cross curves need either `displacements` or `draughts`", "give one of the two")
        rows = "displacements" if self.displacements else "draughts"
        counts = {rows: len(self.displacements or self.draughts or ()), "heels": len(self.heels)}
        yield from size_faults(self.label, max(counts, key=counts.__getitem__), counts, len(_COLUMNS))

    def _parts(self) -> dict[str, slice]:
        return in_parts(len(self.heels), _HEELS_IN_A_PART)

    def plan(self) -> dict[str, Node]:
        hull, datum, density = self.vessel.buoyant_hull, self.vessel.datum, self.water_density
        at_draughts = [
            Node.of(displacement_of, Node.of(at_draught, hull, datum, draught, self.trim, density))
            for draught in self.draughts or ()
        ]
        masses = [*(self.displacements or ()), *at_draughts]
        levers = {
            f"levers {row}{name}": Node.of(keel_levers, hull, datum, mass, self.heels[part], self.trim, density)
            for row, mass in enumerate(masses)
            for name, part in self._parts().items()
        }
        return levers | {f"displacement {row}": node for row, node in enumerate(at_draughts)}

    def conclude(self, outputs: Solved) -> CrossCurveResults:
        table = []
        for row, given in enumerate(self.displacements or self.draughts or ()):
            displacement = given if self.displacements else outputs.or_missing(f"displacement {row}")
            for name, part in self._parts().items():
                levers = outputs.or_missing(f"levers {row}{name}")
                for column, heel in enumerate(self.heels[part]):
                    lever = levers if isinstance(levers, Missing) else levers[column]
                    table.append({"displacement": displacement, "heel": heel, "kn": lever})
        return CrossCurveResults(table)

    def exhibits(self, results: CrossCurveResults, outputs: Solved) -> Iterator[Exhibit]:
        by_heel = {
            f"{math.degrees(heel):.6g}°": results.table[column :: len(self.heels)]
            for column, heel in enumerate(self.heels)
        }
        displacements = [
            _DISPLACEMENT.to_value(row["displacement"], "displacement") for row in results.table[:: len(self.heels)]
        ]
        levers = [(heel, [LENGTH.to_value(row["kn"], "kn") for row in rows]) for heel, rows in by_heel.items()]
        yield Grid("KN", [("Displacement", displacements), *levers])
        series = [
            Series(
                heel,
                np.array([(row["displacement"], row["kn"]) for row in rows if isinstance(row["kn"], float)]).reshape(
                    -1, 2
                ),
            )
            for heel, rows in by_heel.items()
        ]
        yield Plot("KN against displacement", Axis("Displacement", "t"), Axis("KN", "m"), series)
