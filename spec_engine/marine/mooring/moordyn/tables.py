"""The tables of a MoorDyn file, and what their headings say of their columns."""

import re
from collections.abc import Container, Sequence

from attrs import frozen

from spec_engine.language.diagnostics import BadValueError
from spec_engine.marine.mooring.moordyn.sections import Row

_OTHER_UNITS = re.compile(r"\b(mm|cm|km|in|ft|g|t|te|tonnes?|lbs?|lbf|lbm|slugs?|kips?|kn|mn|gn|l|litres?)(\b|\d)")
_NEWTONS = re.compile(r"\bN\b")
_IN_WATER = re.compile(r"wet|water|submerged")
# Version 1 may count a table's rows before it, as in "3 NLines".
_COUNT = re.compile(r"\s*\d+\s+N", re.IGNORECASE)
_COUNT_OF_NONE = re.compile(r"\s*0\s+N", re.IGNORECASE)
# A row with more numbers than this is no heading.
_MOST_NUMBERS_IN_A_HEADING = 2


@frozen
class Column:
    """What MoorDyn reads from one column."""

    noun: str
    headings: str
    """A pattern for what it is commonly headed, in small letters."""
    unit: str = ""


@frozen(kw_only=True)
class Table:
    """A row of names, a row of units, and the rows of figures. An empty table may lack the first two."""

    names: Row | None
    units: Row | None
    rows: list[Row]

    @property
    def headings(self) -> list[str]:
        """The names in small letters, with no underscores, stars or brackets."""
        if not self.names:
            return []
        return [re.sub(r"[_*]|[(\[].*", "", cell.text.lower()) for cell in self.names.cells]

    def index_of(self, pattern: str) -> int | None:
        """The place of the first heading that matches a pattern."""
        return next((index for index, heading in enumerate(self.headings) if re.fullmatch(pattern, heading)), None)

    def lines_up_with(self, row: Row) -> bool:
        """Whether there is one heading to each cell of a row. A heading of two words shifts those after it."""
        return len(self.headings) == len(row.cells)

    def require_layout(self, layout: Sequence[Column | None]) -> None:
        """Refuse headings or units that are at odds with MoorDyn's layout, in which None is a column of any heading.

        MoorDyn goes by a column's place, in SI units. A heading that says otherwise leaves two readings.
        """
        if not (self.names and self.units and self.rows):
            return
        self._require_order(layout, self.names)
        if len(self.units.cells) in (len(self.names.cells), len(self.rows[0].cells)):
            self._require_units(layout, self.units, [cell.text for cell in self.units.cells])
        if self.lines_up_with(self.rows[0]):
            # A unit may also stand in brackets after a name.
            self._require_units(layout, self.names, [re.sub(r"^[^(\[]*", "", cell.text) for cell in self.names.cells])

    def _require_order(self, layout: Sequence[Column | None], names: Row) -> None:
        # For each column whose heading is found: where that stands, and where MoorDyn reads the column.
        found = []
        for place, column in enumerate(layout):
            if column is None:
                continue
            index = self.index_of(column.headings)
            if index is not None:
                found.append((index, place, column.noun))
        places_in_order = [place for _, place, _ in found]
        # Headings that do not line up with the cells still keep their order.
        lines_up = self.lines_up_with(self.rows[0])
        for (index, place, noun), place_in_order in zip(sorted(found), places_in_order, strict=True):
            if place != place_in_order or (lines_up and place != index):
                raise BadValueError(
                    f"this column is out of order: MoorDyn reads {noun} from column {place + 1}, whatever the heading",
                    "put the columns in MoorDyn's order, or mend the headings",
                    names.cells[index],
                )

    def _require_units(self, layout: Sequence[Column | None], row: Row, units: list[str]) -> None:
        for index, (cell, unit, column) in enumerate(zip(row.cells, units, layout, strict=False)):
            if not (column and column.unit and self._has_figures(index)):
                continue
            is_mass = column.unit.startswith("kg")
            if _OTHER_UNITS.search(unit.lower()) or (is_mass and _NEWTONS.search(unit)):
                message = f"MoorDyn reads {column.noun} in {column.unit}, whatever unit its column is given"
                raise BadValueError(message, "convert the column, or mend its unit", cell)
            if is_mass and _IN_WATER.search(cell.text.lower()):
                message = f"MoorDyn reads {column.noun} as that in air, and takes off the buoyancy itself"
                raise BadValueError(message, "give the mass in air, or mend the heading", cell)

    def _has_figures(self, index: int) -> bool:
        """Whether a column holds anything but zeros, which are the same in every unit."""
        return any(row.is_nonzero(index, "this") for row in self.rows)


def table_of(rows: list[Row], fewest_columns: int) -> Table:
    """The table that a section's rows make."""
    count_row = None
    if rows and len(rows[0].cells) > 1 and _COUNT.match(rows[0].span.text):
        count_row, *rows = rows
    headings = rows[:2]
    figures = rows[2:]
    for row in headings:
        if row.count_of_numbers() > _MOST_NUMBERS_IN_A_HEADING:
            raise BadValueError("a table starts with a line of names and a line of units", "add them above", row.span)
    for row in figures:
        if len(row.cells) < fewest_columns:
            raise BadValueError(f"this row needs {fewest_columns} or more columns, parted by spaces", "", row.span)
    if count_row:
        count = count_row.number(0, "the count")
        if count != len(figures):
            raise BadValueError(f"this counts {count:.0f} rows, but {len(figures)} follow", "", count_row.cells[0])
    if len(headings) < 2:
        return Table(names=None, units=None, rows=[])
    return Table(names=headings[0], units=headings[1], rows=figures)


def entries(rows: list[Row]) -> list[Row]:
    """The rows of a table that start with an ID, whether or not it has its headings."""
    return [row for row in rows if row.is_number(0) and not _COUNT_OF_NONE.match(row.span.text)]


def require_new(row: Row, known: Container[str]) -> None:
    """Refuse a row whose name or ID an earlier row has."""
    if row.word(0) in known:
        raise BadValueError(f"{row.word(0)} is in this table twice", "give each row its own name", row.cells[0])
