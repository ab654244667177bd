"""Judging one `require`."""

import math
from functools import partial

from attrs import evolve

from spec_engine.checks.governing import governing_comparison, governing_row, governing_tolerance, without_a_row
from spec_engine.checks.verdicts import Requirement, Verdict
from spec_engine.language import columns, operators, syntax
from spec_engine.language.diagnostics import BadValueError, InputError
from spec_engine.language.interpreter.conditions import compared
from spec_engine.language.interpreter.evaluator import Evaluator
from spec_engine.language.kinds import BOOLEAN
from spec_engine.language.scopes import Scope
from spec_engine.language.source import Span
from spec_engine.language.units import NONE
from spec_engine.language.values import ListValue, Missing, Quantity, Value, missing_in, noun, spreading
from spec_engine.language.workings import Role, Working

_TURNED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


def judge(evaluator: Evaluator, statement: syntax.Require, scope: Scope, name: str) -> list[Requirement]:
    """One requirement, or two for `low <= x <= high`. One on whole lists is that of the row which governs."""
    found: list[Requirement] = []

    def compute() -> Value:
        try:
            found.extend(_requirements(evaluator, statement, scope))
        except InputError as error:
            cause = evaluator.report(error, statement.condition.span, scope).cause
            found.append(Requirement(verdict=Verdict.INCOMPLETE, span=statement.span, cause=cause))
        if any(requirement.verdict is Verdict.FAIL for requirement in found):
            return False
        return next((Missing(requirement.cause) for requirement in found if requirement.cause), True)

    formula = Span(statement.span.source, statement.condition.span.start, statement.span.end)
    working = Working(
        name,
        Role.REQUIREMENT,
        scope,
        span=statement.span,
        compute=compute,
        formula=formula,
        expression=statement.condition,
    )
    evaluator.force(working)
    return [evolve(requirement, working=working, formula=working.formula_text()) for requirement in found]


def _requirements(evaluator: Evaluator, statement: syntax.Require, scope: Scope) -> list[Requirement]:
    condition = syntax.without_brackets(statement.condition)
    relations = condition.relations if isinstance(condition, syntax.Comparison) else ()
    if statement.tolerance and relations != ("==",):
        raise InputError("`within` goes only with `==`", "move the tolerance into the limit", statement.tolerance.span)
    if not isinstance(condition, syntax.Comparison) or "!=" in relations:
        return [_holds(statement, evaluator.evaluate_cells(BOOLEAN, "`require`", condition, scope))]
    operands = compared(evaluator, condition, scope)
    if statement.tolerance:
        tolerance = evaluator.evaluate(statement.tolerance, scope)
        return [_within(statement, statement.tolerance, operands[0], operands[1], tolerance)]
    if len(operands) == 2:
        return [_compare(statement, operands[0], relations[0], operands[1])]
    low, actual, high = operands
    return [_compare(statement, actual, _TURNED[relations[0]], low), _compare(statement, actual, relations[1], high)]


def _holds(statement: syntax.Require, truth: Value) -> Requirement:
    """A requirement that a condition is true, or that each of a list of them is."""
    if columns.is_list(truth) and (gap := without_a_row(truth)):
        truth = gap
    if isinstance(truth, ListValue):
        row = governing_row(truth)
        requirement = _holds(statement, truth.items[row])
        # Where all hold, no row is closer to failing than another.
        return requirement if requirement.verdict is Verdict.PASS else evolve(requirement, row=row + 1)
    return _decided(statement, truth, truth, "==", True)


def _decided(statement: syntax.Require, truth: Value, actual: Value, relation: str, limit: Value) -> Requirement:
    if truth is True:
        verdict = Verdict.PASS
    elif truth is False:
        verdict = Verdict.FAIL
    else:
        verdict = Verdict.INCOMPLETE
    cause = truth.cause if isinstance(truth, Missing) else ""
    return Requirement(verdict=verdict, span=statement.span, actual=actual, relation=relation, limit=limit, cause=cause)


def _undecided(statement: syntax.Require, gap: Missing, actual: Value, relation: str, limit: Value) -> Requirement:
    """A requirement on lists of which no row can be judged."""
    if columns.is_list(actual):
        actual = gap.standing_for(columns.example_cell(actual))
    if columns.is_list(limit):
        limit = gap.standing_for(columns.example_cell(limit))
    return _decided(statement, gap, actual, relation, limit)


def _cell(operand: Value, row: int) -> Value:
    return columns.cell_at(columns.with_its_cells(operand), row)


