"""The results of `mooring_statics`."""

from collections.abc import Callable

import numpy as np
from attrs import frozen

from solvers.common import Point
from solvers.mooring import lines as solver
from solvers.mooring.position import placed
from solvers.mooring.spread import spread_of
from solvers.mooring.statics import Statics
from solvers.motions.rigid_body import MOTIONS
from solvers.numerics.curves import Curve
from spec_engine.analyses.base import ResultsOf, result
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.language.kinds import ANGLE, LENGTH, POINT, TEXT, CurveOf, ListOf, Measure
from spec_engine.language.values import Missing
from spec_engine.marine.mooring.mooring_drawings import tension_curve
from spec_engine.marine.seakeeping.motion_kinds import HEADING, LOAD, MOTION, load_kind
from spec_engine.marine.station_keeping.line_results import FORCE, LINE, MooringFields, line_among, within_half_a_turn
from spec_engine.marine.vessel.matrices import STIFFNESS_UNITS, unit_of

_FORCE_CURVE = CurveOf(LENGTH, FORCE)
# A peak tension of less than this many times that at a fairlead is the same tension.
_SAME_TENSION = 1.001


@frozen(kw_only=True)
class LineResults:
    label: str
    name: str = result(TEXT, "Line")
    tension: float = result(FORCE, "Tension at the fairlead")
    horizontal_tension: float = result(FORCE, "Its horizontal part")
    vertical_tension: float = result(FORCE, "Its downward part")
    peak_tension: float = result(FORCE, "Greatest along it")
    anchor_tension: float = result(FORCE, "Tension at the anchor")
    anchor_uplift: float = result(FORCE, "Uplift on the anchor")
    grounded_length: float = result(LENGTH, "Length on the seabed")
    tension_along: Curve = result(_FORCE_CURVE, "Tension against unstretched length from the anchor")


_LINE_RESULTS = ResultsOf(LineResults, "line")


@frozen(kw_only=True)
class StaticsResults:
    offset: float = result(LENGTH, "Offset of the vessel's origin")
    position: Point = result(POINT, "That origin, in earth axes")
    heel: float = result(ANGLE, "Heel")
    trim: float = result(ANGLE, "Trim")
    yaw: float = result(ANGLE, "Yaw")
    draught: float | Missing = result(LENGTH, "Draught")
    freeboard: float | Missing = result(LENGTH, "Least freeboard")
    max_tension: float = result(FORCE, "Greatest tension at a fairlead")
    peak_tension: float = result(FORCE, "Greatest tension anywhere in a line")
    force: Callable[[str], float] = result(
        FunctionOf((MOTION,), load_kind),
        "The lines' load on the vessel, in earth axes, about its reference point",
    )
    stiffness: Callable[[str, str], float] = result(
        FunctionOf((LOAD, MOTION), lambda load, motion: Measure(unit_of(STIFFNESS_UNITS, load, motion))),
        "The lines' stiffness, likewise",
    )
    restoring_force: Callable[[float], Curve] = result(
        FunctionOf((HEADING,), lambda: _FORCE_CURVE), "The load-offset curve along a heading"
    )
    offset_tension: Callable[[float], Curve] = result(
        FunctionOf((HEADING,), lambda: _FORCE_CURVE), "The greatest tension along that curve"
    )
    line: Callable[[object], LineResults | Missing] = result(
        FunctionOf((LINE,), lambda: _LINE_RESULTS), "The results of one line"
    )
    lines: tuple[LineResults, ...] = result(ListOf(_LINE_RESULTS), "Those of every line that holds")

    @property
    def peaks_below_fairleads(self) -> bool:
        """Whether the tension is greatest lower in a line, as it may be under a buoy."""
        return self.peak_tension > _SAME_TENSION * self.max_tension


def statics_results(
    fields: MooringFields,
    lines: solver.Mooring,
    state: Statics,
    *,
    placed_point: Point,
    draught: float | Missing,
    freeboard: float | Missing,
    offset_curves: Callable[[float], tuple[Curve, Curve]],
) -> StaticsResults:
    """The results for a `state`, whose position is that of the vessel's point `placed_point`."""
    legs = fields.mooring.legs
    holding = np.flatnonzero(state.holding).tolist()
    by_line = tuple(_line_results(legs[number].name, lines, state, number) for number in holding)
    x, y, z = placed(state.position[None], placed_point, np.zeros((1, 3)))[0, 0].tolist()
    heel, trim, yaw = state.position[3:]
    return StaticsResults(
        offset=float(np.hypot(x, y)),
        position=(x, y, z),
        heel=heel,
        trim=trim,
        yaw=within_half_a_turn(yaw),
        draught=draught,
        freeboard=freeboard,
        max_tension=state.pull.tension.max(),
        peak_tension=state.pull.segments.max(),
        force=lambda motion: state.load[MOTIONS.index(motion)],
        stiffness=lambda load, motion: state.stiffness[MOTIONS.index(load), MOTIONS.index(motion)],
        restoring_force=lambda heading: offset_curves(heading)[0],
        offset_tension=lambda heading: offset_curves(heading)[1],
        line=lambda line: line_among(fields.mooring, by_line, line),
        lines=by_line,
    )


def _line_results(name: str, lines: solver.Mooring, state: Statics, number: int) -> LineResults:
    pull = state.pull
    own_segments = spread_of(lines).segment_lines == number
    return LineResults(
        label=name,
        name=name,
        tension=pull.tension[0, number],
        horizontal_tension=pull.horizontal[0, number],
        vertical_tension=-pull.force[0, number, 2],
        peak_tension=pull.segments[0, own_segments].max(),
        anchor_tension=np.hypot(pull.anchor_horizontal[0, number], pull.anchor_vertical[0, number]),
        anchor_uplift=max(pull.anchor_vertical[0, number], 0.0),
        grounded_length=pull.grounded[0, number],
        tension_along=tension_curve(state.profiles[number]),
    )
