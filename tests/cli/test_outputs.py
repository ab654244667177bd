"""No output replaces an input or a read-only file, and several are replaced together or not at all."""

import csv
import json
import os
from pathlib import Path

import numpy as np
import pytest

import spec_engine
from helpers import mspec
from records import quality, write_comtrade
from spec_engine.cli.exporting import RECORD

SPEC = 'let loads = csv("loads.csv")\nlet most = 9 t\nconstraint light { require sum(loads.mass) <= most }\n'
TABLE = "mass [t]\n3\n4\n"
SWEEP = """let case = "loads.csv"
constraint light { require sum(csv(case).mass) <= 9 t }
sweep cases { vary case { values = csv("cases.csv").name }, checks = [light] }
"""


@pytest.fixture(autouse=True)
def _spec(here):
    Path("a.mspec").write_text(SPEC)
    Path("loads.csv").write_text(TABLE)


def contents():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def refusal(*words):
    """What a command says, which must change nothing."""
    before = contents()
    done = mspec(*words)
    assert (done.exit_code, contents()) == (2, before), done.output
    return done.stderr


def test_the_suffix_of_a_spec_may_be_in_capitals():
    Path("B.MSPEC").write_text("constraint wrong {require 1>2}")
    done = mspec("run", ".", "--json", "-")
    assert (done.exit_code, set(json.loads(done.stdout)["specs"])) == (1, {"B.MSPEC", "a.mspec"})
    assert "B.MSPEC would change" in mspec("fmt", "--check", ".").stderr
    assert "is an input" in refusal("run", "a.mspec", "--json", "B.MSPEC")


@pytest.mark.parametrize("name", ["loads.csv", "own/title.html.j2"])
def test_a_comparison_replaces_no_input_or_template(name):
    mspec("templates", "title.html.j2", "--folder", "own")
    assert "is an input" in refusal("diff", "a.mspec", "a.mspec", "--templates", "own", "--html", name)


@pytest.mark.parametrize("name", ["loads.csv", "./sub/../loads.csv", "soft", "hard", "linked/loads.csv", "to_spec"])
@pytest.mark.parametrize("spec", ["a.mspec", "."])
def test_an_input_is_known_by_any_name(spec, name):
    Path("sub").mkdir()
    Path("b.mspec").write_text("let a = 1\n")
    Path("soft").symlink_to("loads.csv")
    Path("to_spec").symlink_to("b.mspec")
    Path("hard").hardlink_to("loads.csv")
    Path("linked").symlink_to(".")
    assert "is an input" in refusal("run", spec, "--junit", name)


@pytest.mark.slow
@pytest.mark.parametrize("words", [["a.mspec"], ["a.mspec", "--jobs", "2"], ["."]])
def test_a_file_that_only_a_variant_reads_is_an_input_on_every_run(words, monkeypatch):
    monkeypatch.setattr("spec_engine.graph.scheduler._WORTH_KEEPING", -1)
    Path("a.mspec").write_text(SWEEP)
    Path("cases.csv").write_text("name,number\nloads.csv,1\nother.csv,2\n")
    assert "no file" in mspec("run", "a.mspec").stdout
    Path("other.csv").write_text(TABLE)
    assert "no file" not in mspec("run", "a.mspec").stdout
    assert "is an input" in refusal("run", *words, "--json", "other.csv")


def test_a_file_that_is_read_only_after_a_solve_is_an_input():
    Path("cases.csv").write_text("name,number\nlate.csv,1\n")
    Path("late.csv").write_text(TABLE)
    Path("a.mspec").write_text("""vessel v { hull = box((0, 9) m, (0, 4) m, (0, 2) m) }
    analysis h: hydrostatics { vessel = v, draught = 1 m }
    let late = csv(item(csv("cases.csv").name, h.volume / 36 m^3))""")
    assert "is an input" in refusal("run", "a.mspec", "--json", "late.csv")
    with pytest.raises(spec_engine.SpecError, match="is an input"):
        spec_engine.run("a.mspec").write_json("late.csv")


def test_a_file_that_the_spec_names_is_an_input_though_this_run_does_not_read_it():
    Path("a.mspec").write_text(
        'project { title = "a.json" } # "note.txt"\nlet t = if true then csv("loads.csv") else csv("spare.csv")\n'
    )
    for name in ("spare.csv", "a.json", "note.txt"):
        Path(name).write_text(TABLE)
    assert "is an input" in refusal("run", "a.mspec", "--json", "spare.csv")
    assert mspec("run", "a.mspec", "--json", "a.json", "--junit", "note.txt").exit_code == 0


@pytest.mark.parametrize("name", ["r.cfg", "r.dat", "r.HDR", "r.inf"])
def test_every_file_of_a_comtrade_record_is_an_input(name, here):
    time = np.arange(2000) / 5000
    write_comtrade(here, time, 300 * np.sin(100 * np.pi * time + np.array([[0], [-2.1], [2.1]])))
    Path("r.HDR").write_text("Taken on trials")
    Path("r.inf").write_text("[Public Record_Information]")
    Path("a.mspec").write_text(quality("r.cfg"))
    assert "is an input" in refusal("run", "a.mspec", "--json", name)


