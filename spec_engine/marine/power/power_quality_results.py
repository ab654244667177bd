"""The results of `power_quality`."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from attrs import evolve, frozen

from solvers.numerics.curves import Curve
from spec_engine.analyses.base import result, result_specs
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import BOOLEAN, NUMBER, CurveOf, Measure
from spec_engine.language.table_kinds import TableOf
from spec_engine.language.values import Missing

PERCENT = Measure("%")
SECONDS = Measure("s")
# The names of the results that need a record's harmonics.
OF_VOLTAGE_HARMONICS = (
    "thd",
    "aggregated_thd",
    "largest_harmonic",
    "largest_harmonic_order",
    "largest_interharmonic",
    "distortion",
)
OF_CURRENT_HARMONICS = ("thds", "twds", "tihds")
_OVER_TIME = CurveOf(SECONDS, PERCENT)
_RECOVERY = FunctionOf(
    (Parameter("low", PERCENT), Parameter("high", PERCENT), Parameter("allowed", SECONDS)), lambda: SECONDS
)
_SPECTRUM = TableOf({"order": NUMBER, "harmonic": PERCENT, "interharmonic": PERCENT, "current": PERCENT})
_Recovery = Callable[[float, float, float], float | Missing]
SpectrumRow = dict[str, float | None]


@frozen(kw_only=True)
class QualityResults:
    is_recorded: bool = result(BOOLEAN, "Whether the figures come from a waveform")
    duration: float | Missing = result(SECONDS, "Length of the record")
    gap_time: float | Missing = result(SECONDS, "Missing from it, or too slow or short to analyse")
    clipped_time: float | Missing = result(SECONDS, "Clipped, in its worst voltage")
    samples_out_of_range: float | Missing = result(NUMBER, "Voltage samples outside the range that the file declares")
    voltage_low: float | Missing = result(PERCENT, "Lowest voltage, from nominal")
    voltage_high: float | Missing = result(PERCENT, "Highest voltage, from nominal")
    frequency_low: float | Missing = result(PERCENT, "Lowest frequency, from nominal")
    frequency_high: float | Missing = result(PERCENT, "Highest frequency, from nominal")
    thd: float | Missing = result(PERCENT, "Total harmonic distortion, in the worst window")
    aggregated_thd: float | Missing | None = result(PERCENT, "That over the worst 3 s")
    largest_harmonic: float | Missing = result(PERCENT, "Largest harmonic")
    largest_harmonic_order: float | Missing = result(NUMBER, "Its order")
    largest_interharmonic: float | Missing = result(PERCENT, "Largest interharmonic")
    orders: float | Missing = result(NUMBER, "Highest order analysed")
    unbalance: float | Missing | None = result(PERCENT, "Unbalance")
    ripple: float | Missing = result(PERCENT, "Ripple")
    cyclic_variation: float | Missing = result(PERCENT, "Cyclic variation")
    thds: float | Missing = result(PERCENT, "Current: harmonic distortion, THDS")
    twds: float | Missing = result(PERCENT, "Current: waveform distortion, TWDS")
    tihds: float | Missing = result(PERCENT, "Current: interharmonic distortion, TIHDS")
    spectrum: list[SpectrumRow] | Missing = result(
        _SPECTRUM, "By order: the greatest voltage subgroups, and the current's over the record"
    )
    voltage_deviation: Curve | Missing = result(
        _OVER_TIME, "The voltage of the line furthest from nominal, against time"
    )
    lowest_voltage: Curve | Missing = result(_OVER_TIME, "That of the lowest line")
    highest_voltage: Curve | Missing = result(_OVER_TIME, "That of the highest line")
    frequency_deviation: Curve | Missing = result(_OVER_TIME, "The frequency against time")
    distortion: Curve | Missing | None = result(_OVER_TIME, "Total harmonic distortion against time")
    voltage_recovery: _Recovery | Missing = result(_RECOVERY, "The longest time that the voltage is outside a band")
    frequency_recovery: _Recovery | Missing = result(_RECOVERY, "The longest time that the frequency is outside a band")


def all_missing(cause: str) -> QualityResults:
    """The results of which none is known, for a record or a summary to fill in."""
    return QualityResults(**_each_missing(result_specs(QualityResults), Missing(cause)))


def with_missing(results: QualityResults, names: Iterable[str], missing: Missing) -> QualityResults:
    """The same results, but that the named ones are missing for this cause."""
    return evolve(results, **_each_missing(names, missing))


def _each_missing(names: Iterable[str], missing: Missing) -> Mapping[str, Any]:
    return dict.fromkeys(names, missing)
