"""Every table of a run as CSV, with full digits and with units in the header, as `csv(…)` reads them."""

import csv
import io
import re
from collections.abc import Iterator, Sequence

from spec_engine.analyses.exhibits import Exhibit, Figures, Grid
from spec_engine.checks.verdicts import Judgement, Requirement
from spec_engine.evaluation.outcome import Outcome
from spec_engine.language.display import show
from spec_engine.language.units import Unit
from spec_engine.language.values import CurveValue, ListValue, Missing, Quantity, Record, Table, Text, TupleValue, Value
from spec_engine.report.wording import origin_of, overridden_figures

_Columns = Sequence[tuple[str, Sequence[Value]]]
_LONGEST_NAME = 100


def exported(outcome: Outcome) -> dict[str, str]:
    """The text of each file, by its name."""
    texts: dict[str, str] = {}
    taken: set[str] = set()

    def stem_for(*parts: str) -> str:
        words = (
            re.sub(r"[^\w.-]+", "_", part).strip("_").encode()[:_LONGEST_NAME].decode(errors="ignore") for part in parts
        )
        stem = ".".join(filter(None, words))
        while stem.casefold() in taken:
            stem += "_"
        taken.add(stem.casefold())
        return stem

    for analysis in (analysis for analysis in outcome.analyses if analysis.results is not None):
        if own := analysis.model.exports(analysis.results, analysis.solved):
            stem = stem_for(analysis.label)
            texts |= {stem + suffix: text for suffix, text in own.items()}
    for owner, title, rows in _tables(outcome):
        texts[f"{stem_for(owner, title.lower())}.csv"] = _as_text(rows)
    return texts


def _tables(outcome: Outcome) -> Iterator[tuple[str, str, list[list[object]]]]:
    if outcome.checks:
        header = "check clause title case verdict attained relation required tolerance unit margin cause"
        header += " rule origin overridden settings reservations"
        settings = "; ".join(f"{name} = {value}" for name, value in outcome.settings.items())
        rows = [
            [*_requirement_row(check, one), settings, "; ".join(dict.fromkeys(own.code for own in check.reservations))]
            for check in outcome.checks
            for one in check.requirements
        ]
        yield "requirements", "", [[*header.split()], *rows]
    for name, rows in _value_tables(
        {working.name: working.value for working in outcome.values if working.value is not None}
    ):
        yield "values", name, rows
    for analysis in (analysis for analysis in outcome.analyses if analysis.results is not None):
        yield from (
            (analysis.label, name or "results", rows) for name, rows in _value_tables(analysis.stored_results())
        )
        yield from _exhibit_tables(analysis.label, list(analysis.model.exhibits(analysis.results, analysis.solved)))
    for check in outcome.checks:
        yield from _exhibit_tables(check.name, list(check.exhibits()))


def _requirement_row(check: Judgement, one: Requirement) -> list[object]:
    unit = next((side.shown_unit for side in (one.limit, one.actual) if isinstance(side, Quantity)), None)
    tolerance = one.tolerance.value / unit.factor if one.tolerance and unit else ""
    return [
        *(check.name, one.clause, one.title, one.case, one.verdict.value),
        *(
            _cell(one.actual, unit),
            {"==": "equals"}.get(one.relation or "", one.relation or ""),
            _cell(one.limit, unit),
        ),
        *(tolerance, unit.text if unit else "", "" if one.margin is None else one.margin, one.cause),
        *(check.rule, origin_of(check), "; ".join(overridden_figures(check, pretty=False))),
    ]


def _value_tables(values: dict[str, Value]) -> Iterator[tuple[str, list[list[object]]]]:
    lines: list[tuple[str, Value]] = []
    waiting = list(values.items())
    for name, value in waiting:
        if isinstance(value, Table):
            yield name, _grid_rows([(title, column.items) for title, column in value.columns.items()])
        elif isinstance(value, CurveValue) and value.curve:
            axes = (("x", value.x, value.curve.x), ("y", value.y, value.curve.y))
            header: list[object] = [_heading(title, axis.shown_unit) for title, axis, _ in axes]
            columns = [[axis.shown_unit.from_si(number) for number in numbers.tolist()] for _, axis, numbers in axes]
            yield name, [header, *map(list, zip(*columns, strict=True))]
        elif isinstance(value, Record):
            waiting += [(f"{name}.{member}", inner) for member, inner in value.members.items()]
        elif isinstance(value, Quantity | Text | bool):
            lines.append((name, value))
    if lines:
        yield "", _figure_rows(lines)


def _exhibit_tables(owner: str, exhibits: list[Exhibit]) -> Iterator[tuple[str, str, list[list[object]]]]:
    for exhibit in exhibits:
        if isinstance(exhibit, Grid):
            yield owner, exhibit.title, _grid_rows(exhibit.columns)
        elif isinstance(exhibit, Figures):
            yield owner, exhibit.title, _figure_rows(exhibit.lines)


def _figure_rows(lines: Sequence[tuple[str, Value]]) -> list[list[object]]:
    units = [value.shown_unit if isinstance(value, Quantity) else None for _, value in lines]
    rows = (
        [title, _cell(value, unit), unit.text if unit else ""]
        for (title, value), unit in zip(lines, units, strict=True)
    )
    return [["name", "value", "unit"], *rows]


def _grid_rows(columns: _Columns) -> list[list[object]]:
    lists: list[list[object]] = []
    waiting = list(columns)
    while waiting:
        title, cells = waiting.pop(0)
        if cells and all(isinstance(cell, TupleValue) and len(cell.items) == 3 for cell in cells):
            waiting[:0] = [(f"{title} {axis}", [cell.items[n] for cell in cells]) for n, axis in enumerate("xyz")]  # type: ignore[union-attr]
            continue
        quantities = [cell for cell in cells if isinstance(cell, Quantity)]
        unit = quantities[0].shown_unit if len({one.dimension for one in quantities}) == 1 else None
        lists.append([_heading(title, unit), *(_cell(cell, unit) for cell in cells)])
    return [list(row) for row in zip(*lists, strict=True)]


def _heading(title: str, unit: Unit | None) -> str:
    return f"{title} [{unit.text}]" if unit and unit.text else title


def _cell(value: Value | None, unit: Unit | None) -> object:
    if value is None or isinstance(value, Missing):
        return ""
    if isinstance(value, Quantity) and unit:
        return unit.from_si(value.value)
    return (
        value.value
        if isinstance(value, Text)
        else show(value, 12)
        if isinstance(value, Quantity | TupleValue | ListValue)
        else show(value)
    )


def _as_text(rows: list[list[object]]) -> str:
    output = io.StringIO()
    csv.writer(output).writerows([_written(cell) for cell in row] for row in rows)
    # Without the mark, Excel takes the file for the local code page.
    return output.getvalue() if output.getvalue().isascii() else f"\ufeff{output.getvalue()}"


def _written(cell: object) -> str:
    if not isinstance(cell, str):
        return f"{cell + 0.0:.12g}"  # type: ignore[operator]
    # A spreadsheet would run it as a formula.
    return f"'{cell}" if re.match(r"\s*[-=+@]|[\t\r]", cell) else cell
