"""The sections of a MoorDyn file, and their rows."""

import math
import re

from attrs import frozen

from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.source import Source, Span

# The titles of each section, in capitals. The first that a title matches counts.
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
_REPEATABLE = ("options", "outputs")
_NEEDED = {"types": "LINE TYPES", "points": "POINTS", "lines": "LINES"}
# Fortran may write an exponent with a D.
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?", re.IGNORECASE | re.ASCII)
_COMMENT = re.compile(r"(?<!\()[#!]|(?<!\S)%")
# The `least` of a figure that must be more than 0.
POSITIVE = 1e-12


@frozen
class Row:
    """One line of the file, and the words in it that come before any comment."""

    span: Span
    cells: tuple[Span, ...]

    def word(self, index: int) -> str:
        """The text of a cell, with no quotes."""
        return self.cells[index].text.strip("\"'")

    def is_number(self, index: int) -> bool:
        """Whether there is such a cell, and it holds a number."""
        return index < len(self.cells) and bool(_NUMBER.fullmatch(self.word(index)))

    def is_nonzero(self, index: int, what: str) -> bool:
        """Whether there is such a cell, and it holds a number other than 0."""
        return self.is_number(index) and self.number(index, what) != 0

    def count_of_numbers(self) -> int:
        return sum(self.is_number(index) for index in range(len(self.cells)))

    def number(self, index: int, what: str, least: float = -math.inf) -> float:
        """The number in a cell. `what` names it in an error."""
        return number_in(self.word(index), what, self.cells[index], least)


def number_in(text: str, what: str, place: Span, least: float = -math.inf) -> float:
    """The finite number that a text holds. `least` may be 0 or `POSITIVE`."""
    value = float(text.lower().replace("d", "e")) if _NUMBER.fullmatch(text) else math.nan
    if not math.isfinite(value):
        raise BadValueError(f"{what} must be one number, with a decimal point", "", place)
    if value < least:
        bound = "be more than 0" if least else "not be negative"
        raise BadValueError(f"{what} must {bound}", "", place)
    return value


@frozen(kw_only=True)
class Sections:
    """The rows of a file, by the section that they stand in."""

    known: dict[str, list[Row]]
    others: list[tuple[Span, list[Row]]]
    """Each title that means nothing to MoorDyn, and its rows."""
    front: list[Row]
    """What stands before the first section."""

    def rows(self, name: str) -> list[Row]:
        return self.known.get(name, [])


def sections_of(source: Source) -> Sections:
    """A file cut into sections, each of which starts with a title in a line of dashes."""
    sections = Sections(known={}, others=[], front=[])
    # The section that is being read, and its rows.
    name = ""
    rows = sections.front
    for start, line in zip(source.line_starts, source.text.split("\n"), strict=True):
        span = Span(source, start, start + len(line))
        if line.lstrip().startswith("---"):
            name = _section_named(line, is_first=not sections.known)
            rows = _open_section(sections, name, span)
        elif cells := _cells_of(line, source, start):
            rows.append(Row(span, cells))

    for needed, title in _NEEDED.items():
        if needed not in sections.known:
            raise BadValueError(f'"{source.name}" has no {title} section', "give a whole MoorDyn input file")
    if name in _NEEDED:
        raise BadValueError(f'"{source.name}" ends within a table, so it may be cut short', "end it with a line of ---")
    return sections


def _section_named(line: str, is_first: bool) -> str:
    """The section that a title opens; empty if it is none of MoorDyn's."""
    title = " ".join(line.upper().replace("_", " ").split())
    name = next((name for name, words in _SECTIONS.items() if re.search(rf"\b({words})\b", title)), "")
    # The file's own title may hold any words.
    if "MOORDYN" in title and ("INPUT FILE" in title or (is_first and name != "types")):
        return ""
    return name


def _open_section(sections: Sections, name: str, title: Span) -> list[Row]:
    """The list that takes the rows under a title."""
    if name in sections.known and name not in _REPEATABLE:
        raise BadValueError("the file has this section twice", "merge the two", title)
    if name:
        return sections.known.setdefault(name, [])
    if not sections.known:
        return sections.front
    rows: list[Row] = []
    sections.others.append((title, rows))
    return rows


def _cells_of(line: str, source: Source, start: int) -> tuple[Span, ...]:
    before_comment = _COMMENT.split(line)[0]
    return tuple(Span(source, start + word.start(), start + word.end()) for word in re.finditer(r"\S+", before_comment))
