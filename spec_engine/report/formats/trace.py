"""The author's own values, and what each rests on, so that a stored result can say why a verdict changed."""

from collections import Counter

from spec_engine.evaluation.outcome import Outcome
from spec_engine.language.interpreter.calls import UserFunction
from spec_engine.language.values import ListValue, Quantity, TupleValue, Value
from spec_engine.language.workings import Role, Working, one_line


class Trace:
    """The graph of the author's own values. `names` gives each a name that no other has."""

    def __init__(self, outcome: Outcome) -> None:
        self.names = _stated_names(outcome)
        self._nearest: dict[Working, set[str]] = {}
        # A study reads the author's values in its variants, and not here.
        known = set(self.names.values())
        self._read_by_study = {
            analysis.solution: known.intersection(getattr(analysis, "reached", ())) for analysis in outcome.analyses
        }

    def uses(self, working: Working | None) -> list[str]:
        """The nearest of the author's values that a working rests on, looking through shipped rules and the like."""
        return sorted(self._nearest_to(working)) if working else []

    def deciding(self, working: Working | None) -> list[str]:
        """The author's values that decide a requirement. One that does not apply is decided by `applies` itself."""
        if working and working in self.names:
            return [self.names[working]]
        return self.uses(working)

    def _nearest_to(self, working: Working) -> set[str]:
        if working not in self._nearest:
            found = set(self._read_by_study.get(working, ()))
            self._nearest[working] = found
            for used in working.uses:
                if used in self.names:
                    found.add(self.names[used])
                else:
                    found.update(self._nearest_to(used))
        return self._nearest[working]


def _stated_names(outcome: Outcome) -> dict[Working, str]:
    # A check's inputs count even where it does not apply, and so never reads them.
    inputs = [working for check in outcome.checks for working in check.inputs]
    names = {}
    counts: Counter[str] = Counter()
    for working in dict.fromkeys([*outcome.workings, *inputs]):
        if not working.span.source.shipped and _is_stated(working):
            counts[working.name] += 1
            count = counts[working.name]
            names[working] = working.name if count == 1 else f"{working.name} #{count}"
    return names


def _is_stated(working: Working) -> bool:
    """Whether the author wrote it: a value with a formula, an analysis, a loop's list, or a function."""
    if working.role is Role.SOLUTION:
        return True
    if working.role is not Role.LINK:
        return bool(working.formula) and working.role not in (Role.CALL, Role.REQUIREMENT)
    if working.name.removeprefix(working.scope.prefix).startswith("for "):
        return True
    return isinstance(working.value, UserFunction) and working.value.definition.name.span == working.span


def formula_of(working: Working) -> str:
    """The text of a working's formula, or of the function that it defines."""
    function = working.value
    if isinstance(function, UserFunction) and working.formula is None:
        return f"({', '.join(function.parameters)}) = {one_line(function.definition.value.span.text)}"
    return working.formula_text()


def shown_unit(value: Value | None) -> str | None:
    """The unit in which the author would read a value."""
    if isinstance(value, TupleValue | ListValue) and value.items:
        return shown_unit(value.items[0])
    return value.shown_unit.text if isinstance(value, Quantity) else None
