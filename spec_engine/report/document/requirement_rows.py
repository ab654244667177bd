"""Requirements and checks as the report's rows."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from attrs import evolve, frozen

from spec_engine.checks.verdicts import Judgement, Requirement, Verdict
from spec_engine.language import names
from spec_engine.language.workings import Role
from spec_engine.report import cases
from spec_engine.report.cases import Judged
from spec_engine.report.document.content import Formula, RequirementRow, Table
from spec_engine.report.document.formulas import Setter, formula_of
from spec_engine.report.document.workings import Workings
from spec_engine.report.reservation_words import open_line
from spec_engine.report.verdict_words import verdict_of
from spec_engine.report.wording import figures_of, origin_of, overridden_figures, tally

_NEIGHBOURS = 100
"""How many of a check's requirements are searched for another of the same title."""
_MOST_FAMILIES_NAMED = 3
BASES = {
    "confirmed": "Figures confirmed against the legal text or two public sources.",
    "one_source": "Figures from one source.",
    "unconfirmed": "Figures unconfirmed.",
}


def source_of(item: Judgement | Requirement) -> str:
    return ", ".join(filter(None, [item.source, item.edition]))


def common_basis(check: Judgement) -> str:
    """The basis of all of a check's requirements that apply, or nothing if they differ."""
    bases = {
        requirement.basis for requirement in check.requirements if requirement.verdict is not Verdict.NOT_APPLICABLE
    }
    return bases.pop() if len(bases) == 1 else ""


def title_of(requirement: Requirement) -> Formula:
    """A requirement's title, or its formula where the author gave none."""
    if requirement.title == requirement.formula and (formula := _formula(requirement)):
        return formula
    whole = "The whole clause" if requirement.clause else "The whole check"
    return formula_of(requirement.title or whole)


def requirement_row(
    check: Judgement, requirement: Requirement, workings: Workings, is_alone: bool = False
) -> RequirementRow:
    """A requirement's row. One that `is_alone` stands away from its check, so repeats what that says of them all."""
    figures = figures_of(requirement)
    attained_link, required_link = workings.side_links(requirement)
    return RequirementRow(
        check=names.label(check.name),
        clause=requirement.clause,
        title=title_of(requirement),
        case=names.case(requirement.case),
        formula=_formula(requirement) if _shares_its_title(check, requirement) else (),
        required=figures.required,
        attained=figures.attained,
        margin=figures.margin,
        verdict=requirement.verdict,
        cause=_as_sentence(requirement.cause),
        note=_note(check, requirement, is_alone),
        link=workings.link_to(requirement.working),
        attained_link=attained_link,
        required_link=required_link,
        workings=workings.nearest(requirement.working) if requirement.working and not is_alone else [],
    )


def _formula(requirement: Requirement) -> Formula:
    working = requirement.working
    if working and working.expression and working.role is Role.REQUIREMENT:
        return Setter(working, link_of=lambda _: "").formula(working.expression)
    return ()


def _shares_its_title(check: Judgement, requirement: Requirement) -> bool:
    if check.shipped:
        return False
    return any(
        other.clause == requirement.clause and other.title == requirement.title and other.span != requirement.span
        for other in check.requirements[:_NEIGHBOURS]
    )


def _as_sentence(cause: str) -> str:
    """The cause with a capital, unless it starts with a name."""
    starts_with_name = " " not in cause.partition(":")[0]
    return cause if starts_with_name else cause[:1].upper() + cause[1:]


def _note(check: Judgement, requirement: Requirement, is_alone: bool) -> str:
    notes = []
    if source_of(requirement) != source_of(check):
        notes.append(f"{source_of(requirement)}.")
    is_flagged = requirement.basis == "unconfirmed"
    if requirement.basis == "one_source":
        is_flagged = not is_alone and not common_basis(check)
    if is_flagged and requirement.verdict is not Verdict.NOT_APPLICABLE:
        notes.append(BASES[requirement.basis])
    return " ".join(notes)


def governing_rows(groups: Sequence[Sequence[Judged]], workings: Workings) -> list[RequirementRow]:
    """The worst case of each clause that has several, if any clause has more than a few."""
    if all(len(group) <= cases.FEW for group in groups):
        return []
    rows = []
    for group in groups:
        check, requirement = cases.worst(group)
        if len(group) > 1 and requirement.verdict is not Verdict.NOT_APPLICABLE:
            row = requirement_row(check, requirement, workings, is_alone=True)
            counts = tally([case.verdict for _, case in group])
            rows.append(evolve(row, note=f"Of {len(group)} cases: {counts}. {row.note}".strip()))
    return rows


