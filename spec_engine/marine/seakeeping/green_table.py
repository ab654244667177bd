"""Looking after the table of the Green function that Capytaine keeps on disk."""

import atexit
import os
import shutil
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path

from solvers.waves import green


def load_green_function() -> None:
    """Loads or builds the table, even where its folder cannot be made or an earlier run left half of it."""
    try:
        green.import_capytaine()
    except OSError:
        # It makes its cache folder on import, and fails if it cannot.
        folder = tempfile.mkdtemp()
        os.environ["CAPYTAINE_CACHE_DIR"] = folder
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        green.import_capytaine()
    from capytaine.tools.cache_on_disk import cache_directory

    for path in Path(cache_directory()).glob("tabulation_*.npz"):
        # One that was cut short would never be replaced.
        with suppress(OSError):
            if not zipfile.is_zipfile(path):
                path.unlink()
    green.green_function()
