"""What each form of expression means."""

import math
import re
from datetime import date
from functools import partial
from itertools import pairwise

from attrs import evolve

from spec_engine.language import operators, syntax
from spec_engine.language.diagnostics import InputError
from spec_engine.language.doubts import Doubt
from spec_engine.language.interpreter import calls
from spec_engine.language.interpreter.comprehensions import comprehension, uniform_list
from spec_engine.language.interpreter.evaluator import Evaluator, Handler
from spec_engine.language.interpreter.families import member_of
from spec_engine.language.kinds import BOOLEAN
from spec_engine.language.scopes import Scope
from spec_engine.language.units import Unit, parse_unit
from spec_engine.language.values import (
    UNKNOWN,
    ListValue,
    Missing,
    ObjectValue,
    Quantity,
    Table,
    Text,
    TupleValue,
    Value,
    noun,
    spreading,
    unexcused,
    value_or_like,
)


def _constant(_: Evaluator, node: syntax.Constant, scope: Scope) -> Value:
    if node.value is not None:
        return node.value
    is_none = node.span.text == "none"
    cause = f"the value at {node.span.location} is {'none' if is_none else 'blank'}"
    return Missing(cause, left_out=True, is_none=is_none)


def _unit(word: syntax.Word) -> Unit:
    try:
        return parse_unit(word.text)
    except InputError as error:
        raise InputError(error.message, error.advice, word.span) from None


def _measured(evaluator: Evaluator, node: syntax.Measured, scope: Scope) -> Value:
    return operators.with_unit(evaluator.evaluate(node.numbers, scope), _unit(node.unit))


def _tuple(evaluator: Evaluator, node: syntax.TupleLiteral, scope: Scope) -> Value:
    return TupleValue(tuple(evaluator.evaluate(item, scope) for item in node.items))


def _list(evaluator: Evaluator, node: syntax.ListLiteral, scope: Scope) -> Value:
    text = node.span.text
    if _seems_to_have_decimal_commas(text):
        message = f"The list `{text}` has {len(node.items)} items, but looks as if it had decimal commas."
        advice = "A decimal number needs a point. Otherwise, put a space after every comma."
        evaluator.doubt(Doubt("ambiguous_number", message, advice, span=node.span))
    return uniform_list([(evaluator.evaluate(item, scope), item.span) for item in node.items], "list")


def _seems_to_have_decimal_commas(text: str) -> bool:
    """Whether it is a list of whole numbers with a space after only some of its commas, as [1,5, 2,5] is."""
    if not re.fullmatch(r"\[[-\d,\s]*\]", text):
        return False
    return bool(re.search(r"\d,\d", text) and re.search(r",\s", text))


def _steps(evaluator: Evaluator, node: syntax.Steps, scope: Scope) -> Value:
    parts = [evaluator.evaluate(part, scope) for part in (node.start, node.end, node.step) if part]
    return spreading(operators.steps, *parts)


def _table(evaluator: Evaluator, node: syntax.TableLiteral, scope: Scope) -> Value:
    ragged = [row for row in node.rows if len(row.cells) != len(node.columns)]
    for row in ragged:
        message = f"this row has {len(row.cells)} cell(s), but the table has {len(node.columns)} columns"
        evaluator.report(InputError(message, "leave a cell blank for a value that is not known"), row.span, scope)
    if ragged:
        return UNKNOWN
    columns: dict[str, ListValue] = {}
    for index, header in enumerate(node.columns):
        if header.name.text in columns:
            raise InputError(f"the table has two columns named `{header.name.text}`", "rename one", header.name.span)
        columns[header.name.text] = _column(evaluator, header, [row.cells[index] for row in node.rows], scope)
    return Table(columns)


def _column(evaluator: Evaluator, header: syntax.Column, cells: list[syntax.Expression], scope: Scope) -> ListValue:
    unit = _unit(header.unit) if header.unit else None
    values = []
    for cell in cells:
        value = evaluator.evaluate(cell, scope)
        if unit and not _has_its_own_unit(value, unit):
            try:
                value = operators.with_unit(value, unit)
            except InputError:
                message = f"column `{header.name.text}` is in {unit.text}, but this is {noun(value)}"
                value = evaluator.report(InputError(message, "write a plain number"), cell.span, scope)
        values.append((value, cell.span))
    like = Quantity.of(math.nan, unit.text) if unit else None
    return evolve(uniform_list(values, "column"), like=like)


