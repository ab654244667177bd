"""Piecewise cubic curves, whose areas, peaks and crossings are found exactly."""

from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np
from attrs import frozen
from numpy.typing import ArrayLike

from solvers.common import Array, Pair

_NOISE = 1e-12


@frozen(eq=False)
class Curve:
    """Values at rising `x`, with the slope at the start and the end of each interval, so it may have corners."""

    x: Array
    y: Array
    start_slopes: Array
    end_slopes: Array

    @classmethod
    def straight(cls, x: Array, y: Array) -> Self:
        chords = np.diff(y) / np.diff(x)
        return cls(x, y, chords, chords)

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
        return type(self)(-self.x[::-1], -self.y[::-1], self.end_slopes[::-1], self.start_slopes[::-1])

    def scaled(self, factor: float) -> Self:
        return type(self)(self.x, factor * self.y, factor * self.start_slopes, factor * self.end_slopes)

    def plus(self, other: "Curve") -> "Curve | None":
        """Exact, over the range that the two share. None if they share none."""
        x = np.union1d(self.x, other.x)
        x = x[(x >= max(self.x[0], other.x[0])) & (x <= min(self.x[-1], other.x[-1]))]
        if len(x) < 2:
            return None
        starts, ends = (sum(curve._slope_within(x[:-1], at) for curve in (self, other)) for at in (x[:-1], x[1:]))
        return Curve(x, self(x) + other(x), np.asarray(starts), np.asarray(ends))

    def _slope_within(self, starts: Array, at: Array) -> Array:
        """On the pieces that `starts` lie in, so that a corner keeps both of its slopes."""
        (_, linear, square, cube), _, interval = self._locate(starts)
        widths = np.diff(self.x)[interval]
        share = (at - self.x[interval]) / widths
        return (linear + share * (2 * square + share * 3 * cube)) / widths

    def area(self, start: float, end: float) -> float:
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
        found = np.flatnonzero((signs[:-1] != 0) & (signs[1:] != signs[:-1]))
        return [
            (float(x[n + 1]) if signs[n + 1] == 0 else self._root(level, x[n], x[n + 1], signs[n]), bool(signs[n] < 0))
            for n in found.tolist()
        ]

    def _root(self, level: float, low: float, high: float, sign_before: float) -> float:
        """Within one cubic. Plain floats are many times quicker than arrays of one."""
        low, high, sign = float(low), float(high), float(sign_before)
        piece = min(max(int(np.searchsorted(self.x, (low + high) / 2)) - 1, 0), len(self.x) - 2)
        (constant, linear, square, cube), (start, end) = (
            self._coefficients[:, piece].tolist(),
            self.x[piece : piece + 2].tolist(),
        )
        for _ in range(52):
            share = ((middle := (low + high) / 2) - start) / (end - start)
            is_short = (constant + share * (linear + share * (square + share * cube)) - level) * sign > 0
            low, high = (middle, high) if is_short else (low, middle)
        return high

    def longest_outside(self, low: float, high: float) -> float:
        """The longest unbroken stretch of x over which the curve is below `low` or above `high`."""
        start, end = self.domain
        edges = {start, end} | {place for level in (low, high) for place, _ in self.crossings(level, start, end)}
        # Leaving a level that the curve has run along is a crossing only when seen backwards.
        backwards = self.reversed()
        edges |= {-place for level in (low, high) for place, _ in backwards.crossings(-level, -end, -start)}
        noise = _NOISE * np.abs(self.y).max()
        stretches = [(b - a, float(self((a + b) / 2))) for a, b in pairwise(sorted(edges))]
        return max((length for length, value in stretches if not low - noise <= value <= high + noise), default=0.0)

    def outline(self, start: float, end: float, columns: int = 600) -> Array:
        """Points to draw it by. However long the curve, they keep the highest and lowest value of each column."""
        x = np.union1d(np.linspace(start, end, 200), self.x[(self.x > start) & (self.x < end)])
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
        widths, rise = np.diff(self.x), np.diff(self.y)
        first, last = self.start_slopes * widths, self.end_slopes * widths
        return np.array([self.y[:-1], first, 3 * rise - 2 * first - last, first + last - 2 * rise])

    @cached_property
    def _knots(self) -> Array:
        _, linear, square, cube = self._coefficients
        with np.errstate(divide="ignore", invalid="ignore"):
            pivot = -(square + np.copysign(np.sqrt(square**2 - 3 * cube * linear), square))
            shares = np.array([pivot / (3 * cube), linear / pivot])
            turns = (self.x[:-1] + shares * np.diff(self.x))[(shares > 0) & (shares < 1)]
        return np.unique(np.concatenate([self.x, turns]))

    def _locate(self, at: ArrayLike) -> tuple[Array, Array, np.ndarray]:
        places = np.asarray(at, dtype=float)
        interval = self.x[1:-1].searchsorted(places, side="right")
        share = (places - self.x[interval]) / (self.x[interval + 1] - self.x[interval])
        return self._coefficients[:, interval], share, interval
