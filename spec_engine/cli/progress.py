"""Progress on standard error: a bar on a terminal, and a line now and then in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from spec_engine.graph.progress import Progress

if TYPE_CHECKING:
    from rich.progress import Progress as Bars
    from rich.progress import TaskID

_SECONDS_BEFORE_A_LINE = 1
_SECONDS_BETWEEN_LINES = 10
_SECONDS_UNSEEN = 0.3


class ShownProgress(Progress):
    """Progress that the user sees. Quick work shows nothing."""

    def __init__(self) -> None:
        self._bars: Bars | None = None
        self._next_line_at = 0.0
        self._seconds_waited = 0.0
        """The time spent on work of unknown length, such as compiling, which says nothing of the pace of the rest."""

    @contextmanager
    def task(self, title: str, steps: int | None = None) -> Iterator[Callable[[int], None]]:
        # While bars are shown, rich puts a stream of its own in the terminal's place.
        is_terminal = self._bars is not None or sys.stderr.isatty()
        show = self._bar if is_terminal else self._lines
        with show(title, steps) as advance:
            yield advance

    @contextmanager
    def _bar(self, title: str, steps: int | None) -> Iterator[Callable[[int], None]]:
        start = time.monotonic()
        done = 0
        task: TaskID | None = None

        def advance(count: int) -> None:
            nonlocal done, task
            done += count
            if task is None and (steps is None or time.monotonic() - start > _SECONDS_UNSEEN):
                self._bars = self._bars or _started_bars()
                task = self._bars.add_task(title, total=steps)
                self._bars.refresh()
            if self._bars and task is not None:
                self._bars.update(task, completed=done)

        try:
            advance(0)
            yield advance
        finally:
            if self._bars and task is not None:
                self._bars.remove_task(task)
                if not self._bars.tasks:
                    self._bars.stop()
                    self._bars = None

    @contextmanager
    def _lines(self, title: str, steps: int | None) -> Iterator[Callable[[int], None]]:
        start = self._clock()
        done = 0

        def advance(count: int) -> None:
            nonlocal done
            done += count
            if not steps or done >= steps:
                return
            now = self._clock()
            if now >= max(start + _SECONDS_BEFORE_A_LINE, self._next_line_at):
                left = (now - start) / done * (steps - done)
                print(f"{title}: {done} of {steps}, about {left:.0f} s left", file=sys.stderr)
                self._next_line_at = now + _SECONDS_BETWEEN_LINES

        if steps is None:
            print(title, file=sys.stderr)
        yield advance
        if steps is None:
            self._seconds_waited += self._clock() - start

    def _clock(self) -> float:
        return time.monotonic() - self._seconds_waited


def _started_bars() -> "Bars":
    from rich import progress
    from rich.console import Console

    columns = [progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeRemainingColumn()]
    title = progress.TextColumn("{task.description}", markup=False)
    bars = progress.Progress(title, *columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    bars.start()
    return bars
