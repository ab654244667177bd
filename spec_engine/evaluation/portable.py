"""A spec with the files that it has read, so that a process with no access to them can evaluate it."""

from __future__ import annotations

import hashlib
from pathlib import Path
from typing import Any

from attrs import evolve, frozen

from spec_engine.evaluation.program import Program, read_program, with_settings
from spec_engine.graph.cache import Cache
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language.diagnostics import Diagnostics
from spec_engine.language.source import Source
from spec_engine.readers.files import File, Files, LongFile
from spec_engine.readers.input_store import InputStore

_unpacked: dict[str, Any] = {}


class NotPackedError(Exception):
    """The work must be done where the files are."""


class _PackedFiles(Files):
    def __init__(self, folder: Path, files: dict[Path, File]) -> None:
        super().__init__(folder)
        self._packed = files

    def read(self, path: Path, written: str) -> File:
        if path not in self._packed:
            raise NotPackedError(written)
        return self._packed[path]

    def streamed(self, path: Path, written: str) -> LongFile:
        raise NotPackedError(written)


@frozen(eq=False)
class Portable:
    fingerprint: str
    main: tuple[str, str, Path]
    """The main file's name, text and folder."""
    settings: dict[str, str]
    files: dict[Path, File]
    is_cached: bool
    is_strict: bool

    @classmethod
    def of(cls, fingerprint: str, program: Program, files: Files, is_cached: bool) -> Portable:
        main = program.sources[0]
        return cls(
            fingerprint=fingerprint,
            main=(main.name, main.text, main.folder),
            settings=program.settings,
            files=dict(files.held),
            is_cached=is_cached,
            is_strict=program.is_strict,
        )

    def __call__(self) -> Any:
        """The evaluation, which a worker keeps from one task to the next."""
        from spec_engine.evaluation.evaluation import Evaluation

        key = hashlib.sha256(repr([self.fingerprint, self.main[2], self.is_cached]).encode()).hexdigest()
        if key not in _unpacked:
            source = Source(*self.main)
            diagnostics = Diagnostics()
            files = _PackedFiles(source.folder, self.files)
            scheduler = Scheduler(Cache() if self.is_cached else None)
            program = with_settings(read_program(source, files, diagnostics), self.settings, diagnostics)
            diagnostics.raise_any()
            store = InputStore(files, scheduler)
            _unpacked.clear()
            _unpacked[key] = Evaluation(evolve(program, is_strict=self.is_strict), store, scheduler)
        return _unpacked[key]
