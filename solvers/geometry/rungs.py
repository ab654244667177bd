"""Which places on two neighbouring sections of a hull are joined.

Each pair of points, one from each section, gets a score for being the same line of the hull: a waterline through a
bend, or a chine. The pairs that do not cross and score most in all are the anchors. Between anchors, the sections are
joined in proportion to height. A point on a straight stretch scores nothing, so adding one changes little.

An anchor counts only as far as it beats the best choice without it. So the surface passes smoothly from one choice to
another as the offsets change, and nothing depends on two heights being equal.
"""

from itertools import pairwise

import numpy as np
from attrs import frozen

from solvers.common import Array

# A section that turns by this much at a point has a clear bend there.
_FULL_BEND = np.radians(5)
# Heights are nearly one waterline within this share of the depth, or of the spacing of the points if that is less.
_SAME_LEVEL_OF_DEPTH = 0.03
_SAME_LEVEL_OF_SPACING = 0.4
# A turn within this share of the section's size of the centre plane counts less and less as a knuckle.
_NEAR_CENTRE = 0.02
_SCORE_PER_RADIAN = 4.0
# A chine may turn from convex to hollow towards the bow.
_OPPOSITE_KNUCKLES = 0.3
# On a waterline that both sections have, a knuckle must turn this many times more than its neighbours.
_LONE_KNUCKLE = 8.0
# An anchor is certain if it beats the best choice without it by this score.
_CLEAR_LEAD = 0.4
# Breadth counts a little towards height, so that a flat has some.
_FLAT_RISE = 0.002
# A rung that ends within this share of a segment from a point is moved to it, which avoids slivers.
_SNAP = 0.004


@frozen(eq=False, kw_only=True)
class _Shape:
    """What is needed of a section, for each of its points."""

    heights: Array
    same_level: Array
    """The difference in height within which another point is on its waterline."""
    rise: Array
    """The height climbed along the section from the keel."""
    is_inner: Array
    """0 at the two ends, and 1 between them."""
    bend: Array
    """From 0 on a straight line to 1 at a clear bend or an end."""
    facing: Array
    """The mean of the slopes on either side, as an angle."""
    sense: Array
    """1 where the section is convex, and -1 where it is hollow."""
    knuckle: Array
    """The angle by which it turns more than the straighter of its neighbours."""
    lone_knuckle: Array
    """The angle by which it turns more than `_LONE_KNUCKLE` times the sharper of its neighbours."""


def rungs(aft: Array, fore: Array) -> Array:
    """Rows of a place on each section, from the keel up. Place 1.5 is half way from point 1 to point 2.

    Sections are (half-breadth, z) points with no repeats. Every point has a rung.
    """
    last = (len(aft) - 1, len(fore) - 1)
    if not all(last):
        return np.linspace((0, 0), last, max(last) + 1).round()
    aft_shape = _shape(aft)
    fore_shape = _shape(fore)
    anchors = _anchors(aft_shape, fore_shape)
    if np.array_equal(aft[:, 1], fore[:, 1]) and all(behind == ahead for behind, ahead in anchors):
        # The ordinary table of waterlines, to which the rest would come more slowly.
        return np.linspace((0, 0), last, len(aft)).round()
    certainties = sorted({0.0, 1.0, *anchors.values()})
    # There is a path for each level of certainty, through the anchors that reach it.
    paths = []
    for level in certainties[1:]:
        pairs = [pair for pair, certainty in anchors.items() if certainty >= level]
        paths.append(_path([(0, 0), *pairs, last], aft_shape, fore_shape))
    return _through_points(_mean_path(paths, weights=np.diff(certainties)))


def _ramp(values: Array) -> Array:
    """A smooth step from 0 at 0 to 1 at 1: 3 t² - 2 t³."""
    held = np.clip(values, 0, 1)
    return held**2 * (3 - 2 * held)


def _shape(points: Array) -> _Shape:
    runs = np.diff(points, axis=0)
    # The bottom runs out from the centre plane, and the deck back to it.
    slopes = np.concatenate([[0], np.arctan2(np.abs(runs[:, 1]), runs[:, 0]), [np.pi]])
    turns = np.diff(slopes)
    is_inner = np.ones(len(points))
    is_inner[[0, -1]] = 0
    off_centre = _ramp(points[:, 0] / (_NEAR_CENTRE * np.ptp(points, axis=0).max()))
    inner_turns = np.concatenate([[0], np.abs(turns) * is_inner, [0]])
    below = inner_turns[:-2]
    above = inner_turns[2:]
    rises = np.concatenate([[0], np.hypot(runs[:, 1], _FLAT_RISE * runs[:, 0]), [0]])
    spacing = np.maximum(rises[:-1], rises[1:])
    return _Shape(
        heights=points[:, 1],
        same_level=np.minimum(_SAME_LEVEL_OF_DEPTH * rises.sum(), _SAME_LEVEL_OF_SPACING * spacing),
        rise=rises[:-1].cumsum(),
        is_inner=is_inner,
        bend=np.maximum(_ramp(np.abs(turns) / _FULL_BEND), 1 - is_inner),
        facing=slopes[:-1] + turns / 2,
        sense=np.sign(turns),
        knuckle=off_centre * np.maximum(np.abs(turns) - np.minimum(below, above), 0),
        lone_knuckle=off_centre * is_inner * np.maximum(np.abs(turns) - _LONE_KNUCKLE * np.maximum(below, above), 0),
    )


