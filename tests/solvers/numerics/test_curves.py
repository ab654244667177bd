"""A cubic is its own Hermite interpolant, so calculus gives the expected values."""

import numpy as np
import pytest

from solvers.numerics.curves import Curve

X = np.array([-2.0, -0.3, 0.4, 2.0])
CUBIC = Curve(X, X**3 - 3 * X, 3 * X[:-1] ** 2 - 3, 3 * X[1:] ** 2 - 3)


def test_area():
    assert CUBIC.area(-1, 1.5) == pytest.approx((1.5**4 - 1) / 4 - 1.5 * (1.5**2 - 1))


def test_a_peak_between_samples_is_found():
    assert CUBIC.peak(-2, 1.5) == pytest.approx((-1, 2))


def test_crossings_and_their_directions():
    places, rising = zip(*CUBIC.crossings(0, -2, 2), strict=True)
    assert (places, rising) == (pytest.approx([-(3**0.5), 0, 3**0.5]), (True, False, True))


def test_two_crossings_in_one_interval_are_both_found():
    assert len(CUBIC.crossings(1.99, -2, 0)) == 2
