"""Writing files whole, and several together or not at all."""

import errno
import os
import secrets
import shutil
import stat
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path


def as_bytes(content: str | bytes) -> bytes:
    return content if isinstance(content, bytes) else content.encode("utf-8", errors="replace")


def require_writable(path: Path) -> None:
    """Refuse a read-only file. Its mode counts as well as the system's answer, which lets root write anything."""
    if path.is_file() and not (path.stat().st_mode & stat.S_IWUSR and os.access(path, os.W_OK)):
        raise PermissionError(errno.EACCES, "it is read-only", str(path))


def write_whole(texts: Mapping[Path, str | bytes]) -> None:
    """Write all the files, or none: each is drafted before any is put in place, and a failure puts the others back.

    The `filename` of an `OSError` is the path that could not be written, as it was given.
    """
    for path in texts:
        require_writable(path)
    streams = [path for path in texts if path.exists() and not path.is_file()]
    files = [path for path in texts if path not in streams]
    with ExitStack() as undoing:
        with ExitStack() as tidying:
            drafts: dict[Path, Path] = {}
            for path in files:
                with _blaming(path):
                    _make_folder(_target(path).parent, undoing)
                    drafts[path] = _draft(_target(path), as_bytes(texts[path]), tidying)
            # A pipe or a device can be neither replaced nor put back, so it goes first.
            for path in streams:
                with _blaming(path):
                    path.write_bytes(as_bytes(texts[path]))
            _put_in_place(drafts)
        undoing.pop_all()


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    """Make an error name the path that the user gave, and not a draft."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from None


def _target(path: Path) -> Path:
    """The file to replace. A link stays, so it is the file that the link leads to."""
    return Path(os.path.realpath(path))


def _beside(target: Path) -> Path:
    return target.with_name(f".mspec-{secrets.token_hex(6)}")


def _make_folder(folder: Path, undoing: ExitStack) -> None:
    if not folder.is_dir():
        _make_folder(folder.parent, undoing)
        folder.mkdir(exist_ok=True)
        undoing.callback(_remove_if_empty, folder)


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _draft(target: Path, content: bytes, tidying: ExitStack) -> Path:
    draft = _beside(target)
    tidying.callback(draft.unlink, missing_ok=True)
    with draft.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    if target.is_file():
        shutil.copymode(target, draft)
    return draft


def _put_in_place(drafts: Mapping[Path, Path]) -> None:
    spares: list[Path] = []
    with ExitStack() as undoing:
        for path, draft in drafts.items():
            target = _target(path)
            with _blaming(path):
                spare = _spare_of(target) if target.is_file() else None
                undoing.callback(_put_back, target, draft, spare)
                draft.replace(target)
            if spare:
                spares.append(spare)
        undoing.pop_all()
    for spare in spares:
        with suppress(OSError):
            spare.unlink()


def _spare_of(target: Path) -> Path:
    """A second name for the file as it stands, from which it can be put back."""
    spare = _beside(target)
    try:
        os.link(target, spare)
    except OSError:  # not every file system has links
        try:
            shutil.copy2(target, spare)
        except OSError:
            spare.unlink(missing_ok=True)
            raise
    return spare


def _put_back(target: Path, draft: Path, spare: Path | None) -> None:
    """Undo one replacement. If even this fails, the spare is left, so that nothing is lost."""
    was_replaced = not draft.exists()
    with suppress(OSError):
        if was_replaced and spare:
            spare.replace(target)
        elif was_replaced:
            target.unlink()
        elif spare:
            spare.unlink()
