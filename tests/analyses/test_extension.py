import sys
import time
from importlib import import_module

import pytest

import spec_engine
from helpers import BARGE, only_error, run
from spec_engine import plugin
from spec_engine.graph import fingerprints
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
TYPED = """
from attrs import frozen
from spec_engine.plugin import *

@frozen
class Results:
    twice: float = result(LENGTH, "Twice the draught")
    root: float = result(LENGTH, "What may have no answer")

@frozen
class Parts(Plan):
    roots: tuple[Node[float], ...]

@frozen
class DoublingPlan(Plan):
    twice: Node[float]
    parts: Parts
    loading: Loading

def times(factor, value):
    return factor * value

def root(value):
    if value < 0:
        raise SolverError("it has no root")
    return value**0.5

@model
class Doubling(Analysis[DoublingPlan]):
    keyword, title, method, results = "doubling", "Doubling", "It doubles.", Results
    loading: Loading = required(reference(Loading), "Only carried along.")
    span: float = required(LENGTH, "What is doubled.")

    def plan(self):
        twice = Node.of(times, value=self.span, factor=2)
        return DoublingPlan(twice, Parts((Node.of(root, twice),)), self.loading)

    def conclude(self, solved):
        return Results(solved[solved.plan.twice], solved.or_missing(solved.plan.parts.roots[0]))
"""


def as_in_a_new_process(monkeypatch):
    sys.modules.pop("doubling", None)
    monkeypatch.setattr(fingerprints, "_LOADED_AT", time.time())
    for function in vars(fingerprints).values():
        if hasattr(function, "cache_clear"):
            function.cache_clear()


@pytest.fixture
def installed(tmp_path, monkeypatch):
    (tmp_path / "doubling.py").write_text(PLUGIN)
    (tmp_path / "doubling-1.dist-info").mkdir()
    (tmp_path / "doubling-1.dist-info/METADATA").write_text("Name: doubling\nVersion: 1\n")
    (tmp_path / "doubling-1.dist-info/entry_points.txt").write_text("[mspec.analyses]\ndoubling = doubling:Doubling\n")
    monkeypatch.syspath_prepend(tmp_path)
    as_in_a_new_process(monkeypatch)
    analysis_types.analysis_types.cache_clear()
    yield tmp_path / "doubling.py"
    analysis_types.analysis_types.cache_clear()
    as_in_a_new_process(monkeypatch)


@pytest.mark.slow
def test_another_package_adds_an_analysis_and_its_nan_passes_nothing(installed):
    result = run("""
    analysis d: doubling { span = 2 m }
    constraint good { require d.twice == 4 m }
    constraint bad { require not d.broken > 1 m }""")
    assert result.verdicts == {"good": "pass", "bad": "incomplete"}
    assert "It doubles." in result.to_html()
    assert "NaN" not in result.to_json()


@pytest.mark.slow
@pytest.mark.parametrize(("span", "root", "verdict"), [(2, "pass", "pass"), (-2, "incomplete", "incomplete")])
def test_every_node_that_a_typed_plan_names_is_solved_and_counts(installed, span, root, verdict):
    installed.write_text(TYPED)
    result = run(
        BARGE
        + f"""
    analysis d: doubling {{ loading = laden, span = {span} m }}
    constraint twice {{ require d.twice == {2 * span} m }}
    constraint root {{ require d.root == 2 m }}"""
    )
    assert (result.verdicts, result.verdict) == ({"twice": "pass", "root": root}, verdict)


def test_a_closure_is_refused_at_its_analysis_and_gives_no_other_ones_result(installed):
    installed.write_text(PLUGIN.replace("Node.of(double, self.span)", "Node.of(lambda: 2 * self.span)"))
    error = only_error("\nanalysis d: doubling { span = 2 m }")
    assert "<spec>:2" in error and "a closure, a lambda" in error and "top level of a module" in error


@pytest.mark.slow
def test_a_change_to_another_packages_code_is_not_hidden_by_a_cached_study(installed, monkeypatch):
    monkeypatch.setattr("spec_engine.graph.scheduler._WORTH_KEEPING", -1)
    text = """
    let span = 1 m
    analysis d: doubling { span = span }
    sweep s { vary span { values = [2, 3] m }, record { twice = d.twice } }"""
    assert run(text).value("s.table.twice") == [4, 6]
    installed.write_text(PLUGIN.replace("2 * span", "2.5 * span"))
    as_in_a_new_process(monkeypatch)
    assert run(text).value("s.table.twice") == [5, 7.5]


@pytest.mark.slow
def test_code_that_is_edited_after_it_is_loaded_leaves_nothing_in_the_cache(installed, monkeypatch, caplog):
    monkeypatch.setattr("spec_engine.graph.scheduler._WORTH_KEEPING", -1)
    text = "analysis d: doubling { span = 2 m }"
    loaded = spec_engine.loads(text)
    time.sleep(0.02)  # a file's time is coarser than the clock
    installed.write_text(PLUGIN.replace("2 * span", "3.0 * span"))
    assert loaded.run().value("d.twice") == 4
    assert "what rests on doubling is not being cached" in caplog.text
    as_in_a_new_process(monkeypatch)
    assert run(text).value("d.twice") == 6


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ("double, self.span", "double, [self.span]", "cannot take list"),
        ("double, self.span", "double, (Node.of(double, 1),)", "a node inside another value"),
        ("double, self.span", "double, spam=1", "doubling.py:22"),
        ('{"twice": Node.of(double, self.span)}', "Results(Node.of(double, 1), 0)", "must be a subclass of `Plan`"),
    ],
)
def test_a_mistake_in_another_packages_plan_is_an_error_at_its_analysis(installed, right, wrong, words):
    installed.write_text(PLUGIN.replace(right, wrong))
    error = only_error("analysis d: doubling { span = 2 m }")
    assert "`doubling` cannot be used" in error and words in error


@pytest.mark.slow
def test_a_mistake_in_its_conclusion_passes_nothing(installed):
    installed.write_text(PLUGIN.replace('outputs["twice"]', 'outputs["thrice"]'))
    result = run("analysis d: doubling { span = 2 m }\nconstraint c { require d.twice > 1 m }")
    assert result.verdicts == {"c": "incomplete"} and "has the key 'thrice'" in str(result)


def test_the_manuals_former_imports_give_what_the_plugin_module_does():
    former = {
        "solvers.common": ["SolverError"],
        "spec_engine.analyses.base": ["Analysis", "figures", "result"],
        "spec_engine.analyses.exhibits": ["Figures"],
        "spec_engine.graph.nodes": ["Node"],
        "spec_engine.language.doubts": ["Doubt"],
        "spec_engine.language.kinds": ["LENGTH", "Measure"],
        "spec_engine.model.fields": ["model", "required"],
    }
    for module, names in former.items():
        for name in names:
            assert getattr(import_module(module), name) is getattr(plugin, name)
