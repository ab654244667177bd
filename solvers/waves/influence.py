"""The matrices of the equation (1/2 + D) φ = S ∂φ/∂n, where S = ∫ G dS and D = ∫ ∂G/∂n dS over each panel.

They are the sum of the Rankine terms, which are the same at every frequency and are kept, and of the wave term.

Any flow is a sum of flows that are even or odd about each plane of symmetry. Each such pattern has its own S and D, on
one part of the hull alone, so the matrices have the shape (patterns, panels, points). They are held in single
precision, whose rounding is a thousandth of the error of the Green function. They go with exp(-iωt), as Capytaine does.
"""

import numpy as np

from solvers.common import Array, Complex, SolverError
from solvers.numerics.kernel_use import loading
from solvers.waves import edges
from solvers.waves.green import rankine_influence
from solvers.waves.panels import Panels
from solvers.waves.wave_term import add_wave_term

_POINTS_AT_ONCE = 200

# The Rankine terms of the panels that were solved last, as S and then D. A worker gets a new copy of the panels for
# each frequency, so they are known by their shape.
_without_seabed_by_shape: dict[tuple[object, ...], Array] = {}
_of_seabed_by_depth: dict[float, Array] = {}


def matrices(panels: Panels, k: float, depth: float) -> tuple[Complex, Complex]:
    """S and 1/2 + D, for waves of this wavenumber. The inner points have no 1/2."""
    arrays = (panels.vertices, panels.faces, panels.symmetric, panels.inner_points)
    shape = (*(array.tobytes() for array in arrays), panels.edge_cuts)
    # Only the first frequency pays for this, so it is counted apart from the pace at which the rest will be solved.
    with loading():
        if shape not in _without_seabed_by_shape:
            _without_seabed_by_shape.clear()
            _of_seabed_by_depth.clear()
            _without_seabed_by_shape[shape] = _without_seabed(panels)
        if np.isfinite(depth) and depth not in _of_seabed_by_depth:
            _of_seabed_by_depth.clear()
            _of_seabed_by_depth[depth] = _rankine_term(panels, _reflected(panels.points, -depth))

    both = _without_seabed_by_shape[shape].astype(np.complex64)
    if np.isfinite(depth):
        both += _of_seabed_by_depth[depth]
    source, dipole = both
    add_wave_term(panels, k, depth, source, dipole)
    return source, dipole


def _without_seabed(panels: Panels) -> Array:
    """The terms of the source itself and of its image in the surface, with the strips at the edges and the 1/2."""
    count = len(panels.faces)
    at_edges = edges.corrections(panels)
    both = _rankine_term(panels, panels.points)
    both += _rankine_term(panels, _reflected(panels.points, 0))
    source, dipole = both
    for pattern, correction in enumerate(at_edges or ()):
        source[pattern, :, :count] += correction.source.T
        dipole[pattern, :, :count] += correction.dipole.T
    dipole[:, np.arange(count), np.arange(count)] += 0.5
    return both


def _reflected(points: Array, height: float) -> Array:
    """The images of points in a level plane. A source acts on these as its own image does on the points."""
    return points * (1, 1, -1) + (0, 0, 2 * height)


def _rankine_term(panels: Panels, points: Array) -> Array:
    """S and D of -1/4πr at some points, with the shape (2, patterns, panels, points)."""
    patterns = panels.patterns
    influence = rankine_influence(panels.vertices[panels.faces[:, [0, 1, 2, 2]]])
    both: np.ndarray = np.empty((2, len(patterns), len(panels.faces), len(points)), dtype=np.float32)
    for first in range(0, len(points), _POINTS_AT_ONCE):
        some = slice(first, first + _POINTS_AT_ONCE)
        by_image = np.array([influence(mirror * points[some]) for mirror in panels.mirrors])
        both[..., some] = np.einsum("qm,mkip->kqpi", patterns, by_image)
    if not np.isfinite(both.sum()):
        raise SolverError("the Green function cannot be evaluated on these panels")
    return both
