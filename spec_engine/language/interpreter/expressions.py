"""What each form of expression means."""

import re
from collections.abc import Iterator
from datetime import date
from functools import lru_cache, partial
from itertools import pairwise

from attrs import evolve

from spec_engine.language import limits, operators, syntax
from spec_engine.language.diagnostics import BadValueError, InputError
from spec_engine.language.doubts import Doubt
from spec_engine.language.interpreter import calls
from spec_engine.language.interpreter.evaluator import Evaluator, Handler
from spec_engine.language.interpreter.families import RoundScopes, loop_items, member_of
from spec_engine.language.kinds import BOOLEAN
from spec_engine.language.scopes import Scope
from spec_engine.language.source import Span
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
)


def _constant(_: Evaluator, node: syntax.Constant, scope: Scope) -> Value:
    if node.value is not None:
        return node.value
    is_none = node.span.text == "none"
    return Missing(
        f"the value at {node.span.location} is {'none' if is_none else 'blank'}", left_out=True, is_none=is_none
    )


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
    if re.fullmatch(r"\[[-\d,\s]*\]", text := node.span.text) and re.search(r"\d,\d", text) and re.search(r",\s", text):
        message = f"The list `{text}` has {len(node.items)} items, but looks as if it had decimal commas."
        advice = "A decimal number needs a point. Otherwise, put a space after every comma."
        evaluator.doubt(Doubt("ambiguous_number", message, advice, span=node.span))
    return _uniform([(evaluator.evaluate(item, scope), item.span) for item in node.items], "list")


def _uniform(values: list[tuple[Value, Span]], holder: str) -> ListValue:
    items = ListValue(tuple(value for value, _ in values))
    first = items.example
    for value, span in values:
        example = value.like if isinstance(value, Missing) else value
        if example is None or first is None or operators.same_kind(first, example):
            continue
        if isinstance(first, Quantity) or isinstance(example, Quantity):
            advice = "write the unit once, after the list or in the column's header, or else after every value"
            raise InputError(f"this {holder} starts with {noun(first)}, but this is {noun(example)}", advice, span)
    return items


def _comprehension(evaluator: Evaluator, node: syntax.Comprehension, scope: Scope) -> Value:
    sources = evaluator.evaluate(node.generators[0].items, scope)
    gaps: list[Missing] = []
    scopes = [RoundScopes(generator.variable) for generator in node.generators]
    fixed: dict[tuple[syntax.Generator, bool], Value] = {}

    def inner_source(generator: syntax.Generator, outer: Scope) -> Value:
        """One that no outer variable changes is worked out once."""
        if (source := fixed.get((generator, outer.untaken))) is None:
            source = evaluator.evaluate(generator.items, outer)
            if generator in _fixed_generators(node):
                fixed[generator, outer.untaken] = source
        return source

    def rounds(
        generators: tuple[syntax.Generator, ...], items: Value, outer: Scope, outer_count: int = 1
    ) -> Iterator[tuple[Scope, bool]]:
        """Each scope in which to evaluate the item, and whether the item is wanted or only its kind."""
        generator, *rest = generators
        listed = loop_items(items, generator.items.span)
        gaps.extend([listed] if isinstance(listed, Missing) else [])
        real = listed.items if isinstance(listed, ListValue) else ()
        if (total := outer_count * len(real)) > limits.LIST_ITEMS:
            raise BadValueError(f"this list would go through {total:,} items, and the limit is {limits.LIST_ITEMS:,}")
        evaluator.spend(len(real), node.span)
        example = listed if isinstance(listed, ListValue) else listed.like
        for item in real or [UNKNOWN.standing_for(example.example if isinstance(example, ListValue) else None)]:
            inner = scopes[-len(generators)].scope_of(outer, item)
            wanted = bool(real)
            if generator.condition:
                keep = evaluator.evaluate_as(BOOLEAN, "a filter", generator.condition, inner)
                if real and isinstance(keep, Missing) and not (outer.untaken and evaluator.checking):
                    gaps.append(keep)
                wanted = wanted and keep is True
            inner.untaken = inner.untaken or not wanted
            if not rest:
                yield inner, wanted
                continue
            nested = inner_source(rest[0], inner)
            count = len(gaps)
            yield from ((deeper, wanted and also) for deeper, also in rounds(tuple(rest), nested, inner, total))
            del gaps[len(gaps) if wanted else count :]

    kept, like = [], None
    with evaluator.without_terms() as forget_terms:
        for inner, wanted in rounds(node.generators, sources, scope):
            forget_terms()
            if wanted:
                kept.append((evaluator.evaluate(node.item, inner), node.item.span))
            elif like is None and not kept:
                before = evaluator.count_of_uses()
                like = UNKNOWN.standing_for(evaluator.evaluate(node.item, inner)).like
                evaluator.set_aside(before)
    items = evolve(_uniform(kept, "list"), like=like)
    return gaps[0].standing_for(ListValue((), items.example)) if gaps else items


