"""Tanks and hulls cut by horizontal planes with the vessel level, in numpy alone.

Checking a spec needs each loading's centre of gravity, and so where its liquids lie. That must not wait for the
compiled kernel to load. The equations are those of `kernel.cutting`, for a vessel with no heel and no trim.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from attrs import frozen

from solvers.common import Array, Indices
from solvers.geometry.sections import cut_tips
from solvers.geometry.solid import Solid
from solvers.hydrostatics.immersion import Space
from solvers.hydrostatics.kernel.records import LAST_STEP_IN_TANK, LAST_STEP_OF_LEVEL
from solvers.numerics.roots import bracketed_roots

# A search starts at least this share of a tank's height from its bottom and its top.
_START_MARGIN = 1e-3
# The greatest free surface is looked for at this many steps of height, and either side of as many knuckles.
_LEVELS_TRIED = 100
_BESIDE_KNUCKLE = 1e-7


@frozen(eq=False, kw_only=True)
class LevelLiquids:
    """The liquid in each of some tanks, with the vessel level."""

    levels: Array
    """The z of each surface."""
    centres: Array
    inertia: Array
    """The free surface's transverse inertia, over the liquid's volume."""


@lru_cache(maxsize=256)
def at_level(shapes: tuple[Solid, ...], shares: tuple[float, ...]) -> LevelLiquids:
    """The liquids that fill these shares of their tanks. A share is between 0 and 1."""
    tanks = [_stacked(shape) for shape in shapes]
    centres = np.array([tank.centre for tank in tanks])
    wanted = np.array([share * tank.volume for share, tank in zip(shares, tanks, strict=True)])
    tops = np.array([tank.top for tank in tanks])
    moments = np.empty((len(tanks), 3))
    inertia = np.empty(len(tanks))

    def surplus(levels: Array, which: Indices) -> tuple[Array, Array]:
        cuts = _cuts([tanks[index] for index in which.tolist()], levels)
        # What is still missing is added as a thin layer on the surface.
        layer = wanted[which] - cuts.volume
        moments[which] = cuts.moment + layer[:, None] * cuts.surface
        inertia[which] = cuts.inertia
        return -layer, cuts.area

    start = (2 * np.clip(shares, _START_MARGIN, 1 - _START_MARGIN) - 1) * tops
    extent = np.ptp(np.vstack([shape.bounds for shape in shapes]), axis=0).max()
    levels = bracketed_roots(surplus, -tops, tops, LAST_STEP_IN_TANK * extent, start)
    return LevelLiquids(
        levels=centres[:, 2] + levels, centres=centres + moments / wanted[:, None], inertia=inertia / wanted
    )


@lru_cache(maxsize=256)
def greatest_inertia(shape: Solid) -> float:
    """The greatest transverse inertia of the free surface at any level. It may be just above or below a knuckle."""
    corners = np.unique(shape.vertices[:, 2] - shape.bounds[0, 2])
    top = corners[-1]
    knuckles = corners[:: len(corners) // _LEVELS_TRIED + 1]
    beside_knuckles = knuckles[:, None] + _BESIDE_KNUCKLE * top * np.array([-1, 1])
    evenly = np.linspace(0, top, _LEVELS_TRIED + 1)
    heights = np.concatenate([evenly, beside_knuckles.ravel(), [top * (1 - _BESIDE_KNUCKLE)]])
    slack = heights[(heights > 0) & (heights < top)]
    return float(_cuts([_stacked(shape)] * len(slack), slack - top / 2).inertia.max())


def level_waterline(hull: Solid, flooded: Sequence[Space], volume: float, most_share: float) -> float:
    """The z of the water where a level hull displaces `volume`, or `most_share` of all that it can if that is less."""
    solids = [_stacked(hull), *(_stacked(space.shape) for space in flooded)]
    weights = np.array([1.0, *(-space.permeability for space in flooded)])
    heights = np.array([solid.centre[2] for solid in solids])
    wanted = min(volume, most_share * float(weights @ [solid.volume for solid in solids]))

    def surplus(levels: Array, _: Indices) -> tuple[Array, Array]:
        cuts = _cuts(solids, levels - heights)
        return np.array([weights @ cuts.volume - wanted]), np.array([weights @ cuts.area])

    keel, deck = hull.bounds[:, 2:]
    return float(bracketed_roots(surplus, keel, deck, LAST_STEP_OF_LEVEL * hull.size)[0])


class _Stacked:
    """A solid's faces, measured from its centre, in the order in which rising water wets two corners of each."""

    def __init__(self, solid: Solid) -> None:
        self.centre = solid.bounds.mean(axis=0)
        self.top = float(solid.bounds[1, 2] - self.centre[2])
        corners = solid.vertices[solid.faces] - self.centre
        heights = np.sort(corners[..., 2], axis=1)
        order = np.argsort(heights[:, 1], kind="stable")
        self.corners = corners[order]
        self.lows, self.middles, self.highs = heights[order].T.copy()
        first, second, third = self.corners.swapaxes(0, 1)
        self.volumes = np.einsum("ij,ij->i", first, np.cross(second - first, third - first)) / 6
        own = np.column_stack([self.volumes, self.volumes[:, None] / 4 * (first + second + third)])
        self.sums = np.vstack([np.zeros(4), np.cumsum(own, axis=0)])
        """The volume and moments of the tetrahedra on all the faces before each one."""
        self.volume = float(self.sums[-1, 0])


