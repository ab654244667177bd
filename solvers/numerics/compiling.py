"""Compiling kernels with numba, once on a machine. Only a kernel's own modules import this one.

A kernel is a package. Its `inner` functions are called only by each other, and its `entry` functions from Python.
None of them allocates an array, so numba need not count references, and none raises an exception.

numba's cache notices a change only in the file of the function that it holds, and not in what that function calls.
So here an entry is cached under a name that holds a hash of its whole package, and a kernel takes no code and no
constant from outside its package.
"""

import hashlib
import inspect
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, TypeVar

import numba
from numba.core.caching import FunctionCache

from solvers.numerics.kernel_use import compiling

_Function = TypeVar("_Function", bound=Callable[..., Any])
# No `fastmath`: a vertex must have the very same height in each face that shares it, and a NaN must stay one.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def inner(function: _Function) -> _Function:
    """Declare a function that only compiled code calls. To call it from Python, set NUMBA_DISABLE_JIT=1."""
    return numba.njit(function, no_cpython_wrapper=True, **_OPTIONS)


def inlined(function: _Function) -> _Function:
    """Declare an inner function of a hot loop, whose call would cost as much as its work."""
    return numba.njit(function, no_cpython_wrapper=True, forceinline=True, **_OPTIONS)


def entry(function: _Function) -> _Function:
    """Declare a function that Python calls, once `make_ready` has been given its types."""
    return numba.njit(function, nogil=True, **_OPTIONS)


class KernelCache(FunctionCache):  # type: ignore[misc]
    """What `cache=True` gives, but quicker to load, and never the cause of a failure."""

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        # numba would first import all that its compiler knows, SciPy's linear algebra too. Machine code needs none.
        try:
            return self._load_overload(signature, target_context)
        except Exception:  # however it is damaged, the mend is to compile again
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, compiled)


def make_ready(package: str, signatures: Mapping[Any, tuple[Any, ...]]) -> None:
    """Load each entry of a kernel for the types of its arguments, or compile it. It then takes no other types."""
    if numba.config.DISABLE_JIT:
        return
    version = _source_hash(package)
    missing = [function for function, types in signatures.items() if not _load(function, types, version)]
    if missing:
        with compiling():
            for function in missing:
                function.compile(signatures[function])
    for function in signatures:
        function.disable_compile()


def _load(function: Any, types: tuple[Any, ...], version: str) -> bool:
    """Give an entry its cache, and say whether that held it."""
    # The cache's files are named after the function.
    function.py_func.__qualname__ = f"{function.__name__}_{version}"
    try:
        function._cache = KernelCache(function.py_func)
    except RuntimeError:  # no folder can be written, so each process compiles for itself
        return False
    compiled = function._cache.load_overload(types, function.targetctx)
    if compiled is None:
        return False
    function.add_overload(compiled)
    return True


def _source_hash(package: str) -> str:
    content = hashlib.sha256()
    for name in sorted(name for name in list(sys.modules) if name == __name__ or name.startswith(f"{package}.")):
        module = sys.modules[name]
        content.update(inspect.getsource(module).encode())
        # A module of constants may have been imported long ago, and its file edited since.
        content.update(repr([value for key, value in vars(module).items() if key.isupper()]).encode())
    return content.hexdigest()[:16]
