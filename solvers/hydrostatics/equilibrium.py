"""The stable floating position: the first heel, from upright, at which GZ balances the heeling lever."""

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Pair, Point
from solvers.hydrostatics.floating import Body, LostError, Positions, heeled
from solvers.hydrostatics.floating import upright as with_no_heel
from solvers.hydrostatics.immersion import earth_axes
from solvers.hydrostatics.kernel.records import NEUTRAL
from solvers.hydrostatics.levers import ACCURACY, FIRST_STEP, heel_where, lever_curve, refined
from solvers.hydrostatics.particulars import Datum, Particulars, at_level

CAPSIZED = np.radians(90 - 1e-3)
# The curve is traced a stretch at a time, as most vessels come to rest in the first. These count steps of 5°.
_STRETCHES = ((0, 2), (2, 6), (6, 12), (12, 18))
# A body with no lever at any of these heels has none at all.
_HEELS_THAT_SHOW_A_LEVER = FIRST_STEP * np.array([1, 3, 6, 12])
# Less than this is rounding: an angle in radians, or a lever as a share of the hull's size.
_ROUNDING = 1e-12


@frozen(kw_only=True)
class Equilibrium:
    """A floating position, with the heights above water of the deck edge and of each opening."""

    particulars: Particulars
    freeboard: float | None
    opening_heights: tuple[float, ...]


def equilibrium(
    body: Body, upright: Positions, datum: Datum, heeling_moment: float, deck_edge: Array, openings: Array
) -> Equilibrium:
    """The position in which the body comes to rest when let go upright. A positive moment heels it to starboard."""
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
    """The position with no heel, whether or not the body would stay in it."""
    return afloat(body, datum, (0.0, upright.trim[0], upright.level[0]), deck_edge, openings)


def afloat(body: Body, datum: Datum, position: Point, deck_edge: Array, openings: Array) -> Equilibrium:
    """The particulars and the heights above water in a `position`, which is a heel, a trim and a level."""
    heel = _without_rounding(position[0])
    trim = _without_rounding(position[1])
    level = float(position[2])
    up = earth_axes(np.array([heel]), np.array([trim]))[0, 2]

    def heights(points: Array) -> tuple[float, ...]:
        return tuple(((points - body.buoyant.centre) @ up - level).tolist())

    return Equilibrium(
        particulars=at_level(body.hull, datum, heel, trim, level, body.water_density, body.flooded),
        freeboard=min(heights(deck_edge), default=None),
        opening_heights=heights(openings),
    )


def _without_rounding(angle: float) -> float:
    return 0.0 if abs(angle) < _ROUNDING else float(angle)


def at_rest(body: Body, upright: Positions, heeling_lever: float) -> Positions:
    """The one position in which the body comes to rest under a steady lever. Raises `LostError` if there is none."""
    hull = body.buoyant
    excess = heeling_lever - upright.gz[0]
    stiffness = upright.slope[0]
    balanced = abs(excess) <= _ROUNDING * hull.size
    if balanced and (stiffness > 0 or _is_neutral(body, upright)):
        rest = upright
    else:
        # A mesh's slight lopsidedness must not decide the side of a loll.
        lolls = stiffness < 0 and abs(excess) <= ACCURACY * hull.breadth
        side = 1 if lolls or excess > 0 else -1
        rest = _first_balance(body, upright, heeling_lever, side)
    if not rest.stable_in_trim(hull)[0]:
        raise LostError("the vessel capsizes end over end: it has no stable trim")
    return rest


def _is_neutral(body: Body, upright: Positions) -> bool:
    """Whether the body has no lever at any heel, and stays as it is put, as a round log of even density does."""
    levers = heeled(body, _HEELS_THAT_SHOW_A_LEVER, upright).gz
    return bool(np.abs(levers).max() <= NEUTRAL * body.buoyant.breadth)


def _first_balance(body: Body, upright: Positions, heeling_lever: float, side: int) -> Positions:
    """The position at the least heel that balances the lever. `side` is 1 for starboard and -1 for port."""

    def excess_lever(position: Positions) -> tuple[Array, Array]:
        return position.gz - heeling_lever, position.slope

    known = upright
    for first, last in _STRETCHES:
        heels = side * FIRST_STEP * np.arange(first, last + 1)
        coarse = Positions.in_order(known, heeled(body, heels[1:], known))
        stretch = coarse[side * coarse.heel >= side * heels[0]]
        known = Positions.in_order(known, refined(body, stretch))
        bracket = _bracket(body, known, heeling_lever, side)
        if bracket is None:
            continue
        heel = heel_where(body, known, excess_lever, negative=min(bracket), positive=max(bracket))
        if abs(heel) < CAPSIZED:
            return heeled(body, np.array([heel]), known)
    cause = "the heeling moment is more than it can right" if heeling_lever else "nothing rights it"
    towards = "starboard" if side > 0 else "port"
    raise LostError(f"the vessel capsizes to {towards}: {cause} at any heel short of 90°")


def _bracket(body: Body, known: Positions, heeling_lever: float, side: int) -> Pair | None:
    """Two heels either side of the first balance, confirmed on true positions and not on the curve alone."""
    curve = lever_curve(known)
    outward = curve.monotone_knots(*curve.domain)[::side]
    righted = side * (curve(outward[1:]) - heeling_lever) >= 0
    for index in np.flatnonzero(righted) + 1:
        true_lever = heeled(body, outward[index : index + 1], known).gz[0]
        if side * (true_lever - heeling_lever) >= 0:
            return float(outward[index - 1]), float(outward[index])
    return None
