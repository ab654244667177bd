"""The one layout of a spec. Line breaks and comments stay where the author put them; only spaces change."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from attrs import define, field
from lark import Token

from spec_engine.language.diagnostics import Diagnostic, Diagnostics, SpecError
from spec_engine.language.parsing.parser import parse, tokens
from spec_engine.language.source import Source

_INDENT = "  "
# Types of token, as the grammar names them.
_OPENERS = ("LPAR", "LSQB", "LBRACE")
_CLOSERS = ("RPAR", "RSQB", "RBRACE")
_NO_SPACE_BEFORE = ("COMMA", "COLON", "DOT", "RPAR", "RSQB", "POWER")
_NO_SPACE_AFTER = ("LPAR", "LSQB", "DOT", "POWER")
_ENDS_A_VALUE = ("NAME", "NUMBER", "UNIT", "TEXT", "CONSTANT", *_CLOSERS)
_SIGNS = ("PLUS", "MINUS")
_LEAST_RULE_WIDTH = 3
_SPACES_BEFORE_A_COMMENT = 2


@define
class _Line:
    depth: int = 0
    code: str = ""
    comment: str = ""
    cells: list[str] = field(factory=list)
    """The cells of a table's row. They are all "-" for the line ruled under its header."""

    @property
    def text(self) -> str:
        return _INDENT * self.depth + self.code


def formatted(source: Source) -> str:
    """The text of a spec, laid out. Raises `SpecError` for a syntax error."""
    diagnostics = Diagnostics()
    parse(source, diagnostics)
    diagnostics.raise_any()
    lines = list(_lines(source))
    _align_tables(lines)
    text = "\n".join(_with_comments(lines))
    text = re.sub(r"\n{3,}", "\n\n", text).strip("\n")
    if text:
        text += "\n"
    if _meaning(Source(source.name, text, source.folder)) != _meaning(source):
        raise SpecError([Diagnostic(f"{source.name} cannot be laid out without changing it, so it is left alone")])
    return text


def _meaning(source: Source) -> list[tuple[str, str]]:
    """The type and text of each token, without line breaks that are repeated or stand at either end."""
    found: list[tuple[str, str]] = []
    for token in tokens(source):
        entry = (token.type, str(token))
        if token.type == "_NEWLINE" and (not found or found[-1] == entry):
            continue
        found.append(entry)
    if found and found[-1][0] == "_NEWLINE":
        found.pop()
    return found


def _lines(source: Source) -> Iterator[_Line]:
    by_line: dict[int, list[Token]] = defaultdict(list)
    for token in tokens(source):
        if token.type != "_NEWLINE":
            by_line[token.line or 0].append(token)
    # The depth of the line on which each open bracket stands, so that several on one line indent only once.
    opened: list[int] = []
    last_type = ""
    for number, text in enumerate(source.text.split("\n"), 1):
        line_tokens = by_line[number]
        depth = _depth(line_tokens, opened)
        yield _line(text, line_tokens, depth, last_type)
        for token in line_tokens:
            if token.type in _CLOSERS:
                depth = min(depth, opened.pop())
            elif token.type in _OPENERS:
                opened.append(depth)
            last_type = token.type


def _depth(line_tokens: Sequence[Token], opened: Sequence[int]) -> int:
    """How far a line is indented: one step more than the line of the open bracket, unless it begins by closing that."""
    if not opened:
        return 0
    if line_tokens and line_tokens[0].type in _CLOSERS:
        return opened[-1]
    return opened[-1] + 1


def _line(text: str, line_tokens: Sequence[Token], depth: int, last_type: str) -> _Line:
    """One line, laid out alone. `last_type` is that of the last token before it."""
    code_end = (line_tokens[-1].end_column or 1) - 1 if line_tokens else 0
    rest, mark, comment = text[code_end:].partition("#")
    line = _Line(depth=depth, comment=(mark + comment).rstrip())
    if not line_tokens:
        # The line ruled under a table's header has no tokens.
        line.code = rest.strip()
        if "|" in rest:
            line.cells = ["-"] * (rest.count("|") - 1)
        return line
    line.code = _spaced(line_tokens, last_type)
    if len(line_tokens) > 1 and line_tokens[0].type == line_tokens[-1].type == "VBAR":
        line.cells = _cells(line_tokens, is_header=last_type == "LBRACE")
    return line


def _cells(row: Sequence[Token], is_header: bool) -> list[str]:
    cells: list[list[Token]] = []
    for token in row[:-1]:
        if token.type == "VBAR":
            cells.append([])
        else:
            cells[-1].append(token)
    texts = [_spaced(cell, "VBAR") for cell in cells]
    if is_header:
        # A unit stands apart from its column's name.
        return [text.replace("[", " [") for text in texts]
    return texts


def _spaced(line_tokens: Sequence[Token], last_type: str) -> str:
    """The tokens as text, with one space between them except where they cling together."""
    text = ""
    is_glued = True
    for token in line_tokens:
        follows_a_value = last_type in _ENDS_A_VALUE
        clings = (
            token.type in _NO_SPACE_BEFORE
            or (token.type in ("LPAR", "LSQB") and follows_a_value)
            or (token.type == "UNIT" and token == "°")
        )
        # Closing up `2 m ^ 2` would make the power the unit's.
        is_apart = token.type == "POWER" and last_type == "UNIT"
        if is_apart or not (is_glued or clings):
            text += " "
        text += str(token)
        is_glued = token.type in _NO_SPACE_AFTER or (token.type in _SIGNS and not follows_a_value)
        last_type = token.type
    return text


def _align_tables(lines: Sequence[_Line]) -> None:
    """Line up the cells of each table. Blank lines and comments do not end one."""
    for is_table, run in groupby(lines, lambda line: bool(line.cells) or not line.code):
        if is_table:
            _align([line for line in run if line.cells])


def _align(rows: Sequence[_Line]) -> None:
    widths: dict[int, int] = defaultdict(int)
    for row in rows:
        for column, cell in enumerate(row.cells):
            widths[column] = max(widths[column], _LEAST_RULE_WIDTH if cell == "-" else len(cell))
    for row in rows:
        cells = [cell.ljust(widths[column], "-" if cell == "-" else " ") for column, cell in enumerate(row.cells)]
        row.code = f"| {' | '.join(cells)} |"


def _with_comments(lines: Sequence[_Line]) -> Iterator[str]:
    """The text of each line with its comment. The comments that end a run of lines start in one column."""
    for is_trailing, group in groupby(lines, lambda line: bool(line.code and line.comment)):
        run = list(group)
        width = 0
        if is_trailing:
            width = max(len(line.text) for line in run) + _SPACES_BEFORE_A_COMMENT
        for line in run:
            yield (line.text.ljust(width) + line.comment).rstrip()
