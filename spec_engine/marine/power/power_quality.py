"""`power_quality`: what a record, or an analyser's summary, says of a supply."""

import math
from collections import deque
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solvers.common import SolverError
from solvers.numerics.curves import Curve
from solvers.power.alternating import DEAD, Supply
from solvers.power.blocks import Samples
from solvers.power.excursions import excursions
from solvers.power.survey import Survey, survey
from spec_engine.analyses.base import Analysis, figures, result_specs
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Plot, Series, grid_of
from spec_engine.analyses.plans import Solved
from spec_engine.graph.node_functions import node_function
from spec_engine.graph.nodes import Node
from spec_engine.language.diagnostics import InputError
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import TEXT, Measure
from spec_engine.language.values import Missing, Value
from spec_engine.marine.power.network import WAVEFORM, Network, Waveform
from spec_engine.marine.power.power_quality_doubts import RecordDoubts
from spec_engine.marine.power.power_quality_results import (
    FEWEST_ORDERS,
    PERCENT,
    SECONDS,
    Measured,
    QualityResults,
    from_summary,
    from_survey,
    resolved_windows,
)
from spec_engine.marine.power.records.recordings import Note
from spec_engine.model.fields import Fault, defaulted, inner, model, optional, reference, required

_USUAL_ORDERS = 50
_MOST_LISTED = 20
_TIME = Axis("Time", "s")


def _read_ahead(pieces: Iterator[Samples]) -> Iterator[Samples]:
    """Reading text takes as long as the analysis, so the two run side by side."""
    with ThreadPoolExecutor(1) as reader:
        waiting = deque(reader.submit(next, pieces, None) for _ in range(3))
        while (piece := waiting.popleft().result()) is not None:
            waiting.append(reader.submit(next, pieces, None))
            yield piece


@node_function(stays_here=True)
def survey_waveform(waveform: Waveform, supply: Supply) -> tuple[Survey, tuple[Note, ...]]:
    notes: list[Note] = []
    try:
        found = survey(
            _read_ahead(waveform.pieces(notes)),
            supply,
            waveform.rails,
            skews=[one.skew for one in waveform.channels],
            declared=waveform.declared_ranges,
        )
        return found, tuple(notes)
    except InputError as error:
        raise SolverError(error.message, error.advice) from None


