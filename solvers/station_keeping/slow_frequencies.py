"""The frequencies over which slow motion is summed. Its resonances are too narrow for an even grid."""

import numpy as np

from solvers.common import Array, Complex

# The frequencies that are spread evenly in the logarithm.
_BACKGROUND = 64
# Offsets from a resonance, in its half-widths: close at the peak, and ever wider on the flanks.
_AROUND_A_POLE = np.sinh(0.3 * (np.arange(-30, 30) + 0.5))
# As shares of a resonance's frequency: its least half-width, and the farthest that its own points go.
_LEAST_WIDTH = 1e-4
_FARTHEST_OFFSET = 0.4
# A spectrum has a spike where its second difference is this share of its height, and more than rounding.
_SHARP = 0.1
_ROUNDING = 1e-9
# Offsets from a spike, in the spectrum's own steps.
_AROUND_A_SPIKE = np.linspace(-1, 1, 9)
_TINY = 1e-300


def around_spikes(frequencies: Array, spectrum: Array) -> Array:
    """Frequencies that resolve the spikes of a spectrum, as where two regular waves beat.

    `frequencies` are even steps from zero, and `spectrum` is (frequency, n, n).
    """
    heights = np.einsum("nii->ni", spectrum)
    threshold = _SHARP * heights.max(axis=0) + _ROUNDING * heights.max() + _TINY
    is_sharp = (np.abs(np.diff(heights, 2, axis=0)) > threshold).any(axis=1)
    step = frequencies[1]
    return (frequencies[1:-1][is_sharp, None] + step * _AROUND_A_SPIKE).ravel()


def frequency_grid(poles: Complex, extra: Array, lowest: float, highest: float) -> Array:
    """Frequencies that are even in the logarithm, with more round each resonance, and the `extra` ones."""
    resonances = poles[(poles.imag > 0) & (poles.imag < highest)]
    half_widths = np.maximum(np.abs(resonances.real), _LEAST_WIDTH * resonances.imag)
    offsets = np.outer(half_widths, _AROUND_A_POLE)
    peaks = resonances.imag[:, None]
    near_peaks = (peaks + offsets)[np.abs(offsets) < _FARTHEST_OFFSET * peaks]
    added = np.concatenate([near_peaks, extra])
    return np.union1d(np.geomspace(lowest, highest, _BACKGROUND), added[(added > lowest) & (added < highest)])


def interpolated(at: Array, knots: Array, matrices: Array) -> Array:
    """Matrices that are given at knots, joined by straight lines, and held level beyond the ends."""
    place = np.interp(at, knots, np.arange(len(knots)))
    below = np.minimum(place.astype(np.int64), len(knots) - 2)
    low = matrices[below]
    return low + (place - below)[:, None, None] * (matrices[below + 1] - low)
