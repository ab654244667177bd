"""The OC4 example of release 0.2.0 from a cold cache, beside that release. Most of its time is the panel solve."""

import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import MSPEC, command, medians, report
from benchmarks.release import release_command, release_folder

# What is done once on a machine: the release builds Capytaine's table, and this version compiles its kernels.
_BUILD_TABLE = "import capytaine; capytaine.Delhommeau()"
_SMALL_SPEC = """
vessel v { hull = box((-10, 10) m, (-4, 4) m, (-2, 3) m) }
loading l { vessel = v, weight all { mass = 328 t, cog = (0, 0, 0) m, radii = (3, 6, 6) m } }
environment e { }
analysis a: wave_loads { loading = l, environment = e, panel_size = 3 m, frequencies = [1] rad/s }
"""


def main() -> None:
    """Each side is run once, as a whole process, with as many jobs as it chooses."""
    spec = release_folder() / "specs" / "examples" / "oc4" / "oc4.mspec"
    release = release_command()
    with tempfile.TemporaryDirectory() as folder:
        small = Path(folder) / "small.mspec"
        small.write_text(_SMALL_SPEC)
        command(MSPEC, "run", small, "--no-cache")()
    command(sys.executable, "-c", _BUILD_TABLE)()
    words = ("run", spec, "--no-cache")
    ours, before = medians([command(MSPEC, *words), command(*release, *words)], 1)
    figure = f"{ours:.1f} s against {before:.1f} s, {ours / before:.2f} of its time"
    report("The OC4 example of release 0.2.0, cold", figure, "two thirds", ours <= 2 / 3 * before)
