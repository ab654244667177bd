"""Interpolation as a matrix of weights, so that one product interpolates any number of quantities."""

import numpy as np

from solvers.common import Array

# With fewer knots, the not-a-knot spline is a single polynomial.
_FEWEST_KNOTS = 5


def spline_weights(knots: Array, at: Array) -> Array:
    """The weights, (places, knots), of the not-a-knot cubic spline. Places outside the knots take the end values.

    At a share t of an interval of width h, with s = 1 - t and second derivatives M at the knots,
    y = s y₀ + t y₁ + ((s³ - s) M₀ + (t³ - t) M₁) h² / 6. See de Boor, A Practical Guide to Splines.
    """
    count = len(knots)
    at = np.clip(at, knots[0], knots[-1])
    if count < _FEWEST_KNOTS:
        return polynomial_weights(knots, at, count)
    widths = np.diff(knots)
    curvatures = _curvature_weights(widths)
    interval = np.clip(np.searchsorted(knots, at) - 1, 0, count - 2)
    share = (at - knots[interval]) / widths[interval]
    rows = np.arange(len(at))
    weights = np.zeros((len(at), count))
    for end, part in ((interval, 1 - share), (interval + 1, share)):
        weights += ((part**3 - part) * widths[interval] ** 2 / 6)[:, None] * curvatures[end]
        weights[rows, end] += part
    return weights


def _curvature_weights(widths: Array) -> Array:
    """The matrix, (knots, knots), that gives a spline's second derivatives M from its values y.

    The slope is continuous at an inner knot, between intervals of widths a and b, if
    a M₋ / 6 + (a + b) M / 3 + b M₊ / 6 = (y₊ - y) / b - (y - y₋) / a.
    """
    count = len(widths) + 1
    inner = np.arange(1, count - 1)
    left = np.zeros((count, count))
    right = np.zeros((count, count))
    for neighbour, width in ((inner - 1, widths[:-1]), (inner + 1, widths[1:])):
        left[inner, neighbour] = width / 6
        left[inner, inner] += width / 3
        right[inner, neighbour] = 1 / width
        right[inner, inner] -= 1 / width
    # The third derivative is continuous at the second knot and at the last but one.
    left[0, :3] = widths[1], -widths[0] - widths[1], widths[0]
    left[-1, -3:] = widths[-1], -widths[-2] - widths[-1], widths[-2]
    return np.asarray(np.linalg.solve(left, right))


def polynomial_weights(knots: Array, at: Array, points: int) -> Array:
    """The weights, (places, knots), of the polynomial through the nearest `points` knots.

    By Lagrange's formula, the weight of knot i is the product of (x - xⱼ) / (xᵢ - xⱼ) over the others.
    """
    first = np.clip(np.searchsorted(knots, at) - points // 2, 0, len(knots) - points)
    weights = np.zeros((len(at), len(knots)))
    rows = np.arange(len(at))
    for own in range(points):
        others = [knots[first + other] for other in range(points) if other != own]
        weights[rows, first + own] = np.prod([(at - knot) / (knots[first + own] - knot) for knot in others], axis=0)
    return weights


def trigonometric_weights(count: int, at: Array) -> Array:
    """The weights, (places, count), for an even number n of values spread evenly round a circle from zero.

    A value that lies an angle θ away has the weight sin(n θ / 2) / (n tan(θ / 2)), the periodic sinc function.
    """
    apart = at[:, None] - 2 * np.pi * np.arange(count) / count
    half_tangent = np.tan(apart / 2)
    on_knot = np.abs(half_tangent) < 1e-9
    return np.where(on_knot, 1, np.sin(count * apart / 2) / (count * np.where(on_knot, 1, half_tangent)))
