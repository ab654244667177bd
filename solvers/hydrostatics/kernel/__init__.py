"""The compiled inner loops of hydrostatics. numba is imported only by the first call of `compiled`.

    records    what Python and the compiled code hand each other; it alone may be imported from outside
    trees      sorting a solid's faces into a tree of boxes
    cutting    the integrals below a plane, and the plane that has a given volume below it
    balance    the sinkage and trim at a heel, with the liquids shifting
    heeling    the positions at many heels, and the guesses from which they are found
    wind       the areas that face the wind
    entries    the functions that Python calls, with their types

The results are written into arrays that the caller gives, and a search that fails leaves NaN there.
"""

from functools import cache
from types import ModuleType

from solvers.numerics.kernel_use import loading, note_use


def compiled() -> ModuleType:
    """The module `entries`, ready to be called."""
    note_use()
    return _entries()


@cache
def _entries() -> ModuleType:
    with loading():
        from solvers.hydrostatics.kernel import entries
    return entries
