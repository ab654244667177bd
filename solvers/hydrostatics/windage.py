"""What a wind from the side meets: upright, and as the vessel heels."""

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Point
from solvers.geometry.sections import area_and_centre, clipped, silhouette
from solvers.geometry.solid import Solid
from solvers.hydrostatics.stability import Side
from solvers.numerics.curves import Curve

_HEELS = np.radians([*np.arange(0, 90, 2.0), *range(90, 181, 10)])


@frozen(kw_only=True)
class Screen:
    """Windage that is known only by its area. With no `frontal_area`, it is the same from every side."""

    area: float
    frontal_area: float | None
    at: Point

    def facing(self, axis: float) -> float:
        """Its area across a wind that heels the vessel about this axis."""
        if self.frontal_area is None:
            return self.area
        return float(self.area * abs(np.cos(axis)) + self.frontal_area * abs(np.sin(axis)))


Part = tuple[Solid | Screen, float]
"""With its shape coefficient."""


@frozen
class Lateral:
    area: float
    height: float
    """Of its centre, above the water."""
    underwater_depth: float
    """Of the centre of the side area under water."""


def lateral(hull: Solid, parts: tuple[Solid | Screen, ...], side: Side) -> Lateral:
    """Upright. Where the hull and the profiles overlap, the area counts once."""
    axes, level, up = side.earth_axes(np.zeros(1))[0], float(side.level(0.0)), np.array([0.0, 1.0])
    solids = (part for part in parts if isinstance(part, Solid))
    area, centre = area_and_centre(silhouette(hull, axes[[0, 2]], *solids), up, level)
    moment = area * (centre[1] - level)
    for screen in (part for part in parts if isinstance(part, Screen)):
        if (height := float(axes[2] @ screen.at) - level) > 0:
            area, moment = area + screen.facing(side.axis), moment + screen.facing(side.axis) * height
    wet = area_and_centre(silhouette(hull, axes[[0, 2]]), -up, -level)[1]
    return Lateral(area, float(moment / (area or 1)), float(level - wet[1]))


def heeling_areas(parts: tuple[Part, ...], side: Side, tops: Array, coefficients: Array) -> Curve:
    """Area times coefficients times arm, against heel. The first part is the hull, and no surface shields another.

    Each of `coefficients` holds up to its height in `tops`, and the last one above that too. The arm runs from the
    centre of the hull's side area under water. Where one side stands for both, the greater counts.
    """
    own = _heeling_areas(parts, side, tops, coefficients)
    if side.twin is None:
        return own
    other = _heeling_areas(parts, evolve(side.twin, axis=side.axis), tops, coefficients)
    return Curve.straight(own.x, np.maximum(own.y, np.interp(own.x, other.x, other.y)))


def _heeling_areas(parts: tuple[Part, ...], side: Side, tops: Array, coefficients: Array) -> Curve:
    end = side.gz.domain[1]
    heels, steps = np.append(_HEELS[end - 1e-6 > _HEELS], end), np.diff(coefficients, prepend=0)
    floors, values = np.append(0.0, tops[:-1]), []
    for axes, level in zip(side.earth_axes(heels), side.level(heels), strict=True):
        total, depth = np.zeros(2), None
        for part, shape_coefficient in parts:
            if isinstance(part, Screen):
                height = axes[2] @ part.at - level
                total += (
                    shape_coefficient * part.facing(side.axis) * steps[floors < height].sum() * np.array([1, height])
                )
                continue
            flat = (part.vertices @ axes[[0, 2]].T - (0, level))[part.faces]
            flat = flat[_areas(flat) > 0]
            if depth is None:
                area, moment = _above(flat * (-1, -1), 0)
                depth = moment / (area or 1)
            for floor, step in zip(floors, steps, strict=True):
                if floor < flat[..., 1].max(initial=0):
                    total += shape_coefficient * step * _above(flat, floor)
        values.append(total[1] + total[0] * (depth or 0))
    return Curve.straight(heels, np.array(values))


def _areas(triangles: Array) -> Array:
    (ax, az), (bx, bz) = (triangles[:, 1:] - triangles[:, :1]).transpose(1, 2, 0)
    return (ax * bz - az * bx) / 2


def _above(triangles: Array, floor: float) -> Array:
    """The area, and its moment about the water."""
    kept = clipped(triangles, triangles[..., 1] - floor)
    return np.array([(areas := _areas(kept)).sum(), areas @ kept[..., 1].mean(axis=1)])
