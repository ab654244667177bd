"""Where the files are that come with the program."""

from pathlib import Path
from typing import Literal

_PACKAGE = Path(__file__).parent


def shipped_folder(name: Literal["grammar", "specs", "templates"]) -> Path:
    """The folder is inside the package once that is installed, and beside it in a clone."""
    installed = _PACKAGE / name
    return installed if installed.is_dir() else _PACKAGE.parent / name
