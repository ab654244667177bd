"""What changed between two results: verdicts, margins and inputs."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from attrs import frozen

from spec_engine.checks.verdicts import Verdict
from spec_engine.language.diagnostics import as_lines
from spec_engine.report.document.content import Front, Table, text_table
from spec_engine.report.formats.json_records import (
    CheckRecord,
    PlainValue,
    RequirementRecord,
    ReservationRecord,
    ResultRecord,
)
from spec_engine.report.verdict_words import TROUBLED, ShownVerdict, in_capitals, shown
from spec_engine.report.wording import percent
from spec_engine.review.changes import Change, Changes, without_spaces
from spec_engine.review.pairing import Pair, paired
from spec_engine.review.plain_values import differ, told_apart, words
from spec_engine.review.stored import Data, as_record

_MOST_LINES = 40
_MOST_CAUSES = 12
_MOST_NAMED = 6
_PLAIN_LIMIT = re.compile(r"(?<=[<>=])-?[\d._]+(e-?\d+)?[^<>=+()]*$")
"""A number and its unit, after the relation at the end of a formula that has no spaces."""


@frozen(kw_only=True)
class Flip:
    """A requirement whose verdict has changed. A verdict is None where the requirement is absent."""

    name: str
    old: Verdict | None
    new: Verdict | None
    figures: str
    causes: list[str]


@frozen(kw_only=True)
class Difference(Front):
    """The document of `mspec diff`. As a text, it is what the command prints."""

    earlier_verdict: ShownVerdict
    tally: str
    flips: list[Flip]
    tables: dict[str, Table]

    def __str__(self) -> str:
        lines = [self.title, f"Verdict: {_word(self.earlier_verdict)} → {_word(self.verdict)}", self.tally]
        lines += self.remarks
        if self.flips:
            lines += ["", "Verdicts flipped"]
        for flip in self.flips:
            lines += _flip_lines(flip)
        for title, table in self.tables.items():
            if table.rows:
                lines += ["", title, *_table_lines(table)]
        return as_lines(lines)


def _flip_lines(flip: Flip) -> Iterator[str]:
    yield f"  {flip.name}"
    figures = f": {flip.figures}" if flip.figures else ""
    yield f"    {_word(flip.old)} → {_word(flip.new)}{figures}"
    for cause in flip.causes:
        yield f"    reached by {cause}"


def _table_lines(table: Table) -> Iterator[str]:
    for name, old, new, *rest in table.rows[:_MOST_LINES]:
        yield f"  {Change(name=name, old=old, new=new, place='; '.join(filter(None, rest)))}"
    if len(table.rows) > _MOST_LINES:
        yield f"  and {len(table.rows) - _MOST_LINES} more, which --html lists"


def _word(verdict: ShownVerdict | None) -> str:
    return in_capitals(verdict) if verdict else "absent"


def compare(old_data: Data, new_data: Data, titles: tuple[str, str]) -> Difference:
    """The difference between two JSON results, which `titles` name."""
    old = as_record(old_data)
    new = as_record(new_data)
    changes = Changes(old, new)
    rule_changes = _rule_changes(old, new)
    inputs = dict.fromkeys([*changes.inputs.values(), *rule_changes.values()])
    flips = []
    moved = []
    added_or_removed = []
    for pair in paired(old, new):
        own_changes = list(_own_changes(pair, rule_changes))
        inputs |= dict.fromkeys(own_changes)
        if _has_flipped(pair):
            flips.append(_flip(pair, changes, own_changes))
        elif not pair.old or not pair.new:
            added_or_removed.append([pair.name, _presence(pair.old), _presence(pair.new)])
        elif differ(pair.old.actual, pair.new.actual) or _limits_differ(pair.old, pair.new):
            shift = (pair.new.margin or 0) - (pair.old.margin or 0)
            moved.append((shift, [pair.name, _margin(pair.old), _margin(pair.new), _figures(pair)]))

    reservations = list(_reservation_changes(old, new))
    tables = {
        "Reservations changed": text_table(["Reservation", "Was", "Is", "Why"], reservations),
        "Inputs changed": text_table(
            ["Input", "Was", "Is", "Where"], [[one.name, one.old, one.new, one.place] for one in inputs]
        ),
        "Margins moved": text_table(["Requirement", "Margin was", "Is", "Figures"], [row for _, row in sorted(moved)]),
        "Requirements added or removed": text_table(["Requirement", "Was", "Is"], added_or_removed),
        "Files changed": text_table(["File", "SHA-256 was", "Is"], _rows(changes.files)),
        "Warnings changed": text_table(["", "Was", "Is"], _rows(_warning_changes(old, new))),
    }
    tally = f"Verdicts flipped: {len(flips)}. Margins moved: {len(moved)}. Inputs changed: {len(inputs)}."
    if reservations:
        tally += f" Reservations changed: {len(reservations)}."
    if not flips and not any(table.rows for table in tables.values()):
        tally = "No input, margin or verdict has changed."
    return Difference(
        kind="Comparison of revisions",
        title=" → ".join(titles),
        verdict=shown(new.verdict, len(new.open_reservations)),
        earlier_verdict=shown(old.verdict, len(old.open_reservations)),
        counts={},
        remarks=list(_remarks(old, new, changes.is_traced)),
        tally=tally,
        flips=sorted(flips, key=lambda flip: list(Verdict).index(flip.new or Verdict.INCOMPLETE)),
        tables=tables,
        files=text_table([], []),
        versions={},
    )


def _rows(changes: Iterable[Change]) -> list[list[str]]:
    return [[change.name, change.old, change.new] for change in changes]


def _has_flipped(pair: Pair) -> bool:
    """One that comes or goes has flipped too, if it fails or is incomplete."""
    if pair.old and pair.new:
        return pair.old.verdict != pair.new.verdict
    return any(side.verdict in TROUBLED for side in (pair.old, pair.new) if side)


def _flip(pair: Pair, changes: Changes, own_changes: list[Change]) -> Flip:
    causes = [str(change) for change in (*changes.reaching(pair.old, pair.new), *own_changes)]
    if len(causes) > _MOST_CAUSES:
        causes = [*causes[:_MOST_CAUSES], f"{len(causes) - _MOST_CAUSES} more"]
    if not causes and changes.is_traced and pair.old and pair.new:
        causes = ["no changed input; look to the text of the rule, a loop's list or the program's version"]
    return Flip(
        name=pair.name,
        old=pair.old.verdict if pair.old else None,
        new=pair.new.verdict if pair.new else None,
        figures=_figures(pair),
        causes=causes,
    )


def _presence(requirement: RequirementRecord | None) -> str:
    return _word(requirement.verdict).lower() if requirement else ""


def _margin(requirement: RequirementRecord) -> str:
    return percent(requirement.margin) or "none"


def _figures(pair: Pair) -> str:
    """The attained and the required value, as they were and are, then the margin and any cause."""
    old = pair.old
    new = pair.new
    parts = []
    if sides := [side for side in (old, new) if side and side.relation]:
        latest = sides[-1]
        parts.append(f"attained {_movement([side.actual for side in sides], latest.shown_in)}")
        parts.append(f"required {latest.relation} {_movement([side.limit for side in sides], latest.shown_in)}")
    if old and new and old.verdict != new.verdict and None not in (old.margin, new.margin):
        parts.append(f"margin {_margin(old)} → {_margin(new)}")
    if new and new.cause:
        parts.append(new.cause)
    return ", ".join(parts)


def _movement(values: list[PlainValue], unit: str | None) -> str:
    if len(values) == 2 and differ(values[0], values[1]):
        return " → ".join(told_apart(values[0], values[1], unit))
    return words(values[-1], unit)


def _own_changes(pair: Pair, rule_changes: dict[str, Change]) -> Iterator[Change]:
    """The changes to a requirement's own formula, and to which rule its check applies."""
    old = pair.old
    new = pair.new
    if old and new and old.formula and new.formula and not _is_restated(old, new):
        name = f"the requirement of {pair.check} {new.clause}".strip()
        yield Change(name=name, old=old.formula, new=new.formula, place=new.location)
    if new and pair.check in rule_changes:
        yield rule_changes[pair.check]


