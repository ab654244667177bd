"""Wave spectra from the US National Data Buoy Center, in its real-time and its historical layouts."""

import re
from datetime import datetime, timedelta
from statistics import mode

import numpy as np
from attrs import frozen

from solvers.common import Array
from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.doubts import Doubt
from spec_engine.language.source import Source, Span
from spec_engine.marine.environment.ndbc_kinds import (
    BLANK_RECORD,
    NOT_MEASURED,
    kind_by_header,
    kind_by_name,
    kind_by_values,
    no_spectra,
)

# About this many records, from all through a file, show whether it holds densities.
_SAMPLES = 25
_SAME_RECORD = timedelta(minutes=30)


@frozen(eq=False, kw_only=True)
class _Record:
    """One line's spectrum, in Hz and m²/Hz."""

    frequencies: Array
    densities: Array

    @property
    def is_blank(self) -> bool:
        return bool((self.densities >= NOT_MEASURED).all() or (self.densities == BLANK_RECORD).all())

    @property
    def is_whole(self) -> bool:
        """Whether it has two or more bands, in rising order, and each was measured."""
        is_measured = (self.densities >= 0) & (self.densities < NOT_MEASURED)
        if len(self.densities) < 2 or self.is_blank or not is_measured.all():
            return False
        return bool((np.diff(self.frequencies) > 0).all())

    @property
    def other_kind(self) -> str | None:
        """What it seems to hold, if that is not a sea."""
        return kind_by_values(self.frequencies, self.densities)


@frozen(kw_only=True)
class _Layout:
    """The columns of a file, as its header tells them."""

    time_columns: int
    bands: list[str] | None
    """A historical file's frequencies. A real-time file has none here: each density has its frequency after it."""

    def record(self, line: Span) -> _Record | None:
        """The spectrum in a line, or None if the line is damaged."""
        words = line.text.split()[self.time_columns :]
        try:
            if self.bands is None:
                # The first number is the frequency that parts swell from wind sea.
                densities, frequencies = np.reshape(_numbers(words[1:]), (-1, 2)).T
            else:
                # A line of the wrong length makes this ragged, which numpy refuses.
                densities, frequencies = np.array([_numbers(words), [float(band) for band in self.bands]])
        except ValueError:
            return None
        if not (np.abs(frequencies) < NOT_MEASURED).all():
            return None
        return _Record(frequencies=frequencies, densities=densities)


def read_spectrum(source: Source, time: str | None) -> tuple[Array, Array, list[Doubt]]:
    """Frequencies in Hz, densities in m²/Hz, and doubts. `time` is in UTC, and is not needed for a lone record."""
    header, *lines = source.text.lstrip("\n").split("\n")
    layout = _layout_of(header, source.name)
    lines_by_time = _lines_by_time(source, lines, layout)
    # Of several lines for one time, the last counts.
    _require_densities([alike[-1] for alike in lines_by_time.values()], layout, source.name)
    *earlier_lines, line = lines_by_time[_chosen_time(list(lines_by_time), time, source)]
    record = _sound_record(line, layout)

    doubts = []
    rivals = [earlier for earlier in earlier_lines if _is_another_sea(layout.record(earlier), record)]
    if rivals:
        message = (
            f"Lines {rivals[0].line} and {line.line} give different seas for the same time. The later line is read."
        )
        doubts.append(Doubt("doubtful_record", message, "Delete the wrong line.", subject=source.name, span=line))
    if not record.densities.any():
        message = f"Every density in line {line.line} is zero, so the sea has no waves. The buoy may have failed."
        doubts.append(Doubt("doubtful_record", message, "Choose another time.", subject=source.name, span=line))
    return record.frequencies, record.densities, doubts


