"""From loose triangles to a solid whose volume is certain, with an account of what was mended."""

import numpy as np
from attrs import frozen

from solvers.common import Array, Indices, SolverError
from solvers.geometry import booleans, holes, seams, topology
from solvers.geometry.interior import without_inner_faces
from solvers.geometry.sketch import sketch
from solvers.geometry.solid import Solid, outward, signed_volume, surface_area

# The share of the volume that covered holes may leave in doubt.
MOST_DOUBT = 1e-4
# A point within this share of the mesh's size of a plane lies in it.
_IN_PLANE = 1e-6
# A flat hole smaller than this share of the surface is reported among the gaps.
_LEAST_OPENING = 1e-3
# A loose sheet with more than this share of the surface may be a deck.
_LARGE_SHEET = 0.05


@frozen
class Repaired:
    solid: Solid
    repairs: tuple[str, ...]


@frozen(eq=False, kw_only=True)
class _Shell:
    """One patch of the mesh, with its holes closed."""

    solid: Solid
    covers: list[holes.Cover]
    turned: int
    """The number of its faces that pointed inward."""
    lowest_rim: float
    """The least z of the top that was extended; infinite if none was."""


def mirrored(triangles: Array, axis: int) -> Array:
    """A half mesh together with its image in the plane through the origin."""
    tolerance = _IN_PLANE * np.ptp(triangles.reshape(-1, 3), axis=0).max()
    offsets = np.where(np.abs(triangles[..., axis]) <= 10 * tolerance, 0, triangles[..., axis])
    name = "xyz"[axis]
    if offsets.min() < 0 < offsets.max():
        raise SolverError(
            f"the mesh is not a half: it runs from {name} = {offsets.min():.4g} m to {offsets.max():.4g} m",
            f"a half mesh lies on one side of {name} = 0",
        )
    half = triangles.copy()
    half[..., axis] = offsets
    half = half[(offsets != 0).any(axis=1)]
    image = half[:, ::-1].copy()
    image[..., axis] *= -1
    return np.concatenate([half, image])


def repair(triangles: Array, extend_to: float | None = None, close_deck: bool = False) -> Repaired:
    """Weld, stitch, wind outward and close.

    `extend_to` carries an open top straight up to a deck at that z, and `close_deck` decks it at its own edge.
    """
    vertices, faces = topology.weld(triangles)
    if not len(faces):
        raise SolverError("the mesh has no faces with any area")
    size = float(np.ptp(vertices, axis=0).max())
    faces, welded = seams.weld_near(vertices, faces, size)
    faces = topology.without_duplicates(faces)
    dropped = len(triangles) - len(faces)
    lid = 0
    if extend_to is not None:
        on_top = (vertices[faces, 2] >= vertices[:, 2].max() - _IN_PLANE * size).all(axis=1)
        faces = faces[~on_top]
        lid = int(on_top.sum())
    faces, stitched = seams.stitch(vertices, faces, size)

    faces, inner = without_inner_faces(vertices, faces)
    faces, fins = _without_fins(vertices, faces)
    labels, turn = topology.winding(faces)
    faces = np.where(turn[:, None], faces[:, ::-1], faces)
    repairs = []
    if close_deck:
        deck = holes.deck_at_the_sheer(vertices, topology.loops(topology.boundary(faces)))
        faces = np.vstack([faces, deck])
        turn = np.append(turn, np.zeros(len(deck), dtype=bool))
        labels, _ = topology.winding(faces)
        repairs.append(f"The open top was closed straight across, with no camber: {_extent(vertices[deck.ravel()])}.")
    patches = topology.groups(labels)
    closed = [_close(vertices, faces[patch], int(turn[patch].sum()), extend_to) for patch in patches]
    shells = [shell for shell in closed if not _is_sheet(shell.solid)]
    _refuse_a_guess(shells, closed, vertices, faces)
    _refuse_a_loose_deck(closed, patches, faces)
    if extend_to is not None and all(np.isinf(shell.lowest_rim) for shell in shells):
        raise SolverError("the mesh has no opening at the top to extend", "leave out `extend_to`")
    solid, overlap = _joined([shell.solid for shell in shells])

    counts = [
        (welded, "Nearly coincident vertices welded"),
        (dropped, "Duplicate or collapsed faces dropped"),
        (inner, "Faces inside the hull, dropped"),
        (lid, "Faces of a flat lid dropped"),
        (stitched, "T-junctions in seams stitched"),
        (sum(shell.turned for shell in shells), "Faces whose normals pointed inward, turned outward"),
        (len(closed) - len(shells) + fins, "Sheets that enclose no volume, dropped"),
        (len(shells) if overlap else 0, "Overlapping shells united"),
    ]
    repairs += [f"{what}: {count}." for count, what in counts if count]
    repairs += _describe_covers(_covers(shells), solid)
    if extend_to is not None:
        repairs += _describe_extension(shells, vertices, extend_to)
    return Repaired(solid, tuple(repairs))


