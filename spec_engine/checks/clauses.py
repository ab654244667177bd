"""Constraints, rule bodies and clauses: the blocks that hold requirements."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from attrs import evolve

from spec_engine.analyses.exhibits import Exhibit
from spec_engine.checks.drawings import CurvePlot, Drawing, LoadLineMark
from spec_engine.checks.listings import ColumnGrid, FigureList, listed
from spec_engine.checks.requirements import judge
from spec_engine.checks.verdicts import Notice, NoticeKind, Requirement, Verdict
from spec_engine.language import syntax
from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.display import show
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import ANY_BLOCK, ANYTHING, BOOLEAN, LENGTH, TEXT, ListOf, Words
from spec_engine.language.scopes import Scope
from spec_engine.language.values import ListValue, Missing, ObjectValue, Text, Value
from spec_engine.language.workings import Role, Working
from spec_engine.marine.vessel.vessel import Vessel
from spec_engine.model.blocks import Block
from spec_engine.model.fields import Model, UnavailableError, inner, model, optional, reference, required

_Exhibit = Drawing | FigureList | ColumnGrid


@model
class Warn(Model):
    """A warning, such as for a formula used outside its range."""

    keyword = "warn"
    named = False

    when: bool = required(BOOLEAN, "The report shows the message when this is true, or cannot be told.")
    message: str = required(TEXT, "What the report says.")


@model
class Assume(Warn):
    """An assumption that the rule makes, for the report to list."""

    keyword = "assume"


@model
class Reserve(Model):
    """A doubt that could turn the check's pass into a fail. It stands until it is mended or accepted."""

    keyword = "reserve"
    named = False

    code: str = required(TEXT, "Its lasting name, by which `accept` finds it, written out in double quotes.")
    when: bool = required(BOOLEAN, "It is raised when this is true, or cannot be told.")
    message: str = required(TEXT, "What is in doubt. The report adds the values that `when` names.")
    advice: str | None = optional(TEXT, "How to close it.")
    subject: Any = optional(ANY_BLOCK, "What it is about, such as the vessel. The check, if left out.")
    covered_by: tuple[str, ...] | None = optional(
        ListOf(TEXT), "It is not raised if the spec applies one of these rules to its `subject`."
    )
    parts: Any = optional(
        ListOf(ANYTHING),
        "What this check leaves out, so that checks which each judge a share can cover all between them.",
    )


@model
class DraughtLimit(Model):
    """The load line that a rule assigns. An intact loading that floats deeper gets the reservation `over_load_line`."""

    keyword = "draught_limit"
    named = False

    vessel: Vessel = required(reference(Vessel), "Whose load line it is.")
    draught: float = required(LENGTH, "The greatest draught in sea water, above the baseline.")
    at: float | None = optional(LENGTH, "The x of the mark. Midway between the perpendiculars if left out.")


@model
class Refuse(Model):
    """Inputs that cannot be. They are an error, or make the check incomplete if only a solver's result shows it."""

    keyword = "refuse"
    named = False

    when: bool = required(BOOLEAN, "They are refused when this is true.")
    message: str = required(TEXT, "What is wrong.")
    input: str | None = optional(TEXT, "The input to point at.")
    advice: str | None = optional(TEXT, "The mend.")


@model
class _Provision(Model):
    title: str | None = optional(TEXT, "What it is about.")
    source: str | None = optional(TEXT, "The document that it comes from.")
    edition: str | None = optional(TEXT, "The edition of that document.")
    basis: str | None = optional(
        Words(("confirmed", "one_source", "unconfirmed")), "How well its figures are confirmed."
    )
    applies: bool | None = optional(BOOLEAN, "When false, it is not applicable.")
    reason: str | None = optional(TEXT, "What the report says when it does not apply.")

    warns: tuple[Warn, ...] = inner(Warn)
    assumes: tuple[Assume, ...] = inner(Assume)
    reserves: tuple[Reserve, ...] = inner(Reserve)


@model
class Clause(_Provision):
    """One numbered part of a rule or a constraint, with its `require` lines."""

    keyword = "clause"
    holds_requirements = True


@model
class Rule(_Provision):
    """A reusable set of clauses, declared as `rule name(input: kind, option = default) { … }`."""

    keyword = "rule"

    prescribed: tuple[str, ...] | None = optional(
        ListOf(TEXT),
        "The inputs whose defaults are the regulation's own figures, so that only a change to one of them is reported "
        "as an override. All of them if left out.",
    )

    clauses: tuple[Clause, ...] = inner(Clause)
    draught_limits: tuple[DraughtLimit, ...] = inner(DraughtLimit)
    refusals: tuple[Refuse, ...] = inner(Refuse)
    plots: tuple[CurvePlot, ...] = inner(CurvePlot)
    load_line_marks: tuple[LoadLineMark, ...] = inner(LoadLineMark)
    figure_lists: tuple[FigureList, ...] = inner(FigureList)
    grids: tuple[ColumnGrid, ...] = inner(ColumnGrid)


