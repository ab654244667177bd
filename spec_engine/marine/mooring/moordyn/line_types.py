"""The LINE TYPES table of a MoorDyn file."""

import math
import re

from attrs import frozen

from solvers.common import GRAVITY, Pair
from spec_engine.language.diagnostics import BadValueError
from spec_engine.marine.mooring.moordyn.sections import Row, number_in
from spec_engine.marine.mooring.moordyn.tables import Column, Table, require_new

FEWEST_TYPE_COLUMNS = 4
_LAYOUT = (
    None,
    Column("the diameter", r"d|dia(m|meter)?|dvol", "m"),
    Column("the mass", r"m|mass.*", "kg/m"),
    Column("EA", r"ea|(axial)?stiff(ness)?", "N"),
    Column("the damping", r"ba(/.*)?|cintdamp"),
)
# Columns, counted from 0.
_DIAMETER = 1
_MASS = 2
_STIFFNESS = 3
_BENDING = 5
_DRAG = 6
_DRAG_IN_VERSION_1 = 7
_LIFT = 10
_COLUMNS_IN_VERSION_1 = 9


@frozen(kw_only=True)
class FileType:
    """What a line of the file is made of."""

    name: str
    diameter: float
    """That of a rod of the same volume."""
    mass: float
    """In air, for each metre."""
    stiffness: float
    dynamic_stiffness: Pair | None
    """EA at wave frequencies: its value at no load, and its growth with the mean tension."""
    bending_stiffness: float
    drag_coefficient: float
    """Across the line. Zero where the file gives none."""
    row: Row

    def wet_weight(self, density: float) -> float:
        return GRAVITY * (self.mass - density * math.pi / 4 * self.diameter**2)

    @property
    def has_lift(self) -> bool:
        """Whether it has a lift coefficient, for vortex-induced vibration."""
        return self.row.is_nonzero(_LIFT, "Cl")


def read_types(table: Table) -> dict[str, FileType]:
    """The line types, by name."""
    table.require_layout(_LAYOUT)
    types: dict[str, FileType] = {}
    for row in table.rows:
        require_new(row, types)
        types[row.word(0)] = _type_of(row, table)
    return types


def _type_of(row: Row, table: Table) -> FileType:
    static, dynamic = _stiffnesses(row)
    bending = _bending_column(table, row)
    if bending is not None and bending < len(row.cells) and not row.is_number(bending):
        message = "EI must be one number: a nonlinear bending stiffness is not modelled"
        raise BadValueError(message, "", row.cells[bending])
    usual_drag_column = _DRAG_IN_VERSION_1 if bending is None else _DRAG
    drag = table.index_of("cdn?") or usual_drag_column
    return FileType(
        name=row.word(0),
        diameter=row.number(_DIAMETER, "the diameter", least=0),
        mass=row.number(_MASS, "the mass", least=0),
        stiffness=static,
        dynamic_stiffness=dynamic,
        bending_stiffness=row.number(bending, "EI", least=0) if bending and row.is_number(bending) else 0.0,
        drag_coefficient=row.number(drag, "Cd") if row.is_number(drag) else 0.0,
        row=row,
    )


def _stiffnesses(row: Row) -> tuple[float, Pair | None]:
    """The static and the dynamic EA, which are written `static`, `static|dynamic` or `static|dynamic|growth`."""
    text = row.word(_STIFFNESS)
    place = row.cells[_STIFFNESS]
    names_a_file = re.search(r"\.[a-z]{2,}|:", text, re.IGNORECASE)
    if names_a_file:
        message = "EA must be one number: a nonlinear stiffness from a file is not modelled"
        raise BadValueError(message, "give the stiffness that suits the analysis", place)
    static, *dynamic = (number_in(part, "EA", place, least=0) for part in text.split("|"))
    if not static or len(dynamic) > 2:
        message = "EA must be more than 0, and may be followed by one or two figures for the dynamic stiffness"
        raise BadValueError(message, "", place)
    if not dynamic:
        return static, None
    growth = dynamic[1] if len(dynamic) == 2 else 0
    return static, (dynamic[0], growth)


def _bending_column(table: Table, row: Row) -> int | None:
    """The column of EI, or None in version 1, which has no such column."""
    headed = table.index_of(r"ei|bend.*")
    if headed is not None and table.lines_up_with(row):
        return headed
    if headed is not None or row.is_number(_COLUMNS_IN_VERSION_1):
        return _BENDING
    return None
