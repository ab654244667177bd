"""Plane cuts and outlines of a solid."""

import numpy as np
from attrs import frozen

from solvers.common import Array, Indices, Mask
from solvers.geometry.solid import Solid, area_vectors
from solvers.geometry.topology import boundary, loops

# For each pattern of corners below a plane, as three bits: the corners in order from the one alone on its side.
_FROM_LONE_CORNER = (np.array([0, 0, 1, 2, 2, 1, 0, 0]) + np.arange(3)[:, None]) % 3
_RAYS_AT_ONCE = 16
# A line is moved aside by this odd share of a solid's size, so that it meets no edge or corner exactly.
_ASIDE = 1e-9
_ODD_DIRECTION = np.array([0.6180, 0.7862])
# A shadow's outline is simplified to within this share of the solid's size.
_OUTLINE_TOLERANCE = 1e-5


@frozen(eq=False, kw_only=True)
class Tips:
    """The triangle that a plane cuts off each face it crosses: the corner alone on its side, and two cut points."""

    corner: Array
    first: Array
    second: Array
    share: Array
    """The tip's share of the face's area."""
    below: Mask


def cut_tips(coordinates: Array, faces: Indices, heights: Array) -> Tips:
    """The tips of faces that a plane crosses.

    `coordinates` is (3, vertices), and the tips' points are (3, faces). `heights`, (faces, 3), are those of each face's
    corners above the plane. A corner in the plane counts as above it. An edge from a to b is cut at
    a + (b - a) h(a) / (h(a) - h(b)).
    """
    under = (heights < 0).view(np.uint8)
    order = _FROM_LONE_CORNER.take(under[:, 0] + 2 * under[:, 1] + 4 * under[:, 2], axis=1)
    order += np.arange(0, 3 * len(faces), 3)
    height, first_height, second_height = heights.take(order)
    corner, first, second = coordinates.take(faces.take(order), axis=1).swapaxes(0, 1)
    to_first = height / (height - first_height)
    to_second = height / (height - second_height)
    return Tips(
        corner=corner,
        first=corner + to_first * (first - corner),
        second=corner + to_second * (second - corner),
        share=to_first * to_second,
        below=height < 0,
    )


def section(solid: Solid, normal: Array, offset: float) -> Array:
    """Segments of the cut by a plane, running anticlockwise round the material as seen from the normal's side."""
    heights = (solid.vertices @ normal - offset)[solid.faces]
    crossed = (heights < 0).any(axis=1) & (heights >= 0).any(axis=1)
    tips = cut_tips(solid.vertices.T, solid.faces[crossed], heights[crossed])
    segments = np.stack([tips.first.T, tips.second.T], axis=1)
    return np.where(tips.below[:, None, None], segments[:, ::-1], segments)


