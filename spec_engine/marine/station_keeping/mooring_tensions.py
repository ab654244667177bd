"""`mooring_tensions`: the greatest offsets and tensions in one storm, intact and with each line broken."""

from collections.abc import Iterator

import numpy as np
from attrs import asdict, frozen

from solvers.common import Array, SolverError
from solvers.station_keeping.cases import Case, Station
from solvers.station_keeping.extremes import Extremes, extremes
from solvers.station_keeping.headings import widest_gap
from solvers.waves.spectra import Regular
from spec_engine.analyses.exhibits import Exhibit
from spec_engine.analyses.plans import Plan, Solved
from spec_engine.analyses.table_size import case_faults
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import ANGLE, ListOf, Words
from spec_engine.language.values import Missing
from spec_engine.marine.mooring import mooring_layout as layout
from spec_engine.marine.seakeeping.plans.wave_plan import PanelSolve
from spec_engine.marine.stability.floating_plan import deck_edge_of
from spec_engine.marine.station_keeping import mooring_tensions_report as report
from spec_engine.marine.station_keeping.line_results import LoadOffset, tension_limits
from spec_engine.marine.station_keeping.moored_analysis import (
    CATENARIES,
    MovingAnalysis,
    damping_doubts,
    moored_site_of,
    mooring_faults,
    scatter_refused,
)
from spec_engine.marine.station_keeping.mooring_tensions_doubts import IN_MOTION, StormDoubts, storm_warnings
from spec_engine.marine.station_keeping.mooring_tensions_results import StormCase, TensionReader, TensionResults
from spec_engine.marine.station_keeping.station_plan import (
    StationPlan,
    moored_motion_doubts,
    plan_station,
    station_doubts,
)
from spec_engine.marine.station_keeping.station_report import (
    load_offset_plots,
    quasi_static_warnings,
    station_exhibits,
)
from spec_engine.model.fields import Fault, UnavailableError, model, optional


def every_case_solved(found: Extremes, names: tuple[str, ...]) -> None:
    """A node that fails if any case does. The analysis is then incomplete, while the other cases keep their results."""
    failures = [f"{name}: {cause}" for name, cause in zip(names, found.failures, strict=True) if cause]
    if len(failures) > 1:
        raise SolverError(f"{failures[0]} (and {len(failures) - 1} more cases fail)")
    if failures:
        raise SolverError(failures[0])


def mean_freeboards(station: Station, found: Extremes, deck_edge: Array) -> Array:
    """The least height of the deck edge at each case's mean position. It is NaN for a case that failed."""
    heights = station.vessel.to_earth(np.nan_to_num(found.positions), deck_edge)[..., 2]
    return np.where(np.isfinite(found.mean_offset), heights.min(axis=1, initial=np.inf), np.nan)


@frozen(kw_only=True)
class TensionsPlan(Plan):
    cases: tuple[StormCase, ...]
    """The intact cases come first."""
    moored: StationPlan
    extremes: Node[Extremes]
    freeboards: Node[Array]
    every_case_solved: Node[None]


