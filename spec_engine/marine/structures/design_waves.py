"""`design_waves`: the regular wave that gives one load, or two at once, their long-term values."""

from collections.abc import Iterator
from typing import cast

import numpy as np
from attrs import frozen

from solvers.common import Array
from solvers.motions.transfer import Responses, Transfer, responses
from solvers.structures import design_waves as solver
from solvers.waves.design import wavelength
from solvers.waves.spectra import Regular
from spec_engine.analyses.base import Analysis, ResultsOf, figures, listing, result
from spec_engine.analyses.exhibits import Exhibit, Figures, grid_of
from spec_engine.analyses.plans import Plan, Solved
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
from spec_engine.marine.seakeeping.response_tables import Rows, coverage_doubts
from spec_engine.model.fields import Fault, Model, defaulted, inner, model, optional, reference, required

_FREQUENCY = Measure("rad/s")
_SHARE = Measure("%")
_GRID_TOLERANCE = 1e-3
"""The share by which two tables may differ in a frequency or a heading, as they do when rounded."""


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
        amplitudes = self._amplitudes
        if not amplitudes or min(amplitudes) < 0 or not max(amplitudes):
            yield Fault("rao", "amplitudes must not be negative, or all zero", "a sign belongs in `phase`")
        elif self.extreme and not (same_kind(self.extreme, self.load_of(1)) and self.extreme.value > 0):
            yield Fault("extreme", "it must be above zero, and of the kind of the RAO's amplitude times a length")
        if not self.factor:
            yield Fault("factor", "a factor of zero asks for no load", "leave the load out")

    @property
    def _amplitudes(self) -> list[float]:
        return [amplitude.value for amplitude in self.rao["amplitude"]]

    def load_of(self, size: float) -> Quantity:
        """A size in SI as a quantity of this load's kind: that of its RAO, times a length."""
        per_metre: Quantity = self.rao["amplitude"][0]
        unit = per_metre.shown_unit.text
        if unit.endswith("/m"):
            return Quantity.of(size, unit.removesuffix("/m"))
        product = cast(Quantity, arithmetic("*", per_metre, Quantity.of(1, "m")))
        return product.with_value(size)

    def transfer(self, is_symmetric: bool = False) -> Transfer:
        return response_tables.transfer_of(self.rao, self._amplitudes, is_symmetric)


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


@frozen(kw_only=True)
class DesignWavePlan(Plan):
    extremes: dict[str, Node[solver.Extreme]]
    """By label, for the loads that do not give their own."""
    waves: Node[tuple[solver.Candidate, ...]]
    """The best first."""


def long_term_extreme(loads: Responses, probability: float | None, return_period: float | None) -> solver.Extreme:
    extreme = solver.extreme(loads, probability, return_period)
    response_tables.require_covered(extreme.share_beyond_table)
    return extreme


def candidates(
    transfers: tuple[Transfer, ...],
    factors: tuple[float, ...],
    tolerance: float,
    largest_amplitude: float,
    *extremes: solver.Extreme,
) -> tuple[solver.Candidate, ...]:
    """The waves that give each load its factor times its extreme. The first load is at its crest."""
    targets = [factor * extreme.amplitude for factor, extreme in zip(factors, extremes, strict=True)]
    if len(targets) == 1:
        return solver.for_one(transfers[0], targets[0])
    return solver.for_two(transfers[0], transfers[1], (targets[0], targets[1]), tolerance, largest_amplitude)


def _rises_to_an_end(transfer: Transfer) -> bool:
    peaks = transfer.sizes.max(axis=1)
    return bool(peaks[1:-1].max(initial=0) < peaks.max())


def _are_alike(first: Array, second: Array) -> bool:
    return first.shape == second.shape and np.allclose(first, second, rtol=_GRID_TOLERANCE)


