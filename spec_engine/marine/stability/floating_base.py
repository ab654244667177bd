"""The functions of `floating_plan` as methods, for the analyses whose plans are dictionaries."""

from collections.abc import Iterator

from solvers.common import Array
from spec_engine.analyses.exhibits import Exhibit
from spec_engine.analyses.plans import Solved
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.marine.stability.floating_plan import (
    EquilibriumResults,
    LoadingAnalysis,
    deck_edge_of,
    floating_doubts,
    floating_drawings,
    floating_results,
    plan_floating,
    position_warnings,
)
from spec_engine.model.fields import model


@model
class FloatingBase(LoadingAnalysis):
    def floating_nodes(self, heeling_moment: float) -> dict[str, Node]:
        plan = plan_floating(self.loading, heeling_moment)
        return {"upright": plan.upright, "equilibrium": plan.equilibrium}

    def deck_edge(self) -> Array | Node:
        return deck_edge_of(self.loading.vessel)

    def floating_results(self, outputs: Solved, name: str = "equilibrium") -> EquilibriumResults:
        return floating_results(self.loading, outputs[name], outputs["upright"] if "upright" in outputs.plan else None)

    def floating_warnings(self, results: EquilibriumResults, outputs: Solved) -> Iterator[str]:
        """For an analysis that does not raise `floating_doubts` as reservations."""
        yield from self.position_warnings(results, outputs)
        yield from (doubt.message for doubt in self.floating_doubts(results, outputs))

    def position_warnings(self, results: EquilibriumResults, outputs: Solved) -> Iterator[str]:
        return position_warnings(self.loading.vessel, results)

    def floating_doubts(
        self, results: EquilibriumResults, outputs: Solved, name: str = "equilibrium"
    ) -> Iterator[Doubt]:
        return floating_doubts(self.loading, outputs[name])

    def drawings(self, results: EquilibriumResults) -> Iterator[Exhibit]:
        return floating_drawings(self.loading, results)
