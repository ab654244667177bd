"""A CSV file as a table of the language."""

import math
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from solvers.common import Array
from spec_engine.language.cells import Cells, MadeItems
from spec_engine.language.diagnostics import InputError
from spec_engine.language.doubts import Doubt
from spec_engine.language.source import Span
from spec_engine.language.units import Unit, parse_unit
from spec_engine.language.values import ListValue, Missing, Quantity, Table, Text, Value
from spec_engine.readers.sheets import Cell, Sheet, SheetColumn
from spec_engine.readers.totals import NumericColumn, look_for_totals

_TRUTHS = ("true", "false")
# A longer column of text is left as the file's own strings, which take a quarter of the memory, until it is read.
_MOST_TEXTS_MADE = 20_000


def read_table(sheet: Sheet, label: str) -> Table:
    """A table whose columns each hold quantities, truths or texts. A blank cell is a missing value."""
    columns: dict[str, ListValue] = {}
    numeric: list[NumericColumn] = []
    text_columns: list[int] = []
    for index, heading in enumerate(sheet.header):
        title, unit = heading.heading()
        name = re.sub(r"\W+", "_", _as_typed(title)).strip("_")
        if not re.match(r"[^\W\d]", name):
            raise heading.error("this column has no name", "the first row names the columns, as in `speed [kn]`")
        if name in columns:
            raise heading.error(f"the table has two columns named `{name}`", "rename one")
        column = sheet.columns[index]
        if unit or sheet.are_numbers(column):
            written = _numbers(sheet, column, unit)
            numeric.append(NumericColumn(index=index, name=name, unit=unit, values=written))
            columns[name] = _quantities(column, written, unit)
        elif all(text.lower() in _TRUTHS for text in column.texts if text):
            truths = np.array([text.lower() == "true" for text in column.texts])
            columns[name] = ListValue(Cells(truths, False, _blanks(column, None)))
        else:
            columns[name] = _texts(column)
            text_columns.append(index)
    look_for_totals(sheet, numeric, text_columns)
    for index in text_columns:
        if sheet.header[index].text.lower() in ("unit", "units"):
            _doubt_other_units(sheet, index, numeric)
    return Table(columns, label)


@np.errstate(over="ignore")
def _quantities(column: SheetColumn, written: Array, unit: Unit | None) -> ListValue:
    if unit is None:
        return ListValue(Cells(written, Quantity(math.nan), _blanks(column, None)))
    like = Quantity(math.nan, unit.dimension, unit)
    return ListValue(Cells(written * unit.factor + unit.offset, like, _blanks(column, like)), like)


def _texts(column: SheetColumn) -> ListValue:
    # Only what is named here is kept, and not the sheet's other columns.
    source = column.source
    texts = column.texts
    starts = column.find_starts().copy()

    def value_in(row: int) -> Value:
        start = starts.item(row)
        span = Span(source, start, start + len(texts[row]))
        return Text(_as_typed(texts[row]), origin=span) if texts[row] else _blank(span, None)

    items = MadeItems(len(texts), value_in)
    return ListValue(items if len(items) > _MOST_TEXTS_MADE else tuple(items))


def _blanks(column: SheetColumn, like: Quantity | None) -> dict[int, Missing]:
    return {row: _blank(column.cell(row).span, like) for row, text in enumerate(column.texts) if not text}


def _blank(span: Span, like: Quantity | None) -> Missing:
    return Missing(f"the cell at {span.location} is blank", like, left_out=True)


def _doubt_other_units(sheet: Sheet, index: int, numeric: Sequence[NumericColumn]) -> None:
    """A column of units is only text, so a row in kg under a header in t would be read in t."""
    header_units = [column.unit for column in numeric if column.unit]
    column = sheet.columns[index]
    row_by_text = {text: row for row, text in enumerate(column.texts) if text}
    for cell in map(column.cell, row_by_text.values()):
        with suppress(InputError):
            row_unit = parse_unit(cell.text)
            alike = [unit for unit in header_units if unit.dimension == row_unit.dimension]
            if alike and not any(math.isclose(unit.factor, row_unit.factor) for unit in alike):
                words = f"is not used as a unit: every row is read in {alike[0].text}"
                _doubt(sheet, cell, words, "Give every row in the header's unit.")


def _as_typed(text: str) -> str:
    """Text that looks alike must compare as equal, whatever its accents and spaces are made of."""
    return text if text.isascii() else re.sub("[\u00a0\u202f]", " ", unicodedata.normalize("NFC", text))


def _numbers(sheet: Sheet, column: SheetColumn, unit: Unit | None) -> Array:
    """The numbers in the column's unit, with NaN for a blank. A cell that shows 90 % means that under any header."""
    numbers = sheet.numbers(column)
    sizes = np.abs(numbers)
    has_sign = np.array([text.endswith("%") for text in column.texts])

    if unit and re.match(r"%|percent\b", unit.text):
        is_a_share = ~has_sign & (sizes > 0) & (sizes < 1)
        if is_a_share.any() and (sizes[has_sign] > 1).any():
            cell = column.cell(int(is_a_share.argmax()))
            _doubt(
                sheet, cell, f"is read as {cell.text} %, though it may be a share of 1", "Give each cell its % sign."
            )
        return numbers

    if has_sign.any() and unit and any(unit.dimension):
        cell = column.cell(int(has_sign.argmax()))
        raise cell.error(f"this cell shows {cell.text}, but its column is in {unit.text}", "write it as a plain number")
    heading = sheet.header[column.index].text.replace("_", " ")
    says_per_cent = has_sign.any() or re.search(r"(?i)%|\b(percent(age)?|pct)\b", heading)
    is_large = ~has_sign & (sizes > 1)
    if says_per_cent and not unit and is_large.any():
        cell = column.cell(int(is_large.argmax()))
        words = f"is read as a plain number, and not as {cell.text} %"
        _doubt(sheet, cell, words, "Write [%] after the column's name.")
    hundred = 100 * unit.factor if unit else 100
    return np.where(has_sign, numbers / hundred, numbers)


def _doubt(sheet: Sheet, cell: Cell, words: str, advice: str) -> None:
    sheet.doubts.append(
        Doubt("ambiguous_number", f"{cell.text}, in line {cell.span.line}, {words}.", advice, span=cell.span)
    )
