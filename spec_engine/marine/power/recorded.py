"""The results of `power_quality` that come from a surveyed record."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from attrs import evolve

from solvers.common import Array
from solvers.numerics.curves import Curve
from solvers.power import direct
from solvers.power.alternating import FEWEST_SAMPLES_A_CYCLE, Supply, Windows
from solvers.power.blocks import NEARLY
from solvers.power.excursions import History, recovery_time
from solvers.power.survey import Survey
from spec_engine.language.values import Missing
from spec_engine.marine.power.power_quality_results import (
    OF_CURRENT_HARMONICS,
    OF_VOLTAGE_HARMONICS,
    QualityResults,
    SpectrumRow,
    all_missing,
    with_missing,
)

_FEWEST_CYCLES = 10
_AGGREGATED_WINDOWS = 15
"""Windows of 200 ms in 3 s."""
_OF_VOLTAGE = (
    "voltage_low",
    "voltage_high",
    "voltage_deviation",
    "voltage_recovery",
    "lowest_voltage",
    "highest_voltage",
)
_OF_FREQUENCY = ("frequency_low", "frequency_high", "frequency_deviation", "frequency_recovery")


def from_survey(survey: Survey, supply: Supply, fewest_orders: int) -> QualityResults:
    """The results of a record. Harmonics are missing unless some window resolves `fewest_orders` of them."""
    kind = "an AC" if supply.frequency else "a DC"
    results = evolve(
        all_missing(f"these channels of {kind} record do not give this"),
        is_recorded=True,
        duration=survey.span[1] - survey.span[0],
        gap_time=float(sum(end - start for start, end in survey.gaps)),
        clipped_time=survey.clipped[: supply.voltages].max(initial=0),
        samples_out_of_range=survey.out_of_range[: supply.voltages].sum(),
    )
    results = _with_voltage(results, survey, supply)
    if not supply.frequency:
        return _with_ripple(results, survey)
    results = _with_frequency(results, survey, supply)
    results = evolve(results, unbalance=_unbalance(survey, supply))
    return _with_harmonics(results, survey, supply, fewest_orders)


def resolved_windows(survey: Survey, fewest_orders: int) -> list[Windows]:
    """The blocks' windows that are sampled fast enough for this many orders."""
    return [windows for windows in survey.windows if windows.orders >= fewest_orders]


def _short_of(need: str, survey: Survey) -> Missing:
    length = survey.span[1] - survey.span[0]
    cause = f"{need}, but the record has {length:.4g} s at {survey.rates[1]:.5g} samples a second"
    if survey.breaks > 0:
        cause += ", with breaks"
    return Missing(cause, undecided=True)


def _short_of_a_stretch(quantity: str, histories: Sequence[History], survey: Survey, supply: Supply) -> Missing | None:
    """Why a quantity cannot be judged, if none of its histories is long enough."""
    if supply.frequency:
        shortest = _FEWEST_CYCLES / supply.frequency
        need = f"{_FEWEST_CYCLES} live cycles of {FEWEST_SAMPLES_A_CYCLE} samples or more"
    else:
        shortest = direct.SHORTEST
        need = f"{shortest:g} s"
    for history in histories:
        start, end = history.span
        if end - start >= NEARLY * shortest and len(history.time) > 1:
            return None
    return _short_of(f"the {quantity} needs {need}", survey)


def _short_of_a_window(survey: Survey, supply: Supply) -> Missing:
    return _short_of(f"harmonics and unbalance need a window of {supply.window_cycles} live cycles", survey)


def _end_to_end(histories: Sequence[History]) -> History:
    return History(
        span=(histories[0].span[0], histories[-1].span[1]),
        time=np.concatenate([history.time for history in histories]),
        low=np.concatenate([history.low for history in histories]),
        high=np.concatenate([history.high for history in histories]),
    )


def _furthest_from_nominal(history: History) -> Curve:
    return Curve.straight(history.time, np.where(-history.low > history.high, history.low, history.high))


def _with_voltage(results: QualityResults, survey: Survey, supply: Supply) -> QualityResults:
    if not supply.voltages:
        return with_missing(results, _OF_VOLTAGE, Missing("the waveform names no voltage"))
    too_short = _short_of_a_stretch("voltage", survey.voltage, survey, supply)
    if too_short is not None:
        return with_missing(results, _OF_VOLTAGE, too_short)
    voltage = _end_to_end(survey.voltage)
    return evolve(
        results,
        voltage_low=voltage.low.min(),
        voltage_high=voltage.high.max(),
        voltage_deviation=_furthest_from_nominal(voltage),
        voltage_recovery=partial(recovery_time, survey.voltage),
        lowest_voltage=Curve.straight(voltage.time, voltage.low),
        highest_voltage=Curve.straight(voltage.time, voltage.high),
    )


def _with_frequency(results: QualityResults, survey: Survey, supply: Supply) -> QualityResults:
    too_short = _short_of_a_stretch("frequency", survey.frequency, survey, supply)
    if too_short is not None:
        return with_missing(results, _OF_FREQUENCY, too_short)
    frequency = _end_to_end(survey.frequency)
    return evolve(
        results,
        frequency_low=frequency.low.min(),
        frequency_high=frequency.high.max(),
        frequency_deviation=_furthest_from_nominal(frequency),
        frequency_recovery=partial(recovery_time, survey.frequency),
    )


