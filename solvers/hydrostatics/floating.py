"""Where a body floats at given heels, free to sink and to trim. `kernel.balance` gives the equations."""

from typing import Self

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Indices, Mask, Point, SolverError
from solvers.geometry.solid import Solid, rotate, turned_points
from solvers.hydrostatics.immersion import Hull, Space, earth_axes, floats, prepared
from solvers.hydrostatics.kernel import compiled, records
from solvers.hydrostatics.kernel.records import GREATEST_TRIM, NEUTRAL, Position, Ship
from solvers.hydrostatics.liquids import Liquid, heeled_relief, slack_tanks

# Newton's last step is applied to the results, so what remains is of the order of this squared.
_LAST_STEP = 1e-5
# The upright position is held tighter, because GM is read from before that step.
_LAST_STEP_UPRIGHT = 1e-9
# A hull needs this share of its volume above water to be afloat.
LEAST_RESERVE = 1e-9
# A weight that is this many times what the hull can carry is probably in the wrong unit.
_FAR_TOO_HEAVY = 5
# With more trim than this, a body may have fallen over by the bow.
_CLEAR_TRIM = np.radians(1)


class LostError(SolverError):
    """The vessel sinks or capsizes. Unlike a search that does not settle, that is a fact about the vessel."""


@frozen
class Body:
    """A hull with its weight, its slack tanks and its flooded spaces."""

    hull: Solid
    mass: float
    cog: Point
    """The centre of gravity, with every liquid as it lies when the vessel is level."""
    water_density: float
    liquids: tuple[Liquid, ...] = ()
    flooded: tuple[Space, ...] = ()
    allowance: float = 0.0
    """A further free-surface correction, as a virtual rise of the centre of gravity."""

    @property
    def buoyant(self) -> Hull:
        """The hull, less its flooded spaces."""
        return prepared(self.hull, self.flooded)

    def turned(self, angle: float) -> "Body":
        """The body turned about the z axis."""

        def turn(solid: Solid) -> Solid:
            return rotate(solid, angle, (0, 0, 1), (0, 0, 0))

        x, y, z = turned_points(np.array(self.cog), angle).tolist()
        return evolve(
            self,
            hull=turn(self.hull),
            cog=(x, y, z),
            liquids=tuple(evolve(liquid, shape=turn(liquid.shape)) for liquid in self.liquids),
            flooded=tuple(evolve(space, shape=turn(space.shape)) for space in self.flooded),
        )

    @property
    def volume(self) -> float:
        """The volume that it must displace."""
        return self.mass / self.water_density


def _row(number: int, about: str) -> Array:
    return property(lambda self: self.table[number], doc=about)  # type: ignore[return-value]


@frozen(eq=False)
class Positions:
    """One floating position for each heel."""

    table: Array
    """The rows below, with a column for each position."""

    heel = _row(records.HEEL, "The heel, to starboard.")
    trim = _row(records.TRIM, "The trim, by the bow.")
    level = _row(records.LEVEL, "The height of the water above the centre of the hull's bounding box.")
    gz = _row(records.GZ, "The lever that acts against a heel to starboard.")
    slope = _row(records.SLOPE, "The rate at which GZ grows with heel, with trim free.")
    gm = _row(records.GM, "The transverse metacentric height.")
    longitudinal_gm = _row(records.LONGITUDINAL_GM, "The longitudinal metacentric height.")
    trim_rate = _row(records.TRIM_RATE, "The rate at which the trim grows with heel.")
    level_rate = _row(records.LEVEL_RATE, "The rate at which the level rises with heel.")
    free_surface = _row(records.FREE_SURFACE, "What liquids have taken off `gm`.")
    flotation = _row(records.FLOTATION, "How far the waterplane's centroid is ahead of the hull's centre.")

    def __getitem__(self, which: Indices | Mask | slice) -> Self:
        return type(self)(self.table[:, which])

    def __len__(self) -> int:
        return self.table.shape[1]

    @classmethod
    def in_order(cls, *parts: Self) -> Self:
        """All the positions in order of heel. Of those at one heel, the first is kept."""
        table = np.concatenate([part.table for part in parts], axis=1)
        _, firsts = np.unique(table[records.HEEL], return_index=True)
        return cls(table.take(firsts, axis=1))

    def mirrored(self) -> Self:
        """The positions of the body's mirror image in its centre plane, in the opposite order."""
        table = self.table[:, ::-1].copy()
        table[[records.HEEL, records.GZ, records.TRIM_RATE, records.LEVEL_RATE]] *= -1
        return type(self)(table)

    @property
    def upended(self) -> Mask:
        return np.abs(self.trim) > GREATEST_TRIM

    def stable_in_trim(self, hull: Hull) -> Mask:
        return (self.longitudinal_gm > -NEUTRAL * hull.size) & ~self.upended

    def least_height(self, hull: Hull, points: Array) -> Array:
        """The height above water of the lowest of `points`, in each position."""
        return (earth_axes(self.heel, self.trim)[:, 2] @ (points - hull.centre).T).min(axis=1) - self.level


