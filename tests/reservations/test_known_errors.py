"""A doubt with a known error stands only where that could turn a pass. Expected values: plain arithmetic."""

import pytest
from attrs import frozen

from helpers import reserved, run
from spec_engine.analyses.base import Analysis, result
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import LENGTH
from spec_engine.marine import analysis_types
from spec_engine.model.fields import model, optional


@frozen
class GaugeResults:
    rough: float = result(LENGTH, "Known to a tenth")
    exact: float = result(LENGTH, "Known exactly")


@model
class Gauge(Analysis):
    """An analysis as another package would add it."""

    keyword = "gauge"
    title = method = "Gauge"
    results = GaugeResults
    reservation_codes = ("rough_gauge",)

    unused: float | None = optional(LENGTH, "Nothing.")

    def plan(self):
        return {}

    def conclude(self, outputs):
        return GaugeResults(10.0, 10.0)

    def reservations(self, results, outputs):
        yield Doubt("rough_gauge", "It is known to a tenth.", through=("rough",), error=0.1)


@pytest.fixture
def gauge(monkeypatch):
    monkeypatch.setitem(analysis_types.analysis_types(), "gauge", f"{__name__}:Gauge")
    return "analysis g: gauge {}\n"


@pytest.mark.parametrize(
    ("condition", "is_raised"),
    [
        ("g.rough <= 10.9 m", True),
        ("g.rough <= 11.1 m", False),
        ("g.exact <= 10.1 m", False),
        ("g.rough <= 9 m", False),
        ("10.5 m - g.rough >= 0 m", True),
        ("12 m - g.rough >= 0 m", False),
        ("g.rough == 10 m within 5 %", True),
        ("g.rough == 10 m within 15 %", False),
        ("g.rough < 20 m or false", True),
        ("g.rough * 1e-3 <= 0.1 m", False),
        ("gap(g, 10.5 m) >= 0 m", True),
        ("gap(g, 12 m) >= 0 m", False),
        ("min([gap(one, 10.5 m) for one in [g]]) >= 0 m", True),
    ],
)
def test_a_known_error_stands_only_where_it_could_turn_a_pass(gauge, condition, is_raised):
    functions = "let reading(one) = one.rough\nlet gap(one, top) = top - reading(one)\n"
    assert bool(reserved(f"{gauge}{functions}constraint c {{ require {condition} }}")) == is_raised


@pytest.mark.parametrize(
    ("condition", "is_raised"),
    [
        ("g.rough <= 10.9 m", True),
        ("g.rough <= 11.1 m", False),
        ("10.5 m - g.rough >= 0 m", True),
        ("min(10.5 m - g.rough) >= 0 m", True),
        ("min(12 m - g.rough) >= 0 m", False),
        ("10.5 m - max(g.rough) >= 0 m", True),
        ("min([10.5 m - one.rough for one in g]) >= 0 m", True),
        ("min([12 m - one.rough for one in g]) >= 0 m", False),
        ("[30, 10.5] m - g.rough >= [15, 0] m", True),
        ("[0.1, 1] * g.rough == [1.1, 10] m within 0.5 m", True),
    ],
)
def test_a_known_error_stands_where_it_could_turn_any_row(gauge, condition, is_raised):
    assert bool(reserved(f"for n in [1, 2] {{ {gauge} }}\nconstraint c {{ require {condition} }}")) == is_raised


@pytest.mark.parametrize("error", [float("nan"), float("inf")])
def test_an_error_that_is_not_finite_stands_against_any_margin(gauge, error, monkeypatch):
    monkeypatch.setattr(Gauge, "reservations", lambda *_: [Doubt("rough_gauge", "Unknown.", error=error)])
    assert reserved(gauge + "constraint c { require g.rough <= 1 km }") == {"rough_gauge"}


def test_another_packages_code_can_be_accepted(gauge):
    text = gauge + 'constraint c { require g.rough < 10.1 m }\naccept rough_gauge { reason = "Measured.", by = "Yard" }'
    assert run(text, strict=True).verdict == "pass"
