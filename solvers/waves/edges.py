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
from typing import Any

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Indices, Mask
from solvers.geometry.solid import area_vectors
from solvers.geometry.topology import edges_of
from solvers.waves.green import rankine_influence
from solvers.waves.panels import Panels

_SHARP = np.radians(40)
# Where a panel is cut, as shares of its width from the edge. The first set that gives few enough strips is used.
_CUTS = ((0.03, 0.12, 0.27, 0.45), (0.04, 0.16, 0.45), (0.06, 0.3), (0.15,), ())
# On one part of a symmetric hull; a fine mesh may have this many times its panels.
_MOST_STRIPS, _MOST_STRIPS_PER_PANEL = 4000, 1.4
# As ratios of the distance from a source to the distance from its image: where strips count in full, and not at all.
_NEAR_AND_FAR = (0.4, 0.8)
_ROWS_AT_ONCE = 100
# A correction of a few per cent needs no more digits, and takes half the time and the memory.
_PRECISION: Any = np.float32


@frozen(eq=False)
class Correction:
    """To add to the panels' matrices, for one pattern of symmetry."""

    source: Array
    dipole: Array


def corrections(panels: Panels) -> list[Correction] | None:
    """In the order of the rows of Hadamard's matrix. None for a hull with no sharp edge."""
    from scipy.linalg import hadamard, inv, lu_factor, lu_solve

    count = len(panels.faces)
    strips, parents = cut_into_strips(panels, _cuts_for(panels))
    if len(strips) == count:
        return None
    areas, centres = _areas_and_centres(strips)
    shares = areas / np.bincount(parents, areas)[parents]
    firsts = np.searchsorted(parents, np.arange(count))
    mean = np.zeros((len(strips), count), dtype=_PRECISION)
    mean[np.arange(len(strips)), parents] = shares

    patterns = hadamard(len(panels.mirrors)).astype(_PRECISION)
    plain = _of_panels(panels)
    sources = np.empty((len(patterns), len(strips), count), dtype=_PRECISION)
    dipoles = np.empty((len(patterns), len(strips), len(strips)), dtype=_PRECISION)
    for rows, source, dipole in _of_strips(panels, plain, strips, centres, parents, shares):
        sources[:, rows] = np.tensordot(patterns, np.add.reduceat(source, firsts, axis=2), 1)
        dipoles[:, rows] = np.tensordot(patterns, dipole, 1)

    found = []
    for signs, source, dipole in zip(patterns, sources, dipoles, strict=True):
        plain_source, plain_dipole = (np.tensordot(signs, matrices, 1) for matrices in plain)
        for matrix in (dipole, plain_dipole):
            matrix[np.diag_indices(len(matrix))] += 0.5
        response = lu_solve(lu_factor(dipole.T, overwrite_a=True, check_finite=False), mean, check_finite=False).T
        condensed = inv(np.add.reduceat(response, firsts, axis=1))
        found.append(Correction(source=condensed @ (response @ source) - plain_source, dipole=condensed - plain_dipole))
    return found


def most_strips(count: float) -> float:
    """For this many panels on one part of the hull."""
    return max(min(_MOST_STRIPS, (2 * len(_CUTS[0])) * count), _MOST_STRIPS_PER_PANEL * count)


def rougher(coarse: Panels, fine: Panels) -> Panels:
    """A coarser mesh with wider strips too, so that a comparison of the two shows the error left at the edges."""
    return evolve(coarse, edge_cuts=_CUTS[min(_CUTS.index(_cuts_for(fine)) + 1, len(_CUTS) - 1)])


def _cuts_for(panels: Panels) -> tuple[float, ...]:
    if panels.edge_cuts is not None:
        return panels.edge_cuts
    return next(cuts for cuts in _CUTS if len(cut_into_strips(panels, cuts)[0]) <= most_strips(len(panels.faces)))


