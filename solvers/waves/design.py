"""Regular waves that stand for a sea, and the limits of such waves."""

import numpy as np

from solvers.waves.dispersion import wavenumber
from solvers.waves.spectra import Regular, Waves

_CALM = Regular(amplitude=0.0, frequency=0.5, heading=0.0)
_PERIODS_TRIED = 3
_BREAKING_HEIGHT_OVER_DEPTH = 0.78


def design_waves(sea: tuple[Waves, ...], duration: float) -> tuple[Regular, ...]:
    """The most probable highest wave of a sea's first spectrum, at periods from the zero-crossing one to the peak's.

    Among N waves of variance m₀, its amplitude is √(2 m₀ ln N).
    """
    if not sea or not sea[0].moment(0):
        return (_CALM,)
    waves = sea[0]
    if isinstance(waves, Regular):
        return (waves,)
    crossing_frequency = np.sqrt(waves.moment(2) / waves.moment(0))
    peak_frequency = waves.frequencies[waves.densities.argmax()]
    wave_count = max(duration * crossing_frequency / (2 * np.pi), np.e)
    amplitude = float(np.sqrt(2 * waves.moment(0) * np.log(wave_count)))
    seconds_per_radian = np.linspace(1 / crossing_frequency, 1 / peak_frequency, _PERIODS_TRIED).tolist()
    return tuple(Regular(amplitude=amplitude, frequency=1 / time, heading=waves.heading) for time in seconds_per_radian)


def wavelength(frequency: float, depth: float) -> float:
    return float(2 * np.pi / wavenumber(frequency, depth))


def breaking_height(frequency: float, depth: float) -> float:
    """The lesser of Miche's limit of steepness, λ/7 tanh kh, and McCowan's of depth."""
    length = wavelength(frequency, depth)
    by_steepness = length / 7 * float(np.tanh(2 * np.pi * depth / length))
    return min(by_steepness, _BREAKING_HEIGHT_OVER_DEPTH * depth)


def ursell_number(wave: Regular, depth: float) -> float:
    """H λ² / h³, which is large where shallow water makes a wave nonlinear."""
    return 2 * wave.amplitude * wavelength(wave.frequency, depth) ** 2 / depth**3
