"""The doubts of one evaluation, each with the workings that it starts from."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress

from attrs import frozen

from spec_engine.analyses.block import AnalysisBlock
from spec_engine.checks.rules import Check
from spec_engine.checks.verdicts import Judgement
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language import syntax
from spec_engine.language.diagnostics import joined
from spec_engine.language.doubts import Doubt
from spec_engine.language.interpreter.bodies import Body, unlooped
from spec_engine.language.source import Span
from spec_engine.language.values import ObjectValue
from spec_engine.language.workings import Role, Working, one_line
from spec_engine.marine.block_types import TOP_LEVEL
from spec_engine.marine.vessel.loading import Loading
from spec_engine.model.blocks import Block
from spec_engine.model.fields import Model, UnavailableError
from spec_engine.reservations.load_line import overloads

# A loop of these can be empty with no harm to any verdict.
_HARMLESS = {"accept", "assume", "column", "figure", "figures", "grid", "plot", "point", "record", "trace", "warn"}
_NEVER_OPTIONAL = {"check", "clause", "constraint", "fill", "loading", "require", "weight"}


@frozen(eq=False)
class Raised:
    """A doubt, with where it comes from."""

    doubt: Doubt
    origins: tuple[Working, ...]
    """Whatever uses one of these is in doubt."""
    raiser: str
    """The name of the block, check or file that raised it."""
    subject: str
    span: Span


class Raiser:
    """Asks every block, analysis, rule, file and loop of an evaluation for its doubts."""

    def __init__(self, body: Body, scheduler: Scheduler, judgements: Sequence[Judgement]) -> None:
        """`body` is the top level of a spec in which `judgements` have been made."""
        self._body = body
        self._scheduler = scheduler
        self._judgements = judgements
        self._evaluator = body.evaluator
        self._judged = {judgement.name for judgement in judgements}
        self._rules_doubts = {judgement.name: judgement.doubts for judgement in judgements}
        values = (working.value for working in self._evaluator.finished if working.role is Role.LINK)
        blocks = list(dict.fromkeys(value for value in values if isinstance(value, Block | Check)))
        self._checks = [one for one in blocks if isinstance(one, Check) and not one.arguments.scope.unknown]
        self._blocks = {one.model: one for one in blocks if isinstance(one, Block) and not one.body.scope.unknown}
        self._solved = [one for one in blocks if isinstance(one, AnalysisBlock) and one.solution.value is not None]

    def every_doubt(self) -> list[Raised]:
        # Those of text and loops come last, because asking for the others may read more.
        found = [*self._of_blocks(), *self._of_analyses(), *self._of_load_lines(), *self._of_rules()]
        return [*found, *self._of_text(), *self._of_loops()]

    def _raised(self, doubt: Doubt, origins: Sequence[Working], raiser: str, heading: Span) -> Raised:
        subject = doubt.subject
        if isinstance(subject, Model):
            subject = self._blocks.get(subject, subject)
        name = subject.label if isinstance(subject, ObjectValue | Model) else subject or raiser
        span = doubt.span or getattr(subject, "heading", heading)
        return Raised(doubt=doubt, origins=tuple(origins), raiser=raiser, subject=name, span=span)

    def _of_blocks(self) -> Iterator[Raised]:
        for block in self._blocks.values():
            if block.kind in TOP_LEVEL and any(working.value is not None for working in block.fields.values()):
                with suppress(UnavailableError):
                    for doubt in block.model.doubts():
                        subject = self._blocks.get(doubt.subject, block)
                        yield self._raised(doubt, list(subject.fields.values()), block.label, block.heading)

    def _of_analyses(self) -> Iterator[Raised]:
        for analysis in self._solved:
            for doubt in analysis.doubts():
                yield self._raised(doubt, [analysis.solution], analysis.label, analysis.heading)

    def _of_load_lines(self) -> Iterator[Raised]:
        """The overloads of the loadings that are analysed. One that others are merely based on does not put to sea."""
        users: dict[Block, list[Working]] = defaultdict(list)
        for analysis in self._solved:
            field = analysis.fields.get("loading")
            if field and isinstance(field.value, Block) and isinstance(field.value.model, Loading):
                users[field.value].append(analysis.solution)
        for doubt in overloads([loading.model for loading in users], self._body, self._scheduler):
            loading = self._blocks[doubt.subject]
            yield self._raised(doubt, users[loading], loading.label, loading.heading)

    def _of_rules(self) -> Iterator[Raised]:
        for check in self._checks:
            results = list(check.lets().values())
            # Another check may read this one's results where it is not judged itself.
            if check.label in self._judged or any(working.value is not None for working in results):
                for doubt in self._doubts_of(check):
                    if not self._is_covered(doubt, check):
                        yield self._raised(doubt, results, check.label, check.heading)
        for constraint in (one for one in self._judgements if one.kind == "constraint"):
            for doubt in constraint.doubts:
                if not self._is_covered(doubt, None):
                    yield self._raised(doubt, [], constraint.name, constraint.requirements[0].span)

    def _doubts_of(self, check: Check) -> tuple[Doubt, ...]:
        if check.label not in self._rules_doubts:
            self._rules_doubts[check.label] = check.judge().doubts
        return self._rules_doubts[check.label]

    def _is_covered(self, doubt: Doubt, raiser: Check | None) -> bool:
        """Whether other checks judge all that a doubt says is left out.

        One that leaves the same thing out covers only the parts of it that it does judge.
        """
        left_out = set(doubt.parts)
        for check in self._checks_that_may_cover(doubt, raiser):
            alike = [own for own in self._doubts_of(check) if _leaves_out_the_same(own, doubt)]
            if not alike:
                return True
            if parts := set(alike[0].parts):
                left_out = left_out & parts if left_out else parts
                if not left_out:
                    return True
        return False

    def _checks_that_may_cover(self, doubt: Doubt, raiser: Check | None) -> Iterator[Check]:
        if not doubt.covered_by:
            return
        for check, scope in self._body.blocks("check"):
            if not isinstance(check, Check) or check is raiser or scope.unknown:
                continue
            if check.rule.name in doubt.covered_by and (doubt.subject is None or doubt.subject in _subjects_of(check)):
                yield check

    def _of_text(self) -> Iterator[Raised]:
        for (working, _), doubt in self._evaluator.doubts.items():
            if not working.scope.spare:
                yield self._raised(doubt, [working], working.scope.owner, working.span)

    def _of_loops(self) -> Iterator[Raised]:
        for loop, working in self._evaluator.empty_loops:
            kinds = _kinds_in(loop)
            # A loop that is empty only in some of its cases is how a spec makes an engine, say, optional.
            is_optional = loop in self._evaluator.filled_loops and _NEVER_OPTIONAL.isdisjoint(kinds)
            if kinds and not is_optional and not loop.span.source.shipped:
                items = one_line(loop.items.span.text)
                message = (
                    f"`{items}` is empty, so the loop over it declares no {joined([f'`{kind}`' for kind in kinds])}."
                )
                owner = working.scope.owner or _first_name_in(loop)
                yield self._raised(Doubt("empty_loop", message), [working], owner, loop.items.span)


def _leaves_out_the_same(one: Doubt, other: Doubt) -> bool:
    return (one.code, one.subject, one.covered_by) == (other.code, other.subject, other.covered_by)


def _subjects_of(check: Check) -> list[Block]:
    """The blocks that it is given, with their loadings and vessels."""
    force = check.evaluator.force
    blocks = [value for working in check.inputs.values() if isinstance(value := force(working), Block)]
    for block in blocks:
        held = (force(working) for name, working in block.fields.items() if name in ("loading", "vessel"))
        blocks += [value for value in held if isinstance(value, Block) and value not in blocks]
    return blocks


def _kinds_in(loop: syntax.Loop) -> list[str]:
    kinds = []
    for statement in unlooped(loop.body):
        if isinstance(statement, syntax.Require):
            kinds.append("require")
        elif isinstance(statement, syntax.Block) and statement.kind.text not in _HARMLESS:
            kinds.append(statement.kind.text)
    return list(dict.fromkeys(kinds))


def _first_name_in(loop: syntax.Loop) -> str:
    blocks = (statement for statement in unlooped(loop.body) if isinstance(statement, syntax.Block))
    return next(((block.name or block.kind).text for block in blocks), "")
