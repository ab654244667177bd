"""Delimited text as rows of cells that know their line."""

import csv
import re
from collections.abc import Mapping, Sequence
from itertools import pairwise, starmap, zip_longest

from attrs import field, frozen

from spec_engine.language import limits
from spec_engine.language.diagnostics import BadValueError, InputError
from spec_engine.language.doubts import Doubt
from spec_engine.language.source import Source, Span
from spec_engine.language.units import Unit, unit_in_a_header
from spec_engine.readers.ceilings import ceiling
from spec_engine.readers.marks import EITHER, NUMBER, Marks, Reading, is_number, plain_number, settle
from spec_engine.readers.number_formats import Display

_MOST_TITLES = 30
_LARGEST = 1e200


@frozen(eq=False)
class WorkbookText(Source):
    """A sheet of a workbook as delimited text."""

    numbers: frozenset[str] = frozenset()
    """Cells such as 1.025 that the workbook holds as numbers, so that their point is a decimal mark."""
    displays: Mapping[tuple[int, int], Display] = field(factory=dict)
    """By line and column, for the numbers whose format adds a unit or divides them."""


@frozen
class Cell:
    text: str
    span: Span
    column: int | None = None

    def error(self, message: str, advice: str = "") -> BadValueError:
        return BadValueError(message, advice, self.span)

    def heading(self) -> tuple[str, Unit | None]:
        """The name and the unit of `speed [kn]` or `speed (kn)`."""
        match = re.fullmatch(r"(.*?)\s*(?:\[(.*)\]|\((.*)\))", self.text, re.DOTALL)
        if not match:
            return self.text, None
        written = (match[2] or match[3] or "").strip()
        try:
            return match[1], unit_in_a_header(written) if written not in ("", "-") else None
        except InputError as error:
            raise self.error(error.message, error.advice) from None


@frozen
class Sheet:
    header: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]
    decimal_comma: bool
    marks: Sequence[Marks]
    exact: frozenset[str] = frozenset()
    doubts: list[str | Doubt] = field(factory=list)
    """What was read in the likelier of two ways. Plain text is a warning."""
    quoted: set[str] = field(factory=set)
    """The texts in quotes in the spec that reads it."""
    _doubted: set[int | None] = field(factory=set)

    def are_numbers(self, cells: Sequence[Cell]) -> bool:
        """Of a column that has no unit."""
        plain = (plain_number(cell.text) for cell in cells)
        return all(NUMBER.fullmatch(text) and abs(float(text.replace(",", "."))) < _LARGEST for text in plain)

    def number(self, cell: Cell, may_be_per_cent: bool = False) -> float:
        """As it is shown: 90 % gives 90."""
        text, marks = cell.text, self._marks_of(cell)
        if not NUMBER.fullmatch(text) and (may_be_per_cent or "%" not in text):
            text = plain_number(text, marks.is_measured)
        if text[-4:-3] in (",", ".") and EITHER.fullmatch(text) and cell.text not in self.exact:
            # No share runs to thousands of per cent.
            text = text if "%" in cell.text else self._settled(cell, text, marks.readings[text[-4]])
        elif marks.may_be_lists and "," in text:
            name = re.sub(r"\W+", "_", self.header[cell.column or 0].heading()[0]).strip("_")
            message = "is read with a decimal comma, but may be a list of two numbers."
            self.doubt(cell, message, "Write a decimal point, or part a list with spaces.", (name, name.lower()))
        if not NUMBER.fullmatch(text) or abs(value := float(text.replace(",", "."))) >= _LARGEST:
            found = f'"{cell.text}" is not a number' if cell.text else "this cell is blank"
            raise cell.error(found, "write a plain number, or nothing if it is not known; a unit goes in the header")
        return value

    def _marks_of(self, cell: Cell) -> Marks:
        if cell.column is not None:
            return self.marks[cell.column]
        decimal, other = ",." if self.decimal_comma else ".,"
        return Marks(readings={decimal: Reading.DECIMAL, other: Reading.REFUSED})

    def _settled(self, cell: Cell, text: str, reading: Reading) -> str:
        whole = text.replace(text[-4], "")
        if reading is Reading.REFUSED:
            raise cell.error(f"{text} may have a decimal mark or a thousands mark", f"write {text}0 or {whole}")
        if reading is Reading.DOUBTED:
            mark = "comma" if "," in text else "point"
            advice = f"If it means {whole}, save the numbers without thousands marks. If not, write {text}0."
            self.doubt(cell, f"is read with a decimal {mark}. {advice}")
        return whole if reading is Reading.THOUSANDS else text

    def doubt(self, cell: Cell, words: str, advice: str = "", through: tuple[str, ...] = ()) -> None:
        """Once for each column."""
        if cell.column not in self._doubted:
            self._doubted.add(cell.column)
            message = f"{cell.text}, in line {cell.span.line}, {words}"
            self.doubts.append(Doubt("ambiguous_number", message, advice, span=cell.span, through=through))


