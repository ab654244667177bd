"""Tables of offsets: a row for each point, or a grid of stations against waterlines."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Pair
from spec_engine.language.diagnostics import BadValueError, InputError
from spec_engine.language.doubts import Doubt
from spec_engine.language.units import Dimension, Unit, parse_unit
from spec_engine.readers.sheets import Cell, Sheet

# The axis that each name of a column stands for.
_AXES = {
    "x": "x",
    "station": "x",
    "y": "y",
    "half_breadth": "y",
    "half_beam": "y",
    "z": "z",
    "height": "z",
    "waterline": "z",
}
_LAYOUTS = (
    "write the columns `x [m], z [m], half_breadth [m]`, or `x [m]` and then a column for each waterline's height"
)
_POSITION = re.compile(
    r"(?:[xz]\s*=\s*)?(?P<number>[-−+]?[0-9.,]+(?:[eE][-+]?[0-9]+)?)\s*[\[(]?(?P<unit>[^\W\d]*)[\])]?"
)
_BLANKS = ("", "-")


@frozen(kw_only=True)
class _Offset:
    x: float
    half_breadth: float
    z: float
    cell: Cell
    """That of the half-breadth, for messages."""


def read_offsets(sheet: Sheet, label: str) -> list[tuple[float, Array]]:
    """Stations from aft to forward: each one's x, and its (half-breadth, z) points from the keel up."""
    columns = _columns_by_axis(sheet.header)
    offsets = _listed_offsets(sheet, columns) if len(columns) == 3 else _grid_offsets(sheet)
    stations: dict[float, list[_Offset]] = defaultdict(list)
    for offset in offsets:
        if offset.half_breadth < 0:
            advice = "give one side only; the other is its mirror image"
            raise offset.cell.error("a half-breadth cannot be negative", advice)
        stations[offset.x].append(offset)
    if len(stations) < 2:
        raise BadValueError(f'"{label}" has {len(stations)} station(s), and a hull needs two or more', _LAYOUTS)
    # The hull may come to a point at its ends, but not between them.
    for x in sorted(stations)[1:-1]:
        if len(stations[x]) == 1:
            span = stations[x][0].cell.span
            message = f"Line {span.line} is the only point of its station, so the hull has no section there."
            sheet.doubts.append(Doubt("stray_offset", message, span=span))
    return [(x, _section(stations[x])) for x in sorted(stations)]


def _columns_by_axis(header: Sequence[Cell]) -> dict[str, int]:
    """The index of the column for each axis that has one. Of several, it is the first."""
    columns = {}
    for index, cell in reversed(list(enumerate(header))):
        if axis := _axis(cell):
            columns[axis] = index
    # Beside a column `x`, one called `station` holds only the stations' numbers.
    for index, cell in enumerate(header):
        if _name(cell) in ("x", "y", "z"):
            columns[_name(cell)] = index
    return columns


def _name(cell: Cell) -> str:
    """A heading without its unit: `half_breadth` for `Half breadth [m]`."""
    before_unit = re.split(r"[\[(]", cell.text)[0]
    return re.sub(r"\W+", "_", before_unit.strip().lower())


def _axis(cell: Cell) -> str | None:
    return _AXES.get(_name(cell))


def _length_unit(cell: Cell, unit: Unit | None) -> Unit:
    if unit is None or unit.dimension != Dimension(length=1):
        raise cell.error(f"`{cell.text}` needs a unit of length", f"write `{cell.heading()[0]} [m]`")
    return unit


def _heading_unit(heading: Cell) -> Unit:
    _, unit = heading.heading()
    return _length_unit(heading, unit)


def _listed_offsets(sheet: Sheet, columns: dict[str, int]) -> Iterator[_Offset]:
    """The offsets of a table that has a row for each."""
    units = {axis: _heading_unit(sheet.header[index]) for axis, index in columns.items()}
    for row in sheet.rows:
        x, y, z = (units[axis].to_si(sheet.number(row[columns[axis]])) for axis in "xyz")
        yield _Offset(x=x, half_breadth=y, z=z, cell=row[columns["y"]])


