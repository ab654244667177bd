"""Radiation and diffraction at one frequency, by the direct method on Capytaine's influence matrices.

Everything is per unit of water density, and about the panels' origin.
"""

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Complex
from solvers.geometry.solid import area_vectors
from solvers.waves import edges
from solvers.waves.dispersion import decay, elevation, group_speed, wavenumber
from solvers.waves.green import influence
from solvers.waves.panels import Panels

# Under waves this short for the depth, and this far below the hull, the seabed makes no difference.
_DEEP_WAVES, _DEEP_CLEARANCE = 5, 3

_corrected: dict[tuple[object, ...], list[edges.Correction] | None] = {}


@frozen(eq=False)
class Solution:
    """The heading axis runs evenly round the circle from zero."""

    frequency: float
    added_mass: Array
    excitation: Complex
    """By heading and motion."""
    drift_fixed: Array
    """By heading and by surge, sway and yaw: the mean drift on the hull held still."""
    drift_cross: Complex
    """The same, by motion too: the real part of this times the motion adds to the drift."""
    drift_radiated: Complex
    """Hermitian forms in the motions: the radiated waves' energy flux as a force, and their x, y and yaw momentum."""


def memory_needed(count: float, copies: int) -> float:
    """The greater of the bytes for the strips at the edges, and for one frequency's matrices and factors."""
    part = count / copies
    strips = edges.most_strips(part)
    at_edges = 4 * (copies * (strips**2 + strips * part + 10 * part**2) + 3 * strips * part)
    each_frequency = 16 * part**2 * (1.1 * (2 * copies + 3) + copies / 2)
    return max(at_edges, each_frequency)


def solve(panels: Panels, depth: float, heading_count: int, frequency: float) -> Solution:
    k = wavenumber(frequency, depth)
    mirrors, vectors = panels.mirrors[:, None], area_vectors(panels.vertices, panels.faces)
    areas, corners = np.linalg.norm(vectors, axis=1), panels.vertices[panels.faces]
    # The seabed sees a hull of scattered parts as it would a disc of their area.
    radius = min(panels.reach, np.sqrt(len(mirrors) * areas.sum() / np.pi))
    if k * depth > _DEEP_WAVES and depth - panels.draught > _DEEP_CLEARANCE * radius:
        depth, k = np.inf, wavenumber(frequency, np.inf)
    points = mirrors * np.vstack([corners.mean(axis=1), panels.inner_points])
    centres, normals = (
        (mirrors * corners.mean(axis=1)).reshape(-1, 3),
        (mirrors * vectors / areas[:, None]).reshape(-1, 3),
    )
    areas, modes = np.tile(areas, len(mirrors)), np.hstack([normals, np.cross(centres, normals)])
    headings = 2 * np.pi * np.arange(heading_count) / heading_count

    # Three points to a panel make the incident wave's moments exact in long waves. Roll about the centre of gravity
    # is a small difference of these, and must agree with the exact GM.
    undisturbed, slopes = (
        np.zeros((heading_count, 6), dtype=complex),
        np.zeros((heading_count, len(areas)), dtype=complex),
    )
    facing = np.column_stack([np.cos(headings), np.sin(headings)]) @ normals[:, :2].T
    for corner in range(3):
        places = centres / 2 + (mirrors * corners[:, corner]).reshape(-1, 3) / 2
        wave, (level, rising) = elevation(k, headings, places) / 3, decay(k, places[:, 2], depth)
        undisturbed -= (wave * (level * areas)) @ np.hstack([normals, np.cross(places, normals)])
        slopes += k * wave * (normals[:, 2] * rising - 1j * facing * level)

    # Pressure heads: of the waves radiated by unit motions, then of those scattered from unit waves.
    fluxes = np.hstack([modes * frequency**2 / GRAVITY, -slopes.T])
    heads = _potentials(panels, points, float(k), depth, fluxes.reshape(len(mirrors), len(corners), -1)).reshape(
        fluxes.shape
    )
    loads = -GRAVITY * (modes * areas[:, None]).T @ heads
    # Left as slightly unsymmetric as it comes, for its errors then cancel those of the excitation in long waves.
    added_mass = loads[:, :6].real / frequency**2
    # Kochin functions, by the direction in which the waves leave.
    level, rising = decay(k, centres[:, 2], depth)
    leaving = elevation(k, headings, centres).conj() * areas
    far = (leaving * level) @ fluxes - (leaving * k * (1j * facing * level + normals[:, 2] * rising)) @ heads
    excitation = GRAVITY * undisturbed + loads[:, 6:].T
    return Solution(frequency, added_mass, excitation, *_drift_forms(far, headings, frequency, k, depth))


