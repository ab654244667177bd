"""Floating positions for one height of G, from those for a height close by.

Raising G takes a sine from the lever, exactly, and changes the trim of a long hull only minutely. So loadings that
differ in KG alone can share the costly part of their curves. The shared height lies on a fixed grid, so a result does
not depend on what else has been solved.
"""

import numpy as np
from attrs import evolve

from solvers.common import SolverError
from solvers.hydrostatics.floating import Body, Positions, upright
from solvers.hydrostatics.levers import ACCURACY
from solvers.hydrostatics.stability import full_circle

_HEIGHTS_IN_DEPTH = 50
_STIFF_IN_TRIM = 2
"""The least longitudinal GM at any heel, in depths of the hull."""


def on_grid(body: Body) -> Body:
    keel, deck = body.hull.bounds[:, 2].tolist()
    step = (deck - keel) / _HEIGHTS_IN_DEPTH
    # The offset keeps round figures of KG away from the halfway points.
    return evolve(body, cog=(*body.cog[:2], keel + step * round((body.cog[2] - keel) / step + 0.01)))


def shared_circle(body: Body) -> Positions | None:
    """None for a body whose trim hangs on its KG."""
    least = _STIFF_IN_TRIM * body.buoyant.depth
    try:
        level = upright(body)
        positions = full_circle(body, level) if level.longitudinal_gm[0] > 2 * least else None
    except SolverError:
        return None
    return positions if positions and positions.longitudinal_gm.min() > least and not positions.upended.any() else None


def circle_near(body: Body, level: Positions, shared: Positions | None) -> Positions:
    """As `full_circle`, which it falls back on if one step of Newton's method in trim is not enough."""
    if shared is None:
        return full_circle(body, level)
    hull, heel, rise = body.buoyant, shared.heel, body.cog[2] - on_grid(body).cog[2]
    lost = rise * np.cos(heel) * np.cos(shared.trim)
    turn = rise * np.cos(heel) * np.sin(shared.trim) / (shared.longitudinal_gm - lost)
    if (np.abs(turn).max() * hull.size) ** 2 > 0.02 * ACCURACY * hull.breadth * hull.depth:
        return full_circle(body, level)
    coupling = (shared.trim_rate * shared.longitudinal_gm - shared.gz * np.sin(shared.trim)) / np.cos(shared.trim)
    lever, sinkage = -coupling * turn, -shared.flotation * turn
    raised = evolve(
        shared,
        trim=shared.trim + turn,
        level=shared.level + sinkage,
        gz=shared.gz - rise * np.sin(heel) + lever,
        slope=shared.slope - rise * np.cos(heel) + np.gradient(lever, heel),
        gm=shared.gm - lost * np.cos(shared.trim),
        longitudinal_gm=shared.longitudinal_gm - lost,
        trim_rate=shared.trim_rate + np.gradient(turn, heel),
        level_rate=shared.level_rate + np.gradient(sinkage, heel),
    )
    return Positions.in_order(level, raised)
