"""Comparisons, `in`, `and`, `or`, `not` and `if`, on single values and on lists."""

import operator
from itertools import pairwise

import numpy as np

from spec_engine.language import columns, operators, syntax
from spec_engine.language.cells import Cells
from spec_engine.language.diagnostics import InputError
from spec_engine.language.interpreter.evaluator import Evaluator
from spec_engine.language.kinds import BOOLEAN, ListOf
from spec_engine.language.scopes import Scope
from spec_engine.language.values import ListValue, Missing, Quantity, Text, Value, noun, spreading, value_or_like


def compared(evaluator: Evaluator, node: syntax.Comparison, scope: Scope) -> list[Value]:
    """The operands of a comparison."""
    values = [evaluator.evaluate(operand, scope) for operand in node.operands]
    for operand in node.operands:
        if isinstance(operand, syntax.Constant) and operand.value is None:
            raise InputError("nothing can be compared with `none`", "write given(x) or not given(x)")
    if len(node.relations) > 1:
        directions = {relation[0] for relation in node.relations}
        if len(node.relations) > 2 or directions not in ({"<"}, {">"}):
            raise InputError("a chain of comparisons has the form `low <= x <= high`", "split it in two")
    return values


def comparison(evaluator: Evaluator, node: syntax.Comparison, scope: Scope) -> Value:
    operands = compared(evaluator, node, scope)
    if len(operands) == 2 and type(operands[0]) is Quantity and type(operands[1]) is Quantity:
        return operators.compare(node.relations[0], *operands)
    evaluator.go_through(*operands)
    pairs = zip(node.relations, pairwise(operands), strict=True)
    truth, *others = (columns.compare(relation, *pair) for relation, pair in pairs)
    for other in others:
        if columns.is_list(truth) or columns.is_list(other):
            truth = columns.by_cell(operator.and_, lambda left, right: left.array & right.array, truth, other)
        else:
            truth = spreading(operator.and_, truth, other)
    if columns.is_list(truth):
        return ListOf(BOOLEAN).conform(truth, "")
    return columns.of_unknown_shape(BOOLEAN.conform(truth, ""), *operands)


def membership(evaluator: Evaluator, node: syntax.Membership, scope: Scope) -> Value:
    def among(item: Value, items: Value) -> Value:
        if not isinstance(items, ListValue):
            message = f"`in` needs a list, but this is {noun(items)}"
            raise InputError(message, "for the unit, write inch", node.items.span)
        if items.like is not None:
            operators.comparable(item, items.like)
        # Every item is compared, so that a misspelt choice is found wherever it stands.
        matches = [operators.equal(item, other) for other in items.items]
        return any(matches)

    item = evaluator.evaluate(node.item, scope)
    items = evaluator.evaluate(node.items, scope)
    evaluator.go_through(item, items)
    if isinstance(items, Missing):
        items = items.as_a_list()
    # A list may itself be an item of a list of lists.
    choice = value_or_like(columns.example_cell(items))
    if columns.is_list(item) and not isinstance(choice, ListValue | None):
        return columns.by_cell(lambda cell: spreading(among, cell, items), None, item)
    return columns.of_unknown_shape(spreading(among, item, items), item)


def negation(evaluator: Evaluator, node: syntax.Not, scope: Scope) -> Value:
    truth = evaluator.evaluate_cells(BOOLEAN, "`not`", node.operand, scope)
    if columns.is_list(truth):
        return columns.by_cell(operator.not_, lambda truths: ~truths.array, truth)
    return columns.of_unknown_shape(spreading(operator.not_, truth), truth)


def logical(evaluator: Evaluator, node: syntax.Logical, scope: Scope) -> Value:
    """`and` or `or`. The right side counts only where the left does not settle the matter."""
    subject = f"`{node.operator}`"
    is_and = node.operator == "and"
    left = evaluator.evaluate_cells(BOOLEAN, subject, node.left, scope)
    if columns.is_list(left):
        right = evaluator.evaluate_cells(BOOLEAN, subject, node.right, _scope_where(left, is_and, scope))
        if is_and:
            return columns.choose(left, if_true=right, if_false=False, like=False)
        return columns.choose(left, if_true=True, if_false=right, like=False)
    needs_the_right = left is is_and
    if needs_the_right:
        right = _single_right_side(evaluator, node, left, scope)
        return _as_a_truth(right)
    if evaluator.checking:
        _single_right_side(evaluator, node, left, scope.inner(untaken=True))
    return _as_a_truth(left)


