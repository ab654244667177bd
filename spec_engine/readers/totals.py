"""A total among a table's rows would count its parts twice. One that says so is refused, and any other is doubted."""

import re
from collections.abc import Sequence

import numpy as np
from attrs import frozen

from solvers.common import Array
from spec_engine.language.doubts import Doubt
from spec_engine.language.units import Dimension, Unit
from spec_engine.readers.sheets import Cell, Sheet
from spec_engine.readers.sums import Numbers, Sum, counts_rows, sums

_OPENING = (
    r"(grand |sub-?|zwischen)?(tota+l[set]?|sum(ma?|me|a)?|somme|gesamt\w*|razem|ogółem|celkem|ukupno|итого|всего)"
)
_OPENS_WITH_A_WORD = re.compile(rf"(?i){_OPENING}\b")
_WORD = re.compile(
    rf"(?i)\b({_OPENING}|\w+summ[ae]|(del|total)sum|insgesamt|totaux|totali|somma|soma|i ?alt|yhteensä|kokku|kopā"
    r"|iš viso|összesen|spolu|skupaj|součet|łącznie|toplam|σύνολο|итог|разом|усього|всього|общо|jumlah|tổng( cộng)?"
    r"|samtals|المجموع|الإجمالي)\b|[合小总總総][计計]|[합소총]계|^[Σ∑计計](?!\w)"
)
_NAME_OF_A_SUM = re.compile(r"(?i)\b(light ?(ship|weight)|dead ?weight|dwt|displacement|overall|all|combined)\b")
_FOR_A_WORD, _FOR_NO_NAME, _FOR_CAPITALS, _FOR_A_NAME_OF_A_SUM = 8.0, 6.0, 4.0, 3.0
_WITH_NO_NAMES = -6.0
_ROUGHLY = 0.01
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
        return not self.unit or self.unit.dimension not in _INTENSIVE or "length" in self.name.lower()

    @property
    def is_an_axis(self) -> bool:
        """As the draughts of a hydrostatic table are, so that each row stands for one of them."""
        steps = np.diff(self.values)
        return not self.is_additive and bool(steps.any() and ((steps >= 0).all() or (steps <= 0).all()))

    @property
    def is_shared_out(self) -> bool:
        is_share_or_time = not self.unit or self.unit.dimension in (Dimension(), Dimension(time=1))
        return is_share_or_time and bool(np.isclose(np.nansum(self.values), _WHOLES, rtol=0.002).any())


@np.errstate(all="ignore")
def look_for_totals(sheet: Sheet, numeric: Sequence[NumericColumn], texts: Sequence[int]) -> None:
    """`texts` are the places of the columns of text."""
    words = {
        place: row[index]
        for index in texts[::-1]
        for place, row in enumerate(sheet.rows)
        if _WORD.search(row[index].text)
    }
    _refuse_the_obvious(sheet, numeric, texts, words)
    columns = sorted((one for one in numeric if not counts_rows(one.values)), key=lambda one: not one.is_additive)
    del columns[_MOST_COLUMNS:]
    if not columns or (not texts and numeric[0].is_an_axis):
        return
    table = _with_hints(np.array([one.values for one in columns]), sheet, texts, words)
    additive = [index for index, one in enumerate(columns) if one.is_additive and not one.is_shared_out]
    found: dict[int, Sum] = {}
    for index in (additive or range(len(columns) if words else 0))[:_MOST_SEARCHED]:
        for one in sums(table, index):
            if one.row in words and one.spare >= 0:
                raise _counts_twice(words[one.row])
            if (additive and one.spare >= 0) or (one.row in words and one.spare > -np.inf):
                found.setdefault(int(one.row), one)
    said = [_said(sheet, texts, found[place], columns[found[place].column]) for place in sorted(found)[:_MOST_LISTED]]
    stale = [place for place in words if place not in found and _is_near_a_sum(place, words[place], columns)]
    said += [
        f'Line {words[place].span.line} is called "{words[place].text}", though it is no exact sum.'
        for place in stale[:_MOST_LISTED]
    ]
    if said:
        first = sheet.rows[min([*found, *stale])][0]
        message = " ".join([*said, "A total would count its parts twice."])
        sheet.doubts.append(Doubt("total_row", message, span=first.span))


def _counts_twice(cell: Cell) -> Exception:
    return cell.error("this total adds up other rows, which would then count twice", "delete it, and use sum(…)")


def _refuse_the_obvious(
    sheet: Sheet, numeric: Sequence[NumericColumn], texts: Sequence[int], words: dict[int, Cell]
) -> None:
    """Below its parts: one whose name opens with such a word, or the last row, if it alone has no name."""
    opening = sorted(place for place, cell in words.items() if place >= 2 and _OPENS_WITH_A_WORD.match(cell.text))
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


def _with_hints(values: Array, sheet: Sheet, texts: Sequence[int], words: dict[int, Cell]) -> Numbers:
    if not texts:
        # With no names, a total has nothing in the column that tells the rows apart.
        is_blank = np.array([not row[0].text for row in sheet.rows])
        return Numbers(values, np.where(is_blank, _FOR_NO_NAME, _WITH_NO_NAMES), np.zeros(len(is_blank)))
    names = [row[texts[0]].text for row in sheet.rows]
    hints = np.zeros(len(names))
    for marked, bits in (
        (np.array([not name for name in names]), _FOR_NO_NAME),
        (np.array([name.isupper() and len(name) > 3 for name in names]), _FOR_CAPITALS),
    ):
        hints[marked] = bits if marked.mean() < 0.5 else 0
    hints[list(words)] = _FOR_A_WORD
    closing = [_FOR_A_NAME_OF_A_SUM if _NAME_OF_A_SUM.search(name) else 0.0 for name in names]
    return Numbers(values, hints, np.array(closing))


def _is_near_a_sum(place: int, word: Cell, columns: Sequence[NumericColumn]) -> bool:
    """A total that was not kept up to date, or that has a margin in it, or only one part."""
    is_bare = not re.search(r"[^\W\d]", _WORD.sub("", word.text))
    for values in (one.values for one in columns if one.is_additive):
        if len(values) > 2 and (own := np.nan_to_num(values[place])):
            if is_bare or own in (
                values[place - 1] if place else 0,
                values[place + 1] if place < len(values) - 1 else 0,
            ):
                return True
            if place in (0, len(values) - 1) and abs(np.nansum(values) / own - 2) < 10 * _ROUGHLY:
                return True
    return False


def _said(sheet: Sheet, texts: Sequence[int], found: Sum, column: NumericColumn) -> str:
    row = sheet.rows[found.row]
    name = f' ("{row[texts[0]].text}")' if texts and row[texts[0]].text else ""
    first, last = (sheet.rows[place][0].span.line for place in (found.parts.min(), found.parts.max()))
    return (
        f"In line {row[0].span.line}{name}, the `{column.name}` of {row[column.index].text} adds up the rows from line "
        f"{first} to line {last}."
    )
