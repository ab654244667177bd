"""The plan of a loading that floats freely, and what every analysis says of a floating position."""

import math
from collections.abc import Iterator

import numpy as np
from attrs import asdict, frozen

from solvers.common import Array
from solvers.geometry.deck import deck_edge
from solvers.hydrostatics import equilibrium as solver
from solvers.hydrostatics.floating import Positions, upright
from spec_engine.analyses.base import Analysis, result
from spec_engine.analyses.exhibits import Exhibit
from spec_engine.analyses.plans import Plan, PlanType
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import LENGTH
from spec_engine.language.values import Missing
from spec_engine.marine.stability.hydrostatics import (
    HydrostaticResults,
    centre_of_buoyancy,
    hull_warnings,
)
from spec_engine.marine.vessel.hull_drawings import hull_at_waterline, spaces_drawn
from spec_engine.marine.vessel.loading import Loading
from spec_engine.marine.vessel.loading_report import full_tank_doubts
from spec_engine.marine.vessel.vessel import Opening, Vessel
from spec_engine.marine.vessel.vessel_doubts import CHECK_UNITS
from spec_engine.model.fields import model, reference, required

LIQUIDS_AND_DAMAGE = "The liquid in each slack tank stays level, and a flooded space loses its buoyancy."

# A vessel that floats on less of its hull's volume than this probably has a mass in the wrong unit.
_LIGHTEST = 0.02
_TRIM_WORTH_A_WARNING = math.radians(10)


@frozen(kw_only=True)
class EquilibriumResults(HydrostaticResults):
    kg: float = result(LENGTH, "KG")
    lcg: float = result(LENGTH, "LCG, x of the centre of gravity")
    tcg: float = result(LENGTH, "TCG, y of the centre of gravity")
    gm: float = result(LENGTH, "GM, upright")
    gm_solid: float = result(LENGTH, "GM before any free-surface correction")
    free_surface_correction: float = result(LENGTH, "Free-surface correction")
    freeboard: float | Missing = result(LENGTH, "Least freeboard")
    opening_height: float | Missing = result(LENGTH, "Least height of an opening above water")


@model
class LoadingAnalysis(Analysis[PlanType]):
    """The field that every analysis of a loading has."""

    loading: Loading = required(reference(Loading), "The loading condition.")


@frozen(kw_only=True)
class FloatingPlan(Plan):
    """The nodes that find where a loading floats freely."""

    upright: Node[Positions]
    equilibrium: Node[solver.Equilibrium]


def plan_floating(loading: Loading, heeling_moment: float = 0.0) -> FloatingPlan:
    vessel = loading.vessel
    body = loading.body
    level = Node.of(upright, body)
    rest = Node.of(
        solver.equilibrium, body, level, vessel.datum, heeling_moment, deck_edge_of(vessel), places(vessel.openings)
    )
    return FloatingPlan(upright=level, equilibrium=rest)


def deck_edge_of(vessel: Vessel) -> Array | Node[Array]:
    """The vessel's deck edge as it is given, or the node that finds it from the hull."""
    given = vessel.given_deck_edge
    return Node.of(deck_edge, vessel.hull) if given is None else given


def floating_results(loading: Loading, rest: solver.Equilibrium, level: Positions | None) -> EquilibriumResults:
    """The results at a position. With no upright position `level`, as on taut lines, there is no GM."""
    vessel = loading.vessel
    _, (x, y, z) = loading.mass_and_cog
    gm = float(level.gm[0]) if level else math.nan
    correction = float(level.free_surface[0]) if level else math.nan
    return EquilibriumResults(
        **asdict(rest.particulars),
        kg=z - vessel.baseline,
        lcg=x,
        tcg=y,
        gm=gm,
        gm_solid=gm + correction,
        free_surface_correction=correction,
        freeboard=no_deck_edge(vessel) if rest.freeboard is None else rest.freeboard,
        opening_height=min(rest.opening_heights, default=no_openings(vessel)),
    )


def position_warnings(vessel: Vessel, results: EquilibriumResults) -> Iterator[str]:
    """Warnings of a loll, a great trim, a deck edge under water or a misplaced baseline."""
    if results.gm < 0 and results.heel:
        yield f"GM is negative, so the vessel lolls: it floats at a heel of {np.degrees(abs(results.heel)):.1f}°."
    if abs(results.trim) > _TRIM_WORTH_A_WARNING:
        yield f"The vessel floats at a trim of {np.degrees(results.trim):.1f}°."
    if not isinstance(results.freeboard, Missing) and results.freeboard < 0:
        message = "The deck edge is under water."
        if not vessel.deck_edge:
            message += " It was found from the hull; give the vessel a `deck_edge` if it is not the deck."
        yield message
    yield from hull_warnings(vessel)


def floating_doubts(loading: Loading, rest: solver.Equilibrium) -> Iterator[Doubt]:
    """The doubts of every analysis that floats a loading."""
    vessel = loading.vessel
    for opening, height in zip(vessel.openings, rest.opening_heights, strict=True):
        if height <= 0:
            yield Doubt(
                "opening_under_water",
                f"The {opening.kind} opening `{opening.label}` is under water, and flooding through it is not "
                "modelled.",
                about=(loading.label, opening.label),
            )
    share = rest.particulars.volume / vessel.hull.volume
    if share < _LIGHTEST:
        message = f"The vessel floats on {100 * share:.2g} % of its hull's volume. {CHECK_UNITS}"
        yield Doubt("implausible_input", message, subject=loading)
    yield from full_tank_doubts(loading)


def floating_drawings(loading: Loading, results: EquilibriumResults) -> Iterator[Exhibit]:
    """The hull at its waterline, and its tanks and compartments with their contents."""
    vessel = loading.vessel
    marks = {
        "G": np.array([loading.body.cog]),
        "B": centre_of_buoyancy(vessel, results),
        "Openings": places(vessel.openings),
    }
    yield from hull_at_waterline(vessel, results.draught, results.heel, results.trim, marks)
    yield from spaces_drawn(vessel, loading)


def places(openings: tuple[Opening, ...]) -> Array:
    """The openings' points in vessel axes, with the shape (openings, 3)."""
    return np.array([opening.at for opening in openings], dtype=float).reshape(-1, 3)


def no_openings(vessel: Vessel) -> Missing:
    return Missing(f"`{vessel.label}` has no such `opening`: declare those through which water could spread")


def no_deck_edge(vessel: Vessel) -> Missing:
    return Missing(f"the hull of `{vessel.label}` has no deck edge that can be found: give the vessel a `deck_edge`")
