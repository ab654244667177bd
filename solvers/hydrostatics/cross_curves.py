"""Cross curves: the righting lever about the keel, for any height of the centre of gravity."""

import numpy as np

from solvers.common import Array, SolverError
from solvers.geometry.solid import Solid
from solvers.hydrostatics.floating import LEAST_RESERVE, Body, heeled, upright
from solvers.hydrostatics.immersion import Hull, earth_axes, prepared
from solvers.hydrostatics.particulars import Datum
from solvers.hydrostatics.stability import ON_ITS_SIDE

# A lever below this share of the hull's size is rounding, and is given as zero.
_NO_LEVER = 1e-12


def keel_levers(
    solid: Solid, datum: Datum, displacement: float, heels: tuple[float, ...], trim: float, water_density: float
) -> tuple[float | None, ...]:
    """KN at each heel with trim free, or None where the vessel upends.

    KN is the GZ of a weight on the baseline, placed where it gives `trim` upright. So GZ = KN - KG sin(heel), but for
    the little that KG changes the trim.
    """
    hull = prepared(solid)
    volume = displacement / water_density
    if not 0 < volume < hull.volume * (1 - LEAST_RESERVE):
        raise SolverError(
            f"the vessel cannot float at {displacement / 1e3:.6g} t: "
            f"its hull displaces {hull.volume * water_density / 1e3:.6g} t when wholly under water"
        )
    x, _, z = _upright_centre_of_buoyancy(hull, volume, trim)
    keel = (x + (z - datum.baseline) * np.tan(trim), datum.centre_plane, datum.baseline)
    body = Body(hull=solid, mass=displacement, cog=keel, water_density=water_density)
    positions = heeled(body, np.array(heels), upright(body))
    levers = np.where(np.abs(positions.gz) <= _NO_LEVER * hull.size, 0.0, positions.gz)
    lost = positions.upended & (np.abs(positions.heel) < ON_ITS_SIDE)
    return tuple(None if upended else float(lever) for lever, upended in zip(levers, lost, strict=True))


def _upright_centre_of_buoyancy(hull: Hull, volume: float, trim: float) -> Array:
    """The centre of buoyancy in vessel axes, with no heel and this trim."""
    axes = earth_axes(np.zeros(1), np.array([trim]))
    wet = hull.displacing(axes, volume)
    return hull.centre + wet.volume_moment[0] @ axes[0] / volume
