"""Which checks a doubt reaches, and what closes it. The expected values are the manual's statements."""

import pytest

import spec_engine
from helpers import BARGE, only_error, reserved, run
from spec_engine.reservations.codes import CODES

PLATING = """
rule plating(vessel: vessel, thickness: length) {
  let spare = thickness - 5 mm
  reserve { code = "thin_plating", when = thickness < 8 mm, message = "It may buckle.", advice = "Check it.", subject = vessel }
  clause "1" { require thickness >= 5 mm }
}
vessel one { deadweight = 1 t }
vessel two { deadweight = 2 t }
check thin: plating { vessel = one, thickness = 6 mm }
check thick: plating { vessel = two, thickness = 8 mm }
"""
ACCEPT = 'accept thin_plating {{ reason = "It is stiffened.", by = "Design office"{} }}\n'


def reach(text, **options):
    return [(one["code"], one["checks"], one["accepted"]) for one in run(text, **options).reservations]


def test_a_reservation_has_its_code_subject_place_numbers_and_mend():
    assert run(PLATING).reservations == [
        {
            "code": "thin_plating",
            "subject": "one",
            "location": "<spec>:7",
            "message": "It may buckle. (here thickness is 6 mm)",
            "advice": "Check it.",
            "checks": ["thin"],
            "accepted": False,
            "acceptance": None,
        }
    ]


def test_only_a_strict_run_holds_back_a_pass():
    assert run(PLATING).verdicts == {"thin": "pass", "thick": "pass"}
    assert run(PLATING, strict=True).verdicts == {"thin": "incomplete", "thick": "pass"}
    assert run(PLATING.replace("= 6 mm", "= 4 mm"), strict=True).verdicts["thin"] == "fail"


def test_it_reaches_a_constraint_that_reads_the_checks_results_even_if_that_check_is_not_run():
    text = PLATING + "constraint reads { require thin.spare > 0 mm }\nconstraint other { require thick.spare > 0 mm }"
    assert reach(text) == [("thin_plating", ["thin", "reads"], False)]
    assert run(text, only="reads", strict=True).verdict == "incomplete"
    assert run(text, only="other", strict=True).verdict == "pass"


def test_a_condition_that_cannot_be_told_raises_it():
    text = 'vessel v {}\nconstraint c { reserve { code = "big", when = v.deadweight > 1 t, message = "Big." }, require true }'
    assert "could not be ruled out" in run(text).reservations[0]["message"]


def test_a_rule_that_does_not_apply_raises_none():
    assert not reserved(PLATING.replace("let spare", "applies = false\nlet spare"))


@pytest.mark.parametrize(
    ("on", "is_closed"),
    [("", True), (", on = one", True), (", on = thin", True), (", on = [two, one]", True), (", on = two", False)],
)
def test_accept_closes_what_it_names(on, is_closed):
    result = run(PLATING + ACCEPT.format(on), strict=True)
    assert (result.verdict == "pass", result.reservations[0]["accepted"]) == (is_closed, is_closed)
    assert any("matches no reservation" in text for text in result.to_dict()["warnings"]) != is_closed


def test_accepting_for_one_check_leaves_it_open_for_another():
    text = PLATING + "check again: plating { vessel = one, thickness = 6 mm }\n" + ACCEPT.format(", on = again")
    assert reach(text) == [("thin_plating", ["thin"], False), ("thin_plating", ["again"], True)]


def test_a_code_may_be_accepted_twice_and_takes_no_name():
    text = (
        PLATING
        + "let thin_plating = 1\n"
        + ACCEPT.format(", on = one")
        + "for v in [two] { "
        + ACCEPT.format(", on = v")
        + "}"
    )
    assert run(text, strict=True).verdict == "pass"


