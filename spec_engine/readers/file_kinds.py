"""The kinds of a file's name, and of its content once that is read."""

from typing import Any

from attrs import frozen

from spec_engine.language.kinds import Kind, Words
from spec_engine.language.source import Span
from spec_engine.language.values import Record, Text, Value

NamedFile = tuple[str, Span | None]
"""A path as it was written, and where."""


class FileName(Words):
    """A path, which keeps the place where it was written, since it is relative to that file."""

    def to_plain(self, value: Text) -> Any:
        return value.value, value.origin


class _Content(Record):
    def __init__(self, kind: "Sealed", content: Any) -> None:
        super().__init__(kind.one, kind.words.removeprefix("a "), {})
        self.content = content


@frozen
class Sealed(Kind):
    """What a file holds, which only Python looks into."""

    words: str
    one: str
    advice: str

    @property
    def noun(self) -> str:
        return self.words

    def example(self) -> Value:
        return _Content(self, None)

    def admit(self, value: Value, subject: str) -> Value:
        if not isinstance(value, _Content) or value.kind != self.one:
            raise self.refusal(value, subject, self.advice)
        return value

    def to_plain(self, value: _Content) -> Any:
        return value.content

    def from_plain(self, plain: Any, label: str) -> Value:
        return _Content(self, plain)
