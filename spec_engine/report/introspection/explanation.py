"""`mspec explain`: the workings of one value or requirement, down to the input lines."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from spec_engine.analyses.block import AnalysisBlock
from spec_engine.checks.verdicts import Requirement
from spec_engine.evaluation import outcome
from spec_engine.evaluation.evaluation import Evaluation
from spec_engine.language import syntax
from spec_engine.language.diagnostics import Diagnostic, SpecError, as_lines, suggest
from spec_engine.language.values import Missing, ObjectValue
from spec_engine.language.workings import Role, Working
from spec_engine.model.blocks import Block
from spec_engine.report.formats.summary import flags_of
from spec_engine.report.verdict_words import VERDICTS
from spec_engine.report.wording import heading_of, result_text, steps


def explain(checked: Evaluation, evaluation: Evaluation, name: str) -> str:
    """`name` is a check or a constraint, one of its clauses as in `general.2.2.4`, or else an expression."""
    owner, clause = re.fullmatch(r"(\w*(?:\[.*?\])?)[. :]?(.*)", name.strip(), re.DOTALL).groups()  # type: ignore[union-attr]
    statements = [entry.statement for entry in checked.entries([owner])] if owner else []
    if any(isinstance(s, syntax.Block) and s.kind.text in ("check", "constraint") for s in statements):
        checks = outcome.run(evaluation, [owner]).checks
        headings = {check.name: as_lines([check.name, *flags_of([check])]) for check in checks}
        chosen = {
            check.name: [r for r in check.requirements if _is_part_of(r.clause, clause.strip('"'))] for check in checks
        }
        if any(chosen.values()):
            return "\n\n".join(f"{headings[name]}\n\n{_explain_requirements(found)}" for name, found in chosen.items())
        if clause[:1].isdigit():
            clauses = [
                requirement.clause for check in checks for requirement in check.requirements if requirement.clause
            ]
            raise SpecError(
                [Diagnostic(f"`{owner}` has no clause {clause}", None, suggest("", clauses, "its clauses are"))]
            )
    checked.value_of(name)
    return _explain_value(evaluation.value_of(name))


def _is_part_of(clause: str, wanted: str) -> bool:
    """2.2.1b is part of 2.2.1 and of 2.2, but 10 is no part of 1."""
    return (
        not wanted or clause == wanted or (wanted[-1].isdigit() and bool(re.match(rf"{re.escape(wanted)}\D", clause)))
    )


def _explain_requirements(requirements: Sequence[Requirement]) -> str:
    by_working: dict[object, list[Requirement]] = defaultdict(list)
    for requirement in requirements:
        by_working[requirement.working or requirement].append(requirement)
    lines: list[str] = []
    seen: set[Working] = set()
    for first, *others in by_working.values():
        verdicts = " and ".join(dict.fromkeys(VERDICTS[r.verdict].lower() for r in (first, *others)))
        lines += [f"{f'{first.clause} {heading_of(first)}'.strip()}: {verdicts}    [{first.span.location}]"]
        judged = first.working is not None and first.working.role is Role.REQUIREMENT
        lines += [
            f"  {step}"
            for step in (steps(first.working, [first, *others]) if first.working and judged else [first.cause])
        ]
        lines += [*_tree(first.working.sources() if first.working else [], 1, seen), ""]
    return as_lines(lines).rstrip()


def _explain_value(working: Working) -> str:
    sources = working.sources()
    if isinstance(block := working.value, Block):
        parts = list(block.result_workings.values() if isinstance(block, AnalysisBlock) else block.written_fields())
        for part in parts:
            block.evaluator.force(part)
        return as_lines(_tree(parts, 0, set()))
    # An expression that is only a name adds nothing to the working of that name.
    if len(sources) == 1 and sources[0].name == working.name:
        return as_lines(_tree(sources, 0, set()))
    first, *rest = steps(working)
    return as_lines([first, *(f"  = {step}" for step in rest), *_tree(sources, 1, set())])


def _tree(workings: Sequence[Working], depth: int, seen: set[Working]) -> Iterator[str]:
    waiting = [(working, depth) for working in reversed(workings)]
    while waiting:
        working, depth = waiting.pop()
        indent = "  " * depth
        if working in seen:
            if working.role is not Role.SOLUTION:
                yield f"{indent}{working.name} = {result_text(working.value)}    [as above]"
            continue
        seen.add(working)
        if working.role is Role.SOLUTION:
            state = "solved" if isinstance(working.value, ObjectValue) else "not solved"
            yield f"{indent}{working.name} is {state} from:    [{working.span.location}]"
        else:
            first, *rest = steps(working)
            origin = {Role.DEFAULT: "default", Role.RESULT: "result"}.get(working.role, working.span.location)
            yield f"{indent}{working.name} = {first}    [{origin}]"
            yield from (f"{indent}  = {step}" for step in rest if not isinstance(working.value, ObjectValue))
        # A solver passes over an optional field that is left out, so that is not missing data.
        used = [s for s in working.sources() if working.role is not Role.SOLUTION or not _passed_over(s, working)]
        waiting += [(source, depth + 1) for source in reversed(used)]


def _passed_over(source: Working, solution: Working) -> bool:
    left_out = source.role is Role.DEFAULT and isinstance(source.value, Missing) and source.value.left_out
    return left_out and not isinstance(solution.value, Missing)
