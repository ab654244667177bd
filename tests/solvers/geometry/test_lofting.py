"""Hulls from offsets. Expected volumes: Simpson's rule, which is exact for a surface ruled between two sections."""

from itertools import pairwise

import numpy as np
import pytest

from helpers import reserved
from solvers.geometry.lofting import loft
from solvers.geometry.topology import boundary


def area(section):
    return 2 * np.trapezoid(section[:, 0], section[:, 1])


def ruled_volume(stations):
    return sum((x1 - x0) * (area(a) + 4 * area((a + b) / 2) + area(b)) / 6 for (x0, a), (x1, b) in pairwise(stations))


def chined(random, chines=1, rocker=0.0):
    stations = []
    for x in range(0, 25, 4):
        keel = rocker * (x / 24) ** 2
        breadth = random.uniform(2.5, 3.5)
        knuckles = [(0.85 * breadth, keel + random.uniform(0.2, 0.9))]
        if chines == 2:
            knuckles = [
                (0.6 * breadth, keel + random.uniform(0.1, 0.25)),
                (0.95 * breadth, keel + random.uniform(1, 1.4)),
            ]
        stations.append((x, np.array([(0, keel), *knuckles, (breadth, 3)])))
    return stations


def with_waterlines(section, levels):
    heights = np.union1d(section[:, 1], [z for z in levels if section[0, 1] < z < section[-1, 1]])
    return np.column_stack([np.interp(heights, section[:, 1], section[:, 0]), heights])


@pytest.mark.parametrize("levels", [(), (0.5, 1, 2), np.arange(1, 12) / 4], ids=["bare", "some", "many"])
@pytest.mark.parametrize("rocker", [0, 0.9])
@pytest.mark.parametrize("chines", [1, 2])
def test_chines_are_kept_whatever_waterlines_are_listed_too(chines, rocker, levels):
    stations = chined(np.random.default_rng(chines), chines, rocker)
    hull = loft([(x, with_waterlines(section, levels)) for x, section in stations])
    assert hull.volume == pytest.approx(ruled_volume(stations), rel=2e-4)
    assert not len(boundary(hull.faces))


def test_a_round_hull_is_joined_along_its_waterlines():
    heights = np.array([0, 0.1, 0.25, 0.5, 1, 2, 4, 8, 12])
    powers = (1, 0.5, 0.2, 0.1, 0.3, 0.8, 1.5)
    stations = [(9 * n, np.column_stack([8 * (heights / 12) ** power, heights])) for n, power in enumerate(powers)]
    assert loft(stations).volume == pytest.approx(ruled_volume(stations), rel=1e-12)


@pytest.mark.slow
def test_a_millimetre_barely_changes_the_volume_and_the_direction_not_at_all():
    random = np.random.default_rng(3)

    def section():
        inner = np.sort(random.choice(np.arange(3, 12) / 4, random.integers(5), replace=False))
        heights = np.array([random.choice([0, 0.5]), *inner, 3])
        return np.column_stack([np.sort(random.uniform(0, 4, len(heights))), heights])

    for _ in range(100):
        aft = section()
        fore = section()
        hull = loft([(0, aft), (4, fore)])
        assert not len(boundary(hull.faces))
        assert loft([(0, fore), (4, aft)]).volume == pytest.approx(hull.volume, rel=1e-5)
        fore[random.integers(len(fore)), 1] += random.choice([-1e-3, 1e-3])
        assert loft([(0, aft), (4, fore)]).volume == pytest.approx(hull.volume, rel=1.5e-3)


def test_a_station_may_be_one_point_or_repeat_one():
    square = np.array([(1, 0), (1, 0), (1, 2.0)])
    assert loft([(0, square), (3, np.array([(0, 1.0)]))]).volume == pytest.approx(4)


@pytest.mark.parametrize(
    ("table", "codes"),
    [
        ("x [m],0,2\n0,2,2\n9,2,2\n1.8,1,1", {"stray_offset"}),
        ("x [m],0,2\n0,2,2\n9,2,2\n18,1,1", set()),
        ("x [m],z [m],y [m]\n0,0,2\n0,2,2\n9,0,2\n0.9,1,2\n9,2,2", {"stray_offset"}),
        ("x [m],z [m],y [m]\n0,0,2\n0,2,2\n9,0,2\n9,2,2\n12,2,0", set()),
    ],
)
def test_an_offset_that_looks_like_a_slip_is_reserved(tmp_path, table, codes):
    (tmp_path / "t.csv").write_text(table)
    text = 'vessel v { hull = offsets("t.csv") }\nconstraint c { require waterline(v, 1 m).volume > 1 m^3 }'
    assert reserved(text, tmp_path) == codes
