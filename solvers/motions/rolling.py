"""Roll in regular beam waves on a whole GZ curve, stepped through time."""

import numpy as np
from attrs import frozen

from solvers.common import Array, Pair, SolverError
from solvers.numerics.curves import Curve

_STEPS_IN_A_PERIOD, _RAMP, _CYCLES, _MOST_STEPS = 32, 4, 48, 60_000
_SETTLED, _OTHER_STARTS = 0.01, 8
_RATIOS = np.linspace(0.5, 1.5, 41)


@frozen(eq=False, kw_only=True)
class Roller:
    """θ″ + 2 ζ ω θ′ + q θ′|θ′| + `stiffness` GZ(θ) = the waves' push."""

    gz: Curve
    stiffness: float
    rest: float
    frequency: float
    damping_ratio: float
    quadratic: float
    limits: Pair
    """It capsizes beyond these."""


@frozen(kw_only=True)
class Excitation:
    frequency: float
    slope: float
    """The amplitude of the effective wave slope, from which θ is measured."""
    push: float = 0.0
    """Or else the amplitude of a moment over the inertia, with θ measured from the vertical."""


@frozen(eq=False, kw_only=True)
class Rolled:
    capsizes: bool
    greatest: float
    greatest_relative: Pair
    """To port and to starboard."""
    amplitude: float
    amplitude_from_start: float
    is_settled: bool
    history: Array
    resonance: Array
    """The steady amplitude against the frequency of waves of the same slope or moment; NaN where it capsizes."""


def rolled(roller: Roller, waves: Excitation, start: float) -> Rolled:
    """The first run has the given start. Others look for a second, larger cycle, and for the resonance curve."""
    if not roller.limits[0] < start < roller.limits[1]:
        raise SolverError("the starting angle is beyond the vanishing angle")
    ring = np.exp(2j * np.pi * np.arange(_OTHER_STARTS) / _OTHER_STARTS)
    reach = 0.6 * min(roller.limits[1] - roller.rest, roller.rest - roller.limits[0])
    starts = np.concatenate([[start - roller.rest], reach * ring, 0 * _RATIOS])
    frequencies = np.append(np.full(1 + _OTHER_STARTS, waves.frequency), _RATIOS * roller.frequency)
    others, is_driven = slice(1, 1 + _OTHER_STARTS), bool(waves.slope or waves.push)
    # Long enough for the start to be forgotten.
    fewest = int(np.clip(1 / max(roller.damping_ratio, 1e-9), _CYCLES, 3 * _CYCLES)) if is_driven else _CYCLES
    for cycles in (fewest, 2 * fewest, 4 * fewest):
        times, relative = _stepped(roller, waves, frequencies, starts, cycles)
        absolute = relative + waves.slope * _ramp(times, frequencies) * np.cos(np.outer(times, frequencies))
        is_inside = (relative > roller.limits[0]) & (relative < roller.limits[1])
        is_upright = np.asarray(is_inside.all(axis=0))
        last = len(times) * 5 // 6
        earlier, steady = (
            (_crest(part) + _crest(-part)) / 2 for part in (absolute[2 * last - len(times) : last], absolute[last:])
        )
        if not is_upright[0] or steady[0] <= (1 + _SETTLED) * earlier[0] + 1e-9:
            break
    else:
        raise SolverError(f"the roll is still growing after {cycles} cycles", "check the damping")
    is_settled = np.abs(steady - earlier) <= _SETTLED * steady + 1e-9
    cycling = 1 + np.flatnonzero(is_upright[others] & is_driven)
    ends = len(times) if is_upright[0] else int(is_inside[:, 0].argmin()) + 1

    def greatest(angles: Array) -> float:
        return float(max([*_crest(angles[:, :1]), *_crest(angles[last:, cycling])]))

    return Rolled(
        capsizes=not is_upright[0],
        greatest=max(greatest(absolute), greatest(-absolute)),
        greatest_relative=(greatest(-relative), greatest(relative)),
        amplitude=steady[[0, *cycling]].max(),
        amplitude_from_start=steady[0],
        is_settled=bool(is_settled[[0, *cycling]].all()) or not is_driven,
        history=np.column_stack([times, absolute[:, 0]])[:ends],
        resonance=np.column_stack([frequencies, np.where(is_upright, steady, np.nan)])[1 + _OTHER_STARTS :],
    )


def _ramp(times: Array, frequencies: Array) -> Array:
    """The waves grow over their first few periods, but are there at once for the runs that start on a large swing."""
    ramp = np.sin(np.pi / 2 * np.minimum(np.outer(times, frequencies) / (2 * np.pi * _RAMP), 1)) ** 2
    ramp[:, 1 : 1 + _OTHER_STARTS] = 1
    return ramp


def _stepped(roller: Roller, waves: Excitation, frequencies: Array, starts: Array, cycles: int) -> tuple[Array, Array]:
    heels = np.linspace(*roller.limits, 4001)
    restoring = roller.stiffness * roller.gz(heels)
    quickest = max(np.sqrt(roller.stiffness * roller.gz.slope(heels).max()), frequencies.max())
    step = 2 * np.pi / (quickest * _STEPS_IN_A_PERIOD * max(1, roller.quadratic / 4))
    count = int(cycles * 2 * np.pi / min(waves.frequency, roller.frequency) / step)
    if count > _MOST_STEPS * cycles / _CYCLES:
        raise SolverError("the waves' period is too far from the natural one to step through both")
    halves = np.arange(2 * count + 1) * step / 2
    pushes = (
        (waves.slope * frequencies**2 + waves.push) * _ramp(halves, frequencies) * np.cos(np.outer(halves, frequencies))
    )
    linear = 2 * roller.damping_ratio * roller.frequency

    def acceleration(heel: Array, rate: Array, push: Array) -> Array:
        return push - (linear + roller.quadratic * np.abs(rate)) * rate - np.interp(heel, heels, restoring)

    heel, rate = roller.rest + starts.real, roller.frequency * np.imag(starts)
    history = np.empty((count + 1, len(starts)))
    history[0] = heel
    for n in range(count):
        first = acceleration(heel, rate, pushes[2 * n])
        second = acceleration(heel + step / 2 * rate, rate + step / 2 * first, pushes[2 * n + 1])
        third = acceleration(heel + step / 2 * rate + step**2 / 4 * first, rate + step / 2 * second, pushes[2 * n + 1])
        fourth = acceleration(heel + step * rate + step**2 / 2 * second, rate + step * third, pushes[2 * n + 2])
        history[n + 1] = heel = heel + step * rate + step**2 / 6 * (first + second + third)
        rate = rate + step / 6 * (first + 2 * (second + third) + fourth)
    return halves[::2], history


def _crest(angles: Array) -> Array:
    """The highest of each column, with a parabola through the steps round it."""
    row, column = np.clip(angles.argmax(axis=0), 1, len(angles) - 2), np.arange(angles.shape[1])
    before, best, after = (angles[row + n, column] for n in (-1, 0, 1))
    is_crest = (best > before) & (best > after)
    return angles.max(axis=0) + is_crest * (after - before) ** 2 / (
        8 * np.where(is_crest, 2 * best - before - after, 1)
    )
