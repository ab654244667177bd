"""Settings for a process that mspec has to itself. A script that imports it keeps its own."""

import gc

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def tune_process() -> None:
    # Start-up makes many objects and no garbage, so looking for some is wasted time.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
