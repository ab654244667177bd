"""The wave term between every point and every panel, by cubic interpolation in the tables of `wave_term`."""

import math

import numpy as np
from numba import types

from solvers.numerics.compiling import entry, inlined, make_ready

WIDTH = 8
"""The real numbers at each node of a table: three complex ones, and two unused that fill the processor's vector."""

Spacing = tuple[float, float, float]
"""The fields of `wave_term.Spacing`."""
Stencil = tuple[int, tuple[np.float32, np.float32, np.float32, np.float32]]
"""The first of four nodes, and their weights."""


@entry
def add_wave_term(
    points: np.ndarray,
    normals: np.ndarray,
    areas: np.ndarray,
    mirrors: np.ndarray,
    patterns: np.ndarray,
    spacing: Spacing,
    by_sum: np.ndarray,
    by_difference: np.ndarray,
    line: np.ndarray,
    source: np.ndarray,
    dipole: np.ndarray,
) -> None:
    """Adds A W to `source`, and A ∂W/∂n to `dipole`, for each panel of area A, each point and each mirror image.

    `points` begin with the panels' centres. `patterns` has the sign of each image in each pattern of symmetry.
    The tables of U and V have the shape (heights, distances × `WIDTH`), and in deep water `by_difference` has no rows.
    `line` is room for four nodes. The two matrices have the shape (patterns, panels, points).

    W stays the same when a source and a point change places, so each pair of panels is interpolated only once.
    """

    def add(panel: int, point: int, image: int, value: complex, slope: complex) -> None:
        for pattern in range(len(patterns)):
            weight = patterns[pattern, image] * areas[panel]
            source[pattern, panel, point] += _scaled(value, weight)
            dipole[pattern, panel, point] += _scaled(slope, weight)

    nearest, _, _ = spacing
    has_seabed = len(by_difference) > 0
    for panel in range(len(areas)):
        for point in range(panel, len(points)):
            rise = points[panel, 2] - points[point, 2]
            sum_rows = _stencil(-points[panel, 2] - points[point, 2] - nearest, spacing, len(by_sum))
            difference_rows = _stencil(abs(rise), spacing, len(by_difference)) if has_seabed else sum_rows
            for image in range(len(mirrors)):
                x = points[panel, 0] - mirrors[image, 0] * points[point, 0]
                y = points[panel, 1] - mirrors[image, 1] * points[point, 1]
                distance = math.sqrt(x * x + y * y)
                per_distance = 1 / distance if distance > 0 else 0.0
                columns = _stencil(distance, spacing, by_sum.shape[1] // WIDTH)
                value, outward, u_upward = _interpolated(by_sum, sum_rows, columns, line)
                v_upward = 0j
                if has_seabed:
                    v_value, v_outward, v_apart = _interpolated(by_difference, difference_rows, columns, line)
                    value += v_value
                    outward += v_outward
                    v_upward = _scaled(v_apart, math.copysign(1, rise))

                away = (x * normals[panel, 0] + y * normals[panel, 1]) * per_distance
                slope = _scaled(outward, away) + _scaled(u_upward + v_upward, normals[panel, 2])
                add(panel, point, image, value, slope)
                if panel < point < len(areas):
                    x *= -mirrors[image, 0]
                    y *= -mirrors[image, 1]
                    away = (x * normals[point, 0] + y * normals[point, 1]) * per_distance
                    slope = _scaled(outward, away) + _scaled(u_upward - v_upward, normals[point, 2])
                    add(point, panel, image, value, slope)


@inlined
def _stencil(length: float, spacing: Spacing, count: int) -> Stencil:
    """Lagrange's cubic through the four nodes, of `count`, that are nearest to a length."""
    nearest, per_logarithm, per_metre = spacing
    place = per_logarithm * math.log(1 + length * (1 / nearest)) + per_metre * length
    first = min(max(int(place) - 1, 0), count - 4)
    t = place - first
    early = t * (t - 1)
    late = (t - 2) * (t - 3)
    return first, (
        np.float32(late * (1 - t) * (1 / 6)),
        np.float32(late * t * 0.5),
        np.float32(early * (3 - t) * 0.5),
        np.float32(early * (t - 2) * (1 / 6)),
    )


@inlined
def _interpolated(
    table: np.ndarray, rows: Stencil, columns: Stencil, line: np.ndarray
) -> tuple[complex, complex, complex]:
    """A table's term between its nodes, with its slopes as the source moves away from the point and as it rises."""
    first_row, (r0, r1, r2, r3) = rows
    first_column, (c0, c1, c2, c3) = columns
    # Four nodes lie side by side in a row. With unsigned indices, the compiler takes all their numbers at once.
    start = np.uint64(WIDTH * first_column)
    for n in range(np.uint64(len(line))):
        line[n] = (
            r0 * table[np.uint64(first_row), start + n]
            + r1 * table[np.uint64(first_row + 1), start + n]
            + r2 * table[np.uint64(first_row + 2), start + n]
            + r3 * table[np.uint64(first_row + 3), start + n]
        )

    def part(n: int) -> float:
        return c0 * line[n] + c1 * line[n + WIDTH] + c2 * line[n + 2 * WIDTH] + c3 * line[n + 3 * WIDTH]

    return complex(part(0), part(1)), complex(part(2), part(3)), complex(part(4), part(5))


@inlined
def _scaled(value: complex, factor: float) -> complex:
    """A product by two multiplications, where `*` would make the factor complex and take four."""
    return complex(factor * value.real, factor * value.imag)


_ROWS = types.Array(types.float64, 2, "C", readonly=True)
_AREAS = types.Array(types.float64, 1, "C", readonly=True)
_SPACING = types.UniTuple(types.float64, 3)
_TABLE = types.Array(types.float32, 2, "C", readonly=True)
_LINE = types.Array(types.float32, 1, "C")
_MATRICES = types.Array(types.complex64, 3, "C")
make_ready(
    "solvers.waves.kernel",
    {add_wave_term: (_ROWS, _ROWS, _AREAS, _ROWS, _ROWS, _SPACING, _TABLE, _TABLE, _LINE, _MATRICES, _MATRICES)},
)
