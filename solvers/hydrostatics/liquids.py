"""Liquids in tanks, which keep their volumes and stay level as the vessel heels and trims."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from attrs import frozen

from solvers.common import Array
from solvers.geometry.sections import clipped
from solvers.geometry.solid import Solid
from solvers.hydrostatics.immersion import Hull, Immersion, each_holding, earth_axes, trees_of
from solvers.hydrostatics.kernel.records import LAST_STEP_IN_TANK, TANK, Records, Trees

# A tank that is within this share of empty or full is solved as if it were at that share.
_LEAST_SHARE = 1e-9
_LEVEL = np.eye(3)[None]


@frozen
class Liquid:
    """The liquid in one slack tank."""

    shape: Solid
    share: float
    """The share of the shape's volume that it fills."""
    mass: float
    gm_heel: float = 0.0
    """The heel at which the surface is taken for GM."""


class Tanks:
    """Tanks made ready to be filled. Each is measured from its own centre."""

    def __init__(self, shapes: Sequence[Solid]) -> None:
        self.centres = np.reshape([shape.bounds for shape in shapes], (-1, 2, 3)).mean(axis=1)
        self.trees, self.roots = trees_of(shapes, list(self.centres), [1.0] * len(shapes))
        self.volumes = self.trees.boxes["volume"][self.roots]

    def filled(self, axes: Array, shares: Array) -> Immersion:
        """The liquid in each attitude and tank. `shares` lie between 0 and 1."""
        return each_holding(self.trees, self.roots, axes, shares * self.volumes, LAST_STEP_IN_TANK)


@lru_cache(maxsize=64)
def _tanks_of(shapes: tuple[Solid, ...]) -> Tanks:
    return Tanks(shapes)


@lru_cache(maxsize=64)
def slack_tanks(liquids: tuple[Liquid, ...]) -> tuple[Trees, Records]:
    """The tanks' shapes, and a `TANK` record of each, as the kernel takes them."""
    tanks = _tanks_of(tuple(liquid.shape for liquid in liquids))
    records = np.zeros(len(liquids), TANK)
    if liquids:
        level = tanks.filled(_LEVEL, np.array([liquid.share for liquid in liquids]))
        records["root"] = tanks.roots
        records["mass"] = [liquid.mass for liquid in liquids]
        records["volume"] = level.volume[0]
        records["level_x"], records["level_y"], records["level_z"] = level.volume_moment[0].T / level.volume[0]
        records["surface_x"], records["surface_y"] = level.flotation[0].T
        records["surface_z"] = level.level[0]
    return tanks.trees, records


def forget_tanks() -> None:
    _tanks_of.cache_clear()
    slack_tanks.cache_clear()


def surface_height(liquid: Liquid, axes: Array) -> float:
    """The height of a liquid's surface above the vessel's origin, in the attitude that has these earth axes."""
    tank = _tanks_of((liquid.shape,))
    return float(tank.filled(axes[None], np.array([liquid.share])).level[0, 0] + axes[2] @ tank.centres[0])


@frozen(eq=False, kw_only=True)
class Shift:
    """What all the liquids together do in each attitude, in earth axes."""

    moment: Array
    """Mass times the way that it has moved through the vessel from its level place: (attitudes, 3)."""
    inertia: Array
    """The free-surface moments, as rows: transverse, longitudinal and product."""


def shift_of(liquids: tuple[Liquid, ...], axes: Array) -> Shift:
    tanks = _tanks_of(tuple(liquid.shape for liquid in liquids))
    shares = np.array([liquid.share for liquid in liquids])
    densities = np.array([liquid.mass for liquid in liquids]) / (shares * tanks.volumes)
    found = tanks.filled(np.concatenate([_LEVEL, axes]), shares)
    moments = densities @ found.volume_moment
    inertia = np.array([found.transverse_inertia, found.longitudinal_inertia, found.product_of_inertia]) @ densities
    return Shift(moment=moments[1:] - axes @ moments[0], inertia=inertia[:, 1:])


def heeled_relief(liquids: tuple[Liquid, ...], trim: float) -> float:
    """How much less the free-surface moment is, for GM, where surfaces are taken at a heel. The worse side counts."""
    relief = 0.0
    for heel in {liquid.gm_heel for liquid in liquids} - {0.0}:
        chosen = tuple(liquid for liquid in liquids if liquid.gm_heel == heel)
        axes = earth_axes(np.array([0, heel, -heel]), np.full(3, trim))
        upright, *heeled = shift_of(chosen, axes).inertia[0]
        relief += upright - max(heeled)
    return relief


@frozen(eq=False, kw_only=True)
class Soundings:
    """The rows of one tank's table, with the vessel level."""

    heights: Array
    volumes: Array
    centres: Array
    inertia: Array
    """The free surface's transverse inertia."""


def soundings(shape: Solid, heights: Array | None, shares: Array | None) -> Soundings:
    """A tank's table at heights above the tank's lowest point, or at shares of its volume."""
    tank = Hull(shape)
    bottom, top = shape.bounds[:, 2]
    if shares is not None:
        level = np.tile(np.eye(3), (len(shares), 1, 1))
        slack_shares = np.clip(shares, _LEAST_SHARE, 1 - _LEAST_SHARE)
        heights = _tanks_of((shape,)).filled(level, slack_shares[:, None]).level[:, 0] + tank.centre[2] - bottom
        heights[shares <= 0] = 0
        heights[shares >= 1] = top - bottom
    heights = np.clip(np.asarray(heights), 0, top - bottom)
    levels = bottom + heights - tank.centre[2]
    # An empty or a full tank is cut well clear of its bottom or its top, so that it has no free surface.
    levels[heights <= 0] -= tank.size
    levels[heights >= top - bottom] += tank.size
    wet = tank.immerse(np.tile(np.eye(3), (len(heights), 1, 1)), levels)
    with np.errstate(invalid="ignore", divide="ignore"):
        centres = tank.centre + wet.volume_moment / wet.volume[:, None]
    return Soundings(heights=heights, volumes=wet.volume, centres=centres, inertia=wet.transverse_inertia)


def radii_below(shape: Solid, level: float) -> Array:
    """The radii of gyration of a liquid that is held still, about its own centre.

    Over a tetrahedron of volume v with one corner at the origin, the integral of x² is v ((Σ x)² + Σ x²) / 20.
    """
    triangles = clipped(shape.vertices[shape.faces], level - shape.vertices[shape.faces, 2])
    # From a point of the surface, the missing lid's tetrahedra have no volume.
    corners = triangles - (*shape.centroid[:2], level)
    volumes = np.linalg.det(corners) / 6
    sums = corners.sum(axis=1)
    centre = volumes @ sums / 4 / volumes.sum()
    mean_squares = volumes @ (sums**2 + (corners**2).sum(axis=1)) / 20 / volumes.sum()
    variances = mean_squares - centre**2
    return np.sqrt(np.maximum(variances.sum() - variances, 0))
