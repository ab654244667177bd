"""The node functions that measure a hull. They are apart from the language, whose code is then not in their keys.

Most are quick once the deck has been found, and whichever is called first finds it. So all of them are cached.
"""

from attrs import frozen

from solvers.common import Array, Mask, Pair
from solvers.geometry import deck_faults, lines_plan
from solvers.geometry.freeboard_deck import FreeboardDeck, Raised, freeboard_deck
from solvers.geometry.penetration import is_flooded_throughout
from solvers.geometry.solid import Solid
from spec_engine.graph.node_functions import node_function

_always_cached = node_function(shares_preparation=True)


@frozen(eq=False, kw_only=True)
class DeckOfHull:
    """What the freeboard deck is found from."""

    hull: Solid
    perpendiculars: Pair
    given_edge: Array | None

    @property
    def stepped(self) -> FreeboardDeck:
        """The deck between the perpendiculars, parted into the freeboard deck and what is raised above it."""
        if self.given_edge is None:
            return freeboard_deck(self.hull, self.perpendiculars, None)
        # As tuples, because the deck is remembered by its arguments.
        return freeboard_deck(self.hull, self.perpendiculars, tuple(tuple(point) for point in self.given_edge.tolist()))


@_always_cached
def waterline(hull: Solid, z: float, between: Pair | None) -> lines_plan.Waterline:
    return lines_plan.waterline(hull, z, between)


@_always_cached
def moulded_waterline(hull: Solid, z: float, between: Pair | None) -> lines_plan.Waterline:
    return lines_plan.waterline(lines_plan.without_recesses(hull, z), z, between)


@_always_cached
def deck_at_side(hull: Solid, x: float, given_edge: Array | None) -> float:
    return lines_plan.deck_at_side(hull, x, given_edge)


@_always_cached
def freeboard_deck_level(deck: DeckOfHull, x: float) -> float:
    return deck.stepped.level(x)


@_always_cached
def lowest_deck_level(deck: DeckOfHull, between: Pair) -> float:
    return deck.stepped.lowest(between)


@_always_cached
def raised_deck(deck: DeckOfHull, between: Pair) -> Raised:
    return deck.stepped.raised(between)


@_always_cached
def deck_dip(deck: DeckOfHull, between: Pair) -> float:
    return deck_faults.dip(deck.stepped, between)


@_always_cached
def deck_edge_excess(deck: DeckOfHull, between: Pair) -> float:
    return deck_faults.edge_above_hull(deck.stepped, between)


@_always_cached
def recess_volume(deck: DeckOfHull) -> float:
    return deck.stepped.recess_volume()


@_always_cached
def keel_level(hull: Solid, baseline: float) -> float:
    return lines_plan.keel_level(hull, baseline)


@_always_cached
def breadth_at(hull: Solid, x: float) -> float:
    return lines_plan.breadth_at(hull, x)


@_always_cached
def side_area(hull: Solid, between: Pair, z: float, given_edge: Array | None) -> float:
    return lines_plan.side_area(hull, between, z, given_edge)


def flooded_throughout(
    hull: Solid, cases: tuple[tuple[Solid, ...], ...], places: Array, waterline: float, inboard: float, heights: Pair
) -> Mask:
    return is_flooded_throughout(hull, cases, places, waterline=waterline, inboard=inboard, heights=heights)
