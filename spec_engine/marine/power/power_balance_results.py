"""The results of `power_balance`, and their tables and plots."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from attrs import frozen

from solvers.numerics.curves import Curve
from spec_engine.analyses.base import ResultsOf, figures, result
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Grid, Plot, Series, grid_of
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import BOOLEAN, TEXT, CurveOf, ListOf, Measure
from spec_engine.language.values import Text
from spec_engine.marine.power.power_plant import Battery, Mode, PowerPlant
from spec_engine.model.fields import reference

_POWER, _ENERGY, _HOURS, _SHARE, _MASS = (Measure(unit) for unit in ("kW", "kWh", "h", "%", "kg"))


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
    fuel_rate: float = result(Measure("kg/h"), "Fuel")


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


_MODE, _BATTERY = ResultsOf(ModeResults, "mode"), ResultsOf(BatteryResults, "battery")


@frozen(kw_only=True)
class BalanceResults:
    connected_load: float = result(_POWER, "Connected load")
    modes: tuple[ModeResults, ...] = result(ListOf(_MODE), "Each mode")
    mode: Any = result(FunctionOf((Parameter("mode", reference(Mode)),), lambda: _MODE), "One mode")
    batteries: tuple[BatteryResults, ...] = result(ListOf(_BATTERY), "Each battery, through the profile")
    battery: Any = result(FunctionOf((Parameter("battery", reference(Battery)),), lambda: _BATTERY), "One battery")
    has_profile: bool = result(BOOLEAN, "Whether there are any legs")
    duration: float = result(_HOURS, "Length of the profile")
    consumed_energy: float = result(_ENERGY, "Energy demanded")
    generated_energy: float = result(_ENERGY, "Generated")
    shore_energy: float = result(_ENERGY, "Taken from shore")
    unserved_energy: float = result(_ENERGY, "Not supplied")
    lowest_charge: float = result(_SHARE, "Lowest state of charge")
    fuel: float = result(_MASS, "Fuel burnt")
    carbon_dioxide: float = result(_MASS, "CO₂ from that fuel")


def balance_exhibits(plant: PowerPlant, results: BalanceResults) -> Iterator[Exhibit]:
    kinds = {"Consumer": TEXT, "Rated": _POWER} | {f"In {mode.label}": _POWER for mode in results.modes}
    rows = [
        [plant.name_of(one), one.power, *(one.power * mode.factor_of(one) / one.efficiency for mode in plant.modes)]
        for one in plant.consumers
    ]
    yield grid_of("Demand", kinds, [*rows, ["Total", results.connected_load, *(one.demand for one in results.modes)]])
    supply = ("demand", "available", "shore_power", "generator_power", "battery_power", "generator_load", "fuel_rate")
    note = "Powers are at each source's terminals. A battery that is being charged has a negative one."
    yield _grid("Supply", "Mode", results.modes, [*supply, "endurance"], note)
    loss = ("essential_demand", "largest_source", "after_loss", "with_standby")
    yield _grid("Loss of the largest source", "Mode", results.modes, loss)
    if not results.has_profile:
        return
    energies = ("consumed_energy", "generated_energy", "shore_energy", "unserved_energy")
    yield Figures("Through the profile", figures(results, "duration", *energies, "fuel", "carbon_dioxide"))
    if results.batteries:
        levels = ("initial", "lowest", "final", "discharged", "low", "low_low", "lowest_safe", "reserve")
        yield _grid("Batteries", "Battery", results.batteries, levels)
    for battery, own in zip(plant.batteries, results.batteries, strict=True):
        home = None if own.reserve is None else own.reserve + (own.lowest_safe or 0)
        marks = {"Low": own.low, "Low-low": own.low_low, "Reserve": home, "Lowest safe": own.lowest_safe}
        series = [Series("State of charge", np.column_stack([own.charge.x, own.charge.y]))] + [
            Series(name, np.column_stack([own.charge.domain, [level / battery.capacity] * 2]))
            for name, level in marks.items()
            if level is not None
        ]
        yield Plot(f"State of charge of {own.label}", Axis("Time", "h"), Axis("State of charge", "%"), series)


def _grid(title: str, heading: str, rows: Sequence[Any], names: Sequence[str], note: str = "") -> Grid:
    cells = zip(*(figures(row, *names) for row in rows), strict=True)
    columns = [(column[0][0], [value for _, value in column]) for column in cells]
    return Grid(title, [(heading, [Text(row.label) for row in rows]), *columns], note)
