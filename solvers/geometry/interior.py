"""Bulkheads and inner decks: patches that branch off a shell, where no water reaches them."""

import numpy as np

from solvers.common import Array, Indices, Mask
from solvers.geometry import topology
from solvers.geometry.solid import area_vectors

# Rays are sent from a few faces of each patch. A mesh that would need more tests of a ray and a face is left alone.
_SAMPLES = 3
_RAYS = 24
_MOST_TESTS = 5e7
_GOLDEN_ANGLE = 2.39996
# A patch is upright if its plan is less than this share of its area.
_UPRIGHT = 0.01
# The weights of a face's corners at the start of a ray: off its centre, so that a regular mesh's edges are missed.
_NEAR_THE_MIDDLE = np.array([0.31, 0.33, 0.36])


def without_inner_faces(vertices: Array, faces: Indices) -> tuple[Indices, int]:
    """The outer faces, and how many were dropped. None are, unless that leaves a surface with no branches."""
    crowded = topology.crowded_faces(faces)
    if not crowded.any():
        return faces, 0
    branches = [patch for patch in topology.patches(faces) if crowded[patch].any()]
    if len(branches) * _SAMPLES * _RAYS * len(faces) > _MOST_TESTS:
        return faces, 0
    areas = area_vectors(vertices, faces)
    corners = vertices[faces]
    is_inner = np.zeros(len(faces), dtype=bool)
    for patch in branches:
        is_inner[patch] = _is_enclosed(corners, patch, areas[patch])
    rest = faces[~is_inner]
    if not len(rest) or topology.crowded_faces(rest).any():
        return faces, 0
    return rest, int(is_inner.sum())


def _is_enclosed(corners: Array, patch: Indices, areas: Array) -> bool:
    """Whether no ray from a patch gets out of the mesh. `areas` are the area vectors of the patch's faces."""
    rays = _directions()
    sizes = np.linalg.norm(areas, axis=1)
    samples = patch[np.searchsorted(np.cumsum(sizes), sizes.sum() * (np.arange(_SAMPLES) + 0.5) / _SAMPLES)]
    escapes = np.any([_escapes(corners, face, rays) for face in samples], axis=0)
    if np.abs(areas[:, 2]).sum() < _UPRIGHT * sizes.sum():
        # Under an open top, an upright bulkhead sees the sky and nothing else.
        return not escapes[rays[:, 2] < 0].any()
    return not escapes.any()


def _directions() -> Array:
    """Unit vectors that are spread evenly over the sphere, and lie along no axis."""
    heights = (np.arange(_RAYS) + 0.5) * 2 / _RAYS - 1
    bearings = _GOLDEN_ANGLE * np.arange(_RAYS) + 0.3
    radii = np.sqrt(1 - heights**2)
    return np.column_stack([radii * np.cos(bearings), radii * np.sin(bearings), heights])


def _escapes(corners: Array, face: int, rays: Array) -> Mask:
    """Whether each ray from the middle of a face meets no other."""
    start = _NEAR_THE_MIDDLE @ corners[face]
    a, b, c = np.moveaxis(np.delete(corners, face, axis=0) - start, 1, 0)
    # A ray meets a triangle if it lies within all three walls of the pyramid from its start to that triangle.
    walls = (np.cross(a, b), np.cross(b, c), np.cross(c, a))
    inward = np.sign(np.einsum("ij,ij->i", walls[0], c))[:, None]
    meets = np.all([inward * (wall @ rays.T) > 0 for wall in walls], axis=0)
    return ~meets.any(axis=0)
