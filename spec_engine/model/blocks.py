"""A block of a spec, bound to its class in the model."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from spec_engine.language import syntax
from spec_engine.language.diagnostics import InputError, closest, suggest, with_article
from spec_engine.language.interpreter.bodies import Body, plural
from spec_engine.language.interpreter.evaluator import Evaluator, was_cut_out
from spec_engine.language.scopes import Scope
from spec_engine.language.source import Span
from spec_engine.language.table_kinds import Columns
from spec_engine.language.values import UNKNOWN, ListValue, Missing, ObjectValue, Table, Value, missing_in, unexcused
from spec_engine.language.workings import Role, Working
from spec_engine.model.fields import FieldSpec, Model, UnavailableError, field_specs, inner_specs, or_missing, stand_in

_TOP_LEVEL_KINDS = ("vessel", "loading", "analysis", "check", "constraint")


class Block(ObjectValue):
    """A block as the language sees it. Its `model` is the same block as Python sees it."""

    def __init__(
        self,
        evaluator: Evaluator,
        cls: type[Model],
        label: str,
        heading: Span,
        statements: Sequence[syntax.Statement],
        scope: Scope,
    ) -> None:
        """`scope` is the block's own."""
        self.evaluator = evaluator
        self.cls = cls
        self.kind = cls.keyword
        self.label = label
        self.heading = heading
        self.name = label
        self.blocks_made: list[Block] = []
        """The inner blocks that something has asked for so far."""
        self.body = Body(evaluator, statements, scope, self._inner_block)
        self.fields = {name: self._field(name, spec) for name, spec in field_specs(cls).items()}
        self._plain: dict[str, Any] = {}
        """The plain value of each field and kind of inner block that Python has read."""
        # The model's `__init__` is not run, so that reading any field falls through to `_read`.
        self.model: Any = object.__new__(cls)
        self.model.label = label
        self.model._read = self._read
        self.model._place = self._place
        self.model.inner_in_order = self._inner_in_order

    @classmethod
    def declared(
        cls, evaluator: Evaluator, model: type[Model], statement: syntax.Block, scope: Scope, **more: Any
    ) -> Any:
        """The block of a statement in `scope`. `more` goes to the constructor of a subclass."""
        name = (statement.name or statement.kind).text
        label = scope.label(name)
        block = cls(evaluator, model, label, statement.heading, statement.body, scope.inside(label), **more)
        block.name = name
        block._check_heading(statement)
        return block

    def _check_heading(self, statement: syntax.Block) -> None:
        kind = statement.kind.text
        if self.cls.named and not statement.name:
            colon = f": {statement.type.text}" if statement.type else ""
            self.body.refuse(statement.kind, f"this {kind} needs a name", f"write `{kind} my_name{colon} {{`")
        if statement.name and statement.name.span.text != statement.name.text and self.cls.keyword != "clause":
            self.body.refuse(statement.name, "a block's name has no quotes", "write one word, with _ for spaces")
        if statement.type and statement.type.text != (self.cls.variant or self.cls.keyword):
            message = f"{with_article(self.cls.keyword)} has no type after its name"
            self.body.refuse(statement.type, message, "remove the colon and this word")

    @property
    def noun(self) -> str:
        return self.cls.noun()

    def member_names(self) -> Iterable[str]:
        return [*self.fields, *inner_specs(self.cls), *self.body.declared]

    def member(self, name: str) -> Value | None:
        if name in self.fields and not self._gives_way(name):
            value = self.evaluator.force(self.fields[name])
            is_strict = self.cls.is_strict or field_specs(self.cls)[name].strict
            return unexcused(value) if is_strict and not self.has_default_for(name) else value
        if name in inner_specs(self.cls) and not self._is_own_value(name):
            supplied = or_missing(partial(self.model.supplied, name))
            if isinstance(supplied, Missing):
                return supplied.standing_for(self._inner_blocks(name))
            return supplied or self._inner_blocks(name)
        if name in self.body.declared:
            return self.evaluator.force(self.body.declared[name])
        is_reported_already = was_cut_out(name, self.body.scope) or name in self.body.fields
        return UNKNOWN if is_reported_already else None

    def _gives_way(self, name: str) -> bool:
        """Whether a field that only rules read, and that is left out, yields its name to the author's own."""
        return name in self.body.declared and name not in self.body.fields and field_specs(self.cls)[name].strict

    def _is_own_value(self, name: str) -> bool:
        """Whether the name is the author's own, which it stays when a later release gives it to inner blocks."""
        return name in self.body.declared and not any(self.body.blocks(inner_specs(self.cls)[name].cls.keyword))

    def is_written(self, name: str) -> bool:
        return name in self.body.fields

    def has_default_for(self, name: str) -> bool:
        return name in self.fields and self.fields[name].role is Role.DEFAULT and not self._gives_way(name)

    def written_fields(self) -> Iterator[Working]:
        """The fields that the spec gives, here and in the inner blocks."""
        yield from (working for working in self.fields.values() if working.role is Role.FIELD)
        for block, scope in self.body.blocks():
            if isinstance(block, Block) and scope.unknown is self.body.scope.unknown:
                yield from block.written_fields()

    def check(self) -> None:
        """Evaluate everything in the block, to find its errors."""
        for name in self.cls.refused.keys() & self.body.fields.keys():
            self.refuse(self.body.fields[name].name.span, self.cls.refused[name], f"remove `{name}`")
        refuse_unknown_fields(self.body, list(self.fields), self.noun, self._other_advice)
        self._refuse_absent_fields()
        for working in self.fields.values():
            if working.role is not Role.DEFAULT:
                self.evaluator.force(working)
        self.body.check_lets()
        if not self.cls.holds_requirements:
            refuse_requirements(self.body)
        self._check_inner_blocks()
        self.flaw()

    def _check_inner_blocks(self) -> None:
        single_classes = [spec.cls for spec in inner_specs(self.cls).values() if spec.single]
        singles_seen: set[str] = set()
        for block, _ in self.body.blocks():
            if not isinstance(block, Block):
                continue
            block.check()
            if block.kind in singles_seen:
                self.refuse(block.heading, f"`{self.label}` can have only one `{block.kind}`", "remove one")
            if block.cls in single_classes:
                singles_seen.add(block.kind)

    def flaw(self) -> Missing | None:
        """Report the mistakes that lie between fields, and give the missing value that the first one causes."""
        found = []
        with suppress(UnavailableError):
            for fault in self.model.faults():
                found.append(self.refuse(fault.place or self._place(fault.field), fault.message, fault.advice))
        return found[0] if found else None

    def refuse(self, span: Span, message: str, advice: str = "") -> Missing:
        return self.evaluator.report(InputError(message, advice), span, self.body.scope)

    def _place(self, field: str) -> Span:
        """The place of a field's value, or the heading if it is left out or no field is named."""
        if not field:
            return self.heading
        return self.fields[field].formula or self.heading

    def _inner_in_order(self) -> list[Model]:
        # Reading each kind raises the error if its blocks are not all known.
        for name in inner_specs(self.cls):
            self._read(name)
        made = (block for block, scope in self.body.blocks() if scope.spare is self.body.scope.spare)
        return [block.model for block in made if isinstance(block, Block)]

    def _field(self, name: str, spec: FieldSpec) -> Working:
        label = f"{self.label}.{name}"
        scope = self.body.scope
        written = self.body.fields.get(name)
        if written is None:
            default = partial(self._left_out, name, spec)
            return Working(name=label, role=Role.DEFAULT, scope=scope, span=self.heading, compute=default)
        return self.evaluator.define(
            label, Role.FIELD, written.name.span, written.value, scope, kind=spec.kind, subject=f"`{name}`"
        )

    def _left_out(self, name: str, spec: FieldSpec) -> Value:
        """The value of a field that is not written."""
        example = spec.kind.example()
        if spec.required or self._may_be_mistyped(name):
            return UNKNOWN.standing_for(example)
        if spec.default is None:
            return Missing(f"`{self.label}.{name}` is not given ({self.heading.location})", example, left_out=True)
        try:
            return spec.kind.to_value(spec.default(self.model), name)
        except UnavailableError as error:
            return error.missing.standing_for(example)

    def _may_be_mistyped(self, name: str) -> bool:
        """Whether the author seems to have written the field, but misspelt it or made a syntax error in it."""
        if was_cut_out(name, self.body.scope):
            return True
        specs = field_specs(self.cls)
        return any(closest(written, specs) == name for written in self.body.fields if written not in specs)

    def _refuse_absent_fields(self) -> None:
        specs = field_specs(self.cls)
        unwritten = [name for name, spec in specs.items() if spec.required and name not in self.body.fields]
        absent = [name for name in unwritten if not self._may_be_mistyped(name)]
        if absent:
            listed = " and no ".join(f"`{name}`" for name in absent)
            advice = "; ".join(f"add `{name} = …`, {specs[name].kind.noun}" for name in absent)
            self.refuse(self.heading, f"`{self.label}` has no {listed}", advice)

    def _other_advice(self, name: str) -> str:
        """Advice for an unknown field that is a kind of inner block, or a field of one."""
        kinds = [spec.cls.keyword for spec in inner_specs(self.cls).values()]
        for spec in inner_specs(self.cls).values():
            if name in kinds or name in field_specs(spec.cls):
                kind = name if name in kinds else spec.cls.keyword
                return f"it belongs in an inner block: `{kind} my_name {{ … }}`"
        return ""

    def _inner_block(self, statement: syntax.Block, scope: Scope) -> Value:
        kind = statement.kind.text
        specs = inner_specs(self.cls).values()
        classes = {spec.cls.keyword: spec.cls for spec in specs}
        if kind not in classes:
            return self._refuse_kind(statement, list(classes))
        cls = classes[kind]
        variants = {variant.variant: variant for spec in specs if spec.cls.keyword == kind for variant in spec.variants}
        if variants:
            if statement.type is None or statement.type.text not in variants:
                return self._refuse_type(statement, list(variants))
            cls = variants[statement.type.text]
        block = self.inner_type.declared(self.evaluator, cls, statement, scope)
        if scope.unknown is None:
            self.blocks_made.append(block)
        return block

    def _refuse_kind(self, statement: syntax.Block, kinds: list[str]) -> Missing:
        kind = statement.kind.text
        if kind in field_specs(self.cls):
            advice = f"write `{kind} = …`"
        elif kind in _TOP_LEVEL_KINDS:
            advice = f"move it to the top level, or close the brace of `{self.label}` above it"
        else:
            advice = suggest(kind, kinds, "it can hold")
        return self.refuse(statement.kind.span, f"{self.noun} cannot hold {with_article(f'`{kind}`')} block", advice)

    def _refuse_type(self, statement: syntax.Block, types: list[str]) -> Missing:
        kind = statement.kind.text
        listing = f"write `{kind}: TYPE {{`; the types are"
        if statement.type is None:
            return self.refuse(statement.kind.span, f"`{kind}` needs a type", suggest("", types, listing))
        written = statement.type.text
        return self.refuse(
            statement.type.span, f"there is no type `{written}` of {kind}", suggest(written, types, listing)
        )

    @property
    def inner_type(self) -> type[Block]:
        return Block

    def _inner_blocks(self, name: str) -> Value:
        """The list of the inner blocks that `name` reaches, or the one block of a kind that is single."""
        spec = inner_specs(self.cls)[name]
        example = stand_in(spec.cls, *spec.variants)
        blocks: Value
        if self._may_have_lost_a_block():
            blocks = UNKNOWN.standing_for(ListValue((), example))
        else:
            blocks = plural(self.body, spec.cls.keyword, example)
        if not spec.single:
            return blocks
        if isinstance(blocks, Missing):
            return blocks.standing_for(example)
        if isinstance(blocks, ListValue) and blocks.items:
            return blocks.items[0]
        return Missing(f"`{self.label}` has no `{name}` ({self.heading.location})", example, left_out=True)

    def _may_have_lost_a_block(self) -> bool:
        """Whether a syntax error, or a misspelt kind, may hide an inner block."""
        if self.body.scope.broken_text:
            return True
        kinds = {spec.cls.keyword for spec in inner_specs(self.cls).values()}
        written = (statement for statement in self.body.statements if isinstance(statement, syntax.Block))
        return any(block.kind.text not in kinds for block in written)

    def _read(self, name: str) -> Any:
        """A field, or the inner blocks of a kind, as Python sees it. It raises an error if that is missing."""
        # The value is asked for each time, so that each reader is recorded as using it.
        value = self.evaluator.force(self.fields[name]) if name in self.fields else self._inner_blocks(name)
        if name not in self._plain:
            if name in self.fields:
                self._plain[name] = self._plain_field(name, value)
            else:
                self._plain[name] = _plain_inner_blocks(value)
        return self._plain[name]

    def _plain_field(self, name: str, value: Value) -> Any:
        spec = field_specs(self.cls)[name]
        if isinstance(value, Missing) and value.left_out:
            # A blank cell, or a field left out of another block, is missing data and not a choice to do without.
            is_omitted = value.is_none or Block.has_default_for(self, name)
            if is_omitted and not (spec.needed or spec.required or spec.default):
                return None
        columns = spec.kind.read(value) if isinstance(spec.kind, Columns) and isinstance(value, Table) else []
        if missing := missing_in(value, *columns):
            raise UnavailableError(missing)
        return spec.kind.to_plain(value)


