"""Which waves a table of loads belongs to, whatever its frequencies are said to be.

By Haskind's relation, damping over the mean square of excitation depends on the wave alone, and not on the hull.
"""

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Complex, Indices
from solvers.waves.dispersion import wavenumber

DEPTHS = np.append(np.geomspace(0.05, 2e4, 650), np.inf)
"""Those that a run is tried at."""
_PANEL_ERROR = 0.04
_WEAKEST_LOAD = 0.2
_WIDEST_GAP = np.radians(90.001)
_LONG_WAVE_HEAVE, _LONG_WAVE_PHASE = 0.5, np.radians(30)
_WIDEST_SPREAD = 0.3
_MOST_ROWS = 60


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
        kh = np.minimum(wavenumbers * DEPTHS[:, None], 50)
        return np.log(self.values * (np.tanh(kh) + kh / np.cosh(kh) ** 2) / wavenumbers)


def wavenumbers_by_depth(frequencies: Array) -> Array:
    finite = DEPTHS[:-1, None]
    in_unit_depth = wavenumber(frequencies * np.sqrt(finite), 1.0)
    return np.vstack([in_unit_depth / finite, wavenumber(frequencies, np.inf)])


def ratios(
    frequencies: Array, headings: Array, added_mass: Array, damping: Array, excitation: Complex, area: float | None
) -> Ratios:
    """Loads are per unit of water density. `area` is the waterplane's, if it is known."""
    forces = excitation[:, :, :3] / GRAVITY
    radiated = 2 * np.diagonal(damping, axis1=1, axis2=2)[:, :3] / frequencies[:, None]
    if len(headings) >= 4 and _gaps(headings).max() <= _WIDEST_GAP:
        squares, errors = _round_the_circle(headings, forces)
    else:
        squares, errors = _in_long_waves(forces, added_mass, damping, area)
    told = np.isfinite(errors) & (radiated > 0) & (squares > 0)
    rows = np.flatnonzero(told.any(axis=1))
    if len(rows) > _MOST_ROWS:
        rows = rows[np.linspace(0, len(rows) - 1, _MOST_ROWS).round().astype(int)]
    # The middle one of three forces, or the lesser of two: damping that was added for viscosity raises a ratio.
    found = np.where(told, radiated / np.where(told, squares, 1), np.inf)[rows]
    each = np.arange(len(rows))
    chosen = found.argsort(axis=1)[each, told[rows].sum(axis=1) // 3]
    return Ratios(rows, found[each, chosen], errors[rows, chosen])


def _gaps(headings: Array) -> Array:
    return np.diff(headings, append=headings[0] + 2 * np.pi)


def _mean_square(headings: Array, forces: Complex) -> Array:
    gaps = _gaps(headings)
    return np.einsum("h,nhj->nj", (gaps + np.roll(gaps, 1)) / (4 * np.pi), np.abs(forces) ** 2)


def _round_the_circle(headings: Array, forces: Complex) -> tuple[Array, Array]:
    """Where the load is not lost among the panels' errors, and half the headings give the same mean."""
    squares, rough = _mean_square(headings, forces), _mean_square(headings[::2], forces[:, ::2])
    is_strong = squares > _WEAKEST_LOAD**2 * squares.max(axis=0)
    is_sound = is_strong & (np.abs(rough - squares) < _PANEL_ERROR * squares)
    return squares, np.where(is_sound, _PANEL_ERROR, np.inf)


def _in_long_waves(forces: Complex, added_mass: Array, damping: Array, area: float | None) -> tuple[Array, Array]:
    """A heave force near its hydrostatic limit is much the same from every heading."""
    heave = forces[:, :, 2]
    in_phase = np.abs(np.angle(heave)).max(axis=1) < _LONG_WAVE_PHASE
    errors = np.full((len(forces), 3), np.inf)
    if limit := area or heave.real[in_phase].max(initial=0):
        short_by = np.abs(1 - heave.real / limit).max(axis=1)
        spread = short_by**2 + _slenderness(added_mass, damping)
        is_long = (
            in_phase
            & (np.maximum(damping[:, 0, 0], damping[:, 1, 1]) < damping[:, 2, 2])
            & (short_by < 1 - _LONG_WAVE_HEAVE)
            & (spread < _WIDEST_SPREAD)
        )
        errors[is_long, 2] = _PANEL_ERROR + spread[is_long]
    return (np.abs(forces) ** 2).mean(axis=1), errors


def _slenderness(added_mass: Array, damping: Array) -> Array:
    """The square of the wavenumber times a radius of gyration, as far as that differs between roll and pitch."""

    def over_heave(matrices: Array) -> Array:
        heave = np.maximum(matrices[:, 2, 2:3], 1e-30)
        return np.abs(matrices[:, [3, 4], [3, 4]] / heave - (matrices[:, 2, 3:5] / heave) ** 2)

    radiating, radii = over_heave(damping), over_heave(added_mass).max(axis=1)
    return 2 * np.ptp(radiating, axis=1) / np.maximum(radii, 1e-30)
