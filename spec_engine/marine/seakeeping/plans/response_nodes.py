"""The nodes that solve the equation of motion, in one sea or over a scatter table.

An input `_stable` is the node of the natural frequencies. It is not read, but it fails for an unstable vessel, which
is then given no response.
"""

from collections.abc import Sequence

from attrs import frozen

from solvers.common import Array
from solvers.mooring.weather import Weather
from solvers.motions import equation, long_term, seaway
from solvers.motions.equation import MotionMatrices
from solvers.motions.hydrodynamic_data import HydrodynamicData
from solvers.motions.long_term import Climate, Lifetime
from solvers.motions.rigid_body import Pose
from solvers.motions.seaway import Seaway, Statistics
from solvers.station_keeping.cases import Means
from solvers.waves.coefficients import Table
from solvers.waves.spectra import Waves
from spec_engine.graph.node_functions import node_function
from spec_engine.graph.nodes import Node, Shared
from spec_engine.graph.scheduler import Scheduler

_PeriodAndHeading = tuple[float, float]
_ByHeight = tuple[Array, tuple[Statistics, ...]]


def natural_frequencies(hydrodynamics: HydrodynamicData, matrices: MotionMatrices) -> tuple[float | None, ...]:
    return equation.natural_frequencies(hydrodynamics.table, matrices)


def sea_as_met(sea: tuple[Waves, ...], mean: Means | None) -> tuple[Waves, ...]:
    """The sea with its headings in the axes of a vessel that may have turned on its mooring."""
    if mean is None:
        return sea
    yaw = mean.rest.positions[0, 5]
    return Weather(sea=sea).turned(-yaw).sea


def respond(
    hydrodynamics: HydrodynamicData,
    matrices: MotionMatrices,
    pose: Pose,
    sea: tuple[Waves, ...],
    points: Array,
    _stable: object,
) -> Seaway:
    """The statistics of the six motions, and of the responses at `points`, which are in vessel axes."""
    return seaway.respond(hydrodynamics.table, matrices, sea, pose.to_earth(points))


@frozen(eq=False, kw_only=True)
class _VesselInClimate:
    """What all the sea states of a scatter table have in common."""

    table: Table
    matrices: MotionMatrices
    points: Array
    climate: Climate


@node_function(runs_nodes=True)
def lifetime(
    hydrodynamics: HydrodynamicData,
    matrices: MotionMatrices,
    pose: Pose,
    points: Array,
    climate: Climate,
    _stable: object,
    *,
    scheduler: Scheduler,
) -> Lifetime:
    """The responses in every sea state and at every heading, with a node for each period and heading."""
    vessel = Shared(
        _VesselInClimate(table=hydrodynamics.table, matrices=matrices, points=pose.to_earth(points), climate=climate)
    )

    def solve(cases: Sequence[_PeriodAndHeading]) -> list[_ByHeight]:
        return scheduler.each([Node.of(_at_period, vessel, case) for case in cases], "Sea states")

    return long_term.lifetime(climate, solve)


def _at_period(shared: Shared[_VesselInClimate], case: _PeriodAndHeading) -> _ByHeight:
    vessel = shared.value
    return long_term.at_period(vessel.table, vessel.matrices, vessel.points, vessel.climate, case)
