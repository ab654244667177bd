"""The cargo ship's booklet beside release 0.2.0's, and reports of 50 and of 500 load cases."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from benchmarks.measuring import MSPEC, command, medians, report
from benchmarks.release import release_command, release_folder

EXAMPLE = "specs/examples/cargo_ship"
CARGO = "mass = 5300 t"
ROUNDS = 3

SPEC = """vessel barge {{
  hull = box(x = (0, 60) m, y = (-6, 6) m, z = (0, 6) m)
  opening vent {{ at = (30, 4, 7.5) m }}
}}
for number in 1 .. {count} step 1 {{
  let kg = 3.8 m + 0.5 m * sin(number * 1 rad)
  loading laden {{ vessel = barge, weight all {{ mass = 1500 t + 700 t * number / {count}, cog = (30 m, 0 m, kg) }} }}
  analysis intact: stability {{ loading = laden }}
  check general: imo.is_code_2008.general {{ stability = intact }}
}}
"""


class Booklet:
    """The cargo ship of one tree, run with one job and with a cache of its own."""

    def __init__(self, mspec: Sequence[str], tree: Path, folder: Path) -> None:
        shutil.copytree(tree / EXAMPLE, folder)
        self._mspec = mspec
        self._spec = folder / "cargo_ship.mspec"
        self._text = self._spec.read_text("utf-8")
        assert CARGO in self._text
        self._cache = folder / "cache"
        self._cargo = 5300

    def cold(self) -> None:
        shutil.rmtree(self._cache, ignore_errors=True)
        self._run()

    def with_a_new_weight(self) -> None:
        self._cargo -= 10
        self._spec.write_text(self._text.replace(CARGO, f"mass = {self._cargo} t"), "utf-8")
        self._run()

    def _run(self) -> None:
        words = [*self._mspec, "run", self._spec, "--jobs", "1", "--html", self._spec.with_suffix(".html")]
        environment = os.environ | {"MSPEC_CACHE_DIR": str(self._cache)}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        subprocess.run(words, env=environment, check=True, capture_output=True)


def main() -> None:
    booklets()
    many_cases()


def booklets() -> None:
    with tempfile.TemporaryDirectory() as name:
        former = Booklet(release_command(), release_folder(), Path(name, "former"))
        present = Booklet([MSPEC], Path(__file__).parent.parent, Path(name, "present"))
        # What is done once on a machine is not timed: bytecode, kernels, parsed rule packs and templates.
        former.cold()
        present.cold()
        cold = medians([former.cold, present.cold], ROUNDS)
        warm = medians([former.with_a_new_weight, present.with_a_new_weight], ROUNDS)
    for what, (then, now), parts in (("cold", cold, 3), ("after one weight is changed", warm, 4)):
        figure = f"{now:.2f} s against {then:.2f} s for release 0.2.0, {now / then:.2f} of it"
        report(f"The cargo ship with its HTML report, {what}", figure, f"{1 / parts:.2f} or less", now <= then / parts)


def many_cases() -> None:
    """With the solvers' results already in hand."""
    with tempfile.TemporaryDirectory() as name:
        specs = [Path(name) / f"{count}.mspec" for count in (50, 500)]
        for spec in specs:
            spec.write_text(SPEC.format(count=spec.stem))
            command(MSPEC, "run", spec)()
        for form in ("html", "pdf"):
            few, many = medians(
                [command(MSPEC, "run", one, f"--{form}", one.with_suffix(f".{form}")) for one in specs], 3
            )
            figure = f"{many:.1f} s against {few:.1f} s for 50, {many / few:.1f} times as long"
            report(f"500 load cases as {form.upper()}", figure, "11 or less", many <= 11 * few)
