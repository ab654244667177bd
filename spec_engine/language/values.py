"""What expressions evaluate to."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

from attrs import evolve, field, frozen

from spec_engine.language import dimensions
from spec_engine.language.cells import Cells, LazyItems, MadeItems, RowCells
from spec_engine.language.diagnostics import InputError, closest, suggest, with_article
from spec_engine.language.source import Span
from spec_engine.language.units import NONE, Dimension, Unit, parse_unit

if TYPE_CHECKING:
    from solvers.geometry.solid import Solid
    from solvers.numerics.curves import Curve


@frozen
class Quantity:
    """A number with a dimension."""

    value: float
    """The number in SI. It is NaN only in the `like` of a missing value."""
    dimension: Dimension = NONE
    unit: Unit | None = field(default=None, eq=False)
    """The unit to show it in."""

    @classmethod
    def of(cls, value: float, unit_text: str) -> Quantity:
        """An SI value, to be shown in the given unit."""
        unit = parse_unit(unit_text)
        return cls(float(value), unit.dimension, unit if unit_text else None)

    @property
    def shown_unit(self) -> Unit:
        return self.unit or dimensions.usual_unit(self.dimension)

    def with_value(self, value: float) -> Quantity:
        return Quantity(value, self.dimension, self.unit)


@frozen
class Text:
    value: str
    choices: tuple[str, ...] = field(default=(), eq=False)
    """All that it could have been, so that comparing it with a misspelt choice is caught."""
    origin: Span | None = field(default=None, eq=False)


@frozen
class Missing:
    """No value, and why. It spreads to whatever uses it."""

    cause: str
    like: Value | None = None
    """A value of the kind that it would have been, so that dimensions and names are still checked."""
    undecided: bool = False
    """It ought to have a value, but a solver has failed or has not run, or an error hides it. `given` cannot tell."""
    left_out: bool = False
    """It is `none`, a blank cell, or a field that was not written."""
    is_none: bool = False
    """The author wrote `none`, so an optional field that is given it counts as left out."""
    may_be_a_list: bool = field(default=False, eq=False)
    """It comes from a value of no known kind, such as a function's parameter, so it may be a list of its `like`."""
    cells: ListValue | None = field(default=None, eq=False)
    """For a list that was scaled and is missing for the sake of some cells: all of them, to work on cell by cell."""

    def as_a_list(self) -> Missing:
        """The same, for a place that needs a list: of the kind of one, if it `may_be_a_list`."""
        if self.may_be_a_list and not isinstance(self.like, ListValue):
            return evolve(self, like=ListValue((), self.like), may_be_a_list=False)
        return self

    def standing_for(self, like: Value | None) -> Missing:
        """What an operation on this value gives: missing for the same cause, and of the kind of `like`."""
        if isinstance(like, Missing):
            like = like.like
        if isinstance(like, Quantity):
            like = like.with_value(math.nan)
        return Missing(self.cause, like, self.undecided)


def value_or_like(value: Value) -> Value | None:
    """The value itself, or if it is missing, a value of the kind that it would have been."""
    return value.like if isinstance(value, Missing) else value


@frozen
class Bulk:
    """How much there is to go through in a value. A part that stands in it twice counts twice."""

    count: int
    depth: int

    @classmethod
    def around(cls, parts: Iterable[Value | None]) -> Bulk:
        """The bulk of a list or a tuple that holds these parts."""
        count = 0
        depth = 0
        for part in parts:
            count += 1
            if not isinstance(part, Quantity) and (inner := bulk_of(part)):
                count += inner.count
                depth = max(depth, inner.depth)
        return cls(count, depth + 1)


@frozen
class TupleValue:
    """A tuple."""

    items: tuple[Value, ...]

    @cached_property
    def bulk(self) -> Bulk:
        return Bulk.around(self.items)


