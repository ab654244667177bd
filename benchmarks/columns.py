"""Long tables, beside release 0.2.0: one at the limit with its JSON, a sum inside a loop, and a rule on columns."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from benchmarks.measuring import MSPEC, report
from benchmarks.release import release_command

# It runs a command from a small parent, as a child starts out with its parent's footprint.
_COST = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, capture_output=True); "
    "used = resource.getrusage(resource.RUSAGE_CHILDREN); print(used.ru_utime + used.ru_stime, used.ru_maxrss)"
)
_ROWS_AT_THE_LIMIT = 499_000
_TABLE = 'let t = csv("t.csv")\nconstraint c { require sum(t.b) > 0 t }'
_SHARES = """
let t = csv("t.csv")
let shares = [row.b / sum(t.b) for row in t]
constraint c { require sum(shares) == 1 within 0.001 % }
"""
_INDEX = """
let t = csv("t.csv")
let k(heel) = if heel <= 25 deg then 1 else if heel >= 30 deg then 0 else sqrt((30 deg - heel) / 5 deg)
let s(heel, lever) = k(heel) * (LESSER(lever, 0.12 m) / 0.12 m)^0.25
let index = sum(CASES)
constraint c { require index > 0 }
"""
_BY_ROW = "[row.a * s(row.c / 2 m * 1 deg, row.b / 1e5 t * row.d) for row in t]"
_BY_COLUMN = "t.a * s(t.c / 2 m * 1 deg, t.b / 1e5 t * t.d)"


def _cost(command: Sequence[str], text: str, rows: int, folder: Path) -> tuple[float, float]:
    """The processor's seconds and the peak megabytes of a run that writes `result.json`, on a table of so many rows."""
    lines = "".join(f"{n},{n / 7:.3f},{n % 90},1.5\n" for n in range(rows))
    (folder / "t.csv").write_text("a,b [t],c [m],d [m]\n" + lines, "utf-8")
    spec = folder / "a.mspec"
    spec.write_text(text, "utf-8")
    words = [*command, "run", spec, "--no-cache", "--jobs", "1", "--json", folder / "result.json"]
    used = subprocess.run([sys.executable, "-c", _COST, *map(str, words)], check=True, capture_output=True).stdout
    seconds, peak = map(float, used.split())
    return seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def _values(folder: Path) -> object:
    return json.loads((folder / "result.json").read_text("utf-8"))["values"]


def _table_at_the_limit(folder: Path) -> None:
    """The release needs several gigabytes for the whole table, so it is given a quarter, and its cost is scaled up."""
    old_time, old_memory = _cost(release_command(), _TABLE, _ROWS_AT_THE_LIMIT // 4, folder)
    start_up, _ = _cost(release_command(), _TABLE, 10, folder)
    old_whole = start_up + 4 * (old_time - start_up)
    time, memory = _cost([MSPEC], _TABLE, _ROWS_AT_THE_LIMIT, folder)
    figure = (
        f"{time:.1f} s and {memory:.0f} MB; 0.2.0 takes {old_time:.1f} s and {old_memory:.0f} MB for a quarter, "
        f"and so at least {old_whole:.0f} s for all, which is {old_whole / time:.0f} times as long"
    )
    report("two million cells, with --json", figure, "600 MB, and 5 times", memory < 600 and 5 * time <= old_whole)


def _sum_inside_a_loop(folder: Path) -> None:
    old_time, _ = _cost(release_command(), _SHARES, 1500, folder)
    old_values = _values(folder)
    time, _ = _cost([MSPEC], _SHARES, 1500, folder)
    assert _values(folder) == old_values
    long_time, _ = _cost([MSPEC], _SHARES, 15_000, folder)
    longer_time, _ = _cost([MSPEC], _SHARES, 150_000, folder)
    figure = (
        f"{time:.1f} s for 1,500 rows, against 0.2.0's {old_time:.1f} s; "
        f"{long_time:.1f} s for 15,000, and {longer_time:.1f} s for 150,000"
    )
    report("a sum inside a loop", figure, "11 times as long for ten times the rows", longer_time <= 11 * long_time)


def _rule_on_columns(folder: Path) -> None:
    rows = 20_000
    by_row = _INDEX.replace("LESSER", "min").replace("CASES", _BY_ROW)
    old_time, _ = _cost(release_command(), by_row, rows, folder)
    row_time, _ = _cost([MSPEC], by_row, rows, folder)
    time, _ = _cost([MSPEC], _INDEX.replace("LESSER", "lesser").replace("CASES", _BY_COLUMN), rows, folder)
    figure = f"{time:.1f} s on columns and {row_time:.1f} s row by row, against 0.2.0's {old_time:.1f} s row by row"
    report("a survival factor for 20,000 cases", figure, "5 times as fast on columns", 5 * time <= old_time)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        for measure in (_table_at_the_limit, _sum_inside_a_loop, _rule_on_columns):
            measure(Path(name))