def _grid_offsets(sheet: Sheet) -> list[_Offset]:
    """The offsets of a grid. Its corner says whether stations or waterlines run down it, and gives the unit."""
    if [_name(cell) for cell in sheet.header[:2]] == ["station", "x"]:
        # The first column holds only the stations' numbers.
        sheet = evolve(sheet, header=sheet.header[1:], rows=[row[1:] for row in sheet.rows])
    corner, *headings = sheet.header
    if _axis(corner) not in ("x", "z") or not headings:
        raise corner.error("this is not the header of a table of offsets", _LAYOUTS)
    unit = _heading_unit(corner)
    first_column = [row[0] for row in sheet.rows]
    across = [_position(sheet, heading, unit) for heading in headings]
    down = [unit.to_si(sheet.number(cell)) for cell in first_column]
    _check_positions(sheet, across, headings)
    _check_positions(sheet, down, first_column)

    stations_run_down = _axis(corner) == "x"
    cells: dict[Pair, Cell] = {}
    for of_row, row in zip(down, sheet.rows, strict=True):
        for of_column, cell in zip(across, row[1:], strict=True):
            place = (of_row, of_column) if stations_run_down else (of_column, of_row)
            cells[place] = cell
    return _offsets_in(cells, sheet, unit)


def _check_positions(sheet: Sheet, positions: list[float], cells: list[Cell]) -> None:
    """Refuse a station or a waterline that comes twice, and doubt one that is out of order."""
    for index, cell in enumerate(cells):
        if positions[index] in positions[:index]:
            raise cell.error(f"{cell.text} is in the table twice", "remove one")
    directions = np.sign(np.diff(positions))
    turns = np.flatnonzero(np.diff(directions))
    if len(turns):
        cell = cells[turns[0] + 2]
        message = f"{cell.text}, in line {cell.span.line}, is out of order, and is sorted into its place."
        sheet.doubts.append(Doubt("stray_offset", message, span=cell.span))


def _offsets_in(cells: dict[Pair, Cell], sheet: Sheet, unit: Unit) -> list[_Offset]:
    """The offsets in a grid's cells, which go by (x, z). A station may be blank only below and above its offsets."""
    offsets: list[_Offset] = []
    started_stations = set()
    blank_above: dict[float, Cell] = {}
    for x, z in sorted(cells):
        cell = cells[x, z]
        if cell.text in _BLANKS:
            if x in started_stations:
                blank_above[x] = cell
        elif x in blank_above:
            raise blank_above[x].error("this blank lies between two offsets of its station", "fill it in")
        else:
            offsets.append(_Offset(x=x, half_breadth=unit.to_si(sheet.number(cell)), z=z, cell=cell))
            started_stations.add(x)
    return offsets


def _position(sheet: Sheet, heading: Cell, table_unit: Unit) -> float:
    """The position that a heading gives, such as `1.5`, `1.5 m` or `z = 1.5 [m]`."""
    match = _POSITION.fullmatch(heading.text)
    if not match:
        raise heading.error(f"`{heading.text}` is not a position", _LAYOUTS)
    try:
        unit = _length_unit(heading, parse_unit(match["unit"])) if match["unit"] else table_unit
    except InputError as error:
        raise heading.error(error.message, error.advice) from None
    if unit.factor != table_unit.factor:
        raise heading.error("a grid of offsets has one unit throughout", f"write it in {table_unit.text}")
    number = match["number"]
    if sheet.decimal_comma:
        number = number.replace(",", ".")
    return unit.to_si(sheet.number(Cell(number, heading.span)))


def _section(offsets: list[_Offset]) -> Array:
    """A station's (half-breadth, z) points from the keel up. They may be listed from the deck down."""
    if offsets[0].z > offsets[-1].z:
        offsets = offsets[::-1]
    for below, offset in pairwise(offsets):
        if offset.z < below.z:
            advice = "list each station from the keel up; a hull with tunnels needs a mesh"
            raise offset.cell.error("this point is out of order in its station", advice)
    return np.array([(offset.half_breadth, offset.z) for offset in offsets])
