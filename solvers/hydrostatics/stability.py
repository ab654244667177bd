"""The GZ curve to each side, and the angles that criteria ask about."""

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, SolverError
from solvers.geometry.solid import turned_points
from solvers.hydrostatics.equilibrium import CAPSIZED
from solvers.hydrostatics.floating import Body, Positions, heeled
from solvers.hydrostatics.floating import upright as held_upright
from solvers.hydrostatics.immersion import earth_axes
from solvers.hydrostatics.levers import ACCURACY, FIRST_STEP, heel_where, lever_curve, refined, through
from solvers.numerics.curves import Curve

# The two sides of a symmetric hull differ by about this much when they are cut into triangles differently.
_SAME_ANGLE, _SAME_LEVER = 2e-4, 5e-5
# Near 90° of heel, trim only rolls a spar about its own axis, and says nothing of its safety.
ON_ITS_SIDE = np.radians(80)


@frozen(eq=False)
class Side:
    """Heel is counted towards this side, and a positive lever acts against it."""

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
    """The curve stops while still positive, because the vessel then loses its stability in trim."""
    twin: "Side | None" = None
    """The other side, where this one stands for both."""
    axis: float = 0.0
    """That of the heel, anticlockwise from +x. The curves are those of the body turned to lie along it."""

    def heel_under(self, lever: float) -> float | None:
        """Where a steady heeling lever is first balanced, from upright. It is negative if the vessel leans away."""
        noise, (low, high) = 1e-9 * np.abs(self.gz.y).max(), self.gz.domain
        if (excess := float(self.gz(0.0)) - lever) > noise:
            return next((-heel for heel, _ in self.gz.reversed().crossings(-lever, 0, min(-low, CAPSIZED))), None)
        if excess > -noise and self.gz.slope(0.0) >= 0:
            return 0.0
        return next((heel for heel, rising in self.gz.crossings(lever, 0, min(high, CAPSIZED)) if rising), None)

    def earth_axes(self, heels: Array) -> Array:
        """The earth's axes as rows, in those of the vessel, with y away from this side."""
        sign = -1 if self.is_port else 1
        return turned_points(earth_axes(sign * heels, self.trim(heels)), self.axis) * np.array([1, sign, 1])[:, None]

    def heights(self, heel: float, points: Array) -> Array:
        """Of points in vessel axes, above the water."""
        own = points @ self.earth_axes(np.array([heel]))[0, 2] - self.level(heel)
        return np.minimum(own, evolve(self.twin, axis=self.axis).heights(heel, points)) if self.twin else own


def full_circle(body: Body, upright: Positions) -> Positions:
    """Floating positions from -180° to 180°."""
    hull = body.buoyant
    steps = round(np.pi / FIRST_STEP)
    heels = np.delete(FIRST_STEP * np.arange(-steps, steps + 1), steps)
    coarse = Positions.in_order(upright, heeled(body, heels, upright))
    image = _mirrored(coarse)[::-1]
    if all(
        np.abs(ours - theirs).max() <= 1e-9 * hull.size
        for ours, theirs in [(coarse.gz, image.gz), (coarse.level, image.level), (coarse.trim, image.trim)]
    ):
        starboard = refined(body, coarse[coarse.heel >= 0])
        return Positions.in_order(starboard, _mirrored(starboard))
    return refined(body, coarse)


def sides(body: Body, positions: Positions, deck_edge: Array, openings: Array) -> tuple[Side, ...]:
    """Starboard and port, or one side named "both" where the two are alike."""
    ends = [_last_stable_heel(body, positions, sign) for sign in (1, -1)]
    if 0 in ends:
        raise SolverError("the vessel capsizes end over end: it has no stable trim")
    positions = positions[(positions.heel <= ends[0]) & (positions.heel >= -ends[1])]
    starboard, port = (_side(body, positions, sign, deck_edge, openings) for sign in (1, -1))
    if not _alike(starboard, port, _SAME_LEVER * body.buoyant.breadth):
        return starboard, port
    lean = starboard.gz.area(0, starboard.vanishing_angle) - port.gz.area(0, port.vanishing_angle)
    weaker = port if lean > 1e-9 * body.buoyant.breadth else starboard
    flooding_angle, twin = min(starboard.flooding_angle, port.flooding_angle), starboard if weaker is port else port
    return (evolve(weaker, name="both", flooding_angle=flooding_angle, twin=twin),)


def sides_about(body: Body, axis: float, deck_edge: Array, openings: Array) -> tuple[Side, ...]:
    """For heel about a horizontal axis, with the vessel free to trim about the one across it."""
    turned = body.turned(-axis)
    positions = full_circle(turned, held_upright(turned))
    found = sides(turned, positions, turned_points(deck_edge, -axis), turned_points(openings, -axis))
    return tuple(evolve(side, axis=axis) for side in found)


def _mirrored(positions: Positions) -> Positions:
    return evolve(positions, **{name: -getattr(positions, name) for name in ("heel", "gz", "trim_rate", "level_rate")})


