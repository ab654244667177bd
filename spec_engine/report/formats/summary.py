"""What `mspec run` prints."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from spec_engine.analyses.block import AnalysisBlock
from spec_engine.checks.verdicts import Acceptance, Judgement, Notice, NoticeKind, Requirement, Reservation, Verdict
from spec_engine.evaluation.outcome import Outcome
from spec_engine.language.diagnostics import as_lines
from spec_engine.report import cases
from spec_engine.report.notices import repeats, subjects
from spec_engine.report.reservation_words import by_code
from spec_engine.report.verdict_words import TROUBLED, VERDICTS, in_capitals, open_on, verdict_of
from spec_engine.report.wording import figures_of, heading_of, overridden_figures, remarks_on, tally

_MOST_LINES = 8
_MOST_ALIKE = 4
_WIDTH = max(map(len, VERDICTS.values())) + 2
"""The width of the first column, which holds a verdict or a state."""


def summary(outcome: Outcome) -> str:
    """The title, reservations, analyses, checks and notices of a run, and last its verdict."""
    lines = [outcome.title, ""]
    if outcome.reservations:
        lines += [*_reservation_lines(outcome.reservations), ""]
    lines += _analysis_lines(outcome.analyses)
    families = {cases.kin_of(family[0]): family for family in cases.families(outcome.checks)}
    for check in outcome.checks:
        family = families[cases.kin_of(check)]
        if len(family) <= cases.MANY:
            lines += _check_lines(check)
        elif check is family[0]:
            lines += _family_lines(family)
    if notices := [notice for notice in outcome.notices if notice.kind is not NoticeKind.DEFAULT]:
        lines += ["", *map(_notice_line, repeats(notices))]
    lines += ["", _verdict_line(outcome)]
    return as_lines(lines).replace("\n\n\n", "\n\n")


def troubles(outcome: Outcome) -> Iterator[str]:
    """What a summary of many specs says of one."""
    yield from remarks_on(outcome)
    found = [
        (check, requirement)
        for check in outcome.checks
        for requirement in check.requirements
        if requirement.verdict in TROUBLED
    ]
    for check, requirement in sorted(found, key=cases.severity)[:_MOST_LINES]:
        yield f"{check.name}: {requirement_line(requirement)}"


def flags_of(checks: Sequence[Judgement]) -> Iterator[str]:
    """What sets checks of one rule apart from a shipped rule as it stands, and their open reservations."""
    if reservations := open_on(checks):
        yield f"open: {by_code(reservations).replace('`', '')}"
    if checks[0].rule and not checks[0].shipped:
        yield f"the author's own rule `{checks[0].rule}`, not shipped with mspec"
    changed = [line for check in checks if check.shipped for line in overridden_figures(check, pretty=False)]
    for line in list(dict.fromkeys(changed))[:_MOST_LINES]:
        yield f"overridden: {line}"


def requirement_line(requirement: Requirement) -> str:
    """A requirement with its figures, or with the cause of its having none."""
    heading = f"{requirement.clause} {heading_of(requirement)}".strip()
    if requirement.verdict is Verdict.NOT_APPLICABLE:
        return requirement.cause
    if requirement.cause:
        return f"{heading}: {requirement.cause}".removeprefix(": ")
    figures = figures_of(requirement, pretty=False)
    margin = f", margin {figures.margin}" if figures.margin else ""
    return f"{heading}: {figures.attained}, required {figures.required}{margin}"


def _headed(state: str, text: str) -> str:
    return f"{state}  ".ljust(_WIDTH) + text


def _indented(text: str) -> str:
    return _headed("", f"  {text}")


def _verdict_line(outcome: Outcome) -> str:
    counts = tally([requirement.verdict for check in outcome.checks for requirement in check.requirements])
    judged = f"requirements: {counts}" if counts else "nothing was judged"
    still_open = len(outcome.open_reservations)
    if accepted := len(outcome.reservations) - still_open:
        judged += f"; reservations accepted: {accepted}"
    return f"Verdict: {in_capitals(outcome.verdict, still_open)} ({judged})"


def _notice_line(group: Sequence[Notice]) -> str:
    first = group[0]
    line = f"{first.kind}: {subjects(group, cases.FEW)}: {first.message}"
    return line if first.subject else line.replace(": : ", ": ", 1)


def _analysis_lines(analyses: Sequence[AnalysisBlock]) -> Iterator[str]:
    solved = Counter(analysis.kind for analysis in analyses if not analysis.causes)
    for kind, count in solved.items():
        if count > cases.MANY:
            yield _headed("solved", f"{count} analyses: {kind}")
    for analysis in analyses:
        if analysis.causes:
            yield _headed("INCOMPLETE", f"{analysis.label}: {analysis.kind}")
            yield from map(_indented, analysis.causes)
        elif solved[analysis.kind] <= cases.MANY:
            yield _headed("solved", f"{analysis.label}: {analysis.kind}")


def _reservation_lines(reservations: Sequence[Reservation]) -> Iterator[str]:
    alike: dict[tuple[str, Acceptance | None], list[Reservation]] = defaultdict(list)
    for reservation in reservations:
        alike[reservation.code, reservation.acceptance].append(reservation)
    for (code, acceptance), group in alike.items():
        state = "accepted" if acceptance else "RESERVATION"
        listed = group[:_MOST_ALIKE]
        for reservation in listed:
            yield _headed(state, f"{code}: {reservation.subject} ({reservation.span.location})")
            yield _indented(reservation.message)
        if len(group) > _MOST_ALIKE:
            yield _headed(state, f"{code}: {len(group) - _MOST_ALIKE} more, which the report lists")
        if acceptance:
            yield _indented(f"by {acceptance.by}: {acceptance.reason}")
        else:
            for advice in dict.fromkeys(reservation.advice for reservation in listed if reservation.advice):
                yield _indented(f"help: {advice}")


def _check_lines(check: Judgement) -> Iterator[str]:
    """A check, with what fails or is incomplete in it, or else with the requirement that governs it."""
    heading = f"{check.name}: {check.title}" if check.title else check.name
    yield _headed(in_capitals(verdict_of(check)), heading)
    troubled = [
        requirement for verdict in TROUBLED for requirement in check.requirements if requirement.verdict is verdict
    ]
    lines = _requirement_lines(troubled or [check.governing])
    if check.verdict is Verdict.PASS:
        lines = [f"governing: {line}" for line in lines]
    if len(lines) > _MOST_LINES:
        lines = [*lines[:_MOST_LINES], f"and {len(lines) - _MOST_LINES} more"]
    yield from map(_indented, [*flags_of([check]), *lines])


def _requirement_lines(requirements: Sequence[Requirement]) -> list[str]:
    """A line for each, but that clauses which are incomplete for one cause share one."""
    alike: dict[str, list[Requirement]] = defaultdict(list)
    for requirement in requirements:
        key = requirement.cause if requirement.clause and requirement.cause else requirement_line(requirement)
        alike[key].append(requirement)
    lines = []
    for group in alike.values():
        clauses = dict.fromkeys(requirement.clause for requirement in group)
        if len(clauses) == 1:
            lines.append(requirement_line(group[0]))
        else:
            lines.append(f"{', '.join(clauses)}: {group[0].cause}")
    return lines


def _family_lines(checks: Sequence[Judgement]) -> Iterator[str]:
    """Many checks of one rule as one, with the worst case of each clause."""
    first = checks[0]
    heading = f"{first.name} and {len(checks) - 1} more"
    if title := first.rule_title or first.title:
        heading += f": {title}"
    counts = tally([check.verdict for check in checks])
    yield _headed(in_capitals(verdict_of(*checks)), f"{heading} ({counts})")
    yield from map(_indented, flags_of(checks))
    for group in cases.clauses(checks):
        check, requirement = cases.worst(group)
        yield _indented(f"governing, {check.name}: {requirement_line(requirement)}")