@model
class DesignWaves(Analysis[DesignWavePlan]):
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
        first = self.loads[0].transfer()
        last = self.loads[-1].transfer()
        if not (_are_alike(first.frequencies, last.frequencies) and _are_alike(first.headings, last.headings)):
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
        """The loads, with that of the larger factor first."""
        return sorted(self.loads, key=lambda load: -abs(load.factor))

    @property
    def _depth(self) -> float:
        return self.environment.water_depth if self.environment else np.inf

    def excess_cases(self) -> Iterator[Fault]:
        return case_faults(self.label, "environment", scatter_counts(self.environment))

    def plan(self) -> DesignWavePlan:
        scatter = self.environment.lone_scatter if self.environment else None
        long_term: dict[str, Node[solver.Extreme]] = {}
        for load in self.loads:
            if load.extreme:
                continue
            in_each_sea = Node.of(
                responses,
                transfer=load.transfer(self.symmetric),
                climate=scatter.climate if scatter else None,
                courses=(0.0,),
                speed=0.0,
                depth=self._depth,
            )
            long_term[load.label] = Node.of(long_term_extreme, in_each_sea, self.probability, self.return_period)
        ranked = self._ranked
        extremes = [solver.Extreme(load.extreme.value) if load.extreme else long_term[load.label] for load in ranked]
        transfers = tuple(load.transfer() for load in ranked)
        factors = tuple(load.factor for load in ranked)
        waves = Node.of(candidates, transfers, factors, self.tolerance, self.largest_amplitude, *extremes)
        return DesignWavePlan(extremes=long_term, waves=waves)

    def conclude(self, solved: Solved[DesignWavePlan]) -> DesignWaveResults:
        wave = solved[solved.plan.waves][0]
        length = wavelength(wave.frequency, self._depth)
        return DesignWaveResults(
            amplitude=wave.amplitude,
            height=2 * wave.amplitude,
            frequency=wave.frequency,
            period=2 * np.pi / wave.frequency,
            wavelength=length,
            steepness=2 * wave.amplitude / length,
            heading=wave.heading,
            phase=wave.phase,
            opposite_phase=(wave.phase + np.pi) % (2 * np.pi),
            mismatch=wave.mismatch,
            loads=tuple(self._load_results(load, wave, solved) for load in self.loads),
        )

    def _load_results(self, load: Load, wave: solver.Candidate, solved: Solved[DesignWavePlan]) -> LoadResults:
        extreme = load.extreme.value if load.extreme else solved[solved.plan.extremes[load.label]].amplitude
        return LoadResults(
            name=self.name_of(load),
            extreme=load.load_of(extreme),
            target=load.load_of(load.factor * extreme),
            attained=load.load_of(wave.loads[self._ranked.index(load)]),
        )

    def warnings(self, results: DesignWaveResults, solved: Solved[DesignWavePlan]) -> Iterator[str]:
        yield from too_steep(Regular(amplitude=results.amplitude, frequency=results.frequency, heading=0), self._depth)

    def reservations(self, results: DesignWaveResults, solved: Solved[DesignWavePlan]) -> Iterator[Doubt]:
        for label, extreme in solved.plan.extremes.items():
            yield from coverage_doubts(solved[extreme].share_beyond_table, label)
        if len(self.loads) == 1 and _rises_to_an_end(self.loads[0].transfer()):
            message = (
                f"The RAO is highest at the end of its table, {results.frequency:.3g} rad/s, so its true peak may lie "
                "beyond."
            )
            yield Doubt("outside_range", message, "Extend the table past the peak.")

    def exhibits(self, results: DesignWaveResults, solved: Solved[DesignWavePlan]) -> Iterator[Exhibit]:
        shown = ["amplitude", "height", "frequency", "period", "wavelength", "steepness", "heading"]
        shown += ["phase", "opposite_phase"]
        if len(self.loads) == 2:
            shown.append("mismatch")
        yield Figures("The wave", figures(results, *shown))
        yield listing("Its loads", results.loads)
        waves = solved[solved.plan.waves]
        if len(waves) > 1:
            kinds = {"Amplitude": LENGTH, "Frequency": _FREQUENCY, "Heading": ANGLE, "Mismatch": _SHARE}
            rows = [(wave.amplitude, wave.frequency, wave.heading, wave.mismatch) for wave in waves]
            yield grid_of("Waves within the tolerance, the best first", kinds, rows)
        for load in self.loads:
            yield table_plot(title(self.name_of(load)), load.transfer(), load.rao["amplitude"][0].shown_unit.text)
