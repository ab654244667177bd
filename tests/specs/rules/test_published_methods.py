"""Verdicts and refusals of the packs for clearance, plates and engines. Their figures are tested in specs/validation."""

import pytest

from helpers import errors, only_error, reserved, run

SHIP = {
    "law": '"barrass"',
    "draught": "15.5 m",
    "squat_factor": "1",
    "length": "293 m",
    "breadth": "48 m",
    "block_coefficient": "0.844",
}
PLATE = {"length": "1.5 m", "width": "600 mm", "thickness": "10.5 mm", "yield_stress": "235 MPa"}
SEGMENTS = 'table {\n| name | depth [m] | width [m] | manoeuvring_width [m] | clearance [m] | speed [kn] |\n| "a" | 18 | 150 | 120 | 1.5 | 6 |\n}'
CYLINDERS = "table {\n| cylinder | manifold | temperature [degC] |\n| 1 | 1 | 365 |\n| 2 | 1 | 335 |\n}"
USUAL = {
    "shallow_water.keel_clearance": SHIP | {"waters": '"port"', "speed": "7.3 kn", "depth": "18 m", "width": "150 m", "bottom_factor": "1.1", "wave_height": "0 m", "wave_factor": "1"},
    "shallow_water.route": SHIP | {"segments": SEGMENTS},
    "dnv.rp_c201.plate_buckling": PLATE | {"longitudinal_stress": "100 MPa", "transverse_stress": "20 MPa", "shear_stress": "0 MPa"},
    "plates.compressive_strength": PLATE | {"condition": '"cracked"', "crack_length": "150 mm", "stress": "140 MPa", "safety_factor": "1.25"},
    "engines.exhaust_temperatures": {"cylinders": CYLINDERS, "manifolds": "[480] degC", "greatest_spread": "5 %"},
}  # fmt: skip
CLEARANCE, ROUTE, BUCKLING, STRENGTH, EXHAUST = USUAL


def check(rule, changes):
    inputs = "\n".join(f"{name} = {value}" for name, value in (USUAL[rule] | changes).items() if value)
    return f"check c: {rule} {{\n{inputs}\n}}\n"


@pytest.mark.parametrize(
    ("rule", "changes", "verdict"),
    [
        *((rule, {}, "pass") for rule in USUAL),
        (CLEARANCE, {"speed": "7.5 kn"}, "fail"),
        (CLEARANCE, {"width": "5 km", "speed": "12 kn", "depth": "17.5 m"}, "fail"),
        (STRENGTH, {"condition": '"repaired"', "crack_length": "590 mm"}, "incomplete"),
        (CLEARANCE, {"depth": "3 m"}, "fail"),
        (CLEARANCE, {"waters": '"malacca"'}, "fail"),
        (CLEARANCE, {"waters": '"open_coastal"', "speed": "1 kn"}, "fail"),
        (CLEARANCE, {"breadth": None}, "incomplete"),
        (ROUTE, {"water_level": "-0.5 m"}, "fail"),
        (ROUTE, {"segments": SEGMENTS.replace("120", "151")}, "fail"),
        (BUCKLING, {"transverse_stress": "90 MPa"}, "fail"),
        (BUCKLING, {"longitudinal_stress": "-205 MPa", "transverse_stress": "0 MPa"}, "fail"),
        (BUCKLING, {"shear_stress": "-100 MPa"}, "fail"),
        (STRENGTH, {"stress": "145 MPa"}, "fail"),
        (STRENGTH, {"crack_length": "300 mm"}, "incomplete"),
        (STRENGTH, {"thickness": "6 mm"}, "incomplete"),
        (EXHAUST, {"greatest_spread": "4.7 %"}, "fail"),
        (EXHAUST, {"greatest_rise": "140 K"}, "fail"),
        (EXHAUST, {"least_turbine_ratio": "1.1"}, "incomplete"),
    ],
)
def test_verdicts(rule, changes, verdict):
    assert run(check(rule, changes)).verdict == verdict


