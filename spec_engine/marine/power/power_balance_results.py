"""The results of `power_balance`."""

from collections.abc import Callable

from attrs import fields_dict, frozen

from solvers.numerics.curves import Curve
from spec_engine.analyses.base import ResultsOf, result
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import BOOLEAN, CurveOf, ListOf, Measure
from spec_engine.language.values import Missing
from spec_engine.marine.power.power_plant import Battery, Mode
from spec_engine.model.fields import reference

_POWER = Measure("kW")
_ENERGY = Measure("kWh")
_HOURS = Measure("h")
_SHARE = Measure("%")
_MASS = Measure("kg")


@frozen(kw_only=True)
class ModeResults:
    label: str
    on_shore: bool = result(BOOLEAN, "On shore supply")
    demand: float = result(_POWER, "Demand")
    essential_demand: float = result(_POWER, "Essential demand")
    available: float = result(_POWER, "Available")
    generator_power: float = result(_POWER, "From generators")
    battery_power: float = result(_POWER, "From batteries")
    shore_power: float = result(_POWER, "From shore")
    generator_load: float | None = result(_SHARE, "Generator load")
    largest_source: float = result(_POWER, "Largest source")
    after_loss: float = result(_POWER, "Left after its loss")
    with_standby: float = result(_POWER, "With standby started")
    endurance: float | None = result(_HOURS, "From full to the reserve")
    fuel_rate: float | Missing = result(Measure("kg/h"), "Fuel")


@frozen(kw_only=True)
class BatteryResults:
    label: str
    charge: Curve = result(CurveOf(_HOURS, _SHARE), "State of charge against time")
    initial: float = result(_ENERGY, "At the start")
    lowest: float = result(_ENERGY, "Lowest")
    final: float = result(_ENERGY, "At the end")
    discharged: float = result(_ENERGY, "Given out")
    low: float | None = result(_ENERGY, "Low level")
    low_low: float | None = result(_ENERGY, "Low-low level")
    lowest_safe: float | None = result(_ENERGY, "Lowest safe level")
    reserve: float | None = result(_ENERGY, "Reserve")


_MODE = ResultsOf(ModeResults, "mode")
_BATTERY = ResultsOf(BatteryResults, "battery")


@frozen(kw_only=True)
class ProfileTotals:
    """Those of the `BalanceResults` that need legs."""

    duration: float | Missing
    consumed_energy: float | Missing
    generated_energy: float | Missing
    shore_energy: float | Missing
    unserved_energy: float | Missing
    lowest_charge: float | Missing | None
    fuel: float | Missing
    carbon_dioxide: float | Missing

    @staticmethod
    def missing(cause: str) -> "ProfileTotals":
        return ProfileTotals(**dict.fromkeys(fields_dict(ProfileTotals), Missing(cause)))


@frozen(kw_only=True)
class BalanceResults:
    connected_load: float = result(_POWER, "Connected load")
    modes: tuple[ModeResults, ...] = result(ListOf(_MODE), "Each mode")
    mode: Callable[[Mode], ModeResults] = result(
        FunctionOf((Parameter("mode", reference(Mode)),), lambda: _MODE), "One mode"
    )
    batteries: tuple[BatteryResults, ...] = result(ListOf(_BATTERY), "Each battery, through the profile")
    battery: Callable[[Battery], BatteryResults] = result(
        FunctionOf((Parameter("battery", reference(Battery)),), lambda: _BATTERY), "One battery"
    )
    has_profile: bool = result(BOOLEAN, "Whether there are any legs")
    duration: float | Missing = result(_HOURS, "Length of the profile")
    consumed_energy: float | Missing = result(_ENERGY, "Energy demanded")
    generated_energy: float | Missing = result(_ENERGY, "Generated")
    shore_energy: float | Missing = result(_ENERGY, "Taken from shore")
    unserved_energy: float | Missing = result(_ENERGY, "Not supplied")
    lowest_charge: float | Missing | None = result(_SHARE, "Lowest state of charge")
    fuel: float | Missing = result(_MASS, "Fuel burnt")
    carbon_dioxide: float | Missing = result(_MASS, "CO₂ from that fuel")
