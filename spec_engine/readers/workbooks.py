"""One sheet of a workbook, as the text that the reader of tables takes.

It is read with openpyxl, which tells a formula with no value, an error and a percentage from a plain cell.
"""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import TYPE_CHECKING

from spec_engine.language import limits
from spec_engine.language.diagnostics import BadValueError, suggest
from spec_engine.language.source import Source
from spec_engine.readers.files import ZIP_SIGNATURE, File
from spec_engine.readers.marks import EITHER
from spec_engine.readers.number_formats import PLAIN, Display, display_of
from spec_engine.readers.sheets import WorkbookText

if TYPE_CHECKING:
    from openpyxl import Workbook
    from openpyxl.worksheet.worksheet import Worksheet


def table_text(file: File, sheet: str | None = None) -> Source:
    """The text of a table, whether the file is a workbook or delimited text."""
    if sheet or file.content.startswith(ZIP_SIGNATURE):
        return read_workbook(file, sheet)
    return file.source()


def read_workbook(file: File, sheet: str | None) -> Source:
    """A sheet as text. A line of the text is a row of the sheet, so a message gives the row's number."""
    values = _opened(file, data_only=True)
    formulas = _opened(file, data_only=False)
    used = [worksheet.title for worksheet in formulas.worksheets if sheet or worksheet.max_row > 1]
    name = _chosen(file, sheet, used)
    if values[name].max_row * values[name].max_column > limits.TABLE_CELLS:
        raise BadValueError(f'the sheet "{name}" spans more than two million cells', "clear those that are not in use")
    label = f"{file.name}[{name}]"
    numbers: set[str] = set()
    rows = list(_rows(values[name], formulas[name], label, numbers))
    # The number of empty columns on the left.
    margin = min((index for row in rows for index, cell in enumerate(row) if cell), default=0)
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(row[margin:] for row in rows)
    displays = _displays(values[name], margin)
    return WorkbookText(label, text.getvalue(), file.path.parent, numbers=frozenset(numbers), displays=displays)


def _displays(values: "Worksheet", margin: int) -> dict[tuple[int, int], Display]:
    """How each number is shown, by line and column of the text, where that is not plainly."""
    displays = {}
    for row in values.iter_rows():
        for cell in row:
            if type(cell.value) not in (int, float):
                continue
            display = display_of(cell.value, cell.number_format)
            if display != PLAIN:
                displays[cell.row, cell.column - 1 - margin] = display
    return displays


def _opened(file: File, data_only: bool) -> "Workbook":
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(file.content)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if sum(member.file_size for member in archive.infolist()) <= limits.WORKBOOK_BYTES:
                return openpyxl.load_workbook(io.BytesIO(file.content), data_only=data_only, keep_links=False)
    except Exception:  # the library raises whatever a damaged part makes it meet
        raise BadValueError(f'"{file.name}" is not an xlsx workbook, or is damaged', "save it again as .xlsx") from None
    raise BadValueError(f'"{file.name}" unpacks to more than 200 MB, which is the limit', "save the sheet as CSV")


def _chosen(file: File, sheet: str | None, names: list[str]) -> str:
    if sheet in names or (sheet is None and len(names) == 1):
        return sheet or names[0]
    if sheet is None:
        advice = ""
        if names:
            advice = "choose with `sheet`: " + ", ".join(f'"{name}"' for name in names)
        raise BadValueError(f'"{file.name}" has {len(names)} sheets in use', advice)
    raise BadValueError(f'"{file.name}" has no sheet "{sheet}"', suggest(sheet, names, "it has", '"'))


def _rows(values: "Worksheet", formulas: "Worksheet", label: str, numbers: set[str]) -> Iterator[list[str]]:
    """The texts of each row. Numbers that could be taken to have a thousands mark are added to `numbers`."""
    for row, written in zip(values.iter_rows(min_row=1), formulas.iter_rows(min_row=1), strict=True):
        texts = []
        for cell, source in zip(row, written, strict=True):
            value = cell.value
            place = f"cell {cell.coordinate} of {label}"
            if cell.data_type == "e":
                raise BadValueError(f"{place} holds the error {value}", "mend its formula")
            if value is None and source.data_type == "f" and cell.data_type not in ("s", "str"):
                raise BadValueError(f"{place} is a formula with no saved value", "open the workbook and save it")
            if isinstance(value, int | float) and not isinstance(value, bool):
                value = _as_shown(value, cell.number_format)
                if EITHER.fullmatch(value):
                    numbers.add(value)
            texts.append("" if value is None else " ".join(str(value).split()))
        yield texts


def _as_shown(value: float, number_format: str) -> str:
    """A number as it is shown, but in full.

    A cell that shows 50% holds 0.5, or 50 if the sign is only text in its format.
    """
    if "%" not in number_format:
        return f"{value:.15g}"
    if "%" in re.sub(r'"[^"]*"|[\\_*].', "", number_format):
        return f"{value * 100:.15g}%"
    if re.search(r'(?<!_)%"?(;|$)', number_format):
        return f"{value:.15g}%"
    return f"{value:.15g}"
