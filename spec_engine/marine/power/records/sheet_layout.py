"""Finding how a sheet of waveforms is laid out, from its first lines: its delimiter, header, units and times."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from attrs import frozen

from spec_engine.language.diagnostics import BadValueError
from spec_engine.marine.power.records.recordings import Channel
from spec_engine.readers.decoding import encoding_of, plain_lines
from spec_engine.readers.files import LongFile

TIME_OF_DAY = r"(\d{1,2}):(\d\d):(\d\d(?:[.,]\d+)?)"
# How much of a file is looked at.
_HEAD_BYTES = 1 << 18
_HEAD_ROWS = 500
_LONGEST_LINE = 100_000
_ROWS_CHECKED_FOR_WIDTH = 20
_DATA_ROWS_IN_A_RUN = 3
"""The samples start with this many rows of numbers together. A preamble may have one or two."""
_SECONDS = {
    "": 1,
    "s": 1,
    "sec": 1,
    "second": 1,
    "seconds": 1,
    "ms": 1e-3,
    "us": 1e-6,
    "µs": 1e-6,
    "μs": 1e-6,
    "ns": 1e-9,
    "min": 60,
    "h": 3600,
}
_NUMBER_TIME_OR_BLANK = re.compile(r"[-+]?\.?\d[-+\d.,:/eETZ ]*$|$")
_WITH_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+([eE][-+]?\d+)?")
_NAME_AND_UNIT = re.compile(r"(.*?)\s*(?:\[(.*)\]|\((.*)\)|/ ?([mµμunk]?[sVA]))")
"""A heading such as U1 [V], U1 (V) or U1/V."""
_NAME_OF_TIME = re.compile(r"(?i)t$|t_|time|seconds")


@frozen(kw_only=True)
class Layout:
    columns: tuple[Channel, ...]
    time_column: int
    tick: float | None
    """The seconds in one unit of that column, or None for timestamps."""
    encoding: str
    delimiter: str
    decimal: str
    lines_above: int
    """The count of lines before the first sample."""


class _Row(NamedTuple):
    """A line that is not blank."""

    lines_above: int
    cells: list[str]
    is_comment: bool


def layout_of(file: LongFile, names: Sequence[str]) -> Layout:
    """A sheet's layout. Its header is the last line above the samples with one of the `names`."""
    lines, encoding = _head_of(file)
    filled = {number: line for number, line in enumerate(lines) if line.strip()}
    delimiter = _delimiter_of(list(filled.values()))
    rows = [
        _Row(lines_above=number, cells=_cells(line, delimiter), is_comment=line.startswith("#"))
        for number, line in list(filled.items())[:_HEAD_ROWS]
    ]
    columns, samples = _columns_and_samples(file.name, rows, names)
    if not samples:
        raise BadValueError(f'"{file.name}" holds no samples', "it needs a header, and a row for each sample below it")
    _check_widths(file.name, samples, len(columns))
    has_decimal_commas = any(_WITH_DECIMAL_COMMA.fullmatch(cell) for row in samples for cell in row.cells)
    time_column = _time_column(columns, samples[0].cells)
    is_stamped = re.search(TIME_OF_DAY, samples[0].cells[time_column])
    return Layout(
        columns=tuple(columns),
        time_column=time_column,
        tick=None if is_stamped else _tick(file.name, columns[time_column]),
        encoding=encoding,
        delimiter=delimiter,
        decimal="," if has_decimal_commas else ".",
        lines_above=samples[0].lines_above,
    )


def _head_of(file: LongFile) -> tuple[list[str], str]:
    """The first whole lines of a file, and its encoding."""
    with file.opened(may_be_packed=True) as stream:
        head = stream.read(_HEAD_BYTES)
    encoding = encoding_of(head, is_whole=False).name
    text = plain_lines(head.decode(encoding, errors="replace"))
    if "\0" in text:
        raise BadValueError(f'"{file.name}" is not text', "give a CSV file, or the .cfg or .cff of a COMTRADE record")
    lines = text.split("\n")
    if len(head) == _HEAD_BYTES:
        lines.pop()  # It may be cut short.
    return lines, encoding


def _delimiter_of(lines: Sequence[str]) -> str:
    """A tab or a semicolon if most lines have one, and otherwise a comma."""
    for delimiter in ("\t", ";"):
        if 2 * sum(delimiter in line for line in lines) > len(lines):
            return delimiter
    return ","


