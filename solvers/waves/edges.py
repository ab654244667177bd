"""Resolving the flow round sharp edges, at no cost to each frequency.

Water speeds up without limit round a convex edge, so constant panels converge slowly there: the added mass of a heave
plate comes out several per cent too great. Only the Rankine part 1/r of the Green function has a hand in that, and it
is the same at every frequency. So the panels that touch an edge are cut into strips that narrow towards it, and the
strips are condensed out again. With D and S the Rankine dipole and source matrices of the strips, P the matrix that
gives each strip its panel's value, and Q the one that takes a panel's mean by area,

    Y = Q (1/2 + D)^-1,    1/2 + D' = (Y P)^-1,    S' = (Y P)^-1 Y S P

are the matrices on the panels that give the same mean potentials as the strips do.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from attrs import evolve, frozen
from numpy.typing import DTypeLike

from solvers.common import Array, Indices, Mask
from solvers.geometry.solid import area_vectors
from solvers.geometry.topology import edges_of
from solvers.waves.green import rankine_influence, vectors_and_centres
from solvers.waves.panels import Panels

# An edge is sharp where the surface turns by more than this.
_SHARP = np.radians(40)
# Where a panel is cut, as shares of its width from the edge. The first set that gives few enough strips is used.
_CUTS = ((0.03, 0.12, 0.27, 0.45), (0.04, 0.16, 0.45), (0.06, 0.3), (0.15,), ())
# On one part of a symmetric hull; a fine mesh may have this many times its panels.
_MOST_STRIPS = 4000
_MOST_STRIPS_PER_PANEL = 1.4
# As ratios of the distance from a source to the distance from its image: where strips count in full, and not at all.
_NEAR_AND_FAR = (0.4, 0.8)
_ROWS_AT_ONCE = 100
# A correction of a few per cent needs no more digits, so the strips' matrices are held in half the memory.
_PRECISION: DTypeLike = np.float32


@frozen(eq=False)
class Correction:
    """What is added to the panels' matrices, for one pattern of symmetry. Each has the shape (panels, panels)."""

    source: Array
    dipole: Array


@frozen(eq=False, kw_only=True)
class _Strips:
    """The strips that one part of a hull's panels are cut into, in the order of those panels."""

    corners: Array
    centres: Array
    parents: Indices
    """The number of each one's panel."""
    shares: Array
    """Each one's share of its panel's area."""


def corrections(panels: Panels) -> list[Correction] | None:
    """S' - S and D' - D for each pattern of symmetry, in the order of `Panels.patterns`.

    A hull with no sharp edge has None.
    """
    count = len(panels.faces)
    strips = _strips_of(panels)
    strip_count = len(strips.parents)
    if strip_count == count:
        return None
    first_strips = np.searchsorted(strips.parents, np.arange(count))

    patterns = panels.patterns
    plain = _influence_of_panels(panels)
    sources = np.empty((len(patterns), strip_count, count), dtype=_PRECISION)  # S P
    dipoles = np.empty((len(patterns), strip_count, strip_count), dtype=_PRECISION)  # D
    for rows, source, dipole in _influence_of_strips(panels, plain, strips):
        sources[:, rows] = np.tensordot(patterns, np.add.reduceat(source, first_strips, axis=2), 1)
        dipoles[:, rows] = np.tensordot(patterns, dipole, 1)

    found = []
    for signs, source, dipole in zip(patterns, sources, dipoles, strict=True):
        condensed = _condensed(source, dipole, strips, first_strips)
        for sign, of_image in zip(signs, plain.swapaxes(0, 1), strict=True):
            condensed -= sign * of_image
        found.append(Correction(source=condensed[0].astype(_PRECISION), dipole=condensed[1].astype(_PRECISION)))
    return found


def _condensed(source: Array, dipole: Array, strips: _Strips, first_strips: Indices) -> Array:
    """S' and D', with the shape (2, panels, panels), from the strips' S P and D.

    They are found in double precision, so that the number of threads, which orders the sums, changes no result.
    """
    from scipy.linalg import inv, lu_factor, lu_solve

    strip_count, count = source.shape
    matrix = dipole.astype(float)
    matrix[np.diag_indices(strip_count)] += 0.5
    factors = lu_factor(matrix.T, overwrite_a=True, check_finite=False)
    mean_by_area = np.zeros((strip_count, count), order="F")
    mean_by_area[np.arange(strip_count), strips.parents] = strips.shares
    response = lu_solve(factors, mean_by_area, overwrite_b=True, check_finite=False).T  # Y
    del matrix, factors
    inverse = inv(np.add.reduceat(response, first_strips, axis=1))  # (Y P)^-1
    condensed = np.stack([inverse @ (response @ source), inverse])
    condensed[1, np.arange(count), np.arange(count)] -= 0.5
    return condensed


def most_strips(count: float) -> float:
    """The most strips that this many panels, on one part of the hull, may be cut into."""
    return max(min(_MOST_STRIPS, (2 * len(_CUTS[0])) * count), _MOST_STRIPS_PER_PANEL * count)


def rougher(coarse: Panels, fine: Panels) -> Panels:
    """A coarser mesh with wider strips too, so that a comparison of the two shows the error left at the edges."""
    next_wider = min(_CUTS.index(_cuts_for(fine)) + 1, len(_CUTS) - 1)
    return evolve(coarse, edge_cuts=_CUTS[next_wider])


def _cuts_for(panels: Panels) -> tuple[float, ...]:
    if panels.edge_cuts is not None:
        return panels.edge_cuts
    allowed = most_strips(len(panels.faces))
    return next(cuts for cuts in _CUTS if len(cut_into_strips(panels, cuts)[0]) <= allowed)


