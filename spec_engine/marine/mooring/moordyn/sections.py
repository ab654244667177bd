"""The sections of a MoorDyn file, their rows, and what their headings say of their columns."""

import math
import re
from collections.abc import Sequence

from attrs import frozen

from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.source import Source, Span

# The first that a title matches counts.
_SECTIONS = {
    "options": r"OPTIONS?|SETTINGS",
    "outputs": r"OUTPUTS?|NEED THIS LINE|END",
    "failures": r"FAILURES?",
    "control": r"CONTROLS?",
    "loads": r"EXTERNAL (LOAD|FORCE)S?",
    "rod types": r"ROD (TYPES?|DICTIONARY)",
    "types": r"LINE ?(TYPES?|DICTIONARY)",
    "points": r"POINTS|CONNECTS|CONNECTIONS|NODES|(POINT|CONNECTION|NODE) (PROPERTIES|LIST)",
    "lines": r"LINES|LINE (PROPERTIES|LIST)",
    "bodies": r"BODY|BODIES",
    "rods": r"RODS?",
}
_NEEDED = {"types": "LINE TYPES", "points": "POINTS", "lines": "LINES"}
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?", re.IGNORECASE | re.ASCII)
_COMMENT = re.compile(r"(?<!\()[#!]|(?<!\S)%")
_OTHER_UNITS = re.compile(r"\b(mm|cm|km|in|ft|g|t|te|tonnes?|lbs?|lbf|lbm|slugs?|kips?|kn|mn|gn|l|litres?)(\b|\d)")
_IN_WATER = re.compile(r"wet|water|submerged")
POSITIVE = 1e-12


@frozen
class Row:
    span: Span
    cells: tuple[Span, ...]

    def word(self, index: int) -> str:
        return self.cells[index].text.strip("\"'")

    def is_number(self, index: int) -> bool:
        return index < len(self.cells) and bool(_NUMBER.fullmatch(self.word(index)))

    def count_of_numbers(self) -> int:
        return sum(map(self.is_number, range(len(self.cells))))

    def number(self, index: int, what: str, least: float = -math.inf) -> float:
        return number_in(self.word(index), what, self.cells[index], least)


def number_in(text: str, what: str, place: Span, least: float = -math.inf) -> float:
    if not _NUMBER.fullmatch(text) or not math.isfinite(value := float(text.lower().replace("d", "e"))):
        raise BadValueError(f"{what} must be one number, with a decimal point", "", place)
    if value < least:
        raise BadValueError(f"{what} must {'be more than 0' if least else 'not be negative'}", "", place)
    return value


@frozen
class Sections:
    known: dict[str, list[Row]]
    others: list[tuple[Span, list[Row]]]
    """Each title that means nothing to MoorDyn, and its rows."""
    front: list[Row]
    """What stands before the first section."""

    def rows(self, name: str) -> list[Row]:
        return self.known.get(name, [])


def sections_of(source: Source) -> Sections:
    sections = Sections({}, [], [])
    rows = sections.front
    name = ""
    for start, line in zip(source.line_starts, source.text.split("\n"), strict=True):
        span = Span(source, start, start + len(line))
        if line.lstrip().startswith("---"):
            name = _section_named(line, is_first=not sections.known)
            if name in sections.known and name not in ("options", "outputs"):
                raise BadValueError("the file has this section twice", "merge the two", span)
            if name:
                rows = sections.known.setdefault(name, [])
            elif sections.known:
                rows = []
                sections.others.append((span, rows))
        elif words := list(re.finditer(r"\S+", _COMMENT.split(line)[0])):
            rows.append(Row(span, tuple(Span(source, start + word.start(), start + word.end()) for word in words)))
    for needed, title in _NEEDED.items():
        if needed not in sections.known:
            raise BadValueError(f'"{source.name}" has no {title} section', "give a whole MoorDyn input file")
    if name in _NEEDED:
        raise BadValueError(f'"{source.name}" ends within a table, so it may be cut short', "end it with a line of ---")
    return sections


