"""The compiled functions that Python calls, and the types of their arguments. Importing this makes them ready."""

import numba
from numba import types

from solvers.hydrostatics.kernel.cutting import cuts_at, cuts_holding
from solvers.hydrostatics.kernel.heeling import settle
from solvers.hydrostatics.kernel.records import BOX, FACE, TANK, Ship, Trees
from solvers.hydrostatics.kernel.trees import add_tree, order_keys
from solvers.hydrostatics.kernel.wind import wind_areas
from solvers.numerics.compiling import make_ready


def _given(dimensions: int, item: types.Type = types.float64) -> types.Array:
    return types.Array(item, dimensions, "C", readonly=True)


def _written(dimensions: int, item: types.Type = types.float64) -> types.Array:
    return types.Array(item, dimensions, "C")


_FLOAT = types.float64
_INTEGER = types.int64
_FACES = _written(1, numba.from_dtype(FACE))
_BOXES = _written(1, numba.from_dtype(BOX))
_TREES = types.NamedTuple((_FACES, _BOXES), Trees)
_TANKS = _written(1, numba.from_dtype(TANK))
_SHIP = types.NamedTuple((_TREES, _TREES, _TANKS, _FLOAT, _FLOAT, types.UniTuple(_FLOAT, 3), *[_FLOAT] * 4), Ship)
_MESH = (_given(2), _given(2, _INTEGER))

make_ready(
    "solvers.hydrostatics.kernel",
    {
        order_keys: (*_MESH, _given(2), _written(1, _INTEGER)),
        add_tree: (*_MESH, _given(1, _INTEGER), _given(1), _FLOAT, _FACES, _INTEGER, _BOXES, _INTEGER),
        cuts_at: (_TREES, _given(3), _given(1), _written(2)),
        cuts_holding: (_TREES, _given(1, _INTEGER), _given(1, _INTEGER), _given(3), _given(2), _FLOAT, _written(3)),
        settle: (_SHIP, _given(1), _given(2), types.boolean, _FLOAT, _written(2)),
        wind_areas: (*_MESH, _given(3), _given(1), _given(1), _written(2), _written(3)),
    },
)
