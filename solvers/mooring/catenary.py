"""The elastic catenary between a flat seabed and the surface, for many lines and positions at once.

A line may be slack, taut, upright, buoyant or wholly grounded, and may touch more than once. Plain heavy lines are
first tried by Newton's method. What that leaves goes to a bracketed search, which always converges.
"""

from collections.abc import Sequence

import numpy as np
from attrs import evolve, fields, frozen

from solvers.common import Array, Indices
from solvers.mooring.arcs import LineProperties
from solvers.mooring.catenary_newton import try_newton
from solvers.mooring.catenary_problems import TOLERANCE, CatenaryProblems, Reach
from solvers.mooring.catenary_search import search
from solvers.mooring.lines import Line

# A line whose span is less than this share of its length is upright.
_UPRIGHT = 1e-7
# Forces within rounding: shares of a line's load, and of a buoy's lift.
_LEAST_REACTION = 1e-7
_LEAST_EXCESS_LIFT = 1e-6
_LIFTED_CLEAR = 2


@frozen(eq=False, kw_only=True)
class CatenarySolution:
    """The tensions in solved lines, and how they lie."""

    horizontal: Array
    vertical: Array
    """(end, segment, problem): the parts of the tension. The end towards the anchor is first.

    Vertical tension is positive where the line rises towards its fairlead.
    """
    free: Array
    """(2, segment, problem): the lengths of each segment's two arcs. The rest lies on the seabed or the surface."""
    lying: Array
    """(segment, problem): the length on the seabed."""
    stiffness: Array
    """(2, 2, problem): how the fairlead's horizontal and vertical tensions grow with its span and its height."""
    swing: Array
    """The stiffness across the line's plane."""
    surfaced: Array
    """1 where a buoy or a floating segment is at the surface, and 2 where a buoy is lifted clear of the water."""

    @property
    def grounded(self) -> Array:
        """The whole line's length on the seabed."""
        return self.lying.sum(axis=0)


class Catenaries:
    """Lines that share one `arcs.pattern`, in water of one depth."""

    def __init__(self, lines: Sequence[Line], depth: float, friction: float) -> None:
        self.lines = lines
        self.depth = depth
        self.friction = friction
        self.properties = LineProperties(lines)

    def solve(self, line_numbers: Indices, span: Array, height: Array, near: Array | None = None) -> CatenarySolution:
        """Solve a problem for each of `line_numbers`, with the fairlead at a span and a height above the seabed.

        `near` is (2, problem), and guesses the fairlead's horizontal and vertical tensions.
        """
        problems = CatenaryProblems(
            self.properties,
            depth=self.depth,
            friction=self.friction,
            line_numbers=line_numbers,
            span=span,
            height=np.maximum(height, 0),
            near=near,
        )
        unsolved = try_newton(problems)
        if len(unsolved):
            search(problems, unsolved)
        solution = _solution_of(problems)
        self._lift_buoys(solution, problems)
        return solution

    def _lift_buoys(self, solution: CatenarySolution, problems: CatenaryProblems) -> None:
        """Solve again without any buoy that is pulled out of the water, and put the answers into `solution`.

        The surface can take away no more than all of a buoy's lift. Past that, the line carries the buoy in the air.
        """
        properties = self.properties
        solved_again = np.zeros(len(problems.span), dtype=bool)
        buoy_joints = np.flatnonzero(properties.is_buoy[properties.joint_turns])
        for joint in buoy_joints[::-1]:
            turn = properties.joint_turns[joint]
            lift = -properties.joints[joint + 1, problems.line_numbers]
            lift_taken_away = problems.support[turn] - problems.support[turn + 1]
            is_clear = ~solved_again & (lift_taken_away > lift * (1 + _LEAST_EXCESS_LIFT))
            solved_again |= is_clear
            for number in np.unique(problems.line_numbers[is_clear]):
                chosen = np.flatnonzero(is_clear & (problems.line_numbers == number))
                bare = Catenaries([_without_buoy(self.lines[number], joint)], self.depth, self.friction)
                again = bare.solve(np.zeros_like(chosen), problems.span[chosen], problems.height[chosen])
                for field in fields(CatenarySolution):
                    getattr(solution, field.name)[..., chosen] = getattr(again, field.name)
                solution.surfaced[chosen] = _LIFTED_CLEAR


