"""The times that a recorded quantity spends outside a band."""

from collections.abc import Iterator, Sequence

import numpy as np
from attrs import frozen

from solvers.common import Array, Pair, SolverError

_SETTLED = 0.2
"""Seconds inside the band before a value counts as back."""
# Hunting is this many excursions in a row, with each pause shorter than this multiple of an excursion beside it.
_HUNTING_SWINGS = 4
_HUNTING_PAUSE = 2
_NOISE = 1e-9


@frozen(eq=False, kw_only=True)
class History:
    """The least and the greatest value among the lines, through an unbroken stretch of a record."""

    span: Pair
    time: Array
    low: Array
    high: Array


@frozen(kw_only=True)
class Excursion:
    """A spell outside a band."""

    start: float
    end: float
    extreme: float
    is_open: bool
    """The record does not show its start, or does not show its end."""

    @property
    def duration(self) -> float:
        return self.end - self.start

    def joined(self, later: "Excursion") -> "Excursion":
        extreme = max(self.extreme, later.extreme, key=abs)
        return Excursion(start=self.start, end=later.end, extreme=extreme, is_open=self.is_open or later.is_open)


def excursions(history: History, low: float, high: float) -> list[Excursion]:
    """Each spell in which any line is outside the band, with its ends interpolated between values."""
    time = history.time
    below = low - history.low
    above = history.high - high
    excess = np.maximum(below, above)
    worst_line = np.where(below > above, history.low, history.high)

    def crossing(inside: int, outside: int) -> float:
        return float(np.interp(0, excess[[inside, outside]], time[[inside, outside]]))

    spells = []
    edges = np.flatnonzero(np.diff(np.concatenate([[False], excess > _NOISE, [False]])))
    for first, after in edges.reshape(-1, 2):
        shows_start = first > 0
        shows_end = after < len(time)
        spells.append(
            Excursion(
                start=crossing(first - 1, first) if shows_start else history.span[0],
                end=crossing(after, after - 1) if shows_end else history.span[1],
                extreme=float(worst_line[first + np.argmax(excess[first:after])]),
                is_open=not (shows_start and shows_end),
            )
        )
    return spells


def recovery_time(histories: Sequence[History], low: float, high: float, allowed: float) -> float:
    """The longest time outside the band. One that the record cuts short counts only if it is too long already."""
    if low > high:
        raise SolverError("the band's low edge is above its high one")
    events: list[Excursion] = []
    for history in histories:
        events += _joined_while_hunting(_joined_until_settled(excursions(history, low, high)))
    longest = max((event.duration for event in events), default=0.0)
    cut = next((event for event in events if event.is_open), None)
    if cut and longest <= allowed:
        raise SolverError(
            f"the value is outside the band from {cut.start:.3f} s to {cut.end:.3f} s, and the record does not show "
            "both its leaving and its return"
        )
    return longest


def _joined_until_settled(spells: list[Excursion]) -> list[Excursion]:
    """The excursions, joined where the value only swings through the band, which is no return."""
    joined: list[Excursion] = []
    for spell in spells:
        if joined and spell.start - joined[-1].end < _SETTLED:
            joined[-1] = joined[-1].joined(spell)
        else:
            joined.append(spell)
    return joined


def _joined_while_hunting(spells: list[Excursion]) -> Iterator[Excursion]:
    """The excursions, joined where the value hunts in and out of the band, which is no return either."""
    chains: list[list[Excursion]] = []
    for spell in spells:
        if chains and _follows_closely(chains[-1][-1], spell):
            chains[-1].append(spell)
        else:
            chains.append([spell])
    for chain in chains:
        if len(chain) >= _HUNTING_SWINGS:
            yield chain[0].joined(chain[-1])
        else:
            yield from chain


def _follows_closely(earlier: Excursion, later: Excursion) -> bool:
    return later.start - earlier.end < _HUNTING_PAUSE * max(later.duration, earlier.duration)
