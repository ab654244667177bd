"""A table of millions of positions is refused with its count, and a long one is solved in parts, with progress."""

from contextlib import contextmanager

import pytest

import spec_engine
from helpers import moored, on_mooring, only_error, run
from spec_engine.graph.progress import Progress
from spec_engine.language import limits
from spec_engine.marine.stability import cross_curves, hydrostatic_table, tank_table

pytestmark = pytest.mark.slow

VESSEL = """
vessel v {
  hull = box(x = (0, 90) m, y = (-10, 10) m, z = (0, 6) m)
  for x in 0 m .. 80 m step 10 m { tank t { shape = box((x, x + 10 m), (-5, 5) m, (0, 5) m), density = 1 t/m^3 } }
}
analysis a: """
TABLES = {
    "hydrostatic_table { vessel = v, draughts = 1 m .. 5 m step 0.5 m }": 9,
    "cross_curves { vessel = v, draughts = [2, 3] m }": 18,
    "tank_table { vessel = v }": 108,
    "tank_table { vessel = v, soundings = 0 m .. 9 m step 1 m }": 54,
}


def test_millions_of_positions_are_refused_with_their_count():
    table = "cross_curves { vessel = v, draughts = 1 m .. 5 m step 1 mm, heels = 0.1 deg .. 90 deg step 0.1 deg }"
    assert "3,600,900 positions (4,001 draughts × 900 heels)" in only_error(VESSEL + table)


@pytest.mark.parametrize(("table", "rows"), TABLES.items())
def test_the_limit_counts_the_rows_that_a_table_would_have(table, rows, monkeypatch):
    made = run(VESSEL + table).value("[1 for row in a.table]")
    assert len(made) == rows
    monkeypatch.setattr(limits, "TABLE_CELLS", 30 * rows)
    spec_engine.loads(VESSEL + table)
    monkeypatch.setattr(limits, "TABLE_CELLS", 2 * rows)
    assert f"has {rows} positions" in only_error(VESSEL + table)


@pytest.mark.parametrize("table", TABLES)
def test_a_table_solved_in_parts_is_the_same_and_tells_of_each_part(table, monkeypatch):
    column = {"h": "km_t", "c": "kn", "t": "volume"}[table[0]]
    whole = run(VESSEL + table).value(f"a.table.{column}")
    done = []

    @contextmanager
    def task(self, title, steps=None):
        yield done.append

    monkeypatch.setattr(Progress, "task", task)
    monkeypatch.setattr(hydrostatic_table, "_DRAUGHTS_IN_A_PART", 2)
    monkeypatch.setattr(cross_curves, "_HEELS_IN_A_PART", 2)
    monkeypatch.setattr(tank_table, "_LEVELS_IN_A_PART", 2)
    assert run(VESSEL + table).value(f"a.table.{column}") == pytest.approx(whole, rel=1e-9, abs=1e-9)
    assert len(done) >= 5


OCEAN = """let hs = 1 m .. 5 m step 1 cm
environment ocean { waves: scatter { hs = hs, tp = [9 s for h in hs], occurrences = [1 for h in hs]
  headings = 0 deg .. 350 deg step 10 deg } }
let rao = table {
  | frequency [rad/s] | heading [deg] | amplitude [MPa/m] |
  | 0.2               | 180           | 1                 |
  | 1                 | 180           | 2                 |
  | 2                 | 180           | 1                 |
}
"""


@pytest.mark.parametrize(
    ("analysis", "words"),
    [
        ("analysis a: stability { loading = l, heels = 1 deg .. 90 deg step 0.5 deg }", "179 heels × 2 sides"),
        (
            on_mooring("mooring_tensions", 'broken = "each", rotations = 0 deg .. 90 deg step 10 deg'),
            "10 rotations × 5 states of the mooring × 4 lines",
        ),
        (
            "analysis a: wave_loads { loading = l, environment = e\n"
            "frequencies = (1 .. 20) * 0.1 rad/s, headings = (1 .. 9) * 9 deg }",
            "20 frequencies × 9 headings",
        ),
        ("analysis a: long_term { loading = l, environment = ocean }", "401 sea states × 36 headings"),
        (
            "analysis a: spectral_fatigue { environment = ocean, rao = rao, life = 20 year, slope = 3, "
            "log_intercept = 12, courses = [0, 90] deg }",
            "401 sea states × 36 headings × 2 courses",
        ),
    ],
)
def test_other_analyses_whose_lists_multiply(analysis, words, monkeypatch):
    text = moored("waves: jonswap { hs = 1 m, tp = 8 s, heading = 0 deg }") + OCEAN + analysis
    spec_engine.loads(text)
    monkeypatch.setattr(limits, "TABLE_CELLS", 400)
    assert words in only_error(text)
