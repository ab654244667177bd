"""The one way in for every file, which keeps each one's fingerprint."""

import gzip
import hashlib
import io
import os
import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, cast

from attrs import field, frozen

from spec_engine.language import limits
from spec_engine.language.diagnostics import BadValueError, suggest
from spec_engine.language.doubts import Doubt
from spec_engine.language.source import Source, Span
from spec_engine.readers.decoding import encoding_of, plain_lines

# A larger file is read again by each process that needs it.
_LARGEST_HELD = 1 << 27
_GZIP_SIGNATURE = b"\x1f\x8b"
ZIP_SIGNATURE = b"PK\x03\x04"
_OLD_OFFICE_SIGNATURE = b"\xd0\xcf\x11\xe0"


@frozen
class File:
    """A file that is held whole."""

    path: Path
    name: str
    """Relative to the spec."""
    content: bytes
    doubts: dict[tuple[str, str], None] = field(factory=dict, eq=False)
    """Where it notes a guess at its encoding."""

    def unpacked(self, limit: int = limits.FILE_BYTES) -> bytes:
        """The content, unpacked if it is gzip. More than `limit` bytes are refused."""
        size = len(self.content)
        try:
            if self.content.startswith(_GZIP_SIGNATURE):
                # Measured before it is kept, so that one which is too large costs no memory.
                with gzip.GzipFile(fileobj=io.BytesIO(self.content)) as archive:
                    size = archive.seek(limit + 1)
                    if size <= limit:
                        archive.rewind()
                        return archive.read(size)
        except (OSError, EOFError, zlib.error):
            raise BadValueError(f'"{self.name}" is a damaged gzip file', "pack or copy it again") from None
        if size > limit:
            raise BadValueError(
                f'"{self.name}" comes to more than {limit >> 20:,} MiB, which is the limit for its kind'
            )
        return self.content

    def source(self) -> Source:
        """The content as text."""
        content = self.unpacked(limits.TEXT_BYTES)
        if content.startswith((ZIP_SIGNATURE, _OLD_OFFICE_SIGNATURE)):
            advice = "save a table as .xlsx or CSV, and anything else as plain text"
            raise BadValueError(f'"{self.name}" is an Office file or an archive, and not text', advice)
        encoding = encoding_of(content)
        unreadable = False
        try:
            text = content.decode(encoding.name)
        except UnicodeDecodeError:
            text = content.decode(encoding.name, errors="replace")
            unreadable = True
        if encoding.doubt:
            self.doubts[self.name, encoding.doubt] = None
        source = Source(self.name, plain_lines(text), self.path.parent, os.path.normpath(self.path))
        if unreadable or "\0" in text:
            place = source.text.index("\ufffd" if unreadable else "\0")
            raise BadValueError(
                f'"{self.name}" has a character that cannot be read', "save it as UTF-8", Span(source, place, place + 1)
            )
        return source


@frozen
class LongFile:
    """A file that may be too long to hold, and is read piece by piece."""

    path: Path
    name: str
    digest: str
    state: tuple[int, int]
    """Its size and time of change when the digest was taken."""

    @contextmanager
    def opened(self, may_be_packed: bool = False) -> Iterator[BinaryIO]:
        try:
            with self.path.open("rb") as stream:
                if may_be_packed and stream.peek(2).startswith(_GZIP_SIGNATURE):
                    yield cast(BinaryIO, gzip.GzipFile(fileobj=stream))
                else:
                    yield stream
                if _state(stream) != self.state:
                    raise BadValueError(f'"{self.name}" changed while it was in use', "run again")
        except (OSError, EOFError, zlib.error) as error:
            raise BadValueError(f'"{self.name}" cannot be read: {getattr(error, "strerror", None) or error}') from None


def _state(stream: BinaryIO) -> tuple[int, int]:
    status = os.fstat(stream.fileno())
    return status.st_size, status.st_mtime_ns


