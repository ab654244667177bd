"""What the analyses share that put slender parts in a regular design wave."""

from collections.abc import Iterator

from solvers.waves import design
from solvers.waves.currents import Stream
from solvers.waves.spectra import Regular
from spec_engine.analyses.base import Analysis
from spec_engine.language.kinds import Measure
from spec_engine.marine.environment.environment import Environment
from spec_engine.model.fields import Fault, defaulted, model, reference, required

DESIGN_WAVE = (
    "An irregular sea is replaced by its most probable highest wave, long-crested, at three periods from the "
    "zero-crossing one to that of the peak."
)
SLENDER = 0.2
"""The greatest diameter for Morison's equation, in wavelengths."""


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
