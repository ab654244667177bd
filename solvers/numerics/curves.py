"""Piecewise cubic curves, whose areas, peaks and crossings are found exactly.

Each piece is the cubic Hermite polynomial y = y₀ + m₀ t + (3 Δy - 2 m₀ - m₁) t² + (m₀ + m₁ - 2 Δy) t³, where t is the
share of the way along the interval, and m₀ and m₁ are the slopes at its ends times its width.
"""

from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np
from attrs import frozen
from numpy.typing import ArrayLike

from solvers.common import Array, Indices, Pair

# Values that differ by less than this share of the curve's largest are equal.
_NOISE = 1e-12
# One for each bit of a float.
_BISECTIONS = 52
_FEWEST_DRAWN = 200


@frozen(eq=False)
class Curve:
    """Values at n rising `x`, with slopes at the start and the end of the n - 1 intervals, so it may have corners."""

    x: Array
    y: Array
    start_slopes: Array
    end_slopes: Array

    @classmethod
    def straight(cls, x: Array, y: Array) -> Self:
        """The curve of straight lines through the points."""
        chords = np.diff(y) / np.diff(x)
        return cls(x, y, start_slopes=chords, end_slopes=chords)

    @property
    def domain(self) -> Pair:
        return float(self.x[0]), float(self.x[-1])

    def __call__(self, at: ArrayLike) -> Array:
        (constant, linear, square, cube), share, _ = self._locate(at)
        return constant + share * (linear + share * (square + share * cube))

    def slope(self, at: ArrayLike) -> Array:
        (_, linear, square, cube), share, interval = self._locate(at)
        return (linear + share * (2 * square + share * 3 * cube)) / np.diff(self.x)[interval]

    def reversed(self) -> Self:
        """The curve -y(-x): a righting lever seen from the other side."""
        return type(self)(
            x=-self.x[::-1], y=-self.y[::-1], start_slopes=self.end_slopes[::-1], end_slopes=self.start_slopes[::-1]
        )

    def scaled(self, factor: float) -> Self:
        return type(self)(self.x, factor * self.y, factor * self.start_slopes, factor * self.end_slopes)

    def plus(self, other: "Curve") -> "Curve | None":
        """The exact sum of two curves, over the range that they share. None if they share none."""
        x = np.union1d(self.x, other.x)
        x = x[(x >= max(self.x[0], other.x[0])) & (x <= min(self.x[-1], other.x[-1]))]
        if len(x) < 2:
            return None
        starts = x[:-1]
        ends = x[1:]
        start_slopes = sum(curve._slope_within(starts, at=starts) for curve in (self, other))
        end_slopes = sum(curve._slope_within(starts, at=ends) for curve in (self, other))
        return Curve(x, self(x) + other(x), start_slopes=np.asarray(start_slopes), end_slopes=np.asarray(end_slopes))

    def _slope_within(self, starts: Array, at: Array) -> Array:
        """The slopes on the pieces that `starts` lie in, so that a corner keeps both of its slopes."""
        (_, linear, square, cube), _, interval = self._locate(starts)
        widths = np.diff(self.x)[interval]
        share = (at - self.x[interval]) / widths
        return (linear + share * (2 * square + share * 3 * cube)) / widths

    def area(self, start: float, end: float) -> float:
        """The integral of y from `start` up to `end`."""
        (constant, linear, square, cube), share, interval = self._locate([start, end])
        widths = np.diff(self.x)
        whole = widths * (np.array([1, 1 / 2, 1 / 3, 1 / 4]) @ self._coefficients)
        part = widths[interval] * share * (constant + share * (linear / 2 + share * (square / 3 + share * cube / 4)))
        return float(whole[interval[0] : interval[1]].sum() + part[1] - part[0])

    def peak(self, start: float, end: float) -> Pair:
        """The first place in the range where the curve is highest, and its value there."""
        x = self.monotone_knots(start, end)
        y = self(x)
        best = int(np.argmax(y >= y.max() - _NOISE * np.abs(self.y).max()))
        return float(x[best]), float(y[best])

    def crossings(self, level: float, start: float, end: float) -> list[tuple[float, bool]]:
        """Each place after `start` where the curve reaches `level`, and whether it is rising there."""
        x = self.monotone_knots(start, end)
        excess = self(x) - level
        signs = np.where(np.abs(excess) <= _NOISE * np.abs(self.y).max(), 0, np.sign(excess))
        found = []
        for before in np.flatnonzero((signs[:-1] != 0) & (signs[1:] != signs[:-1])).tolist():
            place = float(x[before + 1])
            if signs[before + 1] != 0:
                place = self._root(level, float(x[before]), place, float(signs[before]))
            is_rising = bool(signs[before] < 0)
            found.append((place, is_rising))
        return found

    def _root(self, level: float, low: float, high: float, sign_before: float) -> float:
        """The place where one cubic reaches `level`, by bisection. Floats are many times quicker than arrays of one."""
        piece = int(np.searchsorted(self.x, (low + high) / 2)) - 1
        piece = min(max(piece, 0), len(self.x) - 2)
        constant, linear, square, cube = self._coefficients[:, piece].tolist()
        start, end = self.x[piece : piece + 2].tolist()
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            share = (middle - start) / (end - start)
            value = constant + share * (linear + share * (square + share * cube))
            if (value - level) * sign_before > 0:
                low = middle
            else:
                high = middle
        return high

    def longest_outside(self, low: float, high: float) -> float:
        """The longest unbroken stretch of x over which the curve is below `low` or above `high`."""
        start, end = self.domain
        backwards = self.reversed()
        edges = {start, end}
        for level in (low, high):
            edges.update(place for place, _ in self.crossings(level, start, end))
            # Leaving a level that the curve has run along is a crossing only when seen backwards.
            edges.update(-place for place, _ in backwards.crossings(-level, -end, -start))
        noise = _NOISE * np.abs(self.y).max()
        longest = 0.0
        for first, last in pairwise(sorted(edges)):
            value = float(self((first + last) / 2))
            if not low - noise <= value <= high + noise:
                longest = max(longest, last - first)
        return longest

    def outline(self, start: float, end: float, columns: int = 600) -> Array:
        """Points to draw it by. However long the curve, they keep the highest and lowest value of each column."""
        x = np.union1d(np.linspace(start, end, _FEWEST_DRAWN), self.x[(self.x > start) & (self.x < end)])
        points = np.column_stack([x, self(x)])
        if len(x) <= 3 * columns:
            return points
        pieces = np.array_split(np.arange(len(x)), columns)
        kept = [piece[pick(points[piece, 1])] for piece in pieces for pick in (np.argmin, np.argmax)]
        return points[np.union1d(kept, [0, len(x) - 1])]

    def monotone_knots(self, start: float, end: float) -> Array:
        """Places from `start` to `end` between which the curve only rises or only falls."""
        knots = self._knots
        return np.concatenate([[start], knots[(knots > start) & (knots < end)], [end]])

    @cached_property
    def _coefficients(self) -> Array:
        """The coefficients of 1, t, t² and t³, of shape (4, intervals)."""
        widths = np.diff(self.x)
        rise = np.diff(self.y)
        first = self.start_slopes * widths
        last = self.end_slopes * widths
        return np.array([self.y[:-1], first, 3 * rise - 2 * first - last, first + last - 2 * rise])

    @cached_property
    def _knots(self) -> Array:
        """The given x, and those between them where the slope is zero."""
        _, linear, square, cube = self._coefficients
        # The roots of the slope's quadratic, in the form that subtracts no two nearly equal numbers.
        with np.errstate(divide="ignore", invalid="ignore"):
            pivot = -(square + np.copysign(np.sqrt(square**2 - 3 * cube * linear), square))
            shares = np.array([pivot / (3 * cube), linear / pivot])
            turns = (self.x[:-1] + shares * np.diff(self.x))[(shares > 0) & (shares < 1)]
        return np.unique(np.concatenate([self.x, turns]))

    def _locate(self, at: ArrayLike) -> tuple[Array, Array, Indices]:
        """The coefficients of the piece that each place is in, its share of the way along, and the piece's number."""
        places = np.asarray(at, dtype=float)
        interval = self.x[1:-1].searchsorted(places, side="right")
        share = (places - self.x[interval]) / (self.x[interval + 1] - self.x[interval])
        return self._coefficients[:, interval], share, interval
