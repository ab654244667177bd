"""Nodes that give a riser the place and the motion of its top, from a vessel's."""

import numpy as np
from attrs import evolve

from solvers.common import Array, Complex, Point, SolverError
from solvers.motions.equation import Equation, MotionMatrices
from solvers.motions.hydrodynamic_data import HydrodynamicData
from solvers.motions.rigid_body import Pose
from solvers.motions.seaway import Seaway
from solvers.station_keeping.cases import Means
from solvers.structures import riser
from solvers.waves.dispersion import elevation, wavenumber
from solvers.waves.spectra import Irregular, Regular, Waves
from spec_engine.marine.seakeeping.motions import UNSOLVED
from spec_engine.marine.seakeeping.wave_plan import require_covered


def carried(
    loads: HydrodynamicData,
    rig: MotionMatrices,
    pose: Pose,
    seaway: Seaway,
    sea: tuple[Waves, ...],
    at: Point,
    wave: Regular,
) -> riser.Case:
    """The top's motion in a design wave, with each part raised to its most probable greatest in the sea."""
    if seaway.statistics.doubtful[:6].any():
        raise SolverError(f"the vessel's motion is in doubt: {UNSOLVED}")
    arm, waves = pose.to_earth(at) - rig.point, sea[0] if sea else wave

    def of_top(frequencies: Array, headings: Array) -> Complex:
        equation = Equation(loads.table, rig, frequencies)
        motions = equation.motions(equation.loads(headings), seaway.drag)
        return np.concatenate([motions[..., :3] + np.cross(motions[..., 3:], arm), motions[..., 3:5]], axis=-1)

    unit = of_top(require_covered(loads.table, wave.frequency), np.array([waves.heading]))[0, 0]
    sizes = np.abs(unit)
    if isinstance(waves, Irregular) and wave.amplitude:
        frequencies = np.geomspace(waves.frequencies[0], min(waves.frequencies[-1], loads.table.frequencies[-1]), 600)
        headings, shares = waves.directions()
        squares = shares @ np.abs(of_top(frequencies, headings)) ** 2 * waves.density(frequencies)[:, None]
        sizes = np.maximum(sizes, np.sqrt(np.trapezoid(squares, frequencies, axis=0) / waves.moment(0)))
    # Phases are on the wave at the reference point, and the pipe's wave is taken at the pipe. Horizontal motions are in
    # the axes of the vessel, which may have turned.
    lead = elevation(wavenumber([wave.frequency], loads.table.depth), np.array([waves.heading]), arm[None])[0, 0]
    motion, turn = wave.amplitude * sizes * np.exp(1j * np.angle(unit / lead)), wave.heading - waves.heading
    turning = np.array([[np.cos(turn), -np.sin(turn)], [np.sin(turn), np.cos(turn)]])
    return riser.Case(wave, np.concatenate([turning @ motion[:2], motion[2:3], turning @ motion[3:]]))


def water_at(water: riser.Water, pose: Pose, mean: Means | None, at: Point, length: float) -> riser.Water:
    height = float(pose.to_earth(at)[2])
    if not -water.depth <= height - length < 0:
        raise SolverError("the pipe's end must lie between the surface and the seabed")
    heel, trim, yaw = mean.rest.positions[0, 3:] if mean else (pose.heel, pose.trim, 0.0)
    tilt = -complex(*Pose(heel, trim, pose.pivot).axes[:2, 2]) * np.exp(1j * yaw)
    return evolve(water, top=height, tilt=(tilt.real, tilt.imag))
