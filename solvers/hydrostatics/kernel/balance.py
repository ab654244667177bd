"""The sinkage and the trim at which a body floats at a given heel.

In earth axes, with V the volume that the body must displace, A the waterplane's area, and I its inertias less those
of the free surfaces (each times its liquid's density over the water's), a step of Newton's method is

    sinkage = (V - wet volume) / A
    turn    = -(x_B - x_G) / GM_L        GM_L = I_L / V + z_B - z_G

where the body turns about the waterplane's centroid, so that the two do not disturb each other. With trim free,

    dtrim/dheel = (I_xy / V cos(trim) + GZ sin(trim)) / GM_L
    dGZ/dheel   = GM - I_xy / V dtrim/dheel        GM = (I_T / V + z_B - z_G) cos(trim)

Where Newton's method goes astray, or ends in a balance that is unstable in trim, a slower and surer search takes over.
"""

import math
from typing import NamedTuple

from solvers.hydrostatics.kernel.cutting import MOST_SEARCH_STEPS, Search, clamped, cut_at, cut_holding, dot, narrowed
from solvers.hydrostatics.kernel.records import (
    FIRST_BOX,
    GREATEST_TRIM,
    LAST_STEP_IN_TANK,
    LAST_STEP_OF_LEVEL,
    NEUTRAL,
    Axes,
    Cut,
    Position,
    Ship,
)
from solvers.numerics.compiling import inner

LARGEST_TRIM_STEP = math.radians(4)
_MOST_NEWTON_STEPS = 14
# These are shares of the hull's size: a trimming lever that is only rounding, one that gives no sure direction to a
# walk, and a longitudinal GM that cannot be divided by.
_BALANCED = 1e-13
_NO_DIRECTION = 1e-11
_NO_STIFFNESS = 1e-9
# A walk in trim takes growing steps, and the balance that it passes is then found to within the last step.
_FIRST_STRIDE = math.radians(0.25)
_LONGEST_STRIDE = math.radians(8)
_STRIDE_GROWTH = 1.6
_LAST_STEP_OF_TRIM = 1e-11
# A body that upends is followed through a turn and a half.
_FARTHEST_FALL = 3 * math.pi


class Trial(NamedTuple):
    """A trial position, and what Newton's method needs in order to step from it."""

    position: Position
    sinkage: float
    trimming_lever: float
    coupling: float
    """The product of inertia over the volume: how much GZ falls as the trim grows."""


class _Shift(NamedTuple):
    """How far the liquids move G from its level place, and their free-surface moments over the body's mass."""

    x: float
    y: float
    z: float
    transverse: float
    longitudinal: float
    product: float


@inner
def axes_at(heel: float, trim: float) -> Axes:
    """The earth's axes, as `immersion.earth_axes` gives them."""
    heel_cos = math.cos(heel)
    heel_sin = math.sin(heel)
    trim_cos = math.cos(trim)
    trim_sin = math.sin(trim)
    return (
        (trim_cos, trim_sin * heel_sin, trim_sin * heel_cos),
        (0.0, heel_cos, -heel_sin),
        (-trim_sin, trim_cos * heel_sin, trim_cos * heel_cos),
    )


@inner
def _shift_of_liquids(ship: Ship, axes: Axes) -> _Shift:
    along, across, up = axes
    x = y = z = transverse = longitudinal = product = 0.0
    for index in range(len(ship.tanks)):
        tank = ship.tanks[index]
        end = ship.tank_trees.boxes[tank.root].after
        # A plane that turns about its own centroid keeps nearly the same volume below it.
        start = dot(up, (tank.surface_x, tank.surface_y, tank.surface_z))
        cut = cut_holding(ship.tank_trees, tank.root, end, axes, tank.volume, start, LAST_STEP_IN_TANK)
        surface = (cut.flotation_x, cut.flotation_y, cut.level)
        tank.surface_x = dot(surface, (along[0], across[0], up[0]))
        tank.surface_y = dot(surface, (along[1], across[1], up[1]))
        tank.surface_z = dot(surface, (along[2], across[2], up[2]))

        share = tank.mass / ship.mass
        level_centre = (tank.level_x, tank.level_y, tank.level_z)
        x += share * (cut.moment_x / tank.volume - dot(along, level_centre))
        y += share * (cut.moment_y / tank.volume - dot(across, level_centre))
        z += share * (cut.moment_z / tank.volume - dot(up, level_centre))
        transverse += share * cut.transverse_inertia / tank.volume
        longitudinal += share * cut.longitudinal_inertia / tank.volume
        product += share * cut.product_of_inertia / tank.volume
    return _Shift(x, y, z, transverse, longitudinal, product)


