"""`mooring_fatigue`: the tension cycles of each segment over a scatter table."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from attrs import evolve, fields, frozen

from solvers.common import Array
from solvers.mooring.weather import Flow, Weather
from solvers.motions.long_term import Climate
from solvers.station_keeping.cases import UNSOLVED, Case, Station
from solvers.station_keeping.fatigue import Cycles, cycles
from solvers.waves.spectra import jonswap
from spec_engine.analyses.base import ResultsOf, result
from spec_engine.analyses.exhibits import Exhibit, grid_of
from spec_engine.analyses.plans import Solved
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.analyses.table_size import case_faults
from spec_engine.graph.node_functions import node_function
from spec_engine.graph.nodes import Node, Shared
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language.doubts import Doubt
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import ANGLE, LENGTH, NUMBER, TEXT, ListOf, Measure
from spec_engine.language.values import Missing
from spec_engine.marine.environment.environment import scatter_counts
from spec_engine.marine.environment.steady_loads import AIR_DENSITY
from spec_engine.marine.mooring.line_types import CONSTRUCTION
from spec_engine.marine.mooring.mooring_layout import breaking_load
from spec_engine.marine.station_keeping.mooring_fatigue_doubts import fatigue_doubts
from spec_engine.marine.station_keeping.mooring_tensions_results import first_greatest
from spec_engine.marine.station_keeping.station_plan import (
    CATENARIES,
    FORCE,
    MovingAnalysis,
    segment_names,
    strength_of,
)
from spec_engine.model.fields import Fault, UnavailableError, model

_YEAR = 365.25 * 86400
_DIAMETER = Measure("mm")
_COPIED = ("construction", "nominal_diameter", "corrosion_allowance", "breaking_load")
_MOST_SEAS_SHOWN = 10
_SLIGHT = 0.01


@frozen(kw_only=True)
class SegmentCycles:
    label: str
    name: str = result(TEXT, "Its line and its number")
    cycles_per_year: float = result(NUMBER, "Tension cycles a year")
    equivalent_range: Callable[..., float] = result(
        FunctionOf((Parameter("slope", Measure("", least=1, most=50)),), lambda: FORCE),
        "The one range that does the same damage in as many cycles, for the slope of a fatigue curve",
    )
    mean_tension: float = result(FORCE, "The highest mean tension of any sea state")
    construction: Any = result(CONSTRUCTION, "As its line type")
    nominal_diameter: Any = result(_DIAMETER, "As its line type")
    corrosion_allowance: Any = result(_DIAMETER, "As its line type")
    breaking_load: Any = result(FORCE, "As its line type, when new")


@frozen(kw_only=True)
class FatigueResults:
    segments: tuple[SegmentCycles, ...] = result(ListOf(ResultsOf(SegmentCycles, "segment")), "Those of every line")


@node_function(runs_nodes=True)
def over_climate(
    station: Station,
    steady: Weather,
    climate: Climate,
    winds: tuple[float, ...] | None,
    damping: float | None,
    *,
    scheduler: Scheduler,
) -> Cycles:
    """By heading and then by sea state."""
    shared = Shared((station, steady, climate, winds, damping))
    parts = scheduler.each(
        [Node.of(_at_heading, shared, heading) for heading in climate.headings], "Fatigue, by heading"
    )
    return Cycles(**{one.name: np.concatenate([getattr(part, one.name) for part in parts]) for one in fields(Cycles)})


def _at_heading(shared: Shared, heading: float) -> Cycles:
    station, steady, climate, winds, damping = shared.value
    cases = []
    for index, (hs, tp) in enumerate(zip(climate.hs, climate.tp, strict=True)):
        weather = evolve(steady, sea=(jonswap(hs, tp, climate.gamma, heading, climate.spreading),))
        if winds:
            weather = evolve(weather, wind=Flow(winds[index], heading, AIR_DENSITY), gusty=True)
        cases.append(Case(weather, may_be_in_doubt=True))
    return cycles(station, cases, damping)


@model
class MooringFatigue(MovingAnalysis):
    """The tension cycles of every segment over the scatter table of the environment, for a fatigue rule."""

    keyword = "mooring_fatigue"
    title = "Mooring fatigue"
    method = (
        f"{CATENARIES} Each sea state and heading is solved as for `mooring_tensions`, with all lines intact. A "
        "fairlead's slow and wave-frequency motions are taken as one spectrum with Rayleigh's amplitudes, and the line "
        "is solved at each amplitude for the range of each segment's greatest tension. The environment's own wind, "
        "current and forces act in every sea state. Line dynamics, and bending at a fairlead, are not modelled."
    )
    results = FatigueResults

    def faults(self) -> Iterator[Fault]:
        yield from self.environment.scatter_faults(self.keyword)
        if self.environment.lone_scatter and self._scatter.wind_speeds and self.environment.wind:
            yield Fault("environment", "it has both a `wind` and the scatter table's `wind_speeds`", "leave one out")
        yield from super().faults()

    @property
    def _scatter(self) -> Any:
        return self.environment.waves[0]

    def _has_wind(self) -> bool:
        return bool(self._scatter.wind_speeds or self.environment.wind)

    def _shares(self) -> Array:
        climate = self._scatter.climate
        return np.outer(climate.heading_shares, climate.shares).ravel()

    def excess_cases(self) -> Iterator[Fault]:
        return case_faults(self.label, "environment", scatter_counts(self.environment))

    def plan(self) -> dict[str, Node]:
        nodes, scatter = self.moving_nodes(self._has_wind()), self._scatter
        winds = scatter.wind_speeds and tuple(
            np.compress(np.array(scatter.occurrences) > 0, scatter.wind_speeds).tolist()
        )
        inputs = self.weather(), scatter.climate, winds, self.low_frequency_damping
        return nodes | {"cycles": Node.of(over_climate, nodes["station"], *inputs)}

    def conclude(self, outputs: Solved) -> FatigueResults:
        found, shares, legs = outputs["cycles"], self._shares(), self.mooring.legs
        pieces = [piece for leg in legs for piece in leg.pieces]
        heights, damage = np.resize(self._scatter.climate.hs, len(shares)), found.damage(shares, 3)
        # A response that is in doubt may be understated, so a high sea counts whatever was computed for it.
        if (heights[found.doubtful] > heights.max() / 2).any() or (
            found.doubtful @ damage > _SLIGHT * damage.sum(axis=0)
        ).any():
            raise UnavailableError(Missing(f"{self.label}: in seas that matter, {UNSOLVED}", undecided=True))
        for name, piece, mean in zip(segment_names(legs), pieces, found.mean.max(axis=0), strict=True):
            if mean > breaking_load(piece):
                cause = f"{self.label}: the mean tension of {name} is above its breaking load"
                raise UnavailableError(Missing(cause, undecided=True))

        def equivalent_range(index: int, slope: float) -> float:
            return found.equivalent_range(shares, slope)[index]

        return FatigueResults(
            segments=tuple(
                SegmentCycles(
                    label=name,
                    name=name,
                    cycles_per_year=_YEAR * found.mean_rate(shares)[index],
                    equivalent_range=partial(equivalent_range, index),
                    mean_tension=found.mean[:, index].max(),
                    **{part: strength_of(piece, part) for part in _COPIED},
                )
                for index, (name, piece) in enumerate(zip(segment_names(legs), pieces, strict=True))
            )
        )

    def warnings(self, results: FatigueResults, outputs: Solved) -> Iterator[str]:
        yield from self.moving_warnings(outputs)
        if share := outputs["cycles"].doubtful @ self._shares():
            yield (
                f"For {100 * share:.2g} % of the time the waves are too short for the panels. They are low, and are "
                "found to do less than 1 % of the damage."
            )

    def reservations(self, results: FatigueResults, outputs: Solved) -> Iterator[Doubt]:
        environment = self.environment
        yield from fatigue_doubts(self, outputs, self._scatter.climate, self._shares())
        yield from self.damping_doubts()
        blows = any(self._scatter.wind_speeds or ()) or self.weather().wind.speed > 0
        yield from self.station_reservations(outputs, wind=blows)
        if not (self._has_wind() or environment.forces):
            message = f"`{environment.label}` has no wind, which would tighten the lines and add cycles of its own."
            advice = "Give the scatter table `wind_speeds`, or the environment a `wind`, whose speed may be 0 m/s."
            yield Doubt("left_out", message, advice)

    def exhibits(self, results: FatigueResults, outputs: Solved) -> Iterator[Exhibit]:
        slopes = (3, 4, 5)
        yield grid_of(
            "Tension cycles, and the equivalent range by the slope of the fatigue curve",
            {"Segment": TEXT, "Highest mean": FORCE, "Cycles a year": NUMBER} | {f"Slope {m}": FORCE for m in slopes},
            [(s.name, s.mean_tension, s.cycles_per_year, *map(s.equivalent_range, slopes)) for s in results.segments],
        )
        found, shares, climate = outputs["cycles"], self._shares(), self._scatter.climate
        damage = found.damage(shares, 3)
        worst = first_greatest(found.mean_rate(shares) * found.equivalent_range(shares, 3) ** 3)
        if total := damage[:, worst].sum():
            rows = []
            for case in np.argsort(-(damage[:, worst] / total).round(6), kind="stable")[:_MOST_SEAS_SHOWN]:
                heading, state = divmod(case, len(climate.hs))
                sea = climate.hs[state], climate.tp[state], climate.headings[heading], shares[case]
                rows.append((*sea, found.mean[case, worst], damage[case, worst] / total))
            share = Measure("%")
            yield grid_of(
                f"The seas that do most damage to {results.segments[worst].name}, at a slope of 3",
                {"Hs": LENGTH, "Tp": Measure("s"), "Heading": ANGLE, "Of the time": share}
                | {"Mean tension": FORCE, "Of the damage": share},
                rows,
            )
        yield from self.layout_exhibits(outputs)