@model
class PowerQuality(Analysis):
    """Voltage, frequency and distortion of a supply, from a `record` or from a `measured` block."""

    keyword = "power_quality"
    title = "Power quality"
    method = (
        "Voltage (between lines) and frequency are taken over one cycle of the tracked fundamental, every half cycle; "
        "harmonics are the subgroups of IEC 61000-4-7, in windows of about 200 ms locked to it, and the worst line and "
        "window count. DC voltage is the mean over 20 ms, and its ripple and cyclic variation are the rms and the "
        "greatest departure from the mean over 10 s. An analyser's figures are taken as they are."
    )
    results = QualityResults

    network: Network = required(reference(Network), "Where it was measured.")
    record: Waveform | None = optional(WAVEFORM, "The samples, from `waveform(…)`.")
    highest_order: float | None = optional(
        Measure("", least=FEWEST_ORDERS, most=1000),
        f"Of the harmonics. Left out, it is {_USUAL_ORDERS}, or as few as {FEWEST_ORDERS} if the record is slow.",
    )
    event_threshold: float = defaulted(Measure("%", above=0, below=1), "A dip or a swell goes beyond this.", 0.1)
    measured: Measured | None = inner(Measured, single=True)

    def faults(self) -> Iterator[Fault]:
        if bool(self.record) == bool(self.measured):
            yield Fault(
                "", "this needs either a `record` or a `measured` block", 'write record = waveform("file.cfg", …)'
            )
        # A value from a solver can hide these mistakes until now.
        for part in filter(None, (self.measured, self.network)):
            yield from (Fault("", fault.message, fault.advice, part.place_of(fault.field)) for fault in part.faults())
        if self.record and (self.record.connection == "dc") != (self.network.kind == "dc"):
            mend = (
                "name its voltage in `dc`" if self.network.kind == "dc" else "name its voltages in `phases` or `lines`"
            )
            yield Fault(
                "record", f"`{self.network.label}` is {self.network.kind.upper()}, but this record is not", mend
            )
        elif self.record and self.network.kind == "dc" and len(self.record.indices) > len(self.record.volts):
            yield Fault("record", "the currents of a DC network are not analysed", "remove `currents`")
        if self.highest_order and self.highest_order % 1:
            yield Fault("highest_order", "an order is a whole number")

    def _supply(self, record: Waveform) -> Supply:
        hertz, orders = (self.network.frequency or 0) / math.tau, round(self.highest_order or _USUAL_ORDERS)
        return Supply(self.network.voltage, hertz, len(record.volts), record.connection == "phases", orders)

    @property
    def _fewest_orders(self) -> int:
        return round(self.highest_order or FEWEST_ORDERS)

    def plan(self) -> dict[str, Node]:
        return {"survey": Node.of(survey_waveform, self.record, self._supply(self.record))} if self.record else {}

    def conclude(self, outputs: Solved) -> QualityResults:
        if self.record:
            return from_survey(outputs["survey"][0], self._supply(self.record), self._fewest_orders)
        assert self.measured
        return from_summary(self.measured)

    def warnings(self, results: QualityResults, outputs: Solved) -> Iterator[str]:
        if not self.record:
            return
        (found, notes), supply = outputs["survey"], self._supply(self.record)
        yield from (note.text for note in notes if not note.code)
        # These are reservations too, but only where a check reads the results that they spoil.
        if self._doubts(self.record, found).has_slow_part:
            lost = "for harmonics of high order" if supply.frequency else "to show all its ripple"
            yield f"Part of the record is too slowly sampled {lost}."
        for index in range(supply.voltages, len(self.record.indices)):
            if found.clipped[index] or found.out_of_range[index]:
                yield f'The current "{self.record.channels[index].name}" is clipped, or outside its declared range.'
        levels = np.concatenate([[], *(history.high for history in found.voltage)])
        if len(levels) and 0 < (dead := np.mean(levels < DEAD - 1)) < 1:
            yield f"The bus is dead for {100 * dead:.2g} % of the record, where nothing but its voltage is judged."
        if supply.frequency:
            yield from self._harmonic_warnings(found, supply)

    def _harmonic_warnings(self, found: Survey, supply: Supply) -> Iterator[str]:
        if 2 * sum(one.reversed_count for one in found.windows) > sum(len(one.time) for one in found.windows):
            yield "The phases turn in the reverse of the order in which they are named. Unbalance allows for that."
        resolved = resolved_windows(found, self._fewest_orders)
        if resolved and (orders := min(one.orders for one in resolved)) < supply.highest_order:
            yield f"The rate of sampling resolves harmonics only to order {orders}, not to {supply.highest_order}."

    def reservations(self, results: QualityResults, outputs: Solved) -> Iterator[Doubt]:
        if not self.record:
            return
        found, notes = outputs["survey"]
        yield from (Doubt(note.code, note.text) for note in notes if note.code)
        yield from self._doubts(self.record, found)

    def _doubts(self, record: Waveform, found: Survey) -> RecordDoubts:
        return RecordDoubts(record, self.network, self._supply(record), found, self._fewest_orders)

    def exhibits(self, results: QualityResults, outputs: Solved) -> Iterator[Exhibit]:
        names = [name for name, spec in result_specs(QualityResults).items() if isinstance(spec.kind, Measure)]
        lines: list[tuple[str, Value]] = [
            line for line in figures(results, *names) if not isinstance(line[1], Missing) or line[1].undecided
        ]
        yield Figures("Found from the record" if self.record else "As the analyser gave them", lines)
        if not self.record:
            return
        yield from self._events(outputs["survey"][0])
        voltages = {"Lowest line": results.lowest_voltage, "Highest line": results.highest_voltage}
        for title, up, curves in (
            (
                "Voltage",
                "Deviation from nominal",
                voltages if len(self.record.volts) > 1 else {"": results.lowest_voltage},
            ),
            ("Frequency", "Deviation from nominal", {"": results.frequency_deviation}),
            ("Total harmonic distortion", "THD", {"": results.distortion}),
        ):
            if series := [
                Series(name, own.outline(*own.domain)) for name, own in curves.items() if isinstance(own, Curve)
            ]:
                yield Plot(title, _TIME, Axis(up, "%"), series)
        rows = results.spectrum[1:] if isinstance(results.spectrum, list) else []
        for column, title in (("harmonic", "Voltage harmonics, at their greatest"), ("current", "Current harmonics")):
            if rows and rows[0][column] is not None:
                bars = Series("", np.array([(row["order"], row[column]) for row in rows]), "bars")
                yield Plot(title, Axis("Order", ""), Axis("Share of the fundamental", "%"), [bars])

    def _events(self, found: Survey) -> Iterator[Exhibit]:
        band = -self.event_threshold, self.event_threshold
        events = [event for history in found.voltage for event in excursions(history, *band)]
        worst = sorted(events, key=lambda event: -abs(event.extreme))[:_MOST_LISTED]
        rows = [
            (
                ("dip" if one.extreme < 0 else "swell") + ", cut short" * one.is_open,
                one.start,
                one.duration,
                one.extreme,
            )
            for one in sorted(worst, key=lambda event: event.start)
        ]
        kinds = {"Event": TEXT, "Start": SECONDS, "Duration": SECONDS, "Deviation": PERCENT}
        note = f"The {_MOST_LISTED} largest of {len(events)}." * (len(events) > _MOST_LISTED)
        if rows:
            yield grid_of(f"Dips and swells beyond {100 * self.event_threshold:g} %", kinds, rows, note)
