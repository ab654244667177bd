"""The tables and plots of studies."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from solvers.common import Array
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Grid, Plot, Series
from spec_engine.language.display import show
from spec_engine.language.names import title, words
from spec_engine.language.values import Missing, Quantity, Table, Text, Value
from spec_engine.studies.fields import LimitResults
from spec_engine.studies.variants import Variant

_MOST_ROWS, _MOST_LINES = 120, 8
_MARKS: dict[str, Any] = {"pass": "passing", "fail": "failing", "incomplete": "doubtful"}
_Columns = Mapping[str, Sequence[Value]]


def sweep_exhibits(table: Table, varied: Sequence[str], variants: Sequence[Variant]) -> Iterator[Exhibit]:
    columns: _Columns = {name: column.items for name, column in table.columns.items()}
    verdicts, is_judged = [variant.verdict for variant in variants], any(variant.check for variant in variants)
    counts = [(title(verdict), Quantity(float(count))) for verdict, count in Counter(verdicts).items()]
    if reserved := sum(variant.passes and bool(variant.open_codes) for variant in variants):
        counts.append(("Of those that pass, with reservations", Quantity(float(reserved))))
    yield Figures("Variants", [("In all", Quantity(float(len(verdicts)))), *counts * is_judged])
    numeric = sorted(
        (name for name in varied if _unit(columns[name]) is not None), key=lambda name: -len(set(columns[name]))
    )
    if numeric:
        across, others = numeric[0], [name for name in varied if name != numeric[0]]
        lines = _lines(columns, across, others)
        if len(numeric) > 1 and len(varied) == 2 and is_judged and lines:
            yield _map(columns, across, numeric[1], verdicts)
        for name in [*dict(variants[0].cells), *["margin"] * (is_judged and "margin" not in dict(variants[0].cells))]:
            floors = [getattr(dict(variant.cells).get(name), "passes_from", None) for variant in variants]
            if _unit(columns[name]) is not None:
                yield _plot(columns, across, name, lines, verdicts if is_judged else [], floors)
    yield _grid("Each variant", columns, is_judged)


def limit_exhibits(results: LimitResults, name: str, is_alone: bool) -> Iterator[Exhibit]:
    columns = {own: column.items for own, column in results.table.columns.items()}
    if results.outcome == "edge":
        governing = Text(" ".join(dict.fromkeys(map(str, (results.governing_check, results.governing)))))
        yield Figures("The edge", [(f"{title(name)}, the last to pass", results.value), ("Governing", governing)])
    else:
        yield Figures(
            "No edge", [("Of the range", Text("all passes" if results.outcome == "all_pass" else "none passes"))]
        )
    if is_alone:
        if _unit(columns[name]) is not None and _unit(columns["margin"]) is not None:
            verdicts = [cell.value for cell in columns["verdict"] if isinstance(cell, Text)]
            yield _plot(columns, name, "margin", _lines(columns, name, []), verdicts, [])
        yield _grid("The values tried", columns, True)


def limit_family(family: Sequence[Any], name: str) -> Iterator[Exhibit]:
    """The limits of a loop, against its variables."""
    columns: dict[str, list[Value]] = defaultdict(list)
    for limit in family:
        # The scope of a loop's round starts with its variable.
        for scope in reversed([scope for scope in limit.body.scope.chain() if scope.keys and scope.names]):
            key, variable = next(iter(scope.names.items()))
            columns[key].append(variable.value)
    columns = {key: values for key, values in columns.items() if len(values) == len(family) and key != name}
    numeric = sorted(
        (key for key in columns if _unit(columns[key]) is not None), key=lambda key: -len(set(columns[key]))
    )
    lines = _lines(columns, numeric[0], [key for key in columns if key != numeric[0]]) if numeric else {}
    columns[name] = [limit.results.value for limit in family]
    if numeric and _unit(columns[name]) is not None:
        yield _plot(columns, numeric[0], name, lines, [], [limit.passes_from for limit in family])
    columns["governing"] = [
        Text(one.governing if one.outcome == "edge" else words(one.outcome))
        for one in (limit.results for limit in family)
    ]
    yield Grid("The limit in each round of the loop", [(title(key), values) for key, values in columns.items()])


def _unit(column: Sequence[Value]) -> str | None:
    """None unless it holds quantities of one kind."""
    known = [cell for cell in column if not isinstance(cell, Missing)]
    quantities = [cell for cell in known if isinstance(cell, Quantity)]
    is_plain = len(quantities) == len(known) and len({one.dimension for one in quantities}) == 1
    return quantities[0].shown_unit.text if is_plain else None


def _numbers(column: Sequence[Value]) -> Array:
    return np.array([cell.value if isinstance(cell, Quantity) else np.nan for cell in column])


def _axis(columns: _Columns, name: str) -> Axis:
    return Axis(title(name), _unit(columns[name]) or "")


def _lines(columns: _Columns, across: str, others: Sequence[str]) -> dict[str, list[int]]:
    """The rows of each line, in order. Cases that change several values together make one line."""
    x, found = _numbers(columns[across]), defaultdict(list)
    others = [name for name in others if len(set(zip(x, map(show, columns[name]), strict=True))) > len(set(x))]
    for row in np.argsort(x, kind="stable").tolist():
        found[", ".join(f"{words(name)} {show(columns[name][row], pretty=True)}" for name in others)].append(row)
    if max(map(len, found.values())) == 1:
        return {"": np.argsort(x, kind="stable").tolist()} if len(set(x)) == len(x) else {}
    labels = list(found)
    picks = np.unique(np.linspace(0, len(labels) - 1, _MOST_LINES).round().astype(int))
    return {labels[pick]: found[labels[pick]] for pick in picks}


def _plot(
    columns: _Columns,
    across: str,
    up: str,
    lines: dict[str, list[int]],
    verdicts: Sequence[str],
    floors: Sequence[float | None],
) -> Plot:
    points, series = np.column_stack([_numbers(columns[across]), _numbers(columns[up])]), []
    is_limit = any(floor is not None for floor in floors)
    for label, rows in lines.items():
        series.append(Series(label, points[rows]))
        if len(lines) == 1 and is_limit:
            for is_known, run in groupby(rows, lambda row: floors[row] is not None):
                if is_known and len(own := list(run)) > 1:
                    outline = [*points[own], *((points[row, 0], floors[row]) for row in reversed(own))]
                    series.append(Series("Passes" * (len(series) == 1), np.array(outline, float), "region"))
        elif len(lines) == 1 and verdicts:
            for verdict, run in groupby(rows, lambda row: verdicts[row]):
                if verdict == "pass" and len(own := list(run)) > 1:
                    series.append(Series("Passes" * (len(series) == 1), points[[own[0], own[-1]]], "span"))
    shown = [row for rows in lines.values() for row in rows] or list(range(len(points)))
    if verdicts and (len(lines) != 1 or len(shown) <= _MOST_ROWS // 2):
        series += _marks(points[shown], [verdicts[row] for row in shown])
    elif not lines or len(shown) <= _MOST_ROWS // 2:
        series.append(Series("", points[shown], "points"))
    heading = f"Limiting {words(up)}" if is_limit else "Least margin" if up == "margin" else title(up)
    return Plot(f"{heading} against {words(across)}", _axis(columns, across), _axis(columns, up), series)


def _marks(points: Array, verdicts: Sequence[str]) -> list[Series]:
    kinds = np.array(verdicts)
    return [
        Series(title(verdict), points[kinds == verdict], style)
        for verdict, style in _MARKS.items()
        if verdict in verdicts
    ]


def _map(columns: _Columns, across: str, up: str, verdicts: Sequence[str]) -> Plot:
    points = np.column_stack([_numbers(columns[across]), _numbers(columns[up])])
    return Plot("Where the checks pass", _axis(columns, across), _axis(columns, up), _marks(points, verdicts))


def _grid(heading: str, columns: _Columns, is_judged: bool) -> Grid:
    count = len(columns["verdict"])
    rows = np.unique(np.linspace(0, count - 1, _MOST_ROWS).round().astype(int)).tolist()
    note = f"These are {len(rows)} of the {count} rows, evenly spread. `mspec export` writes them all." * (
        count > len(rows)
    )
    causes = list(dict.fromkeys(cause for row in rows if (cause := columns["cause"][row]) != Text("")))
    numbers = {cause: Text(f"({number})") for number, cause in enumerate(causes, 1)}
    columns = {**columns, "cause": [numbers.get(cause, Text("")) for cause in columns["cause"]]}
    note = " ".join([note, *(f"({n}) {getattr(cause, 'value', cause)}." for n, cause in enumerate(causes, 1))]).strip()
    shown = []
    for name, cells in columns.items():
        is_empty = all(isinstance(cell, Missing) or cell == Text("") for cell in cells)
        if not (name in ("cause", "margin", "governing", "reservations") and is_empty) and (
            is_judged or name != "verdict"
        ):
            shown.append((title(name), [cells[row] for row in rows]))
    return Grid(heading, shown, note)
