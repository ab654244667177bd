"""How each style of series looks."""

from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import Literal, assert_never

import numpy as np
from attrs import frozen

from solvers.common import Array
from spec_engine.analyses.exhibits import Series
from spec_engine.report.plotting.svg import Hatch, Marker, Paint, rectangle

_INK = "#16324f"
_WATER = "#2a7fb8"
_RUST = "#c8551b"
_GREEN = "#2a7f62"
_PURPLE = "#7b4fa3"
_OCHRE = "#a68100"
_PASSING = "#17663f"
_STEEL = "#e9edf1"
_COLOURS = (_INK, _RUST, _GREEN, _PURPLE, _OCHRE, _WATER, "#b03060", "#666666")
_MARKERS: tuple[Marker, ...] = ("circle", "triangle", "square", "diamond", "inverted")
_VERDICT_MARKS: dict[str, tuple[Marker, str]] = {
    "passing": ("circle", _PASSING),
    "failing": ("cross", "#b3261e"),
    "doubtful": ("lozenge", _OCHRE),
}
_DASHED = (3.7, 1.6)
_DASHES = (_DASHED, (6.4, 1.6, 1, 1.6), (1, 1.65))
_SHADES: tuple[tuple[str, Hatch], ...] = ((_WATER, "rising"), (_RUST, "falling"))
_AREAS: tuple[tuple[str, Hatch], ...] = ((_WATER, "rising"), (_GREEN, "falling"), (_PURPLE, "dots"), (_OCHRE, "level"))
_MARKER_SIZE = 5
_CROWDED = 300
"""So many verdicts are marked at half the size."""
_BAR_WIDTH = 0.6
"""In the unit of x."""

Form = Literal["area", "triangles", "span", "strokes", "level", "upright", "markers", "text"]
"""A `level` runs across the whole plot at its y. An `upright` runs up it at its x, and a `span` between its two."""


@frozen(kw_only=True, eq=False)
class Mark:
    """Something to draw. Its points are in the units of the axes."""

    form: Form
    points: Array
    paint: Paint
    label: str = ""
    """Its entry in the legend, or what a `text` writes."""
    marker: Marker = "circle"
    size: float = _MARKER_SIZE

    @property
    def layer(self) -> int:
        """Lines and markers lie over all that is filled, and text over them."""
        if self.form == "text":
            return 2
        return 0 if self.form in ("area", "triangles", "span") else 1


def marks_of(all_series: Sequence[Series], areas: Sequence[Series]) -> list[Mark]:
    """A mark for each series, and for each of the `areas`, which are shaded between their points and zero."""
    palette = _Palette()
    return [*map(palette.mark, all_series), *_area_marks(areas)]


class _Palette:
    """The colours, markers and dashes, each of which is given out in turn."""

    def __init__(self) -> None:
        self._colours = cycle(_COLOURS)
        self._colours_given = 0
        self._markers = cycle(_MARKERS)
        self._dashes = cycle(_DASHES)
        self._shades = cycle(_SHADES)
        self._has_band = False

    def mark(self, series: Series) -> Mark:
        def drawn(form: Form, paint: Paint, points: Array = series.points) -> Mark:
            return Mark(form=form, points=points, paint=paint, label=series.label)

        match series.style:
            case "line" if len(series.points) == 1:
                return _markers(series, "circle", self._colour(), size=3)
            case "line":
                # Once the colours come round again, dashes tell the lines apart.
                dashes = _DASHED if self._colours_given >= len(_COLOURS) else ()
                return drawn("strokes", Paint(stroke=self._colour(), width=1.6, dashes=dashes))
            case "thin":
                return drawn("strokes", Paint(stroke="#7d8894", width=0.6))
            case "points":
                return _markers(series, next(self._markers), self._colour(), _MARKER_SIZE)
            case "passing" | "failing" | "doubtful":
                marker, colour = _VERDICT_MARKS[series.style]
                size = _MARKER_SIZE if len(series.points) < _CROWDED else _MARKER_SIZE / 2
                return _markers(series, marker, colour, size)
            case "water":
                return drawn("level", Paint(stroke=_WATER, width=1.2), series.points[:1])
            case "upright":
                return drawn("upright", Paint(stroke=self._colour(), dashes=next(self._dashes)), series.points[:1])
            case "text":
                return drawn("text", Paint())
            case "region":
                return drawn("area", Paint(fill=_PASSING, opacity=0.13))
            case "span":
                return drawn("span", Paint(fill=_PASSING, opacity=0.13))
            case "bars":
                return drawn("area", Paint(fill=self._colour()), _bars(series.points))
            case "band":
                return drawn("area", self._band(), rectangle(*series.points))
            case "shade":
                colour, hatch = next(self._shades)
                return drawn("area", Paint(stroke=colour, width=0.5, fill=colour, opacity=0.15, hatch=hatch))
            # These three are what is drawn, and need no entry in the legend.
            case "body":
                return Mark(form="area", points=series.points, paint=Paint(stroke=_INK, fill=_STEEL))
            case "ink":
                return Mark(form="area", points=series.points, paint=Paint(fill="black"))
            case "panels":
                return Mark(form="triangles", points=series.points, paint=Paint(stroke=_INK, width=0.25, fill=_STEEL))
        assert_never(series.style)

    def _colour(self) -> str:
        self._colours_given += 1
        return next(self._colours)

    def _band(self) -> Paint:
        """The first band is the outer one, and is the fainter."""
        if self._has_band:
            return Paint(stroke=_GREEN, width=0.8, fill=_GREEN, opacity=0.18)
        self._has_band = True
        return Paint(stroke=_GREEN, width=0.8, dashes=_DASHED, fill=_GREEN, opacity=0.07)


def _markers(series: Series, marker: Marker, colour: str, size: float) -> Mark:
    paint = Paint(stroke=colour, fill=colour)
    return Mark(form="markers", points=series.points, paint=paint, label=series.label, marker=marker, size=size)


def _bars(tops: Array) -> Array:
    gap = np.full((1, 2), np.nan)
    strokes = [gap]
    for x, height in tops.reshape(-1, 2).tolist():
        strokes += [rectangle((x - _BAR_WIDTH / 2, 0), (x + _BAR_WIDTH / 2, height)), gap]
    return np.vstack(strokes)


def _area_marks(areas: Sequence[Series]) -> Iterator[Mark]:
    for area, (colour, hatch) in zip(areas, cycle(_AREAS)):
        first = area.points[0]
        outline = np.vstack([area.points, (area.points[-1, 0], 0), (first[0], 0), first])
        paint = Paint(stroke=colour, width=0.5, fill=colour, opacity=0.07, hatch=hatch)
        yield Mark(form="area", points=outline, paint=paint, label=area.label)