def sharp_sides(panels: Panels) -> Mask:
    """By panel and side, whether it lies on a sharp convex edge. Side n runs from corner n to the next."""
    corners, edges = panels.vertices[panels.faces], edges_of(panels.faces)
    vectors = area_vectors(panels.vertices, panels.faces)
    normals = np.repeat(vectors / np.linalg.norm(vectors, axis=1, keepdims=True), 3, axis=0)
    centres = np.repeat(corners.mean(axis=1), 3, axis=0)
    keys, wanted = edges @ (len(panels.vertices), 1), edges @ (1, len(panels.vertices))
    order = np.argsort(keys)
    other = order[np.minimum(np.searchsorted(keys[order], wanted), len(keys) - 1)]
    other = np.where(keys[other] == wanted, other, np.arange(len(keys)))
    # Across a plane of symmetry, a panel's neighbour is its own image.
    in_plane = (panels.vertices[edges] == 0).all(axis=1) & np.append(panels.symmetric, False)
    image = np.where(in_plane, -1, 1)
    is_bent = np.sum(normals * normals[other] * image, axis=1) < np.cos(_SHARP)
    is_convex = np.sum(normals * (centres[other] * image - centres), axis=1) < 0
    return (is_bent & is_convex).reshape(-1, 3)


def cut_into_strips(panels: Panels, cuts: tuple[float, ...]) -> tuple[Array, Indices]:
    """Four corners for each strip, and the number of its panel. A triangle has its last corner twice."""
    sharp = sharp_sides(panels)
    on_edge = np.isin(panels.faces, edges_of(panels.faces)[sharp.ravel()])
    strips, parents = [], []
    for number, corners in enumerate(panels.vertices[panels.faces]):
        touches = on_edge[number]
        # The strips run along the base: the longest sharp side, or else the side that is unlike its opposite corner.
        if sharp[number].any():
            base = int(np.argmax(sharp[number] * np.linalg.norm(np.roll(corners, -1, axis=0) - corners, axis=1)))
        else:
            base = (int(np.argmax(touches if touches.sum() == 1 else ~touches)) + 1) % 3
        start, end, tip = np.roll(corners, -base, axis=0)
        levels = [0.0, 1.0]
        if touches[base] and touches[(base + 1) % 3]:
            levels += cuts
        if touches[(base + 2) % 3]:
            # A tip has little area, so it needs no strip as narrow as the first.
            levels += [1 - cut for cut in cuts[1:] or cuts]
        for low, high in pairwise(sorted(set(levels))):
            left, right = (corner + np.array([[low], [high]]) * (tip - corner) for corner in (start, end))
            strips.append([left[0], right[0], right[1], left[1]] if high < 1 else [left[0], right[0], tip, tip])
            parents.append(number)
    return np.array(strips), np.array(parents)


def _areas_and_centres(strips: Array) -> tuple[Array, Array]:
    halves = strips[:, [[0, 1, 2], [0, 2, 3]]]
    sides = halves[:, :, 1:] - halves[:, :, :1]
    areas = np.linalg.norm(np.cross(sides[:, :, 0], sides[:, :, 1]), axis=2) / 2
    return areas.sum(axis=1), np.einsum("nh,nhx->nx", areas, halves.mean(axis=2)) / areas.sum(axis=1)[:, None]


def _of_panels(panels: Panels) -> Array:
    """S and D, each by image, point and panel."""
    corners = panels.vertices[panels.faces]
    points = panels.mirrors[:, None] * corners.mean(axis=1)
    matrices = rankine_influence(corners[:, [0, 1, 2, 2]])(points.reshape(-1, 3))
    return np.array(matrices, dtype=_PRECISION).reshape(2, *points.shape[:2], -1)


def _of_strips(
    panels: Panels, plain: Array, strips: Array, centres: Array, parents: Indices, shares: Array
) -> Iterator[tuple[slice, Array, Array]]:
    """Some rows of S and D at a time, by image, point and strip. Far from a panel, they are its share of `plain`."""
    mirrors = panels.mirrors[:, None]
    middles = panels.vertices[panels.faces].mean(axis=1)
    influence = rankine_influence(strips)
    for first in range(0, len(strips), _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        nearness = _nearness(mirrors * middles[parents[rows]], middles)[..., parents]
        near = np.reshape(influence((mirrors * centres[rows]).reshape(-1, 3)), (2, *nearness.shape))
        far = plain[:, :, parents[rows]][..., parents] * shares
        source, dipole = far + nearness * (near - far)
        yield rows, source, dipole


def _nearness(points: Array, sources: Array) -> Array:
    """One where a source is far nearer than its image in the water's surface, falling to zero where it is not.

    There the rest of the Green function may cancel the Rankine part, so the two must be treated alike.
    """
    squares = np.sum(points**2, axis=-1)[..., None] + np.sum(sources**2, axis=1) - 2 * points @ sources.T
    ratio = np.sqrt(np.abs(squares / (squares + 4 * points[..., 2:] * sources[:, 2])))
    return np.interp(ratio, _NEAR_AND_FAR, (1, 0))
