"""What the readers of waveforms share. They give a record piece by piece, so that it may be of any length."""

import math
from collections.abc import Iterator, Sequence
from typing import IO, Any, Protocol

import numpy as np
from attrs import frozen

from solvers.common import Array, Pair
from solvers.power.blocks import Samples
from spec_engine.language.diagnostics import BadValueError
from spec_engine.readers.files import LongFile

ROWS_AT_ONCE = 1 << 17
MOST_QUOTED = 40
"""The characters of a bad cell that an error shows."""

# pandas is imported only when a file is read, so its DataFrame and Series cannot be named here.
Frame = Any
Column = Any


@frozen
class Channel:
    name: str
    unit: str
    """As the file writes it; empty if it names none."""
    rails: Pair = (-math.inf, math.inf)
    """The least and the greatest value that its converter can give."""
    skew: float = 0.0
    """The seconds by which its samples are late."""
    declared: Pair = (-math.inf, math.inf)
    """The range in which the file says that its values lie."""
    phase: str = ""
    """As the file labels it, such as "A" or "AB"."""


@frozen
class Note:
    """Something odd about a file."""

    text: str
    code: str = ""
    """The code of the reservation that it raises. With none, it is a warning."""


class Recording(Protocol):
    """An opened record, whose samples are not yet read."""

    @property
    def files(self) -> tuple[LongFile, ...]: ...

    @property
    def channels(self) -> Sequence[Channel]: ...

    @property
    def frequency(self) -> float:
        """The nominal frequency in hertz that the file states, or zero."""

    def pieces(self, wanted: Sequence[int], notes: list[Note]) -> Iterator[Samples]:
        """Seconds from the first sample, and primary values. What is odd about the file is added to `notes`."""


def frames(stream: IO[bytes], name: str, columns: Sequence[int], **options: Any) -> Iterator[Frame]:
    """Some columns of delimited text, a piece at a time. `options` are those of pandas's `read_csv`."""
    import pandas

    try:
        reader = pandas.read_csv(
            stream,
            header=None,
            usecols=sorted(set(columns)),
            chunksize=ROWS_AT_ONCE,
            low_memory=False,
            skipinitialspace=True,
            encoding_errors="replace",
            **options,
        )
        # It is never closed: the caller's stream may be gone before a reading that was cut short is cleared away.
        while (frame := next(reader, None)) is not None:
            yield frame
    except ValueError as error:
        raise BadValueError(f'the samples in "{name}" cannot be read: {error}', "export the record again") from None


def numbers(column: Column, name: str, decimal: str = ".") -> Array:
    """A column as numbers, with NaN for a blank cell. `name` is the file's, for the error."""
    if column.dtype.kind not in "fiu":
        import pandas

        texts = column.astype("string").str.strip()
        column = pandas.to_numeric(texts.str.replace(decimal, "."), errors="coerce")
        is_bad = column.isna() & texts.notna() & (texts != "")
        if is_bad.any():
            cell = texts[is_bad].iloc[0][:MOST_QUOTED]
            row = is_bad.idxmax() + 1
            raise BadValueError(
                f'"{cell}", in row {row} of the samples in "{name}", is not a number',
                "correct it, or leave the cell blank",
            )
    return column.to_numpy(dtype=float, na_value=np.nan)
