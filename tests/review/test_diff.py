import json
import shutil
from pathlib import Path

import pytest

from helpers import mspec, run
from spec_engine.review.difference import compare

SPEC = """let kg = 4 m
let speed = 12 kn
let allowance(draught) = 1.1 * draught
let berths = table {
  | name    | depth [m] |
  | "north" | 3.5       |
}
vessel barge { hull = box((0, 60) m, (-6, 6) m, (0, 6) m), reference_speed = speed }
loading laden { vessel = barge, weight all { mass = 2200 t, cog = (30 m, 0 m, kg) } }
loading light { vessel = barge, weight all { mass = 1200 t, cog = (30, 0, 3) m } }
for condition in [laden, light] {
  analysis intact: stability { loading = condition }
  check general: imo.is_code_2008.general { stability = intact }
}
rule charter(vessel: vessel, least = 11 kn) { clause "1" { require vessel.reference_speed >= least } }
check owner: charter { vessel = barge }
constraint berth { for row in berths { require allowance(intact[laden].equilibrium.draught) <= row.depth } }
"""


@pytest.fixture(scope="module")
def old():
    return run(SPEC).to_dict()


def changed(old, *edits):
    text = SPEC
    for before, after in edits:
        assert before in text
        text = text.replace(before, after)
    return compare(old, run(text).to_dict(), ("A", "B"))


def causes(difference):
    return {
        flip.name.partition(":")[0]: [cause.partition(":")[0] for cause in flip.causes] for flip in difference.flips
    }


@pytest.mark.slow
def test_each_flip_has_just_the_changed_inputs_that_reach_it(old):
    difference = changed(old, ("kg = 4 m", "kg = 5.4 m"), ("12 kn", "10 kn"), ("1200 t", "1300 t"))
    assert causes(difference) == {"general[laden]": ["kg"], "owner": ["speed"]}
    assert [row[:3] for row in difference.tables["Inputs changed"].rows] == [
        ["kg", "4 m", "5.4 m"],
        ["light.all.mass", "1200 t", "1300 t"],
        ["speed", "12 kn", "10 kn"],
    ]
    assert any(row[0].startswith("general[light]") for row in difference.tables["Margins moved"].rows)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("before", "after", "check", "reaching"),
    [
        ("| 3.5 ", "| 3.1 ", "berth", ["berths"]),
        ("1.1 * draught", "1.3 * draught", "berth", ["allowance"]),
        ("least = 11 kn", "least = 13 kn", "owner", ["owner.least"]),
        ("{ vessel = barge }", "{ vessel = barge, least = 13 kn }", "owner", ["owner.least"]),
        (">= least", ">= least + 2 kn", "owner", ["the requirement of owner 1"]),
        (", reference_speed = speed", "", "owner", ["barge.reference_speed"]),
        (
            "kg) } }",
            "kg) }, weight ice { mass = 200 t, cog = (30, 0, 3) m } }",
            "berth",
            ["laden.ice.cog", "laden.ice.mass"],
        ),
        ('clause "1" {', 'clause "1" { applies = speed > 20 kn,', "owner", ["owner.1.applies"]),
    ],
)
def test_every_kind_of_change_is_traced(before, after, check, reaching, old):
    assert causes(changed(old, (before, after))) == {check: reaching}


@pytest.mark.slow
def test_comments_order_and_units_are_no_change(old):
    difference = changed(
        old,
        ("let kg = 4 m\n", "# Revised.\n\n"),
        ("rule charter", "let kg = 4000 mm\nrule charter"),
        ("(30, 0, 3) m", "(3000, 0, 300) cm"),
        ("1.1 * draught", "1.1*draught"),
    )
    assert difference.tally == "No input, margin or verdict has changed."


def test_a_failing_requirement_that_is_deleted_is_a_flip(old):
    failing = run(SPEC + "constraint extra { require kg < 1 m }").to_dict()
    assert [(flip.old, flip.new) for flip in compare(failing, old, ("A", "B")).flips] == [("fail", None)]


def test_a_changed_file_is_traced_from_a_spec_or_from_its_result(here):
    Path("a").mkdir()
    Path("a/s.mspec").write_text(
        'let t = csv("t.csv")\nconstraint c { title = "<script>", require sum(t.mass) <= 5 t }'
    )
    Path("a/t.csv").write_text("name,mass [t]\nx,1\ny,2\n")
    shutil.copytree("a", "b")
    Path("b/t.csv").write_text("name,mass [t]\nx,1\ny,7\n")
    mspec("run", "a/s.mspec", "--json", "a.json")
    for first in ("a/s.mspec", "a.json"):
        ran = mspec("diff", first, "b/s.mspec", "--html", "d.html")
        assert (
            ran.exit_code == 0
            and "PASS → FAIL" in ran.stdout
            and "reached by t: mass, row 2, from t.csv: 2 t → 7 t" in ran.stdout
        )
    assert "&lt;script&gt;" in (page := Path("d.html").read_text("utf-8")) and "<script" not in page
    assert mspec("diff", "a.json", "b/s.mspec", "--html", "a.json").exit_code == 2


def test_a_result_of_release_0_1_is_compared_by_its_values():
    stored = json.loads((Path(__file__).parent / "release_0_1.json").read_text("utf-8"))
    fresh = run((Path(__file__).parent / "release_0_1.mspec").read_text("utf-8").replace("4 m", "5.4 m")).to_dict()
    text = str(compare(stored, fresh, ("A", "B")))
    assert "kg: 4 m → 5.4 m" in text and "PASS → FAIL" in text and "no graph" in text


def test_a_loops_list_is_an_input():
    sides = (run(f"for x in [1, {last}] m {{ constraint k {{ require x <= 3 m }} }}").to_dict() for last in (5, 2))
    assert causes(compare(*sides, ("A", "B"))) == {"k[5 m]": ["for x"]}
