"""A document as one HTML file that loads nothing and runs no script."""

import base64
import hashlib
import re
from collections import Counter
from functools import partial

from markupsafe import Markup, escape

from spec_engine.model.company import Image
from spec_engine.report.formats.templating import Filter, Templates


def as_html(document: object, template: str, templates: Templates) -> str:
    filters: dict[str, Filter] = {
        "prose": _prose,
        "inline_svg": partial(_inline_svg, Counter()),
        "data_address": _data_address,
    }
    return templates.render(f"{template}.html.j2", filters, document=document)


def _prose(text: str) -> Markup:
    """A text with its names in backticks set as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def _data_address(image: Image) -> str:
    kind = "svg+xml" if image.format == "svg" else image.format
    return f"data:image/{kind};base64,{base64.b64encode(image.content).decode()}"


def _inline_svg(uses: Counter[str], svg: str) -> Markup:
    """A picture made fit to share a page with others: it has ids of its own, and no style that would reach them."""
    digest = hashlib.sha256(svg.encode()).hexdigest()[:8]
    uses[digest] += 1
    svg = re.sub(r"(?s)<style.*?</style>| xmlns(:\w+)?=\"[^\"]*\"", "", svg)
    svg = re.sub(r'<g id="[^"]*"', "<g", svg)
    return Markup(re.sub(r'( id="|href="#|url\(#)(?=[a-z][0-9a-f]{10}[")])', rf"\1s{digest}{uses[digest]}", svg))
