"""The two plans of `mooring_statics`: for a vessel that is held, and for a loading that finds its own place."""

import numpy as np
from attrs import frozen

from solvers.common import Point
from solvers.hydrostatics.equilibrium import Equilibrium
from solvers.mooring import lines as solver
from solvers.mooring.position import holding_of
from solvers.mooring.statics import Statics, statics
from solvers.station_keeping.cases import Case
from spec_engine.analyses.plans import Plan
from spec_engine.graph.nodes import Node
from spec_engine.marine.mooring.moored_nodes import position_of
from spec_engine.marine.seakeeping.plans.calm_plan import equilibrium_node
from spec_engine.marine.seakeeping.plans.mean_plan import MeanPlan, plan_mean
from spec_engine.marine.seakeeping.plans.site import MooredSite
from spec_engine.marine.seakeeping.plans.wave_plan import WavePlan
from spec_engine.marine.station_keeping.station_plan import statics_node

ORIGIN = (0.0, 0.0, 0.0)


@frozen(kw_only=True)
class HeldPlan(Plan):
    """The lines' pull on a vessel that is held level at a given place."""

    lines: solver.Mooring
    statics: Node[Statics]

    @property
    def at_rest(self) -> Node[Statics]:
        return self.statics


@frozen(kw_only=True)
class AfloatPlan(Plan):
    """The mean position of a loading in the weather, and the lines' pull there."""

    site: MooredSite
    lines: solver.Mooring
    position: MeanPlan
    at_rest: Node[Statics]
    """The pull of every line in calm water."""
    statics: Node[Statics]
    displaced: Node[Equilibrium]
    """How the vessel floats at the mean position."""


StaticsPlan = HeldPlan | AfloatPlan


def plan_held(lines: solver.Mooring, held_at: Point, lost: tuple[int, ...]) -> HeldPlan:
    position = np.array([*held_at, 0, 0, 0])
    holding = holding_of(lines, [lost])[0]
    return HeldPlan(lines=lines, statics=Node.of(statics, lines, ORIGIN, position, holding))


def plan_afloat(site: MooredSite, waves: WavePlan | None, lost: tuple[int, ...]) -> AfloatPlan:
    mean = plan_mean(site, Case(site.weather, lost), waves)
    position = Node.of(position_of, mean.mean)
    return AfloatPlan(
        site=site,
        lines=site.lines,
        position=mean,
        at_rest=statics_node(site, mean.calm.position),
        statics=statics_node(site, position, lost),
        displaced=equilibrium_node(site, position),
    )
