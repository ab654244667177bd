"""Calling a user's function, a built-in or a curve."""

from collections.abc import Sequence

from attrs import frozen

from spec_engine.language import syntax
from spec_engine.language.diagnostics import InputError, joined, suggest
from spec_engine.language.display import show
from spec_engine.language.functions.built_in import REQUIRED, BuiltIn, Given
from spec_engine.language.functions.curves import value_at
from spec_engine.language.interpreter.evaluator import Evaluator
from spec_engine.language.interpreter.trials import marks_of
from spec_engine.language.scopes import Scope
from spec_engine.language.values import (
    UNKNOWN,
    CurveValue,
    Function,
    ListValue,
    Missing,
    ObjectValue,
    Quantity,
    Value,
    noun,
    spreading,
)
from spec_engine.language.workings import Mark, Role, Working


@frozen(eq=False)
class UserFunction(Function):
    name: str
    definition: syntax.Let
    scope: Scope

    @property
    def parameters(self) -> list[str]:
        return [parameter.text for parameter in self.definition.parameters or ()]


def call(evaluator: Evaluator, node: syntax.Call, scope: Scope) -> Value:
    function = evaluator.evaluate(node.function, scope)
    known = function.like if isinstance(function, Missing) else function
    if isinstance(known, Given):
        return _given(evaluator, node, scope)
    if isinstance(known, BuiltIn):
        value = _call_built_in(evaluator, known, node, scope)
    elif isinstance(known, UserFunction):
        arguments = _bind(node, known.name, known.parameters, known.parameters)
        values = {name: evaluator.evaluate(argument.value, scope) for name, argument in arguments.items()}
        value = evaluator.force(_called(evaluator, known, values, node, scope))
    else:
        given = [evaluator.evaluate(argument.value, scope) for argument in node.arguments]
        if known is None and isinstance(function, Missing):
            return function.standing_for(None)
        if not isinstance(known, CurveValue):
            advice = "pick one member with [ ] first" if isinstance(known, ListValue) else "to multiply, write *"
            raise InputError(f"`{node.function.span.text}` is {noun(function)}, and cannot be called", advice)
        if len(given) != 1:
            raise InputError(f"a curve takes one value, but {len(given)} are given")
        value = spreading(value_at, function, given[0])
    if isinstance(function, Missing):
        value = function.standing_for(value)
    if not isinstance(known, BuiltIn) or known.is_result:
        evaluator.note(node.span, value)
    return value


def try_function(evaluator: Evaluator, function: UserFunction, scope: Scope) -> None:
    """Call it on unknown values."""
    unknowns: dict[str, Value] = dict.fromkeys(function.parameters, UNKNOWN)
    evaluator.trials.depth += 1
    try:
        evaluator.force(_called(evaluator, function, unknowns, function.definition, scope))
    finally:
        evaluator.trials.depth -= 1


def _called(
    evaluator: Evaluator, function: UserFunction, values: dict[str, Value], node: syntax.Node, caller: Scope
) -> Working:
    _refuse_recursion(evaluator, function)
    if not evaluator.trials.depth:
        return _call_working(evaluator, function, values, node, caller)
    mark = function, caller.untaken, marks_of(values.values())
    if mark in evaluator.trials.repeatable:
        working, steps = evaluator.trials.repeatable[mark]
        evaluator.spend(steps, node.span)
        return working
    working = _call_working(evaluator, function, values, node, caller)
    before = evaluator.steps
    evaluator.force(working)
    evaluator.trials.note(mark, working, evaluator.steps - before)
    return working


def _refuse_recursion(evaluator: Evaluator, function: UserFunction) -> None:
    chain = [function.name]
    for working in reversed(evaluator.stack):
        if working.role is not Role.CALL:
            break
        chain.insert(0, working.name.partition("(")[0])
        if working.formula is function.definition.value.span:
            message = f"`{function.name}` calls itself: {' → '.join(chain)}"
            raise InputError(message, "functions cannot recurse; use a list with sum, min or max")


