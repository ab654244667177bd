import sys

import pytest

from helpers import run
from spec_engine.marine import analysis_types

PLUGIN = """
from attrs import frozen
from spec_engine.analyses.base import Analysis, result
from spec_engine.graph.nodes import Node
from spec_engine.language.kinds import LENGTH
from spec_engine.model.fields import model, required

@frozen
class Results:
    twice: float = result(LENGTH, "Twice the span")
    broken: float = result(LENGTH, "Never a number")

def double(span):
    return 2 * span

@model
class Doubling(Analysis):
    keyword, title, method, results = "doubling", "Doubling", "It doubles.", Results
    span: float = required(LENGTH, "What is doubled.")

    def plan(self):
        return {"twice": Node.of(double, self.span)}

    def conclude(self, outputs):
        return Results(outputs["twice"], float("nan"))
"""


@pytest.fixture
def installed(tmp_path, monkeypatch):
    (tmp_path / "doubling.py").write_text(PLUGIN)
    (tmp_path / "doubling-1.dist-info").mkdir()
    (tmp_path / "doubling-1.dist-info/METADATA").write_text("Name: doubling\nVersion: 1\n")
    (tmp_path / "doubling-1.dist-info/entry_points.txt").write_text("[mspec.analyses]\ndoubling = doubling:Doubling\n")
    monkeypatch.syspath_prepend(tmp_path)
    analysis_types.analysis_types.cache_clear()
    yield
    analysis_types.analysis_types.cache_clear()
    sys.modules.pop("doubling", None)


def test_another_package_adds_an_analysis_and_its_nan_passes_nothing(installed):
    result = run("""
    analysis d: doubling { span = 2 m }
    constraint good { require d.twice == 4 m }
    constraint bad { require not d.broken > 1 m }""")
    assert result.verdicts == {"good": "pass", "bad": "incomplete"}
    assert "It doubles." in result.to_html()
    assert "NaN" not in result.to_json()
