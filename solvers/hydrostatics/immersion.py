"""Exact integrals over the part of a hull below many waterplanes. `kernel.cutting` gives the equations."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from attrs import frozen

from solvers.common import Array, Indices, SolverError
from solvers.geometry.solid import Solid
from solvers.hydrostatics.kernel import compiled
from solvers.hydrostatics.kernel.records import BOX, FACE, LAST_STEP_OF_LEVEL, Cut, Trees


def earth_axes(heels: Array, trims: Array) -> Array:
    """The earth's x, y and z as rows, in vessel axes, for each attitude: (attitudes, 3, 3). Heel is applied first."""
    heel_cos = np.cos(heels)
    heel_sin = np.sin(heels)
    trim_cos = np.cos(trims)
    trim_sin = np.sin(trims)
    rows = [
        [trim_cos, trim_sin * heel_sin, trim_sin * heel_cos],
        [np.zeros_like(heels), heel_cos, -heel_sin],
        [-trim_sin, trim_cos * heel_sin, trim_cos * heel_cos],
    ]
    return np.array(rows).transpose(2, 0, 1)


@frozen(eq=False, kw_only=True)
class Immersion:
    """What is below each of some planes, in earth axes through the solid's centre."""

    level: Array
    volume: Array
    volume_moment: Array
    """The volume times its centre's x, y and z, on the last axis."""
    wetted_area: Array
    waterplane_area: Array
    flotation: Array
    """The waterplane's centroid, x and y. The inertias are about this point."""
    longitudinal_inertia: Array
    transverse_inertia: Array
    product_of_inertia: Array


@frozen
class Space:
    """A part of a hull, and the share of its volume that a liquid can fill."""

    shape: Solid
    permeability: float


class Hull:
    """A solid made ready for immersion. Lengths are taken from its centre, so that its position costs no digits."""

    def __init__(self, solid: Solid, flooded: Sequence[Space] = ()) -> None:
        low, high = solid.bounds
        length, self.breadth, self.depth = (high - low).tolist()
        self.size: float = max(length, self.breadth, self.depth)
        self.centre: Array = (low + high) / 2
        self.solids = (solid, *(space.shape for space in flooded))
        # The faces of a flooded space count against the hull's, so its buoyancy is lost.
        self._weights = (1.0, *(-space.permeability for space in flooded))
        self._planted: tuple[Trees, Indices] | None = None

    @property
    def trees(self) -> Trees:
        return self._trees_and_roots()[0]

    @property
    def volume(self) -> float:
        """The volume that it displaces when wholly under water."""
        trees, roots = self._trees_and_roots()
        return float(trees.boxes["volume"][roots].sum())

    def _trees_and_roots(self) -> tuple[Trees, Indices]:
        # The kernel is used whether or not this hull has been made ready before: another process would have to.
        compiled()
        if self._planted is None:
            self._planted = trees_of(self.solids, [self.centre] * len(self.solids), self._weights)
        return self._planted

    def immerse(self, axes: Array, levels: Array) -> Immersion:
        """What is under water in each attitude. `levels` are the heights of the water above the hull's centre."""
        found = np.empty((len(Cut._fields), len(axes)))
        compiled().cuts_at(self.trees, floats(axes), floats(np.broadcast_to(levels, len(axes))), found)
        return _immersion(found)

    def displacing(self, axes: Array, volume: float) -> Immersion:
        """What is under water in each attitude, at the level at which the hull displaces `volume`."""
        volumes = np.full((len(axes), 1), volume)
        all_boxes = np.array([0]), np.array([len(self.trees.boxes)])
        return _immersion(_cuts_holding(self.trees, *all_boxes, axes, volumes, LAST_STEP_OF_LEVEL)[..., 0])


def trees_of(solids: Sequence[Solid], origins: Sequence[Array], weights: Sequence[float]) -> tuple[Trees, Indices]:
    """The solids as trees of boxes, each measured from its own origin; and the root of each."""
    kernel = compiled()
    face_count = sum(len(solid.faces) for solid in solids)
    faces = np.empty(face_count, FACE)
    boxes = np.empty(2 * face_count, BOX)
    roots = []
    next_face = 0
    next_box = 0
    for solid, origin, weight in zip(solids, origins, weights, strict=True):
        # Compiled code does not check its indices.
        if solid.faces.min() < 0 or solid.faces.max() >= len(solid.vertices):
            raise IndexError("a face names a vertex that its solid does not have")
        keys = np.empty(len(solid.faces), np.int64)
        kernel.order_keys(solid.vertices, solid.faces, floats(solid.bounds), keys)
        keys.sort()
        roots.append(next_box)
        next_box = kernel.add_tree(solid.vertices, solid.faces, keys, origin, weight, faces, next_face, boxes, next_box)
        next_face += len(solid.faces)
    return Trees(faces, boxes[:next_box]), np.array(roots, dtype=np.int64)


def each_holding(trees: Trees, roots: Indices, axes: Array, volumes: Array, last_step: float) -> Immersion:
    """Each solid by itself, filled to a volume. `volumes` and the results are (attitudes, solids)."""
    volumes = np.broadcast_to(volumes, (len(axes), len(roots)))
    return _immersion(_cuts_holding(trees, roots, trees.boxes["after"][roots], axes, volumes, last_step))


def _cuts_holding(trees: Trees, roots: Indices, ends: Indices, axes: Array, volumes: Array, last_step: float) -> Array:
    found = np.empty((len(Cut._fields), *volumes.shape))
    compiled().cuts_holding(trees, roots, ends, floats(axes), floats(volumes), last_step, found)
    if np.isnan(found).any():
        raise SolverError("the search for a balanced position did not converge")
    return found


def _immersion(found: Array) -> Immersion:
    cut = dict(zip(Cut._fields, found, strict=True))
    moment = np.stack([cut.pop("moment_x"), cut.pop("moment_y"), cut.pop("moment_z")], axis=-1)
    flotation = np.stack([cut.pop("flotation_x"), cut.pop("flotation_y")], axis=-1)
    return Immersion(volume_moment=moment, flotation=flotation, **cut)


def floats(values: Array) -> Array:
    """The values as the kernel takes them."""
    return np.ascontiguousarray(values, dtype=np.float64)


@lru_cache(maxsize=4)
def _prepared(solid: Solid, flooded: tuple[Space, ...]) -> Hull:
    return Hull(solid, flooded)


def prepared(solid: Solid, flooded: tuple[Space, ...] = ()) -> Hull:
    """The hull, made ready only once while it is in use."""
    return _prepared(solid, flooded)


def forget_hulls() -> None:
    _prepared.cache_clear()
