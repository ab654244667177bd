"""The GZ curve to each side, and the angles that criteria ask about."""

import math

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Pair, SolverError
from solvers.geometry.solid import turned_points
from solvers.hydrostatics.equilibrium import CAPSIZED
from solvers.hydrostatics.floating import Body, Positions, heeled
from solvers.hydrostatics.floating import upright as held_upright
from solvers.hydrostatics.immersion import earth_axes
from solvers.hydrostatics.levers import ACCURACY, FIRST_STEP, heel_where, lever_curve, refined, through
from solvers.numerics.curves import Curve

# Near 90° of heel, trim only rolls a spar about its own axis, and says nothing of its safety.
ON_ITS_SIDE = np.radians(80)
# The two sides of a symmetric hull differ by about this much when they are cut into triangles differently.
# Angles are in radians, and levers are shares of the breadth.
_SAME_ANGLE = 2e-4
_SAME_VANISHING_ANGLE = 10 * _SAME_ANGLE
_SAME_LEVER = 5e-5
_NO_LEVER_UPRIGHT = _SAME_LEVER / 25
# A difference of less than this share of a figure's scale is rounding.
_ROUNDING = 1e-9
# The heels between two positions at which the curves are read, to guess where a point meets the water.
_GUESSES = 33

# The sign of a heel towards each side.
_STARBOARD = 1
_PORT = -1
FULL_CIRCLE = (-np.pi, np.pi)


@frozen(eq=False, kw_only=True)
class Side:
    """The stability to one side. Heel is counted towards this side, and a positive lever acts against it."""

    name: str
    gz: Curve
    trim: Curve
    level: Curve
    """The height of the water above the vessel's origin."""
    is_port: bool
    gm: float
    max_gz: float
    angle_of_max_gz: float
    vanishing_angle: float
    flooding_angle: float
    flooding_opening: int | None
    deck_edge_angle: float | None
    has_deck_edge: bool
    upends: bool
    """Whether the curve stops while still positive, because the vessel then loses its stability in trim."""
    twin: "Side | None" = None
    """The other side, where this one stands for both."""
    axis: float = 0.0
    """The axis of heel, anticlockwise from +x. The curves are those of the body turned to lie along it."""

    def heel_under(self, lever: float) -> float | None:
        """The heel at which a steady lever is first balanced, from upright. It is negative if the vessel leans away."""
        noise = _ROUNDING * np.abs(self.gz.y).max()
        low, high = self.gz.domain
        excess = float(self.gz(0.0)) - lever
        if excess > noise:
            crossings = self.gz.reversed().crossings(-lever, 0, min(-low, CAPSIZED))
            return next((-heel for heel, _ in crossings), None)
        if excess > -noise and self.gz.slope(0.0) >= 0:
            return 0.0
        crossings = self.gz.crossings(lever, 0, min(high, CAPSIZED))
        return next((heel for heel, rising in crossings if rising), None)

    def earth_axes(self, heels: Array) -> Array:
        """The earth's axes as rows, in those of the vessel, with y away from this side: (heels, 3, 3)."""
        sign = _PORT if self.is_port else _STARBOARD
        axes = turned_points(earth_axes(sign * heels, self.trim(heels)), self.axis)
        return axes * np.array([1, sign, 1])[:, None]

    def heights(self, heel: float, points: Array) -> Array:
        """The heights above water of points in vessel axes. Where this side stands for both, the lesser counts."""
        up = self.earth_axes(np.array([heel]))[0, 2]
        own = points @ up - self.level(heel)
        if self.twin is None:
            return own
        return np.minimum(own, evolve(self.twin, axis=self.axis).heights(heel, points))


def traced(body: Body, upright: Positions, heel_range: Pair = FULL_CIRCLE) -> Positions:
    """Floating positions that are close enough together for the curve's accuracy.

    `heel_range` is the farthest heel to port, which is negative or zero, and that to starboard. It is widened to whole
    steps of 5°. Only one side of a symmetric body is traced closely.
    """
    low, high = heel_range
    if not -np.pi <= low <= 0 <= high <= np.pi or low == high:
        raise ValueError("a range of heel must hold upright and some other heel, and lie within 180° of upright")
    to_port = math.ceil(-low / FIRST_STEP - _ROUNDING)
    to_starboard = math.ceil(high / FIRST_STEP - _ROUNDING)
    heels = FIRST_STEP * np.arange(-to_port, to_starboard + 1)
    coarse = Positions.in_order(upright, heeled(body, heels[heels != 0], upright))
    if to_port != to_starboard or not _is_symmetric(coarse, _ROUNDING * body.buoyant.size):
        return refined(body, coarse)
    starboard = refined(body, coarse[coarse.heel >= 0])
    return Positions.in_order(starboard, starboard.mirrored())


