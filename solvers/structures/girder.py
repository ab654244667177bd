"""Shear and bending along a hull in still water.

A load is vertical, and a section lies across the vessel's x axis. Buoyancy and liquids are integrated exactly between
sections, so both curves close at the ends at any trim.
"""

from collections.abc import Sequence

import numpy as np
from attrs import evolve, frozen

from solvers.common import GRAVITY, Array, Pair, Point, SolverError
from solvers.geometry.sections import clipped
from solvers.geometry.solid import Solid
from solvers.hydrostatics.equilibrium import at_rest
from solvers.hydrostatics.floating import Body, upright
from solvers.hydrostatics.immersion import earth_axes
from solvers.hydrostatics.liquids import Liquid, tanks_of
from solvers.numerics.curves import Curve

_STATIONS = 241
_BRIM = 1 - 1e-6
_CLOSURE = 1e-4
_STEEPEST = np.radians(30)


@frozen
class Load:
    mass: float
    cog: Point
    extent: Pair | None


@frozen(eq=False)
class Girder:
    shear: Curve
    """Positive where the part aft of the section has more weight than buoyancy."""
    bending: Curve
    """Positive in hogging."""
    weight: Array
    buoyancy: Array
    """Both for each metre, between the knots of `shear`."""


def still_water(body: Body, loads: tuple[Load, ...], liquids: tuple[Liquid, ...]) -> Girder:
    """`liquids` are the true contents of every tank. Stability's allowances for free surfaces carry no load."""
    body = evolve(body, liquids=tuple(liquid for liquid in liquids if liquid.share < _BRIM), allowance=0.0)
    rest, hull = at_rest(body, upright(body), 0.0), body.buoyant
    trim, axes = rest.trim, earth_axes(rest.heel, rest.trim)
    if abs(trim[0]) > _STEEPEST:
        raise SolverError(f"at a trim of {np.degrees(trim[0]):.0f}° the hull is no level beam")
    level = float(rest.level[0] + axes[0, 2] @ hull.centre)
    solids = [body.hull, *(space.shape for space in body.flooded), *(liquid.shape for liquid in liquids)]
    x = _stations(solids, loads, hull.size)

    lift = body.water_density * _aft_of(body.hull, axes[0], level, x)
    for space in body.flooded:
        lift -= body.water_density * space.permeability * _aft_of(space.shape, axes[0], level, x)
    weight = sum((_spread(load, axes[0, 0], x) for load in loads), np.zeros((2, len(x))))
    for liquid in liquids:
        top = (
            np.inf
            if liquid.share >= _BRIM
            else tanks_of((liquid.shape,)).contents(axes, np.array([liquid.share])).levels[0, 0]
        )
        part = _aft_of(liquid.shape, axes[0], top, x)
        weight += part * liquid.mass / part[0, -1]

    force, moment = GRAVITY * (weight - lift)
    sections = np.column_stack([x, np.tile(hull.centre[1:], (len(x), 1))]) @ axes[0, 0]
    shear, bending = force * np.cos(trim), force * sections - moment
    scale = GRAVITY * body.mass
    if abs(force[-1]) > _CLOSURE * scale or abs(bending[-1]) > _CLOSURE * scale * hull.size:
        raise SolverError("the shear and bending curves do not close, so weight and buoyancy are not in balance")
    return Girder(
        Curve.straight(x, shear),
        Curve(x, bending, *_slopes(x, bending, shear)),
        *(GRAVITY * np.diff(part[0]) / np.diff(x) for part in (weight, lift)),
    )


def _slopes(x: Array, bending: Array, shear: Array) -> tuple[Array, Array]:
    """The shear, and what little a trim adds to it."""
    rest = np.diff(bending) / np.diff(x) - (shear[:-1] + shear[1:]) / 2
    return shear[:-1] + rest, shear[1:] + rest


def _stations(solids: Sequence[Solid], loads: Sequence[Load], size: float) -> Array:
    marks = [end for solid in solids for end in solid.bounds[:, 0]]
    for load in loads:
        marks += _base(load) if load.extent else [load.cog[0] - 1e-7 * size, load.cog[0] + 1e-7 * size]
    x = np.union1d(marks, np.linspace(min(marks), max(marks), _STATIONS))
    return x[np.append(np.diff(x) > 1e-8 * size, True)]


def _base(load: Load) -> list[float]:
    """A trapezoid over the extent; or, where the centre lies outside its middle third, a triangle over part of it."""
    (start, end), centre = load.extent or (0, 0), load.cog[0]
    return [max(start, end - 3 * (end - centre)), min(end, start + 3 * (centre - start))]


def _spread(load: Load, along: Array, x: Array) -> Array:
    """The mass aft of each station, and its moment along the earth's x."""
    start, end = _base(load) if load.extent else (load.cog[0], load.cog[0])
    if end - start <= 0:
        return load.mass * np.array([[1], [along @ load.cog]]) * (x > load.cog[0])
    share, tilt = np.clip((x - start) / (end - start), 0, 1), 12 * ((load.cog[0] - start) / (end - start) - 0.5)
    mass, moment = share + tilt * share * (share - 1) / 2, share**2 / 2 + tilt * share**2 * (share / 3 - 1 / 4)
    return load.mass * np.array([mass, mass * (along @ (start, *load.cog[1:])) + moment * (end - start) * along[0]])


def _aft_of(solid: Solid, axes: Array, level: float, x: Array) -> Array:
    """The volume below a level and aft of each station, and its moment along the earth's x.

    Both come from a flux along the earth's y, which crosses neither the level nor a section, so no cut needs a lid.
    """
    points = np.column_stack([solid.vertices @ axes.T, solid.vertices[:, 0]])
    points[:, 1] -= points[:, 1].mean()
    triangles = points[solid.faces]
    triangles = triangles if np.isinf(level) else clipped(triangles, level - triangles[..., 2])
    aft, fore, whole = triangles[..., 3].min(axis=1), triangles[..., 3].max(axis=1), _fluxes(triangles)
    order = np.argsort(fore)
    sums = np.pad(np.cumsum(whole[:, order], axis=1), ((0, 0), (1, 0)))[
        :, np.searchsorted(fore[order], x, side="right")
    ]
    for index, station in enumerate(x):
        crossing = triangles[(aft < station) & (fore > station)]
        sums[:, index] += _fluxes(clipped(crossing, station - crossing[..., 3])).sum(axis=1)
    return sums


def _fluxes(triangles: Array) -> Array:
    along, across, up = triangles[..., :3].transpose(2, 1, 0)
    area = ((up[1] - up[0]) * (along[2] - along[0]) - (along[1] - along[0]) * (up[2] - up[0])) / 2
    return area * np.array(
        [across.mean(axis=0), (across.sum(axis=0) * along.sum(axis=0) + (across * along).sum(axis=0)) / 12]
    )
