"""Union, difference and intersection of solids."""

import atexit
from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from solvers.common import SolverError
from solvers.geometry.solid import Solid

if TYPE_CHECKING:
    from manifold3d import Manifold

# A result with less than this share of the first solid's volume is empty.
_EMPTY = 1e-12


def union(solids: Sequence[Solid]) -> Solid:
    return _combine(solids, "Add", "the union is empty")


def difference(solids: Sequence[Solid]) -> Solid:
    """The first solid without the others."""
    return _combine(solids, "Subtract", "nothing is left of the first shape")


def intersection(solids: Sequence[Solid]) -> Solid:
    return _combine(solids, "Intersect", "the shapes do not overlap")


@lru_cache(maxsize=4096)
def common_volume(one: Solid, other: Solid) -> float:
    """The volume that lies in both solids."""
    lowest = np.maximum(one.bounds[0], other.bounds[0])
    highest = np.minimum(one.bounds[1], other.bounds[1])
    if (highest <= lowest).any():
        return 0.0
    return float((as_manifold(one) ^ as_manifold(other)).volume())


@lru_cache(maxsize=4)
def as_manifold(solid: Solid) -> "Manifold":
    import manifold3d

    manifold = manifold3d.Manifold(manifold3d.Mesh64(solid.vertices.copy(), solid.faces.astype(np.uint64)))
    if manifold.status() != manifold3d.Error.NoError:
        raise SolverError("a shape has edges shared by more than two faces, so it cannot be cut or combined")
    return manifold


# The library reports any of its objects that outlive the program as a leak.
atexit.register(as_manifold.cache_clear)


def from_manifold(manifold: "Manifold") -> Solid:
    mesh = manifold.to_mesh64()
    return Solid(mesh.vert_properties[:, :3], mesh.tri_verts)


def _combine(solids: Sequence[Solid], operation: str, if_empty: str) -> Solid:
    import manifold3d

    if len(solids) == 1:
        return solids[0]
    manifolds = [as_manifold(solid) for solid in solids]
    whole = manifold3d.Manifold.batch_boolean(manifolds, getattr(manifold3d.OpType, operation))
    if whole.volume() <= _EMPTY * solids[0].volume:
        raise SolverError(if_empty)
    return from_manifold(whole)