@model
class MooringTensions(MovingAnalysis[TensionsPlan]):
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
        yield from scatter_refused(self.environment, self.keyword)
        yield from mooring_faults(self)

    def excess_cases(self) -> Iterator[Fault]:
        if self.rotations:
            lines = len(self.mooring.legs)
            states = 1 + lines if self.broken else 1
            counts = {"rotations": len(self.rotations), "states of the mooring": states, "lines": lines}
            yield from case_faults(self.label, "rotations", counts)

    def plan(self) -> TensionsPlan:
        site = moored_site_of(self)
        weather = site.weather
        moored = plan_station(site, PanelSolve(panel_size=self.panel_size), in_wind=weather.wind.speed > 0)
        cases = self._cases()
        # The solver shares its work between the cases that have the very same weather.
        weathers = {case.rotation: weather.turned(case.rotation) for case in cases if not case.lost}
        load_cases = tuple(Case(weathers[case.rotation], case.lost) for case in cases)
        found = Node.of(extremes, moored.station, load_cases, self.low_frequency_damping)
        return TensionsPlan(
            cases=cases,
            moored=moored,
            extremes=found,
            freeboards=Node.of(mean_freeboards, moored.station, found, deck_edge_of(self.loading.vessel)),
            every_case_solved=Node.of(every_case_solved, found, tuple(case.name for case in cases)),
        )

    def _cases(self) -> tuple[StormCase, ...]:
        states: list[tuple[str, tuple[int, ...]]] = [("intact", ())]
        if self.broken:
            states += [(f"{leg.name} broken", (number,)) for number, leg in enumerate(self.mooring.legs)]
        rotations = self.rotations
        cases = []
        for state, lost in states:
            for rotation in dict.fromkeys(rotations or (0.0,)):
                name = f"{state}, turned {np.degrees(rotation):.6g}°" if rotations else state
                cases.append(StormCase(name=name, rotation=rotation, lost=lost))
        return tuple(cases)

    def _reader(self, solved: Solved[TensionsPlan]) -> TensionReader:
        return TensionReader(self, solved[solved.plan.extremes], solved.plan.cases)

    def conclude(self, solved: Solved[TensionsPlan]) -> TensionResults:
        tensions = self._reader(solved)
        if failure := tensions.failure(tensions.intact):
            raise UnavailableError(failure)
        unasked = Missing(f'no line was broken: add `broken = "each"` to `{self.label}`')
        irregular = [waves for waves in self.environment.sea if not isinstance(waves, Regular)]
        return TensionResults(
            **asdict(tensions.worst(tensions.intact), recurse=False),
            duration=self.environment.duration,
            significant_height=4 * np.sqrt(sum(waves.moment(0) for waves in irregular)),
            heading_gap=self._heading_gap(solved[solved.plan.moored.station]),
            damaged=tensions.worst_if_solved(tensions.broken) if tensions.broken else unasked,
            cases=tensions.each(tensions.intact),
            broken_cases=tensions.each(tensions.broken) if tensions.broken else unasked,
        )

    def _heading_gap(self, station: Station) -> float:
        headings = moored_site_of(self).weather.heading + np.array(self.rotations or (0.0,))
        vessel = station.vessel
        return widest_gap(headings, vessel.mooring, (station.wind, station.current), vessel.body.hull.size)

    def warnings(self, results: TensionResults, solved: Solved[TensionsPlan]) -> Iterator[str]:
        plan = solved.plan
        found = solved[plan.extremes]
        yield from quasi_static_warnings(moored_site_of(self), plan.moored, solved)
        if not self.environment.sea:
            yield from layout.surface_warnings(self.mooring, np.nanmax(found.surfaced, axis=0))
            yield f"`{self.environment.label}` has no waves."
        yield from storm_warnings(found, plan.cases)

    def reservations(self, results: TensionResults, solved: Solved[TensionsPlan]) -> Iterator[Doubt]:
        plan = solved.plan
        site = moored_site_of(self)
        afloat = solved[plan.moored.calm.equilibrium]
        storm = StormDoubts(
            site,
            solved[plan.extremes],
            plan.cases,
            calm_freeboard=afloat.freeboard,
            mean_freeboards=solved[plan.freeboards],
        )
        yield from storm.of_method()
        if self.environment.sea:
            yield from storm.of_wave_loads(solved[plan.moored.waves.hydrodynamics])
            yield from moored_motion_doubts(site, plan.moored, solved, IN_MOTION)
        yield from damping_doubts(self)
        yield from station_doubts(site, afloat, solved[plan.moored.at_rest], in_wind=site.weather.wind.speed > 0)

    def exhibits(self, results: TensionResults, solved: Solved[TensionsPlan]) -> Iterator[Exhibit]:
        plan = solved.plan
        site = moored_site_of(self)
        found = solved[plan.extremes]
        tensions = self._reader(solved)
        yield from report.summary(results)

        intact = tensions.governing_case(tensions.intact)
        yield from report.one_case(site, found, intact, plan.cases[intact], self.low_frequency_damping)
        load_offset = LoadOffset(
            limits=tension_limits(self.mooring),
            lines=site.lines,
            start=solved[plan.moored.at_rest],
            holding=found.holding[intact],
        )
        yield from load_offset_plots(load_offset, moved=found.positions[intact] - solved[plan.moored.calm.position])
        if not isinstance(results.damaged, Missing):
            broken = tensions.governing_case(tensions.broken)
            yield from report.one_case(site, found, broken, plan.cases[broken], self.low_frequency_damping)

        yield from report.every_case(results, plan.cases)
        yield from station_exhibits(site, plan.moored, solved)
