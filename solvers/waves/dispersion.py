"""Linear waves in water of any depth. Deep water has an infinite depth."""

import numpy as np
from numpy.typing import ArrayLike

from solvers.common import GRAVITY, Array, Complex

# The first guess is within 5 %, so these reach the last digit.
_NEWTON_STEPS = 6
# Water is deep at this value of 2kh, and a much greater one would overflow.
_DEEP_TWICE_KH = 100


def wavenumber(frequency: ArrayLike, depth: float) -> Array:
    """The root k of ω² = g k tanh kh, by Newton's method. It has the shape of `frequency`."""
    in_deep_water = np.square(np.asarray(frequency, dtype=float)) / GRAVITY
    if np.isinf(depth):
        return in_deep_water
    target = in_deep_water * depth
    kh = target / np.sqrt(np.tanh(target))
    for _ in range(_NEWTON_STEPS):
        tanh = np.tanh(kh)
        kh = kh - (kh * tanh - target) / (tanh + kh * (1 - tanh**2))
    return kh / depth


def frequency_of(number: ArrayLike, depth: float) -> Array:
    """The frequency of waves of this wavenumber."""
    k = np.asarray(number, dtype=float)
    return np.sqrt(GRAVITY * k * np.tanh(k * depth))


def group_speed(frequency: Array | float, depth: float) -> Array:
    """The speed of the waves' energy, (ω / 2k) (1 + 2kh / sinh 2kh)."""
    k = wavenumber(frequency, depth)
    twice_kh = np.minimum(2 * k * depth, _DEEP_TWICE_KH)
    return frequency / k * (1 + twice_kh / np.sinh(twice_kh)) / 2


def decay(k: Array, z: Array, depth: float) -> tuple[Array, Array]:
    """How a wave dies out with depth: cosh k(z + h) / cosh kh, and sinh k(z + h) / cosh kh.

    The first is for pressure and level motion, and the second for rising motion. This form cannot overflow.
    """
    direct = np.exp(k * z)
    reflected = np.exp(-k * (z + 2 * depth))
    scale = 1 + np.exp(-2 * k * depth)
    return (direct + reflected) / scale, (direct - reflected) / scale


def elevation(k: Array, headings: Array, points: Array) -> Complex:
    """The elevation exp(-ik (x cos β + y sin β)) of waves of unit amplitude with a crest at the origin.

    Its axes are those of `k` and `headings`, broadcast together, and then the points.
    """
    along = np.cos(headings)[..., None] * points[:, 0] + np.sin(headings)[..., None] * points[:, 1]
    return np.exp(-1j * k[..., None] * along)
