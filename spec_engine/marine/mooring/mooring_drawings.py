"""A mooring in plan and profile, its make-up, and its curves."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from solvers.common import Array
from solvers.geometry.sections import silhouette
from solvers.mooring.lines import Line, Mooring
from solvers.mooring.position import Moored
from solvers.mooring.statics import Statics
from solvers.numerics.curves import Curve
from spec_engine.analyses.exhibits import Axis, Grid, Plot, Series, grid_of
from spec_engine.language.kinds import LENGTH, NUMBER, TEXT, Kind, Measure
from spec_engine.marine.mooring.mooring import Leg
from spec_engine.marine.vessel.hull_drawings import joined

_MOST_NAMED = 16


def make_up(legs: Sequence[Leg], mooring: Mooring) -> Iterator[Grid]:
    ends = [(line.name, *line.fairlead, *line.anchor, line.anchor_height - mooring.depth) for line in mooring.lines]
    kinds: dict[str, Kind] = {f"{end} {axis}": LENGTH for end in ("Fairlead", "Anchor") for axis in "xyz"}
    note = "Fairleads are in vessel axes, and anchors in earth axes."
    yield grid_of("The lines' ends", {"Line": TEXT, **kinds}, ends, note)
    kinds = {"Line": TEXT, "Segment": NUMBER, "Type": TEXT, "Length": LENGTH, "Weight in water": Measure("N/m")}
    kinds |= {"EA": Measure("MN"), "Buoy after it": Measure("kN"), "Clump after it": Measure("kN")}
    rows = []
    for leg, line in zip(legs, mooring.lines, strict=True):
        for number, (piece, part, joint) in enumerate(
            zip(leg.pieces, line.segments, (*line.joints, 0), strict=True), 1
        ):
            joined_by = max(-joint, 0) or None, max(joint, 0) or None
            rows.append((leg.name, number, piece.type_name, part.length, part.weight, part.stiffness, *joined_by))
    yield grid_of("The lines, from their anchors", kinds, rows)


def plan_and_profile(mooring: Mooring, state: Statics, vessel: Moored | None, where: str = "") -> Iterator[Plot]:
    """With no `where`, it is the mooring at rest, which is shown with the inputs."""
    numbers, plan, side = np.flatnonzero(state.holding).tolist(), [], []
    shapes = [(mooring.lines[n], state.profiles[n][..., 1:3] - (0, mooring.depth), state.fairleads[n]) for n in numbers]
    if vessel:
        origin, *axes = vessel.to_earth(state.position[None], np.eye(4, 3, -1))[0]
        outlines = silhouette(vessel.body.hull, (np.array(axes) - origin).T[:2])
        plan.append(Series("", joined(np.vstack([edge, edge[:1]]) + origin[:2] for edge in outlines), "body"))
    for line, shape, fairlead in shapes:
        label = line.name * (len(shapes) <= _MOST_NAMED)
        plan.append(Series(label, np.array([line.anchor, fairlead[:2]])))
        side.append(Series(label, shape.reshape(-1, 2)))
    plan.append(Series("Anchors", np.array([line.anchor for line in mooring.lines]), "points"))
    for name, sign in (("Buoys", -1), ("Clumps", 1), ("Joints", 0)):
        if marks := [end for line, shape, _ in shapes for end in _joints(line, shape, sign)]:
            side.append(Series(name, np.array(marks), "points"))
    farthest = max((shape[-1, -1, 0] for _, shape, _ in shapes), default=0.0)
    side += [
        Series("", np.array([(0, -mooring.depth), (farthest, -mooring.depth)]), "thin"),
        Series("Waterline", np.zeros((1, 2)), "water"),
    ]
    words, result = where or "in calm water", bool(where)
    yield Plot(f"The mooring in plan, {words}", Axis("x", "m"), Axis("y", "m"), plan, True, is_result=result, tall=True)
    across, up = Axis("Distance from the anchor", "m"), Axis("Height above water", "m")
    yield Plot(f"The lines in profile, {words}", across, up, side, True, is_result=result)


def _joints(line: Line, shape: Array, sign: int) -> list[Array]:
    return [shape[number, -1] for number, weight in enumerate(line.joints) if np.sign(weight) == sign]


def tension_curve(profile: Array) -> Curve:
    """Against unstretched length from the anchor. It steps at a buoy or a clump."""
    along, tension = profile[..., [0, 3]].reshape(-1, 2).T
    step = 1e-9 * along[-1]
    kept = np.append(True, (np.diff(along) > step) | (np.abs(np.diff(tension)) > 1e-9 * tension.max()))
    along, tension = along[kept], tension[kept]
    for index in np.flatnonzero(np.diff(along) <= step)[::-1]:
        along[index] = along[index + 1] - step
    return Curve.straight(along, tension)


def tension_plot(curves: Mapping[str, Curve]) -> Plot:
    series = [Series(name * (len(curves) <= _MOST_NAMED), _points(curve)) for name, curve in curves.items()]
    return Plot("Tension along the lines", Axis("Length from the anchor", "m"), Axis("Tension", "kN"), series)


def load_offset_plots(curves: Mapping[str, tuple[Curve, Curve]]) -> Iterator[Plot]:
    for index, title in enumerate(("Restoring force", "Greatest tension")):
        series = [Series(label, _points(pair[index])) for label, pair in curves.items()]
        yield Plot(f"{title} against offset", Axis("Offset", "m"), Axis(title, "kN"), series)


def _points(curve: Curve) -> Array:
    return np.column_stack([curve.x, curve.y])
