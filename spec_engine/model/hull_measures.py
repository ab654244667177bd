"""The built-in functions that measure a vessel's hull, for rules that need no analysis."""

from collections.abc import Callable
from typing import Any

from attrs import asdict, frozen

from solvers.common import Pair, SolverError
from solvers.geometry import lines_plan
from solvers.geometry.freeboard_deck import FreeboardDeck, freeboard_deck
from spec_engine.language.functions.built_in import BuiltIn, Parameter
from spec_engine.language.kinds import EXTENT, LENGTH, Kind, Measure
from spec_engine.language.values import UNKNOWN, Missing, Record, Value
from spec_engine.model.fields import Model, UnavailableError, reference
from spec_engine.model.vessel import Vessel

_AREA = Measure("m^2")
_VOLUME = Measure("m^3")


@frozen
class NamedFigures(Kind):
    """A record of named values, which a function gives as a dictionary."""

    name: str
    kinds: dict[str, Kind]

    def example(self) -> Value:
        return self.from_plain(dict.fromkeys(self.kinds, UNKNOWN), self.name)

    def from_plain(self, plain: Any, label: str) -> Value:
        return Record(self.name, label, {name: kind.to_value(plain[name], name) for name, kind in self.kinds.items()})


_WATERLINE = NamedFigures(
    "waterline", {"aft": LENGTH, "fore": LENGTH, "length": LENGTH, "breadth": LENGTH, "area": _AREA, "volume": _VOLUME}
)


def _waterline(vessel: Vessel, draught: float, between: Pair | None) -> dict[str, float]:
    return asdict(lines_plan.waterline(vessel.hull, vessel.baseline + draught, between))


def _deck_height(vessel: Vessel, x: float) -> float:
    return lines_plan.deck_at_side(vessel.hull, x, vessel.given_deck_edge) - vessel.baseline


def _stepped_deck(vessel: Vessel) -> FreeboardDeck:
    between = vessel.aft_perpendicular, vessel.fore_perpendicular
    edge = vessel.given_deck_edge
    return freeboard_deck(vessel.hull, between, None if edge is None else tuple(map(tuple, edge.tolist())))


def _freeboard_deck_height(vessel: Vessel, x: float) -> float:
    return _stepped_deck(vessel).level(x) - vessel.baseline


def _least_depth_along(vessel: Vessel, between: Pair) -> float:
    return _stepped_deck(vessel).lowest(between) - vessel.baseline


def _raised_deck(vessel: Vessel, between: Pair) -> dict[str, float]:
    return asdict(_stepped_deck(vessel).raised(between))


def _recess_volume(vessel: Vessel) -> float:
    return _stepped_deck(vessel).recess_volume()


def _keel_height(vessel: Vessel) -> float:
    return lines_plan.keel_level(vessel.hull, vessel.baseline) - vessel.baseline


def _breadth_at(vessel: Vessel, x: float) -> float:
    return lines_plan.breadth_at(vessel.hull, x)


def _side_area(vessel: Vessel, between: Pair, above: float) -> float:
    return lines_plan.side_area(vessel.hull, between, vessel.baseline + above, vessel.given_deck_edge)


def measure(
    function: Callable[..., Any], about: str, returns: Kind, *parameters: Parameter, of: type[Model] = Vessel
) -> BuiltIn:
    """A built-in function whose first parameter is a block, and whose value is missing where it cannot be measured."""

    def run(block: Model, *arguments: Any) -> Any:
        try:
            return function(block, *arguments)
        except UnavailableError as error:
            return error.missing
        except SolverError as error:
            cause = f"{error}; {error.advice}" if error.advice else str(error)
            return Missing(f"`{block.label}`: {cause}", undecided=True)

    name = function.__name__.removeprefix("_")
    return BuiltIn(name, run, about, (Parameter(of.keyword, reference(of)), *parameters), returns, costly=True)


_X = Parameter("x", LENGTH)
HULL_MEASURES: dict[str, Value] = {
    function.name: function
    for function in (
        measure(
            _waterline,
            "The `aft` and `fore` ends, `length` and `breadth` of a level waterline, and its `area` and the `volume` "
            "below it, which `x` can limit to a stretch.",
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
        measure(_least_depth_along, "The least of that height along a stretch.", LENGTH, Parameter("x", EXTENT)),
        measure(
            _raised_deck,
            "The `least` and the `greatest` height of the deck above the freeboard deck along a stretch, and the side "
            "`area` between them.",
            NamedFigures("raised deck", {"least": LENGTH, "greatest": LENGTH, "area": _AREA}),
            Parameter("x", EXTENT),
        ),
        measure(_recess_volume, "That of the recesses in the freeboard deck which do not reach the sides.", _VOLUME),
        measure(
            _keel_height,
            "The keel's height above the baseline, in the hull's middle half. A skeg below the baseline is left out.",
            LENGTH,
        ),
        measure(_breadth_at, "The greatest breadth of a section.", LENGTH, _X),
        measure(
            _side_area,
            "The hull's area seen from the side, along a stretch above a draught and up to the deck at side.",
            _AREA,
            Parameter("x", EXTENT),
            Parameter("above", LENGTH),
        ),
    )
}
