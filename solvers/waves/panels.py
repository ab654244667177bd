"""Panelling the wetted surface of a floating hull."""

from typing import Any

import numpy as np
from attrs import frozen

from solvers.common import Array, Indices, Mask, SolverError
from solvers.geometry.booleans import as_manifold, from_manifold
from solvers.geometry.remeshing import remesh
from solvers.geometry.solid import Solid, area_vectors

PANELS_PER_WAVE = 5
# The least and the greatest count aimed at, by the number of symmetry planes, each of which saves time.
_COUNTS = ((1100, 1700), (1200, 2400), (2100, 3200))
_LOPSIDEDNESS = 3e-3
_TOLERANCE = 0.012
_TRIANGLE = 0.45


@frozen(eq=False)
class WettedHull:
    """In earth axes from the middle of its plan, at the waterline; only the positive side of each symmetry plane."""

    solid: Solid
    symmetric: Mask
    """Whether x = 0 and y = 0 are planes of symmetry."""
    middle: Array
    """Where its origin lies in the axes that the hull came in."""
    volume: float
    area: float
    extent: Array

    @property
    def copies(self) -> int:
        return 2 ** int(self.symmetric.sum())


@frozen(eq=False)
class Panels:
    """One part of the wetted surface. Its mirror images make up the rest."""

    vertices: Array
    faces: Indices
    symmetric: Mask
    inner_points: Array
    """On the water surface inside the hull, where irregular frequencies are suppressed."""
    size: float
    """The length of a panel's edge at the waterline."""
    edge_cuts: tuple[float, ...] | None = None
    """Where those at a sharp edge are cut into strips. As finely as time allows, if None."""

    @property
    def mirrors(self) -> Array:
        """The signs of x, y and z in each image, the part itself first."""
        return np.array(
            [(x, y, 1.0) for x in (1, -1)[: 1 + self.symmetric[0]] for y in (1, -1)[: 1 + self.symmetric[1]]]
        )

    @property
    def count(self) -> int:
        return len(self.faces) * len(self.mirrors)

    @property
    def reach(self) -> float:
        return float(np.hypot(self.vertices[:, 0], self.vertices[:, 1]).max())

    @property
    def arms(self) -> Array:
        """How far the hull reaches from the axes of roll, pitch and yaw."""
        return np.sqrt((np.sum(self.vertices**2, axis=1, keepdims=True) - self.vertices**2).max(axis=0))

    @property
    def draught(self) -> float:
        return float(-self.vertices[:, 2].min())

    @property
    def shortest_wave(self) -> float:
        return PANELS_PER_WAVE * self.size

    def whole(self) -> Array:
        """Every panel's corners."""
        return np.concatenate([self.vertices[self.faces] * mirror for mirror in self.mirrors])


def wetted_hull(afloat: Solid) -> WettedHull:
    """`afloat` is in earth axes."""
    # Cutting a hair lower leaves no face in the water surface, where the Green function is singular.
    hair = 1e-6 * afloat.size
    wet = as_manifold(afloat).trim_by_plane((0, 0, -1), hair).translate((0, 0, hair))
    if wet.is_empty():
        raise SolverError("no part of the hull is under water")
    low, high = np.reshape(wet.bounding_box(), (2, 3))
    middle = np.round((low + high) / 2 * (1, 1, 0), 9)
    volume, surface = wet.volume(), wet.surface_area()
    wet = wet.translate(-middle).simplify(2e-4 * volume / surface)
    symmetric = np.array([_is_symmetric(wet, normal) for normal in np.eye(3)[:2]])
    for normal in np.eye(3)[:2][symmetric]:
        wet = wet.trim_by_plane(normal, 0)
    part = from_manifold(wet)
    planes = np.append(symmetric, True)
    part = Solid(np.where((np.abs(part.vertices) < hair) & planes, 0, part.vertices), part.faces)
    areas = np.linalg.norm(area_vectors(part.vertices, part.faces), axis=1)
    area = float(areas[~_lies_in(part, planes)].sum() * 2 ** symmetric.sum())
    return WettedHull(part, symmetric, middle, volume, area, high - low)


