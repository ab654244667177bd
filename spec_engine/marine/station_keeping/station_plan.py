"""The plan of a moored vessel that is ready to move in any weather, and the reservations that go with it."""

from collections.abc import Iterator, Sequence

from attrs import evolve, frozen

from solvers.common import Array
from solvers.hydrostatics.equilibrium import Equilibrium
from solvers.mooring.position import holding_of
from solvers.mooring.statics import Statics, statics
from solvers.station_keeping.cases import Station
from spec_engine.analyses.plans import Plan, Solved
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.marine.mooring import mooring_doubts
from spec_engine.marine.mooring.moored_nodes import stiffness_of_lines
from spec_engine.marine.seakeeping.plans.calm_plan import MooredCalmPlan, plan_moored_calm
from spec_engine.marine.seakeeping.plans.mean_plan import UnmooredPlan, plan_unmoored, station_node
from spec_engine.marine.seakeeping.plans.site import MooredSite
from spec_engine.marine.seakeeping.plans.wave_doubts import equation_doubts, resonances_in
from spec_engine.marine.seakeeping.plans.wave_plan import WavePlan, WaveSource, plan_waves
from spec_engine.marine.stability.floating_plan import floating_doubts


@frozen(kw_only=True)
class StationPlan(Plan):
    """The nodes for all that is known of a moored vessel before the weather is."""

    calm: MooredCalmPlan
    unmoored: UnmooredPlan
    station: Node[Station]
    at_rest: Node[Statics]
    """The lines' shapes and pull in calm water."""

    @property
    def waves(self) -> WavePlan:
        return self.unmoored.waves


def plan_station(site: MooredSite, source: WaveSource, *, in_wind: bool) -> StationPlan:
    waves = plan_waves(site, source)
    calm = plan_moored_calm(site)
    unmoored = plan_unmoored(site, calm, waves)
    # The hull's drag damps the slow motion, so it is wanted even with no current.
    station = station_node(site, calm, unmoored, in_wind=in_wind, in_current=True)
    return StationPlan(calm=calm, unmoored=unmoored, station=station, at_rest=statics_node(site, calm.position))


def statics_node(site: MooredSite, position: Node[Array], lost: tuple[int, ...] = ()) -> Node[Statics]:
    """The node for the lines' pull on the vessel at a position, without the lines whose numbers are `lost`."""
    lines = site.lines
    holding = holding_of(lines, [lost])[0]
    return Node.of(statics, lines, site.loading.body.cog, position, holding, site.reference_point)


def station_doubts(site: MooredSite, afloat: Equilibrium, at_rest: Statics, *, in_wind: bool) -> Iterator[Doubt]:
    """The reservations about how the vessel floats, where its lines run, and what the weather can act on."""
    yield from floating_doubts(site.loading, afloat)
    yield from mooring_doubts.misplaced_ends(site.mooring, site.depth, site.loading.vessel.buoyant_hull.bounds)
    yield from mooring_doubts.lines_through_hull(site.mooring, site.moored_vessel, at_rest)
    yield from mooring_doubts.exposure(site.loading, site.environment, in_wind)


def moored_motion_doubts(
    site: MooredSite, plan: StationPlan, solved: Solved, through: Sequence[str]
) -> Iterator[Doubt]:
    """The reservations of the equation of motion. Resonances are sought with the lines as they are in calm water."""
    unmoored = solved[plan.unmoored.matrices]
    of_lines = solved.work_out(Node.of(stiffness_of_lines, site.moored_vessel, solved[plan.calm.position]))
    moored = evolve(unmoored, stiffness=unmoored.stiffness + of_lines)
    resonances = resonances_in(site.environment, solved[plan.waves.hydrodynamics].table, moored)
    return equation_doubts(site.loading, solved, solved[plan.calm.pose], unmoored, resonances, through)
