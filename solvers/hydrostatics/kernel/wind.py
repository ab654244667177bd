"""The areas that a solid shows to a wind along the earth's y, with no surface shielding another."""

from solvers.common import Array, Indices
from solvers.hydrostatics.kernel.cutting import axes_of, dot
from solvers.hydrostatics.kernel.records import Vector
from solvers.numerics.compiling import entry, inlined


@entry
def wind_areas(
    vertices: Array, triangles: Indices, axes: Array, levels: Array, floors: Array, seen: Array, found: Array
) -> None:
    """Add up the projected area that faces the wind above each floor, and its moment about the water.

    `axes` is (positions, 3, 3), `levels` are the water's heights above the origin, and `floors` are heights above the
    water. `found` is (positions, floors, area and moment), and starts as zeros. `seen` is room for each vertex as the
    wind sees it: (vertices, x and the height above water).
    """
    for position in range(len(levels)):
        along, _, up = axes_of(axes, position)
        for index in range(len(vertices)):
            vertex = (vertices[index, 0], vertices[index, 1], vertices[index, 2])
            seen[index, 0] = dot(along, vertex)
            seen[index, 1] = dot(up, vertex) - levels[position]
        for face in range(len(triangles)):
            a = triangles[face, 0]
            b = triangles[face, 1]
            c = triangles[face, 2]
            x_to_b = seen[b, 0] - seen[a, 0]
            x_to_c = seen[c, 0] - seen[a, 0]
            area = (x_to_b * (seen[c, 1] - seen[a, 1]) - x_to_c * (seen[b, 1] - seen[a, 1])) / 2
            if area <= 0:
                continue
            heights = (seen[a, 1], seen[b, 1], seen[c, 1])
            for floor in range(len(floors)):
                share, moment = _above(heights, floors[floor])
                found[position, floor, 0] += area * share
                found[position, floor, 1] += area * moment


@inlined
def _above(heights: Vector, floor: float) -> tuple[float, float]:
    """The share of a triangle above a floor, and that share times its mean height, from the heights of its corners."""
    a, b, c = heights
    low = min(a, min(b, c))
    high = max(a, max(b, c))
    middle = max(min(a, b), min(max(a, b), c))
    if high <= floor:
        return 0.0, 0.0
    if low >= floor:
        return 1.0, (a + b + c) / 3
    if middle <= floor:
        top = (high - floor) / (high - low) * (high - floor) / (high - middle)
        return top, top * (high + 2 * floor) / 3
    bottom = (floor - low) / (high - low) * (floor - low) / (middle - low)
    return 1 - bottom, (a + b + c) / 3 - bottom * (low + 2 * floor) / 3