@pytest.mark.parametrize(
    ("rule", "name", "value", "words"),
    [
        (CLEARANCE, "depth", "-18 m", "must be more than 0"),
        (CLEARANCE, "width", "40 m", "no wider than the ship"),
        (CLEARANCE, "bottom_factor", "0.9", "would let the ship ground"),
        (BUCKLING, "width", "2 m", "the shorter side"),
        (BUCKLING, "thickness", "10.5 m", "too thick"),
        (BUCKLING, "modulus", "206000 GPa", "check its unit"),
        (EXHAUST, "greatest_imbalance", "3 %", "one manifold"),
        (EXHAUST, "manifolds", "[480] K", "degC"),
        (STRENGTH, "crack_length", "0.7 m", "right across"),
        (EXHAUST, "greatest_spread", "5", "100 % or more"),
        (EXHAUST, "greatest_rise", "150 degC", "in K"),
    ],
)
def test_impossible_input_is_marked_where_it_is_written(rule, name, value, words):
    error = errors(check(rule, {name: value}))[0]
    assert words in str(error) and error.span.text == value


def test_a_check_with_no_limit_is_refused():
    assert "sets no limit" in only_error(check(EXHAUST, {"greatest_spread": None}))


def test_particulars_come_from_the_hull():
    from_hull = {"vessel": "v", "length": None, "breadth": None, "block_coefficient": None}
    result = run(check(CLEARANCE, from_hull) + "vessel v { hull = box((0, 293) m, (-24, 24) m, (0, 25) m) }")
    assert result.value("c.squat") == pytest.approx(run(check(CLEARANCE, {})).value("c.squat") / 0.844)


def test_a_damaged_plate_is_never_stronger_than_an_intact_one_or_than_yield():
    corner = {
        "length": "2.4 m",
        "thickness": "14.9 mm",
        "imperfection": "0.05",
        "crack_length": "60 mm",
        "crack_angle": "90 deg",
    }
    result = run(check(STRENGTH, corner))
    assert result.value("c.cracked") > 1 and result.value("c.share") == 1


def test_a_refusal_that_only_a_solver_shows_makes_the_check_incomplete():
    result = run("""vessel v { hull = box((0, 9) m, (-2, 2) m, (0, 3) m) }
        analysis h: hydrostatics { vessel = v, draught = 2 m }
        rule r(x: length) { refuse { when = x > 0.5 m, message = "too high" }, clause "1" { require x > 0 m } }
        check c: r { x = h.kb }""")
    assert result.verdict == "incomplete" and "too high" in str(result)


OPEN_LAW = {"law": '"barrass_open"'}
DEEP = {"depth": "30 m"}


