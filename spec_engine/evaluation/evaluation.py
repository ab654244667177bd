"""The top level of a spec."""

import hashlib
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from spec_engine.analyses.block import AnalysisBlock
from spec_engine.checks.clauses import Provision
from spec_engine.checks.packs import packs_digest
from spec_engine.checks.rule_blocks import Constraint
from spec_engine.checks.rule_inputs import kind_shown_by
from spec_engine.checks.rules import Check, RuleBook
from spec_engine.evaluation.block_headings import advice_on_keyword, class_of, type_of
from spec_engine.evaluation.program import Program
from spec_engine.graph.dependencies import DependencyGraph
from spec_engine.graph.nodes import Node
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language import syntax
from spec_engine.language.diagnostics import (
    Diagnostic,
    Diagnostics,
    InputError,
    SpecError,
    suggest,
)
from spec_engine.language.interpreter.bodies import Body, Entry
from spec_engine.language.interpreter.evaluator import Evaluator
from spec_engine.language.interpreter.expressions import HANDLERS
from spec_engine.language.parsing.parser import parse_expression
from spec_engine.language.scopes import Scope
from spec_engine.language.source import Source
from spec_engine.language.values import UNKNOWN, Value
from spec_engine.language.workings import Role, Working
from spec_engine.marine.analysis_types import analysis_types, find_analysis
from spec_engine.marine.block_types import TOP_LEVEL
from spec_engine.marine.functions import built_ins
from spec_engine.model.blocks import Block, refuse_requirements
from spec_engine.readers.input_store import InputStore
from spec_engine.reservations.accepting import Accept, require_known_code

# What so many variants in a row have not used is forgotten.
_VARIANTS_REMEMBERED = 40
_DEEPEST_STACK = 6000


class _Variants:
    """What all the variants of one evaluation share."""

    def __init__(self, base: "Evaluation") -> None:
        assert base.scheduler
        self.count = 0
        self.scheduler = base.scheduler.for_variants()
        self.store = base.store.for_variants(self.scheduler)
        self.functions = built_ins(self.store)


