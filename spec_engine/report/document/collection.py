"""One document for a folder of specs. If all that they require are expected values, it is a validation report."""

from collections import defaultdict
from collections.abc import Sequence

from spec_engine.checks.verdicts import Judgement, Requirement, Verdict, overall
from spec_engine.evaluation.outcome import Outcome
from spec_engine.language import display, names
from spec_engine.language.units import parse_unit
from spec_engine.language.values import Quantity
from spec_engine.report.document.content import CaseSet, Collection, SpecSection, Table
from spec_engine.report.document.requirement_rows import about, source_of
from spec_engine.report.provenance import versions
from spec_engine.report.reservation_words import reservation_remarks
from spec_engine.report.verdict_words import ShownVerdict, shown
from spec_engine.report.wording import counted, figures_of, remarks_on

_Named = Sequence[tuple[str, Outcome]]
_TROUBLED = (Verdict.FAIL, Verdict.INCOMPLETE)


def is_validation(outcomes: _Named) -> bool:
    own = [
        [one for check in outcome.checks if check.kind == "constraint" for one in check.requirements]
        for _, outcome in outcomes
    ]
    return all(found and all(one.relation in ("==", None) for one in found) for found in own)


def _listed(outcome: Outcome, validates: bool) -> list[Judgement]:
    """In a validation, a rule is only the means to a value, unless it goes wrong."""
    return [
        check for check in outcome.checks if not validates or check.kind == "constraint" or check.verdict in _TROUBLED
    ]


def overview(outcomes: _Named) -> Table:
    validates, rows = is_validation(outcomes), []
    for name, outcome in outcomes:
        judged = [one for check in _listed(outcome, validates) for one in check.requirements if one.relation]
        closest = min((one for one in judged if one.margin is not None), key=lambda one: one.margin or 0, default=None)
        largest = (list(_deviation(closest)) if closest else ["", ""]) * validates
        rows.append([name, outcome.title, str(len(judged)), *largest])
    headings = ["Spec", "Title", *(["Comparisons", "Deviation", "Tolerance"] if validates else ["Requirements"])]
    links = [f"spec-{number}" for number in range(1, len(rows) + 1)]
    note = "The deviation is that of the comparison which comes closest to its tolerance." * validates
    return Table(
        "", headings, rows, [False, False, True, True, True], note, links, [_shown(one) for _, one in outcomes]
    )


def _shown(*outcomes: Outcome) -> ShownVerdict:
    return shown(overall(one.verdict for one in outcomes), sum(len(one.open_reservations) for one in outcomes))


def collect(outcomes: _Named, folder: str) -> Collection:
    validates, files = is_validation(outcomes), dict[str, str]()
    for name, outcome in outcomes:
        above = name[: name.rfind("/") + 1]
        files |= {above + file: digest for file, digest in outcome.inputs.items()} | outcome.rule_packs
    found = (one for _, outcome in outcomes for check in _listed(outcome, validates) for one in check.requirements)
    return Collection(
        kind="Validation report" if validates else "Results of several specs",
        title=f"mspec {versions()['mspec']} against reference cases" if validates else folder,
        letterhead=next((outcome.letterhead for _, outcome in outcomes if outcome.letterhead), None),
        verdict=_shown(*(outcome for _, outcome in outcomes)),
        open_reservations=sum(len(outcome.open_reservations) for _, outcome in outcomes),
        counts=counted(found),
        remarks=[f"{name}: {line}" for name, one in outcomes for line in reservation_remarks(one.reservations)],
        files=Table("", ["File", "SHA-256"], [list(pair) for pair in sorted(files.items())], [False, False]),
        versions=versions(),
        overview=overview(outcomes),
        specs=[
            SpecSection(
                f"spec-{number}", name, outcome.title, _shown(outcome), remarks_on(outcome), _sets(outcome, validates)
            )
            for number, (name, outcome) in enumerate(outcomes, 1)
        ],
    )


def _sets(outcome: Outcome, validates: bool) -> list[CaseSet]:
    """A table for each check or family of checks, and for each source within it."""
    groups: dict[tuple[str, str], list[tuple[Judgement, Requirement]]] = defaultdict(list)
    for check in _listed(outcome, validates):
        for one in check.requirements:
            groups[names.family(check.name), source_of(one) * validates].append((check, one))
    sets = []
    for (family, source), pairs in groups.items():
        notes = dict.fromkeys(line for check, _ in pairs for lines in about(check) for line in lines)
        sources = [f"Source: {source or 'not stated'}."] if validates else list(notes)
        middle = ["Expected", "Computed", "Deviation", "Tolerance"] if validates else ["Required", "Attained", "Margin"]
        rows = [[_case_name(check, one, validates), *_figures(one, validates)] for check, one in pairs]
        table = Table("", ["Case", *middle], rows, [False] + [True] * 4, verdicts=[one.verdict for _, one in pairs])
        sets.append(CaseSet(pairs[0][0].title or names.title(family), sources, table))
    return sets


def _case_name(check: Judgement, requirement: Requirement, validates: bool) -> str:
    keys = ", ".join(filter(None, [check.name.partition("[")[2][:-1], requirement.case]))
    heading = (requirement.title if validates else f"{requirement.clause} {requirement.title}".strip()) or check.name
    return heading + f" ({names.case(keys)})" * bool(keys) + f": {requirement.cause}" * bool(requirement.cause)


def _figures(requirement: Requirement, validates: bool) -> list[str]:
    figures = figures_of(requirement)
    if not validates:
        return [figures.required, figures.attained, figures.margin]
    actual, limit, computed = requirement.actual, requirement.limit, figures.attained
    if isinstance(actual, Quantity) and isinstance(limit, Quantity):
        computed = display.quantity(actual, limit.unit or actual.shown_unit, max(figures.digits, 5), True, typed=5)
    return [figures.required.removeprefix("= ").partition(" ± ")[0], computed, *_deviation(requirement)]


def _deviation(requirement: Requirement) -> tuple[str, str]:
    """With its tolerance, and in the same way as that was written: relative or absolute."""
    actual, limit, tolerance = requirement.actual, requirement.limit, requirement.tolerance
    if not isinstance(actual, Quantity) or not isinstance(limit, Quantity):
        return "", ""
    difference, allowed = actual.value - limit.value, tolerance.value if tolerance else 0.0
    unit, scale = (tolerance or limit).shown_unit, 1.0
    if tolerance and limit.value and requirement.formula.endswith("%"):
        unit, scale = parse_unit("%"), abs(limit.value)
    # Rounding noise differs from machine to machine.
    difference *= abs(difference) >= 1e-3 * allowed
    deviation, limits = (
        display.quantity(Quantity(size / scale + unit.offset, unit.dimension), unit, 2, pretty=True, typed=typed)
        for size, typed in ((difference, 2), (allowed, 3))
    )
    return "+" * (difference > 0) + deviation, f"± {limits}" * bool(tolerance)
