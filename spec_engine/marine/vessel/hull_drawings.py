"""Drawings of a hull: at its waterline, with its tanks and compartments, and as panels."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache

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
# A tank with a smaller share of liquid than this is drawn empty.
_LEAST_SHARE_DRAWN = 1e-4
# Spaces share a label if their centres, as shares of the hull's size, agree to this many decimals.
_LABEL_DECIMALS = 2
# A view is a 2 × 3 array, whose rows are the directions that run to the right and up the page.
# Those along the vessel's own axes are given by the numbers of the two axes.
_FROM_STARBOARD = (0, 2)
_IN_PLAN = (0, 1)
_OUTLINES_KEPT = 512


def hull_at_waterline(
    vessel: Vessel, draught: float, heel: float, trim: float, marks: Mapping[str, Array]
) -> Iterator[Plot]:
    """The hull from starboard and from ahead, with the water level. `marks` are named points in vessel axes."""
    hull = vessel.buoyant_hull
    datum = vessel.datum
    axes = earth_axes(np.array([heel]), np.array([trim]))[0]
    # The hull is turned about the point where its draught is read, which keeps its x and y.
    pivot = np.array([datum.midships, datum.centre_plane, datum.baseline + draught])
    shift = np.array([datum.midships, datum.centre_plane, 0]) - axes @ pivot
    for title, name, across in (("From starboard", "x", 0), ("From ahead, with sections", "y", 1)):
        view = axes[[across, 2]]
        offset = shift[[across, 2]]
        series = [Series("", _outline([hull], view) + offset, "body"), Series("Waterline", np.zeros((1, 2)), "water")]
        if name == "y":
            series.append(Series("", _stations(hull) @ view.T + offset, "thin"))
        for label, points in marks.items():
            if len(points):
                series.append(Series(label, points @ view.T + offset, "points"))
        yield Plot(title, Axis(name, "m"), Axis("Height above water", "m"), series, to_scale=True)


@lru_cache(maxsize=4)
def _stations(hull: Solid) -> Array:
    """The edges of evenly spaced sections in vessel axes: each as its two ends, between rows of NaN."""
    ends = hull.bounds[:, 0]
    places = ends[0] + np.ptp(ends) * (np.arange(_STATIONS) + 0.5) / _STATIONS
    edges = np.concatenate([section(hull, np.array([1.0, 0, 0]), x) for x in places])
    points = np.full((1 + 3 * len(edges), 3), np.nan)
    points[1::3] = edges[:, 0]
    points[2::3] = edges[:, 1]
    return points


def spaces_drawn(vessel: Vessel, loading: Loading | None = None) -> Iterator[Plot]:
    """The tanks and compartments, which are shown with the inputs; and a loading's contents, with its results."""
    if not vessel.spaces:
        return
    shapes = [space.inside(vessel.hull) for space in vessel.spaces]
    contents = _contents(vessel, loading) if loading else {}
    along = Axis("x", "m")
    for title, up, view in (("from starboard", Axis("z", "m"), _FROM_STARBOARD), ("in plan", Axis("y", "m"), _IN_PLAN)):
        outlines = [Series("", _upright_outline((vessel.hull,), view), "body")]
        outlines += [Series("", _upright_outline((shape,), view), "thin") for shape in shapes]
        labels = _number_labels(shapes, np.eye(3)[list(view)], vessel.hull.size)
        yield Plot(f"Tanks and compartments, {title}", along, up, outlines + labels, to_scale=True)
        if contents:
            shading = [
                Series(name, _upright_outline(tuple(solids), view), "shade")
                for name, solids in contents.items()
                if solids
            ]
            yield Plot(f"The loading, {title}", along, up, outlines + shading + labels, to_scale=True, is_result=True)


def _contents(vessel: Vessel, loading: Loading) -> dict[str, list[Solid]]:
    """The shapes of a loading's liquids and of its flooded spaces, by their labels, if it fills or floods any."""
    fillings = loading.fillings
    if not fillings and not loading.all_flooded:
        return {}
    liquids = [_below(filling.shape, filling.level) for filling in fillings if filling.share > _LEAST_SHARE_DRAWN]
    return {"Liquid": liquids, "Flooded": [space.inside(vessel.hull) for space in loading.all_flooded]}


@lru_cache(maxsize=_OUTLINES_KEPT)
def _below(shape: Solid, level: float) -> Solid:
    """The part of a shape that lies below a level."""
    low, high = shape.bounds
    aft, starboard, bottom = low - shape.size
    fore, port, _ = high + shape.size
    return intersection([shape, box((aft, fore), (starboard, port), (bottom, level))])


def _number_labels(shapes: Sequence[Solid], view: Array, hull_size: float) -> list[Series]:
    """A label with each shape's number, at its centre. Shapes that lie behind one another share one."""
    numbers: dict[tuple[float, ...], list[str]] = defaultdict(list)
    centres: dict[tuple[float, ...], Array] = {}
    for number, shape in enumerate(shapes, 1):
        centre = view @ shape.centroid
        place = tuple((centre / hull_size).round(_LABEL_DECIMALS))
        numbers[place].append(str(number))
        centres.setdefault(place, centre)
    return [Series(", ".join(numbers[place]), np.array([centre]), "text") for place, centre in centres.items()]


@lru_cache(maxsize=_OUTLINES_KEPT)
def _upright_outline(solids: tuple[Solid, ...], axes: tuple[int, int]) -> Array:
    """The outline in the plane of two of the vessel's axes. Every loading of a vessel draws the same ones."""
    return _outline(solids, np.eye(3)[list(axes)])


def _outline(solids: Sequence[Solid], view: Array) -> Array:
    """The silhouette of some solids together, as closed strokes."""
    first, *others = solids
    return joined(np.vstack([loop, loop[:1]]) for loop in silhouette(first, view, *others))


def panel_mesh(triangles: Array) -> Plot:
    """A drawing of panels from below, off the starboard bow."""
    towards_eye = np.array([0.45, -0.75, -0.48])
    right = np.cross([0, 0, 1], towards_eye) / np.hypot(*towards_eye[:2])
    up = np.cross(towards_eye, right)
    # The farthest are drawn first, so that nearer ones hide them.
    nearness = triangles.mean(axis=1) @ towards_eye
    points = triangles[np.argsort(nearness, kind="stable")] @ np.array([right, up]).T
    series = [Series("", points.reshape(-1, 2), "panels")]
    return Plot("The panels, from below the starboard bow", Axis("", "m"), Axis("", "m"), series)


def joined(strokes: Iterable[Array]) -> Array:
    """Strokes of points as one array, with a row of NaN to lift the pen before and after each."""
    gap = np.full((1, 2), np.nan)
    rows = [gap]
    for stroke in strokes:
        rows += [stroke, gap]
    return np.vstack(rows)
