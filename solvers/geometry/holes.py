"""Covering the holes of a mesh, and judging how much the cover leaves to guesswork."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from attrs import frozen

from solvers.common import Array, Indices, SolverError
from solvers.geometry.solid import area_vectors

# A hole is flat when its thickness is at most this share of its width.
_FLATNESS = 0.01
# A rim with less area than this share of its length squared is a crack, and has no plane.
_LEAST_AREA = 1e-6
# An open deck has this share of the mesh's length times its breadth or more, and looks sideways by less than this.
_LEAST_DECK = 0.02
_MOST_SIDEWAYS = 0.02


@frozen(eq=False, kw_only=True)
class Cover:
    """The faces that close a hole, or several holes in one plane."""

    faces: Indices
    rim: Array
    flat: bool
    area: float
    doubt: float
    """The volume that another way of covering the hole could add or take away."""


@frozen(eq=False, kw_only=True)
class _Plane:
    axes: Array
    """Two unit vectors in it, and then its normal."""
    slack: float
    """How far from each other along the normal its points may lie."""
    rims: list[Indices]


def cover(vertices: Array, rims: Sequence[Indices]) -> list[Cover]:
    """Faces that close the given boundary loops. Loops in one plane are covered together, as one may ring another."""
    covers = []
    planes: list[_Plane] = []
    for rim in sorted(rims, key=lambda rim: -np.linalg.norm(loop_area(vertices[rim]))):
        points = vertices[rim]
        axes = _principal_axes(points)
        length, width, thickness = np.ptp(points @ axes.T, axis=0)
        if thickness > _FLATNESS * width or np.linalg.norm(loop_area(points)) <= _LEAST_AREA * length**2:
            covers.append(_measured(vertices, _zipped(vertices, rim[::-1]), points, thickness, flat=False))
            continue
        for plane in planes:
            if np.ptp(np.vstack([vertices[plane.rims[0]], points]) @ plane.axes[2]) <= plane.slack:
                plane.rims.append(rim)
                break
        else:
            planes.append(_Plane(axes=axes, slack=2 * thickness + 1e-7 * length, rims=[rim]))
    for plane in planes:
        points = vertices[np.concatenate(plane.rims)]
        thickness = float(np.ptp(points @ plane.axes[2]))
        faces = flat_cover(vertices, plane.rims, plane.axes[:2])
        covers.append(_measured(vertices, faces, points, thickness, flat=True))
    return covers


def _principal_axes(points: Array) -> Array:
    """Rows of unit vectors, from the direction in which the points spread most to that in which they spread least."""
    return np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2]


def parted_at_the_deck(vertices: Array, rim: Indices) -> list[Indices]:
    """The rim as a deck and its open ends, or else as it is.

    A hull with neither deck nor transom has one rim round both, though each is flat.
    """
    _, breadth, depth = np.ptp(vertices, axis=0)
    is_level = vertices[rim, 2] >= vertices[:, 2].max() - 1e-4 * depth
    if is_level.all() or is_level.sum() < 3:
        return [rim]
    first_level = int(is_level.argmax())
    rim = np.roll(rim, -first_level)
    is_level = np.roll(is_level, -first_level)
    stops = np.append(np.flatnonzero(is_level), len(rim))
    closed = np.append(rim, rim[0])
    ends = [closed[start : stop + 1] for start, stop in pairwise(stops) if stop > start + 1]
    for end in ends:
        area = loop_area(vertices[end])
        # An opening that faces sideways is a missing side, or the other half of the hull.
        if abs(area[1]) > 1e-4 * breadth * depth + 0.01 * abs(area[0]) or abs(area[2]) > abs(area[0]):
            return [rim]
    return [rim[is_level], *ends]


def deck_at_the_sheer(vertices: Array, rims: Sequence[Indices]) -> Indices:
    """Faces straight across each opening that reaches the top, from the stem aft and down any open transom."""
    length, breadth, depth = np.ptp(vertices, axis=0)
    half_way_up = vertices[:, 2].max() - 0.5 * depth
    faces = []
    for rim in rims:
        _, side_area, plan_area = np.abs(loop_area(vertices[rim]))
        if plan_area < _LEAST_DECK * length * breadth or vertices[rim, 2].max() < half_way_up:
            continue
        if side_area > _MOST_SIDEWAYS * plan_area:
            raise SolverError("its open top is open to one side too", "for a half hull, add `half = true`")
        faces += _straight_across(vertices, rim)
    if not faces:
        raise SolverError("the mesh has no open deck to close", "leave out `close_deck`")
    return np.array(faces, dtype=np.int64)


def _straight_across(vertices: Array, rim: Indices) -> list[Indices]:
    """Faces between the two sides of a rim, from the stem aft."""
    # On a square bow, the stem is the point nearest to the centreline.
    ahead = vertices[rim, 0] - 1e-3 * np.abs(vertices[rim, 1] - vertices[rim, 1].mean())
    rim = np.roll(rim[::-1], -int(ahead[::-1].argmax()))
    profile = vertices[rim][:, ::2]
    first = 1
    last = len(rim) - 1
    faces = [rim[[last, 0, first]]]
    while last - first > 1:
        # Whichever side keeps the two ends of the next beam most nearly abreast.
        if np.linalg.norm(profile[first + 1] - profile[last]) <= np.linalg.norm(profile[last - 1] - profile[first]):
            faces.append(rim[[last, first, first + 1]])
            first += 1
        else:
            faces.append(rim[[last - 1, last, first]])
            last -= 1
    return faces


def flat_cover(vertices: Array, rims: Sequence[Indices], axes: Array) -> Indices:
    """Triangulate loops as they look along the normal of the two `axes`."""
    import manifold3d

    numbers = np.concatenate([rim[::-1] for rim in rims])
    if sum(loop_area(vertices[rim]) for rim in rims) @ np.cross(axes[0], axes[1]) > 0:
        axes = axes[::-1]
    outlines = [(vertices[rim[::-1]] - vertices[numbers[0]]) @ axes.T for rim in rims]
    return numbers[np.array(manifold3d.triangulate(outlines), dtype=np.int64).reshape(-1, 3)]


def triangulated(polygons: Array) -> Array:
    """Triangles, (m, 3, 3), for polygons that all have the same number of corners, (polygons, corners, 3)."""
    fans = np.stack(np.broadcast_arrays(polygons[:, :1], polygons[:, 1:-1], polygons[:, 2:]), axis=2)
    normals = np.cross(fans[:, :, 1] - fans[:, :, 0], fans[:, :, 2] - fans[:, :, 0])
    concave = (np.einsum("pti,pi->pt", normals, normals.sum(axis=1)) < 0).any(axis=1)
    pieces = [fans[~concave].reshape(-1, 3, 3)]
    for polygon in polygons[concave]:
        axes = _principal_axes(polygon)[:2]
        pieces.append(polygon[flat_cover(polygon, [np.arange(len(polygon))[::-1]], axes)])
    return np.concatenate(pieces)


def loop_area(points: Array) -> Array:
    """The area vector of any surface that spans the loop."""
    spokes = points - points[0]
    return np.cross(spokes, np.roll(spokes, -1, axis=0)).sum(axis=0) / 2


def _zipped(vertices: Array, rim: Indices) -> Indices:
    """Cut off the corner with the shortest bridge, again and again, which follows a thin crack along its length."""
    faces = []
    while len(rim) >= 3:
        before = np.roll(rim, 1)
        after = np.roll(rim, -1)
        corner = int(np.argmin(np.linalg.norm(vertices[after] - vertices[before], axis=1)))
        faces.append((before[corner], rim[corner], after[corner]))
        rim = np.delete(rim, corner)
    return np.array(faces, dtype=np.int64).reshape(-1, 3)


def _measured(vertices: Array, faces: Indices, rim: Array, thickness: float, flat: bool) -> Cover:
    area = float(np.linalg.norm(area_vectors(vertices, faces), axis=1).sum())
    # A long crack may wind far out of its plane, yet its cover can bulge by no more than it is wide.
    perimeter = np.linalg.norm(rim - np.roll(rim, 1, axis=0), axis=1).sum()
    width = 4 * area / perimeter
    return Cover(faces=faces, rim=rim, flat=flat, area=area, doubt=area * min(thickness, width) / 2)
