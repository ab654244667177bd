"""The results of `service_speed`, and their tables and plot."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from attrs import asdict, evolve, frozen

from solvers.common import Array, Mask
from solvers.operations.propulsion import Progress, Ship
from spec_engine.analyses.base import ResultsOf, figures, listing, result
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Plot, Series
from spec_engine.language.kinds import TEXT, ListOf, Measure
from spec_engine.marine.operations.sailing import Sailed

KNOTS = Measure("kn", least=0)
POWER = Measure("kW", above=0)
_SHARE = Measure("%")
_LOWEST_DRAWN = 0.3
"""The share of the set speed at which the plot of the propeller's demand starts."""
_POINTS_DRAWN = 40


@frozen(kw_only=True)
class Passage:
    distance: float = result(Measure("nmi"), "Distance")
    time: float = result(Measure("h"), "Time")
    mean_speed: float = result(KNOTS, "Mean speed over the ground")
    share_at_speed: float = result(_SHARE, "Share of the time at the set speed")
    mean_power: float = result(POWER, "Mean brake power")
    fuel: float = result(Measure("t"), "Fuel")


@frozen(kw_only=True)
class LegResults(Passage):
    name: str = result(TEXT, "Leg")


@frozen(kw_only=True)
class ServiceResults(Passage):
    calm_speed: float = result(KNOTS, "Speed in calm water, up to the set speed")
    calm_power: float = result(POWER, "Brake power for that")
    legs: tuple[LegResults, ...] = result(ListOf(ResultsOf(LegResults, "leg")), "Each leg")


class Totals(NamedTuple):
    """What adds up from leg to leg."""

    distance: float
    time: float
    time_at_speed: float
    energy: float
    fuel: float

    def passage(self) -> Passage:
        return Passage(
            distance=self.distance,
            time=self.time,
            mean_speed=self.distance / self.time,
            share_at_speed=self.time_at_speed / self.time,
            mean_power=self.energy / self.time,
            fuel=self.fuel,
        )


def leg_totals(distance: float, sailed: Sailed) -> Totals:
    def mean(by_spell: Array | Mask) -> float:
        return np.float64(sailed.shares @ by_spell)

    time = distance / mean(sailed.progress.over_ground)
    return Totals(
        distance=distance,
        time=time,
        time_at_speed=time * mean(sailed.progress.holds_speed & ~sailed.is_slowed),
        energy=time * mean(sailed.progress.power),
        fuel=time * mean(sailed.progress.fuel_rate),
    )


def service_results(legs: Sequence[tuple[str, Totals]], calm: Progress) -> ServiceResults:
    """The results of a route, from the name and the totals of each leg and the ship's progress in calm water."""
    route = Totals(*np.sum([totals for _, totals in legs], axis=0))
    return ServiceResults(
        **asdict(route.passage()),
        calm_speed=calm.speed[0],
        calm_power=calm.power[0],
        legs=tuple(LegResults(name=name, **asdict(totals.passage())) for name, totals in legs),
    )


def route_tables(results: ServiceResults) -> Iterator[Exhibit]:
    yield Figures("The route", figures(results)[:-1])  # The last result is the list of legs.
    grid = listing("Legs", results.legs)
    *passage_columns, names = grid.columns
    yield evolve(grid, columns=[names, *passage_columns])


def engine_plot(ship: Ship, set_speed: float, engine_limit: Array, gear_ratio: float) -> Plot:
    """The engine's limit, as points of its speed and power, with what the propeller demands in calm water."""
    slowest = max(ship.resistance[0, 0], _LOWEST_DRAWN * set_speed)
    speeds = np.linspace(slowest, ship.resistance[0, -1], _POINTS_DRAWN)
    demand = ship.drive(speeds, ship.calm_resistance(speeds))
    series = [
        Series("The engine's limit", engine_limit),
        Series("Calm water", np.column_stack([2 * np.pi * gear_ratio * demand.turns, demand.power])),
    ]
    return Plot("Engine and propeller", Axis("Engine speed", "rpm"), Axis("Brake power", "kW"), series)
