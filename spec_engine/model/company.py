"""The house style of a report."""

import io
import re
import warnings
from collections.abc import Iterator
from functools import partial
from xml.etree import ElementTree

from attrs import frozen

from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.functions.built_in import BuiltIn, Parameter
from spec_engine.language.kinds import TEXT, ListOf
from spec_engine.language.source import Span
from spec_engine.language.values import Missing, Value
from spec_engine.model.fields import Fault, Model, model, optional, or_missing, required
from spec_engine.readers.file_kinds import FileName, Sealed
from spec_engine.readers.input_store import InputStore

_IMAGE = Sealed("an image", "image", 'write image("logo.png")')
_LARGEST_IMAGE = 5_000_000


@frozen
class Image:
    format: str
    content: bytes


@frozen
class Letterhead:
    name: str
    details: tuple[str, ...]
    logo: Image | None
    colour: str


@model
class Company(Model):
    """Who issues the report. Keep it in one file, and import that into each spec."""

    keyword = "company"
    named = False

    name: str = required(TEXT, "Shown on the title page, and at the head of each page.")
    details: tuple[str, ...] | None = optional(ListOf(TEXT), "Lines such as the address.")
    logo: Image | None = optional(_IMAGE, "A PNG, JPEG or SVG file, from `image(…)`.")
    colour: str | None = optional(TEXT, 'Of the headings, such as "#16324f".')

    def faults(self) -> Iterator[Fault]:
        if self.colour is not None and not _is_colour(self.colour):
            yield Fault("colour", "this is not a colour", 'write # and six hexadecimal digits: "#16324f"')

    def letterhead(self) -> Letterhead:
        found = (or_missing(partial(getattr, self, name)) for name in ("name", "details", "logo", "colour"))
        name, details, logo, colour = (None if isinstance(value, Missing) else value for value in found)
        return Letterhead(name or "", details or (), logo, colour if colour and _is_colour(colour) else "")


def _is_colour(text: str) -> bool:
    return bool(re.fullmatch(r"#[0-9a-fA-F]{6}", text))


def image_functions(store: InputStore) -> dict[str, Value]:
    read, about = partial(store.once, _image, store), "A PNG, JPEG or SVG file, for the `logo` of a `company`."
    return {"image": BuiltIn("image", read, about, (Parameter("file", FileName()),), _IMAGE, costly=True)}


def _image(store: InputStore, name: tuple[str, Span | None]) -> Image:
    from PIL import Image as Pictures

    file = store.open(name)
    if len(file.content) > _LARGEST_IMAGE:
        raise BadValueError(f'"{file.name}" is over 5 MB, and every report would hold it', "save it smaller")
    try:
        if file.content.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"<"):
            if ElementTree.fromstring(file.content).tag == "{http://www.w3.org/2000/svg}svg":
                return Image("svg", file.content)
        else:
            with (
                warnings.catch_warnings(action="error"),
                Pictures.open(io.BytesIO(file.content), formats=["PNG", "JPEG"]) as picture,
            ):
                picture.load()
                if picture.mode == "CMYK":  # PDF/A would need the printer's profile
                    picture.convert("RGB").save(converted := io.BytesIO(), "PNG")
                    return Image("png", converted.getvalue())
                return Image("png" if picture.format == "PNG" else "jpeg", file.content)
    except Exception:  # each decoder has errors of its own
        pass
    raise BadValueError(f'"{file.name}" is not a sound PNG, JPEG or SVG image', "save it again as one of those")
