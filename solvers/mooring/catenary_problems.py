"""A batch of catenary problems: what is given, the unknowns, and a first guess at them. `arcs` explains the terms."""

from typing import NamedTuple

import numpy as np

from solvers.common import Array, Indices
from solvers.mooring.arcs import LineProperties, arcs, lost_to_friction, shortening

# Of a length, as a share of the line's; and of the logarithm of the horizontal tension.
TOLERANCE = 1e-9
# A line is slack when its horizontal tension is this share of its load.
SLACK = 1e-10
# The first guess divides by some lengths, and takes none as less than this share of its usual size.
_LEAST_SHARE = 1e-3
_TINY = 1e-300


class Reach(NamedTuple):
    """How far lines reach from their anchors under the present tensions, with their ends at the right heights."""

    span: Array
    by_tension: Array
    by_height: Array
    """How fast the span grows with the horizontal tension, and with the fairlead's height."""
    arc_lengths: Array


class CatenaryProblems:
    """Lines of one pattern with their fairleads in given places. Every array ends in an axis of problems.

    The unknowns are the horizontal tension and each leg's support. The solvers change them in place.
    """

    def __init__(
        self,
        properties: LineProperties,
        *,
        depth: float,
        friction: float,
        line_numbers: Indices,
        span: Array,
        height: Array,
        near: Array | None,
    ) -> None:
        self.properties = properties
        self.line_numbers = line_numbers
        self.span = span
        self.height = height

        self.arc_figures = properties.arc_figures.take(line_numbers, axis=2)
        self.carried = properties.carried.take(line_numbers, axis=2)
        self.weight = self.carried[1, -1]
        """That of the whole line, in water."""
        self.length = properties.length.sum(axis=0)[line_numbers]
        self.compliance = properties.compliance[line_numbers]
        self.load = properties.load[line_numbers]
        self.anchor_height = properties.anchor_height[line_numbers]
        self.most_support = properties.stiffest[line_numbers] * (depth + height + self.anchor_height) + 2 * self.load

        self.turn_limits = self._turn_limits(depth)
        """(turn, problem): the height of the seabed or the surface, whichever a turn may touch."""
        self.starts_touching = np.abs(self.anchor_height - self.turn_limits[0]) <= TOLERANCE * self.length
        self.ends_touching = np.abs(height - self.turn_limits[-1]) <= TOLERANCE * self.length
        self.has_friction = friction > 0 and len(properties.from_anchor) > 0
        self.friction = np.where(self.starts_touching & self.has_friction, friction, 0.0)

        horizontal, vertical = self._first_guess() if near is None else near
        self.horizontal = np.maximum(horizontal, SLACK * self.load)
        self.support = np.tile(self.weight - vertical, (properties.turns + 1, 1))
        """(leg, problem)."""
        self.support_by_tension = np.zeros(self.support.shape)
        self.support_by_height = np.zeros(self.support.shape)
        """How each leg's support grows with the horizontal tension, and with the fairlead's height."""
        self.slack = np.zeros(len(line_numbers), dtype=bool)

    def _turn_limits(self, depth: float) -> Array:
        # Weight in air is not known, so a floating rope is let rise as high as an end that is above the water.
        rope_ceiling = np.maximum(depth, np.maximum(self.height, self.anchor_height))
        ceiling = np.where(self.properties.is_buoy[:, None], depth, rope_ceiling)
        return np.where(self.properties.is_crest[:, None], ceiling, 0.0)

    def _first_guess(self) -> tuple[Array, Array]:
        """The fairlead's horizontal and vertical tensions in a uniform line that lies on the seabed or is nearly taut.

        Both limits take the line for a parabola. Lying, with a length d to spare, it has H = (2/9) w h³/d². Exactly as
        long as its chord, it stretches by as much as it sags.
        """
        weight = self.load / self.length
        height = np.maximum(self.height, _LEAST_SHARE * self.length)
        spare = np.maximum(self.length - self.span, _LEAST_SHARE * height)
        fading_when_slack = np.maximum(1 - (spare / height) ** 1.5, _LEAST_SHARE)
        lying = 2 / 9 * weight * height**3 / spare**2 * fading_when_slack

        chord = np.hypot(self.span, self.height - self.anchor_height)
        sagging = np.cbrt((weight * self.span) ** 2 * self.length / self.compliance / 24)
        stretching = np.maximum(chord - self.length, 0) / self.compliance
        slackening = 2 * np.maximum(self.length - chord, 0) / self.compliance
        along_chord = stretching + sagging**1.5 / np.sqrt(sagging + slackening + _TINY)

        horizontal = np.minimum(
            along_chord * self.span / np.maximum(chord, _TINY),
            lying + 2 * stretching + np.where(stretching > 0, sagging, 0.0),
        )
        vertical_if_lying = np.sqrt(weight * height * (weight * height + 2 * horizontal))
        vertical_if_taut = along_chord * self.height / np.maximum(chord, _TINY) + self.load / 2
        return horizontal, np.where(vertical_if_lying > self.load, vertical_if_taut, vertical_if_lying)

    def reach(self, some: Indices | slice) -> Reach:
        """The span of some problems: L + H Σ L/EA, less the arcs' shortening and the stretch lost to friction."""
        properties = self.properties
        horizontal = self.horizontal[some]
        figures = self.arc_figures[:, :, some]
        hanging = arcs(figures, properties.arc_signs, self.support[:, some][properties.arc_legs], horizontal)
        shortfall, easing = shortening(hanging, figures, horizontal)

        span = self.length[some] + horizontal * self.compliance[some] - shortfall
        by_tension = self.compliance[some] + easing
        by_support = properties.in_leg @ (properties.arc_signs * hanging.flattening)
        if self.has_friction:
            lying = properties.from_anchor
            lost = lost_to_friction(
                figures[:, lying], hanging.length[lying], self.support[1, some], horizontal, self.friction[some]
            )
            span = span - lost.length
            by_tension = by_tension - lost.by_tension
            by_support[1] -= lost.by_support
        return Reach(
            span=span,
            by_tension=by_tension + (by_support * self.support_by_tension[:, some]).sum(axis=0),
            by_height=(by_support * self.support_by_height[:, some]).sum(axis=0),
            arc_lengths=hanging.length,
        )
