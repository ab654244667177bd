"""Typeset formulas, where rules come from, and runs of many cases."""

import re

import pytest

from helpers import BARGE, run


def linear(formula):
    forms = {"fraction": "{{{}}}/{{{}}}", "root": "√{{{}}}", "raised": "^{{{}}}"}
    text = ""
    for piece in formula:
        if piece.parts:
            text += forms[piece.kind].format(*map(linear, piece.parts))
        elif piece.index:
            text += f"{piece.text}_{piece.index}"
        else:
            text += piece.text
    return text.replace("\u00a0", " ")


@pytest.mark.parametrize(
    ("formula", "steps"),
    [
        ("a - (b - a)", ["a − (b − a)", "−2 m − (3 m − (−2 m))", "−7 m"]),
        ("(a + b) * b^2 / (2 * a)", ["{(a + b) × b^{2}}/{2 × a}", "{(−2 m + 3 m) × (3 m)^{2}}/{2 × (−2 m)}", "−2.25 m²"]),
        ("-(a * a) / b / b", ["{−a × a / b}/{b}", "{−(−2 m × (−2 m)) / 3 m}/{3 m}", "−0.4444"]),
        ("2^(1 / (b / a / 3))", ["2^{1 / (b / a / 3)}", "2^{1 / (3 m / (−2 m) / 3)}", "0.25"]),
        ("b * 1.5e-9^2 / 1.23456789", ["{b × (1.5×10⁻⁹)^{2}}/{1.23456789}", "{3 m × (1.5×10⁻⁹)^{2}}/{1.23456789}", "5.468×10⁻¹⁸ m"]),
        ("1 / (b / (2 m/s) / 1 s)", ["{1}/{b / (2 m/s) / 1 s}", "{1}/{3 m / (2 m/s) / 1 s}", "0.6667"]),
        ("sqrt(abs(a) * 8 m)", ["√{|a| × 8 m}", "√{|−2 m| × 8 m}", "4 m"]),
        ("2 * (if a > b then a else a + b)", ["2 × (a + b)", "2 × (−2 m + 3 m)", "2 m"]),
        ("barge.fore_perpendicular * 1e9", ["fore perpendicular_barge × 1 000 000 000", "90 m × 1 000 000 000", "9×10¹⁰ m"]),
    ],
)  # fmt: skip
def test_a_formula_is_set_with_its_names_then_its_numbers_then_its_result(formula, steps):
    (row,) = run(f"{BARGE}let a = -2 m\nlet b = 3 m\nlet x = {formula}")._document(False).workings[""]
    assert list(map(linear, row.steps)) == steps


OWN = """
rule general(x: length) {
  title = "General intact stability criteria", source = "IMO 2008 IS Code", basis = "confirmed"
  clause "2.2.4" { require x > 0 m }
}
check home_made: general { x = 1 m }
network n { kind = "ac", voltage = 690 V, frequency = 50 Hz }
analysis q: power_quality { network = n, measured { largest_harmonic = 6 % } }
check eased: dnv.ru_ship.ac_power_quality { quality = q, single_harmonic = 7 %, recovery_time = 1500 ms }
"""


@pytest.mark.parametrize("form", ["to_html", "to_junit", "__str__", "exports"])
def test_every_report_names_the_authors_rules_and_overridden_figures(form):
    text = str(getattr(run(OWN), form)()).replace("&#39;", "'").replace("\\'", "'")
    assert re.search("author's own rule", text) and "= 7 % in place of 5 %" in text
    assert "in place of 1.5 s" not in text and "confirmed against two" not in text


MANY = """
rule limits(x: number) { clause "low" { require x >= 2 }, clause "high" { title = "Top", require x <= 600 } }
for n in 1 .. 500 step 1 { check case: limits { x = n } }
"""


@pytest.mark.slow
def test_500_cases_give_a_short_summary_with_the_governing_case_of_each_clause():
    result = run(MANY)
    document = result._document(False)
    assert [(row.check, row.clause, row.note) for row in document.governing] == [
        ("case[1]", "low", "Of 500 cases: 499 pass, 1 fail."),
        ("case[500]", "high", "Of 500 cases: 500 pass."),
    ]
    assert (len(document.overview.rows), len(document.checks), len(str(result).splitlines())) == (1, 2, 8)
    assert sum(len(part.rows) for part in [*document.checks, *document.other_cases]) == 1000
    assert len(result._document(True).checks) == 500


@pytest.mark.slow
def test_of_many_conditions_the_governing_ones_are_drawn():
    document = run("""vessel barge { hull = box((0, 90) m, (-9, 9) m, (0, 6) m) }
    for mass in 3000 t .. 5050 t step 50 t {
      loading laden { vessel = barge, weight all { mass = mass, cog = (45, 0, 4) m } }
      analysis afloat: equilibrium { loading = laden }
      constraint berth { require afloat.draught <= 4 m }
    }""")._document(False)
    assert [one.name for one in document.analyses] == ["afloat[5050 t]"] and document.analyses_left_out == 41
    assert [len(table.rows) for table in document.inputs[-1].tables] == [42, 42]
