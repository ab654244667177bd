"""Files and places in them."""

import re
from bisect import bisect_right
from functools import cached_property
from pathlib import Path

from attrs import frozen


@frozen(eq=False)
class Source:
    """The text of one file."""

    name: str
    """How results name the file: relative to the spec, so that they are the same on every machine."""
    text: str
    folder: Path
    """What paths written in the file are relative to."""
    shown: str = ""
    """How errors name the file, if not by `name`: as the user would open it."""
    shipped: bool = False
    """It is one of the rule books that come with mspec."""

    @cached_property
    def line_starts(self) -> list[int]:
        return [0, *(line_end.end() for line_end in re.finditer("\n", self.text))]

    def line_text(self, line: int) -> str:
        start = self.line_starts[line - 1]
        end = self.text.find("\n", start)
        return self.text[start:] if end < 0 else self.text[start:end]


@frozen
class Span:
    """A stretch of a file's text, from the character at `start` to the one before `end`."""

    source: Source
    start: int
    end: int

    @property
    def line(self) -> int:
        return bisect_right(self.source.line_starts, self.start)

    @property
    def column(self) -> int:
        return self.start - self.source.line_starts[self.line - 1] + 1

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def location(self) -> str:
        return f"{self.source.name}:{self.line}"

    def holds(self, other: "Span") -> bool:
        return self.source is other.source and self.start <= other.start and other.end <= self.end
