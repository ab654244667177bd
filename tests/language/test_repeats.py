"""A costly expression in a loop is not worked out in every round. The reference is a run in which it is."""

import re

import pytest

import spec_engine
from helpers import only_error, run
from spec_engine.language import limits
from spec_engine.language.interpreter import evaluator, expressions, repeats

ROWS = 24
SHIP = """
let t = csv("t.csv")
let spare = 2 t
let double(x) = 2 * x
let share(row, rows) = row.mass / sum(rows.mass)
vessel ship { for n in 1 .. 24 { weight part { mass = n * 1 t, cog = (n * 1 m, 0 m, 1 m) } } }
"""
LOOPS = {
    "comprehension": "let found = [row.mass / sum(t.mass) for row in t]",
    "filter": "let found = [row.n for row in t if row.mass > sum([other.mass for other in t]) / count(t)]",
    "statements": "for row in t { let found = row.mass / (max(t.mass) + spare) }",
    "local name": "for row in t {\n let masses = t.mass\n let found = row.mass / sum(masses)\n}",
    "function": "let found = [share(row, t) for row in t]",
    "two lists": "let u = filter(t, t.n > 2)\nlet found = [share(row, t) - share(row, u) for row in t]",
    "blocks": "let found = [part.mass / sum(ship.weights.mass) for part in ship.weights]",
    "blocks in statements": "for k in [1, 2, 3, 4] { let found = k * sum(ship.weights.mass) }",
    "outer variable": "let found = [sum([row.n * sum(k * t.mass) for row in t]) for k in [1, 2, 3]]",
    "choices": "for k in 1 .. 5 { let found = k * sum([if spare > 3 t then spare else x for x in t.mass]) }",
    "hidden name": "let found = [sum([row.n for row in t]) + row.n for row in filter(t, t.n < 6)]",
    "missing": "for k in 1 .. 5 { let found = k * sum([1 t / (row.n - 7) for row in t]) }",
    "doubted file": 'for k in 1 .. 5 { let found = k * sum(csv("doubted.csv").mass) }',
}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "t.csv").write_text("n,mass [t]\n" + "".join(f"{n},{n * n % 97 + 0.25}\n" for n in range(ROWS)))
    (tmp_path / "doubted.csv").write_text("name;mass [t]\n" + "a;1.025\n" * ROWS)
    return tmp_path


@pytest.fixture(autouse=True)
def _short_lists_count_as_long(monkeypatch):
    monkeypatch.setattr(evaluator, "COSTLY_EFFORT", ROWS // 2)
    monkeypatch.setattr(repeats, "COSTLY_EFFORT", ROWS // 2)
    monkeypatch.setattr(repeats, "_LONGEST_RUN", ROWS // 2)
    monkeypatch.setattr(repeats, "_KEPT_AT_EACH_END", 2)


def outputs(text, folder):
    spec = spec_engine.loads(text, base_dir=folder)
    result = spec.run()
    return result.to_json(), re.sub(r"\d\d:\d\d", "", result.to_html()), spec.explain("c"), spec.graph()


@pytest.mark.slow
@pytest.mark.parametrize("loop", LOOPS)
def test_the_results_and_the_workings_are_as_if_it_were(loop, folder, monkeypatch):
    text = f"{SHIP}{LOOPS[loop]}\nconstraint c {{ require min(found) <= max(found) }}"
    if "ship." not in LOOPS[loop]:
        text = re.sub("vessel ship.*", "", text)
    reused = outputs(text, folder)
    monkeypatch.setattr(evaluator, "COSTLY_EFFORT", limits.STEPS)
    assert reused == outputs(text, folder)


@pytest.mark.parametrize("loop", ["comprehension", "filter", "statements", "local name", "function", "two lists"])
def test_the_list_is_gone_through_only_a_few_times(loop, folder, monkeypatch):
    lengths = []
    go_through = evaluator.Evaluator.go_through

    def counted(self, *values):
        before = self.effort
        go_through(self, *values)
        lengths.append(self.effort - before)

    monkeypatch.setattr(evaluator.Evaluator, "go_through", counted)
    run(re.sub("vessel ship.*", "", SHIP) + LOOPS[loop], folder)
    # In every round of both passes, it would be twice as much or more.
    assert sum(lengths) < ROWS * ROWS


def test_a_plural_is_gathered_only_a_few_times_and_its_uses_are_shared(folder, monkeypatch):
    reached = []
    member = expressions.member
    monkeypatch.setattr(expressions, "member", lambda *arguments: reached.append(1) or member(*arguments))
    result = run(SHIP + "for part in ship.weights { let found = part.mass / sum(ship.weights.mass) }", folder)
    assert result.value("sum(found)") == pytest.approx(1)
    assert len(reached) < ROWS * ROWS
    assert sum(len(working.uses) for working in result._evaluation.evaluator.finished) < ROWS * ROWS


@pytest.mark.slow
def test_many_calls_are_shared_between_rounds_which_still_do_not_rest_on_each_other(monkeypatch):
    monkeypatch.setattr(limits, "STEPS", 50_000)
    spec = spec_engine.loads(
        "let double(x) = 2 * x\nlet all = 1 .. 400\nfor k in 1 .. 20 { let found = k * sum([double(y) for y in all]) }"
    )
    assert spec.run().value("sum(found)") == 210 * 400 * 401
    assert not re.search("<-.*found", spec.graph())


def test_a_mistake_that_is_harmless_in_one_round_is_still_found_in_a_later_one():
    text = "let all = 1 .. 30\nlet found = [if k < 5 then 0 else sum([item(all, n - 1) for n in all]) for k in 1 .. 5]"
    assert "there is no item 0" in only_error(text)
