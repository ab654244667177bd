"""The configuration of a COMTRADE record (IEEE C37.111 of 1991, 1999 and 2013)."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress

from attrs import frozen

from solvers.common import Pair
from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.source import Source, Span
from spec_engine.readers.sheets import Cell

FORMATS = {"ASCII": "", "BINARY": "<i2", "BINARY32": "<i4", "FLOAT32": "<f4"}


@frozen
class Analogue:
    name: str
    unit: str
    gain: float
    offset: float
    """These two give primary values."""
    skew: float
    declared: Pair
    """The least and the greatest raw value. They are infinite if the file declares no range."""
    phase: str


@frozen
class Header:
    revision: int
    analogues: tuple[Analogue, ...]
    statuses: int
    frequency: float
    rates: tuple[tuple[float, int], ...]
    """Each rate and its last sample. None if the timestamps give the time."""
    count: int
    format: str
    tick: float
    """Seconds in one unit of a timestamp."""


def read_header(source: Source) -> Header:
    lines = _lines(source)

    def line(about: str, fewest: int = 1) -> list[Cell]:
        if (cells := next(lines, None)) is None:
            end = Span(source, len(source.text.rstrip()), len(source.text.rstrip()))
            raise BadValueError(f"the COMTRADE configuration ends before {about}", "copy the whole file again", end)
        if len(cells) < fewest:
            raise cells[0].error(f"{about} should be here, with {fewest} values", "check the counts on line 2")
        return cells

    station = line("the station's name")
    counts = line("the count of channels", 3)
    matches = [
        re.fullmatch(rf"(?i)(\d{{1,6}}) *{letter}?", cell.text) for cell, letter in zip(counts[1:], "AD", strict=False)
    ]
    if not matches[0] or not matches[1]:
        raise counts[0].error("this is not a COMTRADE count of channels", "it has the form 8,4A,4D")
    analogues = tuple(_analogue(line("an analogue channel", 7)) for _ in range(int(matches[0][1])))
    for _ in range(statuses := int(matches[1][1])):
        line("a status channel", 2)
    stated = line("the nominal frequency")
    if len(stated) > 2:
        raise stated[0].error("the nominal frequency should be here", "check the counts on line 2")
    frequency = _number(stated[0], 0.0)
    rates: list[tuple[float, int]] = []
    for _ in range(max(1, int(_number(line("the count of rates")[0])))):
        rate, last = line("a rate and its last sample", 2)[:2]
        rates.append((_number(rate), int(_number(last))))
        if (
            rates[-1][0] < 0
            or rates[-1][1] < 0
            or (len(rates) > 1 and (rates[-1][1] <= rates[-2][1] or not rates[-1][0]))
        ):
            raise rate.error("each rate must be above zero, and end at a later sample than the one before")
    started = line("the time of the first sample")[-1].text
    line("the time of the trigger")
    written = line("the format of the data")[0]
    if written.text.upper() not in FORMATS:
        raise written.error(f'"{written.text}" is not a COMTRADE format', "it is ASCII, BINARY, BINARY32 or FLOAT32")
    multiplier = next(lines, None)
    return Header(
        revision=_revision(station),
        analogues=analogues,
        statuses=statuses,
        frequency=frequency,
        rates=tuple(rates) if rates[0][0] else (),
        count=rates[-1][1],
        format=written.text.upper(),
        tick=((multiplier and _number(multiplier[0], 1.0)) or 1) * (1e-9 if re.search(r"\.\d{7,}", started) else 1e-6),
    )


def _revision(station: list[Cell]) -> int:
    year = station[2].text if len(station) > 2 else ""
    if year in ("", "1991"):
        return 1991
    return 2013 if year.isdecimal() and len(year) == 4 and int(year) >= 2013 else 1999


def _lines(source: Source) -> Iterator[list[Cell]]:
    for number, start in enumerate(source.line_starts, 1):
        text, cells = source.line_text(number).rstrip("\x1a"), []
        for part in text.split(","):
            cells.append(Cell(part.strip(), Span(source, start, start + len(part))))
            start += len(part) + 1
        if not re.match(r"(?i)--- *file type", text):
            yield cells


def _analogue(cells: list[Cell]) -> Analogue:
    ratio = 1.0
    if len(cells) >= 13 and cells[12].text.upper() == "S":
        primary, secondary = _number(cells[10]), _number(cells[11])
        # A spare channel often has no ratio, which matters only if it is used.
        ratio = primary / secondary if primary > 0 and secondary > 0 else math.nan
    skew = _number(cells[7], 0.0) * 1e-6 if len(cells) > 7 else 0.0
    return Analogue(
        name=cells[1].text,
        unit=cells[4].text,
        gain=ratio * _number(cells[5]),
        offset=ratio * _number(cells[6], 0.0),
        skew=skew,
        declared=_declared(cells[8:10]),
        phase=cells[2].text,
    )


def _declared(cells: list[Cell]) -> Pair:
    """Writers that know no range leave it blank, or give two zeros."""
    with suppress(ValueError):
        least, most = sorted(float(cell.text) for cell in cells)
        if least < most:
            return least, most
    return -math.inf, math.inf


def _number(cell: Cell, blank: float | None = None) -> float:
    if not cell.text and blank is not None:
        return blank
    try:
        if math.isfinite(value := float(cell.text)):
            return value
    except ValueError:
        pass
    raise cell.error(f'"{cell.text}" is not a number' if cell.text else "a number is missing here")
