"""The rows of delimited text. A table may have millions of cells, so each gets its place only when that is wanted."""

from __future__ import annotations

import csv
from array import array
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import overload

import numpy as np

from solvers.common import Indices
from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.source import Source, Span
from spec_engine.readers.sheets import Cell, SheetColumn

# A cell's text is looked for up to this many characters past the cell before, which allows for quotes and padding.
_MOST_PADDING = 200


class Rows(Sequence[list[Cell]]):
    """Rows of cells, held as their `texts` and the place in the source at which each row `starts`."""

    def __init__(self, source: Source, texts: list[tuple[str, ...]], starts: Sequence[int]) -> None:
        self.source = source
        self.texts = texts
        self.starts = starts

    def __len__(self) -> int:
        return len(self.texts)

    @overload
    def __getitem__(self, index: int) -> list[Cell]: ...

    @overload
    def __getitem__(self, index: slice) -> Rows: ...

    def __getitem__(self, index: int | slice) -> list[Cell] | Rows:
        if isinstance(index, slice):
            return Rows(self.source, self.texts[index], self.starts[index])
        cells: list[Cell] = []
        for text, start in zip(self.texts[index], self._cell_starts_in(index), strict=True):
            cells.append(Cell(text, Span(self.source, start, start + len(text)), len(cells)))
        return cells

    def cut_to(self, width: int) -> Rows:
        return Rows(self.source, [texts[:width] for texts in self.texts], self.starts)

    def column(self, index: int) -> SheetColumn:
        """One column of rows that are all of one width."""
        return SheetColumn(
            source=self.source,
            index=index,
            texts=[texts[index] for texts in self.texts],
            find_starts=lambda: self._cell_starts[:, index],
        )

    @cached_property
    def _cell_starts(self) -> Indices:
        """The place of every cell in the source, by row and column."""
        starts = (start for index in range(len(self)) for start in self._cell_starts_in(index))
        return np.fromiter(starts, dtype=np.intp).reshape(len(self), -1)

    def _cell_starts_in(self, index: int) -> Iterator[int]:
        start = self.starts[index]
        for text in self.texts[index]:
            start = max(start, self.source.text.find(text, start, start + len(text) + _MOST_PADDING))
            yield start
            start += len(text)


def read_rows(source: Source, delimiter: str) -> Rows:
    """The rows that are not blank, from below any opening comments."""
    start = _end_of_comments(source.text)
    read_to = start

    def lines() -> Iterator[str]:
        nonlocal read_to
        for line in _lines(source.text, read_to):
            read_to += len(line) + 1
            yield line + "\n"

    rows = []
    starts = array("q")
    try:
        for padded in csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True):
            texts = tuple(map(str.strip, padded))
            if any(texts):
                rows.append(texts)
                starts.append(start)
            start = read_to
    except csv.Error:
        raise BadValueError(
            "this row cannot be read", "check that its quotes are closed", Span(source, start, start + 1)
        ) from None
    return Rows(source, rows, starts)


def _lines(text: str, start: int) -> Iterator[str]:
    """The lines from `start` on, without their ends."""
    while (end := text.find("\n", start)) >= 0:
        yield text[start:end]
        start = end + 1
    yield text[start:]


def _end_of_comments(text: str) -> int:
    """The place after the lines of comment at the top. Below the header, "#1 hold" is data."""
    place = 0
    for line in _lines(text, 0):
        if line.strip() and not line.startswith(("#", "sep=")):
            return place
        place += len(line) + 1
    return 0
