"""Tables of a response to regular waves, with a row for each frequency and heading."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from attrs import frozen
from numpy.typing import ArrayLike

from solvers.common import Array, Indices, SolverError
from solvers.motions.transfer import Transfer
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import ANGLE, Kind
from spec_engine.language.table_kinds import NamedColumns
from spec_engine.marine.environment.environment import PERIOD, WAVE_FREQUENCY
from spec_engine.model.fields import Fault

Rows = Mapping[str, tuple[Any, ...]]
"""The columns of a table, by name."""
SYMMETRIC = "Whether a heading and its mirror image give the same response, so that one side is enough."
_FEWEST_FREQUENCIES = 3
# Shares of a response that comes from frequencies beyond its table.
_DOUBTFUL_SHARE = 0.05
_REFUSED_SHARE = 0.25


def response_table(columns: Mapping[str, Kind], optional: Mapping[str, Kind] | None = None) -> NamedColumns:
    """The kind of a table with a `heading`, a `frequency` or a `period`, and these columns."""
    return NamedColumns({"heading": ANGLE, **columns}, {"frequency": WAVE_FREQUENCY, "period": PERIOD}, optional or {})


@frozen(eq=False, kw_only=True)
class _Grid:
    """The distinct frequencies and headings of a table, both rising."""

    frequencies: Array
    headings: Array
    cells: tuple[Indices, Indices]
    """The index of each row's frequency, and that of its heading."""

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.frequencies), len(self.headings)


def _grid_of(rows: Rows) -> _Grid:
    row_frequencies = rows["frequency"] if "frequency" in rows else 2 * np.pi / np.array(rows["period"])
    # Rounded so that a conversion of units cannot make two values of one.
    row_headings: Array = np.radians(np.round(np.degrees(rows["heading"]), 6) % 360)
    frequencies, frequency_indices = np.unique(np.round(row_frequencies, 12), return_inverse=True)
    headings, heading_indices = np.unique(np.round(row_headings, 12), return_inverse=True)
    return _Grid(frequencies=frequencies, headings=headings, cells=(frequency_indices, heading_indices))


def grid_faults(rows: Rows, field: str) -> Iterator[Fault]:
    """A fault unless the table has just one row for every frequency at every heading."""
    grid = _grid_of(rows)
    if len(grid.frequencies) < _FEWEST_FREQUENCIES:
        yield Fault(field, "this table needs three or more frequencies")
        return
    counts = np.zeros(grid.shape, dtype=int)
    np.add.at(counts, grid.cells, 1)
    wrong_cells = np.argwhere(counts != 1)
    if len(wrong_cells):
        row, column = wrong_cells[0]
        frequency = grid.frequencies[row]
        heading = np.degrees(grid.headings[column])
        message = f"this table has {counts[row, column]} rows for {frequency:.4g} rad/s at a heading of {heading:g}°"
        yield Fault(field, message, "give one row for every frequency at every heading; 360° is the same as 0°")


def transfer_of(rows: Rows, sizes: ArrayLike, is_symmetric: bool) -> Transfer:
    """The table as a transfer function. `sizes` has an amplitude for each row, and a phase left out is zero."""
    grid = _grid_of(rows)
    amplitudes = np.zeros(grid.shape)
    amplitudes[grid.cells] = sizes
    phases = np.zeros(grid.shape)
    phases[grid.cells] = rows.get("phase", 0)
    return Transfer(
        frequencies=grid.frequencies, headings=grid.headings, sizes=amplitudes, phases=phases, is_symmetric=is_symmetric
    )


def require_covered(share: float) -> None:
    """Raise `SolverError` if the share of a response from beyond its table is too large to give any result."""
    if share > _REFUSED_SHARE:
        raise SolverError(_beyond_the_table(share), "extend the table")


def coverage_doubts(
    share: float, part: str = "", through: tuple[str, ...] = (), error: float | None = None
) -> Iterator[Doubt]:
    """The doubt of a response of which `share` rests on frequencies beyond its table.

    `part` is the label of the inner block that it concerns, if any.
    """
    if share > _DOUBTFUL_SHARE:
        message = f"{_beyond_the_table(share)}, for which its first and last values are held."
        if part:
            message = f"`{part}`: {message}"
        yield Doubt("outside_range", message, "Extend the table to those frequencies.", through=through, error=error)


def _beyond_the_table(share: float) -> str:
    return f"{100 * share:.0f} % of the response comes from frequencies beyond the table"
