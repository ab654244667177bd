"""The files that belong to a spec, whether or not this run has read them."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from spec_engine.language.diagnostics import InputError
from spec_engine.language.source import Source
from spec_engine.readers.files import Files

_TEXT_OR_COMMENT = re.compile(r'"((?:\\.|[^"\\\n])*)"|#[^\n]*')
# No reader takes these, so a spec that names one only refers to it.
_REPORTS = (".html", ".htm", ".pdf", ".json", ".xml")
_COMTRADE = (".cfg", ".dat", ".hdr", ".inf", ".cff")
_WAMIT = (".1", ".3", ".hst")


def is_spec(path: Path) -> bool:
    return path.suffix.lower() == ".mspec"


def specs_in(folder: Path) -> list[Path]:
    """The specs in a folder and in the folders within it."""
    return sorted(path for path in folder.rglob("*") if is_spec(path) and not path.is_dir())


def inputs_of(files: Files, sources: Iterable[Source]) -> set[Path]:
    """What has been read, what a branch not taken or a study not run would read, and the rest of each one's set."""
    found = set(files.paths)
    for source in sources:
        found.update(_named_in(source, files))
    for path in found | files.asked_for:
        found.update(_rest_of_set(path))
    return found


def _named_in(source: Source, files: Files) -> Iterator[Path]:
    """The files that exist and are named by some quoted text of a spec."""
    reads_wamit = re.search(r"\bwamit\s*\(", source.text)
    for text in set(_TEXT_OR_COMMENT.findall(source.text)):
        if not text or text.lower().endswith(_REPORTS):
            continue
        names = [text]
        if reads_wamit:
            names += [text + suffix for suffix in _WAMIT]
        with suppress(InputError):
            yield from filter(os.path.isfile, (files.path_of(name, source) for name in names))


def _rest_of_set(path: Path) -> Iterator[Path]:
    """The files that go with this one, in a format that is made of several."""
    for suffixes in (_COMTRADE, _WAMIT):
        if path.suffix.lower() not in suffixes:
            continue
        for suffix in suffixes:
            yield from filter(os.path.isfile, (path.with_suffix(suffix), path.with_suffix(suffix.upper())))
