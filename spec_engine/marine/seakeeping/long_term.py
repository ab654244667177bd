"""`long_term`: extremes and operability over a scatter table."""

from collections.abc import Iterator, Sequence

import numpy as np
from attrs import asdict, frozen

from solvers.common import SolverError
from solvers.motions.long_term import Lifetime
from solvers.motions.rigid_body import MOTIONS
from spec_engine.analyses.base import figures
from spec_engine.analyses.exhibits import Exhibit, Figures, Grid
from spec_engine.analyses.plans import Plan, Solved
from spec_engine.analyses.table_size import case_faults
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import ANGLE
from spec_engine.language.values import Missing, Quantity, Text, Value
from spec_engine.marine.environment.environment import scatter_counts
from spec_engine.marine.seakeeping.long_term_results import SHARE, Criterion, LifetimeReader, LongTermResults
from spec_engine.marine.seakeeping.motion_kinds import called
from spec_engine.marine.seakeeping.plans import response_nodes, wave_doubts
from spec_engine.marine.seakeeping.plans.motion_plan import MotionPlan, natural_frequencies_node, plan_motion
from spec_engine.marine.seakeeping.plans.validity import UNSOLVED, validity_of
from spec_engine.marine.seakeeping.plans.wave_plan import plan_waves
from spec_engine.marine.seakeeping.plans.wave_report import motion_warnings, wave_exhibits, wave_warnings
from spec_engine.marine.seakeeping.wave_analysis import (
    PANEL_METHOD,
    SeakeepingAnalysis,
    scatter_of,
    seakeeping_faults,
    site_doubts,
    site_of,
    source_of,
)
from spec_engine.model.fields import Fault, inner, model

_EXTREMES = ("extreme", "exceeded")
_YEAR = 365.25 * 86400
# The return period of the angles that are held to the range of linear theory.
_DESIGN_LIFE = 25 * _YEAR
_RETURN_PERIODS_SHOWN = {"Once in 1 year": 1, "Once in 25 years": 25, "Once in 100 years": 100}
_TIME_IN_DOUBT_WORTH_A_WARNING = 0.001


@frozen(kw_only=True)
class LongTermPlan(Plan):
    motion: MotionPlan
    lifetime: Node[Lifetime]


