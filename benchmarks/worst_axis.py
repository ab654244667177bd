"""`axis = "worst"` on a semi-submersible with six round columns, beside release 0.2.0, in processor time."""

import statistics
import tempfile
from pathlib import Path

from benchmarks.measuring import MSPEC, command, processor_seconds, report
from benchmarks.release import release_command

SPEC = """
vessel semi {
  hull = union(
    union([cylinder((x, y, 4 m), (x, y, 35 m), 12 m) for x in [-30, 0, 30] m for y in [-25, 25] m]),
    box((-45, 45) m, (18, 32) m, (0, 7) m),
    box((-45, 45) m, (-32, -18) m, (0, 7) m),
    box((-37, 37) m, (-32, 32) m, (33, 40) m)
  )
  for x in [-20, 20] m { for y in [-20, 20] m { opening vent { at = (x, y, 41 m) } } }
  windage derrick { area = 200 m^2, at = (0, 0, 60) m, shape_coefficient = 1.25 }
}
loading operating { vessel = semi, weight all { mass = 27000 t, cog = (0, 0, 17) m } }
analysis intact: stability { loading = operating, axis = "worst" }
check storm: imo.modu_code.intact { stability = intact, unit = "column_stabilised", condition = "severe_storm" }
"""


def main() -> None:
    """Each time is that of a whole process with no cache."""
    with tempfile.TemporaryDirectory() as folder:
        spec = Path(folder) / "semi.mspec"
        spec.write_text(SPEC)
        words = ("run", spec, "--no-cache", "--jobs", 1)
        ours = statistics.median(processor_seconds(command(MSPEC, *words)) for _ in range(3))
        before = processor_seconds(command(*release_command(), *words))
    figure = f"{ours:.1f} s against {before:.0f} s, {before / ours:.1f} times faster"
    report(
        "The worst axis of a semi-submersible, with the MODU Code's criteria", figure, "10 times", before >= 10 * ours
    )
