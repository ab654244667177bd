"""Following the phase of the fundamental through a block."""

import numpy as np
from attrs import frozen

from solvers.common import Array, Complex, Mask

FEWEST_CYCLES = 3.5
"""The filter takes up two, and the ends are drawn out from one more."""
_THIRDS_OF_A_TURN = np.exp(2j * np.pi / 3 * np.arange(3))
_POINTS_A_CYCLE = 32
"""The smoothed phase changes slowly, so no more than about this many points of it are kept."""
_LEAST_FUNDAMENTAL = 0.05
"""The share of the signal's power that the fundamental must have, to be followed."""
_LEAST_ADVANCE = 0.05
"""As a share of the nominal advance, so that a jump of phase in a fault cannot turn the count back."""


@frozen(eq=False)
class Track:
    """The count of cycles against the place in samples, from the block's start to its end."""

    places: Array
    cycles: Array
    lost: Array
    """A running count of the points with no fundamental to follow, where the nominal frequency stands in."""

    def place_of(self, cycles: Array) -> Array:
        return np.interp(cycles, self.cycles, self.places)

    def cycles_at(self, place: float) -> float:
        return float(np.interp(place, self.places, self.cycles))

    def is_locked(self, starts: Array, ends: Array) -> Mask:
        """Whether there is a fundamental all the way between each pair of places."""
        return np.interp(starts, self.places, self.lost) == np.interp(ends, self.places, self.lost)


def track(channels: Array, period: float, faintest: float) -> Track:
    """The phase of the fundamental in `channels`, which are by channel and sample.

    The signal is demodulated at the nominal `period` T, in samples, as z(n) exp(−2πi n / T), and averaged twice over a
    cycle. The count of cycles is n / T plus the turns of that mean. What leaks through repeats with the signal, so it
    drops out of the time that any whole cycle takes. An amplitude up to `faintest` is not followed.
    """
    signal = _phasor(channels)
    size = channels.shape[1]
    width = round(period)
    nominal_cycles = (np.arange(size) + 0.5) / period
    fundamental: Complex = signal * turned(-nominal_cycles)
    power = signal.real**2 + signal.imag**2
    for _ in range(2):
        fundamental = _moving_mean(fundamental, width)
        power = _moving_mean(power, width)

    stride = max(1, width // _POINTS_A_CYCLE)
    places = (np.arange(len(fundamental), dtype=float) + width - 0.5)[::stride]
    fundamental = fundamental[::stride]
    amplitude = np.abs(fundamental)
    locked = (amplitude > faintest) & (amplitude**2 > _LEAST_FUNDAMENTAL * power[::stride])

    nominal_advance = np.diff(places) / period
    drift = np.where(locked[1:] & locked[:-1], np.angle(fundamental[1:] * fundamental[:-1].conj()) / (2 * np.pi), 0)
    advance = np.maximum(nominal_advance + drift, _LEAST_ADVANCE * nominal_advance)
    first_count = places[0] / period + np.angle(fundamental[0]) / (2 * np.pi)
    cycles = first_count + np.concatenate([[0], np.cumsum(advance)])
    return _drawn_out(places, cycles, locked, size)


def _drawn_out(places: Array, cycles: Array, locked: Mask, size: int) -> Track:
    """The track, carried out to the ends of a block of `size` samples at the rates of its first and last cycles."""
    first_cycle_end, last_cycle_start = np.interp([cycles[0] + 1, cycles[-1] - 1], cycles, places)
    cycles_spanned = min(1.0, cycles[-1] - cycles[0])
    at_start = cycles[0] - cycles_spanned * places[0] / (first_cycle_end - places[0])
    at_end = cycles[-1] + cycles_spanned * (size - places[-1]) / (places[-1] - last_cycle_start)
    return Track(
        places=np.concatenate([[0], places, [size]]),
        cycles=np.concatenate([[at_start], cycles, [at_end]]),
        lost=np.cumsum(~np.concatenate([locked[:1], locked, locked[-1:]])).astype(float),
    )


def sequences(phasors: Complex) -> tuple[Array, Array]:
    """The sizes of the positive and the negative sequence of three rows.

    They are |U₁ + a U₂ + a² U₃| / 3 and |U₁ + a² U₂ + a U₃| / 3, with a = exp(2πi / 3).
    """
    return np.abs(_THIRDS_OF_A_TURN @ phasors) / 3, np.abs(_THIRDS_OF_A_TURN.conj() @ phasors) / 3


def turned(turns: Array) -> Complex:
    """exp(2πi × turns). Single precision is ample once the whole turns are taken off, and several times quicker."""
    angle = ((turns - np.rint(turns)) * (2 * np.pi)).astype(np.float32)
    result = np.empty(angle.shape, np.complex64)
    result.real = np.cos(angle)
    result.imag = np.sin(angle)
    return result


def _phasor(channels: Array) -> Complex:
    """The signal to follow. Three channels give Clarke's space vector, whose phase a balanced dip leaves alone."""
    if len(channels) != 3:
        strongest = np.argmax(channels.var(axis=1))
        return 2 * channels[strongest]
    first, second, third = channels
    alpha = (2 * first - second - third) / 3
    beta = (second - third) / 3**0.5
    turns_forwards = np.sum(alpha[:-1] * beta[1:] - alpha[1:] * beta[:-1]) >= 0
    return alpha + 1j * (beta if turns_forwards else -beta)


def _moving_mean(values: Complex, width: int) -> Complex:
    totals = np.concatenate([[0], np.cumsum(values)])
    return (totals[width:] - totals[:-width]) / width