def _without_buoy(line: Line, joint: int) -> Line:
    joints = list(line.joints)
    joints[joint] = 0.0
    return evolve(line, joints=tuple(joints))


def _solution_of(problems: CatenaryProblems) -> CatenarySolution:
    reach = problems.reach(slice(None))
    stiffness, swing = _stiffnesses(problems, reach)
    free = reach.arc_lengths[problems.properties.segment_arcs]
    return CatenarySolution(
        horizontal=_horizontal_tensions(problems),
        vertical=_vertical_tensions(problems),
        free=free,
        lying=_lengths_on_seabed(problems, free),
        stiffness=stiffness,
        swing=swing,
        surfaced=_surfaced(problems),
    )


def _stiffnesses(problems: CatenaryProblems, reach: Reach) -> tuple[Array, Array]:
    """The stiffness matrix in the line's plane, and the stiffness across it, which is H over the span."""
    horizontal = problems.horizontal
    is_taut = ~problems.slack
    has_span = reach.span > _UPRIGHT * problems.length
    swing = horizontal / np.where(has_span, reach.span, horizontal * reach.by_tension)

    # Slack, it is as stiff along its plane as across: not at all, unless it is a taut and upright tether.
    spring = 1 / np.where(reach.by_tension > 0, reach.by_tension, 1)
    horizontal_by_span = np.where(problems.slack | (reach.by_tension <= 0), swing, spring)
    horizontal_by_height = -reach.by_height * horizontal_by_span * is_taut

    # The fairlead carries the line's weight, less the last leg's support.
    vertical_by_tension = -problems.support_by_tension[-1]
    vertical_by_span = vertical_by_tension * horizontal_by_span * is_taut
    vertical_by_height = vertical_by_tension * horizontal_by_height - problems.support_by_height[-1]
    return np.array([[horizontal_by_span, horizontal_by_height], [vertical_by_span, vertical_by_height]]), swing


def _horizontal_tensions(problems: CatenaryProblems) -> Array:
    """H at both ends of each segment. It is the same throughout, but for what friction takes from the anchor's run."""
    tensions = np.broadcast_to(np.where(problems.slack, 0.0, problems.horizontal), problems.carried.shape).copy()
    if problems.has_friction:
        count = len(problems.properties.from_anchor)
        grounded_weight_ahead = np.maximum(problems.support[1] - problems.carried[:, :count], 0)
        tensions[:, :count] = np.maximum(tensions[:, :count] - problems.friction * grounded_weight_ahead, 0)
    return tensions


def _vertical_tensions(problems: CatenaryProblems) -> Array:
    """V at both ends of each segment: that of whichever arc the end is in, or zero where it lies flat."""
    properties = problems.properties
    first_arcs, second_arcs = properties.segment_arcs
    in_first = problems.carried - problems.support[properties.arc_legs[first_arcs]]
    in_second = problems.carried - problems.support[properties.arc_legs[second_arcs]]
    signs = properties.segment_signs
    return signs * (np.minimum(signs * in_first, 0) + np.maximum(signs * in_second, 0))


def _lengths_on_seabed(problems: CatenaryProblems, free: Array) -> Array:
    properties = problems.properties
    flat = properties.length.take(problems.line_numbers, axis=1) - free.sum(axis=0)
    sinks = properties.segment_signs > 0
    return np.where(sinks & (flat > TOLERANCE * problems.length), flat, 0)


def _surfaced(problems: CatenaryProblems) -> Array:
    """1 where the surface holds a crest of the line down, and else 0."""
    reactions = np.diff(problems.support, axis=0)
    held_down = problems.properties.is_crest[:, None] & (reactions < -_LEAST_REACTION * problems.load)
    return held_down.any(axis=0).astype(float)
