"""The hydrostatics of a hull, as its loads in the longest waves give them.

A long wave loads a hull as it would the water in its place, and with the added mass besides (G. I. Taylor's formula).
"""

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Complex, Indices

# The least ratio of the two frequencies that a limit is extrapolated from.
_LEAST_SPACING = 1.2
# For each of the two, the most that the wavenumber times the hull's radius may be.
_SHORTEST = (0.3, 0.7)
# Headings tell a slope along x from one along y if their directions have no singular value below this.
_LEAST_COSINE = 0.45
# No limit is given where the volume's error is over this share of it.
_GREATEST_VOLUME_ERROR = 0.15
# The size of the term in (kR)², chosen to bound the errors of a ship, semi-submersible, spar, catamaran and barges, in
# deep and shallow water.
_NEXT_TERM = 0.25
_NEXT_TERM_OF_A_LEVER = 2.5


@frozen
class Limit:
    """A value extrapolated to zero frequency, and a bound on its error."""

    value: float
    error: float

    def differs(self, other: float, allowance: float) -> bool:
        return abs(self.value - other) > allowance + self.error


@frozen(kw_only=True)
class LongWaves:
    """Hydrostatics about the table's origin. Each pair is for x and then y, with None where no heading tells."""

    area: Limit
    flotation: tuple[Limit, Limit]
    volume: Limit
    buoyancy: tuple[Limit | None, Limit | None]
    metacentres: tuple[Limit | None, Limit | None]
    """The heights of the longitudinal and the transverse metacentre."""
    lag: tuple[Limit | None, Limit | None]
    """How far the origin lies from the point where the waves have their crest."""


def two_longest(frequencies: Array) -> Indices | None:
    """The rows of the lowest frequency, and of the next that is far enough from it to extrapolate from."""
    later = np.flatnonzero(frequencies >= _LEAST_SPACING * frequencies[0])
    return np.array([0, later[0]]) if len(later) else None


def long_waves(
    frequencies: Array, wavenumbers: Array, headings: Array, impedance: Complex, excitation: Complex
) -> LongWaves | None:
    """The hydrostatics that the loads at two frequencies imply, or None if those are not low enough.

    `impedance` is A - iB/ω, with the shape (2, 6, 6), and `excitation` X has the shape (2, headings, 6). With a the
    water's acceleration, the undisturbed wave's load is X - (A - iB/ω) a. Its part in phase with the crest gives the
    waterplane, and its part in phase with the slope gives the volume and the levers.
    """
    radius = _radius(impedance[0].real)
    if not (wavenumbers * radius < _SHORTEST).all():
        return None
    deep_wavenumbers = frequencies**2 / GRAVITY
    directions = np.stack([np.cos(headings), np.sin(headings)], axis=1)
    acceleration = np.zeros((2, len(headings), 3), dtype=complex)
    acceleration[..., :2] = 1j * wavenumbers[:, None, None] * directions
    acceleration[..., 2] = -deep_wavenumbers[:, None]
    undisturbed = excitation / GRAVITY - np.einsum("njd,nhd->nhj", impedance[:, :, :3], acceleration)

    def limit(pair: Array, scale: float = 0, next_term: float = _NEXT_TERM) -> Limit:
        step = (pair[0] - pair[1]) * deep_wavenumbers[0] / (deep_wavenumbers[1] - deep_wavenumbers[0])
        # A term of the next order may hide the first.
        hidden = next_term * wavenumbers.prod() * radius**2 * (scale + abs(pair[0]))
        return Limit(value=float(pair[0] + step), error=float(abs(step) + hidden))

    with_slope = undisturbed.imag / wavenumbers[:, None, None]
    per_slope = [_per_slope(with_slope, directions, axis) for axis in (0, 1)]
    volumes = [limit(loads[:, axis]) for axis, loads in enumerate(per_slope) if loads is not None]
    volume = min(volumes, key=lambda estimate: estimate.error, default=None)
    if volume is None or volume.error >= _GREATEST_VOLUME_ERROR * abs(volume.value):
        return None
    with_crest = undisturbed.real.mean(axis=1)
    area = with_crest[:, 2] + deep_wavenumbers * volume.value
    flotation_x = -with_crest[:, 4] / area
    flotation_y = with_crest[:, 3] / area

    def lever(axis: int, mode: int, sign: int) -> Limit | None:
        """A moment over the force along the slope."""
        loads = per_slope[axis]
        if loads is None:
            return None
        return limit(sign * loads[:, mode] / loads[:, axis], radius, _NEXT_TERM_OF_A_LEVER)

    def lag(axis: int, centre: Array) -> Limit | None:
        loads = per_slope[axis]
        if loads is None:
            return None
        return limit(-loads[:, 2] / area - centre, radius)

    return LongWaves(
        area=limit(area),
        flotation=(limit(flotation_x, radius), limit(flotation_y, radius)),
        volume=volume,
        buoyancy=(lever(axis=1, mode=5, sign=1), lever(axis=0, mode=5, sign=-1)),
        metacentres=(lever(axis=0, mode=4, sign=1), lever(axis=1, mode=3, sign=-1)),
        lag=(lag(0, flotation_x), lag(1, flotation_y)),
    )


def _radius(added_mass: Array) -> float:
    """The greatest radius of gyration of the added mass, about its own centre, or else the size of that water."""
    moving = np.maximum(np.diagonal(added_mass)[:3], 1e-30)
    turning = np.diagonal(added_mass)[3:] - (added_mass[3:, :3] ** 2 / moving).sum(axis=1)
    return float(max(np.sqrt(np.abs(turning).max() / moving.max()), moving.max() ** (1 / 3) / 2))


def _per_slope(loads: Array, directions: Array, axis: int) -> Array | None:
    """The loads by frequency and mode for a slope along one axis, if the headings tell that apart from the other."""
    if np.linalg.svd(directions, compute_uv=False).min() >= _LEAST_COSINE and len(directions) > 1:
        return np.einsum("h,nhj->nj", np.linalg.pinv(directions)[axis], loads)
    if np.abs(directions[:, 1 - axis]).max() < 1e-3:
        return np.einsum("h,nhj->nj", directions[:, axis], loads) / len(directions)
    return None
