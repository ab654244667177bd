"""How NDBC's other files are told from its files of spectral density, so that none is read as a sea.

The header is not enough, since the historical directional files have the very header of a file of densities. Each
`kind_by_…` function gives the words for what a file holds, or None if it finds nothing against densities.
"""

import re
from pathlib import PurePosixPath

import numpy as np

from solvers.common import GRAVITY, Array
from spec_engine.language.diagnostics import BadValueError

NOT_MEASURED = 999
BLANK_RECORD = 99
"""A record with this in every band was not measured either."""
_BY_HEADING = {
    "alpha1_1": "mean wave directions (alpha1)",
    "alpha2_1": "principal wave directions (alpha2)",
    "r1_1": "coefficients of directional spreading (r1)",
    "r2_1": "coefficients of directional spreading (r2)",
    "SwH": "a summary of wave heights, periods and directions",
    "WVHT": "standard meteorological data",
    "WDIR": "wind data",
}
_BY_LETTER = {
    "d": _BY_HEADING["alpha1_1"],
    "i": _BY_HEADING["alpha2_1"],
    "j": _BY_HEADING["r1_1"],
    "k": _BY_HEADING["r2_1"],
}
# The station, the letter and the year, as in 41010d2020.txt.
_HISTORICAL_NAME = re.compile(r"(?=[a-z]{0,4}[0-9])[a-z0-9]{5}(?P<letter>[dijk])b?(19|20)[0-9]{2}\.txt(\.gz)?")
_DIRECTIONS = "wave directions"
_COEFFICIENTS = "coefficients of directional spreading"
# A mean square slope. That of a hurricane's sea, up to 0.5 Hz, is about a third of it.
_STEEPEST = 0.1
# Phillips's constant gives the level of a saturated sea's tail, and no sea's is this many times as high.
_PHILLIPS = 0.0081
_TIMES_SATURATED = 4
# In Hz. A sea has next to no energy below the first or above the second.
_SWELL_ENDS = 0.04
_TAIL_STARTS = 0.3
_HIGHEST_BAND = 1e3
_LEAST_COEFFICIENT = 0.05
# The historical files give coefficients in whole hundredths, and directions in whole degrees. Whole numbers are
# taken for those if their peak, and their value in the last band, are above these.
_LEAST_WHOLE_PEAK = 10
_LEAST_WHOLE_TAIL = 5
_GREATEST_COEFFICIENT = 100


def no_spectra(name: str, kind: str | None) -> BadValueError:
    """The error for a file that holds something else."""
    message = f'"{name}" holds no NDBC wave spectra'
    if kind:
        message += f", but {kind}"
    return BadValueError(
        message,
        "use the station's file of spectral wave density: a .data_spec, or a historical one with a w in its name, "
        "such as 41010w2020.txt",
    )


def kind_by_header(words: list[str]) -> str | None:
    return next((kind for heading, kind in _BY_HEADING.items() if heading in words), None)


def kind_by_name(name: str) -> str | None:
    match = _HISTORICAL_NAME.fullmatch(PurePosixPath(name).name.lower())
    return _BY_LETTER[match["letter"]] if match else None


def kind_by_values(frequencies: Array, values: Array) -> str | None:
    """What one record holds, by frequency in Hz, if it cannot be a sea's densities.

    A sea's density S dies away towards short waves, which would otherwise break. Directional values do not, so taken
    as S they give a spectrum of slope, S (2πf)⁴ / g², that is far too high.
    """
    is_measured = (values >= 0) & (values < NOT_MEASURED)
    frequencies = frequencies[is_measured]
    values = values[is_measured]
    if len(values) < 3 or (values == BLANK_RECORD).all() or not (0 < frequencies[0] < frequencies[-1] < _HIGHEST_BAND):
        return None
    slopes = values * (2 * np.pi * frequencies) ** 4 / GRAVITY**2
    if _are_large_whole_numbers(values) or np.trapezoid(slopes, frequencies) > _STEEPEST:
        return _DIRECTIONS if values.max() > _GREATEST_COEFFICIENT else _COEFFICIENTS
    # Coefficients from 0 to 1 are small enough to pass that test.
    if values.max() <= 1 and frequencies[-1] > _TAIL_STARTS:
        swell = values[frequencies <= _SWELL_ENDS]
        in_tail = frequencies >= _TAIL_STARTS
        is_level = len(swell) > 1 and min(swell.mean(), values[in_tail].mean()) > _LEAST_COEFFICIENT
        saturation = np.mean((slopes * frequencies)[in_tail])
        if is_level or saturation > _TIMES_SATURATED * _PHILLIPS:
            return _COEFFICIENTS
    return None


def _are_large_whole_numbers(values: Array) -> bool:
    are_whole = (values == values.round()).all()
    return bool(are_whole and values.max() > _LEAST_WHOLE_PEAK and values[-1] > _LEAST_WHOLE_TAIL)
