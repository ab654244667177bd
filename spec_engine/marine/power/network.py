"""An electrical network, and the `waveform` records that are taken on it."""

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
from spec_engine.language.kinds import TEXT, Kind, ListOf, Measure, Words
from spec_engine.language.source import Span
from spec_engine.language.values import ListValue, Quantity, Text, Value
from spec_engine.marine.power.records.recordings import Channel, Note, Recording
from spec_engine.model.fields import Fault, Model, model, optional, required
from spec_engine.readers.file_kinds import FileName, Sealed
from spec_engine.readers.input_store import InputStore

VOLTAGE = Measure("V", above=0)
WAVEFORM = Sealed("a waveform", "waveform", 'write waveform("file.cfg", phases = ["U1", "U2", "U3"])')
_VOLTS = {"v": 1.0, "volt": 1.0, "volts": 1.0, "kv": 1e3, "mv": 1e-3}
_CHECKED_AHEAD = 8 << 20
"""A file up to this size is read through while the spec is checked. A longer one shows its faults in the run."""


@model
class Network(Model):
    """A switchboard or a bus, with its nominal values."""

    keyword = "network"

    kind: str = required(Words(("ac", "dc")), "Alternating or direct current.")
    voltage: float = required(VOLTAGE, "Nominal; between lines, for AC.")
    frequency: float | None = optional(Measure("Hz", above=0), "Nominal, for AC.")
    phases: float | None = optional(Measure("", least=1, most=3), "1 or 3, for AC. A record must then cover them all.")

    def faults(self) -> Iterator[Fault]:
        if self.kind == "dc" and self.frequency:
            yield Fault("frequency", "a DC network has no frequency", "remove it")
        if self.phases and (self.kind == "dc" or self.phases not in (1, 3)):
            yield Fault("phases", "an AC network has 1 or 3 phases, and a DC network none")
        if self.kind == "ac" and not self.frequency:
            yield Fault("", "an AC network needs its `frequency`", "add `frequency = 50 Hz`, or 60 Hz")
        if self.kind == "ac" and self.frequency and not 15 <= self.frequency / math.tau <= 1000:
            yield Fault("frequency", "a supply's frequency is from 15 Hz to 1000 Hz", "check its unit")


@frozen(eq=False)
class Waveform:
    """The chosen channels of a recording: its voltages, then its currents."""

    recording: Recording
    connection: str
    """"phases", "lines" or "dc"; empty if there are only currents."""
    indices: tuple[int, ...]
    volts: tuple[float, ...]
    """In one unit of each voltage."""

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
        for piece in self.recording.pieces(self.indices, notes):
            values = np.where(
                np.abs(piece.values) < 1e15, piece.values, np.nan
            )  # Instruments mark an overload as 9.9e37.
            yield Samples(piece.time, values * np.array(self._scales)[:, None])

    @property
    def _scales(self) -> list[float]:
        return [*self.volts, *[1.0] * (len(self.indices) - len(self.volts))]


class _Names(ListOf):
    """One name needs no brackets."""

    def admit(self, value: Value, subject: str) -> Value:
        return super().admit(ListValue((value,)) if isinstance(value, Text) else value, subject)


class _Volts(Kind):
    @property
    def noun(self) -> str:
        return VOLTAGE.noun

    def admit(self, value: Value, subject: str) -> Value:
        if isinstance(value, Text) and value.value.lower() in _VOLTS:
            return Quantity.of(_VOLTS[value.value.lower()], "V")
        return VOLTAGE.admit(value, subject)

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
    name: tuple[str, Span | None],
    phases: tuple[str, ...],
    lines: tuple[str, ...],
    dc: tuple[str, ...],
    currents: tuple[str, ...],
    unit: float | None,
) -> Waveform:
    from spec_engine.marine.power.records.comtrade import open_comtrade
    from spec_engine.marine.power.records.waveform_sheets import open_sheet

    given = {connection: own for connection, own in (("phases", phases), ("lines", lines), ("dc", dc)) if own}
    if len(given) > 1 or not (given or currents):
        raise BadValueError("`waveform` takes one of `phases`, `lines` and `dc`", 'write phases = ["U1", "U2", "U3"]')
    connection, voltages = next(iter(given.items()), ("", ()))
    if len(phases) == 1 or len(phases or lines) > 3:
        raise BadValueError(
            f"`{connection}` cannot be {len(voltages)} channel(s)",
            "name the three of one switchboard; the voltage of a single-phase supply goes in `lines`",
        )
    (written, origin), names, files = name, [*voltages, *currents], store.files
    path = files.path_of(written, origin.source if origin else None)
    is_comtrade = path.suffix.lower() in (".cfg", ".cff", ".dat")
    recording: Recording = (
        open_comtrade(files, path, written) if is_comtrade else open_sheet(files.streamed(path, written), names)
    )
    indices = tuple(_index_of(own, recording) for own in names)
    if len(set(indices)) < len(indices):
        raise BadValueError("a channel is named twice", "name each once")
    volts = tuple(_volts_in(recording.channels[index], unit) for index in indices[: len(voltages)])
    waveform = Waveform(recording, connection, indices, volts)
    for _ in waveform.pieces([]) if recording.files[-1].state[0] <= _CHECKED_AHEAD else ():
        pass
    return waveform


def _index_of(name: str, recording: Recording) -> int:
    file, wanted = recording.files[0].name, "".join(name.split())
    forms = [
        (own.name, f"{own.name}[{own.unit}]", f"{own.name}({own.unit})", f"{own.name}/{own.unit}")
        for own in recording.channels
    ]
    found = [index for index, own in enumerate(forms) if wanted in ("".join(form.split()) for form in own)]
    if len(found) > 1:
        raise BadValueError(f'"{file}" has {len(found)} channels named "{name}"', "rename one of them in the file")
    if not found:
        known = [own.name for own in recording.channels]
        listed = joined([f'"{own}"' for own in known[:30]], "and")
        raise BadValueError(
            f'"{file}" has no channel "{name}"', suggest(name, known, quote='"') or f"it has {listed or 'none'}"
        )
    return found[0]


def _volts_in(channel: Channel, unit: float | None) -> float:
    own = _VOLTS.get(channel.unit.lower())
    if channel.unit.lower() in ("a", "ka", "ma"):
        raise BadValueError(f'"{channel.name}" is in {channel.unit}, so it is no voltage', "put it in `currents`")
    if own and unit and not math.isclose(own, unit):
        raise BadValueError(
            f'the file gives "{channel.name}" in {channel.unit}, which is not this `unit`', "remove `unit`"
        )
    if volts := own or unit:
        return volts
    found = f'in "{channel.unit}", which is no unit of voltage' if channel.unit else "with no unit"
    raise BadValueError(f'the file gives "{channel.name}" {found}', "add `unit = 1 V`, or `unit = 1 kV`")
