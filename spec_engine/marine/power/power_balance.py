"""`power_balance`: demand and supply in each mode, and the batteries' charge through a profile."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TypeVar

import numpy as np
from attrs import asdict, frozen

from solvers.common import Array, Mask, SolverError
from solvers.numerics.curves import Curve
from solvers.power.balance import Duty, Flow, Plant, Profile, Sources, follow, share_out
from spec_engine.analyses.base import Analysis
from spec_engine.analyses.exhibits import Exhibit
from spec_engine.analyses.plans import Plan, Solved
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import Measure
from spec_engine.language.values import Missing
from spec_engine.marine.power.fuel import carbon_dioxide, fuel_burnt, fuel_rates
from spec_engine.marine.power.power_balance_report import balance_exhibits
from spec_engine.marine.power.power_balance_results import BalanceResults, BatteryResults, ModeResults, ProfileTotals
from spec_engine.marine.power.power_plant import CHARGE, Battery, Charge, Generator, Mode, PowerPlant, ShoreSupply
from spec_engine.model.fields import Fault, Model, defaulted, inner, model, optional, or_missing, reference, required

_OF_FUEL = ("fuel", "fuel_rate", "carbon_dioxide")
_OF_A_MODE = ("fuel_rate", "endurance", "generator_load", "generator_power", "shore_power")
_OF_A_PROFILE = ("fuel", "carbon_dioxide", "generated_energy", "shore_energy", "lowest_charge", "charge")
_ROUNDING = 1e-9
_KILOWATT = 1e3
_KILOWATT_HOUR = 3.6e6

_Part = TypeVar("_Part", bound=Model)
_Results = TypeVar("_Results")


@model
class Leg(Model):
    """A spell in one mode. The legs follow each other as they are written."""

    keyword = "leg"

    mode: Mode = required(reference(Mode), "Such as `plant.electric`.")
    duration: float = required(Measure("min", above=0), "How long it lasts.")


@frozen(kw_only=True)
class BalancePlan(Plan):
    modes: dict[Mode, Node[Flow]]
    profile: Node[Profile] | None
    """None if there are no legs."""


@model
class PowerBalance(Analysis[BalancePlan]):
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
        if not self.initial_charge:
            return
        for battery in self.plant.batteries:
            if battery.energy(self.initial_charge) > battery.capacity:
                yield Fault("initial_charge", f"this is more than `{battery.label}` holds")

    def plan(self) -> BalancePlan:
        ratings = _ratings(self.plant)
        duties = {mode: _duty(self.plant, mode) for mode in self.plant.modes}
        modes = {mode: Node.of(share_out, ratings, duty) for mode, duty in duties.items()}
        initial = ratings.full
        if self.initial_charge:
            initial = np.array([battery.energy(self.initial_charge) for battery in self.plant.batteries])
        if not self.legs:
            return BalancePlan(modes=modes, profile=None)
        profile = Node.of(
            follow,
            plant=ratings,
            duties=tuple(duties[leg.mode] for leg in self.legs),
            durations=tuple(leg.duration for leg in self.legs),
            initial=initial,
        )
        return BalancePlan(modes=modes, profile=profile)

    def conclude(self, solved: Solved[BalancePlan]) -> BalanceResults:
        plan = solved.plan
        profile = solved[plan.profile] if plan.profile else None
        batteries: dict[Battery, BatteryResults] = {}
        lowest_energies: dict[Battery, float] = {}
        for index, battery in enumerate(self.plant.batteries):
            if profile:
                batteries[battery] = self._battery_results(battery, profile.time, profile.energy[:, index])
                lowest_energies[battery] = batteries[battery].lowest
            else:
                lowest_energies[battery] = battery.full_energy
        modes = {mode: self._mode_results(mode, solved[flow], lowest_energies) for mode, flow in plan.modes.items()}
        totals = self._totals(profile) if profile else ProfileTotals.missing(f"`{self.label}` has no `leg`")
        return BalanceResults(
            connected_load=sum(consumer.power for consumer in self.plant.consumers),
            modes=tuple(modes.values()),
            mode=partial(_results_of, modes, f"a mode of `{self.plant.label}`"),
            batteries=tuple(batteries.values()),
            battery=partial(_results_of, batteries, "a battery that this analysis follows through legs"),
            has_profile=profile is not None,
            **asdict(totals, recurse=False),
        )

    def _mode_results(self, mode: Mode, flow: Flow, lowest_energies: dict[Battery, float]) -> ModeResults:
        deliverable = [source.power * source.efficiency for source in mode.connected]
        after_loss = self._left_after_loss(mode, lowest_energies)
        endurance = _endurance(self.plant.batteries, flow)
        generator_loads = flow.generators / [generator.power for generator in self.plant.generators]
        return ModeResults(
            label=self.plant.name_of(mode),
            on_shore=bool(mode.shore_supplies),
            demand=self.plant.demand(mode),
            essential_demand=self.plant.demand(mode, essential_only=True),
            available=sum(deliverable, 0.0),
            generator_power=flow.generators.sum(),
            battery_power=flow.batteries.sum(),
            shore_power=flow.shore.sum(),
            generator_load=generator_loads.max() if mode.generators else None,
            largest_source=max(deliverable, default=0.0),
            after_loss=after_loss,
            with_standby=after_loss + sum(generator.power * generator.efficiency for generator in mode.standby or ()),
            endurance=endurance,
            fuel_rate=or_missing(lambda: sum(fuel_rates(self.plant.generators, flow), 0.0)),
        )

    def _left_after_loss(self, mode: Mode, lowest_energies: dict[Battery, float]) -> float:
        """The power of all the mode's sources but the largest.

        A battery counts only for what it can keep up through `bridging_time`, from its lowest charge.
        """
        lasting_power = {
            battery: max(0, energy - battery.lowest_safe_energy) / self.bridging_time
            for battery, energy in lowest_energies.items()
        }
        firm_powers = []
        for source in mode.connected:
            power = source.power
            if isinstance(source, Battery):
                power = min(power, lasting_power[source])
            firm_powers.append(source.efficiency * power)
        return sum(sorted(firm_powers)[:-1], 0.0)

    def _battery_results(self, battery: Battery, time: Array, energy: Array) -> BatteryResults:
        distinct_times, kept = np.unique(time, return_index=True)
        return BatteryResults(
            label=self.plant.name_of(battery),
            charge=Curve.straight(distinct_times, energy[kept] / battery.capacity),
            initial=energy[0],
            lowest=energy.min(),
            final=energy[-1],
            discharged=np.maximum(-np.diff(energy), 0).sum(),
            low=battery.energy_if_given(battery.low),
            low_low=battery.energy_if_given(battery.low_low),
            lowest_safe=battery.energy_if_given(battery.lowest_safe),
            reserve=battery.energy_if_given(battery.reserve),
        )

    def _totals(self, profile: Profile) -> ProfileTotals:
        steps = np.diff(profile.time)
        charges = profile.energy / [battery.capacity for battery in self.plant.batteries]
        return ProfileTotals(
            duration=profile.time[-1],
            consumed_energy=sum(self.plant.demand(leg.mode) * leg.duration for leg in self.legs),
            generated_energy=float(steps @ [flow.generators.sum() for flow in profile.flows]),
            shore_energy=float(steps @ [flow.shore.sum() for flow in profile.flows]),
            unserved_energy=float(steps @ [flow.shortfall for flow in profile.flows]),
            lowest_charge=charges.min() if charges.size else None,
            fuel=or_missing(lambda: fuel_burnt(self.plant.generators, profile).sum()),
            carbon_dioxide=or_missing(lambda: carbon_dioxide(self.plant.generators, profile)),
        )

    def warnings(self, results: BalanceResults, solved: Solved[BalancePlan]) -> Iterator[str]:
        for mode in _overloaded(results):
            yield f"In the mode `{mode.label}`, the demand is more than the sources can give."
        if _unserved_energy(results):
            yield "The sources cannot meet the demand all through the profile."
        for generator, _ in self._loads_off_the_curve(solved):
            yield f"`{generator.label}` runs outside its `sfc_curve`, whose nearest figure is used."

    def reservations(self, results: BalanceResults, solved: Solved[BalancePlan]) -> Iterator[Doubt]:
        """What the warnings tell of becomes a reservation where a check reads a result that it makes too low."""
        for mode in _overloaded(results):
            lacking = (mode.demand - mode.available) / _KILOWATT
            message = f"The loads and fuel of the mode `{mode.label}` leave out {lacking:.4g} kW that is not supplied."
            yield Doubt("demand_not_met", message, through=_OF_A_MODE)
        if unserved := _unserved_energy(results):
            message = f"The profile's totals leave out {unserved / _KILOWATT_HOUR:.4g} kWh that is not supplied."
            yield Doubt("demand_not_met", message, through=_OF_A_PROFILE)
        for generator, load in self._loads_off_the_curve(solved):
            message = f"The consumption of `{generator.label}` at {100 * load:.3g} % load is not known."
            yield Doubt("outside_range", message, "Extend its `sfc_curve` to that load.", through=_OF_FUEL)

    def _loads_off_the_curve(self, solved: Solved[BalancePlan]) -> Iterator[tuple[Generator, float]]:
        """Each generator that runs outside its curve of consumption, and the lowest load at which it does."""
        flows = [solved[flow] for flow in solved.plan.modes.values()]
        if solved.plan.profile:
            flows += solved[solved.plan.profile].flows
        for index, generator in enumerate(self.plant.generators):
            curve = or_missing(partial(getattr, generator, "sfc_curve"))
            if curve is None or isinstance(curve, Missing):
                continue
            curve_loads = curve[0]
            loads = [flow.generators[index] / generator.power for flow in flows if flow.generators[index]]
            outside = [load for load in loads if not curve_loads[0] - _ROUNDING <= load <= curve_loads[-1] + _ROUNDING]
            if outside:
                yield generator, min(outside)

    def exhibits(self, results: BalanceResults, solved: Solved[BalancePlan]) -> Iterator[Exhibit]:
        return balance_exhibits(self.plant, results)


def _ratings(plant: PowerPlant) -> Plant:
    """The plant's sources, as the solver takes them."""
    return Plant(
        charging_power=np.array([battery.charging_power for battery in plant.batteries]),
        full=np.array([battery.full_energy for battery in plant.batteries]),
        generators=_sources(plant.generators),
        shore=_sources(plant.shore_supplies),
        batteries=_sources(plant.batteries),
    )


