"""The configuration of a COMTRADE record (IEEE C37.111 of 1991, 1999 and 2013)."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from attrs import frozen

from solvers.common import Pair
from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.source import Source, Span
from spec_engine.readers.sheets import Cell

FORMATS = {"ASCII": "", "BINARY": "<i2", "BINARY32": "<i4", "FLOAT32": "<f4"}
"""The type of a binary sample, as numpy names it."""
_MICROSECOND = 1e-6
_NANOSECOND = 1e-9


@frozen(kw_only=True)
class Analogue:
    """An analogue channel."""

    name: str
    unit: str
    gain: float
    offset: float
    """These two give primary values."""
    skew: float
    declared: Pair
    """The least and the greatest raw value. They are infinite if the file declares no range."""
    phase: str


class Rate(NamedTuple):
    per_second: float
    last_sample: int


@frozen(kw_only=True)
class Header:
    revision: int
    analogues: tuple[Analogue, ...]
    statuses: int
    """The count of status channels."""
    frequency: float
    rates: tuple[Rate, ...]
    """Empty if the timestamps give the time."""
    count: int
    """The samples that it declares."""
    format: str
    tick: float
    """Seconds in one unit of a timestamp."""


class _Lines:
    """The lines of a configuration, taken one by one as their cells."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._lines = _split_lines(source)

    def take(self, about: str, fewest: int = 1) -> list[Cell]:
        """The next line, which must hold `about` in at least `fewest` cells."""
        cells = self.take_if_any()
        if cells is None:
            length = len(self._source.text.rstrip())
            end = Span(self._source, length, length)
            raise BadValueError(f"the COMTRADE configuration ends before {about}", "copy the whole file again", end)
        if len(cells) < fewest:
            raise cells[0].error(f"{about} should be here, with {fewest} values", "check the counts on line 2")
        return cells

    def take_if_any(self) -> list[Cell] | None:
        return next(self._lines, None)


def _split_lines(source: Source) -> Iterator[list[Cell]]:
    """The cells of each line, without the headings that divide a combined file."""
    for number, line_start in enumerate(source.line_starts, 1):
        text = source.line_text(number).rstrip("\x1a")
        if re.match(r"(?i)--- *file type", text):
            continue
        cells = []
        start = line_start
        for part in text.split(","):
            cells.append(Cell(part.strip(), Span(source, start, start + len(part))))
            start += len(part) + 1
        yield cells


def read_header(source: Source) -> Header:
    lines = _Lines(source)
    station = lines.take("the station's name")
    analogue_count, status_count = _channel_counts(lines.take("the count of channels", 3))
    analogues = tuple(_analogue(lines.take("an analogue channel", 7)) for _ in range(analogue_count))
    for _ in range(status_count):
        lines.take("a status channel", 2)
    frequency = _frequency(lines.take("the nominal frequency"))
    rates = _rates(lines)
    start_time = lines.take("the time of the first sample")[-1]
    lines.take("the time of the trigger")
    data_format = _data_format(lines.take("the format of the data")[0])
    return Header(
        revision=_revision(station),
        analogues=analogues,
        statuses=status_count,
        frequency=frequency,
        rates=rates if rates[0].per_second else (),
        count=rates[-1].last_sample,
        format=data_format,
        tick=_tick(start_time, multiplier_line=lines.take_if_any()),
    )


def _revision(station: list[Cell]) -> int:
    year = station[2].text if len(station) > 2 else ""
    if year in ("", "1991"):
        return 1991
    if year.isdecimal() and len(year) == 4 and int(year) >= 2013:
        return 2013
    return 1999


def _channel_counts(cells: list[Cell]) -> tuple[int, int]:
    """The counts of analogue and of status channels."""
    analogues = re.fullmatch(r"(?i)(\d{1,6}) *A?", cells[1].text)
    statuses = re.fullmatch(r"(?i)(\d{1,6}) *D?", cells[2].text)
    if not analogues or not statuses:
        raise cells[0].error("this is not a COMTRADE count of channels", "it has the form 8,4A,4D")
    return int(analogues[1]), int(statuses[1])


def _frequency(cells: list[Cell]) -> float:
    if len(cells) > 2:
        raise cells[0].error("the nominal frequency should be here", "check the counts on line 2")
    return _number(cells[0], blank=0.0)


def _rates(lines: _Lines) -> tuple[Rate, ...]:
    """The rates of sampling. A record with none still has one line, of a rate of zero and its last sample."""
    count = int(_number(lines.take("the count of rates")[0]))
    rates: list[Rate] = []
    for _ in range(max(1, count)):
        cells = lines.take("a rate and its last sample", 2)
        rate = Rate(per_second=_number(cells[0]), last_sample=int(_number(cells[1])))
        if rates:
            is_sound = rate.per_second > 0 and rate.last_sample > rates[-1].last_sample
        else:
            is_sound = rate.per_second >= 0 and rate.last_sample >= 0
        if not is_sound:
            raise cells[0].error("each rate must be above zero, and end at a later sample than the one before")
        rates.append(rate)
    return tuple(rates)


def _data_format(cell: Cell) -> str:
    if cell.text.upper() not in FORMATS:
        raise cell.error(f'"{cell.text}" is not a COMTRADE format', "it is ASCII, BINARY, BINARY32 or FLOAT32")
    return cell.text.upper()


def _tick(start_time: Cell, multiplier_line: list[Cell] | None) -> float:
    """The seconds in one unit of a timestamp. A start with more than six decimals says that they count nanoseconds."""
    unit = _NANOSECOND if re.search(r"\.\d{7,}", start_time.text) else _MICROSECOND
    if multiplier_line is None:
        return unit
    multiplier = _number(multiplier_line[0], blank=1.0)
    return multiplier * unit if multiplier else unit


def _analogue(cells: list[Cell]) -> Analogue:
    """A channel from its line: index, name, phase, circuit, unit, gain, offset, skew, least, most, and its ratio."""
    ratio = _to_primary(cells[10:])
    skew = _number(cells[7], blank=0.0) * _MICROSECOND if len(cells) > 7 else 0.0
    return Analogue(
        name=cells[1].text,
        unit=cells[4].text,
        gain=ratio * _number(cells[5]),
        offset=ratio * _number(cells[6], blank=0.0),
        skew=skew,
        declared=_declared(cells[8:10]),
        phase=cells[2].text,
    )


def _to_primary(cells: list[Cell]) -> float:
    """The factor to primary values, from the cells of the primary, the secondary, and which of them the data are."""
    if len(cells) < 3 or cells[2].text.upper() != "S":
        return 1.0
    primary = _number(cells[0])
    secondary = _number(cells[1])
    # A spare channel often has no ratio, which matters only if it is used.
    return primary / secondary if primary > 0 and secondary > 0 else math.nan


def _declared(cells: list[Cell]) -> Pair:
    """The declared range of raw values. Writers that know none leave it blank, or give two zeros."""
    with suppress(ValueError):
        least, most = sorted(float(cell.text) for cell in cells)
        if least < most:
            return least, most
    return -math.inf, math.inf


def _number(cell: Cell, blank: float | None = None) -> float:
    if not cell.text and blank is not None:
        return blank
    with suppress(ValueError):
        value = float(cell.text)
        if math.isfinite(value):
            return value
    raise cell.error(f'"{cell.text}" is not a number' if cell.text else "a number is missing here")
