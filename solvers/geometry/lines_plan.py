"""Measurements of a level hull, as they are lifted from a lines plan."""

from functools import lru_cache
from itertools import product

import numpy as np
from attrs import frozen

from solvers.common import Array, Pair, SolverError
from solvers.geometry.deck import STEEPEST_DECK, THICKEST_BULWARK, THIN, decks
from solvers.geometry.sections import clipped, section
from solvers.geometry.shell import moulded_breadth
from solvers.geometry.solid import NUDGE, X_AXIS, Z_AXIS, Solid
from solvers.geometry.topology import connected

_STRIPS = 150
_KEEL_STATIONS = 9
# A skeg or a box keel is narrower than one of these shares of its section's breadth, with less than this of its area.
_SKEG_BREADTHS = (0.12, 0.24, 0.36)
_SKEG_AREA = 0.06
# Where a section has no deck in it, others are tried at these shares of the thickest bulwark further in.
_PAST_A_BULWARK = np.array([0.05, 0.15, 0.5, 1, 2])
# In metres: how far beyond its ends a given deck edge still holds, and how near to one of its points counts as at it.
_BEYOND_THE_EDGE = 2e-6
_AT_A_POINT = 3e-6


@frozen(kw_only=True)
class Waterline:
    aft: float
    fore: float
    length: float
    breadth: float
    area: float
    volume: float


@lru_cache(maxsize=64)
def waterline(hull: Solid, z: float, between: Pair | None) -> Waterline:
    """The waterline at a level. Its area and volume are those within `between`; the rest are of the whole of it."""
    outline = section(hull, Z_AXIS, z).reshape(-1, 3)
    if not len(outline):
        raise SolverError("the hull has no waterline at this draught")
    triangles = hull.vertices[hull.faces]
    triangles = clipped(triangles, z - triangles[..., 2])
    if between:
        triangles = _between(triangles, *between)
    # The bottom's plan area is the waterplane's, and the water stands on it.
    plan_areas = _areas_facing_down(triangles)
    aft, starboard, _ = outline.min(axis=0).tolist()
    fore, port, _ = outline.max(axis=0).tolist()
    return Waterline(
        aft=aft,
        fore=fore,
        length=fore - aft,
        breadth=port - starboard,
        area=plan_areas.sum(),
        volume=plan_areas @ (z - triangles[..., 2].mean(axis=1)),
    )


def _between(triangles: Array, aft: float, fore: float) -> Array:
    """The parts of triangles between two values of x."""
    triangles = clipped(triangles, triangles[..., 0] - aft)
    return clipped(triangles, fore - triangles[..., 0])


def _areas_facing_down(triangles: Array) -> Array:
    """The area of each triangle in plan, which is negative for one that faces up."""
    return -np.linalg.det(triangles[:, 1:, :2] - triangles[:, :1, :2]) / 2


@lru_cache(maxsize=8)
def without_recesses(hull: Solid, z: float) -> Solid:
    """The hull less the walls and floors of pits that the sea cannot reach at this level. It is open above that."""
    is_below = hull.vertices[:, 2] < z
    edges = np.concatenate([hull.faces[:, pair] for pair in ([0, 1], [1, 2], [2, 0])])
    labels = connected(len(hull.vertices), *edges[is_below[edges].all(axis=1)].T)
    heights = hull.vertices[hull.faces, 2]
    # A face belongs to the same piece of the surface as its lowest corner.
    pieces = labels[hull.faces[np.arange(len(heights)), heights.argmin(axis=1)]]
    is_wet = heights.min(axis=1) < z
    pits = []
    for piece in np.unique(pieces[is_wet]):
        triangles = hull.vertices[hull.faces[is_wet & (pieces == piece)]]
        triangles = clipped(triangles, z - triangles[..., 2])
        # A pit would hold water, so the volume that it displaces is negative.
        if _areas_facing_down(triangles) @ (z - triangles[..., 2].mean(axis=1)) < 0:
            pits.append(piece)
    if not pits:
        return hull
    return Solid(hull.vertices, hull.faces[~np.isin(pieces, pits)])


