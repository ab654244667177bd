"""Where a body floats at given heels, free to sink and to trim."""

from typing import Self

import numpy as np
from attrs import evolve, fields, frozen

from solvers.common import Array, Indices, Mask, Point, SolverError
from solvers.geometry.solid import Solid, rotate, turned_points
from solvers.hydrostatics.immersion import Hull, Space, earth_axes, prepared
from solvers.hydrostatics.liquids import Liquid, heeled_relief, shift_of
from solvers.numerics.curves import Curve
from solvers.numerics.roots import bracketed_roots

# Newton's last step is applied to the results, so what remains is of the order of this squared.
# The upright position is held tighter, because GM is read from before that step.
_LAST_STEP, _LAST_STEP_UPRIGHT = 1e-5, 1e-9
_MOST_STEPS = 14
_LARGE_MESH = 10_000
_LARGEST_TRIM_STEP = np.radians(4)
_GREATEST_TRIM = np.radians(88)
# A metacentric height below this share of the hull's size is lost among the facets of a round shape.
NEUTRAL = 5e-5


class LostError(SolverError):
    """The vessel sinks or capsizes. Unlike a search that does not settle, that is a fact about the vessel."""


@frozen
class Body:
    hull: Solid
    mass: float
    cog: Point
    """With every liquid as it lies when the vessel is level."""
    water_density: float
    liquids: tuple[Liquid, ...] = ()
    flooded: tuple[Space, ...] = ()
    allowance: float = 0.0
    """A further free-surface correction, as a virtual rise of the centre of gravity."""

    @property
    def buoyant(self) -> Hull:
        return prepared(self.hull, self.flooded)

    def turned(self, angle: float) -> "Body":
        """About the z axis."""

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
        return self.mass / self.water_density


@frozen(eq=False)
class Positions:
    """One floating position for each heel."""

    heel: Array
    trim: Array
    level: Array
    """The height of the water above the centre of the hull's bounding box."""
    gz: Array
    slope: Array
    """The rate at which GZ grows with heel, with trim free."""
    gm: Array
    longitudinal_gm: Array
    trim_rate: Array
    level_rate: Array
    free_surface: Array
    """What liquids have taken off `gm`."""
    flotation: Array
    """How far the waterplane's centroid is ahead of the hull's centre."""

    def __getitem__(self, which: Indices | Mask | slice) -> Self:
        return type(self)(*(getattr(self, column.name)[which] for column in fields(Positions)))

    def __len__(self) -> int:
        return len(self.heel)

    @classmethod
    def in_order(cls, *parts: Self) -> Self:
        whole = cls(*(np.concatenate([getattr(part, column.name) for part in parts]) for column in fields(Positions)))
        return whole[np.unique(whole.heel, return_index=True)[1]]

    @property
    def upended(self) -> Mask:
        return np.abs(self.trim) > _GREATEST_TRIM

    def stable_in_trim(self, hull: Hull) -> Mask:
        return (self.longitudinal_gm > -NEUTRAL * hull.size) & ~self.upended

    def least_height(self, hull: Hull, points: Array) -> Array:
        """The height above water of the lowest of `points`, in each position."""
        return (earth_axes(self.heel, self.trim)[:, 2] @ (points - hull.centre).T).min(axis=1) - self.level


@frozen(eq=False)
class _Trial:
    """A trial position, and the steps that Newton's method would take from it."""

    position: Positions
    sinkage: Array
    trimming_lever: Array
    coupling: Array
    surfaces: Array | None


def upright(body: Body) -> Positions:
    """The position with no heel."""
    hull = body.buoyant
    if body.volume >= hull.volume * (1 - 1e-9):
        raise LostError(
            f"the vessel sinks: it weighs {body.mass / 1e3:.6g} t, "
            f"and its hull displaces only {hull.volume * body.water_density / 1e3:.6g} t when wholly under water"
            + " with these spaces flooded"
            * bool(body.flooded),
            "that is far out, so check the units of the hull and of the weights" * (body.volume > 5 * hull.volume),
        )
    zero = np.zeros(1)
    first_level = np.array([(body.volume / hull.volume - 0.5) * hull.depth])
    position = _settle(hull, body, zero, zero, first_level, _LAST_STEP_UPRIGHT)
    if position.upended[0]:
        raise LostError("the vessel capsizes end over end: no trim brings its buoyancy under its centre of gravity")
    # With trim free, the curve's slope is the stiffness that counts: a skewed waterplane makes it less than KM - KG.
    gm = np.minimum(position.gm, position.slope)
    if abs(position.trim[0]) > _LARGEST_TRIM_STEP / 4:
        # A body that has fallen over by the bow is no stiffer for it.
        level = _try(hull, body, zero, zero, levels_for(hull, body.volume, zero, zero)).position
        gm = np.minimum(gm, level.gm) if level.longitudinal_gm[0] < 0 else gm
    relief = heeled_relief(body.liquids, float(position.trim[0])) / body.mass
    return evolve(position, gm=gm + relief, free_surface=position.free_surface - relief)


