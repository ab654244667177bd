"""Choosing the workings that a report shows, and linking each value to where it came from."""

import math
from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial

from spec_engine.checks.verdicts import Requirement, overall
from spec_engine.evaluation.outcome import Outcome
from spec_engine.language import display, names, syntax, values
from spec_engine.language.workings import Role, Working
from spec_engine.report.document.content import Formula, Piece, WorkingRow
from spec_engine.report.document.formulas import Setter, chosen, flat, formula_of, value_text
from spec_engine.report.document.inputs import place_of
from spec_engine.report.wording import figures_of, result_text

_NEAREST = 8
_REFERENCES = (syntax.Name, syntax.Attribute, syntax.Index)


class Workings:
    """All that the `roots` rest on and that is worked out, not merely stated or passed on."""

    def __init__(
        self,
        outcome: Outcome,
        roots: Iterable[Working],
        judged: Iterable[Requirement],
        solved: Mapping[Working, str],
        most_repeats: float,
    ) -> None:
        """`solved` has each analysis's anchor. A function, or a field in a loop, is shown `most_repeats` times."""
        self._outcome, self._solved = outcome, solved
        self._judged: dict[Working | None, list[Requirement]] = defaultdict(list)
        for requirement in judged:
            self._judged[requirement.working].append(requirement)
        self._anchors: dict[Working, str] = {}
        self._rows: dict[Working, WorkingRow] = {}
        self._repeats: dict[Working, Working] = {}
        calls: dict[object, dict[str, Working]] = defaultdict(dict)
        for working in filter(_is_worked_out, _in_order(roots)):
            if working.role in (Role.CALL, Role.FIELD):
                earlier = calls[working.formula, working.role is Role.CALL and working.scope.owner]
                first = earlier.setdefault(f"{working.name} = {result_text(working.value)}", working)
                if first is not working or len(earlier) > most_repeats:
                    self._repeats[working] = first
                    continue
            self._anchors[working] = f"w{len(self._anchors) + 1}"

    def by_owner(self) -> dict[str, list[WorkingRow]]:
        """The top-level values, under no name, and then each check's."""
        groups: dict[str, list[WorkingRow]] = {"": [], **{check.name: [] for check in self._outcome.checks}}
        for working in self._anchors:
            groups.get(working.scope.owner, groups[""]).append(self._row(working))
        return {names.label(owner): rows for owner, rows in groups.items() if rows}

    def nearest(self, start: Working) -> list[WorkingRow]:
        found, seen, waiting = list[Working](), {start}, deque([start])
        while waiting and len(found) < _NEAREST:
            working = waiting.popleft()
            working = self._repeats.get(working, working)
            found += [working] * (working in self._anchors and working not in found)
            if working.role is not Role.RESULT:
                waiting += (fresh := [used for used in _needs(working) if used not in seen])
                seen.update(fresh)
        return [self._row(working) for working in found]

    def link_to(self, working: Working | None) -> str:
        while working:
            if anchor := self._anchors.get(self._repeats.get(working, working)) or self._solved.get(working):
                return anchor
            node = working.expression and chosen(working, working.expression)
            if working.role is Role.RESULT:
                return next((self._solved[used] for used in working.uses if used in self._solved), "")
            if working.role is Role.LINK and getattr(working.value, "solution", None) in self._solved:
                return self._solved[working.value.solution]  # type: ignore[union-attr]
            if working.role is Role.LINK and working.uses and working.name != working.span.text:
                break
            if isinstance(node, (*_REFERENCES, syntax.Call)) and (origin := _origin(working, node)):
                working = origin
            elif working.role is Role.LINK and (loop := next(iter(working.uses), None)) and loop.uses:
                working = next(reversed(loop.uses))  # a loop's variable comes from the loop's list
            else:
                break
        return place_of(self._outcome, working.formula or working.span).anchor if working else ""

    def link_of(self, working: Working, node: syntax.Expression) -> str:
        return self.link_to(_origin(working, chosen(working, node)))

    def side_links(self, requirement: Requirement) -> tuple[str, str]:
        """Where the attained and the required value came from."""
        working = requirement.working
        node = syntax.without_brackets(working.expression) if working and working.expression else None
        if not working or working.role is not Role.REQUIREMENT or not isinstance(node, syntax.Comparison):
            return "", ""
        sides = list(node.operands)
        if len(sides) == 3:
            sides = [sides[1], sides[2] if requirement.relation == node.relations[1] else sides[0]]
        attained, required = (self.link_of(working, side) or self.link_to(working) for side in sides)
        return attained, required

    def _row(self, working: Working) -> WorkingRow:
        if working not in self._rows:
            requirements = self._judged[working] if working.role is Role.REQUIREMENT else []
            figures = [figures_of(requirement) for requirement in requirements]
            link_of = partial(self.link_of, working)
            digits = max(_digits_for(working), *(one.digits for one in figures), display.DIGITS)
            named, numbered = Setter(working, link_of), Setter(working, link_of, digits)
            assert working.expression
            steps = [setter.formula(working.expression) for setter in (named, numbered)]
            ends = []
            for requirement, one in zip(requirements, figures, strict=True):
                if requirement.tolerance:
                    steps = [formula_of(step, " ±", one.required.partition("±")[2]) for step in steps]
                verdict = f" ({requirement.verdict})" * (len(requirements) > 1)
                if requirement.cause or not isinstance(requirement.actual, bool):
                    ends.append(
                        _missing(requirement.cause) if requirement.cause else f"{one.attained} {one.required}{verdict}"
                    )
            steps += [formula_of(" and ".join(ends))] * bool(ends)
            if not requirements and (value := working.value) is not None:
                steps.append(
                    formula_of(_missing(value.cause) if isinstance(value, values.Missing) else value_text(value))
                )
            distinct: dict[str, Formula] = {}
            for step in steps:
                distinct.setdefault(flat(step).replace("\u00a0", " ").replace("−", "-"), step)
            self._rows[working] = WorkingRow(
                anchor=self._anchors[working],
                name=_name(working, requirements),
                steps=list(distinct.values()),
                since=named.conditions(),
                verdicts=[overall(one.verdict for one in requirements)] * bool(requirements),
                place=place_of(self._outcome, working.formula or working.span),
            )
        return self._rows[working]


