import pytest

from helpers import BARGE, only_error, requirements, run, verdict

SKETCH = "vessel sketch { }\n"


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ("0.1 m + 0.2 m <= 0.3 m", "pass"),
        ("0.1 m + 0.2 m > 0.3 m", "fail"),
        ("0.1 + 0.2 - 0.3 == 0", "pass"),
        ("0.14999999 m >= 0.15 m", "fail"),
        ("1.003 m == 1 m within 3 mm", "pass"),
        ("1.0031 m == 1 m within 3 mm", "fail"),
        ("-101 m == -100 m within 1 %", "pass"),
        ("3.5 % == 3 % within 1 %", "fail"),
        ("3.5 % == 3 % within 1 points", "pass"),
        ("26 degC == 20 degC within 5 degC", "fail"),
        ("(1 <= 2 <= 3)", "pass"),
        ("3 >= 4 >= 1", "fail"),
        ("1 != 2", "pass"),
        ("not true", "fail"),
        ('"A" == "A"', "pass"),
        ("1 / 0 > 1", "incomplete"),
        ("not 0 / 0 > 1", "incomplete"),
        ("all([])", "incomplete"),
        ("none", "incomplete"),
        ("1 t == 1 t within sketch.deadweight", "incomplete"),
        ("2 t <= 1 t <= sketch.deadweight", "fail"),
        ("1 t <= 2 t <= sketch.deadweight", "incomplete"),
    ],
)
def test_verdict(condition, expected):
    assert verdict(condition, SKETCH) == expected


def test_a_double_comparison_is_two_requirements_on_the_middle_value():
    found = requirements("constraint c { require 2 m <= 3 m < 4 m }")
    assert [(r["actual"]["value"], r["relation"], r["limit"]["value"], r["margin"]) for r in found] == [
        (3, ">=", 2, 0.5),
        (3, "<", 4, 0.25),
    ]


def test_a_relative_tolerance_is_given_as_an_absolute_one():
    (found,) = requirements("constraint c { require 201 t == 200 t within 2 % }")
    assert (found["tolerance"], found["margin"]) == ({"value": 4000, "unit": "kg"}, 0.75)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("", "incomplete"),
        ("for n in [] { require n > 0 }", "incomplete"),
        ("require true\nfor m in 1 t .. sketch.deadweight step 1 t { require true }", "incomplete"),
        ("require true\nfor m in 1 t .. sketch.deadweight step 1 t { clause a { require true } }", "incomplete"),
        ("require true\nclause empty { }", "incomplete"),
        ("applies = sketch.deadweight > 1 t\nrequire true", "incomplete"),
        ("applies = none\nrequire true", "incomplete"),
        ("applies = false\nrequire false", "not_applicable"),
        ("clause a { applies = false, require false }\nclause b { require true }", "pass"),
        ("require none\nrequire false\nrequire true", "fail"),
    ],
)
def test_nothing_passes_for_lack_of_evidence(body, expected):
    assert run(f"{SKETCH}constraint c {{\n{body}\n}}").verdict == expected


def test_a_constraint_in_a_loop_with_an_unknown_list_is_incomplete_and_not_lost():
    assert (
        run(SKETCH + "for m in 1 t .. sketch.deadweight step 1 t { constraint c { require true } }").verdict
        == "incomplete"
    )


def test_a_mistake_that_only_a_result_shows_makes_its_users_incomplete():
    text = (
        BARGE
        + """
    analysis level: hydrostatics { vessel = barge, draught = 1 m }
    loading odd { vessel = barge, water_density = (level.displacement - 9000 t) / level.volume, weight w { mass = 900 t, cog = (45, 0, 3) m } }
    analysis afloat: equilibrium { loading = odd }
    constraint c { require afloat.gm > 0 m }"""
    )
    (found,) = requirements(text)
    assert (found["verdict"], "`water_density` must be" in found["cause"]) == ("incomplete", True)


def test_a_tolerance_that_could_be_relative_or_absolute_is_refused():
    assert "relative or absolute" in only_error("constraint c { require 3 == 3 within 5 % * 3 }")


@pytest.mark.parametrize("failure", ["1 m / 0", "sunk.draught"])
def test_given_cannot_excuse_a_failure(failure):
    text = (
        BARGE
        + "loading heavy { vessel = barge, weight w { mass = 1e5 t, cog = (45, 0, 3) m } }\nanalysis sunk: equilibrium { loading = heavy }"
    )
    assert verdict(f"(if given({failure}) then {failure} else 2 m) > 1 m", text) == "incomplete"


@pytest.mark.parametrize(
    "condition",
    [
        "60 degC <= 110 % * 40 degC",
        "46 degC == 20 degC within 10 %",
        "abs(-30 degC) <= 20 degC",
        "5 K + (65 degC - 20 degC) <= 10 degC",
        "(1 m, 2 m) != (3 m, 2 t)",
        "5 m^0 == 5",
        '"deisel" in sketch.main_engines.fuel',
    ],
)
def test_a_comparison_that_would_mislead_is_refused(condition):
    assert "error" in only_error(f"{SKETCH}constraint c {{ require {condition} }}")


def test_an_empty_list_takes_its_dimension_from_the_default():
    assert (
        run("rule r(spans = [1 m]) { clause a { require sum(spans) < 1 m } }\ncheck c: r { spans = [] }").verdict
        == "pass"
    )
