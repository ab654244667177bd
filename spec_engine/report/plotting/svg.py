"""Writing the elements of an SVG picture, which is then cropped to what has been drawn."""

from html import escape
from typing import Literal

import numpy as np
from attrs import frozen

from solvers.common import Array
from spec_engine.report.plotting.text_widths import FONTS, text_width

Anchor = Literal["start", "middle", "end"]
Hatch = Literal["rising", "falling", "dots", "level"]
Marker = Literal["circle", "triangle", "square", "diamond", "inverted", "cross", "lozenge"]

_BORDER = 7.2
# As shares of a font's size: how far its letters reach above and below the baseline, and half the height of a figure.
ASCENT = 0.76
DESCENT = 0.24
HALF_FIGURE = 0.36
_SHARE_BEFORE_ANCHOR = {"start": 0.0, "middle": 0.5, "end": 1.0}
_TILE = 12
# The strokes on one tile. Those at a slant run past its corners, so that the tiles join.
_HATCHES: dict[Hatch, str] = {
    "rising": '<path d="M-1 7L7 -1M5 13L13 5"/>',
    "falling": '<path d="M5 -1L13 7M-1 5L7 13"/>',
    "dots": "".join(f'<circle cx="{x}" cy="{y}" r="0.6"/>' for x, y in ((1.5, 3), (7.5, 3), (4.5, 9), (10.5, 9))),
    "level": '<path d="M0 3H12M0 9H12"/>',
}
# The corners of each marker, for a size of 2.
_CORNERS: dict[Marker, list[tuple[float, float]]] = {
    "triangle": [(0, -1), (1, 1), (-1, 1)],
    "inverted": [(0, 1), (1, -1), (-1, -1)],
    "square": [(-1, -1), (1, -1), (1, 1), (-1, 1)],
    "diamond": [(0, -1.41), (1.41, 0), (0, 1.41), (-1.41, 0)],
    "lozenge": [(0, -1.41), (0.85, 0), (0, 1.41), (-0.85, 0)],
}
_FINEST = 0.05
"""A stroke leaves out a point that is about this near the one before it, which even print cannot show."""


@frozen(kw_only=True)
class Paint:
    """How a shape is stroked and filled. An empty colour is none."""

    stroke: str = ""
    width: float = 1.0
    dashes: tuple[float, ...] = ()
    """The lengths of the dashes and the gaps, in widths of the stroke."""
    fill: str = ""
    opacity: float = 1.0
    """The opacity of the fill."""
    hatch: Hatch | None = None
    """It is drawn over the fill, in the colour of the stroke."""

    def attributes(self) -> str:
        text = f'fill="{self.fill or "none"}"'
        if self.opacity < 1:
            text += f' fill-opacity="{self.opacity:g}"'
        if self.stroke:
            text += f' stroke="{self.stroke}" stroke-width="{self.width:g}"'
        if self.dashes:
            lengths = " ".join(f"{length * self.width:g}" for length in self.dashes)
            text += f' stroke-dasharray="{lengths}"'
        return text


