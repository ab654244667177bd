"""A vessel on its mooring, and its mean position in the weather."""

from attrs import frozen

from solvers.motions.equation import MotionMatrices
from solvers.station_keeping.cases import Case, Means, Station
from spec_engine.analyses.plans import Plan
from spec_engine.graph.nodes import Node
from spec_engine.marine.environment.steady_loads import WIND_SHEAR
from spec_engine.marine.mooring import moored_nodes
from spec_engine.marine.seakeeping.plans.calm_plan import MooredCalmPlan, plan_moored_calm
from spec_engine.marine.seakeeping.plans.site import MooredSite
from spec_engine.marine.seakeeping.plans.wave_plan import WavePlan, matrices_node, slender_parts


@frozen(kw_only=True)
class UnmooredPlan(Plan):
    """A moored vessel's equation of motion without its lines, whose stiffness depends on where the weather takes it."""

    waves: WavePlan
    matrices: Node[MotionMatrices]
    """They are about the centre of gravity."""


@frozen(kw_only=True)
class MeanPlan(Plan):
    """The nodes that find a moored vessel's mean position in one load case."""

    calm: MooredCalmPlan
    unmoored: UnmooredPlan | None
    """None where there are no waves, and so no wave loads to solve."""
    station: Node[Station]
    mean: Node[Means]


def plan_unmoored(site: MooredSite, calm: MooredCalmPlan, waves: WavePlan) -> UnmooredPlan:
    vessel = site.moored_vessel
    afloat = matrices_node(site, waves, about=vessel.reference)
    return UnmooredPlan(waves=waves, matrices=Node.of(moored_nodes.unmoored_matrices, afloat, vessel, calm.position))


def plan_mean(site: MooredSite, case: Case, waves: WavePlan | None) -> MeanPlan:
    calm = plan_moored_calm(site)
    unmoored = plan_unmoored(site, calm, waves) if waves else None
    weather = case.weather
    station = station_node(site, calm, unmoored, in_wind=weather.wind.speed > 0, in_current=weather.current.speed > 0)
    mean = Node.of(moored_nodes.mean_position, station, case)
    return MeanPlan(calm=calm, unmoored=unmoored, station=station, mean=mean)


def station_node(
    site: MooredSite, calm: MooredCalmPlan, unmoored: UnmooredPlan | None, *, in_wind: bool, in_current: bool
) -> Node[Station]:
    """The node for the vessel on its mooring, with only the exposures that the weather will need."""
    vessel = site.moored_vessel
    wind = site.environment.wind

    wind_exposure = None
    if in_wind:
        shear = wind.shear if wind else WIND_SHEAR
        wind_exposure = moored_nodes.wind_node(site.loading, calm.pose, vessel.reference, shear)
    current_exposure = None
    if in_current:
        current_exposure = moored_nodes.current_node(site.loading, calm.pose, vessel.reference, slender_parts(site))

    hydrodynamics = matrices = guess = None
    if unmoored:
        hydrodynamics = unmoored.waves.hydrodynamics
        matrices = unmoored.matrices
        guess = Node.of(
            moored_nodes.drift_guess,
            hydrodynamics=hydrodynamics,
            matrices=matrices,
            vessel=vessel,
            calm=calm.position,
            hull=vessel.body.hull,
        )
    return Node.of(
        moored_nodes.station_of,
        vessel=vessel,
        calm=calm.position,
        wind=wind_exposure,
        current=current_exposure,
        hydrodynamics=hydrodynamics,
        matrices=matrices,
        guess=guess,
    )
