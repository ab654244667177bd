"""Loading Capytaine's Green function, wherever mspec is run."""

import atexit
import os
import shutil
import tempfile

from solvers.waves import green


def load_green_function() -> None:
    """Capytaine makes a cache folder on import, and fails if it cannot. It is then given one to throw away."""
    try:
        green.import_capytaine()
    except OSError:
        folder = tempfile.mkdtemp()
        os.environ["CAPYTAINE_CACHE_DIR"] = folder
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    green.green_function()
