"""Judging the blocks that hold requirements: constraints, rule bodies and clauses."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from attrs import evolve

from spec_engine.analyses.exhibits import Exhibit
from spec_engine.checks.drawings import CurvePlot, Drawing
from spec_engine.checks.listings import ColumnGrid, FigureList, listed
from spec_engine.checks.requirements import judge
from spec_engine.checks.rule_blocks import Refuse, Reserve
from spec_engine.checks.verdicts import Notice, NoticeKind, Requirement, Verdict
from spec_engine.language import syntax
from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.display import show
from spec_engine.language.doubts import Doubt
from spec_engine.language.interpreter.bodies import Entry
from spec_engine.language.kinds import TEXT, ListOf
from spec_engine.language.scopes import Scope
from spec_engine.language.values import ListValue, Missing, ObjectValue, Text, Value
from spec_engine.language.workings import Role, Working
from spec_engine.model.blocks import Block
from spec_engine.model.fields import UnavailableError

_Exhibit = Drawing | FigureList | ColumnGrid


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
            if not isinstance(block, Provision) or scope.spare:
                continue
            when = block.member("when")
            if when is False:
                continue
            gap = scope.unknown or when
            if isinstance(gap, Missing):
                causes.append(gap.cause)
                continue
            given = self.body.scope.names.get(block.text("input"))
            place = given.formula if given and given.role is Role.INPUT else None
            error = BadValueError(": ".join([*scope.keys, block.text("message")]), block.text("advice"))
            causes.append(self.evaluator.report(error, place or self.heading, scope).cause)
        return next(iter(causes), "")

    def judge(self, notices: list[Notice | Doubt], outer: Requirement | None = None) -> list[Requirement]:
        """Judge every requirement in it, and add what it warns of or doubts to `notices`.

        A frame is a requirement with no formula. It carries what the enclosing blocks say of all that they hold: the
        clause, the source, and the cause if they cannot pass. `outer` is that of the rule round a clause.
        """
        frame = self._frame(outer)
        if not frame.cause and (refusal := self.refusal()):
            frame = evolve(frame, verdict=Verdict.INCOMPLETE, cause=refusal)
        if frame.cause and self.kind == "clause":
            return [frame]
        if not frame.cause:
            notices += [*self._notices(frame), *self._doubts()]
            self._check_plots()
        found: list[Requirement] = []
        for entry in self.body.entries(_is_judged):
            if not entry.scope.spare:
                found += self._judge_entry(entry, frame, notices)
            elif not frame.cause:
                notices += self._unjudged(entry.statement)
        if found:
            return found
        if frame.cause:
            return [frame]
        return [evolve(frame, verdict=Verdict.INCOMPLETE, cause=f"this {self.kind} ends up with no requirement")]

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
                if exhibit and scope.keys:
                    yield evolve(exhibit, title=f"{exhibit.title} ({', '.join(scope.keys)})")
                elif exhibit:
                    yield exhibit

    def _check_plots(self) -> None:
        """Look for mistakes in the author's own plots, which may show only once their curves are known."""
        for plot, _ in self.body.blocks(CurvePlot.keyword):
            if isinstance(plot, Block) and not plot.heading.source.shipped:
                plot.flaw()

    def _judge_entry(self, entry: Entry, frame: Requirement, notices: list[Notice | Doubt]) -> Iterable[Requirement]:
        """Judge one clause or one `require`, in one round of the loops that it lies in."""
        if entry.scope.unknown and not frame.cause:
            frame = evolve(frame, verdict=Verdict.INCOMPLETE, cause=entry.scope.unknown.cause)
        else:
            frame = evolve(frame, case=", ".join(filter(None, [frame.case, *entry.scope.keys])))
        clause = self.evaluator.force(entry.working) if entry.working else None
        if isinstance(clause, Provision):
            return clause.judge(notices, frame)
        if isinstance(entry.statement, syntax.Require):
            return self._judge_one(entry.statement, entry.scope, frame)
        return ()

    def _unjudged(self, statement: syntax.Statement) -> Iterator[Notice]:
        """The warning for a shipped clause in an empty loop. In the author's own text, that is `empty_loop`."""
        if isinstance(statement, syntax.Block) and statement.name and statement.span.source.shipped:
            message = f"Clause {statement.name.text} is in a loop over an empty list, so it was not judged."
            yield Notice(NoticeKind.WARNING, self.label, message, statement.heading)

    def _judge_one(self, statement: syntax.Require, scope: Scope, frame: Requirement) -> Iterator[Requirement]:
        if frame.cause:
            formula = " ".join(statement.condition.span.text.split())
            yield evolve(frame, span=statement.span, formula=formula, title=frame.title or formula)
            return
        for requirement in judge(self.evaluator, statement, scope, self.label):
            # A sound input has nothing to spare, and must not be taken for the clause that governs.
            is_sound_input = _is_about_inputs(frame) and requirement.verdict is Verdict.PASS
            title = frame.title or requirement.formula
            yield evolve(
                requirement,
                title=f"{title}, row {requirement.row}" if requirement.row else title,
                clause=frame.clause,
                case=frame.case,
                source=frame.source,
                edition=frame.edition,
                basis=frame.basis,
                margin=None if is_sound_input else requirement.margin,
            )

    def applies(self) -> Value:
        working = self.fields["applies"]
        return True if working.role is Role.DEFAULT else self.evaluator.force(working)

    def _frame(self, outer: Requirement | None) -> Requirement:
        """What this block says of all its requirements, with a cause if it does not apply or that cannot be told."""
        frame = outer or Requirement(verdict=Verdict.INCOMPLETE, span=self.heading)
        frame = evolve(
            frame,
            span=self.heading,
            source=self.text("source") or frame.source,
            edition=self.text("edition") or frame.edition,
            basis=self.text("basis") or frame.basis,
            clause=self.name if self.kind == "clause" else "",
            title=self.text("title"),
        )
        if frame.cause:
            return frame
        applies = self.body.scope.unknown or self.applies()
        working = self.fields["applies"]
        if isinstance(applies, Missing):
            return evolve(frame, cause=f"whether this applies cannot be told: {applies.cause}", working=working)
        if applies is False:
            reason = self.text("reason") or f"it applies when {working.formula_text()}"
            cause = reason + _here(working, with_truths=not self.text("reason"))
            return evolve(frame, verdict=Verdict.NOT_APPLICABLE, cause=cause, working=working)
        return frame

    def _notices(self, frame: Requirement) -> Iterator[Notice]:
        subject = self.body.scope.owner
        if frame.clause:
            subject += f", clause {frame.clause}"
        if self.text("basis") == "unconfirmed":
            message = "Its figures are unconfirmed: check them against the rule book before relying on the verdict."
            yield Notice(NoticeKind.UNCONFIRMED, subject, message, self.heading)
        for kind, notice_kind in (("warn", NoticeKind.WARNING), ("assume", NoticeKind.ASSUMPTION)):
            for block, scope in self.body.blocks(kind):
                if not isinstance(block, Provision) or scope.unknown:
                    continue
                when = block.member("when")
                if when is not False:
                    about = ", ".join([subject, *scope.keys])
                    yield Notice(notice_kind, about, block._message(when), block.heading)

    def _message(self, when: Value | None) -> str:
        """The message of a `warn`, `assume` or `reserve` block whose condition is true or cannot be told."""
        if isinstance(when, Missing):
            return _not_ruled_out(when.cause) + self.text("message")
        return self.text("message") + _here(self.fields["when"])

    def _doubts(self) -> Iterator[Doubt]:
        for block, scope in self.body.blocks(Reserve.keyword):
            if not isinstance(block, Provision) or scope.spare:
                continue
            when = scope.unknown or block.member("when")
            if when is False:
                continue
            message = block._message(when)
            subject = block.member("subject")
            rules = block.member("covered_by")
            parts = block.member("parts")
            yield Doubt(
                code=block.text("code"),
                message=message,
                advice=block.text("advice"),
                subject=subject if isinstance(subject, ObjectValue) else None,
                covered_by=tuple(ListOf(TEXT).to_plain(rules)) if isinstance(rules, ListValue) else (),
                parts=tuple(map(show, parts.items)) if isinstance(parts, ListValue) else (),
            )


def _not_ruled_out(cause: str) -> str:
    return f"This could not be ruled out, because {cause}: "


def doubts_among(notices: Iterable[Notice | Doubt], requirements: Iterable[Requirement]) -> tuple[Doubt, ...]:
    """The doubts among some notices, without those that only repeat why a requirement is incomplete."""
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
