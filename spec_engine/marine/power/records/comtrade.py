"""The samples of a COMTRADE record: a .cfg with its .dat, or one .cff."""

import math
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np
from attrs import frozen

from solvers.common import Array
from solvers.power.blocks import Samples
from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.source import Source
from spec_engine.marine.power.records.comtrade_clock import Clock
from spec_engine.marine.power.records.comtrade_header import FORMATS, Analogue, Header, read_header
from spec_engine.marine.power.records.comtrade_ranges import declared_range, marked_missing, rails
from spec_engine.marine.power.records.recordings import ROWS_AT_ONCE, Channel, Note, frames, numbers
from spec_engine.readers.decoding import encoding_of, plain_lines
from spec_engine.readers.files import Files, LongFile

_LONGEST_HEADER = 1 << 24
_NO_STAMP = 0xFFFFFFFF
_END_OF_FILE = "\x1a"
_PADDING = b"\x1a\r\n\0"
_STATUSES_IN_A_WORD = 16
_BYTES_AT_ONCE = 1 << 25
# Binary rows that are read with the wrong length show it in their numbers, of which few then rise by one.
_FEWEST_ROWS_TO_JUDGE = 9
_LEAST_SHARE_IN_SEQUENCE = 0.1
_DATA_HEADING = re.compile(rb"(?im)^--- *file type: *DAT +\w+(?: *: *(?P<length>\d+))? *---[ \t]*\r?\n")


class _Rows(NamedTuple):
    """A piece of the data, as the file has it."""

    sample_numbers: Array
    stamps: Array
    raw: Array
    """By wanted channel and row."""


