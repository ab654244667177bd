"""`power_balance`: demand and supply in each mode, and the batteries' charge through a profile."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from solvers.common import Array, SolverError
from solvers.numerics.curves import Curve
from solvers.power.balance import Duty, Flow, Plant, Profile, Sources, follow, share_out
from spec_engine.analyses.base import Analysis
from spec_engine.analyses.exhibits import Exhibit
from spec_engine.analyses.plans import Solved
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import Measure
from spec_engine.language.values import Missing
from spec_engine.marine.power.power_balance_results import BalanceResults, BatteryResults, ModeResults, balance_exhibits
from spec_engine.marine.power.power_plant import CHARGE, Battery, Charge, Generator, Mode, PowerPlant
from spec_engine.model.fields import Fault, Model, defaulted, inner, model, optional, or_missing, reference, required

# The mass of CO₂ that burning a unit mass gives, from each fuel's share of carbon.
CARBON_FACTORS = {
    "diesel": 3.206,
    "light_fuel_oil": 3.151,
    "heavy_fuel_oil": 3.114,
    "propane": 3.000,
    "butane": 3.030,
    "ethane": 2.927,
    "lng": 2.750,
    "methanol": 1.375,
    "ethanol": 1.913,
}
_OF_FUEL = ("fuel", "fuel_rate", "carbon_dioxide")
_OF_A_MODE = ("fuel_rate", "endurance", "generator_load", "generator_power", "shore_power")
_OF_A_PROFILE = ("fuel", "carbon_dioxide", "generated_energy", "shore_energy", "lowest_charge", "charge")


@model
class Leg(Model):
    """A spell in one mode. The legs follow each other as they are written."""

    keyword = "leg"

    mode: Mode = required(reference(Mode), "Such as `plant.electric`.")
    duration: float = required(Measure("min", above=0), "How long it lasts.")


@model
class PowerBalance(Analysis):
    """The electrical load balance of each mode; with `leg`s, also the charge, fuel and CO₂ through them."""

    keyword = "power_balance"
    title = "Power balance"
    method = (
        "Demand is each rating times its load factor, over its efficiency, with the plant as one network. Shore "
        "supplies it first, then generators, then batteries, and a surplus from shore or from a fixed generator load "
        "charges them. The charge is followed exactly, with no generator started and no load shed at a set point."
    )
    results = BalanceResults

    plant: PowerPlant = required(reference(PowerPlant), "The consumers, sources and modes.")
    initial_charge: Charge | None = optional(CHARGE, "Of each battery at the start, if it is not full.")
    bridging_time: float = defaulted(
        Measure("min", above=0), "For how long a battery must carry its share after a loss.", 600.0
    )
    legs: tuple[Leg, ...] = inner(Leg)

    def faults(self) -> Iterator[Fault]:
        for fault in self.plant.faults():
            yield Fault("", fault.message, fault.advice, fault.place or self.plant.place_of())
        for leg in self.legs:
            if leg.mode not in self.plant.modes:
                yield Fault("", f"`{leg.mode.label}` is not a mode of `{self.plant.label}`", place=leg.place_of("mode"))
        for battery in self.plant.batteries if self.initial_charge else ():
            if self.initial_charge and battery.energy(self.initial_charge) > battery.capacity:
                yield Fault("initial_charge", f"this is more than `{battery.label}` holds")

    def _plant(self) -> Plant:
        plant = self.plant
        sources = (
            Sources(np.array([one.power for one in parts]), np.array([one.efficiency for one in parts]))
            for parts in (plant.generators, plant.shore_supplies, plant.batteries)
        )
        charging, full = np.reshape([(one.charging_power, one.level("full")) for one in plant.batteries], (-1, 2)).T
        generators, shore, batteries = sources
        return Plant(generators, shore, batteries, charging, full)

    def _demand(self, mode: Mode, essential_only: bool = False) -> float:
        consumers = [one for one in self.plant.consumers if not essential_only or one.essential]
        return sum((one.power * mode.factor_of(one) / one.efficiency for one in consumers), 0.0)

    def _duty(self, mode: Mode) -> Duty:
        generators, shore, batteries = (
            np.array([one in (getattr(mode, kind) or ()) for one in getattr(self.plant, kind)], bool)
            for kind in ("generators", "shore_supplies", "batteries")
        )
        return Duty(self._demand(mode), generators, shore, batteries, mode.generator_load)

    def plan(self) -> dict[str, Node]:
        plant, duties = self._plant(), {mode: self._duty(mode) for mode in self.plant.modes}
        nodes = {mode.label: Node.of(share_out, plant, duty) for mode, duty in duties.items()}
        start = self.initial_charge
        initial = np.array([one.energy(start) for one in self.plant.batteries]) if start else plant.full
        legs = tuple(duties[leg.mode] for leg in self.legs), tuple(leg.duration for leg in self.legs)
        return nodes | ({"": Node.of(follow, plant, *legs, initial)} if self.legs else {})

    def conclude(self, outputs: Solved) -> BalanceResults:
        profile: Profile | None = outputs[""] if self.legs else None
        batteries = {
            one: self._battery_results(one, profile.time, profile.energy[:, index])
            for index, one in enumerate(self.plant.batteries)
            if profile
        }
        lowest = {one: batteries[one].lowest if profile else one.level("full") or 0 for one in self.plant.batteries}
        modes = {mode: self._mode_results(mode, outputs[mode.label], lowest) for mode in self.plant.modes}
        return BalanceResults(
            connected_load=sum(one.power for one in self.plant.consumers),
            modes=tuple(modes.values()),
            mode=partial(_one_of, modes, f"a mode of `{self.plant.label}`"),
            batteries=tuple(batteries.values()),
            battery=partial(_one_of, batteries, "a battery that this analysis follows through legs"),
            has_profile=bool(profile),
            **self._totals(profile),
        )

    def _mode_results(self, mode: Mode, flow: Flow, lowest: dict[Battery, float]) -> ModeResults:
        plant = self._plant()
        ratings = [one.power * one.efficiency for one in mode.connected]
        lasting = {
            one: max(0, energy - (one.level("lowest_safe") or 0)) / self.bridging_time for one, energy in lowest.items()
        }
        firm = [
            one.efficiency * (min(one.power, lasting[one]) if isinstance(one, Battery) else one.power)
            for one in mode.connected
        ]
        after_loss = sum(sorted(firm)[:-1], 0.0)
        floors = [(one.level("lowest_safe") or 0) + (one.level("reserve") or 0) for one in self.plant.batteries]
        draining, running = flow.batteries > 0, flow.generators / plant.generators.power
        return ModeResults(
            label=self.plant.name_of(mode),
            on_shore=bool(mode.shore_supplies),
            demand=self._demand(mode),
            essential_demand=self._demand(mode, essential_only=True),
            available=sum(ratings, 0.0),
            generator_power=flow.generators.sum(),
            battery_power=flow.batteries.sum(),
            shore_power=flow.shore.sum(),
            generator_load=running.max() if mode.generators else None,
            largest_source=max(ratings, default=0.0),
            after_loss=after_loss,
            with_standby=after_loss + sum(one.power * one.efficiency for one in mode.standby or ()),
            endurance=max(0.0, ((plant.full - floors)[draining] / flow.batteries[draining]).min())
            if draining.any()
            else None,
            fuel_rate=or_missing(lambda: sum(self._fuel_rates(flow), 0.0)),
        )

    def _battery_results(self, battery: Battery, time: Array, energy: Array) -> BatteryResults:
        time, kept = np.unique(time, return_index=True)
        return BatteryResults(
            label=self.plant.name_of(battery),
            charge=Curve.straight(time, energy[kept] / battery.capacity),
            initial=energy[0],
            lowest=energy.min(),
            final=energy[-1],
            discharged=np.maximum(-np.diff(energy), 0).sum(),
            **{name: battery.level(name) for name in ("low", "low_low", "lowest_safe", "reserve")},
        )

    def _fuel_rates(self, flow: Flow) -> list[float]:
        pairs = zip(self.plant.generators, flow.generators, strict=True)
        return [power * _consumption(generator, power) if power else 0.0 for generator, power in pairs]

    def _totals(self, profile: Profile | None) -> dict[str, Any]:
        if not profile:
            names = ("duration", "consumed_energy", "generated_energy", "shore_energy", "unserved_energy")
            return dict.fromkeys(
                (*names, "lowest_charge", "fuel", "carbon_dioxide"), Missing(f"`{self.label}` has no `leg`")
            )
        steps, flows = np.diff(profile.time), profile.flows
        charges = profile.energy / [one.capacity for one in self.plant.batteries]

        def burnt() -> Array:
            return steps @ np.array([self._fuel_rates(flow) for flow in flows])

        def emitted() -> float:
            return sum(
                (mass * _carbon_factor(one) for one, mass in zip(self.plant.generators, burnt(), strict=True) if mass),
                0.0,
            )

        return {
            "duration": profile.time[-1],
            "consumed_energy": sum(self._demand(leg.mode) * leg.duration for leg in self.legs),
            "generated_energy": steps @ [flow.generators.sum() for flow in flows],
            "shore_energy": steps @ [flow.shore.sum() for flow in flows],
            "unserved_energy": steps @ [flow.shortfall for flow in flows],
            "lowest_charge": charges.min() if charges.size else None,
            "fuel": or_missing(lambda: burnt().sum()),
            "carbon_dioxide": or_missing(emitted),
        }

    def warnings(self, results: BalanceResults, outputs: Solved) -> Iterator[str]:
        for mode in _overloaded(results):
            yield f"In the mode `{mode.label}`, the demand is more than the sources can give."
        if self.legs and results.unserved_energy:
            yield "The sources cannot meet the demand all through the profile."
        for generator, _ in self._loads_off_the_curve(outputs):
            yield f"`{generator.label}` runs outside its `sfc_curve`, whose nearest figure is used."

    def reservations(self, results: BalanceResults, outputs: Solved) -> Iterator[Doubt]:
        """What the warnings tell of becomes a reservation where a check reads a result that it makes too low."""
        for mode in _overloaded(results):
            lacking = (mode.demand - mode.available) / 1e3
            message = f"The loads and fuel of the mode `{mode.label}` leave out {lacking:.4g} kW that is not supplied."
            yield Doubt("demand_not_met", message, through=_OF_A_MODE)
        if self.legs and results.unserved_energy:
            message = f"The profile's totals leave out {results.unserved_energy / 3.6e6:.4g} kWh that is not supplied."
            yield Doubt("demand_not_met", message, through=_OF_A_PROFILE)
        for generator, load in self._loads_off_the_curve(outputs):
            message = f"The consumption of `{generator.label}` at {100 * load:.3g} % load is not known."
            yield Doubt("outside_range", message, "Extend its `sfc_curve` to that load.", through=_OF_FUEL)

    def _loads_off_the_curve(self, outputs: Solved) -> Iterator[tuple[Generator, float]]:
        """Each generator that runs outside its curve of consumption, and the lowest load at which it does."""
        flows: list[Flow] = [outputs[mode.label] for mode in self.plant.modes]
        if self.legs:
            flows += outputs[""].flows
        for index, one in enumerate(self.plant.generators):
            curve = or_missing(partial(getattr, one, "sfc_curve"))
            if isinstance(curve, tuple):
                loads = (flow.generators[index] / one.power for flow in flows if flow.generators[index])
                if outside := [load for load in loads if not curve[0][0] - 1e-9 <= load <= curve[0][-1] + 1e-9]:
                    yield one, min(outside)

    def exhibits(self, results: BalanceResults, outputs: Solved) -> Iterator[Exhibit]:
        return balance_exhibits(self.plant, results)


def _overloaded(results: BalanceResults) -> list[ModeResults]:
    return [mode for mode in results.modes if mode.demand > mode.available * (1 + 1e-9)]


def _one_of(known: dict[Any, Any], noun: str, part: Model) -> Any:
    if part not in known:
        raise SolverError(f"`{part.label}` is not {noun}")
    return known[part]


def _consumption(generator: Generator, power: float) -> float:
    curve = generator.sfc_curve
    return float(np.interp(power / generator.power, *curve)) if curve else generator.sfc


def _carbon_factor(generator: Generator) -> float:
    return CARBON_FACTORS[generator.fuel] if generator.carbon_factor is None else generator.carbon_factor
