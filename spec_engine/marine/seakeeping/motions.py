"""`motions`: RAOs, natural periods, and the statistics of one sea."""

from collections.abc import Iterator

import numpy as np

from solvers.common import GRAVITY
from solvers.motions.rigid_body import MOTIONS
from spec_engine.analyses.base import figures, result_specs
from spec_engine.analyses.exhibits import Exhibit, Figures, Grid
from spec_engine.analyses.plans import Solved
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import Measure
from spec_engine.language.values import Text
from spec_engine.marine.seakeeping.motion_kinds import called
from spec_engine.marine.seakeeping.motion_plots import response_plots
from spec_engine.marine.seakeeping.motions_doubts import IN_THE_SEA, accuracy_doubts, seaway_doubts
from spec_engine.marine.seakeeping.motions_results import DRIFTING, MotionReader, MotionResults
from spec_engine.marine.seakeeping.plans.motion_plan import SeawayPlan, plan_motion, plan_seaway
from spec_engine.marine.seakeeping.plans.wave_doubts import linear_theory_doubts
from spec_engine.marine.seakeeping.plans.wave_plan import plan_waves
from spec_engine.marine.seakeeping.plans.wave_report import motion_warnings, wave_exhibits, wave_warnings
from spec_engine.marine.seakeeping.wave_analysis import (
    PANEL_METHOD,
    SeakeepingAnalysis,
    seakeeping_faults,
    site_doubts,
    site_of,
    source_of,
)
from spec_engine.model.fields import Fault, defaulted, model

_OCHI_FROUDE_NUMBER = 0.093
_DEGREES_OF_YAW_WORTH_A_WARNING = 1


def _ochi_threshold(analysis: "Motions") -> float:
    vessel = analysis.loading.vessel
    length = vessel.fore_perpendicular - vessel.aft_perpendicular
    return _OCHI_FROUDE_NUMBER * float(np.sqrt(GRAVITY * length))


@model
class Motions(SeakeepingAnalysis[SeawayPlan]):
    """The vessel's response to the waves of its environment, about its reference point."""

    keyword = "motions"
    title = "Motions in waves"
    method = (
        f"{PANEL_METHOD} The six motions are solved together, with drag linearised for this sea, at frequencies "
        "close enough to resolve every resonance. Amplitudes follow Rayleigh's distribution, relative motion is "
        "measured from the undisturbed wave, and drift comes from the momentum of the far field."
    )
    results = MotionResults

    slamming_velocity: float = defaulted(
        Measure("m/s", least=0),
        "The speed of entry above which a point slams.",
        _ochi_threshold,
        "0.093 √(gL), after Ochi",
    )

    def faults(self) -> Iterator[Fault]:
        yield from seakeeping_faults(self)
        if self.environment.has_scatter:
            message = "`motions` is for one sea state, but this environment has a scatter table"
            yield Fault("environment", message, "use `long_term`")

    def plan(self) -> SeawayPlan:
        site = site_of(self)
        waves = plan_waves(site, source_of(self))
        return plan_seaway(site, plan_motion(site, waves, in_weather=True))

    def conclude(self, solved: Solved[SeawayPlan]) -> MotionResults:
        return MotionReader(self, solved).results()

    def warnings(self, results: MotionResults, solved: Solved[SeawayPlan]) -> Iterator[str]:
        motion = solved.plan.motion
        matrices = solved[motion.matrices]
        yield from wave_warnings(site_of(self), motion.waves, solved)
        yield from motion_warnings(self.loading, matrices)
        if matrices.strips.drag.any() and not results.hs:
            yield "There are no waves to linearise the drag for, so the RAOs have no drag in them."
        if motion.mean is not None:
            yaw = np.degrees(solved[motion.mean].rest.positions[0, 5])
            if abs(yaw) > _DEGREES_OF_YAW_WORTH_A_WARNING:
                yield f"The vessel has turned {yaw:.1f}° on its mooring. Motions and RAO headings are in its own axes."
            if self.file and results.hs:
                yield "WAMIT's .1 and .3 files hold no drift forces, so the mean position leaves them out."

    def reservations(self, results: MotionResults, solved: Solved[SeawayPlan]) -> Iterator[Doubt]:
        waves = solved.plan.motion.waves
        yield from site_doubts(site_of(self), waves.calm, solved)
        yield from accuracy_doubts(solved[waves.hydrodynamics], self.environment, results.points)
        yield from seaway_doubts(self.loading, solved.plan, solved, IN_THE_SEA)
        yield from linear_theory_doubts(results.most_probable_max)

    def exhibits(self, results: MotionResults, solved: Solved[SeawayPlan]) -> Iterator[Exhibit]:
        if self.environment.sea:
            yield _motions_grid(results, "natural_period", "rms", "significant", "most_probable_max")
            yield _sea_figures(results)
            for point in results.points:
                yield Figures(f"At {point.label}", figures(point))
        else:
            yield _motions_grid(results, "natural_period")
        plan = solved.plan
        waves = plan.motion.waves
        yield from wave_exhibits(self.loading, waves, solved)
        table = solved[waves.hydrodynamics].table
        yield from response_plots(table, solved[plan.motion.matrices], solved[plan.seaway].drag, solved[plan.sea])


def _motions_grid(results: MotionResults, *names: str) -> Grid:
    """A row for each motion, and a column for each of the named results."""
    specs = result_specs(MotionResults)
    headings = ("Motion", [Text(motion.capitalize()) for motion in MOTIONS])
    columns = [(specs[name].title, [called(results, name, Text(motion)) for motion in MOTIONS]) for name in names]
    return Grid("Motions", [headings, *columns])


def _sea_figures(results: MotionResults) -> Figures:
    drifts = [(f"Mean drift in {motion}", called(results, "mean_drift", Text(motion))) for motion in DRIFTING]
    return Figures("The sea", figures(results, "hs", "tz") + drifts)
