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
# A level that is below every tank.
_DRY = -1e30
# A search starts at least this share of a tank's height from its bottom and its top.
_START_MARGIN = 1e-3
# A tank that is within this share of empty or full is solved as if it were at that share.
_LEAST_SHARE = 1e-9
# The greatest free surface is looked for at this many steps of height, and either side of as many knuckles.
_LEVELS_TRIED = 100
_BESIDE_KNUCKLE = 1e-7


@frozen
class Liquid:
    """The liquid in one slack tank."""

    shape: Solid
    share: float
    """The share of the shape's volume that it fills."""
    mass: float
    gm_heel: float = 0.0
    """The heel at which the surface is taken for GM."""


@frozen(eq=False, kw_only=True)
class Contents:
    """Where liquids lie, in earth axes about the vessel's origin. The first two indices are attitude and tank."""

    levels: Array
    centres: Array
    surfaces: Array
    """The centroid of each free surface."""
    inertia: Array
    """The free surface's inertia over the liquid's volume: transverse, longitudinal and product."""


class Tanks(Hull):
    """Many tanks, cut all at once."""

    def __init__(self, shapes: Sequence[Solid]) -> None:
        self._prepare(shapes, [1] * len(shapes), apart=True)
        self.volumes = np.add.reduceat(self._patch_moments[0], self._first_patches)
        self._first_vertices = np.cumsum([0, *(len(shape.vertices) for shape in shapes[:-1])])

    def contents(self, axes: Array, shares: Array, near: Array | None = None) -> Contents:
        """The liquids in each attitude. `near` has a point close to each surface, in vessel axes."""
        heights = axes[:, 2] @ self._coordinates
        low = np.minimum.reduceat(heights, self._first_vertices, axis=1)
        high = np.maximum.reduceat(heights, self._first_vertices, axis=1)
        tank_count = low.shape[1]
        wanted = np.broadcast_to(shares * self.volumes, low.shape).ravel()
        start = low + shares * (high - low) if near is None else ((near - self.centre) @ axes[:, 2, :, None])[..., 0]
        found = np.zeros((10, low.size))

        def surplus(levels: Array, which: Indices) -> tuple[Array, Array]:
            # Those that are done are left dry, which costs next to nothing.
            attitudes, rows = np.unique(which // tank_count, return_inverse=True)
            trial = np.full((len(attitudes), tank_count), _DRY)
            rows = rows * tank_count + which % tank_count
            trial.put(rows, levels)
            wet = self.immerse(axes[attitudes], trial)
            inertia = wet.transverse_inertia, wet.longitudinal_inertia, wet.product_of_inertia
            found[:, which] = np.array([wet.volume, *wet.volume_moment.T, *wet.flotation.T, trial.ravel(), *inertia])[
                :, rows
            ]
            return found[0, which] - wanted[which], wet.waterplane_area[rows]

        margin = _START_MARGIN * (high - low)
        start = np.clip(start, low + margin, high - margin).ravel()
        levels = bracketed_roots(surplus, low.ravel(), high.ravel(), _LAST_STEP * self.size, start)
        centres = (found[1:4] + (wanted - found[0]) * found[4:7]) / wanted
        origin = (axes @ self.centre)[:, None]
        centres, surfaces, inertia = (
            part.T.reshape(*low.shape, 3) for part in (centres, found[4:7], found[7:] / wanted)
        )
        return Contents(
            levels=levels.reshape(low.shape) + origin[..., 2],
            centres=centres + origin,
            surfaces=surfaces + origin,
            inertia=inertia,
        )


@lru_cache(maxsize=64)
def tanks_of(shapes: tuple[Solid, ...]) -> Tanks:
    return Tanks(shapes)


@lru_cache(maxsize=256)
def at_level(shapes: tuple[Solid, ...], shares: tuple[float, ...]) -> Contents:
    """The liquids with the vessel level."""
    return tanks_of(shapes).contents(np.eye(3)[None], np.array(shares))


@frozen(eq=False, kw_only=True)
class Shift:
    """What all the liquids together do in each attitude, in earth axes."""

    moment: Array
    """Mass times the way that it has moved through the vessel from its level place."""
    inertia: Array
    """The free-surface moments, as rows: transverse, longitudinal and product."""
    surfaces: Array
    """The centroid of each surface in vessel axes, as a start for an attitude close by."""


def shift_of(liquids: tuple[Liquid, ...], axes: Array, near: Array | None = None) -> Shift:
    shapes = tuple(liquid.shape for liquid in liquids)
    shares = tuple(liquid.share for liquid in liquids)
    masses = np.array([liquid.mass for liquid in liquids])
    level = at_level(shapes, shares)
    found = tanks_of(shapes).contents(axes, np.array(shares), near)
    moment = masses @ found.centres - axes @ (masses @ level.centres[0])
    return Shift(moment=moment, inertia=(masses @ found.inertia).T, surfaces=found.surfaces @ axes)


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
    tank = tanks_of((shape,))
    bottom, top = shape.bounds[:, 2]
    if shares is not None:
        level = np.tile(np.eye(3), (len(shares), 1, 1))
        slack_shares = np.clip(shares, _LEAST_SHARE, 1 - _LEAST_SHARE)
        heights = tank.contents(level, slack_shares[:, None]).levels[:, 0] - bottom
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


@lru_cache(maxsize=256)
def greatest_inertia(shape: Solid) -> float:
    """The greatest transverse inertia of the free surface at any level. It may be just above or below a knuckle."""
    corners = np.unique(shape.vertices[:, 2] - shape.bounds[0, 2])
    top = corners[-1]
    knuckles = corners[:: len(corners) // _LEVELS_TRIED + 1]
    beside_knuckles = knuckles[:, None] + _BESIDE_KNUCKLE * top * np.array([-1, 1])
    evenly = np.linspace(0, top, _LEVELS_TRIED + 1)
    heights = np.concatenate([evenly, beside_knuckles.ravel(), [top * (1 - _BESIDE_KNUCKLE)]])
    return float(soundings(shape, heights, None).inertia.max())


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
