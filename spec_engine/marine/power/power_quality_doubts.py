"""What a surveyed record may hide, and where it does not fit its header, a circuit's laws or its network."""

import math
import re
from collections.abc import Iterator

import numpy as np
from attrs import frozen

from solvers.common import Array
from solvers.power.alternating import DEAD, Supply
from solvers.power.blocks import NEARLY
from solvers.power.direct import SLOWEST_RATE
from solvers.power.survey import Survey
from spec_engine.language.doubts import Doubt
from spec_engine.marine.power.network import Network
from spec_engine.marine.power.power_quality_results import OF_CURRENT_HARMONICS, OF_VOLTAGE_HARMONICS
from spec_engine.marine.power.recorded import resolved_windows
from spec_engine.marine.power.records.recordings import Note
from spec_engine.marine.power.records.waveform import Waveform

# A peak taken for an rms value is out by 29 % or more. A battery may truly stand 30 % above nominal.
_FARTHEST_USUAL_VOLTAGE = {"ac": 0.25, "dc": 0.35}
# 50 Hz taken for 60 Hz is out by 17 %.
_FARTHEST_USUAL_FREQUENCY = 0.12
_STATED_FREQUENCY_TOLERANCE = 0.01
_MOST_RESIDUAL = 0.05
_MOST_UNLOCKED = 0.05
"""The share of the live time for which there may be no fundamental to follow."""
_DEAD_DEVIATION = DEAD - 1
_SPARE_HALF_CYCLES = 10
"""The fundamental is lost for a few of them at each edge of a deep dip."""
_HIGHEST_SINGLE_PHASE = 260.0
"""In volts. A network above this is taken to have three phases, unless it says otherwise."""
# The labels of channels, such as Uab and L1L2, or Van and L1N.
_BETWEEN_LINES = re.compile(r"(?i)[uv]?(ab|bc|ca|12|23|31|rs|st|tr|uv|vw|wu|l1l?2|l2l?3|l3l?1)")
_TO_NEUTRAL = re.compile(r"(?i)[uv]?(l?[123]|[abcrstuvw])[neg]")
_OF_CURRENTS = (*OF_CURRENT_HARMONICS, "spectrum")
_OF_HARMONICS = (*OF_VOLTAGE_HARMONICS, *_OF_CURRENTS)


