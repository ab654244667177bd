"""Work on whole lists. The reference is the same formula taken row by row, or else plain arithmetic."""

import math
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spec_engine
from helpers import only_error, requirements, run, value, verdict
from spec_engine.language.cells import Cells
from spec_engine.language.kinds import BOOLEAN, LENGTH, ListOf, Measure
from spec_engine.language.table_kinds import TableOf
from spec_engine.language.values import Missing, Quantity

CASES = """let t = table {
| name | p   | depth [m] | wet   |
| "a"  | 0.5 | 2         | true  |
| "b"  | 0.3 |           | false |
| "c"  | 0.2 | -4        | true  |
}
"""


def cells_of(result, name, count):
    """Each cell of a list in SI, or None where it is missing."""
    cells = []
    for place in range(1, count + 1):
        try:
            cells.append(result.value(f"item({name}, {place})"))
        except spec_engine.MissingValueError:
            cells.append(None)
    return cells


def cells(expression, text=CASES):
    result = run(f"{text}let found = {expression}")
    return cells_of(result, "found", len(result.value("[0 for cell in found]")))


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("[1, 2] m + [10, 20] cm", [1.1, 2.2]),
        ("[1 m, 200 mm] - 1 m", [0, -0.8]),
        ("6 / [1, 2]", [6, 3]),
        ("2^[1, 3]", [2, 8]),
        ("([4, 9] m^2)^0.5", [2, 3]),
        ("[0.1, 0.2] + 0.2 - 0.3 == 0", [True, False]),
        ("1 < [1, 2, 3] <= 2", [False, True, False]),
        ("t.p * t.depth", [1, None, -0.8]),
        ('t.name == "b"', [False, True, False]),
        ('t.name in ["a", "c"]', [True, False, True]),
        ("lesser(t.depth, 1 m)", [1, None, -4]),
        ("greater(0.25, t.p)", [0.5, 0.3, 0.25]),
        ("round([1.26, 2.5] m, to = 1 dm)", [1.3, 2.5]),
        ("interpolate([0, 1], [0, 10], [0.5, 2, 1])", [5, None, 10]),
        ("curve([0, 2] s, [0, 4] m)(0 s .. 3 s step 1 s)", [0, 2, 4, None]),
        ("([1, 2] * (1, 2, 3) m + (0, 0, 1) m).z", [4, 7]),
        ('[date("2025-01-01"), date("2025-01-03")] - date("2025-01-01")', [0, 2 * 86400]),
        ('if t.name == "c" then "port" else t.name', ["a", "b", "port"]),
        ("filter(t.depth, t.wet)", [2, -4]),
        ("filter(t, t.p < 0.4).depth", [None, -4]),
        ("filter(t, [given(x) for x in t.depth]).p", [0.5, 0.2]),
        ("filter(t.p, t.p > 1) + 1", []),
    ],
)
def test_a_formula_takes_lists_cell_by_cell(expression, expected):
    assert cells(expression) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("if t.wet then t.depth else 0 m", [2, 0, -4]),
        ("if t.wet then -(2 * t.depth) / 4 + 1 m else 0 m", [0, 0, 3]),
        ("if t.wet then (2 * (t.depth / 1 m)) m else 0 m", [4, 0, -8]),
        ("if t.wet and t.depth > 0 m then sqrt(t.depth / 2 m) else 7", [1, 7, 7]),
        ("if t.wet then 1 / (t.p - 0.3) else 0", [5, 0, -10]),
        ('if t.wet then t.p else missing("not solved")', [0.5, None, 0.2]),
        ("if t.p > 1 then t.p + none else t.p", [0.5, 0.3, 0.2]),
        ("if t.p > 1 then item([1], 0) else t.p", [0.5, 0.3, 0.2]),
        ("not t.wet or t.depth > 0 m", [True, True, False]),
        ("t.depth > 0 m or true", [True, None, True]),
        ("if t.depth > 0 m then 1 else 1", [1, None, 1]),
    ],
)
def test_a_missing_cell_spoils_only_the_rows_that_take_it(expression, expected):
    assert cells(expression) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        ("sum(t.p * t.depth)", "<spec>:4 is blank"),
        ("min(t.depth + 1 m)", "<spec>:4 is blank"),
        ("max(lesser(t.depth, 0 m))", "<spec>:4 is blank"),
        ("all(t.depth < 9 m)", "<spec>:4 is blank"),
        ("any(t.depth > 0 m)", "<spec>:4 is blank"),
        ("count(filter(t, t.depth > 0 m))", "<spec>:4 is blank"),
        ("sum(filter(t.depth, t.p > 0.25))", "<spec>:4 is blank"),
        ("item(abs(2 * t.depth), 2)", "<spec>:4 is blank"),
        ("max(ln(t.p - 0.3))", "not a finite number in row 2"),
        ("min(1 / (t.p - 0.2))", "not a finite number in row 3"),
        ("count(filter(t, sqrt(t.p - 0.4) > 0))", "not a finite number in row 2"),
        ("sum(interpolate([0.25, 1], [1, 2], t.p))", "0.2 is outside the range"),
        ("sum([1e308, 1e308, 1])", "not a finite number"),
        ("sum([1e308, 1e308, 1, 1] + 0)", "not a finite number"),
    ],
)
def test_nothing_drops_a_missing_cell_in_silence(expression, cause):
    with pytest.raises(spec_engine.MissingValueError, match=cause):
        value(expression, CASES)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("min(t.p, 0.4)", 0.2),
        ("max([1, 5], [2, 3])", 5),
        ("[1, 2] == [1, 3]", False),
        ("[1, 2] != [1, 3]", True),
        ("[1, 2] in [[1, 2], [3, 4]]", True),
        ("given(t.depth)", True),
        ("given(2 * t.depth)", False),
        ("given(-t.depth / 2)", False),
    ],
)
def test_forms_that_take_a_list_as_a_whole_still_do(expression, expected):
    assert value(expression, CASES) == expected