def _sources(sources: Sequence[Generator | ShoreSupply | Battery]) -> Sources:
    return Sources(
        power=np.array([source.power for source in sources]),
        efficiency=np.array([source.efficiency for source in sources]),
    )


def _duty(plant: PowerPlant, mode: Mode) -> Duty:
    def marked(sources: Sequence[Model], connected: Sequence[Model] | None) -> Mask:
        return np.array([source in (connected or ()) for source in sources], bool)

    return Duty(
        generators=marked(plant.generators, mode.generators),
        shore=marked(plant.shore_supplies, mode.shore_supplies),
        batteries=marked(plant.batteries, mode.batteries),
        demand=plant.demand(mode),
        generator_load=mode.generator_load,
    )


def _endurance(batteries: Sequence[Battery], flow: Flow) -> float | None:
    """The time from full until the first battery is down to its reserve, or None if none is discharging."""
    usable = np.array([battery.full_energy - battery.kept_energy for battery in batteries])
    is_draining = flow.batteries > 0
    if not is_draining.any():
        return None
    return max(0.0, (usable[is_draining] / flow.batteries[is_draining]).min())


def _overloaded(results: BalanceResults) -> list[ModeResults]:
    return [mode for mode in results.modes if mode.demand > mode.available * (1 + _ROUNDING)]


def _unserved_energy(results: BalanceResults) -> float:
    return 0.0 if isinstance(results.unserved_energy, Missing) else results.unserved_energy


def _results_of(known: dict[_Part, _Results], noun: str, part: _Part) -> _Results:
    if part not in known:
        raise SolverError(f"`{part.label}` is not {noun}")
    return known[part]