def _scores(aft: _Shape, fore: _Shape) -> Array:
    """The score of each pair, (aft points, fore points): for being level, for both bending, and for like knuckles."""
    heights = np.concatenate([aft.heights, fore.heights])
    depth = max(np.ptp(heights), _FLAT_RISE * aft.rise[-1])
    apart = np.abs(np.subtract.outer(aft.heights, fore.heights))
    level = 1 - _ramp(apart / np.minimum.outer(aft.same_level, fore.same_level))
    nearness = (level + np.exp(-apart / depth * len(heights) / 2)) / 2

    def between_waterlines(own: _Shape, other: Array) -> Array:
        gaps = np.subtract.outer(np.clip(own.heights, other.min(), other.max()), other)
        return _ramp(np.abs(gaps).min(axis=1) / own.same_level)

    # Two different waterlines of a table are not one line of the hull, however the sections bend there.
    is_own_line = np.maximum.outer(between_waterlines(aft, fore.heights), between_waterlines(fore, aft.heights))
    may_be_one_line = np.maximum(level, is_own_line)
    alike = np.maximum(np.cos(np.subtract.outer(aft.facing, fore.facing)), 0)
    alike *= np.where(np.outer(aft.sense, fore.sense) > 0, 1, _OPPOSITE_KNUCKLES)
    knuckles = np.maximum(
        may_be_one_line * np.minimum.outer(aft.knuckle, fore.knuckle),
        np.minimum.outer(aft.lone_knuckle, fore.lone_knuckle),
    )
    both_bend = np.outer(aft.bend * aft.is_inner, fore.bend * fore.is_inner)
    return (
        np.add.outer(aft.bend, fore.bend) / 2 * nearness
        + may_be_one_line * both_bend
        + _SCORE_PER_RADIAN * alike * knuckles
    )


def _best_totals(scores: Array) -> Array:
    """The most that pairs which do not cross can score among the first i and the first j points, at [i, j].

    T[i, j] = max(T[i - 1, j], T[i, j - 1], T[i - 1, j - 1] + score of the pair), as in aligning two sequences.
    """
    totals = np.zeros(np.add(scores.shape, 1))
    for row, own in enumerate(scores):
        totals[row + 1, 1:] = np.maximum.accumulate(np.maximum(totals[row, 1:], totals[row, :-1] + own))
    return totals


def _anchors(aft: _Shape, fore: _Shape) -> dict[tuple[int, int], float]:
    """The best pairs, in order, each with its certainty from 0 to 1."""
    scores = _scores(aft, fore)
    before = _best_totals(scores)
    after = _best_totals(scores[::-1, ::-1])[::-1, ::-1]
    with_pair = before[:-1, :-1] + scores + after[1:, 1:]
    with_no_pair = (before[:-1] + after[1:]).max(axis=1)
    with_next_best_pair = np.sort(with_pair, axis=1)[:, -2]
    lead = with_pair.max(axis=1) - np.maximum(with_next_best_pair, with_no_pair)
    certainty = _ramp(lead / _CLEAR_LEAD).round(4)
    return {(row, int(with_pair[row].argmax())): float(certainty[row]) for row in np.flatnonzero(certainty).tolist()}


def _path(anchors: list[tuple[int, int]], aft: _Shape, fore: _Shape) -> Array:
    """The places joined, from anchor to anchor in proportion to height."""
    pieces = [np.zeros((1, 2))]
    for start, end in pairwise(anchors):
        stretches = [shape.rise[low : high + 1] for shape, low, high in zip((aft, fore), start, end, strict=True)]
        shares = [(rise - rise[0]) / (np.ptp(rise) or 1) for rise in stretches]
        at = np.unique(np.concatenate(shares))[1:]
        pieces.append(np.column_stack([np.interp(at, own, np.arange(len(own))) for own in shares]) + start)
    return np.concatenate(pieces)


def _mean_path(paths: list[Array], weights: Array) -> Array:
    """The weighted mean of paths. The sum of a path's two places always grows, so they are compared at equal sums."""
    sums = np.unique(np.concatenate([path.sum(axis=1) for path in paths]))
    behind = weights @ np.array([np.interp(sums, path.sum(axis=1), path[:, 0]) for path in paths])
    return np.maximum.accumulate(np.column_stack([behind, sums - behind]).round(9))


def _through_points(path: Array) -> Array:
    """The rungs of a path that start or end at a point of a section."""
    path = _snapped(path)
    sums = path.sum(axis=1)
    kept = [sums[(path == path.round()).any(axis=1)]]
    for places in path.T:
        passed_points = np.setdiff1d(np.arange(places[-1]), places)
        kept.append(np.interp(passed_points, places, sums))
    at = np.unique(np.concatenate(kept))
    found = _snapped(np.column_stack([np.interp(at, sums, places) for places in path.T]))
    return np.unique(found, axis=0)


def _snapped(places: Array) -> Array:
    return np.where(np.abs(places - places.round()) < _SNAP, places.round(), places)
