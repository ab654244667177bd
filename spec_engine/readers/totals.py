"""A total among a table's rows would count its parts twice. One that says so is refused, and any other is doubted."""

import re
from collections.abc import Callable, Sequence

import numpy as np
from attrs import frozen

from solvers.common import Array
from spec_engine.language.doubts import Doubt
from spec_engine.language.units import Dimension, Unit
from spec_engine.readers.sheets import Cell, Sheet
from spec_engine.readers.sums import Numbers, Sum, counts_rows, sums
from spec_engine.readers.total_names import NAME_OF_A_SUM, OPENS_WITH_A_WORD, WORD, hints_at_a_total, says_nothing_else

_REMARKS = re.compile(r"(?i)remark|note|comment|source|basis")
# The bits of evidence that a row's name gives for its being a total. See `sums`.
_FOR_A_WORD = 8.0
_FOR_NO_NAME = 6.0
_FOR_CAPITALS = 4.0
_FOR_A_NAME_OF_A_SUM = 3.0
_WITH_NO_NAMES = -6.0
# A row that is called a total is refused if it is within this share of a sum.
_ROUGHLY = 0.01
# The total of a single part may differ from it by this share.
_MOST_MARGIN = 0.25
_KILOMETRE = 1000.0
# How many columns are weighed and searched for sums, and how many rows a message lists.
_MOST_COLUMNS = 24
_MOST_SEARCHED = 8
_MOST_LISTED = 5
_WHOLES = (1, 100, 24, 365, 8760)
"""Shares and times add up to these, and one of them is often half."""
_INTENSIVE = {
    Dimension(length=1),
    Dimension(angle=1),
    Dimension(temperature=1),
    Dimension(time=-1),
    Dimension(angle=1, time=-1),
    Dimension(length=1, time=-1),
    Dimension(mass=1, length=-3),
    Dimension(mass=1, length=-1, time=-2),
    Dimension(mass=1, length=2, time=-3, current=-1),
}
"""Positions, angles, temperatures, frequencies, speeds, densities, pressures and voltages are not added up."""


@frozen(eq=False, kw_only=True)
class NumericColumn:
    index: int
    name: str
    unit: Unit | None
    values: Array
    """As they are written, with NaN for a blank."""

    @property
    def is_additive(self) -> bool:
        if not self.unit or self.unit.dimension not in _INTENSIVE:
            return True
        return "length" in self.name.lower() or self.is_a_distance

    @property
    def is_a_distance(self) -> bool:
        """Whether it is a distance that is sailed, and no position on board."""
        if not self.unit or self.unit.dimension != Dimension(length=1):
            return False
        is_far = bool((self.values * self.unit.factor >= _KILOMETRE).any())
        return self.unit.factor >= _KILOMETRE or (is_far and "dist" in self.name.lower())

    @property
    def is_a_power(self) -> bool:
        if self.unit:
            return self.unit.dimension == Dimension(mass=1, length=2, time=-3)
        return "kw" in self.name.lower()

    @property
    def is_an_axis(self) -> bool:
        """Whether it runs one way as the draughts of a hydrostatic table do, so that each row stands for one value."""
        steps = np.diff(self.values)
        is_a_position = not self.is_additive or self.is_a_distance
        return is_a_position and bool(steps.any() and ((steps >= 0).all() or (steps <= 0).all()))

    @property
    def is_shared_out(self) -> bool:
        """Whether it holds shares or times that add up to a whole."""
        is_share_or_time = not self.unit or self.unit.dimension in (Dimension(), Dimension(time=1))
        return is_share_or_time and bool(np.isclose(np.nansum(self.values), _WHOLES, rtol=0.002).any())


