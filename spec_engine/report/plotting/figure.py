"""Laying out a plot: its frame, its axes, its marks and its legend."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from solvers.common import Array
from spec_engine.analyses.exhibits import Axis, Plot, Series
from spec_engine.report.plotting.legend import Legend
from spec_engine.report.plotting.marks import Mark, marks_of
from spec_engine.report.plotting.scales import Range, Ticks, range_of, ticks_of
from spec_engine.report.plotting.svg import ASCENT, DESCENT, HALF_FIGURE, Box, Canvas, Paint
from spec_engine.report.plotting.text_widths import text_width

# The width and the height of the frame. A drawing to scale shrinks one of them.
_GRAPH = (357.0, 194.0)
_SMALL = (151.0, 100.0)
_DRAWING = (402.0, 161.0)
_TALL_DRAWING = (402.0, 255.0)
_NARROWEST = 24.0
"""The least side of a drawing's frame, so that even a straight line leaves room for two ticks."""
# The room that is left round the data, as shares of their extent in x and in y.
_GRAPH_MARGINS = (0.0, 0.05)
_DRAWING_MARGINS = (0.04, 0.12)

_FONT_SIZE = 9
_NOTE_SIZE = 8
_SMALL_LEGEND_SIZE = 7
_TICK_LENGTH = 3.5
_TO_LABEL = 7.0
"""The distance from an axis to the labels of its ticks."""
_TO_CAPTION = 4.0
# The least distance from one tick to the next.
_X_SPACING = 27.0
_Y_SPACING = 18.0
_AXIS = Paint(stroke="black", width=0.8)
_GRID = Paint(stroke="#e2e6ea", width=0.8)
_ZERO_LINE = Paint(stroke="black", width=0.6)
_SAMPLES_OF_A_SEGMENT = 20


@frozen(kw_only=True)
class _Frame:
    """The rectangle between the axes, and the ranges that it shows. Its top left corner is the page's origin."""

    box: Box
    x: Range
    y: Range

    def across(self, x: float) -> float:
        return (x - self.x.low) / self.x.size * self.box.width

    def down(self, y: float) -> float:
        return (self.y.high - y) / self.y.size * self.box.height

    def on_page(self, points: Array) -> Array:
        return (points - (self.x.low, self.y.high)) / (self.x.size, -self.y.size) * (self.box.width, self.box.height)


def as_svg(plot: Plot, areas: Sequence[Series] = ()) -> str:
    """A plot whose points are in the units of its axes. The `areas` are shaded between their points and zero."""
    styles = {series.style for series in plot.series}
    has_axes = not styles & {"panels", "ink"}
    is_graph = has_axes and not plot.to_scale
    marks = marks_of(plot.series, areas)
    frame = _frame(plot, marks)
    x_ticks = _x_ticks(frame)
    y_ticks = ticks_of(frame.y, frame.box.height / _Y_SPACING)

    canvas = Canvas(frame.box)
    if is_graph:
        _draw_grid(canvas, frame, x_ticks, y_ticks)
    for mark in sorted(marks, key=lambda mark: mark.layer):
        _draw_mark(canvas, frame, mark)
    if is_graph and frame.y.low < 0 < frame.y.high:
        canvas.line((0, frame.down(0)), (frame.box.right, frame.down(0)), _ZERO_LINE)
    if has_axes:
        _draw_x_axis(canvas, frame, x_ticks, plot.x)
        _draw_y_axis(canvas, frame, y_ticks, plot.y)
    if entries := [mark for mark in marks if mark.label and mark.form != "text"]:
        if plot.small:
            legend = Legend(entries, _SMALL_LEGEND_SIZE)
            legend.draw(canvas, legend.inside(frame.box, _covered(frame, marks)))
        else:
            legend = Legend(entries, _FONT_SIZE)
            legend.draw(canvas, legend.beside(frame.box))
    return canvas.as_svg()


def _frame(plot: Plot, marks: Sequence[Mark]) -> _Frame:
    """The frame that holds all of the marks but their texts, so that nothing needs to be clipped."""
    styles = {series.style for series in plot.series}
    all_x = [mark.points[:, 0] for mark in marks if mark.form not in ("text", "level")]
    all_y = [mark.points[:, 1] for mark in marks if mark.form not in ("text", "upright", "span")]
    heights = np.concatenate([np.empty(0), *all_y])
    x_margin, y_margin = _DRAWING_MARGINS if plot.to_scale else _GRAPH_MARGINS
    x = range_of(np.concatenate([np.empty(0), *all_x]), x_margin)
    y = range_of(heights, y_margin)
    # Bars stand on the axis.
    if "bars" in styles and not (heights < 0).any():
        y = Range(0.0, y.high)

    width, height = _largest_size(plot)
    if plot.to_scale or "panels" in styles:
        scale = min(width / x.size, height / y.size)
        x = x.widened_to(_NARROWEST / scale)
        y = y.widened_to(_NARROWEST / scale)
        width = scale * x.size
        height = scale * y.size
    return _Frame(box=Box(left=0, top=0, right=width, bottom=height), x=x, y=y)


