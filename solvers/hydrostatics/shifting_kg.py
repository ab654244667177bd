"""Floating positions for one height of G, from those for a height close by.

Raising G takes a sine from the lever, exactly, and changes the trim of a long hull only minutely. So loadings that
differ in KG alone can share the costly part of their curves. The shared height lies on a fixed grid, so a result does
not depend on what else has been solved. Stored results hold the heels of such curves, so `mspec verify` of an earlier
release's rests on this grid too.
"""

import numpy as np
from attrs import evolve

from solvers.common import SolverError
from solvers.hydrostatics.floating import Body, Positions, upright
from solvers.hydrostatics.levers import ACCURACY
from solvers.hydrostatics.stability import traced

_HEIGHTS_IN_DEPTH = 50
# This share of a step keeps round figures of KG away from the halfway points of the grid.
_GRID_OFFSET = 0.01
# The least longitudinal GM at any heel, in depths of the hull.
_STIFF_IN_TRIM = 2
# The share of the curve's accuracy that a single step in trim may use up.
_SHARE_OF_ACCURACY = 0.02


def on_grid(body: Body) -> Body:
    """The body with its centre of gravity at the nearest height of the grid."""
    keel, deck = body.hull.bounds[:, 2].tolist()
    step = (deck - keel) / _HEIGHTS_IN_DEPTH
    x, y, z = body.cog
    return evolve(body, cog=(x, y, keel + step * round((z - keel) / step + _GRID_OFFSET)))


def shared_circle(body: Body) -> Positions | None:
    """The positions from -180° to 180°, or None for a body whose trim depends much on its KG."""
    least_gm = _STIFF_IN_TRIM * body.buoyant.depth
    try:
        level = upright(body)
        if not level.longitudinal_gm[0] > 2 * least_gm:
            return None
        positions = traced(body, level)
    except SolverError:
        return None
    if positions.longitudinal_gm.min() > least_gm and not positions.upended.any():
        return positions
    return None


def circle_near(body: Body, level: Positions, shared: Positions | None) -> Positions:
    """The positions from -180° to 180°, by one step of Newton's method in trim from `shared` where that is enough."""
    if shared is None:
        return traced(body, level)
    hull = body.buoyant
    heel = shared.heel
    rise = body.cog[2] - on_grid(body).cog[2]
    lost_gm = rise * np.cos(heel) * np.cos(shared.trim)
    turn = rise * np.cos(heel) * np.sin(shared.trim) / (shared.longitudinal_gm - lost_gm)
    if (np.abs(turn).max() * hull.size) ** 2 > _SHARE_OF_ACCURACY * ACCURACY * hull.breadth * hull.depth:
        return traced(body, level)
    coupling = (shared.trim_rate * shared.longitudinal_gm - shared.gz * np.sin(shared.trim)) / np.cos(shared.trim)
    lever = -coupling * turn
    sinkage = -shared.flotation * turn
    raised = Positions(shared.table.copy())
    raised.trim[:] += turn
    raised.level[:] += sinkage
    raised.gz[:] += lever - rise * np.sin(heel)
    raised.slope[:] += np.gradient(lever, heel) - rise * np.cos(heel)
    raised.gm[:] -= lost_gm * np.cos(shared.trim)
    raised.longitudinal_gm[:] -= lost_gm
    raised.trim_rate[:] += np.gradient(turn, heel)
    raised.level_rate[:] += np.gradient(sinkage, heel)
    return Positions.in_order(level, raised)
