"""Evaluates expressions lazily, and records their workings.

The same evaluator checks a spec and runs it. While checking, solver results are missing values that know their
kind, and branches that are not taken are visited too, so every name and dimension is tried before a solver starts.
"""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any, NoReturn

from spec_engine.language import limits, syntax
from spec_engine.language.diagnostics import BadValueError, Diagnostic, Diagnostics, InputError, SpecError, suggest
from spec_engine.language.doubts import Doubt
from spec_engine.language.interpreter.trials import Trials
from spec_engine.language.kinds import ANYTHING, BOOLEAN, Kind, Words
from spec_engine.language.scopes import Scope
from spec_engine.language.source import Span
from spec_engine.language.values import ListValue, Missing, NoValueError, Quantity, TupleValue, Value, bulk_of
from spec_engine.language.workings import Role, Working

Handler = Callable[["Evaluator", Any, Scope], Value]
# As the text of a broken statement: a file that could not be imported, and may have declared anything.
UNREAD_FILE = "\0"
# The forms that only name a value, which a working shows in their place.
_NAMING = {syntax.Name, syntax.Attribute, syntax.Index, syntax.Comprehension}
_NUMERIC = (Quantity, TupleValue, ListValue)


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
        self.trials = Trials()
        self.doubts: dict[tuple[Working, str], Doubt] = {}
        """Doubts that a text or a file is what the author meant, by the working that read it and the message."""
        self.empty_loops: list[tuple[syntax.Loop, Working]] = []
        self.filled_loops: set[syntax.Loop] = set()
        self.readers: dict[str, set[Working]] = defaultdict(set)
        """For each name after a dot, the workings in which it was reached."""

    def spend(self, steps: int, span: Span) -> None:
        """Count steps of work, and stop if they pass the limit."""
        self.steps += steps
        if self.steps > limits.STEPS:
            message = f"this takes the spec past {limits.STEPS:,} steps of work, which is the limit"
            self.stop(message, span, "shorten its loops, lists and chains of calls, or make a `sweep` of them")

    def stop(self, message: str, span: Span, advice: str) -> NoReturn:
        """End the evaluation at a limit, since all that followed would be refused too."""
        raise SpecError([*self.diagnostics.in_order(), Diagnostic(message, span, advice)])

    def evaluate(self, expression: syntax.Expression, scope: Scope) -> Value:
        """The expression's value. A mistake is reported and gives a missing value, so it causes no further errors."""
        self.steps += 1
        try:
            value = self.handlers[type(expression)](self, expression, scope)
        except NoValueError as error:
            value = error.missing
        except InputError as error:
            value = self.report(error, expression.span, scope)
        if type(value) is not Quantity:
            self._refuse_doubling(value, expression.span)
        if type(expression) in _NAMING:
            self.note(expression.span, value)
        elif isinstance(value, _NUMERIC):
            value = self._finite(value, expression.span)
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
        if isinstance(value, Quantity) and not math.isfinite(value.value):
            cause = f"`{span.text}` is not a finite number ({span.location})"
            return Missing(cause, undecided=True).standing_for(value)
        if isinstance(value, TupleValue | ListValue):
            self.spend(len(value.items), span)
            items = tuple(self._finite(item, span) for item in value.items)
            if any(new is not old for new, old in zip(items, value.items, strict=True)):
                return TupleValue(items) if isinstance(value, TupleValue) else ListValue(items)
        return value

    def evaluate_as(self, kind: Kind, subject: str, expression: syntax.Expression, scope: Scope) -> Value:
        """The expression's value, which must be of this kind. `subject` names what it is for, in errors."""
        if isinstance(kind, Words) and isinstance(expression, syntax.Name) and not scope.find(expression.text):
            error = InputError(f"{subject} needs text in double quotes", _quoting_advice(expression.text, kind.choices))
            return self.report(error, expression.span, scope)
        return self.conform(kind, subject, self.evaluate(expression, scope), expression.span, scope)

    def conform(self, kind: Kind, subject: str, value: Value, span: Span, scope: Scope) -> Value:
        try:
            return kind.conform(value, subject)
        except InputError as error:
            return self.report(error, span, scope).standing_for(kind.example())

    def report(self, error: InputError, span: Span, scope: Scope) -> Missing:
        """Record a mistake, and give the missing value that takes the place of what it spoils."""
        span = error.span or span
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

    def force(self, working: Working) -> Value:
        """The working's value. Whatever is being worked out now is recorded as using it."""
        if working.value is None:
            if working.running:
                return self._report_cycle(working)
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
        if self.stack:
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
        condition = self.evaluate_as(BOOLEAN, "`if`", choice.condition, scope)
        if current and isinstance(condition, bool) and scope.untaken is current.scope.untaken:
            went_the_same_way = current.choices.get(choice, condition) is condition
            current.choices[choice] = condition if went_the_same_way else None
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


def _quoting_advice(word: str, choices: tuple[str, ...]) -> str:
    if word not in choices and (advice := suggest(word, choices, quote='"')):
        return advice
    return f'write "{word}"'


def was_cut_out(name: str, scope: Scope) -> bool:
    """Whether the scope may have declared the name in text that could not be read."""
    return UNREAD_FILE in scope.broken_text or name in re.findall(r"\w+", scope.broken_text)
