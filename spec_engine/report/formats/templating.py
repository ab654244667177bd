"""Rendering a document through the shipped templates, or through a folder of the user's that overrides some."""

import marshal
import re
import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import jinja2
from jinja2 import Environment, FunctionLoader, StrictUndefined, TemplateNotFound, TemplateSyntaxError
from jinja2.sandbox import ImmutableSandboxedEnvironment

from spec_engine.language.diagnostics import InputError, suggest
from spec_engine.prepared import digest_of, prepared
from spec_engine.readers.files import Files
from spec_engine.report.cases import FEW
from spec_engine.report.verdict_words import VERDICTS
from spec_engine.shipped import shipped_folder

FORMS = ("html", "pdf")
Filter = Callable[..., Any]


def shipped_templates() -> dict[str, Path]:
    """The path of each fragment that comes with mspec, by its name."""
    folder = shipped_folder("templates")
    return {path.name: path for form in FORMS for path in sorted((folder / form).iterdir()) if path.is_file()}


class _ShippedEnvironment(Environment):
    """Jinja for the shipped templates alone. They need no sandbox, and are compiled once on a machine."""

    def compile(self, source: Any, name: Any = None, filename: Any = None, *options: Any, **named: Any) -> Any:
        def compiled() -> bytes:
            return marshal.dumps(Environment.compile(self, source, name, filename, *options, **named))

        return marshal.loads(prepared(compiled, "template", name, source, jinja2.__version__, digest_of(__file__)))


class Templates:
    """The shipped fragments, with the user's `own` and `fonts` from a folder.

    An override has the name of the fragment that it replaces, and lies in the folder or in its `html` or `pdf`.
    """

    def __init__(self, folder: Path | None = None) -> None:
        self._shipped = shipped_templates()
        self.own: dict[str, str] = {}
        self.fonts: list[Path] = []
        if folder is not None:
            self._read(folder)
            self._refuse_strays()

    def _read(self, folder: Path) -> None:
        if not folder.is_dir():
            raise InputError(f'"{folder}" is not a folder of templates', "`mspec templates` makes one")
        reader = Files(folder, root=folder)
        paths = [path for inner in ("", *FORMS) for path in (folder / inner).glob("*")]
        for path in sorted(filter(Path.is_file, paths)):
            # One that lacks only its suffix is read too, so that it is refused by name and not passed over.
            is_cut_short = any(name.startswith(path.name) for name in self._shipped)
            if path.suffix.lower() in (".ttf", ".otf"):
                self.fonts.append(path)
            elif path.suffix in (".j2", ".css") or is_cut_short:
                self.own[path.name] = reader.read(path, str(path)).source().text
        if not self.own and not self.fonts:
            raise InputError(f'"{folder}" holds no template', "`mspec templates` copies the shipped ones there")

    def _refuse_strays(self) -> None:
        """Refuse a template that neither replaces a fragment nor is named by another: its name is likely misspelt."""
        for name in self.own.keys() - self._shipped.keys():
            if not any(name in text for other, text in self.own.items() if other != name):
                raise InputError(
                    f'the template "{name}" replaces no fragment', suggest(name, self._shipped, "they are", quote='"')
                )

    def render(self, name: str, filters: Mapping[str, Filter], finalize: Filter | None = None, **values: object) -> str:
        """The text of a template, which sees the `values`. `finalize` is applied to all that it prints."""
        environment_class = ImmutableSandboxedEnvironment if self.own or self.fonts else _ShippedEnvironment
        environment = environment_class(
            loader=FunctionLoader(self._source),
            autoescape=True,
            finalize=finalize,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
        )
        environment.filters.update(filters)
        environment.globals.update(verdict_words=VERDICTS, few=FEW, own_templates=sorted(self.own), **values)
        try:
            return environment.get_template(name).render()
        except Exception as error:
            if not self.own:
                raise
            raise InputError(f"{self._place(error)}: {_trouble(error)}", "correct the template") from None

    def _source(self, name: str) -> tuple[str, str, None] | None:
        """A template's text, as jinja wants it. `shipped/NAME` is the original, so that an override can add to it."""
        if name in self.own:
            return self.own[name], name, None
        path = self._shipped.get(name.removeprefix("shipped/"))
        return (path.read_text("utf-8"), f"shipped/{path.name}", None) if path else None

    def _place(self, error: Exception) -> str:
        """The line at which a template went wrong: the innermost of the user's own, if any was running."""
        if isinstance(error, TemplateSyntaxError):
            return f"{error.name}:{error.lineno}"
        frames = [
            frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.endswith((".j2", ".css"))
        ]
        frames.sort(key=lambda frame: frame.filename in self.own)
        return f"{frames[-1].filename}:{frames[-1].lineno}" if frames else "a template"


def _trouble(error: Exception) -> str:
    if isinstance(error, TemplateNotFound):
        return f'there is no template "{error.name}"'
    message = getattr(error, "message", None) or str(error)
    return re.sub(r"'spec_engine\.[\w.]*\.(\w+) object'", r"the \1", message)