@np.errstate(all="ignore")
def look_for_totals(sheet: Sheet, numeric: Sequence[NumericColumn], text_columns: Sequence[int]) -> None:
    """Refuse a row that is plainly a total, and add a doubt to the sheet for those that may be."""
    worded = _named(sheet, text_columns, WORD.search)
    # A spec that quotes a total's name picks it out or filters it out, so that one is only doubted.
    refusable = dict(worded)
    if worded:
        for place in _named(sheet, text_columns, lambda text: text in sheet.quoted and WORD.search(text)):
            del refusable[place]
    _refuse_the_obvious(sheet, numeric, text_columns, refusable)

    columns = [column for column in numeric if not counts_rows(column.values)]
    columns.sort(key=lambda column: not column.is_additive)
    columns = columns[:_MOST_COLUMNS]
    if not columns or (not text_columns and numeric[0].is_an_axis):
        return
    name_columns = [index for index in text_columns if not _REMARKS.search(sheet.header[index].text)]
    called = _named(sheet, name_columns, hints_at_a_total)
    hinted = called | worded
    table = _with_hints(columns, sheet, text_columns, hinted)
    found = _likely_sums(table, columns, hinted, refusable)
    inexact = sorted(_large_enough(called, columns) - set(found))
    if not found and not inexact:
        return

    sentences = []
    for place in sorted(found)[:_MOST_LISTED]:
        sentences.append(_describe(sheet, text_columns, found[place], columns[found[place].column]))
    for place in inexact[:_MOST_LISTED]:
        cell = called[place]
        sentences.append(f'Line {cell.span.line} is called "{cell.text}", though it is no exact sum.')
    sentences.append("A total would count its parts twice.")
    first_row = sheet.rows[min([*found, *inexact])]
    sheet.doubts.append(Doubt("total_row", " ".join(sentences), span=first_row[0].span))


def _likely_sums(
    table: Numbers, columns: Sequence[NumericColumn], hinted: dict[int, Cell], refusable: dict[int, Cell]
) -> dict[int, Sum]:
    """The sums that are unlikely to be chance, or whose name hints at a total, by row."""
    additive = [index for index, column in enumerate(columns) if column.is_additive and not column.is_shared_out]
    searched = additive
    if hinted and not additive:
        searched = list(range(len(columns)))
    found: dict[int, Sum] = {}
    for index in searched[:_MOST_SEARCHED]:
        for total in sums(table, index):
            is_proven = total.spare >= 0
            if total.row in refusable and is_proven and not total.is_rounded:
                raise _counts_twice(refusable[total.row])
            if (additive and is_proven) or (total.row in hinted and total.spare > -np.inf):
                found.setdefault(int(total.row), total)
    return found


def _named(sheet: Sheet, text_columns: Sequence[int], says_so: Callable[[str], object]) -> dict[int, Cell]:
    """The first cell that says so, by row, for the rows that have one."""
    found = {}
    for index in reversed(text_columns):
        column = sheet.columns[index]
        sayings = {text for text in set(column.texts) if says_so(text)}
        for place, text in enumerate(column.texts):
            if text in sayings:
                found[place] = column.cell(place)
    return found


def _counts_twice(cell: Cell) -> Exception:
    return cell.error("this total adds up other rows, which would then count twice", "delete it, and use sum(…)")


def _refuse_the_obvious(
    sheet: Sheet, numeric: Sequence[NumericColumn], text_columns: Sequence[int], words: dict[int, Cell]
) -> None:
    """Refuse a sum of the rows above whose name opens with a word for a total, or that is last and has no name."""
    opening = sorted(place for place, cell in words.items() if place >= 2 and OPENS_WITH_A_WORD.match(cell.text))
    is_nameless = len(sheet.rows) > 2 and bool(text_columns) and not sheet.rows[-1][text_columns[0]].text
    if not opening and not is_nameless:
        return
    for column in numeric:
        values = np.nan_to_num(column.values)
        before = np.concatenate([[0], np.cumsum(values)])
        highest = np.maximum.accumulate(before)
        for place in opening:
            own = values[place]
            near = _ROUGHLY * abs(own)
            starts = [0]
            # A subtotal adds up only the last few.
            start = int(np.searchsorted(highest, before[place] - own - near))
            if start <= place - 2:
                starts.append(start)
            if own and (np.abs(before[place] - before[starts] - own) <= near).any():
                raise _counts_twice(words[place])
        if is_nameless and values[-1] and np.isclose(before[-2], values[-1], rtol=1e-6, atol=0):
            raise _counts_twice(sheet.rows[-1][0])


