"""Cutting a statement with a syntax error out of the text. Every other character keeps its place."""

import re

from attrs import frozen

_NOT_CODE = re.compile(r'"(?:\\.|[^"\\\n])*"|#[^\n]*')
_DEFINITION = re.compile(
    r"(let\s+\w+\s*(\([\w\s,]*\))?|(?!let\b|require\b|for\b|if\b|rule\b|import\b)[^\W\d]\w*)\s*=(?!=)"
)
_NEXT_STATEMENT = re.compile(r"\n\s*(let\s|require\s|rule\s|import\s|\}|\w+[ \t]+[\w\"]+[^\n()\[\]]*\{|\w+[ \t]*\{)")
# A comma before a digit is a decimal comma, and parts no statements.
_PUNCTUATION = re.compile(r"[(\[{}\])\n]|,(?!\s*[\d.])")
CLOSERS = {"(": ")", "[": "]", "{": "}"}


@frozen
class Surroundings:
    statement_start: int
    open_brackets: tuple[int, ...]
    """Where the brackets and braces that are still open were opened, outermost first."""


def code_only(text: str) -> str:
    """The text with comments blanked, and with what is inside quotes made harmless."""
    return _NOT_CODE.sub(lambda m: " " * len(m[0]) if m[0][0] == "#" else f'"{"_" * (len(m[0]) - 2)}"', text)


def surroundings(code: str, place: int) -> Surroundings:
    # For each open bracket: its place, and the start of the statement that it interrupts, if it holds statements.
    opened: list[tuple[int, int | None]] = []
    start = 0
    for match in _PUNCTUATION.finditer(code):
        character, at = match[0], match.start()
        if at >= place:
            break
        if character in CLOSERS:
            holds_statements = character == "{" and not re.match(r"\s*\|", code[at + 1 : at + 400])
            opened.append((at, start if holds_statements else None))
            start = at + 1 if holds_statements else start
        elif character in ")]}":
            outer = opened.pop()[1] if opened else None
            start = start if outer is None else outer
        elif not opened or opened[-1][1] is not None:
            start = at + 1
    while start < place and code[start].isspace():
        start += 1
    return Surroundings(start, tuple(at for at, _ in opened))


def cut_out(text: str, place: int, removed: dict[int, str]) -> str | None:
    """The text without the statement at `place`, or None where the shape of what follows is past guessing."""
    code = code_only(text)
    around = surroundings(code, place)
    start = around.statement_start
    if start >= len(code) or code[start] == "}":
        return None
    end = _statement_end(code, start, place)
    if place >= len(code) and any(code[at] == "{" for at in around.open_brackets):
        return None
    definition = _DEFINITION.match(code, start, end)
    # The name is kept if the fault lies in its value, and no second field has run into that.
    in_value = definition and definition.end() <= place and not _DEFINITION.match(code, place, end)
    if definition and in_value and definition.end() < end and "\0" not in code[start:end]:
        start = definition.end()
    else:
        removed[start] = text[start:end]
    return text[:start] + "\0".ljust(end - start) + text[end:] if end > start else None


def _statement_end(code: str, start: int, place: int) -> int:
    opened: list[str] = []
    for match in _PUNCTUATION.finditer(code, start):
        character, at = match[0], match.start()
        if character in CLOSERS:
            opened.append(character)
        elif character == "}":
            if "{" not in opened:
                return at
            del opened[len(opened) - 1 - opened[::-1].index("{") :]
        elif character == ",":
            if not opened and at > place:
                return at
        elif character != "\n":
            opened = opened[:-1] if opened and opened[-1] != "{" else opened
        elif "{" not in opened:
            carries_on = re.compile(r"\s*(\{|then\b|else\b|and\b|or\b|within\b|[-+*/])").match(code, at)
            carries_on = carries_on or re.search(r"([-+*/=<>]|\b(then|else|and|or))\s*$", code[start:at])
            if _NEXT_STATEMENT.match(code, at) or not (opened or carries_on):
                return at
    return len(code)
