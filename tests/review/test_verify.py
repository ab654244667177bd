import json
import random
from pathlib import Path

import pytest

from helpers import BARGE, mspec, run
from spec_engine.review.verification import verify

SPEC = f"""{BARGE}
let limits = csv("limits.csv")
let consumption = 165 g/kWh
analysis intact: stability {{ loading = laden, heels = [10] deg }}
check general: imo.is_code_2008.general {{ stability = intact }}
constraint berth {{
  require intact.equilibrium.draught <= min(limits.depth)
  require intact.gm == 17.93 m within 10 mm
}}
"""


@pytest.fixture
def submitted(here):
    Path("a.mspec").write_text(SPEC)
    Path("limits.csv").write_text("depth [m]\n3\n")
    mspec("run", "a.mspec", "--json", "a.json")
    return json.loads(Path("a.json").read_text())


def verified(data, *options, spec="a.mspec"):
    Path("a.json").write_text(json.dumps(data))
    return mspec("verify", "a.json", spec, *options)


def numbers(value):
    """The holder and the key of each float in some data."""
    if not isinstance(value, dict | list):
        return
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        if isinstance(item, float):
            yield value, key
        else:
            yield from numbers(item)


def test_an_honest_result_is_confirmed_whatever_its_verdict_and_without_the_cache(submitted, monkeypatch):
    monkeypatch.setattr("spec_engine.graph.cache.Cache.fetch", lambda *_: pytest.fail("the cache was read"))
    ran = verified(submitted)
    assert (submitted["verdict"], ran.exit_code) == ("fail", 0) and "CONFIRMED" in ran.stdout and "1e-06" in ran.stdout


@pytest.mark.slow
def test_any_edited_number_is_found_and_rounding_is_not(submitted):
    fresh = run(SPEC).to_dict()
    rounded = run(SPEC).to_dict()
    for holder, key in numbers(rounded):
        holder[key] = float(f"{holder[key]:.8g}")
    assert not verify(rounded, fresh, 1e-6, []).faults
    for holder, key in random.Random(1).sample([pair for pair in numbers(rounded) if abs(pair[0][pair[1]]) > 1e-3], 60):
        holder[key] *= 1.01
        assert len(verify(rounded, fresh, 1e-6, []).faults) == 1
        holder[key] /= 1.01


@pytest.mark.slow
@pytest.mark.parametrize("release", [None, "0.1.0", "0.2.0"])
@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda data: data.update(verdict="pass"), 'verdict: "pass" in the result, but "fail"'),
        (lambda data: data["checks"][0]["requirements"][4].update(verdict="pass"), "2.2.3"),
        (
            lambda data: data["checks"][0]["requirements"][5]["limit"].update(value=0.1),
            "limit: 0.1 m in the result, but 0.15 m",
        ),
        (lambda data: data["checks"][0]["requirements"].pop(4), "has 5 requirements"),
        (lambda data: data["checks"].pop(0), "general is left out"),
        (lambda data: data["checks"][0].update(shipped=False), "shipped"),
        (lambda data: data["values"]["consumption"].update(value=4.5e-8), "consumption"),
        (lambda data: data["analyses"].clear(), "analyses, intact is left out"),
        (lambda data: data["checks"][0].pop("rule"), "rule is left out"),
        (lambda data: data["project"].update(title="Another ship"), "title block"),
        (lambda data: data["graph"]["laden.all.mass"]["value"].update(value=1), "laden.all.mass"),
        (lambda data: data["inputs"].pop(), '"limits.csv"'),
        (lambda data: Path("limits.csv").write_text("depth [m]\n3.0\n"), 'input file "limits.csv" is not the one'),
    ],
)
def test_an_edit_is_named_even_if_the_result_claims_another_release(edit, words, release, submitted):
    edit(submitted)
    submitted["versions"]["mspec"] = release or submitted["versions"]["mspec"]
    ran = verified(submitted)
    assert ran.exit_code == 1 and words in ran.stdout and "NOT CONFIRMED" in ran.stdout


