"""Where a freeboard deck is lower than it seems: in a dip with gentle ramps, or under an edge given too high."""

from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from solvers.common import Array, Pair
from solvers.geometry.deck import THIN, decks
from solvers.geometry.freeboard_deck import LONGEST_NOTCH, FreeboardDeck
from solvers.geometry.lines_plan import deck_at_side, found_deck_at_side
from solvers.geometry.sections import section
from solvers.geometry.solid import X_AXIS, Solid

_SHEER_STATIONS = 7
_LEAST_DIP = 0.03  # metres
# A dip has a shoulder of this share of its depth or more. Sheer curves one way only, and has none.
_LEAST_SHOULDER = 0.1
# A shoulder is looked for in the dip's own half of the length, and this share of the length beyond.
_PAST_MIDSHIPS = 0.05
_PLACES_IN_A_NOTCH = 4


@lru_cache(maxsize=4)
def dip(deck: FreeboardDeck, between: Pair) -> float:
    """How far the deck dips below its height amidships, or below both of the sheer stations next to it."""
    if not len(deck.places):
        return 0.0
    stations = np.linspace(*between, _SHEER_STATIONS)
    midships = (between[0] + between[1]) / 2
    past = _PAST_MIDSHIPS * (between[1] - between[0])
    x = np.unique([*stations, midships - past, midships, midships + past, *np.clip(deck.places, *between)])
    line = deck.heights - deck.lowered
    z = np.interp(x, deck.places, line)
    ordinates = np.interp(stations, deck.places, line)
    station_aft = np.clip(np.searchsorted(stations, x) - 1, 0, _SHEER_STATIONS - 2)
    lower_neighbour = np.minimum(ordinates[station_aft], ordinates[station_aft + 1])
    depths = np.maximum(lower_neighbour, ordinates[_SHEER_STATIONS // 2]) - z
    deepest = 0.0
    for half, wider in ((x >= midships, x >= midships - past), (x <= midships, x <= midships + past)):
        # A deck that only falls away towards its end has reverse sheer, and is nowhere hollow.
        is_hollow = _above_taut_line(x[half], -z[half]) > _LEAST_DIP
        depth = float(depths[half][is_hollow].max(initial=0))
        if depth > _LEAST_DIP and _above_taut_line(x[wider], z[wider]).max() >= _LEAST_SHOULDER * depth:
            deepest = max(deepest, depth)
    return deepest


def _above_taut_line(x: Array, z: Array) -> Array:
    """The heights of a curve above a string that is pulled tight under it, from end to end."""
    touched: list[int] = []
    for new in range(len(x)):
        while len(touched) > 1:
            first, second = touched[-2:]
            if (z[second] - z[first]) * (x[new] - x[first]) < (z[new] - z[first]) * (x[second] - x[first]):
                break
            touched.pop()
        touched.append(new)
    return np.asarray(z - np.interp(x, x[touched], z[touched]))


@lru_cache(maxsize=4)
def edge_above_hull(deck: FreeboardDeck, between: Pair) -> float:
    """The most by which a given deck edge stands above the top of the hull's side, for longer than a notch."""
    hull = deck.hull
    edge = deck.deck_edge
    if edge is None:
        return 0.0
    aft = max(between[0], hull.bounds[0, 0], edge[:, 0].min())
    fore = min(between[1], hull.bounds[1, 0], edge[:, 0].max())
    spacing = LONGEST_NOTCH / _PLACES_IN_A_NOTCH
    gaps = [_gap(hull, edge, x) for x in np.arange(aft + spacing / 2, fore, spacing).tolist()]
    if len(gaps) <= _PLACES_IN_A_NOTCH:
        return 0.0
    return float(sliding_window_view(gaps, _PLACES_IN_A_NOTCH + 1).min(axis=1).max(initial=0))


def _gap(hull: Solid, edge: Array, x: float) -> float:
    """How far the given edge stands above the top of the hull's lower side, at one x."""
    segments = section(hull, X_AXIS, x)[..., 1:]
    if not len(segments):
        return 0.0
    strip = THIN * np.ptp(hull.bounds[:, 1])
    centre = (edge[:, 1].min() + edge[:, 1].max()) / 2
    tops = []
    for side in (1, -1):
        side_edge = edge[side * (edge[:, 1] - centre) >= 0]
        side_edge = side_edge[np.argsort(side_edge[:, 0])]
        outline = segments * (side, 1)
        # An edge of few points runs outside a curved hull, or inside it.
        outer = min(float(np.interp(x, side_edge[:, 0], side * side_edge[:, 1])), outline[..., 0].max())
        tops.append(_top_beyond(outline, outer - strip))
    if decks(hull).has_bulwark:
        foot = found_deck_at_side(hull, x)
        if foot is not None:
            tops.append(foot)
    return deck_at_side(hull, x, edge) - min(tops)


def _top_beyond(segments: Array, y: float) -> float:
    """The highest z of a section outboard of `y`."""
    is_beyond = segments[..., 0] >= y
    starts, ends = segments[is_beyond[:, 0] != is_beyond[:, 1]].swapaxes(0, 1)
    cuts = starts[:, 1] + (y - starts[:, 0]) / (ends[:, 0] - starts[:, 0]) * (ends[:, 1] - starts[:, 1])
    return float(np.concatenate([segments[is_beyond][:, 1], cuts]).max())
