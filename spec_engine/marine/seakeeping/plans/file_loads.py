"""The nodes that place a WAMIT run in earth axes."""

import numpy as np

from solvers.common import Array, Point
from solvers.motions.hydrodynamic_data import HydrodynamicData
from solvers.motions.rigid_body import Pose
from solvers.waves.coefficients import Table, about
from spec_engine.marine.seakeeping.wamit.reader import WamitData


def level_pose(origin: Point | None) -> Pose:
    """The pose of a vessel with no hull: level, with the run's origin in the surface."""
    return Pose(heel=0.0, trim=0.0, pivot=origin or (0.0, 0.0, 0.0))


def file_origin(pose: Pose, origin: Point | None) -> Array:
    """The run's origin in earth axes. `origin` is in vessel axes, and by default it is the earth's."""
    return np.zeros(3) if origin is None else pose.to_earth(origin)


def from_files(data: WamitData, pose: Pose, origin: Point | None, cog: Point, depth: float) -> HydrodynamicData:
    """The run's wave loads, moved to the point of the surface that is in line with the centre of gravity."""
    table = Table(
        frequencies=data.frequencies,
        headings=data.headings,
        added_mass=data.added_mass,
        damping=data.damping,
        excitation=data.excitation,
        depth=depth,
        origin=file_origin(pose, origin),
    )
    return HydrodynamicData(about(table, pose.to_earth(cog) * (1, 1, 0)))
