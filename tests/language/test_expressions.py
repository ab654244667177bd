"""What expressions come to. Expected values are plain arithmetic."""

import math
from datetime import date

import pytest

import spec_engine
from helpers import only_error, run, value

FUELS = 'let fuels = table {\n| name | factor | tank [m^3] |\n|---|---|---|\n| "diesel" | 3.206 | 400 |\n| "lng" | 2.75 | |\n}\n'
RAMP = "let ramp = curve([0, 1, 2, 4] s, [0, 2, 2, -2] m)\n"


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2^-1", 0.5),
        ("1 - 2 - 3", -4),
        ("8 / 2 / 2", 2),
        ("81_200 t / 1 t", 81200),
        ("(8 m^3)^(1 / 3) + 1 m", 3),
        ("sqrt(9 m^2) + abs(-1 m)", 4),
        ("(100 degC - 20 degC) / 1 K", 80),
        ("sum([10, 30] degC) / 2", 293.15),
        ("cos(90 deg)", 0),
        ("atan(1 m, -1 m)", 3 * math.pi / 4),
        ("[round(2.5), round(-2.5), floor(0.3 / 0.1), ceil(2.1)]", [3, -3, 3, 3]),
        ("round(1.2346 m, to = 1 mm)", 1.235),
        ("0 m .. 0.3 m step 0.1 m", [0, 0.1, 0.2, 0.3]),
        ("0 .. 10 step 4", [0, 4, 8, 10]),
        ("3 .. 1 step -1", [3, 2, 1]),
        ("1 .. 0", []),
        ("[a * b for a in [1, 2] for b in [10, 20] if a * b > 10]", [20, 20, 40]),
        ("(1, 2, 3) m + 2 * (1, 0, 0) m", (3, 2, 3)),
        ("((1, 2, 3) m).z", 3),
        ("item([5, 6], 2)", 6),
        ("min(3, [2, 4], 5)", 2),
        ("sum([m for m in [1] t if m > 2 t]) + 1 kg", 1),
        ("interpolate([3, 1], [30, 10], 2)", 20),
        ('interpolate([1, 3], [10, 30], 9, outside = "hold")', 30),
        ('lookup(fuels, name = "diesel").tank', 400),
        ("[row.factor for row in fuels]", [3.206, 2.75]),
        ("count(fuels)", 2),
        ("ramp(3 s)", 0),
        ("area(ramp, 0 s, 4 s)", 3),
        ("area(ramp, 2 s, 1 s)", 0),
        ("peak(ramp, 2.5 s, 4 s)", 1),
        ("crossing(ramp, 1 m)", 0.5),
        ('crossing(ramp, 1 m, direction = "falling")', 2.5),
        ("longest_outside(ramp, -1 m, 1 m)", 2),
        ("longest_outside(ramp, 2 m, 3 m)", 2),
    ],
)
def test_expression(expression, expected):
    assert value(expression, FUELS + RAMP) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(
    "expression",
    [
        "0.1 m + 0.2 m == 300 mm",
        "not 0.1 m + 0.2 m > 300 mm",
        "1 m < 1.000000001 m",
        "1 < 2 <= 2",
        '"a" != "b"',
        '"b" in ["a", "b"]',
        'date("2025-03-01") > date("2024-12-31")',
        "true or false and false",
        "any([false, true]) and all([true])",
        "not given(none) and given(0)",
        'not given(lookup(fuels, name = "lng").tank)',
        "not (given(none) and none > 1)",
    ],
)
def test_true(expression):
    assert value(expression, FUELS) is True


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        ("1 / 0", "not a finite number"),
        ("sqrt(-1)", "not a finite number"),
        ("ln(0)", "not a finite number"),
        ("10^400", "not a finite number"),
        ("tan(90 deg)", "not a finite number"),
        ("max([1e308] * 10)", "not a finite number"),
        ("interpolate([1, 3], [10, 30], 9)", "outside the range"),
        ('lookup(fuels, name = "lgn")', 'did you mean "lng"'),
        ("sum(fuels.tank)", "is blank"),
        ("item([1], 2)", "item 2"),
        ("min([])", "empty list"),
        ("all([])", "no evidence"),
        ("ramp(5 s)", "has no value at 5 s"),
        ("crossing(ramp, 9 m)", "does not reach"),
        ("min(1 t, ship.deadweight)", "`ship.deadweight` is not given"),
        ("0 * ship.deadweight", "`ship.deadweight` is not given"),
        ("if ship.deadweight > 1 t then 1 else 1", "`ship.deadweight` is not given"),
        ("count([n for n in [1] t if n > ship.deadweight])", "`ship.deadweight` is not given"),
        ("ship.deadweight > 1 t or true", "`ship.deadweight` is not given"),
        ("not ship.deadweight > 1 t", "`ship.deadweight` is not given"),
        ("any([true, ship.deadweight > 1 t])", "`ship.deadweight` is not given"),
    ],
)
def test_a_missing_value_spreads_with_its_cause(expression, cause):
    with pytest.raises(spec_engine.MissingValueError, match=cause):
        value(expression, FUELS + RAMP + "vessel ship { }")


def test_a_missing_value_keeps_its_dimension():
    assert "cannot add a length to a mass" in only_error("vessel ship { }\nlet x = 2 * ship.deadweight + 1 m")


def test_a_bad_value_in_a_branch_not_taken_is_no_error():
    assert value("x", 'let x = if true then 1 else count(csv("absent.csv")) + item([1], 0)') == 1


def test_a_choice_by_name_may_change_the_dimension():
    assert value(
        'limit("roll")', 'let limit(motion) = if motion == "heave" then 1 m else 3 deg', "deg"
    ) == pytest.approx(3)


def test_a_date_is_a_python_date():
    assert value('date("2025-03-01")') == date(2025, 3, 1)


def test_line_ends_inside_brackets_are_spaces_but_a_table_there_keeps_its_rows():
    assert value("n", "let n = count(\n table {\n | a |\n | 1 |\n | 2 |\n }\n)") == 2


def test_a_long_chain_of_lets_in_any_order():
    text = "\n".join(f"let x{n} = x{n + 1} + 1" for n in range(300)) + "\nlet x300 = 0"
    assert run(text).value("x0") == 300


CURVES = "let a = curve([0, 2, 4] m, [0, 4, 0] kN)\nlet b = curve([1, 5] m, [1, 5] kN)"


def test_curves_scale_and_add_over_the_range_that_they_share():
    assert value("area(2 * a - b / 2, 1 m, 4 m)", CURVES) == pytest.approx(14e3 - 3750)
    assert value("peak(-a + b, 1 m, 4 m)", CURVES) == pytest.approx(4e3)
    assert value("given((a + b)(0.5 m))", CURVES) is False
    assert "cannot add" in only_error(CURVES + "\nlet c = a + b * 1 m")
