"""Analyses whose lists multiply: one that is too large is refused, and a long one is solved in parts."""

import math
from collections.abc import Iterator, Mapping

from spec_engine.language import limits
from spec_engine.model.fields import Fault

# The figures that an analysis keeps for each of its cases, roughly.
_CELLS_OF_A_CASE = 4


def size_faults(label: str, field: str, counts: Mapping[str, int], columns: int) -> Iterator[Fault]:
    """A fault if a table would be too large.

    `counts` gives the length of each list by its plural noun. Each of their combinations takes `columns` cells.
    """
    positions = math.prod(counts.values())
    most = limits.TABLE_CELLS // columns
    if positions > most:
        factors = [f"{count:,} {noun}" for noun, count in counts.items() if count > 1]
        product = f" ({' × '.join(factors)})" if len(factors) > 1 else ""
        yield Fault(
            field,
            f"`{label}` has {positions:,} positions{product}, and the limit for such a table is {most:,}",
            "take a larger step, and see that its unit is the one that you meant",
        )


def case_faults(label: str, field: str, counts: Mapping[str, int]) -> Iterator[Fault]:
    return size_faults(label, field, counts, _CELLS_OF_A_CASE)


def in_parts(count: int, size: int) -> list[slice]:
    """Slices of a list, each for a node of its own, so that progress is shown as each part is solved."""
    return [slice(start, start + size) for start in range(0, max(count, 1), size)]
