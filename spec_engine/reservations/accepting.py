"""The `accept` block."""

from collections.abc import Iterator, Sequence
from typing import Any

from attrs import frozen

from spec_engine.checks.clauses import written_code
from spec_engine.checks.rule_blocks import Reserve
from spec_engine.checks.verdicts import Acceptance
from spec_engine.language import syntax
from spec_engine.language.diagnostics import BadValueError, InputError, suggest
from spec_engine.language.functions.lists import flattened
from spec_engine.language.interpreter.bodies import Body
from spec_engine.language.kinds import TEXT, Kind
from spec_engine.language.values import ListValue, Missing, ObjectValue, Record, Text, Value, noun
from spec_engine.marine.analysis_types import BUILT_IN, analysis_types, find_analysis
from spec_engine.model.blocks import Block
from spec_engine.model.fields import Fault, Model, UnavailableError, model, optional, required
from spec_engine.reservations.codes import CODES


class _Subjects(Kind):
    """A family counts as all its members."""

    @property
    def noun(self) -> str:
        return "a block, a check or the name of a file, or a list of them"

    def admit(self, value: Value, subject: str) -> Value:
        items = tuple(flattened([value]))
        for item in items:
            if not isinstance(item, Missing | Text | ObjectValue):
                raise InputError(f"{subject} needs {self.noun}, but this has {noun(item)}", "write `on = my_vessel`")
            if isinstance(item, Record) and item.kind in ("table", "row"):
                raise BadValueError("a table goes by the name of its file", 'write `on = "weights.csv"`')
        return ListValue(items)

    def to_plain(self, value: Any) -> tuple[str, ...]:
        return tuple(item.value if isinstance(item, Text) else item.label for item in value.items)


@model
class Accept(Model):
    """Closes the reservations of one code, as in `accept no_openings { … }`. The report's cover lists it."""

    keyword = "accept"
    named = False
    is_strict = True

    reason: str = required(TEXT, "Why the doubt does not matter here.")
    by: str = required(TEXT, "Who answers for that.")
    on: tuple[str, ...] | None = optional(_Subjects(), "The one subject, or check, for which it is accepted.")

    def faults(self) -> Iterator[Fault]:
        for name, advice in (("reason", "say why the doubt does not matter"), ("by", "say who answers for it")):
            if not getattr(self, name).strip():
                yield Fault(name, f"`{name}` is blank", advice)


@frozen(eq=False)
class Accepting:
    """An `accept` block that has been read: the code and the subjects that it closes."""

    code: str
    on: tuple[str, ...] | None
    acceptance: Acceptance

    def covers(self, code: str, names: Sequence[str]) -> bool:
        """Whether it closes a doubt that goes by these names. A block stands for the blocks inside it too."""
        if code != self.code:
            return False
        return self.on is None or any(f"{name}.".startswith(f"{own}.") for name in names for own in self.on)


def acceptings(body: Body) -> Iterator[Accepting]:
    for block, scope in body.blocks(Accept.keyword):
        if isinstance(block, Block) and not scope.unknown and not block.flaw():
            try:
                one = block.model
                yield Accepting(block.name, one.on, Acceptance(one.reason, one.by, block.heading))
            except UnavailableError:
                continue  # An acceptance that cannot be read closes nothing.


def require_known_code(statement: syntax.Block, program: Sequence[syntax.Statement]) -> None:
    if statement.name is None:
        raise InputError("this `accept` names no code", "write `accept no_openings {`, say")
    code = statement.name.text
    known = [*CODES, *_own_codes(program)]
    if code not in known:
        # Only now, since this imports every other package's analyses.
        known += _codes_of_other_packages()
    if code not in known:
        advice = suggest(code, known) or "`mspec describe reservations` lists the codes"
        raise InputError(f"there is no reservation `{code}`", advice, statement.name.span)


def _own_codes(statements: Sequence[syntax.Statement], in_reserve: bool = False) -> Iterator[str]:
    for statement in statements:
        if isinstance(statement, syntax.Block):
            yield from _own_codes(statement.body, statement.kind.text == Reserve.keyword)
        elif isinstance(statement, syntax.Rule | syntax.Loop):
            yield from _own_codes(statement.body)
        elif in_reserve and isinstance(statement, syntax.Field) and statement.name.text == "code":
            yield written_code(statement)


def _codes_of_other_packages() -> Iterator[str]:
    for name in analysis_types():
        if name not in BUILT_IN and (analysis := find_analysis(name)):
            yield from analysis.reservation_codes
