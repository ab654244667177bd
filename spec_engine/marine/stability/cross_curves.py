"""`cross_curves`: KN against displacement and heel."""

import math
from collections.abc import Iterator
from typing import TypedDict

import numpy as np
from attrs import frozen

from solvers.hydrostatics.cross_curves import keel_levers
from solvers.hydrostatics.particulars import Particulars, at_draught
from spec_engine.analyses.base import result
from spec_engine.analyses.exhibits import Axis, Exhibit, Grid, Plot, Series
from spec_engine.analyses.plans import Plan, Solved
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


class _Row(TypedDict):
    displacement: float | Missing
    heel: float
    kn: float | Missing | None


@frozen
class CrossCurveResults:
    table: list[_Row] = result(TableOf(_COLUMNS), "A row for each displacement and heel")


@frozen(kw_only=True)
class CrossCurvePlan(Plan):
    levers: tuple[tuple[Node[tuple[float | None, ...]], ...], ...]
    """For each displacement, a node for each run of heels, so that a long table shows its progress."""
    displacements: tuple[float | Node[float], ...]
    """Each is a node where it comes from a draught."""


def displacement_of(particulars: Particulars) -> float:
    return particulars.displacement


@model
class CrossCurves(HullAnalysis[CrossCurvePlan]):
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
        if self.displacements:
            counts = {"displacements": len(self.displacements)}
        else:
            counts = {"draughts": len(self.draughts or ())}
        counts["heels"] = len(self.heels)
        longest = max(counts, key=lambda field: counts[field])
        yield from size_faults(self.label, longest, counts, len(_COLUMNS))

    def _runs_of_heels(self) -> list[tuple[float, ...]]:
        return [self.heels[part] for part in in_parts(len(self.heels), _HEELS_IN_A_PART)]

    def plan(self) -> CrossCurvePlan:
        hull = self.vessel.buoyant_hull
        datum = self.vessel.datum
        density = self.water_density
        displacements: list[float | Node[float]] = []
        for draught in self.draughts or ():
            particulars = Node.of(at_draught, hull, datum, draught, trim=self.trim, water_density=density)
            displacements.append(Node.of(displacement_of, particulars))
        # Only one of the two lists is given.
        displacements += self.displacements or ()
        levers = []
        for displacement in displacements:
            runs = tuple(
                Node.of(keel_levers, hull, datum, displacement, heels=heels, trim=self.trim, water_density=density)
                for heels in self._runs_of_heels()
            )
            levers.append(runs)
        return CrossCurvePlan(levers=tuple(levers), displacements=tuple(displacements))

    def conclude(self, solved: Solved[CrossCurvePlan]) -> CrossCurveResults:
        table: list[_Row] = []
        for given, runs in zip(solved.plan.displacements, solved.plan.levers, strict=True):
            displacement = solved.or_missing(given) if isinstance(given, Node) else given
            for heels, run in zip(self._runs_of_heels(), runs, strict=True):
                levers = solved.or_missing(run)
                for index, heel in enumerate(heels):
                    lever = levers if isinstance(levers, Missing) else levers[index]
                    table.append({"displacement": displacement, "heel": heel, "kn": lever})
        return CrossCurveResults(table)

    def exhibits(self, results: CrossCurveResults, solved: Solved[CrossCurvePlan]) -> Iterator[Exhibit]:
        # The table runs through all the heels at one displacement, and then through those at the next.
        heel_count = len(self.heels)
        rows_by_heel = {
            f"{math.degrees(heel):.6g}°": results.table[index::heel_count] for index, heel in enumerate(self.heels)
        }
        at_first_heel = results.table[::heel_count]
        displacements = [_DISPLACEMENT.to_value(row["displacement"], "displacement") for row in at_first_heel]
        columns = [("Displacement", displacements)]
        series = []
        for heading, rows in rows_by_heel.items():
            columns.append((heading, [LENGTH.to_value(row["kn"], "kn") for row in rows]))
            points = [(row["displacement"], row["kn"]) for row in rows if isinstance(row["kn"], float)]
            series.append(Series(heading, np.array(points).reshape(-1, 2)))
        yield Grid("KN", columns)
        yield Plot("KN against displacement", Axis("Displacement", "t"), Axis("KN", "m"), series)
