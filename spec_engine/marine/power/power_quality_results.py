"""The results of `power_quality`, from a surveyed record or from an analyser's figures."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from attrs import frozen

from solvers.common import Array, SolverError
from solvers.numerics.curves import Curve
from solvers.power import direct
from solvers.power.alternating import FEWEST_SAMPLES_A_CYCLE, Supply, Windows
from solvers.power.excursions import History, recovery_time
from solvers.power.survey import Survey
from spec_engine.analyses.base import result, result_specs
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import BOOLEAN, NUMBER, CurveOf, Measure
from spec_engine.language.table_kinds import TableOf
from spec_engine.language.values import Missing
from spec_engine.model.fields import Fault, Model, field_specs, model, optional, or_missing

PERCENT, SECONDS = Measure("%"), Measure("s")
FEWEST_ORDERS = 40
_FEWEST_CYCLES = 10
_AGGREGATED_WINDOWS = 15
_OVER_TIME = CurveOf(SECONDS, PERCENT)
_RECOVERY = FunctionOf(
    (Parameter("low", PERCENT), Parameter("high", PERCENT), Parameter("allowed", SECONDS)), lambda: SECONDS
)
_SPECTRUM = TableOf({"order": NUMBER, "harmonic": PERCENT, "interharmonic": PERCENT, "current": PERCENT})
_DEVIATION, _SHARE, _TIME = Measure("%", least=-1, most=1), Measure("%", least=0), Measure("s", least=0)
_Recovery = Callable[[float, float, float], float]


@frozen(kw_only=True)
class QualityResults:
    is_recorded: bool = result(BOOLEAN, "Whether the figures come from a waveform")
    duration: float = result(SECONDS, "Length of the record")
    gap_time: float = result(SECONDS, "Missing from it, or too slow or short to analyse")
    clipped_time: float = result(SECONDS, "Clipped, in its worst voltage")
    samples_out_of_range: float = result(NUMBER, "Voltage samples outside the range that the file declares")
    voltage_low: float = result(PERCENT, "Lowest voltage, from nominal")
    voltage_high: float = result(PERCENT, "Highest voltage, from nominal")
    frequency_low: float = result(PERCENT, "Lowest frequency, from nominal")
    frequency_high: float = result(PERCENT, "Highest frequency, from nominal")
    thd: float = result(PERCENT, "Total harmonic distortion, in the worst window")
    aggregated_thd: float = result(PERCENT, "That over the worst 3 s")
    largest_harmonic: float = result(PERCENT, "Largest harmonic")
    largest_harmonic_order: float = result(NUMBER, "Its order")
    largest_interharmonic: float = result(PERCENT, "Largest interharmonic")
    orders: float = result(NUMBER, "Highest order analysed")
    unbalance: float = result(PERCENT, "Unbalance")
    ripple: float = result(PERCENT, "Ripple")
    cyclic_variation: float = result(PERCENT, "Cyclic variation")
    thds: float = result(PERCENT, "Current: harmonic distortion, THDS")
    twds: float = result(PERCENT, "Current: waveform distortion, TWDS")
    tihds: float = result(PERCENT, "Current: interharmonic distortion, TIHDS")
    spectrum: Any = result(_SPECTRUM, "By order: the greatest voltage subgroups, and the current's over the record")
    voltage_deviation: Curve = result(_OVER_TIME, "The voltage of the line furthest from nominal, against time")
    lowest_voltage: Curve = result(_OVER_TIME, "That of the lowest line")
    highest_voltage: Curve = result(_OVER_TIME, "That of the highest line")
    frequency_deviation: Curve = result(_OVER_TIME, "The frequency against time")
    distortion: Curve = result(_OVER_TIME, "Total harmonic distortion against time")
    voltage_recovery: _Recovery = result(_RECOVERY, "The longest time that the voltage is outside a band")
    frequency_recovery: _Recovery = result(_RECOVERY, "The longest time that the frequency is outside a band")


@model
class Measured(Model):
    """An analyser's summary. Deviations are signed, and a figure that is left out makes its clauses incomplete."""

    keyword = "measured"
    named = False

    voltage_low: float = optional(_DEVIATION, "The lowest voltage, as a deviation from nominal.", needed=True)
    voltage_high: float = optional(_DEVIATION, "The highest.", needed=True)
    frequency_low: float = optional(_DEVIATION, "The lowest frequency, as a deviation from nominal.", needed=True)
    frequency_high: float = optional(_DEVIATION, "The highest.", needed=True)
    voltage_recovery: float = optional(_TIME, "The longest time outside the rule's steady band.", needed=True)
    frequency_recovery: float = optional(_TIME, "Likewise, for frequency.", needed=True)
    thd: float = optional(_SHARE, "Total harmonic distortion of the voltage.", needed=True)
    largest_harmonic: float = optional(_SHARE, "The largest single harmonic.", needed=True)
    largest_interharmonic: float = optional(_SHARE, "The largest interharmonic subgroup.", needed=True)
    unbalance: float = optional(_SHARE, "Negative over positive sequence.", needed=True)
    ripple: float = optional(_SHARE, "The rms of the AC part, over the DC level.", needed=True)
    cyclic_variation: float = optional(_SHARE, "The greatest departure from the mean, over the mean.", needed=True)
    thds: float = optional(_SHARE, "Harmonic distortion of the current.", needed=True)
    twds: float = optional(_SHARE, "Its waveform distortion.", needed=True)
    tihds: float = optional(_SHARE, "Its interharmonic distortion.", needed=True)
    duration: float = optional(_TIME, "How long the measurement lasted.", needed=True)

    def stated(self) -> dict[str, Any]:
        return {name: or_missing(partial(getattr, self, name)) for name in field_specs(Measured)}

    def faults(self) -> Iterator[Fault]:
        known = {name: value for name, value in self.stated().items() if isinstance(value, float)}
        for less, more in (
            ("voltage_low", "voltage_high"),
            ("frequency_low", "frequency_high"),
            ("largest_harmonic", "thd"),
        ):
            if known.get(less, -math.inf) > known.get(more, math.inf):
                yield Fault(less, f"`{less}` cannot be above `{more}`", "check the figures and their signs")


