"""From delimited text to a sheet: finding its delimiter, its title, its header and its rows."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise, zip_longest

from spec_engine.language import limits
from spec_engine.language.diagnostics import BadValueError, InputError
from spec_engine.language.source import Source, Span
from spec_engine.language.units import Unit
from spec_engine.readers.ceilings import ceiling
from spec_engine.readers.marks import NUMBER, is_number, settle
from spec_engine.readers.number_formats import Display
from spec_engine.readers.sheet_rows import Rows, read_rows
from spec_engine.readers.sheets import Cell, Sheet, WorkbookText

_MOST_TITLES = 30
# The delimiter is guessed from this many lines.
_SAMPLE_LINES = 50
# In a grid, a column is headed by a position.
_POSITION = re.compile(r"([xz]\s*=\s*)?[-−+]?[0-9]")

_Row = list[Cell]


def read_sheet(source: Source) -> Sheet:
    """The sheet of a text whose cells are parted by commas, semicolons or tabs.

    Blank rows, and notes above the header, are passed over.
    """
    delimiter = _delimiter(source.text)
    if source.text.count(delimiter) + source.text.count("\n") > limits.TABLE_CELLS:
        raise BadValueError(f'"{source.name}" has more than {limits.TABLE_CELLS:,} cells, which is the limit')
    header, body = _header_and_body(source, read_rows(source, delimiter))
    exact = source.numbers if isinstance(source, WorkbookText) else frozenset()
    columns = [body.column(index) for index in range(len(header))]
    texts = [column.texts for column in columns]
    if exact:
        # A workbook's own numbers say nothing of how its text cells were typed.
        texts = [[text for text in column if text not in exact] for column in texts]
    measured = [_names_a_unit(cell) or bool(_POSITION.match(cell.text)) for cell in header]
    ceilings = [ceiling(*_name_and_unit(cell)) for cell in header]
    marks, decimal_comma = settle(texts, measured, ceilings, has_commas=delimiter == "," and len(header) > 1)
    sheet = Sheet(header=header, rows=body, columns=columns, decimal_comma=decimal_comma, marks=marks, exact=exact)
    if isinstance(source, WorkbookText) and source.displays:
        _doubt_displays(sheet, source.displays)
    return sheet


def _delimiter(text: str) -> str:
    """A tab or a semicolon if most lines have one, and otherwise a comma."""
    lines = [
        line for line in text.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES] if line.strip() and not line.startswith("#")
    ]
    for mark in "\t;":
        if 2 * sum(mark in line for line in lines) > len(lines):
            return mark
    return ","


def _header_and_body(source: Source, rows: Rows) -> tuple[_Row, Rows]:
    """The header, with any row of units joined to it, and the rows below, cut to its length."""
    # A title is told from the header by the rows below it, so twice as many rows are looked at as may be titles.
    rows = rows[_title_count(list(rows[: 2 * _MOST_TITLES])) :]
    if len(rows) < 2:
        raise BadValueError(f'"{source.name}" has no rows', "it needs a header, and one or more rows below it")
    header = rows[0]
    body = rows[1:]
    if len(body) > 1 and _holds_units(body[0], body[1]):
        header = [_with_unit(name, unit) for name, unit in zip_longest(header, body[0][: len(header)])]
        body = body[1:]
    while not header[-1].text:
        header.pop()
    width = len(header)
    for index, texts in enumerate(body.texts):
        if len(texts) < width or any(texts[width:]):
            row = body[index]
            advice = "a decimal comma splits a number in two; write a decimal point" if len(row) > width else ""
            span = Span(source, row[0].span.start, row[-1].span.end)
            raise BadValueError(f"this row has {len(row)} cells, but the header has {width}", advice, span)
    return header, body.cut_to(width)


def _title_count(rows: list[_Row]) -> int:
    """The number of rows above the header."""
    count = _title_count_by_units(rows)
    if count is None:
        return _title_count_by_widths(rows)
    return count


def _title_count_by_units(rows: list[_Row]) -> int | None:
    """The header is the first row that has a unit over a number, unless that column has numbers above it too."""
    for count, (row, under) in enumerate(pairwise(rows[:_MOST_TITLES])):
        measured = [
            column
            for column, cell in enumerate(row[: len(under)])
            if _names_a_unit(cell) and is_number(under[column].text)
        ]
        if not measured:
            continue
        for above in rows[:count]:
            if _has_number([above[column] for column in measured if column < len(above)]):
                return None
        if count > 0 and _holds_units(row, under):
            # The names are in the row above.
            return count - 1
        return count
    return None


def _title_count_by_widths(rows: list[_Row]) -> int:
    """A title fills fewer cells than the header, and one that fills several names no unit."""
    most = min(_MOST_TITLES, len(rows) - 2)
    for count, row in enumerate(rows[:most]):
        below = rows[count + 1 : count + _MOST_TITLES]
        header = next((other for other in below if _filled(other) > _filled(row)), None)
        # A lone header over rows that a decimal comma has split is no title.
        if not header or all(NUMBER.fullmatch(cell.text) and "," not in cell.text for cell in header):
            return count
        under = below[below.index(header) + 1 :]
        has_row_of_units = len(under) >= 2 and _holds_units(under[0], under[1])
        has_units = has_row_of_units or any(_names_a_unit(cell) for cell in header)
        if _filled(row) > 1 and (any("[" in cell.text for cell in row) or not has_units):
            return count
    return max(0, most)


def _filled(row: Sequence[Cell]) -> int:
    return sum(bool(cell.text) for cell in row)


def _has_number(row: Sequence[Cell]) -> bool:
    return any(is_number(cell.text) for cell in row)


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
    if not filled or _has_number(row):
        return False
    if all(re.fullmatch(r"\[.*\]|\(.*\)", cell.text) for cell, _ in filled):
        return True
    are_units = all(_names_a_unit(Cell(f"[{cell.text.strip('[]')}]", cell.span)) for cell, _ in filled)
    return are_units and _has_number([under for _, under in filled])


def _with_unit(name: Cell, unit: Cell | None) -> Cell:
    """One heading, from a name and the unit in the row below it."""
    if not unit or unit.text in ("", "-"):
        return name
    is_bracketed = unit.text[0] in "[(" and unit.text[-1] in ")]"
    bracketed = unit.text if is_bracketed else f"[{unit.text}]"
    if _names_a_unit(name):
        if name.heading()[1] == Cell(bracketed, unit.span).heading()[1]:
            return name
        raise unit.error("this column has different units in both rows of the header", "remove one")
    return Cell(f"{name.text} {bracketed}", unit.span)


def _doubt_displays(sheet: Sheet, displays: Mapping[tuple[int, int], Display]) -> None:
    """Doubt a cell that shows 850 kg under [t]. Either the format or the number may be the slip."""
    lines = [sheet.columns[0].cell(row).span.line for row in range(len(sheet.rows))]
    for index, heading in enumerate(sheet.header):
        column = sheet.columns[index]
        cells = [
            (column.cell(row), displays[line, index]) for row, line in enumerate(lines) if (line, index) in displays
        ]
        _, header_unit = _name_and_unit(heading)
        # With no unit in the header, the cells must at least agree with each other.
        unit = header_unit or next((display.unit for _, display in cells if display.unit), None)
        for cell, display in cells:
            if not display.agrees_with(unit):
                read = f"{cell.text} {header_unit.text}" if header_unit else f"the plain number {cell.text}"
                words = f"is shown as {display.words(float(cell.text))} by its format, but is read as {read}."
                sheet.doubt(cell, words, "Give every cell in the unit of its header, and clear the format.")