def authors_own(outcome: Outcome, most: float) -> list[Working]:
    """The values that the spec works out outside its checks, unless a loop repeats one more than `most` times."""
    checks = {check.name for check in outcome.checks}
    own = [
        working
        for working in outcome.workings
        if working.role in (Role.LET, Role.FIELD) and not working.span.source.shipped
        if working.role is Role.LET or working.scope.owner not in checks
    ]
    counts = Counter(working.formula for working in own)
    return [working for working in own if counts[working.formula] <= most]


def _digits_for(working: Working) -> int:
    """More, where a result is the small difference of large figures."""
    value = working.value
    if not isinstance(value, values.Quantity) or not value.value or "-" not in working.formula_text():
        return 0
    alike = (
        abs(term.value)
        for _, term in working.terms
        if isinstance(term, values.Quantity) and term.dimension == value.dimension
    )
    lost = math.log10(max(alike, default=0) / abs(value.value) + 1e-300)
    return min(10, 3 + math.ceil(lost)) if 1 < lost < 9 else 0


def _missing(cause: str) -> str:
    return f"missing: {cause.replace('`', '')}"


def _needs(working: Working) -> list[Working]:
    """In a shipped rule, what only ruled out a branch is left to the rule's text."""
    if not working.span.source.shipped:
        return list(working.uses)
    is_missing = isinstance(working.value, values.Missing)
    needed = (used for used, is_needed in working.uses.items() if is_needed)
    return [used for used in needed if is_missing or not isinstance(used.value, values.Missing)]


def _in_order(roots: Iterable[Working]) -> Iterator[Working]:
    """Each after all that it needs."""
    seen: set[Working] = set()
    waiting = [(root, False) for root in reversed(list(roots))]
    while waiting:
        working, is_ready = waiting.pop()
        if is_ready:
            yield working
        elif working not in seen:
            seen.add(working)
            waiting += [(working, True), *((used, False) for used in reversed(_needs(working)))]


