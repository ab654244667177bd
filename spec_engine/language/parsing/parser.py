"""From text to the syntax tree, going on past syntax errors."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

from lark import Lark, Token, UnexpectedInput, UnexpectedToken
from lark.lark import PostLex
from platformdirs import user_cache_path

from spec_engine.language import limits, syntax
from spec_engine.language.diagnostics import Diagnostics
from spec_engine.language.parsing.recovery import code_only, cut_out
from spec_engine.language.parsing.syntax_errors import explain
from spec_engine.language.parsing.tree_builder import TreeBuilder
from spec_engine.language.source import Source, Span
from spec_engine.prepared import digest_of
from spec_engine.shipped import shipped_folder

_MOST_SYNTAX_ERRORS = 30
# The dashes and spaces of text that was pasted from a document, and what each stands for.
_PLAIN = dict.fromkeys("−–‑", "-") | dict.fromkeys("\u00a0\u202f\u2009\u200b\u2060\ufeff", " ")
_PASTED = re.compile(rf'(?P<kept>"(?:\\.|[^"\\\n])*"|#[^\n]*)|(?P<quoted>["“„”][^"“„”\n]*["“”])|[{"".join(_PLAIN)}]')


class _JoinBracketedLines(PostLex):
    """Drops the line ends inside round and square brackets."""

    always_accept = ("_NEWLINE",)

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        brackets = ["{"]
        for token in stream:
            if token.type in ("LPAR", "LSQB", "LBRACE"):
                brackets.append(token)
            elif token.type in ("RPAR", "RSQB", "RBRACE") and len(brackets) > 1:
                brackets.pop()
            if token.type != "_NEWLINE" or brackets[-1] == "{":
                yield token


@cache
def _lark() -> Lark:
    grammar = shipped_folder("grammar").joinpath("mspec.lark").read_text(encoding="utf-8")
    make_parser = partial(
        Lark,
        grammar,
        parser="lalr",
        start=["start", "lone_expression"],
        postlex=_JoinBracketedLines(),
        propagate_positions=True,
    )
    # Lark's own choice of folder is shared with other users.
    with suppress(OSError):
        return make_parser(cache=str(user_cache_path("mspec", ensure_exists=True) / "parser"))
    return make_parser()


@cache
def parser_digest() -> str:
    """A digest of all that decides which tree a text gives: the grammar, this package, and the tree's classes."""
    package = Path(__file__).parent
    classes = [package.parent / "syntax.py", package.parent / "source.py"]
    return digest_of(shipped_folder("grammar") / "mspec.lark", *sorted(package.glob("*.py")), *classes)


def parse(source: Source, diagnostics: Diagnostics) -> tuple[syntax.Statement, ...]:
    """A file's statements. One with a syntax error is reported and cut out, so that a run finds the others too."""
    text = as_typed(source.text)
    unreadable = (syntax.BrokenStatement(Span(source, 0, 0), source.text),)
    if _is_too_large(source, text, diagnostics):
        return unreadable
    removed: dict[int, str] = {}
    for _ in range(_most_errors(text)):
        try:
            return TreeBuilder(source, removed).transform(_lark().parse(text, start="start"))
        except UnexpectedInput as error:
            place = _report(error, source, text, diagnostics)
        mended = cut_out(text, place, removed)
        if mended is None or mended == text:
            break
        text = mended
    return unreadable


def parse_expression(source: Source, diagnostics: Diagnostics) -> syntax.Expression:
    text = as_typed(source.text)
    try:
        return TreeBuilder(source, {}).transform(_lark().parse(text, start="lone_expression"))
    except UnexpectedInput as error:
        _report(error, source, text, diagnostics)
        return syntax.Broken(Span(source, 0, len(text)))


def _most_errors(text: str) -> int:
    """How many syntax errors to look for. Each takes a parse of its own, so a long file gets fewer."""
    return max(2, min(_MOST_SYNTAX_ERRORS, limits.SPEC_CHARACTERS // (1 + len(text))))


def as_typed(text: str) -> str:
    """The text with pasted quotes, dashes and spaces made plain. Every character keeps its place."""

    def plain(found: re.Match[str]) -> str:
        if found["kept"]:
            return found[0]
        if found["quoted"]:
            return f'"{found[0][1:-1]}"'
        return _PLAIN[found[0]]

    # A null marks an error that has been reported already, so one in the file must not pass for it.
    return _PASTED.sub(plain, text).replace("\0", "\ufffd")


def tokens(source: Source) -> Iterator[Token]:
    """The tokens of a spec that has no syntax error."""
    return _lark().parse_interactive(as_typed(source.text), start="start").iter_parse()


def _is_too_large(source: Source, text: str, diagnostics: Diagnostics) -> bool:
    if len(text) > limits.SPEC_CHARACTERS:
        message = f"this file has {len(text):,} characters, and the limit is {limits.SPEC_CHARACTERS:,}"
        diagnostics.add(message, Span(source, 0, 1), "move its tables to CSV files")
        return True
    depth = 0
    for bracket in re.finditer(r"[(\[{}\])]", code_only(text)):
        depth += 1 if bracket[0] in "([{" else -1
        if depth > limits.NESTING:
            message = f"this is nested too deeply: the limit is {limits.NESTING} brackets"
            diagnostics.add(message, Span(source, *bracket.span()), "split it with `let`s")
            return True
    return False


def _report(error: UnexpectedInput, source: Source, text: str, diagnostics: Diagnostics) -> int:
    """Report Lark's error in an engineer's words, and give its place in the text."""
    is_at_the_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    place = len(text) if is_at_the_end else error.pos_in_stream or 0
    # The parser's errors and the lexer's have different names for what could have come.
    expected = getattr(error, "expected", None) or getattr(error, "allowed", None) or set()
    fault = explain(text, place, set(expected))
    diagnostics.add(fault.message, Span(source, fault.start, fault.end), fault.advice)
    return place
