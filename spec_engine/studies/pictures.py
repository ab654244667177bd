"""The tables and plots of studies."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from solvers.common import Array
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Grid, Plot, Series, Style
from spec_engine.language.display import show
from spec_engine.language.names import title, words
from spec_engine.language.values import Missing, Quantity, Table, Text, Value
from spec_engine.studies.fields import LimitResults
from spec_engine.studies.variants import Variant

_MOST_ROWS = 120
_MOST_LINES = 8
# More points than this would hide the line that they lie on.
_MOST_MARKED = 60
_MARKS: dict[str, Style] = {"pass": "passing", "fail": "failing", "incomplete": "doubtful"}
_LEFT_OUT_IF_EMPTY = ("cause", "margin", "governing", "reservations")
_Columns = Mapping[str, Sequence[Value]]


def sweep_exhibits(table: Table, varied: Sequence[str], variants: Sequence[Variant]) -> Iterator[Exhibit]:
    columns: _Columns = {name: column.items for name, column in table.columns.items()}
    is_judged = any(variant.check for variant in variants)
    yield _counts(variants, is_judged)
    yield from _sweep_plots(columns, varied, variants, is_judged)
    yield _grid("Each variant", columns, is_judged)


def _counts(variants: Sequence[Variant], is_judged: bool) -> Figures:
    counts = {"In all": len(variants)}
    if is_judged:
        counts |= Counter(title(variant.verdict) for variant in variants)
        if reserved := sum(variant.passes and bool(variant.open_codes) for variant in variants):
            counts["Of those that pass, with reservations"] = reserved
    return Figures("Variants", [(label, Quantity(float(count))) for label, count in counts.items()])


def _sweep_plots(
    columns: _Columns, varied: Sequence[str], variants: Sequence[Variant], is_judged: bool
) -> Iterator[Plot]:
    """Each recorded value against the varied one that takes the most values."""
    numeric = _numeric(columns, varied)
    if not numeric:
        return
    across = numeric[0]
    lines = _lines(columns, across, [name for name in varied if name != across])
    verdicts = [variant.verdict for variant in variants] if is_judged else []
    if len(numeric) == len(varied) == 2 and is_judged and lines:
        yield _map(columns, across, numeric[1], verdicts)
    plotted = list(dict(variants[0].cells))
    if is_judged and "margin" not in plotted:
        plotted.append("margin")
    rows = [dict(variant.cells) for variant in variants]
    for name in plotted:
        if _unit(columns[name]) is not None:
            floors = [row[name].passes_from if name in row else None for row in rows]
            yield _plot(columns, across, name, lines=lines, verdicts=verdicts, floors=floors)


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
            yield _plot(columns, name, "margin", lines=_lines(columns, name, []), verdicts=verdicts, floors=[])
        yield _grid("The values tried", columns, is_judged=True)


def limit_family(family: Sequence[Any], name: str) -> Iterator[Exhibit]:
    """The limits of a loop, against its variables."""
    columns: dict[str, list[Value]] = defaultdict(list)
    for limit in family:
        # The scope of a loop's round starts with its variable.
        for scope in reversed([scope for scope in limit.body.scope.chain() if scope.keys and scope.names]):
            key, variable = next(iter(scope.names.items()))
            columns[key].append(variable.value)
    columns = {key: values for key, values in columns.items() if len(values) == len(family) and key != name}
    numeric = _numeric(columns, list(columns))
    lines = _lines(columns, numeric[0], [key for key in columns if key != numeric[0]]) if numeric else {}
    columns[name] = [limit.results.value for limit in family]
    if numeric and _unit(columns[name]) is not None:
        yield _plot(columns, numeric[0], name, lines=lines, verdicts=[], floors=[limit.passes_from for limit in family])
    columns["governing"] = [
        Text(one.governing if one.outcome == "edge" else words(one.outcome))
        for one in (limit.results for limit in family)
    ]
    yield Grid("The limit in each round of the loop", [(title(key), values) for key, values in columns.items()])


def _numeric(columns: _Columns, names: Sequence[str]) -> list[str]:
    """The named columns that can be plotted, those with the most different values first."""
    numeric = [name for name in names if _unit(columns[name]) is not None]
    return sorted(numeric, key=lambda name: -len(set(columns[name])))


def _unit(column: Sequence[Value]) -> str | None:
    """A column's unit, or None unless it holds quantities of one kind."""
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
    x = _numbers(columns[across])
    found = defaultdict(list)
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
    """A plot of one column against another. `floors` are the other ends of what passes, where `up` is a limit."""
    points = np.column_stack([_numbers(columns[across]), _numbers(columns[up])])
    is_limit = any(floor is not None for floor in floors)
    series = [Series(label, points[rows]) for label, rows in lines.items()]
    if len(lines) == 1:
        (rows,) = lines.values()
        if is_limit:
            series += _labelled_once(_passing_regions(points, rows, floors), "region")
        elif verdicts:
            series += _labelled_once(_passing_spans(points, rows, verdicts), "span")
    shown = [row for rows in lines.values() for row in rows] or list(range(len(points)))
    if verdicts and (len(lines) != 1 or len(shown) <= _MOST_MARKED):
        series += _marks(points[shown], [verdicts[row] for row in shown])
    elif not lines or len(shown) <= _MOST_MARKED:
        series.append(Series("", points[shown], "points"))
    if is_limit:
        heading = f"Limiting {words(up)}"
    elif up == "margin":
        heading = "Least margin"
    else:
        heading = title(up)
    return Plot(f"{heading} against {words(across)}", _axis(columns, across), _axis(columns, up), series)


def _passing_regions(points: Array, rows: Sequence[int], floors: Sequence[float | None]) -> Iterator[Array]:
    for run in _runs(rows, lambda row: floors[row] is not None):
        back_along_the_floor = [(points[row, 0], floors[row]) for row in reversed(run)]
        yield np.array([*points[run], *back_along_the_floor], float)


def _passing_spans(points: Array, rows: Sequence[int], verdicts: Sequence[str]) -> Iterator[Array]:
    for run in _runs(rows, lambda row: verdicts[row] == "pass"):
        yield points[[run[0], run[-1]]]


def _runs(rows: Sequence[int], holds: Callable[[int], bool]) -> list[list[int]]:
    """The stretches of two or more neighbouring rows for which something holds."""
    runs = [list(run) for does_hold, run in groupby(rows, holds) if does_hold]
    return [run for run in runs if len(run) > 1]


def _labelled_once(outlines: Iterable[Array], style: Style) -> list[Series]:
    return [Series("Passes" if place == 0 else "", outline, style) for place, outline in enumerate(outlines)]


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
    notes = []
    if count > len(rows):
        notes.append(f"These are {len(rows)} of the {count} rows, evenly spread. `mspec export` writes them all.")
    # A cause is too long for a cell, which gets the number of a note.
    causes = dict.fromkeys(columns["cause"][row] for row in rows)
    causes.pop(Text(""), None)
    numbers = {cause: Text(f"({number})") for number, cause in enumerate(causes, 1)}
    notes += [f"{number.value} {getattr(cause, 'value', cause)}." for cause, number in numbers.items()]
    columns = {**columns, "cause": [numbers.get(cause, Text("")) for cause in columns["cause"]]}
    shown = []
    for name, cells in columns.items():
        if name in _LEFT_OUT_IF_EMPTY and all(isinstance(cell, Missing) or cell == Text("") for cell in cells):
            continue
        if name != "verdict" or is_judged:
            shown.append((title(name), [cells[row] for row in rows]))
    return Grid(heading, shown, " ".join(notes))
