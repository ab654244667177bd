"""`stability`: the GZ curve and its angles."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from attrs import evolve

from spec_engine.analyses.base import result_specs
from spec_engine.analyses.exhibits import Exhibit
from spec_engine.analyses.plans import Solved
from spec_engine.analyses.table_size import case_faults
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import ANGLE, Kind, Words
from spec_engine.language.values import Missing, Text, Value
from spec_engine.marine.stability.cross_curves import HEELS
from spec_engine.marine.stability.floating_plan import (
    LIQUIDS_AND_DAMAGE,
    EquilibriumResults,
    LoadingAnalysis,
    floating_doubts,
    floating_results,
    position_warnings,
)
from spec_engine.marine.stability.hydrostatics import EXACT_INTEGRALS
from spec_engine.marine.stability.stability_doubts import bulwark_doubts, opening_doubts, windage_doubts
from spec_engine.marine.stability.stability_nodes import Scan
from spec_engine.marine.stability.stability_plan import (
    StabilityPlan,
    cause_of_loss,
    plan_stability,
    unprotected_openings,
)
from spec_engine.marine.stability.stability_report import stability_exhibits, stability_headline
from spec_engine.marine.stability.stability_results import FloodedSpace, SideResults, StabilityResults
from spec_engine.marine.stability.stability_sides import side_results
from spec_engine.marine.vessel.loading import Loading
from spec_engine.model.fields import Fault, defaulted, model, optional, or_missing

# An axis of heel whose sine is smaller than this is the x axis.
_ALONG_X = 1e-9


class _Axis(Kind):
    @property
    def noun(self) -> str:
        return 'an angle, or "worst"'

    def admit(self, value: Value, subject: str) -> Value:
        if isinstance(value, Text):
            return Words(("worst",)).admit(value, subject)
        return ANGLE.admit(value, subject)

    def to_plain(self, value: Any) -> Any:
        return value.value


@model
class Stability(LoadingAnalysis[StabilityPlan]):
    """The GZ curve with free trim. The figures are the least of all sides, and `gz` is the side with least area."""

    keyword = "stability"
    title = "Stability"
    method = (
        f"{EXACT_INTEGRALS} At each heel the vessel is free to sink and trim. {LIQUIDS_AND_DAMAGE} Heels are added "
        "until the curve is within two millionths of the hull's breadth of the true lever, so areas, peaks and "
        "crossings do not depend on the heels that are printed."
    )
    results = StabilityResults
    is_condition = True

    heels: tuple[float, ...] = defaulted(
        HEELS, "The heels to print. They change no other result.", tuple(np.radians(range(0, 91, 5))), "0° to 90° by 5°"
    )
    axis: float | str | None = optional(
        _Axis(), 'The axis of heel, anticlockwise from +x. "worst" solves every 15°, and closes in on the weakest.'
    )

    def excess_cases(self) -> Iterator[Fault]:
        return case_faults(self.label, "heels", {"heels": len(self.heels), "sides": 2})

    def plan(self) -> StabilityPlan:
        return plan_stability(self.loading, self.axis)

    def conclude(self, solved: Solved[StabilityPlan]) -> StabilityResults:
        if cause := cause_of_loss(solved):
            return self._results_if_lost(cause)
        plan = solved.plan
        rest = self._floating_position(solved)
        side_count = len(solved[plan.sides])
        sides = tuple(side_results(self, solved, index, self.heels, rest) for index in range(side_count))
        weakest = min(sides, key=lambda side: side.gz.area(0, side.vanishing_angle))
        worst_axis = weakest.axis if plan.scan is None else _axis_of_least_reserve(solved[plan.scan])
        upright = floating_results(self.loading, solved[plan.held_upright], solved[plan.upright])
        deck_edge_angles = [side.deck_edge_angle for side in sides if not isinstance(side.deck_edge_angle, Missing)]
        flooded = _flooded_spaces(self.loading)
        return StabilityResults(
            equilibrium=rest,
            upright=upright,
            survives=rest if isinstance(rest, Missing) else True,
            is_transverse=self._is_transverse(sides),
            worst_axis=worst_axis,
            sides=sides,
            gz=weakest.gz,
            table=weakest.table,
            gm=min(side.gm for side in sides),
            max_gz=min(side.max_gz for side in sides),
            angle_of_max_gz=min(side.angle_of_max_gz for side in sides),
            vanishing_angle=min(side.vanishing_angle for side in sides),
            flooding_angle=min(side.flooding_angle for side in sides),
            deck_edge_angle=min(deck_edge_angles, default=weakest.deck_edge_angle),
            damaged=bool(flooded),
            flooded=flooded,
            least_permeability=_least_permeability(flooded),
        )

    def _results_if_lost(self, cause: str) -> StabilityResults:
        # Undecided, so that `given` cannot steer a requirement round the loss.
        lost: Any = Missing(f"{self.label}: {cause}", undecided=True)
        all_missing = StabilityResults(**dict.fromkeys(result_specs(StabilityResults), lost))
        flooded = _flooded_spaces(self.loading)
        return evolve(
            all_missing,
            survives=False,
            is_transverse=True,  # it is lost about every axis
            damaged=bool(flooded),
            flooded=flooded,
            least_permeability=_least_permeability(flooded),
        )

    def _floating_position(self, solved: Solved[StabilityPlan]) -> EquilibriumResults | Missing:
        """The position at rest. A vessel that has none, because it capsizes, still has its curves."""
        rest = solved.or_missing(solved.plan.equilibrium)
        if isinstance(rest, Missing):
            return rest
        return floating_results(self.loading, rest, solved[solved.plan.upright])

    def _is_transverse(self, sides: Sequence[SideResults]) -> bool | Missing:
        if any(abs(math.sin(side.axis)) < _ALONG_X for side in sides):
            return True
        cause = f'`{self.label}` is for heel about another axis; leave `axis` out, or make it "worst"'
        return Missing(cause, undecided=True)

    def warnings(self, results: StabilityResults, solved: Solved[StabilityPlan]) -> Iterator[str]:
        if cause := cause_of_loss(solved):
            yield f"With this damage {cause}."
            return
        if not unprotected_openings(self.loading.vessel):
            yield "The vessel has no unprotected opening, so the flooding angle is taken as 180°."
        yield from self._upending_warnings(solved)
        if not isinstance(results.equilibrium, Missing):
            yield from position_warnings(self.loading.vessel, results.equilibrium)

    def _upending_warnings(self, solved: Solved[StabilityPlan]) -> Iterator[str]:
        upending = [side for side in solved[solved.plan.sides] if side.upends]
        if upending and self.axis == "worst":
            upending = [min(upending, key=lambda side: side.vanishing_angle)]
        for side in upending:
            message = (
                f"Past a heel of {math.degrees(side.vanishing_angle):.1f}° the vessel has no stable trim and "
                "turns end over end, so the curve stops there."
            )
            if self.axis:
                message += f" That is about the axis at {math.degrees(side.axis):.4g}°."
            yield message

    def reservations(self, results: StabilityResults, solved: Solved[StabilityPlan]) -> Iterator[Doubt]:
        if cause_of_loss(solved):
            return
        plan = solved.plan
        yield from opening_doubts(self.loading, about_other_axes=bool(self.axis))
        thickness = solved.or_missing(plan.bulwark_thickness)
        if not isinstance(thickness, Missing):
            yield from bulwark_doubts(self.loading.vessel, thickness)
        yield from windage_doubts(self.loading, results, any_side=solved[plan.sides][0])
        if not isinstance(results.equilibrium, Missing):
            yield from floating_doubts(self.loading, solved[plan.equilibrium])

    def headline(self, results: StabilityResults) -> list[tuple[str, Value]]:
        return stability_headline(results)

    def exhibits(self, results: StabilityResults, solved: Solved[StabilityPlan]) -> Iterator[Exhibit]:
        yield from stability_exhibits(self.loading, self.heels, results, solved)


def _axis_of_least_reserve(scan: Scan) -> float:
    # Reserves are compared to six figures, so that rounding noise does not choose among axes that are alike.
    reserves = [float(f"{reserve:.6g}") for _, reserve in scan]
    side, _ = scan[reserves.index(min(reserves))]
    return side.axis


def _flooded_spaces(loading: Loading) -> tuple[FloodedSpace, ...]:
    return tuple(
        FloodedSpace(
            label=space.label,
            name=loading.vessel.name_of(space),
            kind=space.keyword,
            permeability=space.permeability,
            use=or_missing(partial(getattr, space, "use")),
        )
        for space in loading.all_flooded
    )


def _least_permeability(spaces: Sequence[FloodedSpace]) -> float | None:
    return min((space.permeability for space in spaces), default=None)
