"""Remaking a closed mesh from well-shaped triangles of a chosen size, keeping its volume and its creases.

Edges are split, collapsed and flipped, many at a time. A moved vertex goes where it is nearest to the planes of
the faces round it and leaves the volume as it was, so no crease or corner needs to be marked. The distance is the
quadric error of Garland and Heckbert, "Surface simplification using quadric error metrics" (1997).
"""

from collections.abc import Callable

import numpy as np
from attrs import frozen

from solvers.common import Array, Indices, Mask
from solvers.geometry.solid import Solid, area_vectors, outward
from solvers.geometry.topology import edges_of, paired_edges, without_collapsed

_ROUNDS = 4
_MOST_PASSES = 60
_CHOOSING_ROUNDS = 6
# As shares of the length that is wanted: a shorter edge is collapsed, and a longer one is split.
_SHORT = 0.8
_LONG = 1.4
# An edge is flipped if the two angles that face it come to more than this. The margin stops it flipping back.
_MOST_FACING = np.pi + 0.02
# The least cosines: between two faces that are flipped, between those and the new ones, and of a moved face's turn.
_FLAT_BEFORE = 0.9
_FLAT_AFTER = 0.95
_LEAST_UNTURNED = 0.8
# Weights, against that of the distance from the planes: of keeping the volume, the place wanted, and a pinned zero.
_VOLUME_WEIGHT = 1e3
_PLACE_WEIGHT = 1e-3
_PIN_WEIGHT = 1e9


def remesh(solid: Solid, size_at: Callable[[Array], Array], tolerance: float, planes: Mask) -> Solid:
    """The solid with new triangles. No step moves the surface by much more than `tolerance`.

    `size_at` gives the edge length wanted at points. On the axes in `planes`, a coordinate of zero stays zero.
    """
    mesh = _Remesher(solid, size_at, tolerance, planes)
    mesh.repeat(mesh.collapse)
    for _ in range(_ROUNDS):
        for step in (mesh.flip, mesh.split, mesh.flip, mesh.collapse, mesh.flip):
            mesh.repeat(step)
        mesh.relax()
        mesh.relax()
    return outward(mesh.vertices, mesh.faces)


def _dot(first: Array, second: Array) -> Array:
    return np.einsum("...i,...i->...", first, second)


def _length(vectors: Array) -> Array:
    return np.sqrt(_dot(vectors, vectors))


def _unit(vectors: Array) -> Array:
    return vectors / np.maximum(_length(vectors), 1e-300)[..., None]


def _normals(triangles: Array) -> Array:
    """Each triangle's normal times twice its area."""
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])


def _longest_sides(triangles: Array) -> Array:
    first, second, third = _length(triangles - triangles[:, [2, 0, 1]]).T
    return np.maximum(np.maximum(first, second), third)


@frozen(eq=False, kw_only=True)
class _Edges:
    """Edges, by their numbers in the two faces that share each, and by the vertices that they run between."""

    first: Indices
    second: Indices
    start: Indices
    end: Indices

    def only(self, kept: Mask | Indices) -> "_Edges":
        return _Edges(first=self.first[kept], second=self.second[kept], start=self.start[kept], end=self.end[kept])


