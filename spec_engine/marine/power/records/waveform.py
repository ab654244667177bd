"""The `waveform` function, and the channels of a recording that it picks."""

import hashlib
import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from attrs import frozen

from solvers.common import Pair
from solvers.power.blocks import Samples
from spec_engine.language.diagnostics import BadValueError, joined, suggest
from spec_engine.language.functions.built_in import BuiltIn, Parameter
from spec_engine.language.kinds import TEXT, Kind, ListOf, Measure
from spec_engine.language.source import Span
from spec_engine.language.values import ListValue, Quantity, Text, Value
from spec_engine.marine.power.records.recordings import Channel, Note, Recording
from spec_engine.readers.file_kinds import FileName, Sealed
from spec_engine.readers.files import Files
from spec_engine.readers.input_store import InputStore

WAVEFORM = Sealed("a waveform", "waveform", 'write waveform("file.cfg", phases = ["U1", "U2", "U3"])')
_VOLTAGE = Measure("V", above=0)
_VOLTS = {"v": 1.0, "volt": 1.0, "volts": 1.0, "kv": 1e3, "mv": 1e-3}
_UNITS_OF_CURRENT = ("a", "ka", "ma")
_OVERLOAD = 1e15
"""A value this large is no sample. Instruments mark an overload as 9.9e37."""
_CHECKED_AHEAD = 8 << 20
"""A file up to this size is read through while the spec is checked. A longer one shows its faults in the run."""
_MOST_NAMES_LISTED = 30


@frozen(eq=False, kw_only=True)
class Waveform:
    """The chosen channels of a recording: its voltages, then its currents."""

    recording: Recording
    connection: str
    """"phases", "lines" or "dc"; empty if there are only currents."""
    indices: tuple[int, ...]
    """Among the recording's channels."""
    volts: tuple[float, ...]
    """The volts in one unit of each voltage."""

    @property
    def digest(self) -> str:
        files = [file.digest for file in self.recording.files]
        return hashlib.sha256(repr([files, self.connection, self.indices, self.volts]).encode()).hexdigest()

    @property
    def channels(self) -> list[Channel]:
        return [self.recording.channels[index] for index in self.indices]

    @property
    def rails(self) -> list[Pair]:
        return self._scaled([channel.rails for channel in self.channels])

    @property
    def declared_ranges(self) -> list[Pair]:
        return self._scaled([channel.declared for channel in self.channels])

    def _scaled(self, ranges: list[Pair]) -> list[Pair]:
        return [(low * scale, high * scale) for (low, high), scale in zip(ranges, self._scales, strict=True)]

    def pieces(self, notes: list[Note]) -> Iterator[Samples]:
        """The samples, with the voltages in volts. What is odd about the file is added to `notes`."""
        for piece in self.recording.pieces(self.indices, notes):
            values = np.where(np.abs(piece.values) < _OVERLOAD, piece.values, np.nan)
            yield Samples(piece.time, values * np.array(self._scales)[:, None])

    @property
    def current_count(self) -> int:
        return len(self.indices) - len(self.volts)

    @property
    def _scales(self) -> list[float]:
        """A factor for each channel. Currents stay in their own unit, since only their ratios are used."""
        return list(self.volts) + [1.0] * self.current_count


class _Names(ListOf):
    """A list of channels' names, in which one alone needs no brackets."""

    def admit(self, value: Value, subject: str) -> Value:
        return super().admit(ListValue((value,)) if isinstance(value, Text) else value, subject)


class _Volts(Kind):
    """A voltage, or the name of a unit of voltage as text."""

    @property
    def noun(self) -> str:
        return _VOLTAGE.noun

    def admit(self, value: Value, subject: str) -> Value:
        if isinstance(value, Text) and value.value.lower() in _VOLTS:
            return Quantity.of(_VOLTS[value.value.lower()], "V")
        return _VOLTAGE.admit(value, subject)

    def to_plain(self, value: Quantity) -> float:
        return value.value


def waveform_functions(store: InputStore) -> dict[str, Value]:
    names = [Parameter(name, _Names(TEXT, 1), (), by_name=True) for name in ("phases", "lines", "dc", "currents")]
    about = (
        "Channels of a COMTRADE or CSV record. Voltages are `phases` (to neutral), `lines` (between lines) or `dc`. "
        "`unit` is the voltage of one unit, where the file names none."
    )
    parameters = (Parameter("file", FileName()), *names, Parameter("unit", _Volts(), None, by_name=True))
    run = partial(store.once, _waveform, store)
    return {"waveform": BuiltIn("waveform", run, about, parameters, WAVEFORM, costly=True)}