@frozen
class ListValue:
    """A list. Its items are a tuple, or else `Cells` or other `LazyItems`, which read as one does."""

    items: Sequence[Value]
    like: Value | None = field(default=None, eq=False)
    """The kind of its items, for when it has none."""
    is_by_cell: bool = field(default=False, eq=False, kw_only=True)
    """It was worked out cell by cell from other lists."""

    @cached_property
    def bulk(self) -> Bulk:
        if isinstance(self.items, LazyItems):
            return Bulk(len(self.items) + (self.like is not None), 1)
        return Bulk.around(self.items if self.like is None else (*self.items, self.like))

    @cached_property
    def first_missing(self) -> Missing | None:
        if isinstance(self.items, Cells):
            return next(iter(self.items.gaps.values()), None)
        return _first_missing(self.items)

    @property
    def example(self) -> Value | None:
        """A value of the kind of its items, if that is known."""
        for index in range(len(self.items)):
            if (example := value_or_like(self.items[index])) is not None:
                return example
        return self.like


@frozen
class Family(ListValue):
    """What a name declared inside `depth` loops means outside them."""

    keys: tuple[tuple[Value, ...], ...] = ()
    depth: int = 1

    @cached_property
    def places(self) -> dict[tuple[object, ...], int]:
        """The index of each member, by the `key_marks` of its keys, so that picking one of many is quick."""
        return {key_marks(own): index for index, own in enumerate(self.keys)}


def key_marks(keys: Iterable[Value]) -> tuple[object, ...]:
    """Something hashable that is equal only for keys that pick the same member of a family."""
    return tuple(map(_key_mark, keys))


def _key_mark(key: Value) -> object:
    if isinstance(key, Quantity):
        return f"{key.value:.11e}", key.dimension
    if isinstance(key, Text):
        return key.value
    return id(key)


@frozen(eq=False)
class CurveValue:
    """A curve in SI. `x` and `y` give the dimension and the unit of each axis."""

    curve: Curve | None
    """None only in the `like` of a missing value."""
    x: Quantity
    y: Quantity


@frozen
class Shape:
    solid: Solid | None
    """None only in the `like` of a missing value."""


class Function:
    """Something that can be called."""

    name: str


class ObjectValue(ABC):
    """Something with parts that a dot reaches."""

    kind: str
    label: str

    @property
    def noun(self) -> str:
        return with_article(self.kind)

    @abstractmethod
    def member_names(self) -> Iterable[str]: ...

    @abstractmethod
    def member(self, name: str) -> Value | None: ...

    def is_written(self, name: str) -> bool:
        """Whether it is a field that the spec gives."""
        return False

    def has_default_for(self, name: str) -> bool:
        """Whether `name` is a field that was left out."""
        return False

    def no_such_member(self, name: str) -> InputError:
        return InputError(f"`{self.label}` has no `{name}`", suggest(name, self.member_names(), "it has"))


class Record(ObjectValue):
    """An object whose members are all known: a table, one of its rows, or the stand-in for a block."""

    def __init__(self, kind: str, label: str, members: Mapping[str, Value]) -> None:
        self.kind = kind
        self.label = label
        self.members = members

    def member_names(self) -> Iterable[str]:
        return self.members

    def member(self, name: str) -> Value | None:
        if name in self.members:
            return self.members[name]
        if self.kind in ("table", "row"):
            # Spreadsheets capitalise their headers.
            return next((self.members[own] for own in self.members if own.lower() == name.lower()), None)
        return None


class AnyBlock(Record):
    """The stand-in for a block that is not known yet, and so may hold inner blocks of any name."""

    def member(self, name: str) -> Value | None:
        if name in self.members or closest(name, self.members):
            return self.members.get(name)
        return Missing("the block is not known", undecided=True)


