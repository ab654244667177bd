"""Mean positions and steady loads. Expected values: hand calculations, MoorPy and symmetry."""

import numpy as np
import pytest

from helpers import moored, on_mooring, run, value

PUSH = "force push { value = (30, 18, -20) kN, at = shift + (4, -1, 2) m }"


def rest(weather="", fields="", **spec):
    return run(moored(weather, **spec) + on_mooring("mooring_statics", fields))


def line_loads(result):
    return np.array([result.value(f'r.force("{name}")') for name in ("surge", "sway", "heave", "roll", "pitch", "yaw")])


@pytest.mark.slow
@pytest.mark.parametrize("lost", [None, 2])
def test_the_position_is_moorpys_for_a_body_with_the_same_hydrostatics(lost):
    import moorpy

    fields = "" if lost is None else "without = [m.leg[180 deg]]"
    text = moored("force push { value = (40, 15, 0) kN, at = (0, 0, 0) m }") + on_mooring("mooring_statics", fields)
    # MoorPy's body has one metacentre, so the hull is square.
    ours = run(text.replace("(-10 m * s, 10 m * s), (-4 m * s, 4 m * s)", "(-6.25, 6.25) m, (-6.25, 6.25) m"))
    system, metacentre = moorpy.System(depth=40, rho=1025, g=9.80665), np.array([0, 0, 12.5**2 / 24 - 1])
    system.addBody(
        0, np.zeros(6), m=320e3, v=312.5, AWP=156.25, rM=metacentre, f6Ext=np.array([40e3, 15e3, 0, 0, 0, 0])
    )
    for number, (fairlead, length) in enumerate(
        [((10, 0, 0), 300), ((0, 4, 0), 306), ((-10, 0, 0), 300), ((0, -4, 0), 306)]
    ):
        if number != lost:
            system.addPoint(1, np.array([*300 * np.sign(fairlead[:2]), -40.0]))
            system.addPoint(1, np.array(fairlead, dtype=float))
            system.bodyList[0].attachPoint(len(system.pointList), fairlead)
            kind = {"name": "", "m": 400 / 9.80665, "d_vol": 0, "w": 400, "EA": 200e6}
            system.addLine(length, kind, pointA=len(system.pointList) - 1, pointB=len(system.pointList))
    system.initialize()
    system.solveEquilibrium(tol=1e-4)
    x, y, z, *_, yaw = system.bodyList[0].r6
    assert ours.value("r.position") == pytest.approx((x, y, z), abs=0.01)
    assert ours.value("r.yaw") == pytest.approx(yaw, abs=2e-3)
    assert ours.value("r.max_tension") == pytest.approx(max(line.TB for line in system.lineList), rel=2e-3)


def test_the_lines_pull_the_vessel_down_by_their_vertical_tension():
    result = rest()
    sinkage = (320e3 + result.value("sum(r.lines.vertical_tension)") / 9.80665) / 1025 / 160
    assert (result.value("r.draught") + 2, result.value("r.freeboard")) == pytest.approx((sinkage, 5 - sinkage))


def test_a_high_force_heels_the_vessel_as_the_wall_sided_formula_says():
    couple = "force { value = (0, -100, 0) kN, at = (0, 0, 5) m }, force { value = (0, 100, 0) kN, at = (0, 0, -5) m }"
    result = rest(couple)
    heel, volume = result.value("r.heel"), (320e3 - result.value('r.force("heave")') / 9.80665) / 1025
    radius, draught = 8**3 * 20 / 12 / volume, volume / 160
    lever = np.sin(heel) * (radius * (1 + np.tan(heel) ** 2 / 2) + draught / 2 - 2)
    assert heel > 0.1
    assert 1025 * 9.80665 * volume * lever - result.value('r.force("roll")') == pytest.approx(
        1e6 * np.cos(heel), rel=1e-4
    )


@pytest.mark.slow
@pytest.mark.parametrize("heading", [0, 90, 180])
def test_wind_and_current_act_on_the_projected_areas(heading):
    weather = (
        f"wind {{ speed = 20 m/s, heading = {heading} deg }}, current {{ speed = 1 m/s, heading = {heading} deg }}"
    )
    parts = """current_cd = 0.8, windage house { profile = [(-2, 3), (2, 3), (2, 7), (-2, 7)] m, breadth = 5 m, shape_coefficient = 1.2 }
               windage mast { area = 10 m^2, at = (0, 0, 40) m }"""
    calm, pushed = rest(), rest(weather, vessel=parts)
    draught, width = calm.value("r.draught") + 2, 20 if heading == 90 else 8
    wind = width * (5 - draught) + 1.2 * 4 * (4 if heading == 90 else 5) + 10 * ((42 - draught) / 10) ** 0.24
    expected = 1.225 * 200 * wind + 1025 / 2 * 0.8 * width * draught
    way = np.cos(np.radians(heading)), np.sin(np.radians(heading))
    assert line_loads(pushed)[:2] == pytest.approx(-expected * np.array(way), rel=1e-4, abs=1)


