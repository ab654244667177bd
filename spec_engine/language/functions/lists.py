"""Functions of lists and tables."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial, reduce
from itertools import pairwise

from spec_engine.language import operators
from spec_engine.language.diagnostics import BadValueError, InputError, suggest
from spec_engine.language.display import quantity, show
from spec_engine.language.functions.built_in import BuiltIn, Parameter
from spec_engine.language.functions.numbers import QUANTITY
from spec_engine.language.kinds import BOOLEAN, NUMBER, ListOf, Words
from spec_engine.language.values import (
    ListValue,
    Missing,
    NoValueError,
    Quantity,
    Table,
    Text,
    TupleValue,
    Value,
    missing_in,
    noun,
    spreading,
    value_or_like,
)


def flattened(values: Sequence[Value]) -> Iterator[Value]:
    """The values, with each list among them replaced by its items, however deep they lie."""
    for value in values:
        if isinstance(value, ListValue):
            yield from flattened(value.items)
        else:
            yield value


def _examples(values: Sequence[Value]) -> list[Value]:
    """A value of the kind of each list's items, where the list says what that is."""
    return [value.like for value in values if isinstance(value, ListValue) and value.like is not None]


def _extreme(name: str, relation: str, *values: Value) -> Value:
    """The first item that no other beats by `relation`."""
    items = list(flattened(values))
    examples = _examples(values)
    to_check = [*items, *examples]
    for item in to_check:
        if not isinstance(item, Quantity | date):
            raise InputError(f"`{name}` needs quantities or dates, but this has {noun(item)}")
        operators.comparable(to_check[0], item)
    if not items:
        raise NoValueError(f"`{name}` was given an empty list", examples[0] if examples else None)
    best = items[0]
    for item in items[1:]:
        if operators.compare(relation, item, best):
            best = item
    return best


def _sum(*values: Value) -> Value:
    items = list(flattened(values))
    if not items:
        example = next(iter(_examples(values)), Quantity(0.0))
        items = [_zero(example)]
    first = items[0]
    if not isinstance(first, Quantity | TupleValue):
        raise InputError(f"`sum` needs quantities, but this has {noun(first)}")
    if isinstance(first, Quantity) and first.shown_unit.offset:
        # Temperatures are summed in kelvin, on the way to their mean.
        items = [Quantity(item.value, item.dimension) if isinstance(item, Quantity) else item for item in items]
    return reduce(partial(operators.arithmetic, "+"), items)


def _zero(example: Value) -> Value:
    """The sum of no values of this kind."""
    if isinstance(example, TupleValue):
        return TupleValue(tuple(_zero(value_or_like(item) or item) for item in example.items))
    if isinstance(example, Quantity):
        return example.with_value(0.0)
    return example


def _count(items: Value) -> Value:
    if isinstance(items, Missing):
        return items.standing_for(Quantity(0.0) if items.like is None else _count(items.like))
    if isinstance(items, Table):
        items = items.rows()
    if not isinstance(items, ListValue):
        raise InputError(f"`count` needs a list or a table, but this is {noun(items)}")
    if isinstance(items.example, bool):
        raise InputError("`count` would count the false items too", "filter the list: count([x for x in list if …])")
    return Quantity(float(len(items.items)))


def _all(truths: ListValue) -> Value:
    if not truths.items:
        raise NoValueError("`all` was given an empty list, which is no evidence", False)
    return all(truths.items)


def _item(items: Value, place: Value) -> Value:
    known = value_or_like(items)
    if isinstance(known, Table):
        known = known.rows()
    if isinstance(known, TupleValue):
        known = ListValue(known.items)
    if known is not None and not isinstance(known, ListValue):
        raise InputError(f"`item` needs a list, a tuple or a table, but this is {noun(items)}")
    example = None if known is None else known.example
    if isinstance(items, Missing):
        return items.standing_for(example)
    if isinstance(place, Missing):
        return place.standing_for(example)
    assert known is not None and isinstance(place, Quantity)
    if place.value < 1 or not operators.same_number(place.value, round(place.value)):
        raise BadValueError(f"there is no item {show(place)}", "items are counted in whole numbers from 1")
    if round(place.value) > len(known.items):
        raise NoValueError(f"item {show(place)} was wanted from a list of {len(known.items)}", example)
    return known.items[round(place.value) - 1]


def _lookup(names: Sequence[str | None], values: Sequence[Value]) -> Value:
    if len(names) < 2 or names[0] or not all(names[1:]):
        raise InputError(
            "`lookup` takes a table, then a column's name and the value to find", 'write lookup(fuels, name = "lng")'
        )
    column_names = [str(name) for name in names[1:]]
    return spreading(partial(_only_row_with, column_names), *values)


