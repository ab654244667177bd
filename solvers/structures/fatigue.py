"""Miner's sum for stress ranges that follow Rayleigh's distribution."""

import numpy as np
from attrs import frozen

from solvers.common import Array

_LEAST_SCALE = 1e-30
"""Keeps a stress of zero from dividing by zero."""


@frozen(kw_only=True)
class StressCurve:
    """An S-N curve that lasts `knee_cycles` at `knee_range`, with `slope` above that range and `second_slope` below."""

    knee_range: float
    knee_cycles: float
    slope: float
    second_slope: float

    def damage_per_cycle(self, rms: Array) -> Array:
        """The mean damage of one cycle of a narrow-band stress, in the shape of its `rms` σ.

        With q = 2√2 σ / `knee_range`, and the upper and lower incomplete gamma functions Γ and γ, it is

            (q^m₁ Γ(1 + m₁/2, q⁻²) + q^m₂ γ(1 + m₂/2, q⁻²)) / `knee_cycles`,

        which is the integral of Rayleigh's density of ranges over the life at each range.
        """
        from scipy.special import gamma, gammainc, gammaincc

        scale = np.maximum(2 * np.sqrt(2) * rms / self.knee_range, _LEAST_SCALE)
        upper_shape = 1 + self.slope / 2
        lower_shape = 1 + self.second_slope / 2
        above_knee = scale**self.slope * gamma(upper_shape) * gammaincc(upper_shape, scale**-2)
        below_knee = scale**self.second_slope * gamma(lower_shape) * gammainc(lower_shape, scale**-2)
        return (above_knee + below_knee) / self.knee_cycles
