"""Wave spectra from the US National Data Buoy Center, in its real-time and its historical layouts."""

import re
from datetime import datetime, timedelta
from functools import partial
from statistics import mode

import numpy as np

from solvers.common import Array
from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.doubts import Doubt
from spec_engine.language.source import Source, Span
from spec_engine.marine.environment.ndbc_kinds import (
    NOT_MEASURED,
    kind_by_header,
    kind_by_name,
    kind_by_values,
    no_spectra,
)

_SAMPLES = 25
_SAME_RECORD = timedelta(minutes=30)


def read_spectrum(source: Source, time: str | None) -> tuple[Array, Array, list[Doubt]]:
    """Frequencies in Hz, densities in m²/Hz, and doubts. `time` is in UTC, and is not needed for a lone record."""
    header, *lines = source.text.lstrip("\n").split("\n")
    words = header.lstrip("#").split()
    clock = 5 if words[4:5] == ["mm"] else 4
    real_time = "spec_1" in header
    if words[1:4] != ["MM", "DD", "hh"] or not (real_time or re.fullmatch(r"[\d.\s]+", " ".join(words[clock:]))):
        raise no_spectra(source.name, kind_by_header(words))
    if not real_time and (kind := kind_by_name(source.name)):
        raise no_spectra(source.name, f"{kind}, as the letter in its name says")
    records: dict[datetime, list[Span]] = {}
    for start, line in zip(source.line_starts[len(source.line_starts) - len(lines) :], lines, strict=True):
        if line.strip() and not line.startswith("#"):
            span = Span(source, start, start + len(line))
            records.setdefault(_stamp(line.split()[:clock], span), []).append(span)
    read = partial(_record, skipped=clock + real_time, bands=None if real_time else words[clock:])
    spans = [alike[-1] for alike in records.values()]
    kinds = [kind_by_values(*found) for span in spans[:: len(spans) // _SAMPLES + 1] if (found := read(span))]
    if 2 * kinds.count(None) < len(kinds):
        raise no_spectra(source.name, f"{mode(filter(None, kinds))}, to judge by its values")
    *earlier, span = records[_chosen(list(records), time, source)]
    if not (found := read(span)):
        raise BadValueError("this record is damaged or cut short", "choose another time", span)
    frequencies, densities = found
    if (
        len(densities) < 2
        or not ((densities >= 0) & (densities < NOT_MEASURED)).all()
        or (densities == 99).all()
        or (np.diff(frequencies) <= 0).any()
    ):
        raise BadValueError("the buoy did not measure this record", "choose another time", span)
    if kind := kind_by_values(frequencies, densities):
        raise BadValueError(f"no sea has such densities: this record looks like {kind}", "choose another time", span)
    doubts = []
    if rival := next((one for one in earlier if _is_another_sea(read(one), found)), None):
        message = f"Lines {rival.line} and {span.line} give different seas for the same time. The later line is read."
        doubts.append(Doubt("doubtful_record", message, "Delete the wrong line.", subject=source.name, span=span))
    if not densities.any():
        message = f"Every density in line {span.line} is zero, so the sea has no waves. The buoy may have failed."
        doubts.append(Doubt("doubtful_record", message, "Choose another time.", subject=source.name, span=span))
    return frequencies, densities, doubts


def _is_another_sea(record: tuple[Array, Array] | None, chosen: tuple[Array, Array]) -> bool:
    """One that is damaged, or that was not measured, is no rival."""
    if not record or (record[1] >= NOT_MEASURED).all() or (record[1] == 99).all():
        return False
    return not np.array_equal(record, chosen)


def _record(span: Span, skipped: int, bands: list[str] | None) -> tuple[Array, Array] | None:
    """With no `bands` from the header, each value has its frequency after it."""
    try:
        numbers = [NOT_MEASURED if word == "MM" else float(word.strip("()")) for word in span.text.split()[skipped:]]
        values, frequencies = np.array([numbers, list(map(float, bands))]) if bands else np.reshape(numbers, (-1, 2)).T
    except ValueError:
        return None
    return (frequencies, values) if (np.abs(frequencies) < NOT_MEASURED).all() else None


def _stamp(words: list[str], span: Span) -> datetime:
    try:
        year, month, day, hour, minute = [*map(int, words), 0][:5]
        return datetime(year + 1900 * (year < 100), month, day, hour, minute)
    except (ValueError, OverflowError):
        raise BadValueError("this line does not start with a date and a time", "", span) from None


def _chosen(times: list[datetime], time: str | None, source: Source) -> datetime:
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
