"""What the analyses share that put slender parts in a regular design wave."""

from solvers.waves import design
from solvers.waves.currents import Stream
from solvers.waves.spectra import Regular
from spec_engine.analyses.base import Analysis
from spec_engine.analyses.plans import PlanType
from spec_engine.language.kinds import Measure
from spec_engine.marine.environment.environment import Environment
from spec_engine.model.fields import defaulted, model, reference, required

DESIGN_WAVE = (
    "An irregular sea is replaced by its most probable highest wave, long-crested, at three periods from the "
    "zero-crossing one to that of the peak."
)
SLENDER = 0.2
"""The greatest diameter for Morison's equation, in wavelengths."""


@model
class DesignWaveAnalysis(Analysis[PlanType]):
    """The fields that every analysis in a design wave has."""

    environment: Environment = required(reference(Environment), "The depth, one system of waves, and the current.")
    water_density: float = defaulted(Measure("kg/m^3", least=500, most=2000), "That of the water.", 1025.0)


def design_waves_of(environment: Environment) -> tuple[Regular, ...]:
    """The regular waves that stand for an environment's sea. In calm water there is one, of no amplitude."""
    return design.design_waves(environment.sea, environment.duration)


def stream_of(environment: Environment) -> Stream:
    """An environment's current, or still water if it has none."""
    return environment.current.stream if environment.current else Stream()
