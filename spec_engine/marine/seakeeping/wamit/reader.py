"""WAMIT's .1, .3 and .hst files. They go with exp(+iωt), as the solvers do, and are scaled by powers of ULEN."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Complex, Indices
from solvers.waves.dispersion import frequency_of
from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.source import Source, Span

FIRST_COLUMNS = ("period", "frequency", "wavenumber")
# A rotation takes one more power of ULEN: by mode, and by pair of modes.
_ROTATION = np.repeat([0, 1], 3)
_ROTATIONS = np.add.outer(_ROTATION, _ROTATION)
# What a mirror in y = 0 does to each load.
_MIRRORED = np.array([1, -1, 1, -1, 1, -1])
# A body is symmetric if its added mass couples the two kinds of mode by less than this share.
_LEAST_COUPLING = 1e-3
# No mode's added mass is taken as less than the square of this share of the greatest.
_LEAST_SCALE = 1e-2
# The two files' periods are the same if they differ by less than this share.
_SAME_PERIOD = 1e-5


@frozen(eq=False, kw_only=True)
class WamitData:
    """The contents of a run's files in SI, per unit of water density, by rising frequency."""

    frequencies: Array
    headings: Array
    added_mass: Array
    damping: Array
    excitation: Complex
    stiffness: Array | None


def frequencies_of(column: Array, first_column: str, length: float, depth: float) -> Array:
    """The frequencies that a first column stands for. WAMIT's wavenumbers are multiplied by ULEN."""
    if first_column == "wavenumber":
        return frequency_of(column / length, depth)
    if first_column == "frequency":
        return column
    return 2 * np.pi / column


def read_wamit(
    radiation: Source,
    diffraction: Source,
    hydrostatics: Source | None,
    length: float,
    first_column: str = "period",
    depth: float = np.inf,
) -> tuple[WamitData, Array]:
    """The data of a .1, a .3 and perhaps a .hst file, and their first column as it is written, once for each frequency.

    A row of the .1 file is: period, mode, mode, added mass, damping.
    A row of the .3 file is: period, heading, mode, size, phase, real part, imaginary part.
    """
    # In the first column, -1 and 0 stand for the limits of zero and infinite frequency.
    radiation_rows = np.array(
        [row for row in _rows(radiation, widths=(4, 5), mode_columns=(1, 2)) if row[0] > 0 and len(row) == 5]
    ).reshape(-1, 5)
    diffraction_rows = np.array(
        [row for row in _rows(diffraction, widths=(7,), mode_columns=(2,)) if row[0] > 0]
    ).reshape(-1, 7)
    for source, rows in ((radiation, radiation_rows), (diffraction, diffraction_rows)):
        if not len(rows):
            raise BadValueError(f'"{source.name}" holds no wave period')
    periods = np.unique(radiation_rows[:, 0])
    if first_column == "period":
        periods = periods[::-1]
    frequencies = frequencies_of(periods, first_column, length, depth)
    headings, excitation = _excitation(diffraction_rows, periods, diffraction)
    added_mass, damping = _added_mass_and_damping(radiation_rows, periods, radiation)
    headings, excitation = _whole_circle(headings, excitation, added_mass)
    stiffness = None
    if hydrostatics:
        stiffness = _stiffness(hydrostatics) * GRAVITY * length ** (2 + _ROTATIONS)
    data = WamitData(
        frequencies=frequencies,
        headings=np.radians(headings),
        added_mass=added_mass * length ** (3 + _ROTATIONS),
        damping=damping * length ** (3 + _ROTATIONS) * frequencies[:, None, None],
        excitation=excitation * GRAVITY * length ** (2 + _ROTATION),
        stiffness=stiffness,
    )
    return data, periods


def _rows(source: Source, widths: tuple[int, ...], mode_columns: tuple[int, ...]) -> Iterator[list[float]]:
    """The numbers on each line of a file that is not blank or its title."""
    for number, (start, line) in enumerate(zip(source.line_starts, source.text.split("\n"), strict=True)):
        try:
            row = [float(word) for word in line.upper().replace("D", "E").split()]
        except ValueError:
            if number == 0:  # a title
                continue
            row = [np.nan]
        if not row:
            continue
        if len(row) not in widths or not np.isfinite(row).all():
            fault = f"this line should hold {widths[-1]} numbers"
            raise BadValueError(fault, "", Span(source, start, start + len(line)))
        if not all(row[column] in range(1, 7) for column in mode_columns):
            fault = "only one body's six rigid modes can be read"
            raise BadValueError(fault, "", Span(source, start, start + len(line)))
        yield row


