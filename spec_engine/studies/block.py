"""What a sweep and a limit share: finding themselves in a variant of the spec, and judging it."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, Protocol

from attrs import evolve, frozen

from spec_engine.analyses.block import AnalysisBlock
from spec_engine.analyses.exhibits import Exhibit
from spec_engine.checks.rule_inputs import kind_shown_by
from spec_engine.checks.rules import judgement_of
from spec_engine.checks.verdicts import NoticeKind
from spec_engine.graph.dependencies import DependencyGraph
from spec_engine.graph.node_functions import node_function
from spec_engine.graph.nodes import Node
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language import syntax
from spec_engine.language.diagnostics import suggest
from spec_engine.language.doubts import Doubt
from spec_engine.language.functions.lists import flattened
from spec_engine.language.interpreter.bodies import Body
from spec_engine.language.interpreter.evaluator import Evaluator
from spec_engine.language.scopes import Scope
from spec_engine.language.source import Span
from spec_engine.language.values import (
    UNKNOWN,
    ListValue,
    Missing,
    Quantity,
    Table,
    Value,
)
from spec_engine.language.workings import Role, Working
from spec_engine.model.blocks import Block
from spec_engine.model.fields import UnavailableError
from spec_engine.readers.input_store import InputStore
from spec_engine.reservations.settling import StudyView, settle
from spec_engine.studies.recorded import Recorded
from spec_engine.studies.variants import Batch, Cell, Reserved, Variant, governing, standard_columns

Choice = int | float
"""The number of a case, or the value of a limit's variable."""
Locator = tuple[tuple[int, tuple[str, ...]], ...]
"""A study among those of the top level, then among those in that one: its statement's place, and its loops' keys."""
_MOST_IN_A_BATCH = 25


class Host(Protocol):
    """The evaluation that a study lies in."""

    body: Body
    evaluator: Evaluator
    graph: DependencyGraph
    scheduler: Scheduler | None
    store: InputStore
    analyses: list[AnalysisBlock]
    lineage: tuple[tuple[Locator, Choice], ...]
    """The variants that it is itself, from the outermost."""

    @property
    def is_strict(self) -> bool: ...

    def variant(self, step: tuple[Locator, Choice], values: Mapping[str, Callable[[Host], Value]]) -> Host: ...

    def fingerprint(self) -> str:
        """Of all that has been read so far."""

    def portable(self) -> Callable[[], Host]:
        """Makes the top evaluation again in another process."""

    def deep_stack(self) -> Any: ...


@frozen(eq=False)
class StudyInput:
    """A study, as the input of a node."""

    study: StudyBlock
    fingerprint: str

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(
            repr([self.fingerprint, self.study.host.lineage, self.study.locator]).encode()
        ).hexdigest()

    def __reduce__(self) -> tuple[Any, ...]:
        return _plan_in, (self.study.host.portable(), self.study.locator)


def _plan_in(make_host: Callable[[], Host], locator: Locator) -> StudyInput:
    host = make_host()
    with host.deep_stack():
        study = find_study(host, locator)
    assert study
    return StudyInput(study, host.fingerprint())


@node_function(runs_any_code=True, keeps=lambda batch: batch.is_cacheable)
def judge_variants(plan: StudyInput, choices: tuple[Choice, ...]) -> Batch:
    host = plan.study.host
    failures = host.store.files.failures
    with host.deep_stack():
        found = [plan.study.judged(choice, is_traced=not place) for place, choice in enumerate(choices)]
    # A file that only a variant reads, or looks for, is not in the plan's digest.
    is_cacheable = host.fingerprint() == plan.fingerprint and host.store.files.failures == failures
    return Batch(tuple(one for one, _ in found), found[0][1], is_cacheable)


@node_function(runs_any_code=True, keeps=lambda batch: batch.is_cacheable, stays_here=True)
def judge_inner_variants(plan: StudyInput, choices: tuple[Choice, ...]) -> Batch:
    """The same, for a study inside a variant, which exists only in that variant's process."""
    return judge_variants(plan, choices)


def is_study(statement: syntax.Statement) -> bool:
    return isinstance(statement, syntax.Block) and statement.kind.text in ("sweep", "limit")


def find_study(host: Host, locator: Locator) -> StudyBlock | None:
    found: Any = host
    for place in locator:
        entry = _studies_in(found.body).get(place) if found else None
        found = host.evaluator.force(entry) if entry else None
    return found if isinstance(found, StudyBlock) else None


def _studies_in(body: Body) -> dict[tuple[int, tuple[str, ...]], Working]:
    entries = [entry for entry in body.entries(is_study) if entry.working]
    places = {statement: n for n, statement in enumerate(dict.fromkeys(entry.statement for entry in entries))}
    return {(places[entry.statement], entry.scope.keys): entry.working for entry in entries if entry.working}


