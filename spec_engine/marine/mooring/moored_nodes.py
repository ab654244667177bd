"""The nodes that put a vessel on its mooring."""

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


def weather_of(environment: Environment, water_density: float) -> Weather:
    wind, current = environment.wind, environment.current
    return Weather(
        sea=environment.sea,
        wind=Flow(wind.speed, wind.heading, wind.density) if wind else Flow(),
        gusty=bool(wind and wind.gusts != "none"),
        current=Flow(current.speed, current.heading, water_density) if current else Flow(),
        forces=tuple(Force(force.value, force.at) for force in environment.forces),
        duration=environment.duration,
    )


def wind_node(loading: Loading, pose: Node, reference: Point, shear: float) -> Node:
    vessel = loading.vessel
    if table := loading.coefficients("wind_coefficients"):
        return Node.of(exposure.tabulated_exposure, table.tabulated, pose, reference)
    return Node.of(exposure.wind_exposure, vessel.wind_parts, pose, reference, shear)


def current_node(loading: Loading, pose: Node, reference: Point, parts: Node | tuple[Slender, ...]) -> Node:
    vessel = loading.vessel
    if table := loading.coefficients("current_coefficients"):
        return Node.of(exposure.tabulated_exposure, table.tabulated, pose, reference)
    return Node.of(exposure.current_exposure, vessel.hull, vessel.current_cd, parts, pose, reference)


def moored_equilibrium(vessel: Moored, position: Array, datum: Datum, deck_edge: Array, openings: Array) -> Equilibrium:
    heel, trim = (0.0 if abs(angle) < 1e-9 else float(angle) for angle in position[3:5])
    level = -vessel.to_earth(position[None], vessel.body.buoyant.centre[None])[0, 0, 2]
    return afloat(vessel.body, datum, (heel, trim, level), deck_edge, openings)


def unmoored_rig(rig: MotionMatrices, vessel: Moored, calm: Array) -> MotionMatrices:
    """Stiffness was moved from the origin as if buoyancy and weight were equal, but the lines take some."""
    return _with_spare_buoyancy(rig, -balance_in_calm(vessel, calm).line_forces[0, :, 2].sum())


def _with_spare_buoyancy(rig: MotionMatrices, buoyancy: float) -> MotionMatrices:
    return evolve(rig, stiffness=rig.stiffness - buoyancy * rig.point[2] * np.diag([0, 0, 0, 1, 1, 0]))


def level_rig(rig: MotionMatrices, mooring: Mooring, pose: Pose, reference: Point) -> MotionMatrices:
    """With no hull to find its place by, the vessel stays level at the origin."""
    position = np.array([*pose.to_earth(reference), 0, 0, 0])
    lines = statics(mooring, reference, position, np.ones(len(mooring.lines), dtype=bool))
    return _with_spare_buoyancy(evolve(rig, stiffness=rig.stiffness + lines.stiffness), -lines.load[2])


def drift_guess(
    loads: HydrodynamicData, rig: MotionMatrices, vessel: Moored, calm: Array, hull: Solid
) -> DriftGuess | None:
    if loads.table.drift is None:
        return None
    return wave_response.drift_guess(loads.table, rig, balance_in_calm(vessel, calm).held[0], hull.size)


def station_of(
    vessel: Moored,
    calm: Array,
    wind: Exposure | None,
    current: Exposure | None,
    loads: HydrodynamicData | None,
    rig: MotionMatrices | None,
    guess: DriftGuess | None,
) -> Station:
    waves = Hydrodynamics(loads.table, rig, guess) if loads and rig else None
    return Station(vessel=vessel, calm=calm, wind=wind, current=current, waves=waves)


def mean_position(station: Station, case: Case) -> Means:
    means = mean_positions(station, [case])
    if cause := means.rest.failures[0]:
        raise SolverError(f"there is no mean position: {cause}")
    return means


def position_of(means: Means) -> Array:
    return means.rest.positions[0]


def rig_at(rig: MotionMatrices, centred: MotionMatrices, means: Means) -> MotionMatrices:
    """With the stiffness at the mean position, which is known about the point of `centred`."""
    move = transfer(centred.point - rig.point)
    return evolve(rig, stiffness=move @ (centred.stiffness + means.rest.balance.held[0]) @ move.T)
