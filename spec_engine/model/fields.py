"""How a block's class declares its fields. Errors, `mspec describe` and reports are all made from these."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar, dataclass_transform

import attrs
from attrs import frozen

from spec_engine.language.diagnostics import with_article
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import Kind, Reference
from spec_engine.language.source import Span
from spec_engine.language.values import UNKNOWN, AnyBlock, ListValue, Missing, Record, Value

_KEY = "mspec"
_Class = TypeVar("_Class", bound=type)


@frozen
class FieldSpec:
    """What a block's class declares of one field."""

    kind: Kind
    help: str
    required: bool = False
    default: Callable[[Any], Any] | None = None
    """A function of the block that gives the plain value, when the field is left out."""
    default_text: str = ""
    needed: bool = False
    """Whatever reads it is incomplete if it is left out. Any other field with no default then reads as None."""
    strict: bool = False
    """The same as `Model.is_strict`, for this field alone."""


@frozen
class InnerSpec:
    """What a block's class declares of one kind of inner block."""

    cls: type[Model]
    single: bool
    variants: tuple[type[Model], ...] = ()


@frozen
class Fault:
    """A mistake that lies between a block's fields."""

    field: str
    message: str
    advice: str = ""
    place: Span | None = None
    """Where it lies, if that is in another block or in a file. With no place and no field, it is at the heading."""


class UnavailableError(Exception):
    """Python code read a value that is missing. Whatever it was working out is missing for the same cause."""

    def __init__(self, missing: Missing) -> None:
        super().__init__(missing.cause)
        self.missing = missing


class Model:
    """A block as Python sees it: plain SI values, each evaluated when it is first read.

    Reading lazily means that a block depends only on the fields that it uses, so a vessel's weight may come from
    the hydrostatics of that vessel's hull.
    """

    keyword: ClassVar[str]
    """The kind or type that a spec writes for it."""
    variant: ClassVar[str] = ""
    """What follows the colon, for a kind of block that has several types."""
    refused: ClassVar[dict[str, str]] = {}
    """Fields that an author may expect, and why they do not exist."""
    named: ClassVar[bool] = True
    is_strict: ClassVar[bool] = False
    """Rules fill in its fields that are left out, so a field that is written must have a value."""
    holds_requirements: ClassVar[bool] = False
    label: str
    _read: Callable[[str], Any]
    _place: Callable[[str], Span]
    inner_in_order: Callable[[], list[Any]]
    """The inner blocks of every kind, as they are written."""

    def faults(self) -> Iterator[Fault]:
        """The mistakes that lie between the block's fields."""
        return iter(())

    def doubts(self) -> Iterator[Doubt]:
        """What may be wrong in a top-level block, though it is no mistake. Each reaches whatever reads its subject."""
        return iter(())

    def place_of(self, field: str = "") -> Span:
        """The place of a field's value, or else the block's heading."""
        return self._place(field)

    def name_of(self, inner: Model) -> str:
        """An inner block's name, without this block's before it."""
        return inner.label.removeprefix(f"{self.label}.")

    def is_written(self, field: str) -> bool:
        return self._place(field) != self._place("")

    def supplied(self, name: str) -> Value | None:
        """What stands for the inner blocks `name`, where a file takes their place."""
        return None

    @classmethod
    def noun(cls) -> str:
        return f"a {cls.variant} `{cls.keyword}` block" if cls.variant else with_article(cls.keyword)

    @classmethod
    def example_members(cls) -> dict[str, Value]:
        """An unknown value of the right kind for each field and each kind of inner block."""
        members: dict[str, Value] = {
            name: UNKNOWN.standing_for(spec.kind.example()) for name, spec in field_specs(cls).items()
        }
        for name, spec in inner_specs(cls).items():
            example = stand_in(spec.cls, *spec.variants)
            members[name] = UNKNOWN.standing_for(example if spec.single else ListValue((), example))
        return members

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name in field_specs(type(self)) or name in inner_specs(type(self)):
                return self._read(name)
            raise AttributeError(name)


@dataclass_transform(kw_only_default=True)
def model(cls: _Class) -> _Class:
    """Make a subclass of `Model` a kind of block. Its docstring is what `mspec describe` shows."""
    return attrs.define(cls, slots=False, eq=False, repr=False, kw_only=True)


def required(kind: Kind, help: str) -> Any:
    """A field that must be written."""
    return attrs.field(metadata={_KEY: FieldSpec(kind, help, required=True)})


def optional(kind: Kind, help: str, needed: bool = False, strict: bool = False) -> Any:
    """A field that reads as None if it is left out. `FieldSpec` says what `needed` and `strict` change."""
    return attrs.field(default=None, metadata={_KEY: FieldSpec(kind, help, needed=needed, strict=strict)})


def defaulted(kind: Kind, help: str, default: Any, text: str = "") -> Any:
    """A field with a default: a plain value, or a function of the block, in which case `text` describes it."""
    function = default if callable(default) else lambda _: default
    spec = FieldSpec(kind, help, default=function, default_text=text)
    return attrs.field(default=attrs.Factory(function, takes_self=True), metadata={_KEY: spec})


def inner(cls: type[Model], single: bool = False, variants: tuple[type[Model], ...] = ()) -> Any:
    """Inner blocks of a kind, as a tuple; with `single`, the one block or None."""
    return attrs.field(default=None if single else (), metadata={_KEY: InnerSpec(cls, single, variants)})


def reference(cls: type[Model], *variants: type[Model]) -> Reference:
    """The kind of a field that names a block of this class."""
    return Reference(cls.keyword, cls.noun(), lambda: stand_in(cls, *variants))


def or_missing(read: Callable[[], Any]) -> Any:
    """What `read` gives, or the missing value that stops it."""
    try:
        return read()
    except UnavailableError as error:
        return error.missing


def stand_in(cls: type[Model], *variants: type[Model]) -> Value:
    """A value in the place of a block that is not known, so that what is asked of it can still be checked."""
    members: dict[str, Value] = {}
    # Where several declare one name, the class itself wins, and then the earliest variant.
    for one in (*reversed(variants), cls):
        members.update(one.example_members())
    record = AnyBlock if inner_specs(cls) else Record
    return record(cls.keyword, cls.keyword, members)


def field_specs(cls: type) -> dict[str, FieldSpec]:
    return _specs(cls, FieldSpec)


def inner_specs(cls: type) -> dict[str, InnerSpec]:
    return _specs(cls, InnerSpec)


@cache
def _specs(cls: type, sort: type) -> dict[str, Any]:
    declared = {field.name: field.metadata.get(_KEY) for field in attrs.fields(cls)}
    return {name: spec for name, spec in declared.items() if isinstance(spec, sort)}
