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


class Block(ObjectValue):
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
        self.evaluator, self.cls, self.kind, self.label, self.heading = evaluator, cls, cls.keyword, label, heading
        self.name = label
        self.blocks_made: list[Block] = []
        """The inner blocks that something has asked for so far."""
        self.body = Body(evaluator, statements, scope, self._inner_block)
        self.fields = {name: self._field(name, spec) for name, spec in field_specs(cls).items()}
        self._plain: dict[str, Any] = {}
        self.model: Any = object.__new__(cls)
        self.model.label, self.model._read = label, self._read
        self.model._place, self.model.inner_in_order = self._place, self._inner_in_order

    @classmethod
    def declared(
        cls, evaluator: Evaluator, model: type[Model], statement: syntax.Block, scope: Scope, **more: Any
    ) -> Any:
        """The block of a statement in `scope`."""
        name = (statement.name or statement.kind).text
        label = scope.label(name)
        block = cls(evaluator, model, label, statement.heading, statement.body, scope.inside(label), **more)
        block.name = name
        if model.named and not statement.name:
            colon = f": {statement.type.text}" if statement.type else ""
            block.body.refuse(
                statement.kind,
                f"this {statement.kind.text} needs a name",
                f"write `{statement.kind.text} my_name{colon} {{`",
            )
        if statement.name and statement.name.span.text != name and model.keyword != "clause":
            block.body.refuse(statement.name, "a block's name has no quotes", "write one word, with _ for spaces")
        if statement.type and statement.type.text != (model.variant or model.keyword):
            block.body.refuse(
                statement.type,
                f"{with_article(model.keyword)} has no type after its name",
                "remove the colon and this word",
            )
        return block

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
        return UNKNOWN if was_cut_out(name, self.body.scope) or name in self.body.fields else None

    def _gives_way(self, name: str) -> bool:
        """The author's own name keeps its meaning beside a field that only rules read, and that is left out."""
        return name in self.body.declared and name not in self.body.fields and field_specs(self.cls)[name].strict

    def _is_own_value(self, name: str) -> bool:
        """A name keeps its meaning when a later release gives it to a kind of inner block."""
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
        singles: set[str] = set()
        for block, _ in self.body.blocks():
            if isinstance(block, Block):
                block.check()
                if block.kind in singles:
                    self.refuse(block.heading, f"`{self.label}` can have only one `{block.kind}`", "remove one")
                singles |= {
                    block.kind for spec in inner_specs(self.cls).values() if spec.single and spec.cls is block.cls
                }
        self.flaw()

    def flaw(self) -> Missing | None:
        """Report the mistakes that lie between fields."""
        found = []
        with suppress(UnavailableError):
            for fault in self.model.faults():
                found.append(self.refuse(fault.place or self._place(fault.field), fault.message, fault.advice))
        return found[0] if found else None

    def refuse(self, span: Span, message: str, advice: str = "") -> Missing:
        return self.evaluator.report(InputError(message, advice), span, self.body.scope)

    def _place(self, field: str) -> Span:
        return (field and self.fields[field].formula) or self.heading

    def _inner_in_order(self) -> list[Any]:
        for name in inner_specs(self.cls):
            self._read(name)
        made = (block for block, scope in self.body.blocks() if scope.spare is self.body.scope.spare)
        return [block.model for block in made if isinstance(block, Block)]

    def _field(self, name: str, spec: FieldSpec) -> Working:
        label, scope, written = f"{self.label}.{name}", self.body.scope, self.body.fields.get(name)
        if written is None:
            return Working(label, Role.DEFAULT, scope, self.heading, partial(self._left_out, name, spec))
        return self.evaluator.define(label, Role.FIELD, written.name.span, written.value, scope, spec.kind, f"`{name}`")

    def _left_out(self, name: str, spec: FieldSpec) -> Value:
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
        strangers = [written for written in self.body.fields if written not in field_specs(self.cls)]
        return was_cut_out(name, self.body.scope) or any(
            closest(written, field_specs(self.cls)) == name for written in strangers
        )

    def _refuse_absent_fields(self) -> None:
        specs = field_specs(self.cls)
        absent = [
            n
            for n, spec in specs.items()
            if spec.required and n not in self.body.fields and not self._may_be_mistyped(n)
        ]
        if absent:
            advice = "; ".join(f"add `{name} = …`, {specs[name].kind.noun}" for name in absent)
            self.refuse(
                self.heading, f"`{self.label}` has no {' and no '.join(f'`{name}`' for name in absent)}", advice
            )

    def _other_advice(self, name: str) -> str:
        kinds = [spec.cls.keyword for spec in inner_specs(self.cls).values()]
        for spec in inner_specs(self.cls).values():
            if name in kinds or name in field_specs(spec.cls):
                kind = name if name in kinds else spec.cls.keyword
                return f"it belongs in an inner block: `{kind} my_name {{ … }}`"
        return ""

    def _inner_block(self, statement: syntax.Block, scope: Scope) -> Value:
        classes = {spec.cls.keyword: spec.cls for spec in inner_specs(self.cls).values()}
        kind = statement.kind.text
        if variants := {
            cls.variant: cls
            for spec in inner_specs(self.cls).values()
            if spec.cls.keyword == kind
            for cls in spec.variants
        }:
            if statement.type is None or statement.type.text not in variants:
                advice = suggest(
                    statement.type.text if statement.type else "", variants, f"write `{kind}: TYPE {{`; the types are"
                )
                message = (
                    f"there is no type `{statement.type.text}` of {kind}"
                    if statement.type
                    else f"`{kind}` needs a type"
                )
                return self.refuse((statement.type or statement.kind).span, message, advice)
            classes[kind] = variants[statement.type.text]
        if kind in classes:
            block = self.inner_type.declared(self.evaluator, classes[kind], statement, scope)
            self.blocks_made += [block] * (scope.unknown is None)
            return block
        advice = f"write `{kind} = …`" if kind in field_specs(self.cls) else suggest(kind, classes, "it can hold")
        if kind in ("vessel", "loading", "analysis", "check", "constraint") and kind not in field_specs(self.cls):
            advice = f"move it to the top level, or close the brace of `{self.label}` above it"
        return self.refuse(statement.kind.span, f"{self.noun} cannot hold {with_article(f'`{kind}`')} block", advice)

    @property
    def inner_type(self) -> type[Block]:
        return Block

    def _inner_blocks(self, name: str) -> Value:
        spec = inner_specs(self.cls)[name]
        example = stand_in(spec.cls, *spec.variants)
        kinds = {other.cls.keyword for other in inner_specs(self.cls).values()}
        mistyped = (
            s.kind.text for s in self.body.statements if isinstance(s, syntax.Block) and s.kind.text not in kinds
        )
        hidden = self.body.scope.broken_text or any(mistyped)
        blocks = (
            UNKNOWN.standing_for(ListValue((), example)) if hidden else plural(self.body, spec.cls.keyword, example)
        )
        if not spec.single:
            return blocks
        if isinstance(blocks, Missing):
            return blocks.standing_for(example)
        absent = Missing(f"`{self.label}` has no `{name}` ({self.heading.location})", example, left_out=True)
        return blocks.items[0] if isinstance(blocks, ListValue) and blocks.items else absent

    def _read(self, name: str) -> Any:
        value = self.evaluator.force(self.fields[name]) if name in self.fields else self._inner_blocks(name)
        if name not in self._plain:
            spec = field_specs(self.cls).get(name)
            # A blank cell, or a field left out of another block, is missing data and not a choice to do without.
            omitted = (
                isinstance(value, Missing)
                and value.left_out
                and (not spec or value.is_none or Block.has_default_for(self, name))
            )
            if omitted and not (spec and (spec.needed or spec.required or spec.default)):
                return None
            columns = (
                spec.kind.read(value) if spec and isinstance(spec.kind, Columns) and isinstance(value, Table) else ()
            )
            if missing := missing_in(value, *columns):
                raise UnavailableError(missing)
            # An inner block whose fields contradict each other gives Python nothing to work with.
            for block in value.items if isinstance(value, ListValue) and not spec else ():
                if isinstance(block, Block) and (flaw := block.flaw()):
                    raise UnavailableError(flaw)
            self._plain[name] = spec.kind.to_plain(value) if spec else _models(value)
        return self._plain[name]


def _models(blocks: Any) -> Any:
    return tuple(map(_models, blocks.items)) if isinstance(blocks, ListValue) else blocks.model


def refuse_unknown_fields(
    body: Body, known: list[str], holder: str, other_advice: Callable[[str], str] = lambda _: "", noun: str = "field"
) -> None:
    for name, field in body.fields.items():
        if name not in known:
            advice = suggest(name, known) or other_advice(name) or suggest(name, known, f"its {noun}s are")
            body.refuse(field.name, f"{holder} has no {noun} `{name}`", advice)
            body.evaluator.evaluate(field.value, body.scope)


def refuse_requirements(body: Body) -> None:
    for entry in body.entries(lambda statement: isinstance(statement, syntax.Require)):
        advice = "put it in `constraint my_name { … }`, or in a rule's `clause`"
        body.refuse(entry.statement, "a `require` belongs in a constraint or a clause", advice)
