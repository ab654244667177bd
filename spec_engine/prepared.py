"""What the program makes from its own files, kept on disk so that it is made once on a machine, as a .pyc file is.

It holds parsed rule packs, units and compiled templates, and never a result. Since it is trusted as code is, it lies
in the user's own cache folder, and not in `MSPEC_CACHE_DIR`, which may be shared.
"""

import hashlib
import pickle
import secrets
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

from platformdirs import user_cache_path

_Made = TypeVar("_Made")
_SEAL_LENGTH = hashlib.sha256().digest_size


def prepared(make: Callable[[], _Made], *ingredients: str) -> _Made:
    """What `make` gives, now or on an earlier run. The `ingredients` must tell all that can change that."""
    key = hashlib.sha256(ascii((sys.version, *ingredients)).encode()).hexdigest()
    path = user_cache_path("mspec") / "prepared" / key
    with suppress(Exception):  # however it is damaged, the mend is to make it again
        stored = path.read_bytes()
        content = stored[_SEAL_LENGTH:]
        if stored[:_SEAL_LENGTH] == _seal(key, content):
            return pickle.loads(content)
    made = make()
    # Where nothing can be written, it is made again on each run.
    with suppress(OSError):
        content = pickle.dumps(made, pickle.HIGHEST_PROTOCOL)
        _write(path, _seal(key, content) + content)
    return made


@cache
def digest_of(*files: Path | str) -> str:
    """An ingredient that stands for the content of some files, such as the code that does the making."""
    digest = hashlib.sha256()
    for file in files:
        digest.update(Path(file).read_bytes())
    return digest.hexdigest()


def _seal(key: str, content: bytes) -> bytes:
    """The digest by which a damaged or a misnamed file is known."""
    return hashlib.sha256(key.encode() + content).digest()


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    # Renaming is atomic, so another run sees the whole file or none of it.
    draft = path.with_suffix(f".{secrets.token_hex(4)}")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
