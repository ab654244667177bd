"""`service_speed`: speed and fuel on a route, in its weather."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array
from solvers.operations.propulsion import Ship
from spec_engine.analyses.base import Analysis
from spec_engine.analyses.exhibits import Exhibit
from spec_engine.analyses.plans import Plan, Solved
from spec_engine.analyses.table_size import case_faults
from spec_engine.graph.nodes import Node
from spec_engine.language.display import show
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import NUMBER, POSITIVE_LENGTH, Measure
from spec_engine.language.table_kinds import Columns
from spec_engine.language.values import Quantity
from spec_engine.marine.environment.environment import scatter_counts
from spec_engine.marine.operations.route import CALM, RouteLeg, Spell
from spec_engine.marine.operations.sailing import AddedResistance, Sailed, sail
from spec_engine.marine.operations.service_speed_results import (
    KNOTS,
    POWER,
    ServiceResults,
    engine_plot,
    leg_totals,
    route_tables,
    service_results,
)
from spec_engine.marine.seakeeping import response_tables
from spec_engine.marine.seakeeping.response_tables import Rows, coverage_doubts
from spec_engine.model.fields import Fault, defaulted, inner, model, optional, required

_FRACTION = Measure("", least=0, most=0.8)
_IN_WEATHER = ("time", "mean_speed", "share_at_speed", "mean_power", "fuel")
_SMALL_SHARE = 0.001
_BEYOND_ITS_SPEEDS = 1.05
"""The multiple of its highest speed up to which a table of added resistance is trusted."""
_ROUNDING = 1e-9
_LEAST_BEST_EFFICIENCY = 0.15
"""Any propeller does better somewhere, unless its KQ is given ten times too large."""
_HEAD_WIND = 3.14
"""π, as it may be typed."""
# Above this depth Froude number, the bottom adds to the resistance of any ship.
_DEEP_WATER_FROUDE = 0.6
_Curve = tuple[tuple[float, ...], ...]


@frozen(kw_only=True)
class ServicePlan(Plan):
    calm: Node[Sailed]
    legs: tuple[Node[Sailed], ...]


@model
class ServiceSpeed(Analysis[ServicePlan]):
    """The mean speed and the fuel on a route. The ship holds its set speed where its engine can, and else slows."""

    keyword = "service_speed"
    title = "Service speed and fuel"
    method = (
        "In each weather, the propeller's thrust balances the resistance of calm water, wind and waves, and the speed "
        "is lowered until the engine's envelope allows it. Speed and fuel are averaged by the share of the time, after "
        "Żelazny. This holds for one fixed-pitch propeller in deep water. Drift, rudder, fouling, ventilation and the "
        "fuel of auxiliaries are left out."
    )
    results = ServiceResults

    speed: float = required(Measure("kn", above=0), "The set speed, through the water.")
    resistance: _Curve = required(
        Columns({"speed": KNOTS, "resistance": Measure("kN", least=0)}), "In calm water and still air."
    )
    added_resistance: Rows | None = optional(
        response_tables.response_table({"resistance": Measure("kN/m^2")}, {"speed": KNOTS}),
        "In regular waves, for each square metre of amplitude. One side is enough. A column `speed` may give several.",
    )
    wind_resistance: _Curve | None = optional(
        Columns({"heading": Measure("deg", least=0, most=np.pi), "area": Measure("m^2")}),
        "The frontal area times its drag coefficient, for relative winds from 0° to 180°, which is a head wind.",
    )
    propeller: _Curve = required(
        Columns({"advance_ratio": Measure("", least=0), "thrust_coefficient": NUMBER, "torque_coefficient": NUMBER}),
        "J, KT and KQ in open water. It is KQ itself, and not ten times that.",
    )
    diameter: float = required(POSITIVE_LENGTH, "The propeller's.")
    wake_fraction: float = required(_FRACTION, "Taylor's.")
    thrust_deduction: float = required(_FRACTION, "The share of the thrust that the hull takes back.")
    rotative_efficiency: float = defaulted(Measure("", least=0.8, most=1.2), "The relative rotative efficiency.", 1.0)
    shaft_efficiency: float = required(Measure("", least=0.5, most=1), "That of the shaft and any gear.")
    gear_ratio: float = defaulted(Measure("", above=0), "The engine's turns for one of the propeller's.", 1.0)
    engine: _Curve = required(
        Columns({"revolutions": Measure("rpm", above=0), "power": POWER}),
        "The greatest power that may be used at each speed of the engine, up to its highest.",
    )
    consumption: _Curve = required(
        Columns({"power": POWER, "sfc": Measure("g/kWh", least=2e-8, most=3e-7)}), "The engine's specific consumption."
    )
    water_density: float = defaulted(Measure("kg/m^3", least=500, most=2000), "That of the water.", 1025.0)

    legs: tuple[RouteLeg, ...] = inner(RouteLeg)

    def faults(self) -> Iterator[Fault]:
        for name in ("resistance", "wind_resistance", "propeller", "engine", "consumption"):
            curve: _Curve | None = getattr(self, name)
            if curve and (len(curve[0]) < 2 or (np.diff(curve[0]) <= 0).any()):
                yield Fault(name, "this table needs two or more rows, with its first quantity rising")
                return
        yield from self._resistance_faults()
        yield from _propeller_faults(self.propeller)
        if self.wind_resistance:
            yield from _wind_faults(self.wind_resistance)
        yield from self._added_resistance_faults()
        yield from self._route_faults()

    def _resistance_faults(self) -> Iterator[Fault]:
        speeds, forces = self.resistance
        limits = [weather.speed_limit for leg in self.legs for weather in leg.weathers if weather.speed_limit]
        slowest = min([self.speed, *limits])
        if self.speed > speeds[-1] * (1 + _ROUNDING) or slowest < speeds[0] * (1 - _ROUNDING):
            message = "the resistance curve does not cover this speed, or a `speed_limit`"
            yield Fault("speed", message, "extend the curve")
        if any(speed > 0 and not force for speed, force in zip(speeds, forces, strict=True)):
            yield Fault("resistance", "a ship that moves has some resistance")

    def _added_resistance_faults(self) -> Iterator[Fault]:
        if not self.added_resistance:
            return
        for rows in self._added_resistance_by_speed().values():
            yield from response_tables.grid_faults(rows, "added_resistance")
        from_ahead = np.cos(self.added_resistance["heading"]) < 0
        forces = np.array(self.added_resistance["resistance"])
        if forces[from_ahead].max(initial=0) <= forces[~from_ahead].max(initial=0):
            message = "the resistance must be positive, and greatest in seas from ahead"
            yield Fault("added_resistance", message, "a heading of 180° is head seas")

    def _route_faults(self) -> Iterator[Fault]:
        if not self.legs:
            yield Fault("", "this route has no `leg`", "add `leg out { distance = … }`")
        weathers = (weather for leg in self.legs for weather in leg.weathers)
        count = sum(math.prod(scatter_counts(weather.environment).values()) for weather in weathers)
        if too_many := list(case_faults(self.label, "", {"weathers": count})):
            yield from too_many
            return
        for leg, spells in zip(self.legs, self._spells, strict=True):
            if not self.added_resistance and any(spell.sea for spell in spells):
                yield Fault("", "this leg has waves, but there is no `added_resistance`", place=leg.place_of())
            if not self.wind_resistance and any(any(spell.wind) for spell in spells):
                yield Fault("", "this leg has wind, but there is no `wind_resistance`", place=leg.place_of())

    @cached_property
    def _spells(self) -> list[tuple[Spell, ...]]:
        """The spells of weather on each leg."""
        return [leg.spells() for leg in self.legs]

    def _added_resistance_by_speed(self) -> dict[float, Rows]:
        """The table's rows at each of its speeds. One with no column of speeds stands for all, and is put at zero."""
        rows = self.added_resistance
        if not rows:
            return {}
        speeds = np.array(rows["speed"]) if "speed" in rows else np.zeros(len(rows["heading"]))
        by_speed: dict[float, Rows] = {}
        for speed in np.unique(speeds).tolist():
            by_speed[speed] = {name: tuple(np.compress(speeds == speed, column)) for name, column in rows.items()}
        return by_speed

    @cached_property
    def _ship(self) -> Ship:
        headings, areas = self.wind_resistance or ((0.0, np.pi), (0.0, 0.0))
        both_sides = [[*headings, *np.negative(headings[1:-1])], [*areas, *areas[1:-1]]]
        return Ship(
            resistance=np.array(self.resistance),
            open_water=np.array(self.propeller),
            envelope=np.array(self.engine) / [[2 * np.pi * self.gear_ratio], [1]],
            consumption=np.array(self.consumption),
            windage=np.array(both_sides),
            diameter=self.diameter,
            wake=self.wake_fraction,
            thrust_deduction=self.thrust_deduction,
            efficiency=self.rotative_efficiency * self.shaft_efficiency,
            density=self.water_density,
        )

    def plan(self) -> ServicePlan:
        tables = tuple(
            AddedResistance(speed, response_tables.transfer_of(rows, rows["resistance"], is_symmetric=True))
            for speed, rows in self._added_resistance_by_speed().items()
        )
        legs = tuple(Node.of(sail, self._ship, self.speed, tables, spells) for spells in self._spells)
        return ServicePlan(calm=Node.of(sail, self._ship, self.speed, tables, (CALM,)), legs=legs)

    def _sailed_legs(self, solved: Solved[ServicePlan]) -> list[tuple[RouteLeg, Sailed]]:
        return [(leg, solved[node]) for leg, node in zip(self.legs, solved.plan.legs, strict=True)]

    def conclude(self, solved: Solved[ServicePlan]) -> ServiceResults:
        legs = [(self.name_of(leg), leg_totals(leg.distance, sailed)) for leg, sailed in self._sailed_legs(solved)]
        return service_results(legs, solved[solved.plan.calm].progress)

    def warnings(self, results: ServiceResults, solved: Solved[ServicePlan]) -> Iterator[str]:
        if not solved[solved.plan.calm].progress.holds_speed[0]:
            yield "The engine cannot hold the set speed even in calm water."
        for leg, sailed in self._sailed_legs(solved):
            share = sailed.shares @ sailed.progress.is_stopped
            if share > _SMALL_SHARE:
                yield (
                    f"`{leg.label}`: for {100 * share:.3g} % of the time, no speed of the resistance curve can be "
                    "held, so the ship lies still at full power."
                )

    def reservations(self, results: ServiceResults, solved: Solved[ServicePlan]) -> Iterator[Doubt]:
        for (leg, sailed), spells in zip(self._sailed_legs(solved), self._spells, strict=True):
            # Were the part that is held out by all of itself, the whole resistance would be out by less than this.
            error = sailed.share_beyond_table
            yield from coverage_doubts(sailed.share_beyond_table, leg.label, _IN_WEATHER, error=error)
            has_waves = [bool(spell.sea) for spell in spells]
            yield from self._speed_doubts(leg, sailed.progress.speed[has_waves])
            yield from self._consumption_doubts(leg, sailed)
            yield from self._depth_doubts(leg)

    def _speed_doubts(self, leg: RouteLeg, speeds_in_waves: Array) -> Iterator[Doubt]:
        if not self.added_resistance or "speed" not in self.added_resistance:
            return
        highest = max(self.added_resistance["speed"])
        speed = speeds_in_waves.max(initial=0)
        if speed > _BEYOND_ITS_SPEEDS * highest:
            message = (
                f"`{leg.label}`: the ship makes {_knots(speed)} in waves, and `added_resistance` ends at "
                f"{_knots(highest)}, so the fuel may be understated."
            )
            yield Doubt("outside_range", message, "Add rows for that speed.", through=_IN_WEATHER)

    def _consumption_doubts(self, leg: RouteLeg, sailed: Sailed) -> Iterator[Doubt]:
        powers = self.consumption[0]
        power = sailed.progress.power
        is_beyond = (power < (1 - _SMALL_SHARE) * powers[0]) | (power > (1 + _SMALL_SHARE) * powers[-1])
        share = sailed.shares @ is_beyond
        if share > _SMALL_SHARE:
            message = (
                f"`{leg.label}`: for {100 * share:.3g} % of the time, the power is beyond `consumption`, whose end is "
                "held."
            )
            yield Doubt("outside_range", message, "Add rows for that power.", through=("fuel",), error=float(share))

    def _depth_doubts(self, leg: RouteLeg) -> Iterator[Doubt]:
        for weather in leg.weathers:
            if not weather.share:
                continue
            depth = weather.environment.water_depth
            speed = min(self.speed, weather.speed_limit or self.speed)
            froude_number = speed / np.sqrt(GRAVITY * depth)
            if froude_number > _DEEP_WATER_FROUDE:
                message = (
                    f"`{leg.label}`: in {depth:g} m of water the depth Froude number is {froude_number:.2f}. Above "
                    f"{_DEEP_WATER_FROUDE} the bottom adds resistance, and the method is for deep water."
                )
                advice = "Give a `speed_limit`, or accept this if `resistance` is for that depth."
                yield Doubt("outside_range", message, advice, through=_IN_WEATHER)

    def exhibits(self, results: ServiceResults, solved: Solved[ServicePlan]) -> Iterator[Exhibit]:
        yield from route_tables(results)
        yield engine_plot(self._ship, self.speed, np.transpose(self.engine), self.gear_ratio)


