"""What one result and a folder of results share: a document, in each format."""

import logging
import os
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from spec_engine.language.diagnostics import Diagnostic, InputError, SpecError
from spec_engine.report.formats.targets import refuse_inputs, template_files
from spec_engine.report.formats.writing import write_whole

if TYPE_CHECKING:
    from spec_engine.report.document.content import Front
    from spec_engine.report.formats.templating import Templates

Place = str | os.PathLike[str]


class Publication(ABC):
    """Results that can be given as JSON, JUnit, HTML or PDF, and written to a file.

    `templates` is a folder of overrides. `all_cases` shows each of many load cases in full.
    """

    _template: str
    _templates_used: frozenset[Path] = frozenset()

    @abstractmethod
    def to_json(self) -> str: ...

    @abstractmethod
    def to_junit(self) -> str: ...

    @abstractmethod
    def _document(self, all_cases: bool) -> "Front": ...

    @abstractmethod
    def _inputs(self) -> set[Path]:
        """The files that no output may replace."""

    def _templates(self, folder: Place | None) -> "Templates":
        from spec_engine.report.formats.templating import Templates

        own = Path(folder) if folder else None
        self._templates_used |= template_files(own)
        return Templates(own)

    def to_html(self, templates: Place | None = None, all_cases: bool = False) -> str:
        from spec_engine.report.formats.html import as_html

        with _as_spec_error():
            return as_html(self._document(all_cases), self._template, self._templates(templates))

    def to_pdf(self, templates: Place | None = None, all_cases: bool = False) -> bytes:
        from spec_engine.report.formats import pdf

        with _as_spec_error():
            document = self._document(all_cases)
            own = self._templates(templates)
            source = pdf.as_source(document, self._template, own)
            if source.unprintable:
                logging.getLogger("spec_engine").warning(
                    "warning: the PDF's fonts have no glyph for %s, so each is printed as its number; "
                    "a font in the folder of --templates can supply it",
                    ", ".join(source.unprintable),
                )
            return pdf.compiled(source, document, own)

    def write_json(self, path: Place) -> None:
        self._write(Path(path), self.to_json())

    def write_junit(self, path: Place) -> None:
        self._write(Path(path), self.to_junit())

    def write_html(self, path: Place, templates: Place | None = None, all_cases: bool = False) -> None:
        self._write(Path(path), self.to_html(templates, all_cases))

    def write_pdf(self, path: Place, templates: Place | None = None, all_cases: bool = False) -> None:
        self._write(Path(path), self.to_pdf(templates, all_cases))

    def _write(self, path: Path, content: str | bytes) -> None:
        with _as_spec_error():
            refuse_inputs([path], self._inputs() | self._templates_used)
        write_whole({path: content})


@contextmanager
def _as_spec_error() -> Iterator[None]:
    """Give a caller in Python the one kind of error that it is told to catch."""
    try:
        yield
    except InputError as error:
        raise SpecError([Diagnostic(error.message, error.span, error.advice)]) from None