def _section_named(line: str, is_first: bool) -> str:
    title = " ".join(line.upper().replace("_", " ").split())
    name = next((name for name, words in _SECTIONS.items() if re.search(rf"\b({words})\b", title)), "")
    # The file's own title may hold any words.
    if "MOORDYN" in title and ("INPUT FILE" in title or (is_first and name != "types")):
        return ""
    return name


@frozen
class Column:
    noun: str
    headings: str
    """A pattern for what it is commonly headed, in small letters."""
    unit: str = ""


@frozen
class Table:
    names: Row | None
    units: Row | None
    rows: list[Row]

    @property
    def headings(self) -> list[str]:
        return [re.sub(r"[_*]|[(\[].*", "", cell.text.lower()) for cell in self.names.cells] if self.names else []

    def index_of(self, pattern: str) -> int | None:
        return next((index for index, heading in enumerate(self.headings) if re.fullmatch(pattern, heading)), None)

    def require_layout(self, columns: Sequence[Column | None]) -> None:
        """MoorDyn goes by a column's place, in SI units. A heading that says otherwise leaves two readings."""
        if not (self.names and self.units and self.rows):
            return
        found = sorted(
            (index, place)
            for place, column in enumerate(columns)
            if column and (index := self.index_of(column.headings)) is not None
        )
        # A heading of two words shifts those after it, but leaves their order.
        are_aligned = len(self.names.cells) == len(self.rows[0].cells)
        for (index, place), in_order in zip(found, sorted(place for _, place in found), strict=True):
            if (place != in_order or (are_aligned and place != index)) and (column := columns[place]):
                raise BadValueError(
                    f"this column is out of order: MoorDyn reads {column.noun} from column {place + 1}, whatever the "
                    "heading",
                    "put the columns in MoorDyn's order, or mend the headings",
                    self.names.cells[index],
                )
        if len(self.units.cells) in (len(self.names.cells), len(self.rows[0].cells)):
            self._require_units(columns, self.units, [cell.text for cell in self.units.cells])
        if are_aligned:
            # A unit may also stand in brackets after a name.
            self._require_units(columns, self.names, [re.sub(r"^[^(\[]*", "", cell.text) for cell in self.names.cells])

    def _require_units(self, columns: Sequence[Column | None], row: Row, units: list[str]) -> None:
        for index, (cell, unit, column) in enumerate(zip(row.cells, units, columns, strict=False)):
            if not (column and column.unit and self._has_figures(index)):
                continue
            is_mass = column.unit.startswith("kg")
            if _OTHER_UNITS.search(unit.lower()) or (is_mass and re.search(r"\bN\b", unit)):
                message = f"MoorDyn reads {column.noun} in {column.unit}, whatever unit its column is given"
                raise BadValueError(message, "convert the column, or mend its unit", cell)
            if is_mass and _IN_WATER.search(cell.text.lower()):
                message = f"MoorDyn reads {column.noun} as that in air, and takes off the buoyancy itself"
                raise BadValueError(message, "give the mass in air, or mend the heading", cell)

    def _has_figures(self, index: int) -> bool:
        return any(row.is_number(index) and row.number(index, "this") for row in self.rows)


def table_of(rows: list[Row], columns: int) -> Table:
    """Version 1 may count the rows first."""
    counted = rows[0] if rows and len(rows[0].cells) > 1 and re.match(r"\s*\d+\s+N", rows[0].span.text, re.I) else None
    if counted:
        rows = rows[1:]
    for row in rows[:2]:
        if row.count_of_numbers() > 2:
            raise BadValueError("a table starts with a line of names and a line of units", "add them above", row.span)
    for row in rows[2:]:
        if len(row.cells) < columns:
            raise BadValueError(f"this row needs {columns} or more columns, parted by spaces", "", row.span)
    if counted and (count := counted.number(0, "the count")) != len(rows[2:]):
        raise BadValueError(f"this counts {count:.0f} rows, but {len(rows[2:])} follow", "", counted.cells[0])
    return Table(rows[0], rows[1], rows[2:]) if len(rows) > 1 else Table(None, None, [])


def entries(rows: list[Row]) -> list[Row]:
    """The rows of a table that start with an ID, whether or not it has its headings."""
    return [row for row in rows if row.is_number(0) and not re.match(r"\s*0\s+N", row.span.text, re.I)]
