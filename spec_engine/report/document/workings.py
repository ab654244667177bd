"""The workings as the report's rows, with each value linked to where it came from."""

import math
from collections import defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from spec_engine.checks.verdicts import Requirement, overall
from spec_engine.evaluation.outcome import Outcome
from spec_engine.language import display, names, syntax, values
from spec_engine.language.workings import Role, Working
from spec_engine.report.document.content import Formula, Piece, WorkingRow
from spec_engine.report.document.formulas import LinkOf, Setter, chosen, flat, formula_of, value_text
from spec_engine.report.document.inputs import place_of
from spec_engine.report.document.working_choice import in_order, is_worked_out, needs
from spec_engine.report.wording import Figures, figures_of, result_text

_NEAREST = 8
"""How many workings are shown under a requirement."""
_MOST_DIGITS = 10


class Workings:
    """The rows for all that the `roots` rest on and that is worked out, and the links to them.

    `judged` are the requirements that the report shows, and `solved` has the anchor of each analysis's solution.
    A function, or a field in a loop, is shown `most_repeats` times.
    """

    def __init__(
        self,
        outcome: Outcome,
        roots: Iterable[Working],
        judged: Iterable[Requirement],
        solved: Mapping[Working, str],
        most_repeats: float,
    ) -> None:
        self._outcome = outcome
        self._solved = solved
        self._judged: dict[Working | None, list[Requirement]] = defaultdict(list)
        for requirement in judged:
            self._judged[requirement.working].append(requirement)
        self._rows: dict[Working, WorkingRow] = {}
        self._anchors: dict[Working, str] = {}
        self._repeats: dict[Working, Working] = {}
        """For a working that is not shown, the first that came to the same."""
        self._give_anchors(filter(is_worked_out, in_order(roots)), most_repeats)

    def _give_anchors(self, workings: Iterable[Working], most_repeats: float) -> None:
        by_formula: dict[object, dict[str, Working]] = defaultdict(dict)
        for working in workings:
            if working.role in (Role.CALL, Role.FIELD):
                # A function's calls are counted apart for each check.
                caller = working.scope.owner if working.role is Role.CALL else None
                earlier = by_formula[working.formula, caller]
                first = earlier.setdefault(f"{working.name} = {result_text(working.value)}", working)
                if first is not working or len(earlier) > most_repeats:
                    self._repeats[working] = first
                    continue
            self._anchors[working] = f"w{len(self._anchors) + 1}"

    def by_owner(self) -> dict[str, list[WorkingRow]]:
        """The rows of the top-level values, under no name, and then each check's."""
        groups: dict[str, list[WorkingRow]] = {"": []}
        groups |= {check.name: [] for check in self._outcome.checks}
        for working in self._anchors:
            owner = working.scope.owner if working.scope.owner in groups else ""
            groups[owner].append(self._row(working))
        return {names.label(owner): rows for owner, rows in groups.items() if rows}

    def nearest(self, start: Working) -> list[WorkingRow]:
        """The rows of a working and of the first few that it rests on, breadth first."""
        found: list[Working] = []
        seen = {start}
        waiting = deque([start])
        while waiting and len(found) < _NEAREST:
            working = waiting.popleft()
            working = self._repeats.get(working, working)
            if working in self._anchors and working not in found:
                found.append(working)
            if working.role is not Role.RESULT:
                unseen = [used for used in needs(working) if used not in seen]
                waiting += unseen
                seen.update(unseen)
        return [self._row(working) for working in found]

    def link_to(self, working: Working | None) -> str:
        """The anchor that shows where a value came from: a row, an analysis, or else the line that states it."""
        if working is None:
            return ""
        while True:
            anchor = self._anchor_of(working)
            if anchor is not None:
                return anchor
            source = _passed_on_from(working)
            if source is None:
                return place_of(self._outcome, working.formula or working.span).anchor
            working = source

    def _anchor_of(self, working: Working) -> str | None:
        """The anchor of its row or its analysis. That is empty for a result of an analysis which is not shown."""
        if anchor := self._anchors.get(self._repeats.get(working, working)) or self._solved.get(working):
            return anchor
        if working.role is Role.RESULT:
            return next((self._solved[used] for used in working.uses if used in self._solved), "")
        if working.role is Role.LINK and (solution := getattr(working.value, "solution", None)):
            return self._solved.get(solution)
        return None

    def link_of(self, working: Working, node: syntax.Expression) -> str:
        """The link for one part of a working's formula."""
        return self.link_to(_origin(working, chosen(working, node)))

    def side_links(self, requirement: Requirement) -> tuple[str, str]:
        """The links for the attained and the required value."""
        working = requirement.working
        if not working or not working.expression or working.role is not Role.REQUIREMENT:
            return "", ""
        node = syntax.without_brackets(working.expression)
        if not isinstance(node, syntax.Comparison):
            return "", ""
        if len(node.operands) == 3:
            # `low <= x <= high` gives two requirements, each of which holds the middle to one end.
            left, attained, right = node.operands
            required = right if requirement.relation == node.relations[1] else left
        else:
            attained, required = node.operands
        whole = self.link_to(working)
        return self.link_of(working, attained) or whole, self.link_of(working, required) or whole

    def _row(self, working: Working) -> WorkingRow:
        if working not in self._rows:
            requirements = self._judged[working] if working.role is Role.REQUIREMENT else []
            link_of = partial(self.link_of, working)
            self._rows[working] = WorkingRow(
                anchor=self._anchors[working],
                name=_name(working, requirements),
                steps=_without_repeats(_steps(working, requirements, link_of)),
                since=Setter(working, link_of).conditions(),
                verdicts=[overall(requirement.verdict for requirement in requirements)] if requirements else [],
                place=place_of(self._outcome, working.formula or working.span),
            )
        return self._rows[working]


