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
_OPENERS, _CLOSERS = ("LPAR", "LSQB", "LBRACE"), ("RPAR", "RSQB", "RBRACE")
_ENDS_A_VALUE = ("NAME", "NUMBER", "UNIT", "TEXT", "CONSTANT", *_CLOSERS)
_SIGNS = ("PLUS", "MINUS")


@define
class _Line:
    depth: int = 0
    code: str = ""
    comment: str = ""
    cells: list[str] = field(factory=list)
    """Those of a table's row. They are all "-" for the line ruled under its header."""

    @property
    def text(self) -> str:
        return _INDENT * self.depth + self.code


def formatted(source: Source) -> str:
    """Raises `SpecError` for a syntax error."""
    parse(source, diagnostics := Diagnostics())
    diagnostics.raise_any()
    lines = list(_lines(source))
    _align_tables(lines)
    text = re.sub(r"\n{3,}", "\n\n", "\n".join(_with_comments(lines))).strip("\n")
    text += "\n" * bool(text)
    if _meaning(Source(source.name, text, source.folder)) != _meaning(source):
        raise SpecError([Diagnostic(f"{source.name} cannot be laid out without changing it, so it is left alone")])
    return text


def _meaning(source: Source) -> list[tuple[str, str]]:
    found = [(token.type, str(token)) for token in tokens(source)]
    once = [token for (kind, _), run in groupby(found) for token in list(run)[: 1 if kind == "_NEWLINE" else None]]
    return [token for place, token in enumerate(once) if token[0] != "_NEWLINE" or 0 < place < len(once) - 1]


def _lines(source: Source) -> Iterator[_Line]:
    by_line: dict[int, list[Token]] = defaultdict(list)
    for token in tokens(source):
        by_line[token.line or 0] += [token] * (token.type != "_NEWLINE")
    # The depth of the line on which each open bracket stands, so that several on one line indent only once.
    opened: list[int] = []
    last = ""
    for number, text in enumerate(source.text.split("\n"), 1):
        own = by_line[number]
        code, mark, comment = text[(own[-1].end_column or 1) - 1 if own else 0 :].partition("#")
        line = _Line(
            opened[-1] + (not own or own[0].type not in _CLOSERS) if opened else 0, "", (mark + comment).rstrip()
        )
        if not own and "|" in code:
            line.cells = ["-"] * (code.count("|") - 1)
        elif own and own[0].type == own[-1].type == "VBAR" and len(own) > 1:
            line.cells = _cells(own, is_header=last == "LBRACE")
        line.code = _spaced(own, last) if own else code.strip()
        yield line
        depth = line.depth
        for token in own:
            if token.type in _CLOSERS:
                depth = min(depth, opened.pop())
            opened += [depth] * (token.type in _OPENERS)
            last = token.type


def _cells(row: Sequence[Token], is_header: bool) -> list[str]:
    cells: list[list[Token]] = []
    for token in row[:-1]:
        cells += [[]] if token.type == "VBAR" else []
        cells[-1] += [token] * (token.type != "VBAR")
    return [_spaced(cell, "VBAR").replace("[", " [" if is_header else "[") for cell in cells]


def _spaced(line: Sequence[Token], last: str) -> str:
    text, is_glued = "", True
    for token in line:
        follows_a_value = last in _ENDS_A_VALUE
        clings = (
            token.type in ("COMMA", "COLON", "DOT", "RPAR", "RSQB", "POWER")
            or (token.type in ("LPAR", "LSQB") and follows_a_value)
            or (token.type == "UNIT" and token == "°")
        )
        # Closing up `2 m ^ 2` would make the power the unit's.
        is_apart = token.type == "POWER" and last == "UNIT"
        text += f" {token}" if is_apart or not (is_glued or clings) else str(token)
        is_glued = token.type in ("LPAR", "LSQB", "DOT", "POWER") or (token.type in _SIGNS and not follows_a_value)
        last = token.type
    return text


def _align_tables(lines: Sequence[_Line]) -> None:
    for is_table, run in groupby(lines, lambda line: bool(line.cells) or not line.code):
        rows, widths = [line for line in run if line.cells and is_table], defaultdict[int, int](int)
        for row in rows:
            for column, cell in enumerate(row.cells):
                widths[column] = max(widths[column], 3 if cell == "-" else len(cell))
        for row in rows:
            cells = (cell.ljust(widths[n], "-" if cell == "-" else " ") for n, cell in enumerate(row.cells))
            row.code = f"| {' | '.join(cells)} |"


def _with_comments(lines: Sequence[_Line]) -> Iterator[str]:
    """The comments that end a run of lines start in one column."""
    for is_trailing, group in groupby(lines, lambda line: bool(line.code and line.comment)):
        run = list(group)
        width = max(len(line.text) for line in run) + 2 if is_trailing else 0
        yield from ((line.text.ljust(width) + line.comment).rstrip() for line in run)
