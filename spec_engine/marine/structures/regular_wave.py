"""What the analyses share that put slender parts in a regular design wave."""

import math
from collections.abc import Iterator, Sequence

from solvers.waves import design
from solvers.waves.currents import Stream
from solvers.waves.spectra import Regular
from spec_engine.analyses.base import Analysis
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import Measure
from spec_engine.marine.environment.environment import Environment
from spec_engine.model.fields import Fault, defaulted, model, reference, required

DESIGN_WAVE = (
    "An irregular sea is replaced by its most probable highest wave, long-crested, at three periods from the "
    "zero-crossing one to that of the peak."
)
SLENDER = 0.2
"""The greatest diameter for Morison's equation, in wavelengths."""
_MOST_URSELL, _STEEP = 26, 0.5


@model
class DesignWaveAnalysis(Analysis):
    environment: Environment = required(reference(Environment), "The depth, one system of waves, and the current.")
    water_density: float = defaulted(Measure("kg/m^3", least=500, most=2000), "That of the water.", 1025.0)

    def faults(self) -> Iterator[Fault]:
        yield from self.environment.one_sea_faults(self.keyword)

    @property
    def waves(self) -> tuple[Regular, ...]:
        return design.design_waves(self.environment.sea, self.environment.duration)

    @property
    def stream(self) -> Stream:
        return self.environment.current.stream if self.environment.current else Stream()


def too_steep(wave: Regular, depth: float) -> Iterator[str]:
    if 2 * wave.amplitude > (limit := design.breaking_height(wave.frequency, depth)):
        yield (
            f"A wave of {2 * wave.amplitude:.3g} m and {2 * math.pi / wave.frequency:.3g} s is too steep to exist: "
            f"it breaks at {limit:.3g} m."
        )


def breaking_doubts(waves: Sequence[Regular], depth: float, through: tuple[str, ...] = ()) -> Iterator[Doubt]:
    if message := next((text for wave in waves for text in too_steep(wave, depth)), None):
        advice = "Check its height and period. A breaking wave slams, and needs another method."
        yield Doubt("outside_range", message, advice, through=through)


def airy_doubts(waves: Sequence[Regular], depth: float, through: tuple[str, ...]) -> Iterator[Doubt]:
    if breaking := list(breaking_doubts(waves, depth, through)):
        yield from breaking
        return
    steepness = max(2 * wave.amplitude / design.breaking_height(wave.frequency, depth) for wave in waves)
    ursell_number = max(design.ursell_number(wave, depth) for wave in waves)
    if steepness > _STEEP or ursell_number > _MOST_URSELL:
        yield Doubt(
            "outside_range",
            f"The wave is steep, or the water shallow: it has {100 * steepness:.0f} % of its breaking height and an "
            f"Ursell number of {ursell_number:.3g}, and linear theory is trusted up to {100 * _STEEP:.0f} % and "
            f"{_MOST_URSELL}. A real crest is higher and faster than a linear one and may slam, so the load may be "
            "understated.",
            "Confirm the load with a wave of higher order.",
            through=through,
        )