def _steps(working: Working, requirements: Sequence[Requirement], link_of: LinkOf) -> list[Formula]:
    """The formula with its names, then with its numbers, and then its result."""
    assert working.expression
    judged = [(requirement, figures_of(requirement)) for requirement in requirements]
    digits = max([_digits_for(working), *(figures.digits for _, figures in judged)])
    steps = [
        Setter(working, link_of).formula(working.expression),
        Setter(working, link_of, digits).formula(working.expression),
    ]
    for requirement, figures in judged:
        if requirement.tolerance:
            tolerance = figures.required.partition("±")[2]
            steps = [formula_of(step, " ±", tolerance) for step in steps]
    if judged:
        if comparisons := _comparisons(judged):
            steps.append(formula_of(" and ".join(comparisons)))
    elif isinstance(working.value, values.Missing):
        steps.append(formula_of(_missing(working.value.cause)))
    elif working.value is not None:
        steps.append(formula_of(value_text(working.value)))
    return steps


def _comparisons(judged: Sequence[tuple[Requirement, Figures]]) -> list[str]:
    """What each requirement of one formula came to. A bare truth has nothing to add."""
    texts = []
    for requirement, figures in judged:
        if requirement.cause:
            texts.append(_missing(requirement.cause))
        elif not isinstance(requirement.actual, bool):
            verdict = f" ({requirement.verdict})" if len(judged) > 1 else ""
            texts.append(f"{figures.attained} {figures.required}{verdict}")
    return texts


def _without_repeats(steps: Iterable[Formula]) -> list[Formula]:
    distinct: dict[str, Formula] = {}
    for step in steps:
        text = flat(step).replace("\u00a0", " ").replace("−", "-")
        distinct.setdefault(text, step)
    return list(distinct.values())


def _digits_for(working: Working) -> int:
    """The digits for a formula's numbers: more than usual where its result is the small difference of large ones."""
    value = working.value
    if not isinstance(value, values.Quantity) or not value.value or "-" not in working.formula_text():
        return display.DIGITS
    alike = [
        abs(term.value)
        for _, term in working.terms
        if isinstance(term, values.Quantity) and term.dimension == value.dimension
    ]
    ratio = max(alike, default=0) / abs(value.value)
    # Past nine digits, what is left is only the rounding of a zero.
    if not 10 < ratio < 1e9:
        return display.DIGITS
    lost = math.ceil(math.log10(ratio))
    return min(_MOST_DIGITS, 3 + lost)


def _missing(cause: str) -> str:
    return f"missing: {cause.replace('`', '')}"


def _passed_on_from(working: Working) -> Working | None:
    """The working whose value this one only passes on, if there is one."""
    is_link = working.role is Role.LINK and bool(working.uses)
    if is_link and working.name != working.span.text:
        return None
    if working.expression:
        node = chosen(working, working.expression)
        if origin := _origin(working, node):
            return origin
    if is_link:
        # A loop's variable comes from the loop's list.
        loop = next(iter(working.uses))
        return next(reversed(loop.uses), None)
    return None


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
    """The head of a row: a clause, a call with its arguments, or a name with its owner and its case below it."""
    if requirements:
        first = requirements[0]
        case = f" ({names.case(first.case)})" if first.case else ""
        return formula_of(first.clause or "Requirement", case)
    if working.role is Role.CALL:
        arguments = [name.value for name in working.scope.names.values() if name.value is not None]
        function = names.words(working.name.partition("(")[0])
        return formula_of(Piece("name", function), f"({', '.join(map(value_text, arguments))})")
    path = working.name
    keys = ""
    if working.role is Role.LET and working.scope.keys:
        keys = ", ".join(working.scope.keys)
        path = path.removesuffix(f"[{keys}]")
    owner, _, name = path.rpartition(".")
    # The rows are grouped by their owner, so it need not be said again.
    is_owner_known = owner == working.scope.owner and working.role is not Role.FIELD
    shown_owner = "" if is_owner_known or working.span.source.shipped else names.label(owner)
    index = ", ".join(filter(None, [shown_owner, names.case(keys)]))
    return (Piece("name", names.words(name), index=index),)
