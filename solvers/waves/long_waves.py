"""The hydrostatics of a hull, as its loads in the longest waves give them.

A long wave loads a hull as it would the water in its place, and with the added mass besides (G. I. Taylor's formula).
"""

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Complex, Indices

_LEAST_SPACING = 1.2
"""Between the two frequencies that a limit is extrapolated from."""
_LEAST_COSINE = 0.45
_LONGEST_STEP = 0.15
_NEXT_TERM, _NEXT_TERM_OF_A_LEVER = 0.25, 2.5
"""Chosen to bound the errors of a ship, semi-submersible, spar, catamaran and barges, in deep and shallow water."""
_SHORTEST = (0.3, 0.7)
"""For each of the two, the wavenumber times the hull's radius."""


@frozen
class Limit:
    value: float
    error: float

    def differs(self, other: float, allowance: float) -> bool:
        return abs(self.value - other) > allowance + self.error


@frozen(kw_only=True)
class LongWaves:
    """About the table's origin. Each pair is for x and then y, with None where no heading tells."""

    area: Limit
    flotation: tuple[Limit, Limit]
    volume: Limit
    buoyancy: tuple[Limit | None, Limit | None]
    metacentres: tuple[Limit | None, Limit | None]
    """The heights of the longitudinal and the transverse metacentre."""
    lag: tuple[Limit | None, Limit | None]
    """How far the origin lies from the point where the waves have their crest."""


def two_longest(frequencies: Array) -> Indices | None:
    later = np.flatnonzero(frequencies >= _LEAST_SPACING * frequencies[0])
    return np.array([0, later[0]]) if len(later) else None


def long_waves(
    frequencies: Array, wavenumbers: Array, headings: Array, impedance: Complex, excitation: Complex
) -> LongWaves | None:
    """From two frequencies, or None if those are not low enough.

    `impedance` is added mass less i times damping over frequency.
    """
    radius = _radius(impedance[0].real)
    if not (wavenumbers * radius < _SHORTEST).all():
        return None
    rise = frequencies**2 / GRAVITY
    directions = np.stack([np.cos(headings), np.sin(headings)], axis=1)
    acceleration = np.zeros((2, len(headings), 3), dtype=complex)
    acceleration[..., :2] = 1j * wavenumbers[:, None, None] * directions
    acceleration[..., 2] = -rise[:, None]
    undisturbed = excitation / GRAVITY - np.einsum("njd,nhd->nhj", impedance[:, :, :3], acceleration)

    def limit(pair: Array, scale: float = 0, share: float = _NEXT_TERM) -> Limit:
        step = (pair[0] - pair[1]) * rise[0] / (rise[1] - rise[0])
        # A term of the next order may hide the first.
        hidden = share * wavenumbers.prod() * radius**2 * (scale + abs(pair[0]))
        return Limit(float(pair[0] + step), float(abs(step) + hidden))

    along = [_per_slope(undisturbed.imag / wavenumbers[:, None, None], directions, axis) for axis in (0, 1)]
    volumes = [limit(loads[:, axis]) for axis, loads in enumerate(along) if loads is not None]
    volume = min(volumes, key=lambda one: one.error, default=None)
    if volume is None or volume.error >= _LONGEST_STEP * abs(volume.value):
        return None
    level = undisturbed.real.mean(axis=1)
    area = level[:, 2] + rise * volume.value

    def lever(axis: int, mode: int, sign: int) -> Limit | None:
        loads = along[axis]
        return None if loads is None else limit(sign * loads[:, mode] / loads[:, axis], radius, _NEXT_TERM_OF_A_LEVER)

    def lag(axis: int, centre: Array) -> Limit | None:
        loads = along[axis]
        return None if loads is None else limit(-loads[:, 2] / area - centre, radius)

    x, y = -level[:, 4] / area, level[:, 3] / area
    return LongWaves(
        area=limit(area),
        flotation=(limit(x, radius), limit(y, radius)),
        volume=volume,
        buoyancy=(lever(1, 5, 1), lever(0, 5, -1)),
        metacentres=(lever(0, 4, 1), lever(1, 3, -1)),
        lag=(lag(0, x), lag(1, y)),
    )


def _radius(added_mass: Array) -> float:
    """The greatest radius of gyration of the added mass, about its own centre, or else the size of that water."""
    moving = np.maximum(np.diagonal(added_mass)[:3], 1e-30)
    turning = np.diagonal(added_mass)[3:] - (added_mass[3:, :3] ** 2 / moving).sum(axis=1)
    return float(max(np.sqrt(np.abs(turning).max() / moving.max()), moving.max() ** (1 / 3) / 2))


def _per_slope(loads: Array, directions: Array, axis: int) -> Array | None:
    """By frequency and mode, for a slope along one axis, if the headings tell that apart from the other."""
    if np.linalg.svd(directions, compute_uv=False).min() >= _LEAST_COSINE and len(directions) > 1:
        return np.einsum("h,nhj->nj", np.linalg.pinv(directions)[axis], loads)
    if np.abs(directions[:, 1 - axis]).max() < 1e-3:
        return np.einsum("h,nhj->nj", directions[:, axis], loads) / len(directions)
    return None
