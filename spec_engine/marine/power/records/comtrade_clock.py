"""The times of a COMTRADE record's samples."""

import math

import numpy as np

from solvers.common import Array
from spec_engine.language.diagnostics import BadValueError
from spec_engine.marine.power.records.comtrade_header import Header

_CLOCK_DRIFT = 0.005
"""The share by which the timestamps may differ from the rate of sampling."""
_WRONG_UNIT = 100
"""Timestamps that are out by this factor are in another unit, and say nothing of the rate."""
_LONGEST_SKIP = 1e5
"""Beyond the declared samples, a number that jumps this far is not the record going on."""
_STAMP_RANGE = 2**32
"""A timestamp wraps round to zero here."""


class Clock:
    """Times from the rates and the samples' own numbers, so that a row that was dropped leaves a gap."""

    def __init__(self, header: Header, name: str) -> None:
        self._header = header
        self._name = name
        self.count = 0
        """The samples so far, with any that were dropped."""
        self.disagreement = ""
        """How the timestamps differ from the rates, if they do."""
        self._last_number = math.nan
        self._last_stamp = math.nan
        self._ticks = 0.0

    def times(self, sample_numbers: Array, stamps: Array) -> Array:
        """The times of the next rows. They stop short at a row beyond those declared that breaks the numbering."""
        if not len(sample_numbers):
            return np.empty(0)
        steps = np.diff(sample_numbers, prepend=self._last_number)
        counts = self.count + np.cumsum(np.where(steps > 1, steps, 1))
        is_undeclared = counts > (self._header.count or math.inf)
        goes_on = (steps >= 1) & (steps < _LONGEST_SKIP)
        is_stray = is_undeclared & ~goes_on & (counts > 1)
        kept = int(np.argmax(is_stray)) if is_stray.any() else len(counts)
        if not kept:
            return np.empty(0)
        self.count = int(counts[kept - 1])
        self._last_number = sample_numbers[kept - 1]
        if not self._header.rates:
            return self._by_stamps(stamps[:kept])
        time = self._by_rates(counts[:kept])
        if not self.disagreement:
            self.disagreement = self._disagreement_of(time, stamps[:kept])
        return time

    def _disagreement_of(self, time: Array, stamps: Array) -> str:
        """What to say if the timestamps contradict the times from the rates.

        Beside a rate, timestamps may be blank, alike or in another unit. They may wrap, or lose a tick a step.
        """
        steps = np.diff(stamps)
        rises = steps >= 0
        stamped = steps[rises].sum() * self._header.tick
        counted = np.diff(time)[rises].sum()
        allowed = _CLOCK_DRIFT * counted + len(time) * self._header.tick
        has_other_unit = not counted / _WRONG_UNIT < stamped < counted * _WRONG_UNIT
        if has_other_unit or abs(stamped - counted) <= allowed:
            return ""
        return (
            f"The same samples last {stamped:.5g} s by their timestamps, but {counted:.5g} s by the declared rate. "
            "The rate is used, so the frequency and the times may be wrong."
        )

    def declared_end(self) -> float:
        """The time at which the last declared sample would have come."""
        if self._header.rates:
            return float(self._by_rates(np.array([self._header.count]))[0])
        return self._ticks * self._header.tick * self._header.count / max(1, self.count - 1)

    def _by_rates(self, counts: Array) -> Array:
        rates, last_samples = np.transpose(self._header.rates)
        first_samples = np.concatenate([[1], last_samples[:-1]])
        start_times = np.concatenate([[0], np.cumsum((last_samples - first_samples) / rates)])
        section = np.minimum(np.searchsorted(last_samples, counts), len(rates) - 1)
        return start_times[section] + (counts - first_samples[section]) / rates[section]

    def _by_stamps(self, stamps: Array) -> Array:
        if not np.isfinite(stamps).all():
            raise BadValueError(f'"{self._name}" has no rate of sampling, and a sample with no timestamp')
        earlier = stamps[0] if math.isnan(self._last_stamp) else self._last_stamp
        steps = np.diff(stamps, prepend=earlier)
        has_wrapped = steps < -_STAMP_RANGE / 2
        ticks = self._ticks + np.cumsum(np.where(has_wrapped, steps + _STAMP_RANGE, steps))
        self._last_stamp = stamps[-1]
        self._ticks = float(ticks[-1])
        return ticks * self._header.tick