def _layout_of(header: str, file_name: str) -> _Layout:
    """The layout of a file of densities. One whose header or name shows that it is something else is refused."""
    words = header.lstrip("#").split()
    has_minutes = words[4:5] == ["mm"]
    time_columns = 5 if has_minutes else 4
    bands = words[time_columns:]
    starts_with_time = words[1:4] == ["MM", "DD", "hh"]
    if starts_with_time and "spec_1" in header:
        return _Layout(time_columns=time_columns, bands=None)
    if not starts_with_time or not re.fullmatch(r"[\d.\s]+", " ".join(bands)):
        raise no_spectra(file_name, kind_by_header(words))
    if kind := kind_by_name(file_name):
        raise no_spectra(file_name, f"{kind}, as the letter in its name says")
    return _Layout(time_columns=time_columns, bands=bands)


def _lines_by_time(source: Source, lines: list[str], layout: _Layout) -> dict[datetime, list[Span]]:
    """The places of the records, by their times. `lines` are all those that follow the header."""
    lines_by_time: dict[datetime, list[Span]] = {}
    starts = source.line_starts[len(source.line_starts) - len(lines) :]
    for start, line in zip(starts, lines, strict=True):
        if line.strip() and not line.startswith("#"):
            span = Span(source, start, start + len(line))
            time = _time_of(line.split()[: layout.time_columns], span)
            lines_by_time.setdefault(time, []).append(span)
    return lines_by_time


def _require_densities(lines: list[Span], layout: _Layout, file_name: str) -> None:
    """Refuse a file if most of a sample of its records are no seas."""
    stride = len(lines) // _SAMPLES + 1
    records = [layout.record(line) for line in lines[::stride]]
    kinds = [record.other_kind for record in records if record]
    other_kinds = [kind for kind in kinds if kind]
    if len(other_kinds) > len(kinds) / 2:
        raise no_spectra(file_name, f"{mode(other_kinds)}, to judge by its values")


def _sound_record(line: Span, layout: _Layout) -> _Record:
    advice = "choose another time"
    record = layout.record(line)
    if record is None:
        raise BadValueError("this record is damaged or cut short", advice, line)
    if not record.is_whole:
        raise BadValueError("the buoy did not measure this record", advice, line)
    if kind := record.other_kind:
        raise BadValueError(f"no sea has such densities: this record looks like {kind}", advice, line)
    return record


def _is_another_sea(record: _Record | None, chosen: _Record) -> bool:
    """Whether a record gives another sea than the chosen one. One that is damaged or blank gives none."""
    if record is None or record.is_blank:
        return False
    has_same_bands = np.array_equal(record.frequencies, chosen.frequencies)
    return not (has_same_bands and np.array_equal(record.densities, chosen.densities))


def _numbers(words: list[str]) -> list[float]:
    return [NOT_MEASURED if word == "MM" else float(word.strip("()")) for word in words]


def _time_of(words: list[str], line: Span) -> datetime:
    try:
        # The older files have no minutes, and the oldest have only two figures of the year.
        year, month, day, hour, *minutes = map(int, words)
        if year < 100:
            year += 1900
        return datetime(year, month, day, hour, minute=minutes[0] if minutes else 0)
    except (ValueError, OverflowError):
        raise BadValueError("this line does not start with a date and a time", "", line) from None


def _chosen_time(times: list[datetime], time: str | None, source: Source) -> datetime:
    """The one of a file's times that is nearest to the time asked for."""
    if not times:
        raise BadValueError(f'"{source.name}" holds no records')
    held = f'its records run from "{min(times):%Y-%m-%d %H:%M}" to "{max(times):%Y-%m-%d %H:%M}"'
    if time is None:
        if len(times) > 1:
            raise BadValueError(f'"{source.name}" holds {len(times)} records, so `time` must choose one', held)
        return times[0]
    try:
        wanted = datetime.strptime(time.replace("T", " ").removesuffix("Z"), "%Y-%m-%d %H:%M")
    except ValueError:
        raise BadValueError(f'"{time}" is not a time', held) from None
    nearest = min(times, key=lambda other: abs(other - wanted))
    if abs(nearest - wanted) > _SAME_RECORD:
        raise BadValueError(
            f'"{source.name}" has no record within half an hour of {time}', f'the nearest is "{nearest:%Y-%m-%d %H:%M}"'
        )
    return nearest
