"""The nodes that assemble a loading's matrices.

Each has shape (6, 6), with a row for each load and a column for each motion: surge, sway, heave, roll, pitch and yaw.
With T = `transfer(a - b)`, a matrix M about the point a is T M Tᵀ about the point b.
"""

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
from spec_engine.marine.seakeeping.plans.file_loads import file_origin

# Slender parts are cut into this many strips for each length of the shortest wave.
_STRIPS_PER_WAVE = 3
# How far a WAMIT run's waterplane may be from the hull's: as a share of its area, and of the hull's size.
_AREA_MISMATCH = 0.08
_CENTRE_MISMATCH = 0.02
# At rest, buoyancy and weight lie on one vertical, so yaw gives no moment. A matrix times this has no column for it.
_BUT_FOR_YAW = np.array([1, 1, 1, 1, 1, 0])


@frozen(eq=False, kw_only=True)
class FileStiffness:
    """The stiffness in a .hst file, per unit of water density and about the files' origin."""

    matrix: Array
    origin: Point | None
    has_weight: bool | None


@frozen(eq=False, kw_only=True)
class GivenMatrices:
    """The sums of the author's `added_mass`, `damping` and `stiffness` blocks."""

    added_mass: Array
    damping: Array
    stiffness: Array


def hydrostatic_stiffness(
    hull: Solid | None, file: FileStiffness | None, pose: Pose, masses: tuple[Mass, ...], density: float
) -> Array:
    """The stiffness of buoyancy and weight about the earth's origin: the hull's if there is one, or else the file's."""
    origin = np.zeros(3)
    stiffness = _weight_stiffness(masses, pose, origin)
    if hull:
        stiffness += rigid_body.buoyancy_stiffness(hull, pose, origin, density)
        if file:
            _require_same_waterplane(stiffness, _about_earth_origin(file, pose, density), hull.size)
    elif file:
        stiffness = _about_earth_origin(file, pose, density)
        if not file.has_weight:
            stiffness = stiffness + _weight_stiffness(masses, pose, file_origin(pose, file.origin))
    return stiffness * _BUT_FOR_YAW


def _weight_stiffness(masses: tuple[Mass, ...], pose: Pose, about: Array) -> Array:
    return rigid_body.weight_stiffness(rigid_body.mass_matrix(masses, pose, about))


def _about_earth_origin(file: FileStiffness, pose: Pose, density: float) -> Array:
    move = transfer(file_origin(pose, file.origin))
    return density * move @ file.matrix @ move.T


def _require_same_waterplane(of_hull: Array, of_file: Array, hull_size: float) -> None:
    area_ratio = of_file[2, 2] / of_hull[2, 2]
    if abs(area_ratio - 1) > _AREA_MISMATCH:
        advice = "check its `length`, and that it was made for this hull at this draught"
        raise SolverError(f"the WAMIT run's waterplane area is {area_ratio:.3g} times this loading's", advice)
    # The centre of flotation is at x = -C35 / C33 and y = C34 / C33.
    x = -(of_hull[2, 4] / of_hull[2, 2] - of_file[2, 4] / of_file[2, 2])
    y = of_hull[2, 3] / of_hull[2, 2] - of_file[2, 3] / of_file[2, 2]
    if np.hypot(x, y) > _CENTRE_MISMATCH * hull_size:
        advice = "give `wamit` the run's `origin`, in vessel axes"
        raise SolverError(f"this loading's waterplane lies ({x:.3g}, {y:.3g}) m from the WAMIT run's", advice)


def with_free_surfaces(restoring: Array, body: Body, pose: Pose) -> Array:
    """The stiffness, less what slack tanks take, and any allowance that stands for them as a rise of G."""
    of_allowance = -GRAVITY * body.mass * body.allowance * np.diag([0, 0, 0, 1, 1, 0])
    of_liquids = rigid_body.free_surfaces(body.liquids, pose.axes[None])[1][0]
    return restoring + of_allowance + of_liquids * _BUT_FOR_YAW


def assemble(
    hydrodynamics: HydrodynamicData,
    pose: Pose,
    restoring: Array,
    masses: tuple[Mass, ...],
    density: float,
    about: Point,
    parts: tuple[Slender, ...],
    given: GivenMatrices,
    given_about: Point,
) -> MotionMatrices:
    """The matrices of the equation of motion that do not change with frequency.

    `about` and `given_about` are in vessel axes, and `restoring` is about the earth's origin.
    """
    table = hydrodynamics.table
    point = pose.to_earth(about)
    from_given = transfer(pose.to_earth(given_about) - point)
    stacked = np.array([given.added_mass, given.damping, given.stiffness])
    added_mass, damping, stiffness = from_given @ stacked @ from_given.T

    mass = rigid_body.mass_matrix(masses, pose, point)
    rigid_body.require_inertia(mass)

    shortest_wave = 2 * np.pi / float(wavenumber(table.frequencies[-1], table.depth))
    slender = strips(parts, pose, point, density, shortest_wave / _STRIPS_PER_WAVE)
    if len(slender.places) and slender.places[:, 2].min() < -table.depth:
        raise SolverError(f"a slender part reaches below the seabed, which is {table.depth:.4g} m down")

    from_origin = transfer(-point)
    return MotionMatrices(
        point=point,
        density=density,
        mass=mass,
        added_mass=added_mass + slender.added_mass(),
        damping=damping,
        stiffness=from_origin @ restoring @ from_origin.T + stiffness,
        strips=slender,
    )
