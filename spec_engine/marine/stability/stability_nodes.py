"""The node functions of `stability` that are not simply a solver's."""

import math
from collections.abc import Sequence

from attrs import frozen

from solvers.common import Array, SolverError
from solvers.geometry.solid import Solid
from solvers.hydrostatics.axes import every_axis, reserve
from solvers.hydrostatics.floating import Body
from solvers.hydrostatics.stability import Side, sides_about
from solvers.hydrostatics.windage import Lateral, Part, Screen, lateral
from spec_engine.graph.node_functions import node_function
from spec_engine.graph.nodes import Node, Shared
from spec_engine.graph.scheduler import Scheduler

Scan = tuple[tuple[Side, float], ...]
"""The sides about several axes of heel, each with its reserve against wind."""


@frozen(eq=False, kw_only=True)
class _HeeledVessel:
    """What is the same for every axis of heel."""

    body: Body
    deck_edge: Array
    openings: Array
    wind_parts: tuple[Part, ...]


@node_function(runs_nodes=True)
def about_every_axis(
    body: Body, deck_edge: Array, openings: Array, wind_parts: tuple[Part, ...], *, scheduler: Scheduler
) -> Scan:
    """Search for the weakest axis of heel. Each axis is a node of its own, so that workers can share them."""
    vessel = Shared(_HeeledVessel(body=body, deck_edge=deck_edge, openings=openings, wind_parts=wind_parts))

    def solve(axes: Sequence[float]) -> list[Scan]:
        return scheduler.each([Node.of(_about, vessel, axis) for axis in axes], "Axes of heel")

    return tuple(every_axis(solve))


def _about(shared: Shared[_HeeledVessel], axis: float) -> Scan:
    vessel = shared.value
    try:
        sides = sides_about(vessel.body, axis, vessel.deck_edge, vessel.openings)
        return tuple((side, reserve(side, vessel.wind_parts)) for side in sides)
    except SolverError as error:
        raise SolverError(f"about the axis at {math.degrees(axis):.4g}°, {error}") from None


def sides_of(scan: Scan) -> tuple[Side, ...]:
    return tuple(side for side, _ in scan)


def side_areas(hull: Solid, outlines: tuple[Solid | Screen, ...], sides: tuple[Side, ...]) -> tuple[Lateral, ...]:
    """The upright side areas for each side. The two sides of one axis have the same, so those are found once."""
    one_for_each_axis = {side.axis: side for side in sides}
    areas = {axis: lateral(hull, outlines, side) for axis, side in one_for_each_axis.items()}
    return tuple(areas[side.axis] for side in sides)
