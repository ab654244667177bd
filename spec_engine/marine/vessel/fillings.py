"""The liquid in a loading's tanks: its mass, its centre and its free surface."""

from collections.abc import Mapping

import numpy as np
from attrs import frozen

from solvers.common import Point
from solvers.geometry.solid import Solid
from solvers.hydrostatics.at_level import at_level, greatest_inertia
from solvers.hydrostatics.liquids import Liquid
from spec_engine.marine.vessel.spaces import Fill, Tank

# The convention of the IS Code, Part B, 3.1, for nominally full tanks.
NOMINALLY_FULL = 0.98
_CARGO_HEEL = float(np.radians(5))
SHARE_ROUNDING = 1e-6
"""Shares of a tank that differ by less than this are the same."""
# A level is found only for a tank that is not quite empty, and not quite full.
_LEVELLED_SHARES = (SHARE_ROUNDING, 1 - 1e-9)


@frozen(eq=False, kw_only=True)
class Filling:
    """A tank's liquid, with the vessel level."""

    tank: Tank
    shape: Solid
    share: float
    density: float
    mass: float
    cog: Point
    level: float
    """The z of its surface."""
    liquid: Liquid | None
    """What shifts as the vessel heels, if anything does."""
    free_surface_moment: float
    allowance: float
    """What the worst level adds to that moment, where the fill asks for the greatest."""


def fill_tanks(hull: Solid, fills: Mapping[Tank, Fill]) -> tuple[Filling, ...]:
    """The liquid in each of one or more tanks. Their levels are found together."""
    shapes = tuple(tank.inside(hull) for tank in fills)
    shares = [fill.share_of(tank, tank.capacity(hull)) for tank, fill in fills.items()]
    contents = at_level(shapes, tuple(np.clip(shares, *_LEVELLED_SHARES).tolist()))
    fillings = []
    for index, (tank, fill) in enumerate(fills.items()):
        shape = shapes[index]
        share = shares[index]
        density = fill.density_in(tank)
        capacity = tank.capacity(hull)
        mass = share * capacity * density
        full_mass = capacity * density

        liquid = None
        allowance = 0.0
        if fill.free_surface == "greatest":
            liquid = Liquid(shape=shape, share=0.5, mass=full_mass / 2)
            greatest_moment = density * tank.permeability * greatest_inertia(shape)
            allowance = max(greatest_moment - _free_surface_moment(liquid), 0.0)
        elif SHARE_ROUNDING <= share < NOMINALLY_FULL - SHARE_ROUNDING:
            liquid = Liquid(shape=shape, share=share, mass=mass)
        elif share >= SHARE_ROUNDING and tank.use == "cargo":
            liquid = Liquid(shape=shape, share=NOMINALLY_FULL, mass=NOMINALLY_FULL * full_mass, gm_heel=_CARGO_HEEL)

        if liquid is None:
            moment = 0.0
        elif liquid.share == share:  # its surface has been found already
            moment = float(mass * contents.inertia[index])
        else:
            moment = _free_surface_moment(liquid)

        x, y, z = contents.centres[index].tolist()
        fillings.append(
            Filling(
                tank=tank,
                shape=shape,
                share=share,
                density=density,
                mass=mass,
                cog=(x, y, z),
                level=float(contents.levels[index]),
                liquid=liquid,
                free_surface_moment=moment,
                allowance=allowance,
            )
        )
    return tuple(fillings)


def _free_surface_moment(liquid: Liquid) -> float:
    """The transverse moment, with the vessel level."""
    contents = at_level((liquid.shape,), (liquid.share,))
    return float(liquid.mass * contents.inertia[0])
