"""The doubt of a response that rests on frequencies beyond its table."""

from collections.abc import Iterator

from spec_engine.language.doubts import Doubt
from spec_engine.marine.seakeeping.response_tables import coverage_warnings


def coverage_doubts(
    share: float, part: str = "", through: tuple[str, ...] = (), error: float | None = None
) -> Iterator[Doubt]:
    """`part` is the label of the inner block that it concerns, if any."""
    for text in coverage_warnings(share):
        message = f"`{part}`: {text}" if part else text
        yield Doubt("outside_range", message, "Extend the table to those frequencies.", through=through, error=error)
