"""Expected values are DNV-RP-C205's formulas."""

import math

import numpy as np
import pytest

from solvers.waves import spectra


@pytest.mark.parametrize(
    ("gamma", "tz", "t1", "t0m1"), [(1, 0.711, 0.772, 0.857), (3.3, 0.778, 0.834, 0.903), (5, 0.806, 0.858, 0.919)]
)
def test_jonswap_has_its_height_and_its_period_ratios(gamma, tz, t1, t0m1):
    assert 4 * math.sqrt(spectra.jonswap(5, 12, gamma, 0, None).moment(0)) == pytest.approx(5)
    assert [spectra.period_ratio(kind, gamma) for kind in ("tz", "t1", "t0m1")] == pytest.approx(
        [tz, t1, t0m1], abs=1e-3
    )


@pytest.mark.parametrize("power", [2, 4, 100])
def test_spreading_has_the_second_moment_of_its_cosine(power):
    headings, shares = spectra.jonswap(1, 9, 1, 1.0, power).directions()
    assert shares @ np.sin(headings - 1) ** 2 == pytest.approx(1 / (power + 2), rel=1e-3)


def test_the_energy_outside_a_range_follows_the_pierson_moskowitz_integral():
    assert spectra.share_outside((spectra.jonswap(2, 2 * math.pi, 1, 0, None),), 0.01, 1.5) == pytest.approx(
        1 - math.exp(-1.25 / 1.5**4), abs=1e-3
    )
