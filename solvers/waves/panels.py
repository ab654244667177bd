"""Panelling the wetted surface of a floating hull."""

from itertools import product
from typing import TYPE_CHECKING

import numpy as np
from attrs import frozen

from solvers.common import Array, Indices, Mask, SolverError
from solvers.geometry.booleans import as_manifold, from_manifold
from solvers.geometry.remeshing import remesh
from solvers.geometry.solid import Solid, area_vectors

if TYPE_CHECKING:
    from manifold3d import Manifold

PANELS_PER_WAVE = 5
# The least and the greatest count aimed at, by the number of symmetry planes, each of which saves time.
_COUNTS = ((1100, 1700), (1200, 2400), (2100, 3200))
# A hull is symmetric if its two sides differ by less than this share of its area and of its volume.
_LOPSIDEDNESS = 3e-3
# How far the hull may be simplified before it is remeshed, as a share of its volume over its area.
_SIMPLIFICATION = 2e-4
# How far the panels may stray from the hull, as a share of their size or of the hull's thickness.
_TOLERANCE = 0.012
# A panel's area over the square of its size, and the same for a sliver that is dropped.
_TRIANGLE = 0.45
_SLIVER = 1e-7
# Panels grow to twice their size at this many sizes below the surface.
_DOUBLING_DEPTH = 12
# Inner points keep this many sizes from the panels, or in a narrow hull this share of the most that there is room for.
_CLEARANCE = 0.9
_CLEARANCE_IF_NARROW = 0.6
# There is an inner point for every so many panels, or this least number, where there is room for them.
_PANELS_PER_INNER_POINT = 10
_FEWEST_INNER_POINTS = 20


@frozen(eq=False, kw_only=True)
class WettedHull:
    """A hull's part under water, in earth axes from the middle of its plan at the waterline."""

    solid: Solid
    """Only the positive side of each plane of symmetry. The volume, area and extent are those of the whole."""
    symmetric: Mask
    """Whether x = 0 and y = 0 are planes of symmetry."""
    middle: Array
    """Where its origin lies in the axes that the hull came in."""
    volume: float
    area: float
    extent: Array

    @property
    def copies(self) -> int:
        """How many mirror images of `solid` make up the whole."""
        return 2 ** int(self.symmetric.sum())

    @property
    def cuts(self) -> Mask:
        """Whether x = 0, y = 0 and z = 0 are planes where `solid` was cut, so that its faces there are not wet."""
        return np.append(self.symmetric, True)


@frozen(eq=False, kw_only=True)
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
        x_signs, y_signs = ((1, -1) if is_symmetric else (1,) for is_symmetric in self.symmetric)
        return np.array([(x, y, 1.0) for x, y in product(x_signs, y_signs)])

    @property
    def patterns(self) -> Array:
        """The sign of each image in each flow that is even or odd about each plane of symmetry: Hadamard's matrix."""
        signs = np.ones((1, 1))
        for _ in range(int(self.symmetric.sum())):
            signs = np.block([[signs, signs], [signs, -signs]])
        return signs

    @property
    def count(self) -> int:
        """The number of panels on the whole hull."""
        return len(self.faces) * len(self.mirrors)

    @property
    def centres(self) -> Array:
        return self.vertices[self.faces].mean(axis=1)

    @property
    def points(self) -> Array:
        """Where the equations are met: at the panels' centres, and then at the inner points."""
        return np.vstack([self.centres, self.inner_points])

    @property
    def reach(self) -> float:
        """The hull's radius in plan."""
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
        """The corners of every panel of the whole hull, with the shape (count, 3, 3)."""
        return np.concatenate([self.vertices[self.faces] * mirror for mirror in self.mirrors])


def wetted_hull(afloat: Solid) -> WettedHull:
    """The part of a hull that is under water, and its symmetry. `afloat` is in earth axes."""
    # Cutting a hair lower leaves no face in the water surface, where the Green function is singular.
    hair = 1e-6 * afloat.size
    wet = as_manifold(afloat).trim_by_plane((0, 0, -1), hair).translate((0, 0, hair))
    if wet.is_empty():
        raise SolverError("no part of the hull is under water")
    low, high = np.reshape(wet.bounding_box(), (2, 3))
    middle = np.round((low + high) / 2 * (1, 1, 0), 9)
    volume = wet.volume()
    surface = wet.surface_area()
    wet = wet.translate(-middle).simplify(_SIMPLIFICATION * volume / surface)
    symmetric = np.array([_is_symmetric(wet, normal) for normal in np.eye(3)[:2]])
    for normal in np.eye(3)[:2][symmetric]:
        wet = wet.trim_by_plane(normal, 0)
    part = from_manifold(wet)
    planes = np.append(symmetric, True)
    part = Solid(np.where((np.abs(part.vertices) < hair) & planes, 0, part.vertices), part.faces)
    areas = np.linalg.norm(area_vectors(part.vertices, part.faces), axis=1)
    area = float(areas[~_lies_in(part, planes)].sum() * 2 ** symmetric.sum())
    return WettedHull(solid=part, symmetric=symmetric, middle=middle, volume=volume, area=area, extent=high - low)


