"""What the rest of the program may know of the compiled kernels, without importing numba.

Loading a kernel takes far longer than most calls of it. So whoever runs the solvers wants to know which work used
one, how much of its time went on loading, and when a user is kept waiting by the compiler.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar

from attrs import define

Notice = Callable[[], AbstractContextManager[object]]
"""Gives a context that lasts as long as the compiler runs."""


@define
class KernelUse:
    """How a piece of work used the kernels."""

    while_compiling: Notice
    is_used: bool = False
    loading_seconds: float = 0.0


_watchers: ContextVar[tuple[KernelUse, ...]] = ContextVar("kernel_watchers", default=())


@contextmanager
def watching_kernels(while_compiling: Notice = nullcontext) -> Iterator[KernelUse]:
    """Record the use of kernels within the context. An enclosing context sees that use too."""
    use = KernelUse(while_compiling)
    token = _watchers.set((*_watchers.get(), use))
    try:
        yield use
    finally:
        _watchers.reset(token)


def note_use() -> None:
    for use in _watchers.get():
        use.is_used = True


@contextmanager
def loading() -> Iterator[None]:
    """The context in which a kernel is imported, and compiled if it must be."""
    start = time.perf_counter()
    yield
    for use in _watchers.get():
        use.loading_seconds += time.perf_counter() - start


def compiling() -> AbstractContextManager[object]:
    """The context in which the compiler runs, as the outermost watcher wants it."""
    watchers = _watchers.get()
    return watchers[0].while_compiling() if watchers else nullcontext()
