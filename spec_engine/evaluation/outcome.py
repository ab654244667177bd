"""Running a spec, and all that reports need to know of the run."""

import hashlib
from collections.abc import Iterator, Sequence

from attrs import frozen

from spec_engine.analyses.block import AnalysisBlock
from spec_engine.checks.clauses import Provision
from spec_engine.checks.packs import read_pack
from spec_engine.checks.rules import Check, judgement_of
from spec_engine.checks.verdicts import Judgement, Notice, Reservation, Verdict, overall
from spec_engine.evaluation.evaluation import Evaluation
from spec_engine.evaluation.notices import analysis_notices, block_defaults, rule_defaults, run_notices
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language import syntax
from spec_engine.language.display import show
from spec_engine.language.source import Source
from spec_engine.language.values import Function, Missing
from spec_engine.language.workings import Role, Working
from spec_engine.marine.block_types import TOP_LEVEL
from spec_engine.model.blocks import Block
from spec_engine.model.company import Letterhead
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
    """Judge every check and solve every analysis, or only those named."""
    scheduler = evaluation.scheduler or Scheduler()
    checks: list[Judgement] = []
    with evaluation.deep_stack():
        for entry in evaluation.entries(only):
            value = evaluation.evaluator.force(entry.working) if entry.working else None
            if isinstance(entry.statement, syntax.Block):
                checks += _run_block(value)
        project = _project(evaluation)
        letterhead = _letterhead(evaluation)
        analyses = _solved_analyses(evaluation)
        notices = [*analysis_notices(analyses), *(notice for check in checks for notice in check.notices)]
        workings = [working for working in evaluation.evaluator.finished if not working.scope.spare]
        settled = settle(evaluation.body, evaluation.graph, scheduler, checks, evaluation.is_strict)
    if not only:
        notices += settled.idle
    authors = [working for working in workings if not working.span.source.shipped]
    blocks = _top_level_blocks(authors)
    notices += [*run_notices(evaluation, only), *block_defaults([*blocks, *analyses]), *rule_defaults(workings)]
    described = [block for block in blocks if block.kind not in ("project", "company")]
    described.sort(key=lambda block: list(TOP_LEVEL).index(block.kind))
    packs = dict.fromkeys(source for pack in evaluation.rules.packs_used for source in read_pack(pack).sources)
    return Outcome(
        project=project,
        letterhead=letterhead,
        checks=settled.judgements,
        reservations=settled.reservations,
        is_strict=evaluation.is_strict,
        analyses=tuple(analyses),
        things=tuple(described),
        values=tuple(_top_level_values(authors)),
        workings=tuple(workings),
        notices=tuple(dict.fromkeys(notices)),
        sources=(*evaluation.program.sources, *packs),
        inputs=dict(evaluation.store.files.fingerprints),
        rule_packs={source.name: hashlib.sha256(source.text.encode()).hexdigest() for source in packs},
        settings=evaluation.program.settings,
        only=tuple(only),
    )


def _solved_analyses(evaluation: Evaluation) -> list[AnalysisBlock]:
    """The analyses that were run, in the order of the text, whatever order they were needed in."""
    sources = evaluation.program.sources
    solved = [one for one in evaluation.analyses if one.solution.value is not None and not one.body.scope.spare]
    return sorted(solved, key=lambda one: (sources.index(one.heading.source), one.heading.start))


def _top_level_blocks(workings: Sequence[Working]) -> list[Block]:
    blocks = []
    for working in workings:
        block = working.value
        if working.role is not Role.LINK or not isinstance(block, Block):
            continue
        if block.label == working.name and block.kind in TOP_LEVEL:
            blocks.append(block)
    return blocks


def _top_level_values(workings: Sequence[Working]) -> list[Working]:
    lets = [working for working in workings if working.role is Role.LET and working.scope.owner == working.name]
    values = [working for working in lets if not isinstance(working.value, Function)]
    return sorted(values, key=lambda working: working.span.start)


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
    if project is None:
        return {}
    values = {name: evaluation.evaluator.force(working) for name, working in project.fields.items()}
    return {name: show(value, pretty=True) for name, value in values.items() if not isinstance(value, Missing)}


def _letterhead(evaluation: Evaluation) -> Letterhead | None:
    company = _foremost(evaluation, "company")
    return company.model.letterhead() if company else None
