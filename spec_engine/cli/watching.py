"""`mspec run --watch`."""

import time
from collections.abc import Callable, Iterable
from pathlib import Path

import typer
from attrs import frozen

from spec_engine.cli.options import INTERRUPTED

# Editors save in many ways, and a few files are cheap to poll. This is the time between polls, in seconds.
_PAUSE = 0.15


@frozen(kw_only=True)
class _FileState:
    changed_at: int
    """In nanoseconds."""
    size: int
    inode: int


def watch(attempt: Callable[[], object], watched: Callable[[], Iterable[Path]]) -> None:
    """Call `attempt`, and again whenever one of the `watched` files changes, until Ctrl-C."""
    while True:
        started = time.time_ns()
        try:
            attempt()
        except typer.Exit as ended:
            if ended.exit_code == INTERRUPTED:
                raise
        paths = sorted(watched())
        seen = _states(paths)
        typer.echo("Watching for changes. Ctrl-C stops.", err=True)
        # A save during the run counts too.
        is_stale = any(state and started < state.changed_at <= time.time_ns() for state in seen)
        while not is_stale and _states(paths) == seen:
            time.sleep(_PAUSE)
        _wait_for_writing_to_end(paths)
        typer.echo(f"\n{time.strftime('%H:%M:%S')}", err=True)


def _wait_for_writing_to_end(paths: list[Path]) -> None:
    while True:
        seen = _states(paths)
        time.sleep(_PAUSE)
        if _states(paths) == seen:
            return


def _states(paths: list[Path]) -> list[_FileState | None]:
    return [_state(path) for path in paths]


def _state(path: Path) -> _FileState | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return _FileState(changed_at=status.st_mtime_ns, size=status.st_size, inode=status.st_ino)