class Table(Record):
    """Named columns of one length. `t.name` is a column, and a loop takes the rows."""

    def __init__(self, columns: Mapping[str, ListValue], label: str = "table") -> None:
        super().__init__("table", label, columns)
        self.columns = columns

    @cached_property
    def bulk(self) -> Bulk:
        bulks = [column.bulk for column in self.columns.values()]
        count = sum(bulk.count for bulk in bulks)
        depth = max((bulk.depth for bulk in bulks), default=1)
        return Bulk(count, depth)

    def no_such_member(self, name: str) -> InputError:
        return InputError(f"the table has no column `{name}`", suggest(name, self.columns, "its columns are"))

    def rows(self) -> ListValue:
        """The list of its rows, each of which is made only when it is read."""
        cells = {name: column.items for name, column in self.columns.items()}
        count = len(next(iter(cells.values()), ()))
        blank = {name: UNKNOWN.standing_for(column.example) for name, column in self.columns.items()}

        def row(index: int) -> Record:
            return Record("row", "row", RowCells(cells, index))

        return ListValue(MadeItems(count, row), Record("row", "row", blank))


Value: TypeAlias = (
    Quantity | Text | bool | date | Missing | TupleValue | ListValue | CurveValue | Shape | Function | ObjectValue
)

UNKNOWN = Missing("the value is not known yet", undecided=True)


class NoValueError(Exception):
    """An operation has no result for these values, which is no mistake in the spec."""

    def __init__(self, cause: str, like: Value | None = None) -> None:
        super().__init__(cause)
        self.missing = Missing(cause).standing_for(like)


def bulk_of(value: Value | None) -> Bulk | None:
    """The bulk of a list, a tuple or a table, and None for a value that holds no others."""
    if type(value) is Missing:
        value = value.like
    if isinstance(value, (TupleValue, ListValue)) or type(value) is Table:
        return value.bulk
    return None


def noun(value: Value) -> str:
    """The kind of a value, in the words of an error: "but this is a mass"."""
    match value:
        case Quantity():
            return dimensions.noun(value.dimension)
        case Missing():
            return "none" if value.like is None else noun(value.like)
        case TupleValue():
            return f"a tuple of {len(value.items)}"
        case ObjectValue():
            return value.noun
        case Function():
            return "a function"
        case ListValue():
            return "a list"
    nouns = {Text: "text", bool: "true or false", date: "a date", CurveValue: "a curve", Shape: "a shape"}
    return nouns[type(value)]


def unexcused(value: Value) -> Value:
    """The value, marked so that `given` cannot take it for left out if it was written but is missing.

    A blank cell is such a value. `none` is not.
    """
    if isinstance(value, Missing) and not value.is_none:
        return evolve(value, undecided=True)
    return value


def missing_in(*values: Value) -> Missing | None:
    """The first missing value among these, or inside their lists and tuples."""
    return _first_missing(values)


def _first_missing(values: Iterable[Value]) -> Missing | None:
    for value in values:
        if type(value) is Quantity:
            continue
        if isinstance(value, Missing):
            return value
        if isinstance(value, ListValue) and value.first_missing:
            return value.first_missing
        if isinstance(value, TupleValue) and (missing := _first_missing(value.items)):
            return missing
    return None


def _stand_in(value: Value) -> Value | None:
    """The value with all that is missing in it replaced by its `like`, or None if some part has no `like`."""
    if isinstance(value, Missing):
        return None if value.like is None else _stand_in(value.like)
    if isinstance(value, ListValue) and isinstance(value.items, Cells):
        if any(gap.like is None for gap in value.items.gaps.values()):
            return None
        return evolve(value, items=Cells(value.items.array, value.items.like))
    if isinstance(value, TupleValue | ListValue):
        items = tuple(item for item in map(_stand_in, value.items) if item is not None)
        return evolve(value, items=items) if len(items) == len(value.items) else None
    return value


def spreading(operation: Callable[..., Value], *operands: Value) -> Value:
    """Apply an operation. If an operand is missing so is the result, but the kinds are checked all the same."""
    missing = _first_missing(operands)
    if missing is None:
        return operation(*operands)
    stand_ins = [_stand_in(operand) for operand in operands]
    if any(stand_in is None for stand_in in stand_ins):
        return missing.standing_for(None)
    try:
        return missing.standing_for(operation(*stand_ins))
    except NoValueError as error:
        return missing.standing_for(error.missing)
