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
from spec_engine.marine.seakeeping.plans.validity import UNSOLVED, require_covered

# The top's variance is integrated over this many frequencies, in even ratios.
_FREQUENCIES = 600


def carried(
    hydrodynamics: HydrodynamicData,
    matrices: MotionMatrices,
    pose: Pose,
    seaway: Seaway,
    sea: tuple[Waves, ...],
    at: Point,
    wave: Regular,
) -> riser.Case:
    """The top's motion in a design wave, with each part raised to its most probable greatest in the sea.

    The parts are x, y, z, roll and pitch. Each has the phase of its RAO H at the design wave. For each metre of that
    wave, its amplitude is the greater of |H| and √(∫ |H|² S dω / ∫ S dω), where S is the sea's spectrum.
    `sea` has its headings in the vessel's axes, and `wave` in the earth's.
    """
    if seaway.statistics.doubtful[:6].any():
        raise SolverError(f"the vessel's motion is in doubt: {UNSOLVED}")
    table = hydrodynamics.table
    arm = pose.to_earth(at) - matrices.point
    as_met = sea[0] if sea else wave
    heading = np.array([as_met.heading])

    def raos_of_top(frequencies: Array, headings: Array) -> Complex:
        """The RAOs, with shape (frequencies, headings, 5)."""
        equation = Equation(table, matrices, frequencies)
        motions = equation.motions(equation.loads(headings), seaway.drag)
        translations = motions[..., :3] + np.cross(motions[..., 3:], arm)
        return np.concatenate([translations, motions[..., 3:5]], axis=-1)

    raos = raos_of_top(require_covered(table, wave.frequency), heading)[0, 0]
    amplitudes = np.abs(raos)
    if isinstance(as_met, Irregular) and wave.amplitude:
        highest = min(as_met.frequencies[-1], table.frequencies[-1])
        frequencies = np.geomspace(as_met.frequencies[0], highest, _FREQUENCIES)
        headings, shares = as_met.directions()
        mean_squares = shares @ np.abs(raos_of_top(frequencies, headings)) ** 2
        variances = np.trapezoid(mean_squares * as_met.density(frequencies)[:, None], frequencies, axis=0)
        amplitudes = np.maximum(amplitudes, np.sqrt(variances / as_met.moment(0)))

    # An RAO's phase is on the wave at the reference point, but the pipe's wave is taken at the pipe.
    wave_at_pipe = elevation(wavenumber([wave.frequency], table.depth), heading, arm[None])[0, 0]
    motion = wave.amplitude * amplitudes * np.exp(1j * np.angle(raos / wave_at_pipe))
    return riser.Case(wave, _in_earth_axes(motion, yaw=wave.heading - as_met.heading))


def _in_earth_axes(motion: Complex, yaw: float) -> Complex:
    """The five parts of the top's motion, from the axes of a vessel that has turned."""
    rotation = np.array([[np.cos(yaw), -np.sin(yaw)], [np.sin(yaw), np.cos(yaw)]])
    return np.concatenate([rotation @ motion[:2], motion[2:3], rotation @ motion[3:]])


def water_at(water: riser.Water, pose: Pose, mean: Means | None, at: Point, length: float) -> riser.Water:
    """The water with the height of the pipe's top, and the slope that the vessel's heel and trim give its clamp."""
    height = float(pose.to_earth(at)[2])
    if not -water.depth <= height - length < 0:
        raise SolverError("the pipe's end must lie between the surface and the seabed")
    yaw = 0.0
    if mean:
        heel, trim, yaw = mean.rest.positions[0, 3:]
        pose = Pose(heel=heel, trim=trim, pivot=pose.pivot)
    # The level part of the vessel's upward axis, as x + iy. The pipe leaves the other way.
    upward = complex(*pose.axes[:2, 2])
    tilt = -upward * np.exp(1j * yaw)
    return evolve(water, top=height, tilt=(tilt.real, tilt.imag))
