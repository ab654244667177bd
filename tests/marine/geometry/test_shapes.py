"""Expected values are the textbook volumes and areas."""

from math import pi

import pytest

from helpers import only_error, run

CUBE = "box(x = (0, 2) m, y = (0, 2) m, z = (0, 2) m)"


def hydrostatics(hull, draught, *names):
    result = run(f"vessel v {{ hull = {hull} }}\nanalysis h: hydrostatics {{ vessel = v, draught = {draught} m }}")
    return [result.value(f"h.{name}") for name in names]


@pytest.mark.parametrize(
    ("hull", "draught", "volume", "area"),
    [
        ("cylinder(start = (1, 2, 0) m, end = (1, 2, 9) m, diameter = 4 m)", 3, 12 * pi, 4 * pi),
        ("cylinder(start = (0, 0, 2) m, end = (10, 0, 2) m, diameter = 4 m)", 2, 20 * pi, 40),
        ("cylinder(start = (0, 0, 0) m, end = (6, 0, 8) m, diameter = 2 m)", 4, 5 * pi, pi / 0.8),
        ("sphere(centre = (0, 0, 3) m, radius = 3 m)", 3, 18 * pi, 9 * pi),
        ("revolve(profile = [(3, 0), (3, 1), (1, 1), (1, 5)] m, at = (7, 7) m)", 2, 10 * pi, pi),
        ("revolve(profile = [(4, 4), (0, 0)] m)", 3, 9 * pi, 9 * pi),
        ("revolve(profile = [(1, 0), (2, 0), (2, 2), (1, 2), (1, 0)] m)", 1, 3 * pi, 3 * pi),
        ("prism(section = [(0, 0), (-2, 2), (2, 2)] m, x = (0, 10) m)", 1, 10, 20),
        (
            "prism(section = [(0, 0), (1, 0), (1, 1), (2, 1), (2, 0), (3, 0), (3, 2), (0, 2)] m, x = (0, 5) m)",
            0.5,
            5,
            10,
        ),
        ("wigley(length = 100 m, breadth = 10 m, draught = 6 m, depth = 9 m)", 6, 4 / 9 * 6000, 2000 / 3),
        (f"union({CUBE}, [translate({CUBE}, (1, 0, 0) m)])", 1, 6, 6),
        (f"union({CUBE}, translate({CUBE}, (2, 0, 0) m))", 1, 8, 8),
        (f"union({CUBE}, mirror(translate({CUBE}, (0, 3, 0) m)))", 1, 8, 8),
        (f"difference({CUBE}, cylinder((1, 1, -1) m, (1, 1, 3) m, 1 m))", 1, 4 - pi / 4, 4 - pi / 4),
        (f"intersection({CUBE}, translate({CUBE}, (1, 1, 0) m))", 1, 1, 1),
        (f'rotate({CUBE}, 45 deg, axis = "x")', 1, 2, 4),
    ],
)
def test_volume_and_waterplane_are_true(hull, draught, volume, area):
    assert hydrostatics(hull, draught, "volume", "waterplane_area") == pytest.approx([volume, area], rel=1e-9)


def test_a_turn_is_by_the_right_hand_rule_about_the_given_point():
    assert hydrostatics(f"rotate({CUBE}, 90 deg, about = (2, 0, 0) m)", 1, "lcb", "tcb") == pytest.approx([1, -1])


def test_shapes_that_do_not_overlap_have_no_intersection():
    assert "do not overlap" in only_error(f"let x = intersection({CUBE}, translate({CUBE}, (5, 0, 0) m))")


def test_a_sponson_does_not_move_the_centre_plane():
    hull = "union(box((0, 50) m, (-5, 5) m, (0, 5) m), box((20, 22) m, (4, 9) m, (4.5, 5) m))"
    assert run(f"vessel v {{ hull = {hull} }}").value("v.centre_plane") == 0
