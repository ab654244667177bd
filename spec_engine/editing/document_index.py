"""A spec as it is being typed: its errors, and what each name in it turned out to mean. Nothing is solved."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from attrs import frozen

from spec_engine.checks import packs
from spec_engine.evaluation.evaluation import Evaluation
from spec_engine.evaluation.program import read_program
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language import syntax
from spec_engine.language.diagnostics import Diagnostic, Diagnostics, InputError, SpecError
from spec_engine.language.interpreter.evaluator import Evaluator, Handler
from spec_engine.language.parsing.recovery import code_only, surroundings
from spec_engine.language.scopes import Scope
from spec_engine.language.source import Source
from spec_engine.language.values import UNKNOWN, Value
from spec_engine.marine.analysis_types import find_analysis
from spec_engine.marine.block_types import TOP_LEVEL, TYPED_FORMS
from spec_engine.model.fields import Model, inner_specs
from spec_engine.readers.files import Files
from spec_engine.readers.input_store import InputStore
from spec_engine.report.introspection.reference import JUDGING

HEADING = re.compile(r'(?P<kind>\w+)\s*(?:\w+|"[^"]*")?\s*(?::\s*(?P<type>[\w.]*))?\s*')
"""The heading of a block, such as `analysis intact: stability`."""
Holder = type[Model] | syntax.Rule | None
"""What gives a block its fields: a class, or the rule of a check."""


@frozen
class Use:
    """The scope in which an expression was first evaluated, and the value that it had."""

    scope: Scope
    value: Value


class DocumentIndex:
    """One text, checked as `mspec check` would, with a note of each expression in it.

    `scheduler` keeps the repairs of meshes from one keystroke to the next.
    """

    def __init__(self, source: Source, scheduler: Scheduler) -> None:
        self.source = source
        self.code = code_only(source.text)
        self.uses: dict[syntax.Expression, Use] = {}
        diagnostics = Diagnostics()
        files = Files(source.folder)
        files.paths.add((source.folder / source.name).resolve())
        store = InputStore(files, scheduler)
        self.evaluation = Evaluation(read_program(source, files, diagnostics), store, None, diagnostics)
        evaluator = self.evaluation.evaluator
        evaluator.handlers = {kind: partial(self._watched, handler) for kind, handler in evaluator.handlers.items()}
        self.errors: list[Diagnostic]
        try:
            self.evaluation.check()
            self.errors = diagnostics.in_order()
        except SpecError as error:
            self.errors = list(error.diagnostics)

    def _watched(self, handler: Handler, evaluator: Evaluator, node: syntax.Expression, scope: Scope) -> Value:
        """Evaluate an expression, and note its first use."""
        if node.span.source is not self.source or node in self.uses:
            return handler(evaluator, node, scope)
        # The scope is wanted even if the expression is in error, as one that is half typed is.
        self.uses[node] = Use(scope, UNKNOWN)
        value = handler(evaluator, node, scope)
        self.uses[node] = Use(scope, value)
        return value

    def named_at(self, place: int) -> syntax.Expression | None:
        """The name, attribute, unit or text whose own word is there."""
        for node in self.uses:
            word = node.name if isinstance(node, syntax.Attribute) else getattr(node, "unit", node)
            is_word = isinstance(word, syntax.Word | syntax.Name | syntax.TextLiteral)
            if is_word and word.span.start <= place <= word.span.end:
                return node
        return None

    def statement_before(self, place: int) -> str:
        """The code from the start of a statement up to a place in it."""
        return self.code[surroundings(self.code, place).statement_start : place]

    def holders_at(self, place: int) -> list[Holder]:
        """The holders of the blocks round a place, from the outermost. It goes by the text, which may not parse."""
        holders: list[Holder] = []
        for heading in self._headings(place):
            if heading.startswith("rule "):
                holders.append(JUDGING["rule"])
            elif not heading.startswith("for "):
                holders.append(self.holder_of(heading, holders))
        return holders

    def _headings(self, place: int) -> Iterator[str]:
        for bracket in surroundings(self.code, place).open_brackets:
            if self.code[bracket] == "{":
                yield self.statement_before(bracket)

    def holder_of(self, heading: str, outer: list[Holder]) -> Holder:
        """The holder of a block with this heading, inside the `outer` blocks."""
        found = HEADING.fullmatch(heading)
        if not found:
            return None
        kind = found["kind"]
        type_name = found["type"] or ""
        if kind == "check":
            return self.rules().get(type_name)
        if kind == "analysis":
            with suppress(InputError):
                return find_analysis(type_name)
        classes = kinds_inside(outer).get(kind, ())
        for cls in classes:
            if cls.variant == type_name:
                return cls
        return classes[0] if classes else None

    def rules(self) -> dict[str, syntax.Rule]:
        """The spec's own rules and the shipped ones, by name."""
        own = {name: rule.syntax for name, rule in self.evaluation.rules.own.items()}
        return own | packs.shipped_rules()


def kinds_inside(outer: list[Holder]) -> dict[str, tuple[type[Model], ...]]:
    """Each kind of block that may stand there, with its plain class and then its typed forms."""
    if not outer:
        top = TOP_LEVEL | {kind: JUDGING[kind] for kind in ("constraint", "sweep", "limit", "accept")}
        return {kind: (cls, *TYPED_FORMS.get(kind, ())) for kind, cls in top.items()}
    specs = inner_specs(outer[-1]).values() if isinstance(outer[-1], type) else ()
    return {spec.cls.keyword: (spec.cls, *spec.variants) for spec in specs}