def _plain_inner_blocks(value: Value) -> Any:
    """The models of a list of inner blocks, or of a single one. That is None if it is left out."""
    if isinstance(value, Missing) and value.left_out:
        return None
    if missing := missing_in(value):
        raise UnavailableError(missing)
    if isinstance(value, ListValue):
        # An inner block whose fields contradict each other gives Python nothing to work with.
        for block in value.items:
            if isinstance(block, Block) and (flaw := block.flaw()):
                raise UnavailableError(flaw)
    return _models(value)


def _models(blocks: Any) -> Any:
    return tuple(map(_models, blocks.items)) if isinstance(blocks, ListValue) else blocks.model


def refuse_unknown_fields(
    body: Body, known: list[str], holder: str, other_advice: Callable[[str], str] = lambda _: "", noun: str = "field"
) -> None:
    """Report each field that is not among the `known`. Its value is still evaluated, for mistakes of its own."""
    for name, field in body.fields.items():
        if name not in known:
            advice = suggest(name, known) or other_advice(name) or suggest(name, known, f"its {noun}s are")
            body.refuse(field.name, f"{holder} has no {noun} `{name}`", advice)
            body.evaluator.evaluate(field.value, body.scope)


def refuse_requirements(body: Body) -> None:
    """Report each `require` in a body that cannot hold one."""
    for entry in body.entries(lambda statement: isinstance(statement, syntax.Require)):
        advice = "put it in `constraint my_name { … }`, or in a rule's `clause`"
        body.refuse(entry.statement, "a `require` belongs in a constraint or a clause", advice)
