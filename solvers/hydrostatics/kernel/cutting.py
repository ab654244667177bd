"""The integrals over the part of a solid below a plane, and the plane that has a given volume below it.

By the divergence theorem, the wet volume is a sum of tetrahedra from the origin: one on each wet face, one on each
tip that the plane cuts off a face, and a cone on the waterplane. A box that is wholly wet adds its sums, one that is
wholly dry is passed over, and only the faces in the leaves that the plane crosses are looked at.

By Green's theorem, the waterplane is a fan of triangles from the origin, one on each cut edge from (x1, y1) to
(x2, y2). With a as such a triangle's signed area,

    ∫ x dA = a (x1 + x2) / 3      ∫ x² dA = a (x1² + x1 x2 + x2²) / 6
    ∫ x y dA = a (x1 (2 y1 + y2) + x2 (y1 + 2 y2)) / 12

A corner that lies in the plane counts as dry.
"""

import math
from typing import NamedTuple

from solvers.common import Array, Indices
from solvers.hydrostatics.kernel.records import FIRST_BOX, Axes, Cut, Trees, Vector
from solvers.numerics.compiling import entry, inlined, inner

MOST_SEARCH_STEPS = 200
# A search for a level starts at least this share of the solid's height from its bottom and its top.
_START_MARGIN = 1e-3


class Search(NamedTuple):
    """The state of a search for a root, between ends where the residual is negative and positive."""

    x: float
    negative: float
    positive: float
    last_step: float


@inlined
def dot(first: Vector, second: Vector) -> float:
    return first[0] * second[0] + first[1] * second[1] + first[2] * second[2]


@inlined
def clamped(value: float, low: float, high: float) -> float:
    if value < low:
        return low
    return high if value > high else value


@inner
def narrowed(search: Search, residual: float, slope: float) -> Search:
    """The search after one step of Newton's method, or of bisection where Newton's would leave the ends or be slow."""
    negative = search.x if residual <= 0 else search.negative
    positive = search.x if residual >= 0 else search.positive
    x = (negative + positive) / 2
    if slope != 0:
        newton = search.x - residual / slope
        is_within = min(negative, positive) <= newton <= max(negative, positive)
        if is_within and abs(newton - search.x) <= search.last_step / 2:
            x = newton
    return Search(x, negative, positive, abs(x - search.x))


@inlined
def _towards(start: Vector, end: Vector, share: float) -> Vector:
    return (
        start[0] + share * (end[0] - start[0]),
        start[1] + share * (end[1] - start[1]),
        start[2] + share * (end[2] - start[2]),
    )


@inner
def cut_at(trees: Trees, root: int, end: int, axes: Axes, level: float) -> Cut:
    """The integrals below `level`, over the solids whose boxes run from `root` up to `end`.

    This is the innermost loop of all, and it is one function so that its sums stay in the processor's registers.
    """
    along, across, up = axes
    steepness = (abs(up[0]), abs(up[1]), abs(up[2]))
    volume = wetted = moment_x = moment_y = moment_z = 0.0
    area = area_x = area_y = area_xx = area_yy = area_xy = 0.0
    index = root
    while index < end:
        box = trees.boxes[index]
        height = dot(up, (box.x, box.y, box.z)) - level
        reach = dot(steepness, (box.reach_x, box.reach_y, box.reach_z))
        if abs(height) > reach:
            if height < 0:
                volume += box.volume
                wetted += box.area
                moment_x += box.moment_x
                moment_y += box.moment_y
                moment_z += box.moment_z
            index = box.after
            continue
        index += 1
        if box.after != index:
            continue

        for number in range(box.first_face, box.end_face):
            face = trees.faces[number]
            a = (face.ax, face.ay, face.az)
            b = (face.bx, face.by, face.bz)
            c = (face.cx, face.cy, face.cz)
            height_a = dot(up, a) - level
            height_b = dot(up, b) - level
            height_c = dot(up, c) - level
            wet_corners = int(height_a < 0) + int(height_b < 0) + int(height_c < 0)
            if wet_corners >= 2:
                volume += face.volume
                wetted += face.area
                moment_x += face.volume / 4 * (a[0] + b[0] + c[0])
                moment_y += face.volume / 4 * (a[1] + b[1] + c[1])
                moment_z += face.volume / 4 * (a[2] + b[2] + c[2])
            if wet_corners == 0 or wet_corners == 3:
                continue

            # The corners are taken round until `a` is the one that is alone on its side.
            is_tip_wet = wet_corners == 1
            if (height_b < 0) == is_tip_wet:
                a, b, c = b, c, a
                height_a, height_b, height_c = height_b, height_c, height_a
            elif (height_c < 0) == is_tip_wet:
                a, b, c = c, a, b
                height_a, height_b, height_c = height_c, height_a, height_b
            to_b = height_a / (height_a - height_b)
            to_c = height_a / (height_a - height_c)
            first = _towards(a, b, to_b)
            second = _towards(a, c, to_c)

            # A wet tip is added. A dry one is taken off its face, which was counted whole.
            sign = 1.0 if is_tip_wet else -1.0
            tip_volume = sign * to_b * to_c * face.volume
            volume += tip_volume
            wetted += sign * to_b * to_c * face.area
            moment_x += tip_volume / 4 * (a[0] + first[0] + second[0])
            moment_y += tip_volume / 4 * (a[1] + first[1] + second[1])
            moment_z += tip_volume / 4 * (a[2] + first[2] + second[2])

            x1 = dot(along, first)
            y1 = dot(across, first)
            x2 = dot(along, second)
            y2 = dot(across, second)
            fan = sign * face.weight * (x2 * y1 - x1 * y2) / 2
            area += fan
            area_x += fan * (x1 + x2)
            area_y += fan * (y1 + y2)
            area_xx += fan * (x1 * x1 + x1 * x2 + x2 * x2)
            area_yy += fan * (y1 * y1 + y1 * y2 + y2 * y2)
            area_xy += fan * (x1 * (2 * y1 + y2) + x2 * (y1 + 2 * y2))

    x = area_x / 3 / area if area > 0 else 0.0
    y = area_y / 3 / area if area > 0 else 0.0
    # A cone's centre is three quarters of the way from its apex to the centroid of its base.
    cone = area * level / 3
    moment = (moment_x, moment_y, moment_z)
    return Cut(
        level=level,
        volume=volume + cone,
        moment_x=dot(along, moment) + 0.75 * cone * x,
        moment_y=dot(across, moment) + 0.75 * cone * y,
        moment_z=dot(up, moment) + 0.75 * cone * level,
        wetted_area=wetted,
        waterplane_area=area,
        flotation_x=x,
        flotation_y=y,
        transverse_inertia=area_yy / 6 - area * y * y,
        longitudinal_inertia=area_xx / 6 - area * x * x,
        product_of_inertia=area_xy / 12 - area * x * y,
    )


