"""The properties of lines as arrays, and the closed forms of their arcs.

The vertical tension at a place is the weight of line from the anchor to there, less a *support*: what the anchor and
the seabed bear behind it. Heavy and buoyant stretches alternate along a line. A heavy one falls, may lie on the seabed,
and rises; a buoyant one does the opposite under the surface. So the line is a chain of *legs* that fall and rise in
turn, with a *turn* between each two where it may touch, and each leg has one support. An *arc* is the part of one
segment that belongs to one leg, and may have no length.

A plain chain has one turn, at the seabed, and two legs. The first falls from the anchor, and has no length unless the
anchor is raised. The second rises to the fairlead.

A *problem* is one line with its fairlead in one place.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.common import Array, Indices
from solvers.mooring.lines import Line, Segment

# A weightless segment is given this share of the line's load, so that no formula divides by zero.
_LEAST_WEIGHT = 1e-9
# A line with no weight at all takes the tension at this strain for its load.
_LEAST_STRAIN = 1e-7


def pattern(line: Line) -> tuple[float, ...]:
    """The sign of the weight of each segment and joint in turn: 1 if it sinks, and −1 if it floats.

    Lines with one pattern can be solved together. A weightless joint goes with the segment before it.
    """
    signs = [_sign_of(line.segments[0])]
    for joint, segment in zip(line.joints, line.segments[1:], strict=True):
        signs.append(float(np.sign(joint)) if joint else signs[-1])
        signs.append(_sign_of(segment))
    return tuple(signs)


def _sign_of(segment: Segment) -> float:
    return 1.0 if segment.weight >= 0 else -1.0


class LineProperties:
    """The legs and arcs that lines of one pattern share, and the figures of each line.

    An array of figures ends in an axis of lines. An array of signs is a column, so that it applies to them all.
    """

    def __init__(self, lines: Sequence[Line]) -> None:
        signs = np.array(pattern(lines[0]))
        # A run of segments and joints that all sink, or all float, makes one turn.
        part_turns = np.concatenate([[0], np.cumsum(signs[1:] != signs[:-1])])
        self._lay_out_legs(signs, part_turns)
        arc_segments = self._lay_out_arcs(part_turns[::2], starts_heavy=signs[0] > 0)
        self._take_figures(lines, arc_segments)

    def _lay_out_legs(self, signs: Array, part_turns: Indices) -> None:
        self.turns = int(part_turns[-1]) + 1
        self.joint_turns = part_turns[1::2]
        self.segment_signs = signs[::2, None]
        self.leg_signs = -signs[0] * (-1.0) ** np.arange(self.turns + 1)
        """1 for a leg that rises, and −1 for one that falls."""
        self.is_crest = self.leg_signs[:-1] > 0
        """By turn: it is bounded by the surface, and not by the seabed."""
        self.is_buoy = self.is_crest & ~np.isin(np.arange(self.turns), part_turns[::2])
        """By turn: it is a buoy alone."""

    def _lay_out_arcs(self, segment_turns: Indices, starts_heavy: bool) -> Indices:
        """Give each segment an arc in the leg before its turn and one in the leg after. Returns each arc's segment."""
        legs = np.concatenate([segment_turns, segment_turns + 1])
        order = np.argsort(legs, kind="stable")
        self.arc_legs = legs[order]
        self.arc_signs = self.leg_signs[self.arc_legs, None]
        self.segment_arcs: Indices = np.argsort(order).reshape(2, -1)
        """The first and the second arc of each segment."""
        self.in_leg = (self.arc_legs == np.arange(self.turns + 1)[:, None]).astype(float)
        """(leg, arc): the matrix that sums arcs into their legs."""
        self.from_anchor: Indices = np.empty(0, dtype=np.int64)
        """The arcs that rise from a length of line that lies on the seabed at the anchor."""
        if starts_heavy:
            self.from_anchor = self.segment_arcs[1, segment_turns == 0]
        return order % len(segment_turns)

    def _take_figures(self, lines: Sequence[Line], arc_segments: Indices) -> None:
        figures = [[(segment.length, segment.weight, segment.stiffness) for segment in line.segments] for line in lines]
        length, weight, stiffness = np.array(figures).T
        self.length = length
        """(segment, line), unstretched."""
        self.joints = np.array([(0, *line.joints) for line in lines], dtype=float).T
        """(segment, line): the weight of the joint before each segment."""
        self.anchor_height = np.array([line.anchor_height for line in lines])
        self.compliance = np.sum(length / stiffness, axis=0)
        """Σ L/EA."""
        self.stiffest = (stiffness / length).max(axis=0)
        """The greatest EA/L of a segment."""
        weights_and_lifts = np.sum(np.abs(weight) * length + np.abs(self.joints), axis=0)
        self.load = weights_and_lifts + _LEAST_STRAIN * stiffness.min(axis=0)
        """The scale of a line's tensions."""

        unsigned_weight = np.maximum(np.abs(weight), _LEAST_WEIGHT * self.load / length)
        segment_weight = self.segment_signs * unsigned_weight * length
        to_upper_end = np.cumsum(self.joints + segment_weight, axis=0)
        self.carried = np.array([to_upper_end - segment_weight, to_upper_end])
        """(end, segment, line): the weight from the anchor to each end of each segment."""

        most_carried = (self.arc_signs * self.carried[:, arc_segments]).max(axis=0)
        self.arc_figures = np.array(
            [most_carried, unsigned_weight[arc_segments], length[arc_segments], 1 / stiffness[arc_segments]]
        )
        """(4, arc, line), in one array because the searches select from it at every step.

        The four are the weight carried at the arc's steeper end, times the arc's sign; and its segment's unsigned
        weight for each metre, length, and 1/EA.
        """


