"""The items of a list that is not held as a tuple of values: an array, or items that are made as they are read."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from spec_engine.language.values import Missing, Quantity, Value

# So many numbers of an array are turned into Python's own at a time, as a list is gone through.
_BATCH = 512


class LazyItems(Sequence["Value"]):
    """Items that are made as they are read, and otherwise behave as a tuple of them does. No item is a list."""

    __slots__ = ()

    @abstractmethod
    def _item(self, index: int) -> Value: ...

    @overload
    def __getitem__(self, index: int) -> Value: ...

    @overload
    def __getitem__(self, index: slice) -> tuple[Value, ...]: ...

    def __getitem__(self, index: int | slice) -> Value | tuple[Value, ...]:
        places = range(len(self))
        if isinstance(index, slice):
            return tuple(map(self._item, places[index]))
        return self._item(places[index])

    def __iter__(self) -> Iterator[Value]:
        return map(self._item, range(len(self)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, tuple | LazyItems):
            return NotImplemented
        return self is other or tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))


class MadeItems(LazyItems):
    """`count` items, each of which `make` gives from its index."""

    __slots__ = ("_count", "_make")

    def __init__(self, count: int, make: Callable[[int], Value]) -> None:
        self._count = count
        self._make = make

    def __len__(self) -> int:
        return self._count

    def _item(self, index: int) -> Value:
        return self._make(index)


class Cells(LazyItems):
    """Quantities of one dimension and unit, or truths, in an array that is never changed."""

    __slots__ = ("array", "gaps", "like")

    def __init__(self, array: NDArray[Any], like: Quantity | bool, gaps: Mapping[int, Missing] | None = None) -> None:
        if gaps:
            array = array.copy()
            array[list(gaps)] = False if isinstance(like, bool) else math.nan
        self.array = array
        """The numbers in SI, or the truths. A missing cell holds NaN, or False."""
        self.like = False if isinstance(like, bool) else like.with_value(math.nan)
        """A value of the kind of each cell, which gives the dimension and the unit to show."""
        self.gaps: dict[int, Missing] = {index: gaps[index] for index in sorted(gaps)} if gaps else {}
        """The missing cells by their index, in order."""

    def __len__(self) -> int:
        return len(self.array)

    def _item(self, index: int) -> Value:
        if index in self.gaps:
            return self.gaps[index]
        cell = self.array.item(index)
        return cell if isinstance(self.like, bool) else self.like.with_value(cell)

    def __iter__(self) -> Iterator[Value]:
        make: Callable[[Any], Value] = bool if isinstance(self.like, bool) else self.like.with_value
        for start in range(0, len(self), _BATCH):
            for index, cell in enumerate(self.array[start : start + _BATCH].tolist(), start):
                yield self.gaps.get(index) or make(cell)

    def present(self) -> NDArray[np.bool_]:
        """A mask of the cells that are not missing."""
        mask = np.ones(len(self), dtype=bool)
        mask[list(self.gaps)] = False
        return mask

    def not_finite(self) -> list[int]:
        """The indices of the numbers that are not finite, and yet are not marked as missing."""
        return np.flatnonzero(~np.isfinite(self.array) & self.present()).tolist()

    def at(self, indices: NDArray[np.intp]) -> Cells:
        """The cells at these indices."""
        gaps = {}
        if self.gaps:
            gaps = {new: self.gaps[old] for new, old in enumerate(indices.tolist()) if old in self.gaps}
        return Cells(self.array[indices], self.like, gaps)


class RowCells(Mapping[str, "Value"]):
    """One row of a table, whose cells stay in their columns until they are read."""

    __slots__ = ("_columns", "_index")

    def __init__(self, columns: Mapping[str, Sequence[Value]], index: int) -> None:
        self._columns = columns
        self._index = index

    def __getitem__(self, name: str) -> Value:
        return self._columns[name][self._index]

    def __contains__(self, name: object) -> bool:
        return name in self._columns

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)