def from_summary(measured: Measured) -> QualityResults:
    stated = measured.stated()

    def recovery(quantity: str, low: float, high: float, allowed: float) -> Any:
        least, most, time = (stated[f"{quantity}_{part}"] for part in ("low", "high", "recovery"))
        is_outside = any(
            isinstance(value, float) and not low - 1e-12 <= value <= high + 1e-12 for value in (least, most)
        )
        if not is_outside and isinstance(time, float) and time > allowed:
            raise SolverError(f"`{quantity}_recovery` is long, yet the {quantity} is never outside this band")
        if not is_outside:
            return next((value for value in (least, most) if isinstance(value, Missing)), 0.0)
        if (isinstance(least, float) and least > high) or (isinstance(most, float) and most < low):
            if isinstance(stated["duration"], float) and stated["duration"] > allowed:
                return stated["duration"]
            raise SolverError(f"the {quantity} is never inside the band, and so is not seen to recover")
        if isinstance(time, Missing) or not time:
            raise SolverError(
                f"the {quantity} leaves the band, and `measured` gives no `{quantity}_recovery` time for it"
            )
        return time

    recoveries = {f"{quantity}_recovery": partial(recovery, quantity) for quantity in ("voltage", "frequency")}
    return _results(stated | recoveries | {"is_recorded": False}, "an analyser's summary does not give this")


def _results(found: dict[str, Any], otherwise: str) -> QualityResults:
    return QualityResults(**{name: found.get(name, Missing(otherwise)) for name in result_specs(QualityResults)})


def from_survey(survey: Survey, supply: Supply, fewest_orders: int) -> QualityResults:
    found: dict[str, Any] = {
        "is_recorded": True,
        "duration": survey.span[1] - survey.span[0],
        "gap_time": sum(end - start for start, end in survey.gaps) + 0.0,
        "clipped_time": survey.clipped[: supply.voltages].max(initial=0),
        "samples_out_of_range": survey.out_of_range[: supply.voltages].sum(),
    }
    found |= _levels("voltage", survey.voltage, survey, supply)
    if supply.frequency:
        found |= _levels("frequency", survey.frequency, survey, supply) | _harmonics(survey, supply, fewest_orders)
    elif len(survey.variations) and survey.rates[1] >= 0.999 * direct.SLOWEST_RATE:
        found["ripple"], found["cyclic_variation"] = survey.variations.max(axis=0)
    else:
        cause = f"ripple and cyclic variation need {direct.SHORTEST:g} s at {direct.SLOWEST_RATE:g} samples a second"
        found |= dict.fromkeys(("ripple", "cyclic_variation"), _short_of(cause, survey))
    return _results(found, f"these channels of {'an AC' if supply.frequency else 'a DC'} record do not give this")


def _short_of(need: str, survey: Survey) -> Missing:
    length = survey.span[1] - survey.span[0]
    broken = ", with breaks" * (survey.breaks > 0)
    return Missing(
        f"{need}, but the record has {length:.4g} s at {survey.rates[1]:.5g} samples a second{broken}", undecided=True
    )