class Arcs(NamedTuple):
    """The arcs of lines under given tensions. Every array is (arc, problem)."""

    length: Array
    """Unstretched."""
    rise: Array
    """Its height, whether it rises or falls."""
    give: Array
    """How fast the line's height falls as the support grows."""
    flattening: Array
    """How fast `rise` falls as the horizontal tension grows."""
    greatest_vertical: Array
    least_vertical: Array
    """The vertical tension at its two ends, unsigned."""
    greatest_tension: Array
    least_tension: Array


def arcs(figures: Array, signs: Array, support: Array, horizontal: Array) -> Arcs:
    """The length and the height of each arc, under a support and a horizontal tension H.

    With V and T the vertical and the whole tension at an arc's ends, the elastic catenary of length L rises by

        (T₁ − T₀)/w + L (V₁ + V₀)/2EA  =  L (V₁ + V₀)/(T₁ + T₀) + L (V₁ + V₀)/2EA.

    The second form is used, because nothing cancels in it when the line is light and taut. `figures` is
    (4, arc, problem), as `LineProperties.arc_figures`, and the other arrays broadcast to (arc, problem).
    """
    most_carried, weight, segment_length, compliance = figures
    greatest_vertical = np.maximum(most_carried - signs * support, 0)
    length = np.minimum(greatest_vertical / weight, segment_length)
    least_vertical = np.maximum(greatest_vertical - weight * length, 0)

    horizontal_squared = horizontal * horizontal
    greatest_tension = np.sqrt(horizontal_squared + greatest_vertical * greatest_vertical)
    least_tension = np.sqrt(horizontal_squared + least_vertical * least_vertical)

    vertical_sum = greatest_vertical + least_vertical
    stretch = length * compliance
    unstretched_rise = length * vertical_sum / (greatest_tension + least_tension)
    return Arcs(
        length=length,
        rise=unstretched_rise + vertical_sum * stretch / 2,
        give=(greatest_vertical / greatest_tension - least_vertical / least_tension) / weight + stretch,
        flattening=horizontal * unstretched_rise / (greatest_tension * least_tension),
        greatest_vertical=greatest_vertical,
        least_vertical=least_vertical,
        greatest_tension=greatest_tension,
        least_tension=least_tension,
    )


def shortening(hanging: Arcs, figures: Array, horizontal: Array) -> tuple[Array, Array]:
    """How much less the arcs span than they would lying flat, and how fast that falls with the horizontal tension.

    Before its stretch an arc spans (H/w) ln((V₁ + T₁)/(V₀ + T₀)), and lying flat it spans L. Both results are
    (problem,).
    """
    _, weight, _, compliance = figures
    mean_sine = (hanging.greatest_vertical + hanging.least_vertical) / (
        hanging.greatest_tension + hanging.least_tension
    )
    # (V₁ + T₁) − (V₀ + T₀), with nothing to cancel.
    growth = weight * hanging.length * (1 + mean_sine)
    span_per_tension = np.log1p(growth / (hanging.least_vertical + hanging.least_tension)) / weight
    shortfall = (hanging.length - horizontal * span_per_tension).sum(axis=0)
    easing = (span_per_tension - hanging.give + hanging.length * compliance).sum(axis=0)
    return shortfall, easing


class LostStretch(NamedTuple):
    """The stretch that friction takes out of a line on the seabed. Every array is (problem,)."""

    length: Array
    by_tension: Array
    by_support: Array
    """How fast it grows with the horizontal tension, and with the support."""


def lost_to_friction(figures: Array, lifted: Array, support: Array, horizontal: Array, friction: Array) -> LostStretch:
    """The stretch lost by the segments that lie on the seabed from the anchor, of which the lengths `lifted` hang.

    At a distance s behind the touchdown the tension is max(H − μ w s, 0), and the loss is ∫ (H − that) ds / EA.
    """
    most_carried, weight, segment_length, compliance = figures
    lying = segment_length - lifted
    upper_tension = np.maximum(horizontal - friction * np.maximum(support - most_carried, 0), 0)
    # The length that is still under tension.
    goes_slack = upper_tension < friction * weight * lying
    taut = np.divide(upper_tension, friction * weight, out=lying.copy(), where=goes_slack)
    tension_lost = horizontal * lying - taut * (upper_tension - friction * weight * taut / 2)
    return LostStretch(
        length=(tension_lost * compliance).sum(axis=0),
        by_tension=((lying - taut) * compliance).sum(axis=0),
        by_support=friction * (taut * compliance).sum(axis=0),
    )
