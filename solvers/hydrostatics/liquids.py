"""Liquids in tanks, which keep their volumes and stay level as the vessel heels and trims."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from attrs import frozen

from solvers.common import Array, Indices
from solvers.geometry.sections import clipped
from solvers.geometry.solid import Solid
from solvers.hydrostatics.immersion import Hull, earth_axes
from solvers.numerics.roots import bracketed_roots

# As a share of the tanks' size. The last step is applied as a thin layer, so the error is of the order of its square.
_LAST_STEP = 1e-7
_DRY = -1e30


@frozen
class Liquid:
    shape: Solid
    share: float
    """Of the shape's volume."""
    mass: float
    gm_heel: float = 0.0
    """The heel at which the surface is taken for GM."""


@frozen(eq=False)
class Contents:
    """By attitude and tank, in earth axes about the vessel's origin."""

    levels: Array
    centres: Array
    surfaces: Array
    """The centroid of each free surface."""
    inertia: Array
    """Of the free surface, over the liquid's volume: transverse, longitudinal and product, on the last axis."""


class Tanks(Hull):
    """Many tanks, cut all at once."""

    def __init__(self, shapes: Sequence[Solid]) -> None:
        self._prepare(shapes, [1] * len(shapes), apart=True)
        self.volumes = np.add.reduceat(self._patch_moments[0], self._first_patches)
        self._first_vertices = np.cumsum([0, *(len(shape.vertices) for shape in shapes[:-1])])

    def contents(self, axes: Array, shares: Array, near: Array | None = None) -> Contents:
        """`shares` lie between 0 and 1. `near` holds points close to the surfaces, in vessel axes."""
        heights = axes[:, 2] @ self._coordinates
        low, high = (extreme.reduceat(heights, self._first_vertices, axis=1) for extreme in (np.minimum, np.maximum))
        wanted = np.broadcast_to(shares * self.volumes, low.shape).ravel()
        start = low + shares * (high - low) if near is None else ((near - self.centre) @ axes[:, 2, :, None])[..., 0]
        found = np.zeros((10, low.size))

        def surplus(levels: Array, which: Indices) -> tuple[Array, Array]:
            # Those that are done are left dry, which costs next to nothing.
            attitudes, rows = np.unique(which // low.shape[1], return_inverse=True)
            trial, rows = np.full((len(attitudes), low.shape[1]), _DRY), rows * low.shape[1] + which % low.shape[1]
            trial.put(rows, levels)
            wet = self.immerse(axes[attitudes], trial)
            inertia = wet.transverse_inertia, wet.longitudinal_inertia, wet.product_of_inertia
            found[:, which] = np.array([wet.volume, *wet.volume_moment.T, *wet.flotation.T, trial.ravel(), *inertia])[
                :, rows
            ]
            return found[0, which] - wanted[which], wet.waterplane_area[rows]

        margin = 1e-3 * (high - low)
        start = np.clip(start, low + margin, high - margin).ravel()
        levels = bracketed_roots(surplus, low.ravel(), high.ravel(), _LAST_STEP * self.size, start)
        centres = (found[1:4] + (wanted - found[0]) * found[4:7]) / wanted
        origin = (axes @ self.centre)[:, None]
        centres, surfaces, inertia = (
            part.T.reshape(*low.shape, 3) for part in (centres, found[4:7], found[7:] / wanted)
        )
        return Contents(levels.reshape(low.shape) + origin[..., 2], centres + origin, surfaces + origin, inertia)


@lru_cache(maxsize=64)
def tanks_of(shapes: tuple[Solid, ...]) -> Tanks:
    return Tanks(shapes)


@lru_cache(maxsize=256)
def at_level(shapes: tuple[Solid, ...], shares: tuple[float, ...]) -> Contents:
    """With the vessel level."""
    return tanks_of(shapes).contents(np.eye(3)[None], np.array(shares))


@frozen(eq=False)
class Shift:
    """By attitude, in earth axes."""

    moment: Array
    """Mass times the way that it has moved through the vessel from its level place."""
    inertia: Array
    """The free-surface moments, as rows: transverse, longitudinal and product."""
    surfaces: Array
    """In vessel axes, as a start for an attitude close by."""


def shift_of(liquids: tuple[Liquid, ...], axes: Array, near: Array | None = None) -> Shift:
    shapes, shares = tuple(liquid.shape for liquid in liquids), tuple(liquid.share for liquid in liquids)
    masses, level = np.array([liquid.mass for liquid in liquids]), at_level(shapes, shares)
    found = tanks_of(shapes).contents(axes, np.array(shares), near)
    moment = masses @ found.centres - axes @ (masses @ level.centres[0])
    return Shift(moment, (masses @ found.inertia).T, found.surfaces @ axes)


def heeled_relief(liquids: tuple[Liquid, ...], trim: float) -> float:
    """How much less the free-surface moment is, for GM, where surfaces are taken at a heel. The worse side counts."""
    relief = 0.0
    for heel in {liquid.gm_heel for liquid in liquids} - {0.0}:
        chosen = tuple(liquid for liquid in liquids if liquid.gm_heel == heel)
        upright, *heeled = shift_of(chosen, earth_axes(np.array([0, heel, -heel]), np.full(3, trim))).inertia[0]
        relief += upright - max(heeled)
    return relief


@frozen(eq=False)
class Soundings:
    """Of one tank with the vessel level, by row."""

    heights: Array
    volumes: Array
    centres: Array
    inertia: Array
    """Of the free surface: transverse."""


def soundings(shape: Solid, heights: Array | None, shares: Array | None) -> Soundings:
    """At heights above the tank's lowest point, or at shares of its volume."""
    tank, (bottom, top) = tanks_of((shape,)), shape.bounds[:, 2]
    if shares is not None:
        level = np.tile(np.eye(3), (len(shares), 1, 1))
        inside = tank.contents(level, np.clip(shares, 1e-9, 1 - 1e-9)[:, None]).levels[:, 0] - bottom
        heights = np.where(shares <= 0, 0, np.where(shares >= 1, top - bottom, inside))
    heights = np.clip(np.asarray(heights), 0, top - bottom)
    slack = (heights > 0) & (heights < top - bottom)
    levels = bottom + heights - tank.centre[2] + np.where(slack, 0, np.where(heights > 0, 1, -1) * tank.size)
    wet = tank.immerse(np.tile(np.eye(3), (len(heights), 1, 1)), levels)
    with np.errstate(invalid="ignore", divide="ignore"):
        centres = tank.centre + wet.volume_moment / wet.volume[:, None]
    return Soundings(heights, wet.volume, centres, wet.transverse_inertia)


@lru_cache(maxsize=256)
def greatest_inertia(shape: Solid) -> float:
    """Of the free surface at any level. It may be just above or below a knuckle."""
    corners = np.unique(shape.vertices[:, 2] - shape.bounds[0, 2])
    knuckles = corners[:: len(corners) // 100 + 1, None] + 1e-7 * corners[-1] * np.array([-1, 1])
    heights = np.concatenate([np.linspace(0, corners[-1], 101), knuckles.ravel(), corners[-1:] * (1 - 1e-7)])
    return float(soundings(shape, heights, None).inertia.max())


def radii_below(shape: Solid, level: float) -> Array:
    """The radii of gyration of a liquid that is held still, about its own centre."""
    triangles = clipped(shape.vertices[shape.faces], level - shape.vertices[shape.faces, 2])
    # From a point of the surface, the missing lid's tetrahedra have no volume.
    corners = triangles - (*shape.centroid[:2], level)
    volumes, sums = np.linalg.det(corners) / 6, corners.sum(axis=1)
    squares = (
        volumes @ (sums**2 + (corners**2).sum(axis=1)) / 20 / volumes.sum() - (volumes @ sums / 4 / volumes.sum()) ** 2
    )
    return np.sqrt(np.maximum(squares.sum() - squares, 0))
