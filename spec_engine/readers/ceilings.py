"""Sizes that a column cannot reach. A height of 2.100 m is not 2100 m, so its point is a decimal mark."""

import math
import re

from spec_engine.language.units import Dimension, Unit

_BY_DIMENSION = {
    Dimension(mass=1, length=-3): 25_000.0,
    Dimension(length=1, time=-1): 2000.0,
    Dimension(angle=1): 4 * math.pi,
}
"""In SI units: denser than any metal, faster than sound in water, and two full turns."""
_ON_BOARD = re.compile(r"\b(z|[lvt]c[gbf]|k[gmbn]t?|g[mz]|draught|draft|trim|freeboard|breadth|beam|height|hs)\b")
_IN_PLAN = re.compile(r"\b[xy]\b")
_MOST_ON_BOARD = 500.0
_MOST_IN_PLAN = 10_000.0
"""In metres. An anchor may lie some kilometres off. Other lengths, such as a line's or a depth, have no ceiling."""


def ceiling(name: str, unit: Unit | None) -> float:
    """The largest number that a column of this name can hold, in the column's unit."""
    if not unit:
        return math.inf
    if unit.dimension == Dimension(length=1):
        return _greatest_length(name) / unit.factor
    return _BY_DIMENSION.get(unit.dimension, math.inf) / unit.factor


def _greatest_length(name: str) -> float:
    words = name.lower().replace("_", " ")
    if _ON_BOARD.search(words):
        return _MOST_ON_BOARD
    if _IN_PLAN.search(words):
        return _MOST_IN_PLAN
    return math.inf