def upright(body: Body) -> Positions:
    """The position with no heel. Raises `LostError` if the body sinks or stands on its end."""
    _require_buoyancy(body)
    position = _upright(body, is_trim_free=True)
    if position.upended[0]:
        raise LostError("the vessel capsizes end over end: no trim brings its buoyancy under its centre of gravity")
    # With trim free, the curve's slope is the stiffness that counts: a skewed waterplane makes it less than KM - KG.
    gm = min(position.gm[0], position.slope[0])
    if abs(position.trim[0]) > _CLEAR_TRIM:
        # A body that has fallen over by the bow is no stiffer for it.
        level = _upright(body, is_trim_free=False)
        if level.longitudinal_gm[0] < 0:
            gm = min(gm, level.gm[0])
    relief = heeled_relief(body.liquids, float(position.trim[0])) / body.mass
    position.gm[0] = gm + relief
    position.free_surface[0] -= relief
    return position


def _require_buoyancy(body: Body) -> None:
    most = body.buoyant.volume
    if not body.volume >= most * (1 - LEAST_RESERVE):
        return
    message = (
        f"the vessel sinks: it weighs {body.mass / 1e3:.6g} t, "
        f"and its hull displaces only {most * body.water_density / 1e3:.6g} t when wholly under water"
    )
    if body.flooded:
        message += " with these spaces flooded"
    if body.volume > _FAR_TOO_HEAVY * most:
        raise LostError(message, "that is far out, so check the units of the hull and of the weights")
    raise LostError(message)


def _upright(body: Body, is_trim_free: bool) -> Positions:
    guess = Positions(np.zeros((len(Position._fields), 1)))
    guess.level[0] = np.nan
    return _settle(body, np.zeros(1), guess, is_trim_free, _LAST_STEP_UPRIGHT)


def heeled(body: Body, heels: Array, near: Positions) -> Positions:
    """The positions at `heels`, searched for from the known positions `near`, which are in order of heel."""
    return _settle(body, heels, near, is_trim_free=True, last_step=_LAST_STEP)


def _settle(body: Body, heels: Array, near: Positions, is_trim_free: bool, last_step: float) -> Positions:
    if not len(near):
        raise ValueError("a search for a floating position needs one to start from")
    found = np.empty((len(Position._fields), len(heels)))
    if not compiled().settle(_ship(body), floats(heels), floats(near.table), is_trim_free, last_step, found):
        raise SolverError("the search for a balanced trim did not converge")
    return Positions(found)


def _ship(body: Body) -> Ship:
    hull = body.buoyant
    tank_trees, tanks = slack_tanks(body.liquids)
    x, y, z = (body.cog - hull.centre).tolist()
    return Ship(
        hull=hull.trees,
        tank_trees=tank_trees,
        # The kernel writes in them, and a result must not depend on what was solved before.
        tanks=tanks.copy(),
        volume=float(body.volume),
        mass=float(body.mass),
        cog=(x, y, z + float(body.allowance)),
        allowance=float(body.allowance),
        size=hull.size,
        breadth=hull.breadth,
        depth=hull.depth,
    )
