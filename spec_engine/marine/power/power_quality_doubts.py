"""What a surveyed record may hide, and where it does not fit its header, a circuit's laws or its network."""

import math
import re
from collections.abc import Iterator

import numpy as np
from attrs import frozen

from solvers.power.alternating import DEAD, Supply
from solvers.power.direct import SLOWEST_RATE
from solvers.power.survey import Survey
from spec_engine.language.doubts import Doubt
from spec_engine.marine.power.network import Network, Waveform
from spec_engine.marine.power.power_quality_results import resolved_windows

# A peak taken for an rms value is out by 29 % or more. A battery may truly stand 30 % above nominal.
_FARTHEST_USUAL_VOLTAGE = {"ac": 0.25, "dc": 0.35}
_FARTHEST_USUAL_FREQUENCY = 0.12
_MOST_RESIDUAL = 0.05
_MOST_UNLOCKED = 0.05
_SPARE_HALF_CYCLES = 10
"""The fundamental is lost for a few of them at each edge of a deep dip."""
_HIGHEST_SINGLE_PHASE = 260.0
_BETWEEN_LINES = re.compile(r"(?i)[uv]?(ab|bc|ca|12|23|31|rs|st|tr|uv|vw|wu|l1l?2|l2l?3|l3l?1)")
_TO_NEUTRAL = re.compile(r"(?i)[uv]?(l?[123]|[abcrstuvw])[neg]")
_OF_CURRENTS = ("thds", "twds", "tihds", "spectrum")
_OF_HARMONICS = (
    "thd",
    "aggregated_thd",
    "largest_harmonic",
    "largest_harmonic_order",
    "largest_interharmonic",
    "distortion",
    *_OF_CURRENTS,
)


@frozen
class RecordDoubts:
    record: Waveform
    network: Network
    supply: Supply
    found: Survey
    fewest_orders: int

    def __iter__(self) -> Iterator[Doubt]:
        yield from self._of_gaps()
        yield from self._of_channels()
        yield from self._of_level()
        if self.supply.frequency:
            yield from self._of_frequency()
            yield from self._of_connection()

    @property
    def has_slow_part(self) -> bool:
        """Whether only a part of the record is fast enough for its harmonics, or for its ripple."""
        slowest, fastest = self.found.rates
        if not self.supply.frequency:
            return slowest < 0.999 * SLOWEST_RATE <= fastest
        resolved = resolved_windows(self.found, self.fewest_orders)
        is_too_slow = slowest < 2 * self.fewest_orders * self.supply.frequency
        return bool(resolved) and (is_too_slow or len(resolved) < len(self.found.windows))

    def _of_gaps(self) -> Iterator[Doubt]:
        found = self.found
        if found.gaps:
            total = sum(end - start for start, end in found.gaps)
            first = f"the first from {found.gaps[0][0]:.4f} s to {found.gaps[0][1]:.4f} s"
            yield Doubt(
                "flawed_record",
                f"The record has {len(found.gaps)} gap(s), of {total:.4g} s in all, {first}. Samples are "
                "missing there, or are too few or too slow to analyse.",
            )
        if self.has_slow_part:
            message = (
                f"Where the rate falls to {found.rates[0]:.5g} samples a second, distortion or ripple may go unseen."
            )
            yield Doubt("flawed_record", message, through=(*_OF_HARMONICS, "ripple", "cyclic_variation"))

    def _of_channels(self) -> Iterator[Doubt]:
        for index, channel in enumerate(self.record.channels):
            through = () if index < self.supply.voltages else _OF_CURRENTS
            if seconds := self.found.clipped[index]:
                message = f'"{channel.name}" is clipped for {seconds:.4g} s, so its peaks and harmonics are wrong.'
                yield Doubt("flawed_record", message, through=through)
            if count := self.found.out_of_range[index]:
                least, most = channel.declared
                declared = f"{least:.4g} to {most:.4g} {channel.unit}".rstrip()
                yield Doubt(
                    "record_mismatch",
                    f'{count:.0f} sample(s) of "{channel.name}" lie outside its declared range of {declared}.',
                    "Check that the configuration is that of these samples, and its format, least and greatest values.",
                    through=through,
                )

    def _levels(self) -> np.ndarray:
        return np.concatenate([[], *(history.high for history in self.found.voltage)])

    def _of_level(self) -> Iterator[Doubt]:
        if not len(levels := self._levels()):
            return
        live = levels[levels >= DEAD - 1]
        usual = np.median(live if len(live) else levels)
        if abs(usual) > _FARTHEST_USUAL_VOLTAGE[self.network.kind]:
            yield Doubt(
                "record_mismatch",
                f"The voltage is mostly {100 * usual:+.0f} % from nominal.",
                "Check the unit, the transformer's ratio, and whether the channels are `phases` or `lines`.",
            )

    def _of_frequency(self) -> Iterator[Doubt]:
        stated, nominal = self.record.recording.frequency, self.supply.frequency
        deviations = np.concatenate([[], *(history.low for history in self.found.frequency)])
        if stated and not math.isclose(stated, nominal, rel_tol=0.01):
            yield Doubt("record_mismatch", f"The record is marked {stated:g} Hz, but the network is of {nominal:g} Hz.")
        elif len(deviations) and abs(usual := np.median(deviations)) > _FARTHEST_USUAL_FREQUENCY:
            yield Doubt(
                "record_mismatch",
                f"The record is mostly at {nominal * (1 + usual):.3g} Hz, but the network is of {nominal:g} Hz.",
                "Check the network's `frequency`, and the unit of the record's times.",
            )
        live = np.count_nonzero(self._levels() >= DEAD - 1)
        if (unlocked := live - len(deviations)) > _MOST_UNLOCKED * live + _SPARE_HALF_CYCLES:
            yield Doubt(
                "record_mismatch",
                f"For {100 * unlocked / live:.0f} % of the time that the bus is live, there is no wave near "
                f"{nominal:g} Hz, so neither frequency nor distortion is judged there.",
                "Check that the channels hold waveforms and not rms values, and that the recorder did not freeze.",
            )

    def _of_connection(self) -> Iterator[Doubt]:
        count = self.supply.voltages
        may_be_three = count == 2 or self.network.voltage > _HIGHEST_SINGLE_PHASE
        if 0 < count < 3 and (self.network.phases == 3 or (self.network.phases is None and may_be_three)):
            yield Doubt(
                "left_out",
                "The record has fewer than three voltages. If the network has three phases, not all are judged.",
                "Name all three, or give the network `phases = 1`.",
            )
        if self.found.residual > _MOST_RESIDUAL:
            yield Doubt(
                "record_mismatch",
                "The three voltages between lines should add up to zero, but their sum is "
                f"{100 * self.found.residual:.0f} % of the nominal voltage.",
                "Check for a channel that is reversed, repeated, wrongly scaled or of another switchboard.",
            )
        if self.supply.to_neutral and self._are_all_labelled(_BETWEEN_LINES):
            message = "The file labels these voltages as between lines, but they are named as `phases`."
            yield Doubt("record_mismatch", message, "Name them in `lines`.")
        if count == 3 and not self.supply.to_neutral and self._are_all_labelled(_TO_NEUTRAL):
            message = "The file labels these voltages as to neutral, but they are named as `lines`."
            yield Doubt("record_mismatch", message, "Name them in `phases`.")

    def _are_all_labelled(self, pattern: re.Pattern[str]) -> bool:
        return all(
            any(pattern.fullmatch(re.sub(r"[\W_]", "", label)) for label in (channel.name, channel.phase))
            for channel in self.record.channels[: self.supply.voltages]
        )
