"""The author's own values, and what each rests on, so that a stored result can say why a verdict changed."""

from collections import Counter

from spec_engine.evaluation.outcome import Outcome
from spec_engine.language.interpreter.calls import UserFunction
from spec_engine.language.values import ListValue, Quantity, TupleValue, Value
from spec_engine.language.workings import Role, Working, one_line


class Trace:
    def __init__(self, outcome: Outcome) -> None:
        self.names: dict[Working, str] = {}
        self._nearest: dict[Working, dict[str, None]] = {}
        counts: Counter[str] = Counter()
        # A check's inputs count even where it does not apply, and so never reads them.
        for working in dict.fromkeys([*outcome.workings, *(one for check in outcome.checks for one in check.inputs)]):
            if not working.span.source.shipped and _is_stated(working):
                counts[working.name] += 1
                self.names[working] = working.name + f" #{counts[working.name]}" * (counts[working.name] > 1)
        # A study reads the author's values in its variants, and not here.
        known = set(self.names.values())
        self._reached = {one.solution: known.intersection(getattr(one, "reached", ())) for one in outcome.analyses}

    def uses(self, working: Working | None) -> list[str]:
        """The nearest of the author's values, looking through shipped rules and the like."""
        return sorted(self._through(working)) if working else []

    def deciding(self, working: Working | None) -> list[str]:
        """For a requirement that does not apply, its working is the `applies` field itself."""
        return [self.names[working]] if working and working in self.names else self.uses(working)

    def _through(self, working: Working) -> dict[str, None]:
        if working not in self._nearest:
            found = self._nearest[working] = dict.fromkeys(self._reached.get(working, ()))
            for used in working.uses:
                found.update({self.names[used]: None} if used in self.names else self._through(used))
        return self._nearest[working]


def _is_stated(working: Working) -> bool:
    if working.role is not Role.LINK:
        return working.role is Role.SOLUTION or (
            bool(working.formula) and working.role not in (Role.CALL, Role.REQUIREMENT)
        )
    if working.name.removeprefix(working.scope.prefix).startswith("for "):
        return True
    return isinstance(working.value, UserFunction) and working.value.definition.name.span == working.span


def formula_of(working: Working) -> str:
    if isinstance(function := working.value, UserFunction) and working.formula is None:
        return f"({', '.join(function.parameters)}) = {one_line(function.definition.value.span.text)}"
    return working.formula_text()


def shown_unit(value: Value | None) -> str | None:
    """The unit in which the author would read it."""
    if isinstance(value, TupleValue | ListValue) and value.items:
        return shown_unit(value.items[0])
    return value.shown_unit.text if isinstance(value, Quantity) else None
