"""Roll in regular beam waves on a whole GZ curve, stepped through time."""

import numpy as np
from attrs import frozen

from solvers.common import Array, Complex, Pair, SolverError
from solvers.numerics.curves import Curve

_STEPS_IN_A_PERIOD = 32
# The waves grow over this many of their periods.
_RAMP = 4
# A run lasts at least this many cycles, and may take this many steps over them.
_CYCLES = 48
_MOST_STEPS = 60_000
# A roll is steady when its amplitude changes by less than this share between the last two sixths of a run.
_SETTLED = 0.01
_GZ_SAMPLES = 4001

# Many runs are stepped side by side, as the columns of one array. The first has the given start.
# The next start on a large swing, this share of the way to capsizing, to look for a second and larger cycle.
_OTHER_STARTS = 8
_LARGE_SWING = 0.6
_SWINGING_RUNS = slice(1, 1 + _OTHER_STARTS)
# The rest trace the resonance curve, at these ratios of the natural frequency.
_RATIOS = np.linspace(0.5, 1.5, 41)
_RESONANCE_RUNS = slice(1 + _OTHER_STARTS, None)


@frozen(eq=False, kw_only=True)
class Roller:
    """A vessel that rolls by θ″ + 2 ζ ω θ′ + q θ′|θ′| + `stiffness` GZ(θ) = the waves' push."""

    gz: Curve
    stiffness: float
    rest: float
    """The heel at which it floats in still water."""
    frequency: float
    damping_ratio: float
    quadratic: float
    limits: Pair
    """It capsizes beyond these."""


@frozen(kw_only=True)
class Excitation:
    """Regular beam waves."""

    frequency: float
    slope: float
    """The amplitude of the effective wave slope, from which θ is measured."""
    push: float = 0.0
    """Or else the amplitude of a moment over the inertia, with θ measured from the vertical."""


@frozen(eq=False, kw_only=True)
class Rolled:
    """The roll from the given start, and in any larger steady cycle that other starts lead to."""

    capsizes: bool
    greatest: float
    greatest_relative: Pair
    """To port and to starboard."""
    amplitude: float
    amplitude_from_start: float
    is_settled: bool
    history: Array
    """Rows of time and heel, from the given start until the end or a capsize."""
    resonance: Array
    """The steady amplitude against the frequency of waves of the same slope or moment; NaN where it capsizes."""


def rolled(roller: Roller, waves: Excitation, start: float) -> Rolled:
    """Steps the roll from a starting angle until it stops growing or capsizes, and gives its amplitudes."""
    if not roller.limits[0] < start < roller.limits[1]:
        raise SolverError("the starting angle is beyond the vanishing angle")
    starts, frequencies = _runs(roller, waves, start)
    is_driven = bool(waves.slope or waves.push)
    fewest = _CYCLES
    if is_driven:
        # Long enough for the start to be forgotten.
        fewest = int(np.clip(1 / max(roller.damping_ratio, 1e-9), _CYCLES, 3 * _CYCLES))
    for cycles in (fewest, 2 * fewest, 4 * fewest):
        times, relative = _stepped(roller, waves, frequencies, starts, cycles)
        absolute = relative + waves.slope * _ramp(times, frequencies) * np.cos(np.outer(times, frequencies))
        is_inside = (relative > roller.limits[0]) & (relative < roller.limits[1])
        is_upright = np.asarray(is_inside.all(axis=0))
        last_sixth = len(times) * 5 // 6
        earlier = _amplitudes(absolute[2 * last_sixth - len(times) : last_sixth])
        steady = _amplitudes(absolute[last_sixth:])
        if not is_upright[0] or steady[0] <= (1 + _SETTLED) * earlier[0] + 1e-9:
            break
    else:
        raise SolverError(f"the roll is still growing after {cycles} cycles", "check the damping")
    is_settled = np.abs(steady - earlier) <= _SETTLED * steady + 1e-9
    other_cycles = 1 + np.flatnonzero(is_upright[_SWINGING_RUNS] & is_driven)
    counted = [0, *other_cycles]
    history = np.column_stack([times, absolute[:, 0]])
    if not is_upright[0]:
        history = history[: int(is_inside[:, 0].argmin()) + 1]

    def greatest(angles: Array) -> float:
        """The highest angle in the whole of the first run, or in the steady part of another cycle."""
        return float(max([*_crest(angles[:, :1]), *_crest(angles[last_sixth:, other_cycles])]))

    return Rolled(
        capsizes=not is_upright[0],
        greatest=max(greatest(absolute), greatest(-absolute)),
        greatest_relative=(greatest(-relative), greatest(relative)),
        amplitude=steady[counted].max(),
        amplitude_from_start=steady[0],
        is_settled=bool(is_settled[counted].all()) or not is_driven,
        history=history,
        resonance=np.column_stack([frequencies, np.where(is_upright, steady, np.nan)])[_RESONANCE_RUNS],
    )


