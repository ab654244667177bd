"""Which requirements judge each loading condition, and the table of all the conditions."""

from collections.abc import Mapping, Sequence

from attrs import evolve

from spec_engine.analyses.block import AnalysisBlock
from spec_engine.analyses.exhibits import Grid
from spec_engine.checks.verdicts import Requirement, Verdict, overall
from spec_engine.evaluation.outcome import Outcome
from spec_engine.language import names
from spec_engine.language.values import Missing, Text, Value
from spec_engine.language.workings import Role, Working
from spec_engine.report.cases import Judged, severity
from spec_engine.report.document.content import Table
from spec_engine.report.document.tables import AuthorsUnits, grid_table
from spec_engine.report.verdict_words import ShownVerdict, open_on, shown
from spec_engine.report.wording import percent

_LAST_COLUMNS = ("Governing", "Least margin")


def judging(outcome: Outcome) -> dict[AnalysisBlock, list[Judged]]:
    """Each analysis of a loading condition, with the requirements that judge it alone."""
    found: dict[AnalysisBlock, list[Judged]] = {
        analysis: [] for analysis in outcome.analyses if analysis.model.is_condition
    }
    if not found:
        return found
    owners = {working: analysis for analysis in found for working in analysis.result_workings.values()}
    for check in outcome.checks:
        given = {subject for subject in check.subjects if isinstance(subject, AnalysisBlock) and subject in found}
        for requirement in check.requirements:
            read = {owners[source] for source in back_to_results(requirement) if source in owners}
            judged = list(read or given)
            # One that compares several conditions is not the margin of any of them.
            if len(judged) == 1:
                found[judged[0]].append((check, requirement))
    return found


def back_to_results(requirement: Requirement) -> list[Working]:
    """The workings that a requirement rests on, as far back as the results of analyses."""
    if not requirement.working:
        return []
    return list(requirement.working.upstream(lambda working: working.role is not Role.RESULT))


def ranked(judged: Sequence[Judged]) -> list[Judged]:
    """The cases that have a margin or that fail, the worst first."""
    return [
        (check, requirement)
        for check, requirement in sorted(judged, key=severity)
        if requirement.margin is not None or requirement.verdict is Verdict.FAIL
    ]


def verdict_of(analysis: AnalysisBlock, judged: Sequence[Judged]) -> ShownVerdict:
    """The verdict of a loading condition, from the requirements that judge it."""
    checks = [check for check, _ in judged]
    verdicts = [requirement.verdict for _, requirement in judged]
    # A strict run holds back the pass of every condition that a reserved check judges.
    if analysis.causes or any(check.is_held_back for check in checks):
        verdicts.append(Verdict.INCOMPLETE)
    return shown(overall(verdicts), len(open_on(checks)))


def conditions_table(
    conditions: dict[AnalysisBlock, list[Judged]], anchors: Mapping[AnalysisBlock, str], units: AuthorsUnits
) -> Table:
    """A row for each condition: its headline figures, the requirement that governs it, and its verdict."""
    rows = [_row(analysis, judged) for analysis, judged in conditions.items()]
    titles = dict.fromkeys(title for row in rows for title in row if title not in _LAST_COLUMNS)
    columns = []
    for title in (*titles, *_LAST_COLUMNS):
        columns.append((title, [row.get(title, Missing("")) for row in rows]))
    table = grid_table(Grid("Loading conditions", columns), units)
    return evolve(
        table,
        # The margin is a text, but is set as a figure.
        numeric=[*table.numeric[:-1], True],
        links=[anchors.get(analysis, "") for analysis in conditions],
        verdicts=[
            verdict_of(analysis, judged) if judged or analysis.causes else None
            for analysis, judged in conditions.items()
        ],
    )


def _row(analysis: AnalysisBlock, judged: Sequence[Judged]) -> dict[str, Value]:
    row: dict[str, Value] = {"Condition": Text(names.label(analysis.label))}
    if analysis.results is not None:
        row.update(analysis.model.headline(analysis.results))
    if cases := ranked(judged):
        check, requirement = cases[0]
        row["Governing"] = Text(f"{names.family(check.name)} {requirement.clause}".strip())
        row["Least margin"] = Text(percent(requirement.margin))
    return row
