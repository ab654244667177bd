"""A mesh and its open edges as lines of text, for an error message."""

import numpy as np

from solvers.common import Array, Indices

_COLUMNS = 72
_FEWEST_ROWS = 5
_MOST_ROWS = 14
_MOST_FACES = 20_000
_SURFACE_POINTS = 60_000


def sketch(vertices: Array, faces: Indices, open_edges: Indices) -> str:
    """Two views of a mesh, from the side and from above."""
    low = vertices.min(axis=0)
    span = np.maximum(np.ptp(vertices, axis=0), 1e-12)
    surface = _points_on_faces(vertices, faces)
    rims = _points_on_edges(vertices, open_edges)

    def extent(axis: int) -> str:
        return f"{'xyz'[axis]} from {round(low[axis], 2) + 0.0:.4g} to {low[axis] + span[axis]:.4g} m"

    lines = ["In this sketch, # is an open edge."]
    for name, up in (("From the side", 2), ("From above", 1)):
        rows = int(np.clip(_COLUMNS * span[up] / span[0], _FEWEST_ROWS, _MOST_ROWS))
        canvas = np.full((rows, _COLUMNS), " ")
        for points, mark in ((surface, "."), (rims, "#")):
            shares = (points - low)[:, [up, 0]] / span[[up, 0]]
            cells = np.round(shares * (rows - 1, _COLUMNS - 1)).astype(int)
            canvas[rows - 1 - cells[:, 0], cells[:, 1]] = mark
        lines.append(f"{name}: {extent(0)} across, {extent(up)} up")
        lines += [f"  {''.join(row)}".rstrip() for row in canvas]
    return "\n".join(lines)


def _points_on_faces(vertices: Array, faces: Indices) -> Array:
    """Points strewn evenly over the surface: many on a face that is large, and few on each of many."""
    corners = vertices[faces[:: 1 + len(faces) // _MOST_FACES]]
    areas = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1) + 1e-300
    random = np.random.default_rng(0)
    chosen = corners[random.choice(len(corners), _SURFACE_POINTS, p=areas / areas.sum())]
    return np.einsum("pc,pca->pa", random.dirichlet(np.ones(3), len(chosen)), chosen)


def _points_on_edges(vertices: Array, edges: Indices) -> Array:
    ends = vertices[edges[:: 1 + len(edges) // _MOST_FACES]]
    shares = np.linspace(0, 1, 2 * _COLUMNS)[:, None]
    return (ends[:, None, 0] + shares * np.diff(ends, axis=1)).reshape(-1, 3)