class Files:
    """The files that one spec reads. With a `root`, nothing outside that folder is read."""

    def __init__(self, folder: Path, root: Path | None = None) -> None:
        self.folder = folder
        self._root = root.resolve() if root else None
        self.fingerprints: dict[str, str] = {}
        self.doubts: dict[tuple[str, str], None] = {}
        """Each file that could be read in two ways, with what to say of it."""
        self.raised: list[Doubt] = []
        """What a reader doubts in the file that it is reading, where that could turn a verdict."""
        self.paths: set[Path] = set()
        self.asked_for: set[Path] = set()
        self.failures = 0
        """How often a file could not be read."""
        self.held: dict[Path, File] = {}
        """What was read, to hand on to other processes."""

    def take_doubts(self) -> list[Doubt]:
        """The doubts that readers have raised since they were last taken."""
        doubts = self.raised
        self.raised = []
        return doubts

    def named(self, written: str, holder: Source | None) -> File:
        """A file as the text `holder` names it."""
        return self.read(self.path_of(written, holder), written.replace("\\", "/"))

    def path_of(self, written: str, holder: Source | None) -> Path:
        written = written.replace("\\", "/")
        if written.startswith("//") or "://" in written:
            raise BadValueError(
                f'"{written}" is on a network, and a spec opens no connection', "copy it beside the spec"
            )
        folder = holder.folder if holder else self.folder
        # An accent is one character on Windows, and may be two in a name that came from a Mac.
        spellings = (written, unicodedata.normalize("NFC", written), unicodedata.normalize("NFD", written))
        existing = filter(os.path.exists, (folder / spelling for spelling in spellings))
        return next(existing, folder / written)

    def read(self, path: Path, written: str) -> File:
        with self._admitted(path, written) as resolved:
            if resolved.stat().st_size > limits.FILE_BYTES:
                raise BadValueError(f'"{written}" is larger than 1 GiB, which is the limit')
            content = resolved.read_bytes()
        name = self._note(path, hashlib.sha256(content).hexdigest())
        file = File(path=path, name=name, content=content, doubts=self.doubts)
        if len(content) <= _LARGEST_HELD:
            self.held[path] = file
        return file

    def streamed(self, path: Path, written: str) -> LongFile:
        with self._admitted(path, written) as resolved, resolved.open("rb") as stream:
            state = _state(stream)
            digest = hashlib.file_digest(stream, "sha256").hexdigest()
        return LongFile(path=resolved, name=self._note(path, digest), digest=digest, state=state)

    @contextmanager
    def _admitted(self, path: Path, written: str) -> Iterator[Path]:
        """The resolved path of a file that may be read. A failure to read it becomes a message, and is counted."""
        self.asked_for.add(path)
        try:
            resolved = path.resolve()
            if self._root and not resolved.is_relative_to(self._root):
                raise BadValueError(f'"{written}" is outside the folder given by --root', "copy it into that folder")
            if not resolved.exists():
                siblings = [other.name for other in resolved.parent.iterdir()] if resolved.parent.is_dir() else []
                advice = suggest(path.name, siblings, quote='"') or f"it was looked for in {path.parent.absolute()}"
                raise BadValueError(f'there is no file "{written}"', advice)
            if not resolved.is_file():
                raise BadValueError(f'"{written}" is not a file')
            yield resolved
        except BadValueError:
            self.failures += 1
            raise
        except (OSError, ValueError, RuntimeError) as error:
            self.failures += 1
            raise BadValueError(f'"{written}" cannot be read: {getattr(error, "strerror", None) or error}') from None

    def _note(self, path: Path, digest: str) -> str:
        """Keep the file's fingerprint, and give its name relative to the spec."""
        try:
            name = Path(os.path.relpath(path, self.folder)).as_posix()
        except ValueError:  # on another drive
            name = path.as_posix()
        self.fingerprints.setdefault(name, digest)
        self.paths.add(path.resolve())
        return name
