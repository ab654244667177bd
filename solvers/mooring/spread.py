"""All the lines of a mooring, pulling on a vessel in many positions at once."""

from collections import defaultdict
from functools import lru_cache

import numpy as np
from attrs import frozen

from solvers.common import Array, Indices, Mask
from solvers.mooring.arcs import pattern
from solvers.mooring.catenary import Catenaries, CatenarySolution
from solvers.mooring.lines import Mooring

# The matrix of a cross product is the vector times this.
_CROSS = np.cross(np.eye(3)[None], np.eye(3)[:, None]).reshape(3, 9)
_TINY = 1e-300


@frozen(eq=False, kw_only=True)
class Pull:
    """The pull of each line, in earth axes. Arrays are by position and line, and are zero for a line that is lost."""

    force: Array
    """(position, line, 3), on the fairlead."""
    stiffness: Array
    """(position, line, 3, 3): how fast that force falls as the fairlead moves."""
    segments: Array
    """(position, segment): the greatest tension in each, through the segments of all the lines in turn."""
    anchor_horizontal: Array
    anchor_vertical: Array
    grounded: Array
    """The line's length on the seabed."""
    surfaced: Array
    """As in `CatenarySolution`."""
    lying: Array
    """(position, segment): the length on the seabed."""

    @property
    def horizontal(self) -> Array:
        """The horizontal tension at the fairlead."""
        return np.hypot(self.force[..., 0], self.force[..., 1])

    @property
    def tension(self) -> Array:
        """The whole tension at the fairlead."""
        return np.hypot(self.horizontal, self.force[..., 2])


class Spread:
    """A mooring's lines, in groups that can be solved together."""

    def __init__(self, mooring: Mooring) -> None:
        lines = mooring.lines
        self.fairleads = np.array([line.fairlead for line in lines])
        """(line, 3), in vessel axes."""
        self.anchors = np.array([(*line.anchor, line.anchor_height - mooring.depth) for line in lines])
        """(line, 3), in earth axes."""
        self.depth = mooring.depth
        self.segment_lines = np.repeat(np.arange(len(lines)), [len(line.segments) for line in lines])
        """The number of the line that each segment belongs to."""
        self._first_segments = np.searchsorted(self.segment_lines, np.arange(len(lines)))

        numbers_by_pattern = defaultdict(list)
        for number, line in enumerate(lines):
            numbers_by_pattern[pattern(line)].append(number)
        self._groups: list[tuple[Indices, Catenaries]] = []
        for numbers in numbers_by_pattern.values():
            catenaries = Catenaries([lines[number] for number in numbers], mooring.depth, mooring.friction)
            self._groups.append((np.array(numbers), catenaries))

    def by_line(self, values: Array) -> Array:
        """The greatest value among each line's segments, along the last axis."""
        return np.maximum.reduceat(values, self._first_segments, axis=-1)

    def pull(self, fairleads: Array, holding: Mask | None = None, near: Array | None = None) -> Pull:
        """The lines' pull with their fairleads at given places, which are (position, line, 3) in earth axes.

        `holding` is (position, line), and false for a line that is lost. `near` holds the forces of positions close
        by, which saves steps.
        """
        shape = fairleads.shape[:2]
        if holding is None:
            holding = np.ones(shape, dtype=bool)
        from_anchor = fairleads[..., :2] - self.anchors[:, :2]
        span = np.hypot(from_anchor[..., 0], from_anchor[..., 1])
        # An upright line has no plane of its own, and any will do.
        outward = np.where(span[..., None] > 0, from_anchor / np.maximum(span, _TINY)[..., None], (1, 0))

        planar = _PlanarPull(shape, self._first_segments, len(self.segment_lines))
        for numbers, catenaries in self._groups:
            position, in_group = np.nonzero(holding[:, numbers])
            if not len(position):
                continue
            line = numbers[in_group]
            guess = None
            if near is not None:
                x, y, z = near[position, line].T
                guess = np.array([np.hypot(x, y), -z])
            height = fairleads[position, line, 2] + self.depth
            planar.put(position, line, catenaries.solve(in_group, span[position, line], height, guess))
        return planar.in_earth_axes(outward)


