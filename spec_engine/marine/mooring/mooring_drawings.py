"""A mooring in plan and profile, the tables of its lines, and its curves."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from attrs import frozen

from solvers.common import Array
from solvers.geometry.sections import silhouette
from solvers.mooring.lines import Line, Mooring
from solvers.mooring.position import Moored
from solvers.mooring.statics import Statics
from solvers.numerics.curves import Curve
from spec_engine.analyses.exhibits import Axis, Grid, Plot, Series, grid_of
from spec_engine.language.kinds import LENGTH, NUMBER, TEXT, Kind, Measure
from spec_engine.marine.mooring.legs import Leg
from spec_engine.marine.vessel.hull_drawings import joined

# A plot of more lines than this does not name them.
_MOST_NAMED = 16
# Two points of a tension curve are one if they are within this share of its length, and of its greatest tension.
_SAME_POINT = 1e-9
# The marks of joints, and the sign of the weight of each.
_JOINT_SIGNS = {"Buoys": -1, "Clumps": 1, "Joints": 0}


def make_up(legs: Sequence[Leg], mooring: Mooring) -> Iterator[Grid]:
    """The tables of where the lines end, and of what they are made of."""
    yield _table_of_ends(mooring)
    yield _table_of_segments(legs, mooring)


def _table_of_ends(mooring: Mooring) -> Grid:
    columns: dict[str, Kind] = {"Line": TEXT}
    for end in ("Fairlead", "Anchor"):
        for axis in "xyz":
            columns[f"{end} {axis}"] = LENGTH
    rows = [(line.name, *line.fairlead, *line.anchor, line.anchor_height - mooring.depth) for line in mooring.lines]
    return grid_of("The lines' ends", columns, rows, "Fairleads are in vessel axes, and anchors in earth axes.")


def _table_of_segments(legs: Sequence[Leg], mooring: Mooring) -> Grid:
    columns: dict[str, Kind] = {
        "Line": TEXT,
        "Segment": NUMBER,
        "Type": TEXT,
        "Length": LENGTH,
        "Weight in water": Measure("N/m"),
        "EA": Measure("MN"),
        "Buoy after it": Measure("kN"),
        "Clump after it": Measure("kN"),
    }
    rows = []
    for leg, line in zip(legs, mooring.lines, strict=True):
        weights_after = (*line.joints, 0)
        for index, segment in enumerate(line.segments):
            joint = weights_after[index]
            buoy = -joint if joint < 0 else None
            clump = joint if joint > 0 else None
            type_name = leg.pieces[index].type_name
            rows.append(
                (leg.name, index + 1, type_name, segment.length, segment.weight, segment.stiffness, buoy, clump)
            )
    return grid_of("The lines, from their anchors", columns, rows)


@frozen(eq=False, kw_only=True)
class _DrawnLine:
    line: Line
    label: str
    fairlead: Array
    shape: Array
    """(segment, place, 2): the distance from the anchor, and the height above the water."""

    def joints(self, sign: int) -> list[Array]:
        """The places of the joints whose weight has a sign."""
        return [self.shape[number, -1] for number, weight in enumerate(self.line.joints) if np.sign(weight) == sign]


def plan_and_profile(mooring: Mooring, state: Statics, vessel: Moored | None, where: str = "") -> Iterator[Plot]:
    """The drawings of the lines that hold, from above and from the side.

    `where` ends their titles. Without it, they are of the mooring at rest, which is shown with the inputs.
    """
    holding = np.flatnonzero(state.holding).tolist()
    lines = [
        _DrawnLine(
            line=mooring.lines[number],
            label=_label(mooring.lines[number].name, len(holding)),
            fairlead=state.fairleads[number],
            shape=state.profiles[number][..., 1:3] - (0, mooring.depth),
        )
        for number in holding
    ]
    plan = []
    if vessel:
        plan.append(_outline(vessel, state.position))
    for drawn in lines:
        plan.append(Series(drawn.label, np.array([drawn.line.anchor, drawn.fairlead[:2]])))
    plan.append(Series("Anchors", np.array([line.anchor for line in mooring.lines]), "points"))

    ending = where or "in calm water"
    yield Plot(
        title=f"The mooring in plan, {ending}",
        x=Axis("x", "m"),
        y=Axis("y", "m"),
        series=plan,
        to_scale=True,
        is_result=bool(where),
        tall=True,
    )
    yield Plot(
        title=f"The lines in profile, {ending}",
        x=Axis("Distance from the anchor", "m"),
        y=Axis("Height above water", "m"),
        series=_from_the_side(lines, mooring.depth),
        to_scale=True,
        is_result=bool(where),
    )


def _outline(vessel: Moored, position: Array) -> Series:
    origin, axes = vessel.frame(position)
    loops = silhouette(vessel.body.hull, axes.T[:2])
    closed_loops = (np.vstack([loop, loop[:1]]) + origin[:2] for loop in loops)
    return Series("", joined(closed_loops), "body")


def _from_the_side(lines: Sequence[_DrawnLine], depth: float) -> list[Series]:
    series = [Series(drawn.label, drawn.shape.reshape(-1, 2)) for drawn in lines]
    for name, sign in _JOINT_SIGNS.items():
        marks = [place for drawn in lines for place in drawn.joints(sign)]
        if marks:
            series.append(Series(name, np.array(marks), "points"))
    longest_span = max((drawn.shape[-1, -1, 0] for drawn in lines), default=0.0)
    series.append(Series("", np.array([(0, -depth), (longest_span, -depth)]), "thin"))
    series.append(Series("Waterline", np.zeros((1, 2)), "water"))
    return series


def tension_curve(profile: Array) -> Curve:
    """A line's tension against its unstretched length from the anchor. It steps at a buoy or a clump."""
    along, tension = profile[..., [0, 3]].reshape(-1, 2).T
    least_step = _SAME_POINT * along[-1]
    differs = (np.diff(along) > least_step) | (np.abs(np.diff(tension)) > _SAME_POINT * tension.max())
    kept = np.append(True, differs)
    along = along[kept]
    tension = tension[kept]
    # A curve has one value at each length, so a step in tension is given a little width.
    for index in np.flatnonzero(np.diff(along) <= least_step)[::-1]:
        along[index] = along[index + 1] - least_step
    return Curve.straight(along, tension)


def tension_plot(curves: Mapping[str, Curve]) -> Plot:
    """The plot of the `tension_curve` of each line, by its name."""
    series = [Series(_label(name, len(curves)), _points(curve)) for name, curve in curves.items()]
    return Plot("Tension along the lines", Axis("Length from the anchor", "m"), Axis("Tension", "kN"), series)


def load_offset_plots(curves: Mapping[str, tuple[Curve, Curve]]) -> Iterator[Plot]:
    """The plots of the restoring force and of the greatest tension, from those two curves for each heading."""
    for index, title in enumerate(("Restoring force", "Greatest tension")):
        series = [Series(heading, _points(pair[index])) for heading, pair in curves.items()]
        yield Plot(f"{title} against offset", Axis("Offset", "m"), Axis(title, "kN"), series)


def _label(name: str, line_count: int) -> str:
    return name if line_count <= _MOST_NAMED else ""


def _points(curve: Curve) -> Array:
    return np.column_stack([curve.x, curve.y])
