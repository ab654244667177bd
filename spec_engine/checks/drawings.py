"""What a rule or a constraint may draw in the report."""

from collections.abc import Iterator

import numpy as np

from spec_engine.analyses.exhibits import Axis, Plot, Series
from spec_engine.language.functions.numbers import QUANTITY
from spec_engine.language.kinds import BOOLEAN, CURVE, TEXT, TupleOf
from spec_engine.language.operators import same_kind
from spec_engine.language.values import CurveValue, Quantity
from spec_engine.model.fields import Fault, Model, inner, model, optional, required


@model
class Trace(Model):
    """One line of a plot: a `curve`, a `level` or an upright line `at` a place. `at` with `level` is a point."""

    keyword = "trace"
    named = False

    title: str = required(TEXT, "Its name in the key.")
    when: bool | None = optional(BOOLEAN, "When false, it is left out.")
    curve: CurveValue | None = optional(CURVE, "A curve.")
    level: Quantity | None = optional(QUANTITY, "A level line; with `curve`, the area between the two is shaded.")
    at: Quantity | None = optional(QUANTITY, "An upright line.")
    band: tuple[Quantity, Quantity] | None = optional(TupleOf(QUANTITY, ("low", "high")), "A band between two levels.")
    start: Quantity | None = optional(QUANTITY, "Where it starts, if not with the plot.")
    end: Quantity | None = optional(QUANTITY, "Where it ends, likewise.")

    def series(self, start: float, end: float) -> Series:
        """The trace as it is drawn in a plot that runs from `start` to `end`."""
        if self.at and self.level:
            return Series(self.title, np.array([[self.at.value, self.level.value]]), "points")
        if self.at:
            return Series(self.title, np.array([[self.at.value, 0]]), "upright")
        if self.start:
            start = self.start.value
        if self.end:
            end = self.end.value
        x = np.array([start, max(start, end)])
        level = self.level.value if self.level else 0.0
        if self.band:
            return Series(self.title, np.column_stack([x, [edge.value for edge in self.band]]), "band")
        curve = self.curve.curve if self.curve else None
        if curve is None:
            return Series(self.title, np.column_stack([x, [level] * 2]))
        points = curve.outline(*np.clip(x, *curve.domain))
        if self.level is None:
            return Series(self.title, points)
        return Series(
            self.title, np.vstack([points, (points[-1, 0], level), (points[0, 0], level), points[0]]), "shade"
        )


@model
class Drawing(Model):
    named = False

    when: bool | None = optional(BOOLEAN, "When false, it is left out.")

    def drawn(self) -> Plot | None:
        raise NotImplementedError


@model
class CurvePlot(Drawing):
    """A plot in the report. It is left out if one of its values is missing."""

    keyword = "plot"

    title: str = required(TEXT, "Its caption.")
    across: str = required(TEXT, "The title of its horizontal axis.")
    up: str = required(TEXT, "That of its vertical axis.")
    start: Quantity | None = optional(QUANTITY, "Where it starts, if not with its first curve.")
    end: Quantity | None = optional(QUANTITY, "Where it ends, likewise.")

    traces: tuple[Trace, ...] = inner(Trace)

    def faults(self) -> Iterator[Fault]:
        traces = [trace for trace in self.traces if trace.when is not False]
        curves = [trace.curve for trace in traces if trace.curve]
        if not curves and len(traces) == len(self.traces):
            yield Fault("", "a plot needs a `trace` with a `curve`")
        if self.start and self.end and self.end.value <= self.start.value:
            yield Fault("end", "a plot must end after it starts")
        for trace in traces:
            if curves and not self._fits(trace, curves[0]):
                yield Fault("", "this trace does not fit the plot's axes", "check its units", trace.place_of())

    def _fits(self, trace: Trace, first: CurveValue) -> bool:
        """Whether a trace has the dimensions of the axes, which are those of the first curve."""
        across = [self.start, self.end, trace.at, trace.start, trace.end, trace.curve and trace.curve.x]
        up = [trace.level, trace.curve and trace.curve.y, *(trace.band or ())]
        return all(same_kind(x, first.x) for x in across if x) and all(same_kind(y, first.y) for y in up if y)

    def drawn(self) -> Plot | None:
        traces = [trace for trace in self.traces if trace.when is not False]
        curve = next((trace.curve for trace in traces if trace.curve), None)
        if curve is None:
            return None
        first, last = curve.curve.domain if curve.curve else (0.0, 0.0)
        start = self.start.value if self.start else first
        end = self.end.value if self.end else last
        series = [trace.series(start, end) for trace in traces]
        return Plot(
            self.title, Axis(self.across, curve.x.shown_unit.text), Axis(self.up, curve.y.shown_unit.text), series
        )
