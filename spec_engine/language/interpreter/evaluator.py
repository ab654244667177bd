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
_NAMING = {syntax.Name, syntax.Attribute, syntax.Index, syntax.Comprehension}
_NUMERIC = (Quantity, TupleValue, ListValue)


class Evaluator:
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
        self.stack: list[Working] = []
        self.finished: list[Working] = []
        self.steps = 0
        self.trials = Trials()
        self.doubts: dict[tuple[Working, str], Doubt] = {}
        """Of text and files that may not be what the author meant, by the working that read them and their message."""
        self.empty_loops: list[tuple[syntax.Loop, Working]] = []
        self.filled_loops: set[syntax.Loop] = set()
        self.readers: dict[str, set[Working]] = defaultdict(set)
        """For each name after a dot, the workings in which it was reached."""

    def spend(self, steps: int, span: Span) -> None:
        self.steps += steps
        if self.steps > limits.STEPS:
            message = f"this takes the spec past {limits.STEPS:,} steps of work, which is the limit"
            self.stop(message, span, "shorten its loops, lists and chains of calls, or make a `sweep` of them")

    def stop(self, message: str, span: Span, advice: str) -> NoReturn:
        """Past a limit nothing more is worked out, since all that followed would be refused too."""
        raise SpecError([*self.diagnostics.in_order(), Diagnostic(message, span, advice)])

    def evaluate(self, expression: syntax.Expression, scope: Scope) -> Value:
        """A mistake is reported and becomes a missing value, so that it causes no further errors."""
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
        """Only what holds itself twice, line after line, is both large and deep."""
        bulk = bulk_of(value)
        if bulk and bulk.depth > limits.ORDINARY_NESTING and bulk.count > limits.NESTED_ITEMS:
            self.stop(
                f"this holds {bulk.count:,} values, {bulk.depth} deep, and the limit for lists, tuples and tables "
                f"more than {limits.ORDINARY_NESTING} deep is {limits.NESTED_ITEMS:,}",
                span,
                "look for a value that holds the one before it twice",
            )

    def _finite(self, value: Value, span: Span) -> Value:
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
        if isinstance(kind, Words) and isinstance(expression, syntax.Name) and not scope.find(expression.text):
            advice = suggest(expression.text, kind.choices, quote='"') or f'write "{expression.text}"'
            advice = f'write "{expression.text}"' if expression.text in kind.choices else advice
            return self.report(InputError(f"{subject} needs text in double quotes", advice), expression.span, scope)
        return self.conform(kind, subject, self.evaluate(expression, scope), expression.span, scope)

    def conform(self, kind: Kind, subject: str, value: Value, span: Span, scope: Scope) -> Value:
        try:
            return kind.conform(value, subject)
        except InputError as error:
            return self.report(error, span, scope).standing_for(kind.example())

    def report(self, error: InputError, span: Span, scope: Scope) -> Missing:
        span = error.span or span
        if not (scope.untaken and isinstance(error, BadValueError)):
            self.diagnostics.add(error.message, span, error.advice, self._caller(span))
        return Missing(f"{error.message} ({span.location})", undecided=True)

    def _caller(self, span: Span) -> str:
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
        return Working(name, role, scope, span, compute, expression.span, expression=expression)

    def force(self, working: Working) -> Value:
        """The working's value. Whatever is being worked out now is recorded as using it."""
        if working.value is None:
            if working.running:
                return self._report_cycle(working)
            self.spend(limits.STEPS_FOR_A_NAME, working.span)
            self.outermost = self.outermost if self.stack else working.span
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
        loop = self.stack[self.stack.index(working) :]
        loop = [member for member in loop if member.role not in (Role.LINK, Role.SOLUTION)] or loop
        first = loop.index(min(loop, key=lambda member: (member.role is Role.RESULT, member.span.start)))
        names = [member.name for member in [*loop[first:], *loop[: first + 1]]]
        error = InputError(
            f"`{names[0]}` depends on itself: {' → '.join(names)}",
            "give one of these a value that needs none of the others",
        )
        return self.report(error, loop[first].span, working.scope)

    def decide(self, choice: syntax.Conditional, scope: Scope) -> Value:
        """The condition of an `if`. The working keeps the way that it went, so that a report can show just that."""
        current = self.stack[-1] if self.stack else None
        before = self.count_of_uses()
        condition = self.evaluate_as(BOOLEAN, "`if`", choice.condition, scope)
        if current and isinstance(condition, bool) and scope.untaken is current.scope.untaken:
            current.choices[choice] = condition if current.choices.get(choice, condition) is condition else None
            self.set_aside(self.count_of_uses() if condition else before)
        return condition

    def count_of_uses(self) -> int:
        return len(self.stack[-1].uses) if self.stack else 0

    def set_aside(self, count: int) -> None:
        """Mark what the current working has used, beyond the first `count`, as having no part in its value."""
        uses = self.stack[-1].uses if self.stack else {}
        uses.update(dict.fromkeys(islice(reversed(uses), len(uses) - count), False))

    def claim_doubts(self) -> None:
        """The current working has just read a file, so whatever uses it shares the doubts about that file."""
        for doubt in self._take_doubts():
            self.doubt(doubt)

    def doubt(self, doubt: Doubt) -> None:
        if self.stack:
            self.doubts[self.stack[-1], doubt.message] = doubt

    def note(self, span: Span, value: Value) -> None:
        if self.stack:
            self.stack[-1].terms.append((span, value))

    @contextmanager
    def without_terms(self) -> Iterator[Callable[[], None]]:
        """For an expression that is evaluated many times, whose names have no one value to show.

        It gives a function that forgets the terms so far, so that they do not pile up.
        """
        terms = self.stack[-1].terms if self.stack else []
        forget = partial(terms.__delitem__, slice(len(terms), None))
        yield forget
        forget()

    def look_up(self, name: syntax.Name, scope: Scope) -> Value:
        if working := scope.find(name.text):
            return self.force(working)
        if name.text in self.built_ins:
            return self.built_ins[name.text]
        if any(was_cut_out(name.text, outer) for outer in scope.chain()):
            return Missing("a syntax error hides it", undecided=True)
        advice = next((s.hidden[name.text] for s in scope.chain() if name.text in s.hidden), "")
        names = [known for outer in scope.chain() for known in outer.names]
        advice = advice or suggest(name.text, names) or suggest(name.text, self.built_ins)
        raise InputError(f"`{name.text}` is not declared", advice or f"declare it with `let {name.text} = …`")


def was_cut_out(name: str, scope: Scope) -> bool:
    """Whether the scope may have declared the name in text that could not be read."""
    return UNREAD_FILE in scope.broken_text or name in re.findall(r"\w+", scope.broken_text)
