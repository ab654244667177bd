"""A loading at a site: floating freely, on a mooring, or known only by its WAMIT files."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from solvers.common import Array, Point
from solvers.mooring import lines as solver
from solvers.mooring.position import Moored
from solvers.mooring.weather import Weather
from spec_engine.marine.environment.environment import Environment
from spec_engine.marine.mooring import mooring_layout as layout
from spec_engine.marine.mooring.moored_nodes import weather_of
from spec_engine.marine.mooring.mooring import Mooring
from spec_engine.marine.seakeeping.plans.file_loads import level_pose
from spec_engine.marine.seakeeping.wamit.function import WamitRun
from spec_engine.marine.vessel.loading import Loading
from spec_engine.model.fields import Fault, UnavailableError


@frozen(eq=False, kw_only=True)
class Site:
    """The blocks that say what floats, and where. Their fields are read only when they are wanted."""

    loading: Loading
    environment: Environment
    mooring: Mooring | None = None
    files: WamitRun | None = None

    @property
    def has_hull(self) -> bool:
        """Whether the vessel has a hull. Only WAMIT files excuse it, and otherwise this raises `UnavailableError`."""
        try:
            return self.loading.vessel.hull is not None
        except UnavailableError as error:
            if error.missing.left_out and self.files is not None:
                return False
            raise

    @property
    def depth(self) -> float:
        return self.environment.water_depth

    @property
    def weather(self) -> Weather:
        return weather_of(self.environment, self.loading.water_density)

    @property
    def reference_point(self) -> Point:
        """The point that motions and loads are given about: the vessel's own, or else the centre of gravity."""
        return self.loading.vessel.reference_point or self.loading.mass_and_cog[1]

    @property
    def points(self) -> Array:
        """The vessel's points of interest in its own axes, with shape (points, 3)."""
        return np.array([point.at for point in self.loading.vessel.points]).reshape(-1, 3)

    def moored_by(self, mooring: Mooring) -> MooredSite:
        return MooredSite(loading=self.loading, environment=self.environment, mooring=mooring, files=self.files)


@frozen(eq=False, kw_only=True)
class MooredSite(Site):
    """A site that is known to have a mooring."""

    mooring: Mooring

    @property
    def lines(self) -> solver.Mooring:
        """The lines as the solver takes them, in this site's water."""
        return self.mooring.in_water(self.depth, self.loading.water_density)

    @property
    def moored_vessel(self) -> Moored:
        lines = self.lines
        body = self.loading.body
        # About the centre of gravity, so that the author's choice of reference point changes no result.
        return Moored(body, body.cog, lines)


def reach_faults(site: MooredSite) -> Iterator[Fault]:
    """The faults of lines that cannot reach the vessel where it floats."""
    if site.has_hull:
        return layout.afloat_faults(site.mooring, site.depth, site.loading)
    pose = level_pose(site.files.origin if site.files else None)
    return layout.reach_faults(site.mooring, site.depth, pose.to_earth(np.zeros((1, 3))))
