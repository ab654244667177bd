"""The files that a spec has read and the shapes that it has made."""

import re
from collections.abc import Callable
from typing import Any

from attrs import evolve, frozen

from solvers.common import SolverError
from spec_engine.graph.generational_cache import GenerationalCache
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.doubts import Doubt
from spec_engine.language.source import Source, Span
from spec_engine.readers.file_kinds import NamedFile
from spec_engine.readers.files import File, Files
from spec_engine.readers.sheet_layout import read_sheet
from spec_engine.readers.sheets import Sheet


@frozen
class Repair:
    """Something that was mended in a file as it was read."""

    file: str
    text: str
    span: Span | None


class InputStore:
    """Makes each shape and reads each file once for a spec, however often it is evaluated."""

    def __init__(self, files: Files, scheduler: Scheduler | None = None) -> None:
        self.files = files
        self.scheduler = scheduler or Scheduler()
        """For reading that takes a solver, and so is worth caching."""
        self.repairs: list[Repair] = []
        self._made = GenerationalCache[tuple[Any, ...], Any]()

    def for_variants(self, scheduler: Scheduler) -> "InputStore":
        """A store that sees what this one has made, and can forget what it makes itself."""
        store = InputStore(self.files, scheduler)
        store._made = GenerationalCache(self._made)
        store.repairs = self.repairs
        return store

    def age(self) -> None:
        """Start a new generation of the cache, so that what is no longer asked for can be forgotten."""
        self._made.age()

    def once(self, make: Callable[..., Any], *arguments: Any) -> Any:
        """The result of `make(*arguments)`, which is worked out only once. Its doubts are raised at every call."""
        # Whichever store asks, the result is the same.
        key = (make, *(value for value in arguments if value is not self))
        if key not in self._made:
            before = len(self.files.raised)
            try:
                self._made[key] = make(*arguments), self.files.raised[before:]
            except SolverError as error:
                raise BadValueError(str(error), error.advice) from None
            finally:
                del self.files.raised[before:]
        made, doubts = self._made[key]
        self.files.raised += doubts
        return made

    def open(self, name: NamedFile) -> File:
        written, origin = name
        try:
            return self.files.named(written, origin.source if origin else None)
        except BadValueError as error:
            error.span = origin
            raise

    def read_sheet(self, reader: Callable[[Sheet, str], Any], text: Source, origin: Span | None = None) -> Any:
        """What `reader` makes of a table's text. `origin` is the place in the spec that names the file."""
        sheet = read_sheet(text)
        if origin:
            sheet.quoted.update(re.findall(r'"([^"\n]*)"', origin.source.text))
        made = reader(sheet, text.name)
        for doubt in sheet.doubts:
            if isinstance(doubt, Doubt):
                self.files.raised.append(evolve(doubt, subject=text.name))
            else:
                self.files.doubts[text.name, doubt] = None
        return made
