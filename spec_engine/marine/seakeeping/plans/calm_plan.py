"""Where a loading rests in calm water."""

from attrs import frozen

from solvers.common import Array
from solvers.hydrostatics.equilibrium import Equilibrium
from solvers.mooring.position import calm_position
from solvers.motions.rigid_body import Pose
from spec_engine.analyses.plans import Plan, Solved
from spec_engine.graph.nodes import Node
from spec_engine.marine.mooring.moored_nodes import moored_equilibrium
from spec_engine.marine.seakeeping.plans.file_loads import level_pose
from spec_engine.marine.seakeeping.plans.panel_solve import pose_of
from spec_engine.marine.seakeeping.plans.site import MooredSite, Site
from spec_engine.marine.stability.floating_plan import (
    EquilibriumResults,
    FloatingPlan,
    deck_edge_of,
    floating_results,
    places,
    plan_floating,
)
from spec_engine.marine.vessel.loading import Loading


@frozen(kw_only=True)
class FreeCalmPlan(Plan):
    """A hull that floats freely."""

    floating: FloatingPlan
    pose: Node[Pose]

    @property
    def equilibrium(self) -> Node[Equilibrium]:
        return self.floating.equilibrium


@frozen(kw_only=True)
class MooredCalmPlan(Plan):
    """A hull that rests on its lines."""

    position: Node[Array]
    """The place of the centre of gravity in earth axes, and then heel, trim and yaw."""
    equilibrium: Node[Equilibrium]
    pose: Node[Pose]


@frozen(kw_only=True)
class NoHullPlan(Plan):
    """A vessel that only its WAMIT files describe, which is taken to float level."""

    pose: Node[Pose]


CalmPlan = FreeCalmPlan | MooredCalmPlan | NoHullPlan


def plan_calm(site: Site) -> CalmPlan:
    if not site.has_hull:
        return NoHullPlan(pose=Node.of(level_pose, site.files.origin if site.files else None))
    if site.mooring:
        return plan_moored_calm(site.moored_by(site.mooring))
    floating = plan_floating(site.loading)
    return FreeCalmPlan(floating=floating, pose=_pose_node(site, floating.equilibrium))


def plan_moored_calm(site: MooredSite) -> MooredCalmPlan:
    position = Node.of(calm_position, site.moored_vessel)
    equilibrium = equilibrium_node(site, position)
    return MooredCalmPlan(position=position, equilibrium=equilibrium, pose=_pose_node(site, equilibrium))


def equilibrium_node(site: MooredSite, position: Node[Array]) -> Node[Equilibrium]:
    """The node for the draught, freeboard and other particulars of a moored vessel at a position."""
    vessel = site.loading.vessel
    return Node.of(
        moored_equilibrium,
        datum=vessel.datum,
        deck_edge=deck_edge_of(vessel),
        openings=places(vessel.openings),
        vessel=site.moored_vessel,
        position=position,
    )


def _pose_node(site: Site, equilibrium: Node[Equilibrium]) -> Node[Pose]:
    vessel = site.loading.vessel
    return Node.of(pose_of, equilibrium, vessel.datum, vessel.buoyant_hull, site.depth)


def calm_results(loading: Loading, calm: FreeCalmPlan | MooredCalmPlan, solved: Solved) -> EquilibriumResults:
    """The floating position in calm water. A vessel on its lines has no GM."""
    equilibrium = solved[calm.equilibrium]
    upright = solved[calm.floating.upright] if isinstance(calm, FreeCalmPlan) else None
    return floating_results(loading, equilibrium, upright)
