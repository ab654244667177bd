"""What one block of a DC record shows."""

import numpy as np

from solvers.common import Array, Indices
from solvers.power.alternating import DEAD, Cycles, Supply
from solvers.power.blocks import NEARLY, Block

WINDOW = 10.0
"""Seconds over which the mean is taken, for ripple and cyclic variation."""
SHORTEST = 0.2
"""Seconds of record that any figure needs."""
SLOWEST_RATE = 1000.0
"""Samples a second that ripple needs."""
_LEVEL_WINDOW = 0.02


def levels(block: Block, supply: Supply) -> Cycles:
    """Means over 20 ms, refreshed twice as often; a slower record's samples as they are."""
    width = int(np.clip(round(_LEVEL_WINDOW / block.step), 1, block.size))
    starts = _window_starts(block, width, overlaps=2)
    totals = np.concatenate([np.zeros((supply.voltages, 1)), np.cumsum(block.values - supply.voltage, axis=1)], axis=1)
    voltage = (totals[:, starts + width] - totals[:, starts]) / (width * supply.voltage)
    middles = starts.astype(float) + (width - 1) / 2
    time = block.time_at(middles)
    return Cycles(time=time, low=voltage.min(axis=0), high=voltage.max(axis=0), frequency=np.full(len(time), np.nan))


def variations(block: Block, supply: Supply) -> Array:
    """A row of ripple and cyclic variation for each window: the rms and the greatest departure from its mean."""
    if block.size * block.step < NEARLY * SHORTEST:
        return np.empty((0, 2))
    width = int(np.clip(round(WINDOW / block.step), 2, block.size))
    rows = []
    # The windows overlap, so that no step can fall between two.
    for start in _window_starts(block, width, overlaps=4):
        window = block.values[:, start : start + width]
        mean = window.mean(axis=1, keepdims=True)
        departure = (window - mean) / np.maximum(np.abs(mean), DEAD * supply.voltage)
        ripple = np.sqrt((departure**2).mean(axis=1)).max()
        cyclic_variation = np.abs(departure).max()
        rows.append([ripple, cyclic_variation])
    return np.array(rows)


def _window_starts(block: Block, width: int, overlaps: int) -> Indices:
    """Starts through the block's core, `overlaps` to a width. A window that would overrun the block steps back."""
    starts = np.arange(*block.core, max(1, width // overlaps))
    return np.unique(np.minimum(starts, block.size - width))