class StudyBlock(AnalysisBlock):
    def __init__(self, *arguments: Any, host: Host, outer: StudyBlock | None = None) -> None:
        super().__init__(*arguments, graph=host.graph, scheduler=host.scheduler)
        self.host, self._outer, self.model.block = host, outer, self
        self.notes: list[str] = []
        self.passed_on: list[Doubt] = []
        """The doubts of its variants."""
        self.passes_from: float | None = None
        self.reached: tuple[str, ...] = ()
        self.read: set[str] = set()
        """Inside another study: the top-level names that its variants read."""
        host.analyses.append(self)

    def settings(self, choice: Choice) -> dict[str, Value]:
        raise NotImplementedError

    def exhibits(self) -> Iterator[Exhibit]:
        raise NotImplementedError

    def _check_inputs(self) -> None:
        raise NotImplementedError

    def _conclude(self) -> Any:
        raise NotImplementedError

    def _example(self, name: str) -> Value | None:
        """The kind of a result, while the spec is being checked or if the study fails."""
        raise NotImplementedError

    @cached_property
    def locator(self) -> Locator:
        places = _studies_in((self._outer or self.host).body)
        own = next(place for place, working in places.items() if working.value is self)
        return (*(self._outer.locator if self._outer else ()), own)

    @property
    def varies(self) -> list[Block]:
        return [block for block, scope in self.body.blocks("vary") if isinstance(block, Block) and not scope.spare]

    def recorded(self) -> dict[str, Working]:
        records = (
            block for block, scope in self.body.blocks("record") if isinstance(block, Recorded) and not scope.spare
        )
        return {name: working for record in records for name, working in record.workings.items()}

    def doubts(self) -> Iterator[Doubt]:
        return iter(self.passed_on)

    def kept(self) -> list[Working]:
        """All that a variant's row holds, beside its verdict."""
        return list(self.recorded().values())

    def check(self) -> None:
        records = [block for block, _ in self.body.blocks("record") if isinstance(block, Recorded)]
        for record in records:
            record.check()
        names = [name for record in records for name in record.workings]
        for name in {name for name in names if names.count(name) > 1 or name in self._varied_names()}:
            self.refuse(self.recorded()[name].span, f"the table has a column `{name}` already", "choose another name")
        self._check_inputs()
        super().check()

    def _varied_names(self) -> list[str]:
        return [vary.name for vary in self.varies]

    def _inner_block(self, statement: syntax.Block, scope: Scope) -> Value:
        if statement.kind.text == "record":
            return Recorded(self.evaluator, statement, scope)
        return super()._inner_block(statement, scope)

    def variable(self, name: str, place: Span) -> Working | None:
        """The `let` that a study may vary."""
        lets = [
            one.name.text for one in self.host.body.statements if isinstance(one, syntax.Let) and one.parameters is None
        ]
        if name in lets:
            return self.host.body.declared[name]
        advice = suggest(name, lets) or f"declare `let {name} = …` outside any block or loop, and use it in the field"
        self.refuse(place, f"`{name}` cannot be varied: the spec has no top-level `let` of that name", advice)
        return None

    def check_values(self, name: str, values: Iterable[Value], heading: Span, place: Span) -> None:
        if variable := self.variable(name, heading):
            kind = kind_shown_by(self.evaluator.force(variable))
            for value in values:
                self.evaluator.conform(kind, f"`{name}`", value, place, self.body.scope)

    def _solve(self) -> Value:
        try:
            if gap := self.body.scope.unknown or self.flaw():
                raise UnavailableError(gap)
            for working in self.written_fields():
                self.evaluator.force(working)
            if self._scheduler is None:
                return Missing(f"`{self.label}` has not been run", undecided=True)
            if any(locator == self.locator for locator, _ in self.host.lineage):
                raise UnavailableError(Missing(f"`{self.label}` needs its own result", undecided=True))
            self.results = self._conclude()
        except UnavailableError as error:
            self.causes = [error.missing.cause]
            return Missing(error.missing.cause, undecided=True)
        return self

    def _result(self, name: str) -> Value:
        value = super()._result(name)
        is_vague = isinstance(value, Missing) and value.like is None and self.evaluator.checking
        return evolve(value, like=self._example(name)) if isinstance(value, Missing) and is_vague else value

    def run(self, choices: Sequence[Choice]) -> list[Variant]:
        assert self._scheduler
        plan, size = StudyInput(self, self.host.fingerprint()), min(_MOST_IN_A_BATCH, 1 + len(choices) // 64)
        judge = judge_inner_variants if self.host.lineage else judge_variants
        nodes = [Node.of(judge, plan, tuple(choices[n : n + size])) for n in range(0, len(choices), size)]
        weights = [len(node.inputs[1]) for node in nodes]
        batches: list[Batch] = self._scheduler.each(nodes, f"Variants of {self.label}", weights=weights)
        self.reached = self.reached or batches[0].reached
        variants = [variant for batch in batches for variant in batch.variants]
        self.read.update(*(variant.read for variant in variants))
        return variants

    def judged(self, choice: Choice, is_traced: bool) -> tuple[Variant, tuple[str, ...]]:
        values = {name: partial(self._value_in, choice, name, value) for name, value in self.settings(choice).items()}
        host = self.host.variant((self.locator, choice), values)
        if not (twin := find_study(host, self.locator)):
            return Variant(
                verdict="incomplete", cause=f"with these values, the loop round `{self.label}` has no such round"
            ), ()
        cells, troubles = tuple(twin.cells()), list[str]()
        try:
            judgements = [judgement_of(check) for check in twin.model.checks or ()]
        except UnavailableError as error:
            judgements, troubles = [], [error.missing.cause]
        own = [
            working
            for working in host.evaluator.finished
            if not working.span.source.shipped and not working.scope.spare
        ]
        # The spec was checked with its own values only.
        for block in {
            working.value for working in own if isinstance(working.value, Block) and not working.scope.unknown
        }:
            block.flaw()
        troubles += [
            f"{one.message} ({one.span.location})" for one in host.evaluator.diagnostics.in_order() if one.span
        ]
        gaps = [cell.content for _, cell in cells if cell.kind == "missing"]
        solved = [one for one in host.analyses if one.solution.value is not None and not isinstance(one, StudyBlock)]
        troubles += [cause for one in solved for cause in one.causes if not judgements]
        read = {name for name, working in host.body.declared.items() if working.value is not None}
        read.update(*(one.read for one in host.analyses if isinstance(one, StudyBlock)))
        assert host.scheduler
        settled = settle(
            host.body, host.graph, host.scheduler, judgements, host.is_strict, StudyView(self.label, twin.kept())
        )
        if host.is_strict:
            troubles += [f"the reservation {one.code} is open" for one in settled.reservations if one.is_open]
        fields = governing(judgements, troubles if judgements else [*troubles, *gaps])
        fields["cause"] = fields["cause"] or next(iter(gaps), "")
        variant = Variant(
            **fields,
            cells=cells,
            reservations=tuple(map(Reserved.of, settled.reservations)),
            unused=tuple(name for name in values if name not in read),
            read=tuple(sorted(read)) if self.host.lineage else (),
            warnings=(
                *(
                    text
                    for one in solved
                    if one.results is not None
                    for text in one.model.warnings(one.results, one.solved)
                ),
                *(text for one in host.analyses if isinstance(one, StudyBlock) for text in one.notes),
                *(
                    f"{one.subject}: {one.message}"
                    for check in judgements
                    for one in check.notices
                    if one.kind is not NoticeKind.ASSUMPTION
                ),
            ),
        )
        return variant, tuple(working.name for working in own if is_traced and working.role is not Role.LINK)

    def _value_in(self, choice: Choice, name: str, value: Value, host: Host) -> Value:
        """A block belongs to one evaluation, so the variant takes its own."""
        if any(isinstance(item, Block) for item in flattened([value])) and (twin := find_study(host, self.locator)):
            return twin.settings(choice)[name]
        if isinstance(value, Quantity):
            # Nodes take nearly equal inputs for one, so which came first must not show in the last digit.
            return value.with_value(float(f"{value.value:.14e}"))
        return evolve(value, undecided=True) if isinstance(value, Missing) and not value.is_none else value

    def cells(self) -> Iterator[tuple[str, Cell]]:
        for name, working in self.recorded().items():
            value = self.evaluator.force(working)
            limits = (
                one for one in self.host.analyses if one.kind == "limit" and one.results and one.results.value is value
            )
            yield name, Cell.of(value, next((one.passes_from for one in limits if isinstance(one, StudyBlock)), None))

    def table(self, columns: Mapping[str, Sequence[Value]], variants: Sequence[Variant]) -> Table:
        found = {name: ListValue(tuple(values)) for name, values in columns.items()}
        cells = [dict(variant.cells) for variant in variants]
        for name in dict.fromkeys([*self.recorded(), *(name for own in cells for name in own)]):
            pairs = zip(cells, variants, strict=True)
            found[name] = ListValue(
                tuple(own[name].value if name in own else Missing(one.cause, undecided=True) for own, one in pairs)
            )
        standard = standard_columns(variants)
        return Table(
            found | {name: column for name, column in standard.items() if name not in found}, f"{self.label}.table"
        )

    def example_table(self, columns: Mapping[str, Value | None]) -> Table:
        examples = {**columns, **{name: self.evaluator.force(working) for name, working in self.recorded().items()}}
        own = {name: ListValue((), UNKNOWN.standing_for(value).like) for name, value in examples.items()}
        return Table(standard_columns([]) | own)
