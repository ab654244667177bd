"""The samples of a COMTRADE record: a .cfg with its .dat, or one .cff."""

import math
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import BinaryIO

import numpy as np
from attrs import frozen

from solvers.common import Array
from solvers.power.blocks import Samples
from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.source import Source
from spec_engine.marine.power.records.comtrade_header import FORMATS, Header, read_header
from spec_engine.marine.power.records.comtrade_ranges import declared_range, marked_missing, rails
from spec_engine.marine.power.records.recordings import ROWS_AT_ONCE, Channel, Note, frames, numbers
from spec_engine.readers.decoding import encoding_of, plain_lines
from spec_engine.readers.files import Files, LongFile

_LONGEST_HEADER = 1 << 24
_NO_STAMP = 0xFFFFFFFF
_CLOCK_DRIFT = 0.005
"""The share by which the timestamps may differ from the rate of sampling."""
_WRONG_UNIT = 100
"""Timestamps that are out by this factor are in another unit, and say nothing of the rate."""


@frozen
class Comtrade:
    files: tuple[LongFile, ...]
    """The last holds the samples."""
    header: Header
    offset: int = 0
    length: int | None = None

    @property
    def frequency(self) -> float:
        return self.header.frequency

    @property
    def channels(self) -> list[Channel]:
        return [
            Channel(
                name=one.name,
                unit=one.unit,
                rails=rails(one, self.header),
                skew=one.skew,
                declared=declared_range(one, self.header),
                phase=one.phase,
            )
            for one in self.header.analogues
        ]

    def pieces(self, wanted: Sequence[int], notes: list[Note]) -> Iterator[Samples]:
        header, chosen = self.header, [self.header.analogues[index] for index in wanted]
        if unscaled := [one.name for one in chosen if math.isnan(one.gain)]:
            raise BadValueError(
                f'the channel "{unscaled[0]}" has secondary values but no ratio', "correct its .cfg line"
            )
        gains, offsets = np.array([[one.gain, one.offset] for one in chosen]).T[..., None]
        clock = _Clock(header, self.files[-1].name)
        with self.files[-1].opened() as stream:
            stream.seek(self.offset)
            rows = (
                self._text_rows(stream, wanted, notes)
                if header.format == "ASCII"
                else self._binary_rows(stream, wanted, notes)
            )
            for labels, stamps, raw in rows:
                time = clock.times(labels, stamps)
                for row, channel in zip(raw, chosen, strict=True):
                    row[marked_missing(row, channel, header)] = np.nan
                yield Samples(time, raw[:, : len(time)] * gains + offsets)
                if len(time) < len(labels):
                    is_padding = not np.nan_to_num(np.diff(raw[:, len(time) :])).any()
                    text = f"What follows sample {clock.count} does not go on with its numbering, and is not read."
                    notes.append(Note(text, "" if is_padding else "flawed_record"))
                    break
        if not clock.count:
            raise BadValueError(f'"{self.files[-1].name}" holds no samples', "copy it again")
        if clock.count != header.count and header.count:
            notes.append(Note(f"The record declares {header.count} samples, but runs to sample {clock.count}."))
        if clock.disagreement:
            notes.append(Note(clock.disagreement, "record_mismatch"))
        if clock.count < header.count:
            yield Samples(np.array([clock.declared_end()]), np.full((len(wanted), 1), np.nan))

    def _text_rows(
        self, stream: BinaryIO, wanted: Sequence[int], notes: list[Note]
    ) -> Iterator[tuple[Array, Array, Array]]:
        name, columns = self.files[-1].name, [0, 1, *(index + 2 for index in wanted)]
        cells = stream.readline(_LONGEST_HEADER).strip().split(b",")
        stream.seek(self.offset)
        filled = max((place for place, cell in enumerate(cells, 1) if cell.strip()), default=0)
        declared = 2 + len(self.header.analogues) + self.header.statuses
        if filled and not filled <= declared <= len(cells):
            text = f'A row of "{name}" has {len(cells)} cells, but its configuration declares {declared}.'
            notes.append(Note(f"{text} The two may be of different records.", "record_mismatch"))
        for frame in frames(stream, name, columns, comment="\x1a"):
            labels, stamps, *channels = (numbers(frame[column], name) for column in columns)
            yield labels, stamps, np.array(channels)

    def _binary_rows(
        self, stream: BinaryIO, wanted: Sequence[int], notes: list[Note]
    ) -> Iterator[tuple[Array, Array, Array]]:
        header, left = self.header, math.inf if self.length is None else self.length
        row = np.dtype(
            [
                ("label", "<u4"),
                ("stamp", "<u4"),
                ("analogues", FORMATS[header.format], (len(header.analogues),)),
                ("statuses", "<u2", (math.ceil(header.statuses / 16),)),
            ]
        )
        at_once = min(ROWS_AT_ONCE, (1 << 25) // row.itemsize) * row.itemsize
        while content := stream.read(int(min(at_once, left))):
            left -= len(content)
            rows = np.frombuffer(content, row, len(content) // row.itemsize)
            if content[rows.nbytes :].strip(b"\x1a\r\n\0"):
                notes.append(
                    Note(f"The last {len(content) - rows.nbytes} bytes are no whole sample, and are not read.")
                )
            if len(rows) > 8 and np.mean(np.diff(rows["label"]) == 1) < 0.1 and np.ptp(rows["label"][: header.count]):
                raise BadValueError(
                    f'the samples in "{self.files[-1].name}" do not fit the configuration',
                    "check its format and its count of channels",
                )
            raw = np.array([rows["analogues"][:, index] for index in wanted], float)
            yield rows["label"].astype(float), np.where(rows["stamp"] == _NO_STAMP, np.nan, rows["stamp"]), raw


class _Clock:
    """Times from the rates and the samples' own numbers, so that a row that was dropped leaves a gap."""

    def __init__(self, header: Header, name: str) -> None:
        self._header, self._name = header, name
        self.count = 0
        self.disagreement = ""
        """How the timestamps differ from the rates, if they do."""
        self._label, self._stamp, self._elapsed = math.nan, math.nan, 0.0

    def times(self, labels: Array, stamps: Array) -> Array:
        """Fewer than were asked for, if the rows beyond those declared are only padding."""
        if not len(labels):
            return labels
        steps = np.diff(labels, prepend=self._label)
        counts = self.count + np.cumsum(np.where(steps > 1, steps, 1))
        strays = (counts > (self._header.count or math.inf)) & ~((steps >= 1) & (steps < 1e5)) & (counts > 1)
        if not (kept := int(np.argmax(strays)) if strays.any() else len(counts)):
            return labels[:0]
        self.count, self._label = int(counts[kept - 1]), labels[kept - 1]
        if not self._header.rates:
            return self._by_stamps(stamps[:kept])
        time = self._by_rates(counts[:kept])
        self.disagreement = self.disagreement or self._compared(time, stamps[:kept])
        return time

    def _compared(self, time: Array, stamps: Array) -> str:
        """Beside a rate, timestamps may be blank, alike or in another unit. They may wrap, or lose a tick a step."""
        steps = np.diff(stamps)
        rises = steps >= 0
        stamped = steps[rises].sum() * self._header.tick
        counted = np.diff(time)[rises].sum()
        allowed = _CLOCK_DRIFT * counted + len(time) * self._header.tick
        has_other_unit = not counted / _WRONG_UNIT < stamped < counted * _WRONG_UNIT
        if has_other_unit or abs(stamped - counted) <= allowed:
            return ""
        return (
            f"The same samples last {stamped:.5g} s by their timestamps, but {counted:.5g} s by the declared rate. "
            "The rate is used, so the frequency and the times may be wrong."
        )

    def declared_end(self) -> float:
        if self._header.rates:
            return float(self._by_rates(np.array([self._header.count]))[0])
        return self._elapsed * self._header.tick * self._header.count / max(1, self.count - 1)

    def _by_rates(self, counts: Array) -> Array:
        rates, lasts = np.transpose(self._header.rates)
        firsts = np.concatenate([[1], lasts[:-1]])
        starts = np.concatenate([[0], np.cumsum((lasts - firsts) / rates)])
        section = np.minimum(np.searchsorted(lasts, counts), len(rates) - 1)
        return starts[section] + (counts - firsts[section]) / rates[section]

    def _by_stamps(self, stamps: Array) -> Array:
        if not np.isfinite(stamps).all():
            raise BadValueError(f'"{self._name}" has no rate of sampling, and a sample with no timestamp')
        steps = np.diff(stamps, prepend=stamps[0] if math.isnan(self._stamp) else self._stamp)
        elapsed = self._elapsed + np.cumsum(np.where(steps < -(2**31), steps + 2**32, steps))
        self._stamp, self._elapsed = stamps[-1], float(elapsed[-1])
        return elapsed * self._header.tick


def open_comtrade(files: Files, path: Path, written: str) -> Comtrade:
    if path.suffix.lower() == ".cff":
        return _combined(files.streamed(path, written))
    configuration, data = (_sibling(files, path, written, suffix) for suffix in (".cfg", ".dat"))
    with configuration.opened() as stream:
        return Comtrade((configuration, data), _header(configuration, stream.read(_LONGEST_HEADER)))


def _sibling(files: Files, path: Path, written: str, suffix: str) -> LongFile:
    suffixes = [path.suffix] if path.suffix.lower() == suffix else [suffix, suffix.upper()]
    suffix = next((own for own in suffixes if path.with_suffix(own).exists()), suffixes[0])
    return files.streamed(path.with_suffix(suffix), written.removesuffix(path.suffix) + suffix)


def _combined(file: LongFile) -> Comtrade:
    with file.opened() as stream:
        head = stream.read(_LONGEST_HEADER)
    if not (data := re.search(rb"(?im)^--- *file type: *DAT +(\w+)(?: *: *(\d+))? *---[ \t]*\r?\n", head)):
        raise BadValueError(f'"{file.name}" has no section of data', 'it starts with "--- file type: DAT ASCII ---"')
    return Comtrade((file,), _header(file, head[: data.start()]), data.end(), int(data[2]) if data[2] else None)


def _header(file: LongFile, content: bytes) -> Header:
    text = plain_lines(content.decode(encoding_of(content).name, errors="replace"))
    later = re.search(r"(?im)^--- *file type: *(INF|HDR)", text)
    return read_header(Source(file.name, text[: later.start()] if later else text, file.path.parent))
