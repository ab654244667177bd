"""The tables that a rule or a constraint may put in the report."""

from collections.abc import Iterator, Sequence

from spec_engine.analyses.exhibits import Figures, Grid
from spec_engine.language.kinds import ANYTHING, BOOLEAN, TEXT, ListOf
from spec_engine.language.values import ListValue, Missing, Value
from spec_engine.model.blocks import Block
from spec_engine.model.fields import Fault, Model, inner, model, optional, required


@model
class _Part(Model):
    named = False

    title: str = required(TEXT, "What the report calls it.")
    when: bool | None = optional(BOOLEAN, "When false, it is left out.")


@model
class Figure(_Part):
    """One line of `figures`. A missing value is shown as a dash."""

    keyword = "figure"

    value: Value = required(ANYTHING, "Its value.")


@model
class Column(_Part):
    """One column of a `grid`."""

    keyword = "column"

    values: tuple[Value, ...] = required(ListOf(ANYTHING), "Its cells, from the top down.")


@model
class FigureList(_Part):
    """Named values for the report, shown even where the rule does not apply."""

    keyword = "figures"

    figures: tuple[Figure, ...] = inner(Figure)


@model
class ColumnGrid(_Part):
    """A table for the report, shown even where the rule does not apply. It is left out if it has no rows."""

    keyword = "grid"

    columns: tuple[Column, ...] = inner(Column)

    def faults(self) -> Iterator[Fault]:
        for column in self.columns[1:]:
            if len(column.values) != len(self.columns[0].values):
                counts = f"{len(column.values)} cells, but the first has {len(self.columns[0].values)}"
                yield Fault("", f"this column has {counts}", place=column.place_of("values"))


def listed(block: Block) -> Figures | Grid | None:
    """A `figures` or `grid` block's table, read without its model so that one missing value withholds no other."""
    parts = [part for part, scope in block.body.blocks() if isinstance(part, Block) and not scope.unknown]
    shown = [part for part in parts if part.has_default_for("when") or part.member("when") is not False]
    if block.kind == FigureList.keyword:
        lines = [(part.model.title, value) for part in shown if (value := part.member("value")) is not None]
        return Figures(block.model.title, lines, [part.fields["value"] for part in shown]) if lines else None
    cells = [_cells(part) for part in shown]
    rows = max(map(len, cells), default=0)
    if rows == 0:
        return None
    columns = []
    for part, own in zip(shown, cells, strict=True):
        blanks = [Missing("")] * (rows - len(own))
        columns.append((part.model.title, [*own, *blanks]))
    return Grid(block.model.title, columns)


def _cells(column: Block) -> Sequence[Value]:
    values = column.member("values")
    return values.items if isinstance(values, ListValue) else ()