def _towards(positions: Positions, sign: int) -> Positions:
    return positions if sign > 0 else _mirrored(positions)[::-1]


def _vanishing_angle(gz: Curve, noise: float) -> float:
    """Where the first range of positive levers ends; zero if there is none before the vessel is on its side."""
    end = gz.domain[1]
    heels = gz.monotone_knots(0, end)
    positive = heels[gz(heels) > noise]
    if not len(positive) or positive[0] >= CAPSIZED:
        return 0.0
    return next((heel for heel, rising in gz.crossings(0, positive[0], end) if not rising), end)


def _last_stable_heel(body: Body, positions: Positions, sign: int) -> float:
    """A balance that is unstable in trim is kept only where the vessel is lost anyway."""
    hull, seen = body.buoyant, _towards(positions, sign)
    noise = ACCURACY * hull.breadth
    within = (seen.heel >= 0) & (seen.heel < min(_vanishing_angle(lever_curve(seen), noise), ON_ITS_SIDE))
    unstable = np.flatnonzero(within & (seen.gz > noise) & ~seen.stable_in_trim(hull))
    return float(max(seen.heel[unstable[0] - 1], 0) if len(unstable) else seen.heel[-1])


def _side(body: Body, positions: Positions, sign: int, deck_edge: Array, openings: Array) -> Side:
    hull, seen = body.buoyant, _towards(positions, sign)
    gz = lever_curve(seen)
    end = gz.domain[1]
    vanishing_angle = _vanishing_angle(gz, ACCURACY * hull.breadth)
    angle_of_max_gz, max_gz = gz.peak(0, vanishing_angle)
    flooding_angle, opening = _immersion_angle(body, positions, sign, openings), None
    if flooding_angle is not None:
        flooded = heeled(body, np.array([sign * flooding_angle]), positions)
        opening = int(np.argmin([flooded.least_height(hull, point[None])[0] for point in openings]))
    return Side(
        name="starboard" if sign > 0 else "port",
        gz=gz,
        trim=through(seen.heel, seen.trim, seen.trim_rate),
        level=_level_curve(hull.centre * (1, sign, 1), seen),
        is_port=sign < 0,
        gm=float(positions.gm[positions.heel == 0][0]),
        max_gz=max_gz,
        angle_of_max_gz=angle_of_max_gz,
        vanishing_angle=vanishing_angle,
        flooding_angle=(end if len(openings) else np.pi) if flooding_angle is None else flooding_angle,
        flooding_opening=opening,
        deck_edge_angle=_immersion_angle(body, positions, sign, deck_edge),
        has_deck_edge=bool(len(deck_edge)),
        upends=vanishing_angle == end and end < np.pi - _SAME_ANGLE,
    )


def _level_curve(centre: Array, seen: Positions) -> Curve:
    along, across, up = (earth_axes(seen.heel, seen.trim) @ centre).T
    return through(seen.heel, seen.level + up, seen.level_rate + across * np.cos(seen.trim) - along * seen.trim_rate)


def _immersion_angle(body: Body, positions: Positions, sign: int, points: Array) -> float | None:
    """The least heel to one side at which any of `points` is under water."""
    if not len(points):
        return None
    hull = body.buoyant
    outward = positions[sign * positions.heel >= 0][::sign]
    heights = outward.least_height(hull, points)
    if not (heights <= 0).any():
        return None
    wet = int(np.argmax(heights <= 0))
    if wet == 0:
        return 0.0
    under, above = outward.heel[wet], outward.heel[wet - 1]
    # The curves put it so near that one true position settles it.
    heels = np.linspace(above, under, 33)
    trims, levels = (
        through(positions.heel, *pair)(heels)
        for pair in ((positions.trim, positions.trim_rate), (positions.level, positions.level_rate))
    )
    near = (earth_axes(heels, trims)[:, 2] @ (points - hull.centre).T).min(axis=1) - levels
    last = max(1, int(np.argmax(near <= 0)))
    slope = np.array([(near[last] - near[last - 1]) / (heels[last] - heels[last - 1])])
    start = float(np.clip(heels[last] - near[last] / (slope[0] or 1), *sorted((above, under))))
    return abs(heel_where(body, positions, lambda at: (at.least_height(hull, points), slope), under, above, start))


def _alike(starboard: Side, port: Side, tolerance: float) -> bool:
    angles = [(side.flooding_angle, side.deck_edge_angle or 0, side.gz.domain[1]) for side in (starboard, port)]
    if not np.allclose(angles[0], angles[1], rtol=0, atol=_SAME_ANGLE):
        return False
    if (
        abs(starboard.vanishing_angle - port.vanishing_angle) > 10 * _SAME_ANGLE
        or abs(float(starboard.gz(0.0))) > tolerance / 25
    ):
        return False
    heels = starboard.gz.x
    return bool(np.abs(starboard.gz(heels) - port.gz(heels)).max() <= tolerance)
