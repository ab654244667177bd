"""`equilibrium`: where a loading floats."""

from collections.abc import Iterator

import numpy as np
from attrs import asdict, frozen

from solvers.common import Array
from solvers.geometry.deck import deck_edge
from solvers.hydrostatics import equilibrium as solver
from solvers.hydrostatics.floating import upright
from spec_engine.analyses.base import Analysis, Solved, figures, result
from spec_engine.analyses.exhibits import Exhibit, Figures
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import LENGTH, Measure
from spec_engine.language.values import Missing
from spec_engine.marine.stability.hydrostatics import (
    EXACT_INTEGRALS,
    HydrostaticResults,
    centre_of_buoyancy,
    hull_warnings,
)
from spec_engine.marine.vessel.hull_drawings import hull_at_waterline, spaces_drawn
from spec_engine.marine.vessel.loading import Loading
from spec_engine.marine.vessel.loading_report import full_tank_doubts, loading_tables
from spec_engine.marine.vessel.vessel import Opening, Vessel
from spec_engine.marine.vessel.vessel_doubts import CHECK_UNITS
from spec_engine.model.fields import defaulted, model, reference, required

LIQUIDS_AND_DAMAGE = "The liquid in each slack tank stays level, and a flooded space loses its buoyancy."

_LIGHTEST = 0.02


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
class LoadingAnalysis(Analysis):
    """An analysis of a loading that floats freely."""

    loading: Loading = required(reference(Loading), "The loading condition.")

    def floating_nodes(self, heeling_moment: float) -> dict[str, Node]:
        vessel, body = self.loading.vessel, self.loading.body
        level = Node.of(upright, body)
        rest = Node.of(
            solver.equilibrium, body, level, vessel.datum, heeling_moment, self.deck_edge(), places(vessel.openings)
        )
        return {"upright": level, "equilibrium": rest}

    def deck_edge(self) -> Array | Node:
        given = self.loading.vessel.given_deck_edge
        return Node.of(deck_edge, self.loading.vessel.hull) if given is None else given

    def metacentric_heights(self, outputs: Solved) -> tuple[float, float]:
        """GM, and the free-surface correction that is in it."""
        return float(outputs["upright"].gm[0]), float(outputs["upright"].free_surface[0])

    def floating_results(self, outputs: Solved, name: str = "equilibrium") -> EquilibriumResults:
        rest: solver.Equilibrium = outputs[name]
        vessel, (x, y, z), (gm, correction) = (
            self.loading.vessel,
            self.loading.mass_and_cog[1],
            self.metacentric_heights(outputs),
        )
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

    def floating_warnings(self, results: EquilibriumResults, outputs: Solved) -> Iterator[str]:
        """For an analysis that does not raise `floating_doubts` as reservations."""
        yield from self.position_warnings(results, outputs)
        yield from (doubt.message for doubt in self.floating_doubts(results, outputs))

    def position_warnings(self, results: EquilibriumResults, outputs: Solved) -> Iterator[str]:
        vessel, rest = self.loading.vessel, outputs["equilibrium"]
        if results.gm < 0 and results.heel:
            yield f"GM is negative, so the vessel lolls: it floats at a heel of {np.degrees(abs(results.heel)):.1f}°."
        if abs(results.trim) > np.radians(10):
            yield f"The vessel floats at a trim of {np.degrees(results.trim):.1f}°."
        if rest.freeboard is not None and rest.freeboard < 0:
            advice = (
                ""
                if vessel.deck_edge
                else " It was found from the hull; give the vessel a `deck_edge` if it is not the deck."
            )
            yield f"The deck edge is under water.{advice}"
        yield from hull_warnings(vessel)

    def floating_doubts(self, results: EquilibriumResults, outputs: Solved) -> Iterator[Doubt]:
        vessel = self.loading.vessel
        for opening, height in zip(vessel.openings, outputs["equilibrium"].opening_heights, strict=True):
            if height <= 0:
                yield Doubt(
                    "opening_under_water",
                    f"The {opening.kind} opening `{opening.label}` is under water, and flooding through it is not "
                    "modelled.",
                    about=(self.loading.label, opening.label),
                )
        if (share := results.volume / vessel.hull.volume) < _LIGHTEST:
            message = f"The vessel floats on {100 * share:.2g} % of its hull's volume. {CHECK_UNITS}"
            yield Doubt("implausible_input", message, subject=self.loading)
        yield from full_tank_doubts(self.loading)

    def drawings(self, results: EquilibriumResults) -> Iterator[Exhibit]:
        vessel = self.loading.vessel
        marks = {
            "G": np.array([self.loading.body.cog]),
            "B": centre_of_buoyancy(vessel, results),
            "Openings": places(vessel.openings),
        }
        yield from hull_at_waterline(vessel, results.draught, results.heel, results.trim, marks)
        yield from spaces_drawn(vessel, self.loading)


@model
class Equilibrium(LoadingAnalysis):
    """The stable floating position. With negative GM, that is the angle of loll."""

    keyword = "equilibrium"
    title = "Floating position"
    method = (
        f"{EXACT_INTEGRALS} The vessel is let go upright, free to sink, trim and heel, and the first position that is "
        f"stable in both heel and trim is given. A heeling moment does not change with heel. {LIQUIDS_AND_DAMAGE}"
    )
    results = EquilibriumResults

    heeling_moment: float = defaulted(Measure("kN*m"), "A steady moment; positive heels to starboard.", 0.0)

    def plan(self) -> dict[str, Node]:
        return self.floating_nodes(self.heeling_moment)

    def conclude(self, outputs: Solved) -> EquilibriumResults:
        return self.floating_results(outputs)

    def warnings(self, results: EquilibriumResults, outputs: Solved) -> Iterator[str]:
        return self.position_warnings(results, outputs)

    def reservations(self, results: EquilibriumResults, outputs: Solved) -> Iterator[Doubt]:
        return self.floating_doubts(results, outputs)

    def exhibits(self, results: EquilibriumResults, outputs: Solved) -> Iterator[Exhibit]:
        yield from loading_tables(self.loading)
        yield Figures("Floating position", figures(results))
        yield from self.drawings(results)


def places(openings: tuple[Opening, ...]) -> Array:
    return np.array([opening.at for opening in openings], dtype=float).reshape(-1, 3)


def no_openings(vessel: Vessel) -> Missing:
    return Missing(f"`{vessel.label}` has no such `opening`: declare those through which water could spread")


def no_deck_edge(vessel: Vessel) -> Missing:
    return Missing(f"the hull of `{vessel.label}` has no deck edge that can be found: give the vessel a `deck_edge`")
