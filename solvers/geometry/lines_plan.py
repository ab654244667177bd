"""Measurements of a level hull, as they are lifted from a lines plan."""

from functools import lru_cache
from itertools import product

import numpy as np
from attrs import frozen

from solvers.common import Array, Indices, Pair, SolverError
from solvers.geometry.deck import STEEPEST_DECK, THICKEST_BULWARK, THIN, decks
from solvers.geometry.sections import clipped, section
from solvers.geometry.shell import moulded_breadth
from solvers.geometry.solid import Solid
from solvers.geometry.topology import connected

_X, _Z = np.eye(3)[[0, 2]]
_STRIPS = 150
_KEEL_STATIONS = 9
# A skeg or a box keel is narrower than one of these shares of its section's breadth, with less than this of its area.
_SKEG_BREADTHS = (0.12, 0.24, 0.36)
_SKEG_AREA = 0.06


@frozen
class Waterline:
    aft: float
    fore: float
    length: float
    breadth: float
    area: float
    volume: float


@lru_cache(maxsize=64)
def waterline(hull: Solid, z: float, between: Pair | None) -> Waterline:
    """The area and the volume are those within `between`; the other figures are of the whole waterline."""
    outline = section(hull, _Z, z).reshape(-1, 3)
    if not len(outline):
        raise SolverError("the hull has no waterline at this draught")
    triangles = hull.vertices[hull.faces]
    triangles = clipped(triangles, z - triangles[..., 2])
    for sign, end in zip((1, -1), between or (), strict=False):
        triangles = clipped(triangles, sign * (triangles[..., 0] - end))
    # The bottom's plan area is the waterplane's, and the water stands on it.
    plan = -np.linalg.det(triangles[:, 1:, :2] - triangles[:, :1, :2]) / 2
    (aft, starboard, _), (fore, port, _) = outline.min(axis=0).tolist(), outline.max(axis=0).tolist()
    return Waterline(aft, fore, fore - aft, port - starboard, plan.sum(), plan @ (z - triangles[..., 2].mean(axis=1)))


@lru_cache(maxsize=8)
def without_recesses(hull: Solid, z: float) -> Solid:
    """The hull less the walls and floors of pits that the sea cannot reach at this level. It is open above that."""
    is_below = hull.vertices[:, 2] < z
    edges = np.concatenate([hull.faces[:, pair] for pair in ([0, 1], [1, 2], [2, 0])])
    labels = connected(len(hull.vertices), *edges[is_below[edges].all(axis=1)].T)
    heights = hull.vertices[hull.faces, 2]
    lowest = labels[hull.faces[np.arange(len(heights)), heights.argmin(axis=1)]]
    is_wet = heights.min(axis=1) < z

    def is_pit(faces: Indices) -> bool:
        triangles = clipped(hull.vertices[faces], z - hull.vertices[faces, 2])
        return bool(
            np.linalg.det(triangles[:, 1:, :2] - triangles[:, :1, :2]) @ (z - triangles[..., 2].mean(axis=1)) > 0
        )

    pits = [label for label in np.unique(lowest[is_wet]) if is_pit(hull.faces[is_wet & (lowest == label)])]
    return Solid(hull.vertices, hull.faces[~np.isin(lowest, pits)]) if pits else hull


def _check_within(hull: Solid, x: float) -> None:
    (aft, fore), nudge = hull.bounds[:, 0], 1e-6 * hull.size
    if not aft - nudge <= x <= fore + nudge:
        raise SolverError(f"the hull runs from x = {aft:.6g} m to {fore:.6g} m, and has no section at {x:.6g} m")


def _section_at(hull: Solid, x: float) -> Array:
    _check_within(hull, x)
    (aft, fore), nudge = hull.bounds[:, 0], 1e-6 * hull.size
    return section(hull, _X, float(np.clip(x, aft + nudge, fore - nudge)))


def breadth_at(hull: Solid, x: float) -> float:
    return moulded_breadth(_section_at(hull, x)[..., 1:])


def deck_at_side(hull: Solid, x: float, deck_edge: Array | None) -> float:
    """The z of the deck's lower side. The deck is the widest part of the section that faces up, other than a bulb."""
    if deck_edge is not None:
        return _along_edge(deck_edge, x)
    _check_within(hull, x)
    if (z := found_deck_at_side(hull, x)) is None:
        raise SolverError(f"the hull has no deck at x = {x:.6g} m", "give the vessel a `deck_edge`")
    return z


def found_deck_at_side(hull: Solid, x: float) -> float | None:
    deck, has_bulwark = _deck_surface(hull), decks(hull).has_bulwark
    if not len(deck.faces):
        return None
    (aft, fore), nudge = hull.bounds[:, 0], 1e-6 * hull.size
    lowest, thin = decks(hull).edge[:, 2].min() - nudge, THICKEST_BULWARK * THIN * np.ptp(hull.bounds[:, 1])
    # A section that just touches a sharp stem has no deck in it, nor has one that runs along a bulwark.
    steps = [0, 10 * nudge, *(thin * np.array([0.05, 0.15, 0.5, 1, 2]) if has_bulwark else ())]
    for place in x + np.sign(hull.centroid[0] - x) * np.array(steps):
        segments = section(deck, _X, float(np.clip(place, aft + nudge, fore - nudge)))[..., 1:]
        run = segments[:, 1] - segments[:, 0]
        upward = -run[:, 0] > np.cos(STEEPEST_DECK) * np.linalg.norm(run, axis=1)
        if len(points := segments[upward & (segments[..., 1].max(axis=1) > lowest)].reshape(-1, 2)):
            inboard = np.abs(points[:, :1] - [points[:, 0].min(), points[:, 0].max()]).min(axis=1)
            # A bulwark's top may be of one piece with a forecastle deck, and then the deck is just inside it.
            return float(points[inboard <= (thin if has_bulwark else 1e-9 * hull.size), 1].min())
    return None


