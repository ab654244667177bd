"""Evaluates expressions lazily, and records their workings.

The same evaluator checks a spec and runs it. While checking, solver results are missing values that know their
kind, and branches that are not taken are visited too, so every name and dimension is tried before a solver starts.
"""

import math
import operator
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any, NoReturn

from attrs import evolve

from spec_engine.language import columns, limits, syntax
from spec_engine.language.cells import Cells
from spec_engine.language.diagnostics import BadValueError, Diagnostic, Diagnostics, InputError, SpecError, suggest
from spec_engine.language.doubts import Doubt
from spec_engine.language.interpreter.repeats import COSTLY_EFFORT, Repeats
from spec_engine.language.interpreter.trials import Trials
from spec_engine.language.kinds import ANYTHING, BOOLEAN, Kind, ListOf, Words
from spec_engine.language.scopes import Scope
from spec_engine.language.source import Span
from spec_engine.language.values import (
    CurveValue,
    ListValue,
    Missing,
    NoValueError,
    Quantity,
    TupleValue,
    Value,
    bulk_of,
)
from spec_engine.language.workings import Role, Working

Handler = Callable[["Evaluator", Any, Scope], Value]
# As the text of a broken statement: a file that could not be imported, and may have declared anything.
UNREAD_FILE = "\0"
# The forms that only name a value, which a working shows in their place.
_NAMING = {syntax.Name, syntax.Attribute, syntax.Index, syntax.Comprehension}


