"""What a wind from the side meets: upright, and as the vessel heels."""

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Point
from solvers.geometry.sections import area_and_centre, silhouette
from solvers.geometry.solid import Solid
from solvers.hydrostatics.immersion import floats
from solvers.hydrostatics.kernel import compiled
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

    of_hull = silhouette(hull, side_view)
    of_all = silhouette(hull, side_view, *solids) if solids else of_hull
    area, centre = area_and_centre(of_all, up, level)
    moment = area * (centre[1] - level)
    for screen in screens:
        height = float(axes[2] @ screen.at) - level
        if height > 0:
            area += screen.facing(side.axis)
            moment += screen.facing(side.axis) * height
    _, wet_centre = area_and_centre(of_hull, -up, -level)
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
    axes = side.earth_axes(heels)
    levels = side.level(heels)
    # All that is above a floor takes the step by which the height coefficient grows there.
    floors = np.append(0.0, tops[:-1])
    steps = np.diff(coefficients, prepend=0)
    areas = np.zeros(len(heels))
    moments = np.zeros(len(heels))
    depths = None
    for part, shape_coefficient in parts:
        if isinstance(part, Screen):
            heights = axes[:, 2] @ part.at - levels
            area = part.facing(side.axis) * ((floors < heights[:, None]) @ steps)
            moment = area * heights
        else:
            above, under_water = _facing_the_wind(part, axes, levels, floors)
            area, moment = (steps @ above).T
            if depths is None:
                wet_area, wet_moment = under_water.T
                depths = -wet_moment / np.where(wet_area == 0, 1, wet_area)
        areas += shape_coefficient * area
        moments += shape_coefficient * moment
    return Curve.straight(heels, moments if depths is None else moments + areas * depths)


def _facing_the_wind(solid: Solid, axes: Array, levels: Array, floors: Array) -> tuple[Array, Array]:
    """Areas and their moments about the water: above each floor, (positions, floors, 2); and under water.

    The first floor is the water itself.
    """
    floors = np.append(floors, -np.inf)
    seen = np.empty((len(solid.vertices), 2))
    found = np.zeros((len(levels), len(floors), 2))
    compiled().wind_areas(solid.vertices, solid.faces, floats(axes), floats(levels), floors, seen, found)
    return found[:, :-1], found[:, -1] - found[:, 0]
