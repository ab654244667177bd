"""What a sweep and a limit share: finding themselves in a variant of the spec, and judging it."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import Any

from attrs import evolve, frozen

from spec_engine.analyses.block import AnalysisBlock
from spec_engine.analyses.exhibits import Exhibit
from spec_engine.checks.rule_inputs import kind_shown_by
from spec_engine.checks.rules import judgement_of
from spec_engine.checks.verdicts import Judgement, NoticeKind
from spec_engine.graph.node_functions import node_function
from spec_engine.graph.nodes import Node
from spec_engine.language import syntax
from spec_engine.language.diagnostics import suggest
from spec_engine.language.doubts import Doubt
from spec_engine.language.functions.lists import flattened
from spec_engine.language.interpreter.bodies import Body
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
from spec_engine.reservations.settling import StudyView, settle
from spec_engine.studies.host import Choice, Host, Locator
from spec_engine.studies.recorded import Recorded
from spec_engine.studies.variants import Batch, Cell, Reserved, Variant, governing, standard_columns

# A study is cut into about this many batches, so that workers share it evenly and progress can be shown.
_BATCHES = 64
_MOST_IN_A_BATCH = 25


@frozen(eq=False)
class StudyInput:
    """A study, as the input of a node."""

    study: StudyBlock
    fingerprint: str

    @cached_property
    def digest(self) -> str:
        facts = [self.fingerprint, self.study.host.lineage, self.study.locator]
        return hashlib.sha256(repr(facts).encode()).hexdigest()

    def __reduce__(self) -> tuple[Any, ...]:
        return _study_in, (self.study.host.portable(), self.study.locator)


def _study_in(make_host: Callable[[], Host], locator: Locator) -> StudyInput:
    host = make_host()
    with host.deep_stack():
        study = find_study(host, locator)
    assert study
    return StudyInput(study, host.fingerprint())


@node_function(runs_any_code=True, keeps=lambda batch: batch.is_cacheable)
def judge_variants(given: StudyInput, choices: tuple[Choice, ...]) -> Batch:
    host = given.study.host
    failures = host.store.files.failures
    with host.deep_stack():
        judged = [given.study.judged(choice, is_traced=place == 0) for place, choice in enumerate(choices)]
    # A file that only a variant reads, or looks for, is not in the study's digest.
    is_cacheable = host.fingerprint() == given.fingerprint and host.store.files.failures == failures
    _, reached = judged[0]
    return Batch(variants=tuple(variant for variant, _ in judged), reached=reached, is_cacheable=is_cacheable)


@node_function(runs_any_code=True, keeps=lambda batch: batch.is_cacheable, stays_here=True)
def judge_inner_variants(given: StudyInput, choices: tuple[Choice, ...]) -> Batch:
    """The same, for a study inside a variant, which exists only in that variant's process."""
    return judge_variants(given, choices)


def is_study(statement: syntax.Statement) -> bool:
    return isinstance(statement, syntax.Block) and statement.kind.text in ("sweep", "limit")


def find_study(host: Host, locator: Locator) -> StudyBlock | None:
    found: Any = host
    for place in locator:
        working = _studies_in(found.body).get(place)
        if working is None:
            return None
        found = host.evaluator.force(working)
        if not isinstance(found, StudyBlock):
            return None
    return found if isinstance(found, StudyBlock) else None


def _studies_in(body: Body) -> dict[tuple[int, tuple[str, ...]], Working]:
    entries = [entry for entry in body.entries(is_study) if entry.working]
    places = {statement: n for n, statement in enumerate(dict.fromkeys(entry.statement for entry in entries))}
    return {(places[entry.statement], entry.scope.keys): entry.working for entry in entries if entry.working}