def _waveform(
    store: InputStore,
    file: tuple[str, Span | None],
    phases: tuple[str, ...],
    lines: tuple[str, ...],
    dc: tuple[str, ...],
    currents: tuple[str, ...],
    unit: float | None,
) -> Waveform:
    connection, voltages = _named_voltages(phases, lines, dc, currents)
    names = [*voltages, *currents]
    recording = _opened(store.files, file, names)
    indices = tuple(_index_of(name, recording) for name in names)
    if len(set(indices)) < len(indices):
        raise BadValueError("a channel is named twice", "name each once")
    volts = tuple(_volts_in(recording.channels[index], unit) for index in indices[: len(voltages)])
    waveform = Waveform(recording=recording, connection=connection, indices=indices, volts=volts)
    size = recording.files[-1].state[0]
    if size <= _CHECKED_AHEAD:
        for _ in waveform.pieces(notes=[]):
            pass  # Reading raises the file's faults.
    return waveform


def _named_voltages(
    phases: tuple[str, ...], lines: tuple[str, ...], dc: tuple[str, ...], currents: tuple[str, ...]
) -> tuple[str, tuple[str, ...]]:
    """The one connection that is given, and its channels' names. Both are empty if there are only currents."""
    connections = {"phases": phases, "lines": lines, "dc": dc}
    given = [connection for connection, names in connections.items() if names]
    if len(given) > 1 or not (given or currents):
        raise BadValueError("`waveform` takes one of `phases`, `lines` and `dc`", 'write phases = ["U1", "U2", "U3"]')
    if not given:
        return "", ()
    connection = given[0]
    voltages = connections[connection]
    if len(phases) == 1 or len(phases) > 3 or len(lines) > 3:
        raise BadValueError(
            f"`{connection}` cannot be {len(voltages)} channel(s)",
            "name the three of one switchboard; the voltage of a single-phase supply goes in `lines`",
        )
    return connection, voltages


def _opened(files: Files, file: tuple[str, Span | None], names: list[str]) -> Recording:
    from spec_engine.marine.power.records.comtrade import open_comtrade
    from spec_engine.marine.power.records.waveform_sheets import open_sheet

    written, origin = file
    path = files.path_of(written, origin.source if origin else None)
    if path.suffix.lower() in (".cfg", ".cff", ".dat"):
        return open_comtrade(files, path, written)
    return open_sheet(files.streamed(path, written), names)


def _index_of(name: str, recording: Recording) -> int:
    file = recording.files[0].name
    matches = [index for index, channel in enumerate(recording.channels) if _answers_to(channel, name)]
    if len(matches) > 1:
        raise BadValueError(f'"{file}" has {len(matches)} channels named "{name}"', "rename one of them in the file")
    if not matches:
        known = [channel.name for channel in recording.channels]
        listed = joined([f'"{other}"' for other in known[:_MOST_NAMES_LISTED]], "and")
        advice = suggest(name, known, quote='"') or f"it has {listed or 'none'}"
        raise BadValueError(f'"{file}" has no channel "{name}"', advice)
    return matches[0]


def _answers_to(channel: Channel, name: str) -> bool:
    """Whether a name is the channel's, with or without its unit, and whatever the spaces."""
    unit = channel.unit
    headings = [channel.name + suffix for suffix in ("", f"[{unit}]", f"({unit})", f"/{unit}")]
    return any(_without_spaces(heading) == _without_spaces(name) for heading in headings)


def _without_spaces(text: str) -> str:
    return "".join(text.split())


def _volts_in(channel: Channel, unit: float | None) -> float:
    """The volts in one unit of a channel, by its file or else by the `unit` that the spec gives."""
    if channel.unit.lower() in _UNITS_OF_CURRENT:
        raise BadValueError(f'"{channel.name}" is in {channel.unit}, so it is no voltage', "put it in `currents`")
    by_the_file = _VOLTS.get(channel.unit.lower())
    if by_the_file and unit and not math.isclose(by_the_file, unit):
        raise BadValueError(
            f'the file gives "{channel.name}" in {channel.unit}, which is not this `unit`', "remove `unit`"
        )
    if volts := by_the_file or unit:
        return volts
    how = f'in "{channel.unit}", which is no unit of voltage' if channel.unit else "with no unit"
    raise BadValueError(f'the file gives "{channel.name}" {how}', "add `unit = 1 V`, or `unit = 1 kV`")
