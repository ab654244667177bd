"""Where a line runs through the hull."""

import numpy as np

from solvers.common import Array
from solvers.geometry.solid import Solid

_STEPS_ACROSS = 100
# Points this share of the hull's size from a fairlead count as on the same side of the shell as it.
_SKIN = 5e-3


def length_through(hull: Solid, path: Array) -> float:
    """Of a path of points from the fairlead, in the hull's axes.

    A fairlead may lie within the hull, as in a turret or a hawse pipe, and the way out from there does not count.
    """
    along = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(path, axis=0), axis=1))])
    step = hull.size / _STEPS_ACROSS
    places = np.arange(step / 2, min(along[-1], 2 * hull.size), step)
    points = np.column_stack([np.interp(places, along, axis) for axis in path.T])
    if not len(points):
        return 0.0
    behind = path[0] - (points[0] - path[0]) * (_SKIN * hull.size / (step / 2))
    inside = np.array([_is_inside(hull, point) for point in (behind, *points)])
    return step * float(np.sum(inside & ~np.logical_and.accumulate(inside)))


def _is_inside(hull: Solid, point: Array) -> bool:
    """By the solid angle that the surface fills, seen from the point."""
    if (point <= hull.bounds[0]).any() or (point >= hull.bounds[1]).any():
        return False
    rays = hull.vertices - point
    a, b, c = (rays / np.maximum(np.linalg.norm(rays, axis=1, keepdims=True), 1e-300))[hull.faces.T]
    angles = 2 * np.arctan2(np.sum(a * np.cross(b, c), axis=1), 1 + np.sum(a * b + b * c + c * a, axis=1))
    return bool(abs(angles.sum()) > 3 * np.pi)
