"""Delimited text as rows of cells that know their line."""

import csv
import re
from collections.abc import Sequence
from itertools import pairwise, starmap, zip_longest

from attrs import field, frozen

from spec_engine.language import limits
from spec_engine.language.diagnostics import BadValueError, InputError
from spec_engine.language.doubts import Doubt
from spec_engine.language.source import Source, Span
from spec_engine.language.units import Unit, unit_in_a_header

_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_GROUPED = re.compile(
    r"[-+]?[1-9][0-9]{0,2}(?P<mark>[\s'’,.])[0-9]{3}((?P=mark)[0-9]{3})*(?P<part>(?!(?P=mark))[,.][0-9]+)?"
)
_MOST_TITLES = 30
_MAYBE_THOUSANDS = r"[-+]?[1-9][0-9]{0,2}%s[0-9]{3}"


def _plain_number(text: str) -> str:
    """Without the minus sign of typesetting, and without thousands marks that can be nothing else."""
    text = text.replace("−", "-").replace("–", "-")
    grouped = _GROUPED.fullmatch(text)
    return text.replace(grouped["mark"], "") if grouped and (grouped["mark"] not in ",." or grouped["part"]) else text


@frozen
class Cell:
    text: str
    span: Span

    def error(self, message: str, advice: str = "") -> BadValueError:
        return BadValueError(message, advice, self.span)

    def heading(self) -> tuple[str, Unit | None]:
        """The name and the unit of `speed [kn]` or `speed (kn)`."""
        match = re.fullmatch(r"(.*?)\s*(?:\[(.*)\]|\((.*)\))", self.text, re.DOTALL)
        if not match:
            return self.text, None
        written = (match[2] or match[3] or "").strip()
        try:
            return match[1], unit_in_a_header(written) if written not in ("", "-") else None
        except InputError as error:
            raise self.error(error.message, error.advice) from None


@frozen
class Sheet:
    header: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]
    decimal_comma: bool
    doubts: list[str | Doubt] = field(factory=list)
    """Plain text is a warning."""
    """What was read in the likelier of two ways."""

    def as_number(self, cell: Cell) -> float | None:
        text = _plain_number(cell.text)
        for mark in ",.":
            settled = self.decimal_comma if mark == "," else not self.decimal_comma
            if not settled and re.fullmatch(_MAYBE_THOUSANDS % re.escape(mark), text):
                either = f"write {text.replace(mark, ',' if self.decimal_comma else '.')} or {text.replace(mark, '')}"
                raise cell.error(f"{text} may have a decimal mark or a thousands mark", either)
        text = text.replace(",", ".") if self.decimal_comma else text
        return float(text) if _NUMBER.fullmatch(text) and abs(float(text)) < 1e200 else None

    def number(self, cell: Cell) -> float:
        value = self.as_number(cell)
        if value is None:
            found = f'"{cell.text}" is not a number' if cell.text else "this cell is blank"
            raise cell.error(found, "write a plain number, or nothing if it is not known; a unit goes in the header")
        return value


def read_sheet(source: Source) -> Sheet:
    """Commas, semicolons or tabs part the cells. Blank rows, and notes above the header, are passed over."""
    lines = [line for line in source.text.split("\n")[:50] if line.strip() and not line.startswith("#")]
    delimiter = next((mark for mark in "\t;" if 2 * sum(mark in line for line in lines) > len(lines)), ",")
    if source.text.count(delimiter) + source.text.count("\n") > limits.TABLE_CELLS:
        raise BadValueError(f'"{source.name}" has more than {limits.TABLE_CELLS:,} cells, which is the limit')
    rows = _rows(source, delimiter)
    rows = rows[_title_count(rows) :]
    if len(rows) > 2 and _holds_units(rows[1], rows[2]):
        rows[:2] = [[_with_unit(*cells) for cells in zip_longest(rows[0], rows[1][: len(rows[0])])]]
    if len(rows) < 2:
        raise BadValueError(f'"{source.name}" has no rows', "it needs a header, and one or more rows below it")
    header, *body = rows
    while not header[-1].text:
        header.pop()
    for row in body:
        if any(cell.text for cell in row[len(header) :]) or len(row) < len(header):
            advice = "a decimal comma splits a number in two; write a decimal point" if len(row) > len(header) else ""
            span = Span(source, row[0].span.start, row[-1].span.end)
            raise BadValueError(f"this row has {len(row)} cells, but the header has {len(header)}", advice, span)
    texts = (_plain_number(cell.text) for row in body for cell in row if "," in cell.text)
    commas = (text for text in texts if re.fullmatch(r"[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?", text))
    decimal_comma = any(not re.fullmatch(_MAYBE_THOUSANDS % ",", text) for text in commas)
    sheet = Sheet(header, [row[: len(header)] for row in body], decimal_comma)
    # Semicolons come from countries where a point parts the thousands.
    points = [cell for row in body for cell in row if "." in cell.text and _NUMBER.fullmatch(cell.text)] * (
        delimiter == ";"
    )
    if points and all(re.fullmatch(_MAYBE_THOUSANDS % r"\.", cell.text) for cell in points):
        text, whole = points[0].text, points[0].text.replace(".", "")
        sheet.doubts.append(
            f"{text}, in line {points[0].span.line}, is read with a decimal point. If it means {whole}, "
            f"save the numbers without thousands marks. If not, write {text}0."
        )
    return sheet


