"""Solver results on disk, under a hash of their inputs and of the code that made them."""

import hashlib
import math
import os
import re
import secrets
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from platformdirs import user_cache_path

from spec_engine.graph import storage
from spec_engine.graph.fingerprints import OWN_PACKAGES, code_fingerprint, edited_since_loading, modules_of
from spec_engine.graph.nodes import Node

DEFAULT_MEGABYTES = 1000
# A full cache is trimmed to this share of its limit, so that many more entries fit before it is scanned again.
_SHARE_KEPT = 0.75
# Only files with these names are ever deleted, whatever else the folder holds. A draft has the longer form.
_ENTRY = re.compile(r"[0-9a-f]{64}\.npz(\.[0-9a-f]{8})?")
_SECONDS_UNTIL_ABANDONED = 3600
_SECONDS_BETWEEN_LOOKS = 1


class Entry(NamedTuple):
    last_used: float
    size: int
    path: Path


class Cache:
    def __init__(self) -> None:
        self.folder = Path(os.environ.get("MSPEC_CACHE_DIR") or user_cache_path("mspec") / "results")
        self.problems: list[str] = []
        self.limit = int(1e6 * self._megabytes())
        self._is_writable = True
        self._size: int | None = None
        """As of the last scan, with what this process has written since."""
        self._seen_unedited: dict[frozenset[str], float] = {}
        """When each set of modules was last found to be as it was loaded."""
        self._edited: set[str] = set()

    def fetch(self, node: Node) -> Any:
        """The node's output. Raises KeyError if there is no sound entry."""
        key = _key(node)
        if self._is_edited(node):
            raise KeyError(key)
        path = self.folder / f"{key}.npz"
        packages = {*OWN_PACKAGES, node.function.__module__.partition(".")[0]}
        try:
            value = storage.load(path.read_bytes(), key, packages)
        except Exception:  # however it is damaged, the mend is to solve again
            raise KeyError(key) from None
        with suppress(OSError):
            path.touch()
        return value

    def keep(self, node: Node, value: Any) -> None:
        if self._is_edited(node):
            return
        key = _key(node)
        try:
            content = storage.dump(value, key)
        except TypeError:  # not a plain value
            return
        if not self._is_writable or len(content) > self.limit:
            return
        try:
            self._write(key, content)
        except OSError as error:
            self._is_writable = False
            self.problems.append(f"results are not being cached, as {self.folder} cannot be written: {error.strerror}")
            return
        if self._size is None or self._size + len(content) > self.limit:
            self._size = self._trim(spared=self.folder / f"{key}.npz")
        else:
            self._size += len(content)

    def entries(self) -> list[Entry]:
        """Every entry and draft, the stalest first."""
        found = []
        with suppress(OSError), os.scandir(self.folder) as listing:
            for file in listing:
                if _ENTRY.fullmatch(file.name):
                    with suppress(OSError):  # another run may just have removed it
                        found.append(Entry(file.stat().st_mtime, file.stat().st_size, Path(file.path)))
        return sorted(found)

    def clear(self) -> None:
        for entry in self.entries():
            entry.path.unlink(missing_ok=True)

    def _is_edited(self, node: Node) -> bool:
        """Whether the node's code on disk may not be the code that runs, so that no key is right for its output."""
        modules = modules_of(node)
        now = time.monotonic()
        if now < self._seen_unedited.get(modules, -math.inf) + _SECONDS_BETWEEN_LOOKS:
            return False
        edited = edited_since_loading(modules)
        if edited is None:
            self._seen_unedited[modules] = now
            return False
        if edited not in self._edited:
            self._edited.add(edited)
            self.problems.append(f"what rests on {edited} is not being cached, as it was saved after mspec was loaded")
        return True

    def _megabytes(self) -> float:
        written = os.environ.get("MSPEC_CACHE_MB", "")
        if re.fullmatch(r"\d+(\.\d+)?", written):
            return float(written)
        if written:
            self.problems.append(f"MSPEC_CACHE_MB must be a number of megabytes, so {DEFAULT_MEGABYTES} is used")
        return DEFAULT_MEGABYTES

    def _write(self, key: str, content: bytes) -> None:
        # Renaming is atomic, so another run sees the whole entry or none of it.
        draft = self.folder / f"{key}.npz.{secrets.token_hex(4)}"
        try:
            self.folder.mkdir(parents=True, exist_ok=True, mode=0o700)
            draft.write_bytes(content)
            draft.replace(self.folder / f"{key}.npz")
        finally:
            with suppress(OSError):
                draft.unlink()

    def _trim(self, spared: Path) -> int:
        """Remove abandoned drafts, and the stalest entries if the cache is over its limit. Gives the size left."""
        entries = self.entries()
        size = sum(entry.size for entry in entries)
        target = _SHARE_KEPT * self.limit if size > self.limit else size
        for entry in entries:
            if entry.path.suffix == ".npz":
                is_unwanted = size > target and entry.path != spared
            else:
                is_unwanted = time.time() - entry.last_used > _SECONDS_UNTIL_ABANDONED
            if is_unwanted:
                with suppress(OSError):
                    entry.path.unlink()
                    size -= entry.size
        return size


def _key(node: Node) -> str:
    return hashlib.sha256(f"{node.digest} {code_fingerprint(modules_of(node))}".encode()).hexdigest()
