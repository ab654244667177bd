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
    """Those of the folders in it too."""
    return sorted(path for path in folder.rglob("*") if is_spec(path) and not path.is_dir())


def inputs_of(files: Files, sources: Iterable[Source]) -> set[Path]:
    """What has been read, what a branch not taken or a study not run would read, and the rest of each one's set."""
    found = files.paths | {path for source in sources for path in _named_in(source, files)}
    return found | {other for path in found | files.asked_for for other in _rest_of_set(path)}


def _named_in(source: Source, files: Files) -> Iterator[Path]:
    reads_wamit = re.search(r"\bwamit\s*\(", source.text)
    for text in set(_TEXT_OR_COMMENT.findall(source.text)):
        if text and not text.lower().endswith(_REPORTS):
            names = [text, *(text + suffix for suffix in _WAMIT)] if reads_wamit else [text]
            with suppress(InputError):
                yield from filter(os.path.isfile, (files.path_of(name, source) for name in names))


def _rest_of_set(path: Path) -> Iterator[Path]:
    for suffixes in (_COMTRADE, _WAMIT):
        if path.suffix.lower() in suffixes:
            others = (path.with_suffix(own) for suffix in suffixes for own in (suffix, suffix.upper()))
            yield from filter(os.path.isfile, others)
