"""Writing an outcome as the JSON result."""

import json
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import Any

import cattrs
import numpy as np
from attrs import asdict
from cattrs.gen import make_dict_unstructure_fn

from spec_engine.analyses.block import AnalysisBlock
from spec_engine.checks.verdicts import Judgement, NoticeKind, Requirement, Reservation, Verdict
from spec_engine.evaluation.outcome import Outcome
from spec_engine.language.cells import Cells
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
from spec_engine.report.formats.json_records import (
    FORMAT,
    AcceptanceRecord,
    AnalysisRecord,
    CheckRecord,
    FileRecord,
    NodeRecord,
    OverrideRecord,
    PlainValue,
    RequirementRecord,
    ReservationRecord,
    ResultRecord,
)
from spec_engine.report.formats.trace import Trace, formula_of, shown_unit
from spec_engine.report.provenance import versions

_LONGEST_CURVE = 20_000
"""A curve of more points than this is stored thinned."""
_LONGEST_LIST = 1000
"""A list of more items than this has each of them on one line."""
_ASSUMED = (NoticeKind.ASSUMPTION, NoticeKind.DEFAULT)


class _LongList:
    """A long list that `plain` leaves as it is, as a dictionary for each of a million cells would fill the memory."""

    def __init__(self, items: Sequence[Value]) -> None:
        self.items = items

    def as_data(self) -> list[PlainValue]:
        return [plain(item) for item in self.items]


def as_data(outcome: Outcome) -> dict[str, Any]:
    """The JSON result as dictionaries and lists."""
    return _unstructured(outcome, _LongList.as_data)


def _unstructured(outcome: Outcome, unstructure_long_list: Callable[[_LongList], object]) -> dict[str, Any]:
    converter = cattrs.Converter()
    converter.register_unstructure_hook(_LongList, unstructure_long_list)
    converter.register_unstructure_hook(Verdict, lambda verdict: verdict.value)
    # These leave out a field that has its default, but for `uses`, whose default is only for reading.
    for cls in (RequirementRecord, CheckRecord, AnalysisRecord, NodeRecord):
        hook = make_dict_unstructure_fn(
            cls, converter, _cattrs_omit_if_default=True, uses=cattrs.override(omit_if_default=False)
        )
        converter.register_unstructure_hook(cls, hook)
    return converter.unstructure(_result(outcome))


def as_json(outcome: Outcome) -> str:
    """The JSON result as text. A long list has each item on one line."""
    met: list[_LongList] = []
    # The encoder hands over what it does not know, and its next piece of text is the `null` that it gets back.
    encoder = json.JSONEncoder(indent=2, allow_nan=False, default=met.append)
    # A table stands under both `values` and `graph`, so the text of its columns is made once and is not indented.
    texts: dict[int, str] = {}
    pieces = []
    for piece in encoder.iterencode(_unstructured(outcome, lambda long_list: long_list)):
        if not met:
            pieces.append(piece)
            continue
        items = met.pop().items
        if id(items) not in texts:
            texts[id(items)] = ",\n".join(_batches_of_lines(items))
        pieces += ["[\n", texts[id(items)], "\n]"]
    pieces.append("\n")
    return "".join(pieces)


def _batches_of_lines(items: Sequence[Value]) -> Iterator[str]:
    encode = json.JSONEncoder(allow_nan=False).encode
    for start in range(0, len(items), _LONGEST_LIST):
        end = min(start + _LONGEST_LIST, len(items))
        if isinstance(items, Cells) and isinstance(items.like, Quantity):
            unit = encode(si_text(items.like.dimension))
            numbers = items.array[start:end] + 0.0
            lines = [f'{{"value": {number!r}, "unit": {unit}}}' for number in numbers.tolist()]
            for index in np.flatnonzero(~np.isfinite(numbers)).tolist():
                lines[index] = encode(plain(items[start + index]))
        else:
            lines = [encode(plain(item)) for item in items[start:end]]
        yield ",\n".join(lines)


def reservation_data(reservation: Reservation) -> dict[str, Any]:
    """A reservation as the JSON result has it."""
    return asdict(_reservation(reservation))


def _result(outcome: Outcome) -> ResultRecord:
    trace = Trace(outcome)
    reservations = [_reservation(reservation) for reservation in outcome.reservations]
    warnings = [reservation.warning for reservation in reservations]
    warnings += [str(notice) for notice in outcome.notices if notice.kind not in _ASSUMED]
    traced = sorted(trace.names, key=lambda working: trace.names[working])
    return ResultRecord(
        format=FORMAT,
        verdict=outcome.verdict,
        strict=outcome.is_strict,
        reservations=reservations,
        project=outcome.project,
        checks=[_check(check, trace) for check in outcome.checks],
        values={working.name: plain(working.value) for working in outcome.values},
        analyses={analysis.label: _analysis(analysis) for analysis in outcome.analyses},
        warnings=warnings,
        assumptions=[str(notice) for notice in outcome.notices if notice.kind in _ASSUMED],
        settings=outcome.settings,
        only=list(outcome.only),
        inputs=[FileRecord(path=path, sha256=digest) for path, digest in outcome.inputs.items()],
        rule_packs=[FileRecord(path=path, sha256=digest) for path, digest in outcome.rule_packs.items()],
        versions=versions(),
        graph={trace.names[working]: _node(working, trace) for working in traced},
    )