@inner
def cut_holding(trees: Trees, root: int, end: int, axes: Axes, volume: float, start: float, last_step: float) -> Cut:
    """The cut that has `volume` below it, by Newton's method: dV/dlevel is the waterplane's area.

    The search begins at the level `start`, or by the share of the volume if that is NaN. It ends with a step of less
    than `last_step` times the solid's size, which is added as a thin layer.
    """
    box = trees.boxes[root]
    up = axes[2]
    middle = dot(up, (box.x, box.y, box.z))
    reach = abs(up[0]) * box.reach_x + abs(up[1]) * box.reach_y + abs(up[2]) * box.reach_z
    tolerance = last_step * 2 * max(box.reach_x, max(box.reach_y, box.reach_z))
    if math.isnan(start):
        start = middle + (2 * volume / box.volume - 1) * reach
    farthest = (1 - 2 * _START_MARGIN) * reach
    search = Search(clamped(start, middle - farthest, middle + farthest), middle - reach, middle + reach, 4 * reach)
    steps = 0
    while True:
        cut = cut_at(trees, root, end, axes, search.x)
        search = narrowed(search, cut.volume - volume, cut.waterplane_area)
        steps += 1
        if search.last_step <= tolerance or steps == MOST_SEARCH_STEPS:
            break
    has_settled = search.last_step <= tolerance and not math.isnan(cut.volume - volume)
    layer = volume - cut.volume if has_settled else math.nan
    return Cut(
        level=search.x if has_settled else math.nan,
        volume=cut.volume + layer,
        moment_x=cut.moment_x + layer * cut.flotation_x,
        moment_y=cut.moment_y + layer * cut.flotation_y,
        moment_z=cut.moment_z + layer * cut.level,
        wetted_area=cut.wetted_area,
        waterplane_area=cut.waterplane_area,
        flotation_x=cut.flotation_x,
        flotation_y=cut.flotation_y,
        transverse_inertia=cut.transverse_inertia,
        longitudinal_inertia=cut.longitudinal_inertia,
        product_of_inertia=cut.product_of_inertia,
    )


@entry
def cuts_at(trees: Trees, axes: Array, levels: Array, found: Array) -> None:
    """Cut all the solids together by each plane. `axes` is (planes, 3, 3), and `found` has a `Cut` in each column."""
    for plane in range(len(levels)):
        cut = cut_at(trees, FIRST_BOX, len(trees.boxes), axes_of(axes, plane), levels[plane])
        for row in range(len(cut)):
            found[row, plane] = cut[row]


@entry
def cuts_holding(
    trees: Trees, roots: Indices, ends: Indices, axes: Array, volumes: Array, last_step: float, found: Array
) -> None:
    """Find the cut that holds each volume. `volumes` is (attitudes, parts), and `found` is a `Cut` of such arrays.

    A part is the solids whose boxes run from one of `roots` up to one of `ends`.
    """
    for attitude in range(len(axes)):
        earth = axes_of(axes, attitude)
        for part in range(len(roots)):
            cut = cut_holding(trees, roots[part], ends[part], earth, volumes[attitude, part], math.nan, last_step)
            for row in range(len(cut)):
                found[row, attitude, part] = cut[row]


@inner
def axes_of(axes: Array, index: int) -> Axes:
    return (
        (axes[index, 0, 0], axes[index, 0, 1], axes[index, 0, 2]),
        (axes[index, 1, 0], axes[index, 1, 1], axes[index, 1, 2]),
        (axes[index, 2, 0], axes[index, 2, 1], axes[index, 2, 2]),
    )
