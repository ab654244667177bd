"""`mspec export` replaces only what it wrote. A record in the folder holds the fingerprint of each such file."""

import codecs
import hashlib
import os
from collections.abc import Mapping
from pathlib import Path

from attrs import frozen

from spec_engine.language.diagnostics import InputError, joined
from spec_engine.report.formats.writing import as_bytes

RECORD = ".mspec-export"
_HEADING = "# What `mspec export` wrote here, and so may replace."
_MOST_NAMED = 6


@frozen
class Bookkeeping:
    """What is written together with the exported files."""

    record: Path
    record_text: str
    copies: dict[Path, bytes]
    """Copies of files that look like an export but are in no record, as those of 0.2.0 are. They may be edited ones."""

    @property
    def files(self) -> dict[Path, str | bytes]:
        return {**self.copies, self.record: self.record_text}


def bookkeeping_for(folder: Path, texts: Mapping[str, str]) -> Bookkeeping:
    """The record and the copies that go with an export of these texts.

    It refuses to go on if a file of the user's own, or an export that was edited, is in the way.
    """
    recorded = _read_record(folder / RECORD)
    new = {name: as_bytes(text) for name, text in texts.items()}
    present = {name: _content(folder / name) for name in new if (folder / name).is_file()}
    in_the_way = []
    for name, old in present.items():
        replaceable = (recorded.get(name), _fingerprint(new[name]))
        if _fingerprint(old) not in replaceable:
            in_the_way.append(name)
    edited = [name for name in in_the_way if name in recorded]
    if edited:
        raise _refusal(folder, edited, "edited since the last export")
    tables = [name for name, old in present.items() if name not in recorded and _has_header_of(old, new[name], name)]
    foreign = [name for name in in_the_way if not _looks_exported(name, tables)]
    if foreign:
        raise _refusal(folder, foreign, "not written by `mspec export`")
    recorded |= {name: _fingerprint(content) for name, content in new.items()}
    lines = [_HEADING, *(f"{fingerprint}  {name}" for name, fingerprint in sorted(recorded.items()))]
    return Bookkeeping(
        record=folder / RECORD,
        record_text="\n".join(lines) + "\n",
        copies={_place_for_copy(folder / name): present[name] for name in in_the_way},
    )


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f'"{path}" is in the way, and cannot be read: {error.strerror}', "move it") from None


def _read_record(path: Path) -> dict[str, str]:
    """The fingerprint of each file that was exported before, by name."""
    if not os.path.lexists(path):
        return {}
    heading, *lines = _content(path).decode(errors="replace").splitlines() or [""]
    if heading != _HEADING:
        raise _refusal(path.parent, [path.name], "not written by `mspec export`")
    recorded = {}
    for line in lines:
        fingerprint, _, name = line.partition("  ")
        if name:
            recorded[name] = fingerprint
    return recorded


def _fingerprint(content: bytes) -> str:
    """A hash that is blind to line ends, since version control may change them, and that is no edit."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def _has_header_of(old: bytes, new: bytes, name: str) -> bool:
    """Whether an old table has the new one's header, or the start of it: a later release may have added columns."""
    if not name.endswith(".csv") or b"\r\n" not in old:
        return False
    old_header = _header(old)
    return len(old_header) > 1 and _header(new)[: len(old_header)] == old_header


def _header(content: bytes) -> list[bytes]:
    return content.removeprefix(codecs.BOM_UTF8).partition(b"\r\n")[0].split(b",")


def _looks_exported(name: str, tables: list[str]) -> bool:
    """Whether a file looks like an export. WAMIT's files have no header, so they go by their analysis's `tables`."""
    if name.endswith(".csv"):
        return name in tables
    return any(table.startswith(f"{Path(name).stem}.") for table in tables)


def _place_for_copy(path: Path) -> Path:
    """The first of NAME.bak, NAME.bak2 and so on that is free."""
    place = path.with_name(f"{path.name}.bak")
    number = 1
    while os.path.lexists(place):
        number += 1
        place = path.with_name(f"{path.name}.bak{number}")
    return place


def _refusal(folder: Path, names: list[str], what: str) -> InputError:
    shown = [f'"{folder / name}"' for name in names[:_MOST_NAMED]]
    if len(names) > _MOST_NAMED:
        shown.append(f"{len(names) - _MOST_NAMED} more")
    verb, pronoun = ("were", "them") if len(names) > 1 else ("was", "it")
    return InputError(
        f"{joined(shown, 'and')} {verb} {what}, and would be overwritten",
        f"move or delete {pronoun}, or choose another place with --folder",
    )
