"""The warnings, assumptions, repairs and defaults that a run lists."""

from collections.abc import Iterator, Sequence

from spec_engine.analyses.block import AnalysisBlock
from spec_engine.checks.verdicts import Notice, NoticeKind
from spec_engine.evaluation.evaluation import Evaluation
from spec_engine.language.display import show
from spec_engine.language.values import Missing
from spec_engine.language.workings import Role, Working
from spec_engine.model.blocks import Block
from spec_engine.model.fields import field_specs


def analysis_notices(analyses: Sequence[AnalysisBlock]) -> Iterator[Notice]:
    for analysis in analyses:
        if analysis.results is not None:
            for message in analysis.model.warnings(analysis.results, analysis.solved):
                yield Notice(NoticeKind.WARNING, analysis.label, message, analysis.heading)


def run_notices(evaluation: Evaluation, only: Sequence[str]) -> Iterator[Notice]:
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


def block_defaults(top_level: Sequence[Block]) -> Iterator[Notice]:
    """Each default that was used, in these blocks and in those inside them."""
    blocks = list(top_level)
    for block in blocks:
        blocks += block.blocks_made
        for name, working in block.fields.items():
            if (value := _default_shown(working)) is not None:
                text = _described(value, field_specs(block.cls)[name].default_text)
                yield Notice(NoticeKind.DEFAULT, working.name, text, block.heading)


def rule_defaults(workings: Sequence[Working]) -> Iterator[Notice]:
    """Each default of a rule's input that was used. Only those have a formula."""
    for working in workings:
        if working.formula and (value := _default_shown(working)) is not None:
            yield Notice(NoticeKind.DEFAULT, working.name, value, working.span)


def _default_shown(working: Working) -> str | None:
    if working.role is not Role.DEFAULT or working.value is None or isinstance(working.value, Missing):
        return None
    return show(working.value, pretty=True)


def _described(value: str, description: str) -> str:
    if not description:
        return value
    # A list is too long to print beside its description.
    return description if value.startswith("[") else f"{value}, {description}"