SOLVED = """
vessel v { hull = box((0, 9) m, (-2, 2) m, (0, 3) m) }
analysis h: hydrostatic_table { vessel = v, draughts = [1, 2] m }
"""


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("let x = h.table.kb + h.table.displacement", "cannot add a mass to a length"),
        ("let x = sum(h.table.kb * h.table.kb) + 1 m", "cannot add a length to an area"),
        ("let x = h.table.kb > 1 t", "cannot compare a length with a mass"),
        ("let x = sin(h.table.kb)", "each item of `x` of sin needs an angle"),
        ("let x = lesser(h.table.kb, 1)", "cannot compare a length with a plain number"),
        ("let x = if h.table.kb > 1 m then h.table.kb else 0", "one branch of this `if` is a length"),
        ("let x = if h.table.kb then 1 else 0", "each item of `if` needs true or false"),
        ("let x = sum(filter(h.table, h.table.kb > 1 m).kb) + 1 t", "cannot add a mass to a length"),
        ("let x = false and h.table.kb > 1 m", "write the list first"),
        ("let x = (2 m)^[1, 2]", "a dimension of its own"),
        ("let x = [20, 30] degC + [1, 2] degC", "cannot add two temperatures"),
        ("constraint c { require h.table.kb <= 3 t }", "cannot compare a length with a mass"),
    ],
)
def test_dimensions_are_checked_before_any_solver_starts(line, message):
    assert message in only_error(SOLVED + line)


@pytest.mark.parametrize(
    "expression",
    [
        "t.p + two",
        "t.p < two",
        "lesser(t.p, two)",
        "if t.wet then two else 0",
        "t.wet or two > 0",
        "filter(t, two > 0)",
    ],
)
def test_lists_of_different_lengths_are_a_located_error(expression):
    error = only_error(f"{CASES}let two = [1, 2]\nlet x = {expression}")
    assert error.startswith("<spec>:8:9: error:") and "one has 3 items and another has 2" in error


def test_lengths_that_only_a_solver_shows_to_differ_make_a_requirement_incomplete():
    assert verdict("h.table.kb + [1, 2, 3] m > 0 m", SOLVED) == "incomplete"