def stretches_outside(solid: Solid, start: Array, end: Array) -> list[tuple[float, float]]:
    """The parts of a straight line that lie outside the solid, as shares of its length."""
    across = np.linalg.svd((end - start)[None])[2][1:]
    # Seen along itself, the line is a point. It meets a face if all three barycentric weights have one sign there.
    seen = ((solid.vertices - start) @ across.T - _ASIDE * solid.size * _ODD_DIRECTION)[solid.faces]
    first = np.roll(seen, -1, axis=1)
    second = np.roll(seen, -2, axis=1)
    weights = first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]
    hit = (weights > 0).all(axis=1) | (weights < 0).all(axis=1)
    along = ((solid.vertices - start) @ (end - start) / np.sum((end - start) ** 2))[solid.faces[hit]]
    crossings = np.sort(np.sum(along * weights[hit], axis=1) / weights[hit].sum(axis=1))
    paired_crossings = crossings[: len(crossings) // 2 * 2]
    outside = np.clip([0, *paired_crossings, 1], 0, 1).reshape(-1, 2)
    return [(low, high) for low, high in outside.tolist() if high - low > 1e-6]


def distances_out(solid: Solid, starts: Array, directions: Array, reach: float) -> Array:
    """How far each ray, along a unit direction, runs before it first leaves the solid. Infinite if beyond `reach`.

    `starts` and `directions` are (rays, 3). With a face's corners a, b and c measured from the start, the ray d meets
    its plane at the barycentric weights (b × c) · d, (c × a) · d and (a × b) · d. It leaves if none is negative.
    """
    found = np.full(len(starts), np.inf)
    if not len(starts):
        return found
    triangles = solid.vertices[solid.faces]
    lows = triangles.min(axis=1)
    highs = triangles.max(axis=1)
    spans = np.sort([starts, starts + reach * directions], axis=0)
    # Rays that lie close together share one search for the faces near them.
    for batch in np.array_split(np.argsort(starts[:, 0]), 1 + len(starts) // _RAYS_AT_ONCE):
        near = ((lows <= spans[1, batch].max(axis=0)) & (highs >= spans[0, batch].min(axis=0))).all(axis=1)
        corners = triangles[near] - starts[batch, None, None]
        walls = np.cross(corners[:, :, [1, 2, 0]], corners[:, :, [2, 0, 1]])
        # The indices are r for a ray, f for a face, c for a corner and j for an axis.
        weights = np.einsum("rfcj,rj->rfc", walls, directions[batch])
        whole = weights.sum(axis=2)
        leaves = (whole > 1e-18 * solid.size**2) & (weights.min(axis=2) >= -1e-9 * whole)
        along = np.einsum("rfc,rfcj,rj->rf", weights, corners, directions[batch]) / np.where(leaves, whole, 1)
        found[batch] = np.where(leaves & (along >= 0) & (along <= reach), along, np.inf).min(axis=1, initial=np.inf)
    return found


def silhouette(solid: Solid, axes: Array, *others: Solid) -> list[Array]:
    """The outlines of the solids' shadow on the plane of two axes."""
    import manifold3d

    rims = []
    for one in (solid, *others):
        facing = area_vectors(one.vertices, one.faces) @ np.cross(axes[0], axes[1]) > 0
        rims += [one.vertices[rim] @ axes.T for rim in loops(boundary(one.faces[facing]))]
    shadow = manifold3d.CrossSection(rims).simplify(_OUTLINE_TOLERANCE * solid.size)
    return [np.array(outline) for outline in shadow.to_polygons()]


def clipped(triangles: Array, values: Array) -> Array:
    """The parts of triangles where a linear function, given at their corners, is positive. They keep their winding."""
    kept = values > 0
    crossed = kept.any(axis=1) & ~kept.all(axis=1)
    lone_kept = kept[crossed].sum(axis=1) == 1
    # Each crossed triangle is taken from the corner that is alone on its side.
    lone_corner = np.argmax(kept[crossed] == lone_kept[:, None], axis=1)
    order = (lone_corner[:, None] + np.arange(3)) % 3
    lone, second, third = np.take_along_axis(triangles[crossed], order[..., None], axis=1).swapaxes(0, 1)
    at_lone, at_second, at_third = np.take_along_axis(values[crossed], order, axis=1).T[..., None]
    near = lone + at_lone / (at_lone - at_second) * (second - lone)
    far = lone + at_lone / (at_lone - at_third) * (third - lone)
    pieces = [
        np.stack([lone, near, far], axis=1)[lone_kept],
        np.stack([near, second, third], axis=1)[~lone_kept],
        np.stack([near, third, far], axis=1)[~lone_kept],
    ]
    return np.concatenate([triangles[kept.all(axis=1)], *pieces])


def area_and_centre(outlines: list[Array], normals: Array, offsets: Array | float) -> tuple[float, Array]:
    """The area and the centre of the part of plane outlines where point · normal > offset, for one or more lines.

    Each outline is (points, 2). Holes run clockwise.
    """
    fans = [np.empty((0, 3, 2))]
    for outline in outlines:
        hub = np.tile(outline[0], (len(outline), 1))
        fans.append(np.stack([hub, outline, np.roll(outline, -1, axis=0)], axis=1))
    triangles = np.concatenate(fans)
    for normal, offset in zip(np.atleast_2d(normals), np.atleast_1d(offsets), strict=True):
        triangles = clipped(triangles, triangles @ normal - offset)
    areas = np.linalg.det(triangles[:, 1:] - triangles[:, :1]) / 2
    return float(areas.sum()), areas @ triangles.mean(axis=1) / (areas.sum() or 1)
