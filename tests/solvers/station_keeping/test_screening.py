"""The rough estimate of line dynamics. Expected values: MoorDyn, and the limits of a catenary and of a bar."""

import csv

import numpy as np
import pytest

from solvers.mooring.lines import Line, Mooring, Segment
from solvers.mooring.spread import spread_of, tightening
from solvers.station_keeping.screening import amplification
from spec_engine.language.source import Source
from spec_engine.marine.mooring.legs import file_piece
from spec_engine.marine.mooring.moordyn.reader import read_moordyn


def test_the_estimate_of_dynamics_follows_moordyn(reference_data):
    # MoorDyn 2.7.2, with each line driven in regular surge. The manual states these bounds.
    folder = reference_data / "line_dynamics"
    with (folder / "regular_surge.csv").open() as rows:
        for row in csv.DictReader(rows):
            deck = read_moordyn(Source("deck", (folder / f"{row['line']}.moordyn.txt").read_text(), folder))
            (line,) = deck.lines
            parts = tuple(file_piece(*segment, None).in_water(1025) for segment in line.segments)
            anchor, *joints, fairlead = (point.at for point in line.points)
            own = Line(name="", fairlead=fairlead, anchor=anchor[:2], segments=parts, joints=(0.0,) * len(joints))
            mooring = Mooring((own,), deck.depth)
            pull = spread_of(mooring).pull(np.array([[fairlead]]) + np.array([float(row["offset_m"]), 0, 0]))
            ways = tightening(pull), pull.force
            amplitudes = (float(row["amplitude_m"]) * np.abs(way[..., 0]) / np.linalg.norm(way) for way in ways)
            found = amplification(mooring, pull, *amplitudes, np.array([[2 * np.pi / float(row["period_s"])]]))
            assert 0.7 < found[0, 0] / float(row["range_ratio"]) < 1.4, row["case"]


def test_a_line_that_hangs_straight_down_has_no_drag_to_hold_it():
    chain = Segment(900.0, 1065.0, 753.6e6, inertia=120.0, drag=80.0)
    mooring = Mooring((Line(name="", fairlead=(0, 0, -14), anchor=(-600, 0), segments=(chain,), joints=()),), 200)
    pull, one = spread_of(mooring).pull(np.array([[(0, 0, -14.0)]])), np.ones((1, 1))
    assert amplification(mooring, pull, one, one, one) == pytest.approx(1, rel=1e-3)


def test_a_line_that_drag_holds_is_as_stiff_as_a_bar_and_a_slow_one_as_its_catenary():
    chain = Segment(835.35, 1065.0, 753.6e6, inertia=120.0, drag=80.0)
    mooring = Mooring((Line(name="", fairlead=(0, 0, -14), anchor=(-797, 0), segments=(chain,), joints=()),), 200)
    pull, one = spread_of(mooring).pull(np.array([[(0, 0, -14.0)]])), np.ones((1, 1))
    static = np.linalg.norm(tightening(pull)) / pull.tension
    assert amplification(mooring, pull, one, one, 1e-3 * one) == pytest.approx(1, rel=1e-3)
    assert amplification(mooring, pull, one, one, 1e3 * one) * static == pytest.approx(753.6e6 / 835.35, rel=1e-2)
