"""The API and DNV packs. Expected values: each rule's formula, worked by hand on the analysis's results."""

import numpy as np
import pytest

from helpers import moored, on_mooring, run

pytestmark = pytest.mark.slow

WEATHER = "waves: jonswap { hs = 1.2 m, tp = 6 s, heading = 0 deg }, wind { speed = 25 m/s, heading = 0 deg }"
STORM = moored(WEATHER) + on_mooring("mooring_tensions", 'broken = "each", rotations = [0, 80] deg')
SCATTER = "waves: scatter { hs = [0.8, 1.5, 9] m, tp = [6, 7, 12] s, occurrences = [3, 1, 0], headings = [0, 90] deg }"
WEAR = moored(SCATTER) + on_mooring("mooring_fatigue")
FACTORS_2021 = "uls_pretension_factor = 1.2, uls_environment_factor = 1.8, als_pretension_factor = 1, als_environment_factor = 1.25"


def checked(rule, inputs="", spec=STORM):
    analysis = "cycles" if "fatigue" in rule else "tensions"
    result = run(f"{spec}check c: {rule} {{ {analysis} = r\n{inputs} }}")
    return result, result.to_dict()["checks"][0]["requirements"]


def greatest_share(requirements, clause):
    return max(row["actual"]["value"] / row["limit"]["value"] for row in requirements if row["clause"] == clause)


@pytest.mark.parametrize(
    ("rule", "inputs", "clause", "formula"),
    [
        ("api.rp_2sk.line_strength", "", "intact", "2.0 * r.max_tension / 2000 kN"),
        ("api.rp_2sk.line_strength", "", "damaged", "1.43 * r.damaged.max_tension / 2000 kN"),
        (
            "api.rp_2sk.drag_anchors",
            "holding_capacity = 900 kN",
            "intact",
            "1.8 * max(r.lines.anchor_tension) / 900 kN",
        ),
        (
            "api.rp_2sk.drag_anchors",
            "holding_capacity = 900 kN, lines = [m.leg[0 deg]]",
            "damaged",
            "1.2 * r.damaged.line(m.leg[0 deg]).anchor_tension / 900 kN",
        ),
        (
            "api.rp_2sk.pile_anchors",
            'mooring = "permanent", lateral_capacity = 900 kN, axial_capacity = 1 kN',
            "intact lateral",
            "1.2 * 1.6 * max(r.lines.anchor_horizontal) / 900 kN",
        ),
        ("dnv.os_e301.line_strength", "consequence_class = 1", "ULS", "1.7 * r.max_tension / 1900 kN"),
        ("dnv.os_e301.line_strength", "consequence_class = 2", "ULS", "2.5 * r.max_tension / 1900 kN"),
        ("dnv.os_e301.line_strength", "consequence_class = 1", "ALS", "1.1 * r.damaged.max_tension / 1900 kN"),
        ("dnv.os_e301.line_strength", "consequence_class = 2", "ALS", "1.35 * r.damaged.max_tension / 1900 kN"),
        (
            "dnv.os_e301.line_strength_2021",
            FACTORS_2021,
            "ULS",
            "max([1.8 * s.max_tension - 0.6 * s.pretension for s in r.segments]) / 1900 kN",
        ),
        (
            "dnv.st_0119.line_strength",
            "consequence_class = 1, dynamic_amplification = 2",
            "ULS",
            "max([max([3.5 * l.max_tension - 2.2 * l.mean_tension for l in c.lines]) for c in r.cases]) / 1900 kN",
        ),
        (
            "dnv.st_0119.line_strength",
            "consequence_class = 2, dynamic_amplification = 1",
            "ALS",
            "max([max([1.25 * l.max_tension - 0.25 * l.mean_tension for l in c.lines]) for c in r.broken_cases]) / 1900 kN",
        ),
    ],
)
def test_utilisation(rule, inputs, clause, formula):
    result, requirements = checked(rule, inputs + "\nallowed_swing = 90 deg" * ("drag" in rule))
    assert result.verdict == "pass"
    assert greatest_share(requirements, clause) == pytest.approx(result.value(formula))


STRENGTH_RULES = [
    ("api.rp_2sk.line_strength", ""),
    ("dnv.os_e301.line_strength", "consequence_class = 1"),
    ("dnv.os_e301.line_strength_2021", FACTORS_2021),
    ("dnv.st_0119.line_strength", "consequence_class = 1, dynamic_amplification = 1"),
]


