"""The four verdicts, and what has been judged."""

from collections.abc import Callable, Iterable
from enum import StrEnum

from attrs import field, frozen

from spec_engine.analyses.exhibits import Exhibit
from spec_engine.language.doubts import Doubt
from spec_engine.language.operators import same_number
from spec_engine.language.source import Span
from spec_engine.language.values import Missing, Quantity, Value
from spec_engine.language.workings import Working


class Verdict(StrEnum):
    """The verdicts, in order of precedence: of several, the first stands for all."""

    FAIL = "fail"
    INCOMPLETE = "incomplete"
    PASS = "pass"
    NOT_APPLICABLE = "not_applicable"


def overall(verdicts: Iterable[Verdict]) -> Verdict:
    found = set(verdicts)
    return next((verdict for verdict in Verdict if verdict in found), Verdict.NOT_APPLICABLE)


@frozen(kw_only=True, eq=False)
class Requirement:
    """One `require`, judged in one case; or a clause that stands in for those that could not be."""

    verdict: Verdict
    span: Span
    clause: str = ""
    title: str = ""
    case: str = ""
    """The round of the loops that it lies in, such as the side."""
    row: int | None = None
    """The row that governs, counted from 1, if it judges whole lists."""
    formula: str = ""
    actual: Value | None = None
    relation: str | None = None
    limit: Value | None = None
    tolerance: Quantity | None = None
    margin: float | None = None
    """The share of the limit, or of the tolerance, that is to spare. Negative when it fails."""
    cause: str = ""
    """Why it is incomplete or does not apply."""
    source: str = ""
    edition: str = ""
    basis: str = ""
    working: Working | None = None


class NoticeKind(StrEnum):
    WARNING = "warning"
    UNCONFIRMED = "unconfirmed"
    REPAIR = "repair"
    ASSUMPTION = "assumption"
    DEFAULT = "default"


@frozen
class Notice:
    kind: NoticeKind
    subject: str
    message: str
    span: Span | None = field(default=None, eq=False)

    def __str__(self) -> str:
        return f"{self.subject}: {self.message}" if self.subject else self.message


@frozen
class Acceptance:
    reason: str
    by: str
    span: Span


@frozen(kw_only=True, eq=False)
class Reservation:
    """A doubt that could turn a pass into a fail."""

    code: str
    subject: str
    span: Span
    message: str
    advice: str
    checks: tuple[str, ...]
    """The names of those that it reaches."""
    acceptance: Acceptance | None
    about: tuple[str, ...]
    """The names by which `accept` may single it out."""

    @property
    def is_open(self) -> bool:
        return self.acceptance is None


@frozen(eq=False)
class Override:
    """An input that a check gives in place of the rule's default."""

    name: str
    given: Value
    default: Value
    is_prescribed: bool
    """The default is the regulation's own figure, and no mere guess at the ship's data."""

    @property
    def changes_a_figure(self) -> bool:
        """Whether it departs from the regulation, and does not just supply the ship's data or repeat the figure."""
        if not self.is_prescribed:
            return False
        if isinstance(self.given, Quantity) and isinstance(self.default, Quantity):
            return not same_number(self.given.value, self.default.value)
        return not isinstance(self.default, Missing) and self.default != self.given


@frozen(kw_only=True, eq=False)
class Judgement:
    """A check or a constraint, judged."""

    name: str
    kind: str
    title: str
    requirements: tuple[Requirement, ...]
    notices: tuple[Notice, ...]
    doubts: tuple[Doubt, ...] = ()
    """Those that its own `reserve` blocks raise."""
    reservations: tuple[Reservation, ...] = ()
    """All that reach it and are open."""
    is_held_back: bool = False
    """It would pass but for them, and the run is strict."""
    source: str = ""
    edition: str = ""
    rule: str = ""
    shipped: bool = False
    """The rule is from a pack that comes with the program, and is not the author's own."""
    rule_title: str = ""
    inputs: tuple[Working, ...] = ()
    overrides: tuple[Override, ...] = ()
    results: dict[str, Value] = field(factory=dict)
    subjects: tuple[object, ...] = ()
    """The blocks that it was given."""
    exhibits: Callable[[], Iterable[Exhibit]] = tuple

    @property
    def verdict(self) -> Verdict:
        return overall(requirement.verdict for requirement in self.requirements)

    @property
    def governing(self) -> Requirement:
        """The requirement with the least margin, of those that decide the verdict."""
        deciding = [requirement for requirement in self.requirements if requirement.verdict == self.verdict]
        return min(deciding, key=lambda requirement: float("inf") if requirement.margin is None else requirement.margin)
