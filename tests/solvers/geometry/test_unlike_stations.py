"""Lofting between stations whose points differ. Expected values are the volumes of prisms."""

import numpy as np
import pytest

from solvers.geometry import booleans, lofting, primitives
from solvers.geometry.topology import boundary


def test_stations_with_different_points_are_joined_without_gaps():
    square = np.array([(1, 0), (1, 2.0)])
    finer = np.array([(1, 0), (1, 0.5), (1, 1.5), (1, 2.0)])
    hull = lofting.loft([(0, square), (3, finer), (5, square)])
    assert (hull.volume, len(boundary(hull.faces))) == (pytest.approx(20), 0)


@pytest.mark.parametrize(
    ("aft", "fore", "area"),
    [
        ([(0, 0), (2, 0), (5, 0), (5, 5)], [(0, 0), (5, 0), (5, 2.5), (5, 5)], 20),
        ([(0, 0), (5, 0), (5, 5)], [(5, 0), (5, 5.5), (0, 5.7)], 20),
        ([(0, 0), (5, 1), (5, 3), (5, 5)], [(0, 0), (2.5, 0.5), (5, 1), (5, 5.5)], 15),
    ],
)
def test_one_section_sampled_in_two_ways_makes_a_prism(aft, fore, area):
    hull = lofting.loft([(0, np.array(aft, dtype=float)), (50, np.array(fore, dtype=float))])
    assert booleans.intersection([hull, primitives.box((-1, 51), (-9, 9), (-1, 2))]).volume == pytest.approx(50 * area)