def chosen_size(hull: WettedHull, shortest_wave: float = np.inf) -> float:
    """Waves much shorter than the hull's breadth or draught hardly move it, unless they are asked for."""
    matters = min(hull.extent[:2].min() / 2, np.pi * hull.extent[2], shortest_wave)
    coarsest, finest = (size_for(hull, count) for count in _COUNTS[int(hull.symmetric.sum())])
    return float(f"{np.clip(0.99 * matters / PANELS_PER_WAVE, finest, coarsest):.3g}")


def expected_count(hull: WettedHull, size: float) -> float:
    solid = hull.solid
    wet = solid.faces[~_lies_in(solid, np.append(hull.symmetric, True))]
    corners = solid.vertices[wet]
    samples = (corners + np.roll(corners, 1, axis=1)) / 2
    density = (1 / _sizes(samples.reshape(-1, 3), size) ** 2).reshape(len(wet), -1).mean(axis=1)
    return float(hull.copies * np.linalg.norm(area_vectors(solid.vertices, wet), axis=1) @ density / _TRIANGLE)


def size_for(hull: WettedHull, count: float) -> float:
    size = np.sqrt(hull.area / _TRIANGLE / count)
    for _ in range(4):
        size *= np.sqrt(expected_count(hull, size) / count)
    return float(f"{size:.3g}")


def panel(hull: WettedHull, size: float, coarsening: float = 1) -> Panels:
    """`coarsening` enlarges the panels, and lets curved parts be followed less closely too."""
    planes = np.append(hull.symmetric, True)
    tolerance = _TOLERANCE * min(size, 2 * hull.volume / hull.area) * coarsening**2
    size *= coarsening
    mesh = remesh(hull.solid, lambda points: _sizes(points, size), tolerance, planes)
    areas = np.linalg.norm(area_vectors(mesh.vertices, mesh.faces), axis=1)
    faces = mesh.faces[~_lies_in(mesh, planes) & (areas > 1e-7 * size**2)]
    used, numbers = np.unique(faces, return_inverse=True)
    lid = mesh.faces[_lies_in(mesh, np.array([False, False, True]))]
    inner = _inner_points(mesh.vertices[lid].mean(axis=1), mesh.vertices[faces], size)
    return Panels(mesh.vertices[used], numbers.reshape(-1, 3), hull.symmetric, inner, size)


def _sizes(points: Array, size: float) -> Array:
    """Short waves die out with depth, so deep panels may be larger."""
    return size * np.minimum(1 + np.abs(points[:, 2]) / (12 * size), 2)


def _lies_in(solid: Solid, planes: Mask) -> Mask:
    return ((solid.vertices[solid.faces] == 0).all(axis=1) & planes).any(axis=1)


def _is_symmetric(wet: Any, normal: Array) -> bool:
    # A thin skeg has little volume but much area.
    one, other = (half.surface_area() for half in wet.split_by_plane(normal, 0))
    if abs(one - other) > _LOPSIDEDNESS * (one + other):
        return False
    return bool((wet - wet.mirror(normal)).volume() <= _LOPSIDEDNESS / 2 * wet.volume())


def _inner_points(candidates: Array, panels: Array, size: float) -> Array:
    """Well inside the hull, since constant panels give a poor potential close to themselves; and not too many."""
    from scipy.spatial import KDTree

    if not len(candidates):
        return candidates
    clearance = KDTree(np.vstack([panels.mean(axis=1), panels.reshape(-1, 3)])).query(candidates)[0]
    points = candidates[clearance >= min(0.9 * size, 0.6 * clearance.max())]
    return points[np.random.default_rng(0).permutation(len(points))[: max(20, len(panels) // 10)]]
