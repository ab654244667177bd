"""What holds for every shipped rule."""

import re

import pytest

from helpers import ROOT, mspec
from spec_engine.checks.packs import pack_files, shipped_rules
from spec_engine.language import syntax
from spec_engine.marine.analysis_types import BUILT_IN
from spec_engine.report.introspection.reference import built_in_functions
from spec_engine.reservations.codes import CODES
from spec_engine.review.corrections import CORRECTIONS, REWORDED


@pytest.mark.parametrize("name", shipped_rules())
def test_a_rule_says_which_inputs_are_the_regulations_and_each_input_clause_tests_one_thing(name):
    rule = shipped_rules()[name]
    assert any(isinstance(one, syntax.Field) and one.name.text == "prescribed" for one in rule.body)
    for block in (one for one in syntax.nodes_in(rule) if isinstance(one, syntax.Block)):
        if block.name and block.name.text.startswith("inputs"):
            conditions = [one.condition for one in block.body if isinstance(one, syntax.Require)]
            for condition in (one for one in conditions if getattr(one, "operator", "") == "and"):
                names = {one.text for one in syntax.nodes_in(condition) if isinstance(one, syntax.Name)}
                assert len(names) == 1, f"{block.name.text} is more than the range of one value"


def texts(pattern, *folders):
    return " ".join(path.read_text("utf-8") for folder in folders for path in (ROOT / folder).rglob(pattern))


def test_the_codes_that_are_raised_are_those_that_are_listed_and_each_is_tested():
    raised = set(re.findall(r'code = "(\w+)"', texts("*.mspec", "specs/rules")))
    raised |= set(re.findall(r'Doubt\(\s*(?:code=)?"(\w+)"', texts("*.py", "spec_engine")))
    assert raised == set(CODES)
    tests = texts("*.py", "tests")
    assert [code for code in CODES if f'"{code}"' not in tests] == []


def test_the_corrections_name_what_exists():
    assert {name for one in CORRECTIONS for name in one.rules} <= {*shipped_rules(), *pack_files()}
    assert {name for one in CORRECTIONS for name in one.functions} <= set(built_in_functions())
    analyses = {name for one in CORRECTIONS for name in one.analyses}.union(*REWORDED.values())
    assert analyses <= {*BUILT_IN, "sweep", "limit"}
    assert "A hard chine" in " ".join(mspec("describe", "corrections").stdout.split())
