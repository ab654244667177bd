"""Tables of offsets: a row for each point, or a grid of stations against waterlines."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from attrs import evolve

from solvers.common import Array
from spec_engine.language.diagnostics import BadValueError, InputError
from spec_engine.language.doubts import Doubt
from spec_engine.language.units import Dimension, Unit, parse_unit
from spec_engine.readers.sheets import Cell, Sheet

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
_Point = tuple[float, float, float, Cell]


def read_offsets(sheet: Sheet, label: str) -> list[tuple[float, Array]]:
    """Stations from aft to forward: each one's x, and its (half-breadth, z) points from the keel up."""
    by_name = {axis: index for index, cell in reversed(list(enumerate(sheet.header))) if (axis := _axis(cell))}
    # Beside a column `x`, one called `station` holds only the stations' numbers.
    by_name |= {name: index for index, cell in enumerate(sheet.header) if (name := _name(cell)) in ("x", "y", "z")}
    points = _listed(sheet, by_name) if len(by_name) == 3 else _grid(sheet)
    stations: dict[float, list[_Point]] = defaultdict(list)
    for x, y, z, cell in points:
        if y < 0:
            raise cell.error("a half-breadth cannot be negative", "give one side only; the other is its mirror image")
        stations[x].append((x, y, z, cell))
    if len(stations) < 2:
        raise BadValueError(f'"{label}" has {len(stations)} station(s), and a hull needs two or more', _LAYOUTS)
    for x in sorted(stations)[1:-1]:
        if len(stations[x]) == 1:
            cell = stations[x][0][3]
            message = f"Line {cell.span.line} is the only point of its station, so the hull has no section there."
            sheet.doubts.append(Doubt("stray_offset", message, span=cell.span))
    return [(x, _section(stations[x])) for x in sorted(stations)]


def _name(cell: Cell) -> str:
    return re.sub(r"\W+", "_", re.split(r"[\[(]", cell.text)[0].strip().lower())


def _axis(cell: Cell) -> str | None:
    return _AXES.get(_name(cell))


def _length_unit(cell: Cell, unit: Unit | None) -> Unit:
    if unit is None or unit.dimension != Dimension(length=1):
        raise cell.error(f"`{cell.text}` needs a unit of length", f"write `{cell.heading()[0]} [m]`")
    return unit


def _listed(sheet: Sheet, columns: dict[str, int]) -> Iterator[_Point]:
    units = {
        axis: _length_unit(sheet.header[index], sheet.header[index].heading()[1]) for axis, index in columns.items()
    }
    for row in sheet.rows:
        x, y, z = (units[axis].to_si(sheet.number(row[columns[axis]])) for axis in "xyz")
        yield x, y, z, row[columns["y"]]


def _grid(sheet: Sheet) -> list[_Point]:
    if [_name(cell) for cell in sheet.header[:2]] == ["station", "x"]:
        sheet = evolve(sheet, header=sheet.header[1:], rows=[row[1:] for row in sheet.rows])
    corner, *headings = sheet.header
    if _axis(corner) not in ("x", "z") or not headings:
        raise corner.error("this is not the header of a table of offsets", _LAYOUTS)
    unit = _length_unit(corner, corner.heading()[1])
    across = [_position(sheet, heading, unit) for heading in headings]
    down = [unit.to_si(sheet.number(row[0])) for row in sheet.rows]
    for positions, cells in ((across, headings), (down, [row[0] for row in sheet.rows])):
        if repeated := next((cell for index, cell in enumerate(cells) if positions[index] in positions[:index]), None):
            raise repeated.error(f"{repeated.text} is in the table twice", "remove one")
        if len(turns := np.flatnonzero(np.diff(np.sign(np.diff(positions))))):
            cell = cells[turns[0] + 2]
            message = f"{cell.text}, in line {cell.span.line}, is out of order, and is sorted into its place."
            sheet.doubts.append(Doubt("stray_offset", message, span=cell.span))
    cells_at = {
        (first, second) if _axis(corner) == "x" else (second, first): cell
        for first, row in zip(down, sheet.rows, strict=True)
        for second, cell in zip(across, row[1:], strict=True)
    }
    points: list[_Point] = []
    gap: tuple[float, Cell] | None = None
    for (x, z), cell in sorted(cells_at.items(), key=lambda entry: entry[0]):
        if cell.text in ("", "-"):
            gap = (x, cell) if points and points[-1][0] == x else None
        elif gap and gap[0] == x:
            raise gap[1].error("this blank lies between two offsets of its station", "fill it in")
        else:
            points.append((x, unit.to_si(sheet.number(cell)), z, cell))
    return points


def _position(sheet: Sheet, heading: Cell, table_unit: Unit) -> float:
    """A heading such as `1.5`, `1.5 m` or `z = 1.5 [m]`."""
    match = re.fullmatch(r"(?:[xz]\s*=\s*)?([-−+]?[0-9.,]+(?:[eE][-+]?[0-9]+)?)\s*[\[(]?([^\W\d]*)[\])]?", heading.text)
    if not match:
        raise heading.error(f"`{heading.text}` is not a position", _LAYOUTS)
    try:
        unit = _length_unit(heading, parse_unit(match[2])) if match[2] else table_unit
    except InputError as error:
        raise heading.error(error.message, error.advice) from None
    if unit.factor != table_unit.factor:
        raise heading.error("a grid of offsets has one unit throughout", f"write it in {table_unit.text}")
    return unit.to_si(sheet.number(Cell(match[1].replace(",", ".") if sheet.decimal_comma else match[1], heading.span)))


def _section(points: list[_Point]) -> Array:
    points = points[::-1] if points[0][2] > points[-1][2] else points
    heights = np.array([z for _, _, z, _ in points])
    if len(falls := np.flatnonzero(np.diff(heights) < 0)):
        advice = "list each station from the keel up; a hull with tunnels needs a mesh"
        raise points[falls[0] + 1][3].error("this point is out of order in its station", advice)
    return np.array([(y, z) for _, y, z, _ in points])
