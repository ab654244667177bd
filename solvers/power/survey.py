"""The survey of a whole record, in one pass and in bounded memory."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Pair, SolverError
from solvers.power import alternating, direct
from solvers.power.alternating import DEAD, FEWEST_SAMPLES_A_CYCLE, Cycles, Supply, Windows
from solvers.power.blocks import Block, Samples, blocks_of
from solvers.power.clipping import clipped_samples, samples_at_rails
from solvers.power.excursions import History
from solvers.power.tracking import FEWEST_CYCLES

_FEWEST_DC_SAMPLES = 10


@frozen(eq=False)
class Survey:
    span: Pair
    rates: Pair
    """The slowest and the fastest rate of sampling."""
    breaks: int
    """Of the gaps and changes of rate."""
    voltage: tuple[History, ...]
    frequency: tuple[History, ...]
    windows: tuple[Windows, ...]
    variations: Array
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
    """By channel: `rails` are its converter's limits, `skews` how late it is sampled, and `declared` its range."""
    out_of_range = np.zeros(len(rails))
    residuals: list[float] = []
    sizes: list[int] = []
    ends: list[float] = []
    rates: list[float] = []
    breaks = -1
    stretches: list[tuple[Pair, list[Cycles]]] = []
    windows, variations, clipped, step = [], [np.empty((0, 2))], np.zeros(len(rails)), 0.0

    def watched() -> Iterator[Samples]:
        for piece in filter(len, pieces):
            ends[:] = [ends[0] if ends else float(piece.time[0]), float(piece.time[-1])]
            for index, (least, most) in enumerate(declared):
                out_of_range[index] += np.count_nonzero((piece.values[index] < least) | (piece.values[index] > most))
            yield piece

    margin = 3 * supply.window_cycles / supply.frequency if supply.frequency else direct.WINDOW
    for block in blocks_of(watched(), margin):
        rates.append(1 / block.step)
        breaks += block.core[0] == 0
        clipped += _clipped(block, supply, rails)
        if len(set(skews)) > 1:
            late = (np.array(skews) - np.mean(skews))[:, None] / block.step
            block = evolve(block, values=block.values - late * np.gradient(block.values, axis=1))
        if supply.frequency and supply.voltages == 3 and not supply.to_neutral:
            residuals.append(float(np.mean(block.values[:3].sum(axis=0) ** 2)))
            sizes.append(block.size)
        if not supply.frequency and block.size >= _FEWEST_DC_SAMPLES:
            cycles = direct.levels(block, supply)
            variations.append(direct.variations(block, supply))
        elif supply.frequency and _can_be_followed(block, supply):
            cycles, found = alternating.measure(block, supply)
            windows += [found] if found else []
        else:
            continue
        start, end = (float(block.edges[place]) for place in block.core)
        # A change of rate is no gap.
        if stretches and (block.core[0] or start - stretches[-1][0][1] < max(0.95 * step, 1.5 * block.step - step)):
            stretches[-1] = ((stretches[-1][0][0], end), [*stretches[-1][1], cycles])
        else:
            stretches.append(((start, end), [cycles]))
        step = block.step
    if not rates:
        raise SolverError("the record has no three samples in a row")
    span, joined = (ends[0], ends[1] + 1 / rates[-1]), [(span, _joined(parts)) for span, parts in stretches]
    edges = [span[0], *(edge for own, _ in stretches for edge in own), span[1]]
    gaps = list(zip(edges[::2], edges[1::2], strict=True))
    # Rounded times may put the record's ends a little off those of its first and last blocks.
    outer = [
        gap for gap in gaps[:: max(1, len(gaps) - 1)] if gap[1] - gap[0] <= max(1e-3, 1.5 / min(rates[0], rates[-1]))
    ]
    return Survey(
        span=span,
        rates=(min(rates), max(rates)),
        breaks=breaks,
        voltage=tuple(History(own, cycles.time, cycles.low, cycles.high) for own, cycles in joined if supply.voltages),
        frequency=tuple(part for own, cycles in joined for part in _locked_parts(own, cycles)),
        windows=tuple(windows),
        variations=np.concatenate(variations),
        gaps=tuple(gap for gap in gaps if gap not in outer),
        clipped=clipped,
        out_of_range=out_of_range,
        residual=float(np.average(residuals, weights=sizes)) ** 0.5 / supply.voltage if residuals else 0.0,
    )


def _can_be_followed(block: Block, supply: Supply) -> bool:
    period = 1 / (supply.frequency * block.step)
    return period >= 0.999 * FEWEST_SAMPLES_A_CYCLE and block.size >= FEWEST_CYCLES * period


def _joined(parts: list[Cycles]) -> Cycles:
    kept, latest = [], -np.inf
    for part in parts:
        rows = np.array([part.time, part.low, part.high, part.frequency])
        kept.append(rows[:, part.time > latest + 1e-5])
        latest = max(latest, part.time[-1])
    return Cycles(*np.concatenate(kept, axis=1))


def _locked_parts(span: Pair, cycles: Cycles) -> Iterator[History]:
    known, count = np.isfinite(cycles.frequency), len(cycles.time)
    for first, after in pairwise([0, *np.flatnonzero(np.diff(known)) + 1, count]):
        if known[first]:
            time, values = cycles.time[first:after], cycles.frequency[first:after]
            own = (float(time[0]) if first else span[0], float(time[-1]) if after < count else span[1])
            yield History(own, time, values, values)


def _clipped(block: Block, supply: Supply, rails: Sequence[Pair]) -> Array:
    count, found = clipped_samples if supply.frequency else samples_at_rails, np.zeros(len(rails))
    for index, values in enumerate(block.values[:, slice(*block.core)]):
        if not supply.frequency or np.ptp(values) > (4 * DEAD * supply.voltage if index < supply.voltages else 0):
            found[index] = count(values, rails[index]) * block.step
    return found
