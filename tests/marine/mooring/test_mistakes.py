"""Mistakes in a mooring, its line types and the loads on it."""

import pytest

from helpers import errors, moored, on_mooring, only_error, run, value

CHAIN = 'line_type c: studless_chain {{ grade = "R3", diameter = 50 mm, {} }}'
STATICS = on_mooring("mooring_statics")
HELD = "analysis r: mooring_statics { mooring = m, environment = e, held_at = (0, 0, 0) m }"


def extra(fairlead="(0, 0, 0)", anchor="(200, 0)", parts="segment { type = chain, length = 230 m }"):
    return moored(lines=f"line extra {{ fairlead = {fairlead} m, anchor = {anchor} m\n{parts} }}")


@pytest.mark.parametrize(
    "analysis", [STATICS, HELD, on_mooring("mooring_tensions"), on_mooring("motions"), on_mooring("wave_loads")]
)
@pytest.mark.parametrize(
    ("text", "words", "place"),
    [
        (
            extra(parts="segment { type = chain, length = 190 m }"),
            "`extra` is too short to reach: it is 190 m long",
            "line extra",
        ),
        (extra(fairlead="(0, 0, -45)"), "below the seabed", "(0, 0, -45) m"),
        (moored().replace("depth = 40 m * s", ""), "needs a water depth", "e"),
    ],
    ids=["short", "buried", "no depth"],
)
def test_a_mooring_that_cannot_lie_at_its_site_gets_a_located_error(text, words, place, analysis):
    (error,) = errors(text + analysis)
    assert words in error.message
    assert error.span.text == place


def test_a_vessel_may_be_held_where_a_line_would_break():
    result = run(moored() + HELD.replace("(0, 0, 0)", "(15, 0, 0)"))
    assert result.value("r.max_tension") > 2e6
    assert ["above the breaking load" in one["message"] for one in result.reservations] == [True]


ROWS = "| heading [deg] | cx | cy | cn |\n" + "".join(
    f"| {h} | {x} | {y} | 0 |\n" for h, x, y in [(0, 1, 0), (45, 0.7, 0.7), (90, 0, 1), (135, -0.7, 0.7), (180, -1, 0)]
)
TABLE = f"wind_coefficients {{ frontal_area = 1 m^2, lateral_area = 1 m^2, length = 1 m, at = (0, 0, 0) m, table = table {{\n{ROWS}}} }}"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (extra(parts=""), "has no segment"),
        (
            extra(parts="buoy { buoyancy = 1 kN }, segment { type = chain, length = 230 m }"),
            "this buoy lies at the anchor",
        ),
        (
            extra(parts="segment { type = chain, length = 230 m }, clump { weight = 1 kN }"),
            "this clump lies at the fairlead",
        ),
        (extra(anchor="(200, 0, -40)"), "needs 2 values"),
        ("mooring m { }", "needs either `line` blocks or a `file`"),
        ("line_type c { mass = 1 kg/m, stiffness = 1 MN }", "has no weight"),
        (
            "line_type c { mass = 1 kg/m, diameter = 1 mm, wet_weight = 1 N/m, stiffness = 1 MN }",
            "has its weight twice",
        ),
        ('line_type c: studles_chain { grade = "R3", diameter = 50 mm }', "did you mean `studless_chain`"),
        ('line_type c: studless_chain { grade = "R3", diameter = 50 m }', "at most"),
        (CHAIN.format("corroded_breaking_load = 20 MN"), "more than the breaking load as new"),
        (CHAIN.format('construction = "polyester"'), "give its `construction`"),
        (CHAIN.format("nominal_diameter = 200 mm"), "give its `nominal_diameter`"),
        (CHAIN.format("corrosion_allowance = 4 cm"), "half of the diameter"),
        (CHAIN.format("mass = 50 kg/m, wet_weight = 400 N/m"), "has its weight twice"),
        (moored().replace("48 mm", "480 mm"), "no chain has a bar"),
        (moored(vessel=TABLE.replace("| 0 | 1 | 0 |", "| 0 | 1 | 0.5 |")), "push sideways"),
        (moored() + on_mooring("mooring_statics", "held_at = (0, 0, 0) m"), "either `loading` or `held_at`"),
        (
            moored() + on_mooring("mooring_statics", "water_density = 1000 kg/m^3"),
            "the loading gives the water's density",
        ),
        (moored() + HELD.replace("(0, 0, 0)", "(90, 0, 0)"), "from here `leg[180 deg]` is too short"),
        (
            moored()
            + "mooring n { line a { fairlead = (0, 0, 0) m, anchor = (9, 0) m, segment { type = chain, length = 90 m } } }\n"
            + on_mooring("mooring_statics", "without = [n.a]"),
            "not a line of `m`",
        ),
        (moored() + on_mooring("mooring_fatigue"), "scatter table"),
        (
            moored("waves: scatter { hs = [1] m, tp = [6] s, occurrences = [1] }") + on_mooring("mooring_tensions"),
            "use `mooring_fatigue`",
        ),
        (moored("wind { speed = 1 m/s, heading = 0 deg }, wind { speed = 2 m/s, heading = 0 deg }"), "only one `wind`"),
        (moored(vessel="windage w { area = 3 m^2 }"), "no size or no place"),
        (moored(vessel=TABLE.replace("| 0 | 1 | 0 |", "| 0 | -1 | 0 |")), "against the flow"),
        (moored(vessel=TABLE.replace("| 90 | 0 | 1 | 0 |\n", "")), "gap of more than 45°"),
    ],
    ids=lambda value: value if len(value) < 50 else "",
)
def test_a_mistake_gets_one_error_that_names_it(text, words):
    assert words in only_error(text)


def test_a_blank_coefficient_gives_no_position():
    result = run(
        moored("wind { speed = 9 m/s, heading = 0 deg }", TABLE.replace("| 90 | 0 | 1 |", "| 90 | 0 | |")) + STATICS
    )
    assert result.verdict == "incomplete"


def test_a_let_keeps_a_name_that_an_inner_block_could_have():
    assert value("e.wind", "environment e { let wind = 20 m/s }") == 20


def test_a_result_does_not_hide_a_line_types_mistake():
    text = moored().replace("construction =", "corroded_breaking_load = h.lwl * 1 MN/m, construction =")
    assert run(text + STATICS + "analysis h: hydrostatics { vessel = v, draught = 1 m }").verdict == "incomplete"
