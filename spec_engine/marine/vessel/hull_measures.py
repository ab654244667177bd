"""The built-in functions that measure a vessel's hull, for rules that need no analysis."""

from functools import lru_cache

from attrs import asdict

from solvers.common import Pair, SolverError
from spec_engine.graph.nodes import Node
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import EXTENT, LENGTH, Measure
from spec_engine.language.values import Value
from spec_engine.marine.vessel import measure_nodes as nodes
from spec_engine.marine.vessel.damage_measures import DAMAGE_MEASURES
from spec_engine.marine.vessel.measures import NamedFigures, measure
from spec_engine.marine.vessel.vessel import Vessel

_AREA = Measure("m^2")
_VOLUME = Measure("m^3")
_WATERLINE = NamedFigures(
    "waterline", {"aft": LENGTH, "fore": LENGTH, "length": LENGTH, "breadth": LENGTH, "area": _AREA, "volume": _VOLUME}
)
# A rule asks for the same waterline hundreds of times, and a node is hashed only once.
_waterline_node = lru_cache(maxsize=64)(Node.of)


def _waterline(scheduler: Scheduler, vessel: Vessel, draught: float, between: Pair | None) -> dict[str, float]:
    return asdict(scheduler.call(_waterline_node(nodes.waterline, vessel.hull, vessel.baseline + draught, between)))


def _moulded_waterline(scheduler: Scheduler, vessel: Vessel, draught: float, between: Pair | None) -> dict[str, float]:
    z = vessel.baseline + draught
    top = vessel.hull.bounds[1, 2]
    edge = vessel.given_deck_edge
    if edge is not None and top < z <= edge[:, 2].max():
        cause = f"its `deck_edge` stands above the hull, whose top is at z = {top:.6g} m"
        raise SolverError(cause, "lower the edge to the deck, or carry the hull up to it")
    return asdict(scheduler.call(_waterline_node(nodes.moulded_waterline, vessel.hull, z, between)))


def _deck_height(scheduler: Scheduler, vessel: Vessel, x: float) -> float:
    return scheduler.call(Node.of(nodes.deck_at_side, vessel.hull, x, vessel.given_deck_edge)) - vessel.baseline


def _deck_of(vessel: Vessel) -> nodes.DeckOfHull:
    perpendiculars = (vessel.aft_perpendicular, vessel.fore_perpendicular)
    return nodes.DeckOfHull(perpendiculars=perpendiculars, given_edge=vessel.given_deck_edge, hull=vessel.hull)


def _freeboard_deck_height(scheduler: Scheduler, vessel: Vessel, x: float) -> float:
    return scheduler.call(Node.of(nodes.freeboard_deck_level, _deck_of(vessel), x)) - vessel.baseline


def _least_depth_along(scheduler: Scheduler, vessel: Vessel, between: Pair) -> float:
    return scheduler.call(Node.of(nodes.lowest_deck_level, _deck_of(vessel), between)) - vessel.baseline


def _raised_deck(scheduler: Scheduler, vessel: Vessel, between: Pair) -> dict[str, float]:
    return asdict(scheduler.call(Node.of(nodes.raised_deck, _deck_of(vessel), between)))


def _deck_dip(scheduler: Scheduler, vessel: Vessel, between: Pair) -> float:
    return scheduler.call(Node.of(nodes.deck_dip, _deck_of(vessel), between))


def _deck_edge_excess(scheduler: Scheduler, vessel: Vessel, between: Pair) -> float:
    return scheduler.call(Node.of(nodes.deck_edge_excess, _deck_of(vessel), between))


def _recess_volume(scheduler: Scheduler, vessel: Vessel) -> float:
    return scheduler.call(Node.of(nodes.recess_volume, _deck_of(vessel)))


def _keel_height(scheduler: Scheduler, vessel: Vessel) -> float:
    return scheduler.call(Node.of(nodes.keel_level, vessel.hull, vessel.baseline)) - vessel.baseline


def _breadth_at(scheduler: Scheduler, vessel: Vessel, x: float) -> float:
    return scheduler.call(Node.of(nodes.breadth_at, vessel.hull, x))


def _side_area(scheduler: Scheduler, vessel: Vessel, between: Pair, above: float) -> float:
    z = vessel.baseline + above
    return scheduler.call(Node.of(nodes.side_area, vessel.hull, between, z, vessel.given_deck_edge))


_X = Parameter("x", LENGTH)
_STRETCH = Parameter("x", EXTENT)
_MEASURES = (
    measure(
        _waterline,
        "The `aft` and `fore` ends, `length` and `breadth` of a level waterline, and its `area` and the `volume` "
        "below it, which `x` can limit to a stretch.",
        _WATERLINE,
        Parameter("draught", LENGTH),
        Parameter("x", EXTENT, None),
    ),
    measure(
        _moulded_waterline,
        "The same, as if any recess in the deck that reaches below that waterline were filled.",
        _WATERLINE,
        Parameter("draught", LENGTH),
        Parameter("x", EXTENT, None),
    ),
    measure(_deck_height, "The height of the deck at side above the baseline.", LENGTH, _X),
    measure(
        _freeboard_deck_height,
        "That of the freeboard deck: the lowest line of the exposed deck, continued parallel to its raised parts.",
        LENGTH,
        _X,
    ),
    measure(_least_depth_along, "The least of that height along a stretch.", LENGTH, _STRETCH),
    measure(
        _raised_deck,
        "The `least` and the `greatest` height of the deck above the freeboard deck along a stretch, and the side "
        "`area` between them.",
        NamedFigures("raised deck", {"least": LENGTH, "greatest": LENGTH, "area": _AREA}),
        _STRETCH,
    ),
    measure(
        _deck_dip,
        "The depth of a dip in the freeboard deck whose ramps are too gentle to be steps, within a ship's length.",
        LENGTH,
        _STRETCH,
    ),
    measure(
        _deck_edge_excess,
        "The most by which a given `deck_edge` stands above the hull's side, for over 1 m of a stretch.",
        LENGTH,
        _STRETCH,
    ),
    measure(_recess_volume, "That of the recesses in the freeboard deck which do not reach the sides.", _VOLUME),
    measure(
        _keel_height,
        "The keel's height above the baseline, in the hull's middle half. A skeg below the baseline is left out.",
        LENGTH,
    ),
    measure(_breadth_at, "The moulded breadth of a section, inside any fender or bilge keel.", LENGTH, _X),
    measure(
        _side_area,
        "The hull's area seen from the side, along a stretch above a draught and up to the deck at side.",
        _AREA,
        _STRETCH,
        Parameter("above", LENGTH),
    ),
)


def hull_measures(scheduler: Scheduler) -> dict[str, Value]:
    return {one.name: one.built_in(scheduler) for one in (*_MEASURES, *DAMAGE_MEASURES)}
