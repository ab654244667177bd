"""Every table of a run as CSV, with full digits and with units in the header, as `csv(…)` reads them."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence

from attrs import frozen

from spec_engine.analyses.exhibits import Exhibit, Figures, Grid
from spec_engine.checks.verdicts import Judgement, Requirement
from spec_engine.evaluation.outcome import Outcome
from spec_engine.language.display import show
from spec_engine.language.units import Unit
from spec_engine.language.values import CurveValue, ListValue, Missing, Quantity, Record, Table, Text, TupleValue, Value
from spec_engine.report.wording import origin_of, overridden_figures

_Cell = str | float
_Rows = list[list[_Cell]]
_Column = tuple[str, Sequence[Value]]
_LONGEST_NAME = 100
"""In bytes, for each part of a file's name. Most file systems allow 255 in all."""
_DIGITS = 12
_REQUIREMENT_HEADINGS = (
    "check", "clause", "title", "case", "verdict", "attained", "relation", "required", "tolerance", "unit", "margin",
    "cause", "rule", "origin", "overridden", "settings", "reservations",
)  # fmt: skip


@frozen
class _Sheet:
    owner: str
    title: str
    rows: _Rows


def exported(outcome: Outcome) -> dict[str, str]:
    """The text of each file that `mspec export` writes, by its name."""
    texts: dict[str, str] = {}
    taken: set[str] = set()
    for analysis in outcome.analyses:
        if analysis.results is None:
            continue
        if own_files := analysis.model.exports(analysis.results, analysis.solved):
            stem = _new_stem([analysis.label], taken)
            texts |= {stem + suffix: text for suffix, text in own_files.items()}
    for sheet in _sheets(outcome):
        stem = _new_stem([sheet.owner, sheet.title.lower()], taken)
        texts[f"{stem}.csv"] = _as_text(sheet.rows)
    return texts


def _new_stem(parts: Sequence[str], taken: set[str]) -> str:
    """A safe name for a file, which is added to `taken`. It differs from all others there in more than its case."""
    words = []
    for part in parts:
        word = re.sub(r"[^\w.-]+", "_", part).strip("_")
        words.append(word.encode()[:_LONGEST_NAME].decode(errors="ignore"))
    stem = ".".join(filter(None, words))
    while stem.casefold() in taken:
        stem += "_"
    taken.add(stem.casefold())
    return stem


def _sheets(outcome: Outcome) -> Iterator[_Sheet]:
    if outcome.checks:
        yield _Sheet("requirements", "", _requirement_rows(outcome))
    values = {working.name: working.value for working in outcome.values if working.value is not None}
    for name, rows in _value_tables(values):
        yield _Sheet("values", name, rows)
    for analysis in outcome.analyses:
        if analysis.results is None:
            continue
        for name, rows in _value_tables(analysis.stored_results()):
            yield _Sheet(analysis.label, name or "results", rows)
        yield from _exhibit_sheets(analysis.label, analysis.model.exhibits(analysis.results, analysis.solved))
    for check in outcome.checks:
        yield from _exhibit_sheets(check.name, check.exhibits())


def _requirement_rows(outcome: Outcome) -> _Rows:
    settings = "; ".join(f"{name} = {value}" for name, value in outcome.settings.items())
    rows: _Rows = [list(_REQUIREMENT_HEADINGS)]
    for check in outcome.checks:
        for requirement in check.requirements:
            cells = _requirement_cells(check, requirement) | {"settings": settings}
            rows.append([cells[heading] for heading in _REQUIREMENT_HEADINGS])
    return rows


def _requirement_cells(check: Judgement, requirement: Requirement) -> dict[str, _Cell]:
    unit = _unit_of(requirement.limit) or _unit_of(requirement.actual)
    relation = requirement.relation or ""
    return {
        "check": check.name,
        "clause": requirement.clause,
        "title": requirement.title,
        "case": requirement.case,
        "verdict": requirement.verdict.value,
        "attained": _cell(requirement.actual, unit),
        # A spreadsheet would take == for the start of a formula.
        "relation": "equals" if relation == "==" else relation,
        "required": _cell(requirement.limit, unit),
        "tolerance": requirement.tolerance.value / unit.factor if requirement.tolerance and unit else "",
        "unit": unit.text if unit else "",
        "margin": "" if requirement.margin is None else requirement.margin,
        "cause": requirement.cause,
        "rule": check.rule,
        "origin": origin_of(check),
        "overridden": "; ".join(overridden_figures(check, pretty=False)),
        "reservations": "; ".join(dict.fromkeys(reservation.code for reservation in check.reservations)),
    }


