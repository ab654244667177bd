import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import spec_engine
from helpers import BARGE, mspec
from spec_engine.cli import examples
from spec_engine.marine.analysis_types import analysis_types
from spec_engine.marine.block_types import block_classes

SPEC = (
    BARGE
    + "let deepest = 3 m\nanalysis afloat: equilibrium { loading = laden }\nconstraint berth { require afloat.draught <= deepest }\n"
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.mspec").write_text(SPEC)


def coarsened(text):
    """Fewer panels, to keep the tests quick."""
    text = re.sub(r"panel_size = ([\d.]+ m)", r"panel_size = 2 * \1", text)
    return re.sub(r"loading = working(?=[,\n])", "loading = working, panel_size = 2.5 m", text)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("deepest", "status"), [("3 m", 0), ("2 m", 1), ("2 t", 2), ("2", 2), ("2 m +", 2), ("1 m / 0", 3)]
)
def test_exit_status_and_that_reports_are_written_unless_refused(deepest, status):
    done = mspec("run", "a.mspec", "--set", f"deepest={deepest}", "--html", "out/a.html", "--json", "a.json")
    assert done.exit_code == status
    assert Path("out/a.html").exists() == Path("a.json").exists() == (status != 2)


def test_json_on_standard_output_stands_alone():
    done = mspec("run", "a.mspec", "--json", "-")
    assert (json.loads(done.stdout)["verdict"], "Verdict: PASS" in done.stderr) == ("pass", True)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["run", "b.mspec"], 'did you mean "a.mspec"?'),
        (["check", "."], "is not a file"),
        (["run", "a.mspec", "--set", "depest=1 m"], "did you mean `deepest`?"),
        (["run", "a.mspec", "--set", "deepest"], "needs a name and a value"),
        (["run", "a.mspec", "--only", "birth"], "did you mean `berth`?"),
        (["run", "a.mspec", "--html", "a.mspec"], "would be overwritten"),
        (["run", "a.mspec", "--html", "x", "--json", "x"], "same place"),
        (["run", "a.mspec", "--html", "a.mspec/x.html"], "cannot be written"),
        (["run", "a.mspec", "--htm", "x"], "--html"),
        (["explain", "a.mspec", "afloat.draft"], "did you mean `draught`?"),
        (["describe", "vesel"], "did you mean `vessel`?"),
        (["rules", "imo.is_code_2008.genral"], "did you mean"),
        (["new", "brage"], "did you mean `barge`?"),
    ],
)
def test_a_wrong_command_is_refused_with_its_mend(words, message):
    done = mspec(*words)
    assert (done.exit_code, message in done.stderr) == (2, True)
    assert Path("a.mspec").read_text() == SPEC


@pytest.mark.parametrize("path", ["../a.mspec", "link.mspec", "ABSOLUTE"])
def test_root_keeps_a_spec_inside_its_folder(path):
    Path("inside").mkdir()
    Path("inside/link.mspec").symlink_to(Path("a.mspec").resolve())
    Path("inside/b.mspec").write_text(f'import "{path.replace("ABSOLUTE", Path("a.mspec").resolve().as_posix())}"')
    assert mspec("check", "inside/b.mspec").exit_code == 0
    assert "outside the folder" in mspec("check", "inside/b.mspec", "--root", "inside").stderr


def test_a_fault_in_the_program_is_not_taken_for_a_verdict(monkeypatch):
    monkeypatch.setattr(spec_engine.Spec, "run", lambda *_, **__: 1 / 0)
    done = mspec("run", "a.mspec")
    assert (done.exit_code, "Traceback" in done.stderr) == (2, False)


@pytest.mark.slow
@pytest.mark.parametrize("example", examples.listing())
def test_each_example_can_be_started_and_passes(example):
    assert mspec("new", example).exit_code == 0
    text = Path(f"{example}.mspec").read_text()
    Path(f"{example}.mspec").write_text(coarsened(text))
    ran = mspec("run", f"{example}.mspec", "--html", "report.html", "--json", "-")
    result = json.loads(ran.stdout)
    still_open = {one["code"] for one in result["reservations"] if not one["accepted"]}
    assert ran.exit_code == 0 and still_open <= ({"panel_error"} if coarsened(text) != text else set())
    assert not any("matches no reservation" in warning for warning in result["warnings"])
    Path(f"{example}.mspec").write_text("# mine")
    assert (mspec("new", example).exit_code, Path(f"{example}.mspec").read_text()) == (2, "# mine")


@pytest.mark.parametrize(
    "kind",
    [
        *block_classes(),
        *analysis_types(),
        "jonswap",
        "criterion",
        "wamit",
        "constraint",
        "rule",
        "check",
        "mesh",
        "min",
        "given",
        "units",
        "functions",
    ],
)
def test_everything_can_be_described(kind):
    done = mspec("describe", kind)
    assert (done.exit_code, len(done.stdout) > 40) == (0, True)


@pytest.mark.parametrize("words", [("describe", "stability"), ("rules", "imo.is_code_2008.general")])
def test_reference_page(words, snapshot):
    assert mspec(*words).stdout == snapshot


@pytest.mark.slow
def test_check_loads_no_heavy_library():
    code = "import sys, spec_engine.cli; spec_engine.load('a.mspec'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {
        "scipy.linalg",
        "scipy.optimize",
        "scipy.spatial",
        "matplotlib",
        "trimesh",
        "capytaine",
        "networkx",
    } & set(loaded)


def test_the_python_interface():
    result = spec_engine.run("a.mspec", set={"deepest": "2 m"})
    assert (result.verdict, result.value("deepest", unit="mm")) == ("fail", 2000)
    assert spec_engine.load("a.mspec").run(set={"deepest": "9 ft"}).verdict == "pass"
    with pytest.raises(spec_engine.SpecError, match="cannot be given in t"):
        result.value("deepest", unit="t")


def test_only_refuses_a_member_that_the_solver_did_not_bring():
    Path("a.mspec").write_text(SPEC + "for x in 1 m .. afloat.draught step 1 m { constraint late { require false } }")
    assert [mspec("run", "a.mspec", "--only", name).exit_code for name in ("late[1 m]", "late[99 m]")] == [1, 2]


def test_no_output_is_left_if_one_cannot_be_written():
    assert mspec("run", "a.mspec", "--json", "a.json", "--html", "a.mspec/x.html").exit_code == 2
    assert [path.name for path in Path().iterdir()] == ["a.mspec"]
