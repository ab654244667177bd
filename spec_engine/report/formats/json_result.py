"""The JSON result, format 1. Its classes are the format's definition."""

import json
from datetime import date
from typing import Any

from attrs import asdict, frozen
from cattrs import Converter
from cattrs.gen import make_dict_unstructure_fn

from spec_engine.checks.verdicts import Judgement, NoticeKind, Requirement, Reservation
from spec_engine.evaluation.outcome import Outcome
from spec_engine.language.dimensions import si_text
from spec_engine.language.values import (
    CurveValue,
    Function,
    ListValue,
    Missing,
    ObjectValue,
    Quantity,
    Record,
    Shape,
    Table,
    Text,
    TupleValue,
    Value,
)
from spec_engine.language.workings import Role, Working
from spec_engine.report.formats.trace import Trace, formula_of, shown_unit
from spec_engine.report.provenance import versions

FORMAT = 1
_LONGEST_CURVE = 20_000
_ASSUMED = (NoticeKind.ASSUMPTION, NoticeKind.DEFAULT)


@frozen(kw_only=True)
class RequirementRecord:
    clause: str
    title: str
    verdict: str
    actual: Any
    relation: str | None
    limit: Any
    tolerance: Any = None
    margin: float | None
    location: str
    case: str = ""
    formula: str = ""
    cause: str = ""
    source: str = ""
    edition: str = ""
    basis: str = ""
    shown_in: str | None = None
    uses: list[str]


@frozen(kw_only=True)
class CheckRecord:
    name: str
    kind: str
    verdict: str
    title: str
    rule: str | None = None
    shipped: bool | None = None
    overridden: list[str] | None = None
    overrides: dict[str, dict[str, Any]] | None = None
    requirements: list[RequirementRecord]
    results: dict[str, Any] | None = None
    reservations: list[str] | None = None


@frozen(kw_only=True)
class ReservationRecord:
    code: str
    subject: str
    location: str
    message: str
    advice: str
    checks: list[str]
    accepted: bool
    acceptance: dict[str, str] | None


@frozen(kw_only=True)
class AnalysisRecord:
    type: str
    complete: bool
    cause: str = ""
    results: dict[str, Any]


@frozen(kw_only=True)
class NodeRecord:
    formula: str
    value: Any = None
    shown_in: str | None = None
    location: str
    uses: list[str]


@frozen
class FileRecord:
    path: str
    sha256: str


@frozen(kw_only=True)
class ResultRecord:
    format: int
    verdict: str
    strict: bool
    reservations: list[dict[str, Any]]
    project: dict[str, str]
    checks: list[CheckRecord]
    values: dict[str, Any]
    analyses: dict[str, AnalysisRecord]
    warnings: list[str]
    assumptions: list[str]
    settings: dict[str, str]
    only: list[str]
    inputs: list[FileRecord]
    rule_packs: list[FileRecord]
    versions: dict[str, str]
    graph: dict[str, NodeRecord]


def as_data(outcome: Outcome) -> dict[str, Any]:
    trace = Trace(outcome)
    record = ResultRecord(
        format=FORMAT,
        verdict=outcome.verdict.value,
        strict=outcome.is_strict,
        reservations=[reservation_data(one) for one in outcome.reservations],
        project=outcome.project,
        checks=[_check(check, trace) for check in outcome.checks],
        values={working.name: plain(working.value) for working in outcome.values},
        analyses={
            analysis.label: AnalysisRecord(
                type=analysis.kind,
                complete=not analysis.causes,
                cause="; ".join(analysis.causes),
                results={name: plain(value) for name, value in analysis.stored_results().items()},
            )
            for analysis in outcome.analyses
        },
        warnings=[
            *(f"{one.subject}: {one.message}" for one in outcome.reservations),
            *(str(notice) for notice in outcome.notices if notice.kind not in _ASSUMED),
        ],
        assumptions=[str(notice) for notice in outcome.notices if notice.kind in _ASSUMED],
        settings=outcome.settings,
        only=list(outcome.only),
        inputs=[FileRecord(*entry) for entry in outcome.inputs.items()],
        rule_packs=[FileRecord(*entry) for entry in outcome.rule_packs.items()],
        versions=versions(),
        graph={name: _node(working, trace) for working, name in sorted(trace.names.items(), key=lambda pair: pair[1])},
    )
    converter = Converter()
    for cls in (RequirementRecord, CheckRecord, AnalysisRecord, NodeRecord):
        converter.register_unstructure_hook(cls, make_dict_unstructure_fn(cls, converter, _cattrs_omit_if_default=True))
    return converter.unstructure(record)


