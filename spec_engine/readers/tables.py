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
    columns: dict[str, ListValue] = {}
    numeric, texts = [], []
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
            values = [Quantity(unit.to_si(one), unit.dimension, unit) if unit else Quantity(one) for one in numbers]
            written = np.full(len(cells), np.nan)
            written[[bool(cell.text) for cell in cells]] = numbers
            numeric.append(NumericColumn(index, name, unit, written))
        elif all(cell.text.lower() in _TRUTHS for cell in filled):
            values = [_TRUTHS[cell.text.lower()] for cell in filled]
        else:
            values = [Text(_as_typed(cell.text), origin=cell.span) for cell in filled]
            texts.append(index)
        columns[name] = _with_blanks(cells, values, unit)
    look_for_totals(sheet, numeric, texts)
    for index in texts:
        if sheet.header[index].text.lower() in ("unit", "units"):
            _doubt_other_units(sheet, index, numeric)
    return Table(columns, label)


def _doubt_other_units(sheet: Sheet, index: int, numeric: Sequence[NumericColumn]) -> None:
    """A column of units is only text, so a row in kg under a header in t would be read in t."""
    headed = [column.unit for column in numeric if column.unit]
    for cell in {row[index].text: row[index] for row in sheet.rows if row[index].text}.values():
        with suppress(InputError):
            own = parse_unit(cell.text)
            alike = [unit for unit in headed if unit.dimension == own.dimension]
            if alike and not any(math.isclose(unit.factor, own.factor) for unit in alike):
                words = f"is not used as a unit: every row is read in {alike[0].text}"
                _doubt(sheet, cell, words, "Give every row in the header's unit.")


def _as_typed(text: str) -> str:
    """Text that looks alike must compare as equal, whatever its accents and spaces are made of."""
    return text if text.isascii() else re.sub("[\u00a0\u202f]", " ", unicodedata.normalize("NFC", text))


def _with_blanks(cells: Sequence[Cell], values: Sequence[Value], unit: Unit | None) -> ListValue:
    like, remaining = Quantity.of(math.nan, unit.text) if unit else None, iter(values)
    items = (
        next(remaining) if cell.text else Missing(f"the cell at {cell.span.location} is blank", like, left_out=True)
        for cell in cells
    )
    return ListValue(tuple(items), like)


def _numbers(sheet: Sheet, heading: Cell, cells: Sequence[Cell], unit: Unit | None) -> list[float]:
    """In the column's unit. A cell that shows 90 % means that, whatever the header says."""
    numbers = [sheet.number(cell, may_be_per_cent=True) for cell in cells]
    signed = [cell.text.endswith("%") for cell in cells]
    is_in_per_cent = bool(unit and re.match(r"%|percent\b", unit.text))
    if any(signed) and unit and any(unit.dimension) and not is_in_per_cent:
        cell = cells[signed.index(True)]
        raise cell.error(f"this cell shows {cell.text}, but its column is in {unit.text}", "write it as a plain number")
    bare = [(cell, number) for cell, number, has_sign in zip(cells, numbers, signed, strict=True) if not has_sign]
    if is_in_per_cent:
        is_large = any(abs(number) > 1 for number, has_sign in zip(numbers, signed, strict=True) if has_sign)
        if odd := next((cell for cell, number in bare if is_large and 0 < abs(number) < 1), None):
            _doubt(sheet, odd, f"is read as {odd.text} %, though it may be a share of 1", "Give each cell its % sign.")
        return numbers
    says_per_cent = any(signed) or re.search(r"(?i)%|\b(percent(age)?|pct)\b", heading.text.replace("_", " "))
    if says_per_cent and not unit and (odd := next((cell for cell, number in bare if abs(number) > 1), None)):
        _doubt(sheet, odd, f"is read as a plain number, and not as {odd.text} %", "Write [%] after the column's name.")
    hundred = 100 * (unit.factor if unit else 1)
    return [number / hundred if has_sign else number for number, has_sign in zip(numbers, signed, strict=True)]


def _doubt(sheet: Sheet, cell: Cell, words: str, advice: str) -> None:
    sheet.doubts.append(
        Doubt("ambiguous_number", f"{cell.text}, in line {cell.span.line}, {words}.", advice, span=cell.span)
    )