def chosen_size(hull: WettedHull, shortest_wave: float = np.inf) -> float:
    """The size of panel that resolves the shortest waves that matter, within the counts that are aimed at.

    Waves much shorter than the hull's breadth or draught hardly move it, so they matter only if they are asked for.
    """
    shortest_that_matters = min(hull.extent[:2].min() / 2, np.pi * hull.extent[2], shortest_wave)
    coarsest, finest = (size_for(hull, count) for count in _COUNTS[int(hull.symmetric.sum())])
    # A little under, so that rounding does not leave that wave unresolved.
    size = np.clip(0.99 * shortest_that_matters / PANELS_PER_WAVE, finest, coarsest)
    return float(f"{size:.3g}")


def expected_count(hull: WettedHull, size: float) -> float:
    """About how many panels of this size the whole hull would have, without making them."""
    solid = hull.solid
    wet_faces = solid.faces[~_lies_in(solid, hull.cuts)]
    corners = solid.vertices[wet_faces]
    middles_of_sides = (corners + np.roll(corners, 1, axis=1)) / 2
    density = (1 / _sizes(middles_of_sides.reshape(-1, 3), size) ** 2).reshape(len(wet_faces), -1).mean(axis=1)
    areas = np.linalg.norm(area_vectors(solid.vertices, wet_faces), axis=1)
    return float(hull.copies * areas @ density / _TRIANGLE)


def size_for(hull: WettedHull, count: float) -> float:
    """The size that gives about this many panels."""
    size = np.sqrt(hull.area / _TRIANGLE / count)
    for _ in range(4):
        size *= np.sqrt(expected_count(hull, size) / count)
    return float(f"{size:.3g}")


def panel(hull: WettedHull, size: float, coarsening: float = 1) -> Panels:
    """Covers the wetted surface with panels. `coarsening` enlarges them, and lets them follow curves less closely."""
    thickness = 2 * hull.volume / hull.area
    tolerance = _TOLERANCE * min(size, thickness) * coarsening**2
    size *= coarsening
    mesh = remesh(hull.solid, lambda points: _sizes(points, size), tolerance, hull.cuts)
    areas = np.linalg.norm(area_vectors(mesh.vertices, mesh.faces), axis=1)
    wet_faces = mesh.faces[~_lies_in(mesh, hull.cuts) & (areas > _SLIVER * size**2)]
    used_vertices, new_numbers = np.unique(wet_faces, return_inverse=True)
    lid = mesh.faces[_lies_in(mesh, np.array([False, False, True]))]
    return Panels(
        vertices=mesh.vertices[used_vertices],
        faces=new_numbers.reshape(-1, 3),
        symmetric=hull.symmetric,
        inner_points=_inner_points(mesh.vertices[lid].mean(axis=1), mesh.vertices[wet_faces], size),
        size=size,
    )


def _sizes(points: Array, size: float) -> Array:
    """The size of panel at each point. Short waves die out with depth, so deep panels may be larger."""
    return size * np.minimum(1 + np.abs(points[:, 2]) / (_DOUBLING_DEPTH * size), 2)


def _lies_in(solid: Solid, planes: Mask) -> Mask:
    """Whether each face lies in one of the planes x = 0, y = 0 and z = 0 that `planes` picks."""
    return ((solid.vertices[solid.faces] == 0).all(axis=1) & planes).any(axis=1)


def _is_symmetric(wet: "Manifold", normal: Array) -> bool:
    # A thin skeg has little volume but much area.
    one_side, other_side = (half.surface_area() for half in wet.split_by_plane(normal, 0))
    if abs(one_side - other_side) > _LOPSIDEDNESS * (one_side + other_side):
        return False
    return bool((wet - wet.mirror(normal)).volume() <= _LOPSIDEDNESS / 2 * wet.volume())


def _inner_points(candidates: Array, corners: Array, size: float) -> Array:
    """Some of the candidates that are well inside the hull, since constant panels give a poor potential close by."""
    from scipy.spatial import KDTree

    if not len(candidates):
        return candidates
    on_panels = np.vstack([corners.mean(axis=1), corners.reshape(-1, 3)])
    clearance, _ = KDTree(on_panels).query(candidates)
    points = candidates[clearance >= min(_CLEARANCE * size, _CLEARANCE_IF_NARROW * clearance.max())]
    wanted = max(_FEWEST_INNER_POINTS, len(corners) // _PANELS_PER_INNER_POINT)
    return points[np.random.default_rng(0).permutation(len(points))[:wanted]]