def _free_patches(faces: Indices, patches: list[Indices]) -> list[bool]:
    """Whether each patch has an edge that no other face has."""
    free = np.zeros(len(faces), dtype=bool)
    free[topology.lone_edges(faces) // 3] = True
    return [bool(free[patch].any()) for patch in patches]


def _without_fins(vertices: Array, faces: Indices) -> tuple[Indices, int]:
    """The faces less any sheets that stand on a hull which is closed without them, and the number of those.

    Closing bulwarks and bilge keels too would add buoyancy.
    """
    crowded = topology.crowded_faces(faces)
    if not crowded.any():
        return faces, 0
    patches = topology.patches(faces)
    are_free = _free_patches(faces, patches)
    fins = [patch for patch, is_free in zip(patches, are_free, strict=True) if is_free and crowded[patch].any()]
    if not fins:
        return faces, 0
    rest = np.delete(faces, np.concatenate(fins), axis=0)
    if 2 * surface_area(vertices, rest) > surface_area(vertices, faces) and not len(topology.lone_edges(rest)):
        return rest, len(fins)
    return faces, 0


def _refuse_a_loose_deck(closed: list[_Shell], patches: list[Indices], faces: Indices) -> None:
    """Refuse to cover a flat opening where a large loose sheet may have been meant to close it."""
    if len(closed) == 1:
        return
    shells = [shell for shell in closed if not _is_sheet(shell.solid)]
    if not any(cover.flat for cover in _covers(shells)):
        return
    whole = sum(_surface(shell.solid) for shell in closed)
    for shell, free in zip(closed, _free_patches(faces, patches), strict=True):
        if free and _is_sheet(shell.solid) and _surface(shell.solid) > _LARGE_SHEET * whole:
            raise SolverError(
                f"the mesh has {len(topology.lone_edges(faces))} open edges, and a loose sheet that may be its real "
                f"deck or bulkhead, so its volume would be a guess. The sheet spans {_extent(shell.solid.vertices)}",
                "join the sheet to the hull and trim off what lies beyond it, or delete it",
            )


def _covers(shells: list[_Shell]) -> list[holes.Cover]:
    return [cover for shell in shells for cover in shell.covers]


def _close(vertices: Array, faces: Indices, turned: int, extend_to: float | None) -> _Shell:
    """One patch as a closed shell. `turned` of its faces were turned so that all are wound one way."""
    used, numbers = np.unique(faces, return_inverse=True)
    vertices = vertices[used]
    faces = numbers.reshape(-1, 3)
    tops = []
    openings = []
    for rim in topology.loops(topology.boundary(faces)):
        if extend_to is not None and _is_top(vertices, rim):
            tops.append(rim)
        else:
            openings.append(rim)
    parts = [faces]
    if extend_to is not None and tops:
        vertices, walls = _extension(vertices, tops, extend_to)
        parts.append(walls)
    covers = holes.cover(vertices, [part for rim in openings for part in holes.parted_at_the_deck(vertices, rim)])
    whole = np.vstack([*parts, *(cover.faces for cover in covers)])
    is_inward = signed_volume(vertices, whole) < 0
    return _Shell(
        solid=outward(vertices, whole),
        covers=covers,
        turned=len(faces) - turned if is_inward else turned,
        lowest_rim=min((vertices[rim, 2].min() for rim in tops), default=np.inf),
    )


def _is_top(vertices: Array, rim: Indices) -> bool:
    """Whether an opening is roughly level, more than a crack, and reaches the top of the mesh."""
    length, breadth, height = np.ptp(vertices, axis=0)
    area = holes.loop_area(vertices[rim])
    level = abs(area[2]) > max(0.8 * np.linalg.norm(area), 1e-4 * length * breadth)
    return bool(level and vertices[rim, 2].max() >= vertices[:, 2].max() - 1e-3 * height)


def _extension(vertices: Array, rims: list[Indices], height: float) -> tuple[Array, Indices]:
    """The vertices with new ones added, and the faces of upright walls on the rims and of a flat deck at `height`."""
    top = vertices[:, 2].max()
    if height <= top:
        raise SolverError(
            f"`extend_to` is {height:.6g} m, but the mesh already reaches z = {top:.6g} m",
            "give the z of the deck, above the top of the mesh",
        )
    faces = []
    raised_rims = []
    for rim in rims:
        raised = len(vertices) + np.arange(len(rim))
        vertices = np.vstack([vertices, np.column_stack([vertices[rim, :2], np.full(len(rim), height)])])
        after = np.roll(rim, -1)
        raised_after = np.roll(raised, -1)
        faces += [np.column_stack([after, rim, raised]), np.column_stack([after, raised, raised_after])]
        raised_rims.append(raised)
    return vertices, np.vstack([*faces, holes.flat_cover(vertices, raised_rims, np.eye(3)[:2])])


def _surface(solid: Solid) -> float:
    return surface_area(solid.vertices, solid.faces)


def _is_sheet(solid: Solid) -> bool:
    """Whether a closed patch has next to no thickness."""
    return solid.volume <= _IN_PLANE * solid.size * _surface(solid)


def _refuse_a_guess(shells: list[_Shell], closed: list[_Shell], vertices: Array, faces: Indices) -> None:
    """Refuse a mesh whose volume depends on how it was closed. `shells` are those of `closed` that have a volume."""
    covers = _covers(shells)
    is_certain = sum(cover.doubt for cover in covers) <= MOST_DOUBT * sum(shell.solid.volume for shell in shells)
    # Loose sheets that outweigh the closed part are the hull itself, in pieces.
    shell_area = sum(_surface(shell.solid) for shell in shells)
    is_whole = 2 * shell_area > sum(_surface(shell.solid) for shell in closed)
    is_still_open = bool(covers) and any(len(topology.boundary(shell.solid.faces)) for shell in shells)
    if is_whole and is_certain and not is_still_open:
        return
    edges = topology.boundary(faces)
    if not len(edges):
        raise SolverError("the mesh encloses no volume")
    worst = vertices[edges.ravel()] if is_certain else max(covers, key=lambda cover: cover.doubt).rim
    raise SolverError(
        f"the mesh has {len(edges)} open edges, and its volume would be a guess. "
        f"The worst opening spans {_extent(worst)}; the whole mesh spans {_extent(vertices)}",
        "close the mesh, or say `half = true` for a half hull, `close_deck = true` for an open deck, "
        '`extend_to` for a mesh that stops at the waterline, or `up = "y"` if y is up\n'
        + sketch(vertices, faces, edges),
    )


def _joined(solids: list[Solid]) -> tuple[Solid, bool]:
    """One solid of all the shells, and whether any of them overlapped."""
    if len(solids) == 1:
        return solids[0], False
    whole = booleans.union(solids)
    return whole, whole.volume < (1 - 1e-9) * sum(solid.volume for solid in solids)


def _describe_covers(covers: list[holes.Cover], solid: Solid) -> list[str]:
    least = _LEAST_OPENING * _surface(solid) if covers else 0
    openings = [cover for cover in covers if cover.flat and cover.area >= least]
    gaps = [cover for cover in covers if cover not in openings]
    lines = [f"A flat opening of {cover.area:.4g} m² was closed: {_extent(cover.rim)}." for cover in openings]
    if gaps:
        doubt = sum(cover.doubt for cover in gaps) / solid.volume
        lines.append(f"Small gaps covered: {len(gaps)}. They leave {100 * doubt:.2g} % of the volume in doubt.")
    return lines


def _describe_extension(shells: list[_Shell], vertices: Array, extend_to: float) -> list[str]:
    lines = [f"The open top was continued with upright sides to a deck at z = {extend_to:.6g} m."]
    low = min(shell.lowest_rim for shell in shells)
    if low < vertices[:, 2].max() - 0.01 * np.ptp(vertices[:, 2]):
        lines.append(
            f"Its edge was as low as z = {low:.4g} m, so this adds up to {extend_to - low:.3g} m of freeboard. "
            "If that edge is the deck's, use `close_deck = true` instead."
        )
    return lines


def _extent(points: Array) -> str:
    """The range of the points on each axis, in words."""
    # Adding zero turns -0.0 into 0.0.
    lows = np.round(points.min(axis=0), 6) + 0.0
    highs = np.round(points.max(axis=0), 6) + 0.0
    ranges = []
    for axis, low, high in zip("xyz", lows, highs, strict=True):
        if f"{low:.4g}" == f"{high:.4g}":
            ranges.append(f"{axis} = {low:.4g} m")
        else:
            ranges.append(f"{axis} = {low:.4g} to {high:.4g} m")
    return ", ".join(ranges)
