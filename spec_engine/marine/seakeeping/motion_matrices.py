"""The node that assembles a loading's matrices."""

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Point, SolverError
from solvers.geometry.solid import Solid
from solvers.hydrostatics.floating import Body
from solvers.motions import rigid_body
from solvers.motions.equation import MotionMatrices
from solvers.motions.hydrodynamic_data import HydrodynamicData
from solvers.motions.morison import Slender, strips
from solvers.motions.rigid_body import Mass, Pose
from solvers.waves.coefficients import transfer
from solvers.waves.dispersion import wavenumber
from spec_engine.marine.seakeeping.panel_solve import file_origin

_STRIPS_PER_WAVE = 3
_AREA_MISMATCH, _CENTRE_MISMATCH = 0.08, 0.02


@frozen(eq=False)
class FileStiffness:
    """Per unit of water density, about the files' origin."""

    matrix: Array
    origin: Point | None
    has_weight: bool | None


def hydrostatic_stiffness(
    hull: Solid | None, file: FileStiffness | None, pose: Pose, masses: tuple[Mass, ...], density: float
) -> Array:
    """Of buoyancy and weight, about the earth's origin. It is the hull's if there is one, and else the file's."""
    origin = np.zeros(3)
    matrix = rigid_body.weight_stiffness(rigid_body.mass_matrix(masses, pose, origin))
    theirs = None
    if file:
        move = transfer(file_origin(pose, file.origin))
        theirs = density * move @ file.matrix @ move.T
    if hull:
        matrix += rigid_body.buoyancy_stiffness(hull, pose, origin, density)
        if theirs is not None:
            _require_same_waterplane(matrix, theirs, hull.size)
    elif file and theirs is not None:
        matrix = (
            theirs
            if file.has_weight
            else theirs
            + rigid_body.weight_stiffness(rigid_body.mass_matrix(masses, pose, file_origin(pose, file.origin)))
        )
    # At rest, buoyancy and weight lie on one vertical, so yaw gives no moment.
    return matrix * (np.arange(6) != 5)


def with_free_surfaces(restoring: Array, body: Body, pose: Pose) -> Array:
    rise = -GRAVITY * body.mass * body.allowance * np.diag([0, 0, 0, 1, 1, 0])
    return restoring + rise + rigid_body.free_surfaces(body.liquids, pose.axes[None])[1][0] * (np.arange(6) != 5)


def _require_same_waterplane(ours: Array, theirs: Array, size: float) -> None:
    if abs((ratio := theirs[2, 2] / ours[2, 2]) - 1) > _AREA_MISMATCH:
        advice = "check its `length`, and that it was made for this hull at this draught"
        raise SolverError(f"the WAMIT run's waterplane area is {ratio:.3g} times this loading's", advice)
    y, x = (ours[2, 3:5] / ours[2, 2] - theirs[2, 3:5] / theirs[2, 2]) * (1, -1)
    if np.hypot(x, y) > _CENTRE_MISMATCH * size:
        advice = "give `wamit` the run's `origin`, in vessel axes"
        raise SolverError(f"this loading's waterplane lies ({x:.3g}, {y:.3g}) m from the WAMIT run's", advice)


def assemble(
    loads: HydrodynamicData,
    pose: Pose,
    restoring: Array,
    masses: tuple[Mass, ...],
    density: float,
    about: Point,
    parts: tuple[Slender, ...],
    extra: tuple[Array, Array, Array],
    reference: Point,
) -> MotionMatrices:
    """`extra` is the author's added mass, damping and stiffness, about `reference`."""
    table, point = loads.table, pose.to_earth(about)
    shift = transfer(pose.to_earth(reference) - point)
    added_mass, damping, stiffness = shift @ np.array(extra) @ shift.T
    mass, move = rigid_body.mass_matrix(masses, pose, point), transfer(-point)
    rigid_body.require_inertia(mass)
    shortest_wave = 2 * np.pi / float(wavenumber(table.frequencies[-1], table.depth))
    slender = strips(parts, pose, point, density, shortest_wave / _STRIPS_PER_WAVE)
    if len(slender.places) and slender.places[:, 2].min() < -table.depth:
        raise SolverError(f"a slender part reaches below the seabed, which is {table.depth:.4g} m down")
    return MotionMatrices(
        point=point,
        density=density,
        mass=mass,
        added_mass=added_mass + slender.added_mass(),
        damping=damping,
        stiffness=move @ restoring @ move.T + stiffness,
        strips=slender,
    )
