"""Which workings a report shows: those that work something out, and do not merely state a value or pass it on."""

from collections import Counter
from collections.abc import Iterable, Iterator

from spec_engine.evaluation.outcome import Outcome
from spec_engine.language import syntax, values
from spec_engine.language.workings import Role, Working
from spec_engine.report.document.formulas import chosen

_REFERENCES = (syntax.Name, syntax.Attribute, syntax.Index)


def authors_own(outcome: Outcome, most: float) -> list[Working]:
    """The values that the spec works out outside its checks, unless a loop repeats one more than `most` times."""
    checks = {check.name for check in outcome.checks}
    own = []
    for working in outcome.workings:
        if working.span.source.shipped:
            continue
        if working.role is Role.LET or (working.role is Role.FIELD and working.scope.owner not in checks):
            own.append(working)
    counts = Counter(working.formula for working in own)
    return [working for working in own if counts[working.formula] <= most]


def needs(working: Working) -> list[Working]:
    """The workings that one draws on. In a shipped rule, what only ruled out a branch is left to the rule's text."""
    if not working.span.source.shipped:
        return list(working.uses)
    needed = [used for used, is_needed in working.uses.items() if is_needed]
    if isinstance(working.value, values.Missing):
        return needed
    return [used for used in needed if not isinstance(used.value, values.Missing)]


def in_order(roots: Iterable[Working]) -> Iterator[Working]:
    """The roots and all that they rest on, each after all that it needs."""
    seen: set[Working] = set()
    waiting = [(root, False) for root in reversed(list(roots))]
    while waiting:
        working, is_ready = waiting.pop()
        if is_ready:
            yield working
        elif working not in seen:
            seen.add(working)
            waiting.append((working, True))
            waiting += [(used, False) for used in reversed(needs(working))]


def is_worked_out(working: Working) -> bool:
    """Whether a working has arithmetic or a choice to show."""
    if working.expression is None or working.scope.unknown or working.role is Role.LINK:
        return False
    if working.role is Role.CALL and working.scope.untaken:
        return False
    if working.role is Role.REQUIREMENT:
        return True
    if not _has_figures(working):
        return False
    node = chosen(working, working.expression)
    if working.role is Role.FIELD and _is_assembled(node):
        return False
    if not _only_passes_on(working, node):
        return True
    # The author's own `let` is shown even where it merely names another value.
    if working.role is Role.LET and not working.span.source.shipped:
        return bool(working.choices) or not _is_literal(node)
    return working.role is not Role.CALL and any(working.choices.values())


def _has_figures(working: Working) -> bool:
    value = working.value
    if isinstance(value, values.ListValue):
        if not value.items and working.span.source.shipped:
            return False
        value = value.example
    return not isinstance(value, values.ObjectValue | values.Shape | values.Function)


def _only_passes_on(working: Working, node: syntax.Expression) -> bool:
    """Whether a formula is a name, a literal, or a call that only picks one of its arguments."""
    if isinstance(node, _REFERENCES) or _is_literal(node):
        return True
    if not isinstance(node, syntax.Call):
        return False
    called = [used for used in working.uses if used.span == node.span]
    return bool(called) and not any(used.role is Role.CALL and is_worked_out(used) for used in called)


def _is_assembled(node: syntax.Expression) -> bool:
    """Whether a formula is put together from values, with no arithmetic. The inputs show what such a one comes to."""
    if isinstance(node, syntax.TupleLiteral | syntax.ListLiteral):
        return all(map(_is_assembled, node.items))
    return isinstance(node, (*_REFERENCES, syntax.Steps)) or _is_literal(node)


def _is_literal(node: syntax.Expression) -> bool:
    match node:
        case syntax.Measured(numbers=inner) | syntax.Sign(operand=inner) | syntax.Brackets(inner=inner):
            return _is_literal(inner)
        case syntax.TupleLiteral(items=items) | syntax.ListLiteral(items=items):
            return all(map(_is_literal, items))
        case syntax.Call(function=syntax.Name(text="date")):
            return True
    return isinstance(node, syntax.Number | syntax.TextLiteral | syntax.Constant | syntax.TableLiteral)
