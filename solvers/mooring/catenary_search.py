"""Two bracketed searches, one within the other, that solve any line. Both always converge.

For one horizontal tension the line's heights are a convex problem. Walk it from the anchor under one support, and stop
it at the seabed or the surface wherever it would pass through: its end height then falls steadily with the support, so
the inner search finds the support of the last free span. The same search, ended at the last place where the line
touched, gives the span before, and so on. The line's reach grows steadily with the horizontal tension, which the outer
search finds.
"""

import numpy as np

from solvers.common import Array, Indices
from solvers.mooring.arcs import arcs
from solvers.mooring.catenary_problems import SLACK, TOLERANCE, CatenaryProblems
from solvers.numerics.roots import bracketed_roots

# The inner search is the finer, so that the outer one sees a smooth function.
_SUPPORT_TOLERANCE = TOLERANCE / 10
# The bracket ends a little beyond the tension that would stretch the line by its whole span.
_BRACKET_MARGIN = 1.01
# In place of a turn's number: the span runs free from the anchor.
_NO_TOUCH = -1


def search(problems: CatenaryProblems, chosen: Indices) -> None:
    """Solve the chosen problems, by a search in the logarithm of the horizontal tension."""

    def excess_span(logarithm: Array, active: Indices) -> tuple[Array, Array]:
        some = chosen[active]
        horizontal = np.exp(logarithm)
        # The supports start from where their slopes point.
        change = np.clip(horizontal - problems.horizontal[some], -horizontal, problems.horizontal[some])
        problems.support[:, some] += problems.support_by_tension[:, some] * change
        problems.horizontal[some] = horizontal
        _find_supports(problems, some)
        reach = problems.reach(some)
        return reach.span - problems.span[some], reach.by_tension * horizontal

    load = problems.load[chosen]
    span = problems.span[chosen]
    lowest = np.log(SLACK * load)
    highest = np.log(_BRACKET_MARGIN * span / problems.compliance[chosen] + (1 + problems.friction[chosen]) * load)

    has_length_to_spare = problems.length[chosen] - span >= problems.height[chosen] + problems.anchor_height[chosen]
    is_likely_slack = has_length_to_spare & (problems.properties.turns == 1)
    start = np.clip(np.log(problems.horizontal[chosen]), lowest, np.where(is_likely_slack, lowest, highest))

    logarithm = bracketed_roots(excess_span, lowest, highest, TOLERANCE, start, or_lowest=True)
    problems.slack[chosen] = logarithm <= lowest


def _find_supports(problems: CatenaryProblems, some: Indices) -> None:
    """Find every leg's support for the present horizontal tension, span by span from the fairlead back."""
    turns = problems.properties.turns
    ends_touching = problems.ends_touching[some]
    # Where the fairlead itself touches, the last leg has no length, and the whole line's weight is borne behind it.
    problems.support[turns, some[ends_touching]] = problems.weight[some[ends_touching]]
    last_unsolved_leg = np.where(ends_touching, turns - 1, turns)

    for leg in range(turns, -1, -1):
        here = np.flatnonzero(last_unsolved_leg == leg)
        if leg == 0:
            # Where the anchor itself touches, the first leg has no length.
            starts_touching = problems.starts_touching[some[here]]
            touching = some[here[starts_touching]]
            problems.support[0, touching] = 0
            problems.support_by_tension[0, touching] = 0
            problems.support_by_height[0, touching] = 0
            here = here[~starts_touching]
        if len(here):
            last_unsolved_leg[here] = _FreeSpan(problems, some[here], leg).solve()


class _FreeSpan:
    """The free span that ends with one leg, in some of the problems.

    Its unknown is the `lift`: support = −scale × sinh(lift). That resolves small supports, and reaches great ones.
    """

    def __init__(self, problems: CatenaryProblems, some: Indices, last_leg: int) -> None:
        properties = problems.properties
        self._problems = problems
        self._some = some
        self._last_leg = last_leg
        self._ends_at_fairlead = last_leg == properties.turns

        arc_count = np.searchsorted(properties.arc_legs, last_leg, side="right")
        self._figures = problems.arc_figures[:, :arc_count].take(some, axis=2)
        self._signs = properties.arc_signs[:arc_count]
        self._in_leg = properties.in_leg[: last_leg + 1, :arc_count]

        self._horizontal = problems.horizontal[some]
        self._scale = problems.load[some] + self._horizontal
        self._anchor_height = problems.anchor_height[some]
        self._limits = problems.turn_limits[:, some]
        self._end_height = problems.height[some] if self._ends_at_fairlead else self._limits[last_leg]

        # What the latest walk found: the last turn that touched, and the slopes of the span from there.
        self._last_touch = np.zeros(len(some), dtype=np.int64)
        self._give = np.ones(len(some))
        self._flattening = np.zeros(len(some))

    def solve(self) -> Indices:
        """Set the support under which the span ends at the right height. Returns the turn at which it starts."""
        problems = self._problems
        some = self._some
        most_lift = np.arcsinh(problems.most_support[some] / self._scale)
        start = np.clip(np.arcsinh(-problems.support[self._last_leg, some] / self._scale), -most_lift, most_lift)
        lift = bracketed_roots(self._excess_height, -most_lift, most_lift, _SUPPORT_TOLERANCE, start)

        support = -self._scale * np.sinh(lift)
        vertical_stiffness = np.divide(1, self._give, out=np.zeros(len(some)), where=self._give > 0)
        by_tension = -(self._flattening * vertical_stiffness)
        # Only the last span feels the fairlead's height.
        by_height = -vertical_stiffness * (1.0 if self._ends_at_fairlead else 0.0)
        for leg in range(self._last_leg + 1):
            in_span = self._last_touch < leg
            problems.support[leg, some[in_span]] = support[in_span]
            problems.support_by_tension[leg, some[in_span]] = by_tension[in_span]
            problems.support_by_height[leg, some[in_span]] = by_height[in_span]
        return self._last_touch

    def _excess_height(self, lift: Array, active: Indices) -> tuple[Array, Array]:
        """Walk the line from its anchor. Returns how much too high it ends, and how fast that grows with the lift."""
        scale = self._scale[active]
        support = -scale * np.sinh(lift)
        hanging = arcs(self._figures.take(active, axis=2), self._signs, support, self._horizontal[active])
        rise = self._in_leg @ (self._signs * hanging.rise)
        give = self._in_leg @ hanging.give
        flattening = self._in_leg @ (self._signs * hanging.flattening)

        leg_signs = self._problems.properties.leg_signs
        height = self._anchor_height[active] + rise[0]
        last_touch = np.full(len(active), _NO_TOUCH)
        for turn in range(self._last_leg):
            limit = self._limits[turn, active]
            is_clear = leg_signs[turn] * (height - limit) <= 0
            height = np.where(is_clear, height, limit) + rise[turn + 1]
            last_touch = np.where(is_clear, last_touch, turn)
            # The slopes are summed afresh from each touch.
            give[turn + 1] += give[turn] * is_clear
            flattening[turn + 1] += flattening[turn] * is_clear

        self._last_touch[active] = last_touch
        self._give[active] = give[-1]
        self._flattening[active] = flattening[-1]
        return height - self._end_height[active], give[-1] * scale * np.cosh(lift)
