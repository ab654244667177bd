"""A document as PDF/A, through typst. Templates are typst code, in which every value becomes a quoted string."""

import math
import re
import tempfile
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import UTC, date, datetime
from functools import cache
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any

from attrs import evolve, frozen
from markupsafe import Markup

from spec_engine.language.diagnostics import InputError
from spec_engine.model.company import Image
from spec_engine.report.document.content import Document, Front, Picture, Table
from spec_engine.report.formats.templating import Templates
from spec_engine.report.verdict_words import ReservedPass

_MOST_COLUMNS = 14
# The shipped style replaces this. One of the user's that does not know it shows reservations in the remarks alone.
_PLAIN_PASS = '#let reserved(count) = "pass"\n'


@frozen
class Source:
    text: str
    files: dict[str, bytes]
    unprintable: list[str]


def as_source(document: Front, template: str, templates: Templates) -> Source:
    writer = _Writer(set().union(*map(_characters_in, [_own_fonts() / "DejaVuSans.ttf", *templates.fonts])))
    # The text of the shipped packs is not printed, so nothing can link to it.
    listings = document.listings if isinstance(document, Document) else []
    absent = {anchor for listing in listings if listing.shipped for anchor, _ in listing.lines}
    filters = {
        "file": writer.file,
        "abreast": _abreast,
        "target": lambda anchor: anchor if anchor and anchor not in absent else None,
    }
    values = {"document": document, "unprintable": writer.unprintable, "issued": _issued(document)}
    text = templates.render(f"{template}.typ.j2", filters, writer.literal, **values)  # type: ignore[arg-type]
    return Source(_PLAIN_PASS + text, writer.files, list(writer.unprintable))


def compiled(source: Source, document: Front, templates: Templates) -> bytes:
    import typst

    if re.search(r'"@\w+/', source.text):
        raise InputError("a template asks for a typst package, but a report opens no connection", "copy what it needs")
    folders = [str(folder) for folder in dict.fromkeys([_own_fonts(), *(font.parent for font in templates.fonts)])]
    # Typst can read only this folder.
    with tempfile.TemporaryDirectory() as scratch:
        for name, content in (source.files | {"report.typ": source.text.encode()}).items():
            (Path(scratch) / name).write_bytes(content)
        compiler = typst.Compiler(str(Path(scratch) / "report.typ"), scratch, folders, ignore_system_fonts=True)
        day = _issued(document)
        try:
            moment = datetime(day.year, day.month, day.day, tzinfo=UTC)
            pdf = compiler.compile(format="pdf", pdf_standards="a-2b", timestamp=moment, pdf_tags=False)
        except typst.TypstError as error:
            line = re.search(r"\d+ │ (.*)", error.diagnostic)
            near = f", at `{line[1].strip()[:120]}`" if line else ""
            raise InputError(
                f"the PDF cannot be set: {error.message}{near}", "check the logo and any templates of your own"
            ) from None
    assert isinstance(pdf, bytes)
    return pdf


class _Writer:
    def __init__(self, printable: set[int]) -> None:
        self._printable = printable
        self.files: dict[str, bytes] = {}
        self.unprintable: dict[str, None] = {}

    def literal(self, value: Any) -> Markup:
        match value:
            case Markup():
                return value
            case None:
                return Markup("none")
            case bool() | int() | float():
                return Markup(str(value).lower())
            case ReservedPass():
                return Markup(f"reserved({value.reservations})")
            case str():
                text = re.sub(r'(["\\])', r"\\\1", self._printed(value)).replace("@", r"\u{40}")
                return Markup(f'"{text}"')
            case Iterable():
                return Markup(f"({''.join(f'{self.literal(item)}, ' for item in value)})")
        return self.literal(str(value))

    def file(self, picture: str | Image) -> str:
        """The name under which typst finds a plot or a logo."""
        if isinstance(picture, str):
            text = re.sub(r"(?<=>)[^<]+(?=</(?:text|tspan)>)", lambda words: self._printed(words[0]), picture)
            picture = Image("svg", re.sub(r"(?s)<!--.*?-->", "", text).encode())
        self.files[name := f"picture-{len(self.files) + 1}.{picture.format}"] = picture.content
        return name

    def _printed(self, text: str) -> str:
        """A character with no glyph is written as its number, so that it is not lost."""

        def replacement(match: re.Match[str]) -> str:
            character, number = match[0], f"U+{ord(match[0]):04X}"
            if character.isspace() and character != "\u00a0":
                return " "
            if ord(character) in self._printable and not unicodedata.category(character).startswith("C"):
                return character
            self.unprintable[number] = None
            return f"[{number}]"

        return re.sub(r"[^ -~]", replacement, unicodedata.normalize("NFC", text))


def _abreast(parts: Iterable[Table | Picture]) -> Iterator[tuple[int, list[Table | Picture]]]:
    """Rows of parts, and the number of columns in each."""

    def columns(part: Table | Picture) -> int:
        if isinstance(part, Picture):
            return 3 if part.small else 1
        return 2 if not part.headings and all(len("".join(row)) < 64 for row in part.rows) else 1

    for count, run in groupby((piece for part in parts for piece in _narrowed(part)), columns):
        alike = list(run)
        count = count if len(alike) > 1 or count == 3 else 1
        yield from ((count, alike[start : start + count]) for start in range(0, len(alike), count))


def _narrowed(part: Table | Picture) -> Iterator[Table | Picture]:
    """A table too wide for the page is cut into several, each with the first column."""
    if isinstance(part, Picture) or len(part.headings) <= _MOST_COLUMNS:
        yield part
        return
    others = list(range(1, len(part.headings)))
    size = math.ceil(len(others) / math.ceil(len(others) / (_MOST_COLUMNS - 2)))
    for start in range(0, len(others), size):
        pick = itemgetter(0, *others[start : start + size])
        title = part.title + ", continued" * bool(start and part.title)
        rows = [list(pick(row)) for row in part.rows]
        yield evolve(part, title=title, headings=list(pick(part.headings)), rows=rows, numeric=list(pick(part.numeric)))


def _issued(document: Front) -> date:
    """PDF/A needs a date, and today's would make the same inputs give other bytes."""
    with suppress(ValueError):
        return max(date.fromisoformat(document.project.get("date", "")), date(1970, 1, 1))
    return date(1970, 1, 1)


def _own_fonts() -> Path:
    """Those that come with matplotlib. The plots are set in one, and it has the letters that typst's own lack."""
    import matplotlib

    return Path(matplotlib.get_data_path()) / "fonts" / "ttf"


@cache
def _characters_in(font: Path) -> frozenset[int]:
    from matplotlib.ft2font import FT2Font

    try:
        return frozenset(FT2Font(str(font)).get_charmap())
    except (OSError, RuntimeError):
        raise InputError(f'"{font}" is not a font that can be read', "remove it, or copy it again") from None
