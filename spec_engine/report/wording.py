"""Requirements and workings in words and figures, the same in every output."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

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
_TYPED_WITH_TOLERANCE = 8
"""An expected value may be given with more."""


@frozen(kw_only=True)
class Figures:
    """A requirement's figures as texts, and the number of `digits` that they needed."""

    required: str = ""
    attained: str = ""
    margin: str = ""
    digits: int = display.DIGITS


def figures_of(requirement: Requirement, pretty: bool = True) -> Figures:
    """Both sides in one unit, with enough digits to tell a value from the limit that it misses."""
    actual = requirement.actual
    limit = requirement.limit
    if actual is None or limit is None or requirement.relation is None:
        return Figures()
    if pretty and isinstance(actual, bool) and limit is True:
        return Figures(required="yes", attained=display.show(actual, pretty=True))
    relation = RELATIONS[requirement.relation] if pretty else requirement.relation
    if not isinstance(actual, Quantity) or not isinstance(limit, Quantity):
        return Figures(required=f"{relation} {_side(limit, pretty)}", attained=_side(actual, pretty))

    tolerance = requirement.tolerance
    unit = limit.unit or actual.shown_unit
    typed = _TYPED_WITH_TOLERANCE if tolerance else TYPED
    edges = [limit.value - tolerance.value, limit.value + tolerance.value] if tolerance else [limit.value]
    missed = [edge for edge in edges if not same_number(edge, actual.value)]
    digits = display.telling_digits(actual, missed, unit, typed)
    required = f"{relation} {display.quantity(limit, unit, digits, pretty, typed)}"
    if tolerance:
        sign = "±" if pretty else "within"
        required += f" {sign} {display.quantity(tolerance, digits=3, pretty=pretty, typed=3)}"
        # As many figures as the expected value was given with.
        given = display.number(unit.from_si(limit.value)).replace(".", "").lstrip("-0")
        digits = max(digits, len(given))
    return Figures(
        required=required,
        attained=display.quantity(actual, unit, digits, pretty, typed),
        margin=percent(requirement.margin),
        digits=digits,
    )


def _side(value: Value, pretty: bool) -> str:
    return "missing" if isinstance(value, Missing) else display.show(value, pretty=pretty, typed=TYPED)


def percent(margin: float | None) -> str:
    """A margin as a signed percentage. A small one keeps two figures, so that it never reads as zero."""
    if margin is None:
        return ""
    share = 100 * margin
    if share == 0:
        return "0 %"
    if abs(share) < 0.1:
        return f"{share:+.2g} %"
    if abs(share) < 1000:
        return f"{share:+.1f} %"
    return f"{share:+.0f} %"


def counted(requirements: Iterable[Requirement]) -> dict[Verdict, int]:
    """How many requirements have each verdict, in the order in which a report gives them."""
    counts = Counter(requirement.verdict for requirement in requirements)
    return {verdict: counts[verdict] for verdict in VERDICTS}


def tally(verdicts: Sequence[Verdict]) -> str:
    """The count of each verdict that occurs: "499 pass, 1 fail"."""
    counts = Counter(verdicts)
    return ", ".join(f"{counts[verdict]} {words.lower()}" for verdict, words in VERDICTS.items() if counts[verdict])


def heading_of(requirement: Requirement) -> str:
    return f"{requirement.title} ({requirement.case})" if requirement.case else requirement.title


def origin_of(check: Judgement) -> str:
    """Whose rule a check applies."""
    if check.kind == "constraint":
        return "The author's own constraint"
    return "Shipped with mspec" if check.shipped else "The author's own rule"


def overridden_figures(check: Judgement, pretty: bool = True) -> list[str]:
    """A line for each figure of its rule that a check replaces."""
    lines = []
    for override in check.overrides:
        if override.changes_a_figure:
            given = display.show(override.given, pretty=pretty)
            default = display.show(override.default, pretty=pretty)
            lines.append(f"`{override.name}` = {given} in place of {default}")
    return lines


def remarks_on(outcome: Outcome) -> list[str]:
    """What a reader must know beside the verdict."""
    remarks = list(reservation_remarks(outcome.reservations))
    if outcome.only:
        remarks.append(f"Only part of the spec was run: {some(outcome.only)}.")
    if settings := [f"{name} = {value}" for name, value in outcome.settings.items()]:
        remarks.append(f"Set for this run, in place of the spec's own: {some(settings)}.")
    remarks += _incomplete_analyses(outcome)
    if own_rules := dict.fromkeys(check.rule for check in outcome.checks if check.rule and not check.shipped):
        remarks.append(f"The author's own rules, which are not shipped with mspec: {some(list(own_rules))}.")
    if changed := [check.name for check in outcome.checks if check.shipped and overridden_figures(check)]:
        remarks.append(f"Figures of a shipped rule are overridden in {some(changed)}.")
    return remarks


def _incomplete_analyses(outcome: Outcome) -> list[str]:
    by_cause: dict[str, list[str]] = defaultdict(list)
    for analysis in outcome.analyses:
        if analysis.causes:
            by_cause["; ".join(analysis.causes)].append(analysis.label)
    remarks = [f"Incomplete: {some(labels)}: {cause}." for cause, labels in by_cause.items()]
    if len(remarks) > _MOST_NAMED:
        return [*remarks[:_MOST_NAMED], "More analyses are incomplete."]
    return remarks


def result_text(value: Value | None) -> str:
    """What a working came to, or why it is missing."""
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
        if requirement.verdict is Verdict.INCOMPLETE:
            lines.append(f"missing: {requirement.cause}")
        else:
            lines.append(f"{figures.attained} {figures.required}")
    return [line for line in dict.fromkeys(lines) if line]