def _call_working(
    evaluator: Evaluator, function: UserFunction, values: dict[str, Value], node: syntax.Node, caller: Scope
) -> Working:
    scope = function.scope.inner(untaken=caller.untaken, owner=caller.owner)
    for name, value in values.items():
        scope.names[name] = Working(name, Role.LINK, scope, node.span, lambda: UNKNOWN, value=value)
    label = f"{function.name}({', '.join(show(value) for value in values.values())})"
    return evaluator.define(label, Role.CALL, node.span, function.definition.value, scope)


def _bind(
    node: syntax.Call, function: str, names: Sequence[str], required: Sequence[str], positional: int | None = None
) -> dict[str, syntax.Argument]:
    signature = f"write {function}({', '.join(names)})"
    bound: dict[str, syntax.Argument] = {}
    most = len(names) if positional is None else positional
    for index, argument in enumerate(node.arguments):
        if argument.name is None and index >= most:
            named = f"; name the others: {joined([f'`{name} = …`' for name in names[most:]])}" if names[most:] else ""
            raise InputError(
                f"too many values for `{function}`",
                f"write {function}({', '.join(names[:most])}){named}",
                argument.span,
            )
        name = argument.name.text if argument.name else names[index]
        if argument.name and name not in names:
            raise InputError(f"`{function}` takes no `{name}`", suggest(name, names, "it takes"), argument.name.span)
        if name in bound:
            raise InputError(f"`{name}` is given twice", signature, argument.span)
        bound[name] = argument
    if absent := [name for name in required if name not in bound]:
        raise InputError(f"`{function}` needs {joined([f'`{name}`' for name in absent], 'and')}", signature)
    return {name: bound[name] for name in names if name in bound}


def _call_built_in(evaluator: Evaluator, function: BuiltIn, node: syntax.Call, scope: Scope) -> Value:
    if function.parameters is None:
        values = [evaluator.evaluate(argument.value, scope) for argument in node.arguments]
        return function.apply_freely(
            [argument.name.text if argument.name else None for argument in node.arguments], values
        )
    names = [parameter.name for parameter in function.parameters]
    required = [parameter.name for parameter in function.parameters if parameter.default is REQUIRED]
    try:
        bound = _bind(node, function.name, names, required, sum(not p.by_name for p in function.parameters))
    except InputError as error:
        absent = next((p for p in function.parameters if f"needs `{p.name}`" in error.message and p.advice), None)
        error.advice = absent.advice if absent else error.advice
        for argument in node.arguments:
            evaluator.evaluate(argument.value, scope)
        raise
    arguments = {
        p.name: evaluator.evaluate_as(p.kind, f"`{p.name}` of {function.name}", bound[p.name].value, scope)
        for p in function.parameters
        if p.name in bound
    }
    if function.returns and function.costly and scope.untaken and evaluator.checking:
        return UNKNOWN.standing_for(function.returns.example())
    try:
        value = function.apply(arguments)
    finally:
        if function.costly:
            evaluator.claim_doubts()
    match list(arguments.values()):
        case [CurveValue() as curve, Quantity() as start, Quantity() as end] if evaluator.stack and function.name in (
            "area",
            "peak",
        ):
            evaluator.stack[-1].marks.append(Mark(function.name, curve, start.value, end.value))
    return value


def _given(evaluator: Evaluator, node: syntax.Call, scope: Scope) -> Value:
    (argument,) = _bind(node, "given", ["value"], ["value"]).values()
    value = evaluator.evaluate(argument.value, scope)
    if isinstance(value, Missing):
        return value.standing_for(False) if value.undecided else False
    # A field that was left out is not given, even where a default stands in for it.
    if isinstance(field := argument.value, syntax.Attribute):
        owner = evaluator.evaluate(field.owner, scope)
        return not (isinstance(owner, ObjectValue) and owner.has_default_for(field.name.text))
    return True