@model
class Constraint(Rule):
    """The author's own requirements, as `require` lines or clauses."""

    keyword = "constraint"
    holds_requirements = True


class Provision(Block):
    """A constraint, a rule as one check applies it, or a clause of either."""

    @property
    def inner_type(self) -> type[Block]:
        return Provision

    def text(self, name: str) -> str:
        value = self.member(name)
        return value.value if isinstance(value, Text) else ""

    def check(self) -> None:
        if self.heading.source.shipped and issubclass(self.cls, _Exhibit):
            return  # It is worked out only for a report, and holds nothing of the author's.
        if "applies" in self.fields and self.applies() is False:
            self.body.scope.untaken = True
        super().check()
        for entry in self.body.entries(lambda statement: isinstance(statement, syntax.Require)):
            if isinstance(entry.statement, syntax.Require):
                judge(self.evaluator, entry.statement, entry.scope, self.label)
        self.refusal()
        if self.cls is Reserve and (code := self.body.fields.get("code")) and not written_code(code):
            advice = 'write it as in `code = "thin_plating"`'
            self.refuse(code.value.span, "a code is plain text, of small letters, digits and _", advice)

    def refusal(self) -> str:
        """Why its inputs cannot be used, if so."""
        causes = []
        for block, scope in self.body.blocks(Refuse.keyword):
            if not isinstance(block, Provision) or scope.spare or (when := block.member("when")) is False:
                continue
            if gap := scope.unknown or (when if isinstance(when, Missing) else None):
                causes.append(gap.cause)
                continue
            given = self.body.scope.names.get(block.text("input"))
            place = given.formula if given and given.role is Role.INPUT else None
            error = BadValueError(": ".join([*scope.keys, block.text("message")]), block.text("advice"))
            causes.append(self.evaluator.report(error, place or self.heading, scope).cause)
        return next(iter(causes), "")

    def judge(self, notices: list[Notice | Doubt], outer: Requirement | None = None) -> list[Requirement]:
        """`outer` carries what the enclosing rule says of all its clauses, and why they cannot pass, if so."""
        frame = self._frame(outer)
        if not frame.cause and (refusal := self.refusal()):
            frame = evolve(frame, verdict=Verdict.INCOMPLETE, cause=refusal)
        if not frame.cause:
            notices += [*self._notices(frame), *self._doubts()]
            # A mistake in the author's own plot may show only once its curves are known.
            for plot, _ in self.body.blocks(CurvePlot.keyword):
                if isinstance(plot, Block) and not plot.heading.source.shipped:
                    plot.flaw()
        found: list[Requirement] = []
        for entry in self.body.entries(_is_judged) if not frame.cause or self.kind != "clause" else ():
            if entry.scope.spare:
                # In the author's own text, this is the reservation `empty_loop`.
                is_shipped = entry.statement.span.source.shipped
                if (
                    isinstance(entry.statement, syntax.Block)
                    and entry.statement.name
                    and is_shipped
                    and not frame.cause
                ):
                    message = (
                        f"Clause {entry.statement.name.text} is in a loop over an empty list, so it was not judged."
                    )
                    notices.append(Notice(NoticeKind.WARNING, self.label, message, entry.statement.heading))
                continue
            case = ", ".join(filter(None, [frame.case, *entry.scope.keys]))
            here = evolve(frame, case=case)
            if entry.scope.unknown and not here.cause:
                here = evolve(here, case=frame.case, verdict=Verdict.INCOMPLETE, cause=entry.scope.unknown.cause)
            if entry.working and isinstance(clause := self.evaluator.force(entry.working), Provision):
                found += clause.judge(notices, here)
            elif isinstance(entry.statement, syntax.Require):
                found += self._judge_one(entry.statement, entry.scope, here)
        nothing = evolve(frame, verdict=Verdict.INCOMPLETE, cause=f"this {self.kind} ends up with no requirement")
        return found or [frame if frame.cause else nothing]

    def exhibits(self) -> Iterator[Exhibit]:
        for block, scope in self.body.blocks():
            if not isinstance(block, Block) or not issubclass(block.cls, _Exhibit):
                continue
            with suppress(UnavailableError):
                if scope.unknown or block.model.when is False or block.flaw():
                    continue
                if issubclass(block.cls, Drawing):
                    exhibit = block.model.drawn() if self.applies() is True else None
                else:
                    exhibit = listed(block)
                if exhibit:
                    yield evolve(exhibit, title=exhibit.title + f" ({', '.join(scope.keys)})" * bool(scope.keys))

    def _judge_one(self, statement: syntax.Require, scope: Scope, frame: Requirement) -> Iterator[Requirement]:
        if frame.cause:
            formula = " ".join(statement.condition.span.text.split())
            yield evolve(frame, span=statement.span, formula=formula, title=frame.title or formula)
            return
        for requirement in judge(self.evaluator, statement, scope, self.label):
            described = {name: getattr(frame, name) for name in ("clause", "case", "source", "edition", "basis")}
            # A sound input has nothing to spare, and must not be taken for the clause that governs.
            if _is_about_inputs(frame) and requirement.verdict is Verdict.PASS:
                described["margin"] = None
            yield evolve(requirement, title=frame.title or requirement.formula, **described)

    def applies(self) -> Value:
        working = self.fields["applies"]
        return True if working.role is Role.DEFAULT else self.evaluator.force(working)

    def _frame(self, outer: Requirement | None) -> Requirement:
        frame = (
            evolve(outer, span=self.heading) if outer else Requirement(verdict=Verdict.INCOMPLETE, span=self.heading)
        )
        inherited: dict[str, Any] = {
            name: self.text(name) or getattr(frame, name) for name in ("source", "edition", "basis")
        }
        frame = evolve(frame, clause=self.name if self.kind == "clause" else "", title=self.text("title"), **inherited)
        if frame.cause:
            return frame
        applies, working = self.body.scope.unknown or self.applies(), self.fields["applies"]
        if isinstance(applies, Missing):
            return evolve(frame, cause=f"whether this applies cannot be told: {applies.cause}", working=working)
        if applies is False:
            reason = self.text("reason") or f"it applies when {working.formula_text()}"
            cause = reason + _here(working, with_truths=not self.text("reason"))
            return evolve(frame, verdict=Verdict.NOT_APPLICABLE, cause=cause, working=working)
        return frame

    def _notices(self, frame: Requirement) -> Iterator[Notice]:
        subject = self.body.scope.owner + (f", clause {frame.clause}" if frame.clause else "")
        if self.text("basis") == "unconfirmed":
            message = "Its figures are unconfirmed: check them against the rule book before relying on the verdict."
            yield Notice(NoticeKind.UNCONFIRMED, subject, message, self.heading)
        for kind, notice_kind in (("warn", NoticeKind.WARNING), ("assume", NoticeKind.ASSUMPTION)):
            for block, scope in self.body.blocks(kind):
                if not isinstance(block, Provision) or scope.unknown or (when := block.member("when")) is False:
                    continue
                about = ", ".join([subject, *scope.keys])
                if isinstance(when, Missing):
                    yield Notice(
                        notice_kind,
                        about,
                        _not_ruled_out(when.cause) + block.text("message"),
                        block.heading,
                    )
                else:
                    yield Notice(notice_kind, about, block.text("message") + _here(block.fields["when"]), block.heading)

    def _doubts(self) -> Iterator[Doubt]:
        for block, scope in self.body.blocks(Reserve.keyword):
            if not isinstance(block, Provision) or scope.spare:
                continue
            if (when := scope.unknown or block.member("when")) is False:
                continue
            message = block.text("message")
            if isinstance(when, Missing):
                message = _not_ruled_out(when.cause) + message
            else:
                message += _here(block.fields["when"])
            subject, rules, parts = (block.member(name) for name in ("subject", "covered_by", "parts"))
            yield Doubt(
                block.text("code"),
                message,
                block.text("advice"),
                subject if isinstance(subject, ObjectValue) else None,
                covered_by=tuple(ListOf(TEXT).to_plain(rules)) if isinstance(rules, ListValue) else (),
                parts=tuple(map(show, parts.items)) if isinstance(parts, ListValue) else (),
            )


