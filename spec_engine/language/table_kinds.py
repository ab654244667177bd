"""The kinds of table that a field, an input or a result may hold."""

from collections.abc import Mapping
from typing import Any, cast

from attrs import field, frozen

from spec_engine.language.diagnostics import InputError, joined
from spec_engine.language.kinds import Kind
from spec_engine.language.values import ListValue, Table, Value


@frozen(eq=False)
class TableOf(Kind):
    """A table with at least these columns.

    Its plain form is a sequence of rows, each a mapping. A long one may be a mapping of columns instead, each an array.
    """

    columns: Mapping[str, Kind]

    @property
    def noun(self) -> str:
        return f"a table with the columns {joined(list(self.columns), 'and')}" if self.columns else "a table"

    def example(self) -> Value | None:
        if not self.columns:
            return None
        return Table({name: ListValue((), kind.example()) for name, kind in self.columns.items()})

    def admit(self, value: Value, subject: str) -> Value:
        if not isinstance(value, Table):
            raise self.refusal(value, subject, 'write `table { … }` or `csv("file.csv")`')
        columns = dict(value.columns)
        for name, kind in self.columns.items():
            column = value.member(name)
            if not isinstance(column, ListValue):
                advice = f"its columns are {joined(list(columns), 'and')}"
                raise InputError(f"{subject} needs a column `{name}`", advice)
            cells = kind.conform_all(column.items, f"column `{name}` of {subject}")
            columns[name] = ListValue(cells, kind.example())
        return Table(columns, value.label)

    def from_plain(self, plain: Any, label: str) -> Value:
        columns = {}
        for name, kind in self.columns.items():
            cells = plain[name] if isinstance(plain, Mapping) else [row[name] for row in plain]
            columns[name] = ListValue(kind.to_values(cells, f"{label}.{name}"), kind.example())
        if len({len(column.items) for column in columns.values()}) > 1:
            raise ValueError(f"the columns of {label} are of different lengths")
        return Table(columns, label)


class Columns(TableOf):
    """A table that Python reads as a tuple for each column."""

    def read(self, value: Table) -> list[ListValue]:
        """The table's columns that Python reads, in their order here."""
        return [cast(ListValue, value.member(name)) for name in self.columns]

    def to_plain(self, value: Table) -> Any:
        pairs = zip(self.columns.values(), self.read(value), strict=True)
        return tuple(tuple(map(kind.to_plain, column.items)) for kind, column in pairs)


@frozen(eq=False)
class NamedColumns(Columns):
    """A table that Python reads as a tuple for each column, by name.

    Beside `columns`, it has just one of `either`, and may have any of `optional`.
    """

    either: Mapping[str, Kind] = field(factory=dict)
    optional: Mapping[str, Kind] = field(factory=dict)

    @property
    def noun(self) -> str:
        if self.either:
            return f"{super().noun}, and {joined(list(self.either))}"
        return super().noun

    def example(self) -> None:
        return None

    def _found_in(self, value: Value) -> Columns:
        """The columns that must be there, and those of the others that the table has."""
        columns = dict(self.columns)
        for name, kind in {**self.either, **self.optional}.items():
            if isinstance(value, Table) and value.member(name):
                columns[name] = kind
        return Columns(columns)

    def admit(self, value: Value, subject: str) -> Value:
        found = self._found_in(value)
        table = found.admit(value, subject)
        if self.either and len(found.columns.keys() & self.either.keys()) != 1:
            raise InputError(f"{subject} needs one column of {joined([f'`{name}`' for name in self.either])}")
        return table

    def read(self, value: Table) -> list[ListValue]:
        return self._found_in(value).read(value)

    def to_plain(self, value: Table) -> dict[str, tuple[Any, ...]]:
        found = self._found_in(value)
        return dict(zip(found.columns, found.to_plain(value), strict=True))
