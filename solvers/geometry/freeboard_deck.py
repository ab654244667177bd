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
_LEAST_STEP = 0.02  # metres
# The load line length leaves out this share aft, unless the perpendicular says otherwise.
_OVERHANG = 0.04
# What stands out from an end with less than this share of the breadth is a bulb or a skeg.
_WIDEST_APPENDAGE = 0.35
# A piece of deck is measured this share of the hull's size within its ends, so as to be clear of a step.
_INSET = 2e-5
_MOST_PLACES = 600
_STRIPS = 150
_DEPTH_STATIONS = 41
_APPENDAGE_STATIONS = 5


@frozen(kw_only=True)
class Raised:
    """The least and the greatest height of the deck above the freeboard deck, and the area between them in profile."""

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
        """The z of the freeboard deck at side."""
        margin = 2 * _INSET * self.hull.size
        if self.lowered.any() and self.places[0] - margin <= x <= self.places[-1] + margin:
            return float(np.interp(x, self.places, self.heights - self.lowered))
        return deck_at_side(self.hull, x, self.deck_edge)

    def lowest(self, between: Pair) -> float:
        """The least z of the freeboard deck between two values of x."""
        return _lowest(self, between)

    def raised(self, between: Pair) -> Raised:
        """How far the deck is raised between two values of x: not at all, on a hull where no deck can be found."""
        if not self.lowered.any():
            return Raised(least=0.0, greatest=0.0, area=0.0)
        strips = between[0] + np.ptp(between) * (np.arange(_STRIPS) + 0.5) / _STRIPS
        heights = np.maximum(np.interp(strips, self.places, self.lowered), 0)
        area = float(heights.mean() * np.ptp(between))
        return Raised(least=float(heights.min()), greatest=float(heights.max()), area=area)

    def recess_volume(self) -> float:
        """The volume of the open recesses below the freeboard deck."""
        if not len(self.places):
            return 0.0
        floors = self.hull.faces[decks(self.hull).floors]
        x, _, z = self.hull.vertices[floors].mean(axis=1).T
        depths = np.interp(x, self.places, self.heights - self.lowered) - z
        return float(area_vectors(self.hull.vertices, floors)[:, 2] @ np.where(depths > _LEAST_STEP, depths, 0))


@lru_cache(maxsize=4)
def freeboard_deck(hull: Solid, between: Pair, deck_edge: tuple[Point, ...] | None) -> FreeboardDeck:
    """The freeboard deck of a hull. Only the deck within `between` can be the lowest."""
    edge = None if deck_edge is None else np.array(deck_edge)
    places, heights = _profile(hull, edge)
    lowered = _lowered(hull, places, heights, between) if len(places) else places
    # What falls away at an end of the ship, such as a bulb or a bathing platform, is no part of the line.
    is_below = lowered < 0
    falls_away_aft = np.minimum.accumulate(is_below)
    falls_away_forward = np.minimum.accumulate(is_below[::-1])[::-1]
    kept = ~(falls_away_aft | falls_away_forward)
    return FreeboardDeck(hull=hull, deck_edge=edge, places=places[kept], heights=heights[kept], lowered=lowered[kept])


@lru_cache(maxsize=4)
def _lowest(deck: FreeboardDeck, between: Pair) -> float:
    return min(deck.level(x) for x in np.linspace(*between, _DEPTH_STATIONS).tolist())


def _profile(hull: Solid, deck_edge: Array | None) -> tuple[Array, Array]:
    """The x and the z of the deck at side, just within each end of each piece."""
    inset = _INSET * hull.size
    edge = decks(hull).edge if deck_edge is None else deck_edge
    corners = np.unique(edge[:, 0])
    if len(corners) > _MOST_PLACES:
        corners = np.linspace(corners[0], corners[-1], _MOST_PLACES)
    points = []
    for aft, fore in pairwise(corners):
        if fore - aft <= 3 * inset:
            continue
        for x in (aft + inset, fore - inset):
            z = found_deck_at_side(hull, x) if deck_edge is None else deck_at_side(hull, x, deck_edge)
            if z is not None:
                points.append((x, z))
    places, heights = np.array(points).reshape(-1, 2).T
    return places, heights


def _lowered(hull: Solid, places: Array, heights: Array, between: Pair) -> Array:
    """How far the freeboard deck lies below each point of the profile."""
    runs = np.diff(places)
    rises = np.diff(heights)
    is_step = np.abs(rises) >= np.tan(_STEEPEST_SHEER) * runs
    for pieces in _unbroken(is_step):
        is_step[pieces] &= np.abs(rises[pieces]).sum() > _LEAST_STEP
    stepped = np.concatenate([[0], np.cumsum(np.where(is_step, rises, 0))])
    aft, fore = hull.bounds[:, 0]
    start = between[0] if between[0] > aft + _INSET * hull.size else aft + _OVERHANG * (fore - aft)
    lengths = np.diff(np.clip(places, start, between[1]))

    def is_deck(pieces: Indices) -> bool:
        if lengths[pieces].sum() <= LONGEST_NOTCH:
            return False
        # Only what lies at one end of the ship can be an appendage.
        reaches_stern = pieces[0] == 0
        reaches_stem = pieces[-1] == len(runs) - 1
        if reaches_stern == reaches_stem:
            return True
        flat = pieces[~is_step[pieces]]
        if not len(flat):
            return False
        stations = np.clip(np.linspace(places[flat[0]], places[flat[-1] + 1], _APPENDAGE_STATIONS), aft, fore)
        return any(breadth_at(hull, x) > _WIDEST_APPENDAGE * np.ptp(hull.bounds[:, 1]) for x in stations)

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