def _check_within(hull: Solid, x: float) -> None:
    aft, fore = hull.bounds[:, 0]
    nudge = NUDGE * hull.size
    if not aft - nudge <= x <= fore + nudge:
        raise SolverError(f"the hull runs from x = {aft:.6g} m to {fore:.6g} m, and has no section at {x:.6g} m")


def _section_at(hull: Solid, x: float) -> Array:
    _check_within(hull, x)
    aft, fore = hull.bounds[:, 0]
    nudge = NUDGE * hull.size
    return section(hull, X_AXIS, float(np.clip(x, aft + nudge, fore - nudge)))


def breadth_at(hull: Solid, x: float) -> float:
    """The moulded breadth of the section at x."""
    return moulded_breadth(_section_at(hull, x)[..., 1:])


def deck_at_side(hull: Solid, x: float, deck_edge: Array | None) -> float:
    """The z of the deck's lower side. The deck is the widest part of the section that faces up, other than a bulb."""
    if deck_edge is not None:
        return _along_edge(deck_edge, x)
    _check_within(hull, x)
    z = found_deck_at_side(hull, x)
    if z is None:
        raise SolverError(f"the hull has no deck at x = {x:.6g} m", "give the vessel a `deck_edge`")
    return z


def found_deck_at_side(hull: Solid, x: float) -> float | None:
    """The z of the deck's lower side, as it is found on the hull itself. None if there is no deck at x."""
    deck = _deck_surface(hull)
    if not len(deck.faces):
        return None
    aft, fore = hull.bounds[:, 0]
    nudge = NUDGE * hull.size
    lowest = decks(hull).edge[:, 2].min() - nudge
    # A section that just touches a sharp stem has no deck in it, nor has one that runs along a bulwark.
    steps = [0, 10 * nudge]
    side_strip = 1e-9 * hull.size
    if decks(hull).has_bulwark:
        # A bulwark's top may be of one piece with a forecastle deck, and then the deck is just inside it.
        side_strip = THICKEST_BULWARK * THIN * np.ptp(hull.bounds[:, 1])
        steps.extend(side_strip * _PAST_A_BULWARK)
    for place in x + np.sign(hull.centroid[0] - x) * np.array(steps):
        segments = section(deck, X_AXIS, float(np.clip(place, aft + nudge, fore - nudge)))[..., 1:]
        runs = segments[:, 1] - segments[:, 0]
        is_upward = -runs[:, 0] > np.cos(STEEPEST_DECK) * np.linalg.norm(runs, axis=1)
        points = segments[is_upward & (segments[..., 1].max(axis=1) > lowest)].reshape(-1, 2)
        if len(points):
            y, z = points.T
            inboard = np.minimum(y - y.min(), y.max() - y)
            return float(z[inboard <= side_strip].min())
    return None


@lru_cache(maxsize=4)
def _deck_surface(hull: Solid) -> Solid:
    """The deck's faces alone, as an open mesh, which is quicker to cut than the hull. A smooth body has none."""
    found = decks(hull)
    deck_faces = hull.faces[found.faces] if len(found.edge) else hull.faces[:0]
    used, faces = np.unique(deck_faces, return_inverse=True)
    return Solid(hull.vertices[used], faces.reshape(-1, 3))


def _along_edge(deck_edge: Array, x: float) -> float:
    """The z of the lower side of a given deck edge."""
    if not _spans(deck_edge, x):
        first = deck_edge[:, 0].min()
        last = deck_edge[:, 0].max()
        raise SolverError(f"`deck_edge` runs from x = {first:.6g} m to {last:.6g} m, and not to {x:.6g} m")
    across = deck_edge[:, 1] - (deck_edge[:, 1].min() + deck_edge[:, 1].max()) / 2
    sides = [side for side in (deck_edge[across >= -1e-6], deck_edge[across <= 1e-6]) if _spans(side, x)]
    return min(_along_side(side, x) for side in sides or [deck_edge])