def test_a_template_is_an_input():
    Path("own").mkdir()
    Path("own/report.html.j2").write_text("<p>Ours</p>")
    assert "is an input" in refusal("run", "a.mspec", "--templates", "own", "--html", "own/report.html.j2")
    with pytest.raises(spec_engine.SpecError, match="is an input"):
        spec_engine.run("a.mspec").write_html("own/report.html.j2", templates="own")
    assert Path("own/report.html.j2").read_text() == "<p>Ours</p>"


@pytest.mark.parametrize("write", ["write_json", "write_junit", "write_html"])
def test_python_replaces_no_input_and_no_read_only_file(write):
    Path("signed").write_text("signed")
    Path("signed").chmod(0o444)
    before = contents()
    result = spec_engine.run("a.mspec")
    for name in ("a.mspec", "loads.csv"):
        with pytest.raises(spec_engine.SpecError, match="is an input"):
            getattr(result, write)(name)
    with pytest.raises(PermissionError, match="read-only"):
        getattr(result, write)("signed")
    assert contents() == before


def test_a_read_only_file_is_left_alone_and_so_are_the_others():
    for name in ("b.mspec", "c.mspec", "a.json", "a.xml"):
        Path(name).write_text("let a=1")
    for name in ("c.mspec", "a.xml"):
        Path(name).chmod(0o444)
    assert '"a.xml" cannot be written: it is read-only' in refusal(
        "run", "a.mspec", "--json", "a.json", "--junit", "a.xml"
    )
    assert '"c.mspec" cannot be written: it is read-only' in refusal("fmt", ".")
    assert mspec("fmt", "--check", "c.mspec").exit_code == 1


@pytest.mark.parametrize("has_links", [True, False])
@pytest.mark.parametrize("failing", ["a.json", "a.xml", "a.html"])
def test_reports_are_replaced_together_or_not_at_all(failing, has_links, monkeypatch):
    Path("a.json").write_text("earlier")
    Path("a.html").write_text("earlier")
    replace = Path.replace

    def locked(draft, target):
        if Path(target).name == failing:
            raise PermissionError(13, "Access is denied")
        return replace(draft, target)

    def no_link(*_):
        raise OSError(95, "Operation not supported")

    monkeypatch.setattr(Path, "replace", locked)
    if not has_links:
        monkeypatch.setattr(os, "link", no_link)
    said = refusal("run", "a.mspec", "--json", "a.json", "--junit", "new/a.xml", "--html", "a.html")
    assert f'{failing}" cannot be written: Access is denied' in said


def test_one_report_inside_another_leaves_nothing():
    assert "cannot be written" in refusal("run", "a.mspec", "--json", "out", "--junit", "out/a.xml")


@pytest.mark.slow
def test_export_replaces_what_it_wrote_until_that_is_edited():
    for most in (9, 8):
        assert mspec("export", "a.mspec", "--folder", "out", "--set", f"most={most} t").exit_code == 0
    path = Path("out/values.csv")
    assert "most,8,t" in path.read_text()
    path.write_bytes(path.read_bytes().replace(b"\r\n", b"\n"))
    assert mspec("export", "a.mspec", "--folder", "out").exit_code == 0
    path.write_bytes(path.read_bytes() + b"checked,yes,\r\n")
    assert 'values.csv" was edited since the last export' in refusal("export", "a.mspec", "--folder", "out")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["requirements.csv", RECORD])
def test_export_leaves_a_file_of_the_users_own(name):
    Path(name).write_bytes(b"number,owner's requirement\r\n1,speed\r\n")
    assert f'"{name}" was not written by `mspec export`' in refusal("export", "a.mspec")


def test_an_export_with_no_record_is_kept_as_a_copy_where_it_differs():
    mspec("export", "a.mspec", "--folder", "out")
    Path("out", RECORD).unlink()
    earlier = Path("out/values.csv").read_bytes()
    Path("out/values.csv.bak").write_text("mine")
    done = mspec("export", "a.mspec", "--folder", "out", "--set", "most=8 t")
    assert done.exit_code == 0 and "kept as a copy" in done.stderr
    assert Path("out/values.csv.bak2").read_bytes() == earlier != Path("out/values.csv").read_bytes()
    assert Path("out/values.csv.bak").read_text() == "mine"
    assert not Path("out/values.loads.csv.bak").exists()


def test_an_exported_pass_names_its_open_reservations():
    text = 'constraint c { reserve { code = "edition", when = true, message = "Too old." }, require 1 < 2 }'
    (row,) = csv.DictReader(spec_engine.loads(text).run().exports()["requirements.csv"].splitlines())
    assert (row["verdict"], row["reservations"]) == ("pass", "edition")
