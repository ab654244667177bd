"""Waveforms as delimited text: a column of seconds or timestamps, and one for each channel."""

import csv
import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from attrs import frozen

from solvers.common import Array
from solvers.power.blocks import Samples
from spec_engine.language.diagnostics import BadValueError
from spec_engine.marine.power.records.recordings import Channel, Note, frames, numbers
from spec_engine.readers.decoding import encoding_of, plain_lines
from spec_engine.readers.files import LongFile

_HEAD = 1 << 18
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
}
_SECONDS |= {"min": 60, "h": 3600}
_TIME_OF_DAY = r"(\d{1,2}):(\d\d):(\d\d(?:[.,]\d+)?)"
_DAY = 86_400


@frozen
class WaveformSheet:
    files: tuple[LongFile]
    columns: tuple[Channel, ...]
    clock: int
    """The column of times."""
    tick: float | None
    """Seconds in one of its units, or None for timestamps."""
    encoding: str
    delimiter: str
    decimal: str
    lines_above: int
    frequency: float = 0.0

    @property
    def channels(self) -> tuple[Channel, ...]:
        return self.columns[: self.clock] + self.columns[self.clock + 1 :]

    def pieces(self, wanted: Sequence[int], notes: list[Note]) -> Iterator[Samples]:
        name, columns = self.files[0].name, [index + (index >= self.clock) for index in wanted]
        form = {"sep": self.delimiter, "decimal": self.decimal, "encoding": self.encoding, "skiprows": self.lines_above}
        last, elapsed = None, 0.0
        with self.files[0].opened(may_be_packed=True) as stream:
            for frame in frames(stream, name, [self.clock, *columns], **form):
                frame = self._timed(frame, columns)
                if not len(frame):
                    continue
                readings, tick = self._readings(frame[self.clock])
                steps = np.diff(readings, prepend=readings[0] if last is None else last) * tick
                # A bare time of day starts again at midnight.
                steps += _DAY * (self.tick is None and readings.dtype.kind == "f") * (steps < -_DAY / 2)
                if not np.all(steps >= 0):
                    row = frame.index[np.argmin(steps >= 0)] + 1
                    raise BadValueError(f'time runs backwards in row {row} of the samples in "{name}"', "sort the rows")
                time = elapsed + np.cumsum(steps)
                last, elapsed = readings[-1], time[-1]
                yield Samples(time, np.array([numbers(frame[column], name, self.decimal) for column in columns]))

    def _timed(self, frame: Any, columns: Sequence[int]) -> Any:
        """Without the notes and the blank rows, which have neither a time nor a value."""
        times = frame[self.clock]
        if times.dtype.kind in "fi" and not times.hasnans:
            return frame
        is_empty = frame[sorted(set(columns))].isna().all(axis=1)
        if is_empty.any():
            frame = frame.drop(times[is_empty].index[~times[is_empty].astype(str).str.match(r"[-+.]?\d")])
        if frame[self.clock].hasnans:
            row = frame[self.clock].isna().idxmax() + 1
            raise BadValueError(f'row {row} of the samples in "{self.files[0].name}" has no time', "fill it in")
        return frame

    def _readings(self, column: Any) -> tuple[Array, float]:
        import pandas

        name = self.files[0].name
        if self.tick is not None:
            return column.to_numpy() if column.dtype.kind == "i" else numbers(column, name, self.decimal), self.tick
        if re.match(r"\d{4}-\d\d-\d\d[ T]\d\d:[^,]*$", str(column.iloc[0])):
            stamps = pandas.to_datetime(column, format="ISO8601", utc=True, errors="coerce")
            unread, readings, tick = stamps.isna(), stamps.to_numpy("datetime64[ns]").view(np.int64), 1e-9
        else:
            parts = column.astype(str).str.replace(",", ".").str.extract(_TIME_OF_DAY).astype(float)
            unread, readings, tick = parts[0].isna(), parts.to_numpy() @ [3600, 60, 1], 1.0
        if unread.any():
            cell, row = str(column[unread].iloc[0])[:40], unread.idxmax() + 1
            raise BadValueError(
                f'"{cell}", in row {row} of the samples in "{name}", is not a time',
                "write seconds, or a timestamp such as 2024-05-17 09:30:00.000125",
            )
        return readings, tick


