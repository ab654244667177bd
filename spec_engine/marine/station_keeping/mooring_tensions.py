"""`mooring_tensions`: the greatest offsets and tensions in one storm, intact and with each line broken."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from attrs import evolve

from solvers.common import Array, SolverError
from solvers.mooring.statics import statics
from solvers.station_keeping.cases import Case, Station
from solvers.station_keeping.extremes import Extremes, extremes
from solvers.station_keeping.headings import widest_gap
from solvers.waves.spectra import Regular
from spec_engine.analyses.exhibits import Exhibit
from spec_engine.analyses.plans import Solved
from spec_engine.analyses.table_size import case_faults
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import ANGLE, ListOf, Words
from spec_engine.language.values import Missing
from spec_engine.marine.mooring import mooring_drawings
from spec_engine.marine.mooring import mooring_layout as layout
from spec_engine.marine.station_keeping import mooring_tensions_report
from spec_engine.marine.station_keeping.mooring_statics_report import loads_grid, steady_loads
from spec_engine.marine.station_keeping.mooring_tensions_doubts import StormDoubts, listed
from spec_engine.marine.station_keeping.mooring_tensions_results import TensionReader, TensionResults, WorstTensions
from spec_engine.marine.station_keeping.station_plan import CATENARIES, MovingAnalysis
from spec_engine.model.fields import Fault, UnavailableError, model, optional

_LARGE_SWING = np.radians(30)
_LITTLE_DAMPING = 0.005


def every_case_solved(found: Extremes, names: tuple[str, ...]) -> None:
    """A case that fails makes the analysis incomplete, while the other cases keep their results."""
    if failed := [f"{name}: {cause}" for name, cause in zip(names, found.failures, strict=True) if cause]:
        raise SolverError(failed[0] + f" (and {len(failed) - 1} more cases fail)" * (len(failed) > 1))


def mean_freeboards(station: Station, found: Extremes, deck_edge: Array) -> Array:
    return (
        station.vessel.to_earth(np.nan_to_num(found.positions), deck_edge)[..., 2].min(axis=1, initial=np.inf)
        + 0 * found.mean_offset
    )


@model
class MooringTensions(MovingAnalysis):
    """The greatest offsets and line tensions in one storm. Its own results are those with all lines intact."""

    keyword = "mooring_tensions"
    title = "Mooring tensions"
    method = (
        f"The quasi-static method of API RP 2SK, in the frequency domain. {CATENARIES} About the mean position, the "
        "vessel moves at wave frequencies, and slowly under gusts and Newman's approximation of the drift force. Each "
        "fairlead is moved, the way that tightens its line, by the most probable largest motion in one of those bands "
        "and the significant motion in the other. The greater tension of the two combinations counts. Line dynamics, "
        "and the transient just after a line breaks, are not modelled."
    )
    results = TensionResults

    broken: str | None = optional(Words(("each",)), '"each" also solves the cases with each line broken in turn.')
    rotations: tuple[float, ...] | None = optional(
        ListOf(ANGLE, fewest=1), "A case for each angle, with waves, wind, current and forces all turned through it."
    )

    def faults(self) -> Iterator[Fault]:
        yield from self.one_sea_faults()
        yield from super().faults()

    @cached_property
    def _cases(self) -> list[tuple[float, int | None]]:
        """A rotation, and the number of the broken line. The intact cases come first."""
        lost = [None, *range(len(self.mooring.legs) if self.broken else 0)]
        return [(angle, line) for line in lost for angle in dict.fromkeys(self.rotations or (0.0,))]

    def _names(self) -> tuple[str, ...]:
        return tuple(
            ("intact" if line is None else f"{self.mooring.legs[line].name} broken")
            + f", turned {np.degrees(angle):.6g}°" * bool(self.rotations)
            for angle, line in self._cases
        )

    def _numbers(self, damaged: bool) -> list[int]:
        return [number for number, (_, line) in enumerate(self._cases) if (line is not None) == damaged]

    def excess_cases(self) -> Iterator[Fault]:
        if self.rotations:
            lines = len(self.mooring.legs)
            states = 1 + lines if self.broken else 1
            counts = {"rotations": len(self.rotations), "states of the mooring": states, "lines": lines}
            yield from case_faults(self.label, "rotations", counts)

    def plan(self) -> dict[str, Node]:
        weather = self.weather()
        nodes, turned = self.moving_nodes(weather.wind.speed > 0), {a: weather.turned(a) for a, _ in self._cases}
        cases = tuple(Case(turned[angle], () if line is None else (line,)) for angle, line in self._cases)
        found = Node.of(extremes, nodes["station"], cases, self.low_frequency_damping)
        freeboards = Node.of(mean_freeboards, nodes["station"], found, self.deck_edge())
        return nodes | {
            "extremes": found,
            "freeboards": freeboards,
            "solved": Node.of(every_case_solved, found, self._names()),
        }

    def conclude(self, outputs: Solved) -> TensionResults:
        digest, intact, broken = (
            TensionReader(self, outputs["extremes"], self._names()),
            *map(self._numbers, (False, True)),
        )
        if failure := digest.failure(intact):
            raise UnavailableError(failure)
        cases = tuple(digest.case(number, angle) for number, (angle, _) in enumerate(self._cases))
        unasked = None if broken else Missing(f'no line was broken: add `broken = "each"` to `{self.label}`')
        irregular = (waves for waves in self.environment.sea if not isinstance(waves, Regular))
        return TensionResults(
            **digest.worst(intact),
            duration=self.environment.duration,
            significant_height=4 * np.sqrt(sum(waves.moment(0) for waves in irregular)),
            heading_gap=self._heading_gap(outputs["station"]),
            damaged=unasked or digest.failure(broken) or WorstTensions(**digest.worst(broken)),
            cases=cases[: len(intact)],
            broken_cases=unasked or cases[len(intact) :],
        )

    def _heading_gap(self, station: Station) -> float:
        headings = self.weather().heading + np.array(self.rotations or (0.0,))
        return widest_gap(
            headings, station.vessel.mooring, (station.wind, station.current), station.vessel.body.hull.size
        )

    def warnings(self, results: TensionResults, outputs: Solved) -> Iterator[str]:
        found, names, environment = outputs["extremes"], np.array(self._names()), self.environment
        yield from self.moving_warnings(outputs)
        if not environment.sea:
            yield from layout.surface_warnings(self.mooring, np.nanmax(found.surfaced, axis=0))
            yield f"`{environment.label}` has no waves."
        if (swung := (found.swing * found.holding > _LARGE_SWING).any(axis=1)).any():
            yield (
                f"The vessel drifts as far as {found.mean_offset[swung].max():.0f} m, and lines swing by more than "
                "30° about "
                f"their anchors, which are taken to hold in any direction: {listed(names[swung])}."
            )
        if (light := (found.damping < _LITTLE_DAMPING) & (found.slow_rms[:, [0, 1, 5]] > 1e-3)).any():
            yield (
                f"Slow motion has less than 0.5 % of critical damping, so it is overstated: "
                f"{listed(names[light.any(axis=1)])}. Give `low_frequency_damping`, or `drag` parts."
            )

    def reservations(self, results: TensionResults, outputs: Solved) -> Iterator[Doubt]:
        yield from StormDoubts(self, outputs, self._names()).every_doubt()
        yield from self.damping_doubts()
        yield from self.station_reservations(outputs, wind=self.weather().wind.speed > 0)

    def exhibits(self, results: TensionResults, outputs: Solved) -> Iterator[Exhibit]:
        found: Extremes = outputs["extremes"]
        digest, legs, mooring = TensionReader(self, found, self._names()), self.mooring.legs, self.lines_in_water()
        cog = self.loading.body.cog
        yield from mooring_tensions_report.summary(results)
        for damaged in (False, True)[: 1 + (not isinstance(results.damaged, Missing))]:
            number = digest.governing(self._numbers(damaged))[0]
            name, weather = self._names()[number], self.weather().turned(self._cases[number][0])
            state = statics(mooring, cog, found.positions[number], found.holding[number], self.reference_point())
            if loads := steady_loads(found.steady_loads[number], state, cog, weather):
                yield loads_grid(f"Steady loads: {name}", loads)
            yield from mooring_tensions_report.workings(found, number, name, legs, self._damping_source())
            for plot in mooring_drawings.plan_and_profile(
                mooring, state, self.moored(self.mooring), "at the mean position"
            ):
                yield evolve(plot, title=f"{plot.title}: {name}")
            if not damaged:
                yield from self.load_offset_plots(outputs["at_rest"], state.holding, state.position - outputs["calm"])
        yield from mooring_tensions_report.cases(results, self._names())
        yield from self.layout_exhibits(outputs)

    def _damping_source(self) -> str:
        if self.low_frequency_damping:
            return "The damping is the author's `low_frequency_damping`."
        return (
            "The damping is that of the hull's drag, the wind, radiated waves and `damping` blocks. None is counted "
            "for the lines or for wave drift."
        )
