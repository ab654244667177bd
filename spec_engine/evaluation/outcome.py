"""Running a spec, and all that reports need to know of the run."""

import hashlib
from collections.abc import Iterator, Sequence

from attrs import frozen

from spec_engine.analyses.block import AnalysisBlock
from spec_engine.checks.clauses import Provision
from spec_engine.checks.packs import read_pack
from spec_engine.checks.rules import Check, judgement_of
from spec_engine.checks.verdicts import Judgement, Notice, NoticeKind, Reservation, Verdict, overall
from spec_engine.evaluation.evaluation import Evaluation
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language import syntax
from spec_engine.language.display import show
from spec_engine.language.source import Source
from spec_engine.language.values import Function, Missing
from spec_engine.language.workings import Role, Working
from spec_engine.marine.block_types import TOP_LEVEL
from spec_engine.model.blocks import Block
from spec_engine.model.company import Letterhead
from spec_engine.model.fields import field_specs
from spec_engine.reservations.settling import settle


@frozen(kw_only=True, eq=False)
class Outcome:
    project: dict[str, str]
    letterhead: Letterhead | None
    checks: tuple[Judgement, ...]
    reservations: tuple[Reservation, ...]
    is_strict: bool
    analyses: tuple[AnalysisBlock, ...]
    things: tuple[Block, ...]
    """The vessels, loadings and so on."""
    values: tuple[Working, ...]
    workings: tuple[Working, ...]
    notices: tuple[Notice, ...]
    sources: tuple[Source, ...]
    inputs: dict[str, str]
    """The SHA-256 of each file read."""
    rule_packs: dict[str, str]
    settings: dict[str, str]
    only: tuple[str, ...]
    scheduler: Scheduler

    @property
    def verdict(self) -> Verdict:
        verdicts = [check.verdict for check in self.checks]
        if any(analysis.causes for analysis in self.analyses) or (self.is_strict and self.open_reservations):
            verdicts.append(Verdict.INCOMPLETE)
        return overall(verdicts)

    @property
    def open_reservations(self) -> list[Reservation]:
        return [reservation for reservation in self.reservations if reservation.is_open]

    @property
    def title(self) -> str:
        return self.project.get("title") or self.sources[0].name


def run(evaluation: Evaluation, only: Sequence[str]) -> Outcome:
    evaluator, checks = evaluation.evaluator, list[Judgement]()
    scheduler = evaluation.scheduler or Scheduler()
    with evaluation.deep_stack():
        for entry in evaluation.entries(only):
            value = evaluator.force(entry.working) if entry.working else None
            if isinstance(entry.statement, syntax.Block):
                checks += _run_block(value)
        project, letterhead = _project(evaluation), _letterhead(evaluation)
        # In the order of the text, whatever order they were needed in.
        analyses = [a for a in evaluation.analyses if a.solution.value is not None and not a.body.scope.spare]
        analyses.sort(
            key=lambda analysis: (evaluation.program.sources.index(analysis.heading.source), analysis.heading.start)
        )
        notices = [*_analysis_notices(analyses), *(notice for check in checks for notice in check.notices)]
        workings = [working for working in evaluator.finished if not working.scope.spare]
        settled = settle(evaluation.body, evaluation.graph, scheduler, checks, evaluation.is_strict)
    if not only:
        notices += settled.idle
    own = [working for working in workings if not working.span.source.shipped]
    things = [
        w.value
        for w in own
        if w.role is Role.LINK and isinstance(w.value, Block) and w.value.label == w.name and w.value.kind in TOP_LEVEL
    ]
    packs = dict.fromkeys(source for pack in evaluation.rules.packs_used for source in read_pack(pack).sources)
    notices += [*_run_notices(evaluation, only), *_defaults(things, analyses), *_rule_defaults(workings)]
    return Outcome(
        project=project,
        letterhead=letterhead,
        checks=settled.judgements,
        reservations=settled.reservations,
        is_strict=evaluation.is_strict,
        analyses=tuple(analyses),
        things=tuple(
            sorted(
                (thing for thing in things if thing.kind not in ("project", "company")),
                key=lambda thing: list(TOP_LEVEL).index(thing.kind),
            )
        ),
        values=tuple(
            sorted(
                (
                    w
                    for w in own
                    if w.role is Role.LET and w.scope.owner == w.name and not isinstance(w.value, Function)
                ),
                key=lambda w: w.span.start,
            )
        ),
        workings=tuple(workings),
        notices=tuple(dict.fromkeys(notices)),
        sources=(*evaluation.program.sources, *packs),
        inputs=dict(evaluation.store.files.fingerprints),
        rule_packs={source.name: hashlib.sha256(source.text.encode()).hexdigest() for source in packs},
        settings=evaluation.program.settings,
        only=tuple(only),
        scheduler=scheduler,
    )