def overview(checks: Sequence[Judgement], anchors: Mapping[Judgement, str]) -> Table:
    """A row for each check, or for each family of more than a few."""
    groups = []
    for family in cases.families(checks):
        if len(family) > cases.FEW:
            groups.append(family)
        else:
            groups += [[check] for check in family]
    links = []
    for group in groups:
        links.append(next((anchors[check] for check in group if check in anchors), ""))
    return Table(
        title="Checks",
        headings=["Check", "Title", "Rule"],
        rows=[_overview_row(group) for group in groups],
        numeric=[False, False, False],
        links=links,
        verdicts=[verdict_of(*group) for group in groups],
    )


def _overview_row(checks: Sequence[Judgement]) -> list[str]:
    first = checks[0]
    origin = origin_of(first)
    changed = [override.name for check in checks for override in check.overrides if override.changes_a_figure]
    if changed:
        origin += f"; overridden: {', '.join(map(names.words, dict.fromkeys(changed)))}"
    if len(checks) == 1:
        return [names.label(first.name), first.title, origin]
    families = list(dict.fromkeys(names.family(check.name) for check in checks))
    counts = tally([check.verdict for check in checks])
    title = f"{first.rule_title or first.title} ({len(checks)} cases: {counts})".strip()
    return [f"{', '.join(families[:_MOST_FAMILIES_NAMED])} …", title, origin]


def about(check: Judgement) -> list[str]:
    """Sentences on what a check's rule is, and what the check gives it."""
    lines = []
    if check.kind == "constraint":
        lines.append(f"{origin_of(check)}.")
    source = source_of(check)
    if check.shipped:
        title = "" if check.rule_title == check.title else f" ({check.rule_title})"
        lines.append(f"{source}.")
        lines.append(f"Rule `{check.rule}`{title}, shipped with mspec.")
        lines.append(BASES.get(common_basis(check), ""))
    elif source:
        lines.append(f"Source, as the author states it: {source}.")
    if supplied := [f"`{override.name}`" for override in check.overrides if not override.changes_a_figure]:
        lines.append(f"Also given: {', '.join(supplied)}.")
    return [line for line in lines if line.strip(".")]


def flags(check: Judgement) -> list[str]:
    """Sentences on what sets a check apart from a shipped rule as it stands."""
    lines = []
    if check.reservations:
        lines.append(open_line(check.reservations))
    if check.kind != "constraint" and not check.shipped:
        lines.append(f"`{check.rule}` is the author's own rule, and is not shipped with mspec.")
    if changed := overridden_figures(check):
        lines.append(f"Overridden: {'; '.join(changed)}.")
    return lines


@frozen(kw_only=True)
class _BriefRow:
    check: str
    verdict: Verdict
    required: str
    attained: str
    margin: str
    note: str


def other_cases(groups: Sequence[Sequence[Judged]], shown: set[Requirement]) -> list[Table]:
    """A table for each clause, of its cases that are not `shown` in full."""
    tables = []
    for group in groups:
        # The sides of a vessel are often alike, and then share a row.
        alike: dict[_BriefRow, list[str]] = defaultdict(list)
        for check, requirement in group:
            if requirement not in shown:
                alike[_brief_row(check, requirement)].append(requirement.case)
        if alike:
            _, first = group[0]
            tables.append(_brief_table(first, alike))
    return tables


def _brief_row(check: Judgement, requirement: Requirement) -> _BriefRow:
    notes = [requirement.cause, *overridden_figures(check)]
    if check.reservations:
        notes.append(open_line(check.reservations))
    figures = figures_of(requirement)
    return _BriefRow(
        check=names.label(check.name),
        verdict=requirement.verdict,
        required=figures.required,
        attained=figures.attained,
        margin=figures.margin,
        note="; ".join(filter(None, notes)).replace("`", ""),
    )


def _brief_table(first: Requirement, alike: Mapping[_BriefRow, list[str]]) -> Table:
    has_notes = any(row.note for row in alike)
    headings = [f"Case of {first.clause}" if first.clause else "Case", "Required", "Attained", "Margin"]
    if has_notes:
        headings.append("Note")
    rows = []
    for row, own_cases in alike.items():
        name = row.check
        if named := [names.case(case) for case in own_cases if case]:
            name += f" ({'; '.join(named)})"
        cells = [name, row.required, row.attained, row.margin]
        if has_notes:
            cells.append(row.note)
        rows.append(cells)
    return Table(
        title=f"{first.clause} {first.title}".strip(),
        headings=headings,
        rows=rows,
        numeric=[False, True, True, True, False],
        verdicts=[row.verdict for row in alike],
    )
