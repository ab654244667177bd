"""The house style of a report."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any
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
    """What a report shows of the company. A field that has no value is empty."""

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
        name = self._if_known("name")
        details = self._if_known("details")
        logo = self._if_known("logo")
        colour = self._if_known("colour")
        if not colour or not _is_colour(colour):
            colour = ""
        return Letterhead(name=name or "", details=details or (), logo=logo, colour=colour)

    def _if_known(self, field: str) -> Any:
        value = or_missing(partial(getattr, self, field))
        return None if isinstance(value, Missing) else value


def _is_colour(text: str) -> bool:
    return bool(re.fullmatch(r"#[0-9a-fA-F]{6}", text))


def image_functions(store: InputStore) -> dict[str, Value]:
    image = BuiltIn(
        name="image",
        run=partial(store.once, _image, store),
        help="A PNG, JPEG or SVG file, for the `logo` of a `company`.",
        parameters=(Parameter("file", FileName()),),
        returns=_IMAGE,
        costly=True,
    )
    return {"image": image}


def _image(store: InputStore, name: tuple[str, Span | None]) -> Image:
    file = store.open(name)
    if len(file.content) > _LARGEST_IMAGE:
        raise BadValueError(f'"{file.name}" is over 5 MB, and every report would hold it', "save it smaller")
    is_xml = file.content.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"<")
    with suppress(Exception):  # each decoder has errors of its own
        if not is_xml:
            return _raster_image(file.content)
        if ElementTree.fromstring(file.content).tag == "{http://www.w3.org/2000/svg}svg":
            return Image("svg", file.content)
    raise BadValueError(f'"{file.name}" is not a sound PNG, JPEG or SVG image', "save it again as one of those")


def _raster_image(content: bytes) -> Image:
    """A PNG or a JPEG. It is decoded whole, so that a damaged one raises an error."""
    from PIL import Image as Pictures

    with (
        warnings.catch_warnings(action="error"),
        Pictures.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as picture,
    ):
        picture.load()
        if picture.mode == "CMYK":  # PDF/A would need the printer's profile
            converted = io.BytesIO()
            picture.convert("RGB").save(converted, "PNG")
            return Image("png", converted.getvalue())
        return Image("png" if picture.format == "PNG" else "jpeg", content)
