"""Errors that name the place and the mend."""

from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher

from attrs import frozen

from spec_engine.language.source import Span

_WIDEST_EXCERPT = 160
# How alike two words must be, from 0 to 1, for one to be offered in place of the other.
_LEAST_LIKENESS = 0.66
# The likeness granted to a word with its letters swapped, or to one part of a longer name.
_LIKENESS_OF_A_SLIP = 0.7
# What engineers type for a word of the language, where spelling alone would not find it.
_OTHER_WORDS = {
    "draft": "draught",
    "drafts": "draughts",
    "center": "centre",
    "beam": "breadth",
    "width": "breadth",
    "weight": "mass",
    "displacement": "mass",
    "cg": "cog",
    "centre_of_gravity": "cog",
    "position": "at",
    "location": "at",
    "density": "water_density",
    "rho": "water_density",
    "dwt": "deadweight",
    "ship": "vessel",
    "condition": "loading",
    "loadcase": "loading",
    "load_case": "loading",
    "vcg": "kg",
    "vcb": "kb",
    "gmt": "gm",
    "gz_max": "max_gz",
    "angles": "heels",
    "log": "ln",
    "len": "count",
    "g": "gravity",
    "units": "unit",
    "scale": "unit",
}


@frozen
class Diagnostic:
    """One error, as the user is shown it."""

    message: str
    span: Span | None = None
    advice: str = ""
    note: str = ""

    def __str__(self) -> str:
        if span := self.span:
            file_name = span.source.shown or span.source.name
            lines = [f"{file_name}:{span.line}:{span.column}: error: {self.message}", *_excerpt(span)]
        else:
            lines = [f"error: {self.message}"]
        if self.advice:
            lines.append(f"   help: {self.advice}")
        if self.note:
            lines.append(f"   note: {self.note}")
        return "\n".join(printable(line) for line in lines)


def _excerpt(span: Span) -> list[str]:
    """The line on which the span starts, and a line of carets under the span."""
    text = span.source.line_text(span.line).replace("\t", " ")
    start = span.column - 1
    if len(text) > _WIDEST_EXCERPT:
        skipped = max(0, start - _WIDEST_EXCERPT // 2)
        text = text[skipped : skipped + _WIDEST_EXCERPT]
        start -= skipped
    carets = "^" * max(1, min(span.end - span.start, len(text) - start))
    return [f"{span.line:5} | {text}".rstrip(), f"{'':5} | {' ' * start}{carets}"]


class SpecError(Exception):
    """The spec, or a file that it reads, is wrong. `diagnostics` holds every error found."""

    def __init__(self, diagnostics: Sequence[Diagnostic]) -> None:
        super().__init__(diagnostics)
        self.diagnostics = tuple(diagnostics)

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.diagnostics))


class InputError(Exception):
    """One mistake. Without a `span`, it is placed at the expression being evaluated."""

    def __init__(self, message: str, advice: str = "", span: Span | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.advice = advice
        self.span = span


class BadValueError(InputError):
    """A value of the right kind that cannot be used. It is no error in a branch that is not taken."""


class Diagnostics:
    """Collects errors, one for each place, however many rounds of a loop reach it."""

    def __init__(self) -> None:
        self._found: dict[object, Diagnostic] = {}

    def add(self, message: str, span: Span | None, advice: str = "", note: str = "") -> None:
        self._found.setdefault(span or message, Diagnostic(message, span, advice, note))

    def in_order(self) -> list[Diagnostic]:
        return sorted(self._found.values(), key=_place_of)

    def raise_any(self) -> None:
        if self._found:
            raise SpecError(self.in_order())


def _place_of(diagnostic: Diagnostic) -> tuple[str, int]:
    if diagnostic.span is None:
        return "", 0
    return diagnostic.span.source.name, diagnostic.span.start


def printable(text: str) -> str:
    """The text with its control characters blanked, as those from a file must not reach a terminal."""
    return "".join(character if character.isprintable() or character == "\n" else " " for character in text)


def as_lines(lines: Iterable[str]) -> str:
    """The lines as one text. Each stays one line, so that a break in the user's text cannot pose as a verdict."""
    return "\n".join(printable(line.replace("\n", " ")) for line in lines)


def closest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that the author most likely meant by `word`, if any is near enough."""
    names = sorted(set(choices) - {word})
    typed = word.lower()
    if _OTHER_WORDS.get(typed) in names:
        return _OTHER_WORDS[typed]
    best = max(names, key=lambda name: _likeness(typed, name.lower()), default=None)
    if best is None or _likeness(typed, best.lower()) < _LEAST_LIKENESS:
        return None
    return best


def _likeness(typed: str, name: str) -> float:
    ratio = SequenceMatcher(None, typed, name).ratio()
    has_the_same_letters = sorted(typed) == sorted(name)
    if has_the_same_letters or typed in name.split("_"):
        return max(ratio, _LIKENESS_OF_A_SLIP)
    return ratio


def suggest(word: str, choices: Iterable[str], listing: str = "", quote: str = "`") -> str:
    """The nearest choice, or else all of them after the words `listing`."""
    names = list(dict.fromkeys(choices))
    if near := closest(word, names):
        return f"did you mean {quote}{near}{quote}?"
    if not listing or not names:
        return ""
    quoted = [f"{quote}{name}{quote}" for name in names]
    return f"{listing} {joined(quoted, 'and')}"


def joined(words: Sequence[str], last: str = "or") -> str:
    """The words as prose lists them: "a, b or c"."""
    if len(words) <= 1:
        return "".join(words)
    return f"{', '.join(words[:-1])} {last} {words[-1]}"


def with_article(noun: str) -> str:
    first_letter = noun.lstrip("`")[:1]
    article = "an" if first_letter in "aeiou" else "a"
    return f"{article} {noun}"
