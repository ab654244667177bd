"""A cached output is keyed on all the code that can change it, and on no other."""

import ast
import sys

import pytest

from solvers.geometry import primitives
from solvers.waves import potentials
from spec_engine.graph import cache, fingerprints
from spec_engine.graph.nodes import Node, Shared
from spec_engine.marine.seakeeping.plans.panel_solve import panel_method
from spec_engine.studies.block import judge_variants


def forget():
    for function in vars(fingerprints).values():
        if hasattr(function, "cache_clear"):
            function.cache_clear()


@pytest.fixture(autouse=True)
def _afresh():
    forget()
    yield
    forget()


def is_changed_by(node, module):
    before = cache._key(node)
    edited = fingerprints._files_of(module.partition(".")[0])[module]
    source = fingerprints._source
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fingerprints, "_source", lambda path: source(path) + b"#" if path == edited else source(path))
        fingerprints.code_fingerprint.cache_clear()
        after = cache._key(node)
    fingerprints.code_fingerprint.cache_clear()
    return after != before


@pytest.mark.parametrize(
    ("module", "matters"),
    [
        ("solvers.waves.potentials", True),
        ("solvers.waves.green", True),
        ("solvers.common", True),
        ("solvers.mooring.catenary", False),
        ("spec_engine.report.formats.html", False),
        ("spec_engine.language.values", False),
    ],
)
def test_a_panel_solve_rests_on_what_it_imports(module, matters):
    assert is_changed_by(Node.of(potentials.solve, 1.0), module) == matters


@pytest.mark.parametrize("wrap", [lambda box: box, lambda box: (1, (box,)), Shared])
def test_the_methods_of_an_input_count_too(wrap):
    box = primitives.box((0, 1), (0, 1), (0, 1))
    assert is_changed_by(Node.of(abs, wrap(box)), "solvers.geometry.solid")
    assert not is_changed_by(Node.of(abs, wrap(1.0)), "solvers.geometry.solid")


def test_a_node_that_runs_others_does_not_rest_on_the_report():
    assert not is_changed_by(Node.of(panel_method, 1), "spec_engine.report.wording")


@pytest.mark.slow
def test_a_study_rests_on_the_analyses_that_it_loads_by_name():
    assert is_changed_by(Node.of(judge_variants, 1), "solvers.operations.markov")


@pytest.mark.slow
def test_the_search_for_imports_finds_all_that_python_does():
    for package in fingerprints.OWN_PACKAGES:
        for module, path in fingerprints._files_of(package).items():
            source = path.read_bytes()
            parsed = set()
            for statement in ast.walk(ast.parse(source)):
                if isinstance(statement, ast.Import):
                    parsed |= {alias.name for alias in statement.names}
                elif isinstance(statement, ast.ImportFrom):
                    assert statement.level == 0, f"{module} has a relative import"
                    parsed |= {statement.module, *(f"{statement.module}.{alias.name}" for alias in statement.names)}
            assert parsed <= fingerprints._imports(source), module


def test_a_library_counts_by_its_version_where_it_is_imported():
    assert "capytaine" in fingerprints.code_reached(frozenset([potentials.__name__])).libraries
    assert "capytaine" not in fingerprints.code_reached(frozenset([primitives.__name__])).libraries
    libraries = fingerprints.code_reached(fingerprints.own_modules()).libraries
    assert [library for library in libraries if not fingerprints._version(library)] == []


@pytest.mark.slow
def test_another_package_is_taken_whole_with_what_it_imports(tmp_path, monkeypatch):
    (tmp_path / "tugs").mkdir()
    (tmp_path / "tugs/__init__.py").write_text("")
    (tmp_path / "tugs/pull.py").write_text(
        "import os; import ropes as r\nif r: from solvers.waves \\\n import spectra\n"
    )
    (tmp_path / "tugs/loaded_by_name.py").write_text("from . import pull\nimport lark")
    (tmp_path / "ropes.py").write_text("STRENGTH = 1")
    monkeypatch.syspath_prepend(tmp_path)
    code = fingerprints.code_reached(frozenset(["tugs.pull"]))
    assert {"tugs.loaded_by_name", "ropes", "solvers.waves.spectra"} <= code.files.keys()
    assert "lark" in code.libraries and "tugs" not in sys.modules


@pytest.mark.slow
@pytest.mark.parametrize(("origin", "is_library"), [(None, True), ('{"url": "file:///ropes"}', False)])
def test_only_a_package_from_an_index_is_known_by_its_version(tmp_path, monkeypatch, origin, is_library):
    site = tmp_path / "site-packages"
    (site / "ropes-1.dist-info").mkdir(parents=True)
    (site / "ropes-1.dist-info/METADATA").write_text("Name: ropes\nVersion: 1\n")
    (site / "ropes-1.dist-info/INSTALLER").write_text("pip")
    if origin:
        (site / "ropes-1.dist-info/direct_url.json").write_text(origin)
    (site / "ropes.py").write_text("STRENGTH = 1")
    (site / "tugs.py").write_text("import ropes")
    monkeypatch.syspath_prepend(site)
    code = fingerprints.code_reached(frozenset(["tugs"]))
    assert ("ropes" in code.libraries, "ropes" in code.files) == (is_library, not is_library)