@inner
def _trial(ship: Ship, heel: float, trim: float, axes: Axes, wet: Cut) -> Trial:
    shift = _shift_of_liquids(ship, axes)
    # The missing volume is added as a thin layer on the waterplane.
    shortfall = ship.volume - wet.volume
    ahead = (wet.moment_x + shortfall * wet.flotation_x) / ship.volume - dot(axes[0], ship.cog) - shift.x
    to_port = (wet.moment_y + shortfall * wet.flotation_y) / ship.volume - dot(axes[1], ship.cog) - shift.y
    above = (wet.moment_z + shortfall * wet.level) / ship.volume - dot(axes[2], ship.cog) - shift.z

    trim_cos = math.cos(trim)
    gm = (wet.transverse_inertia / ship.volume + above - shift.transverse) * trim_cos
    longitudinal_gm = wet.longitudinal_inertia / ship.volume + above - shift.longitudinal
    coupling = wet.product_of_inertia / ship.volume - shift.product
    trim_rate = 0.0
    if abs(longitudinal_gm) > _NO_STIFFNESS * ship.size:
        trim_rate = (coupling * trim_cos - to_port * math.sin(trim)) / longitudinal_gm
    position = Position(
        heel=heel,
        trim=trim,
        level=wet.level,
        gz=-to_port,
        slope=gm - coupling * trim_rate,
        gm=gm,
        longitudinal_gm=longitudinal_gm,
        trim_rate=trim_rate,
        level_rate=wet.flotation_y * trim_cos - wet.flotation_x * trim_rate,
        free_surface=(shift.transverse + ship.allowance * axes[2][2]) * trim_cos,
        flotation=wet.flotation_x,
    )
    sinkage = shortfall / wet.waterplane_area if wet.waterplane_area > 0 else math.copysign(math.inf, shortfall)
    return Trial(position=position, sinkage=sinkage, trimming_lever=ahead, coupling=coupling)


@inner
def at_fixed_trim(ship: Ship, heel: float, trim: float, level: float, last_step: float) -> Trial:
    """The position in which the body displaces its weight at this trim. `level` is a guess, or NaN."""
    axes = axes_at(heel, trim)
    wet = cut_holding(ship.hull, FIRST_BOX, len(ship.hull.boxes), axes, ship.volume, level, last_step)
    return _trial(ship, heel, trim, axes, wet)


@inner
def _moved(position: Position, trim: float, level: float, gz: float) -> Position:
    return Position(
        heel=position.heel,
        trim=trim,
        level=level,
        gz=gz,
        slope=position.slope,
        gm=position.gm,
        longitudinal_gm=position.longitudinal_gm,
        trim_rate=position.trim_rate,
        level_rate=position.level_rate,
        free_surface=position.free_surface,
        flotation=position.flotation,
    )


