"""`hydrostatic_table`: the particulars over a range of draughts."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from attrs import asdict, frozen

from solvers.hydrostatics.particulars import Particulars, at_draughts
from spec_engine.analyses.base import result, result_specs
from spec_engine.analyses.exhibits import Axis, Exhibit, Grid, Plot, Series
from spec_engine.analyses.plans import Plan, Solved
from spec_engine.analyses.table_size import in_parts, size_faults
from spec_engine.graph.nodes import Node
from spec_engine.language.kinds import LENGTH, ListOf
from spec_engine.language.table_kinds import TableOf
from spec_engine.marine.stability.hydrostatics import EXACT_INTEGRALS, HullAnalysis, HydrostaticResults, hull_warnings
from spec_engine.model.fields import Fault, model, required

_COLUMNS = {name: spec.kind for name, spec in result_specs(HydrostaticResults).items()}
_DRAUGHTS_IN_A_PART = 200
# The headings of the columns in each of the report's two tables.
_PRINTED = {
    "Displacement and centres": {
        "displacement": "Displacement",
        "volume": "Volume",
        "lcb": "LCB",
        "kb": "KB",
        "lcf": "LCF",
        "km_t": "KMT",
        "km_l": "KML",
    },
    "Areas and form": {
        "tpc": "TPC",
        "mct": "MCT",
        "waterplane_area": "Waterplane",
        "wetted_area": "Wetted area",
        "cb": "Cb",
        "cp": "Cp",
        "cm": "Cm",
        "cwp": "Cwp",
    },
}


@frozen
class TableResults:
    table: list[dict[str, Any]] = result(
        TableOf(_COLUMNS), "A row for each draught, and a column for each result of `hydrostatics`"
    )


@frozen(kw_only=True)
class HydrostaticTablePlan(Plan):
    parts: tuple[Node[tuple[Particulars, ...]], ...]
    """A node for each run of draughts, so that a long table shows its progress."""


@model
class HydrostaticTable(HullAnalysis[HydrostaticTablePlan]):
    """The hydrostatic particulars over a range of draughts."""

    keyword = "hydrostatic_table"
    title = "Hydrostatic table"
    method = f"{EXACT_INTEGRALS} Each row is worked out for itself, and none is interpolated."
    results = TableResults

    draughts: tuple[float, ...] = required(ListOf(LENGTH, fewest=1), "The draughts, as in `1 m .. 6 m step 0.5 m`.")

    def faults(self) -> Iterator[Fault]:
        yield from size_faults(self.label, "draughts", {"draughts": len(self.draughts)}, len(_COLUMNS))
        yield from super().faults()

    def plan(self) -> HydrostaticTablePlan:
        hull = self.vessel.buoyant_hull
        datum = self.vessel.datum
        parts = tuple(
            Node.of(at_draughts, hull, datum, self.draughts[part], trim=self.trim, water_density=self.water_density)
            for part in in_parts(len(self.draughts), _DRAUGHTS_IN_A_PART)
        )
        return HydrostaticTablePlan(parts=parts)

    def conclude(self, solved: Solved[HydrostaticTablePlan]) -> TableResults:
        return TableResults([asdict(row) for part in solved.plan.parts for row in solved[part]])

    def warnings(self, results: TableResults, solved: Solved[HydrostaticTablePlan]) -> Iterator[str]:
        submerged = [row["draught"] for row in results.table if row["volume"] > 0 and not row["waterplane_area"]]
        if submerged:
            yield f"The hull has no waterplane at a draught of {min(submerged):.6g} m: it is under water."
        yield from hull_warnings(self.vessel)

    def exhibits(self, results: TableResults, solved: Solved[HydrostaticTablePlan]) -> Iterator[Exhibit]:
        for title, headings in _PRINTED.items():
            columns = []
            for name, heading in {"draught": "Draught", **headings}.items():
                columns.append((heading, [_COLUMNS[name].to_value(row[name], name) for row in results.table]))
            yield Grid(title, columns)
        points = np.array(sorted((row["displacement"], row["draught"]) for row in results.table))
        yield Plot(
            "Displacement against draught", Axis("Displacement", "t"), Axis("Draught", "m"), [Series("", points)]
        )
