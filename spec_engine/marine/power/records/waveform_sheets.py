"""Waveforms as delimited text: a column of seconds or timestamps, and one for each channel."""

import re
from collections.abc import Iterator, Sequence
from typing import IO

import numpy as np
from attrs import frozen

from solvers.common import Array
from solvers.power.blocks import Samples
from spec_engine.language.diagnostics import BadValueError
from spec_engine.marine.power.records.recordings import MOST_QUOTED, Channel, Column, Frame, Note, frames, numbers
from spec_engine.marine.power.records.sheet_layout import TIME_OF_DAY, Layout, layout_of
from spec_engine.readers.files import LongFile

_DAY = 86_400
_ISO_STAMP = r"\d{4}-\d\d-\d\d[ T]\d\d:[^,]*$"


@frozen
class WaveformSheet:
    file: LongFile
    layout: Layout

    @property
    def files(self) -> tuple[LongFile]:
        return (self.file,)

    @property
    def frequency(self) -> float:
        """Zero, since a sheet states none."""
        return 0.0

    @property
    def channels(self) -> tuple[Channel, ...]:
        return tuple(self.layout.columns[column] for column in self._channel_columns)

    @property
    def _channel_columns(self) -> list[int]:
        return [column for column in range(len(self.layout.columns)) if column != self.layout.time_column]

    def pieces(self, wanted: Sequence[int], notes: list[Note]) -> Iterator[Samples]:
        layout = self.layout
        columns = [self._channel_columns[index] for index in wanted]
        last_reading = None
        elapsed = 0.0
        with self.file.opened(may_be_packed=True) as stream:
            for frame in self._timed_frames(stream, columns):
                readings, tick = self._readings(frame[layout.time_column])
                steps = np.diff(readings, prepend=readings[0] if last_reading is None else last_reading) * tick
                is_time_of_day = layout.tick is None and readings.dtype.kind == "f"
                if is_time_of_day:
                    # It starts again at midnight.
                    steps[steps < -_DAY / 2] += _DAY
                if not np.all(steps >= 0):
                    row = frame.index[np.argmin(steps >= 0)] + 1
                    message = f'time runs backwards in row {row} of the samples in "{self.file.name}"'
                    raise BadValueError(message, "sort the rows")
                time = elapsed + np.cumsum(steps)
                last_reading = readings[-1]
                elapsed = time[-1]
                values = [numbers(frame[column], self.file.name, layout.decimal) for column in columns]
                yield Samples(time, np.array(values))

    def _timed_frames(self, stream: IO[bytes], columns: Sequence[int]) -> Iterator[Frame]:
        """The file a piece at a time, with a time in every row."""
        layout = self.layout
        for frame in frames(
            stream,
            self.file.name,
            [layout.time_column, *columns],
            sep=layout.delimiter,
            decimal=layout.decimal,
            encoding=layout.encoding,
            skiprows=layout.lines_above,
        ):
            timed = self._without_notes(frame, columns)
            if len(timed):
                yield timed

    def _without_notes(self, frame: Frame, columns: Sequence[int]) -> Frame:
        """The rows, without the notes and the blank ones, which have neither a time nor a value."""
        time_column = self.layout.time_column
        times = frame[time_column]
        if times.dtype.kind in "fi" and not times.hasnans:
            return frame
        has_no_value = frame[sorted(set(columns))].isna().all(axis=1)
        if has_no_value.any():
            candidates = times[has_no_value]
            is_a_time = candidates.astype(str).str.match(r"[-+.]?\d")
            frame = frame.drop(candidates.index[~is_a_time])
        if frame[time_column].hasnans:
            row = frame[time_column].isna().idxmax() + 1
            raise BadValueError(f'row {row} of the samples in "{self.file.name}" has no time', "fill it in")
        return frame

    def _readings(self, column: Column) -> tuple[Array, float]:
        """A column of times as numbers, and the seconds in one unit. Integers stay so, to lose no digit."""
        import pandas

        tick = self.layout.tick
        if tick is not None and column.dtype.kind == "i":
            return column.to_numpy(), tick
        if tick is not None:
            return numbers(column, self.file.name, self.layout.decimal), tick
        if re.match(_ISO_STAMP, str(column.iloc[0])):
            stamps = pandas.to_datetime(column, format="ISO8601", utc=True, errors="coerce")
            self._refuse_unread(column, stamps.isna())
            return stamps.to_numpy("datetime64[ns]").view(np.int64), 1e-9
        hours_minutes_seconds = column.astype(str).str.replace(",", ".").str.extract(TIME_OF_DAY).astype(float)
        self._refuse_unread(column, hours_minutes_seconds[0].isna())
        return hours_minutes_seconds.to_numpy() @ [3600, 60, 1], 1.0

    def _refuse_unread(self, column: Column, is_unread: Column) -> None:
        if is_unread.any():
            cell = str(column[is_unread].iloc[0])[:MOST_QUOTED]
            row = is_unread.idxmax() + 1
            raise BadValueError(
                f'"{cell}", in row {row} of the samples in "{self.file.name}", is not a time',
                "write seconds, or a timestamp such as 2024-05-17 09:30:00.000125",
            )


def open_sheet(file: LongFile, names: Sequence[str]) -> WaveformSheet:
    """Find how a file is laid out. The `names` of the wanted channels tell its header from a preamble."""
    return WaveformSheet(file, layout_of(file, names))