def _largest_size(plot: Plot) -> tuple[float, float]:
    if plot.small:
        return _SMALL
    if plot.to_scale:
        return _TALL_DRAWING if plot.tall else _DRAWING
    return _GRAPH


def _x_ticks(frame: _Frame) -> Ticks:
    """The ticks of x: fewer than usual where their labels are so long that they would touch."""
    ticks = ticks_of(frame.x, frame.box.width / _X_SPACING)
    needed = max(text_width(f"{label} ", _FONT_SIZE) for label in ticks.labels)
    if frame.across(ticks.values[1]) - frame.across(ticks.values[0]) < needed:
        return ticks_of(frame.x, frame.box.width / needed)
    return ticks


def _draw_grid(canvas: Canvas, frame: _Frame, x_ticks: Ticks, y_ticks: Ticks) -> None:
    for x in map(frame.across, x_ticks.values):
        canvas.line((x, 0), (x, frame.box.bottom), _GRID)
    for y in map(frame.down, y_ticks.values):
        canvas.line((0, y), (frame.box.right, y), _GRID)


def _draw_mark(canvas: Canvas, frame: _Frame, mark: Mark) -> None:
    points = _page_points(frame, mark)
    if mark.form == "triangles":
        canvas.triangles(points, mark.paint)
    elif mark.form == "markers":
        canvas.markers(points, mark.marker, mark.size, mark.paint)
    elif mark.form != "text":
        canvas.strokes(points, mark.paint)
    elif np.isfinite(points[0]).all():
        x, y = points[0]
        canvas.text(mark.label, x, y + HALF_FIGURE * _NOTE_SIZE, _NOTE_SIZE, anchor="middle")


def _page_points(frame: _Frame, mark: Mark) -> Array:
    points = frame.on_page(mark.points)
    match mark.form:
        case "level":
            return np.array([(0, points[0, 1]), (frame.box.right, points[0, 1])])
        case "upright":
            return np.array([(points[0, 0], frame.box.bottom), (points[0, 0], 0)])
        case "span":
            return Box(left=points[0, 0], top=0, right=points[1, 0], bottom=frame.box.bottom).outline()
    return points


def _covered(frame: _Frame, marks: Sequence[Mark]) -> Array:
    """Points all along the marks, on the page, which a legend should keep clear of."""
    shares = np.linspace(0, 1, _SAMPLES_OF_A_SEGMENT)[:, None, None]
    found = []
    for mark in marks:
        points = _page_points(frame, mark)
        found.append(points)
        if mark.form != "markers":
            points = np.where(np.isfinite(points), points, np.nan)
            found.append((points[:-1] + shares * np.diff(points, axis=0)).reshape(-1, 2))
    return np.concatenate(found)


def _draw_x_axis(canvas: Canvas, frame: _Frame, ticks: Ticks, axis: Axis) -> None:
    bottom = frame.box.bottom
    canvas.line((0, bottom), (frame.box.right, bottom), _AXIS)
    baseline = bottom + _TO_LABEL + ASCENT * _FONT_SIZE
    for x, label in zip(map(frame.across, ticks.values), ticks.labels, strict=True):
        canvas.line((x, bottom), (x, bottom + _TICK_LENGTH), _AXIS)
        canvas.text(label, x, baseline, _FONT_SIZE, anchor="middle")
    below = baseline + _TO_CAPTION + _FONT_SIZE
    canvas.text(_caption(axis, ticks), frame.box.width / 2, below, _FONT_SIZE, anchor="middle")


def _draw_y_axis(canvas: Canvas, frame: _Frame, ticks: Ticks, axis: Axis) -> None:
    canvas.line((0, 0), (0, frame.box.bottom), _AXIS)
    for y, label in zip(map(frame.down, ticks.values), ticks.labels, strict=True):
        canvas.line((-_TICK_LENGTH, y), (0, y), _AXIS)
        canvas.text(label, -_TO_LABEL, y + HALF_FIGURE * _FONT_SIZE, _FONT_SIZE, anchor="end")
    widest = max(text_width(label, _FONT_SIZE) for label in ticks.labels)
    baseline = -(_TO_LABEL + widest + _TO_CAPTION + DESCENT * _FONT_SIZE)
    canvas.upright_text(_caption(axis, ticks), baseline, frame.box.height / 2, _FONT_SIZE)


def _caption(axis: Axis, ticks: Ticks) -> str:
    unit = f"{ticks.multiplier} {axis.unit}".strip()
    return f"{axis.title} [{unit}]" if unit else axis.title
