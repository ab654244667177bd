"""Errors that name the place and the mend."""

from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher

from attrs import frozen

from spec_engine.language.source import Span

_WIDEST_EXCERPT = 160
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
    message: str
    span: Span | None = None
    advice: str = ""
    note: str = ""

    def __str__(self) -> str:
        lines = [f"error: {self.message}"]
        if span := self.span:
            lines[0] = f"{span.source.shown or span.source.name}:{span.line}:{span.column}: {lines[0]}"
            text, start = span.source.line_text(span.line).replace("\t", " "), span.column - 1
            skipped = max(0, start - _WIDEST_EXCERPT // 2) if len(text) > _WIDEST_EXCERPT else 0
            text, start = text[skipped : skipped + _WIDEST_EXCERPT], start - skipped
            marks = "^" * max(1, min(span.end - span.start, len(text) - start))
            lines += [f"{span.line:5} | {text}".rstrip(), f"{'':5} | {' ' * start}{marks}"]
        lines += [f"   {label}: {text}" for label, text in (("help", self.advice), ("note", self.note)) if text]
        return "\n".join(printable(line) for line in lines)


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
        self.message, self.advice, self.span = message, advice, span


class BadValueError(InputError):
    """A value of the right kind that cannot be used. It is no error in a branch that is not taken."""


class Diagnostics:
    """Collects errors, one for each place, however many rounds of a loop reach it."""

    def __init__(self) -> None:
        self._found: dict[object, Diagnostic] = {}

    def add(self, message: str, span: Span | None, advice: str = "", note: str = "") -> None:
        self._found.setdefault(span or message, Diagnostic(message, span, advice, note))

    def in_order(self) -> list[Diagnostic]:
        return sorted(self._found.values(), key=lambda d: (d.span.source.name, d.span.start) if d.span else ("", 0))

    def raise_any(self) -> None:
        if self._found:
            raise SpecError(self.in_order())


def printable(text: str) -> str:
    """Control characters from a file must not reach a terminal."""
    return "".join(character if character.isprintable() or character == "\n" else " " for character in text)


def as_lines(lines: Iterable[str]) -> str:
    """Each stays one line, so that a line break in the user's text cannot pose as a verdict."""
    return "\n".join(printable(line.replace("\n", " ")) for line in lines)


def closest(word: str, choices: Iterable[str]) -> str | None:
    names, lower = sorted(set(choices) - {word}), word.lower()
    if _OTHER_WORDS.get(lower) in names:
        return _OTHER_WORDS[lower]

    def likeness(name: str) -> float:
        ratio = SequenceMatcher(None, lower, name.lower()).ratio()
        swapped = sorted(lower) == sorted(name.lower())
        return max(ratio, 0.7) if swapped or lower in name.lower().split("_") else ratio

    best = max(names, key=likeness, default=None)
    return best if best is not None and likeness(best) >= 0.66 else None


def suggest(word: str, choices: Iterable[str], listing: str = "", quote: str = "`") -> str:
    """The nearest choice, or else all of them after the words `listing`."""
    names = list(dict.fromkeys(choices))
    if near := closest(word, names):
        return f"did you mean {quote}{near}{quote}?"
    return f"{listing} {joined([f'{quote}{name}{quote}' for name in names], 'and')}" if listing and names else ""


def joined(words: Sequence[str], last: str = "or") -> str:
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def with_article(noun: str) -> str:
    return f"{'an' if noun.lstrip('`')[:1] in 'aeiou' else 'a'} {noun}"
