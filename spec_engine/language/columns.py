"""Work on whole lists, cell by cell: `cases.p * cases.s`, or `if heel < 7 deg then 1 else 0`.

An operation on single values says what each cell comes to, and what is wrong with the kinds. Where all the cells are
quantities of one unit, or truths, its twin on arrays gives the same numbers more quickly.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np
from attrs import evolve
from numpy.typing import NDArray

from solvers.common import Array
from spec_engine.language import operators
from spec_engine.language.cells import Cells
from spec_engine.language.diagnostics import BadValueError, InputError
from spec_engine.language.units import NONE
from spec_engine.language.values import (
    UNKNOWN,
    ListValue,
    Missing,
    NoValueError,
    Quantity,
    Value,
    noun,
    spreading,
    value_or_like,
)

Operation = Callable[..., Value]
ArrayOperation = Callable[..., NDArray[Any] | None]
"""An operation on whole arrays. It gives None for operands that must be taken row by row."""
"""A function of one `Cells` for each operand, of length one for a single value. It gives NaN where it cannot tell."""


def is_list(value: Value) -> bool:
    """Whether it is a list, or would have been one if it were not missing."""
    if isinstance(value, Missing):
        return isinstance(value.like, ListValue) or value.cells is not None
    return isinstance(value, ListValue)


def may_be_a_list(value: Value) -> bool:
    """Whether it is missing, and too little is known of its kind to say that it is no list."""
    return isinstance(value, Missing) and (value.like is None or value.may_be_a_list)


def of_unknown_shape(result: Value, *operands: Value) -> Value:
    """The result of an operation on single values, marked if an operand may yet turn out to be a list."""
    if isinstance(result, Missing) and any(map(may_be_a_list, operands)):
        return evolve(result, may_be_a_list=True)
    return result


def with_its_cells(value: Value) -> Value:
    """The list that a missing value still holds, if it does, and otherwise the value itself."""
    if isinstance(value, Missing) and value.cells is not None:
        return value.cells
    return value


def example_cell(value: Value) -> Value:
    """A single value as it is, and for a list, an unknown value of the kind of its cells."""
    known = value_or_like(with_its_cells(value))
    return UNKNOWN.standing_for(known.example) if isinstance(known, ListValue) else value


def count_of_cells(operands: Iterable[Value]) -> int | None:
    """The length that the lists among the operands must share, or None if no list is known."""
    counts = [len(operand.items) for operand in operands if isinstance(operand, ListValue)]
    for count in counts[1:]:
        if count != counts[0]:
            raise BadValueError(
                f"lists are taken cell by cell, but one has {counts[0]:,} items and another has {count:,}",
                "take them from the same table, and filter both in the same way",
            )
    return counts[0] if counts else None


def cell_at(operand: Value, index: int) -> Value:
    """One cell of a list. A single value stands for every cell, and so does a list that is missing as a whole."""
    if isinstance(operand, ListValue):
        return operand.items[index]
    if isinstance(operand, Missing) and is_list(operand):
        return operand.standing_for(example_cell(operand))
    return operand


def as_cells(operand: Value) -> Cells | None:
    """A list's items, or a single value, in an array. It is None unless they are of one unit, or are truths."""
    items = operand.items if isinstance(operand, ListValue) else (operand,)
    if isinstance(items, Cells):
        return items
    like = next((item for item in items if not isinstance(item, Missing)), None)
    if not isinstance(like, Quantity | bool):
        return None
    array = np.zeros(len(items), dtype=bool if isinstance(like, bool) else float)
    gaps = {}
    for index, item in enumerate(items):
        if isinstance(item, Missing) and (item.like is None or operators.same_kind(item.like, like)):
            gaps[index] = item
        elif isinstance(item, bool) and isinstance(like, bool):
            array[index] = item
        elif isinstance(item, Quantity) and _has_the_unit_of(like, item):
            array[index] = item.value
        else:
            return None
    return Cells(array, like, gaps)


def _has_the_unit_of(like: Quantity | bool, item: Quantity) -> bool:
    return isinstance(like, Quantity) and item.unit is like.unit and item.dimension == like.dimension


def by_cell(operation: Operation, on_arrays: ArrayOperation | None, *operands: Value) -> Value:
    """The list of an operation's results for each row of its operands, of which one or more is a list.

    A missing cell spoils only its own row. An operand that is missing as a whole spoils them all.
    """
    operands = tuple(map(with_its_cells, operands))
    like = value_or_like(spreading(operation, *map(example_cell, operands)))
    count = count_of_cells(operands)
    for operand in operands:
        if isinstance(operand, Missing):
            return operand.standing_for(ListValue((), like))
    assert count is not None

    def result_in_row(index: int) -> Value:
        try:
            return spreading(operation, *(cell_at(operand, index) for operand in operands))
        except NoValueError as error:
            return error.missing
        except BadValueError as error:
            # An `if` may yet leave this row out, so it is no error.
            return Missing(f"{error.message}, in row {index + 1}", undecided=True).standing_for(like)

    if on_arrays and count and isinstance(like, Quantity | bool):
        arrays = [cells for cells in map(as_cells, operands) if cells is not None]
        if len(arrays) == len(operands):
            with np.errstate(all="ignore"):
                array = on_arrays(*arrays)
            if array is not None:
                return ListValue(_with_gaps(array, arrays, like, result_in_row), like, is_by_cell=True)
    return ListValue(tuple(map(result_in_row, range(count))), like, is_by_cell=True)


