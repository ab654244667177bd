"""The cases in which one clause is judged, and which of many a report shows in full."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from attrs import frozen

from spec_engine.analyses.block import AnalysisBlock
from spec_engine.checks.verdicts import Judgement, Requirement, Verdict
from spec_engine.evaluation.outcome import Outcome
from spec_engine.language import names
from spec_engine.language.workings import Role, Working
from spec_engine.report.verdict_words import TROUBLED

MANY = 40
"""Beyond this many cases, only the governing ones are shown in full."""
FEW = 8
"""Beyond this many, a summary gives one line to them all."""
_FAILURES_IN_FULL = 3
Judged = tuple[Judgement, Requirement]
"""One case: a requirement, and the check that it belongs to."""
_URGENCY = {verdict: index for index, verdict in enumerate(Verdict)}


def severity(case: Judged) -> tuple[int, float]:
    """A key that sorts the worst case first: by verdict, and then by margin."""
    _, requirement = case
    return _URGENCY[requirement.verdict], math.inf if requirement.margin is None else requirement.margin


def worst(group: Iterable[Judged]) -> Judged:
    return min(group, key=severity)


def kin_of(check: Judgement) -> tuple[str, bool]:
    """A key that a family shares. Checks of one rule are cases of each other, whether or not a loop declared them."""
    return check.rule or names.family(check.name), bool(check.rule)


def families(checks: Iterable[Judgement]) -> list[list[Judgement]]:
    """The checks in groups that are cases of each other."""
    found = defaultdict(list)
    for check in checks:
        found[kin_of(check)].append(check)
    return list(found.values())


def clauses(checks: Iterable[Judgement]) -> list[list[Judged]]:
    """The cases of each `require`, in their own order."""
    found = defaultdict(list)
    for check in checks:
        for requirement in check.requirements:
            found[kin_of(check), requirement.span, requirement.relation].append((check, requirement))
    return list(found.values())


@frozen(kw_only=True)
class Detail:
    """What a report shows in full."""

    checks: set[Judgement]
    requirements: set[Requirement]
    analyses: set[AnalysisBlock]


def detail_of(outcome: Outcome, groups: Sequence[Sequence[Judged]], all_cases: bool) -> Detail:
    """All of whatever has few cases, and of the rest the leading cases. `groups` are the cases of each clause."""
    most = math.inf if all_cases else MANY
    leading = [case for group in groups for case in _leading(group)]
    checks = {check for check, _ in leading}
    for family in families(outcome.checks):
        if len(family) <= most:
            checks.update(family)
    requirements = {requirement for _, requirement in leading}
    for check in checks:
        for group in clauses([check]):
            if len(group) <= most:
                requirements.update(requirement for _, requirement in group)
    return Detail(checks=checks, requirements=requirements, analyses=_analyses_in_full(outcome, leading, most))


def _leading(group: Sequence[Judged]) -> list[Judged]:
    """The worst case of a clause, and the next few if they too fail or are incomplete."""
    first, *others = sorted(group, key=severity)[:_FAILURES_IN_FULL]
    return [first, *((check, requirement) for check, requirement in others if requirement.verdict in TROUBLED)]


def _analyses_in_full(outcome: Outcome, leading: Sequence[Judged], most: float) -> set[AnalysisBlock]:
    """The analyses to show. Of a type that has many, they are those that a leading case rests on, or else the first."""
    counts = Counter(analysis.kind for analysis in outcome.analyses)
    numerous = {analysis.solution: analysis for analysis in outcome.analyses if counts[analysis.kind] > most}
    analyses = {analysis for analysis in outcome.analyses if analysis.solution not in numerous}
    if not numerous:
        return analyses
    for _, requirement in leading:
        reached = [numerous[source] for source in _sources(requirement) if source in numerous]
        # One that draws on them all singles out none.
        if len(reached) <= _FAILURES_IN_FULL:
            analyses.update(reached)
    for analysis in numerous.values():
        if not any(other.kind == analysis.kind for other in analyses):
            analyses.add(analysis)
    return analyses


def _sources(requirement: Requirement) -> Iterable[Working]:
    """The workings that a requirement rests on, as far back as the analyses."""
    if not requirement.working:
        return ()
    return requirement.working.upstream(lambda working: working.role is not Role.SOLUTION)