def _filled(row: Sequence[Cell]) -> int:
    return sum(bool(cell.text) for cell in row)


def _has_number(row: Sequence[Cell]) -> bool:
    return any(_NUMBER.fullmatch(_plain_number(cell.text).replace(",", ".")) for cell in row)


def _title_count(rows: list[list[Cell]]) -> int:
    """The rows above the header. Each fills fewer cells than it, and one that fills several names no unit."""
    for count, (row, under) in enumerate(pairwise(rows[:_MOST_TITLES])):
        measured = [n for n, cell in enumerate(row[: len(under)]) if _names_a_unit(cell) and _has_number([under[n]])]
        if measured:
            if any(_has_number(above[n : n + 1]) for above in rows[:count] for n in measured):
                break
            return count - (count > 0 and _holds_units(row, under))
    for count, row in enumerate(rows[: min(_MOST_TITLES, len(rows) - 2)]):
        below = rows[count + 1 : count + _MOST_TITLES]
        header = next((one for one in below if _filled(one) > _filled(row)), None)
        # A lone header over rows that a decimal comma has split is no title.
        if not header or all(_NUMBER.fullmatch(cell.text) for cell in header):
            return count
        has_units = any(map(_names_a_unit, header)) or any(
            starmap(_holds_units, pairwise(below[below.index(header) + 1 :][:2]))
        )
        if _filled(row) > 1 and (any("[" in cell.text for cell in row) or not has_units):
            return count
    return max(0, min(_MOST_TITLES, len(rows) - 2))


def _names_a_unit(cell: Cell) -> bool:
    try:
        return cell.heading()[1] is not None
    except InputError:
        return False


def _holds_units(row: Sequence[Cell], below: Sequence[Cell]) -> bool:
    """Whether the row under the header has units over numbers, and nothing else."""
    filled = [(cell, under) for cell, under in zip(row, below, strict=False) if cell.text not in ("", "-")]
    is_bracketed = all(re.fullmatch(r"\[.*\]|\(.*\)", cell.text) for cell, _ in filled)
    are_units = all(_names_a_unit(Cell(f"[{cell.text.strip('[]')}]", cell.span)) for cell, _ in filled)
    return (
        bool(filled) and not _has_number(row) and (is_bracketed or (are_units and _has_number([u for _, u in filled])))
    )


def _with_unit(name: Cell, unit: Cell | None) -> Cell:
    if not unit or unit.text in ("", "-"):
        return name
    bracketed = unit.text if unit.text[0] in "[(" and unit.text[-1] in ")]" else f"[{unit.text}]"
    if _names_a_unit(name):
        if name.heading()[1] == Cell(bracketed, unit.span).heading()[1]:
            return name
        raise unit.error("this column has different units in both rows of the header", "remove one")
    return Cell(f"{name.text} {bracketed}", unit.span)


def _rows(source: Source, delimiter: str) -> list[list[Cell]]:
    lines = source.text.split("\n")
    # Below the header, "#1 hold" is data.
    header = next((index for index, line in enumerate(lines) if line.strip() and not line.startswith(("#", "sep="))), 0)
    reader = csv.reader(
        ["\n"] * header + [line + "\n" for line in lines[header:]],
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,
    )
    rows, start = [], 0
    try:
        for texts in reader:
            cells = []
            for text in (text.strip() for text in texts):
                start = max(start, source.text.find(text, start, start + len(text) + 200))
                cells.append(Cell(text, Span(source, start, start + len(text))))
                start += len(text)
            if _filled(cells):
                rows.append(cells)
            start = source.line_starts[min(reader.line_num, len(lines) - 1)]
    except csv.Error:
        raise BadValueError(
            "this row cannot be read", "check that its quotes are closed", Span(source, start, start + 1)
        ) from None
    return rows