def _excitation(rows: Array, periods: Array, source: Source) -> tuple[Array, Complex]:
    """The headings of a .3 file in degrees, and its loads with the shape (periods, headings, 6)."""
    headings, heading_numbers = np.unique(np.round(rows[:, 1] % 360, 4), return_inverse=True)
    period_numbers = _period_numbers(periods, rows[:, 0], source)
    modes = rows[:, 2].astype(int) - 1
    loads = np.full((len(periods), len(headings), 6), np.nan, dtype=complex)
    loads[period_numbers, heading_numbers, modes] = rows[:, 5] + 1j * rows[:, 6]
    if np.isnan(loads).any():
        raise _lacking(source)
    return headings, loads


def _added_mass_and_damping(rows: Array, periods: Array, source: Source) -> tuple[Array, Array]:
    """The matrices of a .1 file, each with the shape (periods, 6, 6). A coupling that it leaves out is zero."""
    on_diagonal = rows[rows[:, 1] == rows[:, 2]]
    if len(np.unique(on_diagonal[:, :2], axis=0)) < 6 * len(periods):
        raise _lacking(source)
    cells = (_period_numbers(periods, rows[:, 0], source), rows[:, 1].astype(int) - 1, rows[:, 2].astype(int) - 1)
    added_mass, damping = np.zeros((2, len(periods), 6, 6))
    added_mass[cells] = rows[:, 3]
    damping[cells] = rows[:, 4]
    return added_mass, damping


def _stiffness(source: Source) -> Array:
    """The matrix of a .hst file, whose rows are: mode, mode, stiffness."""
    entries = {(int(row), int(column)): value for row, column, value in _rows(source, widths=(3,), mode_columns=(0, 1))}
    if not {(3, 3), (4, 4), (5, 5)} <= entries.keys():
        raise BadValueError(f'"{source.name}" lacks the stiffness in heave, roll or pitch', "copy the whole file")
    matrix = np.zeros((6, 6))
    for (row, column), value in entries.items():
        matrix[row - 1, column - 1] = value
    return matrix


def _lacking(source: Source) -> BadValueError:
    return BadValueError(
        f'"{source.name}" lacks some of its modes, periods or headings',
        "run WAMIT for all six modes, and copy the whole file",
    )


def _period_numbers(periods: Array, wanted: Array, source: Source) -> Indices:
    """The place of each wanted period among those of the .1 file."""
    distinct, which = np.unique(wanted, return_inverse=True)
    nearest = np.abs(distinct[:, None] / periods - 1).argmin(axis=1)
    if not np.allclose(periods[nearest], distinct, rtol=_SAME_PERIOD, atol=0):
        raise BadValueError(f'"{source.name}" has periods that the .1 file does not', "take both files from one run")
    return nearest[which]


def _whole_circle(headings: Array, loads: Complex, added_mass: Array) -> tuple[Array, Complex]:
    """The headings in degrees and their loads, with the mirror images that they lack if the body is symmetric."""
    images = np.round(-headings % 360, 4)
    is_added = ~np.isin(images, headings) & _is_symmetric(added_mass)
    all_headings = np.concatenate([headings, images[is_added]])
    all_loads = np.concatenate([loads, loads[:, is_added] * _MIRRORED], axis=1)
    order = np.argsort(all_headings)
    return all_headings[order], all_loads[:, order]


def _is_symmetric(added_mass: Array) -> bool:
    """Whether sway, roll and yaw are uncoupled from the other modes, as they are when port and starboard are alike."""
    scale = np.sqrt(np.abs(np.diagonal(added_mass, axis1=1, axis2=2)).max(axis=0))
    scale = np.maximum(scale, _LEAST_SCALE * scale[:3].max())
    coupling = np.median(np.abs(added_mass), axis=0) / np.outer(scale, scale)
    return bool(coupling[np.outer(_MIRRORED, _MIRRORED) < 0].max() < _LEAST_COUPLING)


def write_wamit(data: WamitData) -> dict[str, str]:
    """The text of each file by its suffix, with ULEN 1 m, and periods rising."""
    radiation = []
    diffraction = []
    for row in reversed(range(len(data.frequencies))):
        frequency = data.frequencies[row]
        period = f"{2 * np.pi / frequency:14.6E}"
        for i, j in np.ndindex(6, 6):
            added_mass = data.added_mass[row, i, j]
            damping = data.damping[row, i, j] / frequency
            radiation.append(f"{period}{i + 1:6}{j + 1:6}{added_mass:14.6E}{damping:14.6E}\n")
        for (heading, mode), load in np.ndenumerate(data.excitation[row] / GRAVITY):
            parts = "".join(f"{part:14.6E}" for part in (abs(load), np.angle(load, deg=True), load.real, load.imag))
            diffraction.append(f"{period}{np.degrees(data.headings[heading]):14.6E}{mode + 1:6}{parts}\n")
    texts = {".1": "".join(radiation), ".3": "".join(diffraction)}
    if data.stiffness is not None:
        stiffness = data.stiffness / GRAVITY
        texts[".hst"] = "".join(f"{i + 1:6}{j + 1:6}{stiffness[i, j]:15.6E}\n" for i, j in np.ndindex(6, 6))
    return texts
