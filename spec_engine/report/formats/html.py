"""A document as one HTML file that loads nothing and runs no script."""

import base64
import re
from collections.abc import Iterator
from functools import partial
from itertools import count

from markupsafe import Markup, escape

from spec_engine.model.company import Image
from spec_engine.report.formats.templating import Filter, Templates


def as_html(document: object, template: str, templates: Templates) -> str:
    filters: dict[str, Filter] = {
        "prose": _prose,
        "inline_svg": partial(_inline_svg, count(1)),
        "data_address": _data_address,
    }
    return templates.render(f"{template}.html.j2", filters, document=document)


def _prose(text: str) -> Markup:
    """A text with its names in backticks set as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def _data_address(image: Image) -> str:
    kind = "svg+xml" if image.format == "svg" else image.format
    return f"data:image/{kind};base64,{base64.b64encode(image.content).decode()}"


def _inline_svg(numbers: Iterator[int], svg: str) -> Markup:
    """A picture made fit to share a page with others, by giving it ids of its own."""
    prefix = f"picture-{next(numbers)}-"
    svg = svg.replace(' xmlns="http://www.w3.org/2000/svg"', "")
    # A user's text cannot hold these, since its quotes are escaped.
    return Markup(svg.replace(' id="', f' id="{prefix}').replace('"url(#', f'"url(#{prefix}'))