def _edge_corrections(panels: Panels) -> list[edges.Correction] | None:
    """Kept for the next frequency, by the panels' shape, since a worker gets a new copy of them each time."""
    shape = (panels.vertices.tobytes(), panels.faces.tobytes(), panels.symmetric.tobytes(), panels.edge_cuts)
    if shape not in _corrected:
        _corrected.clear()
        _corrected[shape] = edges.corrections(panels)
    return _corrected[shape]


def _potentials(panels: Panels, points: Array, k: float, depth: float, fluxes: Complex) -> Complex:
    """Each pattern of symmetry is solved on one part of the hull alone."""
    from scipy.linalg import hadamard, lu_factor, lu_solve

    copies, count = len(points), len(panels.faces)
    at_edges = _edge_corrections(panels)
    source, dipole = influence(panels, points.reshape(-1, 3), k, depth)
    rows = [slice(copy * points.shape[1], (copy + 1) * points.shape[1]) for copy in range(copies)]
    potentials = np.zeros(fluxes.shape, dtype=complex)

    def folded(whole: Complex, signs: Array) -> Complex:
        matrix = whole[rows[0]].copy(order="F")
        for sign, row in zip(signs[1:], rows[1:], strict=True):
            (np.add if sign > 0 else np.subtract)(matrix, whole[row], out=matrix)
        return matrix

    for pattern, signs in enumerate(hadamard(copies)):
        sources, matrix = folded(source, signs), folded(dipole, signs)
        if at_edges:
            sources[:count] += at_edges[pattern].source
            matrix[:count] += at_edges[pattern].dipole
        # The matrices go with exp(-iωt), so the problem is conjugated on the way in and out.
        known = sources @ np.tensordot(signs / copies, fluxes, 1).conj()
        matrix[np.arange(count), np.arange(count)] += 0.5
        factors = lu_factor(matrix[:count], check_finite=False)
        # At an irregular frequency the hull's equations alone are singular. Those of the inner points are added
        # in the least-squares sense, as a correction of small rank.
        inner = lu_solve(factors, matrix[count:].T, trans=1, check_finite=False).T
        misfit = np.linalg.solve(np.eye(len(inner)) + inner @ inner.conj().T, known[count:] - inner @ known[:count])
        solved = lu_solve(factors, known[:count] + inner.conj().T @ misfit, check_finite=False)
        potentials += signs[:, None, None] * solved.conj()
    return potentials


def _drift_forms(
    far: Complex, headings: Array, frequency: float, k: Array, depth: float
) -> tuple[Array, Complex, Complex]:
    """The momentum that scattered and radiated waves carry off, by Maruo's and Newman's far-field formulas.

    The incident wave's share of the force is found from the balance of energy, so no large terms cancel in long waves.
    """
    count = len(headings)
    orders = np.fft.fftfreq(count, 1 / count) * (np.arange(count) != count / 2)
    turning = np.fft.ifft(1j * orders[:, None] * np.fft.fft(far, axis=0), axis=0)
    scale = GRAVITY**3 * k**2 / (8 * frequency**3 * group_speed(frequency, depth) * count)
    weighted = [far, np.cos(headings)[:, None] * far, np.sin(headings)[:, None] * far, 1j * turning / k]
    energy, x, y, spin = (scale * far.conj().T @ other for other in weighted)
    own, cosine, sine = 6 + np.arange(count), np.cos(headings)[:, None], np.sin(headings)[:, None]
    forms = np.stack([cosine * energy[own] - x[own], sine * energy[own] - y[own], -spin[own]], axis=1)
    forward = -(GRAVITY**2) / (2 * frequency**2) * turning
    fixed = forms[np.arange(count), :, own].real - np.outer(forward[np.arange(count), own].real, (0, 0, 1))
    cross = 2 * forms[..., :6]
    cross[:, 2] -= forward[:, :6]
    return fixed, cross, np.array([form[:6, :6] for form in (energy, x, y, spin)])
