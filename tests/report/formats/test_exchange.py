"""JUnit, CSV, a folder of specs, and the root."""

import csv
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from helpers import BARGE, REPORTED, ROOT, mspec, run, value


def test_junit_counts_what_is_incomplete_as_an_error():
    result = run(REPORTED)
    root = ElementTree.fromstring(result.to_junit())
    verdicts = [one["verdict"] for check in result.to_dict()["checks"] for one in check["requirements"]]
    expected = [len(verdicts) + 1, *map(verdicts.count, ("fail", "incomplete", "not_applicable"))]
    assert [int(root.get(name)) for name in ("tests", "failures", "errors", "skipped")] == expected
    names = [(case.get("classname"), case.get("name")) for case in root.iter("testcase")]
    assert len(set(names)) == len(names)


def test_a_failed_analysis_is_an_error_in_junit():
    text = BARGE.replace("6400", "64000") + "analysis sunk: equilibrium { loading = laden }"
    assert ElementTree.fromstring(run(text).to_junit()).get("errors") == "1"


@pytest.mark.parametrize("text", ["=1+1", "@SUM(A1)", "-2+3", "+cmd", ' =x, \\"y\\"', "<script>]]>&amp;{{ 1 }}\x01"])
def test_a_users_text_stays_text_in_xml_and_csv(text):
    result = run(
        f'let t = table {{\n| name | x [m] |\n| "{text}" | -1 |\n}}\nconstraint c {{ title = "{text}", require false }}'
    )
    meant = text.replace("\\", "")
    assert ElementTree.fromstring(result.to_junit()).find(".//testcase").get("name") == meant.strip().replace(
        "\x01", "\ufffd"
    )
    rows = list(csv.reader(result.exports()["values.t.csv"].splitlines()))
    assert rows == [["name", "x [m]"], [meant if text[0] == "<" else f"'{meant}", "-1"]]


def test_exported_tables_read_back_whole(here):
    Path("a.mspec").write_text(
        BARGE
        + "analysis h: hydrostatic_table { vessel = barge, draughts = [1, 2.5] m }\nanalysis s: stability { loading = laden }"
    )
    assert mspec("export", "a.mspec", "--folder", "out").exit_code == 0
    assert value('csv("out/h.table.csv").displacement', unit="t") == pytest.approx(
        [90 * 27 * 1.025 * draught for draught in (1, 2.5)], rel=1e-11
    )
    assert {"s.gz.csv", "s.righting_levers.csv", "s.weights.csv", "s.results.csv"} <= {
        path.name for path in Path("out").iterdir()
    }


def test_exported_names_stay_in_the_folder_and_apart():
    names = run('for name in ["../x", "..\\\\X", "a/b"] { let t = table {\n| a |\n| 1 |\n} }').exports()
    assert len({name.lower() for name in names}) == 3 and all(re.fullmatch(r"\w[\w.-]*", name) for name in names)


def test_a_folder_is_run_without_the_files_that_its_specs_import(here):
    Path("specs/parts").mkdir(parents=True)
    Path("specs/parts/limits.mspec").write_text("constraint c { require x <= 2 m }")
    for name, x in (("a", 1), ("b", 3)):
        Path(f"specs/{name}.mspec").write_text(f'let x = {x} m\nimport "parts/limits.mspec"')
    ran = mspec("run", "specs", "--json", "r.json", "--junit", "r.xml", "--html", "r.html", "--pdf", "r.pdf")
    verdicts = {name: one["verdict"] for name, one in json.loads(Path("r.json").read_text())["specs"].items()}
    assert (ran.exit_code, verdicts) == (1, {"a.mspec": "pass", "b.mspec": "fail"})
    assert ElementTree.parse("r.xml").getroot().get("failures") == "1" and "Validation" not in Path("r.html").read_text(
        "utf-8"
    )
    Path("specs/c.mspec").write_text("let = ")
    assert mspec("run", "specs").exit_code == 2


def test_the_validation_report_holds_and_the_manual_has_its_summary(here):
    ran = mspec("run", ROOT / "specs/validation", "--html", "v.html", "--pdf", "v.pdf")
    page, manual = Path("v.html").read_text("utf-8"), (ROOT / "docs/methods/validation.md").read_text("utf-8")
    assert ran.exit_code == 0, ran.stdout
    assert all(words in page for words in ("Validation report", "Source: Hulme", "Expected", "Computed", "Deviation"))
    assert "not stated" not in page
    rows = re.findall(r"(?m)^PASS +(\w+)\.mspec.*comparisons (\d+)", ran.stdout)
    assert rows and rows == re.findall(r"(?m)^\| `(\w+)` \|[^|]*\| (\d+) \|", manual)


@pytest.mark.parametrize("way", ["../outside/{}", "{outside}/{}", "link/{}", "linked_{}"])
@pytest.mark.parametrize(
    ("name", "statement"),
    [
        ("f.mspec", 'import "{}"'),
        ("f.mspec", 'rule r() {{ import "{}" }}'),
        ("f.csv", 'let t = csv("{}")'),
        ("f.csv", 'let w = waveform("{}", dc = "U")'),
        ("f.cfg", 'let w = waveform("{}", dc = "U")'),
        ("f.png", 'company {{ name = "A", logo = image("{}") }}'),
    ],
)
def test_the_root_holds_for_every_kind_of_file(way, name, statement, here):
    outside, inside = here / "outside", here / "inside"
    outside.mkdir(), inside.mkdir()
    (outside / name).write_text("# secret")
    try:
        (inside / "link").symlink_to(outside), (inside / f"linked_{name}").symlink_to(outside / name)
    except OSError:
        pytest.skip("this account cannot make links")
    (inside / "a.mspec").write_text(statement.format(way.format(name, outside=outside.as_posix())))
    for command in (["run"], ["diff", "inside/a.mspec"], ["export"]):
        ran = mspec(*command, "inside/a.mspec", "--root", "inside")
        assert ran.exit_code == 2 and "outside the folder" in ran.stderr


def test_an_interrupted_write_leaves_every_earlier_report(here, monkeypatch):
    Path("a.mspec").write_text("constraint c { require 1 < 2 }")
    Path("a.html").write_text("earlier")
    calls = iter([None])

    def interrupted(_):
        if next(calls, True):
            raise KeyboardInterrupt

    monkeypatch.setattr("os.fsync", interrupted)
    assert mspec("run", "a.mspec", "--html", "a.html", "--pdf", "a.pdf").exit_code == 130
    assert (
        sorted(path.name for path in here.iterdir()) == ["a.html", "a.mspec"]
        and Path("a.html").read_text() == "earlier"
    )