@lru_cache(maxsize=256)
def _fixed_generators(node: syntax.Comprehension) -> set[syntax.Generator]:
    variables = {generator.variable.text for generator in node.generators}
    return {
        generator
        for generator in node.generators
        if not any(isinstance(one, syntax.Name) and one.text in variables for one in syntax.nodes_in(generator.items))
    }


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
    for index, column in enumerate(node.columns):
        if column.name.text in columns:
            raise InputError(f"the table has two columns named `{column.name.text}`", "rename one", column.name.span)
        unit = _unit(column.unit) if column.unit else None
        cells = []
        for cell in (row.cells[index] for row in node.rows):
            value = evaluator.evaluate(cell, scope)
            example = value.like if isinstance(value, Missing) else value
            has_its_unit = unit and isinstance(example, Quantity) and example.dimension == unit.dimension
            if unit and not (has_its_unit and isinstance(example, Quantity) and (example.unit or any(unit.dimension))):
                try:
                    value = operators.with_unit(value, unit)
                except InputError:
                    message = f"column `{column.name.text}` is in {unit.text}, but this is {noun(value)}"
                    value = evaluator.report(InputError(message, "write a plain number"), cell.span, scope)
            cells.append((value, cell.span))
        like = Quantity.of(float("nan"), unit.text) if unit else None
        columns[column.name.text] = evolve(_uniform(cells, "column"), like=like)
    return Table(columns)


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
    """A shipped rule `is_strict`: it fills in a field that is left out, but takes no blank cell for that."""
    match owner:
        case Missing():
            return owner.standing_for(None if owner.like is None else member(owner.like, name))
        case ObjectValue():
            if (value := owner.member(name)) is None:
                raise owner.no_such_member(name)
            return unexcused(value) if is_strict and owner.is_written(name) else value
        case ListValue():
            like = None if owner.items or owner.like is None else UNKNOWN.standing_for(member(owner.like, name)).like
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
    operands = evaluator.evaluate(node.left, scope), evaluator.evaluate(node.right, scope)
    return spreading(partial(operators.arithmetic, node.operator), *operands)


def compared(evaluator: Evaluator, node: syntax.Comparison, scope: Scope) -> list[Value]:
    """The operands of a comparison."""
    values = [evaluator.evaluate(operand, scope) for operand in node.operands]
    if any(isinstance(operand, syntax.Constant) and operand.value is None for operand in node.operands):
        raise InputError("nothing can be compared with `none`", "write given(x) or not given(x)")
    directions = {relation[0] for relation in node.relations}
    if len(node.relations) > 1 and (len(node.relations) > 2 or directions not in ({"<"}, {">"})):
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
        return True in [operators.equal(item, other) for other in items.items]

    return spreading(among, evaluator.evaluate(node.item, scope), evaluator.evaluate(node.items, scope))


def _logical(evaluator: Evaluator, node: syntax.Logical, scope: Scope) -> Value:
    subject = f"`{node.operator}`"
    left = evaluator.evaluate_as(BOOLEAN, subject, node.left, scope)
    if left is (node.operator == "and"):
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
    open_question = isinstance(condition, Missing) and condition.undecided
    branches = [
        evaluator.evaluate(branch, scope if condition is truth or open_question else scope.inner(untaken=True))
        for branch, truth in ((node.if_true, True), (node.if_false, False))
    ]
    first, second = (branch.like if isinstance(branch, Missing) else branch for branch in branches)
    differ = first is not None and second is not None and not operators.same_kind(first, second)
    # A choice by name, such as between heave and roll, may well change the dimension.
    if differ and not _holds_text(node.condition) and first is not None and second is not None:
        message = f"one branch of this `if` is {noun(first)}, and the other is {noun(second)}"
        raise InputError(message, "give both the same dimension; even zero needs its unit", node.if_false.span)
    if isinstance(condition, Missing):
        like = None if differ else second if first is None else first
        return condition.standing_for(Text("") if isinstance(like, Text) else like)
    return branches[0 if condition else 1]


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
    syntax.Comprehension: _comprehension,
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
