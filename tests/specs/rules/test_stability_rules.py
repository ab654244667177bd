"""The stability and strength packs. Expected values: each rule's formulas and the wall-sided formula, by hand."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from helpers import run
from spec_engine.checks.packs import pack_rules
from stability_ships import (
    CARGO,
    FAST,
    GIRDER,
    HOLD,
    HOLED,
    MODU,
    MODULI,
    PASSENGER,
    PONTOON,
    S11,
    SAIL,
    SUPPLY,
    checked,
    failed,
)


def test_the_weather_criterion_of_a_wall_sided_hull():
    house = "windage house { profile = [(0, 12), (50, 12), (50, 22), (0, 22)] m }"
    result = checked(
        "imo.is_code_2008.weather",
        "bilge_keel_area = 24 m^2",
        vessel=house + "\nopening vent { at = (50, -8, 10) m }, opening other { at = (50, 8, 10) m }",
    )
    radius = 16**2 / 72
    gm = 3 + radius - 5.5
    lever = 504 * (600 * 6 + 500 * 14) / (9.81 * 9840e3)
    period = 2 * (0.373 + 0.023 * 16 / 6 - 0.043) * 16 / np.sqrt(gm)
    roll = np.radians(
        109 * 0.95 * (0.96 - 0.01 * 2 / 3) * np.sqrt((0.73 - 0.05) * np.interp(period, [12, 14], [0.065, 0.053]))
    )

    def spare(heel, level):
        return np.sin(heel) * (gm + radius * np.tan(heel) ** 2 / 2) - level

    steady, gust = (brentq(spare, 0, 0.5, args=(level,)) for level in (lever, 1.5 * lever))
    areas = (
        -quad(spare, steady - roll, gust, args=(1.5 * lever,))[0],
        quad(spare, gust, np.arctan(0.5), args=(1.5 * lever,))[0],
    )
    assert [
        result.value(f"item(c.{name}, 1)") for name in ("steady_lever", "steady_heel", "area_a", "area_b")
    ] == pytest.approx([lever, steady, *areas], rel=1e-4)


def test_the_heel_of_a_passenger_ship():
    result = checked("imo.is_code_2008.passenger", "passengers = 1000, crowd_offset = 5 m, service_speed = 10 m/s")
    assert result.value("c.crowding_lever") == pytest.approx(75 * 5000 / 9840e3)
    assert result.value("c.turning_lever") == pytest.approx(0.2 * 100 / 100 * 2.5 / 9.81)


def test_the_wave_moments_of_kvlcc2():
    # As TensorFEM's test file has them.
    inputs = "length = 320 m, block_coefficient = 0.8095, scantling_draught = 20.8 m, deck_modulus = 97 m^3, keel_modulus = 97 m^3"
    result = checked("iacs.ur_s11.longitudinal_strength", inputs, (330, 58, 30), 15, 14, analysis="still_water_loads")
    assert [result.value(f"c.{name}") for name in ("wave_hogging", "wave_sagging", "minimum_modulus")] == pytest.approx(
        [9.820e9, -10.601e9, 96.376], rel=1e-4
    )
    assert result.value("c.required_modulus") == pytest.approx(10.601e9 / 175e6, rel=1e-4)
    # 3 C L³ B (Cb + 0.7) cm⁴ by hand; and equal moduli put the neutral axis at half the depth.
    assert result.value("c.minimum_inertia") == pytest.approx(3e-8 * 10.75 * 320**3 * 58 * 1.5095)
    assert result.value("c.inertia") == pytest.approx(97 * 15)


CASES = [
    ("imo.is_code_2008.weather", "", {}, set()),
    ("imo.is_code_2008.weather", "", {"vessel": SAIL.format(3000)}, {"2.3.1.2"}),
    ("imo.is_code_2008.weather", "", {"vessel": "opening low { at = (50, 8, 7.5) m }"}, {"2.3.1.4"}),
    ("imo.is_code_2008.weather", "", {"vessel": SAIL.format(30000)}, {"2.3.1.2"}),
    ("imo.is_code_2008.weather", "", {"size": (60, 16, 4), "draught": 3.2, "kg": 6.5, "vessel": ""}, {"2.3.1.3"}),
    ("imo.is_code_2008.weather", "", {"vessel": "baseline = 1 m"}, {"inputs.baseline"}),
    ("imo.modu_code.intact", MODU, {"loading": "weight crane { mass = 100 t, cog = (50, 7, 5) m }"}, {"3.3.1.3"}),
    ("imo.is_code_2008.pontoon", "", PONTOON | {"kg": 17.6, "vessel": "baseline = -3 m"}, {"2.2.4.1"}),
    ("imo.is_code_2008.weather", "", {"kg": 6.6}, {"inputs.gm"}),
    ("imo.is_code_2008.weather", "wind_pressure = 0 Pa", {}, {"inputs"}),
    ("imo.is_code_2008.weather", "", {"vessel": "baseline = -1 m"}, {"inputs.baseline"}),
    ("imo.is_code_2008.general", "", {"loading": HOLED}, None),
    ("imo.is_code_2008.general", "", {"vessel": FAST}, None),
    ("imo.is_code_2008.passenger", PASSENGER.format(5, 15), {"vessel": FAST}, None),
    ("imo.is_code_2008.pontoon", "", PONTOON | {"vessel": 'type = "pontoon"'}, set()),
    ("imo.is_code_2008.pontoon", "", PONTOON | {"vessel": 'type = "ro_ro_passenger"'}, None),
    ("imo.is_code_2008.pontoon", "", PONTOON | {"vessel": "main_engine main { mcr = 900 kW }"}, None),
    ("imo.is_code_2008.pontoon", "", PONTOON | {"vessel": HOLD.replace(" }", ', use = "void" }')}, set()),
    ("imo.is_code_2008.pontoon", "", PONTOON | {"vessel": HOLD.replace(" }", ', use = "accommodation" }')}, None),
    ("imo.modu_code.intact", MODU, {"vessel": 'type = "cruise_ship"'}, None),
    ("floating_buildings.poland", "wind_pressure = 1 Pa", {"vessel": 'type = "passenger_ship"'}, None),
    (S11, MODULI.format(2.5), GIRDER | {"loading": HOLED}, None),
    (S11, MODULI.format(2.5), GIRDER | {"vessel": 'type = "container_ship"'}, None),
    (S11, MODULI.format(2.5), GIRDER | {"vessel": 'particulars { features = ["common_structural_rules"] }'}, None),
    (S11, MODULI.format(2.5), GIRDER | {"vessel": "baseline = 1 m"}, {"inputs.baseline"}),
    (S11, MODULI.format(2.5), GIRDER | {"draught": 7}, {"inputs.draught"}),
    (S11, MODULI.format(2.5) + ", inertia = 5 m^4", GIRDER, {"S11.3.1.2"}),
    ("imo.is_code_2008.weather", "", {"loading": HOLED}, None),
    ("imo.is_code_2008.passenger", PASSENGER.format(5, 15), {}, set()),
    ("imo.is_code_2008.passenger", PASSENGER.format(20, 15), {}, {"3.1.1"}),
    ("imo.is_code_2008.passenger", PASSENGER.format(5, 40), {}, {"3.1.2"}),
    ("imo.is_code_2008.passenger", PASSENGER.format(5, 15), {"vessel": 'type = "tanker"'}, None),
    ("imo.is_code_2008.pontoon", "", PONTOON, set()),
    ("imo.is_code_2008.pontoon", "", PONTOON | {"vessel": SAIL.format(9000)}, {"2.2.4.2"}),
    ("imo.is_code_2008.pontoon", "", PONTOON | {"kg": 17.6}, {"2.2.4.1"}),
    ("imo.is_code_2008.pontoon", "", PONTOON | {"vessel": "opening low { at = (50, 12, 6.5) m }"}, {"2.2.4.3"}),
    ("imo.is_code_2008.pontoon", "", {}, None),
    ("imo.is_code_2008.supply_vessel", "", SUPPLY, set()),
    ("imo.is_code_2008.supply_vessel", "", SUPPLY | {"kg": 6.2}, {"2.4.5.2.2", "2.4.5.2.3"}),
    ("imo.is_code_2008.supply_vessel", "stern_freeboard = 0.2 m", SUPPLY, {"2.4.4.2"}),
    ("imo.is_code_2008.supply_vessel", "", {"size": (120, 16, 12)}, None),
    ("imo.modu_code.intact", MODU, {}, set()),
    ("imo.modu_code.intact", MODU, {"vessel": SAIL.format(1500)}, {"3.3.1"}),
    ("imo.modu_code.intact", MODU.replace("surface", "self_elevating"), {}, {"3.2.1"}),
    ("imo.modu_code.intact", MODU, {"loading": HOLED}, None),
    ("imo.modu_code.damaged", 'unit = "surface"', {"loading": HOLED}, set()),
    (
        "imo.modu_code.damaged",
        'unit = "surface"',
        {"loading": HOLED, "vessel": 'opening door { at = (9, 8, 6.7) m, kind = "weathertight" }'},
        {"3.4.1"},
    ),
    ("imo.modu_code.damaged", 'unit = "surface"', {}, None),
    ("imo.load_lines.damage", "", {"loading": HOLED}, set()),
    (
        "imo.load_lines.damage",
        "",
        {"loading": HOLED, "vessel": 'opening door { at = (9, 0, 6.5) m, kind = "weathertight" }'},
        {"27(13)(a)"},
    ),
    ("imo.load_lines.damage", "", {"loading": HOLED, "kg": 6.8}, {"27(13)(c)", "27(13)(d)"}),
    ("imo.load_lines.damage", "", {"loading": HOLED, "vessel": "opening low { at = (9, 8, 9) m }"}, {"27(13)(e)"}),
    ("imo.load_lines.damage", "", {}, None),
    ("iacs.ur_s11.longitudinal_strength", MODULI.format(2.5), GIRDER, set()),
    ("iacs.ur_s11.longitudinal_strength", MODULI.format(1.8), GIRDER, {"S7.1"}),
    ("iacs.ur_s11.longitudinal_strength", MODULI.format(2.5), GIRDER | {"loading": CARGO, "draught": 4}, {"S11.3.1"}),
    ("iacs.ur_s11.longitudinal_strength", MODULI.format(2.5), GIRDER | {"size": (80, 16, 12)}, None),
]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rule", "inputs", "ship", "clauses"), CASES, ids=[f"{case[0]}-{n}" for n, case in enumerate(CASES)]
)
def test_what_passes_fails_and_does_not_apply(rule, inputs, ship, clauses):
    result = checked(rule, inputs, **ship)
    assert result.verdict == ("not_applicable" if clauses is None else "fail" if clauses else "pass"), str(result)
    assert failed(result) >= (clauses or set())


@pytest.mark.slow
@pytest.mark.parametrize("rule", pack_rules("floating_buildings"))
@pytest.mark.parametrize(
    ("pressure", "loading", "verdict"), [(100, "", "pass"), (9000, "", "fail"), (100, HOLED, "not_applicable")]
)
def test_each_guideline_for_floating_buildings(rule, pressure, loading, verdict):
    house = "windage house { area = 500 m^2, at = (50, 0, 5) m }"
    result = checked(rule, f"wind_pressure = {pressure} Pa", (100, 7, 1.6), 0.8, 2, house, loading)
    assert (result.verdict, "meant for a heel of up to 10°" in str(result)) == (verdict, verdict == "fail")


@pytest.mark.parametrize(
    ("rule", "inputs", "ship", "words"),
    [
        ("imo.is_code_2008.weather", "", {"draught": 4}, "B/d below 3.5"),
        ("imo.is_code_2008.passenger", PASSENGER.format(5, 40), {}, "Froude number"),
        ("imo.is_code_2008.pontoon", "", PONTOON | {"size": (130, 25, 6)}, "over 100 m"),
        ("imo.is_code_2008.supply_vessel", "", SUPPLY | {"draught": 5.5, "kg": 6}, "taken at 15°"),
        ("imo.modu_code.intact", MODU + ", wind_speed = 30 m/s", {}, "less than the Code's"),
        ("imo.modu_code.damaged", 'unit = "surface", wind_speed = 9 m/s', {"loading": HOLED}, "less than the Code's"),
        (
            "imo.load_lines.damage",
            "",
            {"vessel": HOLD.replace(" }", ", permeability = 0.6 }"), "loading": HOLED + " "},
            "permeability below",
        ),
        (
            "iacs.ur_s11.longitudinal_strength",
            MODULI.format(9),
            GIRDER | {"size": (100, 25, 12)},
            "special consideration",
        ),
    ],
)
def test_a_warning_outside_a_formulas_range(rule, inputs, ship, words):
    assert words in str(checked(rule, inputs, **ship))


@pytest.mark.parametrize(
    ("rule", "inputs"),
    [
        ("imo.is_code_2008.general", ""),
        ("imo.is_code_2008.passenger", PASSENGER.format(5, 15)),
        ("imo.modu_code.intact", MODU),
    ],
)
def test_a_curve_about_another_axis_alone_gives_no_verdict(rule, inputs):
    assert checked(rule, inputs, fields="axis = 90 deg").verdict == "incomplete"


@pytest.mark.parametrize(("rule", "inputs"), [("weather", ""), ("passenger", PASSENGER.format(1, 5)), ("pontoon", "")])
@pytest.mark.parametrize(("width", "is_skeg"), [(0.5, True), (9, False)])
def test_a_skeg_below_the_baseline_is_no_fault_but_a_part_of_the_hull_is(rule, inputs, width, is_skeg):
    result = run(f"""
    vessel v {{ hull = union(box((0, 60) m, (-9, 9) m, (0, 5.5) m), box((5, 45) m, ({-width / 2}, {width / 2}) m, (-0.8, 1) m)) }}
    loading l {{ vessel = v, weight all {{ mass = 2800 t, cog = (30, 0, 3) m }} }}
    analysis s: stability {{ loading = l }}
    check c: imo.is_code_2008.{rule} {{ stability = s\n{inputs} }}""")
    assert result.verdict == ("pass" if is_skeg else "not_applicable" if rule == "pontoon" else "fail")


@pytest.mark.slow
@pytest.mark.parametrize(("kg", "fails"), [(12, False), (20, True)])
def test_the_range_of_a_damaged_self_elevating_unit(kg, fails):
    side = "compartment side { shape = box((21, 39) m, (-26, -15) m, (-1, 8) m) }\nopening vent { at = (30, 0, 12) m }"
    result = checked(
        "imo.modu_code.damaged", 'unit = "self_elevating"', (60, 50, 7), 4.878, kg, side, "flooded = [v.side]"
    )
    row = next(row for row in result.to_dict()["checks"][0]["requirements"] if row["clause"] == "3.4.2")
    heel, end = (result.value(f"item(s.sides, 1).{name}") for name in ("heel", "vanishing_angle"))
    assert (row["actual"]["value"], row["limit"]["value"]) == pytest.approx((end - heel, np.radians(7) + 1.5 * heel))
    assert ("3.4.2" in failed(result)) == fails


@pytest.mark.parametrize("unit", ["surface", "self_elevating", "column_stabilised"])
@pytest.mark.parametrize("loss", [{"draught": 11.5}, {"kg": 14}], ids=["sinks", "capsizes"])
def test_a_damaged_unit_that_is_lost_fails(unit, loss):
    result = checked("imo.modu_code.damaged", f'unit = "{unit}"', loading=HOLED, fields='axis = "worst"', **loss)
    assert (failed(result), result.reservations) == ({"survival"}, [])


def test_a_damage_rule_needs_openings_to_judge():
    assert checked("imo.load_lines.damage", vessel="", loading=HOLED).verdict == "incomplete"


SEMI = """
vessel semi {
  hull = union([union([box((x - 6 m, x + 6 m), (y - 6 m, y + 6 m), (0, 40) m) for x in [-25, 25] m]) for y in [-25, 25] m], box((-31, 31) m, (-31, 31) m, (34, 40) m))
  compartment void { shape = box((19, 25) m, (19, 31) m, (16, 22) m) }
  for x in [-20, 20] m { for y in [-20, 20] m { opening vent { at = (x, y, 41 m) } } }
  windage derrick { area = 200 m^2, at = (0, 0, 60) m, shape_coefficient = 1.25 }
}
loading l { vessel = semi, weight all { mass = 11800 t, cog = (0, 0, 20) m } }
loading holed { vessel = semi, based_on = l, flooded = [semi.void] }
analysis s: stability { loading = l, axis = "worst" }
analysis d: stability { loading = holed, axis = "worst" }
check storm: imo.modu_code.intact { stability = s, unit = "column_stabilised", condition = "severe_storm" }
check collision: imo.modu_code.damaged { stability = d, unit = "column_stabilised" }
check flooding: imo.modu_code.damaged { stability = d, unit = "column_stabilised", damage = "flooding" }
check weak: imo.modu_code.intact { stability = s, unit = "column_stabilised", condition = "operating", wind_speed = 150 m/s }
check blown_over: imo.modu_code.damaged { stability = d, unit = "column_stabilised", wind_speed = 150 m/s }
"""


@pytest.mark.slow
def test_a_column_stabilised_unit_about_every_axis():
    assert run(SEMI).verdicts == {
        "storm": "pass",
        "collision": "pass",
        "flooding": "pass",
        "weak": "fail",
        "blown_over": "fail",
    }


@pytest.mark.slow
def test_the_booklet_has_a_table_of_conditions_and_a_page_for_each(tmp_path):
    run("""
    vessel v { hull = box((0, 100) m, (-8, 8) m, (0, 12) m), tank t { shape = box((9, 19) m, (0, 8) m, (0, 4) m), density = 1 t/m^3 }
      opening vent { at = (50, 0, 16) m }, windage house { area = 20 m^2, at = (9, 0, 14) m } }
    for kg in [5.5, 6.5] m {
      loading l { vessel = v, weight all { mass = 9700 t, cog = (50 m, 0 m, kg) }, fill t { amount = 5 % } }
      analysis s: stability { loading = l }
      check general: imo.is_code_2008.general { stability = s }
      check weather: imo.is_code_2008.weather { stability = s }
    }""").write_html(tmp_path / "r.html")
    report = (tmp_path / "r.html").read_text("utf-8")
    conditions = report[
        report.index("Loading conditions") : report.index("</table>", report.index("Loading conditions"))
    ]
    assert [word for word in conditions.replace("<", " ").split() if word in ("Pass", "Fail")] == ["Pass", "Fail"]
    assert (report.count("<h4>Criteria"), report.count("Free-surface moment"), report.count(">Area b<")) == (2, 2, 4)