def sharp_sides(panels: Panels) -> Mask:
    """Whether each side of each panel lies on a sharp convex edge. Side n runs from corner n to the next."""
    sides = edges_of(panels.faces)
    vectors = area_vectors(panels.vertices, panels.faces)
    normals = np.repeat(vectors / np.linalg.norm(vectors, axis=1, keepdims=True), 3, axis=0)
    centres = np.repeat(panels.centres, 3, axis=0)
    neighbour = _opposite_sides(sides, len(panels.vertices))
    # Across a plane of symmetry, a panel's neighbour is its own image.
    is_in_plane = (panels.vertices[sides] == 0).all(axis=1) & np.append(panels.symmetric, False)
    image = np.where(is_in_plane, -1, 1)
    is_bent = np.sum(normals * normals[neighbour] * image, axis=1) < np.cos(_SHARP)
    is_convex = np.sum(normals * (centres[neighbour] * image - centres), axis=1) < 0
    return (is_bent & is_convex).reshape(-1, 3)


def _opposite_sides(sides: Indices, vertex_count: int) -> Indices:
    """The number of the side that runs the other way along each side, or its own number where there is none."""
    keys = sides @ (vertex_count, 1)
    reversed_keys = sides @ (1, vertex_count)
    order = np.argsort(keys)
    nearest = order[np.minimum(np.searchsorted(keys[order], reversed_keys), len(keys) - 1)]
    return np.where(keys[nearest] == reversed_keys, nearest, np.arange(len(keys)))


def cut_into_strips(panels: Panels, cuts: tuple[float, ...]) -> tuple[Array, Indices]:
    """Four corners for each strip, and the number of its panel. A triangle has its last corner twice."""
    is_sharp = sharp_sides(panels)
    is_on_edge = np.isin(panels.faces, edges_of(panels.faces)[is_sharp.ravel()])
    strips = []
    parents = []
    for number, corners in enumerate(panels.vertices[panels.faces]):
        touches = is_on_edge[number]
        base = _base_side(corners, is_sharp[number], touches)
        start, end, tip = np.roll(corners, -base, axis=0)
        levels = [0.0, 1.0]
        if touches[base] and touches[(base + 1) % 3]:
            levels += cuts
        if touches[(base + 2) % 3]:
            # A tip has little area, so it needs no strip as narrow as the first.
            levels += [1 - cut for cut in cuts[1:] or cuts]
        for low, high in pairwise(sorted(set(levels))):
            strip = [start + low * (tip - start), end + low * (tip - end)]
            if high < 1:
                strip += [end + high * (tip - end), start + high * (tip - start)]
            else:
                strip += [tip, tip]
            strips.append(strip)
            parents.append(number)
    return np.array(strips), np.array(parents)


def _base_side(corners: Array, is_sharp: Mask, touches: Mask) -> int:
    """The side of a panel that its strips run along. `touches` says which of its corners lie on a sharp edge."""
    if is_sharp.any():
        lengths = np.linalg.norm(np.roll(corners, -1, axis=0) - corners, axis=1)
        return int(np.argmax(np.where(is_sharp, lengths, 0)))
    # The tip is the corner that is unlike the other two.
    is_tip = touches if touches.sum() == 1 else ~touches
    return (int(np.argmax(is_tip)) + 1) % 3


def _strips_of(panels: Panels) -> _Strips:
    corners, parents = cut_into_strips(panels, _cuts_for(panels))
    vectors, centres = vectors_and_centres(corners)
    areas = np.linalg.norm(vectors, axis=1)
    return _Strips(
        corners=corners,
        centres=centres,
        parents=parents,
        shares=areas / np.bincount(parents, areas)[parents],
    )


def _influence_of_panels(panels: Panels) -> Array:
    """The Rankine S and D of the uncut panels, with the shape (2, images, points, panels)."""
    corners = panels.vertices[panels.faces]
    points = panels.mirrors[:, None] * panels.centres
    influence = rankine_influence(corners[:, [0, 1, 2, 2]])
    return np.stack([np.array(influence(image), dtype=_PRECISION) for image in points], axis=1)


def _influence_of_strips(panels: Panels, plain: Array, strips: _Strips) -> Iterator[tuple[slice, Array, Array]]:
    """Some rows of S and D at a time, by image, point and strip. Far from a panel, they are its share of `plain`."""
    mirrors = panels.mirrors[:, None]
    middles = panels.centres
    parents = strips.parents
    influence = rankine_influence(strips.corners)
    for first in range(0, len(parents), _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        nearness = _nearness(mirrors * middles[parents[rows]], middles)[..., parents]
        points = (mirrors * strips.centres[rows]).reshape(-1, 3)
        near = np.reshape(influence(points), (2, *nearness.shape))
        far = plain[:, :, parents[rows]][..., parents] * strips.shares
        source, dipole = far + nearness * (near - far)
        yield rows, source, dipole


def _nearness(points: Array, sources: Array) -> Array:
    """A weight that is one where a source is far nearer than its image in the water's surface, and falls to zero.

    Where the two are as near, the rest of the Green function may cancel the Rankine part, so both are treated alike.
    """
    to_source = np.sum(points**2, axis=-1)[..., None] + np.sum(sources**2, axis=1) - 2 * points @ sources.T
    to_image = to_source + 4 * points[..., 2:] * sources[:, 2]
    ratio = np.sqrt(np.abs(to_source / to_image))
    return np.interp(ratio, _NEAR_AND_FAR, (1, 0))
