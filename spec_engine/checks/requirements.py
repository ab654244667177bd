"""Judging one `require`."""

import math
from functools import partial

from attrs import evolve

from spec_engine.checks.verdicts import Requirement, Verdict
from spec_engine.language import operators, syntax
from spec_engine.language.diagnostics import BadValueError, InputError
from spec_engine.language.interpreter.evaluator import Evaluator
from spec_engine.language.interpreter.expressions import compared
from spec_engine.language.kinds import BOOLEAN
from spec_engine.language.scopes import Scope
from spec_engine.language.source import Span
from spec_engine.language.units import NONE
from spec_engine.language.values import Missing, Quantity, Value, missing_in, noun, spreading
from spec_engine.language.workings import Role, Working

_TURNED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


def judge(evaluator: Evaluator, statement: syntax.Require, scope: Scope, name: str) -> list[Requirement]:
    """One requirement, or two for `low <= x <= high`."""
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
        truth = evaluator.evaluate_as(BOOLEAN, "`require`", condition, scope)
        return [_decided(statement, truth, truth, "==", True)]
    operands = compared(evaluator, condition, scope)
    if statement.tolerance:
        return [_within(evaluator, statement, statement.tolerance, scope, *operands)]
    if len(operands) == 2:
        return [_compare(statement, operands[0], relations[0], operands[1])]
    low, actual, high = operands
    return [_compare(statement, actual, _TURNED[relations[0]], low), _compare(statement, actual, relations[1], high)]


def _decided(statement: syntax.Require, truth: Value, actual: Value, relation: str, limit: Value) -> Requirement:
    if truth is True:
        verdict = Verdict.PASS
    elif truth is False:
        verdict = Verdict.FAIL
    else:
        verdict = Verdict.INCOMPLETE
    cause = truth.cause if isinstance(truth, Missing) else ""
    return Requirement(verdict=verdict, span=statement.span, actual=actual, relation=relation, limit=limit, cause=cause)


def _compare(statement: syntax.Require, actual: Value, relation: str, limit: Value) -> Requirement:
    """A requirement that compares two values. Its margin is the excess over the limit, as a share of that."""
    truth = spreading(partial(operators.compare, relation), actual, limit)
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
    evaluator: Evaluator,
    statement: syntax.Require,
    written: syntax.Expression,
    scope: Scope,
    actual: Value,
    limit: Value,
) -> Requirement:
    """A requirement `actual == limit within …`. Its margin is the share of the tolerance that is to spare."""
    tolerance = spreading(partial(_absolute_tolerance, written), actual, limit, evaluator.evaluate(written, scope))
    if not (isinstance(tolerance, Quantity) and isinstance(actual, Quantity) and isinstance(limit, Quantity)):
        return _decided(statement, missing_in(tolerance) or Missing("no tolerance"), actual, "==", limit)
    spare = tolerance.value - abs(actual.value - limit.value)
    if abs(spare) <= operators.NOISE * max(abs(actual.value), abs(limit.value)):
        spare = 0.0
    margin = _finite(spare / tolerance.value) if tolerance.value else None
    return evolve(_decided(statement, spare >= 0, actual, "==", limit), tolerance=tolerance, margin=margin)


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