_stacked = lru_cache(maxsize=256)(_Stacked)


@frozen(eq=False, kw_only=True)
class _Cuts:
    volume: Array
    moment: Array
    area: Array
    surface: Array
    """The centroid of the cut: x, y and z."""
    inertia: Array


def _cuts(solids: Sequence[_Stacked], levels: Array) -> _Cuts:
    """What is below a level in each solid, measured from that solid's centre."""
    whole = np.empty((len(solids), 4))
    corners = []
    volumes = []
    for row, (solid, level) in enumerate(zip(solids, levels.tolist(), strict=True)):
        whole[row] = solid.sums[solid.middles.searchsorted(level)]
        crossed = ((solid.lows < level) & (solid.highs >= level)).nonzero()[0]
        corners.append(solid.corners[crossed])
        volumes.append(solid.volumes[crossed])
    rows = np.repeat(np.arange(len(solids)), [len(part) for part in volumes])
    points = np.concatenate(corners).reshape(-1, 3)
    heights = points[:, 2].reshape(-1, 3) - levels[rows, None]
    tips = cut_tips(points.T, np.arange(len(points)).reshape(-1, 3), heights)

    def summed(terms: Array) -> Array:
        return np.bincount(rows, terms, minlength=len(solids))  # type: ignore[return-value]

    # A wet tip is added. A dry one is taken off its face, which was counted whole.
    sign = np.where(tips.below, 1.0, -1.0)
    tip_volumes = sign * tips.share * np.concatenate(volumes)
    tip_moments = np.column_stack([summed(row) for row in tip_volumes / 4 * (tips.corner + tips.first + tips.second)])
    x1, y1, _ = tips.first
    x2, y2, _ = tips.second
    fan = sign * (x2 * y1 - x1 * y2) / 2
    area = summed(fan)
    divisor = np.where(area > 0, 3 * area, np.inf)
    x = summed(fan * (x1 + x2)) / divisor
    y = summed(fan * (y1 + y2)) / divisor
    surface = np.column_stack([x, y, levels])
    cone = area * levels / 3
    return _Cuts(
        volume=whole[:, 0] + summed(tip_volumes) + cone,
        moment=whole[:, 1:] + tip_moments + 0.75 * cone[:, None] * surface,
        area=area,
        surface=surface,
        inertia=summed(fan * (y1 * y1 + y1 * y2 + y2 * y2)) / 6 - area * y * y,
    )
