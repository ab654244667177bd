"""How well the headings of some load cases cover the compass, for a vessel and a mooring that may be symmetric."""

from collections.abc import Iterator, Sequence

import numpy as np

from solvers.common import Array
from solvers.mooring.exposure import HEADINGS, Exposure
from solvers.mooring.lines import Line, Mooring

# Shares by which two lines, and the loads of two flows, may differ and still count as alike.
_SAME_LINE = 2e-3
_SAME_LOAD = 0.03
# A vessel whose fairleads lie within this share of its size turns to the weather, whatever its shape.
_TURRET = 0.1


def widest_gap(headings: Array, mooring: Mooring, exposures: Sequence[Exposure | None], size: float) -> float:
    """The widest angle between neighbouring headings, each with its images in every symmetry."""
    fairleads = np.array([line.fairlead for line in mooring.lines])
    turns_freely = np.ptp(fairleads[:, :2], axis=0).max() < _TURRET * size
    loads = [np.hypot(*one.loads[:, :2].T) for one in exposures if one and not turns_freely]
    images = [headings]
    for turn, sense in _symmetries(mooring.lines):
        moved = (np.interp(turn + sense * HEADINGS, HEADINGS, load, period=2 * np.pi) - load for load in loads)
        if all(np.abs(change).max() <= _SAME_LOAD * load.max() for change, load in zip(moved, loads, strict=True)):
            images.append(turn + sense * headings)
    around = np.sort(np.concatenate(images) % (2 * np.pi))
    return float(np.diff(around, append=around[0] + 2 * np.pi).max())


def _symmetries(lines: Sequence[Line]) -> Iterator[tuple[float, int]]:
    """Each takes a bearing b to turn + sense × b, and every line to one like it."""
    ends = np.array([(complex(*line.fairlead[:2]), complex(*line.anchor)) for line in lines])
    ends -= ends[:, 0].mean()
    alike = np.array([[_are_alike(one, other) for other in lines] for one in lines])
    farthest = int(np.argmax(np.abs(ends[:, 1])))
    tolerance = _SAME_LINE * abs(ends[farthest, 1])
    for sense, start in ((1, ends), (-1, ends.conj())):
        for target in ends[alike[farthest], 1]:
            turn = float(np.angle(target) - np.angle(start[farthest, 1]))
            misses = np.abs((start * np.exp(1j * turn))[:, None] - ends).max(axis=2)
            if (alike & (misses <= tolerance)).any(axis=1).all():
                yield turn, sense


def _are_alike(one: Line, other: Line) -> bool:
    def figures(line: Line) -> list[float]:
        parts = (figure for part in line.segments for figure in (part.length, part.weight, part.stiffness))
        return [*parts, *line.joints, line.fairlead[2], line.anchor_height]

    return len(one.segments) == len(other.segments) and np.allclose(figures(one), figures(other), rtol=_SAME_LINE)