def _run_block(block: object) -> Iterator[Judgement]:
    if isinstance(block, Check | Provision):
        yield judgement_of(block)
    elif isinstance(block, Block):
        for working in block.written_fields():
            block.evaluator.force(working)
        if isinstance(block, AnalysisBlock):
            block.evaluator.force(block.solution)


def _foremost(evaluation: Evaluation, kind: str) -> Block | None:
    """The main file's block, or else an imported file's."""
    blocks = [block for block, _ in evaluation.body.blocks(kind) if isinstance(block, Block)]
    return min(blocks, key=lambda block: block.heading.source is not evaluation.program.sources[0], default=None)


def _project(evaluation: Evaluation) -> dict[str, str]:
    project = _foremost(evaluation, "project")
    values = {name: evaluation.evaluator.force(working) for name, working in project.fields.items()} if project else {}
    return {name: show(value, pretty=True) for name, value in values.items() if not isinstance(value, Missing)}


def _letterhead(evaluation: Evaluation) -> Letterhead | None:
    company = _foremost(evaluation, "company")
    return company.model.letterhead() if company else None


def _analysis_notices(analyses: Sequence[AnalysisBlock]) -> Iterator[Notice]:
    for analysis in analyses:
        if analysis.results is not None:
            for message in analysis.model.warnings(analysis.results, analysis.solved):
                yield Notice(NoticeKind.WARNING, analysis.label, message, analysis.heading)


def _run_notices(evaluation: Evaluation, only: Sequence[str]) -> Iterator[Notice]:
    if only:
        yield Notice(
            NoticeKind.WARNING,
            "",
            f"Only {', '.join(f'`{name}`' for name in only)} was run, so the verdict does not cover the whole spec.",
        )
    # Mistakes that only a solver's result could show; what they reach is incomplete.
    for late in evaluation.evaluator.diagnostics.in_order():
        yield Notice(NoticeKind.WARNING, late.span.location if late.span else "", late.message, late.span)
    for override in evaluation.program.overrides:
        message = (
            f"Set to {override.replacement.value.span.text} for this run; the spec says "
            f"{override.original.value.span.text}."
        )
        yield Notice(NoticeKind.ASSUMPTION, override.original.name.text, message, override.original.span)
    for file, doubt in evaluation.store.files.doubts:
        yield Notice(NoticeKind.WARNING, file, doubt, None)
    for repair in evaluation.store.repairs:
        yield Notice(NoticeKind.REPAIR, repair.file, repair.text, repair.span)


def _defaults(things: Sequence[Block], analyses: Sequence[AnalysisBlock]) -> Iterator[Notice]:
    blocks = [*things, *analyses]
    for block in blocks:
        blocks += block.blocks_made
        for name, working in block.fields.items():
            spec = field_specs(block.cls)[name]
            if working.role is Role.DEFAULT and working.value is not None and not isinstance(working.value, Missing):
                value = show(working.value, pretty=True)
                text = (
                    value
                    if not spec.default_text
                    else spec.default_text
                    if value.startswith("[")
                    else f"{value}, {spec.default_text}"
                )
                yield Notice(NoticeKind.DEFAULT, working.name, text, block.heading)


def _rule_defaults(workings: Sequence[Working]) -> Iterator[Notice]:
    for working in workings:
        if (
            working.role is Role.DEFAULT
            and working.formula
            and working.value is not None
            and not isinstance(working.value, Missing)
        ):
            yield Notice(NoticeKind.DEFAULT, working.name, show(working.value, pretty=True), working.span)
