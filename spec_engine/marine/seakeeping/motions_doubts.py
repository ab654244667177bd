"""The reservations of `motions`."""

from collections.abc import Iterator, Sequence
from functools import partial

from solvers.motions.hydrodynamic_data import HydrodynamicData
from solvers.motions.resonance import undamped_resonances
from solvers.motions.seaway import AT_POINTS
from spec_engine.analyses.plans import Solved
from spec_engine.language.doubts import Doubt
from spec_engine.language.values import Missing
from spec_engine.marine.environment.environment import Environment
from spec_engine.marine.seakeeping.motions_results import PointResults
from spec_engine.marine.seakeeping.plans.motion_plan import SeawayPlan
from spec_engine.marine.seakeeping.plans.wave_doubts import (
    equation_doubts,
    error_at_any_frequency,
    error_in_seas,
    panel_doubts,
    relative_change,
)
from spec_engine.marine.vessel.loading import Loading

_IN_PROPORTION = ("rms", "significant", "most_probable_max", *AT_POINTS)
_CHANCES = ("deck_wetness", "slamming")
IN_THE_SEA = (*_IN_PROPORTION, *_CHANCES, "air_gap", "mean_drift")
"""The results that rest on the response to the sea."""
# A rarer event than this is far from any limit that is in use.
_RARE = 1e-4


def seaway_doubts(loading: Loading, plan: SeawayPlan, solved: Solved, through: Sequence[str]) -> Iterator[Doubt]:
    """The reservations of the equation of motion in one sea, for any analysis that rests on it."""
    waves = plan.motion.waves
    table = solved[waves.hydrodynamics].table
    matrices = solved[plan.motion.matrices]
    sea = solved[plan.sea]
    resonances = undamped_resonances(table, matrices, lambda _frequency: sea, solved[plan.seaway].drag)
    return equation_doubts(loading, solved, solved[waves.pose], matrices, resonances, through)


def accuracy_doubts(
    hydrodynamics: HydrodynamicData, environment: Environment, points: Sequence[PointResults]
) -> Iterator[Doubt]:
    """The reservation `panel_error` on each kind of result, with the effect that the error has on that kind."""
    in_sea = error_in_seas(hydrodynamics, environment)
    yield from panel_doubts(hydrodynamics, in_sea, _IN_PROPORTION)
    yield from panel_doubts(hydrodynamics, in_sea, ("mean_drift",), _change_in_drift)
    yield from panel_doubts(hydrodynamics, in_sea, ("air_gap",), partial(_change_in_air_gap, points))
    for name in _CHANCES:
        chances = [getattr(point, name) for point in points]
        yield from panel_doubts(hydrodynamics, in_sea, (name,), partial(_change_in_chance, chances))

    yield from panel_doubts(hydrodynamics, error_at_any_frequency(hydrodynamics), ("rao", "phase"))
    of_drift = error_at_any_frequency(hydrodynamics, with_drift=True)
    yield from panel_doubts(hydrodynamics, of_drift, ("drift_coefficient",), _change_in_drift)
    yield from panel_doubts(hydrodynamics, hydrodynamics.panel_error, ("natural_period",), _change_in_period)


def _change_in_drift(error: float) -> float:
    """Drift goes as the square of the wave loads."""
    return (1 + error) ** 2 - 1


def _change_in_period(error: float) -> float:
    """A period goes as the root of the inertia."""
    return error / 2


def _change_in_air_gap(points: Sequence[PointResults], error: float) -> float:
    """The error is in the water's reach, which may be far greater than the gap that it leaves."""
    gaps = []
    smaller_gaps = []
    for point in points:
        if not isinstance(point.air_gap, Missing):
            reach = point.height - point.air_gap
            gaps.append(point.air_gap)
            smaller_gaps.append(point.air_gap - error * reach)
    return relative_change(gaps, smaller_gaps)


def _change_in_chance(chances: Sequence[float | Missing], error: float) -> float:
    """The logarithm of a chance goes inversely as the variance, by Rayleigh's distribution."""
    known = [chance for chance in chances if not isinstance(chance, Missing)]
    # Where all are rare, the likeliest still counts.
    least_that_counts = min(_RARE, max(known, default=0.0))
    counted = [chance for chance in known if chance >= least_that_counts]
    exponent = (1 + error) ** -2
    return relative_change(counted, [chance**exponent for chance in counted])
