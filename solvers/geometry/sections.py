"""Plane cuts and outlines of a solid."""

import numpy as np
from attrs import frozen

from solvers.common import Array, Indices, Mask
from solvers.geometry.solid import Solid, area_vectors
from solvers.geometry.topology import boundary, loops

# For each pattern of corners below a plane, as three bits: the corners in order from the one alone on its side.
_FROM_LONE_CORNER = (np.array([0, 0, 1, 2, 2, 1, 0, 0]) + np.arange(3)[:, None]) % 3
_RAYS_AT_ONCE = 16


@frozen(eq=False)
class Tips:
    """The triangle that a plane cuts off each face it crosses: the corner alone on its side, and two cut points."""

    corner: Array
    first: Array
    second: Array
    share: Array
    """The tip's share of the face's area."""
    below: Mask


def cut_tips(coordinates: Array, faces: Indices, heights: Array) -> Tips:
    """`coordinates` has rows x, y and z, and so have the tips' points.

    `heights` are those of each face's corners above the plane. A corner in the plane counts as above it.
    """
    under = (heights < 0).view(np.uint8)
    order = _FROM_LONE_CORNER.take(under[:, 0] + 2 * under[:, 1] + 4 * under[:, 2], axis=1)
    order += np.arange(0, 3 * len(faces), 3)
    height, first_height, second_height = heights.take(order)
    corner, first, second = coordinates.take(faces.take(order), axis=1).swapaxes(0, 1)
    to_first, to_second = height / (height - first_height), height / (height - second_height)
    first, second = corner + to_first * (first - corner), corner + to_second * (second - corner)
    return Tips(corner, first, second, to_first * to_second, height < 0)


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
    # Nudged, so that the line meets no edge or corner exactly.
    flat = ((solid.vertices - start) @ across.T - 1e-9 * solid.size * np.array([0.6180, 0.7862]))[solid.faces]
    first, second = np.roll(flat, -1, axis=1), np.roll(flat, -2, axis=1)
    shares = first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]
    hit = (shares > 0).all(axis=1) | (shares < 0).all(axis=1)
    along = ((solid.vertices - start) @ (end - start) / np.sum((end - start) ** 2))[solid.faces[hit]]
    crossings = np.sort(np.sum(along * shares[hit], axis=1) / shares[hit].sum(axis=1))
    outside = np.clip([0, *crossings[: len(crossings) // 2 * 2], 1], 0, 1).reshape(-1, 2)
    return [(low, high) for low, high in outside.tolist() if high - low > 1e-6]


def distances_out(solid: Solid, starts: Array, directions: Array, reach: float) -> Array:
    """How far each ray, along a unit direction, runs before it first leaves the solid. Infinite if beyond `reach`."""
    found = np.full(len(starts), np.inf)
    if not len(starts):
        return found
    triangles = solid.vertices[solid.faces]
    lows, highs = triangles.min(axis=1), triangles.max(axis=1)
    spans = np.sort([starts, starts + reach * directions], axis=0)
    # Rays that lie close together share one search for the faces near them.
    for batch in np.array_split(np.argsort(starts[:, 0]), 1 + len(starts) // _RAYS_AT_ONCE):
        near = ((lows <= spans[1, batch].max(axis=0)) & (highs >= spans[0, batch].min(axis=0))).all(axis=1)
        corners = triangles[near] - starts[batch, None, None]
        shares = np.einsum(
            "rfcj,rj->rfc", np.cross(corners[:, :, [1, 2, 0]], corners[:, :, [2, 0, 1]]), directions[batch]
        )
        whole = shares.sum(axis=2)
        leaves = (whole > 1e-18 * solid.size**2) & (shares.min(axis=2) >= -1e-9 * whole)
        along = np.einsum("rfc,rfcj,rj->rf", shares, corners, directions[batch]) / np.where(leaves, whole, 1)
        found[batch] = np.where(leaves & (along >= 0) & (along <= reach), along, np.inf).min(axis=1, initial=np.inf)
    return found


def silhouette(solid: Solid, axes: Array, *others: Solid) -> list[Array]:
    """The outlines of the solids' shadow on the plane of two axes."""
    import manifold3d

    rims = []
    for one in (solid, *others):
        facing = area_vectors(one.vertices, one.faces) @ np.cross(axes[0], axes[1]) > 0
        rims += [one.vertices[rim] @ axes.T for rim in loops(boundary(one.faces[facing]))]
    shadow = manifold3d.CrossSection(rims).simplify(1e-5 * solid.size)
    return [np.array(outline) for outline in shadow.to_polygons()]


def clipped(triangles: Array, values: Array) -> Array:
    """The parts of triangles where a linear function, given at their corners, is positive. They keep their winding."""
    kept = values > 0
    crossed = kept.any(axis=1) & ~kept.all(axis=1)
    lone_kept = kept[crossed].sum(axis=1) == 1
    order = (np.argmax(kept[crossed] == lone_kept[:, None], axis=1)[:, None] + np.arange(3)) % 3
    lone, second, third = np.take_along_axis(triangles[crossed], order[..., None], axis=1).swapaxes(0, 1)
    own, *others = np.take_along_axis(values[crossed], order, axis=1).T[..., None]
    near, far = (
        lone + own / (own - value) * (corner - lone) for value, corner in zip(others, (second, third), strict=True)
    )
    pieces = [
        np.stack([lone, near, far], axis=1)[lone_kept],
        np.stack([near, second, third], axis=1)[~lone_kept],
        np.stack([near, third, far], axis=1)[~lone_kept],
    ]
    return np.concatenate([triangles[kept.all(axis=1)], *pieces])


def area_and_centre(outlines: list[Array], normals: Array, offsets: Array | float) -> tuple[float, Array]:
    """Of the part of plane outlines that lies beyond one or more lines. Holes run clockwise."""
    fans = [np.stack([np.tile(edge[0], (len(edge), 1)), edge, np.roll(edge, -1, axis=0)], axis=1) for edge in outlines]
    triangles = np.concatenate([np.empty((0, 3, 2)), *fans])
    for normal, offset in zip(np.atleast_2d(normals), np.atleast_1d(offsets), strict=True):
        triangles = clipped(triangles, triangles @ normal - offset)
    areas = np.linalg.det(triangles[:, 1:] - triangles[:, :1]) / 2
    return float(areas.sum()), areas @ triangles.mean(axis=1) / (areas.sum() or 1)