def _value_tables(values: dict[str, Value]) -> Iterator[tuple[str, _Rows]]:
    """Each table and curve under its name, and then all the single figures under no name."""
    figures: list[tuple[str, Value]] = []
    waiting = list(values.items())
    for name, value in waiting:
        if isinstance(value, Table):
            yield name, _grid_rows([(title, column.items) for title, column in value.columns.items()])
        elif isinstance(value, CurveValue) and value.curve:
            x = _numbers_column("x", value.curve.x.tolist(), value.x.shown_unit)
            y = _numbers_column("y", value.curve.y.tolist(), value.y.shown_unit)
            yield name, _transposed([x, y])
        elif isinstance(value, Record):
            waiting += [(f"{name}.{member}", inner) for member, inner in value.members.items()]
        elif isinstance(value, Quantity | Text | bool):
            figures.append((name, value))
    if figures:
        yield "", _figure_rows(figures)


def _exhibit_sheets(owner: str, exhibits: Iterable[Exhibit]) -> Iterator[_Sheet]:
    for exhibit in exhibits:
        if isinstance(exhibit, Grid):
            yield _Sheet(owner, exhibit.title, _grid_rows(exhibit.columns))
        elif isinstance(exhibit, Figures):
            yield _Sheet(owner, exhibit.title, _figure_rows(exhibit.lines))


def _figure_rows(lines: Sequence[tuple[str, Value]]) -> _Rows:
    rows: _Rows = [["name", "value", "unit"]]
    for title, value in lines:
        unit = _unit_of(value)
        rows.append([title, _cell(value, unit), unit.text if unit else ""])
    return rows


def _grid_rows(columns: Iterable[_Column]) -> _Rows:
    lists: _Rows = []
    for title, cells in _with_points_split(columns):
        quantities = [cell for cell in cells if isinstance(cell, Quantity)]
        dimensions = {quantity.dimension for quantity in quantities}
        unit = quantities[0].shown_unit if len(dimensions) == 1 else None
        lists.append([_heading(title, unit), *(_cell(cell, unit) for cell in cells)])
    return _transposed(lists)


def _with_points_split(columns: Iterable[_Column]) -> Iterator[_Column]:
    """The columns, with one of points as three, for x, y and z."""
    for title, cells in columns:
        points = [cell.items for cell in cells if isinstance(cell, TupleValue) and len(cell.items) == 3]
        if points and len(points) == len(cells):
            titles = [f"{title} {axis}" for axis in "xyz"]
            yield from _with_points_split(zip(titles, zip(*points, strict=True), strict=True))
        else:
            yield title, cells


def _numbers_column(title: str, numbers: list[float], unit: Unit) -> list[_Cell]:
    return [_heading(title, unit), *map(unit.from_si, numbers)]


def _transposed(columns: _Rows) -> _Rows:
    return [list(row) for row in zip(*columns, strict=True)]


def _unit_of(value: Value | None) -> Unit | None:
    return value.shown_unit if isinstance(value, Quantity) else None


def _heading(title: str, unit: Unit | None) -> str:
    return f"{title} [{unit.text}]" if unit and unit.text else title


def _cell(value: Value | None, unit: Unit | None) -> _Cell:
    if value is None or isinstance(value, Missing):
        return ""
    if isinstance(value, Quantity) and unit:
        return unit.from_si(value.value)
    if isinstance(value, Text):
        return value.value
    if isinstance(value, Quantity | TupleValue | ListValue):
        return show(value, _DIGITS)
    return show(value)


def _as_text(rows: _Rows) -> str:
    output = io.StringIO()
    csv.writer(output).writerows([_written(cell) for cell in row] for row in rows)
    text = output.getvalue()
    # Without the mark, Excel takes the file for the local code page.
    return text if text.isascii() else f"\ufeff{text}"


def _written(cell: _Cell) -> str:
    if not isinstance(cell, str):
        return f"{cell + 0.0:.{_DIGITS}g}"
    # A spreadsheet would run it as a formula.
    return f"'{cell}" if re.match(r"\s*[-=+@]|[\t\r]", cell) else cell
