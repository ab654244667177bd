"""Requirements and checks as the report's rows."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from attrs import evolve

from spec_engine.checks.verdicts import Judgement, Requirement, Verdict
from spec_engine.language import names
from spec_engine.language.workings import Role
from spec_engine.report import cases
from spec_engine.report.cases import Judged
from spec_engine.report.document.content import Formula, RequirementRow, Table
from spec_engine.report.document.formulas import Setter, formula_of
from spec_engine.report.document.workings import Workings
from spec_engine.report.reservation_words import open_line
from spec_engine.report.verdict_words import ShownVerdict, verdict_of
from spec_engine.report.wording import figures_of, origin_of, overridden_figures, tally

_NEIGHBOURS = 100
BASES = {
    "confirmed": "Figures confirmed against the legal text or two public sources.",
    "one_source": "Figures from one source.",
    "unconfirmed": "Figures unconfirmed.",
}


def source_of(item: Judgement | Requirement) -> str:
    return ", ".join(filter(None, [item.source, item.edition]))


def common_basis(check: Judgement) -> str:
    bases = {one.basis for one in check.requirements if one.verdict is not Verdict.NOT_APPLICABLE}
    return bases.pop() if len(bases) == 1 else ""


def _formula(requirement: Requirement) -> Formula:
    working = requirement.working
    if working and working.expression and working.role is Role.REQUIREMENT:
        return Setter(working, lambda _: "").formula(working.expression)
    return ()


def title_of(requirement: Requirement) -> Formula:
    """Where the author gave none, its formula."""
    formula = _formula(requirement) if requirement.title == requirement.formula else ()
    return formula or formula_of(requirement.title or f"The whole {'clause' if requirement.clause else 'check'}")


def requirement_row(
    check: Judgement, requirement: Requirement, workings: Workings, is_alone: bool = False
) -> RequirementRow:
    """A row that `is_alone` stands away from its check, so it repeats what that says of all its clauses."""
    figures, cause = figures_of(requirement), requirement.cause
    notes = [f"{source_of(requirement)}."] * (source_of(requirement) != source_of(check))
    is_flagged = requirement.basis == "unconfirmed" or (
        requirement.basis == "one_source" and not (is_alone or common_basis(check))
    )
    notes += [BASES[requirement.basis]] if is_flagged and requirement.verdict is not Verdict.NOT_APPLICABLE else []
    alike = (
        one
        for one in check.requirements[:_NEIGHBOURS]
        if (one.clause, one.title) == (requirement.clause, requirement.title)
    )
    is_ambiguous = not check.shipped and any(one.span != requirement.span for one in alike)
    attained_link, required_link = workings.side_links(requirement)
    return RequirementRow(
        check=names.label(check.name),
        clause=requirement.clause,
        title=title_of(requirement),
        case=names.case(requirement.case),
        formula=_formula(requirement) if is_ambiguous else (),
        required=figures.required,
        attained=figures.attained,
        margin=figures.margin,
        verdict=requirement.verdict,
        cause=cause[:1].upper() + cause[1:] if " " in cause.partition(":")[0] else cause,
        note=" ".join(notes),
        link=workings.link_to(requirement.working),
        attained_link=attained_link,
        required_link=required_link,
        workings=workings.nearest(requirement.working) if requirement.working and not is_alone else [],
    )


def governing_rows(groups: Sequence[Sequence[Judged]], workings: Workings) -> list[RequirementRow]:
    rows = []
    for group in groups if any(len(group) > cases.FEW for group in groups) else ():
        if len(group) > 1 and min(group, key=cases.severity)[1].verdict is not Verdict.NOT_APPLICABLE:
            row = requirement_row(*min(group, key=cases.severity), workings, is_alone=True)
            rows.append(
                evolve(
                    row, note=f"Of {len(group)} cases: {tally([one.verdict for _, one in group])}. {row.note}".strip()
                )
            )
    return rows


def overview(checks: Sequence[Judgement], anchors: Mapping[Judgement, str]) -> Table:
    rows, links, verdicts = [], [], list[ShownVerdict | None]()
    for family in cases.families(checks):
        for group in [family] if len(family) > cases.FEW else [[check] for check in family]:
            first = group[0]
            name, title = names.label(first.name), first.title
            if len(group) > 1:
                name = ", ".join(list(dict.fromkeys(names.family(check.name) for check in group))[:3]) + " …"
                counts = tally([check.verdict for check in group])
                title = f"{first.rule_title or title} ({len(group)} cases: {counts})".strip()
            changed = dict.fromkeys(one.name for check in group for one in check.overrides if one.changes_a_figure)
            origin = origin_of(first) + f"; overridden: {', '.join(map(names.words, changed))}" * bool(changed)
            rows.append([name, title, origin])
            links.append(next((anchors[check] for check in group if check in anchors), ""))
            verdicts.append(verdict_of(*group))
    return Table("Checks", ["Check", "Title", "Rule"], rows, [False] * 3, links=links, verdicts=verdicts)


def about(check: Judgement) -> tuple[list[str], list[str]]:
    """What a check's rule is, and what sets the check apart from a shipped rule as it stands."""
    source, changed = source_of(check), overridden_figures(check)
    if check.shipped:
        title = f" ({check.rule_title})" * (check.rule_title != check.title)
        lines = [f"{source}.", f"Rule `{check.rule}`{title}, shipped with mspec.", BASES.get(common_basis(check), "")]
    else:
        lines = [f"Source, as the author states it: {source}."] * bool(source)
    if supplied := [f"`{one.name}`" for one in check.overrides if not one.changes_a_figure]:
        lines.append(f"Also given: {', '.join(supplied)}.")
    flags = [f"Overridden: {'; '.join(changed)}."] * bool(changed)
    if check.kind == "constraint":
        lines.insert(0, f"{origin_of(check)}.")
    elif not check.shipped:
        flags.insert(0, f"`{check.rule}` is the author's own rule, and is not shipped with mspec.")
    if check.reservations:
        flags.insert(0, open_line(check.reservations))
    return [line for line in lines if line.strip(".")], flags


def other_cases(groups: Sequence[Sequence[Judged]], shown: set[Requirement]) -> list[Table]:
    tables = []
    for group in groups:
        # The sides of a vessel are often alike, and then share a row.
        alike: dict[tuple[str, ...], list[str]] = defaultdict(list)
        for check, one in (pair for pair in group if pair[1] not in shown):
            figures = figures_of(one)
            reserved = [open_line(check.reservations)] if check.reservations else []
            note = "; ".join(filter(None, [one.cause, *overridden_figures(check), *reserved]))
            cells = (figures.required, figures.attained, figures.margin, note.replace("`", ""))
            alike[(names.label(check.name), one.verdict, *cells)] += [names.case(one.case)] * bool(one.case)
        if not alike:
            continue
        first, width = group[0][1], 5 if any(key[-1] for key in alike) else 4
        rows = [
            [name + f" ({'; '.join(keys)})" * bool(keys), *rest][:width] for (name, _, *rest), keys in alike.items()
        ]
        headings = [f"Case of {first.clause}" if first.clause else "Case", "Required", "Attained", "Margin", "Note"]
        title, numeric = f"{first.clause} {first.title}".strip(), [False, True, True, True, False]
        tables.append(Table(title, headings[:width], rows, numeric, verdicts=[Verdict(key[1]) for key in alike]))
    return tables
