"""The compiled inner loop of the panel solve. numba is imported only by the first call of `compiled`."""

from functools import cache
from types import ModuleType

from solvers.numerics.kernel_use import loading, note_use


def compiled() -> ModuleType:
    """The module `interpolation`, ready to be called."""
    note_use()
    return _interpolation()


@cache
def _interpolation() -> ModuleType:
    with loading():
        from solvers.waves.kernel import interpolation
    return interpolation