def test_a_column_in_a_current_has_the_drag_of_its_drag_part_and_no_more():
    text = moored(
        "current { speed = 1 m/s, heading = 0 deg }",
        "drag all { start = (0, 0, -3) m, end = (0, 0, 3) m, diameter = 12 m, cd = 0.6 }",
    )
    text = text.replace(
        "box((-10 m * s, 10 m * s), (-4 m * s, 4 m * s), (-2 m * s, 3 m * s))",
        "cylinder((0, 0, -3) m, (0, 0, 3) m, 12 m)",
    )
    result = run(text + on_mooring("mooring_statics"))
    assert -line_loads(result)[0] == pytest.approx(1025 / 2 * 0.6 * 12 * (result.value("r.draught") + 3), rel=5e-3)


TABLE = """current_coefficients { frontal_area = 16 m^2, lateral_area = 40 m^2, length = 20 m, at = (0, 0, 0) m
  table = table {
    | heading [deg] | cx   | cy  | cn    |
    | 0             | 0.5  | 0   | 0     |
    | 45            | 0.3  | 0.6 | -0.05 |
    | 90            | 0    | 0.9 | 0     |
    | 135           | -0.3 | 0.6 | 0.05  |
    | 180           | -0.5 | 0   | 0     |
  } }"""


@pytest.mark.slow
@pytest.mark.parametrize("side", [1, -1])
def test_coefficients_are_read_at_the_heading_that_the_vessel_has_turned_to(side):
    result = rest(f"current {{ speed = 1 m/s, heading = {30 * side} deg }}", loading=TABLE)
    yaw = result.value("r.yaw")
    share = abs(np.radians(30 * side) - yaw) / np.radians(45)
    force = 1025 / 2 * complex(16 * (0.5 - 0.2 * share), side * 40 * 0.6 * share) * np.exp(1j * yaw)
    assert yaw * side < 0
    assert -line_loads(result)[[0, 1, 5]] == pytest.approx(
        [force.real, force.imag, -side * 1025 / 2 * 800 * 0.05 * share], rel=1e-4
    )


@pytest.mark.slow
def test_nothing_depends_on_the_origin_or_the_reference_point():
    here, there = rest(PUSH), rest(PUSH, shift=(30, -7, 2), vessel="reference_point = (1, 2, 3) m")
    for name in ("lines.tension", "heel", "trim", "yaw", "freeboard"):
        assert there.value(f"r.{name}") == pytest.approx(here.value(f"r.{name}"), rel=1e-6)


@pytest.mark.slow
def test_a_model_follows_froudes_law():
    weather = "force { value = (30, 18, 0) kN * s^3, at = (4, -1, 2) m * s }, current { speed = sqrt(s) * 1 m/s, heading = 70 deg }"
    full, small = rest(weather), rest(weather, scale=0.02)
    assert small.value("r.max_tension") == pytest.approx(0.02**3 * full.value("r.max_tension"), rel=1e-5)
    assert small.value("r.offset") == pytest.approx(0.02 * full.value("r.offset"), rel=1e-5)


@pytest.mark.slow
def test_on_one_line_the_vessel_swings_round_to_lie_beyond_its_anchor():
    result = rest(
        "force { value = (20, 0, 0) kN, at = (0, 0, 0) m }", "without = [m.leg[b] for b in [90, 180, 270] deg]"
    )
    # The catenary's closed form, for this horizontal tension and the fairlead's height.
    scale, height = 20e3 / 400, 40 + result.value("r.position.z") + 10 * -np.sin(result.value("r.trim"))
    hanging = np.sqrt(height * (height + 2 * scale))
    reach = 300 - hanging + scale * np.arcsinh(hanging / scale)
    assert result.value("r.offset") == pytest.approx(300 + reach + 10, abs=0.05)
    assert abs(result.value("r.yaw")) == pytest.approx(np.pi)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("weather", "fields", "cause"),
    [
        (PUSH, "without = m.lines", "drifts away"),
        (
            "force { value = (0, 900, 0) kN, at = (0, 0, 60) m }, force { value = (0, -900, 0) kN, at = (0, 0, 0) m }",
            "",
            "capsizes",
        ),
        ("force { value = (0, 0, -9000) kN, at = (0, 0, -1) m }", "", "sinks|seabed"),
    ],
)
def test_with_no_position_the_run_is_incomplete_and_says_why(weather, fields, cause):
    result = rest(weather, fields)
    assert result.verdict == "incomplete"
    assert any(word in result.to_dict()["analyses"]["r"]["cause"] for word in cause.split("|"))


