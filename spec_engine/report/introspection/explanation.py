"""`mspec explain`: the workings of one value or requirement, down to the input lines."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from spec_engine.analyses.block import AnalysisBlock
from spec_engine.checks.verdicts import Judgement, Requirement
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

_OWNER_AND_CLAUSE = re.compile(r"(\w*(?:\[.*?\])?)[. :]?(.*)", re.DOTALL)


def explain(checked: Evaluation, evaluation: Evaluation, name: str) -> str:
    """The workings of `name`: a check or a constraint, one of its clauses as in `general.2.2.4`, or an expression.

    `checked` is the spec's checking pass, which finds mistakes in the name before anything is solved.
    """
    parts = _OWNER_AND_CLAUSE.fullmatch(name.strip())
    assert parts  # any text matches
    owner, clause = parts.groups()
    if owner and _is_check(checked, owner):
        checks = outcome.run(evaluation, [owner]).checks
        if text := _explain_checks(checks, clause.strip('"')):
            return text
        if clause[:1].isdigit():
            clauses = [
                requirement.clause for check in checks for requirement in check.requirements if requirement.clause
            ]
            advice = suggest("", clauses, "its clauses are")
            raise SpecError([Diagnostic(f"`{owner}` has no clause {clause}", None, advice)])
    checked.value_of(name)
    return _explain_value(evaluation.value_of(name))


def _is_check(checked: Evaluation, name: str) -> bool:
    return any(
        isinstance(entry.statement, syntax.Block) and entry.statement.kind.text in ("check", "constraint")
        for entry in checked.entries([name])
    )


def _explain_checks(checks: Sequence[Judgement], clause: str) -> str:
    """The workings of one clause of each check, or nothing if no check has it."""
    chosen = {
        check: [requirement for requirement in check.requirements if _is_part_of(requirement.clause, clause)]
        for check in checks
    }
    if not any(chosen.values()):
        return ""
    paragraphs = []
    for check, requirements in chosen.items():
        paragraphs.append(as_lines([check.name, *flags_of([check])]))
        paragraphs.append(_explain_requirements(requirements))
    return "\n\n".join(paragraphs)


def _is_part_of(clause: str, wanted: str) -> bool:
    """Whether a clause lies in the wanted one: 2.2.1b is part of 2.2.1 and of 2.2, but 10 is no part of 1."""
    if not wanted or clause == wanted:
        return True
    return wanted[-1].isdigit() and re.match(rf"{re.escape(wanted)}\D", clause) is not None


def _explain_requirements(requirements: Sequence[Requirement]) -> str:
    # `low <= x <= high` is two requirements with one working.
    by_working: dict[object, list[Requirement]] = defaultdict(list)
    for requirement in requirements:
        by_working[requirement.working or requirement].append(requirement)
    lines = []
    seen: set[Working] = set()
    for group in by_working.values():
        first = group[0]
        heading = f"{first.clause} {heading_of(first)}".strip()
        verdicts = " and ".join(dict.fromkeys(VERDICTS[requirement.verdict].lower() for requirement in group))
        lines.append(f"{heading}: {verdicts}    [{first.span.location}]")
        working = first.working
        if working and working.role is Role.REQUIREMENT:
            lines += [f"  {step}" for step in steps(working, group)]
        else:
            lines.append(f"  {first.cause}")
        if working:
            lines += _tree(working.sources(), depth=1, seen=seen)
        lines.append("")
    return as_lines(lines).rstrip()


def _explain_value(working: Working) -> str:
    sources = working.sources()
    block = working.value
    if isinstance(block, Block):
        parts = list(block.result_workings.values() if isinstance(block, AnalysisBlock) else block.written_fields())
        for part in parts:
            block.evaluator.force(part)
        return as_lines(_tree(parts, depth=0, seen=set()))
    # An expression that is only a name adds nothing to the working of that name.
    if len(sources) == 1 and sources[0].name == working.name:
        return as_lines(_tree(sources, depth=0, seen=set()))
    first, *rest = steps(working)
    return as_lines([first, *(f"  = {step}" for step in rest), *_tree(sources, depth=1, seen=set())])


def _tree(workings: Sequence[Working], depth: int, seen: set[Working]) -> Iterator[str]:
    """Each working, and further in all that it rests on. One that is in `seen` is not opened again."""
    waiting = [(working, depth) for working in reversed(workings)]
    while waiting:
        working, depth = waiting.pop()
        indent = "  " * depth
        if working in seen:
            if working.role is not Role.SOLUTION:
                yield f"{indent}{working.name} = {result_text(working.value)}    [as above]"
            continue
        seen.add(working)
        for line in _own_lines(working):
            yield indent + line
        sources = [source for source in working.sources() if not _is_passed_over(source, working)]
        waiting += [(source, depth + 1) for source in reversed(sources)]


def _own_lines(working: Working) -> Iterator[str]:
    is_object = isinstance(working.value, ObjectValue)
    if working.role is Role.SOLUTION:
        state = "solved" if is_object else "not solved"
        yield f"{working.name} is {state} from:    [{working.span.location}]"
        return
    first, *rest = steps(working)
    origin = {Role.DEFAULT: "default", Role.RESULT: "result"}.get(working.role, working.span.location)
    yield f"{working.name} = {first}    [{origin}]"
    if not is_object:
        for step in rest:
            yield f"  = {step}"


def _is_passed_over(source: Working, user: Working) -> bool:
    """Whether a solver did without an optional field that was left out, which is then no missing data."""
    if user.role is not Role.SOLUTION or isinstance(user.value, Missing):
        return False
    return source.role is Role.DEFAULT and isinstance(source.value, Missing) and source.value.left_out
