"""A spec's statements, with its imports brought in and its `--set` values in place."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from attrs import evolve, frozen

from spec_engine.language import limits, syntax
from spec_engine.language.diagnostics import Diagnostics, InputError, suggest
from spec_engine.language.interpreter.evaluator import UNREAD_FILE
from spec_engine.language.parsing.parser import parse, parse_expression
from spec_engine.language.source import Source
from spec_engine.readers.files import Files


@frozen
class Override:
    original: syntax.Let
    replacement: syntax.Let


@frozen
class Program:
    sources: tuple[Source, ...]
    statements: tuple[syntax.Statement, ...]
    overrides: tuple[Override, ...] = ()
    is_strict: bool = False
    """An open reservation holds back a pass."""

    @property
    def settings(self) -> dict[str, str]:
        return {one.original.name.text: one.replacement.value.span.text for one in self.overrides}


def read_program(main: Source, files: Files, diagnostics: Diagnostics) -> Program:
    sources = [main]
    seen: set[Path] = set(files.paths)

    parts: dict[Path, tuple[syntax.Statement, ...]] = {}

    def imported(statement: syntax.Import, in_rule: bool, depth: int) -> Iterator[syntax.Statement]:
        try:
            if depth > limits.IMPORT_DEPTH:
                raise InputError(
                    f"imports go {limits.IMPORT_DEPTH} files deep at most", "import these from the main file"
                )
            file = files.named(statement.path.value, statement.span.source)
            path = file.path.resolve()
            # A part of a rule comes into each rule that asks for it, and cannot import in its turn.
            if in_rule:
                if path not in parts:
                    sources.append(file.source())
                    parts[path] = parse(sources[-1], diagnostics)
                yield from parts[path]
            elif path not in seen:
                seen.add(path)
                sources.append(file.source())
                yield from expanded(parse(sources[-1], diagnostics), depth + 1)
        except InputError as error:
            diagnostics.add(error.message, error.span or statement.path.span, error.advice)
            yield syntax.BrokenStatement(statement.span, UNREAD_FILE)

    def expanded(
        statements: Sequence[syntax.Statement], depth: int, in_rule: bool = False
    ) -> Iterator[syntax.Statement]:
        for statement in statements:
            if isinstance(statement, syntax.Import):
                yield from imported(statement, in_rule, depth)
            elif isinstance(statement, syntax.Rule):
                yield evolve(statement, body=tuple(expanded(statement.body, depth, in_rule=True)))
            else:
                yield statement

    statements = tuple(expanded(parse(main, diagnostics), 1))
    return Program(tuple(sources), statements)


def with_settings(program: Program, settings: Mapping[str, str], diagnostics: Diagnostics) -> Program:
    lets = {s.name.text: s for s in program.statements if isinstance(s, syntax.Let) and s.parameters is None}
    overrides = []
    for name, text in settings.items():
        if name not in lets:
            advice = suggest(name, lets, "it has") or "declare it with `let`, and use it in the field"
            diagnostics.add(f"`{name}` cannot be set: the spec has no top-level `let` of that name", None, advice)
            continue
        value = parse_expression(Source(f"--set {name}", text, program.sources[0].folder), diagnostics)
        overrides.append(Override(lets[name], evolve(lets[name], value=value)))
    replaced: dict[syntax.Statement, syntax.Statement] = {
        override.original: override.replacement for override in overrides
    }
    return Program(program.sources, tuple(replaced.get(s, s) for s in program.statements), tuple(overrides))
