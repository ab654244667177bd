"""DTMB 5415 with 20 slack tanks: its GZ curve beside NavalToolbox, and 50 loading conditions beside one."""

import tempfile
from pathlib import Path

import navaltoolbox
import numpy as np
import trimesh

import spec_engine
from benchmarks.gz_curve import COG, HEELS
from benchmarks.measuring import medians, reference_data, report
from solvers.geometry.booleans import intersection
from solvers.geometry.primitives import box
from solvers.geometry.repair import repair
from solvers.hydrostatics import liquids
from solvers.hydrostatics.at_level import at_level
from solvers.hydrostatics.floating import Body, heeled, upright
from solvers.hydrostatics.immersion import forget_hulls

DRY_MASS, DENSITY, CONDITIONS = 7400e3, 900.0, 50
BOUNDS = [((x, x + 9.0), y, (1.0, 4.0)) for x in range(25, 115, 9) for y in ((-12.0, 0.0), (0.0, 12.0))]
SHARES = np.linspace(0.15, 0.85, len(BOUNDS) // 2).repeat(2)


def _curve(path: Path) -> None:
    """Neither side's time includes cutting the tanks by the hull. Ours includes preparing all the trees of boxes."""
    hull = repair(np.array(trimesh.load_mesh(path).triangles)).solid
    shapes = tuple(intersection([box(*bounds), hull]) for bounds in BOUNDS)
    masses = DENSITY * SHARES * [shape.volume for shape in shapes]
    total = DRY_MASS + masses.sum()
    centres = at_level(shapes, tuple(SHARES)).centres
    cog = (DRY_MASS * np.array(COG) + masses @ centres) / total
    body = Body(hull, total, tuple(cog), 1025.0, tuple(map(liquids.Liquid, shapes, SHARES, masses)))

    vessel = navaltoolbox.Vessel(navaltoolbox.Hull(str(path)))
    with tempfile.TemporaryDirectory() as scratch:
        for shape, share in zip(shapes, SHARES, strict=True):
            trimesh.Trimesh(shape.vertices, shape.faces).export(file := f"{scratch}/tank.stl")
            tank = navaltoolbox.Tank(file, DENSITY)
            tank.fill_percent = 100 * share
            vessel.add_tank(tank)
    calculator = navaltoolbox.StabilityCalculator(vessel, 1025.0)

    def ours() -> np.ndarray:
        _forget()
        return heeled(body, np.radians(HEELS), upright(body)).gz

    def theirs() -> np.ndarray:
        return np.array(calculator.gz_curve(DRY_MASS, COG, HEELS.tolist(), navaltoolbox.TankOptions.all()).values())

    mine, peer = medians([ours, theirs], 21)
    figure = f"{1e3 * mine:.1f} ms against {1e3 * peer:.0f} ms, {peer / mine:.0f} times faster"
    report(f"13 angles with {len(BOUNDS)} slack tanks", figure, "30 times", peer >= 30 * mine)
    print(f"  The levers differ by up to {1e3 * np.abs(ours() - theirs()).max():.1f} mm.")


def _forget() -> None:
    forget_hulls()
    liquids.forget_tanks()
    at_level.cache_clear()


def _booklet(numbers: list[int]) -> str:
    tanks = (
        f"tank t{n} {{ shape = box({x} m, {y} m, {z} m), density = {DENSITY} kg/m^3 }}"
        for n, (x, y, z) in enumerate(BOUNDS)
    )
    fills = (f"fill t{n} {{ amount = {share} + condition / 500 }}" for n, share in enumerate(SHARES))
    return f"""
    vessel frigate {{ hull = mesh("dtmb5415.stl", unit = 1 m), {", ".join(tanks)} }}
    for condition in {numbers} {{
      loading laden {{ vessel = frigate, weight dry {{ mass = {DRY_MASS} kg, cog = {COG} m }}, {", ".join(fills)} }}
      analysis intact: stability {{ loading = laden }}
      check general: imo.is_code_2008.general {{ stability = intact }}
    }}"""


def _conditions(folder: Path) -> None:
    """Both in one process with no cache on disk, so that starting the program counts for neither."""

    def run(numbers: list[int]) -> None:
        _forget()
        assert spec_engine.loads(_booklet(numbers), base_dir=folder, cache=False).run().verdict == "pass"

    def singly() -> None:
        for number in range(CONDITIONS):
            run([number])

    together, apart = medians([lambda: run(list(range(CONDITIONS))), singly], 1)
    figure = f"{together:.1f} s against {apart:.1f} s one at a time, {together / apart:.2f} times as long"
    report(f"{CONDITIONS} conditions with {len(BOUNDS)} slack tanks", figure, "1.2 times", together <= 1.2 * apart)


def main() -> None:
    folder = reference_data() / "hull_dtmb5415"
    _curve(folder / "dtmb5415.stl")
    _conditions(folder)