def _has_its_own_unit(cell: Value, unit: Unit) -> bool:
    """Whether a cell is of its column's dimension already. A plain number in a column of % is not."""
    example = value_or_like(cell)
    if not isinstance(example, Quantity) or example.dimension != unit.dimension:
        return False
    return example.unit is not None or any(unit.dimension)


def _attribute(evaluator: Evaluator, node: syntax.Attribute, scope: Scope) -> Value:
    if isinstance(node.owner, syntax.Number):
        raise InputError("a decimal point needs a digit after it", f"write {node.owner.span.text} {node.name.text}")
    if evaluator.stack and not evaluator.checking:
        evaluator.readers[node.name.text].add(evaluator.stack[-1])
    try:
        return member(evaluator.evaluate(node.owner, scope), node.name.text, node.span.source.shipped)
    except InputError as error:
        error.span = error.span or node.name.span
        raise


def member(owner: Value, name: str, is_strict: bool = False) -> Value:
    """The value of `owner.name`.

    A shipped rule `is_strict`: it fills in a field that is left out, but takes no blank cell for that.
    """
    match owner:
        case Missing():
            return owner.standing_for(None if owner.like is None else member(owner.like, name))
        case ObjectValue():
            value = owner.member(name)
            if value is None:
                raise owner.no_such_member(name)
            return unexcused(value) if is_strict and owner.is_written(name) else value
        case ListValue():
            like = None
            if not owner.items and owner.like is not None:
                like = UNKNOWN.standing_for(member(owner.like, name)).like
            return evolve(owner, items=tuple(member(item, name, is_strict) for item in owner.items), like=like)
        case TupleValue() if len(owner.items) == 3 and name in ("x", "y", "z"):
            return owner.items["xyz".index(name)]
        case date() if name in ("year", "month", "day"):
            return Quantity(float(getattr(owner, name)))
    advice = "use item(…, 1), or .x, .y and .z on a point" if isinstance(owner, TupleValue) else ""
    raise InputError(f"{noun(owner)} has no `{name}`", advice)


def _index(evaluator: Evaluator, node: syntax.Index, scope: Scope) -> Value:
    family = evaluator.evaluate(node.family, scope)
    return member_of(family, [evaluator.evaluate(key, scope) for key in node.keys], node.family.span.text)


def _sign(evaluator: Evaluator, node: syntax.Sign, scope: Scope) -> Value:
    value = evaluator.evaluate(node.operand, scope)
    return spreading(operators.negate, value) if node.operator == "-" else value


def _arithmetic(evaluator: Evaluator, node: syntax.Arithmetic, scope: Scope) -> Value:
    if node.operator == "^" and isinstance(node.left, syntax.Measured):
        message = f"`{node.span.text}` raises the number to the power too."
        advice = "For a power of the unit alone, leave out the spaces; else put the quantity in brackets."
        evaluator.doubt(Doubt("ambiguous_number", message, advice, span=node.span))
    left = evaluator.evaluate(node.left, scope)
    right = evaluator.evaluate(node.right, scope)
    return spreading(partial(operators.arithmetic, node.operator), left, right)


def compared(evaluator: Evaluator, node: syntax.Comparison, scope: Scope) -> list[Value]:
    """The operands of a comparison."""
    values = [evaluator.evaluate(operand, scope) for operand in node.operands]
    if any(isinstance(operand, syntax.Constant) and operand.value is None for operand in node.operands):
        raise InputError("nothing can be compared with `none`", "write given(x) or not given(x)")
    directions = {relation[0] for relation in node.relations}
    is_a_band = len(node.relations) == 2 and directions in ({"<"}, {">"})
    if len(node.relations) > 1 and not is_a_band:
        raise InputError("a chain of comparisons has the form `low <= x <= high`", "split it in two")
    return values


def _comparison(evaluator: Evaluator, node: syntax.Comparison, scope: Scope) -> Value:
    pairs = zip(node.relations, pairwise(compared(evaluator, node, scope)), strict=True)
    truths = [spreading(partial(operators.compare, relation), *pair) for relation, pair in pairs]
    return BOOLEAN.conform(spreading(lambda *known: all(known), *truths), "")


