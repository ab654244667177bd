"""Calling a user's function, a built-in or a curve."""

from collections.abc import Sequence
from functools import partial

from attrs import frozen

from spec_engine.language import columns, syntax
from spec_engine.language.diagnostics import InputError, joined, suggest
from spec_engine.language.display import show
from spec_engine.language.functions.built_in import REQUIRED, BuiltIn, Given, Parameter
from spec_engine.language.functions.curves import value_at, values_at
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
    value_or_like,
)
from spec_engine.language.workings import Mark, Role, Working


@frozen(eq=False)
class UserFunction(Function):
    """A function that a spec declares with `let`, and the scope in which it does so."""

    name: str
    definition: syntax.Let
    scope: Scope

    @property
    def parameters(self) -> list[str]:
        return [parameter.text for parameter in self.definition.parameters or ()]


def call(evaluator: Evaluator, node: syntax.Call, scope: Scope) -> Value:
    function = evaluator.evaluate(node.function, scope)
    known = value_or_like(function)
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
        value = _call_curve(function, given[0])
    if isinstance(function, Missing):
        value = columns.of_unknown_shape(function.standing_for(value), value)
    if not isinstance(known, BuiltIn) or known.is_result:
        evaluator.note(node.span, value)
    return value


def _call_curve(curve: Value, x: Value) -> Value:
    if not columns.is_list(x):
        return columns.of_unknown_shape(spreading(value_at, curve, x), x)
    if isinstance(curve, CurveValue):
        return columns.by_cell(partial(value_at, curve), partial(values_at, curve), x)
    return columns.by_cell(value_at, None, curve, x)


def try_function(evaluator: Evaluator, function: UserFunction, scope: Scope) -> None:
    """Call the function on unknown values, to find its mistakes."""
    unknowns: dict[str, Value] = dict.fromkeys(function.parameters, UNKNOWN)
    evaluator.trials.depth += 1
    try:
        evaluator.force(_called(evaluator, function, unknowns, function.definition, scope))
    finally:
        evaluator.trials.depth -= 1


def _called(
    evaluator: Evaluator, function: UserFunction, values: dict[str, Value], node: syntax.Node, caller: Scope
) -> Working:
    """The working of one call. In a trial, that of a costly call that has been made before is used again."""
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
    """Raise an error if the function is among the calls that are under way."""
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
        scope.names[name] = Working.holding(name, value, scope, node.span)
    label = f"{function.name}({', '.join(show(value) for value in values.values())})"
    return evaluator.define(label, Role.CALL, node.span, function.definition.value, scope)


def _bind(
    node: syntax.Call, function: str, names: Sequence[str], required: Sequence[str], positional: int | None = None
) -> dict[str, syntax.Argument]:
    """The call's arguments by their parameters' names, in the order of `names`.

    Only the first `positional` parameters may go without their names. By default all may.
    """
    signature = f"write {function}({', '.join(names)})"
    bound: dict[str, syntax.Argument] = {}
    most = len(names) if positional is None else positional
    for index, argument in enumerate(node.arguments):
        if argument.name is None and index >= most:
            advice = f"write {function}({', '.join(names[:most])})"
            if names[most:]:
                advice += f"; name the others: {joined([f'`{name} = …`' for name in names[most:]])}"
            raise InputError(f"too many values for `{function}`", advice, argument.span)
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
        names = [argument.name.text if argument.name else None for argument in node.arguments]
        values = [evaluator.evaluate(argument.value, scope) for argument in node.arguments]
        evaluator.go_through(*values)
        return function.apply_freely(names, values)
    try:
        bound = _bind_parameters(node, function.name, function.parameters)
    except InputError:
        # The arguments may have mistakes of their own.
        for argument in node.arguments:
            evaluator.evaluate(argument.value, scope)
        raise
    arguments = {}
    for parameter in function.parameters:
        if argument_given := bound.get(parameter.name):
            subject = f"`{parameter.name}` of {function.name}"
            evaluate = evaluator.evaluate_cells if parameter.by_cell else evaluator.evaluate_as
            arguments[parameter.name] = evaluate(parameter.kind, subject, argument_given.value, scope)
    evaluator.go_through(*arguments.values())
    if function.returns and function.costly and scope.untaken and evaluator.checking:
        return UNKNOWN.standing_for(function.returns.example())
    try:
        value = function.apply_by_cell(arguments)
    finally:
        if function.costly:
            evaluator.claim_doubts()
    if function.name in ("area", "peak") and evaluator.stack:
        _mark_stretch(evaluator.stack[-1], function.name, list(arguments.values()))
    return value


def _bind_parameters(node: syntax.Call, function: str, parameters: Sequence[Parameter]) -> dict[str, syntax.Argument]:
    """A built-in's arguments by name. The error for one that is left out has that parameter's own advice."""
    names = [parameter.name for parameter in parameters]
    required = [parameter.name for parameter in parameters if parameter.default is REQUIRED]
    positional = sum(not parameter.by_name for parameter in parameters)
    try:
        return _bind(node, function, names, required, positional)
    except InputError as error:
        for parameter in parameters:
            if parameter.advice and f"needs `{parameter.name}`" in error.message:
                error.advice = parameter.advice
                break
        raise


def _mark_stretch(working: Working, function: str, arguments: list[Value]) -> None:
    """Record the stretch of a curve that a built-in was applied to, for a plot to show."""
    match arguments:
        case [CurveValue() as curve, Quantity() as start, Quantity() as end]:
            working.marks.append(Mark(function=function, curve=curve, start=start.value, end=end.value))


def _given(evaluator: Evaluator, node: syntax.Call, scope: Scope) -> Value:
    (argument,) = _bind(node, "given", ["value"], ["value"]).values()
    value = evaluator.evaluate(argument.value, scope)
    if isinstance(value, Missing):
        return value.standing_for(False) if value.undecided else False
    # A field that was left out is not given, even where a default stands in for it.
    field = argument.value
    if isinstance(field, syntax.Attribute):
        owner = evaluator.evaluate(field.owner, scope)
        return not (isinstance(owner, ObjectValue) and owner.has_default_for(field.name.text))
    return True
