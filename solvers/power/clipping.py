"""Telling a clipped wave from one that is flat-topped by nature."""

import numpy as np

from solvers.common import Array, Indices, Mask, Pair

_LOST = 0.007
"""The share of the amplitude that must be cut off."""
_FEWEST_LEVELS_LOST = 4
"""Likewise in steps of the converter, since coarse ones flatten any crest."""
_SAMPLES_FOR_LEVELS = 4096
_NOISE = 0.001
"""The share of the amplitude by which a plateau may be uneven."""
# In samples.
_SHORTEST_PLATEAU = 3
_SHORTEST_NOISY_PLATEAU = 6


def clipped_samples(values: Array, rails: Pair) -> int:
    """The count of AC samples on a plateau at either extreme, which the slopes on each side would have overshot."""
    amplitude = np.ptp(values) / 2
    converter_step = np.diff(np.unique(values[:_SAMPLES_FOR_LEVELS])).min(initial=amplitude)
    least_loss = max(_LOST * amplitude, _FEWEST_LEVELS_LOST * converter_step)
    at_crests = _clipped_at_top(values, rails[1], amplitude, least_loss)
    at_troughs = _clipped_at_top(-values, -rails[0], amplitude, least_loss)
    return at_crests + at_troughs


def _clipped_at_top(wave: Array, rail: float, amplitude: float, least_loss: float) -> int:
    """The count by whichever sign shows most: an exact plateau, a noisy one, or any sample at the converter's limit."""
    top = wave.max()
    count = 0
    for level, shortest in ((top, _SHORTEST_PLATEAU), (top - _NOISE * amplitude, _SHORTEST_NOISY_PLATEAU), (rail, 1)):
        if level <= top:
            starts, ends = _runs(wave >= level, shortest)
            is_cut_off = _crests(wave, starts, ends) > top + least_loss
            count = max(count, int((ends - starts)[is_cut_off].sum()))
    return count


def samples_at_rails(values: Array, rails: Pair) -> int:
    """The count of DC samples that stay at the converter's limit. DC is flat by nature, so no other plateau counts."""
    starts, ends = _runs((values <= rails[0]) | (values >= rails[1]), _SHORTEST_PLATEAU)
    return int((ends - starts).sum())


def _runs(marked: Mask, shortest: int) -> tuple[Indices, Indices]:
    """The first index of each run of marked samples that is long enough, and the index after its last."""
    edges = np.flatnonzero(np.diff(np.concatenate([[False], marked, [False]])))
    starts = edges[::2]
    ends = edges[1::2]
    is_long_enough = ends - starts >= shortest
    return starts[is_long_enough], ends[is_long_enough]


def _crests(wave: Array, starts: Indices, ends: Indices) -> Array:
    """The crest that each plateau would have had: that of y = c − a x², through two points on each side of it."""

    def height_beside(further: Indices | int) -> Array:
        return (wave.take(starts - 1 - further, mode="clip") + wave.take(ends + further, mode="clip")) / 2

    to_inner = (ends - starts + 1) / 2
    inner_to_outer = np.maximum(1, (ends - starts) // 4)
    inner = height_beside(0)
    outer = height_beside(inner_to_outer)
    return inner + (inner - outer) * to_inner**2 / ((to_inner + inner_to_outer) ** 2 - to_inner**2)