def _runs(roller: Roller, waves: Excitation, start: float) -> tuple[Complex, Array]:
    """The start and the waves' frequency of each run. A start is the angle from rest, plus i times its rate over ω."""
    phases = np.exp(2j * np.pi * np.arange(_OTHER_STARTS) / _OTHER_STARTS)
    swing = _LARGE_SWING * min(roller.limits[1] - roller.rest, roller.rest - roller.limits[0])
    starts = np.concatenate([[start - roller.rest], swing * phases, np.zeros(len(_RATIOS))])
    frequencies = np.append(np.full(1 + _OTHER_STARTS, waves.frequency), _RATIOS * roller.frequency)
    return starts, frequencies


def _ramp(times: Array, frequencies: Array) -> Array:
    """The share of the waves' height, by time and run. Runs that start on a large swing have it all at once."""
    ramp = np.sin(np.pi / 2 * np.minimum(np.outer(times, frequencies) / (2 * np.pi * _RAMP), 1)) ** 2
    ramp[:, _SWINGING_RUNS] = 1
    return ramp


def _stepped(
    roller: Roller, waves: Excitation, frequencies: Array, starts: Complex, cycles: int
) -> tuple[Array, Array]:
    """The times, and θ with the shape (times, runs), by the classical Runge-Kutta method on `Roller`'s equation."""
    heels = np.linspace(*roller.limits, _GZ_SAMPLES)
    restoring = roller.stiffness * roller.gz(heels)
    quickest = max(np.sqrt(roller.stiffness * roller.gz.slope(heels).max()), frequencies.max())
    step = 2 * np.pi / (quickest * _STEPS_IN_A_PERIOD * max(1, roller.quadratic / 4))
    count = int(cycles * 2 * np.pi / min(waves.frequency, roller.frequency) / step)
    if count > _MOST_STEPS * cycles / _CYCLES:
        raise SolverError("the waves' period is too far from the natural one to step through both")
    half_steps = np.arange(2 * count + 1) * step / 2
    full_push = waves.slope * frequencies**2 + waves.push
    pushes = full_push * _ramp(half_steps, frequencies) * np.cos(np.outer(half_steps, frequencies))
    linear = 2 * roller.damping_ratio * roller.frequency

    def acceleration(heel: Array, rate: Array, push: Array) -> Array:
        return push - (linear + roller.quadratic * np.abs(rate)) * rate - np.interp(heel, heels, restoring)

    heel = roller.rest + starts.real
    rate = roller.frequency * np.imag(starts)
    history = np.empty((count + 1, len(starts)))
    history[0] = heel
    for n in range(count):
        first = acceleration(heel, rate, pushes[2 * n])
        second = acceleration(heel + step / 2 * rate, rate + step / 2 * first, pushes[2 * n + 1])
        third = acceleration(heel + step / 2 * rate + step**2 / 4 * first, rate + step / 2 * second, pushes[2 * n + 1])
        fourth = acceleration(heel + step * rate + step**2 / 2 * second, rate + step * third, pushes[2 * n + 2])
        heel = heel + step * rate + step**2 / 6 * (first + second + third)
        rate = rate + step / 6 * (first + 2 * (second + third) + fourth)
        history[n + 1] = heel
    return half_steps[::2], history


def _amplitudes(angles: Array) -> Array:
    """Half the range of each column."""
    return (_crest(angles) + _crest(-angles)) / 2


def _crest(angles: Array) -> Array:
    """The highest of each column, with a parabola through the steps round it."""
    rows = np.clip(angles.argmax(axis=0), 1, len(angles) - 2)
    columns = np.arange(angles.shape[1])
    before, best, after = (angles[rows + offset, columns] for offset in (-1, 0, 1))
    is_crest = (best > before) & (best > after)
    curvature = np.where(is_crest, 2 * best - before - after, 1)
    rise = is_crest * (after - before) ** 2 / (8 * curvature)
    return angles.max(axis=0) + rise
