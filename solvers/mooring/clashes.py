"""Where a line runs through the hull."""

import numpy as np

from solvers.common import Array
from solvers.geometry.solid import Solid

# The path is tried at this many points in each length of the hull's size.
_STEPS_ACROSS = 100
# Points this share of the hull's size from a fairlead count as on the same side of the shell as it.
_SKIN = 5e-3
# A surface fills 4π as seen from inside, 2π from a point on it, and nothing from outside.
_ANGLE_INSIDE = 3 * np.pi
_TINY = 1e-300


def length_through(hull: Solid, path: Array) -> float:
    """The length of a line that lies inside the hull. `path` is (point, 3), from the fairlead, in the hull's axes.

    A fairlead may lie within the hull, as in a turret or a hawse pipe, and the way out from there does not count.
    """
    along = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(path, axis=0), axis=1))])
    step = hull.size / _STEPS_ACROSS
    distances = np.arange(step / 2, min(along[-1], 2 * hull.size), step)
    points = np.column_stack([np.interp(distances, along, coordinate) for coordinate in path.T])
    if not len(points):
        return 0.0
    behind_fairlead = path[0] - (points[0] - path[0]) * (_SKIN * hull.size / (step / 2))
    inside = np.array([_is_inside(hull, point) for point in (behind_fairlead, *points)])
    on_the_way_out = np.logical_and.accumulate(inside)
    return step * float(np.sum(inside & ~on_the_way_out))


def _is_inside(hull: Solid, point: Array) -> bool:
    """Whether the hull's surface fills the whole solid angle about a point.

    A triangle whose corners lie along the unit vectors a, b and c fills Ω, where
    tan(Ω/2) = a · (b × c) / (1 + a · b + b · c + c · a) (Van Oosterom and Strackee).
    """
    if (point <= hull.bounds[0]).any() or (point >= hull.bounds[1]).any():
        return False
    rays = hull.vertices - point
    unit_rays = rays / np.maximum(np.linalg.norm(rays, axis=1, keepdims=True), _TINY)
    a, b, c = unit_rays[hull.faces.T]
    angles = 2 * np.arctan2(np.sum(a * np.cross(b, c), axis=1), 1 + np.sum(a * b + b * c + c * a, axis=1))
    return bool(abs(angles.sum()) > _ANGLE_INSIDE)