class Evaluator:
    """The state of one evaluation of a spec. `handlers` gives the meaning of each form of expression."""

    def __init__(
        self,
        handlers: Mapping[type, Handler],
        built_ins: Mapping[str, Value],
        checking: bool,
        diagnostics: Diagnostics,
        take_doubts: Callable[[], list[Doubt]] = list,
    ) -> None:
        """`take_doubts` hands over those that the readers have raised since it was last called."""
        self._take_doubts = take_doubts
        self.handlers = handlers
        self.built_ins = built_ins
        self.checking = checking
        self.diagnostics = diagnostics
        self.outermost: Span | None = None
        """The place of the working at the bottom of the stack, which is kept when an exception unwinds that."""
        self.stack: list[Working] = []
        """The workings that are being worked out, each waiting for the next."""
        self.finished: list[Working] = []
        self.steps = 0
        self.effort = 0
        """A running count of the current working's own work. Unlike `steps`, it has no limit."""
        self.mistakes = 0
        """How often a mistake has been met, whether or not it was worth reporting."""
        self.trials = Trials()
        self.repeats = Repeats(self)
        self.doubts: dict[tuple[Working, str], Doubt] = {}
        """Doubts that a text or a file is what the author meant, by the working that read it and the message."""
        self.empty_loops: list[tuple[syntax.Loop, Working]] = []
        self.filled_loops: set[syntax.Loop] = set()
        self.readers: dict[str, set[Working]] = defaultdict(set)
        """For each name after a dot, the workings in which it was reached."""

    def spend(self, steps: int, span: Span) -> None:
        """Count steps of work, and stop if they pass the limit."""
        self.steps += steps
        self.effort += steps
        if self.steps > limits.STEPS:
            message = f"this takes the spec past {limits.STEPS:,} steps of work, which is the limit"
            self.stop(message, span, "shorten its loops, lists and chains of calls, or make a `sweep` of them")

    def go_through(self, *values: Value) -> None:
        """Count the effort of going through these values, where they are lists, tables or curves."""
        for value in values:
            if type(value) is Quantity:
                continue
            if isinstance(value, CurveValue) and value.curve:
                self.effort += len(value.curve.x)
            elif bulk := bulk_of(value):
                self.effort += bulk.count

    def stop(self, message: str, span: Span, advice: str) -> NoReturn:
        """End the evaluation at a limit, since all that followed would be refused too."""
        raise SpecError([*self.diagnostics.in_order(), Diagnostic(message, span, advice)])

    def evaluate(self, expression: syntax.Expression, scope: Scope, afresh: bool = False) -> Value:
        """The expression's value. A mistake is reported and gives a missing value, so it causes no further errors.

        One that has proved costly is not worked out again if nothing that it reads has changed, unless `afresh`.
        """
        if expression in self.repeats.costly and not afresh and self.stack:
            return self.repeats.evaluate(expression, scope)
        self.steps += 1
        effort_before = self.effort
        self.effort += 1
        try:
            value = self.handlers[type(expression)](self, expression, scope)
        except NoValueError as error:
            value = error.missing
        except InputError as error:
            value = self.report(error, expression.span, scope)
        if type(value) is not Quantity and type(value) is not bool:
            self._refuse_doubling(value, expression.span)
        if type(expression) in _NAMING:
            self.note(expression.span, value)
        elif type(value) is not Quantity or not math.isfinite(value.value):
            value = self._finite(value, expression.span)
        if self.effort - effort_before > COSTLY_EFFORT:
            self.repeats.watch(expression)
        return value

    def _refuse_doubling(self, value: Value, span: Span) -> None:
        """Stop at a value that is both large and deep, as only one that holds itself twice, line after line, is."""
        bulk = bulk_of(value)
        if bulk and bulk.depth > limits.ORDINARY_NESTING and bulk.count > limits.NESTED_ITEMS:
            self.stop(
                f"this holds {bulk.count:,} values, {bulk.depth} deep, and the limit for lists, tuples and tables "
                f"more than {limits.ORDINARY_NESTING} deep is {limits.NESTED_ITEMS:,}",
                span,
                "look for a value that holds the one before it twice",
            )

    def _finite(self, value: Value, span: Span) -> Value:
        """The value with each number that is not finite made missing."""
        if isinstance(value, Quantity):
            return value if math.isfinite(value.value) else _not_finite(span).standing_for(value)
        if isinstance(value, ListValue):
            return self._finite_list(value, span)
        if isinstance(value, TupleValue):
            self.spend(len(value.items), span)
            items = tuple(self._finite(item, span) for item in value.items)
            return TupleValue(items) if any(map(operator.is_not, items, value.items)) else value
        if isinstance(value, Missing) and value.cells is not None:
            return evolve(value, cells=self._finite_list(value.cells, span))
        return value

    def _finite_list(self, listed: ListValue, span: Span) -> ListValue:
        items = listed.items
        if isinstance(items, Cells):
            odd = items.not_finite()
            self.spend(len(items) // limits.CELLS_FOR_A_STEP + len(items.gaps) + len(odd), span)
            if not odd:
                return listed
            gaps = {index: _not_finite(span, listed, index).standing_for(items.like) for index in odd}
            return ListValue(Cells(items.array, items.like, items.gaps | gaps), is_by_cell=listed.is_by_cell)
        self.spend(len(items), span)
        checked: list[Value] = []
        has_changed = False
        for index, item in enumerate(items):
            if isinstance(item, Quantity) and not math.isfinite(item.value):
                checked.append(_not_finite(span, listed, index).standing_for(item))
            else:
                checked.append(self._finite(item, span))
            has_changed = has_changed or checked[-1] is not item
        return ListValue(tuple(checked), is_by_cell=listed.is_by_cell) if has_changed else listed

    def evaluate_as(self, kind: Kind, subject: str, expression: syntax.Expression, scope: Scope) -> Value:
        """The expression's value, which must be of this kind. `subject` names what it is for, in errors."""
        if isinstance(kind, Words) and isinstance(expression, syntax.Name) and not scope.find(expression.text):
            error = InputError(f"{subject} needs text in double quotes", _quoting_advice(expression.text, kind.choices))
            return self.report(error, expression.span, scope)
        return self.conform(kind, subject, self.evaluate(expression, scope), expression.span, scope)

    def evaluate_cells(self, kind: Kind, subject: str, expression: syntax.Expression, scope: Scope) -> Value:
        """The expression's value, which must be of this kind, or else be a list whose cells are."""
        value = self.evaluate(expression, scope)
        if columns.is_list(value):
            return self.conform(ListOf(kind), subject, columns.with_its_cells(value), expression.span, scope)
        return columns.of_unknown_shape(self.conform(kind, subject, value, expression.span, scope), value)

    def conform(self, kind: Kind, subject: str, value: Value, span: Span, scope: Scope) -> Value:
        try:
            return kind.conform(value, subject)
        except InputError as error:
            return self.report(error, span, scope).standing_for(kind.example())

    def report(self, error: InputError, span: Span, scope: Scope) -> Missing:
        """Record a mistake, and give the missing value that takes the place of what it spoils."""
        span = error.span or span
        self.mistakes += 1
        is_harmless = scope.untaken and isinstance(error, BadValueError)
        if not is_harmless:
            self.diagnostics.add(error.message, span, error.advice, self._caller(span))
        return Missing(f"{error.message} ({span.location})", undecided=True)

    def _caller(self, span: Span) -> str:
        """A note of how the spec reached an error that lies in a shipped rule or in a function."""
        if span.source.shipped:
            own = next((working for working in reversed(self.stack) if not working.span.source.shipped), None)
            return f"reached from {own.span.location}" if own else ""
        if self.stack and self.stack[-1].role is Role.CALL and not self.stack[-1].span.holds(span):
            return f"in the call {self.stack[-1].name} at {self.stack[-1].span.location}"
        return ""

    def define(
        self,
        name: str,
        role: Role,
        span: Span,
        expression: syntax.Expression,
        scope: Scope,
        kind: Kind = ANYTHING,
        subject: str = "",
    ) -> Working:
        """A working for an expression, which is not evaluated yet."""
        compute = partial(self.evaluate_as, kind, subject, expression, scope)
        return Working(
            name=name,
            role=role,
            scope=scope,
            span=span,
            compute=compute,
            formula=expression.span,
            expression=expression,
        )

    def force(self, working: Working, is_used: bool = True) -> Value:
        """The working's value. Whatever is being worked out now is recorded as using it, if it `is_used`."""
        if working.value is None:
            if working.running:
                return self._report_cycle(working)
            effort_before = self.effort
            self.spend(limits.STEPS_FOR_A_NAME, working.span)
            if not self.stack:
                self.outermost = working.span
            self.stack.append(working)
            working.running = True
            try:
                working.value = working.compute()
            finally:
                working.running = False
                self.stack.pop()
            self.finished.append(working)
            self.effort = effort_before
        if self.stack and is_used:
            self.stack[-1].uses[working] = True
        return working.value

    def _report_cycle(self, working: Working) -> Missing:
        cycle = self.stack[self.stack.index(working) :]
        cycle = [member for member in cycle if member.role not in (Role.LINK, Role.SOLUTION)] or cycle
        # The cycle is told from the earliest thing that the author wrote, wherever it was entered.
        earliest = min(cycle, key=lambda member: (member.role is Role.RESULT, member.span.start))
        start = cycle.index(earliest)
        names = [member.name for member in [*cycle[start:], *cycle[:start], earliest]]
        error = InputError(
            f"`{names[0]}` depends on itself: {' → '.join(names)}",
            "give one of these a value that needs none of the others",
        )
        return self.report(error, earliest.span, working.scope)

    def decide(self, choice: syntax.Conditional, scope: Scope) -> Value:
        """The condition of an `if`. The working keeps the way that it went, so that a report can show just that."""
        current = self.stack[-1] if self.stack else None
        before = self.count_of_uses()
        condition = self.evaluate_cells(BOOLEAN, "`if`", choice.condition, scope)
        if current and isinstance(condition, bool) and scope.untaken is current.scope.untaken:
            current.note_choice(choice, condition)
            if not condition:
                self.set_aside(before)
        return condition

    def count_of_uses(self) -> int:
        """How many workings the current one has used so far."""
        return len(self.stack[-1].uses) if self.stack else 0

    def set_aside(self, count: int) -> None:
        """Mark what the current working has used, beyond the first `count`, as having no part in its value."""
        uses = self.stack[-1].uses if self.stack else {}
        for working in list(islice(reversed(uses), len(uses) - count)):
            uses[working] = False

    def claim_doubts(self) -> None:
        """Give the current working the doubts about a file that it has just read, to share with whatever uses it."""
        for doubt in self._take_doubts():
            self.doubt(doubt)

    def doubt(self, doubt: Doubt) -> None:
        if self.stack:
            self.doubts[self.stack[-1], doubt.message] = doubt
            if trail := self.repeats.trails.get(self.stack[-1]):
                trail.doubts[doubt.message] = doubt

    def note_member(self, name: str) -> None:
        """Record that the current working reaches a name after a dot."""
        if self.stack and not self.checking:
            self.readers[name].add(self.stack[-1])
            if trail := self.repeats.trails.get(self.stack[-1]):
                trail.members.add(name)

    def note(self, span: Span, value: Value) -> None:
        """Record what a term of the current working's formula came to."""
        if self.stack:
            self.stack[-1].terms.append((span, value))

    @contextmanager
    def without_terms(self) -> Iterator[Callable[[], None]]:
        """Keep no terms of an expression that is evaluated many times, as its names have no one value to show.

        It gives a function that forgets the terms so far, so that they do not pile up.
        """
        terms = self.stack[-1].terms if self.stack else []
        count = len(terms)

        def forget() -> None:
            del terms[count:]

        yield forget
        forget()

    def look_up(self, name: syntax.Name, scope: Scope) -> Value:
        if working := scope.find(name.text):
            return self.force(working)
        if name.text in self.built_ins:
            return self.built_ins[name.text]
        if any(was_cut_out(name.text, outer) for outer in scope.chain()):
            return Missing("a syntax error hides it", undecided=True)
        raise InputError(f"`{name.text}` is not declared", self._undeclared_advice(name.text, scope))

    def _undeclared_advice(self, name: str, scope: Scope) -> str:
        for outer in scope.chain():
            if name in outer.hidden:
                return outer.hidden[name]
        declared = [known for outer in scope.chain() for known in outer.names]
        return suggest(name, declared) or suggest(name, self.built_ins) or f"declare it with `let {name} = …`"


def _not_finite(span: Span, listed: ListValue | None = None, index: int = 0) -> Missing:
    """What takes the place of a number that is not finite. Work cell by cell says in which row it is."""
    row = f" in row {index + 1}" if listed and listed.is_by_cell else ""
    return Missing(f"`{span.text}` is not a finite number{row} ({span.location})", undecided=True)


def _quoting_advice(word: str, choices: tuple[str, ...]) -> str:
    if word not in choices and (advice := suggest(word, choices, quote='"')):
        return advice
    return f'write "{word}"'


def was_cut_out(name: str, scope: Scope) -> bool:
    """Whether the scope may have declared the name in text that could not be read."""
    return UNREAD_FILE in scope.broken_text or name in re.findall(r"\w+", scope.broken_text)
