"""Which waves a table of loads belongs to, whatever its frequencies are said to be.

By Haskind's relation, damping over the mean square of excitation depends on the wave alone, and not on the hull.
Per unit of water density, with the mean taken over all headings,

    (2 B / ω) / mean |X / g|² = k / (tanh kh + kh / cosh² kh).
"""

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Complex, Indices
from solvers.waves.dispersion import wavenumber

DEPTHS = np.append(np.geomspace(0.05, 2e4, 650), np.inf)
"""The depths of water that a run is tried at."""
# How far a sound run's ratio may be out, as a share.
_PANEL_ERROR = 0.04
# A load under this share of its peak is lost among the panels' errors.
_WEAKEST_LOAD = 0.2
# A mean round the circle needs this many headings, and no wider gap between them.
_FEWEST_HEADINGS = 4
_WIDEST_GAP = np.radians(90.001)
# A wave is long where its heave force is over this share of the hydrostatic one, and this near in phase.
_LONG_WAVE_HEAVE = 0.5
_LONG_WAVE_PHASE = np.radians(30)
# The most that the square of such a force may vary with heading, as a share.
_WIDEST_SPREAD = 0.3
# More rows than this take longer and tell no more.
_MOST_ROWS = 60
# Water is deep at this kh, and a greater one would overflow.
_DEEP_KH = 50


@frozen(eq=False)
class Ratios:
    """Twice the damping per frequency over the mean square of excitation per g. In deep water it is the wavenumber."""

    rows: Indices
    """The rows of the table for which it can be told."""
    values: Array
    errors: Array
    """As shares."""

    def misses(self, wavenumbers: Array) -> Array:
        """The logarithm of each ratio over that of theory. `wavenumbers` are by depth, and then by row."""
        kh = np.minimum(wavenumbers * DEPTHS[:, None], _DEEP_KH)
        return np.log(self.values * (np.tanh(kh) + kh / np.cosh(kh) ** 2) / wavenumbers)


def wavenumbers_by_depth(frequencies: Array) -> Array:
    """Wavenumbers, with a row for each of `DEPTHS`."""
    finite = DEPTHS[:-1, None]
    in_unit_depth = wavenumber(frequencies * np.sqrt(finite), 1.0)
    return np.vstack([in_unit_depth / finite, wavenumber(frequencies, np.inf)])


def ratios(
    frequencies: Array, headings: Array, added_mass: Array, damping: Array, excitation: Complex, area: float | None
) -> Ratios:
    """Haskind's ratio at each frequency of a table where surge, sway or heave tells it.

    Loads are per unit of water density. The matrices have the shape (frequencies, 6, 6), and `excitation` the shape
    (frequencies, headings, 6). `area` is the waterplane's, if it is known.
    """
    forces = excitation[:, :, :3] / GRAVITY
    radiated = 2 * np.diagonal(damping, axis1=1, axis2=2)[:, :3] / frequencies[:, None]
    if len(headings) >= _FEWEST_HEADINGS and _gaps(headings).max() <= _WIDEST_GAP:
        squares, errors = _round_the_circle(headings, forces)
    else:
        squares, errors = _in_long_waves(forces, added_mass, damping, area)
    is_told = np.isfinite(errors) & (radiated > 0) & (squares > 0)
    rows = np.flatnonzero(is_told.any(axis=1))
    if len(rows) > _MOST_ROWS:
        rows = rows[np.linspace(0, len(rows) - 1, _MOST_ROWS).round().astype(int)]
    by_force = np.where(is_told, radiated / np.where(is_told, squares, 1), np.inf)[rows]
    # The middle one of three forces, or the lesser of two: damping that was added for viscosity raises a ratio.
    rank = is_told[rows].sum(axis=1) // 3
    each = np.arange(len(rows))
    chosen = by_force.argsort(axis=1)[each, rank]
    return Ratios(rows=rows, values=by_force[each, chosen], errors=errors[rows, chosen])


def _gaps(headings: Array) -> Array:
    return np.diff(headings, append=headings[0] + 2 * np.pi)


def _mean_square(headings: Array, forces: Complex) -> Array:
    gaps = _gaps(headings)
    shares = (gaps + np.roll(gaps, 1)) / (4 * np.pi)
    return np.einsum("h,nhj->nj", shares, np.abs(forces) ** 2)


def _round_the_circle(headings: Array, forces: Complex) -> tuple[Array, Array]:
    """The mean square of each force over the headings, and its error.

    The error is finite only where the load is not lost among the panels' errors, and half the headings give that mean.
    """
    squares = _mean_square(headings, forces)
    from_half = _mean_square(headings[::2], forces[:, ::2])
    is_strong = squares > _WEAKEST_LOAD**2 * squares.max(axis=0)
    is_sound = is_strong & (np.abs(from_half - squares) < _PANEL_ERROR * squares)
    return squares, np.where(is_sound, _PANEL_ERROR, np.inf)


def _in_long_waves(forces: Complex, added_mass: Array, damping: Array, area: float | None) -> tuple[Array, Array]:
    """The mean square of each force and its error, from too few headings to go round the circle.

    The error is finite only for a heave force near its hydrostatic limit, which is much the same from every heading.
    """
    heave = forces[:, :, 2]
    is_in_phase = np.abs(np.angle(heave)).max(axis=1) < _LONG_WAVE_PHASE
    errors = np.full((len(forces), 3), np.inf)
    hydrostatic = area or heave.real[is_in_phase].max(initial=0)
    if hydrostatic:
        short_by = np.abs(1 - heave.real / hydrostatic).max(axis=1)
        spread = short_by**2 + _slenderness(added_mass, damping)
        heave_radiates_most = np.maximum(damping[:, 0, 0], damping[:, 1, 1]) < damping[:, 2, 2]
        is_long = is_in_phase & heave_radiates_most & (short_by < 1 - _LONG_WAVE_HEAVE) & (spread < _WIDEST_SPREAD)
        errors[is_long, 2] = _PANEL_ERROR + spread[is_long]
    return (np.abs(forces) ** 2).mean(axis=1), errors


def _slenderness(added_mass: Array, damping: Array) -> Array:
    """The square of the wavenumber times a radius of gyration, as far as that differs between roll and pitch."""
    of_damping = _squared_radii(damping)
    of_added_mass = _squared_radii(added_mass).max(axis=1)
    return 2 * np.ptp(of_damping, axis=1) / np.maximum(of_added_mass, 1e-30)


def _squared_radii(matrices: Array) -> Array:
    """The terms of roll and pitch over that of heave, about the point where they do not couple with it."""
    heave = np.maximum(matrices[:, 2, 2:3], 1e-30)
    return np.abs(matrices[:, [3, 4], [3, 4]] / heave - (matrices[:, 2, 3:5] / heave) ** 2)
