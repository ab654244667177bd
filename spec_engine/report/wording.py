"""Requirements and workings in words and figures, the same in every output."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import partial

from attrs import frozen

from spec_engine.checks.verdicts import Judgement, Requirement, Verdict
from spec_engine.evaluation.outcome import Outcome
from spec_engine.language import display
from spec_engine.language.operators import same_number
from spec_engine.language.values import Missing, Quantity, Value
from spec_engine.language.workings import Role, Working
from spec_engine.report.reservation_words import reservation_remarks, some
from spec_engine.report.verdict_words import VERDICTS

RELATIONS = {"!=": "≠", "<=": "≤", ">=": "≥", "==": "=", "<": "<", ">": ">"}
_MOST_NAMED = 6
TYPED = 5
"""A computed value with no more digits than this is shown whole."""


@frozen
class Figures:
    required: str
    attained: str
    margin: str
    digits: int = display.DIGITS


def figures_of(requirement: Requirement, pretty: bool = True) -> Figures:
    """Both sides in one unit, with enough digits to tell a value from the limit that it misses."""
    actual, limit, tolerance = requirement.actual, requirement.limit, requirement.tolerance
    if actual is None or limit is None or requirement.relation is None:
        return Figures("", "", "")
    if pretty and isinstance(actual, bool) and limit is True:
        return Figures("yes", display.show(actual, pretty=True), "")
    relation = RELATIONS[requirement.relation] if pretty else requirement.relation
    if not isinstance(actual, Quantity) or not isinstance(limit, Quantity):
        sides = (
            "missing" if isinstance(side, Missing) else display.show(side, pretty=pretty, typed=TYPED)
            for side in (limit, actual)
        )
        return Figures(f"{relation} {next(sides)}", next(sides), "")
    unit = limit.unit or actual.shown_unit
    edges = [limit.value - tolerance.value, limit.value + tolerance.value] if tolerance else [limit.value]
    typed = 8 if tolerance else TYPED
    digits = display.telling_digits(
        actual, [edge for edge in edges if not same_number(edge, actual.value)], unit, typed
    )
    required = f"{relation} {display.quantity(limit, unit, digits, pretty, typed)}"
    if tolerance:
        required += f" {'±' if pretty else 'within'} {display.quantity(tolerance, digits=3, pretty=pretty, typed=3)}"
        # As many figures as the expected value was given with.
        digits = max(digits, len(display.number(unit.from_si(limit.value)).replace(".", "").lstrip("-0")))
    return Figures(required, display.quantity(actual, unit, digits, pretty, typed), percent(requirement.margin), digits)


def percent(margin: float | None) -> str:
    if margin is None:
        return ""
    share = 100 * margin
    return (
        "0 %"
        if share == 0
        else f"{share:+.2g} %"
        if abs(share) < 0.1
        else f"{share:+.1f} %"
        if abs(share) < 1000
        else f"{share:+.0f} %"
    )


def counted(requirements: Iterable[Requirement]) -> dict[Verdict, int]:
    counts = Counter(requirement.verdict for requirement in requirements)
    return {verdict: counts[verdict] for verdict in VERDICTS}


def tally(verdicts: Sequence[Verdict]) -> str:
    counts = Counter(verdicts)
    return ", ".join(f"{counts[verdict]} {words.lower()}" for verdict, words in VERDICTS.items() if counts[verdict])


def heading_of(requirement: Requirement) -> str:
    return requirement.title + (f" ({requirement.case})" if requirement.case else "")


def origin_of(check: Judgement) -> str:
    if check.kind == "constraint":
        return "The author's own constraint"
    return "Shipped with mspec" if check.shipped else "The author's own rule"


def overridden_figures(check: Judgement, pretty: bool = True) -> list[str]:
    shown = partial(display.show, pretty=pretty)
    changed = (one for one in check.overrides if one.changes_a_figure)
    return [f"`{one.name}` = {shown(one.given)} in place of {shown(one.default)}" for one in changed]


def remarks_on(outcome: Outcome) -> list[str]:
    """What a reader must know beside the verdict."""
    remarks = list(reservation_remarks(outcome.reservations))
    if outcome.only:
        remarks.append(f"Only part of the spec was run: {some(outcome.only)}.")
    if settings := [f"{name} = {value}" for name, value in outcome.settings.items()]:
        remarks.append(f"Set for this run, in place of the spec's own: {some(settings)}.")
    unsolved: dict[str, list[str]] = defaultdict(list)
    for analysis in (analysis for analysis in outcome.analyses if analysis.causes):
        unsolved["; ".join(analysis.causes)].append(analysis.label)
    remarks += [f"Incomplete: {some(labels)}: {cause}." for cause, labels in list(unsolved.items())[:_MOST_NAMED]]
    if len(unsolved) > _MOST_NAMED:
        remarks.append("More analyses are incomplete.")
    if own := list(dict.fromkeys(check.rule for check in outcome.checks if check.rule and not check.shipped)):
        remarks.append(f"The author's own rules, which are not shipped with mspec: {some(own)}.")
    if changed := [check.name for check in outcome.checks if check.shipped and overridden_figures(check)]:
        remarks.append(f"Figures of a shipped rule are overridden in {some(changed)}.")
    return remarks


def result_text(value: Value | None) -> str:
    if isinstance(value, Missing):
        return f"missing: {value.cause}"
    return "" if value is None else display.show(value)


def steps(working: Working, requirements: Iterable[Requirement] = ()) -> list[str]:
    """The formula, then its numbers, then its result, without repeats."""
    judged = [(requirement, figures_of(requirement, pretty=False)) for requirement in requirements]
    digits = max((figures.digits for _, figures in judged), default=display.DIGITS)
    lines = [working.formula_text(), working.substituted(digits)]
    if working.role is not Role.REQUIREMENT:
        lines.append(result_text(working.value))
    for requirement, figures in judged:
        lines.append(
            f"{figures.attained} {figures.required}"
            if requirement.verdict is not Verdict.INCOMPLETE
            else f"missing: {requirement.cause}"
        )
    return [line for line in dict.fromkeys(lines) if line]
