"""The survey of a whole record, in one pass and in bounded memory."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np
from attrs import define, evolve, frozen

from solvers.common import Array, Pair, SolverError
from solvers.power import alternating, direct
from solvers.power.alternating import DEAD, FEWEST_SAMPLES_A_CYCLE, Cycles, Supply, Windows
from solvers.power.blocks import NEARLY, Block, Samples, blocks_of
from solvers.power.clipping import clipped_samples, samples_at_rails
from solvers.power.excursions import History
from solvers.power.tracking import FEWEST_CYCLES

_FEWEST_DC_SAMPLES = 10
_MARGIN_WINDOWS = 3
"""How far an AC block reaches beyond its core."""
_SAME_TIME = 1e-5
"""In seconds. Two blocks that overlap both give the cycle at their join, this near each other."""
# Rounded times may put the record's ends a little off those of its first and last blocks, in seconds or in steps.
_END_SLACK = 1e-3
_END_SLACK_STEPS = 1.5


@frozen(eq=False, kw_only=True)
class Survey:
    """What a record shows, and what is wrong with it."""

    span: Pair
    rates: Pair
    """The slowest and the fastest rate of sampling."""
    breaks: int
    """The count of gaps and changes of rate."""
    voltage: tuple[History, ...]
    frequency: tuple[History, ...]
    windows: tuple[Windows, ...]
    variations: Array
    """For DC: the ripple and the cyclic variation, with a row for each window."""
    gaps: tuple[Pair, ...]
    """What could not be analysed: missing, too slowly sampled, or too short between two breaks."""
    clipped: Array
    """Seconds, for each channel."""
    out_of_range: Array
    """For each channel, the count of samples outside its declared range."""
    residual: float
    """The rms of the sum of three voltages between lines, over the nominal voltage. Kirchhoff's law makes it zero."""


def survey(
    pieces: Iterable[Samples],
    supply: Supply,
    rails: Sequence[Pair],
    skews: Sequence[float] = (),
    declared: Sequence[Pair] = (),
) -> Survey:
    """Survey the pieces of a record.

    By channel, `rails` are its converter's limits, `skews` how late it is sampled, and `declared` its range.
    """
    surveyor = _Surveyor(supply, rails, skews, declared)
    margin = _MARGIN_WINDOWS * supply.window_cycles / supply.frequency if supply.frequency else direct.WINDOW
    for block in blocks_of(surveyor.watched(pieces), margin):
        surveyor.add(block)
    return surveyor.finished()


@define(kw_only=True)
class _Stretch:
    """A part of the record that was analysed with no gap."""

    start: float
    end: float
    last_step: float
    parts: list[Cycles]

    def goes_on_in(self, block: Block) -> bool:
        """Whether a block follows it with no sample lost. A change of rate is no gap."""
        if block.core[0]:
            return True
        pause = float(block.edges[0]) - self.end
        # Where the rate falls, the first slow sample may come a whole slow step after the last fast one.
        return pause < max(0.95 * self.last_step, 1.5 * block.step - self.last_step)

    def cycles(self) -> Cycles:
        """The stretch's cycles, with those that two blocks share taken once."""
        kept = []
        latest = -np.inf
        for part in self.parts:
            rows = np.array([part.time, part.low, part.high, part.frequency])
            kept.append(rows[:, part.time > latest + _SAME_TIME])
            latest = max(latest, part.time[-1])
        time, low, high, frequency = np.concatenate(kept, axis=1)
        return Cycles(time=time, low=low, high=high, frequency=frequency)


