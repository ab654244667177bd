"""Sorting a solid's faces into a tree of boxes, each of which holds its faces' summed volume and moments.

The faces are put in Z order (Morton's): a face's key has the binary digits of its x, y and z in turn. Faces that lie
in one half of a box then differ from those in the other half in the highest digit in which any of them differ.
"""

import math
from typing import Any

import numpy as np

from solvers.common import Array, Indices
from solvers.hydrostatics.kernel.records import Records
from solvers.numerics.compiling import entry, inlined, inner

_FACES_IN_LEAF = 6
# A key holds ten digits of each coordinate, and below those the face's number.
_CELLS = 1 << 10
_NUMBER_DIGITS = 32
# A box is wider than its faces by this share of its distance and its size, so that rounding leaves no corner outside.
_MARGIN = 1e-12


@entry
def order_keys(vertices: Array, triangles: Indices, bounds: Array, keys: Indices) -> None:
    """Write a key for each face, by which to sort them. `bounds` is the solid's lowest and highest corner."""
    for number in range(len(triangles)):
        keys[number] = number
    for axis in range(3):
        low = bounds[0, axis]
        cells_in_a_metre = (_CELLS - 1) / max(bounds[1, axis] - low, 1e-300)
        for number in range(len(triangles)):
            corners = vertices[triangles[number, 0], axis] + vertices[triangles[number, 1], axis]
            middle = (corners + vertices[triangles[number, 2], axis]) / 3
            cell = int((middle - low) * cells_in_a_metre) & (_CELLS - 1)
            keys[number] |= _spread(cell) << (_NUMBER_DIGITS + axis)


@inlined
def _spread(cell: int) -> int:
    """Ten binary digits, with two zeros put between each and the next."""
    cell = (cell | cell << 16) & 0x030000FF
    cell = (cell | cell << 8) & 0x0300F00F
    cell = (cell | cell << 4) & 0x030C30C3
    return (cell | cell << 2) & 0x09249249


@entry
def add_tree(
    vertices: Array,
    triangles: Indices,
    keys: Indices,
    origin: Array,
    weight: float,
    faces: Records,
    first_face: int,
    boxes: Records,
    root: int,
) -> int:
    """Write a solid's faces from `first_face` on, and its boxes from `root` on. Gives the box after its last.

    `keys` are sorted. Lengths are taken from `origin`. There are fewer than two boxes for each face.
    """
    for place in range(len(keys)):
        number = keys[place] & ((1 << _NUMBER_DIGITS) - 1)
        face = faces[first_face + place]
        face.ax, face.ay, face.az = _corner(vertices, triangles[number, 0], origin)
        face.bx, face.by, face.bz = _corner(vertices, triangles[number, 1], origin)
        face.cx, face.cy, face.cz = _corner(vertices, triangles[number, 2], origin)
        _measure(face, weight)
    end = _divide(keys, first_face, boxes, root)
    for index in range(end - 1, root - 1, -1):
        box = boxes[index]
        if box.end_face - box.first_face <= _FACES_IN_LEAF:
            _fill_leaf(box, faces)
            box.after = index + 1
        else:
            first_half = boxes[index + 1]
            _join(box, first_half, boxes[first_half.after])
    return end


@inlined
def _corner(vertices: Array, index: int, origin: Array) -> tuple[float, float, float]:
    return vertices[index, 0] - origin[0], vertices[index, 1] - origin[1], vertices[index, 2] - origin[2]


@inlined
def _measure(face: Any, weight: float) -> None:
    """Give a face its area |n| / 2, and its tetrahedron's volume a · n / 6, where n = (b - a) × (c - a)."""
    x = (face.by - face.ay) * (face.cz - face.az) - (face.bz - face.az) * (face.cy - face.ay)
    y = (face.bz - face.az) * (face.cx - face.ax) - (face.bx - face.ax) * (face.cz - face.az)
    z = (face.bx - face.ax) * (face.cy - face.ay) - (face.by - face.ay) * (face.cx - face.ax)
    face.volume = weight * (face.ax * x + face.ay * y + face.az * z) / 6
    face.area = math.sqrt(x * x + y * y + z * z) / 2 if weight > 0 else 0.0
    face.weight = weight


