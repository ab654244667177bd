"""The plan of `stability`: the floating position, and the GZ curve to each side."""

from typing import TypeVar, cast

from attrs import frozen

from solvers.common import Array
from solvers.geometry.deck import bulwark_thickness
from solvers.hydrostatics.equilibrium import Equilibrium, equilibrium, held_upright, loss
from solvers.hydrostatics.floating import Positions, upright
from solvers.hydrostatics.shifting_kg import circle_near, on_grid, shared_circle
from solvers.hydrostatics.stability import Side, sides, sides_about
from solvers.hydrostatics.windage import Lateral
from spec_engine.analyses.plans import Plan, Solved
from spec_engine.graph.nodes import Node
from spec_engine.language.values import Missing
from spec_engine.marine.stability.floating_plan import deck_edge_of, places
from spec_engine.marine.stability.stability_nodes import Scan, about_every_axis, side_areas, sides_of
from spec_engine.marine.vessel.loading import Loading
from spec_engine.marine.vessel.vessel import Opening, Vessel
from spec_engine.model.fields import or_missing

_Output = TypeVar("_Output")


@frozen(kw_only=True)
class StabilityPlan(Plan):
    """The nodes of `stability`. Those that float the vessel are skipped if it is lost, so ask `cause_of_loss` first."""

    loss: Node[str] | None
    """How a damaged loading sinks or capsizes, if it does. An intact one has no such node."""
    upright: Node[Positions]
    equilibrium: Node[Equilibrium]
    held_upright: Node[Equilibrium]
    deck_edge: Node[Array] | None
    """The node that finds the deck edge, where the vessel does not give it."""
    bulwark_thickness: Node[float]
    scan: Node[Scan] | None
    """The search for the worst axis, if that is asked for."""
    sides: Node[tuple[Side, ...]]
    windage: Node[tuple[Lateral, ...]] | None
    """The side areas for each of `sides`, if the vessel's windage can be read."""


def plan_stability(loading: Loading, axis: float | str | None) -> StabilityPlan:
    """Plan the curves about an axis of heel, which is an angle, "worst", or None for the x axis."""
    vessel = loading.vessel
    body = loading.body
    datum = vessel.datum
    deck_edge = deck_edge_of(vessel)
    openings = places(vessel.openings)
    unprotected = places(unprotected_openings(vessel))
    lost = Node.of(loss, body) if loading.all_flooded else None

    def if_afloat(node: Node[_Output]) -> Node[_Output]:
        # A skipped node gives None, but nothing reads it then.
        return cast(Node[_Output], node.unless(lost))

    level = if_afloat(Node.of(upright, body))
    at_rest = Node.of(equilibrium, body, level, datum, heeling_moment=0.0, deck_edge=deck_edge, openings=openings)
    with_no_heel = Node.of(held_upright, body, level, datum, deck_edge=deck_edge, openings=openings)

    scan = None
    if axis == "worst":
        scan = if_afloat(Node.of(about_every_axis, body, deck_edge, unprotected, vessel.wind_parts))
        curves = if_afloat(Node.of(sides_of, scan))
    elif axis:
        curves = if_afloat(Node.of(sides_about, body, axis, deck_edge, unprotected))
    else:
        # Loadings that differ only a little in KG start from the same circle of positions.
        shared = Node.of(shared_circle, on_grid(body))
        circle = if_afloat(Node.of(circle_near, body, level, shared))
        curves = if_afloat(Node.of(sides, body, circle, deck_edge, unprotected))

    windage = None
    outlines = or_missing(lambda: vessel.wind_outlines)
    if not isinstance(outlines, Missing):
        windage = if_afloat(Node.of(side_areas, body.hull, outlines, curves))

    return StabilityPlan(
        loss=lost,
        upright=level,
        equilibrium=if_afloat(at_rest),
        held_upright=if_afloat(with_no_heel),
        deck_edge=deck_edge if isinstance(deck_edge, Node) else None,
        bulwark_thickness=Node.of(bulwark_thickness, vessel.hull),
        scan=scan,
        sides=curves,
        windage=windage,
    )


def cause_of_loss(solved: Solved[StabilityPlan]) -> str:
    """How a damaged loading is lost. It is empty if the loading floats, or if that could not be found out."""
    if solved.plan.loss is None:
        return ""
    cause = solved.or_missing(solved.plan.loss)
    return "" if isinstance(cause, Missing) else cause


def unprotected_openings(vessel: Vessel) -> tuple[Opening, ...]:
    return tuple(opening for opening in vessel.openings if opening.kind == "unprotected")
