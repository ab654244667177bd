"""The node that sails a ship through the spells of weather on one leg."""

import numpy as np
from attrs import frozen

from solvers.common import Array, Mask, SolverError
from solvers.motions.transfer import Transfer
from solvers.operations.propulsion import Progress, Ship, Weathers, added_resistance, progress
from solvers.waves.spectra import Waves
from spec_engine.marine.operations.route import Spell


@frozen
class AddedResistance:
    """The resistance in regular waves, at one speed of the ship."""

    speed: float
    table: Transfer


@frozen(eq=False, kw_only=True)
class Sailed:
    """How the ship fares on a leg. Arrays are by spell."""

    shares: Array
    progress: Progress
    is_slowed: Mask
    """Whether a speed limit lies below the set speed."""
    share_beyond_table: float
    """The share of the waves' resistance that comes from frequencies beyond the table."""


def sail(ship: Ship, speed: float, tables: tuple[AddedResistance, ...], spells: tuple[Spell, ...]) -> Sailed:
    """The ship's progress in each spell, at a set speed. Raises `SolverError` if it makes no headway on the whole."""
    in_sea = {sea: _wave_forces(tables, sea) for sea in {spell.sea for spell in spells}}
    in_spells = np.array([in_sea[spell.sea] * spell.wave_factor**2 for spell in spells])
    added = in_spells[..., 0]
    beyond_table = in_spells[..., 1]
    shares, limits = np.array([(spell.share, spell.speed_limit) for spell in spells]).T
    weathers = Weathers(
        wind=np.array([spell.wind for spell in spells]),
        current=np.array([spell.current for spell in spells]),
        air_density=np.array([spell.air_density for spell in spells]),
        added=added,
        added_speeds=np.array([given.speed for given in tables] or [0.0]),
        set_speeds=np.minimum(speed, limits),
    )
    made = progress(ship, weathers)
    if shares @ made.over_ground <= 0:
        raise SolverError("the ship makes no headway at any speed of its resistance curve")
    share_beyond_table = np.sum(shares @ np.abs(beyond_table)) / max(np.sum(shares @ np.abs(added)), 1e-300)
    return Sailed(
        shares=shares / shares.sum(),
        progress=made,
        is_slowed=limits < speed,
        share_beyond_table=float(share_beyond_table),
    )


def _wave_forces(tables: tuple[AddedResistance, ...], sea: tuple[Waves, ...]) -> Array:
    """A row for each table: the sea's mean force, and its part from beyond the table. With no table, one of zeros."""
    forces = np.zeros((max(1, len(tables)), 2))
    for row, given in enumerate(tables):
        for waves in sea:
            forces[row] += added_resistance(given.table, waves)
    return forces
