"""A 13-angle free-trim GZ curve of DTMB 5415, beside NavalToolbox."""

import tempfile
from pathlib import Path

import navaltoolbox
import numpy as np
import trimesh

from benchmarks.measuring import MSPEC, medians, peak_megabytes, reference_data, report
from solvers.geometry.repair import repair
from solvers.hydrostatics import stability
from solvers.hydrostatics.floating import Body, heeled, upright
from solvers.hydrostatics.immersion import forget_hulls

MASS, COG, HEELS = 8635e3, (71.67, 0.0, 7.555), np.arange(0.0, 61, 5)
SPEC = """
vessel frigate { hull = mesh("hull.stl", unit = 1 m) }
loading design { vessel = frigate, weight all { mass = 8635 t, cog = (71.67, 0, 7.555) m } }
analysis intact: stability { loading = design }
check general: imo.is_code_2008.general { stability = intact }
"""


def main() -> None:
    coarse = trimesh.load_mesh(reference_data() / "hull_dtmb5415/dtmb5415.stl")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for mesh, target, rounds in ((coarse, 50, 41), (coarse.subdivide().subdivide().subdivide(), 15, 9)):
            mesh.export(folder / "hull.stl", file_type="stl_ascii")
            _compare(folder / "hull.stl", np.array(mesh.triangles), target, rounds)
        (folder / "run.mspec").write_text(SPEC)
        peak = peak_megabytes(MSPEC, "run", folder / "run.mspec", "--html", folder / "run.html")
        report("The whole run on the fine mesh, with its report", f"{peak:.0f} MB", "under 500 MB", peak < 500)


def _compare(path: Path, triangles: np.ndarray, target: float, rounds: int) -> None:
    """Neither side's time includes reading the file. Ours includes preparing the hull's tree of boxes."""
    body = Body(repair(triangles).solid, MASS, COG, 1025.0)
    calculator = navaltoolbox.StabilityCalculator(navaltoolbox.Vessel(navaltoolbox.Hull(str(path))), 1025.0)

    def when_prepared() -> np.ndarray:
        return heeled(body, np.radians(HEELS), upright(body)).gz

    def ours() -> np.ndarray:
        forget_hulls()
        return when_prepared()

    def whole_curve() -> None:
        stability.traced(body, upright(body))

    def one_side() -> None:
        stability.traced(body, upright(body), heel_range=(0, np.radians(60)))

    def theirs() -> np.ndarray:
        return np.array(calculator.gz_curve(MASS, COG, HEELS.tolist()).values())

    mine, ready, whole, side, peer = medians([ours, when_prepared, whole_curve, one_side, theirs], rounds)
    figure = f"{1e3 * mine:.2f} ms against {1e3 * peer:.0f} ms, {peer / mine:.0f} times faster"
    report(f"13 angles, {len(triangles)} faces", figure, f"{target} times", peer >= target * mine)
    print(f"  With the hull prepared, it takes {1e3 * ready:.2f} ms, {peer / ready:.0f} times faster.")
    print(f"  The levers differ by up to {1e3 * np.abs(ours() - theirs()).max():.1f} mm.")
    print(f"  The continuous curve over ±180°, which `stability` uses, takes {1e3 * whole:.1f} ms.")
    print(f"  That to 60° on one side takes {1e3 * side:.1f} ms.")