def _compare(statement: syntax.Require, actual: Value, relation: str, limit: Value) -> Requirement:
    """A requirement that compares two values. Its margin is the excess over the limit, as a share of that."""
    truth = columns.compare(relation, actual, limit)
    if columns.is_compared_by_cell(relation, actual, limit):
        if gap := without_a_row(truth):
            return _undecided(statement, gap, actual, relation, limit)
        assert isinstance(truth, ListValue)
        row = governing_comparison(truth, actual, relation, limit)
        return evolve(_compare(statement, _cell(actual, row), relation, _cell(limit, row)), row=row + 1)
    requirement = _decided(statement, truth, actual, relation, limit)
    if not isinstance(actual, Quantity) or not isinstance(limit, Quantity) or limit.value == 0:
        return requirement
    excess = 0.0
    if not operators.same_number(actual.value, limit.value):
        excess = (actual.value - limit.value) / abs(limit.value)
    if relation == "==":
        return evolve(requirement, margin=_finite(-abs(excess))) if excess else requirement
    return evolve(requirement, margin=_finite(excess if ">" in relation else -excess))


def _within(
    statement: syntax.Require, written: syntax.Expression, actual: Value, limit: Value, given: Value
) -> Requirement:
    """A requirement `actual == limit within given`. Its margin is the share of the tolerance that is to spare."""
    if any(map(columns.is_list, (actual, limit, given))):
        return _within_by_cell(statement, written, actual, limit, given)
    tolerance = spreading(partial(_absolute_tolerance, written), actual, limit, given)
    if not (isinstance(tolerance, Quantity) and isinstance(actual, Quantity) and isinstance(limit, Quantity)):
        return _decided(statement, missing_in(tolerance) or Missing("no tolerance"), actual, "==", limit)
    spare = _spare(actual, limit, tolerance)
    margin = _finite(spare / tolerance.value) if tolerance.value else None
    return evolve(_decided(statement, spare >= 0, actual, "==", limit), tolerance=tolerance, margin=margin)


def _within_by_cell(
    statement: syntax.Require, written: syntax.Expression, actual: Value, limit: Value, given: Value
) -> Requirement:
    tolerances = columns.by_cell(partial(_absolute_tolerance, written), None, actual, limit, given)
    truths = columns.by_cell(lambda *row: _spare(*row) >= 0, None, actual, limit, tolerances)
    if gap := without_a_row(truths):
        return _undecided(statement, gap, actual, "==", limit)
    assert isinstance(truths, ListValue)
    row = governing_tolerance(truths, actual, limit, tolerances)
    return evolve(_within(statement, written, _cell(actual, row), _cell(limit, row), _cell(given, row)), row=row + 1)


def _spare(actual: Quantity, limit: Quantity, tolerance: Quantity) -> float:
    """How much of an absolute tolerance is left."""
    spare = tolerance.value - abs(actual.value - limit.value)
    return 0.0 if abs(spare) <= operators.NOISE * max(abs(actual.value), abs(limit.value)) else spare


def _absolute_tolerance(written: syntax.Expression, actual: Value, limit: Value, tolerance: Value) -> Value:
    """A tolerance in the limit's dimension. One in % is a share of the limit."""
    operators.comparable(actual, limit)
    if not isinstance(limit, Quantity):
        raise InputError(f"`within` compares quantities, but this is {noun(limit)}")
    if not isinstance(tolerance, Quantity):
        raise InputError(f"a tolerance is a quantity, but this is {noun(tolerance)}", span=written.span)
    unit = tolerance.shown_unit
    size = tolerance.value - unit.offset
    if size < 0:
        raise BadValueError("a tolerance cannot be negative", span=written.span)
    if unit.text in ("%", "percent"):
        if limit.dimension == NONE and isinstance(syntax.without_brackets(written), syntax.Arithmetic):
            advice = "write one figure in % for a share of the limit, or in points for an absolute tolerance"
            raise InputError("this tolerance could be relative or absolute", advice, written.span)
        operators.refuse_celsius(limit)
        return Quantity(size * abs(limit.value), limit.dimension, limit.unit)
    if tolerance.dimension != limit.dimension:
        advice = f"write it in {limit.shown_unit.text or 'points'}, or in % of the limit"
        raise InputError(
            f"the tolerance needs to be {noun(limit)}, but this is {noun(tolerance)}", advice, written.span
        )
    return Quantity(size, limit.dimension, None if unit.offset else tolerance.unit)


def _finite(margin: float) -> float | None:
    # Adding zero turns -0.0 into 0.0.
    return margin + 0.0 if math.isfinite(margin) else None
