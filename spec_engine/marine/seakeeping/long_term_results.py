"""The criteria and the results of `long_term`."""

from collections.abc import Callable, Iterator, Sequence
from typing import Protocol

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Mask, SolverError
from solvers.motions.long_term import Climate, Lifetime
from solvers.motions.rigid_body import MOTIONS
from solvers.motions.seaway import AT_POINTS
from spec_engine.analyses.base import result, result_specs
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.functions.numbers import QUANTITY
from spec_engine.language.kinds import ANGLE, Kind, Measure, Words
from spec_engine.language.operators import same_kind
from spec_engine.language.table_kinds import TableOf
from spec_engine.language.values import Missing, Quantity
from spec_engine.marine.environment.environment import Environment
from spec_engine.marine.seakeeping.motion_kinds import amplitude_kind
from spec_engine.marine.seakeeping.motions_results import PointResults, row_at_point
from spec_engine.marine.seakeeping.plans.validity import UNSOLVED, Validity
from spec_engine.marine.seakeeping.wave_analysis import scatter_of
from spec_engine.marine.vessel.loading import Loading
from spec_engine.marine.vessel.vessel import PointOfInterest
from spec_engine.model.fields import Fault, Model, model, optional, reference, required

SHARE = Measure("%")
_RESPONSE = Parameter("response", Words((*MOTIONS, *AT_POINTS)))
_AT = Parameter("point", reference(PointOfInterest), None)
# An extreme of more than this many times a sea state's rms owes nothing to that sea state.
_OUT_OF_REACH = 10


def _kind_of(response: str) -> Kind:
    if response in MOTIONS:
        return amplitude_kind(response)
    return result_specs(PointResults)[response].kind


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
        is_motion = self.response in MOTIONS
        if is_motion and self.point is not None:
            yield Fault("point", f"{self.response} is not measured at a `point`")
        if not is_motion and self.point is None:
            yield Fault("point", f"{self.response} needs a `point`")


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
    operability: float | Missing = result(SHARE, "Share of the time in which every criterion is met")
    by_heading: list[dict[str, float | Missing]] = result(
        TableOf({"heading": ANGLE, "operability": SHARE}), "Operability at each heading"
    )


class LongTermFields(Protocol):
    """The fields that the results need. Each is read as a result is called, so that the caller's working lists it."""

    loading: Loading
    environment: Environment


@frozen(eq=False)
class LifetimeReader:
    """Reads extremes and operability out of the responses in every sea state."""

    fields: LongTermFields
    lifetime: Lifetime

    @property
    def climate(self) -> Climate:
        return scatter_of(self.fields.environment).climate

    def extreme(self, response: str, return_period: float, point: PointOfInterest | None = None) -> float:
        return self._amplitude_passed(self._row(response, point), per_second=1 / return_period)

    def exceeded(self, response: str, probability: float, point: PointOfInterest | None = None) -> float:
        row = self._row(response, point)
        return self._amplitude_passed(row, per_second=probability * self.lifetime.mean_rate(row))

    def _amplitude_passed(self, row: int, per_second: float) -> float:
        amplitude = self.lifetime.level_exceeded(row, per_second)
        contributes = self.lifetime.rms[..., row] > amplitude / _OUT_OF_REACH
        heights = self.climate.hs
        # A response that is in doubt may be understated, so a high sea counts whatever was computed for it.
        is_high = heights[:, None] > heights.max() / 2
        if (self.lifetime.doubtful[..., row] & (is_high | contributes)).any():
            raise SolverError(UNSOLVED)
        return amplitude

    def workable(self, criterion: Criterion) -> Mask:
        """Whether a criterion is known to be met, by sea state and heading."""
        row = self._row(criterion.response, criterion.point)
        is_met = self.lifetime.rms[..., row] <= criterion.rms.value
        return is_met & ~self.lifetime.doubtful[..., row]

    def operability_by_heading(self, criteria: Sequence[Criterion]) -> Array:
        all_are_met = np.all([self.workable(criterion) for criterion in criteria], axis=0)
        return self.climate.shares @ all_are_met

    def operability(self, criteria: Sequence[Criterion]) -> float:
        return float(self.climate.heading_shares @ self.operability_by_heading(criteria))

    def with_responses_raised(self, share: float) -> "LifetimeReader":
        return evolve(self, lifetime=evolve(self.lifetime, rms=self.lifetime.rms * (1 + share)))

    def _row(self, response: str, point: PointOfInterest | None) -> int:
        vessel = self.fields.loading.vessel
        places = vessel.points
        if response in MOTIONS:
            return MOTIONS.index(response)
        if point not in places:
            raise SolverError(f"{response} needs a point of `{vessel.label}`")
        return row_at_point(places.index(point), response)