@pytest.mark.slow
def test_taut_tethers_hold_a_vessel_that_would_capsize_without_them():
    text = """
    vessel v { hull = box((-5, 5) m, (-5, 5) m, (-10, 5) m), baseline = -10 m }
    loading l { vessel = v, weight all { mass = 600 t, cog = (0, 0, 4) m } }
    line_type tendon { wet_weight = 0 N/m, stiffness = 1000 MN }
    mooring m { for x in [-5, 5] m { for y in [-5, 5] m {
      line leg { fairlead = (x, y, -10 m), anchor = (x, y), segment { type = tendon, length = 89.9 m } } } } }
    environment e { depth = 100 m }
    analysis r: mooring_statics { loading = l, mooring = m, environment = e }"""
    result = run(text)
    draught = result.value("r.draught")
    pull = (1025 * 100 * draught - 600e3) * 9.80665
    assert pull == pytest.approx(4e9 * (100 - draught - 89.9) / 89.9, rel=1e-5)
    assert result.value('r.stiffness("surge", "surge")') == pytest.approx(pull / (100 - draught), rel=1e-4)


HELD = (
    moored()
    + "for x in [0, 2.5] m { analysis held: mooring_statics { mooring = m, environment = e, held_at = (x, 0 m, 0 m) } }"
)


def test_the_load_offset_curves_pass_through_the_held_positions_and_end_at_the_breaking_load():
    result = run(HELD)
    assert result.value("held[0 m].restoring_force(0 deg)(2.5 m)") == pytest.approx(
        -result.value('held[2.5 m].force("surge")'), rel=1e-5
    )
    assert result.value("held[0 m].offset_tension(0 deg)(2.5 m)") == pytest.approx(
        result.value("held[2.5 m].max_tension"), rel=1e-3
    )
    assert result.value("crossing(held[0 m].offset_tension(0 deg), 2000 kN)") > 5


@pytest.mark.slow
def test_tension_falls_along_a_line_by_its_weight_times_the_height():
    line = "held[2.5 m].line(m.leg[180 deg])"
    top, foot, horizontal = (
        value(f"{line}.{name}", HELD) for name in ("tension_along(300 m)", "tension_along(0 m)", "horizontal_tension")
    )
    assert (top - foot, foot) == pytest.approx((400 * 40, horizontal), rel=1e-3)


@pytest.mark.slow
def test_the_tension_under_a_buoy_is_not_hidden_by_that_at_the_fairlead():
    text = """
    line_type heavy { wet_weight = 1000 N/m, stiffness = 1e5 MN }, line_type rope { wet_weight = 0 N/m, stiffness = 1e5 MN }
    mooring m { line a { fairlead = (0, 0, 0) m, anchor = (100, 0) m
      segment { type = heavy, length = 300 m }, buoy { buoyancy = 80 kN }, clump { weight = 30 kN }, segment { type = rope, length = 400 m } } }
    environment e { depth = 200 m }
    analysis r: mooring_statics { mooring = m, environment = e, held_at = (0, 0, 0) m }"""
    result = run(text)
    assert (result.value("r.max_tension"), result.value("r.peak_tension")) == pytest.approx((0, 50e3), abs=1)
    assert "judge `peak_tension`" in str(result)
    for requirement, count in (("max_tension <= 40 kN", 1), ("peak_tension <= 60 kN", 0)):
        assert len(run(f"{text}\nconstraint c {{ require r.{requirement} }}").reservations) == count


def test_the_stored_result_has_the_whole_stiffness_matrix():
    result = run(HELD)
    stored = result.to_dict()["analyses"]["held[0 m]"]["results"]
    assert stored["stiffness"]["pitch"]["surge"]["value"] == result.value('held[0 m].stiffness("pitch", "surge")')
    assert [line["name"] for line in stored["lines"]] == [f"leg[{angle} deg]" for angle in (0, 90, 180, 270)]


@pytest.mark.slow
def test_a_drag_part_leaves_the_hulls_ends_to_the_current():
    current, part = (
        "current { speed = 1 m/s, heading = 0 deg }",
        "drag d { start = (-10, 0, -1) m, end = (10, 0, -1) m, diameter = 9 m, cd = 1 }",
    )
    assert line_loads(rest(current, vessel=part))[0] == pytest.approx(line_loads(rest(current))[0])


@pytest.mark.slow
@pytest.mark.parametrize("point", [(0, 0, 0), (-10, 0, -2)])
def test_a_vessel_on_a_bow_line_lies_head_to_wind_wherever_its_reference_point_is(point):
    result = rest(
        "wind { speed = 25 m/s, heading = 180 deg }",
        "without = [m.leg[b] for b in [90, 180, 270] deg]",
        vessel=f"reference_point = {point} m",
    )
    assert result.value("r.yaw") == pytest.approx(0, abs=1e-6)
