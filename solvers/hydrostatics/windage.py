"""What a wind from the side meets: upright, and as the vessel heels."""

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Point
from solvers.geometry.sections import area_and_centre, clipped, silhouette
from solvers.geometry.solid import Solid
from solvers.hydrostatics.stability import Side
from solvers.numerics.curves import Curve

_HEELS = np.radians([*np.arange(0, 90, 2.0), *range(90, 181, 10)])
# A heel that is within this of the end of the GZ curve gives way to the end itself.
_SAME_HEEL = 1e-6


@frozen(kw_only=True)
class Screen:
    """Windage that is known only by its area. With no `frontal_area`, it is the same from every side."""

    area: float
    frontal_area: float | None
    at: Point

    def facing(self, axis: float) -> float:
        """The area across a wind that heels the vessel about this axis."""
        if self.frontal_area is None:
            return self.area
        return float(self.area * abs(np.cos(axis)) + self.frontal_area * abs(np.sin(axis)))


Part = tuple[Solid | Screen, float]
"""Something that the wind meets, and its shape coefficient."""


@frozen(kw_only=True)
class Lateral:
    """The side area of an upright vessel."""

    area: float
    """The area above water."""
    height: float
    """The height of that area's centre above the water."""
    underwater_depth: float
    """The depth of the centre of the side area under water."""


def lateral(hull: Solid, parts: tuple[Solid | Screen, ...], side: Side) -> Lateral:
    """The side area with the vessel upright. Where the hull and the profiles overlap, the area counts once."""
    axes = side.earth_axes(np.zeros(1))[0]
    level = float(side.level(0.0))
    side_view = axes[[0, 2]]
    up = np.array([0.0, 1.0])
    solids = [part for part in parts if isinstance(part, Solid)]
    screens = [part for part in parts if isinstance(part, Screen)]

    area, centre = area_and_centre(silhouette(hull, side_view, *solids), up, level)
    moment = area * (centre[1] - level)
    for screen in screens:
        height = float(axes[2] @ screen.at) - level
        if height > 0:
            area += screen.facing(side.axis)
            moment += screen.facing(side.axis) * height
    _, wet_centre = area_and_centre(silhouette(hull, side_view), -up, -level)
    return Lateral(area=area, height=float(moment / (area or 1)), underwater_depth=float(level - wet_centre[1]))


def heeling_areas(parts: tuple[Part, ...], side: Side, tops: Array, coefficients: Array) -> Curve:
    """The wind's heeling moment for a unit pressure, against heel: the sum of C_s C_h A (h + d).

    A is each area that faces the wind, C_s its shape coefficient, and h its height above water. d is the depth of the
    centre of the hull's side area under water. The height coefficient C_h is each of `coefficients` up to its height
    in `tops`, and the last one above that too. The first part is the hull, and no surface shields another. Where one
    side stands for both, the greater moment counts.
    """
    own = _heeling_areas(parts, side, tops, coefficients)
    if side.twin is None:
        return own
    other = _heeling_areas(parts, evolve(side.twin, axis=side.axis), tops, coefficients)
    return Curve.straight(own.x, np.maximum(own.y, np.interp(own.x, other.x, other.y)))


def _heeling_areas(parts: tuple[Part, ...], side: Side, tops: Array, coefficients: Array) -> Curve:
    end = side.gz.domain[1]
    heels = np.append(_HEELS[end - _SAME_HEEL > _HEELS], end)
    # All that is above a floor takes the step by which the height coefficient grows there.
    floors = np.append(0.0, tops[:-1])
    steps = np.diff(coefficients, prepend=0)
    moments = [
        _heeling_area(parts, side.axis, axes, level, floors, steps)
        for axes, level in zip(side.earth_axes(heels), side.level(heels), strict=True)
    ]
    return Curve.straight(heels, np.array(moments))


def _heeling_area(
    parts: tuple[Part, ...], axis: float, axes: Array, level: float, floors: Array, steps: Array
) -> float:
    """The heeling moment for a unit pressure, in one floating position."""
    area_and_moment = np.zeros(2)
    depth = None
    for part, shape_coefficient in parts:
        if isinstance(part, Screen):
            height = axes[2] @ part.at - level
            height_coefficient = steps[floors < height].sum()
            area_and_moment += shape_coefficient * part.facing(axis) * height_coefficient * np.array([1, height])
            continue
        triangles = _facing_the_wind(part, axes, level)
        if depth is None:
            wet_area, wet_moment = _above(-triangles, 0)
            depth = wet_moment / (wet_area or 1)
        for floor, step in zip(floors, steps, strict=True):
            if floor < triangles[..., 1].max(initial=0):
                area_and_moment += shape_coefficient * step * _above(triangles, floor)
    area, moment = area_and_moment
    return float(moment + area * (depth or 0))


def _facing_the_wind(solid: Solid, axes: Array, level: float) -> Array:
    """The faces that the wind meets, as seen from the side: (faces, 3 corners, x and the height above water)."""
    triangles = (solid.vertices @ axes[[0, 2]].T - (0, level))[solid.faces]
    return triangles[_areas(triangles) > 0]


def _areas(triangles: Array) -> Array:
    (ax, az), (bx, bz) = (triangles[:, 1:] - triangles[:, :1]).transpose(1, 2, 0)
    return (ax * bz - az * bx) / 2


def _above(triangles: Array, floor: float) -> Array:
    """The area that is above a floor, and its moment about the water."""
    kept = clipped(triangles, triangles[..., 1] - floor)
    areas = _areas(kept)
    return np.array([areas.sum(), areas @ kept[..., 1].mean(axis=1)])
