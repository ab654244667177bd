"""The records and the limits that Python and the compiled code share."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Records = NDArray[Any]
Vector = tuple[float, float, float]
Axes = tuple[Vector, Vector, Vector]
"""The earth's x, y and z, in vessel axes."""

# The root of the first solid. As a plain 0, it would have numba compile what it is passed to a second time.
FIRST_BOX: Any = np.int64(0)
# Beyond this trim a body stands on its end.
GREATEST_TRIM = math.radians(88)
# A metacentric height below this share of the hull's size is lost among the facets of a round shape.
NEUTRAL = 5e-5
# The last step of the search for a liquid's level, as a share of its tank's size. It is applied as a thin layer, so
# the error is of the order of its square.
LAST_STEP_IN_TANK = 1e-7
# The last step of the search for the level outside a hull at a fixed trim, as a share of the hull's size.
LAST_STEP_OF_LEVEL = 1e-11


def _record(floats: str, integers: str = "") -> np.dtype[Any]:
    fields = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in integers.split()]
    return np.dtype((np.record, fields))


FACE = _record("ax ay az bx by bz cx cy cz volume area weight")
"""A triangle with corners a, b and c. `volume` is that of its tetrahedron from the origin, times `weight`.

The weight is 1 for a hull or a tank, and minus the permeability for a flooded space, whose faces have no `area`.
"""

BOX = _record("x y z reach_x reach_y reach_z volume area moment_x moment_y moment_z", "first_face end_face after")
"""A box round the faces from `first_face` up to `end_face`: its middle, its half sides, and the faces' sums.

A box is followed in its array by the two halves that it holds, each with all that they hold. `after` is the first box
that is not within it. So a leaf's `after` is the very next box, and a root's is the root of the next solid.
"""

TANK = _record("volume mass level_x level_y level_z surface_x surface_y surface_z", "root")
"""A slack tank, in vessel axes from its own centre: its liquid, and that liquid's centre with the vessel level.

`surface` is the centroid of the free surface where it was last found, from which the next search starts.
"""


class Trees(NamedTuple):
    """One or more solids, each as a tree of boxes."""

    faces: Records
    boxes: Records


class Cut(NamedTuple):
    """The integrals below a plane at height `level`, in earth axes. Inertias are about the waterplane's centroid."""

    level: float
    volume: float
    moment_x: float
    moment_y: float
    moment_z: float
    wetted_area: float
    waterplane_area: float
    flotation_x: float
    flotation_y: float
    transverse_inertia: float
    longitudinal_inertia: float
    product_of_inertia: float


class Ship(NamedTuple):
    """A floating body. G is from the hull's centre, with the liquids as they lie level, and raised by `allowance`."""

    hull: Trees
    tank_trees: Trees
    tanks: Records
    volume: float
    mass: float
    cog: Vector
    allowance: float
    size: float
    breadth: float
    depth: float


class Position(NamedTuple):
    """One floating position. `floating.Positions` has these fields in this order, and says what they are."""

    heel: float
    trim: float
    level: float
    gz: float
    slope: float
    gm: float
    longitudinal_gm: float
    trim_rate: float
    level_rate: float
    free_surface: float
    flotation: float


# The rows of an array that has a `Position` in each column.
HEEL, TRIM, LEVEL, GZ, SLOPE, GM, LONGITUDINAL_GM, TRIM_RATE, LEVEL_RATE, FREE_SURFACE, FLOTATION = range(11)
