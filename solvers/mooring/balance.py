"""The sum of the loads on a moored vessel in given positions, and its stiffness.

Loads and stiffness matrices are about the vessel's reference point, in level axes that turn with its yaw.
"""

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Indices, Mask, Point
from solvers.hydrostatics.floating import Body
from solvers.hydrostatics.immersion import earth_axes
from solvers.mooring.spread import Spread, about_vertical, resultant
from solvers.mooring.weather import SteadyLoads
from solvers.motions.rigid_body import buoyancy, free_surfaces


@frozen(eq=False, kw_only=True)
class Balance:
    """How near the loads of each case are to a balance."""

    unbalanced: Array
    """(case, 6): the sum of all the loads."""
    stiffness: Array
    """(case, 6, 6), of everything: buoyancy, weight, lines and steady loads."""
    held: Array
    """The part of that which the calm-water hydrostatics do not give."""
    line_forces: Array
    """(case, line, 3), in earth axes."""

    def replace(self, cases: Indices, other: "Balance", rows: Mask) -> None:
        """Overwrite some cases with some rows of another balance."""
        self.unbalanced[cases] = other.unbalanced[rows]
        self.stiffness[cases] = other.stiffness[rows]
        self.held[cases] = other.held[rows]
        self.line_forces[cases] = other.line_forces[rows]


class Flotation:
    """The loads of buoyancy and weight in many cases. They depend on a *pose*: the height, the heel and the trim.

    Cutting the hull is slow, so they are taken as linear for as long as a case stays within the angle `linear_within`
    of its last cut, and within the height by which that angle would move the hull's end.
    """

    def __init__(self, body: Body, reference: Point, start: Array, linear_within: float = 0) -> None:
        self._body = body
        self.reference = reference
        self._linear_within = linear_within * np.array([body.hull.size / 2, 1, 1])

        distinct_poses, pose_numbers = np.unique(start[:, 2:5], axis=0, return_inverse=True)
        pose_numbers = pose_numbers.ravel()
        loads, stiffness = self._cut(distinct_poses)
        # By case, at its last cut.
        self._poses = distinct_poses[pose_numbers]
        self._loads = loads[pose_numbers]
        self._stiffness = stiffness[pose_numbers]

    def at(self, cases: Indices, poses: Array) -> tuple[Array, Array]:
        """The loads and their stiffness in some cases, whose poses are (case, 3)."""
        is_far = (np.abs(poses - self._poses[cases]) > self._linear_within).any(axis=1)
        if is_far.any():
            far = cases[is_far]
            self._poses[far] = poses[is_far]
            self._loads[far], self._stiffness[far] = self._cut(poses[is_far])

        rise, heeling, trimming = (poses - self._poses[cases]).T
        trim = poses[:, 2]
        # Heave, roll, pitch and yaw. Heel is about the vessel's own axis, which trim tilts.
        moved = np.column_stack([rise, heeling * np.cos(trim), trimming, -heeling * np.sin(trim)])
        stiffness = self._stiffness[cases]
        loads = self._loads[cases] - (stiffness[..., 2:] @ moved[..., None])[..., 0]
        # The heeling and trimming moments turn with the vessel as it yaws.
        stiffness[:, 3, 5] = loads[:, 4]
        stiffness[:, 4, 5] = -loads[:, 3]
        return loads, stiffness

    def _cut(self, poses: Array) -> tuple[Array, Array]:
        """The exact loads and their stiffness, from the hull cut at each waterline."""
        body = self._body
        tilt = earth_axes(poses[:, 1], poses[:, 2])
        raised_cog = np.add(body.cog, (0, 0, body.allowance))
        arms = (np.array([body.buoyant.centre, raised_cog]) - self.reference) @ tilt.swapaxes(1, 2)
        to_hull_centre = arms[:, 0]
        centre_height = poses[:, 0] + to_hull_centre[:, 2]

        lift, lift_stiffness = buoyancy(body.buoyant, tilt, to_hull_centre, centre_height, body.water_density)
        weights = np.tile((0, 0, -body.mass * GRAVITY), (len(poses), 1, 1))
        weight, weight_stiffness = resultant(arms[:, 1:], weights)
        liquids, liquid_stiffness = free_surfaces(body.liquids, tilt)
        return lift + weight + liquids, lift_stiffness + weight_stiffness + liquid_stiffness


@frozen(eq=False, kw_only=True)
class VesselLoads:
    """All that acts on a moored vessel, in many cases."""

    flotation: Flotation
    spread: Spread
    holding: Mask
    """(case, line): false for a line that is lost."""
    steady: SteadyLoads

    def balance(self, cases: Indices, positions: Array, near: Array | None = None) -> Balance:
        """The balance of some cases, at positions that are (case, 6). `near` is as in `Spread.pull`."""
        tilt = earth_axes(positions[:, 3], positions[:, 4])
        turn = about_vertical(positions[:, 5])
        total, water_stiffness = self.flotation.at(cases, positions[:, 2:5])

        arms = self._arms(self.spread.fairleads, tilt)
        fairleads = positions[:, None, :3] + arms @ turn.swapaxes(1, 2)
        pull = self.spread.pull(fairleads, self.holding[cases], near)
        turned_stiffness = turn.swapaxes(1, 2)[:, None] @ pull.stiffness @ turn[:, None]
        line_load, held = resultant(arms, pull.force @ turn, turned_stiffness)

        if self.steady.forces.size:
            force_arms = self._arms(self.steady.points[cases], tilt)
            force_load, force_stiffness = resultant(force_arms, self.steady.forces[cases] @ turn)
            total = total + force_load
            held = held + force_stiffness

        weather_parts, weather_by_yaw = self.steady.parts(cases, positions[:, 5])
        weather_load = weather_parts.sum(axis=0)
        # Yaw changes the weather's load in the vessel's axes, and also turns those axes.
        held[:, :, 5] -= weather_by_yaw + _turning_rate(weather_load)

        stiffness = water_stiffness + held
        # The water's stiffness in yaw comes from the moments that it balances, so the calm water has none of it.
        held[:, :, 5] += water_stiffness[:, :, 5]
        return Balance(
            unbalanced=total + line_load + weather_load, stiffness=stiffness, held=held, line_forces=pull.force
        )

    def _arms(self, points: Array, tilt: Array) -> Array:
        return (points - self.flotation.reference) @ tilt.swapaxes(1, 2)


def _turning_rate(loads: Array) -> Array:
    """How fast loads change as they are turned about the vertical: z × the force, and z × the moment."""
    return loads[:, [1, 0, 2, 4, 3, 5]] * (-1, 1, 0, -1, 1, 0)
