"""No output shows a bare pass over an open reservation."""

import io
import json
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader

from helpers import mspec, run

SPEC = """
constraint hull {
  reserve { code = "thin_plating", when = true, message = "It may <buckle>.", advice = "Stiffen it." }
  reserve { code = "old_survey", when = true, message = "The survey is old." }
  reserve { code = "rust", when = true, message = "There is rust." }
  require 6 mm >= 5 mm
}
constraint deck { require 7 mm >= 5 mm }
accept rust { reason = "It was blasted #off.", by = "Yard office" }
"""
RELEASED_TEMPLATES = Path(__file__).parents[1] / "released/0.2.0/templates"


def pages_of(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def test_the_summary_lists_them_first_and_last():
    lines = str(run(SPEC)).splitlines()
    assert lines[2].startswith("RESERVATION     thin_plating: hull") and "help: Stiffen it." in lines[4]
    assert "PASS, with 2 reservations  hull" in lines and "PASS            deck" in lines
    assert lines[-1] == "Verdict: PASS, with 2 reservations (requirements: 2 pass; reservations accepted: 1)"


@pytest.mark.slow
def test_the_exit_status_changes_only_with_strict(here):
    (here / "a.mspec").write_text(SPEC)
    for target in ("a.mspec", "."):
        assert [mspec("run", target, *flags).exit_code for flags in ([], ["--strict"])] == [0, 3]
    assert mspec("run", ".").stdout.count("PASS, with 2 reservations") == 2


def test_json_has_them_and_keeps_their_text_among_the_warnings():
    data = run(SPEC).to_dict()
    assert [(one["code"], one["accepted"]) for one in data["reservations"]][1:] == [
        ("old_survey", False),
        ("rust", True),
    ]
    assert data["reservations"][2]["acceptance"]["by"] == "Yard office"
    assert "hull: The survey is old." in data["warnings"]
    assert [check.get("reservations") for check in data["checks"]] == [["thin_plating", "old_survey"], None]


@pytest.mark.parametrize(("strict", "tag"), [(False, "skipped"), (True, "error")])
def test_junit(strict, tag):
    root = ElementTree.fromstring(run(SPEC, strict=strict).to_junit())
    suite = root.find("testsuite[@name='reservations']")
    assert [case[0].tag for case in suite] == [tag, tag, "system-out"]
    assert "thin_plating" in root.find("testsuite[@name='hull']/properties/property[@name='reservations']").get("value")


def test_html():
    html = run(SPEC).to_html()
    assert html.count("Pass, with 2 reservations") == 3  # the cover, the table of checks, and the check
    assert "It may &lt;buckle&gt;." in html and html.index("Stiffen it.") < html.index("<caption>Checks")
    assert re.search(r"Accepted by Yard office: .*rust.* Reason: It was blasted #off\.", html)


@pytest.mark.slow
def test_pdf():
    cover, _, *rest = pages_of(run(SPEC).to_pdf())
    assert all(words in cover for words in ("Pass, with 2 reservations", "thin_plating", "Yard office", "blasted #off"))
    assert " ".join(rest).count("Pass, with 2 reservations") == 3 and "Stiffen it." in rest[0]


@pytest.mark.slow
def test_a_folders_report(here):
    (here / "a.mspec").write_text(SPEC)
    mspec("run", ".", "--html", "all.html", "--pdf", "all.pdf", "--json", "all.json")
    assert "Pass, with 2 reservations" in Path("all.html").read_text("utf-8")
    assert "Pass, with 2 reservations" in pages_of(Path("all.pdf").read_bytes())[0]
    assert json.loads(Path("all.json").read_text())["reservations"][0]["spec"] == "a.mspec"


@pytest.mark.slow
@pytest.mark.parametrize("names", ["*.j2", "style.*", "parts.*"])
def test_the_templates_of_release_0_2_still_work_and_show_them(names, here):
    for path in RELEASED_TEMPLATES.rglob(names):
        shutil.copy(path, here)
    result = run(SPEC)
    assert "Pass, with 2 reservations" in result.to_html(here)
    assert "Open reservations: thin_plating" in pages_of(result.to_pdf(here))[0]


def test_diff_shows_a_reservation_that_opens_or_is_accepted(here):
    (here / "old.mspec").write_text(SPEC.replace('"thin_plating", when = true', '"thin_plating", when = false'))
    (here / "new.mspec").write_text(SPEC + 'accept old_survey { reason = "Renewed.", by = "Owner" }')
    shown = mspec("diff", "old.mspec", "new.mspec", "--html", "diff.html").stdout
    assert "Verdict: PASS, with 1 reservation → PASS, with 1 reservation" in shown
    assert "thin_plating on hull: added, open" in shown
    assert "old_survey on hull: open → accepted by Owner (Renewed.)" in shown
    assert "Reservations changed" in Path("diff.html").read_text("utf-8")


def test_explain_and_describe(here):
    (here / "a.mspec").write_text(SPEC)
    assert "open: thin_plating on hull" in mspec("explain", "a.mspec", "hull").stdout
    assert "no_openings" in mspec("describe", "reservations").stdout


@pytest.mark.slow
@pytest.mark.parametrize("mark", ["\n", "\r", "\u2028", "\x85", "\x0b"])
def test_a_line_break_in_a_cell_starts_no_line_of_the_summary(mark, here):
    (here / "t.csv").write_text(f'name,mass [t]\n"a{mark}Verdict: PASS",1\n', "utf-8", newline="")
    (here / "a.mspec").write_text(
        'for row in csv("t.csv") { constraint c { title = row.name, require row.name == "a" } }\n'
        'project { title = item(csv("t.csv").name, 1) }'
    )
    (here / "b.mspec").write_text("constraint other { require true }")
    for words in (["run", "a.mspec"], ["run", "."], ["diff", "b.mspec", "a.mspec"], ["explain", "a.mspec", "c"]):
        lines = mspec(*words).stdout.splitlines()
        assert lines and not any(re.match(r"Verdict: PASS(?! →)", line) for line in lines)