def read_sheet(source: Source) -> Sheet:
    """Commas, semicolons or tabs part the cells. Blank rows, and notes above the header, are passed over."""
    lines = [line for line in source.text.split("\n")[:50] if line.strip() and not line.startswith("#")]
    delimiter = next((mark for mark in "\t;" if 2 * sum(mark in line for line in lines) > len(lines)), ",")
    if source.text.count(delimiter) + source.text.count("\n") > limits.TABLE_CELLS:
        raise BadValueError(f'"{source.name}" has more than {limits.TABLE_CELLS:,} cells, which is the limit')
    rows = _rows(source, delimiter)
    rows = rows[_title_count(rows) :]
    if len(rows) > 2 and _holds_units(rows[1], rows[2]):
        rows[:2] = [[_with_unit(*cells) for cells in zip_longest(rows[0], rows[1][: len(rows[0])])]]
    if len(rows) < 2:
        raise BadValueError(f'"{source.name}" has no rows', "it needs a header, and one or more rows below it")
    header, *body = rows
    while not header[-1].text:
        header.pop()
    for row in body:
        if any(cell.text for cell in row[len(header) :]) or len(row) < len(header):
            advice = "a decimal comma splits a number in two; write a decimal point" if len(row) > len(header) else ""
            span = Span(source, row[0].span.start, row[-1].span.end)
            raise BadValueError(f"this row has {len(row)} cells, but the header has {len(header)}", advice, span)
    exact = source.numbers if isinstance(source, WorkbookText) else frozenset()
    columns = [[row[index].text for row in body] for index in range(len(header))]
    # A workbook's own numbers say nothing of how its text cells were typed.
    columns = [[text for text in column if text not in exact] for column in columns] if exact else columns
    # In a grid, a column is headed by a position.
    measured = [_names_a_unit(cell) or bool(re.match(r"([xz]\s*=\s*)?[-−+]?[0-9]", cell.text)) for cell in header]
    ceilings = [ceiling(*_name_and_unit(cell)) for cell in header]
    marks, decimal_comma = settle(columns, measured, ceilings, has_commas=delimiter == "," and len(header) > 1)
    sheet = Sheet(header, [row[: len(header)] for row in body], decimal_comma, marks, exact)
    if isinstance(source, WorkbookText) and source.displays:
        _doubt_displays(sheet, source.displays)
    return sheet


def _doubt_displays(sheet: Sheet, displays: Mapping[tuple[int, int], Display]) -> None:
    """A cell that shows 850 kg under [t]. Either the format or the number may be the slip."""
    lines = [row[0].span.line for row in sheet.rows]
    for index, heading in enumerate(sheet.header):
        cells = [
            (row[index], displays[line, index])
            for line, row in zip(lines, sheet.rows, strict=True)
            if (line, index) in displays
        ]
        own = _name_and_unit(heading)[1]
        # With no unit in the header, the cells must at least agree with each other.
        unit = own or next((display.unit for _, display in cells if display.unit), None)
        for cell, display in cells:
            if not display.agrees_with(unit):
                read = f"{cell.text} {own.text}" if own else f"the plain number {cell.text}"
                words = f"is shown as {display.words(float(cell.text))} by its format, but is read as {read}."
                sheet.doubt(cell, words, "Give every cell in the unit of its header, and clear the format.")


