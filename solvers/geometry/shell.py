"""The moulded breadth of a section: to the shell, inside any fender, belting or bilge keel.

A side is taken as its outermost y at each height. An appendage is a low piece of it that starts at a sharp hollow.
"""

from itertools import pairwise

import numpy as np

from solvers.common import Array

_LEAST_HOLLOW = np.radians(40)
# As shares of the section's breadth: how high an appendage may be, and how far it may stand out.
_HIGHEST = 0.08
_WIDEST = 0.16
# Nor is an appendage higher than this share of the section's depth.
_HIGHEST_OF_DEPTH = 0.25


def moulded_breadth(segments: Array) -> float:
    """The moulded breadth of a section, whose `segments` are given as y and z."""
    breadth, depth = np.ptp(segments.reshape(-1, 2), axis=0)
    highest = min(_HIGHEST * breadth, _HIGHEST_OF_DEPTH * depth)
    return sum(_shell(segments * (side, 1), highest, _WIDEST * breadth) for side in (1, -1))


def _shell(segments: Array, highest: float, widest: float) -> float:
    """The greatest y of the shell, without appendages up to `highest` high that stand out by up to `widest`."""
    extreme = float(segments[..., 0].max())
    # Lengths below this are rounding.
    grain = 1e-5 * widest
    outline = _outermost(segments, grain)
    if len(outline) < 3:
        return extreme
    runs = np.diff(outline, axis=0)
    flare = np.arctan2(runs[:, 0], np.abs(runs[:, 1]))
    hollows = 1 + np.flatnonzero(np.diff(flare) > _LEAST_HOLLOW)
    y, z = outline.T
    is_shell = np.ones(len(outline), dtype=bool)
    for low, high in pairwise([0, *hollows, len(outline) - 1]):
        roots = [end for end in (low, high) if end in hollows]
        if roots and z[high] - z[low] <= highest and y[low : high + 1].max() - y[roots].max() <= widest:
            is_shell[low : high + 1] = False
    is_shell[hollows] = True
    shell = float(y[is_shell].max())
    return extreme if y.max() - shell <= grain else shell


def _outermost(segments: Array, grain: float) -> Array:
    """The points of the side with the greater y, from the bottom up. It may jump at the height of any corner."""
    segments = np.take_along_axis(segments, np.argsort(segments[..., 1], axis=1)[..., None], axis=1)
    lows, highs = segments[np.ptp(segments[..., 1], axis=1) > grain].swapaxes(0, 1)
    slopes = (highs[:, 0] - lows[:, 0]) / (highs[:, 1] - lows[:, 1])
    points: list[Array] = []
    for bottom, top in pairwise(np.unique(segments[..., 1])):
        middle = (bottom + top) / 2
        crossing = np.flatnonzero((lows[:, 1] < middle) & (highs[:, 1] > middle))
        if top - bottom <= grain or not len(crossing):
            continue
        for z in (bottom, top):
            y = lows[crossing, 0] + slopes[crossing] * (z - lows[crossing, 1])
            point = np.array([y.max(), z])
            if not points or np.abs(point - points[-1]).max() > 10 * grain:
                points.append(point)
    return np.reshape(points, (-1, 2))