def _only_row_with(column_names: Sequence[str], table: Value, *keys: Value) -> Value:
    """The one row that has each key in its column."""
    if not isinstance(table, Table):
        raise InputError(f"`lookup` needs a table, but this is {noun(table)}")
    rows = table.rows()
    found = set(range(len(rows.items)))
    wanted = []
    hint = ""
    for name, key in zip(column_names, keys, strict=True):
        column = table.member(name)
        if not isinstance(column, ListValue):
            raise table.no_such_member(name)
        if column.example is not None:
            operators.comparable(column.example, key)
        if blank := missing_in(*(column.items[row] for row in found)):
            return blank.standing_for(rows.like)
        found = {row for row in found if operators.equal(column.items[row], key)}
        wanted.append(f"{name} = {show(key)}")
        if isinstance(key, Text) and not found and not hint:
            hint = suggest(key.value, [cell.value for cell in column.items if isinstance(cell, Text)], quote='"')
    if len(found) != 1:
        cause = f"the table has {len(found) or 'no'} rows with {' and '.join(wanted)}"
        raise NoValueError(f"{cause}; {hint}" if hint else cause, rows.like)
    return rows.items[found.pop()]


def abscissae(xs: ListValue, ys: ListValue) -> tuple[list[float], list[float]]:
    """The numbers of two lists of quantities, in order of rising x."""
    x = [item.value for item in xs.items if isinstance(item, Quantity)]
    y = [item.value for item in ys.items if isinstance(item, Quantity)]
    if any(map(math.isnan, x + y)) or not x or not y:
        return [], []
    if len(x) != len(y):
        raise BadValueError(f"there are {len(x)} values of x but {len(y)} of y")
    if x[0] > x[-1]:
        x.reverse()
        y.reverse()
    if any(earlier >= later for earlier, later in pairwise(x)):
        raise BadValueError("the values of x must rise, or fall, all the way", "sort them, and remove repeats")
    return x, y


def _interpolate(xs: ListValue, ys: ListValue, at: Quantity, outside: Text) -> Value:
    like = ys.example
    if xs.example is not None:
        operators.comparable(xs.example, at)
    x, y = abscissae(xs, ys)
    if not x or math.isnan(at.value) or not isinstance(like, Quantity):
        raise NoValueError("there are no values to interpolate between", like)
    held = min(max(at.value, x[0]), x[-1])
    if outside.value != "hold" and abs(held - at.value) > operators.NOISE * max(abs(x[0]), abs(x[-1])):
        low = quantity(at.with_value(x[0]))
        high = quantity(at.with_value(x[-1]))
        raise NoValueError(f"{show(at)} is outside the range of the table, {low} to {high}", like)
    index = bisect_right(x, held) - 1
    if held == x[index]:
        return like.with_value(y[index])
    return like.with_value(y[index] + (y[index + 1] - y[index]) * (held - x[index]) / (x[index + 1] - x[index]))


QUANTITIES = ListOf(QUANTITY)
_TRUTHS = (Parameter("conditions", ListOf(BOOLEAN)),)
_OUTSIDE = Parameter("outside", Words(("missing", "hold")), Text("missing"))
FUNCTIONS = [
    BuiltIn("min", partial(_extreme, "min", "<"), "The least of values and lists.", None, usage="a, b, …"),
    BuiltIn("max", partial(_extreme, "max", ">"), "The greatest of values and lists.", None, usage="a, b, …"),
    BuiltIn("sum", _sum, "The total of values and lists.", None, usage="a, b, …"),
    BuiltIn("count", _count, "The number of items or rows.", (Parameter("list"),), sees_missing=True),
    BuiltIn("any", lambda truths: any(truths.items), "Whether one or more hold.", _TRUTHS),
    BuiltIn("all", _all, "Whether all hold. Missing for an empty list.", _TRUTHS),
    BuiltIn("item", _item, "An item, counted from 1.", (Parameter("list"), Parameter("n", NUMBER)), sees_missing=True),
    BuiltIn(
        "lookup", _lookup, "The one row with these values.", None, sees_missing=True, usage="table, column = value"
    ),
    BuiltIn(
        "interpolate",
        _interpolate,
        'Straight-line interpolation. Missing outside the range, unless outside = "hold".',
        (Parameter("xs", QUANTITIES), Parameter("ys", QUANTITIES), Parameter("x", QUANTITY), _OUTSIDE),
    ),
]