def test_an_acceptance_that_cannot_be_read_closes_nothing():
    text = PLATING + 'accept thin_plating { reason = "Stiffened.", by = "Office", on = missing("lost") }'
    assert reserved(text) == {"thin_plating"}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('accept thin_plate { reason = "x", by = "y" }', "did you mean `thin_plating`"),
        ('accept { reason = "x", by = "y" }', "names no code"),
        ('accept thin_plating { by = "y" }', "no `reason`"),
        ('accept thin_plating { reason = " ", by = "y" }', "`reason` is blank"),
        ('accept thin_plating { reason = "x", by = "y", on = 3 m }', "needs a block"),
        ('constraint c { reserve { code = "Bad Code", when = true, message = "x" }, require true }', "plain text"),
        ('rule r(a = 1) { prescribed = ["b"], clause "1" { require a > 0 } }', "no input `b`"),
    ],
)
def test_mistakes(text, words):
    assert words in only_error(PLATING + text)


COVERED = """
rule hull(vessel: vessel) {
  reserve { code = "not_judged", when = true, message = "Part 2.", subject = vessel, covered_by = ["deck"] }
  clause "1" { require true }
}
rule deck(loading: loading) { clause "2" { require true } }
for n in [1, 2] { vessel v {}, loading l { vessel = v } }
check first: hull { vessel = v[1] }
"""


@pytest.mark.parametrize(("number", "codes"), [(1, set()), (2, {"not_judged"})])
def test_another_check_covers_a_part_only_for_its_own_vessel(number, codes):
    assert reserved(COVERED + f"check second: deck {{ loading = l[{number}] }}") == codes


SHARED = """
rule anchors(vessel: vessel, numbers: list(number)) {{
  let others = [n for n in [1, 2, 3] if not n in numbers]
  reserve {{ code = "not_judged", when = count(others) > 0, message = "Some.", subject = vessel, covered_by = ["anchors"]{} }}
  clause "1" {{ require true }}
}}
vessel v {{}}
for share in {} {{ check some: anchors {{ vessel = v, numbers = share }} }}
"""


@pytest.mark.parametrize(
    ("parts", "shares", "is_open"),
    [
        ("", "[[1], [2, 3]]", True),
        ("", "[[1], [1, 2, 3]]", False),
        (", parts = others", "[[1], [2]]", True),
        (", parts = others", "[[1], [2], [1, 3]]", False),
    ],
)
def test_checks_that_each_leave_something_out_do_not_cover_each_other(parts, shares, is_open):
    assert bool(reserved(SHARED.format(parts, shares))) == is_open


LOOPS = """
vessel barge {{ hull = box((0, 60) m, (-6, 6) m, (0, 6) m), weight all {{ mass = 1000 t, cog = (30, 0, 3) m }} }}
loading laden {{ vessel = barge, for mass in {} {{ weight cargo {{ mass = mass, cog = (30, 0, 3) m }} }} }}
loading light {{ vessel = barge }}
for one in [laden, light] {{
  analysis afloat: equilibrium {{ loading = one }}
  constraint berth {{ require afloat.draught < 3 m }}
}}
"""


@pytest.mark.slow
def test_an_empty_loop_of_weights_reaches_only_the_checks_of_its_loading():
    assert reach(LOOPS.format("[]")) == [("empty_loop", ["berth[laden]"], False)]
    assert reach(LOOPS.format("[100 t]")) == []


@pytest.mark.parametrize(
    ("text", "checks"),
    [
        ("for x in [] { constraint lost { require true } }", []),
        ("constraint c { require true, for x in [] { clause a { require x } } }", ["c"]),
        ("constraint c { require true, for x in [] { require x } }", ["c"]),
    ],
)
def test_an_empty_loop_of_checks_holds_back_a_strict_run(text, checks):
    text += "\nconstraint sound { require true }"
    assert reach(text) == [("empty_loop", checks, False)]
    assert (run(text).verdict, run(text, strict=True).verdict) == ("pass", "incomplete")


