"""Capytaine's influence matrices. Capytaine is imported only when the first of them is needed."""

import logging
from collections.abc import Callable
from functools import cache, lru_cache, partial
from types import ModuleType
from typing import TYPE_CHECKING

import numpy as np

from solvers.common import Array, Complex, SolverError
from solvers.waves.panels import Panels

if TYPE_CHECKING:
    from capytaine import Mesh

    from solvers.waves.delhommeau import RepeatableDelhommeau


@cache
def import_capytaine() -> ModuleType:
    """Imports Capytaine, and keeps it from logging."""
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
def green_function() -> "RepeatableDelhommeau":
    """The Green function. The first call on a machine builds Capytaine's table of it, which is then kept on disk."""
    import_capytaine()
    from solvers.waves.delhommeau import RepeatableDelhommeau

    try:
        return RepeatableDelhommeau()
    except Exception:  # its table may be half written, or its folder closed to us
        return RepeatableDelhommeau(tabulation_cache_dir=None)


@lru_cache(maxsize=2)
def _mesh(panels: Panels) -> "Mesh":
    return import_capytaine().Mesh(panels.vertices, panels.faces, auto_clean=False, auto_check=False)


def influence(panels: Panels, points: Array, k: float, depth: float) -> tuple[Complex, Complex]:
    """The potential at `points` of a source, and of a dipole, spread over each panel: S = ∫ G dS and D = ∫ ∂G/∂n dS.

    Each has the shape (points, panels). They go with exp(-iωt), as Capytaine does.
    """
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
    """A function that gives S and D at some points, as `influence` does, for water with no surface or seabed.

    `quadrilaterals` has the shape (panels, 4, 3). A triangle repeats its last corner.
    """
    faces = []
    for number, is_triangle in enumerate((quadrilaterals[:, 2] == quadrilaterals[:, 3]).all(axis=1)):
        corner_count = 3 if is_triangle else 4
        faces.append(list(range(4 * number, 4 * number + corner_count)))
    mesh = import_capytaine().Mesh(quadrilaterals.reshape(-1, 3), faces, auto_clean=False, auto_check=False)
    return partial(
        green_function().evaluate_rankine_only,
        mesh2=mesh,
        adjoint_double_layer=False,
        diagonal_term_in_double_layer=False,
    )
