"""Costly expressions that are met again and again, such as `sum(weights.mass)` in a loop over the weights.

Such an expression is worked out once more, and all that this adds to the current working is kept as a trail. From
then on, if each name that it read still has the same value, the result is reused and the trail is added to whichever
working asks. So the workings and the dependencies are as if it had been worked out each time, but that the rounds share
the workings of any calls in it.
"""

from __future__ import annotations

import math
from functools import lru_cache
from itertools import groupby
from typing import TYPE_CHECKING

from attrs import define, field, frozen

from spec_engine.language import syntax
from spec_engine.language.doubts import Doubt
from spec_engine.language.scopes import Scope
from spec_engine.language.source import Span
from spec_engine.language.values import Quantity, Text, Value
from spec_engine.language.workings import Mark, Role, Working

if TYPE_CHECKING:
    from spec_engine.language.interpreter.evaluator import Evaluator

# An expression of less effort is about as quick to work out again as to look up.
COSTLY_EFFORT = 200
# To reuse one that calls a spec's functions is to share the workings of those calls, so that takes more to be worth it.
_COSTLY_EFFORT_WITH_CALLS = 2000
# A function may be called on several lists in turn.
_RESULTS_KEPT = 4
# An expression that is cheap so many times running is no longer watched.
_MOST_CHEAP_RUNS = 8
# A longer run of uses is passed on through one link, or each round would copy it. Its ends stay, for a report's links.
_LONGEST_RUN = 100
_KEPT_AT_EACH_END = 10
# The owner of a working that several top-level names share. No spec can declare it.
_SHARED = "…"


@define(kw_only=True)
class Trail:
    """All that working out one expression adds to the working in which it lies."""

    uses: dict[Working, bool] = field(factory=dict)
    terms: list[tuple[Span, Value]] = field(factory=list)
    choices: dict[syntax.Conditional, bool | None] = field(factory=dict)
    marks: list[Mark] = field(factory=list)
    members: set[str] = field(factory=set)
    """The names that it reached after a dot."""
    doubts: dict[str, Doubt] = field(factory=dict)

    def swap_with(self, working: Working) -> None:
        """Give the working this trail's records to add to, and hold its own meanwhile. A second call undoes it."""
        self.uses, working.uses = working.uses, self.uses
        self.terms, working.terms = working.terms, self.terms
        self.choices, working.choices = working.choices, self.choices
        self.marks, working.marks = working.marks, self.marks


@frozen
class _Reading:
    """A name that an expression read, the working that it found, and the value that this had."""

    name: str
    working: Working
    value: Value


@define(kw_only=True)
class _Result:
    value: Value
    trail: Trail
    readings: list[_Reading]
    """The names that it read, in the order in which it first did."""
    untaken: tuple[bool, bool]
    """Whether the expression was only being checked, and whether its working was."""
    owner: str
    """The top-level name that owns the variables and calls in its trail."""
    is_linked: bool = False
    """Its long runs of uses have been put behind links."""


@define
class _Watch:
    results: list[_Result] = field(factory=list)
    cheap_runs: int = 0


