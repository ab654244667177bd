"""A floating body's position, inertia and hydrostatic stiffness, in earth axes."""

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Point, SolverError
from solvers.geometry.solid import Solid
from solvers.hydrostatics.immersion import Hull, earth_axes, prepared
from solvers.hydrostatics.liquids import Liquid, shift_of
from solvers.waves.coefficients import transfer

MOTIONS = ("surge", "sway", "heave", "roll", "pitch", "yaw")
# A moment of inertia under this share of the greatest is rounding error.
_FLAT = 1e-6
# Weights lie on one line if their radius of gyration about it is under this share of their greatest.
_THIN = 1e-3
_OVERDRAWN = (
    "the deductions take away more inertia than the other weights have, so no such body exists",
    "check each deduction's mass and centre, and give the weights their `radii` of gyration",
)


@frozen
class Pose:
    """How a vessel floats. `pivot` is a point of it that lies in the water surface, and keeps its x and y."""

    heel: float
    trim: float
    pivot: Point

    @property
    def axes(self) -> Array:
        """The matrix that turns a vector in vessel axes into earth axes."""
        return earth_axes(np.array([self.heel]), np.array([self.trim]))[0]

    def to_earth(self, points: Array | Point) -> Array:
        return np.subtract(points, self.pivot) @ self.axes.T + (*self.pivot[:2], 0)

    def place(self, solid: Solid) -> Solid:
        """A solid in vessel axes, moved into earth axes."""
        return Solid(self.to_earth(solid.vertices), solid.faces)

    def rounded(self, depth: float) -> "Pose":
        """The pose, rounded by too little to change a wave load, so that loadings which float alike share a solve."""
        angle_step = np.radians(0.01)
        length_step = 10 ** np.floor(np.log10(depth) - 3.5)
        return Pose(
            heel=_nearest_multiple(self.heel, angle_step),
            trim=_nearest_multiple(self.trim, angle_step),
            pivot=(*self.pivot[:2], _nearest_multiple(self.pivot[2], length_step)),
        )


def _nearest_multiple(value: float, step: float) -> float:
    return float(step * round(value / step))


@frozen
class Mass:
    """A weight, with its centre and radii of gyration in vessel axes. A deduction has a negative mass."""

    mass: float
    cog: Point
    radii: Point


def mass_matrix(masses: tuple[Mass, ...], pose: Pose, point: Array) -> Array:
    """The 6 × 6 mass matrix of some weights, about a point in earth axes."""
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
        own = part.mass * np.eye(6)
        own[3:, 3:] = part.mass * pose.axes @ np.diag(np.square(part.radii)) @ pose.axes.T
        move = transfer(pose.to_earth(part.cog) - point)
        matrix += move @ own @ move.T
    return matrix


def centre_of_mass(matrix: Array) -> Array:
    """The centre of mass, measured from the point that a mass matrix is about."""
    return np.array([matrix[5, 1], matrix[3, 2], matrix[4, 0]]) / matrix[0, 0]


def _principal_inertia(matrix: Array) -> Array:
    """The three moments about the centre of mass, least first."""
    move = transfer(-centre_of_mass(matrix))
    return np.linalg.eigvalsh((move @ matrix @ move.T)[3:, 3:]).astype(np.float64)


def _least_spread(matrix: Array) -> float:
    """The two lesser moments of inertia less the greatest, as a share. No real body makes this negative."""
    least, middle, greatest = _principal_inertia(matrix)
    return float((least + middle - greatest) / max(abs(least), abs(greatest), 1e-300))


def require_inertia(matrix: Array) -> None:
    """Refuses a mass matrix that has no inertia about some axis."""
    moments = _principal_inertia(matrix)
    if moments[0] < -_FLAT * np.abs(moments).max():
        raise SolverError(*_OVERDRAWN)
    radii = np.sqrt(np.maximum(moments, 0) / matrix[0, 0])
    if radii[0] <= max(_THIN * radii[2], 1e-6):
        raise SolverError(
            "the weights lie on one line, so the vessel has no inertia about it",
            "give the weights their `radii` of gyration",
        )


def buoyancy_stiffness(solid: Solid, pose: Pose, point: Array, density: float) -> Array:
    """The 6 × 6 stiffness of a hull's buoyancy alone, about a point in earth axes."""
    _, matrix = buoyancy_in_pose(solid, pose, point, density)
    return matrix


def buoyancy_in_pose(solid: Solid, pose: Pose, point: Array, density: float) -> tuple[Array, Array]:
    """The six loads of a hull's buoyancy, and their stiffness, about a point in earth axes."""
    hull = prepared(solid)
    centre = pose.to_earth(hull.centre)
    loads, matrices = buoyancy(hull, pose.axes[None], (centre - point)[None], centre[2:], density)
    return loads[0], matrices[0]


def buoyancy(hull: Hull, axes: Array, arms: Array, heights: Array, density: float) -> tuple[Array, Array]:
    """Loads and stiffness matrices about a point, for hull centres at `arms` from it and `heights` above water.

    The shapes are (positions, 6) and (positions, 6, 6). The stiffness is ρg (A l lᵀ + I), and that of the buoyancy as
    a steady force. A and I are the waterplane's area and its own inertia, and l is how each motion lifts its centre.
    """
    wet = hull.immerse(axes, -heights)
    moment = wet.volume_moment + wet.volume[:, None] * arms
    loads = np.zeros((len(axes), 6))
    loads[:, 2] = wet.volume
    loads[:, 3] = moment[:, 1]
    loads[:, 4] = -moment[:, 0]

    flotation = wet.flotation + arms[:, :2]
    lift = np.zeros((len(axes), 6))
    lift[:, 2] = 1
    lift[:, 3] = flotation[:, 1]
    lift[:, 4] = -flotation[:, 0]
    matrix = wet.waterplane_area[:, None, None] * lift[:, :, None] * lift[:, None] + upward_force_stiffness(moment)
    matrix[:, 3, 3] += wet.transverse_inertia
    matrix[:, 4, 4] += wet.longitudinal_inertia
    matrix[:, [3, 4], [4, 3]] -= wet.product_of_inertia[:, None]
    return density * GRAVITY * loads, density * GRAVITY * matrix


def free_surfaces(liquids: tuple[Liquid, ...], axes: Array) -> tuple[Array, Array]:
    """The loads and stiffness matrices that liquids add, by shifting, to those of the same weights held still."""
    loads = np.zeros((len(axes), 6))
    if not liquids:
        return loads, np.zeros((len(axes), 6, 6))
    shift = shift_of(liquids, axes)
    loads[:, 3] = -shift.moment[:, 1]
    loads[:, 4] = shift.moment[:, 0]
    matrix = -upward_force_stiffness(shift.moment)
    matrix[:, [3, 4], [3, 4]] -= shift.inertia[:2].T
    matrix[:, [3, 4], [4, 3]] += shift.inertia[2, :, None]
    return GRAVITY * loads, GRAVITY * matrix


def weight_stiffness(mass: Array) -> Array:
    """The stiffness of the weight of a body that has this mass matrix."""
    return -GRAVITY * upward_force_stiffness(mass[0, 0] * centre_of_mass(mass))


def upward_force_stiffness(moment: Array) -> Array:
    """The stiffness of a steady upward force at a point of the body. `moment` is the force times that point's arm."""
    matrix = np.zeros((*moment.shape[:-1], 6, 6))
    matrix[..., 3, 3] = moment[..., 2]
    matrix[..., 4, 4] = moment[..., 2]
    matrix[..., 3:5, 5] = -moment[..., :2]
    return matrix
