"""The lowest line of a hull's exposed deck, continued parallel to the parts that are raised above it.

The deck at side is a chain of straight pieces. Those that are steep are steps. With the steps taken out, the rest join
up into one line, which is laid on the lowest stretch of deck that is more than a notch.
"""

from functools import lru_cache
from itertools import pairwise

import numpy as np
from attrs import frozen

from solvers.common import Array, Indices, Mask, Pair, Point
from solvers.geometry.deck import decks
from solvers.geometry.lines_plan import breadth_at, deck_at_side, found_deck_at_side
from solvers.geometry.solid import Solid, area_vectors
from solvers.geometry.topology import groups

# A gentler slope is sheer, and a shorter recess is no deck: Load Lines, regulations 34(3)(c) and 3(9)(c)(i).
_STEEPEST_SHEER = np.radians(15)
LONGEST_NOTCH = 1.0
_LEAST_STEP = 0.02
# The load line length leaves out this share aft, unless the perpendicular says otherwise.
_OVERHANG = 0.04
# What stands out from an end with less than this share of the breadth is a bulb or a skeg.
_WIDEST_APPENDAGE = 0.35
_NUDGE = 2e-5
_MOST_PLACES = 600
_STRIPS = 150
_DEPTH_STATIONS = 41


@frozen
class Raised:
    least: float
    greatest: float
    area: float


@frozen(eq=False, kw_only=True)
class FreeboardDeck:
    hull: Solid
    deck_edge: Array | None
    places: Array
    """The x of the ends of the deck's pieces."""
    heights: Array
    """The z of the deck at side there."""
    lowered: Array
    """How far the freeboard deck lies below that."""

    def level(self, x: float) -> float:
        margin = 2 * _NUDGE * self.hull.size
        if self.lowered.any() and self.places[0] - margin <= x <= self.places[-1] + margin:
            return float(np.interp(x, self.places, self.heights - self.lowered))
        return deck_at_side(self.hull, x, self.deck_edge)

    def lowest(self, between: Pair) -> float:
        return _lowest(self, between)

    def raised(self, between: Pair) -> Raised:
        """All nothing for a hull on which no deck can be found."""
        if not self.lowered.any():
            return Raised(0.0, 0.0, 0.0)
        strips = between[0] + np.ptp(between) * (np.arange(_STRIPS) + 0.5) / _STRIPS
        heights = np.maximum(np.interp(strips, self.places, self.lowered), 0)
        return Raised(float(heights.min()), float(heights.max()), float(heights.mean() * np.ptp(between)))

    def recess_volume(self) -> float:
        if not len(self.places):
            return 0.0
        floors = self.hull.faces[decks(self.hull).floors]
        x, _, z = self.hull.vertices[floors].mean(axis=1).T
        depths = np.interp(x, self.places, self.heights - self.lowered) - z
        return float(area_vectors(self.hull.vertices, floors)[:, 2] @ np.where(depths > _LEAST_STEP, depths, 0))


@lru_cache(maxsize=4)
def freeboard_deck(hull: Solid, between: Pair, deck_edge: tuple[Point, ...] | None) -> FreeboardDeck:
    """Only the deck within `between` can be the lowest."""
    edge = None if deck_edge is None else np.array(deck_edge)
    places, heights = _profile(hull, edge)
    lowered = _lowered(hull, places, heights, between) if len(places) else places
    # What falls away at an end of the ship, such as a bulb or a bathing platform, is no part of the line.
    is_outside = np.minimum.accumulate(lowered < 0) | np.minimum.accumulate(lowered[::-1] < 0)[::-1]
    kept = ~is_outside
    return FreeboardDeck(hull=hull, deck_edge=edge, places=places[kept], heights=heights[kept], lowered=lowered[kept])


@lru_cache(maxsize=4)
def _lowest(deck: FreeboardDeck, between: Pair) -> float:
    return min(deck.level(x) for x in np.linspace(*between, _DEPTH_STATIONS).tolist())


def _profile(hull: Solid, deck_edge: Array | None) -> tuple[Array, Array]:
    """The deck at side, just within each end of each piece."""
    nudge = _NUDGE * hull.size
    corners = np.unique((decks(hull).edge if deck_edge is None else deck_edge)[:, 0])
    if len(corners) > _MOST_PLACES:
        corners = np.linspace(corners[0], corners[-1], _MOST_PLACES)
    places = [x for aft, fore in pairwise(corners) if fore - aft > 3 * nudge for x in (aft + nudge, fore - nudge)]
    heights = [found_deck_at_side(hull, x) if deck_edge is None else deck_at_side(hull, x, deck_edge) for x in places]
    found = [(x, z) for x, z in zip(places, heights, strict=True) if z is not None]
    x, z = np.array(found).reshape(-1, 2).T
    return x, z


def _lowered(hull: Solid, places: Array, heights: Array, between: Pair) -> Array:
    runs, rises = np.diff(places), np.diff(heights)
    is_step = np.abs(rises) >= np.tan(_STEEPEST_SHEER) * runs
    for pieces in _unbroken(is_step):
        is_step[pieces] &= np.abs(rises[pieces]).sum() > _LEAST_STEP
    stepped = np.concatenate([[0], np.cumsum(np.where(is_step, rises, 0))])
    aft, fore = hull.bounds[:, 0]
    start = between[0] if between[0] > aft + _NUDGE * hull.size else aft + _OVERHANG * (fore - aft)
    lengths = np.diff(np.clip(places, start, between[1]))

    def is_deck(pieces: Indices) -> bool:
        if lengths[pieces].sum() <= LONGEST_NOTCH:
            return False
        if (pieces[0] == 0) == (pieces[-1] == len(runs) - 1):
            return True
        flat = pieces[~is_step[pieces]]
        across = np.clip(np.linspace(places[flat[0]], places[flat[-1] + 1], 5), aft, fore) if len(flat) else ()
        return any(breadth_at(hull, x) > _WIDEST_APPENDAGE * np.ptp(hull.bounds[:, 1]) for x in across)

    # The freeboard deck is at the lowest level up to which some unbroken length of the profile is a deck.
    tops = np.maximum(stepped[:-1], stepped[1:])
    for level in np.unique(tops[~is_step]):
        if any(is_deck(pieces) for pieces in _unbroken(tops <= level + 1e-9)):
            return stepped - level
    return np.zeros(len(places))


def _unbroken(chosen: Mask) -> list[Indices]:
    """The positions in each run of true values."""
    positions = np.flatnonzero(chosen)
    return [positions[group] for group in groups(positions - np.arange(len(positions)))]