def _not_ruled_out(cause: str) -> str:
    return f"This could not be ruled out, because {cause}: "


def doubts_among(notices: Iterable[Notice | Doubt], requirements: Iterable[Requirement]) -> tuple[Doubt, ...]:
    """Without those that only repeat why a requirement is incomplete."""
    said = tuple({_not_ruled_out(one.cause) for one in requirements if one.verdict is Verdict.INCOMPLETE})
    return tuple(one for one in notices if isinstance(one, Doubt) and not one.message.startswith(said))


def written_code(field: syntax.Field) -> str:
    """The code of a `reserve` block, or nothing if it is not written as one must be."""
    text = field.value.value if isinstance(field.value, syntax.TextLiteral) else ""
    return text if re.fullmatch(r"[a-z][a-z0-9_]*", text) else ""


def _is_about_inputs(frame: Requirement) -> bool:
    return frame.span.source.shipped and frame.clause.partition(".")[0] == "inputs"


def _is_judged(statement: syntax.Statement) -> bool:
    return isinstance(statement, syntax.Require) or (
        isinstance(statement, syntax.Block) and statement.kind.text == "clause"
    )


def _here(condition: Working, with_truths: bool = False) -> str:
    """The values that decided a condition. A message already says what a mere true, false or none would."""
    unsaid = () if with_truths else ("true", "false", "none", "[]")
    values = {name: value for name, value in condition.named_values().items() if value not in unsaid}
    return f" (here {', '.join(f'{name} is {value}' for name, value in values.items())})" if values else ""
