"""Settings for a process that mspec has to itself. A script that imports it keeps its own."""

import gc
import os

_OBJECTS_BETWEEN_COLLECTIONS = 200_000
# An idle thread of OpenBLAS waits for 2 to this power of cycles before it sleeps. This is the least that it allows.
_BLAS_SPIN = "4"


def tune_process() -> None:
    """Call this before numpy is imported."""
    # numpy and SciPy each bring an OpenBLAS, and the idle threads of one would spin on the cores that the other needs.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", _BLAS_SPIN)
    # Start-up makes many objects and no garbage, so looking for some is wasted time.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
