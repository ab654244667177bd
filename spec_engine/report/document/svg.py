"""Drawing a plot as SVG."""

import io
import warnings
from collections.abc import Sequence
from itertools import cycle
from typing import Any

import matplotlib
import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path

from solvers.common import Array
from spec_engine.analyses.exhibits import Axis, Plot, Series

_INK = "#16324f"
_WATER = "#2a7fb8"
_COLOURS = (_INK, "#c8551b", "#2a7f62", "#7b4fa3", "#a68100", _WATER, "#b03060", "#666666")
_HATCHES = ("//", "\\\\", "..", "--")
_SHADES = ((_WATER, "//"), (_COLOURS[1], "\\\\"))
_PASSING = "#17663f"
_VERDICT_MARKS = {"passing": ("o", _PASSING), "failing": ("x", "#b3261e"), "doubtful": ("d", "#a68100")}
_STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "mspec",
    "text.parse_math": False,
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Helvetica", "Arial"],
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-4, 6),
    "grid.color": "#e2e6ea",
    "hatch.linewidth": 0.5,
    "legend.frameon": False,
}


def as_svg(plot: Plot, areas: Sequence[Series]) -> str:
    """The points are in the units of the axes."""
    with matplotlib.rc_context(), warnings.catch_warnings():
        # The browser sets the text, with whatever font has the glyph.
        warnings.filterwarnings("ignore", "Glyph")
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)  # type: ignore[arg-type]
        figure = Figure(figsize=_size(plot))
        axes = figure.subplots()
        colours = cycle(_COLOURS)
        markers = cycle("o^sDv")
        dashes = cycle(["--", "-.", ":"])
        for series in plot.series:
            _draw_series(axes, series, series.points, colours, markers, dashes)
        for area, hatch, colour in zip(areas, cycle(_HATCHES), cycle((_WATER, *_COLOURS[2:5]))):
            axes.fill_between(*area.points.T, facecolor=colour, alpha=0.07, linewidth=0)
            axes.fill_between(
                *area.points.T, facecolor="none", edgecolor=colour, hatch=hatch, linewidth=0.5, label=area.label
            )
        axes.set_xlabel(_caption(plot.x))
        axes.set_ylabel(_caption(plot.y))
        if plot.to_scale:
            axes.set_aspect("equal")
            axes.margins(0.04, 0.12)
        else:
            axes.grid(True)
            axes.set_axisbelow(True)
            axes.margins(x=0)
            if axes.axison and axes.get_ylim()[0] < 0 < axes.get_ylim()[1]:
                axes.axhline(0, color="black", linewidth=0.6)
        if any(series.label and series.style != "text" for series in plot.series):
            axes.legend(**({"fontsize": 7} if plot.small else {"loc": "upper left", "bbox_to_anchor": (1.01, 1)}))
        output = io.StringIO()
        figure.savefig(
            output,
            format="svg",
            bbox_inches="tight",
            metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]),
        )
    svg = output.getvalue()
    return svg[svg.index("<svg") :]


def _caption(axis: Axis) -> str:
    return f"{axis.title} [{axis.unit}]" if axis.unit else axis.title


def _size(plot: Plot) -> tuple[float, float]:
    """The width and the height, in inches."""
    if plot.small:
        return 2.7, 1.8
    if plot.to_scale:
        return 7.2, 4.6 if plot.tall else 2.9
    return 6.4, 3.5


def _draw_series(axes: Any, series: Series, points: Array, colours: Any, markers: Any, dashes: Any) -> None:
    # Matplotlib leaves a label that starts with _ out of the key.
    label = f" {series.label}" if series.label.startswith("_") else series.label or None
    match series.style:
        case "line":
            axes.plot(
                *points.T,
                color=next(colours),
                linewidth=1.6,
                label=label,
                linestyle="-" if len(axes.lines) < len(_COLOURS) else "--",
                marker="." if len(points) == 1 else "",
            )
        case "thin":
            axes.plot(*points.T, color="#7d8894", linewidth=0.6, label=label)
        case "points":
            axes.plot(*points.T, linestyle="", marker=next(markers), markersize=5, color=next(colours), label=label)
        case "water":
            axes.axhline(points[0, 1], color=_WATER, linewidth=1.2, label=label)
        case "upright":
            axes.axvline(points[0, 0], color=next(colours), linestyle=next(dashes), linewidth=1, label=label)
        case "panels":
            axes.add_collection(
                PolyCollection(list(points.reshape(-1, 3, 2)), facecolor="#e9edf1", edgecolor=_INK, linewidth=0.25)
            )
            axes.autoscale()
            axes.set_aspect("equal")
            axes.set_axis_off()
        case "text":
            axes.text(*points[0], series.label, ha="center", va="center", fontsize=8)
        case "region":
            axes.fill(*points.T, color=_PASSING, alpha=0.13, linewidth=0, label=label)
        case "span":
            axes.axvspan(*points[:, 0], color=_PASSING, alpha=0.13, linewidth=0, label=label)
        case "passing" | "failing" | "doubtful":
            marker, colour = _VERDICT_MARKS[series.style]
            size = 5 if len(points) < 300 else 2.5
            axes.plot(*points.T, linestyle="", marker=marker, markersize=size, color=colour, label=label, clip_on=False)
        case "bars":
            axes.bar(*points.T, width=0.6, color=next(colours), label=label)
        case "band":
            inner = any(isinstance(patch, Rectangle) for patch in axes.patches)
            style: dict[str, Any] = {
                "facecolor": (_COLOURS[2], 0.18 if inner else 0.07),
                "linestyle": "-" if inner else "--",
            }
            size = points[1] - points[0]
            axes.add_patch(Rectangle(points[0], *size, edgecolor=_COLOURS[2], linewidth=0.8, label=label, **style))
        case "body":
            _fill(axes, points, facecolor="#e9edf1", edgecolor=_INK)
        case "ink":
            _fill(axes, points, facecolor="black", linewidth=0)
            axes.set_axis_off()
        case "shade":
            colour, hatch = _SHADES[sum(bool(patch.get_hatch()) for patch in axes.patches) % len(_SHADES)]
            _fill(axes, points, facecolor=(colour, 0.15), edgecolor=colour, hatch=hatch, linewidth=0.5, label=label)


def _fill(axes: Any, points: Array, **style: Any) -> None:
    drawn = ~np.isnan(points[:, 0])
    codes = np.where(np.append(False, drawn[:-1]), Path.LINETO, Path.MOVETO)
    if drawn.any():
        axes.add_patch(PathPatch(Path(points[drawn], codes[drawn]), **style))
