"""The drawing of a load line mark. It is in metres, forward of the ring's centre and up from the deck line."""

import numpy as np

from solvers.common import Array
from spec_engine.analyses.exhibits import Axis, Plot, Series
from spec_engine.checks.drawings import Drawing
from spec_engine.language.kinds import LENGTH
from spec_engine.model.fields import model, required

_GAP = (np.nan, np.nan)
# The dimensions of the marks, from regulations 4 to 6 of the Load Lines Convention.
_STROKE = 0.025
_RING_RADIUS = 0.15
_RING_BORE = 0.125
_HALF_DECK_LINE = 0.15
_HALF_RING_LINE = 0.225
_STEM = 0.54
_SEASONAL_LINE = 0.23
# The deck line is drawn no further than this above the marks, so that they can be drawn large.
_ROOM_ABOVE = 0.2


@model
class LoadLineMark(Drawing):
    """The deck line, the ring and the seasonal lines of the starboard side, from their freeboards."""

    keyword = "load_line_mark"

    summer: float = required(LENGTH, "S, and the ring.")
    tropical: float = required(LENGTH, "T.")
    winter: float = required(LENGTH, "W.")
    winter_north_atlantic: float = required(LENGTH, "WNA, which is left out if it is the same as W.")
    fresh: float = required(LENGTH, "F.")
    tropical_fresh: float = required(LENGTH, "TF.")

    def drawn(self) -> Plot:
        ahead = {"T": self.tropical, "S": self.summer, "W": self.winter}
        if self.winter_north_atlantic > self.winter + 1e-6:
            ahead["WNA"] = self.winter_north_atlantic
        abaft = {"TF": self.tropical_fresh, "F": self.fresh}
        top = min(*ahead.values(), *abaft.values())
        bottom = max(*ahead.values(), *abaft.values())
        deck = max(0.0, min(top, self.summer - _RING_RADIUS) - _ROOM_ABOVE)

        strokes = [
            _bar(-_HALF_DECK_LINE, _HALF_DECK_LINE, deck),
            _bar(-_HALF_RING_LINE, _HALF_RING_LINE, self.summer),
            _bar(_STEM, _STEM + _STROKE, top, depth=bottom - top + _STROKE),
            *(_bar(_STEM, _STEM + _STROKE + _SEASONAL_LINE, freeboard) for freeboard in ahead.values()),
            *(_bar(_STEM - _SEASONAL_LINE, _STEM, freeboard) for freeboard in abaft.values()),
            _ring() - (0, self.summer),
        ]
        guides = np.array([[0, -deck], [0, -self.summer], _GAP, [_STEM + 0.5, -deck]])
        series = [
            *(Series("", stroke, "ink") for stroke in strokes),
            *_labels(ahead, x=_STEM + 0.39, rise=-0.012),
            *_labels(abaft, x=_STEM - 0.12, rise=0.022),
            Series("Deck line", np.array([[0.27, -deck - 0.012]]), "text"),
            Series("", guides, "thin"),
        ]
        title = "The load line mark, starboard side, with freeboards in mm"
        if deck:
            title += ". The deck line is drawn closer"
        return Plot(title, Axis("", "m"), Axis("", "m"), series, to_scale=True, tall=True)


def _bar(aft: float, fore: float, freeboard: float, depth: float = _STROKE) -> Array:
    """The outline of a line of the mark. A freeboard is measured to its upper edge."""
    upper = -freeboard
    lower = -freeboard - depth
    return np.array([_GAP, (aft, upper), (fore, upper), (fore, lower), (aft, lower), (aft, upper)])


def _ring() -> Array:
    """Two circles that go opposite ways, so that only the space between them is filled."""
    angles = np.linspace(0, 2 * np.pi, 97)
    outer = _RING_RADIUS * np.column_stack([np.cos(angles), np.sin(angles)])
    inner = _RING_BORE * np.column_stack([np.cos(-angles), np.sin(-angles)])
    return np.vstack([_GAP, outer, _GAP, inner])


def _labels(freeboards: dict[str, float], x: float, rise: float) -> list[Series]:
    return [
        Series(f"{name} {1000 * freeboard:.0f}", np.array([[x, rise - freeboard]]), "text")
        for name, freeboard in freeboards.items()
    ]