def _filled(row: Sequence[Cell]) -> int:
    return sum(bool(cell.text) for cell in row)


def _has_number(row: Sequence[Cell]) -> bool:
    return any(is_number(cell.text) for cell in row)


def _title_count(rows: list[list[Cell]]) -> int:
    """The rows above the header. Each fills fewer cells than it, and one that fills several names no unit."""
    for count, (row, under) in enumerate(pairwise(rows[:_MOST_TITLES])):
        measured = [n for n, cell in enumerate(row[: len(under)]) if _names_a_unit(cell) and _has_number([under[n]])]
        if measured:
            if any(_has_number(above[n : n + 1]) for above in rows[:count] for n in measured):
                break
            return count - (count > 0 and _holds_units(row, under))
    for count, row in enumerate(rows[: min(_MOST_TITLES, len(rows) - 2)]):
        below = rows[count + 1 : count + _MOST_TITLES]
        header = next((one for one in below if _filled(one) > _filled(row)), None)
        # A lone header over rows that a decimal comma has split is no title.
        if not header or all(NUMBER.fullmatch(cell.text) and "," not in cell.text for cell in header):
            return count
        has_units = any(map(_names_a_unit, header)) or any(
            starmap(_holds_units, pairwise(below[below.index(header) + 1 :][:2]))
        )
        if _filled(row) > 1 and (any("[" in cell.text for cell in row) or not has_units):
            return count
    return max(0, min(_MOST_TITLES, len(rows) - 2))


def _name_and_unit(cell: Cell) -> tuple[str, Unit | None]:
    try:
        return cell.heading()
    except InputError:
        return cell.text, None


def _names_a_unit(cell: Cell) -> bool:
    return _name_and_unit(cell)[1] is not None


def _holds_units(row: Sequence[Cell], below: Sequence[Cell]) -> bool:
    """Whether the row under the header has units over numbers, and nothing else."""
    filled = [(cell, under) for cell, under in zip(row, below, strict=False) if cell.text not in ("", "-")]
    is_bracketed = all(re.fullmatch(r"\[.*\]|\(.*\)", cell.text) for cell, _ in filled)
    are_units = all(_names_a_unit(Cell(f"[{cell.text.strip('[]')}]", cell.span)) for cell, _ in filled)
    return (
        bool(filled) and not _has_number(row) and (is_bracketed or (are_units and _has_number([u for _, u in filled])))
    )


def _with_unit(name: Cell, unit: Cell | None) -> Cell:
    if not unit or unit.text in ("", "-"):
        return name
    bracketed = unit.text if unit.text[0] in "[(" and unit.text[-1] in ")]" else f"[{unit.text}]"
    if _names_a_unit(name):
        if name.heading()[1] == Cell(bracketed, unit.span).heading()[1]:
            return name
        raise unit.error("this column has different units in both rows of the header", "remove one")
    return Cell(f"{name.text} {bracketed}", unit.span)


def _rows(source: Source, delimiter: str) -> list[list[Cell]]:
    lines = source.text.split("\n")
    # Below the header, "#1 hold" is data.
    header = next((index for index, line in enumerate(lines) if line.strip() and not line.startswith(("#", "sep="))), 0)
    reader = csv.reader(
        ["\n"] * header + [line + "\n" for line in lines[header:]],
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,
    )
    rows, start = [], 0
    try:
        for texts in reader:
            cells: list[Cell] = []
            for text in (text.strip() for text in texts):
                start = max(start, source.text.find(text, start, start + len(text) + 200))
                cells.append(Cell(text, Span(source, start, start + len(text)), len(cells)))
                start += len(text)
            if _filled(cells):
                rows.append(cells)
            start = source.line_starts[min(reader.line_num, len(lines) - 1)]
    except csv.Error:
        raise BadValueError(
            "this row cannot be read", "check that its quotes are closed", Span(source, start, start + 1)
        ) from None
    return rows
