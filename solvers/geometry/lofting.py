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
_SAME_PLACE = 1e-4


def loft(stations: Sequence[tuple[float, Array]]) -> Solid:
    """Join sections by straight lines, mirror them about y = 0, and close the bottom, deck and ends flat.

    Each station is its x and its (half-breadth, z) points from the keel up. Stations run aft to forward.
    """
    sections = [_without_repeats(points) for _, points in stations]
    ladders = [rungs(aft, fore) for aft, fore in pairwise(sections)]
    lines = [
        np.column_stack([np.full(len(points), x), points]) for (x, _), points in zip(stations, sections, strict=True)
    ]
    # Each end is closed by a section of no breadth, which is joined straight across.
    lines = [lines[0] * (1, 0, 1), *lines, lines[-1] * (1, 0, 1)]
    ladders = [_straight_across(ladders[0][:, 0]), *ladders, _straight_across(ladders[-1][:, 1])]
    behind = [ladders[0][:, 0], *(ladder[:, 1] for ladder in ladders)]
    ahead = [*(ladder[:, 0] for ladder in ladders), ladders[-1][:, 1]]
    sides = [_Side(line, _merged(*places)) for line, *places in zip(lines, behind, ahead, strict=True)]
    strips = (_strip(aft, fore, ladder) for (aft, fore), ladder in zip(pairwise(sides), ladders, strict=True))
    port = np.array([triangle for strip in strips for triangle in strip]).reshape(-1, 3, 3)
    port = port[(port[..., 1] != 0).any(axis=1)]
    if not len(port):
        raise SolverError("every half-breadth is zero")
    solid = outward(*weld(np.concatenate([port, port[:, ::-1] * (1, -1, 1)])))
    if solid.volume <= 0:
        raise SolverError("the sections enclose no volume")
    return solid


def wigley(length: float, breadth: float, draught: float, depth: float) -> Solid:
    """The parabolic hull, from x = 0 and z = 0, with upright sides above `draught`."""
    if depth < draught:
        raise SolverError("the depth is less than the draught")
    along = np.linspace(-1, 1, _WIGLEY_STATIONS + 1)
    down = np.linspace(-1, 0, _WIGLEY_WATERLINES + 1)
    heights, section = draught * (1 + down), _parabola(down)
    if depth > draught:
        heights, section = np.append(heights, depth), np.append(section, 1)
    plan = zip(length * (1 + along) / 2, breadth / 2 * _parabola(along), strict=True)
    return loft([(x, np.column_stack([half_breadth * section, heights])) for x, half_breadth in plan])


def _parabola(places: Array) -> Array:
    """1 - x², raised between its top and its ends so that the chords keep its true area."""
    ordinates = 1 - places**2
    between = (ordinates > 0) & (places != 0)
    shortfall = 2 / 3 * np.ptp(places) - np.trapezoid(ordinates, places)
    return ordinates + between * shortfall / np.trapezoid(between * 1.0, places)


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
        return (np.searchsorted(self._places, places, side="right") - 1).tolist()


def _strip(aft: _Side, fore: _Side, ladder: Array) -> Iterator[Array]:
    behind, ahead, to_centre = aft.points, fore.points, (1, 0, 1)
    yield from _facet(np.array([behind[0] * to_centre, behind[0]]), np.array([ahead[0] * to_centre, ahead[0]]))
    yield from _facet(np.array([behind[-1], behind[-1] * to_centre]), np.array([ahead[-1], ahead[-1] * to_centre]))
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
