"""numba is imported only where something must be solved."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from helpers import run
from solvers.numerics import kernel_use
from spec_engine.graph.cache import Cache
from spec_engine.graph.nodes import Node
from spec_engine.graph.progress import Progress
from spec_engine.graph.scheduler import Scheduler
from spec_engine.graph.workers import Pool

BARGE = """
vessel barge {
  hull = box((0, 60) m, (-9, 9) m, (0, 6) m)
  tank fuel { shape = box((5, 15) m, (-9, 0) m, (0, 3) m), density = 900 kg/m^3 }
  tank water { shape = box((45, 55) m, (0, 9) m, (0, 3) m), density = 1000 kg/m^3 }
  compartment void { shape = box((20, 25) m, (-9, 9) m, (0, 6) m) }
  opening vent { at = (30, 4, 8) m, mirrored = true }
}
loading laden {
  vessel = barge
  weight all { mass = 2500 t, cog = (30, 0, 4) m, extent = (0, 60) m }
  fill fuel { amount = 40 % }
  fill water { amount = 90 %, free_surface = "greatest" }
}
analysis intact: stability { loading = laden }
"""
BOOKLET = f"""{BARGE}
loading holed {{ vessel = barge, based_on = laden, flooded = [barge.void] }}
analysis damaged: stability {{ loading = holed }}
analysis girder: still_water_loads {{ loading = laden }}
analysis tanks: tank_table {{ vessel = barge }}
analysis keel: cross_curves {{ vessel = barge, draughts = [2] m }}
analysis curves: hydrostatic_table {{ vessel = barge, draughts = [2] m }}
check wind: imo.modu_code.intact {{ stability = intact, unit = "surface", condition = "operating" }}
check marks: imo.load_lines.freeboard {{ vessel = barge, ship_type = "B", deck_thickness = 10 mm, summer_draught = 3 m }}
"""
MSPEC = """
import sys
from spec_engine.cli import main
try:
    main()
finally:
    print("numba" in sys.modules)
"""


def imports_numba(*words):
    done = subprocess.run([sys.executable, "-c", MSPEC, *words], capture_output=True, text=True)
    assert "error:" not in done.stderr and "Traceback" not in done.stderr
    return {"True": True, "False": False}[done.stdout.split()[-1]]


@pytest.mark.slow
def test_neither_a_check_nor_a_cached_run_with_its_report_imports_numba(here, monkeypatch):
    monkeypatch.setenv("MSPEC_CACHE_DIR", str(here / "cache"))
    (here / "a.mspec").write_text(BOOKLET)
    assert not imports_numba("check", "a.mspec")
    (here / "a.mspec").write_text(BOOKLET + "let draught = before_flooding(holed, 30 m).draught")
    assert imports_numba("run", "a.mspec")
    assert not imports_numba("run", "a.mspec", "--html", "a.html")
    assert "Righting levers" in (here / "a.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_hull_is_measured_once_for_all_runs(solved):
    text = f"{BARGE}\nlet depth = freeboard_deck_height(barge, 30 m)\nlet breadth = breadth_at(barge, 30 m)"
    run(text)
    assert {"freeboard_deck_level", "breadth_at"} <= set(solved)
    solved.clear()
    assert run(text).value("[depth, breadth]") == pytest.approx([6, 18])
    assert not {"freeboard_deck_level", "breadth_at"} & set(solved)


@pytest.mark.slow
def test_the_kernel_gives_the_same_when_it_is_not_compiled():
    figures = (
        "[intact.max_gz / 1 m, intact.equilibrium.heel / 1 rad, item(intact.sides, 1).wind_lever(1 kPa)(9 deg) / 1 m]"
    )
    script = f"import spec_engine; print(*spec_engine.loads({BARGE!r}, cache=False).run().value({figures!r}))"
    words = [sys.executable, "-W", "error::RuntimeWarning", "-c", script]
    done = subprocess.run(words, env=os.environ | {"NUMBA_DISABLE_JIT": "1"}, capture_output=True, check=True)
    assert list(map(float, done.stdout.split())) == pytest.approx(run(BARGE).value(figures), rel=1e-9)


def compiles_if_first(number):
    kernel_use.note_use()
    if number == 0:
        with kernel_use.loading(), kernel_use.compiling():
            time.sleep(0.2)
    return number


@pytest.mark.slow
def test_compiling_is_shown_and_is_not_taken_for_the_pace_of_the_work(tmp_path, monkeypatch):
    titles = []
    paces = []

    class Heard(Progress):
        @contextmanager
        def task(self, title, steps=None):
            titles.append(title)
            yield lambda _: None

    class Asked(Pool):
        def pays(self, seconds, count):
            paces.append(seconds)
            return False

    monkeypatch.setenv("MSPEC_CACHE_DIR", str(tmp_path))
    nodes = [Node.of(compiles_if_first, number) for number in range(2)]
    Scheduler(Cache(), Heard(), Asked(2)).solve(nodes)
    assert sum(title.startswith("Compiling") for title in titles) == 1
    assert paces[1] < 0.2
    assert [Cache().fetch(node) for node in nodes] == [0, 1]
