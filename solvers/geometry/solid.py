"""A closed triangle mesh with outward normals."""

import hashlib
from functools import cached_property

import numpy as np
from attrs import field, frozen
from numpy.typing import ArrayLike

from solvers.common import Array, Indices, Point

X_AXIS = np.array([1.0, 0.0, 0.0])
Z_AXIS = np.array([0.0, 0.0, 1.0])
NUDGE = 1e-6
"""The share of a solid's size by which a point is moved to be clear of a face."""


def _fixed_vertices(values: ArrayLike) -> Array:
    array = np.array(values, dtype=np.float64, order="C") + 0.0  # -0.0 would hash apart from 0.0
    array.flags.writeable = False
    return array


def _fixed_faces(values: ArrayLike) -> Indices:
    array = np.array(values, dtype=np.int64, order="C")
    array.flags.writeable = False
    return array


@frozen(eq=False, repr=False)
class Solid:
    """A closed mesh. It is equal and hashed by content, so that it can be an input of a solver node."""

    vertices: Array = field(converter=_fixed_vertices)
    faces: Indices = field(converter=_fixed_faces)

    @cached_property
    def digest(self) -> str:
        content = hashlib.sha256(self.vertices.data)
        content.update(self.faces.data)
        return content.hexdigest()

    @cached_property
    def bounds(self) -> Array:
        """The lowest and the highest corner of the bounding box."""
        return np.array([(column.min(), column.max()) for column in self.vertices.T]).T

    @property
    def size(self) -> float:
        """The longest side of the bounding box."""
        return float(np.ptp(self.bounds, axis=0).max())

    @cached_property
    def volume(self) -> float:
        return signed_volume(self.vertices, self.faces)

    @cached_property
    def centroid(self) -> Array:
        """The centre of volume: the weighted mean of the tetrahedra between the first vertex and each face."""
        corners = self.vertices[self.faces] - self.vertices[0]
        volumes = np.einsum("ij,ij->i", corners[:, 0], area_vectors(self.vertices, self.faces)) / 3
        return self.vertices[0] + volumes @ corners.sum(axis=1) / (4 * volumes.sum())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Solid) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        return f"Solid({len(self.faces)} faces)"


def area_vectors(vertices: Array, faces: Indices) -> Array:
    """Each face's normal times its area."""
    first, second, third = (vertices[faces[:, corner]] for corner in range(3))
    return np.cross(second - first, third - first) / 2


def surface_area(vertices: Array, faces: Indices) -> float:
    return float(np.linalg.norm(area_vectors(vertices, faces), axis=1).sum())


def signed_volume(vertices: Array, faces: Indices) -> float:
    """The volume of a closed mesh, V = Σ (corner - apex) · area vector / 3. It is negative if the faces look inward."""
    apex = vertices[faces[0, 0]]
    return float(np.einsum("ij,ij->", vertices[faces[:, 0]] - apex, area_vectors(vertices, faces)) / 3)


def outward(vertices: Array, faces: Indices) -> Solid:
    """The solid of a closed, consistently wound mesh, whichever way it is wound. Unused vertices are dropped."""
    used, renumbered = np.unique(faces, return_inverse=True)
    renumbered = renumbered.reshape(-1, 3)
    if signed_volume(vertices, faces) >= 0:
        return Solid(vertices[used], renumbered)
    return Solid(vertices[used], renumbered[:, ::-1])


def translate(solid: Solid, by: Point) -> Solid:
    return Solid(solid.vertices + np.array(by), solid.faces)


def rotate(solid: Solid, angle: float, axis: Point, about: Point) -> Solid:
    """Turn by the right-hand rule about a line through `about`, with Rodrigues' formula."""
    direction = np.array(axis) / np.linalg.norm(axis)
    # Rounded so that quarter turns leave flat faces exactly flat.
    cosine, sine = (0.0 if abs(value) < 1e-15 else value for value in (np.cos(angle), np.sin(angle)))
    matrix = cosine * np.eye(3) + sine * np.cross(np.eye(3), direction) + (1 - cosine) * np.outer(direction, direction)
    return Solid((solid.vertices - about) @ matrix.T + about, solid.faces)


def turned_points(points: Array, angle: float) -> Array:
    """The points, (n, 3), turned about the z axis."""
    cosine = np.cos(angle)
    sine = np.sin(angle)
    return points @ np.array([[cosine, sine, 0], [-sine, cosine, 0], [0, 0, 1]])


def mirror(solid: Solid, axis: int, at: float) -> Solid:
    """The solid's image in the plane where coordinate number `axis` is `at`."""
    vertices = solid.vertices.copy()
    vertices[:, axis] = 2 * at - vertices[:, axis]
    return Solid(vertices, solid.faces[:, ::-1])
