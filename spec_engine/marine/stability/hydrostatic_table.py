"""`hydrostatic_table`: the particulars over a range of draughts."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from attrs import asdict, frozen

from solvers.hydrostatics.particulars import at_draughts
from spec_engine.analyses.base import result, result_specs
from spec_engine.analyses.exhibits import Axis, Exhibit, Grid, Plot, Series
from spec_engine.analyses.plans import Solved
from spec_engine.analyses.table_size import in_parts, size_faults
from spec_engine.graph.nodes import Node
from spec_engine.language.kinds import LENGTH, ListOf
from spec_engine.language.table_kinds import TableOf
from spec_engine.marine.stability.hydrostatics import EXACT_INTEGRALS, HullAnalysis, HydrostaticResults, hull_warnings
from spec_engine.model.fields import Fault, model, required

_COLUMNS = {name: spec.kind for name, spec in result_specs(HydrostaticResults).items()}
_DRAUGHTS_IN_A_PART = 200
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


@model
class HydrostaticTable(HullAnalysis):
    """The hydrostatic particulars over a range of draughts."""

    keyword = "hydrostatic_table"
    title = "Hydrostatic table"
    method = f"{EXACT_INTEGRALS} Each row is worked out for itself, and none is interpolated."
    results = TableResults

    draughts: tuple[float, ...] = required(ListOf(LENGTH, fewest=1), "The draughts, as in `1 m .. 6 m step 0.5 m`.")

    def faults(self) -> Iterator[Fault]:
        yield from size_faults(self.label, "draughts", {"draughts": len(self.draughts)}, len(_COLUMNS))
        yield from super().faults()

    def _parts(self) -> dict[str, slice]:
        return in_parts(len(self.draughts), _DRAUGHTS_IN_A_PART)

    def plan(self) -> dict[str, Node]:
        hull, datum = self.vessel.buoyant_hull, self.vessel.datum
        return {
            f"rows{name}": Node.of(at_draughts, hull, datum, self.draughts[part], self.trim, self.water_density)
            for name, part in self._parts().items()
        }

    def conclude(self, outputs: Solved) -> TableResults:
        return TableResults([asdict(row) for name in self._parts() for row in outputs[f"rows{name}"]])

    def warnings(self, results: TableResults, outputs: Solved) -> Iterator[str]:
        if drowned := [row["draught"] for row in results.table if row["volume"] > 0 and not row["waterplane_area"]]:
            yield f"The hull has no waterplane at a draught of {min(drowned):.6g} m: it is under water."
        yield from hull_warnings(self.vessel)

    def exhibits(self, results: TableResults, outputs: Solved) -> Iterator[Exhibit]:
        for title, columns in _PRINTED.items():
            headings = {"draught": "Draught", **columns}.items()
            yield Grid(
                title,
                [
                    (heading, [_COLUMNS[name].to_value(row[name], name) for row in results.table])
                    for name, heading in headings
                ],
            )
        points = np.array(sorted((row["displacement"], row["draught"]) for row in results.table))
        yield Plot(
            "Displacement against draught", Axis("Displacement", "t"), Axis("Draught", "m"), [Series("", points)]
        )