def _is_symmetric(positions: Positions, tolerance: float) -> bool:
    image = _towards(positions, _PORT)
    differences = [positions.gz - image.gz, positions.level - image.level, positions.trim - image.trim]
    return bool(np.abs(differences).max() <= tolerance)


def sides(body: Body, positions: Positions, deck_edge: Array, openings: Array) -> tuple[Side, ...]:
    """Starboard and port, or one side named "both" where the two are alike.

    `positions` that were `traced` over a narrower range give only the sides that they reach. Nothing is known beyond
    them: a vanishing or flooding angle that they do not reach is given as the curve's end, which is on the safe side,
    and a deck edge angle or a balance under a lever as None.
    """
    asked = {_STARBOARD: float(positions.heel[-1]), _PORT: float(-positions.heel[0])}
    signs = [sign for sign in (_STARBOARD, _PORT) if asked[sign] > 0]
    ends = {sign: _last_stable_heel(body, positions, sign) for sign in signs}
    if 0 in ends.values():
        raise SolverError("the vessel capsizes end over end: it has no stable trim")
    positions = positions[(positions.heel <= ends.get(_STARBOARD, 0)) & (positions.heel >= -ends.get(_PORT, 0))]
    found = tuple(_side(body, positions, sign, asked[sign], deck_edge, openings) for sign in signs)
    if len(found) == 2 and _alike(*found, body.buoyant.breadth):
        return (_for_both(*found, body.buoyant.breadth),)
    return found


def _for_both(starboard: Side, port: Side, breadth: float) -> Side:
    """The side with less area under its curve, given the earlier of the two flooding angles."""
    starboard_area = starboard.gz.area(0, starboard.vanishing_angle)
    port_area = port.gz.area(0, port.vanishing_angle)
    weaker = port if starboard_area - port_area > _ROUNDING * breadth else starboard
    return evolve(
        weaker,
        name="both",
        flooding_angle=min(starboard.flooding_angle, port.flooding_angle),
        twin=starboard if weaker is port else port,
    )


def sides_about(body: Body, axis: float, deck_edge: Array, openings: Array) -> tuple[Side, ...]:
    """The sides for heel about a horizontal axis, with the vessel free to trim about the one across it."""
    turned = body.turned(-axis)
    positions = traced(turned, held_upright(turned))
    found = sides(turned, positions, turned_points(deck_edge, -axis), turned_points(openings, -axis))
    return tuple(evolve(side, axis=axis) for side in found)


def _towards(positions: Positions, sign: int) -> Positions:
    """The positions with heel counted towards one side, in order of that heel."""
    return positions if sign == _STARBOARD else positions.mirrored()


def _vanishing_angle(gz: Curve, noise: float) -> float:
    """The heel at which the first range of positive levers ends; zero if none starts before the vessel is over."""
    end = gz.domain[1]
    heels = gz.monotone_knots(0, end)
    positive = heels[gz(heels) > noise]
    if not len(positive) or positive[0] >= CAPSIZED:
        return 0.0
    return next((heel for heel, rising in gz.crossings(0, positive[0], end) if not rising), end)


def _last_stable_heel(body: Body, positions: Positions, sign: int) -> float:
    """The heel at which the curve ends. A balance that is unstable in trim is kept only where the vessel is lost."""
    hull = body.buoyant
    seen = _towards(positions, sign)
    noise = ACCURACY * hull.breadth
    lost_at = min(_vanishing_angle(lever_curve(seen), noise), ON_ITS_SIDE)
    righting = (seen.heel >= 0) & (seen.heel < lost_at) & (seen.gz > noise)
    unstable = np.flatnonzero(righting & ~seen.stable_in_trim(hull))
    if not len(unstable):
        return float(seen.heel[-1])
    return float(max(seen.heel[unstable[0] - 1], 0))


