"""Hulls from half-breadths at stations."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from solvers.common import Array, SolverError
from solvers.geometry.rungs import rungs
from solvers.geometry.solid import Solid, outward
from solvers.geometry.topology import weld

_WIGLEY_STATIONS = 64
_WIGLEY_WATERLINES = 24
# Two rungs that end within this share of a segment of each other end at one point.
_SAME_PLACE = 1e-4
# A point times these is moved to the centre plane, or mirrored in it.
_TO_CENTRE = (1, 0, 1)
_TO_STARBOARD = (1, -1, 1)


def loft(stations: Sequence[tuple[float, Array]]) -> Solid:
    """Join sections by straight lines, mirror them about y = 0, and close the bottom, deck and ends flat.

    Each station is its x and its (half-breadth, z) points from the keel up. Stations run aft to forward.
    """
    port = _port_side(stations)
    # Triangles in the centre plane enclose nothing.
    port = port[(port[..., 1] != 0).any(axis=1)]
    if not len(port):
        raise SolverError("every half-breadth is zero")
    starboard = port[:, ::-1] * _TO_STARBOARD
    solid = outward(*weld(np.concatenate([port, starboard])))
    if solid.volume <= 0:
        raise SolverError("the sections enclose no volume")
    return solid


def _port_side(stations: Sequence[tuple[float, Array]]) -> Array:
    """The triangles of half of the hull. A ladder is the rungs between two neighbouring stations."""
    sections = []
    lines = []
    for x, points in stations:
        section = _without_repeats(points)
        sections.append(section)
        lines.append(np.column_stack([np.full(len(section), x), section]))
    ladders = [rungs(aft, fore) for aft, fore in pairwise(sections)]
    # Each end is closed by a section of no breadth, which is joined straight across.
    lines = [lines[0] * _TO_CENTRE, *lines, lines[-1] * _TO_CENTRE]
    ladders = [_straight_across(ladders[0][:, 0]), *ladders, _straight_across(ladders[-1][:, 1])]
    # For each line, the places at which the rungs from aft end, and those at which the rungs forward start.
    arriving = [ladders[0][:, 0], *(ladder[:, 1] for ladder in ladders)]
    leaving = [*(ladder[:, 0] for ladder in ladders), ladders[-1][:, 1]]
    sides = [_Side(line, _merged(ends, starts)) for line, ends, starts in zip(lines, arriving, leaving, strict=True)]
    triangles: list[Array] = []
    for (aft, fore), ladder in zip(pairwise(sides), ladders, strict=True):
        triangles.extend(_strip(aft, fore, ladder))
    return np.array(triangles).reshape(-1, 3, 3)


def wigley(length: float, breadth: float, draught: float, depth: float) -> Solid:
    """Wigley's parabolic hull, from x = 0 and z = 0, with upright sides above `draught`.

    Its half-breadth is y = B / 2 · (1 - (2 x / L - 1)²) · (1 - (z / T - 1)²).
    """
    if depth < draught:
        raise SolverError("the depth is less than the draught")
    along = np.linspace(-1, 1, _WIGLEY_STATIONS + 1)
    down = np.linspace(-1, 0, _WIGLEY_WATERLINES + 1)
    heights = draught * (1 + down)
    section = _parabola(down)
    if depth > draught:
        heights = np.append(heights, depth)
        section = np.append(section, 1)
    plan = zip(length * (1 + along) / 2, breadth / 2 * _parabola(along), strict=True)
    return loft([(x, np.column_stack([half_breadth * section, heights])) for x, half_breadth in plan])


def _parabola(places: Array) -> Array:
    """1 - x², raised between its top and its ends so that the chords keep its true area."""
    ordinates = 1 - places**2
    is_raised = ((ordinates > 0) & (places != 0)).astype(float)
    shortfall = 2 / 3 * np.ptp(places) - np.trapezoid(ordinates, places)
    return ordinates + is_raised * shortfall / np.trapezoid(is_raised, places)


def _without_repeats(points: Array) -> Array:
    return points[np.concatenate([[True], np.diff(points, axis=0).any(axis=1)])]


def _straight_across(places: Array) -> Array:
    return np.repeat(np.unique(places)[:, None], 2, axis=1)


def _merged(first: Array, second: Array) -> Array:
    places = np.union1d(first, second)
    return places[np.diff(places, prepend=-1) > _SAME_PLACE]


class _Side:
    """A station's line, with a point wherever a rung from either neighbour ends, so that strips meet with no gap."""

    def __init__(self, line: Array, places: Array) -> None:
        self._places = places
        self.points = np.column_stack([np.interp(places, np.arange(len(line)), values) for values in line.T])

    def numbers(self, places: Array) -> list[int]:
        """The number of the point at each place."""
        return (np.searchsorted(self._places, places, side="right") - 1).tolist()


def _strip(aft: _Side, fore: _Side, ladder: Array) -> Iterator[Array]:
    """The triangles of the bottom, the deck and the side between two stations."""
    behind = aft.points
    ahead = fore.points
    yield from _facet(np.array([behind[0] * _TO_CENTRE, behind[0]]), np.array([ahead[0] * _TO_CENTRE, ahead[0]]))
    yield from _facet(np.array([behind[-1], behind[-1] * _TO_CENTRE]), np.array([ahead[-1], ahead[-1] * _TO_CENTRE]))
    steps = zip(pairwise(aft.numbers(ladder[:, 0])), pairwise(fore.numbers(ladder[:, 1])), strict=True)
    for (low_aft, high_aft), (low_fore, high_fore) in steps:
        yield from _facet(behind[low_aft : high_aft + 1], ahead[low_fore : high_fore + 1])


def _facet(aft: Array, fore: Array) -> Iterator[Array]:
    """Triangles round the centre of a patch between straight runs: a diagonal would bias a twisted one's volume."""
    outline = [*aft, *fore[::-1]]
    ring = [corner for corner, after in pairwise([*outline, outline[0]]) if corner.tolist() != after.tolist()]
    if len(ring) == 3:
        yield np.array(ring)
    elif len(ring) > 3:
        centre = (aft[0] + fore[-1] + (aft[-1] + fore[0])) / 4
        yield from (np.array([corner, after, centre]) for corner, after in pairwise([*ring, ring[0]]))
