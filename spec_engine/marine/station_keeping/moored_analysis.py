"""The fields that the mooring analyses share, and the faults and reservations that go with those fields."""

from collections.abc import Iterator
from typing import ClassVar

from spec_engine.analyses.plans import PlanType
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import Measure
from spec_engine.marine.environment.environment import Environment
from spec_engine.marine.mooring import mooring_layout as layout
from spec_engine.marine.mooring.mooring import Mooring
from spec_engine.marine.seakeeping.plans.site import MooredSite, reach_faults
from spec_engine.marine.seakeeping.wave_analysis import WaveAnalysis
from spec_engine.model.fields import Fault, model, optional, reference, required

CATENARIES = "Each line is an elastic catenary on a flat seabed, with no load on it from current or waves."
_NO_DRIFT = "WAMIT's .1 and .3 files hold no drift forces, which a mooring analysis needs"
_MOST_DAMPING = 0.5


@model
class MooredAnalysis(WaveAnalysis[PlanType]):
    """The fields of every mooring analysis."""

    refused: ClassVar[dict[str, str]] = WaveAnalysis.refused | {"file": _NO_DRIFT}

    mooring: Mooring = required(reference(Mooring), "The lines that hold the vessel.")


@model
class MovingAnalysis(MooredAnalysis[PlanType]):
    """The fields of a mooring analysis with motion about the mean position."""

    low_frequency_damping: float | None = optional(
        Measure("%", above=0, most=1),
        "Of surge, sway and yaw, as a share of critical, in place of what is computed. A `damping` block adds to that.",
    )


def moored_site_of(analysis: MooredAnalysis) -> MooredSite:
    return MooredSite(loading=analysis.loading, environment=analysis.environment, mooring=analysis.mooring)


def mooring_faults(analysis: MooredAnalysis) -> list[Fault]:
    """The faults of a mooring that does not suit the water, or else of lines that do not reach the vessel."""
    faults = list(layout.site_faults(analysis.mooring, analysis.environment))
    return faults or list(reach_faults(moored_site_of(analysis)))


def scatter_refused(environment: Environment, keyword: str) -> Iterator[Fault]:
    """A fault if the analysis `keyword`, which is for one sea state, is given a scatter table."""
    if environment.has_scatter:
        message = f"`{keyword}` is for one sea state, but this environment has a scatter table"
        yield Fault("environment", message, "use `mooring_fatigue`")


def damping_doubts(analysis: MovingAnalysis) -> Iterator[Doubt]:
    share = analysis.low_frequency_damping or 0.0
    if share > _MOST_DAMPING:
        message = f"Its `low_frequency_damping` of {100 * share:.3g} % is more than moored vessels have."
        yield Doubt("implausible_input", message, span=analysis.place_of("low_frequency_damping"))
