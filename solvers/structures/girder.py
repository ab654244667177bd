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
from solvers.hydrostatics.liquids import Liquid, surface_height
from solvers.numerics.curves import Curve

_STATIONS = 241
_BRIM = 1 - 1e-6
"""A tank with this share of its volume is full, and has no free surface."""
_CLOSURE = 1e-4
"""The most that may be left at the fore end: of the weight for shear, and of that times the hull's size for bending."""
_STEEPEST_TRIM = np.radians(30)
# In sizes of the hull. A point load has a station close on each side, so that the shear steps there.
_BESIDE_A_POINT_LOAD = 1e-7
_SAME_STATION = 1e-8
# This bounds the memory, where every triangle runs the whole length.
_MOST_CUTS_AT_ONCE = 100_000


@frozen
class Load:
    """A mass that is spread over an `extent` in x, or else acts at its centre."""

    mass: float
    cog: Point
    extent: Pair | None


@frozen(eq=False, kw_only=True)
class Girder:
    shear: Curve
    """Positive where the part aft of the section has more weight than buoyancy."""
    bending: Curve
    """Positive in hogging."""
    weight: Array
    buoyancy: Array
    """Both for each metre, between the knots of `shear`."""


def still_water(body: Body, loads: tuple[Load, ...], liquids: tuple[Liquid, ...]) -> Girder:
    """Shear and bending at the position where the body floats.

    Let m(x) be the mass aft of a section less the water displaced there, and s(x) its first moment along the earth's
    x axis, on which the section lies at X(x). The shear is g m cos(trim), and the bending moment g (m X − s).

    `liquids` are the true contents of every tank. Stability's allowances for free surfaces carry no load.
    """
    body = evolve(body, liquids=tuple(liquid for liquid in liquids if liquid.share < _BRIM), allowance=0.0)
    rest = at_rest(body, upright(body), 0.0)
    hull = body.buoyant
    if abs(rest.trim[0]) > _STEEPEST_TRIM:
        raise SolverError(f"at a trim of {np.degrees(rest.trim[0]):.0f}° the hull is no level beam")
    axes = earth_axes(rest.heel, rest.trim)[0]
    water_level = float(rest.level[0] + axes[2] @ hull.centre)
    solids = [body.hull, *(space.shape for space in body.flooded), *(liquid.shape for liquid in liquids)]
    x = _stations(solids, loads, hull.size)

    displaced = _displaced_aft_of(body, axes, water_level, x)
    carried = _carried_aft_of(loads, liquids, axes, x)
    force, moment = GRAVITY * (carried - displaced)
    section_places = np.column_stack([x, np.tile(hull.centre[1:], (len(x), 1))]) @ axes[0]
    shear = force * np.cos(rest.trim)
    bending = force * section_places - moment

    weight = GRAVITY * body.mass
    if abs(force[-1]) > _CLOSURE * weight or abs(bending[-1]) > _CLOSURE * weight * hull.size:
        raise SolverError("the shear and bending curves do not close, so weight and buoyancy are not in balance")
    return Girder(
        shear=Curve.straight(x, shear),
        bending=Curve(x, bending, *_bending_slopes(x, bending, shear)),
        weight=GRAVITY * np.diff(carried[0]) / np.diff(x),
        buoyancy=GRAVITY * np.diff(displaced[0]) / np.diff(x),
    )


def _displaced_aft_of(body: Body, axes: Array, water_level: float, x: Array) -> Array:
    """The mass of water displaced aft of each station, and its moment along the earth's x: shape (2, stations)."""
    displaced = body.water_density * _volume_aft_of(body.hull, axes, water_level, x)
    for space in body.flooded:
        displaced -= body.water_density * space.permeability * _volume_aft_of(space.shape, axes, water_level, x)
    return displaced


def _carried_aft_of(loads: Sequence[Load], liquids: Sequence[Liquid], axes: Array, x: Array) -> Array:
    """The mass aft of each station, and its moment along the earth's x: shape (2, stations)."""
    carried = np.zeros((2, len(x)))
    for load in loads:
        carried += _load_aft_of(load, axes[0], x)
    for liquid in liquids:
        surface = np.inf if liquid.share >= _BRIM else surface_height(liquid, axes)
        volume = _volume_aft_of(liquid.shape, axes, surface, x)
        carried += volume * liquid.mass / volume[0, -1]
    return carried


def _bending_slopes(x: Array, bending: Array, shear: Array) -> tuple[Array, Array]:
    """The bending moment's slope at the start and the end of each step: the shear, and what little a trim adds."""
    from_trim = np.diff(bending) / np.diff(x) - (shear[:-1] + shear[1:]) / 2
    return shear[:-1] + from_trim, shear[1:] + from_trim


