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
_FOR_A_WORD, _FOR_NO_NAME, _FOR_CAPITALS, _FOR_A_NAME_OF_A_SUM = 8.0, 6.0, 4.0, 3.0
_WITH_NO_NAMES = -6.0
_ROUGHLY = 0.01
_MOST_MARGIN = 0.25
_KILOMETRE = 1000.0
_MOST_COLUMNS, _MOST_SEARCHED, _MOST_LISTED = 24, 8, 5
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


@frozen(eq=False)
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
        """One that is sailed, and no position on board."""
        if not self.unit or self.unit.dimension != Dimension(length=1):
            return False
        is_far = bool((self.values * self.unit.factor >= _KILOMETRE).any())
        return self.unit.factor >= _KILOMETRE or (is_far and "dist" in self.name.lower())

    @property
    def is_a_power(self) -> bool:
        return self.unit.dimension == Dimension(mass=1, length=2, time=-3) if self.unit else "kw" in self.name.lower()

    @property
    def is_an_axis(self) -> bool:
        """As the draughts of a hydrostatic table are, so that each row stands for one of them."""
        steps = np.diff(self.values)
        is_a_position = not self.is_additive or self.is_a_distance
        return is_a_position and bool(steps.any() and ((steps >= 0).all() or (steps <= 0).all()))

    @property
    def is_shared_out(self) -> bool:
        is_share_or_time = not self.unit or self.unit.dimension in (Dimension(), Dimension(time=1))
        return is_share_or_time and bool(np.isclose(np.nansum(self.values), _WHOLES, rtol=0.002).any())


@np.errstate(all="ignore")
def look_for_totals(sheet: Sheet, numeric: Sequence[NumericColumn], texts: Sequence[int]) -> None:
    """`texts` are the places of the columns of text."""
    words = _named(sheet, texts, WORD.search)
    # A spec that quotes a total's name picks it out or filters it out, so that one is only doubted.
    known = _named(sheet, texts, lambda text: text in sheet.quoted and WORD.search(text)) if words else {}
    unknown = {place: cell for place, cell in words.items() if place not in known}
    _refuse_the_obvious(sheet, numeric, texts, unknown)
    names = [index for index in texts if not _REMARKS.search(sheet.header[index].text)]
    called = _named(sheet, names, hints_at_a_total)
    hinted = called | words
    columns = sorted((one for one in numeric if not counts_rows(one.values)), key=lambda one: not one.is_additive)
    del columns[_MOST_COLUMNS:]
    if not columns or (not texts and numeric[0].is_an_axis):
        return
    table = _with_hints(columns, sheet, texts, hinted)
    additive = [index for index, one in enumerate(columns) if one.is_additive and not one.is_shared_out]
    found: dict[int, Sum] = {}
    for index in (additive or range(len(columns) if hinted else 0))[:_MOST_SEARCHED]:
        for one in sums(table, index):
            if one.row in unknown and one.spare >= 0 and not one.is_rounded:
                raise _counts_twice(words[one.row])
            if (additive and one.spare >= 0) or (one.row in hinted and one.spare > -np.inf):
                found.setdefault(int(one.row), one)
    said = [_said(sheet, texts, found[place], columns[found[place].column]) for place in sorted(found)[:_MOST_LISTED]]
    stale = sorted(_large_enough(called, columns) - set(found))
    said += [
        f'Line {called[place].span.line} is called "{called[place].text}", though it is no exact sum.'
        for place in stale[:_MOST_LISTED]
    ]
    if said:
        first = sheet.rows[min([*found, *stale])][0]
        message = " ".join([*said, "A total would count its parts twice."])
        sheet.doubts.append(Doubt("total_row", message, span=first.span))


def _named(sheet: Sheet, texts: Sequence[int], says_so: Callable[[str], object]) -> dict[int, Cell]:
    """For each row, the first of its cells that says so."""
    return {
        place: row[index] for index in texts[::-1] for place, row in enumerate(sheet.rows) if says_so(row[index].text)
    }


