"""The stable floating position."""

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Point
from solvers.hydrostatics.floating import NEUTRAL, Body, LostError, Positions, heeled
from solvers.hydrostatics.floating import upright as with_no_heel
from solvers.hydrostatics.immersion import earth_axes
from solvers.hydrostatics.levers import ACCURACY, FIRST_STEP, heel_where, lever_curve, refined
from solvers.hydrostatics.particulars import Datum, Particulars, at_level

CAPSIZED = np.radians(90 - 1e-3)
# The curve is traced a stretch at a time, as most vessels come to rest in the first.
_STRETCHES = ((0, 2), (2, 6), (6, 12), (12, 18))


@frozen
class Equilibrium:
    particulars: Particulars
    freeboard: float | None
    opening_heights: tuple[float, ...]


def equilibrium(
    body: Body, upright: Positions, datum: Datum, heeling_moment: float, deck_edge: Array, openings: Array
) -> Equilibrium:
    """Where the body comes to rest when let go upright. A positive moment heels it to starboard."""
    rest = at_rest(body, upright, heeling_moment / (body.mass * GRAVITY))
    return afloat(body, datum, (rest.heel[0], rest.trim[0], rest.level[0]), deck_edge, openings)


def loss(body: Body) -> str:
    """How the body is lost when it is let go upright, or nothing if it comes to rest afloat."""
    try:
        at_rest(body, with_no_heel(body), 0.0)
    except LostError as error:
        return f"{error}; {error.advice}" if error.advice else str(error)
    return ""


def held_upright(body: Body, upright: Positions, datum: Datum, deck_edge: Array, openings: Array) -> Equilibrium:
    return afloat(body, datum, (0.0, upright.trim[0], upright.level[0]), deck_edge, openings)


def afloat(body: Body, datum: Datum, position: Point, deck_edge: Array, openings: Array) -> Equilibrium:
    """`position` is a heel, a trim and a level."""
    heel, trim = (0.0 if abs(angle) < 1e-12 else float(angle) for angle in position[:2])
    up, level = earth_axes(np.array([heel]), np.array([trim]))[0, 2], float(position[2])
    deck, holes = (((points - body.buoyant.centre) @ up - level).tolist() for points in (deck_edge, openings))
    particulars = at_level(body.hull, datum, heel, trim, level, body.water_density, body.flooded)
    return Equilibrium(particulars, min(deck, default=None), tuple(holes))


def at_rest(body: Body, upright: Positions, heeling_lever: float) -> Positions:
    hull = body.buoyant
    excess, stiffness = heeling_lever - upright.gz[0], upright.slope[0]
    if abs(excess) <= 1e-12 * hull.size and (stiffness > 0 or _is_neutral(body, upright)):
        rest = upright
    else:
        # A mesh's slight lopsidedness must not decide the side of a loll.
        lolls = stiffness < 0 and abs(excess) <= ACCURACY * hull.breadth
        rest = _first_balance(body, upright, heeling_lever, 1 if lolls or excess > 0 else -1)
    if not rest.stable_in_trim(hull)[0]:
        raise LostError("the vessel capsizes end over end: it has no stable trim")
    return rest


def _is_neutral(body: Body, upright: Positions) -> bool:
    """A round log of even density has no lever at any heel, and stays as it is put."""
    levers = heeled(body, FIRST_STEP * np.array([1, 3, 6, 12]), upright).gz
    return bool(np.abs(levers).max() <= NEUTRAL * body.buoyant.breadth)


def _first_balance(body: Body, upright: Positions, heeling_lever: float, side: int) -> Positions:
    known = upright
    for first, last in _STRETCHES:
        heels = side * FIRST_STEP * np.arange(first, last + 1)
        stretch = Positions.in_order(known, heeled(body, heels[1:], known))
        stretch = refined(body, stretch[side * stretch.heel >= side * heels[0]])
        known = Positions.in_order(known, stretch)
        if bracket := _bracket(body, known, heeling_lever, side):
            heel = heel_where(body, known, lambda at: (at.gz - heeling_lever, at.slope), *sorted(bracket))
            if abs(heel) < CAPSIZED:
                return heeled(body, np.array([heel]), known)
    cause = "the heeling moment is more than it can right" if heeling_lever else "nothing rights it"
    towards = "starboard" if side > 0 else "port"
    raise LostError(f"the vessel capsizes to {towards}: {cause} at any heel short of 90°")


def _bracket(body: Body, known: Positions, heeling_lever: float, side: int) -> tuple[float, float] | None:
    """Two heels either side of the first balance, confirmed on true positions and not on the curve alone."""
    curve = lever_curve(known)
    heels = curve.monotone_knots(*curve.domain)[::side]
    for index in np.flatnonzero(side * (curve(heels[1:]) - heeling_lever) >= 0) + 1:
        if side * (heeled(body, heels[index : index + 1], known).gz[0] - heeling_lever) >= 0:
            return float(heels[index - 1]), float(heels[index])
    return None
