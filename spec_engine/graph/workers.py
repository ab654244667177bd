"""Other processes, here or on a cluster, that run nodes."""

import io
import os
import pickle
import signal
import sys
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, wait
from contextlib import suppress
from importlib import import_module
from itertools import islice
from typing import Any

from attrs import frozen

from solvers.common import SolverError
from solvers.numerics.kernel_use import watching_kernels
from spec_engine.graph.machine import usable_cores
from spec_engine.graph.nodes import Node
from spec_engine.tuning import tune_process

_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
# Seconds: to start a worker, of the shortest node that is worth sending, and of the least work for a pool that runs.
_START = 1.5
_SHORTEST = 0.004
_LEAST_FOR_A_RUNNING_POOL = 0.1
# A pool that nobody asked for must have this many times its start to work on.
_CLEAR_GAIN = 3
_SECONDS_BETWEEN_LOOKS = 1
# The evaluator is not made for threads, and a cluster's worker may have several.
_ONE_AT_A_TIME = threading.Lock()


@frozen
class Done:
    """A worker's answer. With neither `output` nor `error`, it could not do the task, which is then done at home."""

    output: tuple[Any] | None = None
    error: SolverError | None = None
    seconds: float = 0.0
    used_kernel: bool = False


class Workers(ABC):
    problems: list[str]

    @abstractmethod
    def pays(self, seconds: float | None, count: int) -> bool:
        """Whether to hand over `count` nodes that take `seconds` each, or an unknown time."""

    @abstractmethod
    def run(self, nodes: Sequence[Node], most: int | None) -> Iterator[tuple[Node, Done]]:
        """Yield each node as it is done, running no more than `most` at once on one machine. Some may never be."""

    @abstractmethod
    def close(self) -> None: ...


class _Reader(pickle.Unpickler):
    def __init__(self, task: bytes, parts: Sequence[Any]) -> None:
        super().__init__(io.BytesIO(task))
        self._parts = parts

    def persistent_load(self, place: Any) -> Any:
        return self._parts[place]


def perform(task: bytes, *parts: Any) -> Done:
    """Do a pickled task, in the worker. It refers to its large `parts` by their place."""
    with _ONE_AT_A_TIME:
        try:
            function, inputs = _Reader(task, parts).load()
            start = time.perf_counter()
            with watching_kernels() as kernels:
                output = function(*inputs)
            seconds = time.perf_counter() - start - kernels.loading_seconds
            return Done(output=(output,), seconds=seconds, used_kernel=kernels.is_used)
        except SolverError as error:
            return Done(error=error)
        except Exception:  # at home it is tried again, and reported in the usual way
            return Done()


class Pool(Workers):
    """Processes on this machine, started at the first need. With no `jobs`, only where that clearly pays."""

    def __init__(self, jobs: int | None) -> None:
        self._is_asked_for = jobs is not None
        self._jobs = jobs
        self._executor: Any = None
        self.problems = []

    def pays(self, seconds: float | None, count: int) -> bool:
        if count < 2 or self._jobs == 1:
            return False
        if seconds is None:
            return self._is_asked_for
        if self._executor:
            least = _LEAST_FOR_A_RUNNING_POOL
        elif self._is_asked_for:
            least = _START
        else:
            least = _CLEAR_GAIN * _START
        if seconds < _SHORTEST or seconds * count < least:
            return False
        self._jobs = self._jobs or min(usable_cores(), max(2, int(seconds * count / _START)))
        return self._jobs > 1

    def start(self) -> None:
        """Start the processes, which load the program while this one goes on."""
        import loky

        if not self._executor and self._jobs:
            # Each worker gets its share of the cores, so that their libraries' threads do not fight.
            threads = dict.fromkeys(_THREAD_VARIABLES, str(max(1, usable_cores() // self._jobs)))
            self._executor = loky.ProcessPoolExecutor(
                self._jobs, initializer=_prepare, initargs=(os.getpid(),), env=threads
            )
            self._executor.submit(int)

    def run(self, nodes: Sequence[Node], most: int | None) -> Iterator[tuple[Node, Done]]:
        import loky

        jobs = self._jobs or 1
        waiting = iter(nodes)
        running: dict[Any, Node] = {}
        try:
            self.start()
            # Each worker has its next task waiting, unless the memory is short.
            room = most if most and most < jobs else 2 * jobs
            while True:
                for node in islice(waiting, room - len(running)):
                    running[self._executor.submit(perform, pickle.dumps((node.function, node.inputs)))] = node
                if not running:
                    return
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    yield running.pop(future), future.result()
        except (loky.BrokenProcessPool, OSError, pickle.PicklingError, TypeError, AttributeError) as error:
            self.problems.append(f"the work goes on in one process, as the others failed ({type(error).__name__})")
            self.close()
            self._jobs = 1

    def close(self) -> None:
        if self._executor:
            self._executor.shutdown(wait=True, kill_workers=True)
            self._executor = None


def _prepare(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches every process, and the first one ends the rest.
    tune_process()
    _let_worker_grow()
    threading.Thread(target=_end_with_parent, args=(parent,), daemon=True).start()
    import_module("spec_engine.spec")


def _let_worker_grow() -> None:
    """Keep loky from replacing a worker that grows by 300 MB. That is a hull's matrices, kept for reuse."""
    from loky import process_executor

    process_executor._MAX_MEMORY_LEAK_SIZE = sys.maxsize


def _end_with_parent(parent: int) -> None:
    """End this process once the run's has ended. Windows keeps an orphan's parent id, so that cannot tell."""
    import psutil

    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_SECONDS_BETWEEN_LOOKS)
    os._exit(1)