@frozen(kw_only=True)
class Comtrade:
    files: tuple[LongFile, ...]
    """The last holds the samples."""
    header: Header
    offset: int = 0
    length: int | None = None
    """These two place the data in a combined file, in bytes."""

    @property
    def frequency(self) -> float:
        return self.header.frequency

    @property
    def channels(self) -> list[Channel]:
        return [
            Channel(
                name=analogue.name,
                unit=analogue.unit,
                rails=rails(analogue, self.header),
                skew=analogue.skew,
                declared=declared_range(analogue, self.header),
                phase=analogue.phase,
            )
            for analogue in self.header.analogues
        ]

    @property
    def _data_name(self) -> str:
        return self.files[-1].name

    def pieces(self, wanted: Sequence[int], notes: list[Note]) -> Iterator[Samples]:
        header = self.header
        chosen = [header.analogues[index] for index in wanted]
        for channel in chosen:
            if math.isnan(channel.gain):
                message = f'the channel "{channel.name}" has secondary values but no ratio'
                raise BadValueError(message, "correct its .cfg line")
        clock = Clock(header, self._data_name)
        read_rows = self._text_rows if header.format == "ASCII" else self._binary_rows
        with self.files[-1].opened() as stream:
            stream.seek(self.offset)
            # The reader has a name so that it outlives the stream: pandas closes that if it is dropped half way.
            reader = read_rows(stream, wanted, notes)
            for rows in reader:
                time = clock.times(rows.sample_numbers, rows.stamps)
                for values, channel in zip(rows.raw, chosen, strict=True):
                    values[marked_missing(values, channel, header)] = np.nan
                yield Samples(time, _primary_values(rows.raw[:, : len(time)], chosen))
                if len(time) < len(rows.sample_numbers):
                    notes.append(_unread_rows_note(clock.count, unread=rows.raw[:, len(time) :]))
                    break
        if not clock.count:
            raise BadValueError(f'"{self._data_name}" holds no samples', "copy it again")
        if header.count and clock.count != header.count:
            notes.append(Note(f"The record declares {header.count} samples, but runs to sample {clock.count}."))
        if clock.disagreement:
            notes.append(Note(clock.disagreement, "record_mismatch"))
        if clock.count < header.count:
            # A missing sample at the declared end makes a gap of what was cut off.
            yield Samples(np.array([clock.declared_end()]), np.full((len(wanted), 1), np.nan))

    def _text_rows(self, stream: BinaryIO, wanted: Sequence[int], notes: list[Note]) -> Iterator[_Rows]:
        name = self._data_name
        cells = stream.readline(_LONGEST_HEADER).strip().split(b",")
        stream.seek(self.offset)
        last_filled = max((place for place, cell in enumerate(cells, 1) if cell.strip()), default=0)
        # A row starts with its number and its timestamp.
        declared = 2 + len(self.header.analogues) + self.header.statuses
        if last_filled and not last_filled <= declared <= len(cells):
            text = f'A row of "{name}" has {len(cells)} cells, but its configuration declares {declared}.'
            notes.append(Note(f"{text} The two may be of different records.", "record_mismatch"))
        columns = [index + 2 for index in wanted]
        for frame in frames(stream, name, [0, 1, *columns], comment=_END_OF_FILE):
            yield _Rows(
                sample_numbers=numbers(frame[0], name),
                stamps=numbers(frame[1], name),
                raw=np.array([numbers(frame[column], name) for column in columns]),
            )

    def _binary_rows(self, stream: BinaryIO, wanted: Sequence[int], notes: list[Note]) -> Iterator[_Rows]:
        header = self.header
        layout = np.dtype(
            [
                ("number", "<u4"),
                ("stamp", "<u4"),
                ("analogues", FORMATS[header.format], (len(header.analogues),)),
                ("statuses", "<u2", (math.ceil(header.statuses / _STATUSES_IN_A_WORD),)),
            ]
        )
        at_once = min(ROWS_AT_ONCE, _BYTES_AT_ONCE // layout.itemsize) * layout.itemsize
        bytes_left = math.inf if self.length is None else self.length
        while content := stream.read(int(min(at_once, bytes_left))):
            bytes_left -= len(content)
            rows = np.frombuffer(content, layout, len(content) // layout.itemsize)
            leftover = content[rows.nbytes :]
            if leftover.strip(_PADDING):
                notes.append(Note(f"The last {len(leftover)} bytes are no whole sample, and are not read."))
            if _are_garbled(rows["number"], header.count):
                raise BadValueError(
                    f'the samples in "{self._data_name}" do not fit the configuration',
                    "check its format and its count of channels",
                )
            yield _Rows(
                sample_numbers=rows["number"].astype(float),
                stamps=np.where(rows["stamp"] == _NO_STAMP, np.nan, rows["stamp"]),
                raw=np.array([rows["analogues"][:, index] for index in wanted], float),
            )


def _primary_values(raw: Array, channels: Sequence[Analogue]) -> Array:
    gains = np.array([channel.gain for channel in channels])
    offsets = np.array([channel.offset for channel in channels])
    return raw * gains[:, None] + offsets[:, None]


def _unread_rows_note(last_read: int, unread: Array) -> Note:
    """A warning if the rows are only padding, all alike; otherwise a reservation."""
    text = f"What follows sample {last_read} does not go on with its numbering, and is not read."
    is_padding = not np.nan_to_num(np.diff(unread)).any()
    return Note(text) if is_padding else Note(text, "flawed_record")


def _are_garbled(sample_numbers: Array, declared_count: int) -> bool:
    """Whether the rows' numbers neither count up nor are all alike, as they are from a writer that gives none."""
    if len(sample_numbers) < _FEWEST_ROWS_TO_JUDGE:
        return False
    share_in_sequence = np.mean(np.diff(sample_numbers) == 1)
    return bool(share_in_sequence < _LEAST_SHARE_IN_SEQUENCE and np.ptp(sample_numbers[:declared_count]))


def open_comtrade(files: Files, path: Path, written: str) -> Comtrade:
    """Read the configuration of a record, from any one of its files. `written` is the path as the spec gives it."""
    if path.suffix.lower() == ".cff":
        return _combined(files.streamed(path, written))
    configuration = _sibling(files, path, written, ".cfg")
    data = _sibling(files, path, written, ".dat")
    with configuration.opened() as stream:
        return Comtrade(files=(configuration, data), header=_header(configuration, stream.read(_LONGEST_HEADER)))


def _sibling(files: Files, path: Path, written: str, suffix: str) -> LongFile:
    """The record's file with a suffix, which may be in capitals."""
    if path.suffix.lower() == suffix:
        suffix = path.suffix
    elif not path.with_suffix(suffix).exists() and path.with_suffix(suffix.upper()).exists():
        suffix = suffix.upper()
    return files.streamed(path.with_suffix(suffix), written.removesuffix(path.suffix) + suffix)


def _combined(file: LongFile) -> Comtrade:
    with file.opened() as stream:
        head = stream.read(_LONGEST_HEADER)
    heading = _DATA_HEADING.search(head)
    if not heading:
        raise BadValueError(f'"{file.name}" has no section of data', 'it starts with "--- file type: DAT ASCII ---"')
    return Comtrade(
        files=(file,),
        header=_header(file, head[: heading.start()]),
        offset=heading.end(),
        length=int(heading["length"]) if heading["length"] else None,
    )


def _header(file: LongFile, content: bytes) -> Header:
    text = plain_lines(content.decode(encoding_of(content).name, errors="replace"))
    if next_section := re.search(r"(?im)^--- *file type: *(INF|HDR)", text):
        text = text[: next_section.start()]
    return read_header(Source(file.name, text, file.path.parent))
