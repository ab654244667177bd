"""JUnit and CSV."""

import csv
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from helpers import BARGE, REPORTED, mspec, run, value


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