@pytest.mark.parametrize(
    ("rule", "changes", "codes"),
    [
        *((rule, {}, set()) for rule in USUAL),
        (CLEARANCE, {"depth": "21.6 m"}, set()),
        (CLEARANCE, {"depth": "21.8 m"}, {"outside_range"}),
        (CLEARANCE, DEEP | {"squat_factor": "1.5"}, set()),
        (CLEARANCE, DEEP | {"squat_factor": "1.5", "block_coefficient": "0.95"}, {"outside_range"}),
        (CLEARANCE, DEEP | {"squat_factor": "2", "block_coefficient": "0.95"}, set()),
        (CLEARANCE, OPEN_LAW | {"width": None}, {"left_out"}),
        (CLEARANCE, OPEN_LAW | {"width": "1 km"}, set()),
        (CLEARANCE, OPEN_LAW | {"width": None, "waters": '"open_coastal"'}, set()),
        (CLEARANCE, {"bottom_factor": "1.09"}, {"relaxed_figure"}),
        (CLEARANCE, {"wave_height": "0.1 m", "wave_factor": "0.33"}, set()),
        (CLEARANCE, {"wave_height": "0.1 m", "wave_factor": "0.3"}, {"relaxed_figure"}),
        (CLEARANCE, {"wave_height": "0.1 m", "wave_factor": "0.33", "speed": "10 kn"}, {"relaxed_figure"}),
        (ROUTE, {"water_level": "3.8 m"}, {"outside_range"}),
        (ROUTE, {"water_level": "3.8 m", "squat_factor": "1.5"}, set()),
        (BUCKLING, {"thickness": "5.1 mm"}, set()),
        (BUCKLING, {"thickness": "4.9 mm"}, {"not_judged"}),
        (BUCKLING, {"modulus": "193 GPa"}, set()),
        (BUCKLING, {"modulus": "70 GPa"}, {"outside_range"}),
        (BUCKLING, {"material_factor": "1.14"}, {"relaxed_figure"}),
        (STRENGTH, {"safety_factor": "1", "stress": "164 MPa"}, set()),
        (STRENGTH, {"safety_factor": "1", "stress": "166 MPa"}, {"fit_error"}),
        (STRENGTH, {"yield_stress": "255 MPa"}, set()),
        (STRENGTH, {"yield_stress": "265 MPa"}, {"outside_range"}),
        (STRENGTH, {"condition": '"repaired"'}, set()),
        (STRENGTH, {"condition": '"repaired"', "crack_length": None}, {"left_out"}),
        (STRENGTH, {"thickness": "6 mm"}, set()),
    ],
)
def test_reservations(rule, changes, codes):
    assert reserved(check(rule, changes)) == codes


@pytest.mark.parametrize(
    ("rule", "changes", "verdict"),
    [
        (CLEARANCE, OPEN_LAW | {"speed": "7.4 kn"}, "pass"),
        (CLEARANCE, OPEN_LAW | {"speed": "7.6 kn"}, "incomplete"),
        (CLEARANCE, OPEN_LAW | {"speed": "7.6 kn", "width": "1 km"}, "pass"),
        (CLEARANCE, OPEN_LAW | {"speed": "11 kn"}, "fail"),
        (CLEARANCE, DEEP | {"speed": "23 kn", "width": "400 m"}, "pass"),
        (CLEARANCE, DEEP | {"speed": "24 kn", "width": "400 m"}, "incomplete"),
        (ROUTE, OPEN_LAW, "pass"),
        (ROUTE, OPEN_LAW | {"segments": SEGMENTS.replace("| 6 |", "| 9 |")}, "incomplete"),
        (ROUTE, {"segments": SEGMENTS.replace("| 6 |", "| 24 |").replace("18 | 150", "30 | 400")}, "incomplete"),
    ],
)
def test_a_squat_that_is_known_to_be_too_low_gives_no_pass(rule, changes, verdict):
    assert run(check(rule, changes)).verdict == verdict


def test_only_the_rules_own_figure_is_an_override():
    assert "overridden" not in str(
        run(
            check(BUCKLING, {"modulus": "206 GPa"}) + check(ROUTE, {"water_level": "1 m"}).replace("check c", "check d")
        )
    )
    assert "overridden" in str(run(check(BUCKLING, {"material_factor": "1.3"})))


def test_the_unconfirmed_cap_on_the_width_is_named_where_it_acts():
    assert ["width of influence" in str(run(check(CLEARANCE, {"width": width}))) for width in ("150 m", "5 km")] == [
        False,
        True,
    ]


def test_a_study_cannot_pass_on_the_result_of_a_refused_check():
    result = run("""let x = 2
        rule r(a: number) { refuse { when = a < 1, message = "too low" }, let b = a, clause "1" { require a > 0 } }
        check k: r { a = x }
        constraint c { require k.b < 5 }
        sweep s { vary x { values = [0.5, 2] }, checks = [c] }""")
    assert result.value("s.table.verdict") == ["incomplete", "pass"]
