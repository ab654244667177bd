"""A current's speed against depth."""

import numpy as np
from attrs import frozen

from solvers.common import Array, Pair


@frozen
class Stream:
    """A current of two parts: a tidal one that falls to the seabed by a power law, and a shallow wind-driven one."""

    speed: float = 0.0
    """Of both parts together, at the surface."""
    heading: float = 0.0
    exponent: float = 0.0
    wind_driven: float = 0.0
    wind_driven_depth: float = 1.0
    shares: tuple[Pair, ...] = ((0.0, 1.0),)
    """Pairs of a depth and the share of the speed there."""

    @property
    def direction(self) -> Array:
        return np.array([np.cos(self.heading), np.sin(self.heading)])

    def speeds(self, z: Array, depth: float) -> Array:
        """The speed at each height. Above still water it is that of the surface."""
        below = np.maximum(-z, 0)
        tidal = (self.speed - self.wind_driven) * np.maximum(1 - below / depth, 0) ** self.exponent
        wind_driven = self.wind_driven * np.maximum(1 - below / self.wind_driven_depth, 0)
        depths, shares = np.transpose(self.shares)
        return (tidal + wind_driven) * np.interp(below, depths, shares)
