"""Analyses whose lists multiply: one that is too large is refused, and a long one is solved in parts."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from spec_engine.language import limits
from spec_engine.marine.environment.environment import Environment, Scatter
from spec_engine.model.fields import Fault

# The figures that an analysis keeps for each of its cases, roughly.
_CELLS_OF_A_CASE = 4


def size_faults(label: str, field: str, counts: Mapping[str, int], columns: int) -> Iterator[Fault]:
    """`counts` gives the length of each list by its plural noun. Each position takes `columns` cells."""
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


def scatter_counts(environment: Environment | None) -> dict[str, int]:
    """Empty unless it has a scatter table."""
    for waves in environment.waves if environment else ():
        if isinstance(waves, Scatter):
            return {"sea states": sum(map(bool, waves.occurrences)), "headings": len(waves.headings)}
    return {}


def excess_cases(analysis: Any) -> Iterator[Fault]:
    """For the analyses that go through every combination of some lists."""
    label = analysis.label
    match analysis.keyword:
        case "stability":
            yield from case_faults(label, "heels", {"heels": len(analysis.heels), "sides": 2})
        case "wave_loads":
            counts = {name: len(getattr(analysis, name) or [None]) for name in ("frequencies", "headings")}
            yield from case_faults(label, max(counts, key=counts.__getitem__), counts)
        case "mooring_tensions" if analysis.rotations:
            lines = len(analysis.mooring.legs)
            states = 1 + lines if analysis.broken else 1
            counts = {"rotations": len(analysis.rotations), "states of the mooring": states, "lines": lines}
            yield from case_faults(label, "rotations", counts)
        case "long_term" | "mooring_fatigue" | "design_waves":
            yield from case_faults(label, "environment", scatter_counts(analysis.environment))
        case "spectral_fatigue":
            counts = scatter_counts(analysis.environment) | {"courses": len(analysis.courses)}
            yield from case_faults(label, "environment", counts)


def in_parts(count: int, size: int) -> dict[str, slice]:
    """Slices of a list, by the ending of each one's name in a plan. Progress is shown as each part is solved."""
    if count <= size:
        return {"": slice(count)}
    return {f" from {start}": slice(start, start + size) for start in range(0, count, size)}
