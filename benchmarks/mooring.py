"""Mooring positions and load cases beside MoorPy, and the first solve of the demonstration."""

import contextlib
import io
import os
import tempfile
from pathlib import Path

import moorpy
import numpy as np

import spec_engine
from benchmarks.measuring import MSPEC, command, medians, report
from solvers.common import GRAVITY
from solvers.mooring.lines import Line, Mooring, Segment
from solvers.mooring.position import placed
from solvers.mooring.spread import Spread, resultant, spread_of
from solvers.station_keeping.extremes import extremes

DEMO = Path(__file__).parent.parent / "specs/examples/oc4/oc4.mspec"
POSITIONS = 1000


def _spread(bearings: list[int], radii: tuple[float, float], segments: tuple[Segment, ...], joints: tuple) -> Mooring:
    ways = [np.array([np.cos(angle), np.sin(angle)]) for angle in np.radians(bearings)]
    lines = (
        Line(name="", fairlead=(*radii[0] * way, -14), anchor=(*radii[1] * way,), segments=segments, joints=joints)
        for way in ways
    )
    return Mooring(tuple(lines), 200.0)


OC4 = _spread([60, 180, 300], (40.868, 837.6), (Segment(835.5, 1065.3, 753.6e6),), ())
BUOYED = _spread([45, 135, 225, 315], (40.39, 635), (Segment(484.5, 1400, 646e6), Segment(351, 240, 137e6)), (-176e3,))


def _peer(mooring: Mooring, lost: tuple[int, ...] = (), **body: object) -> moorpy.System:
    system = moorpy.System(depth=mooring.depth, rho=1025, g=GRAVITY)
    system.addBody(0 if body else 1, np.zeros(6), **body)
    for line in (line for number, line in enumerate(mooring.lines) if number not in lost):
        ends = np.array([(*line.anchor, -mooring.depth), line.fairlead])
        system.addPoint(1, ends[0])
        for number, segment in enumerate(line.segments):
            if number < len(line.joints):
                system.addPoint(0, ends.mean(axis=0), v=-line.joints[number] / (1025 * GRAVITY))
            else:
                system.addPoint(1, ends[1])
                system.bodyList[0].attachPoint(len(system.pointList), ends[1])
            kind = {"name": "", "m": segment.weight / GRAVITY, "d_vol": 0, "w": segment.weight, "EA": segment.stiffness}
            system.addLine(segment.length, kind, pointA=len(system.pointList) - 1, pointB=len(system.pointList))
    system.initialize()
    return system


def _positions(name: str, mooring: Mooring, reach: float, target: int) -> None:
    """Along a smooth path, so that MoorPy starts each position from the one before. mspec starts each afresh."""
    turn = np.linspace(0, 2 * np.pi, POSITIONS)[:, None]
    positions = np.sin(turn * (1, 2, 3, 5, 4, 3)) * (reach, reach, 2, 0.04, 0.06, 0.1)
    system, loads = _peer(mooring), np.zeros((2, POSITIONS, 6))

    def ours() -> None:
        spread = Spread(mooring)
        fairleads = placed(positions, (0, 0, 0), spread.fairleads)
        pull = spread.pull(fairleads)
        loads[0] = resultant(fairleads - positions[:, None, :3], pull.force, pull.stiffness)[0]

    def theirs() -> None:
        for number, position in enumerate(positions):
            system.bodyList[0].setPosition(position)
            if mooring.lines[0].joints:
                system.solveEquilibrium()
            else:
                for line in system.lineList:
                    line.staticSolve()
            loads[1, number] = system.bodyList[0].getForces(lines_only=True)

    mine, peer = medians([ours, theirs], 3)
    figure = f"{1e3 * mine:.0f} ms against {peer:.2f} s, {peer / mine:.0f} times faster"
    report(f"{POSITIONS} positions of {name}", figure, f"{target} times", peer >= target * mine)
    apart = np.abs(loads[0] - loads[1])[:, :3].max() / np.abs(loads[0, :, :3]).max()
    print(f"  The forces differ by up to {100 * apart:.2g} % of the greatest.")


def _load_cases() -> None:
    """MoorPy is handed the steady loads that mspec found, and a body with the same linear hydrostatics."""
    text = DEMO.read_text("utf-8").replace("60 deg step 15 deg", "350 deg step 10 deg")
    outcome = spec_engine.loads(text).run(only=["storm"])._outcome
    solved = next(analysis.solved for analysis in outcome.analyses if analysis.label == "storm")
    _, cases, damping = solved.plan.extremes.inputs
    station = solved[solved.plan.moored.station]
    found = solved[solved.plan.extremes]
    body = station.vessel.body
    stiffness = station.waves.matrices.stiffness
    volume = (body.mass * GRAVITY - found.calm.force[..., 2].sum()) / (1025 * GRAVITY)
    metacentre = (stiffness[4, 4] + body.mass * GRAVITY * body.cog[2]) / (1025 * GRAVITY * volume)
    particulars = {"m": body.mass, "v": volume, "rCG": np.array(body.cog), "rM": np.array([0, 0, metacentre])}
    systems = {
        lost: _peer(station.vessel.mooring, lost, AWP=stiffness[2, 2] / (1025 * GRAVITY), **particulars)
        for lost in {case.lost for case in cases}
    }
    reached = np.full((len(cases), 2), np.nan)

    def ours() -> None:
        spread_of.cache_clear()
        extremes(station, cases, damping)

    def theirs() -> None:
        for number, case in enumerate(cases):
            system, load, yaw = systems[case.lost], found.steady_loads[number].sum(axis=0), found.positions[number, 5]
            force = complex(*load[:2]) * np.exp(1j * yaw)
            system.bodyList[0].f6Ext = np.array([force.real, force.imag, 0, 0, 0, 0])
            system.bodyList[0].setPosition(np.zeros(6))
            with contextlib.suppress(Exception), contextlib.redirect_stdout(io.StringIO()):
                system.solveEquilibrium()
                reached[number] = system.bodyList[0].r6[:2]

    mine, peer = medians([ours, theirs], 3)
    figure = f"{mine:.2f} s against {peer:.2f} s for MoorPy's mean positions alone"
    report(f"Tensions of OC4 in {len(cases)} cases", figure, "less time", mine < peer)
    apart = np.hypot(*(reached - found.positions[:, :2]).T)
    print(f"  Half of the mean positions agree within {np.nanmedian(apart):.2f} m.")
    print(f"  MoorPy finds none for {np.isnan(apart).sum()} cases, and mspec for {sum(map(bool, found.failures))}.")


def main() -> None:
    _positions("the OC4 mooring", OC4, 15, 20)
    _positions("the buoy mooring", BUOYED, 90, 50)
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["MSPEC_CACHE_DIR"] = scratch
        (first,) = medians([command(MSPEC, "run", DEMO, "--html", Path(scratch) / "oc4.html")], 1)
        report("The demonstration, from a cold cache", f"{first:.0f} s", "under 60 s", first < 60)
        _load_cases()
        del os.environ["MSPEC_CACHE_DIR"]