@inner
def by_newton(ship: Ship, heel: float, trim: float, level: float, last_step: float) -> tuple[bool, Position]:
    """Whether Newton's method finds a balance that is stable in trim, from a guess; and that balance.

    It ends with a step that moves the hull by less than `last_step` times a quarter of its height. That step is
    applied to the trim, the level and GZ, so what remains in them is of the order of its square.
    """
    reach = (ship.depth * abs(math.cos(heel)) + ship.breadth * abs(math.sin(heel))) / 4
    steps = 0
    while True:
        axes = axes_at(heel, trim)
        trial = _trial(ship, heel, trim, axes, cut_at(ship.hull, FIRST_BOX, len(ship.hull.boxes), axes, level))
        stiffness = trial.position.longitudinal_gm
        is_stable = stiffness > -NEUTRAL * ship.size and abs(trim) <= GREATEST_TRIM
        is_balanced = abs(trial.trimming_lever) <= _BALANCED * ship.size
        # Rounding must not trim a body that floats level, nor one that is neutral. Any other takes its last step too.
        is_left_alone = is_balanced and (trim == 0 or stiffness < NEUTRAL * ship.size)
        can_turn = not is_left_alone and stiffness > 0 and abs(trial.sinkage) < reach
        turn = clamped(-trial.trimming_lever / stiffness, -LARGEST_TRIM_STEP, LARGEST_TRIM_STEP) if can_turn else 0.0
        trim += turn
        level += clamped(trial.sinkage, -reach, reach) - trial.position.flotation * turn
        is_still = abs(trial.sinkage) < last_step * reach and abs(turn) * ship.size < last_step * reach
        steps += 1
        if is_still or steps == _MOST_NEWTON_STEPS:
            is_found = is_still and is_stable and (is_balanced or can_turn)
            return is_found, _moved(trial.position, trim, level, trial.position.gz - trial.coupling * turn)


@inner
def by_search(ship: Ship, heel: float, trim: float) -> tuple[bool, Position]:
    """Whether any balance is found by walking from this trim; and that balance.

    The first choice is a stable balance, the second an unstable one, and the last wherever the body comes to rest
    when it upends.
    """
    start = at_fixed_trim(ship, heel, clamped(trim, -GREATEST_TRIM, GREATEST_TRIM), math.nan, LAST_STEP_OF_LEVEL)
    position = start.position
    for is_downhill, farthest in ((True, GREATEST_TRIM), (False, GREATEST_TRIM), (True, _FARTHEST_FALL)):
        if not is_downhill and abs(start.trimming_lever) <= _NO_DIRECTION * ship.size:
            return True, start.position
        is_found, position = _walk(ship, start, is_downhill, farthest)
        if is_found:
            return True, position
    return False, position


@inner
def _walk(ship: Ship, start: Trial, is_downhill: bool, farthest: float) -> tuple[bool, Position]:
    """Walk the trim with or against the trimming moment until the moment changes sign, and close in on that."""
    # From an unstable balance, the body is let fall by the bow.
    sign = 1.0 if start.trimming_lever > _NO_DIRECTION * ship.size else -1.0
    direction = -sign if is_downhill else sign
    trial = start
    stride = _FIRST_STRIDE
    while True:
        before = trial.position.trim
        after = clamped(before + direction * stride, -farthest, farthest)
        trial = _trimmed_to(ship, trial, after)
        if trial.trimming_lever * sign <= 0:
            break
        if not abs(after) < farthest:
            return False, trial.position
        stride = min(_STRIDE_GROWTH * stride, _LONGEST_STRIDE)

    negative = before if sign < 0 else after
    positive = after if sign < 0 else before
    search = Search((before + after) / 2, negative, positive, 2 * abs(after - before))
    for _ in range(MOST_SEARCH_STEPS):
        trial = _trimmed_to(ship, trial, search.x)
        search = narrowed(search, trial.trimming_lever, trial.position.longitudinal_gm)
        if search.last_step <= _LAST_STEP_OF_TRIM:
            return not math.isnan(trial.trimming_lever), trial.position
    return False, trial.position


@inner
def _trimmed_to(ship: Ship, near: Trial, trim: float) -> Trial:
    level = near.position.level - near.position.flotation * (trim - near.position.trim)
    return at_fixed_trim(ship, near.position.heel, trim, level, LAST_STEP_OF_LEVEL)