@inner
def _divide(keys: Indices, first_face: int, boxes: Records, root: int) -> int:
    """Give each box its faces, by halving until a leaf is left. Gives the box after the last.

    Until the boxes are filled, `after` leads to the nearest box round each whose second half is still to be made.
    """
    first: Any = np.int64(0)
    end = len(keys)
    waiting = -1
    index = root
    while True:
        box = boxes[index]
        box.first_face = first_face + first
        box.end_face = first_face + end
        if end - first > _FACES_IN_LEAF:
            box.after = waiting
            waiting = index
            end = _second_half(keys, first, end)
        elif waiting >= 0:
            first = end
            end = boxes[waiting].end_face - first_face
            waiting = boxes[waiting].after
        else:
            return index + 1
        index += 1


@inlined
def _second_half(keys: Indices, first: int, end: int) -> int:
    """The first key that has the highest digit in which these keys differ, found by bisection."""
    low = first
    high = end - 1
    while high - low > 1:
        middle = (low + high) // 2
        if keys[middle] ^ keys[first] < keys[middle] ^ keys[end - 1]:
            low = middle
        else:
            high = middle
    return high


@inner
def _fill_leaf(box: Any, faces: Records) -> None:
    low_x = low_y = low_z = math.inf
    high_x = high_y = high_z = -math.inf
    box.volume = box.area = box.moment_x = box.moment_y = box.moment_z = 0.0
    for index in range(box.first_face, box.end_face):
        face = faces[index]
        low_x, high_x = _widened(low_x, high_x, face.ax, face.bx, face.cx)
        low_y, high_y = _widened(low_y, high_y, face.ay, face.by, face.cy)
        low_z, high_z = _widened(low_z, high_z, face.az, face.bz, face.cz)
        box.volume += face.volume
        box.area += face.area
        box.moment_x += face.volume / 4 * (face.ax + face.bx + face.cx)
        box.moment_y += face.volume / 4 * (face.ay + face.by + face.cy)
        box.moment_z += face.volume / 4 * (face.az + face.bz + face.cz)
    margin = _MARGIN * (abs(low_x) + abs(high_x) + abs(low_y) + abs(high_y) + abs(low_z) + abs(high_z))
    box.x = (low_x + high_x) / 2
    box.y = (low_y + high_y) / 2
    box.z = (low_z + high_z) / 2
    box.reach_x = (high_x - low_x) / 2 + margin
    box.reach_y = (high_y - low_y) / 2 + margin
    box.reach_z = (high_z - low_z) / 2 + margin


@inlined
def _widened(low: float, high: float, a: float, b: float, c: float) -> tuple[float, float]:
    return min(min(low, a), min(b, c)), max(max(high, a), max(b, c))


@inner
def _join(box: Any, first: Any, second: Any) -> None:
    box.x, box.reach_x = _span(first.x, first.reach_x, second.x, second.reach_x)
    box.y, box.reach_y = _span(first.y, first.reach_y, second.y, second.reach_y)
    box.z, box.reach_z = _span(first.z, first.reach_z, second.z, second.reach_z)
    box.volume = first.volume + second.volume
    box.area = first.area + second.area
    box.moment_x = first.moment_x + second.moment_x
    box.moment_y = first.moment_y + second.moment_y
    box.moment_z = first.moment_z + second.moment_z
    box.after = second.after


@inlined
def _span(first: float, first_reach: float, second: float, second_reach: float) -> tuple[float, float]:
    """The middle and the half length of the stretch that holds two others."""
    low = min(first - first_reach, second - second_reach)
    high = max(first + first_reach, second + second_reach)
    return (low + high) / 2, (high - low) / 2
