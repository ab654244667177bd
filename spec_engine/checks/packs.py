"""The rule packs that come with the program."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from functools import cache, partial
from pathlib import Path

from attrs import evolve, frozen

from spec_engine.language import syntax
from spec_engine.language.diagnostics import Diagnostics
from spec_engine.language.parsing.parser import parse, parser_digest
from spec_engine.language.source import Source
from spec_engine.prepared import digest_of, prepared
from spec_engine.shipped import shipped_folder


@frozen
class Pack:
    sources: tuple[Source, ...]
    """Its own file, then the parts that it imports."""
    statements: tuple[syntax.Statement, ...]


def _folder() -> Path:
    return shipped_folder("specs") / "rules"


@cache
def pack_files() -> dict[str, Path]:
    """Each pack by its dotted name: `imo.marpol` is `imo/marpol.mspec`.

    The folder `imo/marpol` holds its parts, and `parts` holds those that packs share.
    """
    found = sorted(_folder().rglob("*.mspec"))
    paths = (path for path in found if path.parent.name != "parts" and path.parent.with_suffix(".mspec") not in found)
    return {".".join(path.relative_to(_folder()).with_suffix("").parts): path for path in paths}


@cache
def _parsed(path: Path) -> Pack:
    """One file as it stands, without the parts that it imports. It is parsed once on a machine."""
    text = path.read_text("utf-8")
    return prepared(partial(_parse, path, text), "rule pack", str(path), text, parser_digest(), digest_of(__file__))


def _parse(path: Path, text: str) -> Pack:
    source = Source(path.relative_to(_folder()).as_posix(), text, path.parent, shipped=True)
    diagnostics = Diagnostics()
    statements = parse(source, diagnostics)
    diagnostics.raise_any()
    return Pack((source,), statements)


@cache
def read_pack(name: str) -> Pack:
    read: dict[Path, Pack] = {}

    def statements_of(path: Path) -> tuple[syntax.Statement, ...]:
        read[path] = _parsed(path)
        return tuple(with_parts(read[path].statements, path.parent))

    def with_parts(statements: Sequence[syntax.Statement], folder: Path) -> Iterator[syntax.Statement]:
        for statement in statements:
            if isinstance(statement, syntax.Import):
                yield from statements_of(Path(os.path.normpath(folder / statement.path.value)))
            elif isinstance(statement, syntax.Rule):
                yield evolve(statement, body=tuple(with_parts(statement.body, folder)))
            else:
                yield statement

    statements = statements_of(pack_files()[name])
    return Pack(tuple(part.sources[0] for part in read.values()), statements)


@cache
def packs_digest() -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(_folder().rglob("*.mspec")))).hexdigest()


def pack_rules(name: str) -> dict[str, syntax.Rule]:
    return {f"{name}.{rule.name.text}": rule for rule in read_pack(name).statements if isinstance(rule, syntax.Rule)}


def shipped_rules() -> dict[str, syntax.Rule]:
    return {name: rule for pack in pack_files() for name, rule in pack_rules(pack).items()}
