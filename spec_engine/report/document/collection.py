"""One document for a folder of specs. If all that they require are expected values, it is a validation report."""

from collections import defaultdict
from collections.abc import Sequence

from spec_engine.checks.verdicts import Judgement, Requirement, overall
from spec_engine.evaluation.outcome import Outcome
from spec_engine.language import display, names
from spec_engine.language.units import parse_unit
from spec_engine.language.values import Quantity
from spec_engine.report.cases import Judged
from spec_engine.report.document.content import CaseSet, Collection, SpecSection, Table, text_table
from spec_engine.report.document.requirement_rows import about, flags, source_of
from spec_engine.report.provenance import versions
from spec_engine.report.reservation_words import reservation_remarks
from spec_engine.report.verdict_words import TROUBLED, ShownVerdict, shown
from spec_engine.report.wording import TYPED, counted, figures_of, remarks_on

_Named = Sequence[tuple[str, Outcome]]
"""The outcome of each spec, after the spec's path within the folder."""
_NOISE = 1e-3
"""The share of its tolerance below which a deviation is shown as zero, since rounding differs between machines."""


def collect(outcomes: _Named, folder: str) -> Collection:
    """The document for the specs of a folder."""
    validates = is_validation(outcomes)
    files: dict[str, str] = {}
    requirements: list[Requirement] = []
    remarks = []
    specs = []
    for number, (name, outcome) in enumerate(outcomes, 1):
        spec_folder = name[: name.rfind("/") + 1]
        files |= {spec_folder + file: digest for file, digest in outcome.inputs.items()}
        files |= outcome.rule_packs
        requirements += [requirement for _, requirement in _listed(outcome, validates)]
        remarks += [f"{name}: {line}" for line in reservation_remarks(outcome.reservations)]
        specs.append(
            SpecSection(
                anchor=_anchor(number),
                file=name,
                title=outcome.title,
                verdict=_shown(outcome),
                remarks=remarks_on(outcome),
                sets=_sets(outcome, validates),
            )
        )
    return Collection(
        kind="Validation report" if validates else "Results of several specs",
        title=f"mspec {versions()['mspec']} against reference cases" if validates else folder,
        letterhead=next((outcome.letterhead for _, outcome in outcomes if outcome.letterhead), None),
        verdict=_shown(*(outcome for _, outcome in outcomes)),
        open_reservations=sum(len(outcome.open_reservations) for _, outcome in outcomes),
        counts=counted(requirements),
        remarks=remarks,
        files=text_table(["File", "SHA-256"], [[file, files[file]] for file in sorted(files)]),
        versions=versions(),
        overview=overview(outcomes),
        specs=specs,
    )


def is_validation(outcomes: _Named) -> bool:
    """Whether every spec has constraints, and they require nothing but expected values."""
    for _, outcome in outcomes:
        constraints = [check for check in outcome.checks if check.kind == "constraint"]
        relations = {requirement.relation for check in constraints for requirement in check.requirements}
        if not relations or not relations <= {"==", None}:
            return False
    return True


def overview(outcomes: _Named) -> Table:
    """A row for each spec."""
    validates = is_validation(outcomes)
    rows = []
    for name, outcome in outcomes:
        judged = [requirement for _, requirement in _listed(outcome, validates) if requirement.relation]
        row = [name, outcome.title, str(len(judged))]
        if validates:
            row += _closest_deviation(judged)
        rows.append(row)
    if validates:
        headings = ["Spec", "Title", "Comparisons", "Deviation", "Tolerance"]
        note = "The deviation is that of the comparison which comes closest to its tolerance."
    else:
        headings = ["Spec", "Title", "Requirements"]
        note = ""
    return Table(
        title="",
        headings=headings,
        rows=rows,
        numeric=[False, False, True, True, True],
        note=note,
        links=[_anchor(number) for number in range(1, len(rows) + 1)],
        verdicts=[_shown(outcome) for _, outcome in outcomes],
    )


def _anchor(number: int) -> str:
    return f"spec-{number}"


def _listed(outcome: Outcome, validates: bool) -> list[Judged]:
    """The requirements to show. In a validation, a rule is only the means to a value, unless it goes wrong."""
    listed = []
    for check in outcome.checks:
        if not validates or check.kind == "constraint" or check.verdict in TROUBLED:
            listed += [(check, requirement) for requirement in check.requirements]
    return listed