class _PlanarPull:
    """The pull of each line in its own plane, by position and line, gathered from the groups' solutions."""

    def __init__(self, shape: tuple[int, ...], first_segments: Indices, segment_count: int) -> None:
        self._first_segments = first_segments
        self._horizontal = np.zeros(shape)
        self._vertical = np.zeros(shape)
        self._stiffness = np.zeros((2, 2, *shape))
        self._swing = np.zeros(shape)
        self._anchor_horizontal = np.zeros(shape)
        self._anchor_vertical = np.zeros(shape)
        self._grounded = np.zeros(shape)
        self._surfaced = np.zeros(shape)
        self._segments = np.zeros((shape[0], segment_count))
        self._lying = np.zeros((shape[0], segment_count))

    def put(self, position: Indices, line: Indices, solution: CatenarySolution) -> None:
        self._horizontal[position, line] = solution.horizontal[1, -1]
        self._vertical[position, line] = solution.vertical[1, -1]
        self._stiffness[:, :, position, line] = solution.stiffness
        self._swing[position, line] = solution.swing
        self._anchor_horizontal[position, line] = solution.horizontal[0, 0]
        self._anchor_vertical[position, line] = solution.vertical[0, 0]
        self._grounded[position, line] = solution.grounded
        self._surfaced[position, line] = solution.surfaced
        segment = self._first_segments[line] + np.arange(len(solution.lying))[:, None]
        self._segments[position, segment] = np.hypot(solution.horizontal, solution.vertical).max(axis=0)
        self._lying[position, segment] = solution.lying

    def in_earth_axes(self, outward: Array) -> Pull:
        """The pull, given the level unit vector e from each anchor towards its fairlead, as (position, line, 2).

        The level force is −H e, and its stiffness is (∂H/∂span − swing) e eᵀ + swing I.
        """
        shape = self._horizontal.shape
        force = np.empty((*shape, 3))
        force[..., :2] = -self._horizontal[..., None] * outward
        force[..., 2] = -self._vertical

        (horizontal_by_span, horizontal_by_height), (vertical_by_span, vertical_by_height) = self._stiffness
        beyond_swing = horizontal_by_span - self._swing
        stiffness = np.empty((*shape, 3, 3))
        stiffness[..., :2, :2] = beyond_swing[..., None, None] * outward[..., None] * outward[..., None, :]
        stiffness[..., [0, 1], [0, 1]] += self._swing[..., None]
        stiffness[..., :2, 2] = horizontal_by_height[..., None] * outward
        stiffness[..., 2, :2] = vertical_by_span[..., None] * outward
        stiffness[..., 2, 2] = vertical_by_height
        return Pull(
            force=force,
            stiffness=stiffness,
            segments=self._segments,
            anchor_horizontal=self._anchor_horizontal,
            anchor_vertical=self._anchor_vertical,
            grounded=self._grounded,
            surfaced=self._surfaced,
            lying=self._lying,
        )


@lru_cache(maxsize=8)
def spread_of(mooring: Mooring) -> Spread:
    """A mooring's `Spread`, which is made once for all that use it."""
    return Spread(mooring)


def tightening(pull: Pull, parts: tuple[float, float, float] = (1, 1, 1)) -> Array:
    """The way to move each fairlead that raises its tension fastest: the gradient of T²/2, as (position, line, 3).

    With `parts` of (1, 1, 0) it is that of the horizontal tension.
    """
    return -((pull.force * parts)[..., None, :] @ pull.stiffness)[..., 0, :]


def cross_matrix(vectors: Array) -> Array:
    """The matrix that takes b to a × b, for each vector a."""
    return (vectors @ _CROSS).reshape(*vectors.shape, 3)


def levers(arms: Array) -> Array:
    """The (…, 3, 6) matrices that take a body's six small motions to the motions of its points at `arms`."""
    matrix = np.empty((*arms.shape, 6))
    matrix[..., :3] = np.eye(3)
    matrix[..., 3:] = -cross_matrix(arms)
    return matrix


def resultant(arms: Array, forces: Array, stiffnesses: Array | None = None) -> tuple[Array, Array]:
    """The six loads, and their 6 × 6 stiffness, of forces at points of a body, for each of its positions.

    With L the `levers` of a point, the load is Σ Lᵀ f and the stiffness Σ Lᵀ K L, with a term for the turning of the
    arms. `arms` and `forces` are (position, point, 3), and `stiffnesses` is (position, point, 3, 3).
    """
    count = len(arms)
    lever = levers(arms)
    to_loads = lever.reshape(count, -1, 6).swapaxes(1, 2)
    if stiffnesses is None:
        stiffness = np.zeros((count, 6, 6))
    else:
        stiffness = to_loads @ (stiffnesses @ lever).reshape(count, -1, 6)
    # A force that keeps its direction gains a moment as its arm turns.
    stiffness[:, 3:, 3:] += (cross_matrix(forces) @ lever[..., 3:]).sum(axis=1)
    load = (to_loads @ forces.reshape(count, -1, 1))[..., 0]
    return load, stiffness


def about_vertical(angles: Array) -> Array:
    """The (angle, 3, 3) matrices that turn a vector about the z axis."""
    cosine = np.cos(angles)
    sine = np.sin(angles)
    matrix = np.zeros((len(angles), 3, 3))
    matrix[:, 0, 0] = cosine
    matrix[:, 0, 1] = -sine
    matrix[:, 1, 0] = sine
    matrix[:, 1, 1] = cosine
    matrix[:, 2, 2] = 1
    return matrix