def _with_gaps(
    array: Array, operands: Sequence[Cells], like: Quantity | bool, result_in_row: Callable[[int], Value]
) -> Cells:
    """An operation's cells, missing where an operand's is or where it gave no finite number."""
    causes: dict[int, Missing] = {}
    # Where several cells of a row are missing, the first gives the cause.
    for operand in reversed(operands):
        causes.update(operand.gaps)
    gaps = {index: cause.standing_for(like) for index, cause in causes.items()}
    for index in np.flatnonzero(~np.isfinite(array)).tolist():
        # The operation on single values can say why there is no number.
        if index not in gaps and isinstance(result := result_in_row(index), Missing):
            gaps[index] = result
    return Cells(array, like, gaps)


def arithmetic(sign: str, left: Value, right: Value) -> Value:
    """The value of `left sign right`, where either may be a list, or be missing."""
    operation = partial(operators.arithmetic, sign)
    if not is_list(left) and not is_list(right):
        return of_unknown_shape(spreading(operation, left, right), left, right)
    if sign == "^" and is_list(right):
        base = value_or_like(example_cell(left))
        if isinstance(base, Quantity) and base.dimension != NONE:
            message = f"a list of powers would give each cell a dimension of its own, as this raises {noun(base)}"
            raise InputError(message, "divide it by its unit first")
    on_arrays = partial(operators.arithmetic_on_arrays, sign)
    if (sign in "*/" and _is_scaled(left, right)) or (sign == "*" and _is_scaled(right, left)):
        return _scaled(operation, on_arrays, left, right)
    return by_cell(operation, on_arrays, left, right)


def negate(value: Value) -> Value:
    if not is_list(value):
        return of_unknown_shape(spreading(operators.negate, value), value)
    return arithmetic("*", value, Quantity(-1.0))


def _is_scaled(listed: Value, factor: Value) -> bool:
    """Whether one number scales a list that no work cell by cell has made."""
    if not is_list(listed) or (isinstance(listed, ListValue) and listed.is_by_cell):
        return False
    return not is_list(factor) and isinstance(value_or_like(factor), Quantity | None)


def _scaled(operation: Operation, on_arrays: ArrayOperation, left: Value, right: Value) -> Value:
    """A scaled list. One missing cell makes it missing as a whole, which specs may test for with `given`.

    It keeps its cells all the same, so that an `if` or a filter can still pass over those that are missing.
    """
    whole = spreading(operation, left, right)
    if isinstance(whole, Missing) and not any(isinstance(with_its_cells(one), Missing) for one in (left, right)):
        cells = by_cell(operation, on_arrays, left, right)
        assert isinstance(cells, ListValue)
        return evolve(whole, cells=cells)
    return whole


def is_compared_by_cell(relation: str, left: Value, right: Value) -> bool:
    """Whether a comparison gives a list of truths. Two lists are equal, or are not, as wholes."""
    if relation not in ("==", "!="):
        return is_list(left) or is_list(right)
    return is_list(left) != is_list(right) and not may_be_a_list(left) and not may_be_a_list(right)


def compare(relation: str, left: Value, right: Value) -> Value:
    """The truth of `left relation right`, or a list of truths, where either may be a list, or be missing."""
    operation = partial(operators.compare, relation)
    if is_compared_by_cell(relation, left, right):
        return by_cell(operation, partial(operators.compare_arrays, relation), left, right)
    return spreading(operation, left, right)


def choose(condition: Value, if_true: Value, if_false: Value, like: Value | None) -> Value:
    """For each of a list of truths, the cell of one branch or of the other. Both have cells of the kind of `like`."""
    condition, if_true, if_false = map(with_its_cells, (condition, if_true, if_false))
    count_of_cells([condition, if_true, if_false])
    if isinstance(condition, Missing):
        return condition.standing_for(ListValue((), like))
    assert isinstance(condition, ListValue)
    items: Sequence[Value] | None = _choose_on_arrays(condition, if_true, if_false)
    if items is None:
        chosen: list[Value] = []
        for index, truth in enumerate(condition.items):
            if isinstance(truth, Missing):
                chosen.append(truth.standing_for(like))
            else:
                chosen.append(cell_at(if_true if truth else if_false, index))
        # A branch may hold cells of several dimensions, if it is a family.
        require_one_dimension(chosen)
        items = tuple(chosen)
    return ListValue(items, UNKNOWN.standing_for(like).like, is_by_cell=True)


def require_one_dimension(cells: Iterable[Value]) -> None:
    quantities = (cell for cell in cells if isinstance(cell, Quantity))
    first = next(quantities, None)
    for cell in quantities:
        if first and cell.dimension != first.dimension:
            raise InputError(f"this list starts with {noun(first)}, but also holds {noun(cell)}")


def _choose_on_arrays(condition: ListValue, if_true: Value, if_false: Value) -> Cells | None:
    truths = as_cells(condition)
    first = as_cells(if_true)
    second = as_cells(if_false)
    if truths is None or first is None or second is None or not may_share_a_unit(first.like, second.like):
        return None
    like = first.like if isinstance(if_true, ListValue) or not isinstance(if_false, ListValue) else second.like
    gaps = {index: gap for index, gap in first.gaps.items() if truths.array[index]}
    gaps |= {index: gap for index, gap in second.gaps.items() if not truths.array[index]}
    gaps |= {index: gap.standing_for(like) for index, gap in truths.gaps.items()}
    return Cells(np.where(truths.array, first.array, second.array), like, gaps)


def may_share_a_unit(first: Quantity | bool, second: Quantity | bool) -> bool:
    """Whether the unit of one can serve for both. That of a temperature, or %, says more than how to show it."""
    if isinstance(first, bool) or isinstance(second, bool):
        return first is second
    if first.dimension != second.dimension:
        return False
    return first.unit is second.unit or (first.dimension != NONE and not first.dimension.temperature)
