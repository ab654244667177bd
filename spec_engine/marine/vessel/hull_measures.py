"""The built-in functions that measure a vessel's hull, for rules that need no analysis."""

from attrs import asdict

from solvers.common import Pair, SolverError
from solvers.geometry import deck_faults, lines_plan
from solvers.geometry.freeboard_deck import FreeboardDeck, freeboard_deck
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import EXTENT, LENGTH, Measure
from spec_engine.language.values import Value
from spec_engine.marine.vessel.damage_measures import DAMAGE_MEASURES
from spec_engine.marine.vessel.measures import NamedFigures, measure
from spec_engine.marine.vessel.vessel import Vessel

_AREA = Measure("m^2")
_VOLUME = Measure("m^3")
_WATERLINE = NamedFigures(
    "waterline", {"aft": LENGTH, "fore": LENGTH, "length": LENGTH, "breadth": LENGTH, "area": _AREA, "volume": _VOLUME}
)


def _waterline(vessel: Vessel, draught: float, between: Pair | None) -> dict[str, float]:
    return asdict(lines_plan.waterline(vessel.hull, vessel.baseline + draught, between))


def _moulded_waterline(vessel: Vessel, draught: float, between: Pair | None) -> dict[str, float]:
    z = vessel.baseline + draught
    top = vessel.hull.bounds[1, 2]
    edge = vessel.given_deck_edge
    if edge is not None and top < z <= edge[:, 2].max():
        cause = f"its `deck_edge` stands above the hull, whose top is at z = {top:.6g} m"
        raise SolverError(cause, "lower the edge to the deck, or carry the hull up to it")
    filled = lines_plan.without_recesses(vessel.hull, z)
    return asdict(lines_plan.waterline(filled, z, between))


def _deck_height(vessel: Vessel, x: float) -> float:
    return lines_plan.deck_at_side(vessel.hull, x, vessel.given_deck_edge) - vessel.baseline


def _stepped_deck(vessel: Vessel) -> FreeboardDeck:
    """The deck between the perpendiculars, parted into the freeboard deck and what is raised above it."""
    between = (vessel.aft_perpendicular, vessel.fore_perpendicular)
    edge = vessel.given_deck_edge
    if edge is None:
        return freeboard_deck(vessel.hull, between, None)
    # As tuples, because the deck is cached by its arguments.
    return freeboard_deck(vessel.hull, between, tuple(tuple(point) for point in edge.tolist()))


def _freeboard_deck_height(vessel: Vessel, x: float) -> float:
    return _stepped_deck(vessel).level(x) - vessel.baseline


def _least_depth_along(vessel: Vessel, between: Pair) -> float:
    return _stepped_deck(vessel).lowest(between) - vessel.baseline


def _raised_deck(vessel: Vessel, between: Pair) -> dict[str, float]:
    return asdict(_stepped_deck(vessel).raised(between))


def _deck_dip(vessel: Vessel, between: Pair) -> float:
    return deck_faults.dip(_stepped_deck(vessel), between)


def _deck_edge_excess(vessel: Vessel, between: Pair) -> float:
    return deck_faults.edge_above_hull(_stepped_deck(vessel), between)


def _recess_volume(vessel: Vessel) -> float:
    return _stepped_deck(vessel).recess_volume()


def _keel_height(vessel: Vessel) -> float:
    return lines_plan.keel_level(vessel.hull, vessel.baseline) - vessel.baseline


def _breadth_at(vessel: Vessel, x: float) -> float:
    return lines_plan.breadth_at(vessel.hull, x)


def _side_area(vessel: Vessel, between: Pair, above: float) -> float:
    return lines_plan.side_area(vessel.hull, between, vessel.baseline + above, vessel.given_deck_edge)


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
HULL_MEASURES: dict[str, Value] = {function.name: function for function in _MEASURES} | DAMAGE_MEASURES