@pytest.mark.parametrize(
    "formula",
    [
        "all(x > 0)",
        "count(filter(x, not sin(x * 1 rad) > 0.9 and x < 9))",
        "sum(if x > 1 then weights else 0)",
        "item(if 0 < x <= 1 then 5 else 6, 1)",
        "sum([y for y in exp(x) + 1])",
        "any(x in [1, 2])",
    ],
)
def test_a_function_is_checked_without_knowing_whether_it_will_be_given_a_list(formula):
    assert value("f([1, 2])", f"let weights = [3, 4]\nlet f(x) = {formula}")


@pytest.mark.parametrize(
    ("condition", "expected", "row"),
    [
        ("t.p <= 0.6", "pass", 1),
        ("t.p >= [0.1, 0.29, 0.1]", "pass", 2),
        ("t.p > 0", "pass", 3),
        ("t.p >= 0.4", "fail", 3),
        ("t.depth <= 9 m", "incomplete", 2),
        ("2 * t.depth <= 9 m", "incomplete", 2),
        ("t.depth >= 0 m", "fail", 3),
        ("1 / (t.p - 0.3) > -99", "incomplete", 2),
        ("t.wet", "fail", 2),
        ("t.depth != 0 m", "incomplete", 2),
        ("t.p == [0.5, 0.31, 0.2] within 5 %", "pass", 2),
        ("t.p == 0.4 within 15 points", "fail", 3),
        ("t.depth == 0 m within 9 m", "incomplete", 2),
    ],
)
def test_a_requirement_on_lists_is_that_of_its_governing_row(condition, expected, row):
    (requirement,) = requirements(f"{CASES}constraint c {{ require {condition} }}")
    assert (requirement["verdict"], requirement["title"]) == (expected, f"{condition}, row {row}")


@pytest.mark.parametrize(
    "condition", ["none_left > 0", "not none_left > 0", "none_left == 0 within 1", "t.p < none + 1"]
)
def test_a_requirement_with_no_row_to_judge_is_incomplete(condition):
    assert verdict(condition, f"{CASES}let none_left = filter(t.p, t.p > 1)") == "incomplete"


@pytest.mark.slow
def test_a_long_column_has_one_short_working():
    spec = spec_engine.loads(
        "let x = 1 .. 50_000\nlet y = ln(x - 2)\nlet z = if x > 2 then y else 0\nconstraint c { require z <= 20 }"
    )
    explained = spec.explain("c")
    assert "50000 in all, 2 missing]" in explained and "row 50000" in explained and len(explained) < 1000
    assert len(spec.run().to_html()) < 20_000


def test_an_analysis_may_give_a_series_or_a_table_as_arrays():
    series = ListOf(Measure("kN")).to_value(np.array([1e3, math.nan, 3e3]), "line.tension")
    assert isinstance(series.items, Cells) and series.items[-1] == Quantity.of(3e3, "kN")
    assert series.items[1].cause == "`line.tension` is not a finite number" and series.items[1].undecided
    kind = TableOf({"depth": LENGTH, "wet": BOOLEAN})
    by_column = kind.to_value({"depth": [2.0, None], "wet": np.array([True, False])}, "cases")
    by_row = kind.to_value([{"depth": 2.0, "wet": True}, {"depth": None, "wet": False}], "cases")
    assert isinstance(by_column.columns["depth"].items[1], Missing) and by_column.columns["wet"].items[0] is True
    assert by_column.columns["wet"] == by_row.columns["wet"]


# Formulas of plain numbers, in which `@a` and `@b` stand for columns, or for the cells of one row.
_FUNCTIONS = ["abs", "sqrt", "exp", "ln", "log10", "round", "floor", "ceil", "-"]
_FORMS = [
    "({} + {})",
    "({} - {})",
    "({} * {})",
    "({} / {})",
    "lesser({}, {})",
    "greater({}, {})",
    "(({})^2 + ({})^0.5)",
    "(sin({} * 90 deg) + tan({} * 45 deg))",
    "((asin({}) + acos({})) / 1 rad)",
    "(atan({}, {}) / 1 rad)",
    "(interpolate([-1, 0, 2], [3, 1, 2], {}) + curve([-1, 0, 2], [3, 1, 2])({}))",
]
_CELLS = ["", "0", "1", "-1", "0.1", "0.3", "0.5", "2", "2.5", "-0.75", "800", "1.0000000000001"]


