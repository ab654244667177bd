"""The period and damping of x″ + 2 ζ ω x′ + q x′|x′| + ω² x = 0, from a record of its free decay."""

import numpy as np
from attrs import frozen

from solvers.common import Array, Indices, Pair, SolverError

_FEWEST_EXTREMES = 5
_FEWEST_IN_A_PERIOD = 10
# A lobe of the record must pass this share of the largest swing, and this many times the noise.
_LEAST_LOBE = 0.01
_LOBE_OVER_NOISE = 5
# The record is used until a peak is under this many times the noise.
_PEAK_OVER_NOISE = 10
# The half period is first taken from this many peaks.
_FIRST_PEAKS = 7
# As shares of the half period: how far from its due time a peak may come, how much of the record must follow it,
# and how far on each side of it samples are fitted and the extreme is sought.
_LATENESS = 0.4
_RECORD_AFTER = 0.3
_FITTED = 0.42
_SOUGHT = 0.25
_TOO_SHORT = "the record has under two clear cycles after its first extreme"


@frozen(eq=False, kw_only=True)
class Decay:
    """What a record shows. `damping_ratio` is ζ, and `quadratic` is q."""

    period: float
    natural_period: float
    damping_ratio: float
    quadratic: float
    extremes: Array
    """Their times and values."""
    ratios: Array
    """For each half cycle: the amplitude, and the damping ratio that it shows."""
    scatter: float
    """Of those about the fitted line, as a share of their mean."""
    period_change: float

    def equivalent_ratio(self, amplitude: Array | float) -> Array | float:
        """The linear damping ratio that takes the same energy at this amplitude."""
        return self.damping_ratio + 4 / (3 * np.pi) * self.quadratic * amplitude


def analysed(times: Array, values: Array) -> Decay:
    """The period and damping of a record, from the fall between its extremes.

    Over half a cycle of amplitude a, the logarithmic decrement δ gives the ratio δ / √(π² + δ²). A straight line
    through those ratios is ζ + 4 q a / 3π.
    """
    extremes = _extremes(times, values)
    # Half the travel between extremes, which no offset of the sensor can bias.
    swings = np.abs(np.diff(extremes[:, 1])) / 2
    decrements = np.log(swings[:-1] / swings[1:])
    amplitudes = np.sqrt(swings[:-1] * swings[1:])
    ratios = decrements / np.hypot(np.pi, decrements)
    weights = amplitudes / amplitudes.max()
    mean = np.average(ratios, weights=weights**2)
    if mean <= 0:
        raise SolverError("the motion does not die away")
    slope, level = np.polyfit(amplitudes, ratios, 1, w=weights)
    # Neither kind of damping can be negative, so then the other is fitted alone.
    if slope < 0:
        slope = 0.0
        level = mean
    elif level < 0:
        slope = np.sum(weights**2 * amplitudes * ratios) / np.sum((weights * amplitudes) ** 2)
        level = 0.0
    period = 2 * np.polyfit(np.arange(len(extremes)), extremes[:, 0], 1)[0]
    cycles = extremes[2:, 0] - extremes[:-2, 0]
    return Decay(
        period=period,
        natural_period=period * np.sqrt(1 - ratios.mean() ** 2),
        damping_ratio=level,
        quadratic=3 * np.pi / 4 * slope,
        extremes=extremes,
        ratios=np.column_stack([amplitudes, ratios]),
        scatter=np.sqrt(np.average((ratios - level - slope * amplitudes) ** 2, weights=weights**2)) / mean,
        period_change=np.ptp(cycles) / period,
    )


def _extremes(times: Array, values: Array) -> Array:
    """The time and value of each clear extreme, in rows.

    They start from the one after the largest, since the hand that lets the model go may still be on it there.
    """
    # Fourth differences leave only noise, √70 times as large, and a median size is two thirds of a standard deviation.
    noise = 1.5 * np.median(np.abs(np.diff(values, 4))) / np.sqrt(70)
    largest = np.abs(values - np.median(values[len(values) // 2 :])).argmax()
    times = times[largest:]
    values = values[largest:]
    centred = values - np.median(values[len(values) // 3 :])
    peaks = _peaks(centred, noise)
    if len(peaks) < _FEWEST_EXTREMES:
        raise SolverError(_TOO_SHORT)
    half_period = np.median(np.diff(times[peaks[:_FIRST_PEAKS]]))
    found: list[Pair] = []
    for peak in peaks:
        is_on_time = not found or abs(times[peak] - found[-1][0] - half_period) < _LATENESS * half_period
        is_cut_short = times[peak] + _RECORD_AFTER * half_period > times[-1]
        if not is_on_time or is_cut_short or abs(centred[peak]) < _PEAK_OVER_NOISE * noise:
            break
        found.append(_fitted_extreme(times, values, times[peak], half_period, sign=np.sign(centred[peak])))
    if len(found) < _FEWEST_EXTREMES:
        raise SolverError(_TOO_SHORT)
    return np.array(found)


def _peaks(centred: Array, noise: float) -> Indices:
    """The largest sample of each lobe of a record but the first."""
    clear = np.flatnonzero(np.abs(centred) > max(_LEAST_LOBE * abs(centred[0]), _LOBE_OVER_NOISE * noise))
    changes_of_side = np.flatnonzero(np.diff(np.sign(centred[clear]))) + 1
    lobes = np.split(clear, changes_of_side)[1:]
    return np.array([lobe[np.abs(centred[lobe]).argmax()] for lobe in lobes], dtype=int)


def _fitted_extreme(times: Array, values: Array, near_time: float, half_period: float, sign: float) -> Pair:
    """The time and value of an extreme, on a quartic that passes between the samples and averages their noise."""
    is_near = np.abs(times - near_time) <= _FITTED * half_period
    if is_near.sum() < _FEWEST_IN_A_PERIOD / 2:
        raise SolverError(f"the record has a gap, or under {_FEWEST_IN_A_PERIOD + 2} samples in a period")
    quartic = np.polynomial.Polynomial.fit(times[is_near], values[is_near], 4)
    tried = near_time + np.linspace(-_SOUGHT, _SOUGHT, 1001) * half_period
    time = tried[(sign * quartic(tried)).argmax()]
    return time, quartic(time)
