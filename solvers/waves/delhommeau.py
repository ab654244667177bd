"""Capytaine's Green function, with our own way to fill its table and our own fit for the seabed.

Importing this module imports Capytaine, which is slow. `green.green_function` does so when a solve needs it.
"""

from functools import lru_cache
from itertools import pairwise, product

import numpy as np
from capytaine import Delhommeau
from scipy import special

from solvers.common import Array, SolverError

# Gauss's points between one row of the table and the next, which give its values to twelve digits.
_GAUSS_POINTS = 12
_FIT_TOLERANCE = 1e-3
# The sums of exponentials that are tried, shortest first: how many terms, and their least and greatest rates of decay.
_TERM_COUNTS = range(3, 31)
_SLOWEST_RATES = (0.05, 0.15, 0.4, 1, 2)
_FASTEST_RATES = (2.5, 4, 7)


class QuickDelhommeau(Delhommeau):  # type: ignore[misc]
    """Delhommeau's Green function, with a table that is quick to build, and a seabed that is the same in every run.

    Capytaine integrates round a circle for each entry of the table, which takes 20 s in all. Its own fit for the
    seabed samples at random, so no two runs agree, and it fails for kh below about 0.15.
    """

    def _create_tabulation(self, count_across: int, widest: float, count_down: int, deepest: float, _: int) -> None:
        grids = self.fortran_core.delhommeau_integrals
        self.tabulated_r_range = grids.default_r_spacing(count_across, widest, self.tabulation_grid_shape_index)
        self.tabulated_z_range = grids.default_z_spacing(count_down, deepest, self.tabulation_grid_shape_index)
        self.tabulated_integrals = deep_water_table(self.tabulated_r_range, -self.tabulated_z_range)

    def find_best_exponential_decomposition(
        self, dimensionless_wavenumber: float, *, method: str | None = None
    ) -> Array:
        return seabed_terms(dimensionless_wavenumber)


def deep_water_table(distances: Array, depths: Array) -> Array:
    """The wave term of deep water at each X = kR and Y = -k (z + ζ), which must be above zero and rising:

        F = -π e⁻ʸ (H₀(X) + Y₀(X)) - 2 ∫ exp(t - Y) / √(X² + t²) dt + 2πi e⁻ʸ J₀(X),

    with t from 0 to Y, Struve's function H, and Bessel's J and Y (Newman, 1985, "Algorithms for the free-surface Green
    function"). Each depth's real part follows from the one above it. The shape is (distances, depths, 5), for
    Capytaine's five values: Re F, Re F + 2/√(X² + Y²), Im F, Re ∂F/∂X and Im ∂F/∂X.
    """
    table = np.empty((len(distances), len(depths), 5), order="F")
    nodes, weights = np.polynomial.legendre.leggauss(_GAUSS_POINTS)
    value = -np.pi * (special.struve(0, distances) + special.y0(distances))
    slope = np.pi * (special.struve(1, distances) + special.y1(distances)) - 2
    for row, (above, depth) in enumerate(pairwise([0, *depths])):
        step = depth - above
        t = above + step * (nodes + 1) / 2
        shares = step * weights * np.exp(t - depth)
        inverse = 1 / np.sqrt(distances[:, None] ** 2 + t**2)
        value = np.exp(-step) * value - inverse @ shares
        slope = np.exp(-step) * slope + distances * ((inverse * inverse * inverse) @ shares)
        table[:, row, 0] = value
        table[:, row, 3] = slope
    table[..., 1] = table[..., 0] + 2 / np.hypot(distances[:, None], depths)
    table[..., 2] = 2 * np.pi * np.outer(special.j0(distances), np.exp(-depths))
    table[..., 4] = -2 * np.pi * np.outer(special.j1(distances), np.exp(-depths))
    return table


@lru_cache(maxsize=8)
def seabed_terms(kh: float) -> Array:
    """The rates λ and amplitudes a of a sum Σ a exp(λx) that stands for the regular part of the finite-depth kernel,

        F(x) = (x + Kh) eˣ / (x sinh x - Kh cosh x) - R / (x - kh) - 2,    Kh = kh tanh kh,

    where R is the residue at the pole x = kh. The shape is (2, terms). The kernel is Delhommeau's, as in Capytaine.
    """
    tanh = np.tanh(kh)
    x = np.concatenate([[0], np.geomspace(min(kh, 1) / 30, 60, 160)])
    x = x[np.abs(x - kh) > 1e-3 * kh]
    residue = (1 + tanh) ** 2 / (1 - tanh**2 + tanh / kh)
    echo = np.exp(-2 * x)
    kernel = 2 * (x + kh * tanh) / (x * (1 - echo) - kh * tanh * (1 + echo)) - residue / (x - kh) - 2
    weight = np.sqrt(np.gradient(x)) / (1 + x)
    for count, slowest, fastest in product(_TERM_COUNTS, _SLOWEST_RATES, _FASTEST_RATES):
        rates = -np.geomspace(slowest, fastest / min(kh, 1), count)
        terms = weight[:, None] * np.exp(np.outer(x, rates))
        amplitudes = np.linalg.lstsq(terms, weight * kernel, rcond=None)[0]
        if np.linalg.norm(terms @ amplitudes - weight * kernel) < _FIT_TOLERANCE:
            return np.stack([rates, amplitudes])
    raise SolverError(f"waves {2 * np.pi / kh:.3g} times as long as the water is deep cannot be solved")
