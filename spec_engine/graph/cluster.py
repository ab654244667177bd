"""Running nodes on a Dask cluster."""

import hashlib
import io
import logging
import pickle
import socket
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any
from urllib.parse import urlsplit

import numpy as np

from spec_engine.graph.fingerprints import code_fingerprint, modules_of, program_fingerprint
from spec_engine.graph.nodes import Node
from spec_engine.graph.workers import Done, Workers, perform
from spec_engine.language.diagnostics import InputError

# An input of this many bytes is sent once for all the nodes that take it.
_LARGE = 32_000
# Seconds: to connect, and to wait for a worker or its answer.
_CONNECTING = 3.0
_PATIENCE = 15.0
_MOST_AT_ONCE = 500
_HOW = "start one with `dask scheduler`, and give its address, such as tcp://127.0.0.1:8786"


class Cluster(Workers):
    """The workers of a Dask scheduler. If it is lost, the work goes on at home."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError("--cluster needs Dask", "install mspec-engine with its extra: `.[cluster]`") from None
        self.problems = []
        self._is_lost = False
        self._sent: dict[str, Any] = {}
        _knock(address)
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            self._client = distributed.Client(address, timeout=_CONNECTING, set_as_default=False)
        except Exception as error:  # whatever answers there is no scheduler that this Dask can use
            raise InputError(f"{address} does not answer as a Dask scheduler ({type(error).__name__})", _HOW) from None
        try:
            self._check_workers(address)
        except BaseException:
            self.close()
            raise

    def _check_workers(self, address: str) -> None:
        try:
            self._client.wait_for_workers(1, timeout=_PATIENCE)
        except TimeoutError:
            raise InputError(f"the scheduler at {address} has no worker", f"start one: dask worker {address}") from None
        found: dict[str, Any] = {"a worker": None}
        with suppress(Exception):  # a worker that cannot even import mspec
            found = self._client.run(program_fingerprint)
        if others := [worker for worker, theirs in found.items() if theirs != program_fingerprint()]:
            raise InputError(
                f"{others[0]} does not have this very mspec, with the same Python and libraries",
                "install the same versions on every machine",
            )

    def pays(self, seconds: float | None, count: int) -> bool:
        return not self._is_lost

    def run(self, nodes: Sequence[Node], most: int | None) -> Iterator[tuple[Node, Done]]:
        import distributed

        waiting = iter(nodes)
        running: dict[Any, Node] = {}
        alone_since: float | None = None
        try:
            while True:
                running |= {self._submit(node): node for node in islice(waiting, _MOST_AT_ONCE - len(running))}
                if not running:
                    return
                with suppress(TimeoutError), self._client.as_current():
                    distributed.wait(list(running), timeout=1, return_when="FIRST_COMPLETED")
                finished = [future for future in running if future.done()]
                for future in finished:
                    # Its worker may die between its end and its fetching. It is then run again.
                    with suppress(TimeoutError):
                        done = future.result(timeout=_PATIENCE)
                        yield running.pop(future), done
                if finished or self._client.nthreads():
                    alone_since = None
                elif alone_since is None:
                    alone_since = time.monotonic()
                elif time.monotonic() - alone_since > _PATIENCE:
                    raise ConnectionError("it has no worker left")
        except Exception as error:  # however the cluster fails, the work can still be done here
            self.problems.append(f"the work goes on here, as the cluster failed ({type(error).__name__}: {error})")
            self._is_lost = True

    def _submit(self, node: Node) -> Any:
        parts: list[Any] = []
        cluster = self

        class Writer(pickle.Pickler):
            def persistent_id(self, value: Any) -> int | None:
                if _size_of(value) < _LARGE:
                    return None
                parts.append(cluster._shared(value))
                return len(parts) - 1

        task = io.BytesIO()
        Writer(task).dump((node.function, node.inputs))
        modules = modules_of(node)
        return self._client.submit(_checked, modules, code_fingerprint(modules), task.getvalue(), *parts, pure=False)

    def _shared(self, value: Any) -> Any:
        """A large input's future. It is a task and not scattered, so that it can be made again if its worker dies."""
        content = pickle.dumps(value, protocol=4)
        key = f"part-{hashlib.sha256(content).hexdigest()}"
        if key not in self._sent:
            import warnings

            with warnings.catch_warnings(action="ignore"):  # that the task is large
                self._sent[key] = self._client.submit(pickle.loads, content, key=key)
        return self._sent[key]

    def close(self) -> None:
        self._sent.clear()
        with suppress(Exception):
            self._client.close(timeout=_CONNECTING)


def _size_of(value: Any) -> int:
    if isinstance(value, np.ndarray):
        return value.nbytes
    return len(value) if type(value) is bytes else 0


def _checked(modules: frozenset[str], fingerprint: str, task: bytes, *parts: Any) -> Done:
    """Perform a task, unless this worker has other code for it: it may have joined late, or have another plug-in."""
    return perform(task, *parts) if code_fingerprint(modules) == fingerprint else Done()


def _knock(address: str) -> None:
    """Fail at once if nothing listens at the address. Dask would go on trying until its time is up."""
    try:
        place = urlsplit(address if "://" in address else f"tcp://{address}")
        if not place.hostname or not place.port:
            raise ValueError
        socket.create_connection((place.hostname, place.port), _CONNECTING).close()
    except ValueError:
        raise InputError(f'"{address}" is not the address of a scheduler', _HOW) from None
    except OSError as error:
        raise InputError(
            f"the scheduler at {address} cannot be reached: {error.strerror or 'no answer'}", _HOW
        ) from None