def _levels(quantity: str, histories: Sequence[History], survey: Survey, supply: Supply) -> dict[str, Any]:
    names = [f"{quantity}_{part}" for part in ("low", "high", "deviation", "recovery")]
    names += ["lowest_voltage", "highest_voltage"] * (quantity == "voltage")
    if quantity == "voltage" and not supply.voltages:
        return dict.fromkeys(names, Missing("the waveform names no voltage"))
    shortest = _FEWEST_CYCLES / supply.frequency if supply.frequency else direct.SHORTEST
    if not any(one.span[1] - one.span[0] >= 0.999 * shortest and len(one.time) > 1 for one in histories):
        cycles = f"{_FEWEST_CYCLES} live cycles of {FEWEST_SAMPLES_A_CYCLE} samples or more"
        need = f"the {quantity} needs {cycles if supply.frequency else f'{shortest:g} s'}"
        return dict.fromkeys(names, _short_of(need, survey))
    time, low, high = (np.concatenate([getattr(one, part) for one in histories]) for part in ("time", "low", "high"))
    curves = [
        Curve.straight(time, values) for values in (np.where(-low > high, low, high), low, high)[: len(names) - 3]
    ]
    values = [low.min(), high.max(), curves[0], partial(recovery_time, histories), *curves[1:]]
    return dict(zip(names, values, strict=True))


def resolved_windows(survey: Survey, fewest_orders: int) -> list[Windows]:
    return [windows for windows in survey.windows if windows.orders >= fewest_orders]


def _harmonics(survey: Survey, supply: Supply, fewest_orders: int) -> dict[str, Any]:
    of_voltage = [
        "thd",
        "aggregated_thd",
        "largest_harmonic",
        "largest_harmonic_order",
        "largest_interharmonic",
        "distortion",
    ]
    names = [
        "orders",
        "spectrum",
        *of_voltage * bool(supply.voltages),
        *["thds", "twds", "tihds"] * (len(survey.clipped) > supply.voltages),
    ]
    too_short = _short_of(f"harmonics and unbalance need a window of {supply.window_cycles} live cycles", survey)
    unbalance = np.concatenate([[], *(windows.unbalance for windows in survey.windows)])
    found: dict[str, Any] = {"unbalance": unbalance.max() if len(unbalance) else None if survey.windows else too_short}
    if not resolved_windows(survey, fewest_orders):
        rate = 2 * (fewest_orders + 0.1) * supply.frequency
        too_slow = _short_of(
            f"harmonics to order {fewest_orders} need over {rate:.5g} samples a second for a whole window", survey
        )
        return found | dict.fromkeys(names, too_slow if survey.windows or survey.rates[1] < rate else too_short)
    # A slower stretch counts too, for the orders that it does resolve.
    resolved = survey.windows
    orders = max(windows.orders for windows in resolved)

    def stacked(name: str) -> Array:
        parts = [getattr(windows, name) for windows in resolved]
        return np.array([np.pad(part, [(0, 0)] * (part.ndim - 1) + [(0, orders - part.shape[-1])]) for part in parts])

    harmonics, between = stacked("harmonics").max(axis=0), stacked("interharmonics").max(axis=0)
    if supply.voltages:
        time, first = np.unique(np.concatenate([windows.time for windows in resolved]), return_index=True)
        thd = np.concatenate([windows.distortion for windows in resolved])
        means = np.convolve(thd[first] ** 2, np.full(_AGGREGATED_WINDOWS, 1 / _AGGREGATED_WINDOWS), "valid")
        found |= {
            "thd": thd.max(),
            "aggregated_thd": means.max() ** 0.5 if len(time) >= _AGGREGATED_WINDOWS else None,
            "largest_harmonic": harmonics[1:].max(),
            "largest_harmonic_order": float(np.argmax(harmonics[1:]) + 2),
            "largest_interharmonic": between.max(),
            "distortion": Curve.straight(time, thd[first]) if len(time) > 1 else None,
        }
    currents, shares = stacked("current_harmonics").sum(axis=0), None
    if len(currents) and not currents[:, 0].all():
        found |= dict.fromkeys(("thds", "twds", "tihds"), Missing("a current has no fundamental", undecided=True))
    elif len(currents):
        shares = np.sqrt((currents / currents[:, :1]).max(axis=0))
        sums = {
            "thds": currents[:, 1:].sum(axis=1),
            "twds": np.maximum(sum(windows.current_band for windows in resolved) - currents[:, 0], 0),
            "tihds": stacked("current_interharmonics").sum(axis=(0, 2)),
        }
        found |= {name: (total / currents[:, 0]).max() ** 0.5 for name, total in sums.items()}
    rows = [
        {
            "order": index + 1.0,
            "harmonic": harmonics[index] if supply.voltages else None,
            "interharmonic": between[index] if supply.voltages else None,
            "current": None if shares is None else shares[index],
        }
        for index in range(orders)
    ]
    return found | {"orders": float(orders), "spectrum": rows}
