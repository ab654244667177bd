"""What each form of expression means."""

import math
import re
from datetime import date

from attrs import evolve

from spec_engine.language import columns, operators, syntax
from spec_engine.language.diagnostics import InputError
from spec_engine.language.doubts import Doubt
from spec_engine.language.interpreter import calls, conditions
from spec_engine.language.interpreter.comprehensions import comprehension, uniform_list
from spec_engine.language.interpreter.evaluator import Evaluator, Handler
from spec_engine.language.interpreter.families import member_of
from spec_engine.language.scopes import Scope
from spec_engine.language.units import Unit, parse_unit
from spec_engine.language.values import (
    UNKNOWN,
    ListValue,
    Missing,
    ObjectValue,
    Quantity,
    Record,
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
    by_name: dict[str, ListValue] = {}
    for index, header in enumerate(node.columns):
        if header.name.text in by_name:
            raise InputError(f"the table has two columns named `{header.name.text}`", "rename one", header.name.span)
        by_name[header.name.text] = _column(evaluator, header, [row.cells[index] for row in node.rows], scope)
    return Table(by_name)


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
    evaluator.note_member(node.name.text)
    owner = evaluator.evaluate(node.owner, scope)
    try:
        value = member(owner, node.name.text, node.span.source.shipped)
    except InputError as error:
        error.span = error.span or node.name.span
        raise
    # A table has its columns at hand, but a plural, or a member of each item, has to be gathered.
    if type(value) is not Quantity and not isinstance(owner, Record):
        evaluator.go_through(value)
    return value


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
    return columns.negate(value) if node.operator == "-" else value


def _arithmetic(evaluator: Evaluator, node: syntax.Arithmetic, scope: Scope) -> Value:
    if node.operator == "^" and isinstance(node.left, syntax.Measured):
        message = f"`{node.span.text}` raises the number to the power too."
        advice = "For a power of the unit alone, leave out the spaces; else put the quantity in brackets."
        evaluator.doubt(Doubt("ambiguous_number", message, advice, span=node.span))
    left = evaluator.evaluate(node.left, scope)
    right = evaluator.evaluate(node.right, scope)
    if type(left) is Quantity and type(right) is Quantity:
        return operators.arithmetic(node.operator, left, right)
    return columns.arithmetic(node.operator, left, right)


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
    syntax.Comparison: conditions.comparison,
    syntax.Membership: conditions.membership,
    syntax.Logical: conditions.logical,
    syntax.Not: conditions.negation,
    syntax.Conditional: conditions.conditional,
}
