"""The fields that analyses in waves share, and the faults and reservations that go with those fields."""

from collections.abc import Iterator
from typing import ClassVar

from spec_engine.analyses.plans import PlanType, Solved
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import POSITIVE_LENGTH
from spec_engine.marine.environment.environment import Environment, Scatter
from spec_engine.marine.mooring import mooring_layout as layout
from spec_engine.marine.mooring.mooring import Mooring
from spec_engine.marine.mooring.mooring_doubts import misplaced_ends
from spec_engine.marine.seakeeping.plans.calm_plan import CalmPlan, NoHullPlan
from spec_engine.marine.seakeeping.plans.site import Site, reach_faults
from spec_engine.marine.seakeeping.plans.wave_plan import PanelSolve, WaveSource
from spec_engine.marine.seakeeping.wamit import hull_fit
from spec_engine.marine.seakeeping.wamit.function import WAMIT_FILES, WamitRun
from spec_engine.marine.stability.floating_plan import LoadingAnalysis, floating_doubts
from spec_engine.model.fields import Fault, model, optional, reference, required

PANEL_METHOD = (
    "Linear potential flow at zero speed is solved by the direct panel method on Capytaine's Green function, with "
    "irregular frequencies removed, unless WAMIT files are given."
)
_NO_SPEED = "forward speed is not modelled: wave loads and motions are for a vessel at rest"


@model
class WaveAnalysis(LoadingAnalysis[PlanType]):
    """The fields of every analysis of a loading in waves."""

    refused: ClassVar[dict[str, str]] = dict.fromkeys(("speed", "forward_speed", "velocity"), _NO_SPEED)

    environment: Environment = required(reference(Environment), "The water and its waves.")
    panel_size: float | None = optional(
        POSITIVE_LENGTH, "The panels' edge at the waterline. Chosen from the hull if left out."
    )


@model
class SeakeepingAnalysis(WaveAnalysis[PlanType]):
    """The fields of `wave_loads`, `motions` and `long_term`, which may have a mooring and may read WAMIT files."""

    mooring: Mooring | None = optional(reference(Mooring), "The lines that hold it. It floats freely if left out.")
    file: WamitRun | None = optional(
        WAMIT_FILES, 'Results to use in place of a panel solve: `wamit("name", length = 1 m)`.'
    )


def site_of(analysis: SeakeepingAnalysis) -> Site:
    return Site(
        loading=analysis.loading, environment=analysis.environment, files=analysis.file, mooring=analysis.mooring
    )


def source_of(analysis: SeakeepingAnalysis) -> WaveSource:
    return analysis.file or PanelSolve(panel_size=analysis.panel_size)


def scatter_of(environment: Environment) -> Scatter:
    """The scatter table of an environment that has no `scatter_faults`."""
    scatter = environment.lone_scatter
    if scatter is None:
        raise TypeError(f"`{environment.label}` has no scatter table")
    return scatter


def seakeeping_faults(analysis: SeakeepingAnalysis, *, uses_weights: bool = True) -> Iterator[Fault]:
    """The faults between those fields. Only an analysis that `uses_weights` needs them to fit its WAMIT files."""
    if analysis.panel_size and analysis.file:
        yield Fault("panel_size", "WAMIT files take the place of the panels", "leave `panel_size` out")
    # Each test needs the one before it to have passed.
    faults: list[Fault] = []
    if analysis.mooring:
        faults = list(layout.site_faults(analysis.mooring, analysis.environment))
        if not faults:
            faults = list(reach_faults(site_of(analysis).moored_by(analysis.mooring)))
    if not faults and analysis.file:
        faults = list(hull_fit.faults(site_of(analysis), uses_weights=uses_weights))
    yield from faults


def site_doubts(site: Site, calm: CalmPlan, solved: Solved, *, uses_weights: bool = True) -> Iterator[Doubt]:
    """The reservations about the WAMIT files, the mooring's ends and the floating position."""
    yield from hull_fit.doubts(site, uses_weights=uses_weights)
    if site.mooring:
        bounds = site.loading.vessel.buoyant_hull.bounds if site.has_hull else None
        yield from misplaced_ends(site.mooring, site.depth, bounds)
    if not isinstance(calm, NoHullPlan):
        yield from floating_doubts(site.loading, solved[calm.equilibrium])