class Repeats:
    """The costly expressions of one evaluation, and their latest results."""

    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator = evaluator
        self.costly: dict[syntax.Expression, _Watch] = {}
        self.trails: dict[Working, Trail] = {}
        """The innermost trail that is being laid in each running working."""
        self.last_reused: Value | None = None

    def watch(self, expression: syntax.Expression) -> None:
        if expression not in self.costly:
            self.costly[expression] = _Watch()

    def evaluate(self, expression: syntax.Expression, scope: Scope) -> Value:
        """The value of a costly expression: an earlier one if that still holds, or else a new one, which is kept."""
        evaluator = self._evaluator
        watch = self.costly[expression]
        untaken = scope.untaken, evaluator.stack[-1].scope.untaken
        for result in watch.results:
            if result.untaken == untaken and (renamed := self._same_readings(result, scope)) is not None:
                watch.cheap_runs = 0
                return self._reuse(result, renamed, expression, scope)

        effort_before = evaluator.effort
        mistakes_before = evaluator.mistakes
        doubts_before = len(evaluator.doubts)
        value, trail = self._with_trail(expression, scope)
        makes_calls = any(used.role is Role.CALL for used in trail.uses)
        is_costly = evaluator.effort - effort_before > (_COSTLY_EFFORT_WITH_CALLS if makes_calls else COSTLY_EFFORT)
        # A mistake, or a doubt that is raised within a call, is reported by where it is met, so it must be met again.
        has_doubted_calls = makes_calls and len(evaluator.doubts) > doubts_before + len(trail.doubts)
        if is_costly and evaluator.mistakes == mistakes_before and not has_doubted_calls:
            readings = _readings(expression, scope, trail)
            result = _Result(value=value, trail=trail, readings=readings, untaken=untaken, owner=scope.owner)
            watch.results = [result, *watch.results[: _RESULTS_KEPT - 1]]
            watch.cheap_runs = 0
        else:
            watch.cheap_runs += 1
            if watch.cheap_runs > _MOST_CHEAP_RUNS:
                self.costly.pop(expression, None)
        return value

    def _with_trail(self, expression: syntax.Expression, scope: Scope) -> tuple[Value, Trail]:
        """Work the expression out, and give its trail too."""
        current = self._evaluator.stack[-1]
        outer_trail = self.trails.get(current)
        trail = Trail()
        self.trails[current] = trail
        trail.swap_with(current)
        try:
            value = self._evaluator.evaluate(expression, scope, afresh=True)
        finally:
            trail.swap_with(current)
            del self.trails[current]
            if outer_trail:
                self.trails[current] = outer_trail
        self._lay(trail, {})
        return value, trail

    def _same_readings(self, result: _Result, scope: Scope) -> dict[Working, Working] | None:
        """The working that each name means here, by the one that it meant before; None if any value differs.

        While the values agree, the expression would go the same way, so no name is worked out that it would not read.
        """
        renamed = {}
        for reading in result.readings:
            working = scope.find(reading.name)
            if working is None or working.running:
                return None
            # The earlier working may also have been reached after a dot, and would be again.
            if working is not reading.working and reading.name in result.trail.members:
                return None
            if not _is_same(self._evaluator.force(working, is_used=False), reading.value):
                return None
            renamed[reading.working] = working
        return renamed

    def _reuse(
        self, result: _Result, renamed: dict[Working, Working], expression: syntax.Expression, scope: Scope
    ) -> Value:
        if result.owner not in (scope.owner, _SHARED):
            _disown(result.trail.uses, expression.span)
            result.owner = _SHARED
        if not result.is_linked:
            result.trail.uses = self._with_links(result.trail.uses, renamed, expression.span)
            result.is_linked = True
        self._evaluator.spend(1, expression.span)
        self._lay(result.trail, renamed)
        self.last_reused = result.value
        return result.value

    def _lay(self, trail: Trail, renamed: dict[Working, Working]) -> None:
        """Add a trail to the current working."""
        current = self._evaluator.stack[-1]
        for recorded, is_needed in trail.uses.items():
            used = renamed.get(recorded, recorded)
            # Only a working that is used for the first time can be set aside.
            current.uses[used] = is_needed or used in current.uses
        current.terms += trail.terms
        current.marks += trail.marks
        for choice, way in trail.choices.items():
            current.note_choice(choice, way)
        for name in trail.members:
            self._evaluator.note_member(name)
        for doubt in trail.doubts.values():
            self._evaluator.doubt(doubt)

    def _with_links(self, uses: dict[Working, bool], named: dict[Working, Working], span: Span) -> dict[Working, bool]:
        """The same uses in the same order, with the middle of each long run between the `named` behind a link."""
        shortened: dict[Working, bool] = {}
        for is_named, group in groupby(uses.items(), key=lambda use: use[0] in named):
            run = list(group)
            if is_named or len(run) <= _LONGEST_RUN:
                shortened.update(run)
                continue
            link = Working.holding(_SHARED, True, Scope(owner=_SHARED), span)
            link.uses.update(run[_KEPT_AT_EACH_END:-_KEPT_AT_EACH_END])
            self._evaluator.finished.append(link)
            shortened.update(run[:_KEPT_AT_EACH_END])
            shortened[link] = any(link.uses.values())
            shortened.update(run[-_KEPT_AT_EACH_END:])
        return shortened


def stands_for_uses(working: Working) -> bool:
    """Whether it is a link that holds a run of another working's uses, such as the calls which that one made."""
    return working.name == _SHARED


def _disown(uses: dict[Working, bool], formula: Span) -> None:
    """Mark the variables and the calls that a formula made as shared, so that no round seems to rest on another."""
    waiting = [(uses, formula)]
    seen: set[Working] = set()
    while waiting:
        uses, formula = waiting.pop()
        for used in uses:
            if used.role in (Role.LINK, Role.CALL) and formula.holds(used.span) and used not in seen:
                seen.add(used)
                used.scope.owner = _SHARED
                waiting.append((used.uses, used.formula or formula))


def _readings(expression: syntax.Expression, scope: Scope, trail: Trail) -> list[_Reading]:
    names = {working: name for name in _names_in(expression) if (working := scope.find(name))}
    return [_Reading(names[used], used, used.value) for used in trail.uses if used in names and used.value is not None]


@lru_cache(maxsize=1024)
def _names_in(expression: syntax.Expression) -> frozenset[str]:
    return frozenset(node.text for node in syntax.nodes_in(expression) if isinstance(node, syntax.Name))


def _is_same(one: Value, other: Value) -> bool:
    """Whether nothing could tell two values apart. Anything but a number or a text must be the very same object."""
    if isinstance(one, Quantity) and isinstance(other, Quantity):
        has_the_same_sign = math.copysign(1, one.value) == math.copysign(1, other.value)
        return one == other and one.unit is other.unit and has_the_same_sign
    if isinstance(one, Text) and isinstance(other, Text):
        return (one.value, one.choices, one.origin) == (other.value, other.choices, other.origin)
    return one is other
