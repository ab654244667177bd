"""A ship's electrical plant: its consumers, its sources and the modes in which they run."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from spec_engine.language.diagnostics import InputError
from spec_engine.language.kinds import BOOLEAN, TEXT, Kind, ListOf, Measure
from spec_engine.language.values import Quantity, Value
from spec_engine.marine.vessel.machinery import CONSUMPTION_CURVE, EFFICIENCY, FUEL, SHARE
from spec_engine.model.fields import Fault, Model, defaulted, inner, model, optional, reference, required

_ENERGY = Measure("kWh", least=0)
_LOAD_FACTOR = Measure("%", least=0, most=1.5)
_ROUNDING = 1e-12


class Charge(NamedTuple):
    """A level of charge, as it is written: one of the two is zero."""

    share: float = 0.0
    energy: float = 0.0


class _Charge(Kind):
    @property
    def noun(self) -> str:
        return "a share of the capacity, or an energy"

    def admit(self, value: Value, subject: str) -> Value:
        is_share = isinstance(value, Quantity) and not any(value.dimension)
        kind = SHARE if is_share else _ENERGY
        return kind.admit(value, subject)

    def to_plain(self, value: Quantity) -> Charge:
        return Charge(energy=value.value) if any(value.dimension) else Charge(share=value.value)


class _ActivePower(Measure):
    """A power that refuses kVA and kvar, which have the dimension of kW."""

    def admit(self, value: Value, subject: str) -> Value:
        if isinstance(value, Quantity) and value.unit and value.unit.text.endswith(("VA", "var")):
            raise InputError(
                f"{subject} is active power, but this is in {value.unit.text}",
                "multiply by the power factor, and write kW",
            )
        return super().admit(value, subject)


POWER = _ActivePower("kW", above=0)
CHARGE = _Charge()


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
    sfc_curve: tuple[tuple[float, ...], ...] | None = optional(
        CONSUMPTION_CURVE, "`sfc` against `load`, in place of one figure."
    )
    carbon_factor: float | None = optional(Measure("", least=0, most=3.67), "CO₂ over fuel, if not that of `fuel`.")

    def faults(self) -> Iterator[Fault]:
        if not self.sfc_curve:
            return
        loads = self.sfc_curve[0]
        if self.is_written("sfc") or not loads:
            yield Fault("sfc_curve", "give either `sfc`, or an `sfc_curve` with one or more rows")
        elif any(low >= high for low, high in pairwise(loads)):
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
    charging_power: float = defaulted(POWER, "The most that it takes in.", lambda self: self.power, "its `power`")
    full: Charge | None = optional(CHARGE, "The level at which charging stops, if below 100 %.")
    low: Charge | None = optional(CHARGE, "The level of the first alarm.")
    low_low: Charge | None = optional(CHARGE, "The level at which loads are shed.")
    lowest_safe: Charge | None = optional(CHARGE, "The level below which it is damaged.")
    reserve: Charge | None = optional(CHARGE, "What takes the ship home, on top of `lowest_safe`.")

    def energy(self, level: Charge) -> float:
        return level.share * self.capacity + level.energy

    def energy_if_given(self, level: Charge | None) -> float | None:
        return self.energy(level) if level else None

    @property
    def full_energy(self) -> float:
        return self.energy(self.full) if self.full else self.capacity

    @property
    def lowest_safe_energy(self) -> float:
        return self.energy(self.lowest_safe) if self.lowest_safe else 0.0

    @property
    def kept_energy(self) -> float:
        """The level at which only the reserve is left."""
        return self.lowest_safe_energy + (self.energy_if_given(self.reserve) or 0.0)

    def faults(self) -> Iterator[Fault]:
        rising = {"lowest_safe": self.lowest_safe, "low_low": self.low_low, "low": self.low}
        levels = [(name, self.energy(level)) for name, level in rising.items() if level]
        levels += [("full", self.full_energy), ("capacity", self.capacity)]
        for (name, level), (higher, limit) in pairwise(levels):
            if level > limit * (1 + _ROUNDING):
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
        """The share of its rated power that a consumer takes in this mode."""
        factors = [load.factor for load in self.loads if load.consumer is consumer]
        return factors[0] if factors else consumer.load_factor

    def demand_of(self, consumer: Consumer) -> float:
        """The power that a consumer draws from the switchboard in this mode."""
        return consumer.power * self.factor_of(consumer) / consumer.efficiency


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
            yield from self._naming_faults(mode, sources, [*self.generators, *self.batteries, *self.shore_supplies])
            yield from self._naming_faults(mode, [load.consumer for load in mode.loads], self.consumers)
            if mode.generator_load is not None and not (mode.generators and mode.batteries):
                message = "a fixed load needs both `generators` and `batteries`"
                yield Fault("", message, place=mode.place_of("generator_load"))

    def demand(self, mode: Mode, essential_only: bool = False) -> float:
        consumers = [consumer for consumer in self.consumers if not essential_only or consumer.essential]
        return sum((mode.demand_of(consumer) for consumer in consumers), 0.0)

    def _naming_faults(self, mode: Mode, named: Sequence[Model], parts: Sequence[Model]) -> Iterator[Fault]:
        """A fault for each part that a mode names twice, or that is not among the plant's own `parts`."""
        for index, part in enumerate(named):
            if part not in parts:
                yield Fault("", f"`{part.label}` is not a part of `{self.label}`", place=mode.place_of())
            elif part in named[:index]:
                yield Fault("", f"this mode names `{part.label}` twice", "name it once", mode.place_of())
