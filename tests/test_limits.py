"""Past a limit, the refusal names it, in a process that may not have more than 2 GB."""

import gzip
import re
import struct
import subprocess
import sys
from pathlib import Path

import pytest

from helpers import ROOT, only_error, value
from spec_engine.language import limits
from spec_engine.language.interpreter.evaluator import Evaluator

resource = pytest.importorskip("resource")
CAPPED = """import resource, sys, spec_engine
resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
for path in sys.argv[1:]:
    try:
        spec_engine.run(path)
    except spec_engine.SpecError as error:
        print(path, error.diagnostics[-1].message)
"""
TOO_LARGE = {
    "file": ('let a = mesh("huge.stl", unit = 1 m)', "1 GiB"),
    "packed": ('let a = csv("bomb.csv.gz")', "128 MiB"),
    "spec": ("let a = 1\n" * 200_001, "2,000,000"),
    "nesting": (f"let a = {'(' * 10_000}1{')' * 10_000}", "100 brackets"),
    "chain": (f"let a = {'1 + ' * 10_000}1", "nested too deeply"),
    "imports": ('import "1.part"', "50 files deep"),
    "range": ("let a = 1 .. 1e12 step 1", "1,000,000"),
    "list": ("let n = 1 .. 1e4 step 1\nlet a = [x + y for x in n for y in n]", "1,000,000"),
    "loop": ("for x in 1 .. 5e5 step 1 { let a = x }", "steps of work"),
    "cells": ('let a = csv("wide.csv")', "2,000,000 cells"),
    "faces": ('let a = mesh("fine.stl", unit = 1 m)', "2,000,000"),
    "variants": (
        "let a = 1, let b = 1\nsweep s { vary a { values = 1 .. 1e3 step 1 }, vary b { values = 1 .. 1e3 step 1 } }",
        "200,000",
    ),
}


@pytest.mark.slow
def test_each_limit_under_a_cap_on_memory(here):
    for name, size in (("huge.stl", limits.FILE_BYTES + 1), ("fine.stl", 84 + 50 * (limits.FACES + 1))):
        with Path(name).open("wb") as file:
            file.write(bytes(80) + struct.pack("<I", limits.FACES + 1))
            file.truncate(size)
    Path("bomb.csv.gz").write_bytes(gzip.compress(bytes(1 << 24)) * 300)
    Path("wide.csv").write_text("a,b\n" + "1,2\n" * 1_000_000)
    for number in range(1, 60):
        Path(f"{number}.part").write_text(f'import "{number + 1}.part"')
    for name, (text, _) in TOO_LARGE.items():
        Path(name).write_text(text)
    ran = subprocess.run([sys.executable, "-c", CAPPED, *TOO_LARGE], capture_output=True, text=True, check=True)
    said = dict(line.split(" ", 1) for line in ran.stdout.splitlines())
    assert {name: words in said[name] for name, (_, words) in TOO_LARGE.items()} == dict.fromkeys(TOO_LARGE, True)


def chain(first, line, count=40):
    return first + "\n" + "".join(line.format(n=n + 1, last=n, far=2 ** (n + 1)) + "\n" for n in range(count))


LIST_THAT_DOUBLES = chain("let a0 = [1, 2]", "let a{n} = [x for l in [a{last}, a{last}] for x in l]")
SHAPE_THAT_DOUBLES = chain(
    "let a0 = box((0, 1) m, (0, 1) m, (0, 1) m)", "let a{n} = union(a{last}, translate(a{last}, ({far}, 0, 0) m))", 24
)


@pytest.mark.slow
def test_a_flat_list_and_a_shape_that_double_are_refused_under_a_cap_on_memory(here):
    Path("list").write_text(LIST_THAT_DOUBLES)
    Path("shape").write_text(SHAPE_THAT_DOUBLES)
    ran = subprocess.run([sys.executable, "-c", CAPPED, "list", "shape"], capture_output=True, text=True, check=True)
    assert "1,048,576 items" in ran.stdout and "1,572,864 faces" in ran.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("first", "line"),
    [
        ("let a0 = [1, 1]", "let a{n} = [a{last}, a{last}]"),
        ('let a0 = "text"', "let a{n} = (a{last}, a{last})"),
        ("let a0 = [1, 1 / 0]", "let a{n} = [a{last} * 2, a{last} * 3]"),
        ("let a0 = 1", "let a{n} = [a{last} for k in [1, 2]]"),
        ("let a0 = 1", "for k in [1, 2] {{ let a{n} = a{last} }}"),
        ("let a0 = 1", "let a{n} = table {{\n| x | y |\n| a{last} | a{last} |\n}}"),
    ],
)
def test_a_value_that_holds_the_one_before_it_twice_is_refused(first, line, monkeypatch):
    monkeypatch.setattr(limits, "NESTED_ITEMS", 5000)
    assert "holds the one before it twice" in only_error(chain(first, line))


@pytest.mark.parametrize(
    ("first", "line"),
    [
        ("let f0(x) = x", "let f{n}(x) = f{last}(f{last}(x))"),
        ("let early = f22(1)\nlet f0(x) = x + 1", "let f{n}(x) = f{last}(2 * x) + f{last}(3 * x)"),
        ("let two = [1, 2]\nlet f0(x) = x", "let f{n}(x) = sum([f{last}(x + k) for k in two])"),
        ("let f0(x, k) = k", "let f{n}(x, k) = f{last}(x, f{last}(x, 1) + 1)"),
    ],
)
def test_calls_that_double_are_refused_without_being_made(first, line, monkeypatch):
    made = []
    define = Evaluator.define
    monkeypatch.setattr(Evaluator, "define", lambda *arguments: made.append(1) or define(*arguments))
    assert "20,000,000 steps of work" in only_error(chain(first, line))
    assert len(made) < 2000


@pytest.mark.slow
def test_nested_lists_are_stopped_by_their_steps(monkeypatch):
    monkeypatch.setattr(limits, "STEPS", 50_000)
    assert "steps of work" in only_error("let n = 1 .. 99 step 1\nlet a = [[[x for x in n] for y in n] for z in n]")


@pytest.mark.slow
def test_large_and_ordinary_work_still_runs():
    assert value("f10(0)", chain("let f0(x) = x + 1", "let f{n}(x) = f{last}(f{last}(x))", 10)) == 2**10
    points = "let n = 1 .. 60\nlet grid = [[(x, y, 0) for x in n] for y in n]"
    assert value("sum([point.x for row in grid for point in row if point.y <= 30])", points) == 30 * 60 * 61 / 2


def test_a_name_that_a_function_reads_is_counted_once(monkeypatch):
    monkeypatch.setattr(limits, "STEPS", 30_000)
    text = f"let all(x) = {' + '.join(['one(x)'] * 20)}\nlet one(x) = x * total\nlet total = sum(1 .. 5000)"
    assert value("all(1)", text) == 20 * 5000 * 5001 / 2


def test_the_manual_states_each_limit():
    page = (ROOT / "docs/guide/files.md").read_text("utf-8")
    for name in filter(str.isupper, dir(limits)):
        size = getattr(limits, name)
        assert re.search(rf"\b{size >> 20 if 'BYTES' in name else size:,}\b", page), name
