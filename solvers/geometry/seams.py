"""Closing the cracks between patches of a mesh."""

import numpy as np

from solvers.common import Array, Indices
from solvers.geometry.topology import connected, edges_of, groups, lone_edges, without_collapsed

# Shares of the mesh's size: rounding noise, the widest gap between corners, and between a corner and an edge.
_ROUNDING = 1e-6
_CORNER_GAP = 2e-4
_EDGE_GAP = 1e-3
# A gap must also be narrow beside the edges that bound it, or it is a feature of the shape.
_SHARE_OF_EDGE = 0.1
# The least cosine between two edges of one seam.
_PARALLEL = 0.9
_MOST_NEIGHBOURS = 12
_MOST_ROUNDS = 8


def weld_near(vertices: Array, faces: Indices, size: float) -> tuple[Indices, int]:
    """Merge corners of open edges that nearly coincide; also gives how many were moved."""
    edges = edges_of(faces)[lone_edges(faces)]
    if not len(edges):
        return faces, 0
    from scipy.spatial import KDTree

    shortest = np.full(len(vertices), np.inf)
    np.minimum.at(shortest, edges.ravel(), np.linalg.norm(np.diff(vertices[edges], axis=1), axis=2).repeat(2))
    loose = np.unique(edges)
    distances, neighbours = KDTree(vertices[loose]).query(vertices[loose], k=min(_MOST_NEIGHBOURS, len(loose)))
    first = loose.repeat(neighbours.shape[1])
    second = loose[neighbours.ravel()]
    reach = np.clip(
        _SHARE_OF_EDGE * np.minimum(shortest[first], shortest[second]), _ROUNDING * size, _CORNER_GAP * size
    )
    near = distances.ravel() <= reach
    target = connected(len(vertices), first[near], second[near])
    return without_collapsed(target[faces]), int(np.sum(target != np.arange(len(vertices))))


def stitch(vertices: Array, faces: Indices, size: float) -> tuple[Indices, int]:
    """Split each open edge at the corners that lie along it; also gives how many such T-junctions there were."""
    stitched = 0
    for _ in range(_MOST_ROUNDS):
        edge_numbers, corners = _junctions(vertices, faces, size)
        if not len(corners):
            break
        pieces = []
        split = set()
        for group in groups(edge_numbers):
            face, corner = divmod(int(edge_numbers[group[0]]), 3)
            if face in split:  # its other edge waits for the next round
                continue
            split.add(face)
            start, end, apex = np.roll(faces[face], -corner)
            along = corners[group]
            chain = [start, *along[np.argsort(vertices[along] @ (vertices[end] - vertices[start]))], end]
            pieces.append(np.column_stack([chain[:-1], chain[1:], np.full(len(chain) - 1, apex)]))
            stitched += len(along)
        faces = np.vstack([np.delete(faces, list(split), axis=0), *pieces])
    return faces, stitched


def _junctions(vertices: Array, faces: Indices, size: float) -> tuple[Indices, Indices]:
    """Open edges, and corners of other open edges that lie on them. A corner goes to its nearest edge."""
    numbers = lone_edges(faces)
    if not len(numbers):
        return numbers, numbers
    from scipy.spatial import KDTree

    edges = edges_of(faces)[numbers]
    starts = vertices[edges[:, 0]]
    runs = vertices[edges[:, 1]] - starts
    lengths = np.linalg.norm(runs, axis=1)
    nearby = KDTree(vertices[edges.ravel()]).query_ball_point(starts + runs / 2, lengths / 2)
    # Each candidate is a host edge, and a corner near it that is an end of a guest edge.
    host = np.repeat(np.arange(len(edges)), [len(found) for found in nearby])
    ends = np.concatenate(nearby).astype(np.int64)
    guest = ends // 2
    corner = edges.ravel()[ends]

    offset = vertices[corner] - starts[host]
    share = np.einsum("ij,ij->i", offset, runs[host]) / lengths[host] ** 2
    gap = np.linalg.norm(offset - share[:, None] * runs[host], axis=1)
    alignment = np.abs(np.einsum("ij,ij->i", runs[host], runs[guest])) / (lengths[host] * lengths[guest])
    on_edge = np.flatnonzero(
        (share > 0)
        & (share < 1)
        & (gap <= np.minimum(_SHARE_OF_EDGE * lengths[host], _EDGE_GAP * size))
        & (alignment >= _PARALLEL)
        & (faces[numbers[host] // 3] != corner[:, None]).all(axis=1)
    )
    on_edge = on_edge[np.argsort(gap[on_edge], kind="stable")]
    nearest = on_edge[np.unique(corner[on_edge], return_index=True)[1]]
    return numbers[host[nearest]], corner[nearest]