def _is_restated(old: RequirementRecord, new: RequirementRecord) -> bool:
    """Whether the formula is the same but for its spaces, or for the unit of a plain limit."""
    before = without_spaces(old.formula)
    after = without_spaces(new.formula)
    if before == after:
        return True
    return _PLAIN_LIMIT.sub("", before) == _PLAIN_LIMIT.sub("", after) and not _limits_differ(old, new)


def _limits_differ(old: RequirementRecord, new: RequirementRecord) -> bool:
    return differ(old.limit, new.limit) or differ(old.tolerance, new.tolerance)


def _rule_changes(old: ResultRecord, new: ResultRecord) -> dict[str, Change]:
    before = {check.name: _rule_of(check) for check in old.checks}
    changes = {}
    for check in new.checks:
        rule = _rule_of(check)
        if before.get(check.name, rule) != rule:
            changes[check.name] = Change(name=f"the rule of {check.name}", old=before[check.name], new=rule)
    return changes


def _rule_of(check: CheckRecord) -> str:
    if not check.rule:
        return "a constraint"
    return f"{check.rule}, shipped" if check.shipped else f"{check.rule}, the author’s own"


def _warning_changes(old: ResultRecord, new: ResultRecord) -> Iterator[Change]:
    before = _warnings(old)
    after = _warnings(new)
    for text in before | after:
        if text not in after:
            yield Change(name="Warning", old=text, new="")
        elif text not in before:
            yield Change(name="Warning", old="", new=text)


