"""What `mspec run` prints."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from spec_engine.checks.verdicts import Acceptance, Judgement, NoticeKind, Requirement, Reservation, Verdict
from spec_engine.evaluation.outcome import Outcome
from spec_engine.language.diagnostics import as_lines
from spec_engine.report import cases
from spec_engine.report.notices import repeats, subjects
from spec_engine.report.reservation_words import by_code
from spec_engine.report.verdict_words import VERDICTS, in_capitals, open_on, verdict_of
from spec_engine.report.wording import figures_of, heading_of, overridden_figures, remarks_on, tally

_MOST_LINES = 8
_MOST_ALIKE = 4
_TROUBLED = (Verdict.FAIL, Verdict.INCOMPLETE)
_WIDTH = max(map(len, VERDICTS.values())) + 2


def summary(outcome: Outcome) -> str:
    lines = [outcome.title, ""]
    if outcome.reservations:
        lines += [*_reservation_lines(outcome.reservations), ""]
    kinds = Counter(analysis.kind for analysis in outcome.analyses if not analysis.causes)
    lines += [f"{'solved':<{_WIDTH}}{count} analyses: {kind}" for kind, count in kinds.items() if count > cases.MANY]
    for analysis in (one for one in outcome.analyses if one.causes or kinds[one.kind] <= cases.MANY):
        state = "INCOMPLETE" if analysis.causes else "solved"
        lines.append(f"{state:<{_WIDTH}}{analysis.label}: {analysis.kind}")
        lines += [f"{'':<{_WIDTH}}  {cause}" for cause in analysis.causes]
    families = {cases.kin_of(family[0]): family for family in cases.families(outcome.checks)}
    for check in outcome.checks:
        if len(family := families[cases.kin_of(check)]) <= cases.MANY:
            lines += _check_lines(check)
        elif check is family[0]:
            lines += _family_lines(family)
    notices = [
        f"{group[0].kind}: {subjects(group, cases.FEW)}: {group[0].message}".replace(": : ", ": ", not group[0].subject)
        for group in repeats(notice for notice in outcome.notices if notice.kind is not NoticeKind.DEFAULT)
    ]
    counts = tally([requirement.verdict for check in outcome.checks for requirement in check.requirements])
    judged = f"requirements: {counts}" if counts else "nothing was judged"
    lines += ["", *notices] if notices else []
    if accepted := len(outcome.reservations) - len(outcome.open_reservations):
        judged += f"; reservations accepted: {accepted}"
    lines += ["", f"Verdict: {in_capitals(outcome.verdict, len(outcome.open_reservations))} ({judged})"]
    return as_lines(lines).replace("\n\n\n", "\n\n")


def _reservation_lines(reservations: Sequence[Reservation]) -> Iterator[str]:
    alike: dict[tuple[str, Acceptance | None], list[Reservation]] = defaultdict(list)
    for one in reservations:
        alike[one.code, one.acceptance].append(one)
    for (code, acceptance), group in alike.items():
        state = "accepted" if acceptance else "RESERVATION"
        for one in group[:_MOST_ALIKE]:
            yield f"{state:<{_WIDTH}}{code}: {one.subject} ({one.span.location})"
            yield f"{'':<{_WIDTH}}  {one.message}"
        if len(group) > _MOST_ALIKE:
            yield f"{state:<{_WIDTH}}{code}: {len(group) - _MOST_ALIKE} more, which the report lists"
        if acceptance:
            yield f"{'':<{_WIDTH}}  by {acceptance.by}: {acceptance.reason}"
        else:
            advice = dict.fromkeys(one.advice for one in group[:_MOST_ALIKE] if one.advice)
            yield from (f"{'':<{_WIDTH}}  help: {line}" for line in advice)


def troubles(outcome: Outcome) -> Iterator[str]:
    """What a summary of many specs says of one."""
    yield from remarks_on(outcome)
    found = [(check, one) for check in outcome.checks for one in check.requirements if one.verdict in _TROUBLED]
    yield from (
        f"{check.name}: {requirement_line(one)}" for check, one in sorted(found, key=cases.severity)[:_MOST_LINES]
    )


def _check_lines(check: Judgement) -> Iterator[str]:
    yield f"{_lead(check)}{check.name}{f': {check.title}' if check.title else ''}"
    troubled = [r for verdict in _TROUBLED for r in check.requirements if r.verdict is verdict]
    lead = "governing: " * (check.verdict is Verdict.PASS)
    alike: dict[str, list[Requirement]] = defaultdict(list)
    for one in troubled or [check.governing]:
        alike[one.cause if one.clause and one.cause else requirement_line(one)].append(one)
    lines = [lead + _line_for_all(group) for group in alike.values()]
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES:] = [f"and {len(lines) - _MOST_LINES} more"]
    yield from (f"{'':<{_WIDTH}}  {line}" for line in [*flags_of([check]), *lines])


def _line_for_all(alike: Sequence[Requirement]) -> str:
    """Clauses that are incomplete for one cause share a line."""
    clauses = list(dict.fromkeys(one.clause for one in alike))
    return requirement_line(alike[0]) if len(clauses) == 1 else f"{', '.join(clauses)}: {alike[0].cause}"


def _family_lines(checks: Sequence[Judgement]) -> Iterator[str]:
    first, verdicts = checks[0], [check.verdict for check in checks]
    heading = ": ".join(filter(None, [f"{first.name} and {len(checks) - 1} more", first.rule_title or first.title]))
    yield f"{_lead(*checks)}{heading} ({tally(verdicts)})"
    worst = (min(group, key=cases.severity) for group in cases.clauses(checks))
    lines = [f"governing, {check.name}: {requirement_line(one)}" for check, one in worst]
    yield from (f"{'':<{_WIDTH}}  {line}" for line in [*flags_of(checks), *lines])


def _lead(*checks: Judgement) -> str:
    return f"{in_capitals(verdict_of(*checks))}  ".ljust(_WIDTH)


def flags_of(checks: Sequence[Judgement]) -> Iterator[str]:
    if reservations := open_on(checks):
        yield f"open: {by_code(reservations).replace('`', '')}"
    if checks[0].rule and not checks[0].shipped:
        yield f"the author's own rule `{checks[0].rule}`, not shipped with mspec"
    changed = dict.fromkeys(
        line for check in checks if check.shipped for line in overridden_figures(check, pretty=False)
    )
    yield from (f"overridden: {line}" for line in list(changed)[:_MOST_LINES])


def requirement_line(requirement: Requirement) -> str:
    heading = f"{requirement.clause} {heading_of(requirement)}".strip()
    if requirement.verdict is Verdict.NOT_APPLICABLE:
        return requirement.cause
    if requirement.cause:
        return f"{heading}: {requirement.cause}".removeprefix(": ")
    figures = figures_of(requirement, pretty=False)
    margin = f", margin {figures.margin}" if figures.margin else ""
    return f"{heading}: {figures.attained}, required {figures.required}{margin}"
