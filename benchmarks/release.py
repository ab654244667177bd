"""Release 0.2.0, taken from this repository's history, as a peer. It runs on the libraries that are installed here."""

import io
import subprocess
import sys
import tarfile
from functools import cache
from pathlib import Path

COMMIT = "29f847b"
_ROOT = Path(__file__).parent.parent
_FOLDER = _ROOT / "build" / f"release-{COMMIT}"


@cache
def release_folder() -> Path:
    """The release's tree, with its own examples."""
    tree = _FOLDER / "tree"
    if not tree.exists():
        archive = subprocess.run(["git", "archive", COMMIT], cwd=_ROOT, check=True, capture_output=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(tree)
    return tree


@cache
def release_command() -> tuple[str, ...]:
    """The words that stand for the release's `mspec`."""
    site = _FOLDER / "site"
    if not site.exists():
        install = ["install", "--quiet", "--no-deps", "--target", str(site), str(release_folder())]
        subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    # Set as a variable too, so that its workers take the same code.
    script = (
        f"import os, sys; os.environ['PYTHONPATH'] = {str(site)!r}; sys.path.insert(0, {str(site)!r}); "
        "from spec_engine.cli import main; main()"
    )
    return sys.executable, "-P", "-c", script
