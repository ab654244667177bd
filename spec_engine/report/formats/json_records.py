"""The JSON result, format 1.

Its classes are the format's definition: a result is written from them, and `review/stored.py` reads one back into them.
A field that an earlier release did not write must have a default.
"""

from typing import Any

from attrs import field, frozen

from spec_engine.checks.verdicts import Verdict

FORMAT = 1

PlainValue = Any
"""A value of the language as `plain` gives it: a quantity, a text, a truth, or a list or dictionary of such."""


@frozen(kw_only=True)
class RequirementRecord:
    clause: str
    title: str
    verdict: Verdict
    actual: PlainValue
    relation: str | None
    limit: PlainValue
    tolerance: PlainValue = None
    margin: float | None
    location: str
    case: str = ""
    formula: str = ""
    cause: str = ""
    source: str = ""
    edition: str = ""
    basis: str = ""
    shown_in: str | None = None
    uses: list[str] | None = None
    """The names in the result's `graph` that it rests on. Release 0.1 wrote none."""


@frozen(kw_only=True)
class OverrideRecord:
    given: PlainValue
    default: PlainValue


@frozen(kw_only=True)
class CheckRecord:
    """A check or a constraint. Only a check has a rule, and so the fields that tell of one."""

    name: str
    kind: str
    verdict: Verdict
    title: str
    rule: str | None = None
    shipped: bool | None = None
    overridden: list[str] | None = None
    """Every input that is given in place of a default."""
    overrides: dict[str, OverrideRecord] | None = None
    """Those of them that change a figure of the rule."""
    requirements: list[RequirementRecord]
    results: dict[str, PlainValue] | None = None
    reservations: list[str] | None = None


@frozen(kw_only=True)
class AcceptanceRecord:
    reason: str
    by: str
    location: str


@frozen(kw_only=True)
class ReservationRecord:
    code: str
    subject: str
    location: str
    message: str
    advice: str
    checks: list[str]
    accepted: bool
    acceptance: AcceptanceRecord | None

    @property
    def warning(self) -> str:
        """The text by which it is repeated among the result's `warnings`."""
        return f"{self.subject}: {self.message}"


@frozen(kw_only=True)
class AnalysisRecord:
    type: str
    complete: bool
    cause: str = ""
    results: dict[str, PlainValue]


@frozen(kw_only=True)
class NodeRecord:
    """One of the author's own values, in the result's `graph`."""

    formula: str
    value: PlainValue = None
    shown_in: str | None = None
    location: str
    uses: list[str]


@frozen(kw_only=True)
class FileRecord:
    path: str
    sha256: str


@frozen(kw_only=True)
class ResultRecord:
    format: int
    verdict: Verdict
    strict: bool = False
    reservations: list[ReservationRecord] | None = None
    """None in a result of release 0.1 or 0.2, which raised no reservations."""
    project: dict[str, str] = field(factory=dict)
    checks: list[CheckRecord]
    values: dict[str, PlainValue]
    analyses: dict[str, AnalysisRecord]
    warnings: list[str]
    assumptions: list[str] = field(factory=list)
    settings: dict[str, str] = field(factory=dict)
    only: list[str] = field(factory=list)
    inputs: list[FileRecord]
    """The spec itself comes first."""
    rule_packs: list[FileRecord] = field(factory=list)
    versions: dict[str, str]
    graph: dict[str, NodeRecord] | None = None
    """None in a result of release 0.1."""

    @property
    def open_reservations(self) -> list[ReservationRecord]:
        return [reservation for reservation in self.reservations or () if not reservation.accepted]