@pytest.mark.slow
@pytest.mark.parametrize("release", [None, "0.1.0", "0.2.0", "0.2.5"])
def test_a_deleted_warning_is_named_even_if_the_result_claims_to_be_old(release, submitted):
    submitted["warnings"].clear()
    if release:
        submitted["versions"]["mspec"] = release
        for holder in (submitted, *submitted["checks"]):
            holder.pop("reservations", None)
            holder.pop("strict", None)
    ran = verified(submitted)
    assert ran.exit_code == 1 and "\nthe result leaves out the warning" in f"\n{ran.stdout}"
    assert ("claims to be of mspec" in ran.stdout) == bool(release)


RESERVED = """constraint c {
  reserve { code = "rust", when = true, message = "Rust." }
  warn { when = true, message = "Paint." }
  require 2 m > 1 m
}"""


@pytest.mark.parametrize("options", [[], ["--strict"]])
def test_reservations_are_verified_and_stand_in_the_last_line(options, here):
    Path("a.mspec").write_text(RESERVED)
    data = json.loads(mspec("run", "a.mspec", "--json", "-", *options).stdout)
    last = verified(data).stdout.splitlines()[-1]
    assert last.startswith("CONFIRMED") and "with 1 reservation" in last and ("--strict" in last) == bool(options)
    data["reservations"][0]["accepted"] = True
    assert verified(data).exit_code == 1


def test_a_result_made_to_look_old_can_hide_no_reservation_warning_or_wording(here):
    Path("a.mspec").write_text(RESERVED)
    data = json.loads(mspec("run", "a.mspec", "--json", "-").stdout)
    del data["strict"], data["reservations"], data["checks"][0]["reservations"], data["warnings"][0]
    data["versions"]["mspec"] = "0.2.0"
    assert "PASS, with 1 reservation. It was made with mspec 0.2.0" in verified(data).stdout.splitlines()[-1]
    assert verified(data | {"warnings": []}).exit_code == 1
    data["checks"][0]["requirements"][0]["title"] = "Something else"
    assert verified(data).exit_code == 1


def test_settings_and_a_renamed_spec_are_allowed_for_and_noted(submitted):
    mspec("run", "a.mspec", "--json", "a.json", "--set", "consumption=1 g/kWh", "--only", "berth")
    Path("a.mspec").rename("b.mspec")
    ran = mspec("verify", "a.json", "b.mspec")
    assert ran.exit_code == 0 and all(
        words in ran.stdout for words in ("consumption = 1 g/kWh", "Only part", 'named "a.mspec"')
    )
    assert "--set 'consumption=1 g/kWh' and --only berth" in ran.stdout.splitlines()[-1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "line 1"),
        ("[]", '"format"'),
        ('{"format": 2}', "later release"),
        ('{"format": 1, "verdict": "pass", "checks": [7]}', "checks[0]"),
        ('{"format": 1, "verdict": "fail", "verdict": "pass"}', "twice"),
        ('{"format": 1, "verdict": NaN}', "NaN"),
    ],
)
def test_what_is_no_result_is_refused(text, words, submitted):
    Path("a.json").write_text(text)
    ran = mspec("verify", "a.json", "a.mspec")
    assert ran.exit_code == 2 and words in ran.stderr


def test_a_result_of_release_0_1_is_confirmed():
    ran = mspec("verify", Path(__file__).parent / "release_0_1.json", Path(__file__).parent / "release_0_1.mspec")
    assert ran.exit_code == 0 and "mspec 0.1.0" in ran.stdout


def test_a_large_figure_elsewhere_hides_no_edit():
    text = "let voyage = 1e9 nmi\nlet gm = 0.16 m\nconstraint c { require gm >= 0.15 m }"
    edited = run(text.replace("0.16", "0.26")).to_dict()
    assert sum("0.26 m" in fault for fault in verify(edited, run(text).to_dict(), 1e-6, []).faults) >= 2
