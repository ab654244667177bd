"""A plot is read back from its SVG as a reader would read it: against the labels of its ticks."""

import re
from typing import get_args
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import ImageFont

from spec_engine.analyses.exhibits import Axis, Plot, Series, Style
from spec_engine.report.formats.pdf import _own_fonts
from spec_engine.report.plotting.figure import as_svg
from spec_engine.report.plotting.scales import Range, ticks_of
from spec_engine.report.plotting.svg import HALF_FIGURE
from spec_engine.report.plotting.text_widths import text_width

SVG = "{http://www.w3.org/2000/svg}"
RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def drawn(*series, areas=(), **options):
    return ElementTree.fromstring(as_svg(Plot("", Axis("Heel", "°"), Axis("GZ", "m"), series, **options), areas))


def line(points, label=""):
    return Series(label, np.array(points, dtype=float))


def number(label):
    return float(label.replace("−", "-"))


def multiplier(text):
    power = re.search("×10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)", text)
    return 10.0 ** int(power[1].translate(RAISED)) if power else 1.0


def texts(picture):
    return [text.text for text in picture.iter(f"{SVG}text")]


def strokes(picture, width="1.6"):
    """The points on the page of each stroke of the first line."""
    data = next(path.get("d") for path in picture.iter(f"{SVG}path") if path.get("stroke-width") == width)
    return [np.array(re.split("[L ]", stroke), dtype=float).reshape(-1, 2) for stroke in data.split("M")[1:]]


def read_off(picture, points):
    """Points on the page as values, by the labels of the two axes."""
    labels = [text for text in picture.iter(f"{SVG}text") if re.fullmatch(r"−?[\d.]+", text.text)]
    along = [(float(text.get("x")), number(text.text)) for text in labels if text.get("text-anchor") == "middle"]
    up = [
        (float(text.get("y")) - 9 * HALF_FIGURE, number(text.text))
        for text in labels
        if text.get("text-anchor") == "end"
    ]
    columns = []
    for places, ticks, title in zip(points.T, (along, up), ("Heel", "GZ"), strict=True):
        caption = next(text for text in texts(picture) if text.startswith(title))
        columns.append(np.polyval(np.polyfit(*zip(*ticks, strict=True), 1), places) * multiplier(caption))
    return np.column_stack(columns)


@pytest.mark.slow
@given(st.integers(0, 999), st.integers(-9, 12), st.floats(-300, 300), st.sampled_from(["", "small", "to_scale"]))
def test_every_point_is_read_off_the_axes_as_it_was_given(seed, power, shift, option):
    points = (np.random.default_rng(seed).normal(size=(6, 2)) + shift) * 10.0**power
    picture = drawn(line(points), **({option: True} if option else {}))
    (stroke,) = strokes(picture)
    assert read_off(picture, stroke) == pytest.approx(points, rel=0, abs=2e-3 * np.ptp(points, axis=0).max())


@given(st.floats(-1e3, 1e3), st.floats(1e-6, 1e3), st.integers(-12, 12), st.floats(0, 20))
def test_ticks_lie_within_their_range_and_their_labels_are_exact(low, size, power, room):
    shown = Range(low * 10.0**power, (low + size) * 10.0**power)
    ticks = ticks_of(shown, room)
    assert 2 <= len(set(ticks.labels)) == len(ticks.values) <= 10
    slack = 1e-5 * shown.size
    assert shown.low - slack <= ticks.values[0] and ticks.values[-1] <= shown.high + slack
    meant = [number(label) * multiplier(ticks.multiplier) for label in ticks.labels]
    assert meant == pytest.approx(ticks.values, rel=0, abs=slack)


def test_a_drawing_to_scale_keeps_a_square_square():
    (stroke,) = strokes(drawn(line([(0, 0), (3, 0), (3, 3)]), line([(0, 0), (50, 1)]), to_scale=True))
    width, height = np.ptp(stroke, axis=0)
    assert width == pytest.approx(height, abs=0.02)


@pytest.mark.parametrize("gap", [np.nan, np.inf])
def test_a_point_that_is_no_number_lifts_the_pen(gap):
    picture = drawn(line([(0, 0), (1, 1), (2, gap), (3, 1), (4, 0), (5, 1)]))
    assert [len(stroke) for stroke in strokes(picture)] == [2, 3]


def test_a_dense_record_keeps_its_one_peak():
    points = np.column_stack([np.linspace(0, 100, 100_000), np.zeros(100_000)])
    points[54_321, 1] = 7
    picture = drawn(line(points))
    (stroke,) = strokes(picture)
    assert len(stroke) < 10_000 and read_off(picture, stroke)[:, 1].max() == pytest.approx(7, abs=0.01)


@pytest.mark.parametrize("points", [[(2, 5)], [(0, 0), (0, 0)], [(1, 1), (9, 1 + 1e-15)], [(np.nan, np.nan)], []])
@pytest.mark.parametrize("options", [{}, {"to_scale": True}, {"small": True}])
def test_a_plot_with_no_extent_still_has_its_axes(points, options):
    picture = drawn(Series("A", np.array(points, dtype=float).reshape(-1, 2)), **options)
    assert {"Heel [°]", "GZ [m]", "A"} <= set(texts(picture))
    assert not re.search("nan|inf", ElementTree.tostring(picture, encoding="unicode"))


@pytest.mark.parametrize("style", get_args(Style))
def test_every_style_is_drawn_and_a_label_stays_text(style):
    label = '_<b>&amp; $x^$ " id="a" "url(#a)'
    points = np.array([(1.0, 1), (2, 3), (3, 2)])[: 2 if style in ("band", "span") else 3]
    picture = drawn(Series(label, points, style))
    assert (label in texts(picture)) == (style not in ("body", "ink", "panels"))
    colours = {element.get(paint) for element in picture.iter() for paint in ("fill", "stroke")}
    assert style in ("text", "ink") or colours - {None, "none", "black", "#e2e6ea"}
    assert style != "ink" or "black" in colours


def test_the_legend_of_a_small_plot_keeps_clear_of_its_line():
    def legend_place(points):
        return next(
            float(text.get("x")) for text in drawn(line(points, "A"), small=True).iter(f"{SVG}text") if text.text == "A"
        )

    assert legend_place([(0, 0), (1, 1)]) < 50 < 100 < legend_place([(0, 1), (1, 0)])


@pytest.mark.parametrize(
    "label", ["Area judged in 2.2.1a", "WWW MMM 000 %", "Żółć Łódź Αθήνα Україна, МЖЩ", "kN·m² −5°"]
)
def test_a_text_has_the_room_that_freetype_needs_for_it(label):
    needed = ImageFont.truetype(_own_fonts() / "DejaVuSans.ttf", 900).getlength(label) / 100
    assert 0.99 * needed <= text_width(label, 9) <= 1.2 * needed
    picture = drawn(line([(0, 0), (1, 1)], label))
    left, _, width, _ = map(float, picture.get("viewBox").split())
    start = next(float(text.get("x")) for text in picture.iter(f"{SVG}text") if text.text == label)
    assert start + needed < left + width
