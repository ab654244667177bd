"""A plot in the report's units, drawn as a node so that one that has not changed comes from the cache."""

from collections.abc import Sequence

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array
from spec_engine.analyses.exhibits import Axis, Plot, Series
from spec_engine.graph.nodes import Node
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language.display import typeset
from spec_engine.language.units import parse_unit
from spec_engine.report.document.tables import AuthorsUnits


@frozen
class Shading:
    """An area under a series's curve that a requirement judged."""

    series: Series
    label: str
    start: float
    end: float


def draw(plot: Plot, shadings: Sequence[Shading], units: AuthorsUnits, scheduler: Scheduler) -> str:
    x_unit, y_unit = (units.instead_of(parse_unit(axis.unit)) for axis in (plot.x, plot.y))

    def shown(points: Array) -> Array:
        return (points - (x_unit.offset, y_unit.offset)) / (x_unit.factor, y_unit.factor)

    def outline(shading: Shading) -> Series:
        x, curve = np.linspace(shading.start, shading.end, 60), shading.series.curve
        return Series(shading.label, shown(np.column_stack([x, curve(x) if curve else 0 * x])))

    plain = evolve(
        plot,
        x=Axis(plot.x.title, typeset(x_unit.text)),
        y=Axis(plot.y.title, typeset(y_unit.text)),
        series=tuple(Series(one.label, shown(one.points), one.style) for one in plot.series),
    )
    return scheduler.call(Node.of(_drawn, plain, tuple(map(outline, shadings))))


def _drawn(plot: Plot, areas: tuple[Series, ...]) -> str:
    from spec_engine.report.document.svg import as_svg

    return as_svg(plot, areas)