def _spans(points: Array, x: float) -> bool:
    return bool(points[:, 0].min() - _BEYOND_THE_EDGE <= x <= points[:, 0].max() + _BEYOND_THE_EDGE)


def _along_side(points: Array, x: float) -> float:
    """The z of one side of a given deck edge.

    Two heights at one x are a step, and from there the deck runs on as nearly level as it can.
    """
    places = points[:, 0].round(6)
    heights = points[:, 2]
    is_here = np.abs(places - x) <= _AT_A_POINT
    if is_here.any():
        return float(heights[is_here].min())
    aft = places[places < x].max()
    fore = places[places > x].min()
    ways = product(np.sort(heights[places == aft]), np.sort(heights[places == fore]))
    flattest = min(ways, key=lambda ends: round(abs(ends[1] - ends[0]), 6))
    return float(np.interp(x, (aft, fore), flattest))


def keel_level(hull: Solid, baseline: float) -> float:
    """The z of the keel in the middle half, where no dome or rudder hangs.

    With a skeg or a bar keel, it is the level nearest to the baseline between their foot and the hull's own bottom.
    """
    aft, fore = hull.bounds[:, 0]
    start = 0.75 * aft + 0.25 * fore
    end = 0.25 * aft + 0.75 * fore
    corners = _between(hull.vertices[hull.faces], start, end).reshape(-1, 3)
    if not len(corners):
        return float(hull.bounds[0, 2])
    x, _, lowest = corners[np.argmin(corners[:, 2])].tolist()
    if baseline <= lowest:
        return lowest
    sections = (section(hull, X_AXIS, place)[..., 1:] for place in (x, *np.linspace(start, end, _KEEL_STATIONS)))
    bottom = min((_bottom(segments) for segments in sections if len(segments)), default=lowest)
    return min(baseline, bottom)


def _bottom(segments: Array) -> float:
    """The z at which a section's bottom, continued inwards through any skeg, would come to no breadth."""
    heights = np.unique(segments[..., 1])
    # The breadth is linear between those heights and may jump at them, so it is taken just above and just below each.
    levels = heights[:-1, None] + np.diff(heights)[:, None] * [1e-9, 1 - 1e-9]
    # Between two heights that differ only by rounding, the outline is not closed.
    levels = levels[np.diff(heights) > 1e-6 * np.ptp(heights)].ravel()
    if not len(levels):
        return float(heights[0])
    breadths = _breadths(segments, levels)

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


def _breadths(segments: Array, levels: Array) -> Array:
    """The breadth of material in a section at each level: the y where its outline rises, less those where it falls."""
    starts, ends = segments.swapaxes(0, 1)
    senses = (ends[:, 1] > levels[:, None]).astype(float) - (starts[:, 1] > levels[:, None])
    rises = np.where(ends[:, 1] == starts[:, 1], 1, ends[:, 1] - starts[:, 1])
    crossings = starts[:, 0] + (levels[:, None] - starts[:, 1]) / rises * (ends[:, 0] - starts[:, 0])
    return np.abs((senses * crossings).sum(axis=1))


def side_area(hull: Solid, between: Pair, z: float, deck_edge: Array | None) -> float:
    """The area of the hull's profile above a level, and up to the deck at side."""
    places = between[0] + np.ptp(between) * (np.arange(_STRIPS) + 0.5) / _STRIPS
    heights = []
    for x in places:
        top = deck_at_side(hull, x, deck_edge)
        bottom = max(z, _section_at(hull, x)[..., 2].min())
        heights.append(max(top - bottom, 0))
    return float(sum(heights) * np.ptp(between) / _STRIPS)
