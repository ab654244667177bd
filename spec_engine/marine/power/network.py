"""The `network` block."""

import math
from collections.abc import Iterator

from spec_engine.language.kinds import Measure, Words
from spec_engine.model.fields import Fault, Model, model, optional, required

# In hertz: from railway supplies at 16.7 to well beyond those of aircraft, at 400.
_LOWEST_FREQUENCY = 15
_HIGHEST_FREQUENCY = 1000


@model
class Network(Model):
    """A switchboard or a bus, with its nominal values."""

    keyword = "network"

    kind: str = required(Words(("ac", "dc")), "Alternating or direct current.")
    voltage: float = required(Measure("V", above=0), "Nominal; between lines, for AC.")
    frequency: float | None = optional(Measure("Hz", above=0), "Nominal, for AC.")
    phases: float | None = optional(Measure("", least=1, most=3), "1 or 3, for AC. A record must then cover them all.")

    @property
    def hertz(self) -> float:
        """The nominal frequency in hertz, or zero for DC."""
        return (self.frequency or 0) / math.tau

    def faults(self) -> Iterator[Fault]:
        if self.kind == "dc" and self.frequency:
            yield Fault("frequency", "a DC network has no frequency", "remove it")
        if self.phases and (self.kind == "dc" or self.phases not in (1, 3)):
            yield Fault("phases", "an AC network has 1 or 3 phases, and a DC network none")
        if self.kind == "ac" and not self.frequency:
            yield Fault("", "an AC network needs its `frequency`", "add `frequency = 50 Hz`, or 60 Hz")
        if self.kind == "ac" and self.frequency and not _LOWEST_FREQUENCY <= self.hertz <= _HIGHEST_FREQUENCY:
            yield Fault("frequency", "a supply's frequency is from 15 Hz to 1000 Hz", "check its unit")
