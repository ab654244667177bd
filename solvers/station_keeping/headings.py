"""How well the headings of some load cases cover the compass, for a vessel and a mooring that may be symmetric."""

from collections.abc import Iterator, Sequence

import numpy as np
from attrs import frozen

from solvers.common import Array
from solvers.mooring.exposure import HEADINGS, Exposure
from solvers.mooring.lines import Line, Mooring

# Shares by which two lines, and the loads of two flows, may differ and still count as alike.
_SAME_LINE = 2e-3
_SAME_LOAD = 0.03
# A vessel whose fairleads lie within this share of its size turns to the weather, whatever its shape.
_TURRET = 0.1


@frozen
class _Symmetry:
    """A turn about the vertical, after a mirroring in the x axis where `sense` is −1."""

    turn: float
    sense: int

    def image_of(self, headings: Array) -> Array:
        return self.turn + self.sense * headings

    def keeps_loads(self, exposure: Exposure) -> bool:
        force = np.hypot(exposure.loads[:, 0], exposure.loads[:, 1])
        force_at_image = np.interp(self.image_of(HEADINGS), HEADINGS, force, period=2 * np.pi)
        return bool(np.abs(force_at_image - force).max() <= _SAME_LOAD * force.max())


def widest_gap(headings: Array, mooring: Mooring, exposures: Sequence[Exposure | None], size: float) -> float:
    """The widest angle between neighbouring headings, on a hull of a given size.

    A heading also counts for its image in each symmetry that keeps the lines, and the loads of wind and current.
    """
    fairleads = np.array([line.fairlead for line in mooring.lines])
    turns_freely = np.ptp(fairleads[:, :2], axis=0).max() < _TURRET * size
    images = [headings]
    for symmetry in _symmetries(mooring.lines):
        if turns_freely or all(symmetry.keeps_loads(exposure) for exposure in exposures if exposure):
            images.append(symmetry.image_of(headings))
    around = np.sort(np.concatenate(images) % (2 * np.pi))
    return float(np.diff(around, append=around[0] + 2 * np.pi).max())


def _symmetries(lines: Sequence[Line]) -> Iterator[_Symmetry]:
    """The symmetries that take every line to one like it.

    Any such takes the farthest anchor to that of a like line, so only those are tried.
    """
    # (line, 2): the fairlead and the anchor in plan, as complex numbers, from the middle of the fairleads.
    ends = np.array([(complex(*line.fairlead[:2]), complex(*line.anchor)) for line in lines])
    ends -= ends[:, 0].mean()
    anchors = ends[:, 1]
    alike = np.array([[_are_alike(line, other) for other in lines] for line in lines])
    farthest = int(np.argmax(np.abs(anchors)))
    tolerance = _SAME_LINE * abs(anchors[farthest])
    for sense, before_turn in ((1, ends), (-1, ends.conj())):
        for target in anchors[alike[farthest]]:
            turn = float(np.angle(target) - np.angle(before_turn[farthest, 1]))
            images = before_turn * np.exp(1j * turn)
            # (image, line): how far apart the ends of the two are.
            misses = np.abs(images[:, None] - ends).max(axis=2)
            if (alike & (misses <= tolerance)).any(axis=1).all():
                yield _Symmetry(turn, sense)


def _are_alike(line: Line, other: Line) -> bool:
    if len(line.segments) != len(other.segments):
        return False
    return np.allclose(_figures_of(line), _figures_of(other), rtol=_SAME_LINE)


def _figures_of(line: Line) -> list[float]:
    """All that describes a line but its place in plan."""
    figures = [line.fairlead[2], line.anchor_height, *line.joints]
    for segment in line.segments:
        figures += [segment.length, segment.weight, segment.stiffness]
    return figures
