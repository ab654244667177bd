"""`service_speed`: speed and fuel on a route, in its weather."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from attrs import evolve, frozen

from solvers.common import GRAVITY, Array, Mask, SolverError
from solvers.operations.propulsion import Progress, Ship, Weathers, added_resistance, progress
from solvers.waves.transfer import Transfer
from spec_engine.analyses.base import Analysis, ResultsOf, figures, listing, result
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Plot, Series
from spec_engine.analyses.plans import Solved
from spec_engine.analyses.table_size import case_faults
from spec_engine.graph.nodes import Node
from spec_engine.language.display import show
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import NUMBER, POSITIVE_LENGTH, TEXT, ListOf, Measure
from spec_engine.language.table_kinds import Columns
from spec_engine.language.values import Quantity
from spec_engine.marine.environment.environment import scatter_counts
from spec_engine.marine.operations.route import CALM, RouteLeg, Spell
from spec_engine.marine.seakeeping import response_tables
from spec_engine.marine.seakeeping.response_tables import Rows, coverage_doubts
from spec_engine.model.fields import Fault, defaulted, inner, model, optional, required

_KNOTS, _POWER, _SHARE = Measure("kn", least=0), Measure("kW", above=0), Measure("%")
_FRACTION = Measure("", least=0, most=0.8)
_IN_WEATHER = ("time", "mean_speed", "share_at_speed", "mean_power", "fuel")
_SMALL_SHARE = 0.001
_BEYOND_ITS_SPEEDS = 1.05
# Above this depth Froude number, the bottom adds to the resistance of any ship.
_DEEP_WATER_FROUDE = 0.6
_Curve = tuple[tuple[float, ...], ...]


@frozen(kw_only=True)
class Passage:
    distance: float = result(Measure("nmi"), "Distance")
    time: float = result(Measure("h"), "Time")
    mean_speed: float = result(_KNOTS, "Mean speed over the ground")
    share_at_speed: float = result(_SHARE, "Share of the time at the set speed")
    mean_power: float = result(_POWER, "Mean brake power")
    fuel: float = result(Measure("t"), "Fuel")


@frozen(kw_only=True)
class LegResults(Passage):
    name: str = result(TEXT, "Leg")


@frozen(kw_only=True)
class ServiceResults(Passage):
    calm_speed: float = result(_KNOTS, "Speed in calm water, up to the set speed")
    calm_power: float = result(_POWER, "Brake power for that")
    legs: tuple[LegResults, ...] = result(ListOf(ResultsOf(LegResults, "leg")), "Each leg")


@frozen(eq=False)
class Sailed:
    shares: Array
    progress: Progress
    is_slowed: Mask
    outside: float
    """The share of the waves' resistance that comes from frequencies beyond the table."""


def sail(ship: Ship, speed: float, tables: tuple[tuple[float, Transfer], ...], spells: tuple[Spell, ...]) -> Sailed:
    seas = {spell.sea for spell in spells}
    forces = {
        sea: [np.sum([(0, 0), *(added_resistance(table, waves) for waves in sea)], axis=0) for _, table in tables]
        or [(0, 0)]
        for sea in seas
    }
    added, beyond = np.array([np.multiply(forces[one.sea], one.wave_factor**2) for one in spells]).transpose(2, 0, 1)
    shares, limits = np.array([(one.share, one.speed_limit) for one in spells]).T
    weathers = Weathers(
        **{name: np.array([getattr(one, name) for one in spells]) for name in ("wind", "current", "air_density")},
        added=added,
        added_speeds=np.array([own for own, _ in tables] or [0.0]),
        set_speeds=np.minimum(speed, limits),
    )
    found = progress(ship, weathers)
    if shares @ found.over_ground <= 0:
        raise SolverError("the ship makes no headway at any speed of its resistance curve")
    outside = np.sum(shares @ np.abs(beyond)) / max(np.sum(shares @ np.abs(added)), 1e-300)
    return Sailed(shares / shares.sum(), found, limits < speed, float(outside))