class Evaluation:
    """One pass over a spec. With no `scheduler` it only checks: results are unknown, and every branch is visited."""

    def __init__(
        self,
        program: Program,
        store: InputStore,
        scheduler: Scheduler | None,
        diagnostics: Diagnostics | None = None,
        functions: dict[str, Value] | None = None,
    ) -> None:
        self.program = program
        self.store = store
        self.scheduler = scheduler
        self.evaluator = Evaluator(
            HANDLERS,
            built_ins=functions or built_ins(store),
            checking=scheduler is None,
            diagnostics=diagnostics or Diagnostics(),
            take_doubts=store.files.take_doubts,
        )
        self.graph = DependencyGraph(self.evaluator.finished)
        self.lineage: tuple[Any, ...] = ()
        self._varied: Mapping[str, Callable[[Any], Value]] = {}
        self._variants: _Variants | None = None
        self.scope = Scope()
        self.analyses: list[AnalysisBlock] = []
        self.rules = RuleBook(self.evaluator, program.statements, self.scope)
        self.body = Body(self.evaluator, program.statements, self.scope, self._block, top_level=True)
        self.checked: dict[Working, Working] = {}
        """For each top-level statement, a working that uses all that checking it reached."""

    def variant(self, step: Any, values: Mapping[str, Callable[[Any], Value]]) -> "Evaluation":
        """The spec afresh, with these `let`s replaced as well as any that this evaluation replaces."""
        if self._variants is None:
            self._variants = _Variants(self)
        shared = self._variants
        shared.count += 1
        if shared.count % _VARIANTS_REMEMBERED == 0:
            shared.scheduler.outputs.age()
            shared.store.age()
        variant = Evaluation(self.program, shared.store, shared.scheduler, functions=shared.functions)
        variant.lineage = (*self.lineage, step)
        variant._varied = {**self._varied, **values}
        variant._variants = shared
        for name, value in variant._varied.items():
            variant.body.declared[name].compute = partial(value, variant)
        return variant

    @property
    def is_strict(self) -> bool:
        return self.program.is_strict

    def fingerprint(self) -> str:
        """A hash of all that a study rests on, beside the code: the spec, its files so far and the rule packs."""
        texts = [(source.name, source.text) for source in self.program.sources[:1]]
        files = sorted(self.store.files.fingerprints.items())
        facts = [texts, self.program.settings, self.is_strict, files, packs_digest()]
        return hashlib.sha256(repr(facts).encode(errors="replace")).hexdigest()

    def portable(self) -> Callable[[], Any]:
        from spec_engine.evaluation.portable import Portable

        return Portable.of(
            self.fingerprint(), self.program, self.store.files, bool(self.scheduler and self.scheduler.cache)
        )

    def check(self) -> None:
        with self.deep_stack():
            self.body.check_lets()
            refuse_requirements(self.body)
            for entry in self.body.entries():
                if working := entry.working:
                    scope = entry.scope.inner(owner=working.name)
                    check = partial(self._check_one, working)
                    self.checked[working] = Working(working.name, Role.LINK, scope, span=working.span, compute=check)
                    self.evaluator.force(self.checked[working])
            for rule in self.rules.own.values():
                Check(self.evaluator, rule, None, self.scope).check()
            self._check_projects()
            self._check_overrides()

    def entries(self, only: Sequence[str] = ()) -> list[Entry]:
        """The top-level lets and blocks, or those with the given names. A family's name takes all its members."""

        def declares(statement: syntax.Statement) -> bool:
            if not isinstance(statement, syntax.Let | syntax.Block):
                return False
            return not only or any(
                name.partition("[")[0] == (statement.name.text if statement.name else "") for name in only
            )

        entries = [entry for entry in self.body.entries(declares) if entry.working and not entry.scope.spare]
        return [entry for entry in entries if not only or any(_is_named(entry, name) for name in only)]

    def require_names(self, only: Sequence[str]) -> None:
        if unknown := [name for name in only if not self.entries([name])]:
            names = [*self.body.declared, *(entry.working.name for entry in self.entries() if entry.working)]
            raise SpecError(
                [
                    Diagnostic(f"the spec has nothing named `{name}`", None, suggest(name, names, "it has"))
                    for name in unknown
                ]
            )

    def planned_nodes(self, only: Sequence[str] = ()) -> list[Node]:
        """The nodes that the named statements need, as far as they are known before any solver has run."""
        if not only:
            return self.graph.nodes()
        starts = [self.checked[entry.working] for entry in self.entries(only) if entry.working in self.checked]
        return [vertex for vertex in self.graph.upstream(starts) if isinstance(vertex, Node)]

    def value_of(self, text: str, name: str = "expression") -> Working:
        """Evaluate an expression at the top level."""
        earlier = self.evaluator.diagnostics
        self.evaluator.diagnostics = Diagnostics()
        try:
            expression = parse_expression(
                Source(name, text, self.program.sources[0].folder), self.evaluator.diagnostics
            )
            working = self.evaluator.define(text, Role.LET, expression.span, expression, self.scope)
            with self.deep_stack():
                self.evaluator.force(working)
            self.evaluator.diagnostics.raise_any()
        finally:
            self.evaluator.diagnostics = earlier
        return working

    @contextmanager
    def deep_stack(self) -> Iterator[None]:
        limit = sys.getrecursionlimit()
        sys.setrecursionlimit(max(limit, _DEEPEST_STACK))
        try:
            yield
        except RecursionError:
            advice = "split it with `let`s, and declare each before the ones that use it"
            deepest = Diagnostic("this is nested too deeply to be worked out", self.evaluator.outermost, advice)
            raise SpecError([*self.evaluator.diagnostics.in_order(), deepest]) from None
        finally:
            sys.setrecursionlimit(limit)

    def _check_one(self, working: Working) -> Value:
        value = self.evaluator.force(working)
        if working.role is Role.LINK and isinstance(value, Block | Check):
            value.check()
        return value

    def _check_projects(self) -> None:
        for kind in ("project", "company"):
            blocks = [s for s in self.program.statements if isinstance(s, syntax.Block) and s.kind.text == kind]
            for index, block in enumerate(blocks):
                if any(earlier.span.source is block.span.source for earlier in blocks[:index]):
                    self.body.refuse(block.kind, f"this file has a `{kind}` block already", "merge the two")

    def _check_overrides(self) -> None:
        for override in self.program.overrides:
            name = override.original.name.text
            replacement = override.replacement.value
            kind = kind_shown_by(self.evaluator.evaluate(override.original.value, self.scope.inner(untaken=True)))
            self.evaluator.conform(
                kind, f"`{name}`", self.evaluator.force(self.body.declared[name]), replacement.span, self.scope
            )

    def _block(self, statement: syntax.Block, scope: Scope) -> Value:
        keyword = statement.kind.text
        try:
            if keyword == "analysis":
                return self._analysis(statement, scope)
            if keyword == "check":
                rule = self.rules.find(type_of(statement, "rule", "imo.is_code_2008.general"))
                return Check(self.evaluator, rule, statement, scope) if rule else UNKNOWN
            if keyword == "constraint":
                return Provision.declared(self.evaluator, Constraint, statement, scope)
            if keyword in ("sweep", "limit"):
                from spec_engine.studies.sweep import declared_study

                return declared_study(self, statement, scope)
            if keyword == Accept.keyword:
                require_known_code(statement, self.program.statements)
                return Block.declared(self.evaluator, Accept, statement, scope)
            if keyword in TOP_LEVEL:
                return Block.declared(self.evaluator, class_of(statement), statement, scope)
            raise InputError(f"`{keyword}` is not a kind of top-level block", advice_on_keyword(keyword))
        except InputError as error:
            return self.evaluator.report(error, statement.kind.span, scope)

    def _analysis(self, statement: syntax.Block, scope: Scope) -> Value:
        name = type_of(statement, "type", "stability")
        if (cls := find_analysis(name.text)) is None:
            raise InputError(
                f"there is no analysis type `{name.text}`",
                suggest(name.text, analysis_types(), "the types are"),
                name.span,
            )
        self.analyses.append(
            AnalysisBlock.declared(self.evaluator, cls, statement, scope, graph=self.graph, scheduler=self.scheduler)
        )
        return self.analyses[-1]


def _is_named(entry: Entry, name: str) -> bool:
    label = entry.working.name if entry.working else ""
    # The members of a loop over a solver's result have no names until it has run.
    return (
        name == label.partition("[")[0]
        or name.replace(" ", "") == label.replace(" ", "")
        or (entry.scope.unknown is not None and name.partition("[")[0] == label.partition("[")[0])
    )
