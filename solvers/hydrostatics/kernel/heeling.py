"""The floating positions at many heels, each searched for from the best guess that is at hand."""

import math

from solvers.common import Array
from solvers.hydrostatics.kernel.balance import LARGEST_TRIM_STEP, at_fixed_trim, by_newton, by_search
from solvers.hydrostatics.kernel.cutting import clamped
from solvers.hydrostatics.kernel.records import HEEL, LEVEL, LEVEL_RATE, LONGITUDINAL_GM, TRIM, TRIM_RATE, Ship
from solvers.numerics.compiling import entry, inner

# A cubic through two known positions may bow from their chord by this much: in trim, and as a share of the depth.
_MOST_BOW_IN_TRIM = LARGEST_TRIM_STEP / 8
_MOST_BOW_IN_LEVEL = 0.05
# A position is a guess for the next heel if that is this near, and if its longitudinal GM is this many depths.
_NEAR_HEEL = math.radians(16)
_STIFF_IN_TRIM = 2
# As a share of the hull's size, a level that is only a guess for Newton's method need be no closer than this.
_LAST_STEP_OF_GUESS = 1e-3
# The slopes are read from before Newton's last step. Beyond the known positions that step is held to this, so that
# they do not show which guess the search began from.
_LAST_STEP_BEYOND = 1e-7


@entry
def settle(ship: Ship, heels: Array, known: Array, is_trim_free: bool, last_step: float, found: Array) -> bool:
    """Find the position at each heel, and say whether all were found.

    `found` has a `Position` in each column, and so has `known`, which holds one or more in order of heel. Their level
    may be NaN. A body may balance at several trims, and the one that counts is that which it reaches from the trim of
    the known positions. So the position at the heel before is a guess for the trim only where it must lead there too.
    """
    for column in range(len(heels)):
        heel = heels[column]
        trim, level = _guess(known, heel, ship.depth)
        is_beyond = math.isnan(level) or not known[HEEL, 0] <= heel <= known[HEEL, known.shape[1] - 1]
        tolerance = min(last_step, _LAST_STEP_BEYOND) if is_beyond else last_step
        is_found = False
        before = column - 1
        if not is_trim_free:
            position = at_fixed_trim(ship, heel, trim, level, tolerance).position
            is_found = not math.isnan(position.level)
        else:
            if is_beyond and before >= 0 and abs(heel - heels[before]) <= _NEAR_HEEL:
                step = heel - heels[before]
                next_trim = found[TRIM, before] + step * found[TRIM_RATE, before]
                level = found[LEVEL, before] + step * found[LEVEL_RATE, before]
                is_stiff = found[LONGITUDINAL_GM, before] > _STIFF_IN_TRIM * ship.depth
                if is_stiff and abs(next_trim - trim) <= LARGEST_TRIM_STEP:
                    is_found, position = by_newton(ship, heel, next_trim, level, tolerance)
            if not is_found:
                if is_beyond:
                    level = at_fixed_trim(ship, heel, trim, level, _LAST_STEP_OF_GUESS).position.level
                is_found, position = by_newton(ship, heel, trim, level, tolerance)
            if not is_found:
                is_found, position = by_search(ship, heel, trim)
        if not is_found:
            return False
        for row in range(len(position)):
            found[row, column] = position[row]
    return True


@inner
def _guess(known: Array, heel: float, depth: float) -> tuple[float, float]:
    """The trim and the level at a heel, from the known positions either side of it, or else from the nearest."""
    low = 0
    high = known.shape[1] - 1
    if heel <= known[HEEL, low]:
        return known[TRIM, low], known[LEVEL, low]
    if not heel < known[HEEL, high]:
        return known[TRIM, high], known[LEVEL, high]
    while high - low > 1:
        middle = (low + high) // 2
        if known[HEEL, middle] <= heel:
            low = middle
        else:
            high = middle
    width = known[HEEL, high] - known[HEEL, low]
    share = (heel - known[HEEL, low]) / width
    trims = (known[TRIM, low], known[TRIM, high], width * known[TRIM_RATE, low], width * known[TRIM_RATE, high])
    levels = (known[LEVEL, low], known[LEVEL, high], width * known[LEVEL_RATE, low], width * known[LEVEL_RATE, high])
    return _between(trims, share, _MOST_BOW_IN_TRIM), _between(levels, share, _MOST_BOW_IN_LEVEL * depth)


@inner
def _between(ends: tuple[float, float, float, float], share: float, most_bow: float) -> float:
    """Hermite's cubic from 0 to 1, kept near its chord. `ends` are its two values and then its two slopes."""
    first, second, first_slope, second_slope = ends
    rise = second - first
    bow = share * (1 - share) * ((1 - share) * (first_slope - rise) - share * (second_slope - rise))
    return first + share * rise + clamped(bow, -most_bow, most_bow)
