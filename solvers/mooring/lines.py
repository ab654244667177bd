"""A mooring as the solvers see it."""

import numpy as np
from attrs import frozen

from solvers.common import Array, Pair, Point


@frozen
class Segment:
    length: float
    """Unstretched."""
    weight: float
    """In water, for each metre. Negative if it floats."""
    stiffness: float
    inertia: float = 0.0
    """Mass and added mass across the line, for each metre. This and what follows serve only to screen for dynamics."""
    drag: float = 0.0
    """½ρ Cd d, across the line."""
    dynamic_stiffness: Pair = (0.0, 0.0)
    """EA at wave frequencies, where that is greater: at no load, and its growth with the mean tension."""

    def stiffness_in_waves(self, tension: Array) -> Array:
        return np.maximum(self.dynamic_stiffness[0] + self.dynamic_stiffness[1] * tension, self.stiffness)


@frozen(kw_only=True)
class Line:
    name: str
    fairlead: Point
    anchor: Pair
    anchor_height: float = 0.0
    """Above the seabed."""
    segments: tuple[Segment, ...]
    """In order from the anchor."""
    joints: tuple[float, ...]
    """The weight in water at each joint between segments. A buoy's is negative."""

    @property
    def length(self) -> float:
        return sum(segment.length for segment in self.segments)


@frozen
class Mooring:
    lines: tuple[Line, ...]
    depth: float
    friction: float = 0.0
