"""Which requirements judge each loading condition, and the table of all the conditions."""

from collections.abc import Mapping, Sequence

from attrs import evolve

from spec_engine.analyses.block import AnalysisBlock
from spec_engine.analyses.exhibits import Grid
from spec_engine.checks.verdicts import Verdict, overall
from spec_engine.evaluation.outcome import Outcome
from spec_engine.language import names
from spec_engine.language.values import Missing, Text, Value
from spec_engine.language.workings import Role
from spec_engine.report.cases import Judged, severity
from spec_engine.report.document.content import Table
from spec_engine.report.document.tables import AuthorsUnits, grid_table
from spec_engine.report.verdict_words import ShownVerdict, open_on, shown
from spec_engine.report.wording import percent


def judging(outcome: Outcome) -> dict[AnalysisBlock, list[Judged]]:
    found: dict[AnalysisBlock, list[Judged]] = {one: [] for one in outcome.analyses if one.model.is_condition}
    owners = {working: analysis for analysis in found for working in analysis.result_workings.values()}
    for check in outcome.checks if found else ():
        given = [subject for subject in check.subjects if subject in found]
        for requirement in check.requirements:
            sources = requirement.working.upstream(lambda w: w.role is not Role.RESULT) if requirement.working else ()
            # One that compares several conditions is not the margin of any of them.
            if len(judged := {owners[source] for source in sources if source in owners} or set(given)) == 1:
                found[judged.pop()].append((check, requirement))
    return found


def ranked(judged: Sequence[Judged]) -> list[Judged]:
    return sorted(
        (pair for pair in judged if pair[1].margin is not None or pair[1].verdict is Verdict.FAIL), key=severity
    )


def verdict_of(analysis: AnalysisBlock, judged: Sequence[Judged]) -> ShownVerdict:
    verdicts = [requirement.verdict for _, requirement in judged]
    # A strict run holds back the pass of every condition that a reserved check judges.
    if analysis.causes or any(check.is_held_back for check, _ in judged):
        verdicts.append(Verdict.INCOMPLETE)
    return shown(overall(verdicts), len(open_on(check for check, _ in judged)))


def conditions_table(
    conditions: dict[AnalysisBlock, list[Judged]], anchors: Mapping[AnalysisBlock, str], units: AuthorsUnits
) -> Table:
    rows: list[dict[str, Value]] = []
    for analysis, judged in conditions.items():
        figures = analysis.model.headline(analysis.results) if analysis.results is not None else []
        rows.append({"Condition": Text(names.label(analysis.label)), **dict(figures)})
        for check, requirement in ranked(judged)[:1]:
            rows[-1]["Governing"] = Text(f"{names.family(check.name)} {requirement.clause}".strip())
            rows[-1]["Least margin"] = Text(percent(requirement.margin))
    titles = [*dict.fromkeys(title for row in rows for title in row if title not in ("Governing", "Least margin"))]
    columns = [
        (title, [row.get(title, Missing("")) for row in rows]) for title in (*titles, "Governing", "Least margin")
    ]
    table = grid_table(Grid("Loading conditions", columns), units)
    return evolve(
        table,
        numeric=[*table.numeric[:-1], True],
        links=[anchors.get(analysis, "") for analysis in conditions],
        verdicts=[verdict_of(one, judged) if judged or one.causes else None for one, judged in conditions.items()],
    )
