"""Named values that are worked out once, on demand, and keep the record of how."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from enum import StrEnum
from typing import TYPE_CHECKING

from attrs import define, field, frozen

from spec_engine.language import syntax
from spec_engine.language.display import DIGITS, show
from spec_engine.language.source import Span
from spec_engine.language.values import CurveValue, Function, ListValue, ObjectValue, Quantity, Shape, TupleValue, Value

if TYPE_CHECKING:
    from spec_engine.language.scopes import Scope


class Role(StrEnum):
    LET = "let"
    FIELD = "field"
    DEFAULT = "default"
    INPUT = "input"
    CALL = "call"
    REQUIREMENT = "requirement"
    SOLUTION = "solution"
    RESULT = "result"
    LINK = "link"
    """A loop's variable, a family or a block: it passes values on, and has no formula of its own to show."""


@frozen
class Mark:
    """A built-in was applied to a stretch of a curve, which a plot can show."""

    function: str
    curve: CurveValue
    start: float
    end: float


@define(eq=False)
class Working:
    name: str
    role: Role
    scope: Scope
    span: Span
    compute: Callable[[], Value]
    formula: Span | None = None
    value: Value | None = None
    running: bool = False
    terms: list[tuple[Span, Value]] = field(factory=list)
    """The parts of the formula that named a value, and what each came to."""
    uses: dict[Working, bool] = field(factory=dict)
    """False for one that only served to rule out a branch, or to learn the kind of an empty list."""
    expression: syntax.Expression | None = None
    choices: dict[syntax.Conditional, bool | None] = field(factory=dict)
    """The way that each `if` went; None if it went both ways."""
    marks: list[Mark] = field(factory=list)

    def formula_text(self) -> str:
        return one_line(self.formula.text) if self.formula else ""

    def substituted(self, digits: int = DIGITS) -> str:
        """The formula with its numbers put in."""
        if self.formula is None:
            return ""
        text, place, pieces = self.formula.source.text, self.formula.start, []
        for span, value in self._outermost_terms():
            shown = show(value, digits)
            raised = text[span.end : span.end + 9].lstrip().startswith("^") and (" " in shown or shown[0] == "-")
            signed = shown[0] == "-" and text[place : span.start].rstrip().endswith(tuple("+-*/"))
            pieces += [text[place : span.start], f"({shown})" if raised or signed else shown]
            place = span.end
        return one_line("".join([*pieces, text[place : self.formula.end]]))

    def named_values(self) -> dict[str, str]:
        """Each name in the formula, and its value."""
        return {one_line(span.text): show(value) for span, value in self._outermost_terms()}

    def _outermost_terms(self) -> Iterator[tuple[Span, Value]]:
        place = 0
        for span, value in sorted(self.terms, key=lambda term: (term[0].start, -term[0].end)):
            if self.formula and self.formula.holds(span) and span.start >= place and fits_a_formula(value):
                place = span.end
                yield span, value

    def sources(self) -> list[Working]:
        """The workings that this one draws on, looking through those that only pass values on."""
        return [working for working in self.upstream(lambda w: w.role is Role.LINK) if working.role is not Role.LINK]

    def upstream(self, through: Callable[[Working], bool] = lambda _: True) -> Iterator[Working]:
        """All that this one rests on, in order of use, going past only those that `through` admits."""
        seen, waiting = {self}, list(reversed(self.uses))
        while waiting:
            if (working := waiting.pop()) not in seen:
                seen.add(working)
                yield working
                waiting += reversed(working.uses) if through(working) else ()


def fits_a_formula(value: Value) -> bool:
    if isinstance(value, ListValue | TupleValue):
        return len(value.items) <= 8 and all(isinstance(item, Quantity) for item in value.items)
    return not isinstance(value, ObjectValue | CurveValue | Shape | Function)


def one_line(text: str) -> str:
    return re.sub(r'("(?:\\.|[^"\\\n])*")|(?:\s|#[^\n]*)+', lambda match: match[1] or " ", text).strip()
