"""What is asked of Capytaine: the Rankine integrals over panels, and the wave term between two points.

Capytaine is imported only when the first of them is needed. Its values go with exp(-iωt).
"""

import logging
from collections.abc import Callable
from functools import cache, partial
from types import ModuleType
from typing import TYPE_CHECKING

import numpy as np
from attrs import frozen

from solvers.common import Array, Complex, Indices

if TYPE_CHECKING:
    from solvers.waves.delhommeau import QuickDelhommeau


@frozen(eq=False, kw_only=True)
class _Mesh:
    """What Capytaine's Green function reads of a mesh. Its own class finds these a face at a time, which is slow."""

    vertices: Array
    faces: Indices
    faces_centers: Array
    faces_normals: Array
    faces_areas: Array
    faces_radiuses: Array
    """Beyond seven of these from its centre, a panel is taken as a point."""

    @property
    def nb_faces(self) -> int:
        return len(self.faces)

    @property
    def quadrature_points(self) -> tuple[Array, Array]:
        return self.faces_centers[:, None], self.faces_areas[:, None]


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
def green_function() -> "QuickDelhommeau":
    import_capytaine()
    from solvers.waves.delhommeau import QuickDelhommeau

    return QuickDelhommeau(tabulation_cache_dir=None)


def wave_term(distances: Array, heights: Array, source_height: float, k: float, depth: float) -> Complex:
    """The Green function of a point source, less the Rankine terms of the source and its first two images.

    It is given at each of some heights and level distances from the source, with its slopes as the source moves away
    and as it rises. The shape is (heights, distances, 3).
    """
    centre = np.array([[0, 0, source_height]])
    point_source = _Mesh(
        vertices=centre,
        faces=np.zeros((1, 4), dtype=np.int64),
        faces_centers=centre,
        faces_normals=np.array([[0, 0, 1.0]]),
        faces_areas=np.ones(1),
        faces_radiuses=np.zeros(1),
    )
    distance, height = (grid.ravel() for grid in np.meshgrid(distances, heights))
    value, gradient = green_function().evaluate(
        np.column_stack([-distance, np.zeros(len(distance)), height]),
        point_source,
        water_depth=depth,
        wavenumber=k,
        adjoint_double_layer=False,
        early_dot_product=False,
        diagonal_term_in_double_layer=False,
    )
    term = np.column_stack([value, gradient[0], gradient[2]])
    images = [height, -height]
    if np.isfinite(depth):
        images.append(-2 * depth - height)
    for image in images:
        rise = source_height - image
        inverse = 1 / np.sqrt(distance**2 + rise**2)
        term += np.column_stack([inverse, -distance * inverse**3, -rise * inverse**3]) / (4 * np.pi)
    return term.reshape(len(heights), len(distances), 3)


def rankine_influence(quadrilaterals: Array) -> Callable[[Array], tuple[Array, Array]]:
    """A function that gives S = ∫ G dS and D = ∫ ∂G/∂n dS at some points, for G = -1/4πr.

    `quadrilaterals` are flat, with the shape (panels, 4, 3). A triangle repeats its last corner. S and D have the
    shape (points, panels).
    """
    vectors, centres = vectors_and_centres(quadrilaterals)
    areas = np.linalg.norm(vectors, axis=1)
    mesh = _Mesh(
        vertices=quadrilaterals.reshape(-1, 3),
        faces=np.arange(4 * len(quadrilaterals)).reshape(-1, 4),
        faces_centers=centres,
        faces_normals=vectors / areas[:, None],
        faces_areas=areas,
        faces_radiuses=np.linalg.norm(quadrilaterals[:, 0] - centres, axis=1),
    )
    return partial(
        green_function().evaluate_rankine_only,
        mesh2=mesh,
        adjoint_double_layer=False,
        diagonal_term_in_double_layer=False,
    )


def vectors_and_centres(quadrilaterals: Array) -> tuple[Array, Array]:
    """The area of each flat quadrilateral as a vector along its normal, and its centre of area."""
    halves = quadrilaterals[:, [[0, 1, 2], [0, 2, 3]]]
    sides = halves[:, :, 1:] - halves[:, :, :1]
    vectors = np.cross(sides[:, :, 0], sides[:, :, 1]) / 2
    areas = np.linalg.norm(vectors, axis=2)
    centres = np.einsum("nh,nhx->nx", areas, halves.mean(axis=2)) / areas.sum(axis=1)[:, None]
    return vectors.sum(axis=1), centres
