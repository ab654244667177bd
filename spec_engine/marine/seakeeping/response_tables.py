"""Tables of a response to regular waves, with a row for each frequency and heading."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from solvers.common import SolverError
from solvers.waves.transfer import Transfer
from spec_engine.language.kinds import ANGLE, Kind
from spec_engine.language.table_kinds import NamedColumns
from spec_engine.marine.environment.environment import PERIOD, WAVE_FREQUENCY
from spec_engine.model.fields import Fault

Rows = Mapping[str, tuple[Any, ...]]
SYMMETRIC = "Whether a heading and its mirror image give the same response, so that one side is enough."
_WORTH_A_WARNING, _TOO_MUCH = 0.05, 0.25


def response_table(columns: Mapping[str, Kind], optional: Mapping[str, Kind] | None = None) -> NamedColumns:
    return NamedColumns({"heading": ANGLE, **columns}, {"frequency": WAVE_FREQUENCY, "period": PERIOD}, optional or {})


def _axes(rows: Rows) -> list[tuple[Any, Any]]:
    frequencies = rows["frequency"] if "frequency" in rows else 2 * np.pi / np.array(rows["period"])
    headings = np.radians(np.round(np.degrees(rows["heading"]), 6) % 360)
    return [np.unique(np.round(values, 12), return_inverse=True) for values in (frequencies, headings)]


def grid_faults(rows: Rows, field: str) -> Iterator[Fault]:
    (frequencies, row), (headings, column) = _axes(rows)
    counts = np.zeros((len(frequencies), len(headings)), dtype=int)
    np.add.at(counts, (row, column), 1)
    if len(frequencies) < 3:
        yield Fault(field, "this table needs three or more frequencies")
    elif len(wrong := np.argwhere(counts != 1)):
        frequency, heading = frequencies[wrong[0, 0]], np.degrees(headings[wrong[0, 1]])
        message = (
            f"this table has {counts[tuple(wrong[0])]} rows for {frequency:.4g} rad/s at a heading of {heading:g}°"
        )
        yield Fault(field, message, "give one row for every frequency at every heading; 360° is the same as 0°")


def transfer_of(rows: Rows, sizes: Any, is_symmetric: bool) -> Transfer:
    (frequencies, row), (headings, column) = _axes(rows)
    grids = np.zeros((2, len(frequencies), len(headings)))
    grids[0, row, column], grids[1, row, column] = sizes, rows.get("phase", 0)
    return Transfer(frequencies, headings, grids[0], grids[1], is_symmetric)


def require_covered(share: float) -> None:
    if share > _TOO_MUCH:
        raise SolverError(_beyond(share), "extend the table")


def coverage_warnings(share: float) -> Iterator[str]:
    if share > _WORTH_A_WARNING:
        yield f"{_beyond(share)}, for which its first and last values are held."


def _beyond(share: float) -> str:
    return f"{100 * share:.0f} % of the response comes from frequencies beyond the table"