def _single_right_side(evaluator: Evaluator, node: syntax.Logical, left: Value, scope: Scope) -> Value:
    """The right side after a single truth. A list cannot stand there, as its length is not known if it is skipped."""
    right = evaluator.evaluate_cells(BOOLEAN, f"`{node.operator}`", node.right, scope)
    if columns.is_list(right) and not columns.may_be_a_list(left):
        message = f"`{node.operator}` has a single condition on its left, and a list of them on its right"
        error = InputError(message, "write the list first, or take `all` or `any` of it")
        return evaluator.report(error, node.right.span, scope)
    return right


def _as_a_truth(value: Value) -> Value:
    return columns.of_unknown_shape(value.standing_for(False), value) if isinstance(value, Missing) else value


def conditional(evaluator: Evaluator, node: syntax.Conditional, scope: Scope) -> Value:
    condition = evaluator.decide(node, scope)
    if not evaluator.checking and isinstance(condition, bool):
        return evaluator.evaluate(node.if_true if condition else node.if_false, scope)
    if_true = evaluator.evaluate(node.if_true, _scope_where(condition, True, scope))
    if_false = evaluator.evaluate(node.if_false, _scope_where(condition, False, scope))
    has_one_list = _are_a_list_and_a_single_value(if_true, if_false)
    if has_one_list and isinstance(condition, Missing):
        condition = condition.as_a_list()
    if columns.is_list(condition):
        like = _common_kind(node, columns.example_cell(if_true), columns.example_cell(if_false), may_differ=False)
        return columns.choose(condition, if_true, if_false, like)
    if has_one_list:
        if_true, if_false = (one.as_a_list() if isinstance(one, Missing) else one for one in (if_true, if_false))
    like = _common_kind(node, if_true, if_false, may_differ=True)
    if isinstance(condition, Missing):
        return columns.of_unknown_shape(condition.standing_for(like), condition, if_true, if_false)
    return if_true if condition else if_false


def _are_a_list_and_a_single_value(first: Value, second: Value) -> bool:
    if value_or_like(first) is None or value_or_like(second) is None:
        return False
    return columns.is_list(first) != columns.is_list(second)


def _scope_where(condition: Value, way: bool, scope: Scope) -> Scope:
    """The scope for what is wanted where the condition goes this way. If it never can, that is only checked."""
    return scope if _may_go(condition, way) else scope.inner(untaken=True)


def _may_go(condition: Value, way: bool) -> bool:
    if isinstance(condition, Missing):
        return condition.undecided
    if not isinstance(condition, ListValue):
        return condition is way
    truths = condition.items
    if isinstance(truths, Cells):
        return bool(np.any(truths.array[truths.present()] == way)) or any(gap.undecided for gap in truths.gaps.values())
    return any(_may_go(truth, way) for truth in truths)


def _common_kind(node: syntax.Conditional, if_true: Value, if_false: Value, may_differ: bool) -> Value | None:
    """A value of the kind that the `if` gives whichever way it goes, if there is one such kind."""
    first = value_or_like(if_true)
    second = value_or_like(if_false)
    if first is not None and second is not None and not operators.same_kind(first, second):
        # A choice by name, such as between heave and roll, may well change the dimension.
        if may_differ and _holds_text(node.condition):
            return None
        message = f"one branch of this `if` is {noun(first)}, and the other is {noun(second)}"
        raise InputError(message, "give both the same dimension; even zero needs its unit", node.if_false.span)
    like = second if first is None else first
    return Text("") if isinstance(like, Text) else like


def _holds_text(node: syntax.Node) -> bool:
    return any(isinstance(inner, syntax.TextLiteral) for inner in syntax.nodes_in(node))
