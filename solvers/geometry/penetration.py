"""Whether flooded spaces take in all that a side damage reaches."""

from collections.abc import Sequence

import numpy as np

from solvers.common import Array, Mask, Pair
from solvers.geometry.sections import section
from solvers.geometry.solid import X_AXIS, Solid

# Spaces that fill this share of the damaged area fill all of it.
_LEAST_FLOODED = 0.98


def is_flooded_throughout(
    hull: Solid, cases: Sequence[Sequence[Solid]], places: Array, *, waterline: float, inboard: float, heights: Pair
) -> Mask:
    """Whether the spaces of a case fill the hull between two heights, to `inboard` from one side or the other.

    `places` are values of x, and the result has the shape (cases, places).
    """
    found = np.zeros((len(cases), len(places)), dtype=bool)
    for column, x in enumerate(places.tolist()):
        outline = section(hull, X_AXIS, x)[..., 1:]
        here = [[space for space in spaces if space.bounds[0, 0] < x <= space.bounds[1, 0]] for spaces in cases]
        cuts = {space: section(space, X_AXIS, x)[..., 1:] for spaces in here for space in spaces}
        if not len(outline) or not cuts:
            continue
        for side in (1, -1):
            mirrored = outline * (side, 1)
            limit = _side_at(mirrored, waterline) - inboard
            areas = {space: _area_beyond(cut * (side, 1), limit, heights) for space, cut in cuts.items()}
            needed = _LEAST_FLOODED * _area_beyond(mirrored, limit, heights)
            found[:, column] |= [sum(areas[space] for space in spaces) >= needed for spaces in here]
    return found


def _side_at(segments: Array, z: float) -> float:
    """The greatest y at a height, or of the whole section if that is clear of it."""
    is_crossed = (segments[:, 0, 1] < z) != (segments[:, 1, 1] < z)
    starts, ends = segments[is_crossed].swapaxes(0, 1)
    cuts = starts[:, 0] + (z - starts[:, 1]) / (ends[:, 1] - starts[:, 1]) * (ends[:, 0] - starts[:, 0])
    return float(cuts.max() if len(cuts) else segments[..., 0].max())


def _area_beyond(segments: Array, y: float, heights: Pair) -> float:
    """The area of a section outboard of `y` and between two heights: ∮ (y' - y) dz round what is left of it."""
    kept = _within(segments, axis=1, low=heights[0], high=heights[1])
    kept = _within(kept, axis=0, low=y, high=np.inf)
    widths = kept[..., 0].mean(axis=1) - y
    rises = kept[:, 1, 1] - kept[:, 0, 1]
    return abs(float(widths @ rises))


def _within(segments: Array, axis: int, low: float, high: float) -> Array:
    """The parts of the segments that lie between two values of one coordinate."""
    kept = segments[(segments[..., axis].max(axis=1) >= low) & (segments[..., axis].min(axis=1) <= high)]
    runs = kept[:, 1] - kept[:, 0]
    moves = np.clip(kept[..., axis], low, high) - kept[..., axis]
    shares = moves / np.where(runs[:, axis] == 0, 1, runs[:, axis])[:, None]
    return np.asarray(kept + shares[..., None] * runs[:, None])