class StudyBlock(AnalysisBlock):
    """An analysis whose cases are variants of the whole spec. `outer` is the sweep that a limit lies in."""

    def __init__(self, *arguments: Any, host: Host, outer: StudyBlock | None = None) -> None:
        super().__init__(*arguments, graph=host.graph, scheduler=host.scheduler)
        self.host = host
        self._outer = outer
        self.model.block = self
        self.notes: list[str] = []
        self.passed_on: list[Doubt] = []
        """The doubts of its variants."""
        self.passes_from: float | None = None
        """For a limit: the other end of what passes."""
        self.reached: tuple[str, ...] = ()
        """The author's values that its first variant read."""
        self.read: set[str] = set()
        """Inside another study: the top-level names that its variants read."""
        host.analyses.append(self)

    def settings(self, choice: Choice) -> dict[str, Value]:
        """The `let`s that one variant replaces."""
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
        if isinstance(value, Missing) and value.like is None and self.evaluator.checking:
            return evolve(value, like=self._example(name))
        return value

    def run(self, choices: Sequence[Choice]) -> list[Variant]:
        """Judge these variants, in batches that are nodes, so that they can be cached or sent to other processes."""
        assert self._scheduler
        given = StudyInput(self, self.host.fingerprint())
        size = min(_MOST_IN_A_BATCH, 1 + len(choices) // _BATCHES)
        parts = [tuple(choices[start : start + size]) for start in range(0, len(choices), size)]
        judge = judge_inner_variants if self.host.lineage else judge_variants
        nodes = [Node.of(judge, given, part) for part in parts]
        batches = self._scheduler.each(nodes, f"Variants of {self.label}", weights=[len(part) for part in parts])
        self.reached = self.reached or batches[0].reached
        variants = [variant for batch in batches for variant in batch.variants]
        self.read.update(*(variant.read for variant in variants))
        return variants

    def judged(self, choice: Choice, is_traced: bool) -> tuple[Variant, tuple[str, ...]]:
        """One variant's outcome and, if it `is_traced`, the names of the author's values that it read."""
        values = {name: partial(self._value_in, choice, name, value) for name, value in self.settings(choice).items()}
        host = self.host.variant((self.locator, choice), values)
        twin = find_study(host, self.locator)
        if twin is None:
            cause = f"with these values, the loop round `{self.label}` has no such round"
            return Variant(verdict="incomplete", cause=cause), ()

        cells = tuple(twin.cells())
        judgements: list[Judgement] = []
        troubles: list[str] = []
        try:
            judgements = [judgement_of(check) for check in twin.model.checks or ()]
        except UnavailableError as error:
            troubles.append(error.missing.cause)
        workings = _authors_workings(host)
        troubles += _mistakes(host, workings)
        solved = [one for one in host.analyses if one.solution.value is not None and not isinstance(one, StudyBlock)]
        if not judgements:
            troubles += [cause for analysis in solved for cause in analysis.causes]
        read = _names_read(host)

        assert host.scheduler
        view = StudyView(self.label, twin.kept())
        settled = settle(host.body, host.graph, host.scheduler, judgements, host.is_strict, view)
        if host.is_strict:
            troubles += [f"the reservation {one.code} is open" for one in settled.reservations if one.is_open]
        gaps = [cell.content for _, cell in cells if cell.kind == "missing"]
        if not judgements:
            troubles += gaps
        decided = governing(judgements, troubles)
        variant = evolve(
            decided,
            cause=decided.cause or next(iter(gaps), ""),
            cells=cells,
            reservations=tuple(map(Reserved.of, settled.reservations)),
            unused=tuple(name for name in values if name not in read),
            read=tuple(sorted(read)) if self.host.lineage else (),
            warnings=tuple(_warnings(host, solved, judgements)),
        )
        if not is_traced:
            return variant, ()
        return variant, tuple(working.name for working in workings if working.role is not Role.LINK)

    def _value_in(self, choice: Choice, name: str, value: Value, host: Host) -> Value:
        """A varied value as the variant `host` takes it. A block belongs to one evaluation, so there it is its twin."""
        if any(isinstance(item, Block) for item in flattened([value])) and (twin := find_study(host, self.locator)):
            return twin.settings(choice)[name]
        if isinstance(value, Quantity):
            # Nodes take nearly equal inputs for one, so which came first must not show in the last digit.
            return value.with_value(float(f"{value.value:.14e}"))
        if isinstance(value, Missing) and not value.is_none:
            return evolve(value, undecided=True)
        return value

    def cells(self) -> Iterator[tuple[str, Cell]]:
        """What this study records, in the evaluation that it lies in."""
        for name, working in self.recorded().items():
            value = self.evaluator.force(working)
            yield name, Cell.of(value, self._passes_from(value))

    def _passes_from(self, value: Value) -> float | None:
        """The other end of what passes, if `value` is the result of a limit."""
        for one in self.host.analyses:
            if isinstance(one, StudyBlock) and one.kind == "limit" and one.results and one.results.value is value:
                return one.passes_from
        return None

    def table(self, varied: Mapping[str, Sequence[Value]], variants: Sequence[Variant]) -> Table:
        """A row for each variant: what was varied, what was recorded, and the standard columns."""
        columns = {name: ListValue(tuple(values)) for name, values in varied.items()}
        rows = [dict(variant.cells) for variant in variants]
        for name in dict.fromkeys([*self.recorded(), *(name for row in rows for name in row)]):
            cells = (
                row[name].value if name in row else Missing(variant.cause, undecided=True)
                for row, variant in zip(rows, variants, strict=True)
            )
            columns[name] = ListValue(tuple(cells))
        for name, column in standard_columns(variants).items():
            columns.setdefault(name, column)
        return Table(columns, f"{self.label}.table")

    def example_table(self, columns: Mapping[str, Value | None]) -> Table:
        examples = {**columns, **{name: self.evaluator.force(working) for name, working in self.recorded().items()}}
        own = {name: ListValue((), UNKNOWN.standing_for(value).like) for name, value in examples.items()}
        return Table(standard_columns([]) | own)


def _authors_workings(host: Host) -> list[Working]:
    finished = host.evaluator.finished
    return [working for working in finished if not working.span.source.shipped and not working.scope.spare]


def _mistakes(host: Host, workings: Sequence[Working]) -> list[str]:
    """The mistakes in a variant's blocks. The spec was checked with its own values only."""
    values = (working.value for working in workings if not working.scope.unknown)
    for block in {value for value in values if isinstance(value, Block)}:
        block.flaw()
    return [f"{one.message} ({one.span.location})" for one in host.evaluator.diagnostics.in_order() if one.span]


def _names_read(host: Host) -> set[str]:
    """The top-level names that a variant has read, itself or in the variants of its own studies."""
    read = {name for name, working in host.body.declared.items() if working.value is not None}
    return read.union(*(one.read for one in host.analyses if isinstance(one, StudyBlock)))


def _warnings(host: Host, solved: Sequence[AnalysisBlock], judgements: Sequence[Judgement]) -> Iterator[str]:
    for analysis in solved:
        if analysis.results is not None:
            yield from analysis.model.warnings(analysis.results, analysis.solved)
    for study in host.analyses:
        if isinstance(study, StudyBlock):
            yield from study.notes
    for judgement in judgements:
        for notice in judgement.notices:
            if notice.kind is not NoticeKind.ASSUMPTION:
                yield f"{notice.subject}: {notice.message}"