@pytest.mark.parametrize(("heights", "codes"), [("[0, 9] m", set()), ("[0] m", {"empty_loop"})])
def test_a_loop_may_make_a_part_optional_unless_it_is_empty_in_every_case(heights, codes):
    masts = "for z in [z for z in [height] if z > 0 m] { windage mast { area = 1 m^2, at = (0 m, 0 m, z) } }"
    assert reserved(f"for height in {heights} {{ vessel v {{ {masts} }} }}") == codes


def test_an_empty_loop_of_values_is_harmless():
    assert not reserved("for x in [] { let y = x }\nconstraint c { require true }")


@pytest.mark.parametrize(
    ("doubtful", "plain"), [("20 m ^ 2 / 1 m^2", "(20 m) ^ 2 / 1 m^2"), ("sum([1,5, 2,5])", "sum([1, 5, 2, 5])")]
)
def test_text_that_may_be_meant_otherwise(doubtful, plain):
    text = "let size = {}\nconstraint reads {{ require size > 1 }}\nconstraint other {{ require true }}"
    assert reach(text.format(doubtful)) == [("ambiguous_number", ["reads"], False)]
    assert not reserved(text.format(plain))


def test_a_filter_that_cannot_be_told_drops_no_row_where_a_rule_does_not_apply():
    text = """
    rule r(top: length = none) { applies = false, let low = count([z for z in [1, 2] m if z < top]), clause "1" { require true } }
    check unused: r {}
    constraint none_low { require unused.low == 0 }"""
    assert run(text).verdicts["none_low"] == "incomplete"


def test_a_clause_may_share_its_name_with_a_block_that_has_none():
    text = 'constraint c { reserve { code = "x", when = false, message = "" }, clause reserve { require true } }'
    assert run(text).verdict == "pass"


def test_what_leaves_a_check_incomplete_is_no_reservation_as_well():
    text = 'vessel v {}\nconstraint c { reserve { code = "big", when = v.deadweight > 9 t, message = "" }, require v.deadweight > 1 t }'
    assert (run(text).verdict, reserved(text)) == ("incomplete", set())


LOAD_LINE = """
vessel barge {{ hull = box((0, 50) m, (-5, 5) m, (0, 6) m), compartment hold {{ shape = box((20, 25) m, (-6, 6) m, (-1, 7) m) }} }}
rule marks(vessel: vessel) {{ draught_limit {{ vessel = vessel, draught = 4 m }}, clause "1" {{ require true }} }}
check marked: marks {{ vessel = barge }}
loading laden {{ vessel = barge, weight all {{ mass = {} t, cog = (25, 0, 2) m }}, {} }}
analysis afloat: equilibrium {{ loading = laden }}
constraint upright {{ require afloat.gm > 0 m }}
"""


@pytest.mark.slow
@pytest.mark.parametrize("water", ["", "water_density = 1000 kg/m^3", "water_density = 1010 kg/m^3"])
def test_a_box_may_carry_the_same_mass_in_any_water(water):
    """At its mark it displaces 50 x 10 x 4 m of sea water, which is 2,050 t. A centimetre is 5 t."""
    assert not reserved(LOAD_LINE.format(2050, water))
    assert reach(LOAD_LINE.format(2052, water)) == [("over_load_line", ["upright"], False)]


def test_the_load_line_counts_where_its_check_is_not_run_but_not_for_a_damaged_ship():
    assert run(LOAD_LINE.format(2100, ""), only="upright", strict=True).verdict == "incomplete"
    assert "over_load_line" not in reserved(LOAD_LINE.format(2050, "flooded = [barge.hold]"))


@pytest.mark.parametrize(("draught", "codes"), [(3.9, {"over_load_line"}), (4.1, set())])
def test_a_summer_draught_among_the_particulars_is_a_load_line(draught, codes):
    text = LOAD_LINE.format(2050, "").replace(
        "compartment", f"particulars {{ summer_draught = {draught} m }}, compartment"
    )
    assert reserved(text) == codes


