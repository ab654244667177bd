"""Cutting a record of any length into overlapping blocks of evenly spaced, unbroken samples."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np
from attrs import frozen

from solvers.common import Array, SolverError

NEARLY = 0.999
"""A rate or a duration that reaches this share of what is needed is enough, since times are rounded."""
_CORE_SAMPLES = 1 << 18
_STEADY = 0.02
"""The share by which one step of time may differ from the last, at one rate."""
_FEWEST_SAMPLES = 3
_ROUNDING_MARGIN = 1.5
"""A change of step is a break only beyond this many times what rounding may cause."""
_ENOUGH_STEPS = 100
"""A shorter piece says too little of the rounding, so it keeps the figure of the piece before."""
# The rounding of times is judged from this many of the latest steps: its usual size, and its last digit.
_STEPS_FOR_USUAL = 20_000
_STEPS_FOR_DIGIT = 1000
_OFF_A_DIGIT = 0.03
"""The share of a digit by which a step may miss a whole number of them, as floating-point numbers do."""
_FINE_DIGIT = 0.34
"""A digit under this share of the step cannot be mistaken for a dropped sample."""
_REPEATED_SHARE = 0.002
"""Times that repeat more often than this are rounded more coarsely than the step."""
_CLOCK_NOISE = 1e-3
"""In steps."""


@frozen(eq=False)
class Samples:
    time: Array
    values: Array
    """A row for each channel. NaN where a sample is missing."""

    def __len__(self) -> int:
        return len(self.time)

    def between(self, start: int, end: int | None = None) -> "Samples":
        return Samples(self.time[start:end], self.values[:, start:end])


@frozen(eq=False)
class Block:
    """Evenly spaced samples. Places are counted in them, and sample n fills the cell from n to n + 1."""

    values: Array
    """By channel and sample."""
    edges: Array
    """The time of each cell's start, and of the last one's end."""
    core: tuple[int, int]
    """The part that this block answers for. The rest belongs to its neighbours."""

    @property
    def size(self) -> int:
        return len(self.edges) - 1

    @property
    def step(self) -> float:
        return float(self.edges[-1] - self.edges[0]) / self.size

    def time_at(self, places: Array) -> Array:
        cells = np.clip(places.astype(int), 0, self.size - 1)
        return self.edges[cells] + (places - cells) * (self.edges[cells + 1] - self.edges[cells])


def blocks_of(pieces: Iterable[Samples], margin: float) -> Iterator[Block]:
    """The blocks of a record. Each reaches `margin` seconds beyond its core, as far as the samples run on unbroken."""
    held: list[Samples] = []
    done = 0  # The first samples that are held were in the last block's core, and are only a margin now.
    for run, follows_a_break in _runs(pieces):
        if follows_a_break and held:
            yield from _block(_joined(held), done)
            held = []
            done = 0
        held.append(run)
        count = sum(map(len, held))
        duration = run.time[-1] - held[0].time[0]
        reach = int(margin * count / duration) + 1 if duration > 0 else count
        core = max(_CORE_SAMPLES, 2 * reach)
        if count < done + core + 2 * reach:
            continue
        samples = _joined(held)
        while len(samples) >= done + core + 2 * reach:
            yield from _block(samples.between(0, done + core + reach), done, done + core)
            samples = samples.between(done + core - reach)
            done = reach
        held = [samples]
    if held:
        yield from _block(_joined(held), done)


def _joined(runs: list[Samples]) -> Samples:
    return Samples(np.concatenate([run.time for run in runs]), np.concatenate([run.values for run in runs], axis=1))


def _runs(pieces: Iterable[Samples]) -> Iterator[tuple[Samples, bool]]:
    """The samples that are there, cut at each gap and change of rate, and whether such a cut lies before them."""
    earlier_times = np.empty(0)  # The last two of the piece before, which a change of step needs.
    was_present = False
    rounding = 0.0
    for piece in filter(len, pieces):
        time = np.concatenate([earlier_times, piece.time])
        steps = np.diff(time)
        if not np.all(steps >= 0):
            place = time[np.argmin(steps >= 0)]
            raise SolverError(f"the record's time runs backwards after {place:.9g} s", "sort it, or split it there")
        changes = np.abs(np.diff(steps))
        is_first_piece = not len(earlier_times)
        if len(changes) > _ENOUGH_STEPS or (len(changes) and is_first_piece):
            rounding = _rounding_of(steps)
        step_changes = changes > _STEADY * steps[1:] + _ROUNDING_MARGIN * rounding
        cuts = np.concatenate([[False, False], step_changes])[len(earlier_times) : len(time)]
        is_present = np.isfinite(piece.values.sum(axis=0))
        cuts |= is_present != np.concatenate([[was_present], is_present[:-1]])

        starts = np.union1d([0], np.flatnonzero(cuts))
        for start, end in pairwise([*starts, len(piece)]):
            if is_present[start]:
                yield piece.between(start, end), bool(cuts[start])
        earlier_times = time[-2:]
        was_present = bool(is_present[-1])


def _rounding_of(steps: Array) -> float:
    """How much rounding alone may change the step. It shows all the way, whereas a gap stands alone."""
    usual_change = float(np.quantile(np.abs(np.diff(steps[-_STEPS_FOR_USUAL:])), 0.95))
    latest = steps[-_STEPS_FOR_DIGIT:]
    mean = latest.mean()
    if not mean:
        return usual_change
    digit = _last_digit(latest, mean)
    # A coarser last digit could be a dropped sample, unless times also repeat.
    if digit < _FINE_DIGIT * mean or np.mean(latest == 0) > _REPEATED_SHARE:
        return max(usual_change, digit)
    return usual_change


def _last_digit(steps: Array, mean: float) -> float:
    """The greatest power of ten near the mean step of which each step is a whole number, or zero if there is none."""
    for digit in 10.0 ** (np.floor(np.log10(mean)) - np.arange(-1, 3)):
        multiples = steps / digit
        if steps.max() > digit / 2 and np.abs(multiples - np.rint(multiples)).max() < _OFF_A_DIGIT:
            return digit
    return 0.0


def _block(samples: Samples, core_start: int, core_end: int | None = None) -> Iterator[Block]:
    """The samples as one block, or none if they are too few to have a rate."""
    time = samples.time
    count = len(samples)
    if count < _FEWEST_SAMPLES or time[-1] == time[0]:
        return
    # A straight line through the times, by least squares.
    from_middle = np.arange(count) - (count - 1) / 2
    step = float(np.sum(from_middle * (time - time[0])) / (count * (count**2 - 1) / 12))
    steady_time = time.mean() + step * from_middle
    spread_of_steps = float(np.ptp(np.diff(time)))
    if np.abs(time - steady_time).max() <= spread_of_steps + _CLOCK_NOISE * step:
        time = steady_time  # A steady clock, however its times were rounded.
    elif np.abs(np.diff(time, 2)).max() > 2 * _STEADY * step:
        raise SolverError(f"the samples after {time[0]:.9g} s are not evenly spaced", "export them at a fixed rate")
    edges = np.concatenate([time, [2 * time[-1] - time[-2]]])
    yield Block(values=samples.values, edges=edges, core=(core_start, count if core_end is None else core_end))


def integrals(values: Array, starts: Array, ends: Array) -> Array:
    """The integral of each row of samples between pairs of places, by row and pair.

    Between samples, the running total is Newton's forward-difference cubic through its four nearest values.
    """
    totals = np.concatenate([np.zeros((len(values), 1)), np.cumsum(values, axis=1)], axis=1)

    def total_at(places: Array) -> Array:
        first = np.clip(places.astype(int) - 1, 0, totals.shape[1] - 4)
        x = places - first
        y0, y1, y2, y3 = (totals[:, first + offset] for offset in range(4))
        first_difference = y1 - y0
        second_difference = y2 - 2 * y1 + y0
        third_difference = y3 - 3 * y2 + 3 * y1 - y0
        return y0 + x * (first_difference + (x - 1) / 2 * (second_difference + (x - 2) / 3 * third_difference))

    return total_at(ends) - total_at(starts)
