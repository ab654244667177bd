"""A tensioned beam of cubic Hermite elements.

Each node has two freedoms, a deflection and then a slope. A matrix is kept in LAPACK's banded form, in which the
entry (i, j) is at `[BANDWIDTH + i - j, j]`.
"""

import numpy as np
from numpy.polynomial import legendre, polynomial

from solvers.common import Array

BANDWIDTH = 3
"""The diagonals on each side of the main one, and so also the main one's row in the banded form."""
_GAUSS_POINTS, _GAUSS_WEIGHTS = legendre.leggauss(3)
_HERMITE = np.array([[1, 0, 0, 0], [0, 1, 0, 0], [-3, -2, 3, -1], [2, 1, -2, 1.0]])
"""The shape functions of an element of unit length, by power and freedom."""
_NEWTON_STEPS = 8


class Beam:
    """A mesh on `nodes`. Properties and loads are given at its Gauss `points`, by element and point."""

    def __init__(self, nodes: Array) -> None:
        sizes = np.diff(nodes)[:, None]
        shares = (_GAUSS_POINTS + 1) / 2
        self.nodes = nodes
        self.points = nodes[:-1, None] + sizes * shares
        self.weights = sizes * _GAUSS_WEIGHTS / 2
        """The length for which each point stands."""
        self._freedoms = 2 * np.arange(len(sizes))[:, None] + np.arange(4)
        self._shapes = [self._shapes_at(shares, derivative) for derivative in range(3)]

    def _shapes_at(self, shares: Array, derivative: int) -> Array:
        """A derivative of the shape functions at shares of each element's length, by element, share and freedom."""
        on_unit_length = polynomial.polyval(shares, polynomial.polyder(_HERMITE, derivative)).T
        return on_unit_length * np.diff(self.nodes)[:, None, None] ** (np.array([0, 1, 0, 1]) - derivative)

    def bands(self, values: Array | float, derivative: int) -> Array:
        """The banded matrix ∫ v Nᵢ⁽ⁿ⁾ Nⱼ⁽ⁿ⁾ dx, for `values` v and a derivative n of the shape functions.

        It is that of mass or damping for n = 0, of tension for n = 1, and of bending for n = 2.
        """
        shapes = self._shapes[derivative]
        of_elements = np.einsum("ep,epi,epj->eij", self.weights * values, shapes, shapes)
        bands = np.zeros((2 * BANDWIDTH + 1, 2 * len(self.nodes)))
        for row, column in np.ndindex(4, 4):
            bands[BANDWIDTH + row - column, self._freedoms[:, column]] += of_elements[:, row, column]
        return bands

    def nodal(self, loads: Array) -> Array:
        """The load on each freedom, ∫ f Nᵢ dx, from loads f on each metre at `points`. Further axes are kept."""
        weighted_shapes = (self.weights[..., None] * self._shapes[0]).swapaxes(1, 2)
        of_elements = weighted_shapes @ loads.reshape(*self.points.shape, -1)
        total = np.zeros((len(self.nodes), 2, of_elements.shape[-1]), dtype=of_elements.dtype)
        total[:-1] += of_elements[:, :2]
        total[1:] += of_elements[:, 2:]
        return total.reshape(2 * len(self.nodes), *loads.shape[2:])

    def deflections(self, state: Array) -> Array:
        """The deflections at `points`, from a state by freedom. Further axes are kept."""
        return (self._shapes[0] @ self._by_element(state)).reshape(*self.points.shape, *state.shape[1:])

    def curvatures(self, state: Array) -> Array:
        """The curvatures at the nodes: from the element below each, and for the last from that above."""
        at_ends = self._shapes_at(np.array([0.0, 1.0]), 2) @ self._by_element(state)
        return np.concatenate([at_ends[:, 0], at_ends[-1:, 1]]).reshape(len(self.nodes), *state.shape[1:])

    def _by_element(self, state: Array) -> Array:
        return state.reshape(len(state), -1)[self._freedoms]


def solve_held(bands: Array, loads: Array, held: int) -> Array:
    """Solve banded equations in which the first `held` freedoms simply take the values in their rows of `loads`."""
    from scipy.linalg import solve_banded

    bands = bands.copy()
    for row in range(held):
        for column in range(row + BANDWIDTH + 1):
            bands[BANDWIDTH + row - column, column] = 1 if row == column else 0
    return solve_banded((BANDWIDTH, BANDWIDTH), bands, loads)


def square_matrix(bands: Array) -> Array:
    """A banded matrix, written out in full."""
    size = bands.shape[1]
    matrix = np.zeros((size, size))
    for offset in range(-BANDWIDTH, BANDWIDTH + 1):
        matrix += np.diag(bands[BANDWIDTH - offset, max(offset, 0) : size + min(offset, 0)], offset)
    return matrix


def cantilever_modes(nodes: Array, count: int) -> Array:
    """The first modes of a uniform cantilever of length L, by freedom and mode.

    Each is cosh z − cos z − s (sinh z − sin z), with z = λ x / L and s = (cosh λ + cos λ) / (sinh λ + sin λ). The λ are
    the roots of cos λ cosh λ = −1.
    """
    roots = (np.arange(count) + 0.5) * np.pi
    for _ in range(_NEWTON_STEPS):
        roots += (np.cos(roots) + 1 / np.cosh(roots)) / (np.sin(roots) + np.tanh(roots) / np.cosh(roots))
    z = np.outer(nodes / nodes[-1], roots)
    denominator = np.sinh(roots) + np.sin(roots)
    ratio = (np.cosh(roots) + np.cos(roots)) / denominator
    # cosh z less ratio × sinh z, in a form that loses no digits.
    rising = (np.sin(roots) - np.cos(roots) - np.exp(-roots)) / denominator * np.exp(z) / 2
    falling = (1 + ratio) * np.exp(-z) / 2
    deflections = rising + falling - np.cos(z) + ratio * np.sin(z)
    slopes = roots / nodes[-1] * (rising - falling + np.sin(z) + ratio * np.cos(z))
    return np.stack([deflections, slopes], axis=1).reshape(-1, count)
