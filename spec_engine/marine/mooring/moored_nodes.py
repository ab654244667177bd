"""The nodes that put a vessel on its mooring.

A position is six numbers: the place of a point of the vessel in earth axes, and then heel, trim and yaw. `calm` is
the position in calm water.
"""

import numpy as np
from attrs import evolve

from solvers.common import Array, Point, SolverError
from solvers.geometry.solid import Solid
from solvers.hydrostatics.equilibrium import Equilibrium, afloat
from solvers.hydrostatics.particulars import Datum
from solvers.mooring import exposure
from solvers.mooring.exposure import Exposure
from solvers.mooring.lines import Mooring
from solvers.mooring.position import Moored, balance_in_calm
from solvers.mooring.statics import statics
from solvers.mooring.weather import Flow, Force, Weather
from solvers.motions.equation import MotionMatrices
from solvers.motions.hydrodynamic_data import HydrodynamicData
from solvers.motions.morison import Slender
from solvers.motions.rigid_body import Pose
from solvers.station_keeping import wave_response
from solvers.station_keeping.cases import Case, Hydrodynamics, Means, Station, mean_positions
from solvers.station_keeping.wave_response import DriftGuess
from solvers.waves.coefficients import transfer
from spec_engine.graph.nodes import Node
from spec_engine.marine.environment.environment import Environment
from spec_engine.marine.vessel.loading import Loading

# A heel or a trim of fewer radians than this is what rounding has left of none.
_LEVEL = 1e-9


def weather_of(environment: Environment, water_density: float) -> Weather:
    wind = environment.wind
    current = environment.current
    return Weather(
        sea=environment.sea,
        wind=Flow(speed=wind.speed, heading=wind.heading, density=wind.density) if wind else Flow(),
        gusty=wind is not None and wind.gusts != "none",
        current=Flow(speed=current.speed, heading=current.heading, density=water_density) if current else Flow(),
        forces=tuple(Force(force.value, force.at) for force in environment.forces),
        duration=environment.duration,
    )


def wind_node(loading: Loading, pose: Node[Pose], reference: Point, shear: float) -> Node[Exposure]:
    """The node for the wind's load at every heading: from the author's table, or else from the vessel's shape."""
    if table := loading.coefficients("wind_coefficients"):
        return Node.of(exposure.tabulated_exposure, table.tabulated, pose, reference)
    return Node.of(exposure.wind_exposure, loading.vessel.wind_parts, pose, reference, shear)


def current_node(
    loading: Loading, pose: Node[Pose], reference: Point, parts: tuple[Slender, ...] | Node[tuple[Slender, ...]]
) -> Node[Exposure]:
    """The node for the current's load at every heading: from the author's table, or else from the hull and `parts`."""
    if table := loading.coefficients("current_coefficients"):
        return Node.of(exposure.tabulated_exposure, table.tabulated, pose, reference)
    vessel = loading.vessel
    return Node.of(exposure.current_exposure, vessel.hull, vessel.current_cd, parts, pose, reference)


def moored_equilibrium(vessel: Moored, position: Array, datum: Datum, deck_edge: Array, openings: Array) -> Equilibrium:
    """The draught, freeboard and other particulars of the vessel at a position."""
    heel = _without_rounding(position[3])
    trim = _without_rounding(position[4])
    hull_centre = vessel.to_earth(position[None], vessel.body.buoyant.centre[None])[0, 0]
    level = -hull_centre[2]
    return afloat(vessel.body, datum, (heel, trim, level), deck_edge, openings)


def _without_rounding(angle: float) -> float:
    return 0.0 if abs(angle) < _LEVEL else float(angle)


def stiffness_of_lines(vessel: Moored, calm: Array) -> Array:
    """The 6 × 6 stiffness that the lines give in calm water."""
    return balance_in_calm(vessel, calm).held[0]


def unmoored_matrices(matrices: MotionMatrices, vessel: Moored, calm: Array) -> MotionMatrices:
    """The matrices of a vessel at the draught that its lines give it, but without their stiffness."""
    downward_pull = -balance_in_calm(vessel, calm).line_forces[0, :, 2].sum()
    return _with_spare_buoyancy(matrices, downward_pull)


def _with_spare_buoyancy(matrices: MotionMatrices, buoyancy: float) -> MotionMatrices:
    """The stiffness was moved from the origin as if buoyancy and weight were equal, but the lines take some."""
    in_roll_and_pitch = buoyancy * matrices.point[2] * np.diag([0, 0, 0, 1, 1, 0])
    return evolve(matrices, stiffness=matrices.stiffness - in_roll_and_pitch)


def matrices_at_origin(matrices: MotionMatrices, mooring: Mooring, pose: Pose, reference: Point) -> MotionMatrices:
    """The matrices with the lines' stiffness, for a vessel that has no hull to find its place by and so stays level."""
    position = np.array([*pose.to_earth(reference), 0, 0, 0])
    all_hold = np.ones(len(mooring.lines), dtype=bool)
    lines = statics(mooring, reference, position, all_hold)
    with_lines = evolve(matrices, stiffness=matrices.stiffness + lines.stiffness)
    return _with_spare_buoyancy(with_lines, -lines.load[2])


def matrices_at_mean(matrices: MotionMatrices, unmoored: MotionMatrices, means: Means) -> MotionMatrices:
    """The matrices with the stiffness at the mean position, which is known about the point of `unmoored`."""
    stiffness = unmoored.stiffness + means.rest.balance.held[0]
    move = transfer(unmoored.point - matrices.point)
    return evolve(matrices, stiffness=move @ stiffness @ move.T)


def drift_guess(
    hydrodynamics: HydrodynamicData, matrices: MotionMatrices, vessel: Moored, calm: Array, hull: Solid
) -> DriftGuess | None:
    """A first estimate of the mean drift, with the lines as in calm water. Files give none."""
    if hydrodynamics.table.drift is None:
        return None
    of_lines = stiffness_of_lines(vessel, calm)
    return wave_response.drift_guess(hydrodynamics.table, matrices, of_lines, hull.size)


def station_of(
    vessel: Moored,
    calm: Array,
    wind: Exposure | None,
    current: Exposure | None,
    hydrodynamics: HydrodynamicData | None,
    matrices: MotionMatrices | None,
    guess: DriftGuess | None,
) -> Station:
    waves = None
    if hydrodynamics and matrices:
        waves = Hydrodynamics(hydrodynamics.table, matrices, guess)
    return Station(vessel=vessel, calm=calm, wind=wind, current=current, waves=waves)


def mean_position(station: Station, case: Case) -> Means:
    means = mean_positions(station, [case])
    if cause := means.rest.failures[0]:
        raise SolverError(f"there is no mean position: {cause}")
    return means


def position_of(means: Means) -> Array:
    return means.rest.positions[0]