def _is_worked_out(working: Working) -> bool:
    if working.expression is None or working.scope.unknown or working.role is Role.LINK:
        return False
    if working.role is Role.CALL and working.scope.untaken:
        return False
    if working.role is Role.REQUIREMENT:
        return True
    value, node = working.value, chosen(working, working.expression)
    example = value.example if isinstance(value, values.ListValue) else value
    if isinstance(example, values.ObjectValue | values.Shape | values.Function):
        return False
    if isinstance(value, values.ListValue) and not value.items and working.span.source.shipped:
        return False
    if working.role is Role.FIELD and _is_assembled(node):
        return False
    is_called_field = isinstance(node, syntax.Call) and any(used.span == node.span for used in working.uses)
    if isinstance(node, _REFERENCES) or _is_literal(node) or (is_called_field and not _calculates(working, node)):
        is_own = working.role is Role.LET and not working.span.source.shipped
        was_chosen = working.role is not Role.CALL and any(working.choices.values())
        return was_chosen or (is_own and (bool(working.choices) or not _is_literal(node)))
    return True


def _is_assembled(node: syntax.Expression) -> bool:
    """Put together from values, with no arithmetic. The inputs show what it comes to."""
    if isinstance(node, syntax.TupleLiteral | syntax.ListLiteral):
        return all(map(_is_assembled, node.items))
    return isinstance(node, (*_REFERENCES, syntax.Steps)) or _is_literal(node)


def _calculates(working: Working, call: syntax.Expression) -> bool:
    """False for a call that only picks one of its arguments."""
    return any(used.span == call.span and used.role is Role.CALL and _is_worked_out(used) for used in working.uses)


def _is_literal(node: syntax.Expression) -> bool:
    match node:
        case syntax.Measured(numbers=inner) | syntax.Sign(operand=inner) | syntax.Brackets(inner=inner):
            return _is_literal(inner)
        case syntax.TupleLiteral(items=items) | syntax.ListLiteral(items=items):
            return all(map(_is_literal, items))
        case syntax.Call(function=syntax.Name(text="date")):
            return True
    return isinstance(node, syntax.Number | syntax.TextLiteral | syntax.Constant | syntax.TableLiteral)


def _origin(working: Working, node: syntax.Expression) -> Working | None:
    """The working that gave a part of a formula its value."""
    match node:
        case syntax.Name():
            return working.scope.find(node.text)
        case syntax.Call():
            calls = (used for used in working.uses if used.role is Role.CALL and used.span == node.span)
            return next(calls, None) or _origin(working, node.function)
        case syntax.Attribute(owner=owner) | syntax.Index(family=owner):
            value = next((value for span, value in working.terms if span == node.span), None)
            ending = node.name.text if isinstance(node, syntax.Attribute) else "]"
            same = (used for used in working.uses if used.value is value and used.name.endswith(ending))
            return next(same, None) or _origin(working, owner)
    return None


def _name(working: Working, requirements: Sequence[Requirement]) -> Formula:
    if requirements:
        first = requirements[0]
        return formula_of(first.clause or "Requirement", f" ({names.case(first.case)})" if first.case else "")
    if working.role is Role.CALL:
        arguments = [name.value for name in working.scope.names.values() if name.value is not None]
        function = names.words(working.name.partition("(")[0])
        return formula_of(Piece("name", function), f"({', '.join(map(value_text, arguments))})")
    keys = f"[{', '.join(working.scope.keys)}]" if working.scope.keys and working.role is Role.LET else ""
    owner, _, name = working.name.removesuffix(keys).rpartition(".")
    owner = "" if working.scope.owner == owner and working.role is not Role.FIELD else owner
    owner = "" if working.span.source.shipped else names.label(owner)
    return (Piece("name", names.words(name), ", ".join(filter(None, [owner, names.case(keys[1:-1])]))),)
