import pytest

import spec_engine
from helpers import BARGE, only_error, run
from spec_engine.checks import packs

CHARTER = """
rule charter(vessel: vessel, least = 13 kn, most: speed = 2 * least, grade: one_of("A", "B") = "A", extra: mass = none) {
  source = "Owner's specification"
  applies = vessel.type == "bulk_carrier"
  let spare = vessel.reference_speed - least
  assume { when = not given(vessel.gross_tonnage), message = "Taken to be over 400 GT." }
  warn { when = least > 20 kn, message = "The formula is for slow ships." }
  clause "1" { basis = "unconfirmed", require least <= vessel.reference_speed <= most }
  clause "2" { applies = grade == "B", reason = "Only for grade B", require extra > 1 t }
}
vessel bulker { type = "bulk_carrier", reference_speed = 14 kn }
vessel tanker { type = "tanker" }
"""


def check(inputs):
    return run(f"{CHARTER}check c: charter {{ {inputs} }}")


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ("vessel = bulker", "pass"),
        ("vessel = bulker, least = 15 kn", "fail"),
        ("vessel = bulker, least = 6 kn", "fail"),
        ('vessel = bulker, grade = "B"', "incomplete"),
        ('vessel = bulker, grade = "B", extra = 2 t', "pass"),
        ("vessel = tanker", "not_applicable"),
    ],
)
def test_verdict(inputs, expected):
    assert check(inputs).verdict == expected


def test_a_rules_lets_are_the_checks_results():
    assert check("vessel = bulker").value("c.spare", "kn") == pytest.approx(1)


def test_the_reason_for_not_applying_shows_the_value():
    (first, _) = check("vessel = tanker").to_dict()["checks"][0]["requirements"]
    assert 'vessel.type is "tanker"' in first["cause"]


def test_warnings_assumptions_and_unconfirmed_figures_are_listed():
    data = check("vessel = bulker, least = 21 kn").to_dict()
    assert "c: The formula is for slow ships. (here least is 21 kn)" in data["warnings"]
    assert any("clause 1" in warning and "unconfirmed" in warning for warning in data["warnings"])
    assert any("over 400 GT" in assumption for assumption in data["assumptions"])
    assert (data["checks"][0]["overridden"], data["checks"][0]["shipped"]) == (["least"], False)


@pytest.mark.parametrize(
    ("kind", "argument", "words"),
    [
        ('one_of("A", "B")', '"C"', "not one of the choices"),
        ("list(length)", "[1, 2] t", "needs a length"),
        ("table(mass = mass)", "table {\n| mass [m] |\n| 1 |\n}", "needs a mass"),
        ("table(mass = mass)", "table {\n| weight [t] |\n| 1 |\n}", "needs a column `mass`"),
        ('quantity("g/kWh")', "1 g", "needs a specific fuel consumption"),
        ("pressure", "1", "add a unit"),
    ],
)
def test_arguments_are_checked_against_their_kind(kind, argument, words):
    assert words in only_error(f"rule r(x: {kind}) {{ }}\ncheck c: r {{ x = {argument} }}")


@pytest.mark.slow
def test_a_shipped_pack_never_sees_its_callers_names():
    text = BARGE + "analysis s: stability { loading = laden }\ncheck c: imo.is_code_2008.general { stability = s }\n"
    assert run(text + "let area(c, a, b) = 0 m*rad\nlet min = 3").to_dict()["checks"] == run(text).to_dict()["checks"]


@pytest.mark.slow
@pytest.mark.parametrize("pack", packs.pack_files())
def test_a_shipped_pack_has_no_errors(pack):
    assert spec_engine.run(packs.pack_files()[pack]).verdict == "not_applicable"


def test_rules_can_share_a_part(tmp_path):
    (tmp_path / "part.mspec").write_text('let double = 2 * size\nclause "1" { require double <= 5 m }')
    rules = "".join(f'rule {name}(size: length) {{ import "part.mspec" }}\n' for name in ("a", "b"))
    result = run(rules + "check small: a { size = 2 m }\ncheck large: b { size = 3 m }", tmp_path)
    assert result.verdicts == {"small": "pass", "large": "fail"}
