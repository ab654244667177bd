"""A vessel's equation of motion with any mooring's stiffness in it, and its response to one sea."""

from attrs import frozen

from solvers.mooring.weather import Weather
from solvers.motions.equation import MotionMatrices
from solvers.motions.seaway import Seaway
from solvers.station_keeping.cases import Case, Means, Station
from solvers.waves.spectra import Waves
from spec_engine.analyses.plans import Plan
from spec_engine.graph.nodes import Node
from spec_engine.marine.mooring import moored_nodes
from spec_engine.marine.seakeeping.plans import response_nodes
from spec_engine.marine.seakeeping.plans.calm_plan import MooredCalmPlan
from spec_engine.marine.seakeeping.plans.mean_plan import plan_mean, plan_unmoored
from spec_engine.marine.seakeeping.plans.site import Site
from spec_engine.marine.seakeeping.plans.wave_plan import WavePlan, matrices_node


@frozen(kw_only=True)
class MotionPlan(Plan):
    """The nodes of the equation of motion about the reference point."""

    waves: WavePlan
    matrices: Node[MotionMatrices]
    station: Node[Station] | None = None
    mean: Node[Means] | None = None
    """The mean position. Only a hull on a mooring has this and a station."""


@frozen(kw_only=True)
class SeawayPlan(Plan):
    """The nodes of the response to the environment's one sea."""

    motion: MotionPlan
    natural_frequencies: Node[tuple[float | None, ...]]
    sea: Node[tuple[Waves, ...]]
    """Its headings are in the axes of the vessel, which may have turned on its mooring."""
    seaway: Node[Seaway]


def plan_motion(site: Site, waves: WavePlan, *, in_weather: bool) -> MotionPlan:
    """The plan in which a mooring has its stiffness at the mean position in the weather, or else in calm water."""
    point = site.reference_point
    matrices = matrices_node(site, waves, about=point)
    if site.mooring is None:
        return MotionPlan(waves=waves, matrices=matrices)

    moored = site.moored_by(site.mooring)
    if not isinstance(waves.calm, MooredCalmPlan):
        with_lines = Node.of(moored_nodes.matrices_at_origin, matrices, moored.lines, waves.pose, point)
        return MotionPlan(waves=waves, matrices=with_lines)

    weather = site.weather if in_weather else Weather()
    position = plan_mean(moored, Case(weather), waves)
    unmoored = plan_unmoored(moored, waves.calm, waves)
    with_lines = Node.of(moored_nodes.matrices_at_mean, matrices, unmoored.matrices, position.mean)
    return MotionPlan(waves=waves, matrices=with_lines, station=position.station, mean=position.mean)


def natural_frequencies_node(motion: MotionPlan) -> Node[tuple[float | None, ...]]:
    """The node for the six natural frequencies, which fails if the vessel is unstable."""
    return Node.of(response_nodes.natural_frequencies, motion.waves.hydrodynamics, motion.matrices)


def plan_seaway(site: Site, motion: MotionPlan) -> SeawayPlan:
    natural_frequencies = natural_frequencies_node(motion)
    sea = Node.of(response_nodes.sea_as_met, site.environment.sea, motion.mean)
    seaway = Node.of(
        response_nodes.respond,
        hydrodynamics=motion.waves.hydrodynamics,
        matrices=motion.matrices,
        pose=motion.waves.pose,
        sea=sea,
        points=site.points,
        _stable=natural_frequencies,
    )
    return SeawayPlan(motion=motion, natural_frequencies=natural_frequencies, sea=sea, seaway=seaway)
