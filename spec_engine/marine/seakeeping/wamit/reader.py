"""WAMIT's .1, .3 and .hst files. They go with exp(+iωt), as the solvers do, and are scaled by powers of ULEN."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array
from solvers.waves.dispersion import frequency_of
from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.source import Source, Span

FIRST_COLUMNS = ("period", "frequency", "wavenumber")
_ROTATION = np.repeat([0, 1], 3)
_ROTATIONS = np.add.outer(_ROTATION, _ROTATION)
# What a mirror in y = 0 does to each load.
_MIRRORED = np.array([1, -1, 1, -1, 1, -1])


@frozen(eq=False, kw_only=True)
class WamitData:
    """In SI, per unit of water density."""

    frequencies: Array
    headings: Array
    added_mass: Array
    damping: Array
    excitation: np.ndarray
    stiffness: Array | None


def frequencies_of(column: Array, first_column: str, length: float, depth: float) -> Array:
    """WAMIT's wavenumbers are multiplied by ULEN."""
    if first_column == "wavenumber":
        return frequency_of(column / length, depth)
    return column if first_column == "frequency" else 2 * np.pi / column


def read_wamit(
    radiation: Source,
    diffraction: Source,
    hydrostatics: Source | None,
    length: float,
    first_column: str = "period",
    depth: float = np.inf,
) -> tuple[WamitData, Array]:
    """With the first column as it is written, one entry for each frequency."""
    # In that column, -1 and 0 stand for the limits of zero and infinite frequency.
    ones = np.array([row for row in _rows(radiation, (4, 5), (1, 2)) if row[0] > 0 and len(row) == 5]).reshape(-1, 5)
    threes = np.array([row for row in _rows(diffraction, (7,), (2,)) if row[0] > 0]).reshape(-1, 7)
    periods = np.unique(ones[:, 0])[:: -1 if first_column == "period" else 1]
    if not len(periods) or not len(threes):
        raise BadValueError(f'"{(diffraction if len(periods) else radiation).name}" holds no wave period')
    frequencies = frequencies_of(periods, first_column, length, depth)
    headings = np.unique(np.round(threes[:, 1] % 360, 4))
    matrices = np.zeros((2, len(periods), 6, 6))
    matrices[:, _nearest(periods, ones[:, 0], radiation), ones[:, 1].astype(int) - 1, ones[:, 2].astype(int) - 1] = (
        ones[:, 3:].T
    )
    loads = np.full((len(periods), len(headings), 6), np.nan, dtype=complex)
    place = _nearest(periods, threes[:, 0], diffraction), np.searchsorted(headings, np.round(threes[:, 1] % 360, 4))
    loads[*place, threes[:, 2].astype(int) - 1] = threes[:, 5] + 1j * threes[:, 6]
    if np.isnan(loads).any() or len(np.unique(ones[ones[:, 1] == ones[:, 2], :2], axis=0)) < 6 * len(periods):
        lacking = diffraction if np.isnan(loads).any() else radiation
        raise BadValueError(
            f'"{lacking.name}" lacks some of its modes, periods or headings',
            "run WAMIT for all six modes, and copy the whole file",
        )
    headings, loads = _whole_circle(headings, loads, matrices[0])
    stiffness = None
    if hydrostatics:
        entries = {(int(row), int(column)): value for row, column, value in _rows(hydrostatics, (3,), (0, 1))}
        if not {(3, 3), (4, 4), (5, 5)} <= entries.keys():
            raise BadValueError(
                f'"{hydrostatics.name}" lacks the stiffness in heave, roll or pitch', "copy the whole file"
            )
        stiffness = np.array([[entries.get((row, column), 0.0) for column in range(1, 7)] for row in range(1, 7)])
    data = WamitData(
        frequencies=frequencies,
        headings=np.radians(headings),
        added_mass=matrices[0] * length ** (3 + _ROTATIONS),
        damping=matrices[1] * length ** (3 + _ROTATIONS) * frequencies[:, None, None],
        excitation=loads * GRAVITY * length ** (2 + _ROTATION),
        stiffness=None if stiffness is None else stiffness * GRAVITY * length ** (2 + _ROTATIONS),
    )
    return data, periods


def _rows(source: Source, widths: tuple[int, ...], modes: tuple[int, ...]) -> Iterator[list[float]]:
    for number, (start, line) in enumerate(zip(source.line_starts, source.text.split("\n"), strict=True)):
        try:
            row = [float(word) for word in line.upper().replace("D", "E").split()]
        except ValueError:
            if number == 0:  # a title
                continue
            row = [np.nan]
        if row and (len(row) not in widths or not np.isfinite(row).all()):
            raise BadValueError(
                f"this line should hold {widths[-1]} numbers", "", Span(source, start, start + len(line))
            )
        if row and not all(row[index] in range(1, 7) for index in modes):
            raise BadValueError(
                "only one body's six rigid modes can be read", "", Span(source, start, start + len(line))
            )
        if row:
            yield row


def _nearest(periods: Array, wanted: Array, source: Source) -> np.ndarray:
    distinct, which = np.unique(wanted, return_inverse=True)
    nearest = np.abs(distinct[:, None] / periods - 1).argmin(axis=1)
    if not np.allclose(periods[nearest], distinct, rtol=1e-5, atol=0):
        raise BadValueError(f'"{source.name}" has periods that the .1 file does not', "take both files from one run")
    return nearest[which]


def _whole_circle(headings: Array, loads: np.ndarray, added_mass: Array) -> tuple[Array, np.ndarray]:
    """Where sway, roll and yaw do not couple with the rest, the body is symmetric and half the headings serve."""
    scale = np.sqrt(np.abs(np.diagonal(added_mass, axis1=1, axis2=2)).max(axis=0))
    scale = np.maximum(scale, 1e-2 * scale[:3].max())
    coupling = np.median(np.abs(added_mass), axis=0) / np.outer(scale, scale)
    images = np.round(-headings % 360, 4)
    new = ~np.isin(images, headings) & (coupling[np.outer(_MIRRORED, _MIRRORED) < 0].max() < 1e-3)
    whole = np.concatenate([headings, images[new]])
    return np.sort(whole), np.concatenate([loads, loads[:, new] * _MIRRORED], axis=1)[:, np.argsort(whole)]


def write_wamit(data: WamitData) -> dict[str, str]:
    """The text of each file by its suffix, with ULEN 1 m."""
    ones, threes, pairs = [], [], list(np.ndindex(6, 6))
    for frequency, added, damping, loads in list(
        zip(data.frequencies, data.added_mass, data.damping, data.excitation / GRAVITY, strict=True)
    )[::-1]:
        period = f"{2 * np.pi / frequency:14.6E}"
        ones += [f"{period}{i + 1:6}{j + 1:6}{added[i, j]:14.6E}{damping[i, j] / frequency:14.6E}\n" for i, j in pairs]
        for (heading, mode), load in np.ndenumerate(loads):
            parts = "".join(f"{part:14.6E}" for part in (abs(load), np.angle(load, deg=True), load.real, load.imag))
            threes.append(f"{period}{np.degrees(data.headings[heading]):14.6E}{mode + 1:6}{parts}\n")
    texts = {".1": "".join(ones), ".3": "".join(threes)}
    if data.stiffness is not None:
        texts[".hst"] = "".join(f"{i + 1:6}{j + 1:6}{data.stiffness[i, j] / GRAVITY:15.6E}\n" for i, j in pairs)
    return texts