@frozen(kw_only=True)
class Box:
    """A rectangle on the page."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def outline(self) -> Array:
        return rectangle((self.left, self.top), (self.right, self.bottom))


def rectangle(corner: tuple[float, float], opposite: tuple[float, float]) -> Array:
    """The closed stroke round a rectangle, of shape (5, 2)."""
    x, y = corner
    far_x, far_y = opposite
    return np.array([(x, y), (far_x, y), (far_x, far_y), (x, far_y), (x, y)], dtype=float)


class Canvas:
    """A picture in the making. What is drawn later lies on top.

    It shows the `frame`, all text, and whatever it is asked to `include`. Points have the shape (n, 2).
    """

    def __init__(self, frame: Box) -> None:
        self._shown = [frame]
        self._elements: list[str] = []
        self._patterns: dict[tuple[Hatch, str], str] = {}

    def include(self, box: Box) -> None:
        self._shown.append(box)

    def strokes(self, points: Array, paint: Paint) -> None:
        """Join the points, and fill what they enclose. A row that is not finite lifts the pen."""
        data = _path_data(points)
        if not data:
            return
        if paint.hatch:
            self._elements.append(f'<path d="{data}" fill="url(#{self._pattern(paint.hatch, paint.stroke)})"/>')
        self._elements.append(f'<path d="{data}" {paint.attributes()}/>')

    def line(self, start: tuple[float, float], end: tuple[float, float], paint: Paint) -> None:
        data = f"M{start[0]:.2f} {start[1]:.2f}L{end[0]:.2f} {end[1]:.2f}"
        self._elements.append(f'<path d="{data}" {paint.attributes()}/>')

    def triangles(self, points: Array, paint: Paint) -> None:
        """Each three points as a shape of its own, which hides those before it."""
        one = '<path d="M%.2f %.2fL%.2f %.2f %.2f %.2fZ"/>'
        paths = [one % tuple(corners) for corners in points.reshape(-1, 6).tolist()]
        self._elements.append(f"<g {paint.attributes()}>{''.join(paths)}</g>")

    def markers(self, points: Array, marker: Marker, size: float, paint: Paint) -> None:
        centres = points[np.isfinite(points).all(axis=1)].tolist()
        shape = _marker_data(marker, size / 2)
        data = "".join(f"M{x:.2f} {y:.2f}{shape}" for x, y in centres)
        if data:
            self._elements.append(f'<path d="{data}" {paint.attributes()} stroke-linejoin="miter"/>')

    def text(self, text: str, x: float, baseline: float, size: float, anchor: Anchor = "start") -> None:
        width = text_width(text, size)
        left = x - _SHARE_BEFORE_ANCHOR[anchor] * width
        self.include(Box(left=left, top=baseline - ASCENT * size, right=left + width, bottom=baseline + DESCENT * size))
        self._elements.append(
            f'<text x="{x:.2f}" y="{baseline:.2f}" font-size="{size:g}" text-anchor="{anchor}">{escape(text)}</text>'
        )

    def upright_text(self, text: str, baseline: float, middle: float, size: float) -> None:
        """A text that reads up the page. Its baseline is at an x, and its middle at a y."""
        half = text_width(text, size) / 2
        self.include(
            Box(left=baseline - ASCENT * size, top=middle - half, right=baseline + DESCENT * size, bottom=middle + half)
        )
        place = f"translate({baseline:.2f} {middle:.2f}) rotate(-90)"
        self._elements.append(
            f'<text transform="{place}" font-size="{size:g}" text-anchor="middle">{escape(text)}</text>'
        )

    def as_svg(self) -> str:
        page = Box(
            left=min(box.left for box in self._shown) - _BORDER,
            top=min(box.top for box in self._shown) - _BORDER,
            right=max(box.right for box in self._shown) + _BORDER,
            bottom=max(box.bottom for box in self._shown) + _BORDER,
        )
        width = f"{page.width:.2f}"
        height = f"{page.height:.2f}"
        corner = f"{page.left:.2f} {page.top:.2f}"
        lines = [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" '
            f'viewBox="{corner} {width} {height}" font-family="{FONTS}" stroke-linejoin="round">'
        ]
        for (hatch, colour), name in self._patterns.items():
            lines.append(
                f'<pattern id="{name}" patternUnits="userSpaceOnUse" width="{_TILE}" height="{_TILE}">'
                f'<g fill="{colour}" stroke="{colour}" stroke-width="0.5">{_HATCHES[hatch]}</g></pattern>'
            )
        return "\n".join([*lines, *self._elements, "</svg>\n"])

    def _pattern(self, hatch: Hatch, colour: str) -> str:
        return self._patterns.setdefault((hatch, colour), f"hatch-{len(self._patterns) + 1}")


def _path_data(points: Array) -> str:
    is_drawn = np.isfinite(points).all(axis=1)
    is_gap = np.concatenate([[True], ~is_drawn, [True]])
    # The pen goes down after a gap, and comes up before one.
    is_first = is_gap[:-2][is_drawn]
    is_last = is_gap[2:][is_drawn]
    drawn = points[is_drawn]
    cells = np.rint(drawn / _FINEST)
    is_kept = is_first | is_last
    is_kept[1:] |= (cells[1:] != cells[:-1]).any(axis=1)
    template = "".join(["M%.2f %.2f" if starts else "L%.2f %.2f" for starts in is_first[is_kept].tolist()])
    return template % tuple(drawn[is_kept].ravel().tolist())


def _marker_data(marker: Marker, radius: float) -> str:
    """A marker's path, in steps from its centre."""
    across = 2 * radius
    if marker == "circle":
        arc = f"a{radius:g} {radius:g} 0 1 0"
        return f"m{-radius:g} 0{arc} {across:g} 0{arc} {-across:g} 0z"
    if marker == "cross":
        return f"m{-radius:g} {-radius:g}l{across:g} {across:g}m0 {-across:g}l{-across:g} {across:g}"
    steps = np.diff(radius * np.array(_CORNERS[marker]), axis=0, prepend=0)
    return "m" + "l".join(f"{x:.3g} {y:.3g}" for x, y in steps) + "z"
