"""`equilibrium`: where a loading floats."""

from collections.abc import Iterator

from spec_engine.analyses.base import figures
from spec_engine.analyses.exhibits import Exhibit, Figures
from spec_engine.analyses.plans import Solved
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import Measure
from spec_engine.marine.stability.floating_plan import (
    LIQUIDS_AND_DAMAGE,
    EquilibriumResults,
    FloatingPlan,
    LoadingAnalysis,
    floating_doubts,
    floating_drawings,
    floating_results,
    plan_floating,
    position_warnings,
)
from spec_engine.marine.stability.hydrostatics import EXACT_INTEGRALS
from spec_engine.marine.vessel.loading_report import loading_tables
from spec_engine.model.fields import defaulted, model


@model
class Equilibrium(LoadingAnalysis[FloatingPlan]):
    """The stable floating position. With negative GM, that is the angle of loll."""

    keyword = "equilibrium"
    title = "Floating position"
    method = (
        f"{EXACT_INTEGRALS} The vessel is let go upright, free to sink, trim and heel, and the first position that is "
        f"stable in both heel and trim is given. A heeling moment does not change with heel. {LIQUIDS_AND_DAMAGE}"
    )
    results = EquilibriumResults

    heeling_moment: float = defaulted(Measure("kN*m"), "A steady moment; positive heels to starboard.", 0.0)

    def plan(self) -> FloatingPlan:
        return plan_floating(self.loading, self.heeling_moment)

    def conclude(self, solved: Solved[FloatingPlan]) -> EquilibriumResults:
        plan = solved.plan
        return floating_results(self.loading, solved[plan.equilibrium], solved[plan.upright])

    def warnings(self, results: EquilibriumResults, solved: Solved[FloatingPlan]) -> Iterator[str]:
        return position_warnings(self.loading.vessel, results)

    def reservations(self, results: EquilibriumResults, solved: Solved[FloatingPlan]) -> Iterator[Doubt]:
        return floating_doubts(self.loading, solved[solved.plan.equilibrium])

    def exhibits(self, results: EquilibriumResults, solved: Solved[FloatingPlan]) -> Iterator[Exhibit]:
        yield from loading_tables(self.loading)
        yield Figures("Floating position", figures(results))
        yield from floating_drawings(self.loading, results)