def _shown(*outcomes: Outcome) -> ShownVerdict:
    verdict = overall(outcome.verdict for outcome in outcomes)
    return shown(verdict, sum(len(outcome.open_reservations) for outcome in outcomes))


def _sets(outcome: Outcome, validates: bool) -> list[CaseSet]:
    """A table for each check or family of checks, and in a validation for each source within it."""
    groups: dict[tuple[str, str], list[Judged]] = defaultdict(list)
    for check, requirement in _listed(outcome, validates):
        source = source_of(requirement) if validates else ""
        groups[names.family(check.name), source].append((check, requirement))
    sets = []
    for (family, source), judged in groups.items():
        checks = [check for check, _ in judged]
        sources = [f"Source: {source or 'not stated'}."] if validates else _notes_on(checks)
        title = checks[0].title or names.title(family)
        sets.append(CaseSet(title=title, sources=sources, table=_case_table(judged, validates)))
    return sets


def _notes_on(checks: Sequence[Judgement]) -> list[str]:
    notes = []
    for check in dict.fromkeys(checks):
        notes += [*about(check), *flags(check)]
    return list(dict.fromkeys(notes))


def _case_table(judged: Sequence[Judged], validates: bool) -> Table:
    headings = ["Expected", "Computed", "Deviation", "Tolerance"] if validates else ["Required", "Attained", "Margin"]
    return Table(
        title="",
        headings=["Case", *headings],
        rows=[
            [_case_name(check, requirement, validates), *_figures(requirement, validates)]
            for check, requirement in judged
        ],
        numeric=[False, True, True, True, True],
        verdicts=[requirement.verdict for _, requirement in judged],
    )


def _case_name(check: Judgement, requirement: Requirement, validates: bool) -> str:
    heading = requirement.title if validates else f"{requirement.clause} {requirement.title}".strip()
    name = heading or check.name
    check_keys = check.name.partition("[")[2][:-1]
    if keys := ", ".join(filter(None, [check_keys, requirement.case])):
        name += f" ({names.case(keys)})"
    if requirement.cause:
        name += f": {requirement.cause}"
    return name


def _figures(requirement: Requirement, validates: bool) -> list[str]:
    figures = figures_of(requirement)
    if not validates:
        return [figures.required, figures.attained, figures.margin]
    expected = figures.required.removeprefix("= ").partition(" ± ")[0]
    computed = figures.attained
    actual = requirement.actual
    if isinstance(actual, Quantity) and isinstance(requirement.limit, Quantity):
        unit = requirement.limit.unit or actual.shown_unit
        computed = display.quantity(actual, unit, max(figures.digits, TYPED), pretty=True, typed=TYPED)
    return [expected, computed, *_deviation(requirement)]


def _closest_deviation(requirements: Sequence[Requirement]) -> tuple[str, str]:
    with_margins = [requirement for requirement in requirements if requirement.margin is not None]
    if not with_margins:
        return "", ""
    return _deviation(min(with_margins, key=lambda requirement: requirement.margin or 0))


def _deviation(requirement: Requirement) -> tuple[str, str]:
    """The deviation and its tolerance, both in the way that the tolerance was written: relative or absolute."""
    actual = requirement.actual
    limit = requirement.limit
    tolerance = requirement.tolerance
    if not isinstance(actual, Quantity) or not isinstance(limit, Quantity):
        return "", ""
    unit = (tolerance or limit).shown_unit
    scale = 1.0
    if tolerance and limit.value and requirement.formula.endswith("%"):
        unit = parse_unit("%")
        scale = abs(limit.value)

    def shown_size(size: float, typed: int) -> str:
        # A difference of temperatures has no offset, so the one that will be taken off is put on.
        return display.quantity(Quantity(size / scale + unit.offset, unit.dimension), unit, 2, pretty=True, typed=typed)

    difference = actual.value - limit.value
    if tolerance and abs(difference) < _NOISE * tolerance.value:
        difference = 0.0
    sign = "+" if difference > 0 else ""
    allowed = f"± {shown_size(tolerance.value, typed=3)}" if tolerance else ""
    return sign + shown_size(difference, typed=2), allowed
