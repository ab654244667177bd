"""A table as rows of cells that know their line, and the reading of a cell as a number."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np
from attrs import field, frozen

from solvers.common import Array, Indices
from spec_engine.language.diagnostics import BadValueError, InputError
from spec_engine.language.doubts import Doubt
from spec_engine.language.source import Source, Span
from spec_engine.language.units import Unit, unit_in_a_header
from spec_engine.readers.marks import EITHER, NUMBER, Marks, Reading, plain_number
from spec_engine.readers.number_formats import Display

# A larger number is taken for a code, such as 12E345.
_LARGEST = 1e200


@frozen(eq=False)
class WorkbookText(Source):
    """A sheet of a workbook as delimited text."""

    numbers: frozenset[str] = frozenset()
    """Cells such as 1.025 that the workbook holds as numbers, so that their point is a decimal mark."""
    displays: Mapping[tuple[int, int], Display] = field(factory=dict)
    """By line and column, for the numbers whose format adds a unit or divides them."""


@frozen
class Cell:
    text: str
    span: Span
    column: int | None = None

    def error(self, message: str, advice: str = "") -> BadValueError:
        return BadValueError(message, advice, self.span)

    def heading(self) -> tuple[str, Unit | None]:
        """The name and the unit of `speed [kn]` or `speed (kn)`."""
        match = re.fullmatch(r"(.*?)\s*(?:\[(.*)\]|\((.*)\))", self.text, re.DOTALL)
        if not match:
            return self.text, None
        written = (match[2] or match[3] or "").strip()
        if written in ("", "-"):
            return match[1], None
        try:
            return match[1], unit_in_a_header(written)
        except InputError as error:
            raise self.error(error.message, error.advice) from None


@frozen(kw_only=True, eq=False)
class SheetColumn:
    """The texts of one column, from the top down."""

    source: Source
    index: int
    texts: Sequence[str]
    find_starts: Callable[[], Indices]
    """A function for the place of each text in the source. Its first call is slow."""

    @cached_property
    def simple_numbers(self) -> Array:
        """The value of each text that is simply a number, with any mark as a decimal mark, and NaN for the others."""
        joined = "\n".join(self.texts)
        # Of texts with only these characters, Python reads just those that are numbers here too, and is quicker.
        if not re.search(r"[^-+0-9.,eE\n]|,(?![0-9])", joined):
            with suppress(ValueError):
                numbers = np.array([float(text.replace(",", ".") or "nan") for text in self.texts])
                return np.where(np.abs(numbers) < _LARGEST, numbers, math.nan)
        return np.array([_value_of(text) for text in self.texts], dtype=float)

    def cell(self, row: int) -> Cell:
        text = self.texts[row]
        start = int(self.find_starts()[row])
        return Cell(text, Span(self.source, start, start + len(text)), self.index)


@frozen(kw_only=True)
class Sheet:
    """A header and the rows below it, all of one length."""

    header: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]
    columns: Sequence[SheetColumn]
    """The same cells as in `rows`, which are far quicker to go through in this way."""
    decimal_comma: bool
    marks: Sequence[Marks]
    exact: frozenset[str] = frozenset()
    """The texts that a workbook holds as numbers, whose mark is in no doubt."""
    doubts: list[str | Doubt] = field(factory=list)
    """What was read in the likelier of two ways. Plain text is a warning."""
    quoted: set[str] = field(factory=set)
    """The texts in quotes in the spec that reads it."""
    _doubted: set[int | None] = field(factory=set)

    def are_numbers(self, column: SheetColumn) -> bool:
        """Whether the filled cells of a column that has no unit are all numbers."""
        odd_rows = np.flatnonzero(np.isnan(column.simple_numbers)).tolist()
        odd_texts = (column.texts[row] for row in odd_rows)
        return all(_value_of(plain_number(text)) is not None for text in odd_texts if text)

    def numbers(self, column: SheetColumn) -> Array:
        """Each cell's number as it is shown, so that 90 % gives 90, with NaN for a blank."""
        numbers = column.simple_numbers.copy()
        needs_care = np.isnan(numbers)
        marks = self.marks[column.index]
        for mark in ",.":
            if mark == "," and marks.may_be_lists:
                needs_care |= [mark in text for text in column.texts]
            elif marks.readings[mark] is not Reading.DECIMAL:
                needs_care |= [text[-4:-3] == mark for text in column.texts]
        for row in np.flatnonzero(needs_care).tolist():
            if column.texts[row]:
                numbers[row] = self.number(column.cell(row), may_be_per_cent=True)
        return numbers

    def number(self, cell: Cell, may_be_per_cent: bool = False) -> float:
        """The cell's number as it is shown: 90 % gives 90."""
        text = cell.text
        marks = self._marks_of(cell)
        if not NUMBER.fullmatch(text) and (may_be_per_cent or "%" not in text):
            text = plain_number(text, marks.is_measured)
        if text[-4:-3] in (",", ".") and EITHER.fullmatch(text) and cell.text not in self.exact:
            # No share runs to thousands of per cent.
            if "%" not in cell.text:
                text = self._settled(cell, text, marks.readings[text[-4]])
        elif marks.may_be_lists and "," in text:
            name = re.sub(r"\W+", "_", self.header[cell.column or 0].heading()[0]).strip("_")
            message = "is read with a decimal comma, but may be a list of two numbers."
            self.doubt(cell, message, "Write a decimal point, or part a list with spaces.", (name, name.lower()))
        value = _value_of(text)
        if value is None:
            found = f'"{cell.text}" is not a number' if cell.text else "this cell is blank"
            raise cell.error(found, "write a plain number, or nothing if it is not known; a unit goes in the header")
        return value

    def _marks_of(self, cell: Cell) -> Marks:
        if cell.column is not None:
            return self.marks[cell.column]
        if self.decimal_comma:
            return Marks(readings={",": Reading.DECIMAL, ".": Reading.REFUSED})
        return Marks(readings={".": Reading.DECIMAL, ",": Reading.REFUSED})

    def _settled(self, cell: Cell, text: str, reading: Reading) -> str:
        """The text of a number such as 1,025, with its mark kept only if that is a decimal mark."""
        whole = text.replace(text[-4], "")
        if reading is Reading.REFUSED:
            raise cell.error(f"{text} may have a decimal mark or a thousands mark", f"write {text}0 or {whole}")
        if reading is Reading.DOUBTED:
            mark = "comma" if "," in text else "point"
            advice = f"If it means {whole}, save the numbers without thousands marks. If not, write {text}0."
            self.doubt(cell, f"is read with a decimal {mark}. {advice}")
        return whole if reading is Reading.THOUSANDS else text

    def doubt(self, cell: Cell, words: str, advice: str = "", through: tuple[str, ...] = ()) -> None:
        """Raise a doubt of a cell, unless its column has one already."""
        if cell.column not in self._doubted:
            self._doubted.add(cell.column)
            message = f"{cell.text}, in line {cell.span.line}, {words}"
            self.doubts.append(Doubt("ambiguous_number", message, advice, span=cell.span, through=through))


def _value_of(text: str) -> float | None:
    """The value of a text that has no thousands marks, or None if it is no number."""
    if not NUMBER.fullmatch(text):
        return None
    value = float(text.replace(",", "."))
    return value if abs(value) < _LARGEST else None
