"""The results of `stability`, as a whole and for heel to each side."""

import math
from collections.abc import Callable
from typing import TypedDict

from attrs import frozen

from solvers.numerics.curves import Curve
from spec_engine.analyses.base import ResultsOf, result
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import ANGLE, BOOLEAN, LENGTH, NUMBER, TEXT, CurveOf, ListOf, Measure, Words
from spec_engine.language.table_kinds import Columns, TableOf
from spec_engine.language.values import Missing
from spec_engine.marine.stability.floating_plan import EquilibriumResults
from spec_engine.marine.vessel.spaces import COMPARTMENT_USES, TANK_USES

_COLUMNS = {"heel": ANGLE, "gz": LENGTH, "trim": ANGLE}
_LEVER = CurveOf(ANGLE, LENGTH)
_POSITION = ResultsOf(EquilibriumResults, "equilibrium")
_WIND_PARAMETERS = (
    Parameter("pressure", Measure("Pa", least=0)),
    Parameter("heights", Columns({"up_to": LENGTH, "coefficient": NUMBER}), None),
)


class LeverRow(TypedDict):
    """A row of the table of righting levers. A heel that the curve does not reach has no GZ and no trim."""

    heel: float
    gz: float | None
    trim: float | None


@frozen(kw_only=True)
class Heeled:
    trim: float = result(ANGLE, "Trim")
    inclination: float = result(ANGLE, "The angle of heel and trim together")
    freeboard: float | Missing = result(LENGTH, "Least height of the deck edge above water")
    opening_height: float | Missing = result(LENGTH, "That of any opening")
    unprotected_height: float | Missing = result(LENGTH, "That of an unprotected opening")


@frozen(kw_only=True)
class Levers:
    """The results that the whole analysis has, and each of its sides too."""

    equilibrium: EquilibriumResults | Missing = result(_POSITION, "The floating position")
    gm: float = result(LENGTH, "GM, upright")
    gz: Curve = result(_LEVER, "The righting lever against heel")
    max_gz: float = result(LENGTH, "Largest GZ")
    angle_of_max_gz: float = result(ANGLE, "Angle of the largest GZ")
    vanishing_angle: float = result(ANGLE, "Angle of vanishing stability")
    flooding_angle: float = result(ANGLE, "Flooding angle")
    deck_edge_angle: float | Missing = result(ANGLE, "Angle of deck-edge immersion")
    table: list[LeverRow] = result(TableOf(_COLUMNS), "GZ and trim at each of `heels`")


@frozen(kw_only=True)
class SideResults(Levers):
    name: str = result(Words(("starboard", "port", "both")), "The side")
    axis: float = result(ANGLE, "The axis of heel, anticlockwise from +x")
    heel: float | Missing = result(ANGLE, "Heel at rest, towards this side")
    windage_area: float | Missing = result(Measure("m^2"), "Side area above water, upright")
    windage_height: float | Missing = result(LENGTH, "Height of its centre above water")
    underwater_depth: float | Missing = result(LENGTH, "Depth of the centre of the side area under water")
    heel_under: Callable[[float], float | Missing] = result(
        FunctionOf((Parameter("lever", LENGTH),), lambda: ANGLE), "The heel at which a steady heeling lever is balanced"
    )
    at: Callable[[float], Heeled] = result(
        FunctionOf((Parameter("heel", ANGLE),), lambda: ResultsOf(Heeled, "heeled position")),
        "The `trim`, `inclination`, `freeboard`, `opening_height` and `unprotected_height` at a heel",
    )
    wind_lever: Callable[..., Curve | Missing] = result(
        FunctionOf(_WIND_PARAMETERS, lambda: _LEVER),
        "The wind's heeling lever against heel, with shape coefficients, and any table of height coefficients",
    )

    @property
    def label(self) -> str:
        label = "both sides" if self.name == "both" else self.name
        if self.axis:
            label += f", axis {math.degrees(self.axis):.4g}°"
        return label


@frozen(kw_only=True)
class FloodedSpace:
    label: str
    name: str = result(TEXT, "Its name")
    kind: str = result(Words(("compartment", "tank")), "What it is")
    permeability: float = result(NUMBER, "Its permeability")
    use: str | Missing | None = result(Words((*COMPARTMENT_USES, *TANK_USES)), "Its `use`, if it has one")


@frozen(kw_only=True)
class StabilityResults(Levers):
    upright: EquilibriumResults = result(_POSITION, "The position with no heel")
    damaged: bool = result(BOOLEAN, "Whether any space is flooded")
    survives: bool | Missing = result(
        BOOLEAN, "False if a damaged loading sinks or capsizes. It then has no position and no curve"
    )
    flooded: tuple[FloodedSpace, ...] = result(
        ListOf(ResultsOf(FloodedSpace, "flooded space")), "The flooded spaces, with those of the loading's bases"
    )
    least_permeability: float | None = result(NUMBER, "That of the flooded spaces")
    is_transverse: bool | Missing = result(BOOLEAN, "True if heel about the x axis is solved, and else missing")
    worst_axis: float = result(ANGLE, "The axis of heel with the least reserve against wind, of those solved")
    sides: tuple[SideResults, ...] = result(
        ListOf(ResultsOf(SideResults, "side")), "These results for each side and axis, with heel counted towards it"
    )