def _with_hints(
    columns: Sequence[NumericColumn], sheet: Sheet, text_columns: Sequence[int], words: dict[int, Cell]
) -> Numbers:
    """The numeric columns, with the evidence that each row's name gives."""
    values = np.array([column.values for column in columns])
    powers = [index for index, column in enumerate(columns) if column.is_a_power]
    if not text_columns:
        # With no names, a total has nothing in the column that tells the rows apart.
        is_blank = np.array([not text for text in sheet.columns[0].texts])
        hints = np.where(is_blank, _FOR_NO_NAME, _WITH_NO_NAMES)
        return Numbers(values=values, hints=hints, closing_hints=np.zeros(len(hints)), powers=powers)
    names = sheet.columns[text_columns[0]].texts
    is_blank = np.array([not name for name in names])
    is_in_capitals = np.array([name.isupper() and len(name) > 3 for name in names])
    hints = np.zeros(len(names))
    for is_marked, bits in ((is_blank, _FOR_NO_NAME), (is_in_capitals, _FOR_CAPITALS)):
        # What most rows have marks none of them out.
        if is_marked.mean() < 0.5:
            hints[is_marked] = bits
    hints[list(words)] = _FOR_A_WORD
    closing_hints = np.array([_FOR_A_NAME_OF_A_SUM if NAME_OF_A_SUM.search(name) else 0.0 for name in names])
    return Numbers(values=values, hints=hints, closing_hints=closing_hints, powers=powers)


def _large_enough(called: dict[int, Cell], columns: Sequence[NumericColumn]) -> set[int]:
    """Rows that are called a total and could be one: out of date, with a margin in it, or of only one part.

    Its parts would lie between it and the next such row. So a list of nothing but totals has none.
    """
    additive = [column for column in columns if column.is_additive]
    # A column with no unit may only number the items.
    amounts = [column for column in additive if column.unit] or additive
    bounds = [-1, *sorted(called), len(columns[0].values)]
    doubted = set()
    for column in amounts[:_MOST_SEARCHED]:
        values = np.abs(np.nan_to_num(column.values))
        for last, place, following in zip(bounds, bounds[1:], bounds[2:], strict=False):
            own = values[place]
            above = values[last + 1 : place]
            below = values[place + 1 : following]
            is_bare = len(values) > 2 and says_nothing_else(called[place].text)
            if own and (is_bare or _may_close(own, above[above > 0]) or _may_head(own, below[below > 0])):
                doubted.add(place)
    return doubted


def _may_close(total: float, above: Array) -> bool:
    """A total is larger than most rows of its group, or than the last two, whatever was put among them later."""
    if len(above) < 2:
        return bool(len(above) and abs(total / above[0] - 1) <= _MOST_MARGIN)
    return bool(total > min(np.median(above), above[-2:].max()) or total == above[-1])


def _may_head(total: float, below: Array) -> bool:
    """Whether a total may stand above its parts.

    More is asked here, since a loading often opens with "Total lightship" and lists none of its parts.
    """
    parts = below[np.maximum.accumulate(below) <= total]
    return bool(total in parts[:1] or (len(parts) > 1 and parts.sum() >= total / 2))


def _describe(sheet: Sheet, text_columns: Sequence[int], found: Sum, column: NumericColumn) -> str:
    row = sheet.rows[found.row]
    name = f' ("{row[text_columns[0]].text}")' if text_columns and row[text_columns[0]].text else ""
    first = sheet.rows[found.parts.min()][0].span.line
    last = sheet.rows[found.parts.max()][0].span.line
    return (
        f"In line {row[0].span.line}{name}, the `{column.name}` of {row[column.index].text} adds up the rows from line "
        f"{first} to line {last}."
    )
