"""Spectra of windows that hold a whole number of cycles, and their subgroups after IEC 61000-4-7."""

import numpy as np
from attrs import frozen

from solvers.common import Array, Complex
from solvers.power.tracking import turned

_MOST_AT_ONCE = 1 << 16
"""The points of each channel that are transformed together, which bounds the memory."""


@frozen(eq=False, kw_only=True)
class Subgroups:
    """Mean squares, by channel, window and order."""

    harmonics: Array
    """From the fundamental up."""
    interharmonics: Array
    """The centred subgroup below each of those."""
    band: Array
    """Of everything from the first bin to the last subgroup, by channel and window."""


def spectra(values: Array, starts: Array, ends: Array, cycles: int, bins: int) -> Complex:
    """Rms phasors by channel, window and bin. A window need not start or end on a sample.

    For a window of W samples that holds `cycles` cycles, bin k is (√2 / W) Σ wₙ xₙ exp(−2πi k n / W), where wₙ is the
    share of sample n that lies in the window. `values` x are by channel and sample.

    The chirp-z transform puts the bins where each window needs them. Resampling would blunt the high orders.
    """
    from scipy import fft

    length = int(np.ceil((ends - starts).max())) + 1
    fft_size = fft.next_fast_len(length + bins)
    batch = max(1, _MOST_AT_ONCE // fft_size)
    parts = []
    for first in range(0, len(starts), batch):
        start = starts[first : first + batch, None]
        end = ends[first : first + batch, None]
        width = end - start
        cells = start.astype(int) + np.arange(length)
        weights = np.clip(np.minimum(cells + 1 - start, end - cells), 0, 1).astype(np.float32)
        signal = np.take(values, cells, axis=1, mode="clip").astype(np.float32)

        # The cut cells at the ends would leak the fundamental into every bin, so it is fitted and taken out.
        wave = turned(np.arange(length) * (cycles / width))
        fundamental = _fitted_amplitude(signal, weights, wave)
        signal -= (fundamental[..., None] * wave).real
        spectrum = _chirp_z(signal, weights, width, bins, fft_size)
        spectrum[..., cycles] = spectrum[..., cycles] + fundamental / 2**0.5
        parts.append(spectrum)
    return np.concatenate(parts, axis=1)


def _fitted_amplitude(signal: Complex, weights: Complex, wave: Complex) -> Complex:
    """The A, by channel and window, for which Re(A × `wave`) fits the signal best by weighted least squares."""
    weighted_wave = weights * wave.conj()
    projection = np.einsum("cwn,wn->cw", signal, weighted_wave)
    # What the wave's negative frequency adds to that. It is zero over whole cycles of whole samples.
    image = np.einsum("wn,wn->w", weighted_wave, wave.conj())
    total = weights.sum(axis=1)
    return 2 * (total * projection - image * projection.conj()) / (total**2 - np.abs(image) ** 2)


def _chirp_z(signal: Complex, weights: Complex, width: Array, bins: int, fft_size: int) -> Complex:
    """The sums of `spectra`, by Bluestein's method: k n = (k² + n² − (k − n)²) / 2 makes them a convolution."""
    from scipy import fft

    length = signal.shape[-1]
    chirp = turned(np.arange(max(length, bins)) ** 2 / (2 * width))
    kernel = np.zeros((len(chirp), fft_size), np.complex64)
    kernel[:, :bins] = chirp[:, :bins]
    kernel[:, fft_size - length + 1 :] = chirp[:, length - 1 : 0 : -1]
    product = fft.fft(signal * (weights * chirp[:, :length].conj()), fft_size) * fft.fft(kernel)
    return fft.ifft(product, overwrite_x=True)[..., :bins] * (chirp[:, :bins].conj() * (2**0.5 / width))


def subgroups(spectrum: Complex, cycles: int, orders: int) -> Subgroups:
    """The subgroups of spectra with `cycles * orders + 2` bins.

    A harmonic's is its own bin and the one on each side. An interharmonic's is all the bins between two of those.
    """
    squares = (spectrum.real**2 + spectrum.imag**2).astype(float)
    # Row h runs from two bins above order h to one above order h + 1.
    rows = squares[..., 2:].reshape(*squares.shape[:2], orders, cycles)
    return Subgroups(
        harmonics=rows[..., -3:].sum(axis=-1),
        interharmonics=rows[..., :-3].sum(axis=-1),
        band=squares[..., 1:].sum(axis=-1),
    )
