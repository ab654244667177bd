"""Solids from a few dimensions."""

from collections.abc import Sequence

import numpy as np

from solvers.common import Array, Indices, Pair, Point, SolverError
from solvers.geometry.solid import Solid, outward
from solvers.geometry.topology import weld

_SIDES = 256
_SPHERE_SIDES = 128
_SWELLING_ROUNDS = 12


def box(x: Pair, y: Pair, z: Pair) -> Solid:
    section = np.array([(y[0], z[0]), (y[1], z[0]), (y[1], z[1]), (y[0], z[1])])
    return _extrude(section, np.array([[0, 1, 2], [0, 2, 3]]), x)


def prism(section: Sequence[Pair], x: Pair) -> Solid:
    """A section of (y, z) points, drawn out between two values of x."""
    import manifold3d

    outline = _simple_outline(np.array(section), "section")
    cap = np.array(manifold3d.triangulate([outline - outline[0]]), dtype=np.int64)
    return _extrude(outline, cap, x)


def revolve(profile: Sequence[Pair], at: Pair) -> Solid:
    """Spin (radius, z) points about a vertical axis, and close both ends flat."""
    points = np.array(profile)
    if (points[:, 0] < 0).any():
        raise SolverError("a radius in the profile is negative", "each point is (radius, z)")
    # A profile that returns to its start is a ring, and needs no ends.
    if len(points) < 4 or (points[0] != points[-1]).any():
        points = np.vstack([(0, points[0, 1]), points, (0, points[-1, 1])])
    outline = _simple_outline(points, "profile")
    return _spin(np.vstack([outline, outline[:1]]), _SIDES, np.eye(3), (*at, 0))


def cylinder(start: Point, end: Point, diameter: float) -> Solid:
    length = float(np.linalg.norm(np.subtract(end, start)))
    if length == 0:
        raise SolverError("the cylinder's start and end are the same point")
    along = np.subtract(end, start) / length
    across = np.cross([0, 0, 1], along) if abs(along[2]) < 1 - 1e-12 else np.array([1.0, 0, 0])
    across /= np.linalg.norm(across)
    profile = np.array([(0, 0), (diameter / 2, 0), (diameter / 2, length), (0, length)])
    return _spin(profile, _SIDES, np.array([across, np.cross(along, across), along]), start)


def sphere(centre: Point, radius: float) -> Solid:
    rise = np.linspace(0, np.pi / 2, _SPHERE_SIDES // 4 + 1)
    quarter = np.column_stack([np.cos(rise), np.sin(rise)])
    quarter[-1] = 0, 1
    # The equator and poles stay put; the rings between swell until the frustums have the true volume.
    for _ in range(_SWELLING_ROUNDS):
        radii, heights = quarter.T
        volume = np.sum(np.diff(heights) * (radii[:-1] ** 2 + radii[:-1] * radii[1:] + radii[1:] ** 2)) / 3
        quarter[1:-1] *= (2 / 3 / volume) ** (1 / 3)
    profile = np.vstack([quarter[:0:-1] * (1, -1), quarter])
    return _spin(radius * profile, _SPHERE_SIDES, np.eye(3), centre)


def _circle(sides: int) -> Array:
    """A polygon with the area of the unit circle, and with its width along both axes."""
    step = 2 * np.pi / sides
    corners = sides // 4
    # The corners on the axes stay put, and the rest swell to the radius r at which a quarter has the area π / 4:
    # ((corners - 2) r² + 2 r) sin(step) / 2 = π / 4.
    swelling = np.roots([corners - 2, 2, -np.pi / 2 / np.sin(step)]).max()
    angles = step * np.arange(corners)
    quarter = swelling * np.column_stack([np.cos(angles), np.sin(angles)])
    quarter[0] = 1, 0
    half = np.vstack([quarter, quarter[:, ::-1] * (-1, 1)])
    return np.vstack([half, -half])


def _spin(profile: Array, sides: int, axes: Array, origin: Point) -> Solid:
    """The solid that (radius, height) points sweep out about the third of `axes`."""
    rings = np.empty((len(profile), sides, 3))
    rings[..., :2] = profile[:, :1, None] * _circle(sides)
    rings[..., 2] = profile[:, 1:]
    turned = np.roll(rings, -1, axis=1)
    lower = np.stack([rings[:-1], turned[:-1], turned[1:]], axis=2)
    upper = np.stack([rings[:-1], turned[1:], rings[1:]], axis=2)
    vertices, faces = weld(np.concatenate([lower, upper]))
    return outward(vertices @ axes + origin, faces)


def _extrude(outline: Array, cap: Indices, x: Pair) -> Solid:
    """The prism on an outline of (y, z) points. `cap` is the faces that cover the outline."""
    count = len(outline)
    vertices = np.vstack([np.column_stack([np.full(count, end), outline]) for end in x])
    here = np.arange(count)
    after = np.roll(here, -1)
    walls = [np.column_stack([here, after, after + count]), np.column_stack([here, after + count, here + count])]
    return outward(vertices, np.vstack([cap[:, ::-1], cap + count, *walls]))


def _simple_outline(points: Array, noun: str) -> Array:
    """The outline anticlockwise and without repeats. One that crosses itself has no inside, and is refused."""
    import manifold3d

    outline = points[(points != np.roll(points, 1, axis=0)).any(axis=1)]
    if len(outline) >= 3:
        scaled = (outline - outline[0]) / np.ptp(outline, axis=0).max()
        after = np.roll(scaled, -1, axis=0)
        area = np.sum(scaled[:, 0] * after[:, 1] - scaled[:, 1] * after[:, 0]) / 2
        # Only what is wound anticlockwise is counted, so a crossed outline covers more than its signed area.
        anticlockwise = scaled if area > 0 else scaled[::-1]
        covered = manifold3d.CrossSection([1e3 * anticlockwise]).area() / 1e6
        if abs(covered - abs(area)) > 1e-8:
            raise SolverError(f"the {noun} crosses itself", "list its points in order along the outline")
        if abs(area) > 1e-12:
            return outline if area > 0 else outline[::-1]
    raise SolverError(f"the {noun} encloses no area")