def _with_ripple(results: QualityResults, survey: Survey) -> QualityResults:
    if len(survey.variations) and survey.rates[1] >= NEARLY * direct.SLOWEST_RATE:
        ripple, cyclic_variation = survey.variations.max(axis=0)
        return evolve(results, ripple=ripple, cyclic_variation=cyclic_variation)
    need = f"ripple and cyclic variation need {direct.SHORTEST:g} s at {direct.SLOWEST_RATE:g} samples a second"
    return with_missing(results, ("ripple", "cyclic_variation"), _short_of(need, survey))


def _unbalance(survey: Survey, supply: Supply) -> float | Missing | None:
    """The greatest in any window, or None if there are not three lines."""
    if not survey.windows:
        return _short_of_a_window(survey, supply)
    unbalance = np.concatenate([windows.unbalance for windows in survey.windows], dtype=float)
    return unbalance.max() if len(unbalance) else None


def _with_harmonics(results: QualityResults, survey: Survey, supply: Supply, fewest_orders: int) -> QualityResults:
    if not resolved_windows(survey, fewest_orders):
        return _without_harmonics(results, survey, supply, fewest_orders)
    # A slower stretch counts too, for the orders that it does resolve.
    blocks = survey.windows
    orders = max(windows.orders for windows in blocks)

    harmonics = None
    interharmonics = None
    if supply.voltages:
        harmonics = _stacked([windows.harmonics for windows in blocks]).max(axis=0)
        interharmonics = _stacked([windows.interharmonics for windows in blocks]).max(axis=0)
        results = evolve(
            _with_voltage_distortion(results, blocks),
            largest_harmonic=harmonics[1:].max(),
            largest_harmonic_order=float(np.argmax(harmonics[1:]) + 2),
            largest_interharmonic=interharmonics.max(),
        )

    current_shares = None
    current_squares = _stacked([windows.current_harmonics for windows in blocks]).sum(axis=0)
    if not current_squares[:, 0].all():
        results = with_missing(results, OF_CURRENT_HARMONICS, Missing("a current has no fundamental", undecided=True))
    elif len(current_squares):
        current_shares = np.sqrt((current_squares / current_squares[:, :1]).max(axis=0))
        results = _with_current_distortion(results, blocks, current_squares)

    columns = {"harmonic": harmonics, "interharmonic": interharmonics, "current": current_shares}
    return evolve(results, orders=float(orders), spectrum=[_spectrum_row(columns, index) for index in range(orders)])


def _without_harmonics(results: QualityResults, survey: Survey, supply: Supply, fewest_orders: int) -> QualityResults:
    names = ["orders", "spectrum"]
    if supply.voltages:
        names += OF_VOLTAGE_HARMONICS
    has_currents = len(survey.clipped) > supply.voltages
    if has_currents:
        names += OF_CURRENT_HARMONICS
    # The last subgroup reaches one bin, a tenth of an order, above its own.
    needed_rate = 2 * (fewest_orders + 0.1) * supply.frequency
    if survey.windows or survey.rates[1] < needed_rate:
        need = f"harmonics to order {fewest_orders} need over {needed_rate:.5g} samples a second for a whole window"
        return with_missing(results, names, _short_of(need, survey))
    return with_missing(results, names, _short_of_a_window(survey, supply))


def _stacked(by_block: list[Array]) -> Array:
    """Arrays whose last axis is the order, as one. An order that a block does not resolve is zero there."""
    orders = max(part.shape[-1] for part in by_block)
    stack = np.zeros((len(by_block), *by_block[0].shape[:-1], orders))
    for layer, part in zip(stack, by_block, strict=True):
        layer[..., : part.shape[-1]] = part
    return stack


def _with_voltage_distortion(results: QualityResults, blocks: Sequence[Windows]) -> QualityResults:
    thd = np.concatenate([windows.distortion for windows in blocks])
    time, distinct = np.unique(np.concatenate([windows.time for windows in blocks]), return_index=True)
    aggregated = None
    if len(time) >= _AGGREGATED_WINDOWS:
        mean_squares = np.convolve(thd[distinct] ** 2, np.full(_AGGREGATED_WINDOWS, 1 / _AGGREGATED_WINDOWS), "valid")
        aggregated = mean_squares.max() ** 0.5
    distortion = Curve.straight(time, thd[distinct]) if len(time) > 1 else None
    return evolve(results, thd=thd.max(), aggregated_thd=aggregated, distortion=distortion)


def _with_current_distortion(results: QualityResults, blocks: Sequence[Windows], squares: Array) -> QualityResults:
    """The results with the worst current's three indices. `squares` are the harmonics', by current and order."""
    fundamental = squares[:, 0]

    def worst_share(mean_squares: Array) -> float:
        return (mean_squares / fundamental).max() ** 0.5

    whole_band = sum(windows.current_band for windows in blocks)
    interharmonics = _stacked([windows.current_interharmonics for windows in blocks])
    return evolve(
        results,
        thds=worst_share(squares[:, 1:].sum(axis=1)),
        twds=worst_share(np.maximum(whole_band - fundamental, 0)),
        tihds=worst_share(interharmonics.sum(axis=(0, 2))),
    )


def _spectrum_row(columns: dict[str, Array | None], index: int) -> SpectrumRow:
    row: SpectrumRow = {"order": index + 1.0}
    for name, shares in columns.items():
        row[name] = None if shares is None else shares[index]
    return row