def test_a_result_that_one_of_many_calls_reads_is_in_doubt_in_every_round():
    text = f"""{BARGE}
    analysis intact: stability {{ loading = laden }}
    let side = item(intact.sides, 1)
    let floods(one, n) = n == 300 and given(one.flooding_angle)
    for k in 1 .. 4 {{ constraint c {{ require not any([floods(side, n) for n in 1 .. 600]) }} }}"""
    assert reach(text) == [("no_openings", ["c[1]", "c[2]", "c[3]", "c[4]"], False)]


def test_a_value_that_one_round_reads_both_by_name_and_after_a_dot_is_in_doubt_in_every_round():
    text = """
    let doubted = v[2]
    for k in 1 .. 4 {
      vessel v {
        let each = if k == 2 then max([1,5, 2,5]) * 1 t else 5 * 1 t
        weight all { mass = sum([each + doubted.each for n in 1 .. 100]), cog = (0, 0, 1) m }
      }
      constraint c { require v.all.mass > 1 t }
    }"""
    assert reach(text) == [("ambiguous_number", ["c[1]", "c[2]", "c[3]", "c[4]"], False)]


@pytest.mark.parametrize(("applies", "codes"), [("true", {"no_openings"}), ("false", set())])
def test_a_result_in_doubt_is_followed_into_functions_but_not_into_a_rule_that_does_not_apply(applies, codes):
    text = f"""{BARGE}
    analysis intact: stability {{ loading = laden }}
    let angle(side) = side.flooding_angle
    rule dry(stability: stability) {{
      applies = {applies}
      for side in stability.sides {{ let end = angle(side), clause "1" {{ require end > 40 deg }} }}
    }}
    check c: dry {{ stability = intact }}"""
    assert reserved(text) == codes


STUDIED = PLATING.replace("= 6 mm", "= plate") + "let plate = 9 mm\n"
SWEEP = STUDIED + "sweep s { vary plate { values = [4, 6, 9] mm }, checks = [thin] }\n"
LIMIT = STUDIED + "limit least { vary plate { between = (4, 10) mm }, checks = [thin] }\n"


def test_a_sweep_says_which_variants_pass_with_reservations():
    result = run(SWEEP + "constraint some { require count(s.passing.plate) > 0 }")
    assert result.value("s.table.verdict") == ["fail", "pass", "pass"]
    assert result.value("s.table.reservations") == ["thin_plating", "thin_plating", ""]
    (reservation,) = result.reservations
    assert reservation["checks"] == ["some"] and reservation["message"].startswith("In 1 variant(s) of `s`")


@pytest.mark.slow
def test_a_strict_study_counts_no_reserved_pass(here):
    (here / "a.mspec").write_text(SWEEP)
    for jobs in (1, 2):
        assert spec_engine.run("a.mspec", jobs=jobs).value("s.table.verdict") == ["fail", "pass", "pass"]
        strict = spec_engine.run("a.mspec", jobs=jobs, strict=True)
        assert strict.value("s.table.verdict") == ["fail", "incomplete", "pass"]
    assert run(LIMIT).value("least.value", "mm") == pytest.approx(5, abs=1e-3)
    assert run(LIMIT, strict=True).value("least.value", "mm") == pytest.approx(8, abs=1e-3)


@pytest.mark.parametrize("on", ["", ", on = one", ", on = least"])
def test_an_acceptance_holds_in_the_variants(on):
    result = run(LIMIT + ACCEPT.format(on), strict=True)
    assert result.value("least.value", "mm") == pytest.approx(5, abs=1e-3)
    assert (result.verdict, [one["accepted"] for one in result.reservations]) == ("pass", [True])
    assert "matches no reservation" not in str(result)


def test_every_code_says_when_it_is_raised_and_how_it_is_closed():
    assert all(code.when.endswith(".") and code.advice.endswith(".") for code in CODES.values())
