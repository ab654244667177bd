"""The results of `stability` for heel to one side."""

import math
from collections.abc import Callable
from typing import Any

from attrs import frozen

from solvers.numerics.curves import Curve
from spec_engine.analyses.base import ResultsOf, result
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import ANGLE, LENGTH, NUMBER, CurveOf, Measure, Words
from spec_engine.language.table_kinds import Columns, TableOf
from spec_engine.language.values import Missing
from spec_engine.marine.stability.floating_plan import EquilibriumResults

COLUMNS = {"heel": ANGLE, "gz": LENGTH, "trim": ANGLE}
LEVER = CurveOf(ANGLE, LENGTH)
POSITION = ResultsOf(EquilibriumResults, "equilibrium")
_WIND = (
    Parameter("pressure", Measure("Pa", least=0)),
    Parameter("heights", Columns({"up_to": LENGTH, "coefficient": NUMBER}), None),
)


@frozen(kw_only=True)
class Heeled:
    trim: float = result(ANGLE, "Trim")
    inclination: float = result(ANGLE, "The angle of heel and trim together")
    freeboard: float | Missing = result(LENGTH, "Least height of the deck edge above water")
    opening_height: float | Missing = result(LENGTH, "That of any opening")
    unprotected_height: float | Missing = result(LENGTH, "That of an unprotected opening")


@frozen(kw_only=True)
class Levers:
    equilibrium: EquilibriumResults | Missing = result(POSITION, "The floating position")
    gm: float = result(LENGTH, "GM, upright")
    gz: Curve = result(LEVER, "The righting lever against heel")
    max_gz: float = result(LENGTH, "Largest GZ")
    angle_of_max_gz: float = result(ANGLE, "Angle of the largest GZ")
    vanishing_angle: float = result(ANGLE, "Angle of vanishing stability")
    flooding_angle: float = result(ANGLE, "Flooding angle")
    deck_edge_angle: float | Missing = result(ANGLE, "Angle of deck-edge immersion")
    table: list[dict[str, Any]] = result(TableOf(COLUMNS), "GZ and trim at each of `heels`")


@frozen(kw_only=True)
class SideResults(Levers):
    name: str = result(Words(("starboard", "port", "both")), "The side")
    axis: float = result(ANGLE, "The axis of heel, anticlockwise from +x")
    heel: float | Missing = result(ANGLE, "Heel at rest, towards this side")
    windage_area: float | Missing = result(Measure("m^2"), "Side area above water, upright")
    windage_height: float | Missing = result(LENGTH, "Height of its centre above water")
    underwater_depth: float | Missing = result(LENGTH, "Depth of the centre of the side area under water")
    heel_under: Callable[..., Any] = result(
        FunctionOf((Parameter("lever", LENGTH),), lambda: ANGLE), "The heel at which a steady heeling lever is balanced"
    )
    at: Callable[..., Heeled] = result(
        FunctionOf((Parameter("heel", ANGLE),), lambda: ResultsOf(Heeled, "heeled position")),
        "The `trim`, `inclination`, `freeboard`, `opening_height` and `unprotected_height` at a heel",
    )
    wind_lever: Callable[..., Any] = result(
        FunctionOf(_WIND, lambda: LEVER),
        "The wind's heeling lever against heel, with shape coefficients, and any table of height coefficients",
    )

    @property
    def label(self) -> str:
        return ("both sides" if self.name == "both" else self.name) + f", axis {math.degrees(self.axis):.4g}°" * bool(
            self.axis
        )


def tidy(curve: Curve, heel: float) -> float:
    return round(float(curve(heel)), 12) + 0.0
