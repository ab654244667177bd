"""The key to a plot's marks."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from solvers.common import Array
from spec_engine.report.plotting.marks import Mark
from spec_engine.report.plotting.svg import HALF_FIGURE, Box, Canvas
from spec_engine.report.plotting.text_widths import text_width

# In sizes of the font.
_INSET = 0.9
_SAMPLE_WIDTH = 2.0
_SAMPLE_HEIGHT = 0.7
_GAP = 0.8
_ROW = 1.5
# Where a legend may lie inside a plot, the best first, as shares of the room to its left and above it.
_PLACES = ((1, 0), (0, 0), (0, 1), (1, 1), (1, 0.5), (0, 0.5), (0.5, 1), (0.5, 0), (0.5, 0.5))


@frozen
class Legend:
    entries: Sequence[Mark]
    font_size: float

    def beside(self, frame: Box) -> Box:
        """The legend's place to the right of a plot."""
        return self._box(frame.right + 0.01 * frame.width + _INSET * self.font_size, frame.top + self._top_inset)

    def inside(self, frame: Box, drawn: Array) -> Box:
        """The place within a plot at which the legend covers the fewest of the points that are `drawn` on the page."""
        size = self._box(0, 0)
        inset = _INSET * self.font_size
        room_across = frame.width - size.width - 2 * inset
        room_down = frame.height - size.height - 2 * self._top_inset
        boxes = [
            self._box(frame.left + inset + across * room_across, frame.top + self._top_inset + down * room_down)
            for across, down in _PLACES
        ]
        return min(boxes, key=lambda box: _count_within(box, drawn))

    def draw(self, canvas: Canvas, box: Box) -> None:
        canvas.include(box)
        size = self.font_size
        right = box.left + _SAMPLE_WIDTH * size
        for row, mark in enumerate(self.entries):
            middle = box.top + (row + 0.5) * _ROW * size
            half = _SAMPLE_HEIGHT * size / 2
            _draw_sample(canvas, mark, Box(left=box.left, top=middle - half, right=right, bottom=middle + half))
            canvas.text(mark.label, right + _GAP * size, middle + HALF_FIGURE * size, size)

    @property
    def _top_inset(self) -> float:
        # A row has a quarter of the font's size to spare above its text.
        return (_INSET - 0.25) * self.font_size

    def _box(self, left: float, top: float) -> Box:
        widest = max(text_width(mark.label, self.font_size) for mark in self.entries)
        width = (_SAMPLE_WIDTH + _GAP) * self.font_size + widest
        return Box(left=left, top=top, right=left + width, bottom=top + len(self.entries) * _ROW * self.font_size)


def _draw_sample(canvas: Canvas, mark: Mark, box: Box) -> None:
    middle = (box.top + box.bottom) / 2
    if mark.form in ("area", "span"):
        canvas.strokes(box.outline(), mark.paint)
    elif mark.form == "markers":
        canvas.markers(np.array([[(box.left + box.right) / 2, middle]]), mark.marker, mark.size, mark.paint)
    else:
        canvas.line((box.left, middle), (box.right, middle), mark.paint)


def _count_within(box: Box, points: Array) -> int:
    is_within = (points >= (box.left, box.top)) & (points <= (box.right, box.bottom))
    return int(is_within.all(axis=1).sum())
