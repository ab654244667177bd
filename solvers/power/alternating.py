"""What one block of an AC record shows, cycle by cycle and window by window."""

import numpy as np
from attrs import frozen

from solvers.common import Array
from solvers.power.blocks import Block, integrals
from solvers.power.harmonics import spectra, subgroups
from solvers.power.tracking import Track, sequences, track

FEWEST_SAMPLES_A_CYCLE = 12
DEAD = 0.05
"""The share of the nominal voltage below which there is no frequency or distortion to speak of."""
_WINDOW = 0.2
"""In seconds: 10 cycles at 50 Hz and 12 at 60 Hz, as in IEC 61000-4-7."""
_FEWEST_WINDOW_CYCLES = 4
"""A harmonic's subgroup takes three bins, and the interharmonics need one more."""
_CYCLE_SLACK = 0.01
"""A count of cycles that is this near another is taken as the same."""


@frozen(kw_only=True)
class Supply:
    """A supply's nominal values. The first `voltages` channels of its record are voltages, and the rest currents."""

    voltage: float
    frequency: float
    """In hertz; zero for DC."""
    voltages: int
    to_neutral: bool
    highest_order: int

    @property
    def window_cycles(self) -> int:
        return max(_FEWEST_WINDOW_CYCLES, round(_WINDOW * self.frequency))

    def lines(self, values: Array) -> Array:
        """The voltages between lines, from all of a record's channels."""
        voltages = values[: self.voltages]
        if not self.to_neutral:
            return voltages
        if self.voltages == 2:
            return voltages[:1] - voltages[1:]
        return voltages - np.roll(voltages, -1, axis=0)


@frozen(eq=False, kw_only=True)
class Cycles:
    """One-cycle values, refreshed every half cycle, as deviations from nominal."""

    time: Array
    low: Array
    high: Array
    """These two are the voltages of the lowest and the highest line."""
    frequency: Array
    """NaN where there is no fundamental."""


@frozen(eq=False, kw_only=True)
class Windows:
    """The harmonics of the windows in one block."""

    time: Array
    orders: int
    """The highest that the rate of sampling resolves, up to that which is asked for."""
    distortion: Array
    """Of the worst line, in each window."""
    unbalance: Array
    """In each window; empty unless there are three lines."""
    reversed_count: int
    """The count of windows in which the phases turn against the order of their channels."""
    harmonics: Array
    """The greatest share of the fundamental for each order."""
    interharmonics: Array
    current_harmonics: Array
    """Sums of mean squares, by current and order."""
    current_interharmonics: Array
    current_band: Array


def measure(block: Block, supply: Supply) -> tuple[Cycles, Windows | None]:
    """The cycles and the windows of a block's core. They follow the voltages, or with none the currents."""
    lines = supply.lines(block.values)
    currents = block.values[supply.voltages :]
    period = 1 / (supply.frequency * block.step)
    if len(lines):
        phase = track(lines, period, faintest=DEAD * supply.voltage * 2**0.5)
    else:
        phase = track(currents, period, faintest=0.0)
    return _cycles(block, supply, lines, phase), _windows(block, supply, lines, currents, phase)


def _cycles(block: Block, supply: Supply, lines: Array, phase: Track) -> Cycles:
    # A cycle starts at the block's start and at each half cycle, and the last ends with the block.
    first, last = phase.cycles[[0, -1]]
    first_half = np.ceil(2 * first + 2 * _CYCLE_SLACK)
    last_half = np.floor(2 * (last - 1) - 2 * _CYCLE_SLACK)
    counts = np.concatenate([[first], np.arange(first_half, last_half + 1) / 2, [last - 1]])
    starts = phase.place_of(counts)
    ends = phase.place_of(counts + 1)
    # Neighbours overlap by a cycle, so that rounding cannot lose one between them.
    in_core = (ends >= block.core[0]) & ((starts + ends) / 2 < block.core[1])
    starts = starts[in_core]
    ends = ends[in_core]

    start_times = block.time_at(starts)
    end_times = block.time_at(ends)
    time = (start_times + end_times) / 2
    frequency = np.where(phase.is_locked(starts, ends), 1 / (end_times - start_times) / supply.frequency - 1, np.nan)
    if not len(lines):
        no_voltage = np.full(len(time), np.nan)
        return Cycles(time=time, low=no_voltage, high=no_voltage, frequency=frequency)
    mean_squares = np.maximum(integrals(lines**2, starts, ends), 0) / (ends - starts)
    voltage = np.sqrt(mean_squares) / supply.voltage - 1
    return Cycles(time=time, low=voltage.min(axis=0), high=voltage.max(axis=0), frequency=frequency)


def _window_places(block: Block, phase: Track, cycles: int) -> tuple[Array, Array]:
    """The starts and the ends of the windows in the block's core that have a fundamental throughout."""
    first, last = phase.cycles[[0, -1]]
    if last - first < cycles - _CYCLE_SLACK:
        return np.empty(0), np.empty(0)
    counts = np.arange(phase.cycles_at(block.core[0]), phase.cycles_at(block.core[1]) - _CYCLE_SLACK, cycles)
    # The last window steps back to end with the record, so that none of it goes unjudged.
    counts = np.minimum(counts, last - cycles)
    starts = phase.place_of(counts)
    ends = phase.place_of(counts + cycles)
    locked = phase.is_locked(starts, ends)
    return starts[locked], ends[locked]


def _windows(block: Block, supply: Supply, lines: Array, currents: Array, phase: Track) -> Windows | None:
    cycles = supply.window_cycles
    starts, ends = _window_places(block, phase, cycles)
    if not len(starts):
        return None
    # The last subgroup reaches one bin above its order, and that bin must lie just below half the rate of sampling.
    highest_bin = (ends - starts).min() / 2 - 1.001
    orders = min(supply.highest_order, int(highest_bin / cycles))
    if orders < 1:
        return None
    spectrum = spectra(np.concatenate([lines, currents]), starts, ends, cycles, bins=cycles * orders + 2)
    groups = subgroups(spectrum, cycles, orders)

    line_count = len(lines)
    fundamental = np.maximum(groups.harmonics[:line_count, :, :1], (DEAD * supply.voltage) ** 2)
    # Squares of the shares of the fundamental, by line, window and order.
    harmonics = groups.harmonics[:line_count] / fundamental
    interharmonics = groups.interharmonics[:line_count] / fundamental
    if line_count == 3:
        positive, negative = sequences(spectrum[:3, :, cycles])
    else:
        positive = negative = np.empty(0)
    return Windows(
        time=block.time_at((starts + ends) / 2),
        orders=orders,
        distortion=np.sqrt(harmonics[..., 1:].sum(axis=-1).max(axis=0, initial=0)),
        unbalance=np.minimum(positive, negative) / np.maximum(positive, negative),
        reversed_count=int(np.sum(negative > positive)),
        harmonics=np.sqrt(harmonics.max(axis=(0, 1), initial=0)),
        interharmonics=np.sqrt(interharmonics.max(axis=(0, 1), initial=0)),
        current_harmonics=groups.harmonics[line_count:].sum(axis=1),
        current_interharmonics=groups.interharmonics[line_count:].sum(axis=1),
        current_band=groups.band[line_count:].sum(axis=1),
    )
