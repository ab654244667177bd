"""Capytaine's Green function, with our own fit for the seabed.

Importing this module imports Capytaine, which is slow. `green.green_function` does so when a solve needs it.
"""

from functools import lru_cache
from itertools import product

import numpy as np
from capytaine import Delhommeau

from solvers.common import Array, SolverError

_FIT_TOLERANCE = 1e-3
# The sums of exponentials that are tried, shortest first: how many terms, and their least and greatest rates of decay.
_TERM_COUNTS = range(3, 31)
_SLOWEST_RATES = (0.05, 0.15, 0.4, 1, 2)
_FASTEST_RATES = (2.5, 4, 7)


class RepeatableDelhommeau(Delhommeau):  # type: ignore[misc]
    """Delhommeau's Green function, with a fit for finite depth that is the same in every run.

    Capytaine's own fit samples at random, so no two runs agree, and it fails for kh below about 0.15.
    """

    def find_best_exponential_decomposition(
        self, dimensionless_wavenumber: float, *, method: str | None = None
    ) -> Array:
        return seabed_terms(dimensionless_wavenumber)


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
