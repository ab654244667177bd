"""The `measured` block, and the results of `power_quality` that come from an analyser's summary."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from attrs import evolve, frozen

from solvers.common import SolverError
from spec_engine.language.kinds import Measure
from spec_engine.language.values import Missing
from spec_engine.marine.power.power_quality_results import (
    QualityResults,
    all_missing,
)
from spec_engine.model.fields import Fault, Model, field_specs, model, optional, or_missing

_DEVIATION = Measure("%", least=-1, most=1)
_SHARE = Measure("%", least=0)
_TIME = Measure("s", least=0)
_ROUNDING = 1e-12
_IN_ORDER = (("voltage_low", "voltage_high"), ("frequency_low", "frequency_high"), ("largest_harmonic", "thd"))
"""Pairs of figures, of which the first cannot be above the second."""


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

    def stated(self) -> dict[str, float | Missing]:
        """Every figure, by its name."""
        return {name: or_missing(partial(getattr, self, name)) for name in field_specs(Measured)}

    def faults(self) -> Iterator[Fault]:
        stated = self.stated()
        for less, more in _IN_ORDER:
            if _is_above(stated[less], stated[more]):
                yield Fault(less, f"`{less}` cannot be above `{more}`", "check the figures and their signs")


@frozen(kw_only=True)
class _StatedRange:
    """What a summary says of the voltage, or of the frequency."""

    quantity: str
    least: float | Missing
    most: float | Missing
    time_outside: float | Missing
    duration: float | Missing

    def recovery_time(self, low: float, high: float, allowed: float) -> float | Missing:
        """The longest time outside a band. Raises `SolverError` where the figures do not settle it."""
        quantity = self.quantity
        extremes = (self.least, self.most)
        known = [value for value in extremes if isinstance(value, float)]
        if all(low - _ROUNDING <= value <= high + _ROUNDING for value in known):
            if _is_above(self.time_outside, allowed):
                raise SolverError(f"`{quantity}_recovery` is long, yet the {quantity} is never outside this band")
            # An extreme that is not stated may lie outside.
            return next((value for value in extremes if isinstance(value, Missing)), 0.0)
        is_never_inside = _is_above(self.least, high) or _is_above(low, self.most)
        if is_never_inside:
            if _is_above(self.duration, allowed):
                return self.duration
            raise SolverError(f"the {quantity} is never inside the band, and so is not seen to recover")
        if isinstance(self.time_outside, Missing) or not self.time_outside:
            raise SolverError(
                f"the {quantity} leaves the band, and `measured` gives no `{quantity}_recovery` time for it"
            )
        return self.time_outside


def _is_above(value: float | Missing, limit: float | Missing) -> bool:
    """Whether both are stated, and the first is the greater."""
    return not isinstance(value, Missing) and not isinstance(limit, Missing) and value > limit


def from_summary(measured: Measured) -> QualityResults:
    stated = measured.stated()

    def stated_range(quantity: str) -> _StatedRange:
        return _StatedRange(
            quantity=quantity,
            least=stated[f"{quantity}_low"],
            most=stated[f"{quantity}_high"],
            time_outside=stated[f"{quantity}_recovery"],
            duration=stated["duration"],
        )

    # Each figure is the result of the same name, but that the times of recovery are functions of a band.
    as_stated: Mapping[str, Any] = stated
    results = evolve(all_missing("an analyser's summary does not give this"), **as_stated)
    return evolve(
        results,
        is_recorded=False,
        voltage_recovery=stated_range("voltage").recovery_time,
        frequency_recovery=stated_range("frequency").recovery_time,
    )
