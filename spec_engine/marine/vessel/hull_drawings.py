"""A hull drawn at its waterline."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from solvers.common import Array
from solvers.geometry.booleans import intersection
from solvers.geometry.primitives import box
from solvers.geometry.sections import section, silhouette
from solvers.geometry.solid import Solid
from solvers.hydrostatics.immersion import earth_axes
from spec_engine.analyses.exhibits import Axis, Plot, Series
from spec_engine.marine.vessel.loading import Loading
from spec_engine.marine.vessel.vessel import Vessel

_STATIONS = 10


def hull_at_waterline(
    vessel: Vessel, draught: float, heel: float, trim: float, marks: Mapping[str, Array]
) -> Iterator[Plot]:
    """In earth axes, so the water is level. `marks` are named sets of points in vessel axes."""
    hull, datum = vessel.buoyant_hull, vessel.datum
    axes = earth_axes(np.array([heel]), np.array([trim]))[0]
    pivot = np.array([datum.midships, datum.centre_plane, datum.baseline + draught])
    shift = np.array([datum.midships, datum.centre_plane, 0]) - axes @ pivot
    height = Axis("Height above water", "m")
    for title, axis, across in (
        ("From starboard", Axis("x", "m"), 0),
        ("From ahead, with sections", Axis("y", "m"), 1),
    ):
        view, offset = axes[[across, 2]], shift[[across, 2]]
        body = joined(np.vstack([outline, outline[:1]]) + offset for outline in silhouette(hull, view))
        series = [Series("", body, "body"), Series("Waterline", np.zeros((1, 2)), "water")]
        if across:
            series.append(Series("", joined(_stations(hull) @ view.T + offset), "thin"))
        series += [Series(name, points @ view.T + offset, "points") for name, points in marks.items() if len(points)]
        yield Plot(title, axis, height, series, to_scale=True)


def spaces_drawn(vessel: Vessel, loading: Loading | None = None) -> Iterator[Plot]:
    """The arrangement, with the inputs; and what a loading has in it, with its results."""
    if not vessel.spaces:
        return
    shapes = [space.inside(vessel.hull) for space in vessel.spaces]
    for title, up, view in (("from starboard", "z", np.eye(3)[[0, 2]]), ("in plan", "y", np.eye(3)[:2])):
        series = [
            Series("", _outline(vessel.hull, view), "body"),
            *(Series("", _outline(s, view), "thin") for s in shapes),
        ]
        numbers = defaultdict(list)
        for number, shape in enumerate(shapes, 1):
            numbers[tuple((view @ shape.centroid / vessel.hull.size).round(2))].append(
                (str(number), view @ shape.centroid)
            )
        labels = [Series(", ".join(n for n, _ in alike), alike[0][1][None], "text") for alike in numbers.values()]
        yield Plot(f"Tanks and compartments, {title}", Axis("x", "m"), Axis(up, "m"), series + labels, to_scale=True)
        if loading and (loading.fillings or loading.all_flooded):
            contents = {
                "Liquid": [
                    intersection([one.shape, _below(one.shape, one.level)])
                    for one in loading.fillings
                    if one.share > 1e-4
                ],
                "Flooded": [space.inside(vessel.hull) for space in loading.all_flooded],
            }
            series += [Series(name, _outline(one[0], view, *one[1:]), "shade") for name, one in contents.items() if one]
            yield Plot(f"The loading, {title}", Axis("x", "m"), Axis(up, "m"), series + labels, True, is_result=True)


def _below(shape: Solid, level: float) -> Solid:
    (aft, starboard, bottom), (fore, port, _) = shape.bounds + shape.size * np.array([[-1], [1]])
    return box((aft, fore), (starboard, port), (bottom, level))


def _outline(solid: Solid, view: Array, *others: Solid) -> Array:
    return joined(np.vstack([edge, edge[:1]]) for edge in silhouette(solid, view, *others))


def panel_mesh(triangles: Array) -> Plot:
    """From below, off the starboard bow. The panels are listed from the back, so that nearer ones hide them."""
    towards = np.array([0.45, -0.75, -0.48])
    right = np.cross([0, 0, 1], towards) / np.hypot(*towards[:2])
    ordered = triangles[np.argsort(triangles.mean(axis=1) @ towards, kind="stable")]
    points = ordered @ np.array([right, np.cross(towards, right)]).T
    return Plot(
        "The panels, from below the starboard bow",
        Axis("", "m"),
        Axis("", "m"),
        [Series("", points.reshape(-1, 2), "panels")],
    )


def _stations(hull: Solid) -> Array:
    ends = hull.bounds[:, 0]
    places = ends[0] + np.ptp(ends) * (np.arange(_STATIONS) + 0.5) / _STATIONS
    return np.concatenate([section(hull, np.array([1.0, 0, 0]), x) for x in places])


def joined(strokes: Iterable[Array]) -> Array:
    gap = np.full((1, 2), np.nan)
    return np.vstack([gap, *(part for stroke in strokes for part in (stroke, gap))])
