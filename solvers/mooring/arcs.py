"""A line's make-up as arrays, and the closed forms of its arcs.

The vertical tension at a place is the weight of line from the anchor to there, less a `support`: what the anchor and
the seabed bear behind it. Heavy and buoyant stretches alternate along a line. A heavy one falls, may lie on the seabed,
and rises; a buoyant one does the opposite under the surface. So the line is a chain of *legs* that fall and rise in
turn, with a *turn* between each two where it may touch, and each leg has one support. An *arc* is the part of one
segment that belongs to one leg, and may have no length.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.common import Array, Indices
from solvers.mooring.lines import Line

# A weightless segment is given this share of the line's load, so that no formula divides by zero.
_LEAST_WEIGHT = 1e-9


def pattern(line: Line) -> tuple[float, ...]:
    """Whether each segment and joint sinks or floats. Lines with one pattern can be solved together."""
    signs = [1.0 if line.segments[0].weight >= 0 else -1.0]
    for joint, segment in zip(line.joints, line.segments[1:], strict=True):
        signs += [float(np.sign(joint)) or signs[-1], 1.0 if segment.weight >= 0 else -1.0]
    return tuple(signs)


class Arcs(NamedTuple):
    """By arc and by problem."""

    length: Array
    rise: Array
    """Its height, whether it rises or falls."""
    give: Array
    """How fast the line's height falls as the support grows."""
    flattening: Array
    """How fast `rise` falls as the horizontal tension grows."""
    greatest: Array
    least: Array
    """The vertical tension at its two ends, unsigned."""
    greatest_tension: Array
    least_tension: Array


class LineProperties:
    """Of lines with one pattern. Arrays end in an axis of lines."""

    def __init__(self, lines: Sequence[Line]) -> None:
        signs = np.array(pattern(lines[0]))
        stretches = np.concatenate([[0], np.cumsum(signs[1:] != signs[:-1])])
        self.turns = int(stretches[-1]) + 1
        self.segment_signs = signs[::2, None]
        self.leg_signs = -signs[0] * (-1.0) ** np.arange(self.turns + 1)
        self.is_buoy = ~np.isin(np.arange(self.turns), stretches[::2]) & (self.leg_signs[:-1] > 0)
        """The turns that are a buoy alone."""
        self.joint_turns = stretches[1::2]

        self.length, weight, stiffness = np.array(
            [[(part.length, part.weight, part.stiffness) for part in line.segments] for line in lines]
        ).T
        self.joints = np.array([(0, *line.joints) for line in lines], dtype=float).T
        self.anchor_height = np.array([line.anchor_height for line in lines])
        self.compliance = np.sum(self.length / stiffness, axis=0)
        self.stiffest = (stiffness / self.length).max(axis=0)
        self.load = np.sum(np.abs(weight) * self.length + np.abs(self.joints), axis=0) + 1e-7 * stiffness.min(axis=0)
        weight = np.maximum(np.abs(weight), _LEAST_WEIGHT * self.load / self.length)
        after = np.cumsum(self.joints + self.segment_signs * weight * self.length, axis=0)
        self.carried = np.array([after - self.segment_signs * weight * self.length, after])
        """The weight from the anchor to each end of each segment."""

        legs = np.concatenate([stretches[::2], stretches[::2] + 1])
        order = np.argsort(legs, kind="stable")
        self.legs, segments = legs[order], order % len(self.length)
        self.segment_arcs: Indices = np.argsort(order).reshape(2, -1)
        """The first and the second arc of each segment."""
        self.signs = self.leg_signs[self.legs, None]
        self.in_leg = (self.legs == np.arange(self.turns + 1)[:, None]).astype(float)
        self.from_anchor = self.segment_arcs[1, stretches[::2] == 0] if signs[0] > 0 else np.empty(0, dtype=np.int64)
        """The arcs that rise from a length of line that lies on the seabed at the anchor."""
        extreme = (self.signs * self.carried[:, segments]).max(axis=0)
        self.properties = np.array([extreme, weight[segments], self.length[segments], 1 / stiffness[segments]])


def arcs(properties: Array, signs: Array, support: Array, horizontal: Array) -> Arcs:
    """Written so that nothing cancels in a light, taut line."""
    extreme, weight, whole, compliance = properties
    greatest = np.maximum(extreme - signs * support, 0)
    length = np.minimum(greatest / weight, whole)
    least = np.maximum(greatest - weight * length, 0)
    squared = horizontal * horizontal
    high, low = np.sqrt(squared + greatest * greatest), np.sqrt(squared + least * least)
    moment, stretch = greatest + least, length * compliance
    hanging = length * moment / (high + low)
    return Arcs(
        length,
        hanging + moment * stretch / 2,
        (greatest / high - least / low) / weight + stretch,
        horizontal * hanging / (high * low),
        greatest,
        least,
        high,
        low,
    )


def shortening(found: Arcs, properties: Array, horizontal: Array) -> tuple[Array, Array]:
    """How much less the arcs span than they would lying flat, and how fast that falls with the horizontal tension."""
    _, weight, _, compliance = properties
    growth = (
        weight * found.length * (1 + (found.greatest + found.least) / (found.greatest_tension + found.least_tension))
    )
    angle = np.log1p(growth / (found.least + found.least_tension)) / weight
    return (
        (found.length - horizontal * angle).sum(axis=0),
        (angle - found.give + found.length * compliance).sum(axis=0),
    )


def held_by_friction(
    properties: Array, lifted: Array, support: Array, horizontal: Array, friction: Array
) -> tuple[Array, Array, Array]:
    """The stretch that friction takes out of grounded segments, and its rates with the tension and the support."""
    extreme, weight, whole, compliance = properties
    flat, top = whole - lifted, np.maximum(horizontal - friction * np.maximum(support - extreme, 0), 0)
    taut = np.divide(top, friction * weight, out=flat.copy(), where=top < friction * weight * flat)
    lost = horizontal * flat - taut * (top - friction * weight * taut / 2)
    return (
        (lost * compliance).sum(axis=0),
        ((flat - taut) * compliance).sum(axis=0),
        friction * (taut * compliance).sum(axis=0),
    )
