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
# A statement goes on past a line end if the next line starts so, or if this one ends so.
_CONTINUATION = re.compile(r"\s*(\{|then\b|else\b|and\b|or\b|within\b|[-+*/])")
_UNFINISHED = re.compile(r"([-+*/=<>]|\b(then|else|and|or))\s*$")
# How far past a brace to look for the bar that starts a table.
_TABLE_LOOKAHEAD = 400
CLOSERS = {"(": ")", "[": "]", "{": "}"}


@frozen
class Surroundings:
    """What a place in the text lies in."""

    statement_start: int
    open_brackets: tuple[int, ...]
    """Where the brackets and braces that are still open were opened, outermost first."""


@frozen
class _OpenBracket:
    place: int
    outer_statement_start: int | None
    """The start of the statement that it interrupts, if it is a brace that holds statements of its own."""


def code_only(text: str) -> str:
    """The text with comments blanked, and with what is inside quotes made harmless."""
    return _NOT_CODE.sub(_blanked, text)


def _blanked(found: re.Match[str]) -> str:
    length = len(found[0])
    if found[0].startswith("#"):
        return " " * length
    return '"' + "_" * (length - 2) + '"'


def surroundings(code: str, place: int) -> Surroundings:
    """The statement and the brackets that `place` lies in. `code` is text that has been through `code_only`."""
    opened: list[_OpenBracket] = []
    start = 0
    for match in _PUNCTUATION.finditer(code):
        character = match[0]
        at = match.start()
        if at >= place:
            break
        if character == "{" and not _starts_a_table(code, at):
            opened.append(_OpenBracket(at, start))
            start = at + 1
        elif character in CLOSERS:
            opened.append(_OpenBracket(at, None))
        elif character in ")]}":
            outer_start = opened.pop().outer_statement_start if opened else None
            if outer_start is not None:
                start = outer_start
        elif not opened or opened[-1].outer_statement_start is not None:
            start = at + 1
    while start < place and code[start].isspace():
        start += 1
    return Surroundings(start, tuple(bracket.place for bracket in opened))


def _starts_a_table(code: str, brace: int) -> bool:
    return bool(re.match(r"\s*\|", code[brace + 1 : brace + _TABLE_LOOKAHEAD]))


def cut_out(text: str, place: int, removed: dict[int, str]) -> str | None:
    """The text without the statement at `place`, or None where the shape of what follows is past guessing.

    A null marks the cut. The text of a statement that goes whole is put in `removed`, under its start.
    """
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
    if end <= start:
        return None
    return text[:start] + "\0".ljust(end - start) + text[end:]


def _statement_end(code: str, start: int, place: int) -> int:
    """The likeliest end of the statement from `start`, which has an error at `place`."""
    opened: list[str] = []
    for match in _PUNCTUATION.finditer(code, start):
        character = match[0]
        at = match.start()
        if character in CLOSERS:
            opened.append(character)
        elif character == "}":
            if "{" not in opened:
                return at
            # A brace also closes the brackets that were left open inside it.
            while opened.pop() != "{":
                pass
        elif character == ",":
            if not opened and at > place:
                return at
        elif character in ")]":
            if opened and opened[-1] != "{":
                opened.pop()
        elif "{" not in opened:
            carries_on = opened or _CONTINUATION.match(code, at) or _UNFINISHED.search(code[start:at])
            if _NEXT_STATEMENT.match(code, at) or not carries_on:
                return at
    return len(code)
