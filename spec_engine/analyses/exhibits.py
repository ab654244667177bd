"""Tables and plots as data, so that an analysis describes them once for any report format."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

from attrs import frozen

from solvers.common import Array
from solvers.numerics.curves import Curve
from spec_engine.language.kinds import Kind
from spec_engine.language.values import Value
from spec_engine.language.workings import Working

Style = Literal[
    "line", "thin", "body", "water", "points", "upright", "panels", "shade", "ink", "text", "band", "bars",
    "region", "span", "passing", "failing", "doubtful",
]  # fmt: skip


@frozen
class Figures:
    """Named values, one to a line."""

    title: str
    lines: Sequence[tuple[str, Value]]
    origins: Sequence[Working] = ()
    """Where each came from, if a rule worked it out."""


@frozen
class Grid:
    """Columns of values. The report puts each column's unit in its heading."""

    title: str
    columns: Sequence[tuple[str, Sequence[Value]]]
    note: str = ""


def grid_of(title: str, kinds: Mapping[str, Kind], rows: Iterable[Sequence[Any]], note: str = "") -> Grid:
    """A grid from rows of plain values. `kinds` has the heading and the kind of each column."""
    columns = list(zip(*rows, strict=True)) or [()] * len(kinds)
    converted = []
    for (heading, kind), cells in zip(kinds.items(), columns, strict=True):
        converted.append((heading, [kind.to_value(cell, heading) for cell in cells]))
    return Grid(title, converted, note)


@frozen
class Axis:
    title: str
    unit: str


@frozen(eq=False)
class Series:
    """Points in SI; a row of NaN lifts the pen."""

    label: str
    points: Array
    style: Style = "line"
    """`upright` marks the x of its one point across the whole plot. `panels` are triangles, three points each.

    `shade` fills an outline, `ink` is a heavy black stroke, and `text` writes the label at its point.
    `band` fills the rectangle between its two points, and `bars` rise from zero. What passes is a `region`, which
    is an outline, or a `span` of x. The last three are points marked with a verdict.
    """
    curve: Curve | None = None
    """The curve that it draws, so that the areas judged under it can be shaded."""


@frozen
class Plot:
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    to_scale: bool = False
    small: bool = False
    """One of a set that is shown three abreast."""
    is_result: bool = False
    """A drawing to scale is shown with the inputs, unless it is a result."""
    tall: bool = False


Exhibit = Figures | Grid | Plot
