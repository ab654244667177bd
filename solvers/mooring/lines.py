"""A mooring as the solvers see it."""

import numpy as np
from attrs import frozen

from solvers.common import Array, Pair, Point


@frozen
class Segment:
    """A length of line with the same properties throughout."""

    length: float
    """Unstretched."""
    weight: float
    """In water, for each metre. Negative if it floats."""
    stiffness: float
    """EA."""
    inertia: float = 0.0
    """Mass and added mass across the line, for each metre. This and what follows serve only to screen for dynamics."""
    drag: float = 0.0
    """½ρ Cd d, across the line."""
    dynamic_stiffness: Pair = (0.0, 0.0)
    """EA at wave frequencies, where that is greater: at no load, and its growth with the mean tension."""

    def stiffness_in_waves(self, tension: Array) -> Array:
        """EA at wave frequencies, about a mean tension. It is never less than the static one."""
        at_no_load, growth = self.dynamic_stiffness
        return np.maximum(at_no_load + growth * tension, self.stiffness)


@frozen(kw_only=True)
class Line:
    """Segments joined end to end, from an anchor to a fairlead."""

    name: str
    fairlead: Point
    """In vessel axes."""
    anchor: Pair
    """In earth axes."""
    anchor_height: float = 0.0
    """Above the seabed."""
    segments: tuple[Segment, ...]
    """In order from the anchor."""
    joints: tuple[float, ...]
    """The weight in water at each joint between segments. A buoy's is negative."""

    @property
    def length(self) -> float:
        return sum(segment.length for segment in self.segments)

    @property
    def compliance(self) -> float:
        """The stretch under a unit tension, Σ L/EA."""
        return sum(segment.length / segment.stiffness for segment in self.segments)


@frozen
class Mooring:
    """The lines that hold one vessel, over a flat seabed."""

    lines: tuple[Line, ...]
    depth: float
    friction: float = 0.0
    """The coefficient of friction along the run of a line that lies on the seabed from its anchor."""
