import functools
import subprocess
import sys

import numpy as np
import pytest
from typer.testing import CliRunner

import spec_engine
from solvers.waves import potentials
from spec_engine.checks.verdicts import Verdict
from spec_engine.cli.commands import app
from spec_engine.graph import cache, scheduler, storage
from spec_engine.graph.nodes import Node

SPEC = """
let hs = 1 m
let kg = 0 m
let breadth = 8 m
vessel v { hull = box((-10, 10) m, (-breadth / 2, breadth / 2), (-2, 3) m) }
loading l { vessel = v, weight all { mass = 320 t, cog = (0 m, 0 m, kg), radii = (3, 6, 6) m } }
environment e { waves: jonswap { hs = hs, tp = 9 s, heading = 140 deg } }
analysis r: motions { loading = l, environment = e, panel_size = 3 m }
constraint c { require r.rms("heave") < 1 m }
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("MSPEC_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(scheduler, "_WORTH_KEEPING", 0)
    (tmp_path / "a.mspec").write_text(SPEC)
    return tmp_path / "cache"


@pytest.fixture
def solved(monkeypatch):
    """The frequencies that are solved. A None among them interrupts the run at the sixth."""
    frequencies, original = [], potentials.solve

    @functools.wraps(original)
    def counted(panels, depth, headings, frequency):
        if None in frequencies and len(frequencies) > 5:
            raise KeyboardInterrupt
        frequencies.append((panels.count, frequency))
        return original(panels, depth, headings, frequency)

    monkeypatch.setattr(potentials, "solve", counted)
    return frequencies


def run(text=SPEC, **options):
    return spec_engine.loads(text, **options).run().to_json()


@pytest.mark.slow
def test_only_a_change_that_reaches_the_panels_repeats_their_solve(solved):
    first = run()
    count = len(solved)
    assert run() == first
    run("# a comment\n" + SPEC.replace("< 1 m", "< 2 m"), set={"hs": "2 m", "kg": "0.5 m"})
    assert len(solved) == count > 0
    run(set={"breadth": "9 m"})
    assert len(solved) > count


@pytest.mark.slow
def test_a_change_to_the_code_repeats_the_solve(solved, monkeypatch):
    run()
    count = len(solved)
    monkeypatch.setattr(cache, "code_fingerprint", lambda _: "another release")
    run()
    assert len(solved) == 2 * count


@pytest.mark.slow
def test_no_cache_neither_reads_nor_writes(solved, folder):
    assert run(cache=False) == run(cache=False)
    assert (len(solved) % 2, solved[0] == solved[len(solved) // 2], folder.exists()) == (0, True, False)


@pytest.mark.slow
@pytest.mark.parametrize("damage", ["cut", "flipped", "swapped"])
def test_a_damaged_entry_is_solved_again(folder, damage):
    first, paths = run(), sorted(folder.iterdir())
    contents = [path.read_bytes() for path in paths]
    for index, (path, content) in enumerate(zip(paths, contents, strict=True)):
        middle = len(content) // 2
        flipped = content[:middle] + bytes([content[middle] ^ 64]) + content[middle + 1 :]
        path.write_bytes({"cut": content[:middle], "flipped": flipped, "swapped": contents[index - 1]}[damage])
    assert run() == first


def test_an_entry_can_name_no_class_but_a_solvers():
    with pytest.raises(ValueError, match="no solver's"):
        storage.load(storage.dump(scheduler.Failure("x"), "key"), "key", {"solvers"})


def test_an_entry_comes_back_as_the_classes_that_it_was():
    value = (cache.Entry(1.0, 2, "path"), scheduler.Failure("x"), (True, None))
    loaded = storage.load(storage.dump(value, "key"), "key", {"spec_engine"})
    assert loaded == value and list(map(type, loaded)) == list(map(type, value))
    with pytest.raises(TypeError):
        storage.dump(Verdict.PASS, "key")


@pytest.mark.slow
def test_an_unwritable_folder_only_warns(folder, caplog):
    folder.write_text("a file is in the way")
    assert run() == run(cache=False)
    assert "not being cached" in caplog.text


def test_the_stalest_entries_go_when_the_limit_is_reached_and_other_files_never_do(folder, monkeypatch):
    monkeypatch.setenv("MSPEC_CACHE_MB", "0.3")
    store, nodes = cache.Cache(), [Node.of(potentials.memory_needed, number, 1) for number in range(9)]
    folder.mkdir()
    (folder / "notes.npz").write_text("mine")
    for node in nodes:
        store.keep(node, np.zeros(10_000))
    assert (len(store.entries()), len(store.fetch(nodes[-1]))) == (3, 10_000)
    assert "0 entries" in CliRunner().invoke(app, ["cache", "clear"]).stdout
    assert [path.name for path in folder.iterdir()] == ["notes.npz"]


@pytest.mark.slow
def test_a_full_cache_is_trimmed_well_below_its_limit_and_seldom_scanned(folder, monkeypatch):
    monkeypatch.setenv("MSPEC_CACHE_MB", "1")
    store = cache.Cache()
    scans = []
    entries = store.entries
    monkeypatch.setattr(store, "entries", lambda: scans.append(None) or entries())
    for number in range(400):
        store.keep(Node.of(potentials.memory_needed, number, 1), np.zeros(1_150))
        assert sum(path.stat().st_size for path in folder.iterdir()) <= store.limit
    # A hundred entries fit, and each scan makes room for a quarter of them.
    assert len(scans) <= 1 + 300 / 25 + 1


@pytest.mark.slow
def test_an_interrupted_run_stops_cleanly_and_keeps_what_it_solved(solved, tmp_path):
    solved.append(None)
    done = CliRunner().invoke(app, ["run", str(tmp_path / "a.mspec")])
    kept = solved[1:]
    solved.clear()
    run()
    assert (done.exit_code, len(kept), set(kept) & set(solved)) == (130, 5, set())


@pytest.mark.slow
def test_two_runs_at_once_agree(tmp_path):
    command = [
        sys.executable,
        "-c",
        "from spec_engine.cli import main; main()",
        "run",
        str(tmp_path / "a.mspec"),
        "--json",
        "-",
    ]
    runs = [subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) for _ in range(2)]
    first, second = (process.communicate()[0] for process in runs)
    assert (first == second, [process.returncode for process in runs]) == (True, [0, 0])
