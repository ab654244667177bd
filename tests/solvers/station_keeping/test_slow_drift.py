"""The spectrum of the slow drift force. Expected values: Pinkster's formula."""

import numpy as np
import pytest

from solvers.station_keeping.slow_drift import force_spectrum
from solvers.station_keeping.wave_response import DriftSpectrum


def test_newmans_spectrum_is_pinksters_where_the_drift_coefficient_is_constant():
    # S(μ) = 8 T² ∫ S(ω) S(ω + μ) dω, which is a triangle for a flat band.
    frequencies = np.linspace(0.5, 1.0, 201)
    drift, variance = np.array([1, 3, 0, 0]), 2 * np.gradient(frequencies) * np.r_[0.5, np.ones(199), 0.5]
    differences, spectrum = force_spectrum(
        (DriftSpectrum(frequencies, variance[:, None, None] * np.outer(drift, drift)),)
    )
    assert spectrum[1:, 0, 0] == pytest.approx(8 * 9 * 4 * np.maximum(0.5 - differences[1:], 0), abs=0.5)
