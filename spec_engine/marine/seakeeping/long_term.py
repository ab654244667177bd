"""`long_term`: extremes and operability over a scatter table."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, SolverError
from solvers.motions import long_term as solver
from solvers.motions import resonance
from solvers.motions.equation import MotionMatrices
from solvers.motions.hydrodynamic_data import HydrodynamicData
from solvers.motions.rigid_body import MOTIONS, Pose
from solvers.motions.seaway import AT_POINTS
from spec_engine.analyses.base import figures, result, result_specs
from spec_engine.analyses.exhibits import Exhibit, Figures, Grid
from spec_engine.analyses.plans import Solved
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.analyses.table_size import case_faults
from spec_engine.graph.node_functions import node_function
from spec_engine.graph.nodes import Node, Shared
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language.doubts import Doubt
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.functions.numbers import QUANTITY
from spec_engine.language.kinds import ANGLE, Kind, Measure, Words
from spec_engine.language.operators import same_kind
from spec_engine.language.table_kinds import TableOf
from spec_engine.language.values import Missing, Quantity, Text
from spec_engine.marine.environment.environment import scatter_counts
from spec_engine.marine.seakeeping import wave_doubts
from spec_engine.marine.seakeeping.motion_plan import SeakeepingAnalysis
from spec_engine.marine.seakeeping.motions import UNSOLVED, PointResults, natural_frequencies, size_of
from spec_engine.marine.seakeeping.wave_plan import PANEL_METHOD, Validity
from spec_engine.marine.vessel.vessel import PointOfInterest
from spec_engine.model.fields import Fault, Model, inner, model, optional, reference, required

_RESPONSE = Parameter("response", Words((*MOTIONS, *AT_POINTS)))
_AT = Parameter("point", reference(PointOfInterest), None)
_SHARE = Measure("%")
_EXTREMES = ("extreme", "exceeded")
_YEAR = 365.25 * 86400


def _kind_of(response: str) -> Kind:
    return size_of(response) if response in MOTIONS else result_specs(PointResults)[response].kind


@model
class Criterion(Model):
    """A limit on one response, above which work stops."""

    keyword = "criterion"

    response: str = required(_RESPONSE.kind, "A motion, or a response at `point`.")
    point: PointOfInterest | None = optional(reference(PointOfInterest), "Where, for a response that is not a motion.")
    rms: Quantity = required(QUANTITY, "The greatest root mean square that is allowed.")

    def faults(self) -> Iterator[Fault]:
        kind = _kind_of(self.response)
        if not same_kind(kind.example() or self.rms, self.rms):
            yield Fault("rms", f"a limit on {self.response} needs {kind.noun}")
        if (self.response in MOTIONS) != (self.point is None):
            yield Fault("point", f"{self.response} {'is not measured at a' if self.point else 'needs a'} `point`")


@frozen(kw_only=True)
class LongTermResults(Validity):
    extreme: Callable[..., float] = result(
        FunctionOf((_RESPONSE, Parameter("return_period", Measure("year", above=0)), _AT), _kind_of),
        "The amplitude that is passed once in a return period",
    )
    exceeded: Callable[..., float] = result(
        FunctionOf((_RESPONSE, Parameter("probability", Measure("", above=0, below=1)), _AT), _kind_of),
        "The amplitude that each cycle passes with a probability",
    )
    operability: float | Missing = result(_SHARE, "Share of the time in which every criterion is met")
    by_heading: list[dict[str, Any]] = result(
        TableOf({"heading": ANGLE, "operability": _SHARE}), "Operability at each heading"
    )


@node_function(runs_nodes=True)
def lifetime(
    loads: HydrodynamicData,
    rig: MotionMatrices,
    pose: Pose,
    points: Array,
    climate: solver.Climate,
    _stable: object,
    *,
    scheduler: Scheduler,
) -> solver.Lifetime:
    shared = Shared((loads.table, rig, pose.to_earth(points), climate))
    return solver.lifetime(
        climate, lambda cases: scheduler.each([Node.of(_at_period, shared, case) for case in cases], "Sea states")
    )


def _at_period(shared: Shared, case: tuple[float, float]) -> Any:
    table, rig, points, climate = shared.value
    return solver.at_period(table, rig, points, climate, case)


@model
class LongTerm(SeakeepingAnalysis):
    """Extreme responses and operability over the scatter table of the environment."""

    keyword = "long_term"
    title = "Long-term response"
    method = (
        f"{PANEL_METHOD} Each sea state and heading is solved as for `motions`, and its rate of exceedance by "
        "Rice's formula is "
        "weighted by how often it occurs. A sea state whose response is in doubt counts as one in which work stops. "
        "A mooring has the stiffness that it has in calm water."
    )
    results = LongTermResults

    criteria: tuple[Criterion, ...] = inner(Criterion)

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        yield from self.environment.scatter_faults(self.keyword)

    @property
    def climate(self) -> solver.Climate:
        scatter: Any = self.environment.waves[0]
        return scatter.climate

    def excess_cases(self) -> Iterator[Fault]:
        return case_faults(self.label, "environment", scatter_counts(self.environment))

    def plan(self) -> dict[str, Node]:
        nodes = self.motion_nodes(in_weather=False)
        stable = Node.of(natural_frequencies, nodes["loads"], nodes["rig"])
        return nodes | {
            "lifetime": Node.of(
                lifetime, nodes["loads"], nodes["rig"], nodes["pose"], self.vessel_points(), self.climate, stable
            )
        }

    def _row(self, response: str, point: PointOfInterest | None) -> int:
        places = self.loading.vessel.points
        if response in MOTIONS:
            return MOTIONS.index(response)
        if point not in places:
            raise SolverError(f"{response} needs a point of `{self.loading.vessel.label}`")
        return 6 + len(AT_POINTS) * places.index(point) + AT_POINTS.index(response)

    def _workable(self, life: solver.Lifetime, criterion: Criterion) -> np.ndarray:
        row = self._row(criterion.response, criterion.point)
        return (life.rms[..., row] <= criterion.rms.value) & ~life.doubtful[..., row]

    def _operability_by_heading(self, life: solver.Lifetime) -> Array:
        return self.climate.shares @ np.all([self._workable(life, criterion) for criterion in self.criteria], axis=0)

    def conclude(self, outputs: Solved) -> LongTermResults:
        life: solver.Lifetime = outputs["lifetime"]

        def level(response: str, point: PointOfInterest | None, rate: Callable[[int], float]) -> float:
            row = self._row(response, point)
            amplitude = life.level_exceeded(row, rate(row))
            # A response that is in doubt may be understated, so a high sea counts whatever was computed for it.
            high = self.climate.hs[:, None] > self.climate.hs.max() / 2
            if (life.doubtful[..., row] & (high | (life.rms[..., row] > amplitude / 10))).any():
                raise SolverError(UNSOLVED)
            return amplitude

        shares: Any = [Missing(f"`{self.label}` has no `criterion`")] * len(self.climate.headings)
        try:
            if self.criteria:
                shares = self._operability_by_heading(life)
        except SolverError as error:
            shares = [Missing(f"{self.label}: {error}", undecided=True)] * len(shares)
        return LongTermResults(
            **self.validity(outputs["loads"]),
            extreme=lambda response, period, point=None: level(response, point, lambda _: 1 / period),
            exceeded=lambda response, chance, point=None: level(
                response, point, lambda row: chance * life.mean_rate(row)
            ),
            operability=shares[0] if isinstance(shares[0], Missing) else float(self.climate.heading_shares @ shares),
            by_heading=[
                {"heading": heading, "operability": share}
                for heading, share in zip(self.climate.headings, shares, strict=True)
            ],
        )

    def warnings(self, results: LongTermResults, outputs: Solved) -> Iterator[str]:
        yield from self.wave_warnings(results, outputs)
        yield from self.motion_warnings(outputs)
        life = outputs["lifetime"]
        if (share := np.sum(life.shares * life.doubtful.any(axis=2))) > 0.001:
            yield f"For {100 * share:.2g} % of the time, some response is in doubt: {UNSOLVED}."

    def reservations(self, results: LongTermResults, outputs: Solved) -> Iterator[Doubt]:
        yield from super().reservations(results, outputs)
        life: solver.Lifetime = outputs["lifetime"]
        yield from self.panel_reservations(outputs, _EXTREMES)
        if not isinstance(results.operability, Missing):
            overall = partial(self._change_in_operability, life, by_heading=False)
            yield from self.panel_reservations(outputs, ("operability",), overall)
            at_each = partial(self._change_in_operability, life, by_heading=True)
            yield from self.panel_reservations(outputs, ("by_heading",), at_each)
        yield from self.motion_reservations(outputs, (*_EXTREMES, "operability", "by_heading"))
        yield from wave_doubts.linear_theory_doubts(
            lambda motion: life.level_exceeded(MOTIONS.index(motion), 1 / (25 * _YEAR)), _EXTREMES
        )

    def undamped_resonances(self, outputs: Solved) -> list[resonance.Resonance]:
        sea_for = partial(wave_doubts.telling_sea, self.environment)
        return resonance.undamped_resonances(outputs["loads"].table, outputs["rig"], sea_for)

    def _change_in_operability(self, life: solver.Lifetime, error: float, by_heading: bool) -> float:
        """Were every response larger by `error`, the sea states that are near a criterion would be lost."""
        before = self._operability_by_heading(life)
        after = self._operability_by_heading(evolve(life, rms=life.rms * (1 + error)))
        if by_heading:
            return wave_doubts.relative_change(before.tolist(), after.tolist())
        shares = self.climate.heading_shares
        return wave_doubts.relative_change([float(shares @ before)], [float(shares @ after)])

    def exhibits(self, results: LongTermResults, outputs: Solved) -> Iterator[Exhibit]:
        extreme: Any = result_specs(LongTermResults)["extreme"].kind.to_value(results.extreme, "extreme")
        columns = [
            (
                f"Once in {years} year{'s' * (years > 1)}",
                [extreme.run(Text(motion), Quantity.of(years * _YEAR, "year"), None) for motion in MOTIONS],
            )
            for years in (1, 25, 100)
        ]
        yield Grid("Extreme amplitudes", [("Motion", [Text(motion.capitalize()) for motion in MOTIONS]), *columns])
        if not isinstance(results.operability, Missing):
            life = outputs["lifetime"]
            alone = [
                (
                    f"By {criterion.label} alone",
                    _SHARE.to_value(np.sum(life.shares * self._workable(life, criterion)), ""),
                )
                for criterion in self.criteria
            ]
            yield Figures("Operability", [*figures(results, "operability"), *alone])
            kinds = {"heading": ANGLE, "operability": _SHARE}
            yield Grid(
                "Operability by heading",
                [
                    (name.capitalize(), [kind.to_value(row[name], name) for row in results.by_heading])
                    for name, kind in kinds.items()
                ],
            )
        yield from self.validity_exhibits(results, outputs)