@pytest.mark.parametrize(("rule", "inputs"), STRENGTH_RULES)
@pytest.mark.parametrize(
    ("old", "new", "verdict", "words"),
    [
        ("breaking_load = 2000 kN", "breaking_load = 100 kN", "fail", ""),
        (", breaking_load = 2000 kN * s^3", "", "incomplete", "`chain.breaking_load` is not given"),
        ('broken = "each", ', "", "incomplete", "no line was broken"),
    ],
)
def test_a_weak_line_fails_and_missing_evidence_does_not_pass(rule, inputs, old, new, verdict, words):
    result, _ = checked(rule, inputs, STORM.replace(old, new))
    assert (result.verdict, words in str(result)) == (verdict, True)


def test_a_standard_for_dynamic_analysis_says_so_and_does_not_pass_without_one():
    result, _ = checked("dnv.st_0119.line_strength", "consequence_class = 1")
    assert (result.verdict, "written for dynamic analysis" in str(result)) == ("incomplete", True)


def test_a_lifted_drag_anchor_fails():
    lifted = STORM.replace("speed = 25 m/s", "speed = 90 m/s")
    _, requirements = checked("api.rp_2sk.drag_anchors", "holding_capacity = 90 MN, allowed_swing = 180 deg", lifted)
    assert {row["clause"] for row in requirements if row["verdict"] == "fail"} == {"uplift"}


def cycles_to_failure(rule, inputs, construction, slope):
    """Of a line of 100 mm, at a range of 1000 kN, from the damage that the rule finds."""
    spec = WEAR.replace("48 mm", "100 mm").replace("studless_chain", construction)
    result, _ = checked(rule, f"life = 20 year\n{inputs}", spec)
    first = "item(r.segments, 1)"
    counted = 20 * result.value(f"{first}.cycles_per_year * ({first}.equivalent_range({slope}) / 1000 kN)^{slope}")
    return counted / result.value("item(c.damage, 1)"), result.value(f"{first}.mean_tension") / 2e6


@pytest.mark.parametrize(
    ("rule", "inputs", "construction", "slope", "cycles"),
    [
        ("dnv.os_e301.fatigue", "", "studless_chain", 3, lambda _: 232_547),
        ("dnv.os_e301.fatigue", "", "stud_link_chain", 3, lambda _: 2 * 232_547),
        ("dnv.os_e301.fatigue", "", "spiral_strand", 4.8, lambda _: 1.7e17 / (1e6 / (np.pi * 50**2)) ** 4.8),
        ("dnv.os_e301.fatigue", "", "polyester", 13.46, lambda _: 0.259 * 2**13.46),
        ("api.rp_2sk.fatigue", "", "studless_chain", 3, lambda _: 138_498),
        ("api.rp_2sk.fatigue", "connecting_links = true", "studless_chain", 3, lambda _: 138_498 * 178 / 316),
        ("api.rp_2sk.fatigue", "", "six_strand_wire", 4.09, lambda mean: 10 ** (3.2 - 2.79 * mean) * 2**4.09),
    ],
)
def test_fatigue_curve(rule, inputs, construction, slope, cycles):
    found, mean = cycles_to_failure(rule, inputs, construction, slope)
    assert found == pytest.approx(cycles(mean), rel=1e-4)


@pytest.mark.parametrize("rule", ["api.rp_2sk.fatigue", "dnv.os_e301.fatigue"])
@pytest.mark.parametrize(
    ("old", "new", "verdict"),
    [("48 mm", "120 mm", "pass"), ("48 mm", "12 mm", "fail"), ('construction = "studless_chain", ', "", "incomplete")],
)
def test_fatigue_verdict(rule, old, new, verdict):
    assert checked(rule, "life = 20 year", WEAR.replace(old, new))[0].verdict == verdict


def test_damage_adds_up_over_the_sea_states():
    def damage(occurrences):
        result, _ = checked("api.rp_2sk.fatigue", "life = 1 year", WEAR.replace("[3, 1, 0]", occurrences))
        return np.array(result.value("c.damage"))

    assert damage("[3, 1, 0]") == pytest.approx(0.75 * damage("[1, 0, 0]") + 0.25 * damage("[0, 5, 0]"), rel=1e-3)


