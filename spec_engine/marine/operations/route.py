"""The legs of a route, and the weather on each."""

from collections.abc import Iterator

import numpy as np
from attrs import evolve, frozen

from solvers.common import Pair
from solvers.waves import spectra
from spec_engine.language.kinds import ANGLE, Measure
from spec_engine.marine.environment.environment import Environment
from spec_engine.marine.environment.steady_loads import AIR_DENSITY
from spec_engine.model.fields import Fault, Model, defaulted, inner, model, optional, reference, required

_SHARES_TOLERANCE = 1e-3
"""Lets three thirds be written as 33.33 % each."""


@frozen(eq=False, kw_only=True)
class Spell:
    """A time of steady weather, in the axes of the ship."""

    share: float
    sea: tuple[spectra.Waves, ...]
    wave_factor: float
    """The waves are this many times as high as `sea`, so that many spells can share one."""
    wind: Pair
    current: Pair
    air_density: float
    speed_limit: float


CALM = Spell(
    share=1.0, sea=(), wave_factor=0.0, wind=(0, 0), current=(0, 0), air_density=AIR_DENSITY, speed_limit=np.inf
)


@model
class LegWeather(Model):
    """One kind of weather on a leg."""

    keyword = "weather"
    named = False

    environment: Environment = required(reference(Environment), "Its waves or scatter table, wind and current.")
    share: float = defaulted(Measure("%", least=0, most=1), "Its share of the time on the leg.", 1.0)
    speed_limit: float | None = optional(Measure("kn", above=0), "The speed to which the master slows in it.")

    def faults(self) -> Iterator[Fault]:
        scatter = self.environment.lone_scatter
        if self.environment.has_scatter and not scatter:
            yield Fault("environment", "a scatter table must be the only waves of its environment")
        if scatter and scatter.wind_speeds and self.environment.wind:
            yield Fault("environment", "it has both a `wind` and the scatter table's `wind_speeds`", "leave one out")

    def spells(self, course: float) -> Iterator[Spell]:
        """This weather's spells on a course: one, or one for each heading and sea state of a scatter table."""

        def velocity(speed: float, heading: float) -> Pair:
            return speed * np.cos(heading - course), speed * np.sin(heading - course)

        wind = self.environment.wind
        current = self.environment.current
        scatter = self.environment.lone_scatter
        steady = Spell(
            share=self.share,
            sea=tuple(evolve(waves, heading=waves.heading - course) for waves in self.environment.sea),
            wave_factor=1.0,
            wind=velocity(wind.speed, wind.heading) if wind else (0.0, 0.0),
            current=velocity(current.speed, current.heading) if current else (0.0, 0.0),
            air_density=wind.density if wind else AIR_DENSITY,
            speed_limit=self.speed_limit or np.inf,
        )
        if not scatter:
            yield steady
            return
        climate = scatter.climate
        wind_speeds = []
        if scatter.wind_speeds:
            # The climate leaves out the sea states that never occur.
            wind_speeds = np.compress(np.array(scatter.occurrences) > 0, scatter.wind_speeds).tolist()
        for heading, heading_share in zip(climate.headings, climate.heading_shares, strict=True):
            if not heading_share:
                continue
            unit_seas = {
                tp: (spectra.jonswap(1, tp, climate.gamma, heading - course, climate.spreading),)
                for tp in set(climate.tp)
            }
            for state in range(len(climate.hs)):
                yield evolve(
                    steady,
                    share=self.share * heading_share * climate.shares[state],
                    sea=unit_seas[climate.tp[state]],
                    wave_factor=climate.hs[state],
                    wind=velocity(wind_speeds[state], heading) if wind_speeds else steady.wind,
                )


@model
class RouteLeg(Model):
    """A stretch of the route on one course."""

    keyword = "leg"

    distance: float = required(Measure("nmi", above=0), "Over the ground.")
    course: float = defaulted(ANGLE, "Where it leads, anticlockwise from +x as the weather's headings are.", 0.0)

    weathers: tuple[LegWeather, ...] = inner(LegWeather)

    def faults(self) -> Iterator[Fault]:
        if not self.weathers:
            yield Fault("", "this leg has no `weather`", "add one; for calm water, name an empty environment")
            return
        total = sum(weather.share for weather in self.weathers)
        if abs(total - 1) > _SHARES_TOLERANCE:
            yield Fault("", f"the shares of this leg's weather add up to {100 * total:.4g} %", "make them 100 %")

    def spells(self) -> tuple[Spell, ...]:
        return tuple(spell for weather in self.weathers for spell in weather.spells(self.course) if spell.share)