def _side(body: Body, positions: Positions, sign: int, asked: float, deck_edge: Array, openings: Array) -> Side:
    """The side towards `sign`, whose curve was traced as far as the heel `asked`."""
    hull = body.buoyant
    seen = _towards(positions, sign)
    gz = lever_curve(seen)
    end = gz.domain[1]
    vanishing_angle = _vanishing_angle(gz, ACCURACY * hull.breadth)
    angle_of_max_gz, max_gz = gz.peak(0, vanishing_angle)

    flooding_angle = _immersion_angle(body, positions, sign, openings)
    flooding_opening = None
    if flooding_angle is not None:
        flooding_opening = _lowest(body, positions, sign * flooding_angle, openings)
    elif len(openings):
        flooding_angle = end
    else:
        flooding_angle = np.pi

    return Side(
        name="starboard" if sign == _STARBOARD else "port",
        gz=gz,
        trim=through(seen.heel, seen.trim, seen.trim_rate),
        level=_level_curve(hull.centre * (1, sign, 1), seen),
        is_port=sign == _PORT,
        gm=float(positions.gm[positions.heel == 0][0]),
        max_gz=max_gz,
        angle_of_max_gz=angle_of_max_gz,
        vanishing_angle=vanishing_angle,
        flooding_angle=flooding_angle,
        flooding_opening=flooding_opening,
        deck_edge_angle=_immersion_angle(body, positions, sign, deck_edge),
        has_deck_edge=bool(len(deck_edge)),
        upends=vanishing_angle == end and end < asked - _SAME_ANGLE,
    )


def _lowest(body: Body, positions: Positions, heel: float, points: Array) -> int:
    """The index of the point that is lowest at a heel."""
    position = heeled(body, np.array([heel]), positions)
    return int(np.argmin([position.least_height(body.buoyant, point[None])[0] for point in points]))


def _level_curve(centre: Array, seen: Positions) -> Curve:
    """The height of the water above the vessel's origin, from that above the hull's `centre`."""
    along, across, up = (earth_axes(seen.heel, seen.trim) @ centre).T
    rates = seen.level_rate + across * np.cos(seen.trim) - along * seen.trim_rate
    return through(seen.heel, seen.level + up, rates)


def _immersion_angle(body: Body, positions: Positions, sign: int, points: Array) -> float | None:
    """The least heel to one side at which any of `points` is under water."""
    if not len(points):
        return None
    hull = body.buoyant
    outward = positions[sign * positions.heel >= 0][::sign]
    wet = outward.least_height(hull, points) <= 0
    if not wet.any():
        return None
    first_wet = int(np.argmax(wet))
    if first_wet == 0:
        return 0.0
    under = outward.heel[first_wet]
    above = outward.heel[first_wet - 1]
    # The curves put it so near that one true position settles it.
    start, slope = _guess_immersion(positions, points - hull.centre, above, under)

    def least_height(position: Positions) -> tuple[Array, Array]:
        return position.least_height(hull, points), np.array([slope])

    return abs(heel_where(body, positions, least_height, negative=under, positive=above, start=start))


def _guess_immersion(positions: Positions, points: Array, above: float, under: float) -> tuple[float, float]:
    """The heel at which the lowest point meets the water, and the rate of its height there, by the curves alone.

    The points are measured from the hull's centre. They are all dry at the heel `above`, and not at `under`.
    """
    heels = np.linspace(above, under, _GUESSES)
    trims = through(positions.heel, positions.trim, positions.trim_rate)(heels)
    levels = through(positions.heel, positions.level, positions.level_rate)(heels)
    heights = (earth_axes(heels, trims)[:, 2] @ points.T).min(axis=1) - levels
    wet = max(1, int(np.argmax(heights <= 0)))
    slope = (heights[wet] - heights[wet - 1]) / (heels[wet] - heels[wet - 1])
    heel = heels[wet] - heights[wet] / (slope or 1)
    return float(np.clip(heel, min(above, under), max(above, under))), float(slope)


def _alike(starboard: Side, port: Side, breadth: float) -> bool:
    """Whether the two sides differ by no more than the triangles of a symmetric hull can make them."""

    def angles(side: Side) -> tuple[float, float, float]:
        return side.flooding_angle, side.deck_edge_angle or 0, side.gz.domain[1]

    if not np.allclose(angles(starboard), angles(port), rtol=0, atol=_SAME_ANGLE):
        return False
    if abs(starboard.vanishing_angle - port.vanishing_angle) > _SAME_VANISHING_ANGLE:
        return False
    if abs(float(starboard.gz(0.0))) > _NO_LEVER_UPRIGHT * breadth:
        return False
    heels = starboard.gz.x
    return bool(np.abs(starboard.gz(heels) - port.gz(heels)).max() <= _SAME_LEVER * breadth)