@model
class ServiceSpeed(Analysis):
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
        Columns({"speed": _KNOTS, "resistance": Measure("kN", least=0)}), "In calm water and still air."
    )
    added_resistance: Rows | None = optional(
        response_tables.response_table({"resistance": Measure("kN/m^2")}, {"speed": _KNOTS}),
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
        Columns({"revolutions": Measure("rpm", above=0), "power": _POWER}),
        "The greatest power that may be used at each speed of the engine, up to its highest.",
    )
    consumption: _Curve = required(
        Columns({"power": _POWER, "sfc": Measure("g/kWh", least=2e-8, most=3e-7)}), "The engine's specific consumption."
    )
    water_density: float = defaulted(Measure("kg/m^3", least=500, most=2000), "That of the water.", 1025.0)

    legs: tuple[RouteLeg, ...] = inner(RouteLeg)

    def faults(self) -> Iterator[Fault]:
        for name in ("resistance", "wind_resistance", "propeller", "engine", "consumption"):
            if (curve := getattr(self, name)) and (len(curve[0]) < 2 or (np.diff(curve[0]) <= 0).any()):
                yield Fault(name, "this table needs two or more rows, with its first quantity rising")
                return
        speeds, rows = self.resistance[0], np.array(self.propeller)
        halves = np.arange(2 * rows.shape[1] - 1) / 2
        advance, thrust, torque = (np.interp(halves, np.arange(len(row)), row) for row in rows)
        limits = [one.speed_limit for leg in self.legs for one in leg.weathers if one.speed_limit]
        if self.speed > speeds[-1] * (1 + 1e-9) or min([self.speed, *limits]) < speeds[0] * (1 - 1e-9):
            yield Fault(
                "speed", "the resistance curve does not cover this speed, or a `speed_limit`", "extend the curve"
            )
        if any(speed > 0 and not force for speed, force in zip(*self.resistance, strict=True)):
            yield Fault("resistance", "a ship that moves has some resistance")
        if (
            thrust[0] <= 0
            or (np.diff(thrust) > 0).any()
            or ((advance * thrust >= 2 * np.pi * torque) & (thrust > 0)).any()
        ):
            yield Fault("propeller", "the thrust must fall from above zero, and the efficiency be under 100 %")
        elif (advance * thrust < 0.15 * 2 * np.pi * torque).all():
            yield Fault("propeller", "this propeller is under 15 % efficient", "give KQ, and not ten times KQ")
        if (wind := self.wind_resistance) and (wind[0][0] > 0 or wind[0][-1] < 3.14 or wind[1][-1] <= 0):
            yield Fault("wind_resistance", "it must run from 0° to 180°, and be positive at 180°, which is a head wind")
        for at_one_speed in self._added_rows().values():
            yield from response_tables.grid_faults(at_one_speed, "added_resistance")
        if added := self.added_resistance:
            ahead, forces = np.cos(added["heading"]) < 0, np.array(added["resistance"])
            if forces[ahead].max(initial=0) <= forces[~ahead].max(initial=0):
                message = "the resistance must be positive, and greatest in seas from ahead"
                yield Fault("added_resistance", message, "a heading of 180° is head seas")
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
        return [leg.spells() for leg in self.legs]

    def _added_rows(self) -> dict[float, Rows]:
        rows = self.added_resistance or {"heading": ()}
        speeds = np.array(rows.get("speed", [0.0] * len(rows["heading"])))
        return {
            speed: {name: tuple(np.compress(speeds == speed, column)) for name, column in rows.items()}
            for speed in np.unique(speeds).tolist()
        }

    @cached_property
    def _ship(self) -> Ship:
        headings, areas = self.wind_resistance or ((0.0, np.pi), (0.0, 0.0))
        return Ship(
            resistance=np.array(self.resistance),
            open_water=np.array(self.propeller),
            envelope=np.array(self.engine) / [[2 * np.pi * self.gear_ratio], [1]],
            consumption=np.array(self.consumption),
            windage=np.array([[*headings, *np.negative(headings[1:-1])], [*areas, *areas[1:-1]]]),
            diameter=self.diameter,
            wake=self.wake_fraction,
            thrust_deduction=self.thrust_deduction,
            efficiency=self.rotative_efficiency * self.shaft_efficiency,
            density=self.water_density,
        )

    def plan(self) -> dict[str, Node]:
        tables = tuple(
            (speed, response_tables.transfer_of(rows, rows["resistance"], True))
            for speed, rows in self._added_rows().items()
        )
        spells = {"calm": (CALM,)} | {leg.label: own for leg, own in zip(self.legs, self._spells, strict=True)}
        return {name: Node.of(sail, self._ship, self.speed, tables, own) for name, own in spells.items()}

    def conclude(self, outputs: Solved) -> ServiceResults:
        totals: list[Any] = []
        for leg in self.legs:
            sailed: Sailed = outputs[leg.label]
            own = sailed.progress
            time = leg.distance / (sailed.shares @ own.over_ground)
            rates: list[Any] = [own.holds_speed & ~sailed.is_slowed, own.power, own.fuel_rate]
            totals.append([leg.distance, time, *(time * (sailed.shares @ rate) for rate in rates)])
        calm = outputs["calm"].progress
        return ServiceResults(
            **_passage(*np.sum(totals, axis=0)),
            calm_speed=calm.speed[0],
            calm_power=calm.power[0],
            legs=tuple(
                LegResults(name=self.name_of(leg), **_passage(*own)) for leg, own in zip(self.legs, totals, strict=True)
            ),
        )

    def warnings(self, results: ServiceResults, outputs: Solved) -> Iterator[str]:
        if not outputs["calm"].progress.holds_speed[0]:
            yield "The engine cannot hold the set speed even in calm water."
        for leg in self.legs:
            sailed: Sailed = outputs[leg.label]
            if (share := sailed.shares @ sailed.progress.is_stopped) > _SMALL_SHARE:
                yield (
                    f"`{leg.label}`: for {100 * share:.3g} % of the time, no speed of the resistance curve can be "
                    "held, so the ship lies still at full power."
                )

    def reservations(self, results: ServiceResults, outputs: Solved) -> Iterator[Doubt]:
        for leg, spells in zip(self.legs, self._spells, strict=True):
            sailed: Sailed = outputs[leg.label]
            # Were the part that is held out by all of itself, the whole resistance would be out by less than this.
            yield from coverage_doubts(sailed.outside, leg.label, _IN_WEATHER, error=sailed.outside)
            yield from self._speed_doubts(leg, sailed.progress.speed[[bool(spell.sea) for spell in spells]])
            yield from self._consumption_doubts(leg, sailed)
            yield from self._depth_doubts(leg)

    def _speed_doubts(self, leg: RouteLeg, speeds_in_waves: Array) -> Iterator[Doubt]:
        highest = max((self.added_resistance or {}).get("speed", [np.inf]))
        if (speed := speeds_in_waves.max(initial=0)) > _BEYOND_ITS_SPEEDS * highest:
            message = (
                f"`{leg.label}`: the ship makes {_knots(speed)} in waves, and `added_resistance` ends at "
                f"{_knots(highest)}, so the fuel may be understated."
            )
            yield Doubt("outside_range", message, "Add rows for that speed.", through=_IN_WEATHER)

    def _consumption_doubts(self, leg: RouteLeg, sailed: Sailed) -> Iterator[Doubt]:
        powers = self.consumption[0]
        power = sailed.progress.power
        is_beyond = (power < (1 - _SMALL_SHARE) * powers[0]) | (power > (1 + _SMALL_SHARE) * powers[-1])
        if (share := sailed.shares @ is_beyond) > _SMALL_SHARE:
            message = (
                f"`{leg.label}`: for {100 * share:.3g} % of the time, the power is beyond `consumption`, whose end is "
                "held."
            )
            yield Doubt("outside_range", message, "Add rows for that power.", through=("fuel",), error=float(share))

    def _depth_doubts(self, leg: RouteLeg) -> Iterator[Doubt]:
        for weather in (weather for weather in leg.weathers if weather.share):
            depth = weather.environment.water_depth
            speed = min(self.speed, weather.speed_limit or self.speed)
            if (froude_number := speed / np.sqrt(GRAVITY * depth)) > _DEEP_WATER_FROUDE:
                message = (
                    f"`{leg.label}`: in {depth:g} m of water the depth Froude number is {froude_number:.2f}. Above "
                    f"{_DEEP_WATER_FROUDE} the bottom adds resistance, and the method is for deep water."
                )
                advice = "Give a `speed_limit`, or accept this if `resistance` is for that depth."
                yield Doubt("outside_range", message, advice, through=_IN_WEATHER)

    def exhibits(self, results: ServiceResults, outputs: Solved) -> Iterator[Exhibit]:
        yield Figures("The route", figures(results)[:-1])
        grid = listing("Legs", results.legs)
        yield evolve(grid, columns=[grid.columns[-1], *grid.columns[:-1]])
        ship = self._ship
        speeds = np.linspace(max(ship.resistance[0, 0], 0.3 * self.speed), ship.resistance[0, -1], 40)
        turns, power, _ = ship.drive(speeds, ship.calm_resistance(speeds))
        series: list[Any] = [
            Series("The engine's limit", np.transpose(self.engine)),
            Series("Calm water", np.column_stack([2 * np.pi * self.gear_ratio * turns, power])),
        ]
        yield Plot("Engine and propeller", Axis("Engine speed", "rpm"), Axis("Brake power", "kW"), series)


def _knots(speed: float) -> str:
    return show(Quantity.of(speed, "kn"), digits=3, typed=3)


def _passage(distance: float, time: float, at_speed: float, energy: float, fuel: float) -> dict[str, float]:
    means = {"mean_speed": distance / time, "share_at_speed": at_speed / time, "mean_power": energy / time}
    return {"distance": distance, "time": time, "fuel": fuel, **means}
