"""A record that is cut into pieces and blocks, against the same record surveyed whole."""

from itertools import pairwise

import numpy as np

from records import clock, three_phase
from solvers.power import blocks
from solvers.power.alternating import Supply
from solvers.power.blocks import Samples
from solvers.power.survey import survey

TONES = ((3, 0.04), (5, 0.03), (7, 0.02), (49, 0.01))
SUPPLY = Supply(voltage=690, frequency=50, voltages=3, to_neutral=True, highest_order=50)
NO_RAILS = [(-np.inf, np.inf)] * 3


def ramp(time, *corners):
    return np.interp(time, *np.transpose(corners))


def test_blocks_and_pieces_leave_no_trace(monkeypatch):
    time = clock(12)
    values = three_phase(time, ramp(time, (4, 1), (4.3, 0.9), (6, 1)), ramp(time, (1, 50), (9, 52)), TONES)
    whole = survey([Samples(time, values)], SUPPLY, NO_RAILS)
    monkeypatch.setattr(blocks, "_CORE_SAMPLES", 9000)
    edges = [0, 1, 3, *range(777, len(time), 5003), None]
    cut = survey((Samples(time, values).between(*pair) for pair in pairwise(edges)), SUPPLY, NO_RAILS)
    assert len(cut.windows) > 5 and not cut.gaps
    for quantity in ("voltage", "frequency"):
        ((one,), (other,)) = getattr(whole, quantity), getattr(cut, quantity)
        np.testing.assert_allclose([other.time, other.low], [one.time, one.low], atol=1e-5)