def _propeller_faults(open_water: _Curve) -> Iterator[Fault]:
    # Midway between rows too, since the efficiency may peak there.
    rows = np.arange(len(open_water[0]))
    rows_and_middles = np.arange(2 * len(rows) - 1) / 2
    advance, thrust, torque = (np.interp(rows_and_middles, rows, column) for column in open_water)
    thrust_falls = thrust[0] > 0 and (np.diff(thrust) <= 0).all()
    # The efficiency is J KT / 2π KQ.
    gives_more_than_it_takes = (advance * thrust >= 2 * np.pi * torque) & (thrust > 0)
    if not thrust_falls or gives_more_than_it_takes.any():
        yield Fault("propeller", "the thrust must fall from above zero, and the efficiency be under 100 %")
    elif (advance * thrust < _LEAST_BEST_EFFICIENCY * 2 * np.pi * torque).all():
        yield Fault("propeller", "this propeller is under 15 % efficient", "give KQ, and not ten times KQ")


def _wind_faults(wind_resistance: _Curve) -> Iterator[Fault]:
    headings, areas = wind_resistance
    if headings[0] > 0 or headings[-1] < _HEAD_WIND or areas[-1] <= 0:
        yield Fault("wind_resistance", "it must run from 0° to 180°, and be positive at 180°, which is a head wind")


def _knots(speed: float) -> str:
    return show(Quantity.of(speed, "kn"), digits=3, typed=3)