def heeled(body: Body, heels: Array, near: Positions) -> Positions:
    """The positions at `heels`, searched for from the known positions `near`, which are in order of heel."""
    hull = body.buoyant
    far = (heels < near.heel[0]) | (heels > near.heel[-1])
    first = np.zeros(len(heels), dtype=bool)
    if far.sum() > 4 and len(hull.faces) > _LARGE_MESH:
        # A few positions found from afar give close guesses for those between them, which saves a step for each.
        first[np.flatnonzero(far)[np.argsort(heels[far])][::-4]] = True
        scouts = _from_guesses(hull, body, heels[first], near)
        others = _from_guesses(hull, body, heels[~first], Positions.in_order(near, scouts))
        both = Positions.in_order(scouts, others)
        return both[np.searchsorted(both.heel, heels)]
    return _from_guesses(hull, body, heels, near)


def _between(heels: Array, known: Array, values: Array, rates: Array, most_bow: float) -> Array:
    straight = np.interp(heels, known, values)
    if len(known) < 2:
        return straight
    curved = Curve(known, values, rates[:-1], rates[1:])(np.clip(heels, known[0], known[-1]))
    return straight + np.clip(curved - straight, -most_bow, most_bow)


def _from_guesses(hull: Hull, body: Body, heels: Array, near: Positions) -> Positions:
    trims = _between(heels, near.heel, near.trim, near.trim_rate, _LARGEST_TRIM_STEP / 8)
    levels = _between(heels, near.heel, near.level, near.level_rate, hull.depth / 20)
    far = (heels < near.heel[0]) | (heels > near.heel[-1])
    if far.any():
        # Far from what is known, the same share of the hull's height is a fair first guess.
        low, high = hull.height_range(earth_axes(np.clip(heels[far], near.heel[0], near.heel[-1]), trims[far]))
        share = (levels[far] - low) / (high - low)
        low, high = hull.height_range(earth_axes(heels[far], trims[far]))
        levels[far] = low + share * (high - low)
    return _settle(hull, body, heels, trims, levels, _LAST_STEP)


def levels_for(hull: Hull, volume: float, heels: Array, trims: Array, near: Array | None = None) -> Array:
    """The water levels at which the hull displaces `volume` in the given attitudes."""
    axes = earth_axes(heels, trims)
    low, high = hull.height_range(axes)

    def surplus(levels: Array, which: Indices) -> tuple[Array, Array]:
        wet = hull.immerse(axes[which], levels)
        return wet.volume - volume, wet.waterplane_area

    start = low + volume / hull.volume * (high - low) if near is None else np.clip(near, low, high)
    return bracketed_roots(surplus, low, high, 1e-11 * hull.size, start)


def _try(hull: Hull, body: Body, heels: Array, trims: Array, levels: Array, surfaces: Array | None = None) -> _Trial:
    axes = earth_axes(heels, trims)
    wet, volume = hull.immerse(axes, levels), body.volume
    shortfall = volume - wet.volume
    # The missing volume is added as a thin layer on the waterplane.
    buoyancy = (wet.volume_moment + shortfall[:, None] * np.column_stack([wet.flotation, levels])) / volume
    levers, inertia = buoyancy - axes @ (body.cog - hull.centre + (0, 0, body.allowance)), np.zeros((3, len(heels)))
    if body.liquids:
        shift = shift_of(body.liquids, axes, surfaces)
        levers, inertia, surfaces = levers - shift.moment / body.mass, shift.inertia / body.mass, shift.surfaces
    along, across, above = levers.T
    gm = (wet.transverse_inertia / volume + above - inertia[0]) * np.cos(trims)
    longitudinal_gm = wet.longitudinal_inertia / volume + above - inertia[1]
    coupling = wet.product_of_inertia / volume - inertia[2]
    with np.errstate(divide="ignore", invalid="ignore"):
        trim_rate = (coupling * np.cos(trims) - across * np.sin(trims)) / longitudinal_gm
        sinkage = shortfall / wet.waterplane_area
    trim_rate = np.where(np.abs(longitudinal_gm) > 1e-9 * hull.size, trim_rate, 0)
    level_rate = wet.flotation[:, 1] * np.cos(trims) - wet.flotation[:, 0] * trim_rate
    rates, correction = (trim_rate, level_rate), (inertia[0] + body.allowance * axes[:, 2, 2]) * np.cos(trims)
    position = Positions(
        heels,
        trims,
        levels,
        -across,
        gm - coupling * trim_rate,
        gm,
        longitudinal_gm,
        *rates,
        correction,
        wet.flotation[:, 0],
    )
    return _Trial(position, sinkage, along, coupling, surfaces)


