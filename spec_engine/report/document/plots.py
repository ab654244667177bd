"""A plot in the report's units, with the areas that were judged under its curves."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from attrs import evolve

from solvers.numerics.curves import Curve
from spec_engine.analyses.exhibits import Axis, Plot, Series
from spec_engine.checks.verdicts import Judgement, Requirement, Verdict
from spec_engine.language.display import typeset
from spec_engine.language.units import parse_unit
from spec_engine.report.document.conditions import back_to_results
from spec_engine.report.document.tables import AuthorsUnits
from spec_engine.report.plotting.figure import as_svg

_OUTLINE_POINTS = 60
_MOST_CLAUSES_NAMED = 2


class JudgedAreas:
    """The areas under curves that requirements have judged, which a plot of such a curve shades."""

    def __init__(self) -> None:
        self._clauses: dict[Curve, dict[tuple[float, float], list[str]]] = defaultdict(lambda: defaultdict(list))

    def add(self, check: Judgement, requirement: Requirement) -> None:
        if not requirement.working or requirement.verdict not in (Verdict.PASS, Verdict.FAIL):
            return
        for working in (requirement.working, *back_to_results(requirement)):
            for mark in working.marks:
                if mark.function == "area" and mark.end > mark.start and mark.curve.curve:
                    self._clauses[mark.curve.curve][mark.start, mark.end].append(requirement.clause or check.name)

    def under(self, plot: Plot) -> Iterator[Series]:
        """The upper edge of each area under a curve of the plot, in SI."""
        for series in plot.series:
            if not series.curve:
                continue
            for (start, end), clauses in self._clauses[series.curve].items():
                named = list(dict.fromkeys(clauses))[:_MOST_CLAUSES_NAMED]
                x = np.linspace(start, end, _OUTLINE_POINTS)
                yield Series(f"Area judged in {', '.join(named)}", np.column_stack([x, series.curve(x)]))


def draw(plot: Plot, areas: JudgedAreas, units: AuthorsUnits) -> str:
    """The plot as SVG."""
    x_unit = units.instead_of(parse_unit(plot.x.unit))
    y_unit = units.instead_of(parse_unit(plot.y.unit))

    def converted(series: Series) -> Series:
        points = (series.points - (x_unit.offset, y_unit.offset)) / (x_unit.factor, y_unit.factor)
        return Series(series.label, points, series.style)

    shown = evolve(
        plot,
        x=Axis(plot.x.title, typeset(x_unit.text)),
        y=Axis(plot.y.title, typeset(y_unit.text)),
        series=tuple(map(converted, plot.series)),
    )
    return as_svg(shown, [converted(area) for area in areas.under(plot)])