@pytest.mark.parametrize(
    ("rule", "inputs", "spec", "clause"),
    [
        *((*rule, STORM.replace("tp = 6 s", "tp = 6 s, duration = 3 min"), "inputs") for rule in STRENGTH_RULES),
        ("api.rp_2sk.line_strength", "intact_factor = 0.5", STORM, "inputs.factors"),
        ("dnv.os_e301.line_strength", "consequence_class = 3, uls_factor = 2, als_factor = 2", STORM, "inputs.class"),
        ("api.rp_2sk.fatigue", "life = 0 year", WEAR, "inputs"),
        ("dnv.os_e301.fatigue", "life = 1 year, steel_factor = -8", WEAR, "inputs.factors"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_a_short_storm_or_a_low_factor_fails(rule, inputs, spec, clause):
    assert {row["clause"] for row in checked(rule, inputs, spec)[1] if row["verdict"] == "fail"} == {clause}


def test_a_drag_anchor_that_the_vessel_drifts_past_fails():
    result, requirements = checked(
        "api.rp_2sk.drag_anchors", "holding_capacity = 90 MN", STORM.replace("[0, 90, 180, 270] deg", "[0, 180] deg")
    )
    assert {row["clause"] for row in requirements if row["verdict"] == "fail"} == {"direction"}
    assert "taken to hold in any direction" in str(result)


@pytest.mark.parametrize(
    ("old", "new", "verdict"),
    [
        ("hs = [0.8, 1.5, 9] m, tp = [6,", "hs = [0.05, 1.5, 9] m, tp = [1.5,", "pass"),
        ("tp = [6, 7,", "tp = [0.6, 0.7,", "incomplete"),
        ("breaking_load = 2000 kN", "breaking_load = 20 kN", "incomplete"),
    ],
)
def test_fatigue_needs_the_seas_that_matter_solved_and_a_line_that_holds(old, new, verdict):
    assert checked("api.rp_2sk.fatigue", "life = 1 day", WEAR.replace(old, new))[0].verdict == verdict


PILES = 'mooring = "permanent", lateral_capacity = 90 MN, axial_capacity = 90 MN'
DRAG = "holding_capacity = 90 MN"
CURRENT = ", current { speed = 0 m/s, heading = 0 deg }"
WHOLE = moored(WEATHER + CURRENT) + on_mooring("mooring_tensions", 'broken = "each", rotations = [0, 45, 90] deg')


def doubts(rule, inputs, spec, code):
    return " ".join(one["message"] for one in checked(rule, inputs, spec)[0].reservations if one["code"] == code)


@pytest.mark.parametrize(("rule", "inputs"), [*STRENGTH_RULES, ("api.rp_2sk.pile_anchors", PILES)])
def test_an_environment_with_no_weather_gives_no_pass(rule, inputs):
    result, _ = checked(rule, inputs, STORM.replace(WEATHER, ""))
    assert (result.verdict, "give it the design storm" in str(result)) == ("incomplete", True)


@pytest.mark.parametrize(
    ("old", "new", "code", "words"),
    [
        (CURRENT, "", "left_out", "has no current"),
        (", wind { speed = 25 m/s, heading = 0 deg }", "", "left_out", "has no wind"),
        ("jonswap { hs = 1.2 m, tp", "regular { amplitude = 0.6 m, period", "left_out", "no irregular waves"),
        ("[0, 45, 90] deg", "[0, 40, 90] deg", "few_headings", "50"),
        ("speed = 25 m/s", "speed = 90 m/s", "not_judged", "lifts its anchor"),
    ],
)
def test_a_design_storm_that_lacks_a_part_is_a_reservation(old, new, code, words):
    assert words not in doubts("api.rp_2sk.line_strength", "", WHOLE, code)
    assert words in doubts("api.rp_2sk.line_strength", "", WHOLE.replace(old, new), code)


def test_anchors_that_another_check_judges_are_no_reservation():
    lifted = WHOLE.replace("speed = 25 m/s", "speed = 90 m/s")
    others = f"check others: api.rp_2sk.pile_anchors {{ tensions = r, {PILES} }}\n"
    assert not doubts("api.rp_2sk.line_strength", "", lifted + others, "not_judged")
    some = DRAG + ", lines = [m.leg[0 deg]]"
    assert doubts("api.rp_2sk.drag_anchors", some, WHOLE, "not_judged")
    assert not doubts("api.rp_2sk.drag_anchors", some, WHOLE + others, "not_judged")
    for bearings, is_open in (("[90, 90, 180]", True), ("[90, 180, 270]", False)):
        share = others.replace(" }", f", lines = [m.leg[b] for b in {bearings} deg] }}")
        assert bool(doubts("api.rp_2sk.drag_anchors", some, WHOLE + share, "not_judged")) == is_open


@pytest.mark.parametrize(
    ("rule", "inputs", "own", "relaxed"),
    [
        ("api.rp_2sk.line_strength", "intact_factor = {}", 2, 1.67),
        ("api.rp_2sk.drag_anchors", DRAG + ", intact_factor = {}", 1.8, 1.5),
        ("api.rp_2sk.drag_anchors", DRAG + ", allowed_uplift = {} kN", 0, 1),
        ("api.rp_2sk.pile_anchors", PILES + ", load_factor = {}", 1.2, 1.1),
        ("api.rp_2sk.fatigue", "life = 1 year, safety_factor = {}", 3, 2),
        ("dnv.os_e301.line_strength", "consequence_class = 2, uls_factor = {}", 2.5, 1.7),
        ("dnv.os_e301.line_strength_2021", FACTORS_2021.replace("1.8", "{}"), 1.35, 1.3),
        ("dnv.os_e301.fatigue", "life = 1 year, steel_factor = {}", 8, 5),
    ],
)
def test_a_factor_below_the_rules_is_a_reservation(rule, inputs, own, relaxed):
    spec = WEAR if "fatigue" in rule else WHOLE
    assert not doubts(rule, inputs.format(own), spec, "relaxed_figure")
    assert doubts(rule, inputs.format(relaxed), spec, "relaxed_figure")


@pytest.mark.parametrize(
    ("bearings", "consequence_class", "is_raised"),
    [("0, 90, 180, 270", 1, False), ("0, 180", 1, True), ("0, 180", 2, False)],
)
def test_a_wind_turbine_that_leaves_its_station_is_not_of_class_1(bearings, consequence_class, is_raised):
    spec = STORM.replace("0, 90, 180, 270", bearings)
    found = doubts("dnv.st_0119.line_strength", f"consequence_class = {consequence_class}", spec, "relaxed_figure")
    assert bool(found) == is_raised


@pytest.mark.parametrize(("day", "is_raised"), [("2021-06-30", False), ("2021-07-01", True)])
def test_a_later_contract_is_under_a_later_edition(day, is_raised):
    spec = STORM.replace("vessel v {", f'vessel v {{ contract_date = date("{day}")\n')
    assert bool(doubts("dnv.os_e301.line_strength", "consequence_class = 1", spec, "edition")) == is_raised


def test_the_wind_turbine_standard_is_not_for_a_ship():
    spec = STORM.replace("vessel v {", 'vessel v { type = "tanker"\n')
    assert checked(*STRENGTH_RULES[3], spec)[0].verdicts["c"] == "not_applicable"


def test_api_has_no_fatigue_curve_for_rope():
    result, _ = checked("api.rp_2sk.fatigue", "life = 1 year", WEAR.replace("studless_chain", "polyester"))
    assert (result.verdict, "no T-N curve for fibre rope" in str(result)) == ("incomplete", True)


def test_only_the_rules_own_figures_are_overrides():
    result, _ = checked("api.rp_2sk.drag_anchors", DRAG + ", lines = [m.leg[0 deg]], intact_factor = 2")
    (banner,) = (line for line in str(result).splitlines() if "overridden" in line.lower())
    assert ("intact_factor" in banner, "lines" in banner) == (True, False)


def test_a_condition_on_the_inputs_does_not_govern_a_pass():
    assert "governing: intact" in str(checked("api.rp_2sk.line_strength", "")[0])


def test_a_long_fatigue_life_is_not_put_in_doubt_by_the_panels():
    spec = WEAR.replace("48 mm", "120 mm")
    assert not doubts("dnv.os_e301.fatigue", "life = 1 day", spec, "panel_error")
    damage = max(checked("dnv.os_e301.fatigue", "life = 1 year", spec)[0].value("c.damage"))
    assert doubts("dnv.os_e301.fatigue", f"life = {0.99 / 8 / damage} year", spec, "panel_error")