@lru_cache(maxsize=4)
def _deck_surface(hull: Solid) -> Solid:
    """An open mesh, which is quicker to cut than the hull."""
    found = decks(hull)
    used, faces = np.unique(hull.faces[found.faces & bool(len(found.edge))], return_inverse=True)
    return Solid(hull.vertices[used], faces.reshape(-1, 3))


def _along_edge(deck_edge: Array, x: float) -> float:
    first, last = deck_edge[:, 0].min(), deck_edge[:, 0].max()
    if not first - 2e-6 <= x <= last + 2e-6:
        raise SolverError(f"`deck_edge` runs from x = {first:.6g} m to {last:.6g} m, and not to {x:.6g} m")
    across = deck_edge[:, 1] - (deck_edge[:, 1].min() + deck_edge[:, 1].max()) / 2
    sides = [side for side in (deck_edge[across >= -1e-6], deck_edge[across <= 1e-6]) if _spans(side, x)]
    return min(_along_side(side, x) for side in sides or [deck_edge])


def _spans(points: Array, x: float) -> bool:
    return bool(points[:, 0].min() - 2e-6 <= x <= points[:, 0].max() + 2e-6)


def _along_side(points: Array, x: float) -> float:
    """Two heights at one x are a step, and from there the deck runs on as nearly level as it can."""
    places, heights = points[:, 0].round(6), points[:, 2]
    if (here := np.abs(places - x) <= 3e-6).any():
        return float(heights[here].min())
    aft, fore = places[places < x].max(), places[places > x].min()
    ways = product(np.sort(heights[places == aft]), np.sort(heights[places == fore]))
    flattest = min(ways, key=lambda ends: round(abs(ends[1] - ends[0]), 6))
    return float(np.interp(x, (aft, fore), flattest))


def keel_level(hull: Solid, baseline: float) -> float:
    """The z of the keel in the middle half, where no dome or rudder hangs.

    With a skeg or a bar keel, it is the level nearest to the baseline between their foot and the hull's own bottom.
    """
    (aft, fore), triangles = hull.bounds[:, 0], hull.vertices[hull.faces]
    start, end = 0.75 * aft + 0.25 * fore, 0.25 * aft + 0.75 * fore
    for sign, limit in ((1, start), (-1, end)):
        triangles = clipped(triangles, sign * (triangles[..., 0] - limit))
    if not len(corners := triangles.reshape(-1, 3)):
        return float(hull.bounds[0, 2])
    x, _, lowest = corners[np.argmin(corners[:, 2])].tolist()
    if baseline <= lowest:
        return lowest
    sections = (section(hull, _X, place)[..., 1:] for place in (x, *np.linspace(start, end, _KEEL_STATIONS)))
    bottom = min((_bottom(segments) for segments in sections if len(segments)), default=lowest)
    return min(baseline, bottom)


def _bottom(segments: Array) -> float:
    """Where a section's bottom, continued inwards through any skeg, would come to no breadth."""
    starts, ends = segments[:, 0], segments[:, 1]
    heights = np.unique(segments[..., 1])
    # The breadth is linear between those heights and may jump at them, so it is taken just above and just below each.
    levels = heights[:-1, None] + np.diff(heights)[:, None] * [1e-9, 1 - 1e-9]
    # Between two heights that differ only by rounding, the outline is not closed.
    levels = levels[np.diff(heights) > 1e-6 * np.ptp(heights)].ravel()
    if not len(levels):
        return float(heights[0])
    senses = (ends[:, 1] > levels[:, None]).astype(float) - (starts[:, 1] > levels[:, None])
    rises = np.where(ends[:, 1] == starts[:, 1], 1, ends[:, 1] - starts[:, 1])
    crossings = starts[:, 0] + (levels[:, None] - starts[:, 1]) / rises * (ends[:, 0] - starts[:, 0])
    breadths = np.abs((senses * crossings).sum(axis=1))

    def level_of(breadth: float) -> float:
        first = int(np.argmax(breadths >= breadth))
        around = slice(max(first - 1, 0), first + 1)
        return float(np.interp(breadth, breadths[around], levels[around]))

    for narrow in np.multiply(_SKEG_BREADTHS, breadths.max()).tolist():
        bottom = 2 * level_of(narrow) - level_of(2 * narrow)
        skeg_area = np.trapezoid(breadths, np.minimum(levels, bottom))
        if bottom > heights[0] + 1e-6 * np.ptp(heights) and skeg_area < _SKEG_AREA * np.trapezoid(breadths, levels):
            return round(bottom, 7)
    return float(heights[0])


def side_area(hull: Solid, between: Pair, z: float, deck_edge: Array | None) -> float:
    """Of the hull's profile above a level, and up to the deck at side."""
    places = between[0] + np.ptp(between) * (np.arange(_STRIPS) + 0.5) / _STRIPS
    heights = (deck_at_side(hull, x, deck_edge) - max(z, _section_at(hull, x)[..., 2].min()) for x in places)
    return float(sum(max(height, 0) for height in heights) * np.ptp(between) / _STRIPS)