def _warnings(result: ResultRecord) -> dict[str, None]:
    """The warnings in order, without those of the reservations, which have a table of their own."""
    reserved = {reservation.warning for reservation in result.reservations or ()}
    return dict.fromkeys(text for text in result.warnings if text not in reserved)


def _reservation_changes(old: ResultRecord, new: ResultRecord) -> Iterator[list[str]]:
    before = _reservations_by_name(old)
    after = _reservations_by_name(new)
    for name in after | before:
        was = before.get(name, [])
        now = after.get(name, [])
        old_messages = [reservation.message for reservation in was]
        new_messages = [reservation.message for reservation in now]
        if _state(was) != _state(now) or old_messages != new_messages:
            yield [name, _state(was), _state(now), " ".join(dict.fromkeys(new_messages or old_messages))]


def _reservations_by_name(result: ResultRecord) -> dict[str, list[ReservationRecord]]:
    found = defaultdict(list)
    for reservation in result.reservations or ():
        found[f"{reservation.code} on {reservation.subject}"].append(reservation)
    return found


def _state(reservations: list[ReservationRecord]) -> str:
    states = []
    for reservation in reservations:
        if reservation.accepted and reservation.acceptance:
            states.append(f"accepted by {reservation.acceptance.by} ({reservation.acceptance.reason})")
        else:
            states.append("open")
    return " and ".join(dict.fromkeys(states))


def _remarks(old: ResultRecord, new: ResultRecord, is_traced: bool) -> Iterator[str]:
    """What a reader must know of how the two results were made."""
    if not is_traced:
        yield "A result has no graph, so only top-level values are compared, and none is traced to a verdict."
    for name, was, now in _changed_entries(old.project, new.project):
        yield str(Change(name=name.replace("_", " ").capitalize(), old=was, new=now))
    for name, was, now in _changed_entries(old.settings, new.settings):
        yield str(Change(name=f"--set {name}", old=was, new=now))
    if old.versions["mspec"] != new.versions["mspec"]:
        yield str(Change(name="mspec", old=old.versions["mspec"], new=new.versions["mspec"]))
    by_age = {"old": old, "new": new}
    for age, result in by_age.items():
        if result.reservations is None:
            yield f"The {age} result is of a release that raised no reservations."
    if old.strict != new.strict:
        yield f"Only the {'new' if new.strict else 'old'} result was made with --strict."
    for age, result in by_age.items():
        if result.only:
            yield f"Only part of the {age} spec was run."
    if own_rules := sorted({check.rule for check in new.checks if check.rule and not check.shipped}):
        yield f"The author's own rules, which are not shipped with mspec: {', '.join(own_rules)}."
    if overridden := [check.name for check in new.checks if check.shipped and check.overrides]:
        more = " and more" if len(overridden) > _MOST_NAMED else ""
        yield f"Figures of a shipped rule are overridden in {', '.join(overridden[:_MOST_NAMED])}{more}."


def _changed_entries(before: dict[str, str], after: dict[str, str]) -> Iterator[tuple[str, str, str]]:
    for name in after | before:
        if before.get(name) != after.get(name):
            yield name, before.get(name, ""), after.get(name, "")
