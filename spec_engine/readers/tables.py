"""A CSV file as a table of the language."""

import math
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from spec_engine.language.diagnostics import InputError
from spec_engine.language.doubts import Doubt
from spec_engine.language.units import Unit, parse_unit
from spec_engine.language.values import ListValue, Missing, Quantity, Table, Text, Value
from spec_engine.readers.sheets import Cell, Sheet
from spec_engine.readers.totals import NumericColumn, look_for_totals

_TRUTHS = {"true": True, "false": False}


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
        cells = [row[index] for row in sheet.rows]
        filled = [cell for cell in cells if cell.text]
        values: Sequence[Value]
        if unit or sheet.are_numbers(filled):
            numbers = _numbers(sheet, heading, filled, unit)
            values = [_quantity(number, unit) for number in numbers]
            written = np.full(len(cells), np.nan)
            written[[bool(cell.text) for cell in cells]] = numbers
            numeric.append(NumericColumn(index=index, name=name, unit=unit, values=written))
        elif all(cell.text.lower() in _TRUTHS for cell in filled):
            values = [_TRUTHS[cell.text.lower()] for cell in filled]
        else:
            values = [Text(_as_typed(cell.text), origin=cell.span) for cell in filled]
            text_columns.append(index)
        columns[name] = _with_blanks(cells, values, unit)
    look_for_totals(sheet, numeric, text_columns)
    for index in text_columns:
        if sheet.header[index].text.lower() in ("unit", "units"):
            _doubt_other_units(sheet, index, numeric)
    return Table(columns, label)


def _quantity(number: float, unit: Unit | None) -> Quantity:
    if unit:
        return Quantity(unit.to_si(number), unit.dimension, unit)
    return Quantity(number)


def _doubt_other_units(sheet: Sheet, index: int, numeric: Sequence[NumericColumn]) -> None:
    """A column of units is only text, so a row in kg under a header in t would be read in t."""
    header_units = [column.unit for column in numeric if column.unit]
    cell_by_text = {row[index].text: row[index] for row in sheet.rows if row[index].text}
    for cell in cell_by_text.values():
        with suppress(InputError):
            row_unit = parse_unit(cell.text)
            alike = [unit for unit in header_units if unit.dimension == row_unit.dimension]
            if alike and not any(math.isclose(unit.factor, row_unit.factor) for unit in alike):
                words = f"is not used as a unit: every row is read in {alike[0].text}"
                _doubt(sheet, cell, words, "Give every row in the header's unit.")


def _as_typed(text: str) -> str:
    """Text that looks alike must compare as equal, whatever its accents and spaces are made of."""
    return text if text.isascii() else re.sub("[\u00a0\u202f]", " ", unicodedata.normalize("NFC", text))


def _with_blanks(cells: Sequence[Cell], values: Sequence[Value], unit: Unit | None) -> ListValue:
    """A whole column, from the `values` of its filled cells."""
    like = Quantity.of(math.nan, unit.text) if unit else None
    remaining = iter(values)
    items: list[Value] = []
    for cell in cells:
        if cell.text:
            items.append(next(remaining))
        else:
            items.append(Missing(f"the cell at {cell.span.location} is blank", like, left_out=True))
    return ListValue(tuple(items), like)


def _numbers(sheet: Sheet, heading: Cell, cells: Sequence[Cell], unit: Unit | None) -> list[float]:
    """The numbers of the cells, in the column's unit. A cell that shows 90 % means that, whatever the header says."""
    numbers = [sheet.number(cell, may_be_per_cent=True) for cell in cells]
    shown = list(zip(cells, numbers, strict=True))
    with_sign = [(cell, number) for cell, number in shown if cell.text.endswith("%")]
    bare = [(cell, number) for cell, number in shown if not cell.text.endswith("%")]

    if unit and re.match(r"%|percent\b", unit.text):
        shares = [cell for cell, number in bare if 0 < abs(number) < 1]
        if shares and any(abs(number) > 1 for _, number in with_sign):
            words = f"is read as {shares[0].text} %, though it may be a share of 1"
            _doubt(sheet, shares[0], words, "Give each cell its % sign.")
        return numbers

    if with_sign and unit and any(unit.dimension):
        cell, _ = with_sign[0]
        raise cell.error(f"this cell shows {cell.text}, but its column is in {unit.text}", "write it as a plain number")
    says_per_cent = with_sign or re.search(r"(?i)%|\b(percent(age)?|pct)\b", heading.text.replace("_", " "))
    if says_per_cent and not unit:
        large = [cell for cell, number in bare if abs(number) > 1]
        if large:
            words = f"is read as a plain number, and not as {large[0].text} %"
            _doubt(sheet, large[0], words, "Write [%] after the column's name.")
    hundred = 100 * unit.factor if unit else 100
    return [number / hundred if cell.text.endswith("%") else number for cell, number in shown]


def _doubt(sheet: Sheet, cell: Cell, words: str, advice: str) -> None:
    sheet.doubts.append(
        Doubt("ambiguous_number", f"{cell.text}, in line {cell.span.line}, {words}.", advice, span=cell.span)
    )
