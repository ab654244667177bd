"""A document as PDF/A, through typst. Templates are typst code, in which every value becomes a quoted string."""

import math
import re
import tempfile
import unicodedata
from collections.abc import Iterable, Iterator
from datetime import UTC, date, datetime
from functools import cache
from itertools import groupby
from operator import itemgetter
from pathlib import Path

from attrs import evolve, frozen
from markupsafe import Markup

from spec_engine.language.diagnostics import InputError
from spec_engine.model.company import Image
from spec_engine.report.document.content import Document, Front, Picture, Table
from spec_engine.report.formats.templating import Filter, Templates
from spec_engine.report.verdict_words import ReservedPass

_MOST_COLUMNS = 14
_HALF_A_LINE = 64
"""The characters in a row of figures that is too long to stand beside another."""
_EARLIEST = date(1970, 1, 1)
# The shipped style replaces this. One of the user's that does not know it shows reservations in the remarks alone.
_PLAIN_PASS = '#let reserved(count) = "pass"\n'


@frozen(kw_only=True)
class Source:
    """A document as typst code."""

    text: str
    files: dict[str, bytes]
    """The pictures that it names."""
    unprintable: list[str]
    """The numbers of the characters for which no font has a glyph."""


def as_source(document: Front, template: str, templates: Templates) -> Source:
    printable: set[int] = set()
    for font in (_own_fonts() / "DejaVuSans.ttf", *templates.fonts):
        printable |= _characters_in(font)
    writer = _Writer(printable)
    unprinted = _unprinted_anchors(document)
    filters: dict[str, Filter] = {
        "file": writer.file,
        "abreast": _abreast,
        "target": lambda anchor: anchor if anchor and anchor not in unprinted else None,
    }
    text = templates.render(
        f"{template}.typ.j2",
        filters,
        finalize=writer.literal,
        document=document,
        unprintable=writer.unprintable,
        issued=_issued(document),
    )
    return Source(text=_PLAIN_PASS + text, files=writer.files, unprintable=list(writer.unprintable))


def _unprinted_anchors(document: Front) -> set[str]:
    """The text of the shipped packs is not printed, so nothing can link to it."""
    if not isinstance(document, Document):
        return set()
    return {anchor for listing in document.listings if listing.shipped for anchor, _ in listing.lines}


def compiled(source: Source, document: Front, templates: Templates) -> bytes:
    """The PDF that typst sets from the source."""
    import typst

    if re.search(r'"@\w+/', source.text):
        raise InputError("a template asks for a typst package, but a report opens no connection", "copy what it needs")
    font_folders = dict.fromkeys([str(_own_fonts()), *(str(font.parent) for font in templates.fonts)])
    day = _issued(document)
    moment = datetime(day.year, day.month, day.day, tzinfo=UTC)
    # Typst can read only this folder.
    with tempfile.TemporaryDirectory() as scratch:
        for name, content in source.files.items():
            Path(scratch, name).write_bytes(content)
        main_file = Path(scratch, "report.typ")
        main_file.write_bytes(source.text.encode())
        compiler = typst.Compiler(str(main_file), scratch, list(font_folders), ignore_system_fonts=True)
        try:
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
    """The writer of values as typst code. It gathers the pictures, and the characters that cannot be printed."""

    def __init__(self, printable: set[int]) -> None:
        self._printable = printable
        self.files: dict[str, bytes] = {}
        self.unprintable: dict[str, None] = {}

    def literal(self, value: object) -> Markup:
        """A value as a literal of typst, so that no text of a user's can become code."""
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
                items = "".join(f"{self.literal(item)}, " for item in value)
                return Markup(f"({items})")
        return self.literal(str(value))

    def file(self, picture: str | Image) -> str:
        """The name under which typst finds a plot or a logo."""
        if isinstance(picture, str):
            text = re.sub(r"(?<=>)[^<]+(?=</text>)", lambda words: self._printed(words[0]), picture)
            picture = Image("svg", text.encode())
        name = f"picture-{len(self.files) + 1}.{picture.format}"
        self.files[name] = picture.content
        return name

    def _printed(self, text: str) -> str:
        """The text with each character that has no glyph written as its number, so that it is not lost."""
        return re.sub(r"[^ -~]", lambda match: self._printed_character(match[0]), unicodedata.normalize("NFC", text))

    def _printed_character(self, character: str) -> str:
        if character.isspace() and character != "\u00a0":
            return " "
        is_control = unicodedata.category(character).startswith("C")
        if ord(character) in self._printable and not is_control:
            return character
        number = f"U+{ord(character):04X}"
        self.unprintable[number] = None
        return f"[{number}]"


def _abreast(parts: Iterable[Table | Picture]) -> Iterator[tuple[int, list[Table | Picture]]]:
    """Rows of parts, and the number of columns in each."""
    pieces = (piece for part in parts for piece in _narrowed(part))
    for columns, run in groupby(pieces, _how_many_fit):
        alike = list(run)
        # A lone table takes the whole width, but a small picture keeps its size.
        if len(alike) == 1 and isinstance(alike[0], Table):
            columns = 1
        for start in range(0, len(alike), columns):
            yield columns, alike[start : start + columns]


def _how_many_fit(part: Table | Picture) -> int:
    if isinstance(part, Picture):
        return 3 if part.small else 1
    is_narrow = not part.headings and all(len("".join(row)) < _HALF_A_LINE for row in part.rows)
    return 2 if is_narrow else 1


def _narrowed(part: Table | Picture) -> Iterator[Table | Picture]:
    """The part itself, or a table that is too wide for the page cut into several, each with the first column."""
    if isinstance(part, Picture) or len(part.headings) <= _MOST_COLUMNS:
        yield part
        return
    others = range(1, len(part.headings))
    pieces = math.ceil(len(others) / (_MOST_COLUMNS - 2))
    size = math.ceil(len(others) / pieces)
    for start in range(0, len(others), size):
        pick = itemgetter(0, *others[start : start + size])
        yield evolve(
            part,
            title=f"{part.title}, continued" if start > 0 and part.title else part.title,
            headings=list(pick(part.headings)),
            rows=[list(pick(row)) for row in part.rows],
            numeric=list(pick(part.numeric)),
        )


def _issued(document: Front) -> date:
    """The date for the PDF. PDF/A needs one, and today's would make the same inputs give other bytes."""
    try:
        return max(date.fromisoformat(document.project.get("date", "")), _EARLIEST)
    except ValueError:
        return _EARLIEST


def _own_fonts() -> Path:
    """The folder of matplotlib's fonts. The plots are set in one, and it has the letters that typst's own lack."""
    import matplotlib

    return Path(matplotlib.get_data_path()) / "fonts" / "ttf"


@cache
def _characters_in(font: Path) -> frozenset[int]:
    from matplotlib.ft2font import FT2Font

    try:
        return frozenset(FT2Font(str(font)).get_charmap())
    except (OSError, RuntimeError):
        raise InputError(f'"{font}" is not a font that can be read', "remove it, or copy it again") from None
