"""All the lines of a mooring, pulling on a vessel in many positions at once."""

from collections import defaultdict
from functools import lru_cache

import numpy as np
from attrs import frozen

from solvers.common import Array, Mask
from solvers.mooring.arcs import pattern
from solvers.mooring.catenary import Catenaries
from solvers.mooring.lines import Mooring

# The matrix of a cross product is this times the vector.
_CROSS = np.cross(np.eye(3)[None], np.eye(3)[:, None]).reshape(3, 9)


@frozen(eq=False)
class Pull:
    """By position and line, in earth axes. All is zero for a line that is lost."""

    force: Array
    """On the fairlead."""
    stiffness: Array
    """How fast that force falls as the fairlead moves."""
    segments: Array
    """The greatest tension in each segment, by position and by the segments of all the lines in turn."""
    anchor_horizontal: Array
    anchor_vertical: Array
    grounded: Array
    surfaced: Array
    lying: Array
    """The length on the seabed, by position and segment."""

    @property
    def horizontal(self) -> Array:
        return np.hypot(self.force[..., 0], self.force[..., 1])

    @property
    def tension(self) -> Array:
        return np.hypot(self.horizontal, self.force[..., 2])


class Spread:
    def __init__(self, mooring: Mooring) -> None:
        lines = mooring.lines
        self.fairleads = np.array([line.fairlead for line in lines])
        self.anchors = np.array([(*line.anchor, line.anchor_height - mooring.depth) for line in lines])
        self.depth = mooring.depth
        self.segment_lines = np.repeat(np.arange(len(lines)), [len(line.segments) for line in lines])
        self._first_segments = np.searchsorted(self.segment_lines, np.arange(len(lines)))
        alike = defaultdict(list)
        for number, line in enumerate(lines):
            alike[pattern(line)].append(number)
        self._groups = [
            (np.array(numbers), Catenaries([lines[number] for number in numbers], mooring.depth, mooring.friction))
            for numbers in alike.values()
        ]

    def by_line(self, values: Array) -> Array:
        """The greatest of each line's segments, along the last axis."""
        return np.maximum.reduceat(values, self._first_segments, axis=-1)

    def pull(self, fairleads: Array, holding: Mask | None = None, near: Array | None = None) -> Pull:
        """`fairleads` is by position and line. `near` holds forces of a position close by, which saves steps."""
        shape = fairleads.shape[:2]
        outward = fairleads[..., :2] - self.anchors[:, :2]
        span = np.hypot(outward[..., 0], outward[..., 1])
        outward = np.where(span[..., None] > 0, outward / np.maximum(span, 1e-300)[..., None], (1, 0))
        figures, segments = np.zeros((11, *shape)), np.zeros((shape[0], len(self.segment_lines)))
        lying = np.zeros_like(segments)
        for numbers, catenaries in self._groups:
            case, which = np.nonzero(np.ones((shape[0], len(numbers))) if holding is None else holding[:, numbers])
            if not len(case):
                continue
            line = numbers[which]
            guess = None
            if near is not None:
                x, y, z = near[case, line].T
                guess = np.array([np.hypot(x, y), -z])
            hang = catenaries.solve(which, span[case, line], fairleads[case, line, 2] + self.depth, guess)
            ends = hang.horizontal[1, -1], hang.vertical[1, -1], hang.horizontal[0, 0], hang.vertical[0, 0]
            figures[:, case, line] = *ends, hang.grounded, hang.surfaced, hang.swing, *hang.stiffness.reshape(4, -1)
            greatest = np.hypot(hang.horizontal, hang.vertical).max(axis=0)
            own = self._first_segments[line] + np.arange(len(greatest))[:, None]
            segments[case, own] = greatest
            lying[case, own] = hang.lying
        horizontal, vertical, *at_anchor, grounded, surfaced, swing, along, lean, lift, upright = figures
        force, stiffness = np.empty((*shape, 3)), np.empty((*shape, 3, 3))
        force[..., :2], force[..., 2] = -horizontal[..., None] * outward, -vertical
        stiffness[..., :2, :2] = (along - swing)[..., None, None] * outward[..., None] * outward[..., None, :]
        stiffness[..., [0, 1], [0, 1]] += swing[..., None]
        stiffness[..., :2, 2], stiffness[..., 2, :2] = lean[..., None] * outward, lift[..., None] * outward
        stiffness[..., 2, 2] = upright
        return Pull(force, stiffness, segments, at_anchor[0], at_anchor[1], grounded, surfaced, lying)


@lru_cache(maxsize=8)
def spread_of(mooring: Mooring) -> Spread:
    return Spread(mooring)


def tightening(pull: Pull, parts: tuple[float, float, float] = (1, 1, 1)) -> Array:
    """The way to move each fairlead that raises its tension fastest; or the horizontal tension, with (1, 1, 0)."""
    return -((pull.force * parts)[..., None, :] @ pull.stiffness)[..., 0, :]


def cross_matrix(vectors: Array) -> Array:
    return (vectors @ _CROSS).reshape(*vectors.shape, 3)


def levers(arms: Array) -> Array:
    """How the six motions move points at `arms`."""
    matrix = np.empty((*arms.shape, 6))
    matrix[..., :3], matrix[..., 3:] = np.eye(3), -cross_matrix(arms)
    return matrix


def resultant(arms: Array, forces: Array, stiffnesses: Array | None = None) -> tuple[Array, Array]:
    """The six loads, and their stiffness, of forces at points of a body. The inputs are by position and point."""
    count, lever = len(arms), levers(arms)
    rows = lever.reshape(count, -1, 6).swapaxes(1, 2)
    matrix = np.zeros((count, 6, 6)) if stiffnesses is None else rows @ (stiffnesses @ lever).reshape(count, -1, 6)
    # A force that keeps its direction gains a moment as its arm turns.
    matrix[:, 3:, 3:] += (cross_matrix(forces) @ lever[..., 3:]).sum(axis=1)
    return (rows @ forces.reshape(count, -1, 1))[..., 0], matrix


def about_vertical(angles: Array) -> Array:
    matrix = np.zeros((len(angles), 3, 3))
    matrix[:, 0, 0] = matrix[:, 1, 1] = np.cos(angles)
    matrix[:, 1, 0], matrix[:, 2, 2] = np.sin(angles), 1
    matrix[:, 0, 1] = -matrix[:, 1, 0]
    return matrix
