"""Rows of a table that add up others.

In a table of round numbers some row is always the sum of others by chance. So each such row is given a weight of
evidence, in bits: the logarithm of the odds against that chance.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from attrs import frozen

from solvers.common import Array, Indices, Mask

# The bits that a row needs, by what it adds up. A run of rows that starts anywhere needs more in a longer table.
_ALL_FROM_AN_END = 4.3
_ALL_FROM_THE_MIDDLE = 6.0
_A_RUN = 7.0
_ANY_RUN = 8.5
# The bits for each part beyond two, and for each cell that is blank where the parts have a number.
_FOR_EACH_FURTHER_PART = 1.5
_MOST_FOR_PARTS = 4.5
_FOR_A_BLANK = 3.0
_MOST_FOR_BLANKS = 6.0
# The bits against a row whose cell in another column is at an extreme of its parts, within them, or beyond them.
_AGAINST_AN_EXTREME = 1.0
_AGAINST_WITHIN = 3.0
_AGAINST_BEYOND = 5.0
_MOST_AGAINST = 10.0
# The bits against a row that is a sum only once that is rounded.
_AGAINST_ROUNDING = 3.0
# No more runs than this are weighed, which bounds the time that a long table takes.
_MOST_WEIGHED = 30
_MOST_DECIMALS = 9
# Rounding moves a number by half of its last place. The rest allows for floating point.
_HALF_A_PLACE = 0.501
# Two groups of two, their subtotals and a total.
_FEWEST_WITH_SUBTOTALS = 7
_RATINGS = (
    *(0.12, 0.18, 0.25, 0.37, 0.55, 0.75, 1.1, 1.5, 2.2, 3, 3.7, 4, 5.5, 7.5, 11, 15, 18.5, 22, 30, 37, 45, 55, 75),
    *(90, 110, 132, 160, 185, 200, 220, 250, 280, 315, 355, 400, 450, 500, 560, 630, 710, 800, 900, 1000),
)
"""The usual sizes of motors, in kW. Many are the sum of smaller ones, as 18.5 is of 7.5 and 11."""
_FOR_RATINGS = -1.0


@frozen(eq=False, kw_only=True)
class Sum:
    """A row whose cell in one column is the sum of those of other rows, its parts."""

    row: int
    parts: Indices
    column: int
    spare: float
    """The bits of evidence beyond those that it needs."""
    is_rounded: bool
    """It has fewer figures than its parts, and is their sum only to those."""


@frozen(eq=False, kw_only=True)
class Numbers:
    """The numeric columns of a table, as they are written."""

    values: Array
    """By column and row, with NaN for a blank."""
    hints: Array
    """For each row, the bits that its name gives."""
    closing_hints: Array
    """Further bits that it gives, if the row stands below its parts."""
    powers: Sequence[int]
    """The columns that may hold the ratings of motors."""


def sums(table: Numbers, column: int) -> Iterator[Sum]:
    """Rows whose cell in `column` is a sum, whether by chance or not."""
    rows = np.flatnonzero(np.nan_to_num(table.values[column]))
    if len(rows) < 3:
        return
    step = _step(table.values[column, rows])
    yield from _of_all_others(table, column, rows, step)
    for order in (rows, rows[::-1]):
        yield from _of_runs(table, column, order, step)


def _step(values: Array) -> float:
    """The last decimal place that any of the values has, such as 0.01."""
    for decimals in range(_MOST_DECIMALS):
        scaled = values * 10**decimals
        if np.abs(scaled - scaled.round()).max() < 1e-4:
            return 10.0**-decimals
    return 10.0**-_MOST_DECIMALS


def _rounding(step: float, count: Array | int, total: Array | float) -> Array:
    """The most by which a total may differ from the sum of its parts, if all are shown to the same place."""
    return step * (_HALF_A_PLACE + np.sqrt(count) / 2) + 1e-9 * np.abs(total)


def _own_step(total: Array | float) -> Array:
    """The place to which a total may have been rounded, keeping from two to six figures. With more, it is zero."""
    size = np.abs(total)
    first = 10.0 ** np.floor(np.log10(size))
    step = np.zeros_like(size)
    for figures in range(6, 1, -1):
        place = first / 10 ** (figures - 1)
        step = np.where(np.abs(size / place - np.round(size / place)) < 1e-6, place, step)
    return step


def _allowance(step: float, count: Array | int, total: Array | float) -> Array:
    """The most by which a total may differ from the sum of its parts, if it may have been rounded further than they."""
    return np.maximum(_rounding(step, count, total), _HALF_A_PLACE * _own_step(total))


def _sum(table: Numbers, column: int, row: int, parts: Indices, step: float, spare: float, times: int = 1) -> Sum:
    own = table.values[column, row]
    miss = abs(table.values[column, parts].sum() / times - own)
    is_rounded = bool(miss > _rounding(step, len(parts) + 1, own))
    return Sum(row=row, parts=parts, column=column, spare=spare, is_rounded=is_rounded)


def _of_all_others(table: Numbers, column: int, rows: Indices, step: float) -> Iterator[Sum]:
    """The row that adds up all the others. They come to it once, or two `times` where subtotals stand among them."""
    values = table.values[column, rows]
    multiples = (1, 2) if len(rows) >= _FEWEST_WITH_SUBTOTALS else (1,)
    for times in multiples:
        misses = np.abs((values.sum() - values) / times - values)
        # Of rows that do equally well, the last is taken.
        place = len(rows) - 1 - int(misses[::-1].argmin())
        if misses[place] <= _allowance(step, len(rows), values[place]):
            parts = np.delete(rows, place)
            is_at_an_end = place in (0, len(rows) - 1)
            bits = _evidence(table, column, rows[place], parts, step, times=times)
            needed = _ALL_FROM_AN_END if is_at_an_end and times == 1 else _ALL_FROM_THE_MIDDLE
            yield _sum(table, column, rows[place], parts, step, spare=bits - needed, times=times)


def _of_runs(table: Numbers, column: int, rows: Indices, step: float) -> Iterator[Sum]:
    """Rows that add up a run of the rows just before them, in the order given."""
    places, starts = _run_starts(table.values[column, rows], step)

    # Runs that follow each other from the table's end bear each other out.
    first_total_after = dict(zip(starts[::-1].tolist(), places[::-1].tolist(), strict=True))
    start = 0
    carried = 0.0
    for _ in range(_MOST_WEIGHED):
        place = first_total_after.get(start)
        if place is None:
            break
        row = int(rows[place])
        parts = rows[start:place]
        carried += _evidence(table, column, row, parts, step)
        yield _sum(table, column, row, parts, step, spare=carried - _A_RUN)
        start = place + 1
        carried = max(carried, 0)

    # Then the most promising runs are weighed alone, wherever they start.
    promise = _agreements(table.values[:, rows], column, places, starts) + table.hints[rows[places]]
    for index in np.lexsort((starts - places, -promise))[:_MOST_WEIGHED]:
        row = int(rows[places[index]])
        parts = rows[starts[index] : places[index]]
        # Some run comes within one part of any number.
        needed = _ANY_RUN + math.log2(len(rows) * len(parts))
        bits = _evidence(table, column, row, parts, step)
        yield _sum(table, column, row, parts, step, spare=bits - needed)


def _run_starts(values: Array, step: float) -> tuple[Indices, Indices]:
    """The places whose value is the sum of two or more just before, and where those start."""
    before = np.concatenate([[0], np.cumsum(values)[:-1]])
    # A run starts where the running sum was less by just the value.
    wanted = before - values
    order = np.argsort(before, kind="stable")
    above = np.clip(np.searchsorted(before[order], wanted), 1, len(values) - 1)
    lower = order[above - 1]
    upper = order[above]
    starts = np.where(np.abs(before[lower] - wanted) < np.abs(before[upper] - wanted), lower, upper)
    counts = np.arange(len(values)) - starts
    found: Mask = (counts >= 2) & (np.abs(before[starts] - wanted) <= _allowance(step, np.abs(counts), values))
    return np.flatnonzero(found), starts[found]


def _agreements(values: Array, column: int, places: Indices, starts: Indices) -> Array:
    """Roughly, the bits that the other columns would give each run. It says which runs are worth weighing."""
    weights = values[column]
    bits = np.zeros(len(places))
    for other in np.delete(values, column, axis=0):
        filled = np.nan_to_num(other)
        totals = np.concatenate([[0], np.cumsum(filled)])
        moments = np.concatenate([[0], np.cumsum(filled * weights)])
        total = totals[places] - totals[starts]
        mean = (moments[places] - moments[starts]) / weights[places]
        miss = np.minimum(np.abs(filled[places] - total), np.abs(filled[places] - mean)) / (np.ptp(filled) or 1)
        bits += np.where(np.isnan(other[places]), _FOR_A_BLANK, -np.log2(np.clip(miss, 1e-4, 1)))
    return bits


def _evidence(table: Numbers, column: int, row: int, parts: Indices, step: float, times: int = 1) -> float:
    """The bits for a row's being the total of its parts, from its own column, its name and the other columns."""
    weights = table.values[column, parts]
    own = table.values[column, row]
    bits = _sum_bits(weights, own, step, times) - math.log2(times)
    if any(_are_ratings(table.values[index, parts], table.values[index, row]) for index in table.powers):
        bits = min(bits, _FOR_RATINGS)
    bits += min(_FOR_EACH_FURTHER_PART * (len(parts) // times - 2), _MOST_FOR_PARTS)
    closing_hint = table.closing_hints[row] if row > parts.max() else 0
    bits += table.hints[row] + closing_hint
    others: list[float] = []
    blanks = 0
    for index, values in enumerate(table.values):
        cells = values[parts]
        if index == column or np.isnan(cells).any():
            continue
        if np.isnan(values[row]):
            blanks += 1
        else:
            others.append(_other_bits(cells, values[row], weights, times))
    against = max(sum(other for other in others if other < 0), -_MOST_AGAINST)
    in_favour = sum(other for other in others if other > 0)
    for_blanks = min(_FOR_A_BLANK * blanks, _MOST_FOR_BLANKS)
    return float(bits + for_blanks + against + in_favour)


def _are_ratings(parts: Array, total: float) -> bool:
    """Whether the total and most of its parts are usual sizes of motors, which a true total seldom is."""
    return total in _RATINGS and math.isclose(parts.sum(), total) and bool(np.isin(parts, _RATINGS).mean() >= 0.5)


def _sum_bits(parts: Array, total: float, step: float, times: int = 1) -> float:
    """The bits that a sum gives by itself: log2(total / grain).

    The grain is the largest amount of which all the numbers are multiples. So the total is one among total / grain
    that numbers as round as these could have had.
    """
    miss = abs(parts.sum() - total * times)
    sizes = np.abs(np.append(parts, total * times))
    grain = step * int(np.gcd.reduce(np.minimum(sizes / step, 2.0**62).round().astype(np.int64)))
    if miss > step / 2:
        own_step = float(_own_step(total))
        is_rounded = grain < own_step / 2 and miss <= _HALF_A_PLACE * own_step * times
        if is_rounded and (grain > step or miss > times * _rounding(step, len(parts) + 1, total)):
            return math.log2(abs(total) / own_step) - _AGAINST_ROUNDING
        if grain > step:
            return -math.inf
        grain = step + 2 * miss
    # Multiples of one number, as a barge's displacements are, are round too.
    least = sizes.min()
    if least > 10 * step and np.abs(sizes / least - (sizes / least).round()).max() < 2 * step / least:
        grain = max(grain, least)
    return math.log2(abs(total * times) / (grain or step))


def _other_bits(cells: Array, own: float, weights: Array, times: int) -> float:
    """The bits that another column gives, whose `cells` are those of the parts.

    In a total, such a column has its own sum, a mean such as a centre of gravity, an extreme or a zero.
    """
    step = _step(np.append(cells, own))
    spread = float(np.ptp(cells))
    if not cells.any():
        return -_AGAINST_BEYOND if own else 0.0
    is_sum = abs(cells.sum() - own * times) <= _allowance(step, len(cells), own)
    bits = _sum_bits(cells, own, step, times) if is_sum and own else -math.inf
    if bits > -math.inf:
        # A column in proportion to the first, as volume is to mass, says nothing new.
        is_echo = np.abs(cells - weights * cells.sum() / (weights.sum() or 1)).max() <= 2 * step
        return 0.0 if is_echo or np.count_nonzero(cells) < 2 else max(bits, 0.0)
    # A total's mean is often shown with more decimals than its parts, or with one fewer.
    near = min(_step(np.array([own])), 10 * step) * _HALF_A_PLACE + 0.002 * spread
    miss = float(abs(own - cells @ weights / (weights.sum() or 1)))
    if spread and miss <= near:
        return max(math.log2(spread / (2 * max(miss, min(near, step / 2), 0.001 * spread))), 0.0)
    if own in (0, cells.min(), cells.max()) or abs(own - cells.mean()) <= near:
        return 0.0 if not spread or not own else -_AGAINST_AN_EXTREME
    return -_AGAINST_WITHIN if cells.min() < own < cells.max() else -_AGAINST_BEYOND


def counts_rows(values: Array) -> bool:
    """Whether a column only numbers the rows."""
    return bool(len(values) > 2 and values[0] in (0, 1) and (np.diff(values) == 1).all())