@model
class LongTerm(SeakeepingAnalysis[LongTermPlan]):
    """Extreme responses and operability over the scatter table of the environment."""

    keyword = "long_term"
    title = "Long-term response"
    method = (
        f"{PANEL_METHOD} Each sea state and heading is solved as for `motions`, and its rate of exceedance by "
        "Rice's formula is weighted by how often it occurs. A sea state whose response is in doubt counts as one in "
        "which work stops. A mooring has the stiffness that it has in calm water."
    )
    results = LongTermResults

    criteria: tuple[Criterion, ...] = inner(Criterion)

    def faults(self) -> Iterator[Fault]:
        yield from seakeeping_faults(self)
        yield from self.environment.scatter_faults(self.keyword)

    def excess_cases(self) -> Iterator[Fault]:
        return case_faults(self.label, "environment", scatter_counts(self.environment))

    def plan(self) -> LongTermPlan:
        site = site_of(self)
        waves = plan_waves(site, source_of(self))
        motion = plan_motion(site, waves, in_weather=False)
        lifetime = Node.of(
            response_nodes.lifetime,
            hydrodynamics=waves.hydrodynamics,
            matrices=motion.matrices,
            pose=waves.pose,
            points=site.points,
            climate=scatter_of(self.environment).climate,
            _stable=natural_frequencies_node(motion),
        )
        return LongTermPlan(motion=motion, lifetime=lifetime)

    def _reader(self, solved: Solved[LongTermPlan]) -> LifetimeReader:
        return LifetimeReader(self, solved[solved.plan.lifetime])

    def conclude(self, solved: Solved[LongTermPlan]) -> LongTermResults:
        reader = self._reader(solved)
        operability, at_headings = self._operability(reader)
        return LongTermResults(
            **asdict(validity_of(solved[solved.plan.motion.waves.hydrodynamics])),
            extreme=reader.extreme,
            exceeded=reader.exceeded,
            operability=operability,
            by_heading=[
                {"heading": heading, "operability": share}
                for heading, share in zip(reader.climate.headings, at_headings, strict=True)
            ],
        )

    def _operability(self, reader: LifetimeReader) -> tuple[float | Missing, Sequence[float | Missing]]:
        """The operability over all headings, and that at each."""
        missing = Missing(f"`{self.label}` has no `criterion`")
        if self.criteria:
            try:
                return reader.operability(self.criteria), list(reader.operability_by_heading(self.criteria))
            except SolverError as error:
                missing = Missing(f"{self.label}: {error}", undecided=True)
        return missing, [missing] * len(reader.climate.headings)

    def warnings(self, results: LongTermResults, solved: Solved[LongTermPlan]) -> Iterator[str]:
        motion = solved.plan.motion
        yield from wave_warnings(site_of(self), motion.waves, solved)
        yield from motion_warnings(self.loading, solved[motion.matrices])
        lifetime = solved[solved.plan.lifetime]
        time_in_doubt = np.sum(lifetime.shares * lifetime.doubtful.any(axis=2))
        if time_in_doubt > _TIME_IN_DOUBT_WORTH_A_WARNING:
            yield f"For {100 * time_in_doubt:.2g} % of the time, some response is in doubt: {UNSOLVED}."

    def reservations(self, results: LongTermResults, solved: Solved[LongTermPlan]) -> Iterator[Doubt]:
        waves = solved.plan.motion.waves
        yield from site_doubts(site_of(self), waves.calm, solved)
        yield from self._accuracy_doubts(results, solved)

        matrices = solved[solved.plan.motion.matrices]
        resonances = wave_doubts.resonances_in(self.environment, solved[waves.hydrodynamics].table, matrices)
        every_result = (*_EXTREMES, "operability", "by_heading")
        yield from wave_doubts.equation_doubts(
            self.loading, solved, solved[waves.pose], matrices, resonances, every_result
        )

        def largest_in_life(motion: str) -> float:
            return solved[solved.plan.lifetime].level_exceeded(MOTIONS.index(motion), 1 / _DESIGN_LIFE)

        yield from wave_doubts.linear_theory_doubts(largest_in_life, _EXTREMES)

    def _accuracy_doubts(self, results: LongTermResults, solved: Solved[LongTermPlan]) -> Iterator[Doubt]:
        hydrodynamics = solved[solved.plan.motion.waves.hydrodynamics]
        error = wave_doubts.error_in_seas(hydrodynamics, self.environment)
        yield from wave_doubts.panel_doubts(hydrodynamics, error, _EXTREMES)
        if isinstance(results.operability, Missing):
            return
        reader = self._reader(solved)

        # Were every response larger by a share, the sea states that are near a criterion would be lost.
        def change_overall(share: float) -> float:
            before = reader.operability(self.criteria)
            after = reader.with_responses_raised(share).operability(self.criteria)
            return wave_doubts.relative_change([before], [after])

        def change_at_any_heading(share: float) -> float:
            before = reader.operability_by_heading(self.criteria)
            after = reader.with_responses_raised(share).operability_by_heading(self.criteria)
            return wave_doubts.relative_change(before.tolist(), after.tolist())

        yield from wave_doubts.panel_doubts(hydrodynamics, error, ("operability",), change_overall)
        yield from wave_doubts.panel_doubts(hydrodynamics, error, ("by_heading",), change_at_any_heading)

    def exhibits(self, results: LongTermResults, solved: Solved[LongTermPlan]) -> Iterator[Exhibit]:
        yield _extremes_grid(results)
        if not isinstance(results.operability, Missing):
            yield _operability_figures(results, self._reader(solved), self.criteria)
            yield _headings_grid(results)
        yield from wave_exhibits(self.loading, solved.plan.motion.waves, solved)


def _extremes_grid(results: LongTermResults) -> Grid:
    columns: list[tuple[str, Sequence[Value]]] = [("Motion", [Text(motion.capitalize()) for motion in MOTIONS])]
    for title, years in _RETURN_PERIODS_SHOWN.items():
        period = Quantity.of(years * _YEAR, "year")
        columns.append((title, [called(results, "extreme", Text(motion), period, None) for motion in MOTIONS]))
    return Grid("Extreme amplitudes", columns)


def _operability_figures(results: LongTermResults, reader: LifetimeReader, criteria: Sequence[Criterion]) -> Figures:
    lines = figures(results, "operability")
    for criterion in criteria:
        share = np.sum(reader.lifetime.shares * reader.workable(criterion))
        lines.append((f"By {criterion.label} alone", SHARE.to_value(share, "")))
    return Figures("Operability", lines)


def _headings_grid(results: LongTermResults) -> Grid:
    headings = [ANGLE.to_value(row["heading"], "heading") for row in results.by_heading]
    shares = [SHARE.to_value(row["operability"], "operability") for row in results.by_heading]
    return Grid("Operability by heading", [("Heading", headings), ("Operability", shares)])
