"""Expected values are integrals of Rayleigh's density of ranges, by quadrature."""

import numpy as np
import pytest
from scipy.integrate import quad

from solvers.structures.fatigue import StressCurve


@pytest.mark.parametrize("rms", [3, 20, 90])
def test_two_slopes_against_quadrature(rms):
    def harm(size):
        return size / (4 * rms**2) * np.exp(-(size**2) / (8 * rms**2)) * (size / 50) ** (3 if size > 50 else 5) / 1e7

    expected = quad(harm, 0, 50, epsabs=0)[0] + quad(harm, 50, 2000, epsabs=0)[0]
    curve = StressCurve(knee_range=50, knee_cycles=1e7, slope=3, second_slope=5)
    assert curve.damage_per_cycle(np.array(rms)) == pytest.approx(expected, rel=1e-6, abs=0)
