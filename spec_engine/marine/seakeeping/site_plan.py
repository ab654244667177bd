"""A loading at a site in calm water: floating freely, on a mooring, or known only by its WAMIT files."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from solvers.common import Point
from solvers.mooring.position import Moored, calm_position
from solvers.mooring.weather import Weather
from solvers.motions.rigid_body import Pose
from spec_engine.graph.nodes import Node
from spec_engine.marine.environment.environment import Environment
from spec_engine.marine.mooring import moored_nodes
from spec_engine.marine.mooring import mooring_layout as layout
from spec_engine.marine.mooring.mooring import Mooring
from spec_engine.marine.seakeeping import panel_solve
from spec_engine.marine.seakeeping.wamit.function import WamitRun
from spec_engine.marine.stability.floating_base import FloatingBase
from spec_engine.marine.stability.floating_plan import places
from spec_engine.model.fields import Fault, UnavailableError, model, reference, required


@model
class SiteAnalysis(FloatingBase):
    environment: Environment = required(reference(Environment), "The water and its waves.")

    def wamit_run(self) -> WamitRun | None:
        return None

    def moored_by(self) -> Mooring | None:
        return None

    def faults(self) -> Iterator[Fault]:
        if mooring := self.moored_by():
            yield from list(layout.site_faults(mooring, self.environment)) or self.reach_faults(mooring)

    def reach_faults(self, mooring: Mooring) -> Iterator[Fault]:
        if self.has_hull():
            return layout.afloat_faults(mooring, self.environment.water_depth, self.loading)
        files = self.wamit_run()
        origin = _level(files.origin if files else None).to_earth(np.zeros((1, 3)))
        return layout.reach_faults(mooring, self.environment.water_depth, origin)

    def has_hull(self) -> bool:
        try:
            return self.loading.vessel.hull is not None
        except UnavailableError as error:
            if error.missing.left_out and self.wamit_run() is not None:
                return False
            raise

    def moored(self, mooring: Mooring) -> Moored:
        lines = mooring.in_water(self.environment.water_depth, self.loading.water_density)
        # About the centre of gravity, so that the author's choice of reference point changes no result.
        return Moored(self.loading.body, self.loading.body.cog, lines)

    def moored_equilibrium(self, mooring: Mooring, position: Node) -> Node:
        vessel = self.loading.vessel
        inputs = vessel.datum, self.deck_edge(), places(vessel.openings)
        return Node.of(moored_nodes.moored_equilibrium, self.moored(mooring), position, *inputs)

    def calm_nodes(self) -> dict[str, Any]:
        vessel, files = self.loading.vessel, self.wamit_run()
        if not self.has_hull():
            return {"pose": Node.of(_level, files and files.origin)}
        if mooring := self.moored_by():
            calm = Node.of(calm_position, self.moored(mooring))
            rest = {"calm": calm, "equilibrium": self.moored_equilibrium(mooring, calm)}
        else:
            rest = self.floating_nodes(0.0)
        inputs = rest["equilibrium"], vessel.datum, vessel.buoyant_hull, self.environment.water_depth
        return rest | {"pose": Node.of(panel_solve.pose_of, *inputs)}

    def weather(self) -> Weather:
        return moored_nodes.weather_of(self.environment, self.loading.water_density)

    def layout_warnings(self) -> Iterator[str]:
        """The rest of what may be amiss in the layout is a reservation."""
        if mooring := self.moored_by():
            yield from layout.file_warnings(mooring)
            if mooring.file and mooring.file.content.depth:
                yield from layout.anchor_warnings(mooring, self.environment.water_depth)


def _level(origin: Point | None) -> Pose:
    return Pose(0.0, 0.0, origin or (0.0, 0.0, 0.0))
