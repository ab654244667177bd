"""`design_waves`: the regular wave that gives one load, or two at once, their long-term values."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from attrs import frozen

from solvers.structures import design_waves as solver
from solvers.waves.design import wavelength
from solvers.waves.spectra import Regular
from solvers.waves.transfer import Responses, Transfer, responses
from spec_engine.analyses.base import Analysis, ResultsOf, figures, listing, result
from spec_engine.analyses.exhibits import Exhibit, Figures, grid_of
from spec_engine.analyses.plans import Solved
from spec_engine.analyses.table_size import case_faults
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.functions.numbers import QUANTITY
from spec_engine.language.kinds import ANGLE, ANYTHING, BOOLEAN, LENGTH, NUMBER, POSITIVE_LENGTH, TEXT, ListOf, Measure
from spec_engine.language.names import title
from spec_engine.language.operators import arithmetic, same_kind
from spec_engine.language.values import Quantity
from spec_engine.marine.environment.environment import Environment, scatter_counts
from spec_engine.marine.environment.wave_limits import too_steep
from spec_engine.marine.seakeeping import response_tables
from spec_engine.marine.seakeeping.motion_plots import table_plot
from spec_engine.marine.seakeeping.response_table_doubts import coverage_doubts
from spec_engine.marine.seakeeping.response_tables import Rows
from spec_engine.model.fields import Fault, Model, defaulted, inner, model, optional, reference, required

_FREQUENCY, _SHARE = Measure("rad/s"), Measure("%")


@model
class Load(Model):
    """A load that the design wave must give."""

    keyword = "load"

    rao: Rows = required(
        response_tables.response_table({"amplitude": QUANTITY, "phase": ANGLE}),
        "The load for each metre of wave amplitude, as in kN*m/m, and its lead on the wave.",
    )
    factor: float = defaulted(Measure("", least=-10, most=10), "The share of its extreme to give, with its sign.", 1.0)
    extreme: Quantity | None = optional(QUANTITY, "Its long-term amplitude, in place of that from the scatter table.")

    def faults(self) -> Iterator[Fault]:
        yield from response_tables.grid_faults(self.rao, "rao")
        sizes = [one.value for one in self.rao["amplitude"]]
        if not sizes or min(sizes) < 0 or not max(sizes):
            yield Fault("rao", "amplitudes must not be negative, or all zero", "a sign belongs in `phase`")
        elif self.extreme and not (same_kind(self.extreme, self.load_of(1)) and self.extreme.value > 0):
            yield Fault("extreme", "it must be above zero, and of the kind of the RAO's amplitude times a length")
        if not self.factor:
            yield Fault("factor", "a factor of zero asks for no load", "leave the load out")

    def load_of(self, size: float) -> Quantity:
        per_metre = self.rao["amplitude"][0]
        if (unit := per_metre.shown_unit.text).endswith("/m"):
            return Quantity.of(size, unit.removesuffix("/m"))
        product: Any = arithmetic("*", per_metre, Quantity.of(1, "m"))
        return product.with_value(size)

    def transfer(self, is_symmetric: bool) -> Transfer:
        return response_tables.transfer_of(self.rao, [one.value for one in self.rao["amplitude"]], is_symmetric)


@frozen(kw_only=True)
class LoadResults:
    name: str = result(TEXT, "Load")
    extreme: Quantity = result(ANYTHING, "Long-term amplitude")
    target: Quantity = result(ANYTHING, "Target")
    attained: Quantity = result(ANYTHING, "In the design wave")


@frozen(kw_only=True)
class DesignWaveResults:
    amplitude: float = result(LENGTH, "Amplitude")
    height: float = result(LENGTH, "Height")
    frequency: float = result(_FREQUENCY, "Frequency")
    period: float = result(Measure("s"), "Period")
    wavelength: float = result(LENGTH, "Wavelength")
    steepness: float = result(NUMBER, "Height over length")
    heading: float = result(ANGLE, "Heading")
    phase: float = result(ANGLE, "Lead of the loads on the wave")
    opposite_phase: float = result(ANGLE, "That for loads of the opposite signs")
    mismatch: float = result(_SHARE, "Difference between the amplitudes that the two loads need")
    loads: tuple[LoadResults, ...] = result(ListOf(ResultsOf(LoadResults, "load")), "Each load")


def long_term_extreme(found: Responses, probability: float | None, return_period: float | None) -> tuple[float, float]:
    level, outside = solver.extreme(found, probability, return_period)
    response_tables.require_covered(outside)
    return level, outside


def candidates(
    transfers: tuple[Transfer, ...], factors: tuple[float, ...], limits: tuple[float, float], *extremes: Any
) -> tuple[solver.Candidate, ...]:
    targets = [factor * level for factor, (level, _) in zip(factors, extremes, strict=True)]
    if len(targets) == 1:
        return solver.for_one(transfers[0], targets[0])
    return solver.for_two(transfers[0], transfers[1], (targets[0], targets[1]), *limits)


def _rises_to_an_end(transfer: Transfer) -> bool:
    peaks = transfer.sizes.max(axis=1)
    return bool(peaks[1:-1].max(initial=0) < peaks.max())


@model
class DesignWaves(Analysis):
    """The equivalent design wave for one `load`, or for two at once."""

    keyword = "design_waves"
    title = "Equivalent design wave"
    method = (
        "A load's extreme is found by Rice's formula over the scatter table. For one load, the wave is that at the "
        "peak of its RAO. For two, after Zeng, it is the wave for which both need most nearly the same amplitude at "
        "the crest of the one with the larger factor, and it takes the greater amplitude. The loads are linear, so "
        "the wave is a load case for a linear model, and may be too steep to exist."
    )
    results = DesignWaveResults

    environment: Environment | None = optional(
        reference(Environment), "The scatter table and the depth. It is needed unless each load has its `extreme`."
    )
    probability: float | None = optional(Measure("", above=0, below=1), "That with which a cycle passes the extreme.")
    return_period: float | None = optional(Measure("year", above=0), "In its place.")
    symmetric: bool = defaulted(BOOLEAN, response_tables.SYMMETRIC, False)
    tolerance: float = defaulted(Measure("%", above=0, most=0.5), "The greatest `mismatch` for two loads.", 0.05)
    largest_amplitude: float = defaulted(POSITIVE_LENGTH, "The greatest that is tried for two loads.", 11.5)

    loads: tuple[Load, ...] = inner(Load)

    def faults(self) -> Iterator[Fault]:
        if len(self.loads) not in (1, 2):
            yield Fault("", "a design wave is for one `load` or two", "write `load bending { rao = csv(…) }`")
            return
        first, last = (load.transfer(False) for load in (self.loads[0], self.loads[-1]))
        pairs = (first.frequencies, last.frequencies), (first.headings, last.headings)
        if not all(a.shape == b.shape and np.allclose(a, b, rtol=1e-3) for a, b in pairs):
            message = "the two tables must have the same frequencies and headings"
            yield Fault("", message, place=self.loads[1].place_of("rao"))
        if all(load.extreme for load in self.loads):
            return
        if not self.environment or (self.probability is None) == (self.return_period is None):
            yield Fault("", "a load with no `extreme` needs an `environment`, with `probability` or `return_period`")
        else:
            yield from self.environment.scatter_faults(self.keyword)

    @property
    def _ranked(self) -> list[Load]:
        return sorted(self.loads, key=lambda load: -abs(load.factor))

    @property
    def _depth(self) -> float:
        return self.environment.water_depth if self.environment else np.inf

    def excess_cases(self) -> Iterator[Fault]:
        return case_faults(self.label, "environment", scatter_counts(self.environment))

    def plan(self) -> dict[str, Node]:
        nodes, scatter = {}, self.environment and self.environment.lone_scatter
        for load in (load for load in self.loads if not load.extreme):
            found = Node.of(
                responses, load.transfer(self.symmetric), scatter and scatter.climate, (0.0,), 0.0, self._depth
            )
            nodes[load.label] = Node.of(long_term_extreme, found, self.probability, self.return_period)
        extremes = [(load.extreme.value, 0.0) if load.extreme else nodes[load.label] for load in self._ranked]
        transfers, factors = zip(*((load.transfer(False), load.factor) for load in self._ranked), strict=True)
        limits = self.tolerance, self.largest_amplitude
        return nodes | {"waves": Node.of(candidates, transfers, factors, limits, *extremes)}

    def conclude(self, outputs: Solved) -> DesignWaveResults:
        wave: solver.Candidate = outputs["waves"][0]
        length, loads = wavelength(wave.frequency, self._depth), []
        for load in self.loads:
            extreme = load.extreme.value if load.extreme else outputs[load.label][0]
            sizes = {
                "extreme": extreme,
                "target": load.factor * extreme,
                "attained": wave.loads[self._ranked.index(load)],
            }
            loads.append(LoadResults(name=self.name_of(load), **{n: load.load_of(size) for n, size in sizes.items()}))
        return DesignWaveResults(
            **{name: getattr(wave, name) for name in ("amplitude", "frequency", "heading", "phase", "mismatch")},
            height=2 * wave.amplitude,
            period=2 * np.pi / wave.frequency,
            wavelength=length,
            steepness=2 * wave.amplitude / length,
            opposite_phase=(wave.phase + np.pi) % (2 * np.pi),
            loads=tuple(loads),
        )

    def warnings(self, results: DesignWaveResults, outputs: Solved) -> Iterator[str]:
        yield from too_steep(Regular(amplitude=results.amplitude, frequency=results.frequency, heading=0), self._depth)

    def reservations(self, results: DesignWaveResults, outputs: Solved) -> Iterator[Doubt]:
        for load in (load for load in self.loads if not load.extreme):
            yield from coverage_doubts(outputs[load.label][1], load.label)
        if len(self.loads) == 1 and _rises_to_an_end(self.loads[0].transfer(False)):
            message = (
                f"The RAO is highest at the end of its table, {results.frequency:.3g} rad/s, so its true peak may lie "
                "beyond."
            )
            yield Doubt("outside_range", message, "Extend the table past the peak.")

    def exhibits(self, results: DesignWaveResults, outputs: Solved) -> Iterator[Exhibit]:
        yield Figures("The wave", figures(results)[: 8 + len(self.loads)])
        yield listing("Its loads", results.loads)
        if len(outputs["waves"]) > 1:
            kinds = {"Amplitude": LENGTH, "Frequency": _FREQUENCY, "Heading": ANGLE, "Mismatch": _SHARE}
            rows = [(one.amplitude, one.frequency, one.heading, one.mismatch) for one in outputs["waves"]]
            yield grid_of("Waves within the tolerance, the best first", kinds, rows)
        for load in self.loads:
            yield table_plot(title(self.name_of(load)), load.transfer(False), load.rao["amplitude"][0].shown_unit.text)
