"""Engines, their fuel and what else makes or saves power, for rules to read."""

from collections.abc import Iterator

from spec_engine.language.kinds import Measure, Words
from spec_engine.language.table_kinds import Columns
from spec_engine.model.fields import Fault, Model, inner, model, optional, required

FUEL = Words(
    ("diesel", "light_fuel_oil", "heavy_fuel_oil", "propane", "butane", "ethane", "lng", "methanol", "ethanol")
)
POWER = Measure("kW", above=0)
EFFICIENCY = Measure("%", above=0, most=1)
SHARE = Measure("%", least=0, most=1)
CONSUMPTION_CURVE = Columns({"load": Measure("%", least=0, most=1.2), "sfc": Measure("g/kWh", above=0)})
_CONSUMPTION = Measure("g/kWh", least=0)


@model
class Gas(Model):
    """A dual-fuel engine's gas mode."""

    keyword = "gas"
    named = False

    fuel: str | None = optional(FUEL, "The gas that it burns.")
    sfc: float | None = optional(_CONSUMPTION, "Specific consumption of gas.")
    pilot_sfc: float | None = optional(_CONSUMPTION, "Specific consumption of pilot fuel.")
    pilot_fuel: str | None = optional(FUEL, "The pilot fuel, if it is not the engine's own.", strict=True)


@model
class _Engine(Model):
    mcr: float | None = optional(POWER, "Maximum continuous rating.")
    fuel: str | None = optional(FUEL, "The liquid fuel that it burns.")
    sfc: float | None = optional(_CONSUMPTION, "Specific fuel consumption.")
    gas: Gas | None = inner(Gas, single=True)


@model
class MainEngine(_Engine):
    """A propulsion engine."""

    keyword = "main_engine"

    limited_mcr: float | None = optional(POWER, "Its rating under an overridable limit (EPL or ShaPoLi).", strict=True)
    test_report: tuple[tuple[float, ...], ...] | None = optional(
        CONSUMPTION_CURVE, "`sfc` against `load`, a share of `mcr`.", strict=True
    )

    def faults(self) -> Iterator[Fault]:
        if self.limited_mcr and self.mcr and self.limited_mcr > self.mcr:
            yield Fault("limited_mcr", "a limit cannot be above `mcr`")


@model
class AuxiliaryEngine(_Engine):
    """A generator's engine."""

    keyword = "auxiliary_engine"

    generator_efficiency: float | None = optional(EFFICIENCY, "That of its generator.", strict=True)


@model
class FuelTank(Model):
    """Bunker capacity. It adds no weight."""

    keyword = "fuel_tank"

    fuel: str | None = optional(FUEL, "What it holds.")
    volume: float | None = optional(Measure("m^3", least=0), "Its net capacity.")
    density: float | None = optional(Measure("kg/m^3", above=0), "That of its fuel.", strict=True)
    filling: float | None = optional(SHARE, "How full it may be.", strict=True)


@model
class ShaftGenerator(Model):
    """A power take-off."""

    keyword = "shaft_generator"

    power: float = required(POWER, "Rated electrical output.")


@model
class ShaftMotor(Model):
    """A power take-in, or the propulsion motor of a diesel-electric ship."""

    keyword = "shaft_motor"
    is_strict = True

    power: float = required(POWER, "Rated output.")
    efficiency: float | None = optional(EFFICIENCY, "From the switchboard to the shaft.")
    limited_power: float | None = optional(POWER, "Its output under an overridable limit, on an LNG carrier.")

    def faults(self) -> Iterator[Fault]:
        if self.limited_power and self.limited_power > self.power:
            yield Fault("limited_power", "a limit cannot be above `power`")


@model
class EnergySaver(Model):
    """An innovative technology. One that only moves the speed-power curve counts through the speed, and is left out."""

    keyword = "energy_saver"
    is_strict = True

    kind: str = required(Words(("air_lubrication", "wind", "waste_heat", "solar")), "What it is.")
    power: float = required(POWER, "The propulsion power saved, the electrical output, or the panels' peak power.")
    own_consumption: float | None = optional(Measure("kW", least=0), "Of the blowers, or of the waste-heat plant.")
    availability: float | None = optional(SHARE, "For wind: the share of `power` that is there on average.")
    temperature_coefficient: float | None = optional(Measure("%/K", least=-0.02, most=0), "Of solar panels.")
    losses: float | None = optional(SHARE, "Of a solar plant.")


@model
class BoilOffPlant(Model):
    """What an LNG carrier does with its cargo's vapour."""

    keyword = "boil_off_plant"
    is_strict = True

    kind: str = required(
        Words(("reliquefaction", "high_pressure_compressor", "low_pressure_compressor")), "What it is."
    )
    rate: float | None = optional(Measure("%/day", above=0), "The boil-off, as a share of the cargo volume.")
    reliquefied: float | None = optional(SHARE, "The share of it that is made liquid again.")
    cooling_performance: float | None = optional(
        Measure("", above=0), "The cooling plant's coefficient of performance."
    )
