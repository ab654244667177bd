"""The tables and plots of `power_balance`."""

from collections.abc import Iterator, Sequence

import numpy as np

from spec_engine.analyses.base import figures
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Grid, Plot, Series, grid_of
from spec_engine.language.kinds import TEXT, Measure
from spec_engine.language.values import Text, Value
from spec_engine.marine.power.power_balance_results import BalanceResults, BatteryResults, ModeResults
from spec_engine.marine.power.power_plant import Battery, PowerPlant

_POWER = Measure("kW")


def balance_exhibits(plant: PowerPlant, results: BalanceResults) -> Iterator[Exhibit]:
    yield _demand_table(plant, results)
    supply = ("demand", "available", "shore_power", "generator_power", "battery_power", "generator_load", "fuel_rate")
    note = "Powers are at each source's terminals. A battery that is being charged has a negative one."
    yield _labelled_table("Supply", "Mode", results.modes, [*supply, "endurance"], note)
    loss = ("essential_demand", "largest_source", "after_loss", "with_standby")
    yield _labelled_table("Loss of the largest source", "Mode", results.modes, loss)
    if not results.has_profile:
        return
    energies = ("consumed_energy", "generated_energy", "shore_energy", "unserved_energy")
    yield Figures("Through the profile", figures(results, "duration", *energies, "fuel", "carbon_dioxide"))
    if results.batteries:
        levels = ("initial", "lowest", "final", "discharged", "low", "low_low", "lowest_safe", "reserve")
        yield _labelled_table("Batteries", "Battery", results.batteries, levels)
    for battery, battery_results in zip(plant.batteries, results.batteries, strict=True):
        yield _charge_plot(battery, battery_results)


def _demand_table(plant: PowerPlant, results: BalanceResults) -> Grid:
    kinds = {"Consumer": TEXT, "Rated": _POWER} | {f"In {mode.label}": _POWER for mode in results.modes}
    rows = []
    for consumer in plant.consumers:
        demands = [mode.demand_of(consumer) for mode in plant.modes]
        rows.append([plant.name_of(consumer), consumer.power, *demands])
    rows.append(["Total", results.connected_load, *(mode.demand for mode in results.modes)])
    return grid_of("Demand", kinds, rows)


def _charge_plot(battery: Battery, results: BatteryResults) -> Plot:
    levels = {
        "Low": results.low,
        "Low-low": results.low_low,
        "Reserve": None if results.reserve is None else battery.kept_energy,
        "Lowest safe": results.lowest_safe,
    }
    series = [Series("State of charge", np.column_stack([results.charge.x, results.charge.y]))]
    for name, level in levels.items():
        if level is not None:
            share = level / battery.capacity
            series.append(Series(name, np.column_stack([results.charge.domain, (share, share)])))
    return Plot(f"State of charge of {results.label}", Axis("Time", "h"), Axis("State of charge", "%"), series)


def _labelled_table(
    title: str, heading: str, rows: Sequence[ModeResults | BatteryResults], names: Sequence[str], note: str = ""
) -> Grid:
    """A row for each set of results: its label under `heading`, and then the named figures."""
    columns: list[tuple[str, list[Value]]] = [(heading, [Text(row.label) for row in rows])]
    for cells in zip(*(figures(row, *names) for row in rows), strict=True):
        column_title, _ = cells[0]
        columns.append((column_title, [value for _, value in cells]))
    return Grid(title, columns, note)
