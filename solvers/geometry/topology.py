"""How the faces of a mesh join up."""

from collections import defaultdict

import numpy as np

from solvers.common import Array, Indices, Mask


def weld(triangles: Array) -> tuple[Array, Indices]:
    """Vertices and faces of loose triangles, with identical corners shared."""
    corners = triangles.reshape(-1, 3)
    order = np.lexsort(corners.T)
    ordered = corners[order]
    fresh = np.concatenate([[True], (ordered[1:] != ordered[:-1]).any(axis=1)])
    numbers = np.empty(len(corners), dtype=np.int64)
    numbers[order] = np.cumsum(fresh) - 1
    return ordered[fresh], without_collapsed(numbers.reshape(-1, 3))


def without_collapsed(faces: Indices) -> Indices:
    """The faces that have three different corners."""
    return faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]


def without_duplicates(faces: Indices) -> Indices:
    """The faces with only the first of any that have the same corners, however they are wound."""
    corners = np.sort(faces, axis=1)
    order = np.lexsort(corners.T)
    fresh = np.concatenate([[True], (np.diff(corners[order], axis=0) != 0).any(axis=1)])
    return faces[np.sort(order[fresh])] if len(faces) else faces


def edges_of(faces: Indices) -> Indices:
    """Directed edges; number 3 f + k runs from corner k of face f."""
    return np.stack([faces, np.roll(faces, -1, axis=1)], axis=2).reshape(-1, 2)


def _edge_keys(edges: Indices) -> Indices:
    """One number for each edge, the same whichever way it runs: its two vertices, in 32 bits each."""
    return (np.minimum(edges[:, 0], edges[:, 1]) << 32) | np.maximum(edges[:, 0], edges[:, 1])


def lone_edges(faces: Indices) -> Indices:
    """The numbers of the edges that only one face has."""
    _, first, counts = np.unique(_edge_keys(edges_of(faces)), return_index=True, return_counts=True)
    return first[counts == 1]


def crowded_faces(faces: Indices) -> Mask:
    """The faces with an edge that three or more faces share."""
    _, group, counts = np.unique(_edge_keys(edges_of(faces)), return_inverse=True, return_counts=True)
    return counts[group].reshape(-1, 3).max(axis=1) > 2


def paired_edges(faces: Indices) -> tuple[Indices, Indices]:
    """The numbers of the edges that exactly two faces share, as each face has them."""
    keys = _edge_keys(edges_of(faces))
    order = np.argsort(keys, kind="stable")
    _, first, counts = np.unique(keys[order], return_index=True, return_counts=True)
    return order[first[counts == 2]], order[first[counts == 2] + 1]


def boundary(faces: Indices) -> Indices:
    """The directed edges that no opposite edge cancels. They always form closed loops."""
    edges = edges_of(faces)
    keys, group = np.unique(_edge_keys(edges), return_inverse=True)
    surplus = np.bincount(group, weights=np.where(edges[:, 0] < edges[:, 1], 1, -1)).astype(np.int64)
    rising = np.stack([keys >> 32, keys & 0xFFFFFFFF], axis=1)
    return np.repeat(np.where(surplus[:, None] > 0, rising, rising[:, ::-1]), np.abs(surplus), axis=0)


def loops(edges: Indices) -> list[Indices]:
    """Chain a boundary into loops that pass no vertex twice."""
    onward: dict[int, list[int]] = defaultdict(list)
    for start, end in edges.tolist():
        onward[start].append(end)
    found = []
    for origin in list(onward):
        path = [origin]
        place = {origin: 0}
        while onward[path[-1]]:
            vertex = onward[path[-1]].pop()
            if vertex in place:
                found.append(np.array(path[place[vertex] :]))
                for passed in path[place[vertex] + 1 :]:
                    del place[passed]
                del path[place[vertex] + 1 :]
            else:
                place[vertex] = len(path)
                path.append(vertex)
    return found


def connected(count: int, first: Indices, second: Indices) -> Indices:
    """Label each of `count` items with the lowest item that the given links join it to."""
    labels = np.arange(count)
    while True:
        apart = labels[first] != labels[second]
        if not apart.any():
            return labels
        first = first[apart]
        second = second[apart]
        # Each link hangs the higher of its two labels on the lower.
        np.minimum.at(labels, np.maximum(labels[first], labels[second]), np.minimum(labels[first], labels[second]))
        # Then each item follows that chain to its end.
        onward = labels[labels]
        while (onward != labels).any():
            labels = onward
            onward = labels[labels]


def winding(faces: Indices) -> tuple[Indices, Mask]:
    """A label for each face's patch, and the faces to turn so that every patch is wound one way."""
    edges = edges_of(faces)
    count = len(faces)
    first, second = paired_edges(faces)
    # Two faces that run the same way along their common edge are wound against each other.
    clash = np.where(edges[first, 0] == edges[second, 0], count, 0)
    # Item f is face f as it is, and item f + count is that face turned.
    labels = connected(
        2 * count,
        np.concatenate([first // 3, first // 3 + count]),
        np.concatenate([second // 3 + clash, second // 3 + count - clash]),
    )
    return np.minimum(labels[:count], labels[count:]), labels[:count] > labels[count:]


def patches(faces: Indices) -> list[Indices]:
    """The faces of each patch. A patch ends at an edge that is not shared by exactly two faces."""
    labels, _ = winding(faces)
    return groups(labels)


def groups(labels: Indices) -> list[Indices]:
    """The positions that hold each label."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(labels) else []
