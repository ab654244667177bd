"""Capytaine's influence matrices."""

import logging
from collections.abc import Callable
from contextlib import suppress
from functools import cache, lru_cache, partial
from itertools import product
from typing import Any

import numpy as np

from solvers.common import Array, Complex, SolverError
from solvers.waves.panels import Panels

_FIT_TOLERANCE = 1e-3


@cache
def import_capytaine() -> Any:
    # On import it takes over the root logger, unless that has a handler.
    placeholder = logging.NullHandler()
    logging.root.addHandler(placeholder)
    try:
        import capytaine
    finally:
        logging.root.removeHandler(placeholder)
    logging.getLogger("capytaine").setLevel(logging.ERROR)
    return capytaine


@cache
def green_function() -> Any:
    """The first call on a machine builds Capytaine's table of the Green function, which it then keeps."""
    green = None
    with suppress(Exception):  # its table may be half written, or its folder closed to us
        green = import_capytaine().Delhommeau()
    green = green or import_capytaine().Delhommeau(tabulation_cache_dir=None)
    green.find_best_exponential_decomposition = _seabed_terms
    return green


@lru_cache(maxsize=8)
def _seabed_terms(kh: float) -> Array:
    """The rates and amplitudes of the exponentials that stand for the regular part of the finite-depth kernel.

    Capytaine's own fit samples at random, so no two runs agree, and it fails for kh below about 0.15.
    """
    tanh = np.tanh(kh)
    x = np.concatenate([[0], np.geomspace(min(kh, 1) / 30, 60, 160)])
    x = x[np.abs(x - kh) > 1e-3 * kh]
    residue, echo = (1 + tanh) ** 2 / (1 - tanh**2 + tanh / kh), np.exp(-2 * x)
    kernel = 2 * (x + kh * tanh) / (x * (1 - echo) - kh * tanh * (1 + echo)) - residue / (x - kh) - 2
    weight = np.sqrt(np.gradient(x)) / (1 + x)
    for count in range(3, 31):
        for slowest, fastest in product((0.05, 0.15, 0.4, 1, 2), (2.5, 4, 7)):
            rates = -np.geomspace(slowest, fastest / min(kh, 1), count)
            terms = weight[:, None] * np.exp(np.outer(x, rates))
            amplitudes = np.linalg.lstsq(terms, weight * kernel, rcond=None)[0]
            if np.linalg.norm(terms @ amplitudes - weight * kernel) < _FIT_TOLERANCE:
                return np.stack([rates, amplitudes])
    raise SolverError(f"waves {2 * np.pi / kh:.3g} times as long as the water is deep cannot be solved")


@lru_cache(maxsize=2)
def _mesh(panels: Panels) -> Any:
    return import_capytaine().Mesh(panels.vertices, panels.faces, auto_clean=False, auto_check=False)


def influence(panels: Panels, points: Array, k: float, depth: float) -> tuple[Complex, Complex]:
    """The potential at `points` of a source, and of a dipole, spread over each panel. They go with exp(-iωt)."""
    source, dipole = green_function().evaluate(
        points,
        _mesh(panels),
        water_depth=depth,
        wavenumber=k,
        adjoint_double_layer=False,
        diagonal_term_in_double_layer=False,
    )
    if not (np.isfinite(source.sum()) and np.isfinite(dipole.sum())):
        raise SolverError(f"the Green function cannot be evaluated for waves {2 * np.pi / k:.4g} m long at this depth")
    return source, dipole


def rankine_influence(quadrilaterals: Array) -> Callable[[Array], tuple[Array, Array]]:
    """As `influence`, for water with no surface or seabed. A triangle repeats its last corner."""
    is_triangle = (quadrilaterals[:, 2] == quadrilaterals[:, 3]).all(axis=1)
    faces = [list(range(4 * number, 4 * number + (3 if three else 4))) for number, three in enumerate(is_triangle)]
    mesh = import_capytaine().Mesh(quadrilaterals.reshape(-1, 3), faces, auto_clean=False, auto_check=False)
    return partial(
        green_function().evaluate_rankine_only,
        mesh2=mesh,
        adjoint_double_layer=False,
        diagonal_term_in_double_layer=False,
    )
