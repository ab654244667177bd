"""The widest gap between the headings of load cases. Expected values: the symmetry of three lines."""

import numpy as np
import pytest

from solvers.mooring.lines import Line, Mooring, Segment
from solvers.station_keeping.headings import widest_gap


@pytest.mark.parametrize(
    ("lengths", "headings", "gap"),
    [
        ((800, 800, 800), [0], 120),
        ((800, 800, 800), [0, 30, 60], 30),
        ((800, 820, 820), [0, 30, 60], 240),
        ((800, 810, 820), [0, 30, 60], 300),
    ],
)
def test_symmetry_fills_the_gaps_between_headings(lengths, headings, gap):
    ways = np.exp(2j * np.pi * np.arange(3) / 3)
    lines = tuple(
        Line(
            name="",
            fairlead=(5 + 40 * way.real, 40 * way.imag, 0),
            anchor=(5 + 800 * way.real, 800 * way.imag),
            segments=(Segment(length, 1e3, 7e8),),
            joints=(),
        )
        for way, length in zip(ways, lengths, strict=True)
    )
    assert np.degrees(widest_gap(np.radians(headings), Mooring(lines, 200), (), 80)) == pytest.approx(gap)
