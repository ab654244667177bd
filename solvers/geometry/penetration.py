"""Whether flooded spaces take in all that a side damage reaches."""

from collections.abc import Sequence

import numpy as np

from solvers.common import Array, Mask, Pair
from solvers.geometry.sections import section
from solvers.geometry.solid import Solid

_X = np.array([1.0, 0.0, 0.0])
_LEAST_FLOODED = 0.98


def is_flooded_throughout(
    hull: Solid, cases: Sequence[Sequence[Solid]], places: Array, *, waterline: float, inboard: float, heights: Pair
) -> Mask:
    """For each case and each x: whether its spaces fill the hull between two heights, to `inboard` from either side."""
    found = np.zeros((len(cases), len(places)), dtype=bool)
    for column, x in enumerate(places.tolist()):
        outline = section(hull, _X, x)[..., 1:]
        here = [[space for space in spaces if space.bounds[0, 0] < x <= space.bounds[1, 0]] for spaces in cases]
        cuts = {space: section(space, _X, x)[..., 1:] for spaces in here for space in spaces}
        for side in (1, -1) if len(outline) and cuts else ():
            mirrored = outline * (side, 1)
            limit = _side_at(mirrored, waterline) - inboard
            areas = {space: _area_beyond(cut * (side, 1), limit, heights) for space, cut in cuts.items()}
            needed = _LEAST_FLOODED * _area_beyond(mirrored, limit, heights)
            found[:, column] |= [sum(areas[space] for space in spaces) >= needed for spaces in here]
    return found


def _side_at(segments: Array, z: float) -> float:
    """The greatest y at a height, or of the whole section if that is clear of it."""
    starts, ends = segments[(segments[:, 0, 1] < z) != (segments[:, 1, 1] < z)].swapaxes(0, 1)
    cuts = starts[:, 0] + (z - starts[:, 1]) / (ends[:, 1] - starts[:, 1]) * (ends[:, 0] - starts[:, 0])
    return float(cuts.max() if len(cuts) else segments[..., 0].max())


def _area_beyond(segments: Array, y: float, heights: Pair) -> float:
    kept = _within(_within(segments, 1, *heights), 0, y, np.inf)
    return abs(float((kept[..., 0].mean(axis=1) - y) @ (kept[:, 1, 1] - kept[:, 0, 1])))


def _within(segments: Array, axis: int, low: float, high: float) -> Array:
    """The parts of the segments that lie between two values of one coordinate."""
    kept = segments[(segments[..., axis].max(axis=1) >= low) & (segments[..., axis].min(axis=1) <= high)]
    runs = kept[:, 1] - kept[:, 0]
    moves = np.clip(kept[..., axis], low, high) - kept[..., axis]
    shares = moves / np.where(runs[:, axis] == 0, 1, runs[:, axis])[:, None]
    return np.asarray(kept + shares[..., None] * runs[:, None])
