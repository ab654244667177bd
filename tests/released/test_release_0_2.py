"""What was written for release 0.2.0, or stored by it, still works. Nothing in its folder may be edited.

The expected values are that release's own, so they show only what has changed since.
"""

import gzip
import json
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import spec_engine
from helpers import mspec
from spec_engine.review.difference import compare
from spec_engine.review.verification import verify

pytestmark = pytest.mark.slow

RELEASE = Path(__file__).parent / "0.2.0"
SPECS = sorted(RELEASE.glob("examples/*/*.mspec"))
QUICK = [spec for spec in SPECS if spec.with_name("result.json.gz").exists()]
# By example: the check, its results that have been corrected, and words of the reason that `verify` must give.
CORRECTED = {
    "cargo_ship": (
        "marks",
        {"aft_deficiency", "forward_deficiency", "aft_sheer_share", "aft_counted", "forward_counted"},
        "belongs to its own half of the sheer",
    ),
    "hybrid_ferry": (
        "efficiency",
        {"starts", "phase_by_order", "phase_by_delivery", "earliest_phase"},
        "Where a rule does not apply",
    ),
}


def figures(value, path=()):
    """Each number, truth and word of a result, by its path."""
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            if key != "cause":
                yield from figures(item, (*path, key))
    else:
        yield path, value


def differs(stored, fresh):
    return fresh != (pytest.approx(stored, rel=1e-6, abs=1e-6) if isinstance(stored, float) else stored)


def is_rounding(path, then, now):
    """Whether a point of a bending curve is zero in both results, as `verify` counts it: below 1e-9 of the greatest."""
    if path[0] != "analyses" or "bending" not in path:
        return False
    greatest = max(abs(then[(*path[:3], name, "value")]) for name in ("max_sagging", "max_hogging"))
    return max(abs(then[path]), abs(now[path])) <= 1e-9 * greatest


def promised(result):
    checks = {
        check["name"]: {
            "verdict": check["verdict"],
            "results": check.get("results", {}),
            "overridden": check.get("overridden", []),
        }
        for check in result["checks"]
    }
    return dict(figures({"checks": checks, **{key: result[key] for key in ("verdict", "values", "analyses")}}))


@pytest.mark.parametrize("spec", SPECS, ids=lambda spec: spec.stem)
def test_its_examples_have_no_errors(spec):
    assert mspec("check", spec).exit_code == 0


@pytest.mark.parametrize("spec", QUICK, ids=lambda spec: spec.stem)
def test_its_results_are_given_again(spec):
    stored = json.loads(gzip.decompress(spec.with_name("result.json.gz").read_bytes()))
    fresh = spec_engine.run(spec).to_dict()
    assert stored.keys() <= fresh.keys()
    now = promised(fresh)
    then = promised(stored)
    changed = [path for path, figure in then.items() if path not in now or differs(figure, now[path])]
    changed = [path for path in changed if path not in now or not is_rounding(path, then, now)]
    owner, names, words = CORRECTED.get(spec.stem, ("", set(), ""))
    assert {path[:4] for path in changed} == {("checks", owner, "results", name) for name in names}

    verified = verify(stored, fresh, 1e-6, [])
    assert len(verified.faults) == len(names) and not verified.unexplained
    assert words in str(verified) and ("corrected in 0.3.0" in str(verified)) == bool(names)
    assert compare(stored, fresh, ("old", "new")).flips == []


def test_the_script_of_its_manual_runs(here):
    shutil.copy(RELEASE / "examples/barge/barge.mspec", here)
    names = runpy.run_path(str(RELEASE / "python/script.py"))
    assert names["gm"] > 0.15 and "heel [deg]" in names["levers"] and (here / "barge.html").exists()


def test_the_plug_in_of_its_manual_runs(here):
    shutil.copytree(RELEASE / "python", here, dirs_exist_ok=True)
    install = ["-m", "pip", "install", "./towing", "--target", "site", "--no-index", "--no-build-isolation"]
    run = ["-c", "from spec_engine.cli import main; main()", "run", "tow.mspec", "--html", "tow.html"]
    for words in (install, run):
        ran = subprocess.run(
            [sys.executable, *words], env=os.environ | {"PYTHONPATH": "site"}, capture_output=True, text=True
        )
        assert ran.returncode == 0, ran.stderr
    assert "Verdict: PASS" in ran.stdout and "Sag at the middle" in (here / "tow.html").read_text("utf-8")
