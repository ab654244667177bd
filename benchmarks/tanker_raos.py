"""The tanker's RAOs from a cold cache, beside a plain Capytaine script; then again with another sea."""

import os
import sys
import tempfile
from pathlib import Path

import numpy as np

import spec_engine
from benchmarks.measuring import MSPEC, command, medians, peak_megabytes, reference_data, report
from solvers.waves import green, kernel

SPEC = """
let hs = 5 m
vessel tanker { hull = mesh("MESH", unit = 1 m, extend_to = 10 m), baseline = -10 m, reference_point = (0, 0, 0) m }
loading design {
  vessel = tanker
  weight all { mass = 94_620.21 t, cog = (3.93, 0, 2.5) m, radii = (16.835, 63.790, 66.304) m }
  damping { surge = 410 kN*s/m, roll = 1560 MN*m*s/rad }
}
environment sea { waves: jonswap { hs = hs, tp = 12 s, heading = 180 deg } }
analysis response: motions { loading = design, environment = sea }
"""


def main() -> None:
    data = reference_data() / "wamit_tanker"
    # Neither side pays for what it does once on a machine.
    green.import_capytaine().Delhommeau()
    kernel.compiled()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["MSPEC_CACHE_DIR"] = f"{scratch}/cache"
        spec, peaks, heights = Path(scratch) / "tanker.mspec", [], iter(range(6, 20))
        spec.write_text(SPEC.replace("MESH", (data / "tanker.gdf").as_posix()))
        plain = command(sys.executable, Path(__file__).with_name("plain_capytaine.py"), data / "tanker.gdf")
        cold, peer = medians([lambda: peaks.append(peak_megabytes(MSPEC, "run", spec)), plain], 1)
        (warm,) = medians([lambda: command(MSPEC, "run", spec, "--set", f"hs={next(heights)} m")()], 5)
        deviation = _largest_deviation(spec_engine.run(spec), np.loadtxt(data / "tanker.4"))
    report(
        "Tanker RAOs, cold",
        f"{cold:.1f} s against {peer:.0f} s, {peer / cold:.1f} times faster",
        "4 times",
        peer >= 4 * cold,
    )
    report("Its peak memory", f"{peaks[0]:.0f} MB", "under 2000 MB", peaks[0] < 2000)
    report("With another sea state", f"{warm:.2f} s, {cold / warm:.0f} times faster", "20 times", cold >= 20 * warm)
    print(
        f"  Heave, roll and pitch RAOs from 6 s to 30 s are within {100 * deviation:.1f} % of each one's peak in WAMIT."
    )


def _largest_deviation(result: spec_engine.Result, rows: np.ndarray) -> float:
    worst = 0.0
    for motion, mode in (("heave", 3), ("roll", 4), ("pitch", 5)):
        chosen = rows[(rows[:, 2] == mode) & (rows[:, 0] > 6) & (rows[:, 0] < 30) & (rows[:, 1] % 30 == 0)]
        ours = [
            result.value(f'response.rao("{motion}", {period} s, {heading} deg)') for period, heading in chosen[:, :2]
        ]
        worst = max(worst, np.abs(ours - chosen[:, 3]).max() / chosen[:, 3].max())
    return worst