def _formula(random, depth):
    """A formula that gives a list, if its columns are lists."""
    if depth == 0:
        return random.choice(["@a", "@b"])
    match random.randrange(4):
        case 0:
            return f"{random.choice(_FUNCTIONS)}({_formula(random, depth - 1)})"
        case 1:
            branches = _operand(random, depth - 1), _operand(random, depth - 1)
            return f"(if {_condition(random, depth - 1)} then {branches[0]} else {branches[1]})"
    operands = [_formula(random, depth - 1), _operand(random, depth - 1)]
    random.shuffle(operands)
    return random.choice(_FORMS).format(*operands)


def _operand(random, depth):
    if random.random() < 0.4:
        return random.choice(["0", "1", "0.3", "(-2)"])
    return _formula(random, random.randint(0, depth))


def _condition(random, depth):
    left = _formula(random, random.randint(0, depth))
    if random.random() < 0.3:
        return f"{left} == 1 {random.choice(['and', 'or', 'and not'])} {_condition(random, 0)}"
    return f"{left} {random.choice(['<', '<=', '>', '>='])} {_operand(random, depth)}"


def _tables(rows, folder):
    """The same table, read from a file into arrays and written in the spec."""
    (folder / "t.csv").write_text("name,a,b\n" + "".join(f"x,{a},{b}\n" for a, b in rows), "utf-8")
    written = "".join(f"| {a} | {b} |\n" for a, b in rows)
    return f'let read = csv("t.csv")\nlet written = table {{\n| a | b |\n{written}}}\n'


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_whole_columns_give_what_the_rows_give_one_by_one(seed, tmp_path):
    random = Random(seed)
    formula = _formula(random, random.randint(1, 3))
    rows = [("0.2", "1"), *(random.choices(_CELLS, k=2) for _ in range(random.randrange(9)))]
    by_row = formula.replace("@", "row.")
    result = run(
        f"""{_tables(rows, tmp_path)}
        let by_row = [{by_row} + 0 for row in read]
        let from_arrays = {formula.replace("@", "read.")} + 0
        let from_lists = {formula.replace("@", "written.")} + 0
        let given_by_row = [given(x) for x in by_row]
        let given_whole = [given(item(from_arrays, n)) for n in 1 .. count(read)]
        constraint whole {{ require from_arrays <= 1 }}
        constraint each {{ for x in by_row {{ require x <= 1 }} }}
        """,
        tmp_path,
    )
    expected = [
        None if cell is None else pytest.approx(cell, rel=1e-12) for cell in cells_of(result, "by_row", len(rows))
    ]
    assert cells_of(result, "from_arrays", len(rows)) == expected
    assert cells_of(result, "from_lists", len(rows)) == expected
    # `given` is missing for a number that is not finite, which it cannot excuse as it can a blank.
    answers = zip(cells_of(result, "given_whole", len(rows)), cells_of(result, "given_by_row", len(rows)), strict=True)
    assert (False, None) not in list(answers)
    assert result.verdicts["whole"] == result.verdicts["each"]


@pytest.mark.slow
@given(st.lists(st.sampled_from(["0.1", "0.2", "-0.3", "1", "1.000000000007", "1.000000000014", "-1e9"]), min_size=1))
def test_the_sum_and_the_extremes_of_an_array_are_those_of_a_written_list(tmp_path_factory, numbers):
    folder = tmp_path_factory.getbasetemp()
    result = run(_tables([(number, "1") for number in numbers], folder), folder)
    for form in ("sum(@)", "min(@)", "max(@)", "max(0.2, @, @)", "sum(1, filter(@, @ > 0.15))"):
        assert result.value(form.replace("@", "read.a")) == result.value(form.replace("@", "written.a"))


def test_a_cell_that_lesser_or_greater_picks_keeps_the_meaning_of_its_own_unit():
    """A tolerance of 5 % is a share of the limit, whatever it was compared with."""
    assert (
        verdict("[0.12, 0.12] == 0.1 within greater(0, [5, 5] %)")
        == verdict("0.12 == 0.1 within greater(0, 5 %)")
        == "fail"
    )