@frozen(kw_only=True)
class RecordDoubts:
    """The warnings and the reservations of one surveyed record."""

    record: Waveform
    network: Network
    supply: Supply
    survey: Survey
    notes: tuple[Note, ...]
    fewest_orders: int

    def warnings(self) -> Iterator[str]:
        yield from (note.text for note in self.notes if not note.code)
        # These are reservations too, but only where a check reads the results that they spoil.
        if self._has_slow_part:
            lost = "for harmonics of high order" if self.supply.frequency else "to show all its ripple"
            yield f"Part of the record is too slowly sampled {lost}."
        for index in range(self.supply.voltages, len(self.record.indices)):
            if self.survey.clipped[index] or self.survey.out_of_range[index]:
                yield f'The current "{self.record.channels[index].name}" is clipped, or outside its declared range.'
        is_dead = self._levels() < _DEAD_DEVIATION
        if is_dead.any() and not is_dead.all():
            dead = np.mean(is_dead)
            yield f"The bus is dead for {100 * dead:.2g} % of the record, where nothing but its voltage is judged."
        if self.supply.frequency:
            yield from self._harmonic_warnings()

    def _harmonic_warnings(self) -> Iterator[str]:
        window_count = sum(len(windows.time) for windows in self.survey.windows)
        reversed_count = sum(windows.reversed_count for windows in self.survey.windows)
        if 2 * reversed_count > window_count:
            yield "The phases turn in the reverse of the order in which they are named. Unbalance allows for that."
        wanted = self.supply.highest_order
        orders = min((windows.orders for windows in resolved_windows(self.survey, self.fewest_orders)), default=wanted)
        if orders < wanted:
            yield f"The rate of sampling resolves harmonics only to order {orders}, not to {wanted}."

    def reservations(self) -> Iterator[Doubt]:
        yield from (Doubt(note.code, note.text) for note in self.notes if note.code)
        yield from self._of_gaps()
        yield from self._of_channels()
        yield from self._of_level()
        if self.supply.frequency:
            yield from self._of_frequency()
            yield from self._of_connection()

    @property
    def _has_slow_part(self) -> bool:
        """Whether only a part of the record is fast enough for its harmonics, or for its ripple."""
        slowest, fastest = self.survey.rates
        if not self.supply.frequency:
            return slowest < NEARLY * SLOWEST_RATE <= fastest
        resolved = resolved_windows(self.survey, self.fewest_orders)
        is_too_slow = slowest < 2 * self.fewest_orders * self.supply.frequency
        return bool(resolved) and (is_too_slow or len(resolved) < len(self.survey.windows))

    def _of_gaps(self) -> Iterator[Doubt]:
        survey = self.survey
        if survey.gaps:
            total = sum(end - start for start, end in survey.gaps)
            first = f"the first from {survey.gaps[0][0]:.4f} s to {survey.gaps[0][1]:.4f} s"
            yield Doubt(
                "flawed_record",
                f"The record has {len(survey.gaps)} gap(s), of {total:.4g} s in all, {first}. Samples are "
                "missing there, or are too few or too slow to analyse.",
            )
        if self._has_slow_part:
            message = (
                f"Where the rate falls to {survey.rates[0]:.5g} samples a second, distortion or ripple may go unseen."
            )
            yield Doubt("flawed_record", message, through=(*_OF_HARMONICS, "ripple", "cyclic_variation"))

    def _of_channels(self) -> Iterator[Doubt]:
        for index, channel in enumerate(self.record.channels):
            through = () if index < self.supply.voltages else _OF_CURRENTS
            if seconds := self.survey.clipped[index]:
                message = f'"{channel.name}" is clipped for {seconds:.4g} s, so its peaks and harmonics are wrong.'
                yield Doubt("flawed_record", message, through=through)
            if count := self.survey.out_of_range[index]:
                least, most = channel.declared
                declared = f"{least:.4g} to {most:.4g} {channel.unit}".rstrip()
                yield Doubt(
                    "record_mismatch",
                    f'{count:.0f} sample(s) of "{channel.name}" lie outside its declared range of {declared}.',
                    "Check that the configuration is that of these samples, and its format, least and greatest values.",
                    through=through,
                )

    def _levels(self) -> Array:
        """The deviation of the highest line, at each half cycle of the record."""
        return np.concatenate([[], *(history.high for history in self.survey.voltage)])

    def _of_level(self) -> Iterator[Doubt]:
        levels = self._levels()
        if not len(levels):
            return
        live = levels[levels >= _DEAD_DEVIATION]
        usual = np.median(live if len(live) else levels)
        if abs(usual) > _FARTHEST_USUAL_VOLTAGE[self.network.kind]:
            yield Doubt(
                "record_mismatch",
                f"The voltage is mostly {100 * usual:+.0f} % from nominal.",
                "Check the unit, the transformer's ratio, and whether the channels are `phases` or `lines`.",
            )

    def _of_frequency(self) -> Iterator[Doubt]:
        stated = self.record.recording.frequency
        nominal = self.supply.frequency
        deviations = np.concatenate([[], *(history.low for history in self.survey.frequency)])
        usual = np.median(deviations) if len(deviations) else 0.0
        if stated and not math.isclose(stated, nominal, rel_tol=_STATED_FREQUENCY_TOLERANCE):
            yield Doubt("record_mismatch", f"The record is marked {stated:g} Hz, but the network is of {nominal:g} Hz.")
        elif abs(usual) > _FARTHEST_USUAL_FREQUENCY:
            yield Doubt(
                "record_mismatch",
                f"The record is mostly at {nominal * (1 + usual):.3g} Hz, but the network is of {nominal:g} Hz.",
                "Check the network's `frequency`, and the unit of the record's times.",
            )
        live = np.count_nonzero(self._levels() >= _DEAD_DEVIATION)
        unlocked = live - len(deviations)
        if unlocked > _MOST_UNLOCKED * live + _SPARE_HALF_CYCLES:
            yield Doubt(
                "record_mismatch",
                f"For {100 * unlocked / live:.0f} % of the time that the bus is live, there is no wave near "
                f"{nominal:g} Hz, so neither frequency nor distortion is judged there.",
                "Check that the channels hold waveforms and not rms values, and that the recorder did not freeze.",
            )

    def _of_connection(self) -> Iterator[Doubt]:
        count = self.supply.voltages
        if 0 < count < 3 and self._may_have_three_phases():
            yield Doubt(
                "left_out",
                "The record has fewer than three voltages. If the network has three phases, not all are judged.",
                "Name all three, or give the network `phases = 1`.",
            )
        if self.survey.residual > _MOST_RESIDUAL:
            yield Doubt(
                "record_mismatch",
                "The three voltages between lines should add up to zero, but their sum is "
                f"{100 * self.survey.residual:.0f} % of the nominal voltage.",
                "Check for a channel that is reversed, repeated, wrongly scaled or of another switchboard.",
            )
        if self.supply.to_neutral and self._are_all_labelled(_BETWEEN_LINES):
            message = "The file labels these voltages as between lines, but they are named as `phases`."
            yield Doubt("record_mismatch", message, "Name them in `lines`.")
        if count == 3 and not self.supply.to_neutral and self._are_all_labelled(_TO_NEUTRAL):
            message = "The file labels these voltages as to neutral, but they are named as `lines`."
            yield Doubt("record_mismatch", message, "Name them in `phases`.")

    def _may_have_three_phases(self) -> bool:
        if self.network.phases is not None:
            return self.network.phases == 3
        return self.supply.voltages == 2 or self.network.voltage > _HIGHEST_SINGLE_PHASE

    def _are_all_labelled(self, pattern: re.Pattern[str]) -> bool:
        """Whether the name or the phase of every voltage fits a pattern, once its punctuation is taken out."""

        def fits(label: str) -> bool:
            return bool(pattern.fullmatch(re.sub(r"[\W_]", "", label)))

        voltages = self.record.channels[: self.supply.voltages]
        return all(fits(channel.name) or fits(channel.phase) for channel in voltages)
