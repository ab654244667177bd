"""A ship's electrical plant: its consumers, its sources and the modes in which they run."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from spec_engine.language.diagnostics import InputError
from spec_engine.language.kinds import BOOLEAN, TEXT, Kind, ListOf, Measure
from spec_engine.language.values import Quantity, Value
from spec_engine.marine.vessel.machinery import CONSUMPTION_CURVE, EFFICIENCY, FUEL, SHARE
from spec_engine.model.fields import Fault, Model, defaulted, inner, model, optional, reference, required

_ENERGY = Measure("kWh", least=0)
_LOAD_FACTOR = Measure("%", least=0, most=1.5)


class _Charge(Kind):
    """Its plain form is a share of the capacity and an energy, of which one is zero."""

    @property
    def noun(self) -> str:
        return "a share of the capacity, or an energy"

    def admit(self, value: Value, subject: str) -> Value:
        return (SHARE if isinstance(value, Quantity) and not any(value.dimension) else _ENERGY).admit(value, subject)

    def to_plain(self, value: Quantity) -> tuple[float, float]:
        return (0.0, value.value) if any(value.dimension) else (value.value, 0.0)


class _ActivePower(Measure):
    def admit(self, value: Value, subject: str) -> Value:
        if isinstance(value, Quantity) and value.unit and value.unit.text.endswith(("VA", "var")):
            raise InputError(
                f"{subject} is active power, but this is in {value.unit.text}",
                "multiply by the power factor, and write kW",
            )
        return super().admit(value, subject)


POWER = _ActivePower("kW", above=0)
CHARGE = _Charge()
Charge = tuple[float, float]


@model
class Consumer(Model):
    """An electrical load."""

    keyword = "consumer"

    power: float = required(POWER, "Rated.")
    load_factor: float = defaulted(_LOAD_FACTOR, "The share of that which it takes, unless a mode says otherwise.", 1.0)
    efficiency: float = defaulted(EFFICIENCY, "From the switchboard to its rated power.", 1.0)
    essential: bool = defaulted(BOOLEAN, "False if it is shed when a source is lost.", True)
    board: str | None = optional(TEXT, "The switchboard that feeds it, for the report.")


@model
class _Source(Model):
    power: float = required(POWER, "Rated active power at its terminals.")
    efficiency: float = defaulted(EFFICIENCY, "Between it and the switchboard; a battery's counts each way.", 1.0)


@model
class Generator(_Source):
    """A generating set."""

    keyword = "generator"

    fuel: str = optional(FUEL, "What it burns.", needed=True)
    sfc: float = optional(Measure("g/kWh", above=0), "Fuel for each kWh at its terminals.", needed=True)
    sfc_curve: Any = optional(CONSUMPTION_CURVE, "`sfc` against `load`, in place of one figure.")
    carbon_factor: float | None = optional(Measure("", least=0, most=3.67), "CO₂ over fuel, if not that of `fuel`.")

    def faults(self) -> Iterator[Fault]:
        if self.sfc_curve and (self.is_written("sfc") or not self.sfc_curve[0]):
            yield Fault("sfc_curve", "give either `sfc`, or an `sfc_curve` with one or more rows")
        elif self.sfc_curve and any(low >= high for low, high in pairwise(self.sfc_curve[0])):
            yield Fault("sfc_curve", "its loads must rise", "sort the rows, and remove repeats")


@model
class ShoreSupply(_Source):
    """A shore connection or charger."""

    keyword = "shore_supply"


@model
class Battery(_Source):
    """A battery. Each level is an energy or a share of `capacity`."""

    keyword = "battery"
    is_strict = True

    capacity: float = required(Measure("kWh", above=0), "The energy that it holds at 100 %.")
    charging_power: float = defaulted(POWER, "The most that it takes in.", lambda own: own.power, "its `power`")
    full: Charge | None = optional(CHARGE, "The level at which charging stops, if below 100 %.")
    low: Charge | None = optional(CHARGE, "The level of the first alarm.")
    low_low: Charge | None = optional(CHARGE, "The level at which loads are shed.")
    lowest_safe: Charge | None = optional(CHARGE, "The level below which it is damaged.")
    reserve: Charge | None = optional(CHARGE, "What takes the ship home, on top of `lowest_safe`.")

    def energy(self, level: Charge) -> float:
        return level[0] * self.capacity + level[1]

    def level(self, name: str) -> float | None:
        given = getattr(self, name)
        return self.energy(given) if given else self.capacity if name == "full" else None

    def faults(self) -> Iterator[Fault]:
        levels = [(name, self.level(name)) for name in ("lowest_safe", "low_low", "low", "full")]
        known = [*((name, level) for name, level in levels if level is not None), ("capacity", self.capacity)]
        for (name, level), (higher, limit) in pairwise(known):
            if level > limit * (1 + 1e-12):
                yield Fault(name, f"`{name}` cannot be above `{higher}`")


@model
class ModeLoad(Model):
    """What one consumer takes in this mode."""

    keyword = "load"
    named = False

    consumer: Consumer = required(reference(Consumer), "Such as `plant.fans`.")
    factor: float = required(_LOAD_FACTOR, "The share of its rated power.")


@model
class Mode(Model):
    """A way of running the plant: the sources that are connected, and the loads that differ from the usual."""

    keyword = "mode"

    generators: tuple[Generator, ...] | None = optional(ListOf(reference(Generator)), "Those that run.")
    batteries: tuple[Battery, ...] | None = optional(ListOf(reference(Battery)), "Those that are connected.")
    shore_supplies: tuple[ShoreSupply, ...] | None = optional(ListOf(reference(ShoreSupply)), "Likewise.")
    standby: tuple[Generator, ...] | None = optional(ListOf(reference(Generator)), "Those that start on a loss.")
    generator_load: float | None = optional(SHARE, "A fixed load, with the batteries making up the difference.")
    loads: tuple[ModeLoad, ...] = inner(ModeLoad)

    @property
    def connected(self) -> list[_Source]:
        return [*(self.generators or ()), *(self.batteries or ()), *(self.shore_supplies or ())]

    def factor_of(self, consumer: Consumer) -> float:
        own = [load.factor for load in self.loads if load.consumer is consumer]
        return own[0] if own else consumer.load_factor


@model
class PowerPlant(Model):
    """The consumers and sources on one network. Inside it, a part is named in full: `plant.fans`."""

    keyword = "power_plant"

    consumers: tuple[Consumer, ...] = inner(Consumer)
    generators: tuple[Generator, ...] = inner(Generator)
    batteries: tuple[Battery, ...] = inner(Battery)
    shore_supplies: tuple[ShoreSupply, ...] = inner(ShoreSupply)
    modes: tuple[Mode, ...] = inner(Mode)

    def faults(self) -> Iterator[Fault]:
        for kind, parts in (("consumer", self.consumers), ("mode", self.modes)):
            if not parts:
                yield Fault("", f"`{self.label}` has no `{kind}`", f"add `{kind} my_name {{ … }}`")
        for mode in self.modes:
            sources = [*mode.connected, *(mode.standby or ())]
            yield from self._strangers(mode, sources, [*self.generators, *self.batteries, *self.shore_supplies])
            yield from self._strangers(mode, [load.consumer for load in mode.loads], self.consumers)
            if mode.generator_load is not None and not (mode.generators and mode.batteries):
                yield Fault(
                    "", "a fixed load needs both `generators` and `batteries`", place=mode.place_of("generator_load")
                )

    def _strangers(self, mode: Mode, named: Sequence[Model], own: Sequence[Model]) -> Iterator[Fault]:
        for index, part in enumerate(named):
            if part not in own:
                yield Fault("", f"`{part.label}` is not a part of `{self.label}`", place=mode.place_of())
            elif part in named[:index]:
                yield Fault("", f"this mode names `{part.label}` twice", "name it once", mode.place_of())
