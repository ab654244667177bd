"""How long work is told to whoever waits for it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Progress:
    """The progress of a run that shows none. The command line has a subclass that draws it."""

    @contextmanager
    def task(self, title: str, steps: int | None = None) -> Iterator[Callable[[int], None]]:
        """Give the function to call with the steps just done. With no `steps`, the work's length is not known."""
        yield lambda _: None
