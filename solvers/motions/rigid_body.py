"""A floating body's position, inertia and hydrostatic stiffness, in earth axes."""

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Point, SolverError
from solvers.geometry.solid import Solid
from solvers.hydrostatics.immersion import Hull, earth_axes, prepared
from solvers.hydrostatics.liquids import Liquid, shift_of
from solvers.waves.coefficients import transfer

MOTIONS = ("surge", "sway", "heave", "roll", "pitch", "yaw")
_FLAT = 1e-6
_OVERDRAWN = (
    "the deductions take away more inertia than the other weights have, so no such body exists",
    "check each deduction's mass and centre, and give the weights their `radii` of gyration",
)


@frozen
class Pose:
    """`pivot` is a point of the vessel that lies in the water surface, and keeps its x and y."""

    heel: float
    trim: float
    pivot: Point

    @property
    def axes(self) -> Array:
        return earth_axes(np.array([self.heel]), np.array([self.trim]))[0]

    def to_earth(self, points: Array | Point) -> Array:
        return np.subtract(points, self.pivot) @ self.axes.T + (*self.pivot[:2], 0)

    def place(self, solid: Solid) -> Solid:
        return Solid(self.to_earth(solid.vertices), solid.faces)

    def rounded(self, depth: float) -> "Pose":
        """Too little to change a wave load, and enough that loadings which float alike share a panel solve."""
        angle, length = np.radians(0.01), 10 ** np.floor(np.log10(depth) - 3.5)
        heel, trim, z = (
            float(step * round(value / step))
            for value, step in ((self.heel, angle), (self.trim, angle), (self.pivot[2], length))
        )
        return Pose(heel, trim, (*self.pivot[:2], z))


@frozen
class Mass:
    mass: float
    cog: Point
    radii: Point


def mass_matrix(masses: tuple[Mass, ...], pose: Pose, point: Array) -> Array:
    matrix = _summed(masses, pose, point)
    added = tuple(part for part in masses if part.mass >= 0)
    # Weights with no radii have no spread to take from, and are refused only where their inertia is needed.
    has_spread_to_lose = len(added) < len(masses) and _least_spread(_summed(added, pose, point)) > _FLAT
    if has_spread_to_lose and _least_spread(matrix) < -_FLAT:
        raise SolverError(*_OVERDRAWN)
    return matrix


def _summed(masses: tuple[Mass, ...], pose: Pose, point: Array) -> Array:
    matrix = np.zeros((6, 6))
    for part in masses:
        own, move = part.mass * np.eye(6), transfer(pose.to_earth(part.cog) - point)
        own[3:, 3:] = part.mass * pose.axes @ np.diag(np.square(part.radii)) @ pose.axes.T
        matrix += move @ own @ move.T
    return matrix


def centre_of_mass(matrix: Array) -> Array:
    """From the point that a mass matrix is about."""
    return np.array([matrix[5, 1], matrix[3, 2], matrix[4, 0]]) / matrix[0, 0]


def _principal_inertia(matrix: Array) -> Array:
    """The three moments about the centre of mass, least first."""
    move = transfer(-centre_of_mass(matrix))
    return np.linalg.eigvalsh((move @ matrix @ move.T)[3:, 3:]).astype(np.float64)


def _least_spread(matrix: Array) -> float:
    """No body has a moment of inertia greater than the other two together, so this is never negative for a real one."""
    least, middle, greatest = _principal_inertia(matrix)
    return float((least + middle - greatest) / max(abs(least), abs(greatest), 1e-300))


def require_inertia(matrix: Array) -> None:
    moments = _principal_inertia(matrix)
    if moments[0] < -_FLAT * np.abs(moments).max():
        raise SolverError(*_OVERDRAWN)
    radii = np.sqrt(np.maximum(moments, 0) / matrix[0, 0])
    if radii[0] <= max(1e-3 * radii[2], 1e-6):
        raise SolverError(
            "the weights lie on one line, so the vessel has no inertia about it",
            "give the weights their `radii` of gyration",
        )


def buoyancy_stiffness(solid: Solid, pose: Pose, point: Array, density: float) -> Array:
    centre = pose.to_earth(prepared(solid).centre)
    return buoyancy(prepared(solid), pose.axes[None], (centre - point)[None], centre[2:], density)[1][0]


def buoyancy(hull: Hull, axes: Array, arms: Array, heights: Array, density: float) -> tuple[Array, Array]:
    """Loads and stiffness matrices about a point, for hull centres at `arms` from it and `heights` above water."""
    wet = hull.immerse(axes, -heights)
    moment = wet.volume_moment + wet.volume[:, None] * arms
    loads, lever = np.zeros((2, len(axes), 6))
    loads[:, 2], loads[:, 3], loads[:, 4] = wet.volume, moment[:, 1], -moment[:, 0]
    lever[:, 2], lever[:, 3:5] = 1, (wet.flotation + arms[:, :2])[:, ::-1] * (1, -1)
    matrix = wet.waterplane_area[:, None, None] * lever[:, :, None] * lever[:, None] + upward_force_stiffness(moment)
    matrix[:, 3, 3] += wet.transverse_inertia
    matrix[:, 4, 4] += wet.longitudinal_inertia
    matrix[:, [3, 4], [4, 3]] -= wet.product_of_inertia[:, None]
    return density * GRAVITY * loads, density * GRAVITY * matrix


def free_surfaces(liquids: tuple[Liquid, ...], axes: Array) -> tuple[Array, Array]:
    """The loads and stiffness matrices that liquids add, by shifting, to those of the same weights held still."""
    loads, matrix = np.zeros((len(axes), 6)), np.zeros((len(axes), 6, 6))
    if liquids:
        shift = shift_of(liquids, axes)
        loads[:, 3], loads[:, 4], matrix = (
            -shift.moment[:, 1],
            shift.moment[:, 0],
            -upward_force_stiffness(shift.moment),
        )
        matrix[:, [3, 4], [3, 4]] -= shift.inertia[:2].T
        matrix[:, [3, 4], [4, 3]] += shift.inertia[2, :, None]
    return GRAVITY * loads, GRAVITY * matrix


def weight_stiffness(mass: Array) -> Array:
    return -GRAVITY * upward_force_stiffness(mass[0, 0] * centre_of_mass(mass))


def upward_force_stiffness(moment: Array) -> Array:
    """Of a steady upward force that acts at a point of the body. `moment` is the force times that point's arm."""
    matrix = np.zeros((*moment.shape[:-1], 6, 6))
    matrix[..., 3, 3] = matrix[..., 4, 4] = moment[..., 2]
    matrix[..., 3:5, 5] = -moment[..., :2]
    return matrix
