"""The reservations of `mooring_statics`."""

from collections.abc import Iterator

from spec_engine.analyses.plans import Solved
from spec_engine.language.doubts import Doubt
from spec_engine.marine.mooring import mooring_doubts as doubts
from spec_engine.marine.mooring.mooring import Mooring
from spec_engine.marine.seakeeping.plans.wave_doubts import error_in_seas, panel_doubts
from spec_engine.marine.station_keeping.mooring_statics_plan import AfloatPlan, HeldPlan, StaticsPlan
from spec_engine.marine.station_keeping.mooring_statics_results import StaticsResults
from spec_engine.marine.station_keeping.station_plan import station_doubts

_TENSIONS = (
    "max_tension",
    "peak_tension",
    "tension",
    "horizontal_tension",
    "vertical_tension",
    "tension_along",
    "anchor_tension",
    "anchor_uplift",
    "grounded_length",
)
_PLACE = ("offset", "position", "yaw", "force")


def line_doubts(mooring: Mooring, results: StaticsResults, solved: Solved[StaticsPlan]) -> Iterator[Doubt]:
    """The reservations about the lines themselves, whether the vessel is held or not."""
    plan = solved.plan
    pull = solved[plan.statics].pull
    yield from doubts.overloads(mooring, pull.segments[0])

    when = "where the vessel is held" if isinstance(plan, HeldPlan) else "at the mean position"
    touching = list(doubts.rope_on_seabed(mooring, pull.lying[0], when))
    if touching:
        yield from touching
    else:
        yield from doubts.rope_on_seabed(mooring, solved[plan.at_rest].pull.lying[0], "in calm water")

    if results.peaks_below_fairleads:
        message = (
            f"`max_tension` is {results.max_tension / 1e3:.4g} kN, at a fairlead, but lower in a line the tension "
            f"is {results.peak_tension / 1e3:.4g} kN."
        )
        error = results.peak_tension / results.max_tension - 1 if results.max_tension else None
        yield Doubt("left_out", message, "Judge `peak_tension`.", through=("max_tension",), error=error)


def afloat_doubts(plan: AfloatPlan, results: StaticsResults, solved: Solved[StaticsPlan]) -> Iterator[Doubt]:
    """The reservations about a loading that finds its own place in the weather."""
    site = plan.site
    at_rest = solved[plan.at_rest]
    yield from station_doubts(site, solved[plan.displaced], at_rest, in_wind=site.weather.wind.speed > 0)
    yield from doubts.current_on_lines(plan.lines, site.environment, results.peak_tension, _TENSIONS + _PLACE)
    if plan.position.unmoored is None:
        return
    # Only the share of a result that is due to drift rests on the wave loads.
    of_drift = float(doubts.drift_share(solved[plan.position.mean].loads[0]))
    of_weather = abs(1 - at_rest.pull.segments.max() / max(results.peak_tension, 1e-300))
    hydrodynamics = solved[plan.position.unmoored.waves.hydrodynamics]
    error = error_in_seas(hydrodynamics, site.environment)
    yield from panel_doubts(hydrodynamics, error, _PLACE, doubts.squared(of_drift))
    yield from panel_doubts(hydrodynamics, error, _TENSIONS, doubts.squared(of_drift * of_weather))