def as_json(outcome: Outcome) -> str:
    return json.dumps(as_data(outcome), indent=2, allow_nan=False) + "\n"


def reservation_data(reservation: Reservation) -> dict[str, Any]:
    acceptance = None
    if given := reservation.acceptance:
        acceptance = {"reason": given.reason, "by": given.by, "location": given.span.location}
    record = ReservationRecord(
        code=reservation.code,
        subject=reservation.subject,
        location=reservation.span.location,
        message=reservation.message,
        advice=reservation.advice,
        checks=list(reservation.checks),
        accepted=not reservation.is_open,
        acceptance=acceptance,
    )
    return asdict(record)


def _node(working: Working, trace: Trace) -> NodeRecord:
    value = working.value.example if isinstance(working.value, ListValue) else working.value
    # A solver's results stand under `analyses`.
    is_bulky = working.role is Role.SOLUTION or isinstance(value, CurveValue) or type(value) is Record
    return NodeRecord(
        formula=formula_of(working),
        value=None if is_bulky else plain(working.value),
        shown_in=shown_unit(working.value),
        location=(working.formula or working.span).location,
        uses=trace.uses(working),
    )


def _check(check: Judgement, trace: Trace) -> CheckRecord:
    applied = check.kind == "check"
    return CheckRecord(
        name=check.name,
        kind=check.kind,
        verdict=check.verdict.value,
        title=check.title,
        rule=check.rule if applied else None,
        shipped=check.shipped if applied else None,
        overridden=[one.name for one in check.overrides] if applied else None,
        overrides={
            one.name: {"given": plain(one.given), "default": plain(one.default)}
            for one in check.overrides
            if one.changes_a_figure
        }
        or None,
        requirements=[_requirement(requirement, trace) for requirement in check.requirements],
        results={name: plain(value) for name, value in check.results.items()} if applied else None,
        reservations=[one.code for one in check.reservations] or None,
    )


def _requirement(requirement: Requirement, trace: Trace) -> RequirementRecord:
    words = ("clause", "title", "relation", "margin", "case", "formula", "cause", "source", "edition", "basis")
    return RequirementRecord(
        verdict=requirement.verdict.value,
        actual=plain(requirement.actual),
        limit=plain(requirement.limit),
        tolerance=plain(requirement.tolerance),
        location=requirement.span.location,
        shown_in=shown_unit(requirement.limit if getattr(requirement.limit, "unit", None) else requirement.actual),
        uses=trace.deciding(requirement.working),
        **{name: getattr(requirement, name) for name in words},
    )


def _is_function(value: Value) -> bool:
    return isinstance(value.like if isinstance(value, Missing) else value, Function)


def plain(value: Value | None) -> Any:
    match value:
        case Quantity():
            return {"value": value.value + 0.0, "unit": si_text(value.dimension)}
        case Missing():
            unit = si_text(value.like.dimension) if isinstance(value.like, Quantity) else None
            return {"value": None, "unit": unit, "cause": value.cause}
        case Text():
            return value.value
        case date():
            return value.isoformat()
        case TupleValue() | ListValue():
            return [plain(item) for item in value.items]
        case Table():
            return {name: plain(column) for name, column in value.columns.items()}
        case Record():
            return {name: plain(member) for name, member in value.members.items() if not _is_function(member)}
        case ObjectValue():
            return value.label
        case CurveValue() if value.curve:
            curve, is_long = value.curve, len(value.curve.x) > _LONGEST_CURVE
            x, y = curve.outline(*curve.domain, _LONGEST_CURVE // 4).T if is_long else (curve.x, curve.y)
            return {
                name: {"values": numbers.tolist(), "unit": si_text(axis.dimension)}
                for name, numbers, axis in (("x", x, value.x), ("y", y, value.y))
            } | ({"thinned": True} if is_long else {})
        case Shape() if value.solid:
            return {"faces": len(value.solid.faces), "volume": plain(Quantity.of(value.solid.volume, "m^3"))}
    return value if isinstance(value, bool) else None
