"""Functions of lists and tables."""

import math
from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial

import numpy as np

from solvers.common import Array, Indices, Mask
from spec_engine.language import columns, operators
from spec_engine.language.cells import Cells
from spec_engine.language.diagnostics import BadValueError, InputError, suggest
from spec_engine.language.display import quantity, show
from spec_engine.language.functions.built_in import BuiltIn, Parameter
from spec_engine.language.functions.numbers import QUANTITY
from spec_engine.language.kinds import BOOLEAN, NUMBER, ListOf, Words
from spec_engine.language.values import (
    UNKNOWN,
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


def _stretches(values: Sequence[Value]) -> Iterator[Value | Cells]:
    """The values as `flattened` gives them, but that an array's quantities stay together after the first two.

    Those two are enough for the kinds to be checked, and the rest can then be taken as plain numbers.
    """
    for value in values:
        if not isinstance(value, ListValue):
            yield value
        elif isinstance(value.items, Cells) and isinstance(value.items.like, Quantity):
            yield from value.items[:2]
            if len(value.items) > 2:
                yield Cells(value.items.array[2:], value.items.like)
        else:
            yield from _stretches(value.items)


def _examples(values: Sequence[Value]) -> list[Value]:
    """A value of the kind of each list's items, where the list says what that is."""
    return [value.like for value in values if isinstance(value, ListValue) and value.like is not None]


def _extreme(name: str, relation: str, *values: Value) -> Value:
    """The first item that no other beats by `relation`."""
    stretches = list(_stretches(values))
    items = [item for item in stretches if not isinstance(item, Cells)]
    examples = _examples(values)
    to_check = [*items, *examples]
    for item in to_check:
        if not isinstance(item, Quantity | date):
            raise InputError(f"`{name}` needs quantities or dates, but this has {noun(item)}")
        operators.comparable(to_check[0], item)
    if not items:
        raise NoValueError(f"`{name}` was given an empty list", examples[0] if examples else None)
    best = items[0]
    for stretch in stretches[1:]:
        if isinstance(stretch, Cells):
            best = _extreme_of_array(relation, best, stretch)
        elif operators.compare(relation, stretch, best):
            best = stretch
    return best


def _extreme_of_array(relation: str, best: Value, cells: Cells) -> Value:
    assert isinstance(best, Quantity) and isinstance(cells.like, Quantity)
    sign = 1.0 if relation == ">" else -1.0
    highest = sign * best.value
    heights = sign * cells.array
    # Only a number that is beyond all those before it can take the lead.
    records = np.unique(np.fmax.accumulate(heights))
    for height in records[records > highest].tolist():
        if not operators.same_number(height, highest):
            highest = height
    return best if highest == sign * best.value else cells.like.with_value(sign * highest)


def _sum(*values: Value) -> Value:
    stretches = list(_stretches(values))
    if not stretches:
        example = next(iter(_examples(values)), Quantity(0.0))
        stretches = [_zero(example)]
    total = stretches[0]
    assert not isinstance(total, Cells)
    if not isinstance(total, Quantity | TupleValue):
        raise InputError(f"`sum` needs quantities, but this has {noun(total)}")
    # Temperatures are summed in kelvin, on the way to their mean.
    is_in_celsius = isinstance(total, Quantity) and bool(total.shown_unit.offset)
    if is_in_celsius:
        total = _in_kelvin(total)
    for stretch in stretches[1:]:
        if isinstance(stretch, Cells):
            assert isinstance(total, Quantity)
            total = total.with_value(_running_total(total.value, stretch.array))
        else:
            total = operators.arithmetic("+", total, _in_kelvin(stretch) if is_in_celsius else stretch)
    return total


def _in_kelvin(item: Value) -> Value:
    return Quantity(item.value, item.dimension) if isinstance(item, Quantity) else item


@np.errstate(all="ignore")
def _running_total(start: float, numbers: Array) -> float:
    """The sum that `+` would give, to the last bit: from the left, and zero wherever only noise is left."""
    totals = np.cumsum(np.append(start, numbers))
    is_noise = (np.abs(totals[1:]) <= operators.NOISE * np.abs(totals[:-1])) & (totals[1:] != 0)
    if not is_noise.any() or not np.isfinite(totals[-1]):
        return float(totals[-1]) + 0.0
    total = start
    for number in numbers.tolist():
        total = 0.0 if abs(total + number) <= operators.NOISE * abs(total) else total + number
    return total


def _zero(example: Value) -> Value:
    """The sum of no values of this kind."""
    if isinstance(example, TupleValue):
        return TupleValue(tuple(_zero(value_or_like(item) or item) for item in example.items))
    if isinstance(example, Quantity):
        return example.with_value(0.0)
    return example


def _count(items: Value) -> Value:
    if isinstance(items, Missing):
        items = items.as_a_list()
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


def _filter(items: Value, conditions: Value) -> Value:
    """The items or the rows whose condition holds. As in a comprehension, it is missing if any condition is."""
    items = columns.with_its_cells(items.as_a_list() if isinstance(items, Missing) else items)
    known = value_or_like(items)
    if not isinstance(known, ListValue | Table | None):
        raise InputError(f"`filter` needs a list or a table, but this is {noun(items)}")
    columns.count_of_cells([items.rows() if isinstance(items, Table) else items, conditions])
    missing = items if isinstance(items, Missing) else missing_in(conditions)
    if missing:
        return missing.standing_for(known and _picked(known, np.array([], dtype=np.intp)))
    assert known is not None and isinstance(conditions, ListValue)
    truths = conditions.items.array if isinstance(conditions.items, Cells) else np.array(conditions.items, dtype=bool)
    return _picked(known, np.flatnonzero(truths))


def _picked(source: ListValue | Table, indices: Indices) -> Value:
    if isinstance(source, Table):
        return Table({name: _items_at(column, indices) for name, column in source.columns.items()}, source.label)
    return _items_at(source, indices)


def _items_at(listed: ListValue, indices: Indices) -> ListValue:
    like = UNKNOWN.standing_for(listed.example).like
    if isinstance(listed.items, Cells) and len(indices):
        return ListValue(listed.items.at(indices), like, is_by_cell=True)
    return ListValue(tuple(listed.items[index] for index in indices.tolist()), like, is_by_cell=True)


def _item(items: Value, place: Value) -> Value:
    if isinstance(items, Missing):
        items = items.as_a_list()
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
    found = np.arange(len(rows.items))
    wanted = []
    hint = ""
    for name, key in zip(column_names, keys, strict=True):
        column = table.member(name)
        if not isinstance(column, ListValue):
            raise table.no_such_member(name)
        if column.example is not None:
            operators.comparable(column.example, key)
        cells = _items_at(column, found)
        if blank := missing_in(cells):
            return blank.standing_for(rows.like)
        found = found[_are_equal(cells, key)]
        wanted.append(f"{name} = {show(key)}")
        if isinstance(key, Text) and not len(found) and not hint:
            hint = suggest(key.value, [cell.value for cell in column.items if isinstance(cell, Text)], quote='"')
    if len(found) != 1:
        cause = f"the table has {len(found) or 'no'} rows with {' and '.join(wanted)}"
        raise NoValueError(f"{cause}; {hint}" if hint else cause, rows.like)
    return rows.items[int(found[0])]


def _are_equal(listed: ListValue, key: Value) -> Mask:
    if isinstance(listed.items, Cells) and (wanted := columns.as_cells(key)):
        return operators.compare_arrays("==", listed.items, wanted)
    return np.array([operators.equal(item, key) for item in listed.items], dtype=bool)


def _numbers(listed: ListValue) -> Array:
    if isinstance(listed.items, Cells):
        return listed.items.array
    return np.array([item.value for item in listed.items if isinstance(item, Quantity)], dtype=float)


def abscissae(xs: ListValue, ys: ListValue) -> tuple[Array, Array]:
    """The numbers of two lists of quantities, in order of rising x. There are none if any is not known."""
    x = _numbers(xs)
    y = _numbers(ys)
    if not len(x) or not len(y) or np.isnan(x).any() or np.isnan(y).any():
        return np.empty(0), np.empty(0)
    if len(x) != len(y):
        raise BadValueError(f"there are {len(x)} values of x but {len(y)} of y")
    if x[0] > x[-1]:
        x = x[::-1]
        y = y[::-1]
    if (x[:-1] >= x[1:]).any():
        raise BadValueError("the values of x must rise, or fall, all the way", "sort them, and remove repeats")
    return x, y


def _interpolate(xs: ListValue, ys: ListValue, at: Quantity, outside: Text) -> Value:
    like = ys.example
    if xs.example is not None:
        operators.comparable(xs.example, at)
    x, y = abscissae(xs, ys)
    if not len(x) or math.isnan(at.value) or not isinstance(like, Quantity):
        raise NoValueError("there are no values to interpolate between", like)
    place = np.array([at.value])
    if outside.value != "hold" and _is_outside(x, place)[0]:
        low = quantity(at.with_value(float(x[0])))
        high = quantity(at.with_value(float(x[-1])))
        raise NoValueError(f"{show(at)} is outside the range of the table, {low} to {high}", like)
    return like.with_value(float(_on_straight_lines(x, y, place)[0]))


def _interpolate_many(xs: ListValue, ys: ListValue, at: Cells, outside: Text) -> Array:
    x, y = abscissae(xs, ys)
    if not len(x):
        return np.full(len(at), math.nan)
    values = _on_straight_lines(x, y, at.array)
    return values if outside.value == "hold" else np.where(_is_outside(x, at.array), math.nan, values)


def _is_outside(x: Array, places: Array) -> Mask:
    return np.abs(np.clip(places, x[0], x[-1]) - places) > operators.NOISE * max(abs(x[0]), abs(x[-1]))


@np.errstate(all="ignore")
def _on_straight_lines(x: Array, y: Array, places: Array) -> Array:
    """The value of y at each place, on straight lines between the points. Past either end it is held."""
    held = np.clip(places, x[0], x[-1])
    before = np.searchsorted(x, held, side="right") - 1
    after = np.minimum(before + 1, len(x) - 1)
    between = y[before] + (y[after] - y[before]) * (held - x[before]) / (x[after] - x[before])
    return np.where(held == x[before], y[before], between)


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
    BuiltIn(
        "filter",
        _filter,
        "The items, or the rows, for which a list of conditions holds. Missing if any condition is.",
        (Parameter("list"), *_TRUTHS),
        sees_missing=True,
    ),
    BuiltIn("item", _item, "An item, counted from 1.", (Parameter("list"), Parameter("n", NUMBER)), sees_missing=True),
    BuiltIn(
        "lookup", _lookup, "The one row with these values.", None, sees_missing=True, usage="table, column = value"
    ),
    BuiltIn(
        "interpolate",
        _interpolate,
        'Straight-line interpolation. Missing outside the range, unless outside = "hold".',
        (Parameter("xs", QUANTITIES), Parameter("ys", QUANTITIES), Parameter("x", QUANTITY, by_cell=True), _OUTSIDE),
        on_arrays=_interpolate_many,
    ),
]
