"""What the mooring analyses share."""

from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

import numpy as np

from solvers.common import Array, SolverError
from solvers.mooring import lines as solver
from solvers.mooring.position import holding_of
from solvers.mooring.statics import Statics, load_offset, statics
from solvers.numerics.curves import Curve
from spec_engine.analyses.exhibits import Exhibit
from spec_engine.analyses.plans import Solved
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import Measure
from spec_engine.language.values import Missing
from spec_engine.marine.mooring import mooring_doubts as doubts
from spec_engine.marine.mooring import mooring_drawings
from spec_engine.marine.mooring import mooring_layout as layout
from spec_engine.marine.mooring.legs import Leg, Piece
from spec_engine.marine.mooring.mooring import Line, Mooring
from spec_engine.marine.seakeeping.wave_plan import Validity, WaveAnalysis
from spec_engine.marine.stability.floating_plan import EquilibriumResults
from spec_engine.model.fields import Fault, model, optional, or_missing, reference, required

FORCE = Measure("kN")
LINE = Parameter("line", reference(Line))
CATENARIES = "Each line is an elastic catenary on a flat seabed, with no load on it from current or waves."
NO_DYNAMICS = (
    "Line dynamics are not modelled: a line's own inertia and drag are left out. They add to the tension at wave "
    "frequencies, and most in a line that sags. Where a rough estimate finds that they matter, that is a reservation."
)
_NO_DRIFT = "WAMIT's .1 and .3 files hold no drift forces, which a mooring analysis needs"
# Where no breaking load is known, a load-offset curve ends at this strain.
_STRAIN_AT_THE_END = 0.01
_MOST_DAMPING = 0.5


def strength_of(piece: Piece, name: str) -> Any:
    if piece.strength is None:
        return Missing(f'a MoorDyn file has no `{name}`: add `strength {{ type = "{piece.type_name}", … }}` beside it')
    return or_missing(lambda: getattr(piece.strength, name))


def segment_names(legs: Sequence[Leg]) -> list[str]:
    return [
        leg.name + f", segment {number}" * (len(leg.pieces) > 1)
        for leg in legs
        for number in range(1, len(leg.pieces) + 1)
    ]


@model
class MooredAnalysis(WaveAnalysis):
    refused: ClassVar[dict[str, str]] = WaveAnalysis.refused | {"file": _NO_DRIFT}

    mooring: Mooring = required(reference(Mooring), "The lines that hold the vessel.")

    def moored_by(self) -> Mooring:
        return self.mooring

    def density(self) -> float:
        return self.loading.water_density

    def lines_in_water(self) -> solver.Mooring:
        return self.mooring.in_water(self.environment.water_depth, self.density())

    def one_sea_faults(self) -> Iterator[Fault]:
        if self.environment.has_scatter:
            message = f"`{self.keyword}` is for one sea state, but this environment has a scatter table"
            yield Fault("environment", message, "use `mooring_fatigue`")

    def statics_node(self, position: Array | Node, lost: tuple[int, ...] = ()) -> Node:
        lines = self.lines_in_water()
        return Node.of(
            statics, lines, self.loading.body.cog, position, holding_of(lines, [lost])[0], self.reference_point()
        )

    def line_among(self, results: Sequence[Any], line: object) -> Any:
        """Of results that are labelled with their lines' names."""
        if (number := self.mooring.number_of(line)) is None:
            raise SolverError(f"that is not a line of `{self.mooring.label}`")
        name = self.mooring.legs[number].name
        found = (result for result in results if result.label == name)
        return next(found, Missing(f"`{name}` is lost in this case"))

    def load_offset(self, start: Statics, holding: Any, heading: float) -> tuple[Curve, Curve]:
        limits = [
            min(
                load if np.isfinite(load := layout.breaking_load(p)) else _STRAIN_AT_THE_END * p.stiffness
                for p in leg.pieces
            )
            for leg in self.mooring.legs
        ]
        return load_offset(self.lines_in_water(), start.fairleads, holding, heading, np.array(limits))

    def load_offset_plots(self, start: Statics, holding: Any, moved: Array) -> Iterator[Exhibit]:
        """Along the way that the vessel has moved, across it and against it."""
        if holding.any():
            first = round(np.degrees(np.arctan2(moved[1], moved[0]))) if np.hypot(*moved[:2]) > 1e-3 else 0
            headings = ((first + turn) % 360 for turn in (0, 90, 180))
            yield from mooring_drawings.load_offset_plots(
                {f"Towards {heading}°": self.load_offset(start, holding, np.radians(heading)) for heading in headings}
            )

    def floating_warnings(self, results: EquilibriumResults, outputs: Solved) -> Iterator[str]:
        return self.position_warnings(results, outputs)

    def exposure_warnings(self) -> Iterator[str]:
        if self.loading.gathered("stiffnesses"):
            yield (
                "`stiffness` blocks act only on the motion at wave frequencies, and not on the mean or the slow drift."
            )

    def station_reservations(self, outputs: Solved, wind: bool, afloat: str = "equilibrium") -> Iterator[Doubt]:
        """Of the vessel on its mooring. `afloat` names the output that holds its floating position."""
        yield from self.floating_doubts(self.floating_results(outputs, afloat), outputs, afloat)
        bounds = self.loading.vessel.buoyant_hull.bounds
        yield from doubts.misplaced_ends(self.mooring, self.environment.water_depth, bounds)
        yield from doubts.lines_through_hull(self.mooring, self.moored(self.mooring), outputs["at_rest"])
        yield from doubts.exposure(self.loading, self.environment, wind)

    def loads_validity(self, outputs: Solved) -> Validity:
        return Validity(**self.validity(outputs["loads"]))


@model
class MovingAnalysis(MooredAnalysis):
    """A mooring analysis with motion about the mean position."""

    low_frequency_damping: float | None = optional(
        Measure("%", above=0, most=1),
        "Of surge, sway and yaw, as a share of critical, in place of what is computed. A `damping` block adds to that.",
    )

    def damping_doubts(self) -> Iterator[Doubt]:
        if (share := self.low_frequency_damping or 0.0) > _MOST_DAMPING:
            message = f"Its `low_frequency_damping` of {100 * share:.3g} % is more than moored vessels have."
            yield Doubt("implausible_input", message, span=self.place_of("low_frequency_damping"))

    def moving_nodes(self, wind: bool) -> dict[str, Any]:
        nodes = self.station_nodes(self.mooring, waves=True, wind=wind, current=True)
        return nodes | {"at_rest": self.statics_node(nodes["calm"])}

    def moving_warnings(self, outputs: Solved) -> Iterator[str]:
        yield NO_DYNAMICS
        yield from self.wave_warnings(self.loads_validity(outputs), outputs)
        yield from self.motion_warnings(outputs)
        yield from self.exposure_warnings()

    def layout_exhibits(self, outputs: Solved) -> Iterator[Exhibit]:
        yield from mooring_drawings.make_up(self.mooring.legs, self.lines_in_water())
        yield from self.validity_exhibits(self.loads_validity(outputs), outputs)
        yield from mooring_drawings.plan_and_profile(
            self.lines_in_water(), outputs["at_rest"], self.moored(self.mooring)
        )