class _Remesher:
    """A mesh that is changed in place. `split`, `flip` and `collapse` give the number of edges that they changed."""

    def __init__(self, solid: Solid, size_at: Callable[[Array], Array], tolerance: float, planes: Mask) -> None:
        self.vertices = solid.vertices.copy()
        self.faces = solid.faces.copy()
        self.size_at = size_at
        self.tolerance = tolerance
        self.planes = planes
        self.side = np.sign(solid.bounds.sum(axis=0)) * planes
        self.random = np.random.default_rng(0)

    def repeat(self, step: Callable[[], int]) -> None:
        for _ in range(_MOST_PASSES):
            if not step():
                return

    def split(self) -> int:
        """Halve long edges."""
        edges = self._edges()
        lengths = self._relative_lengths(edges)
        is_long = lengths > _LONG
        edges = edges.only(is_long)
        edges = edges.only(self._edges_apart(edges, priority=-lengths[is_long]))
        middles = len(self.vertices) + np.arange(len(edges.start))
        self.vertices = np.vstack([self.vertices, self._middles(edges)])
        for edge in (edges.first, edges.second):
            halves = self.faces[edge // 3]
            halves[np.arange(len(edge)), edge % 3] = middles
            self.faces[edge // 3, (edge + 1) % 3] = middles
            self.faces = np.vstack([self.faces, halves])
        return len(middles)

    def flip(self) -> int:
        """Swap the diagonal of two faces for the other one, where that gives them better angles."""
        edges = self._edges()
        left = self.faces[edges.first // 3, (edges.first + 2) % 3]
        right = self.faces[edges.second // 3, (edges.second + 2) % 3]
        apexes = self.vertices[np.array([left, right])]
        cosines = _dot(_unit(self.vertices[edges.start] - apexes), _unit(self.vertices[edges.end] - apexes))
        facing_angles = np.arccos(np.clip(cosines, -1, 1)).sum(axis=0)
        wanted = np.flatnonzero(facing_angles > _MOST_FACING)
        wanted = wanted[self._may_flip(edges.only(wanted), left[wanted], right[wanted])]
        # Two flips must not make the same edge.
        new_edges = np.minimum(left, right)[wanted] * len(self.vertices) + np.maximum(left, right)[wanted]
        wanted = wanted[np.unique(new_edges, return_index=True)[1]]
        chosen = wanted[self._edges_apart(edges.only(wanted), priority=-facing_angles[wanted])]
        self.faces[edges.first[chosen] // 3] = np.column_stack([edges.start, right, left])[chosen]
        self.faces[edges.second[chosen] // 3] = np.column_stack([edges.end, left, right])[chosen]
        return len(chosen)

    def _may_flip(self, edges: _Edges, left: Indices, right: Indices) -> Mask:
        """Whether each edge, a to b, can give way to one from c on its left to d on its right, and keep the shape."""
        a, b, c, d = (self.vertices[corner] for corner in (edges.start, edges.end, left, right))
        old_left = np.cross(b - a, c - a)
        old_right = np.cross(a - b, d - b)
        new_left = np.cross(d - a, c - a)
        new_right = np.cross(c - b, d - b)
        normal = _unit(old_left + old_right)
        stays_near = np.abs(_dot(c - a, normal)) < self.tolerance / 2
        was_flat = _dot(_unit(old_left), _unit(old_right)) > _FLAT_BEFORE
        stays_flat = np.minimum(_dot(_unit(new_left), normal), _dot(_unit(new_right), normal)) > _FLAT_AFTER
        has_sliver = np.minimum(_length(old_left), _length(old_right)) < 1e-3 * self.tolerance * _length(b - a)

        count = len(self.vertices)
        is_new = (left != right) & ~np.isin(left * count + right, edges_of(self.faces) @ (count, 1))
        pinned = self._pinned()
        bounds_a_plane = (pinned[edges.start] & pinned[edges.end] & (pinned[left] != pinned[right])).any(axis=1)
        return is_new & stays_near & stays_flat & (has_sliver | (was_flat & ~bounds_a_plane))

    def collapse(self) -> int:
        """Merge the two ends of short edges."""
        edges = self._edges()
        lengths = self._relative_lengths(edges)
        is_short = lengths < _SHORT
        if not is_short.any():
            return 0
        edges = edges.only(is_short)
        lengths = lengths[is_short]

        of_faces, of_vertices = self._plane_sums()
        counted_twice = of_faces[edges.first // 3] + of_faces[edges.second // 3]
        sums = of_vertices[edges.start] + of_vertices[edges.end] - counted_twice
        pinned = self._pinned()
        places, error = self._best_places(sums, self._middles(edges), pinned[edges.start] | pinned[edges.end])
        fits = np.flatnonzero(error < self.tolerance)
        fits = fits[self._common_neighbours(edges.start[fits], edges.end[fits]) == 2]
        edges = edges.only(fits)
        lengths = lengths[fits]
        places = places[fits]

        edge, face = self._faces_round(np.column_stack([edges.start, edges.end]))
        corners = self.faces[face]
        is_moved = (corners == edges.start[edge, None]) | (corners == edges.end[edge, None])
        # A face with both ends of the edge vanishes.
        stays = np.flatnonzero(is_moved.sum(axis=1) == 1)
        after = self.vertices[corners[stays]]
        after[is_moved[stays]] = places[edge[stays]]
        is_spoilt = self._spoilt(face[stays], after)
        is_sound = (np.bincount(edge[stays], is_spoilt, len(places)) == 0)[edge]
        priority = lengths * self.random.uniform(1, 1.5, len(lengths))
        chosen = self._apart(edge[is_sound], face[is_sound], priority)
        self._merge(edges.only(chosen), places[chosen])
        return len(chosen)

    def _merge(self, edges: _Edges, places: Array) -> None:
        self.vertices[edges.start] = places
        target = np.arange(len(self.vertices))
        target[edges.end] = edges.start
        used, numbers = np.unique(without_collapsed(target[self.faces]), return_inverse=True)
        self.vertices = self.vertices[used]
        self.faces = numbers.reshape(-1, 3)

    def relax(self) -> None:
        """Slide each vertex towards the middle of its neighbours."""
        start, end = edges_of(self.faces).T
        middles = np.zeros_like(self.vertices)
        np.add.at(middles, start, self.vertices[end])
        middles = (middles / np.bincount(start)[:, None] + self.vertices) / 2
        _, of_vertices = self._plane_sums()
        places, error = self._best_places(of_vertices, middles, self._pinned())
        stay = error > self.tolerance / 4
        for _ in range(_MOST_PASSES):
            places[stay] = self.vertices[stay]
            moved = np.flatnonzero(~stay[self.faces].all(axis=1))
            spoilt = moved[self._spoilt(moved, places[self.faces[moved]])]
            if not len(spoilt):
                self.vertices = places
                return
            stay[self.faces[spoilt]] = True

    def _edges(self) -> _Edges:
        first, second = paired_edges(self.faces)
        start, end = edges_of(self.faces)[first].T
        return _Edges(first=first, second=second, start=start, end=end)

    def _pinned(self) -> Mask:
        """The coordinates of each vertex that must stay zero."""
        return (self.vertices == 0) & self.planes

    def _middles(self, edges: _Edges) -> Array:
        return (self.vertices[edges.start] + self.vertices[edges.end]) / 2

    def _relative_lengths(self, edges: _Edges) -> Array:
        """Each edge's length, as a share of the length that is wanted there."""
        return _length(self.vertices[edges.end] - self.vertices[edges.start]) / self.size_at(self._middles(edges))

    def _plane_sums(self) -> tuple[Array, Array]:
        """The quadrics of the faces, and their sums round each vertex, both of shape (n, 5, 4).

        A face of area A in the plane p · (x, y, z, 1) = 0 has Q = A p pᵀ in its first four rows, and A p in the last.
        At a point v = (x, y, z, 1), vᵀ Q v is A times the distance squared, and A p · v is thrice the volume swept.
        """
        vectors = area_vectors(self.vertices, self.faces)
        normals = _unit(vectors)
        plane = np.column_stack([normals, -_dot(normals, self.vertices[self.faces[:, 0]])])
        rows = np.column_stack([plane, np.ones(len(plane))]) * _length(vectors)[:, None]
        planes = rows[:, :, None] * plane[:, None, :]
        columns = planes.reshape(len(planes), -1).T
        sums = np.column_stack(
            [np.bincount(self.faces.ravel(), column.repeat(3), len(self.vertices)) for column in columns]
        )
        return planes, sums.reshape(-1, 5, 4).astype(np.float64)

    def _best_places(self, sums: Array, wanted: Array, pinned: Mask) -> tuple[Array, Array]:
        """Where vertices should go, and the root mean square of their distance from the planes there.

        Each minimises a weighted sum of the squares of that distance, the volume swept, and its way from `wanted`.
        """
        areas = np.maximum(np.einsum("nii->n", sums[:, :3, :3]), 1e-300)
        sums = sums / areas[:, None, None]
        distance = sums[:, :4]
        volume = sums[:, 4]
        quadric = distance + _VOLUME_WEIGHT * volume[:, :, None] * volume[:, None, :]
        pull = np.where(pinned, _PLACE_WEIGHT + _PIN_WEIGHT, _PLACE_WEIGHT)
        matrix = quadric[:, :3, :3] + pull[:, :, None] * np.eye(3)
        is_free = ~pinned
        right_side = pull * wanted * is_free - quadric[:, :3, 3]
        places = np.linalg.solve(matrix, right_side[..., None])[..., 0] * is_free
        homogeneous = np.column_stack([places, np.ones(len(places))])
        error = np.sqrt(np.abs(np.einsum("ni,nij,nj->n", homogeneous, distance, homogeneous)))
        crosses_a_plane = ((places * self.side <= 0) & self.planes & is_free).any(axis=1)
        return places, np.where(crosses_a_plane, np.inf, error)

    def _spoilt(self, faces: Indices, after: Array) -> Mask:
        """Whether each of some faces, with its corners at `after`, would turn over, grow too long or be a sliver."""
        before = self.vertices[self.faces]
        old = _normals(before)[faces]
        new = _normals(after)
        old_side = _longest_sides(before)[faces]
        new_side = _longest_sides(after)
        had_no_area = _length(old) < 1e-6 * self.tolerance * old_side
        is_turned = (_dot(old, new) < _LEAST_UNTURNED * _length(old) * _length(new)) & ~had_no_area
        centres = (after[:, 0] + after[:, 1] + after[:, 2]) / 3
        is_too_long = new_side > np.maximum(_LONG * self.size_at(centres), 1.02 * old_side)
        # Its height over its longest side is less than 0.02, and less than 0.3 of what it was.
        is_thinned = _length(new) * old_side**2 < np.minimum(0.02 * old_side**2, 0.3 * _length(old)) * new_side**2
        return is_turned | is_too_long | is_thinned

    def _common_neighbours(self, start: Indices, end: Indices) -> Array:
        """How many vertices are joined to both ends of each edge. Unless it is two, a collapse pinches the mesh."""
        from scipy.sparse import csr_array

        rows, columns = edges_of(self.faces).T
        links = csr_array((np.ones(len(rows)), (rows, columns)), shape=(len(self.vertices),) * 2)
        degree = np.bincount(rows)
        # A tetrahedron has no edge to spare.
        return np.where(degree[start] + degree[end] > 6, links[start].multiply(links[end]).sum(axis=1), 0)

    def _faces_round(self, ends: Indices) -> tuple[Indices, Indices]:
        """Pairs of a row of `ends` and a face that touches one of its vertices."""
        corners_by_vertex = np.argsort(self.faces.ravel(), kind="stable")
        degree = np.bincount(self.faces.ravel())
        counts = degree[ends.ravel()]
        # From where each vertex's run starts in the result to where it starts among the sorted corners.
        shifts = (np.cumsum(degree) - degree)[ends.ravel()] - (np.cumsum(counts) - counts)
        rows = np.arange(ends.size).repeat(counts) // 2
        corners = corners_by_vertex[shifts.repeat(counts) + np.arange(counts.sum())]
        return rows, corners // 3

    def _edges_apart(self, edges: _Edges, priority: Array) -> Indices:
        """Edges that share no face, those of lowest `priority` first."""
        change = np.tile(np.arange(len(edges.first)), 2)
        face = np.concatenate([edges.first, edges.second]) // 3
        return self._apart(change, face, priority)

    def _apart(self, change: Indices, face: Indices, priority: Array) -> Indices:
        """Changes that share no face, those of lowest `priority` first. Change `change[i]` touches `face[i]`."""
        rank = np.empty(len(priority), dtype=np.int64)
        rank[np.lexsort([self.random.random(len(priority)), np.round(priority, 2)])] = np.arange(len(priority))
        chosen = np.zeros(len(priority), dtype=bool)
        for _ in range(_CHOOSING_ROUNDS):
            best = np.full(len(self.faces), len(priority))
            np.minimum.at(best, face, rank[change])
            wins = (np.bincount(change, best[face] != rank[change], len(priority)) == 0)[change]
            chosen[change[wins]] = True
            taken = np.zeros(len(self.faces), dtype=bool)
            taken[face[wins]] = True
            free = (np.bincount(change, taken[face], len(priority)) == 0)[change]
            change = change[free]
            face = face[free]
        return np.flatnonzero(chosen)
