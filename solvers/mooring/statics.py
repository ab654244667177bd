"""The lines' pull on a vessel in one position, and as it is moved away from there."""

import numpy as np
from attrs import frozen

from solvers.common import Array, Mask, Point, SolverError
from solvers.mooring.lines import Mooring
from solvers.mooring.position import placed
from solvers.mooring.profiles import profile
from solvers.mooring.spread import Pull, resultant, spread_of
from solvers.numerics.curves import Curve

# The points of a load-offset curve.
_OFFSETS = 161
# A curve has some length even if a line is past its limit from the start: this share of the shortest line, before
# it is cut back, and this many of its points after.
_LEAST_OFFSET = 1e-3
_FEWEST_KEPT = _OFFSETS // 10


@frozen(eq=False, kw_only=True)
class Statics:
    """A mooring with its vessel in one position, in earth axes."""

    position: Array
    centre: Array
    """The point that the load and its stiffness are about."""
    holding: Mask
    fairleads: Array
    pull: Pull
    """With one position."""
    load: Array
    stiffness: Array
    profiles: tuple[Array, ...]
    """Each line's `profile`."""


def statics(mooring: Mooring, reference: Point, position: Array, holding: Mask, about: Point | None = None) -> Statics:
    """The lines' pull and shapes, with the vessel's point `reference` at `position`.

    The load is about that point too, unless `about` is another point of the vessel.
    """
    spread = spread_of(mooring)
    centre = placed(position[None], reference, np.array([about or reference]))[0, 0]
    fairleads = placed(position[None], reference, spread.fairleads)
    pull = spread.pull(fairleads, holding[None])
    (load,), (stiffness,) = resultant(fairleads - centre, pull.force, pull.stiffness)
    if not np.isfinite(stiffness + load).all():
        raise SolverError("the lines' pull is not a finite number")

    spans = np.linalg.norm((fairleads[0] - spread.anchors)[:, :2], axis=1)
    heights = fairleads[0, :, 2] + mooring.depth
    profiles = tuple(
        profile(line, mooring.depth, mooring.friction, span, height)
        for line, span, height in zip(mooring.lines, spans, heights, strict=True)
    )
    return Statics(
        position=position,
        centre=centre,
        holding=holding,
        fairleads=fairleads[0],
        pull=pull,
        load=load,
        stiffness=stiffness,
        profiles=profiles,
    )


def load_offset(
    mooring: Mooring, fairleads: Array, holding: Mask, heading: float, limits: Array
) -> tuple[Curve, Curve]:
    """The restoring force and the greatest tension, against a level move of the vessel along a heading.

    The move starts with the fairleads at `fairleads`, and ends where a line passes its tension in `limits`.
    """
    if not holding.any():
        raise SolverError("no line holds the vessel")
    spread = spread_of(mooring)
    direction = np.array([np.cos(heading), np.sin(heading), 0])

    def pull_at(offsets: Array) -> Pull:
        return spread.pull(fairleads + offsets[:, None, None] * direction, np.tile(holding, (len(offsets), 1)))

    farthest = _offset_when_straight(mooring, fairleads - spread.anchors, holding, direction, limits)
    # A line sags, so it reaches its limit sooner than that. A first pass finds where.
    trials = np.linspace(0, farthest, _OFFSETS)
    overloaded = np.flatnonzero((pull_at(trials).segments > limits[spread.segment_lines]).any(axis=1))
    if len(overloaded):
        farthest = trials[max(overloaded[0], _FEWEST_KEPT)]

    offsets = np.linspace(0, farthest, _OFFSETS)
    pull = pull_at(offsets)
    force = -pull.force.sum(axis=1) @ direction
    slopes = pull.stiffness.sum(axis=1) @ direction @ direction
    return Curve(offsets, force, slopes[:-1], slopes[1:]), Curve.straight(offsets, pull.segments.max(axis=1))


def _offset_when_straight(mooring: Mooring, chords: Array, holding: Mask, direction: Array, limits: Array) -> float:
    """The least offset at which a line, if it were straight, would be stretched to its limit."""
    stretched_lengths = []
    for line, limit in zip(mooring.lines, limits, strict=True):
        stretched_lengths.append(sum(segment.length * (1 + limit / segment.stiffness) for segment in line.segments))
    # The root of |chord + offset × direction| = stretched length.
    ahead = chords @ direction
    offsets = np.sqrt(np.maximum(np.square(stretched_lengths) - np.sum(chords**2, axis=1) + ahead**2, 0)) - ahead
    return max(offsets[holding].min(), _LEAST_OFFSET * min(stretched_lengths))