def _counts_twice(cell: Cell) -> Exception:
    return cell.error("this total adds up other rows, which would then count twice", "delete it, and use sum(…)")


def _refuse_the_obvious(
    sheet: Sheet, numeric: Sequence[NumericColumn], texts: Sequence[int], words: dict[int, Cell]
) -> None:
    """Below its parts: one whose name opens with such a word, or the last row, if it alone has no name."""
    opening = sorted(place for place, cell in words.items() if place >= 2 and OPENS_WITH_A_WORD.match(cell.text))
    is_nameless = len(sheet.rows) > 2 and bool(texts) and not sheet.rows[-1][texts[0]].text
    for column in numeric if opening or is_nameless else ():
        values = np.nan_to_num(column.values)
        before = np.concatenate([[0], np.cumsum(values)])
        highest = np.maximum.accumulate(before)
        for place in opening:
            # A subtotal adds up only the last few.
            own, near = values[place], _ROUGHLY * abs(values[place])
            start = np.searchsorted(highest, before[place] - own - near)
            starts = [0, start] if start <= place - 2 else [0]
            if own and (np.abs(before[place] - before[starts] - own) <= near).any():
                raise _counts_twice(words[place])
        if is_nameless and values[-1] and np.isclose(before[-2], values[-1], rtol=1e-6, atol=0):
            raise _counts_twice(sheet.rows[-1][0])


def _with_hints(
    columns: Sequence[NumericColumn], sheet: Sheet, texts: Sequence[int], words: dict[int, Cell]
) -> Numbers:
    values = np.array([one.values for one in columns])
    powers = [index for index, one in enumerate(columns) if one.is_a_power]
    if not texts:
        # With no names, a total has nothing in the column that tells the rows apart.
        is_blank = np.array([not row[0].text for row in sheet.rows])
        return Numbers(values, np.where(is_blank, _FOR_NO_NAME, _WITH_NO_NAMES), np.zeros(len(is_blank)), powers)
    names = [row[texts[0]].text for row in sheet.rows]
    hints = np.zeros(len(names))
    for marked, bits in (
        (np.array([not name for name in names]), _FOR_NO_NAME),
        (np.array([name.isupper() and len(name) > 3 for name in names]), _FOR_CAPITALS),
    ):
        hints[marked] = bits if marked.mean() < 0.5 else 0
    hints[list(words)] = _FOR_A_WORD
    closing = [_FOR_A_NAME_OF_A_SUM if NAME_OF_A_SUM.search(name) else 0.0 for name in names]
    return Numbers(values, hints, np.array(closing), powers)


def _large_enough(called: dict[int, Cell], columns: Sequence[NumericColumn]) -> set[int]:
    """Rows that are called a total and could be one: out of date, with a margin in it, or of only one part.

    Its parts would lie between it and the next such row. So a list of nothing but totals has none.
    """
    additive = [one for one in columns if one.is_additive]
    # A column with no unit may only number the items.
    amounts = [one for one in additive if one.unit] or additive
    bounds = [-1, *sorted(called), len(columns[0].values)]
    doubted = set()
    for values in (np.abs(np.nan_to_num(one.values)) for one in amounts[:_MOST_SEARCHED]):
        for last, place, following in zip(bounds, bounds[1:], bounds[2:], strict=False):
            own, above, below = values[place], values[last + 1 : place], values[place + 1 : following]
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
    """More is asked here, since a loading often opens with "Total lightship" and lists none of its parts."""
    parts = below[np.maximum.accumulate(below) <= total]
    return bool(total in parts[:1] or (len(parts) > 1 and parts.sum() >= total / 2))


def _said(sheet: Sheet, texts: Sequence[int], found: Sum, column: NumericColumn) -> str:
    row = sheet.rows[found.row]
    name = f' ("{row[texts[0]].text}")' if texts and row[texts[0]].text else ""
    first, last = (sheet.rows[place][0].span.line for place in (found.parts.min(), found.parts.max()))
    return (
        f"In line {row[0].span.line}{name}, the `{column.name}` of {row[column.index].text} adds up the rows from line "
        f"{first} to line {last}."
    )
