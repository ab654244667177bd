"""NDBC's other files. Its historical directional ones have the very header of a file of densities."""

import re
from pathlib import PurePosixPath

import numpy as np

from solvers.common import GRAVITY, Array
from spec_engine.language.diagnostics import BadValueError

NOT_MEASURED = 999
_BY_HEADING = {
    "alpha1_1": "mean wave directions (alpha1)",
    "alpha2_1": "principal wave directions (alpha2)",
    "r1_1": "coefficients of directional spreading (r1)",
    "r2_1": "coefficients of directional spreading (r2)",
    "SwH": "a summary of wave heights, periods and directions",
    "WVHT": "standard meteorological data",
    "WDIR": "wind data",
}
_BY_LETTER = dict(zip("dijk", _BY_HEADING.values(), strict=False))
_HISTORICAL_NAME = re.compile(r"(?=[a-z]{0,4}[0-9])[a-z0-9]{5}([dijk])b?(19|20)[0-9]{2}\.txt(\.gz)?")
_STEEPEST = 0.1
"""A mean square slope. That of a hurricane's sea, up to 0.5 Hz, is about a third of it."""
_PHILLIPS, _TIMES_SATURATED = 0.0081, 4
_SWELL_ENDS, _TAIL_STARTS = 0.04, 0.3
_LEAST_COEFFICIENT = 0.05


def no_spectra(name: str, kind: str | None) -> BadValueError:
    return BadValueError(
        f'"{name}" holds no NDBC wave spectra' + (f", but {kind}" if kind else ""),
        "use the station's file of spectral wave density: a .data_spec, or a historical one with a w in its name, "
        "such as 41010w2020.txt",
    )


def kind_by_header(words: list[str]) -> str | None:
    return next((kind for heading, kind in _BY_HEADING.items() if heading in words), None)


def kind_by_name(name: str) -> str | None:
    found = _HISTORICAL_NAME.fullmatch(PurePosixPath(name).name.lower())
    return _BY_LETTER[found[1]] if found else None


def kind_by_values(frequencies: Array, values: Array) -> str | None:
    """A sea's density dies away towards short waves, which would otherwise break. Directional values do not."""
    is_measured = (values >= 0) & (values < NOT_MEASURED)
    frequencies, values = frequencies[is_measured], values[is_measured]
    if len(values) < 3 or (values == 99).all() or not (0 < frequencies[0] < frequencies[-1] < 1e3):
        return None
    slopes = values * (2 * np.pi * frequencies) ** 4 / GRAVITY**2
    is_whole = (values == values.round()).all() and values.max() > 10 and values[-1] > 5
    if is_whole or np.trapezoid(slopes, frequencies) > _STEEPEST:
        return "wave directions" if values.max() > 100 else "coefficients of directional spreading"
    if values.max() <= 1 and frequencies[-1] > _TAIL_STARTS:
        swell, tail = values[frequencies <= _SWELL_ENDS], frequencies >= _TAIL_STARTS
        is_level = len(swell) > 1 and min(swell.mean(), values[tail].mean()) > _LEAST_COEFFICIENT
        if is_level or np.mean((slopes * frequencies)[tail]) > _TIMES_SATURATED * _PHILLIPS:
            return "coefficients of directional spreading"
    return None