def _cells(line: str, delimiter: str) -> list[str]:
    reader = csv.reader([line[:_LONGEST_LINE].lstrip("# ")], delimiter=delimiter, skipinitialspace=True)
    cells = [cell.strip() for cell in next(reader, [])]
    # A last blank cell in a header is only a closing delimiter. In a row of samples it is a missing value.
    if len(cells) > 1 and not cells[-1] and not cells[0][:1].isdigit():
        return cells[:-1]
    return cells or [""]


def _columns_and_samples(file: str, rows: list[_Row], names: Sequence[str]) -> tuple[list[Channel], list[_Row]]:
    """The columns that the header names, with their units from any row below it, and the rows of samples."""
    if not rows:
        return [], []
    header = _header_index(rows, names)
    if _is_data(rows[header].cells):
        raise BadValueError(f'"{file}" has no header', "name its columns in a first row: time [s],U1 [V],U2 [V],U3 [V]")
    columns = [_channel(cell) for cell in rows[header].cells]
    below = [row for row in rows[header + 1 :] if not row.is_comment]
    has_row_of_units = below and not any(re.search(r"\d", cell) for cell in below[0].cells)
    if not has_row_of_units:
        return columns, below
    for index, unit in enumerate(below[0].cells[: len(columns)]):
        if not columns[index].unit:
            columns[index] = Channel(columns[index].name, unit.strip("[]()"))
    return columns, below[1:]


def _header_index(rows: list[_Row], names: Sequence[str]) -> int:
    """The last row above the samples with one of the `names`, or failing that the row just above them."""
    first_sample = _first_sample_index(rows)
    for index in reversed(range(first_sample)):
        if any(cell in names or _channel(cell).name in names for cell in rows[index].cells):
            return index
    return max(0, first_sample - 1)


def _first_sample_index(rows: list[_Row]) -> int:
    for index in range(len(rows)):
        if all(_is_data(row.cells) for row in rows[index : index + _DATA_ROWS_IN_A_RUN]):
            return index
    return len(rows)


def _is_data(cells: Sequence[str]) -> bool:
    return len(cells) > 1 and all(_NUMBER_TIME_OR_BLANK.match(cell) for cell in cells) and any(cells)


def _channel(heading: str) -> Channel:
    match = _NAME_AND_UNIT.fullmatch(heading)
    if not match:
        return Channel(heading, unit="")
    name, in_brackets, in_parentheses, after_slash = match.groups(default="")
    return Channel(name, unit=(in_brackets or in_parentheses or after_slash).strip())


def _check_widths(file: str, samples: list[_Row], width: int) -> None:
    """Refuse rows with values beyond the header's last column, or a first row that stops short of it."""
    for row in samples[:_ROWS_CHECKED_FOR_WIDTH]:
        is_too_wide = any(row.cells[width:])
        is_too_narrow = row is samples[0] and len(row.cells) < width
        if is_too_wide or is_too_narrow:
            raise BadValueError(
                f'line {row.lines_above + 1} of "{file}" has {len(row.cells)} cells, but the header has {width}',
                "a decimal comma needs semicolons between the cells" if is_too_wide else "",
            )


def _time_column(columns: Sequence[Channel], first_sample: Sequence[str]) -> int:
    """The first column named as a time, or else in a unit of time, or else with a timestamp; failing all, the first."""
    for index, column in enumerate(columns):
        if _NAME_OF_TIME.match(column.name):
            return index
    for index, column in enumerate(columns):
        if column.unit and column.unit.lower() in _SECONDS:
            return index
    for index, cell in enumerate(first_sample):
        if re.search(TIME_OF_DAY, cell):
            return index
    return 0


def _tick(file: str, column: Channel) -> float:
    """The seconds in one unit of a column of times. With no unit, it may end in one, as time_ms does."""
    if not column.unit:
        suffix = column.name.rpartition("_")[2].lower()
        return _SECONDS.get(suffix, 1)
    if column.unit.lower() not in _SECONDS:
        raise BadValueError(
            f'"{file}" has no column of times: "{column.name}" is in {column.unit}',
            "head a column `time [s]`, or `time [ms]`",
        )
    return _SECONDS[column.unit.lower()]