def _stations(solids: Sequence[Solid], loads: Sequence[Load], size: float) -> Array:
    """Evenly spaced stations, with one more wherever a solid or a load starts or ends."""
    marks = [end for solid in solids for end in solid.bounds[:, 0]]
    for load in loads:
        if load.extent:
            marks.extend(_base(load))
        else:
            marks.extend([load.cog[0] - _BESIDE_A_POINT_LOAD * size, load.cog[0] + _BESIDE_A_POINT_LOAD * size])
    x = np.union1d(marks, np.linspace(min(marks), max(marks), _STATIONS))
    return x[np.append(np.diff(x) > _SAME_STATION * size, True)]


def _base(load: Load) -> Pair:
    """The ends of a load's trapezoid; or, where its centre lies outside its extent's middle third, of its triangle."""
    centre = load.cog[0]
    if not load.extent:
        return centre, centre
    start, end = load.extent
    return max(start, end - 3 * (end - centre)), min(end, start + 3 * (centre - start))


def _load_aft_of(load: Load, earth_x: Array, x: Array) -> Array:
    """The part of a load's mass aft of each station, and its moment along the earth's x: shape (2, stations).

    At a share u of its base, its density is 1 + k (u − ½) times the mean, where the tilt k puts the centre right.
    """
    start, end = _base(load)
    length = end - start
    if length <= 0:
        whole = load.mass * np.array([[1], [earth_x @ load.cog]])
        return whole * (x > load.cog[0])
    share = np.clip((x - start) / length, 0, 1)
    tilt = 12 * ((load.cog[0] - start) / length - 0.5)
    mass = share + tilt * share * (share - 1) / 2
    moment_about_start = share**2 / 2 + tilt * share**2 * (share / 3 - 1 / 4)
    moment = mass * (earth_x @ (start, *load.cog[1:])) + moment_about_start * length * earth_x[0]
    return load.mass * np.array([mass, moment])


def _volume_aft_of(solid: Solid, axes: Array, level: float, x: Array) -> Array:
    """The volume below a level and aft of each station, and its moment along the earth's x: shape (2, stations).

    Both come from a flux along the earth's y, which crosses neither the level nor a section, so no cut needs a lid.
    """
    # Each point has the earth's x, y and z, and then the vessel's own x.
    points = np.column_stack([solid.vertices @ axes.T, solid.vertices[:, 0]])
    points[:, 1] -= points[:, 1].mean()
    triangles = points[solid.faces]
    if not np.isinf(level):
        triangles = clipped(triangles, level - triangles[..., 2])
    aft_ends = triangles[..., 3].min(axis=1)
    fore_ends = triangles[..., 3].max(axis=1)

    # The triangles wholly aft of a station are a running total, and only those that it crosses are cut.
    order = np.argsort(fore_ends)
    running_totals = np.pad(np.cumsum(_fluxes(triangles)[:, order], axis=1), ((0, 0), (1, 0)))
    sums = running_totals[:, np.searchsorted(fore_ends[order], x, side="right")]
    stations_at_once = max(1, _MOST_CUTS_AT_ONCE // max(1, len(triangles)))
    for first in range(0, len(x), stations_at_once):
        stations = x[first : first + stations_at_once, None]
        station_numbers, crossed = np.nonzero((aft_ends < stations) & (fore_ends > stations))
        crossing = triangles[crossed]
        distances_aft = stations[station_numbers] - crossing[..., 3]
        # From here on, the last coordinate tells which station has cut each piece.
        crossing[..., 3] = station_numbers[:, None]
        pieces = clipped(crossing, distances_aft)
        np.add.at(sums.T, first + pieces[:, 0, 3].astype(np.int64), _fluxes(pieces).T)
    return sums


def _fluxes(triangles: Array) -> Array:
    """∫ y n_y dA and ∫ x y n_y dA on each triangle: shape (2, triangles).

    By the divergence theorem, their sums over a closed surface are its volume and that volume's moment along x.
    """
    x, y, z = triangles[..., :3].transpose(2, 1, 0)
    projected_area = ((z[1] - z[0]) * (x[2] - x[0]) - (x[1] - x[0]) * (z[2] - z[0])) / 2
    mean_xy = (y.sum(axis=0) * x.sum(axis=0) + (y * x).sum(axis=0)) / 12
    return projected_area * np.array([y.mean(axis=0), mean_xy])
