"""Units and dimensions. Expected values are the units' legal definitions."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import only_error, value
from spec_engine.language.dimensions import si_text
from spec_engine.language.units import Dimension, parse_unit


@pytest.mark.parametrize(
    ("written", "si"),
    [
        ("1 t", 1000),
        ("1 g", 0.001),
        ("3600 kn", 1852),
        ("3600 kt", 1852),
        ("1 ft", 0.3048),
        ("12 inch", 0.3048),
        ("1 long_ton", 1016.0469088),
        ("1 short_ton", 907.18474),
        ("1 kip", 4448.2216152605),
        ("1 tf", 9806.65),
        ("1 hp", 745.69987158227),
        ("1 Hz", 2 * math.pi),
        ("60 rpm", 2 * math.pi),
        ("1 kWh", 3.6e6),
        ("1 kVA", 1000),
        ("1 bar", 1e5),
        ("1 ms", 0.001),
        ("1 min", 60),
        ("180°", math.pi),
        ("50 %", 0.5),
        ("1_025 kg/m³", 1025),
        ("7.5e8 N·m", 7.5e8),
        ("1852 g/(t*nmi)", 1e-6),
        ("2 1/s", 2),
        ("-5 degC", 268.15),
        ("20 °C", 293.15),
    ],
)
def test_unit_has_its_legal_size(written, si):
    assert value(written) == pytest.approx(si, rel=1e-12)


@given(st.tuples(*[st.sampled_from([-2, -1, -0.5, 0, 1, 3])] * 6))
def test_the_si_unit_of_any_dimension_reads_back(exponents):
    unit = parse_unit(si_text(Dimension(*exponents)))
    assert (unit.dimension, unit.factor) == (exponents, pytest.approx(1))


def test_a_difference_of_temperature_is_not_compared_with_a_temperature():
    assert "in K" in only_error("constraint c { require 450 degC - 400 degC <= 40 degC }")
