"""Radiation and diffraction at one frequency, by the direct method on the matrices of `influence`.

Everything is per unit of water density, and about the panels' origin. A potential is given as its pressure head.
"""

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Complex, Indices
from solvers.geometry.solid import area_vectors
from solvers.waves import edges, influence
from solvers.waves.dispersion import decay, elevation, group_speed, wavenumber
from solvers.waves.panels import Panels

# The seabed makes no difference where kh is above the first of these, and it lies the second of them, in radii of the
# hull, below the keel.
_DEEP_WAVES = 5
_DEEP_CLEARANCE = 3


@frozen(eq=False, kw_only=True)
class Solution:
    """The loads at one frequency. The heading axis runs evenly round the circle from zero."""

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


@frozen(eq=False, kw_only=True)
class _Surface:
    """The whole wetted surface, with a row for each panel of each mirror image in turn."""

    corners: Array
    centres: Array
    normals: Array
    areas: Array
    modes: Array
    """How far each of the six motions moves the panel along its normal."""


def memory_needed(count: float, copies: int) -> float:
    """The greater of the bytes for the strips at the edges, and for one frequency's matrices and factors."""
    part = count / copies
    strips = edges.most_strips(part)
    at_edges = 4 * copies * (strips**2 + strips * part + 4 * part**2) + 8 * (
        strips**2 + 2 * strips * part + 4 * part**2
    )
    # With the inner points there are 1.1 points to a panel. For each pattern, S and D have two Rankine terms of 4 bytes
    # and their sum of 8. One pattern at a time is solved in 16 bytes.
    each_frequency = 1.1 * part**2 * (32 * copies + 32)
    return max(at_edges, each_frequency)


def solve(panels: Panels, depth: float, heading_count: int, frequency: float) -> Solution:
    """The six radiation problems, and the diffraction problem for each heading, on one set of matrices.

    A unit motion j has the flux ∂φ/∂n = ω² nⱼ / g, and a scattered wave cancels the flux of the incident one.
    The load in motion i is -g ∫ φ nᵢ dS. Of headings that are mirror images of each other, only the first is solved.
    """
    if _is_as_deep_water(panels, depth, frequency):
        depth = np.inf
    k = wavenumber(frequency, depth)
    surface = _whole_surface(panels)
    headings = 2 * np.pi * np.arange(heading_count) / heading_count
    facing = np.outer(np.cos(headings), surface.normals[:, 0]) + np.outer(np.sin(headings), surface.normals[:, 1])
    images = _mirrored_headings(panels.mirrors, heading_count)
    solved = np.unique(images.min(axis=0))
    froude_krylov, incident_fluxes = _incident_waves(surface, headings[solved], facing[solved], k, depth)

    # A column for the wave radiated by each unit motion, then for that scattered from each unit wave.
    fluxes = np.hstack([surface.modes * frequency**2 / GRAVITY, -incident_fluxes.T])
    heads = _pressure_heads(panels, float(k), depth, fluxes)
    loads = -GRAVITY * _product((surface.modes * surface.areas[:, None]).T, heads)

    # Kochin functions, by the direction in which the waves leave.
    level, rising = decay(k, surface.centres[:, 2], depth)
    leaving = elevation(k, headings, surface.centres).conj() * surface.areas
    leaving_slope = leaving * k * (1j * facing * level + surface.normals[:, 2] * rising)
    kochin = _product(leaving * level, fluxes) - _product(leaving_slope, heads)

    excitation = np.empty((heading_count, 6), dtype=complex)
    scattered = np.empty((heading_count, heading_count), dtype=complex)
    for mirror, image in zip(panels.mirrors, images, strict=True):
        # A moment is mirrored as a force is, and reversed too if the image is left-handed.
        signs = np.concatenate([mirror, mirror * mirror.prod()])
        excitation[image[solved]] = (GRAVITY * froude_krylov + loads[:, 6:].T) * signs
        scattered[:, image[solved]] = kochin[image, 6:]
    all_waves = np.hstack([kochin[:, :6], scattered])
    drift_fixed, drift_cross, drift_radiated = _drift_forms(all_waves, headings, frequency, k, depth)
    return Solution(
        frequency=frequency,
        # Left as slightly unsymmetric as it comes, for its errors then cancel those of the excitation in long waves.
        added_mass=loads[:, :6].real / frequency**2,
        excitation=excitation,
        drift_fixed=drift_fixed,
        drift_cross=drift_cross,
        drift_radiated=drift_radiated,
    )


def _is_as_deep_water(panels: Panels, depth: float, frequency: float) -> bool:
    areas = np.linalg.norm(area_vectors(panels.vertices, panels.faces), axis=1)
    # The seabed sees a hull of scattered parts as it would a disc of their area.
    radius = min(panels.reach, np.sqrt(len(panels.mirrors) * areas.sum() / np.pi))
    is_short = wavenumber(frequency, depth) * depth > _DEEP_WAVES
    return bool(is_short and depth - panels.draught > _DEEP_CLEARANCE * radius)


def _mirrored_headings(mirrors: Array, count: int) -> Indices:
    """The number of the heading that each mirror turns each heading into, of an even `count` round the circle."""
    images = np.tile(np.arange(count), (len(mirrors), 1))
    images[mirrors[:, 0] < 0] = count // 2 - np.arange(count)
    images[mirrors[:, 1] < 0] *= -1
    return images % count