def open_sheet(file: LongFile, names: Sequence[str]) -> WaveformSheet:
    """The header is the last line above the samples with one of the `names`, so a preamble is passed over."""
    with file.opened(may_be_packed=True) as stream:
        head = stream.read(_HEAD)
    encoding = encoding_of(head, is_whole=False).name
    text = plain_lines(head.decode(encoding, errors="replace"))
    if "\0" in text:
        raise BadValueError(f'"{file.name}" is not text', "give a CSV file, or the .cfg or .cff of a COMTRADE record")
    lines = text.split("\n")[: -1 if len(head) == _HEAD else None]
    filled = [(number, line) for number, line in enumerate(lines) if line.strip()]
    delimiter = next((mark for mark in "\t;" if 2 * sum(mark in line for _, line in filled) > len(filled)), ",")
    rows = [(number, _cells(line, delimiter)) for number, line in filled[:500]]
    first = next(
        (
            n
            for n, (_, cells) in enumerate(rows)
            if _is_data(cells) and all(_is_data(row[1]) for row in rows[n : n + 3])
        ),
        len(rows),
    )
    named = [
        n
        for n, (_, cells) in enumerate(rows[:first])
        if any({cell, _channel(cell).name} & set(names) for cell in cells)
    ]
    place = named[-1] if named else max(0, first - 1)
    if _is_data(rows[place][1] if rows else []):
        raise BadValueError(
            f'"{file.name}" has no header', "name its columns in a first row: time [s],U1 [V],U2 [V],U3 [V]"
        )
    below = [(number, cells) for number, cells in rows[place + 1 :] if not lines[number].startswith("#")]
    columns = [_channel(cell) for cell in rows[place][1]] if rows else []
    if below and not any(re.search(r"\d", cell) for cell in below[0][1]):
        units = [*below.pop(0)[1], *[""] * len(columns)]
        columns = [Channel(own.name, own.unit or unit.strip("[]()")) for own, unit in zip(columns, units, strict=False)]
    if not below:
        raise BadValueError(f'"{file.name}" holds no samples', "it needs a header, and a row for each sample below it")
    for number, cells in below[:20]:
        if any(cells[len(columns) :]) or (len(cells) < len(columns) and number == below[0][0]):
            raise BadValueError(
                f'line {number + 1} of "{file.name}" has {len(cells)} cells, but the header has {len(columns)}',
                "a decimal comma needs semicolons between the cells" if len(cells) > len(columns) else "",
            )
    has_commas = any(re.fullmatch(r"[-+]?\d+,\d+([eE][-+]?\d+)?", cell) for _, cells in below for cell in cells)
    clock, tick = _clock(file.name, columns, below[0][1])
    return WaveformSheet(
        (file,), tuple(columns), clock, tick, encoding, delimiter, "," if has_commas else ".", below[0][0]
    )


def _cells(line: str, delimiter: str) -> list[str]:
    cells = [
        cell.strip()
        for cell in next(csv.reader([line[:100_000].lstrip("# ")], delimiter=delimiter, skipinitialspace=True), [])
    ]
    return cells[:-1] if len(cells) > 1 and not cells[-1] and not cells[0][:1].isdigit() else cells or [""]


def _is_data(cells: Sequence[str]) -> bool:
    return len(cells) > 1 and all(re.match(r"[-+]?\.?\d[-+\d.,:/eETZ ]*$|$", cell) for cell in cells) and any(cells)


def _channel(heading: str) -> Channel:
    match = re.fullmatch(r"(.*?)\s*(?:\[(.*)\]|\((.*)\)|/ ?([mµμunk]?[sVA]))", heading)
    return Channel(match[1], (match[2] or match[3] or match[4] or "").strip()) if match else Channel(heading, "")


def _clock(name: str, columns: Sequence[Channel], first: Sequence[str]) -> tuple[int, float | None]:
    stamped = next((index for index, cell in enumerate(first) if re.search(_TIME_OF_DAY, cell)), None)
    timed = (index for index, column in enumerate(columns) if re.match(r"(?i)t$|t_|time|seconds", column.name))
    in_seconds = (index for index, column in enumerate(columns) if column.unit and column.unit.lower() in _SECONDS)
    index = next(timed, next(in_seconds, stamped or 0))
    if re.search(_TIME_OF_DAY, first[index]):
        return index, None
    suffix = columns[index].name.rpartition("_")[2].lower()
    if (unit := columns[index].unit.lower() or suffix * (suffix in _SECONDS)) not in _SECONDS:
        raise BadValueError(
            f'"{name}" has no column of times: "{columns[index].name}" is in {columns[index].unit}',
            "head a column `time [s]`, or `time [ms]`",
        )
    return index, _SECONDS[unit]
