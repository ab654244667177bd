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

# A longer list keeps its name in a formula whose numbers are put in.
_LONGEST_LIST_IN_A_FORMULA = 8


class Role(StrEnum):
    """What a working is to the spec."""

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
    """One named value, the means to compute it, and once that has run, the record of how it was reached."""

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
    """The workings that it read. False marks one that only ruled out a branch, or gave an empty list its kind."""
    expression: syntax.Expression | None = None
    choices: dict[syntax.Conditional, bool | None] = field(factory=dict)
    """The way that each `if` went; None if it went both ways."""
    marks: list[Mark] = field(factory=list)

    @classmethod
    def link(cls, name: str, compute: Callable[[], Value], scope: Scope, span: Span) -> Working:
        """A working that only passes on what `compute` gives."""
        return cls(name=name, role=Role.LINK, scope=scope, span=span, compute=compute)

    @classmethod
    def holding(cls, name: str, value: Value, scope: Scope, span: Span) -> Working:
        """A loop's variable or a function's parameter, whose value is known from the start."""
        return cls(name=name, role=Role.LINK, scope=scope, span=span, compute=lambda: value, value=value)

    def note_choice(self, choice: syntax.Conditional, way: bool | None) -> None:
        went_the_same_way = self.choices.get(choice, way) is way
        self.choices[choice] = way if went_the_same_way else None

    def formula_text(self) -> str:
        return one_line(self.formula.text) if self.formula else ""

    def substituted(self, digits: int = DIGITS) -> str:
        """The formula with its numbers put in."""
        if self.formula is None:
            return ""
        text = self.formula.source.text
        place = self.formula.start
        pieces = []
        for span, value in self._outermost_terms():
            before = text[place : span.start]
            shown = show(value, digits)
            if _needs_brackets(shown, before, after=text[span.end : span.end + 9]):
                shown = f"({shown})"
            pieces += [before, shown]
            place = span.end
        pieces.append(text[place : self.formula.end])
        return one_line("".join(pieces))

    def named_values(self) -> dict[str, str]:
        """Each name in the formula, and its value."""
        return {one_line(span.text): show(value) for span, value in self._outermost_terms()}

    def _outermost_terms(self) -> Iterator[tuple[Span, Value]]:
        """The terms to show, in the formula's order, without those that lie inside another."""
        place = 0
        for span, value in sorted(self.terms, key=lambda term: (term[0].start, -term[0].end)):
            if self.formula and self.formula.holds(span) and span.start >= place and fits_a_formula(value):
                place = span.end
                yield span, value

    def sources(self) -> list[Working]:
        """The workings that this one draws on, looking through those that only pass values on."""
        reached = self.upstream(through=lambda working: working.role is Role.LINK)
        return [working for working in reached if working.role is not Role.LINK]

    def upstream(self, through: Callable[[Working], bool] = lambda _: True) -> Iterator[Working]:
        """All that this one rests on, in order of use, going past only those that `through` admits."""
        seen = {self}
        waiting = list(reversed(self.uses))
        while waiting:
            working = waiting.pop()
            if working in seen:
                continue
            seen.add(working)
            yield working
            if through(working):
                waiting.extend(reversed(working.uses))


def _needs_brackets(shown: str, before: str, after: str) -> bool:
    """Whether a value would be misread between these two pieces of a formula: as in 2 m^2, or in 3 - -1."""
    is_negative = shown[0] == "-"
    if after.lstrip().startswith("^") and (is_negative or " " in shown):
        return True
    return is_negative and before.rstrip().endswith(("+", "-", "*", "/"))


def fits_a_formula(value: Value) -> bool:
    """Whether the value is short enough to stand in a formula in place of its name."""
    if isinstance(value, ListValue | TupleValue):
        is_short = len(value.items) <= _LONGEST_LIST_IN_A_FORMULA
        return is_short and all(isinstance(item, Quantity) for item in value.items)
    return not isinstance(value, ObjectValue | CurveValue | Shape | Function)


def one_line(text: str) -> str:
    """A spec's text without its comments, and with single spaces. What is in quotes stays as it is."""
    return re.sub(r'("(?:\\.|[^"\\\n])*")|(?:\s|#[^\n]*)+', lambda match: match[1] or " ", text).strip()
