"""Interpolation as a matrix of weights, so that one product interpolates any number of quantities."""

import numpy as np

from solvers.common import Array


def spline_weights(knots: Array, at: Array) -> Array:
    """For the not-a-knot cubic spline. Places outside the knots take the end values."""
    count, at = len(knots), np.clip(at, knots[0], knots[-1])
    if count < 5:
        return polynomial_weights(knots, at, count)
    widths, inner = np.diff(knots), np.arange(1, count - 1)
    left, right = np.zeros((2, count, count))
    for offset, bend, rise in ((-1, widths[:-1], 1 / widths[:-1]), (1, widths[1:], 1 / widths[1:])):
        left[inner, inner + offset], right[inner, inner + offset] = bend / 6, rise
        left[inner, inner] += bend / 3
        right[inner, inner] -= rise
    left[0, :3] = widths[1], -widths[0] - widths[1], widths[0]
    left[-1, -3:] = widths[-1], -widths[-2] - widths[-1], widths[-2]
    curvatures = np.linalg.solve(left, right)

    interval = np.clip(np.searchsorted(knots, at) - 1, 0, count - 2)
    share, rows = (at - knots[interval]) / widths[interval], np.arange(len(at))
    weights = np.zeros((len(at), count))
    for end, part in ((interval, 1 - share), (interval + 1, share)):
        weights += ((part**3 - part) * widths[interval] ** 2 / 6)[:, None] * curvatures[end]
        weights[rows, end] += part
    return weights


def polynomial_weights(knots: Array, at: Array, points: int) -> Array:
    """For the polynomial through the nearest few knots."""
    first = np.clip(np.searchsorted(knots, at) - points // 2, 0, len(knots) - points)
    weights, rows = np.zeros((len(at), len(knots))), np.arange(len(at))
    for own in range(points):
        others = [knots[first + other] for other in range(points) if other != own]
        weights[rows, first + own] = np.prod([(at - knot) / (knots[first + own] - knot) for knot in others], axis=0)
    return weights


def trigonometric_weights(count: int, at: Array) -> Array:
    """For an even number of values spread evenly round a circle from zero."""
    apart = at[:, None] - 2 * np.pi * np.arange(count) / count
    half_tangent = np.tan(apart / 2)
    on_knot = np.abs(half_tangent) < 1e-9
    return np.where(on_knot, 1, np.sin(count * apart / 2) / (count * np.where(on_knot, 1, half_tangent)))
