"""The nodes that find a mooring's tension cycles in every sea state and at every heading of a scatter table."""

import numpy as np
from attrs import evolve, fields, frozen

from solvers.mooring.weather import Flow, Weather
from solvers.motions.long_term import Climate
from solvers.station_keeping.cases import Case, Station
from solvers.station_keeping.fatigue import Cycles, cycles
from solvers.waves.spectra import jonswap
from spec_engine.graph.node_functions import node_function
from spec_engine.graph.nodes import Node, Shared
from spec_engine.graph.scheduler import Scheduler
from spec_engine.marine.environment.steady_loads import AIR_DENSITY


@frozen(eq=False, kw_only=True)
class _StationInClimate:
    """What all the headings have in common."""

    station: Station
    steady: Weather
    climate: Climate
    wind_speeds: tuple[float, ...] | None
    damping: float | None


@node_function(runs_nodes=True)
def over_climate(
    station: Station,
    steady: Weather,
    climate: Climate,
    wind_speeds: tuple[float, ...] | None,
    damping: float | None,
    *,
    scheduler: Scheduler,
) -> Cycles:
    """The cycles of every case, by heading and then by sea state.

    The `steady` weather acts in them all. `wind_speeds` has one for each sea state, which blows with its waves.
    """
    shared = Shared(
        _StationInClimate(station=station, steady=steady, climate=climate, wind_speeds=wind_speeds, damping=damping)
    )
    nodes = [Node.of(_at_heading, shared, heading) for heading in climate.headings]
    by_heading = scheduler.each(nodes, "Fatigue, by heading")
    joined = {}
    for field in fields(Cycles):
        joined[field.name] = np.concatenate([getattr(part, field.name) for part in by_heading])
    return Cycles(**joined)


def _at_heading(shared: Shared[_StationInClimate], heading: float) -> Cycles:
    given = shared.value
    climate = given.climate
    cases = []
    for state, (hs, tp) in enumerate(zip(climate.hs, climate.tp, strict=True)):
        weather = evolve(given.steady, sea=(jonswap(hs, tp, climate.gamma, heading, climate.spreading),))
        if given.wind_speeds:
            wind = Flow(speed=given.wind_speeds[state], heading=heading, density=AIR_DENSITY)
            weather = evolve(weather, wind=wind, gusty=True)
        cases.append(Case(weather, may_be_in_doubt=True))
    return cycles(given.station, cases, given.damping)
