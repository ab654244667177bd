"""The tables and plots of `power_quality`."""

from collections.abc import Iterator, Mapping

import numpy as np

from solvers.numerics.curves import Curve
from solvers.power.excursions import Excursion, excursions
from solvers.power.survey import Survey
from spec_engine.analyses.base import figures, result_specs
from spec_engine.analyses.exhibits import Axis, Figures, Grid, Plot, Series, grid_of
from spec_engine.language.kinds import TEXT, Measure
from spec_engine.language.values import Missing
from spec_engine.marine.power.power_quality_results import PERCENT, SECONDS, QualityResults, SpectrumRow

_MOST_EVENTS_LISTED = 20
_DEVIATION = "Deviation from nominal"


def quality_figures(results: QualityResults) -> Figures:
    """The single figures. One that is missing is shown only if the record ought to have given it."""
    names = [name for name, spec in result_specs(QualityResults).items() if isinstance(spec.kind, Measure)]
    lines = [
        (title, value) for title, value in figures(results, *names) if not isinstance(value, Missing) or value.undecided
    ]
    return Figures("Found from the record" if results.is_recorded else "As the analyser gave them", lines)


def event_table(survey: Survey, threshold: float) -> Iterator[Grid]:
    """The largest dips and swells beyond a threshold, in the order of time, if there are any."""
    events = [event for history in survey.voltage for event in excursions(history, -threshold, threshold)]
    if not events:
        return
    largest = sorted(events, key=lambda event: -abs(event.extreme))[:_MOST_EVENTS_LISTED]
    rows = [
        (_name_of(event), event.start, event.duration, event.extreme)
        for event in sorted(largest, key=lambda event: event.start)
    ]
    kinds = {"Event": TEXT, "Start": SECONDS, "Duration": SECONDS, "Deviation": PERCENT}
    note = f"The {_MOST_EVENTS_LISTED} largest of {len(events)}." if len(events) > _MOST_EVENTS_LISTED else ""
    yield grid_of(f"Dips and swells beyond {100 * threshold:g} %", kinds, rows, note)


def _name_of(event: Excursion) -> str:
    name = "dip" if event.extreme < 0 else "swell"
    return f"{name}, cut short" if event.is_open else name


def record_plots(results: QualityResults, voltage_count: int) -> Iterator[Plot]:
    """A plot of each history and spectrum that the record gives."""
    if voltage_count > 1:
        voltages = {"Lowest line": results.lowest_voltage, "Highest line": results.highest_voltage}
    else:
        voltages = {"": results.lowest_voltage}
    yield from _time_plot("Voltage", _DEVIATION, voltages)
    yield from _time_plot("Frequency", _DEVIATION, {"": results.frequency_deviation})
    yield from _time_plot("Total harmonic distortion", "THD", {"": results.distortion})
    if not isinstance(results.spectrum, Missing):
        above_fundamental = results.spectrum[1:]
        yield from _spectrum_plot("Voltage harmonics, at their greatest", above_fundamental, "harmonic")
        yield from _spectrum_plot("Current harmonics", above_fundamental, "current")


def _time_plot(title: str, quantity: str, curves: Mapping[str, Curve | Missing | None]) -> Iterator[Plot]:
    series = [Series(name, curve.outline(*curve.domain)) for name, curve in curves.items() if isinstance(curve, Curve)]
    if series:
        yield Plot(title, Axis("Time", "s"), Axis(quantity, "%"), series)


def _spectrum_plot(title: str, rows: list[SpectrumRow], column: str) -> Iterator[Plot]:
    if rows and rows[0][column] is not None:
        bars = Series("", np.array([(row["order"], row[column]) for row in rows]), "bars")
        yield Plot(title, Axis("Order", ""), Axis("Share of the fundamental", "%"), [bars])
