"""`power_quality`: what a record, or an analyser's summary, says of a supply."""

from collections.abc import Iterator

from attrs import frozen

from solvers.power.alternating import Supply
from spec_engine.analyses.base import Analysis
from spec_engine.analyses.exhibits import Exhibit
from spec_engine.analyses.plans import Plan, Solved
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import Measure
from spec_engine.marine.power.measured import Measured, from_summary
from spec_engine.marine.power.network import Network
from spec_engine.marine.power.power_quality_doubts import RecordDoubts
from spec_engine.marine.power.power_quality_report import event_table, quality_figures, record_plots
from spec_engine.marine.power.power_quality_results import QualityResults
from spec_engine.marine.power.recorded import from_survey
from spec_engine.marine.power.records.surveying import SurveyedRecord, survey_waveform
from spec_engine.marine.power.records.waveform import WAVEFORM, Waveform
from spec_engine.model.fields import Fault, defaulted, inner, model, optional, reference, required

_USUAL_ORDERS = 50
_FEWEST_ORDERS = 40


@frozen(kw_only=True)
class QualityPlan(Plan):
    survey: Node[SurveyedRecord] | None
    """None for an analyser's summary, which needs no solver."""


@model
class PowerQuality(Analysis[QualityPlan]):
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
        Measure("", least=_FEWEST_ORDERS, most=1000),
        f"Of the harmonics. Left out, it is {_USUAL_ORDERS}, or as few as {_FEWEST_ORDERS} if the record is slow.",
    )
    event_threshold: float = defaulted(Measure("%", above=0, below=1), "A dip or a swell goes beyond this.", 0.1)
    measured: Measured | None = inner(Measured, single=True)

    def faults(self) -> Iterator[Fault]:
        if bool(self.record) == bool(self.measured):
            message = "this needs either a `record` or a `measured` block"
            yield Fault("", message, 'write record = waveform("file.cfg", …)')
        # A value from a solver can hide these mistakes until now.
        for part in filter(None, (self.measured, self.network)):
            for fault in part.faults():
                yield Fault("", fault.message, fault.advice, part.place_of(fault.field))
        if self.record:
            yield from self._record_faults(self.record)
        if self.highest_order and self.highest_order % 1:
            yield Fault("highest_order", "an order is a whole number")

    def _record_faults(self, record: Waveform) -> Iterator[Fault]:
        is_dc = self.network.kind == "dc"
        if (record.connection == "dc") != is_dc:
            message = f"`{self.network.label}` is {self.network.kind.upper()}, but this record is not"
            advice = "name its voltage in `dc`" if is_dc else "name its voltages in `phases` or `lines`"
            yield Fault("record", message, advice)
        elif is_dc and record.current_count:
            yield Fault("record", "the currents of a DC network are not analysed", "remove `currents`")

    def _supply(self, record: Waveform) -> Supply:
        return Supply(
            frequency=self.network.hertz,
            highest_order=round(self.highest_order or _USUAL_ORDERS),
            voltage=self.network.voltage,
            voltages=len(record.volts),
            to_neutral=record.connection == "phases",
        )

    @property
    def _fewest_orders(self) -> int:
        return round(self.highest_order or _FEWEST_ORDERS)

    def plan(self) -> QualityPlan:
        if not self.record:
            return QualityPlan(survey=None)
        return QualityPlan(survey=Node.of(survey_waveform, self.record, self._supply(self.record)))

    def conclude(self, solved: Solved[QualityPlan]) -> QualityResults:
        if self.record and solved.plan.survey:
            return from_survey(solved[solved.plan.survey].survey, self._supply(self.record), self._fewest_orders)
        assert self.measured
        return from_summary(self.measured)

    def warnings(self, results: QualityResults, solved: Solved[QualityPlan]) -> Iterator[str]:
        if self.record and solved.plan.survey:
            yield from self._doubts(self.record, solved[solved.plan.survey]).warnings()

    def reservations(self, results: QualityResults, solved: Solved[QualityPlan]) -> Iterator[Doubt]:
        if self.record and solved.plan.survey:
            yield from self._doubts(self.record, solved[solved.plan.survey]).reservations()

    def _doubts(self, record: Waveform, surveyed: SurveyedRecord) -> RecordDoubts:
        return RecordDoubts(
            record=record,
            network=self.network,
            supply=self._supply(record),
            survey=surveyed.survey,
            notes=surveyed.notes,
            fewest_orders=self._fewest_orders,
        )

    def exhibits(self, results: QualityResults, solved: Solved[QualityPlan]) -> Iterator[Exhibit]:
        yield quality_figures(results)
        if self.record and solved.plan.survey:
            yield from event_table(solved[solved.plan.survey].survey, self.event_threshold)
            yield from record_plots(results, voltage_count=len(self.record.volts))