def _whole_surface(panels: Panels) -> _Surface:
    mirrors = panels.mirrors[:, None]
    vectors = area_vectors(panels.vertices, panels.faces)
    areas = np.linalg.norm(vectors, axis=1)
    centres = (mirrors * panels.centres).reshape(-1, 3)
    normals = (mirrors * vectors / areas[:, None]).reshape(-1, 3)
    return _Surface(
        corners=panels.whole(),
        centres=centres,
        normals=normals,
        areas=np.tile(areas, len(mirrors)),
        modes=np.hstack([normals, np.cross(centres, normals)]),
    )


def _incident_waves(
    surface: _Surface, headings: Array, facing: Array, k: Array, depth: float
) -> tuple[Complex, Complex]:
    """The Froude-Krylov loads over g, by heading and motion; and the waves' flux, by heading and panel.

    `facing` is the component of each panel's normal along each heading. Three points to a panel make the moments exact
    in long waves. Roll about the centre of gravity is a small difference of these, and must agree with the exact GM.
    """
    normals = surface.normals
    loads = np.zeros((len(headings), 6), dtype=complex)
    fluxes = np.zeros((len(headings), len(normals)), dtype=complex)
    for corner in range(3):
        places = surface.centres / 2 + surface.corners[:, corner] / 2
        wave = elevation(k, headings, places) / 3
        level, rising = decay(k, places[:, 2], depth)
        loads -= _product(wave * (level * surface.areas), np.hstack([normals, np.cross(places, normals)]))
        fluxes += k * wave * (normals[:, 2] * rising - 1j * facing * level)
    return loads, fluxes


def _pressure_heads(panels: Panels, k: float, depth: float, fluxes: Complex) -> Complex:
    """Solves (1/2 + D) φ = S ∂φ/∂n, a pattern of symmetry at a time.

    `fluxes` and the result have the shape (panels of the whole surface, problems).
    """
    copies = len(panels.mirrors)
    fluxes_by_image = fluxes.reshape(copies, len(panels.faces), -1)
    heads = np.zeros(fluxes_by_image.shape, dtype=complex)
    for signs, source, dipole in zip(panels.patterns, *influence.matrices(panels, k, depth), strict=True):
        # The matrices go with exp(-iωt), so the problem is conjugated on the way in and out.
        known = _product(source.T, np.einsum("m,mpj->pj", signs / copies, fluxes_by_image).conj())
        heads += signs[:, None, None] * _least_squares(dipole.T, known).conj()
    return heads.reshape(fluxes.shape)


def _least_squares(matrix: Complex, known: Complex) -> Complex:
    """Solves the hull's equations, which are the square top of `matrix`, together with those of the inner points.

    At an irregular frequency the hull's alone are singular. The others are added in the least-squares sense, as a
    correction of small rank.
    """
    from scipy.linalg import lu_factor, lu_solve

    count = matrix.shape[1]
    # The order of the sums depends on the number of threads. In double precision that changes no digit that is shown.
    factors = lu_factor(matrix[:count].astype(complex, order="F"), overwrite_a=True, check_finite=False)
    if len(matrix) == count:
        return lu_solve(factors, known, check_finite=False)
    inner = lu_solve(factors, matrix[count:].T.astype(complex), trans=1, check_finite=False).T
    gram = lu_factor(np.eye(len(inner)) + _product(inner, inner.conj().T), check_finite=False)
    misfit = lu_solve(gram, known[count:] - _product(inner, known[:count]), check_finite=False)
    return lu_solve(factors, known[:count] + _product(inner.conj().T, misfit), check_finite=False)


def _product(first: Complex, second: Complex) -> Complex:
    """`first @ second` in double precision, by SciPy's BLAS, which also finds the factors.

    numpy has a BLAS of its own. Its threads spin for a while after each use, and would take the cores from SciPy's.
    """
    from scipy.linalg.blas import zgemm

    return zgemm(1, first, second)


def _drift_forms(
    kochin: Complex, headings: Array, frequency: float, k: Array, depth: float
) -> tuple[Array, Complex, Complex]:
    """The momentum that scattered and radiated waves carry off, by Maruo's and Newman's far-field formulas.

    With H(θ) the Kochin function of all the waves that leave, and β the heading, the mean drift goes as

        surge: ∮ |H|² (cos β - cos θ) dθ,    sway: ∮ |H|² (sin β - sin θ) dθ,    yaw: Im ∮ H* H′ dθ / k,

    and yaw has a term in H′(β) besides. The incident wave's share of the force is found from the balance of energy, so
    no large terms cancel in long waves. `kochin` has the shape (directions, 6 + headings). The three results are
    the `drift_` fields of `Solution`.
    """
    count = len(headings)
    orders = np.fft.fftfreq(count, 1 / count)
    orders[np.arange(count) == count / 2] = 0
    derivative = np.fft.ifft(1j * orders[:, None] * np.fft.fft(kochin, axis=0), axis=0)
    cosine = np.cos(headings)[:, None]
    sine = np.sin(headings)[:, None]
    scale = GRAVITY**3 * k**2 / (8 * frequency**3 * group_speed(frequency, depth) * count)
    weighted = [kochin, cosine * kochin, sine * kochin, 1j * derivative / k]
    energy, x, y, spin = (scale * _product(kochin.conj().T, other) for other in weighted)

    each = np.arange(count)
    scattered = 6 + each
    forms = np.stack(
        [cosine * energy[scattered] - x[scattered], sine * energy[scattered] - y[scattered], -spin[scattered]], axis=1
    )
    with_incident = -(GRAVITY**2) / (2 * frequency**2) * derivative
    fixed = forms[each, :, scattered].real - np.outer(with_incident[each, scattered].real, (0, 0, 1))
    cross = 2 * forms[..., :6]
    cross[:, 2] -= with_incident[:, :6]
    radiated = np.array([form[:6, :6] for form in (energy, x, y, spin)])
    return fixed, cross, radiated