class _Surveyor:
    """What has been found so far in a record."""

    def __init__(self, supply: Supply, rails: Sequence[Pair], skews: Sequence[float], declared: Sequence[Pair]) -> None:
        self._supply = supply
        self._rails = rails
        self._skews = skews
        self._declared = declared
        self._first_time = np.inf
        self._last_time = -np.inf
        self._out_of_range = np.zeros(len(rails))
        self._clipped = np.zeros(len(rails))
        self._unbroken_runs = 0
        self._stretches: list[_Stretch] = []
        # These have an entry for each block that gives one.
        self._rates: list[float] = []
        self._windows: list[Windows] = []
        self._variations = [np.empty((0, 2))]
        self._residual_squares: list[float] = []
        self._residual_weights: list[int] = []

    def watched(self, pieces: Iterable[Samples]) -> Iterator[Samples]:
        """The same pieces, once note is taken of what blocks would leave out: their ends, and any stray sample."""
        for piece in filter(len, pieces):
            self._first_time = min(self._first_time, float(piece.time[0]))
            self._last_time = float(piece.time[-1])
            for channel, (least, most) in enumerate(self._declared):
                values = piece.values[channel]
                self._out_of_range[channel] += np.count_nonzero((values < least) | (values > most))
            yield piece

    def add(self, block: Block) -> None:
        supply = self._supply
        self._rates.append(1 / block.step)
        if block.core[0] == 0:
            self._unbroken_runs += 1
        self._clipped += _clipped_seconds(block, supply, self._rails)
        block = _without_skew(block, self._skews)
        if supply.frequency:
            self._add_alternating(block)
        elif block.size >= _FEWEST_DC_SAMPLES:
            self._add_cycles(block, direct.levels(block, supply))
            self._variations.append(direct.variations(block, supply))

    def _add_alternating(self, block: Block) -> None:
        supply = self._supply
        if supply.voltages == 3 and not supply.to_neutral:
            self._residual_squares.append(float(np.mean(block.values[:3].sum(axis=0) ** 2)))
            self._residual_weights.append(block.size)
        if _can_be_followed(block, supply):
            cycles, windows = alternating.measure(block, supply)
            self._add_cycles(block, cycles)
            if windows:
                self._windows.append(windows)

    def _add_cycles(self, block: Block, cycles: Cycles) -> None:
        start, end = (float(block.edges[place]) for place in block.core)
        if self._stretches and self._stretches[-1].goes_on_in(block):
            stretch = self._stretches[-1]
            stretch.end = end
            stretch.last_step = block.step
            stretch.parts.append(cycles)
        else:
            self._stretches.append(_Stretch(start=start, end=end, last_step=block.step, parts=[cycles]))

    def finished(self) -> Survey:
        if not self._rates:
            raise SolverError("the record has no three samples in a row")
        span = (self._first_time, self._last_time + 1 / self._rates[-1])
        voltage = []
        frequency: list[History] = []
        for stretch in self._stretches:
            cycles = stretch.cycles()
            covered = (stretch.start, stretch.end)
            if self._supply.voltages:
                voltage.append(History(span=covered, time=cycles.time, low=cycles.low, high=cycles.high))
            frequency += _locked_parts(covered, cycles)
        return Survey(
            span=span,
            rates=(min(self._rates), max(self._rates)),
            breaks=self._unbroken_runs - 1,
            voltage=tuple(voltage),
            frequency=tuple(frequency),
            windows=tuple(self._windows),
            variations=np.concatenate(self._variations),
            gaps=self._gaps(span),
            clipped=self._clipped,
            out_of_range=self._out_of_range,
            residual=self._residual(),
        )

    def _gaps(self, span: Pair) -> tuple[Pair, ...]:
        """The times before, between and after the stretches."""
        starts = [span[0], *(stretch.end for stretch in self._stretches)]
        ends = [*(stretch.start for stretch in self._stretches), span[1]]
        gaps = list(zip(starts, ends, strict=True))
        slack = max(_END_SLACK, _END_SLACK_STEPS / min(self._rates[0], self._rates[-1]))
        from_rounding = [(start, end) for start, end in (gaps[0], gaps[-1]) if end - start <= slack]
        return tuple(gap for gap in gaps if gap not in from_rounding)

    def _residual(self) -> float:
        if not self._residual_squares:
            return 0.0
        mean_square = float(np.average(self._residual_squares, weights=self._residual_weights))
        return mean_square**0.5 / self._supply.voltage


def _without_skew(block: Block, skews: Sequence[float]) -> Block:
    """The block as if its channels were sampled at the same instants, to first order."""
    if len(set(skews)) <= 1:
        return block
    steps_late = (np.array(skews) - np.mean(skews))[:, None] / block.step
    return evolve(block, values=block.values - steps_late * np.gradient(block.values, axis=1))


def _can_be_followed(block: Block, supply: Supply) -> bool:
    period = 1 / (supply.frequency * block.step)
    return period >= NEARLY * FEWEST_SAMPLES_A_CYCLE and block.size >= FEWEST_CYCLES * period


def _locked_parts(span: Pair, cycles: Cycles) -> Iterator[History]:
    """The frequency through each part of a stretch that has a fundamental."""
    is_known = np.isfinite(cycles.frequency)
    count = len(cycles.time)
    changes = np.flatnonzero(np.diff(is_known)) + 1
    for first, after in pairwise([0, *changes, count]):
        if is_known[first]:
            time = cycles.time[first:after]
            frequency = cycles.frequency[first:after]
            start = float(time[0]) if first else span[0]
            end = float(time[-1]) if after < count else span[1]
            yield History(span=(start, end), time=time, low=frequency, high=frequency)


def _clipped_seconds(block: Block, supply: Supply, rails: Sequence[Pair]) -> Array:
    """The time for which each channel is clipped in a block's core."""
    counts = np.zeros(len(rails))
    for channel, values in enumerate(block.values[:, slice(*block.core)]):
        # The noise on a dead bus is no wave, and would look clipped.
        least_swing = 4 * DEAD * supply.voltage if channel < supply.voltages else 0
        if not supply.frequency:
            counts[channel] = samples_at_rails(values, rails[channel])
        elif np.ptp(values) > least_swing:
            counts[channel] = clipped_samples(values, rails[channel])
    return counts * block.step