def _reservation(reservation: Reservation) -> ReservationRecord:
    acceptance = None
    if given := reservation.acceptance:
        acceptance = AcceptanceRecord(reason=given.reason, by=given.by, location=given.span.location)
    return ReservationRecord(
        code=reservation.code,
        subject=reservation.subject,
        location=reservation.span.location,
        message=reservation.message,
        advice=reservation.advice,
        checks=list(reservation.checks),
        accepted=not reservation.is_open,
        acceptance=acceptance,
    )


def _analysis(analysis: AnalysisBlock) -> AnalysisRecord:
    return AnalysisRecord(
        type=analysis.kind,
        complete=not analysis.causes,
        cause="; ".join(analysis.causes),
        results={name: plain(value) for name, value in analysis.stored_results().items()},
    )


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
    has_rule = check.kind == "check"
    overrides = {
        override.name: OverrideRecord(given=plain(override.given), default=plain(override.default))
        for override in check.overrides
        if override.changes_a_figure
    }
    return CheckRecord(
        name=check.name,
        kind=check.kind,
        verdict=check.verdict,
        title=check.title,
        rule=check.rule if has_rule else None,
        shipped=check.shipped if has_rule else None,
        overridden=[override.name for override in check.overrides] if has_rule else None,
        overrides=overrides or None,
        requirements=[_requirement(requirement, trace) for requirement in check.requirements],
        results={name: plain(value) for name, value in check.results.items()} if has_rule else None,
        reservations=[reservation.code for reservation in check.reservations] or None,
    )


def _requirement(requirement: Requirement, trace: Trace) -> RequirementRecord:
    limit_has_unit = getattr(requirement.limit, "unit", None)
    return RequirementRecord(
        clause=requirement.clause,
        title=requirement.title,
        verdict=requirement.verdict,
        actual=plain(requirement.actual),
        relation=requirement.relation,
        limit=plain(requirement.limit),
        tolerance=plain(requirement.tolerance),
        margin=requirement.margin,
        location=requirement.span.location,
        case=requirement.case,
        formula=requirement.formula,
        cause=requirement.cause,
        source=requirement.source,
        edition=requirement.edition,
        basis=requirement.basis,
        shown_in=shown_unit(requirement.limit if limit_has_unit else requirement.actual),
        uses=trace.deciding(requirement.working),
    )


def plain(value: Value | None) -> PlainValue:
    """A value of the language as JSON data, in SI."""
    match value:
        case Quantity():
            # Adding zero turns -0.0 into 0.0.
            return {"value": value.value + 0.0, "unit": si_text(value.dimension)}
        case Missing():
            unit = si_text(value.like.dimension) if isinstance(value.like, Quantity) else None
            return {"value": None, "unit": unit, "cause": value.cause}
        case bool():
            return value
        case Text():
            return value.value
        case date():
            return value.isoformat()
        case ListValue() if len(value.items) > _LONGEST_LIST and _is_flat(value.items):
            return _LongList(value.items)
        case TupleValue() | ListValue():
            return [plain(item) for item in value.items]
        case Table():
            return {name: plain(column) for name, column in value.columns.items()}
        case Record():
            return {name: plain(member) for name, member in value.members.items() if not _is_function(member)}
        case ObjectValue():
            return value.label
        case CurveValue():
            return _plain_curve(value)
        case Shape() if value.solid:
            return {"faces": len(value.solid.faces), "volume": plain(Quantity.of(value.solid.volume, "m^3"))}
    return None


def _is_flat(items: Sequence[Value]) -> bool:
    return isinstance(items, Cells) or all(isinstance(item, Quantity | Missing | Text | bool) for item in items)


def _plain_curve(value: CurveValue) -> PlainValue:
    curve = value.curve
    if not curve:
        return None
    is_long = len(curve.x) > _LONGEST_CURVE
    if is_long:
        x, y = curve.outline(*curve.domain, _LONGEST_CURVE // 4).T
    else:
        x = curve.x
        y = curve.y
    data: dict[str, PlainValue] = {
        "x": {"values": x.tolist(), "unit": si_text(value.x.dimension)},
        "y": {"values": y.tolist(), "unit": si_text(value.y.dimension)},
    }
    if is_long:
        data["thinned"] = True
    return data


def _is_function(value: Value) -> bool:
    return isinstance(value.like if isinstance(value, Missing) else value, Function)