def _membership(evaluator: Evaluator, node: syntax.Membership, scope: Scope) -> Value:
    def among(item: Value, items: Value) -> Value:
        if not isinstance(items, ListValue):
            raise InputError(
                f"`in` needs a list, but this is {noun(items)}", "for the unit, write inch", node.items.span
            )
        if items.like is not None:
            operators.comparable(item, items.like)
        # Every item is compared, so that a misspelt choice is found wherever it stands.
        matches = [operators.equal(item, other) for other in items.items]
        return any(matches)

    return spreading(among, evaluator.evaluate(node.item, scope), evaluator.evaluate(node.items, scope))


def _logical(evaluator: Evaluator, node: syntax.Logical, scope: Scope) -> Value:
    subject = f"`{node.operator}`"
    left = evaluator.evaluate_as(BOOLEAN, subject, node.left, scope)
    needs_the_right = left is True if node.operator == "and" else left is False
    if needs_the_right:
        right = evaluator.evaluate_as(BOOLEAN, subject, node.right, scope)
        return right.standing_for(False) if isinstance(right, Missing) else right
    if evaluator.checking:
        evaluator.evaluate_as(BOOLEAN, subject, node.right, scope.inner(untaken=True))
    return left.standing_for(False) if isinstance(left, Missing) else left


def _not(evaluator: Evaluator, node: syntax.Not, scope: Scope) -> Value:
    return spreading(lambda truth: not truth, evaluator.evaluate_as(BOOLEAN, "`not`", node.operand, scope))


def _conditional(evaluator: Evaluator, node: syntax.Conditional, scope: Scope) -> Value:
    condition = evaluator.decide(node, scope)
    if not evaluator.checking and not isinstance(condition, Missing):
        return evaluator.evaluate(node.if_true if condition else node.if_false, scope)
    may_go_either_way = isinstance(condition, Missing) and condition.undecided
    true_scope = scope if condition is True or may_go_either_way else scope.inner(untaken=True)
    false_scope = scope if condition is False or may_go_either_way else scope.inner(untaken=True)
    if_true = evaluator.evaluate(node.if_true, true_scope)
    if_false = evaluator.evaluate(node.if_false, false_scope)
    like = _kind_of_both_branches(node, if_true, if_false)
    if isinstance(condition, Missing):
        return condition.standing_for(like)
    return if_true if condition else if_false


def _kind_of_both_branches(node: syntax.Conditional, if_true: Value, if_false: Value) -> Value | None:
    """A value of the kind that the `if` gives whichever way it goes, if there is one such kind."""
    first = value_or_like(if_true)
    second = value_or_like(if_false)
    if first is not None and second is not None and not operators.same_kind(first, second):
        # A choice by name, such as between heave and roll, may well change the dimension.
        if _holds_text(node.condition):
            return None
        message = f"one branch of this `if` is {noun(first)}, and the other is {noun(second)}"
        raise InputError(message, "give both the same dimension; even zero needs its unit", node.if_false.span)
    like = second if first is None else first
    return Text("") if isinstance(like, Text) else like


def _holds_text(node: syntax.Node) -> bool:
    return any(isinstance(inner, syntax.TextLiteral) for inner in syntax.nodes_in(node))


HANDLERS: dict[type, Handler] = {
    syntax.Number: lambda _, node, scope: Quantity(node.value),
    syntax.TextLiteral: lambda _, node, scope: Text(node.value, origin=node.span),
    syntax.Broken: lambda _, node, scope: UNKNOWN,
    syntax.Brackets: lambda evaluator, node, scope: evaluator.evaluate(node.inner, scope),
    syntax.Name: Evaluator.look_up,
    syntax.Constant: _constant,
    syntax.Measured: _measured,
    syntax.TupleLiteral: _tuple,
    syntax.ListLiteral: _list,
    syntax.Comprehension: comprehension,
    syntax.Steps: _steps,
    syntax.TableLiteral: _table,
    syntax.Attribute: _attribute,
    syntax.Index: _index,
    syntax.Call: calls.call,
    syntax.Sign: _sign,
    syntax.Arithmetic: _arithmetic,
    syntax.Comparison: _comparison,
    syntax.Membership: _membership,
    syntax.Logical: _logical,
    syntax.Not: _not,
    syntax.Conditional: _conditional,
}