def _settle(
    hull: Hull, body: Body, heels: Array, first_trims: Array, first_levels: Array, last_step: float
) -> Positions:
    """Newton's method on sinkage and trim together, and a slower, surer search wherever that goes astray."""
    found = Positions(heels, *np.full((len(fields(Positions)) - 1, len(heels)), np.nan))
    active, trims, levels, surfaces = np.arange(len(heels)), first_trims, first_levels, None
    depth = hull.depth * np.abs(np.cos(heels)) + hull.breadth * np.abs(np.sin(heels))
    for _ in range(_MOST_STEPS):
        trial = _try(hull, body, heels[active], trims, levels, surfaces)
        stiffness, reach = trial.position.longitudinal_gm, depth[active] / 4
        balanced = np.abs(trial.trimming_lever) <= 1e-13 * hull.size
        can_turn = ~balanced & (stiffness > 0) & (np.abs(trial.sinkage) < reach)
        turn = -trial.trimming_lever * can_turn / np.where(can_turn, stiffness, 1)
        turn = np.clip(turn, -_LARGEST_TRIM_STEP, _LARGEST_TRIM_STEP)
        trims, levels = trims + turn, levels + np.clip(trial.sinkage, -reach, reach) - trial.position.flotation * turn
        still = (np.abs(trial.sinkage) < last_step * reach) & (np.abs(turn) * hull.size < last_step * reach)
        done = still & (balanced | can_turn) & trial.position.stable_in_trim(hull)
        final = evolve(trial.position, trim=trims, level=levels, gz=trial.position.gz - trial.coupling * turn)
        _store(found, active[done], final[done])
        going = ~still & np.isfinite(levels)
        active, trims, levels = active[going], trims[going], levels[going]
        surfaces = None if trial.surfaces is None else trial.surfaces[going]
        if not len(active):
            break
    # First a stable balance, then an unstable one, and last wherever the body comes to rest when it upends.
    for downhill, farthest in ((True, _GREATEST_TRIM), (False, _GREATEST_TRIM), (True, 3 * np.pi)):
        if len(lost := np.flatnonzero(np.isnan(found.trim))):
            _search_trim(
                hull, body, found, lost, np.clip(first_trims[lost], -_GREATEST_TRIM, _GREATEST_TRIM), downhill, farthest
            )
    if np.isnan(found.trim).any():
        raise SolverError("the search for a balanced trim did not converge")
    return found


def _search_trim(
    hull: Hull, body: Body, found: Positions, lost: Indices, start: Array, downhill: bool, farthest: float
) -> None:
    """Walk the trim with or against the trimming moment until the moment changes sign, and close in on that."""
    heels = found.heel[lost]
    levels = levels_for(hull, body.volume, heels, start)

    def trimming(trims: Array, which: Indices) -> tuple[Array, Array]:
        levels[which] = levels_for(hull, body.volume, heels[which], trims, levels[which])
        trial = _try(hull, body, heels[which], trims, levels[which])
        return trial.trimming_lever, trial.position.longitudinal_gm

    lever = trimming(start, np.arange(len(lost)))[0]
    noise = 1e-11 * hull.size
    # From an unstable balance, the body is let fall by the bow.
    sign = np.where(lever > noise, 1, -1)
    direction = -sign if downhill else sign
    solved = (np.abs(lever) <= noise) & (not downhill)
    before, after = start.copy(), start.copy()
    walking, step = np.flatnonzero(~solved), np.radians(0.25)
    while len(walking):
        before[walking] = after[walking]
        after[walking] = np.clip(after[walking] + direction[walking] * step, -farthest, farthest)
        solved[walking] = trimming(after[walking], walking)[0] * sign[walking] <= 0
        walking = walking[~solved[walking] & (np.abs(after[walking]) < farthest)]
        step = min(1.6 * step, np.radians(8))
    if len(chosen := np.flatnonzero(solved)):
        negative, positive = np.where(sign < 0, [before, after], [after, before])[:, chosen]
        trims = bracketed_roots(lambda trims, which: trimming(trims, chosen[which]), negative, positive, 1e-11)
        _store(found, lost[chosen], _try(hull, body, heels[chosen], trims, levels[chosen]).position)


def _store(found: Positions, where: Indices, positions: Positions) -> None:
    for column in fields(Positions)[1:]:
        getattr(found, column.name)[where] = getattr(positions, column.name)
