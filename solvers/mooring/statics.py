"""The lines' pull on a vessel in one position, and as it is moved away from there."""

import numpy as np
from attrs import frozen

from solvers.common import Array, Mask, Point, SolverError
from solvers.mooring.lines import Mooring
from solvers.mooring.position import placed
from solvers.mooring.profiles import profile
from solvers.mooring.spread import Pull, resultant, spread_of
from solvers.numerics.curves import Curve

_OFFSETS = 161


@frozen(eq=False, kw_only=True)
class Statics:
    """In earth axes. The load and its stiffness are about `centre`."""

    position: Array
    centre: Array
    holding: Mask
    fairleads: Array
    pull: Pull
    load: Array
    stiffness: Array
    profiles: tuple[Array, ...]


def statics(mooring: Mooring, reference: Point, position: Array, holding: Mask, about: Point | None = None) -> Statics:
    """`position` is that of `reference`, which the load is also about unless `about` is another point of the vessel."""
    spread, centre = spread_of(mooring), placed(position[None], reference, np.array([about or reference]))[0, 0]
    fairleads = placed(position[None], reference, spread.fairleads)
    pull = spread.pull(fairleads, holding[None])
    (load,), (stiffness,) = resultant(fairleads - centre, pull.force, pull.stiffness)
    if not np.isfinite(stiffness + load).all():
        raise SolverError("the lines' pull is not a finite number")
    spans = np.linalg.norm((fairleads[0] - spread.anchors)[:, :2], axis=1)
    profiles = tuple(
        profile(line, mooring.depth, mooring.friction, span, height)
        for line, span, height in zip(mooring.lines, spans, fairleads[0, :, 2] + mooring.depth, strict=True)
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
    """The force against a level move along a heading, and the greatest tension, until a line passes its limit."""
    if not holding.any():
        raise SolverError("no line holds the vessel")
    spread, way = spread_of(mooring), np.array([np.cos(heading), np.sin(heading), 0])
    straight = [
        sum(segment.length * (1 + limit / segment.stiffness) for segment in line.segments)
        for line, limit in zip(mooring.lines, limits, strict=True)
    ]
    chords = fairleads - spread.anchors
    ahead = chords @ way
    reach = np.sqrt(np.maximum(np.square(straight) - np.sum(chords**2, axis=1) + ahead**2, 0)) - ahead
    farthest, held = max(reach[holding].min(), 1e-3 * min(straight)), np.tile(holding, (_OFFSETS, 1))
    for last in (False, True):
        offsets = np.linspace(0, farthest, _OFFSETS)
        pull = spread.pull(fairleads + offsets[:, None, None] * way, held)
        if not last and len(past := np.flatnonzero((pull.segments > limits[spread.segment_lines]).any(axis=1))):
            farthest = offsets[max(past[0], _OFFSETS // 10)]
    slopes = pull.stiffness.sum(axis=1) @ way @ way
    force = Curve(offsets, -pull.force.sum(axis=1) @ way, slopes[:-1], slopes[1:])
    return force, Curve.straight(offsets, pull.segments.max(axis=1))
