"""The solver nodes of `stability`, and their forms for a damaged loading, which may be lost."""

import math
from collections.abc import Callable
from functools import wraps
from typing import Any

from solvers.common import Array, SolverError
from solvers.geometry.solid import Solid
from solvers.hydrostatics import axes as search
from solvers.hydrostatics import equilibrium as resting
from solvers.hydrostatics import floating, shifting_kg
from solvers.hydrostatics import stability as solver
from solvers.hydrostatics.floating import Body
from solvers.hydrostatics.stability import Side
from solvers.hydrostatics.windage import Lateral, Part, Screen, lateral
from spec_engine.graph.node_functions import node_function
from spec_engine.graph.nodes import Node, Shared
from spec_engine.graph.scheduler import Scheduler

Scan = tuple[tuple[Side, float], ...]


@node_function(runs_nodes=True)
def about_every_axis(
    body: Body, deck_edge: Array, openings: Array, parts: tuple[Part, ...], *, scheduler: Scheduler
) -> Scan:
    shared = Shared((body, deck_edge, openings, parts))
    return tuple(
        search.every_axis(lambda axes: scheduler.each([Node.of(_about, shared, a) for a in axes], "Axes of heel"))
    )


def _about(shared: Shared, axis: float) -> Scan:
    body, deck_edge, openings, parts = shared.value
    try:
        return tuple(
            (side, search.reserve(side, parts)) for side in solver.sides_about(body, axis, deck_edge, openings)
        )
    except SolverError as error:
        raise SolverError(f"about the axis at {math.degrees(axis):.4g}°, {error}") from None


def sides_of(scan: Scan) -> tuple[Side, ...]:
    return tuple(side for side, _ in scan)


def side_areas(hull: Solid, outlines: tuple[Solid | Screen, ...], sides: tuple[Side, ...]) -> tuple[Lateral, ...]:
    areas = {axis: lateral(hull, outlines, side) for axis, side in {side.axis: side for side in sides}.items()}
    return tuple(areas[side.axis] for side in sides)


def unless_lost(node: Node, loss: Node) -> Node:
    """The same node, but that it gives None and does not fail when `loss` gives a cause."""
    if node.function not in _IF_AFLOAT:
        return node
    inputs = (unless_lost(value, loss) if isinstance(value, Node) else value for value in node.inputs)
    return Node.of(_IF_AFLOAT[node.function], loss, *inputs)


_IF_AFLOAT: dict[Callable[..., Any], Callable[..., Any]] = {}


def _if_afloat(function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def guarded(loss: str, *inputs: Any) -> Any:
        return None if loss else function(*inputs)

    # The cache and the workers find a function by its module and its name.
    guarded.__module__ = __name__
    guarded.__qualname__ = f"{function.__name__}_if_afloat"
    _IF_AFLOAT[function] = guarded
    return guarded


upright_if_afloat = _if_afloat(floating.upright)
equilibrium_if_afloat = _if_afloat(resting.equilibrium)
held_upright_if_afloat = _if_afloat(resting.held_upright)
circle_near_if_afloat = _if_afloat(shifting_kg.circle_near)
sides_if_afloat = _if_afloat(solver.sides)
sides_about_if_afloat = _if_afloat(solver.sides_about)
sides_of_if_afloat = _if_afloat(sides_of)
side_areas_if_afloat = _if_afloat(side_areas)


@node_function(runs_nodes=True)
def about_every_axis_if_afloat(loss: str, *inputs: Any, scheduler: Scheduler) -> Scan | None:
    return None if loss else about_every_axis(*inputs, scheduler=scheduler)


_IF_AFLOAT[about_every_axis] = about_every_axis_if_afloat
