"""The results of `mooring_fatigue`, and their tables."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
from attrs import frozen

from solvers.common import Array
from solvers.motions.long_term import Climate
from solvers.station_keeping.cases import UNSOLVED
from solvers.station_keeping.fatigue import Cycles
from spec_engine.analyses.base import ResultsOf, result
from spec_engine.analyses.exhibits import Grid, grid_of
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import ANGLE, LENGTH, NUMBER, TEXT, ListOf, Measure
from spec_engine.language.values import Missing
from spec_engine.marine.mooring.legs import Leg
from spec_engine.marine.mooring.line_types import CONSTRUCTION
from spec_engine.marine.mooring.mooring_layout import breaking_load
from spec_engine.marine.station_keeping.line_results import FORCE, first_greatest, segment_names, strength_of
from spec_engine.model.fields import UnavailableError

SLOPE = 3
"""The slope of the fatigue curve by which seas and segments are compared: that of chain."""
_YEAR = 365.25 * 86400
_DIAMETER = Measure("mm")
_SHARE = Measure("%")
_SLOPES_SHOWN = (3, 4, 5)
_MOST_SEAS_SHOWN = 10
# Seas whose response is in doubt may do up to this share of a segment's damage.
_SLIGHT = 0.01


@frozen(kw_only=True)
class SegmentCycles:
    label: str
    name: str = result(TEXT, "Its line and its number")
    cycles_per_year: float = result(NUMBER, "Tension cycles a year")
    equivalent_range: Callable[[float], float] = result(
        FunctionOf((Parameter("slope", Measure("", least=1, most=50)),), lambda: FORCE),
        "The one range that does the same damage in as many cycles, for the slope of a fatigue curve",
    )
    mean_tension: float = result(FORCE, "The highest mean tension of any sea state")
    construction: str | Missing | None = result(CONSTRUCTION, "As its line type")
    nominal_diameter: float | Missing | None = result(_DIAMETER, "As its line type")
    corrosion_allowance: float | Missing | None = result(_DIAMETER, "As its line type")
    breaking_load: float | Missing | None = result(FORCE, "As its line type, when new")


@frozen(kw_only=True)
class FatigueResults:
    segments: tuple[SegmentCycles, ...] = result(ListOf(ResultsOf(SegmentCycles, "segment")), "Those of every line")


def shares_of_time(climate: Climate) -> Array:
    """The share of the time that each case holds for, by heading and then by sea state."""
    return np.outer(climate.heading_shares, climate.shares).ravel()


def fatigue_results(label: str, legs: Sequence[Leg], found: Cycles, climate: Climate) -> FatigueResults:
    """Each segment's cycles. Raises `UnavailableError` if seas that matter are in doubt, or a line would break."""
    shares = shares_of_time(climate)
    if _doubtful_seas_matter(found, climate):
        raise UnavailableError(Missing(f"{label}: in seas that matter, {UNSOLVED}", undecided=True))

    def equivalent_range(segment: int, slope: float) -> float:
        return found.equivalent_range(shares, slope)[segment]

    pieces = [piece for leg in legs for piece in leg.pieces]
    segments = []
    for segment, (name, piece) in enumerate(zip(segment_names(legs), pieces, strict=True)):
        mean_tension = found.mean[:, segment].max()
        if mean_tension > breaking_load(piece):
            cause = f"{label}: the mean tension of {name} is above its breaking load"
            raise UnavailableError(Missing(cause, undecided=True))
        segments.append(
            SegmentCycles(
                label=name,
                name=name,
                cycles_per_year=_YEAR * found.mean_rate(shares)[segment],
                equivalent_range=partial(equivalent_range, segment),
                mean_tension=mean_tension,
                construction=strength_of(piece, "construction"),
                nominal_diameter=strength_of(piece, "nominal_diameter"),
                corrosion_allowance=strength_of(piece, "corrosion_allowance"),
                breaking_load=strength_of(piece, "breaking_load"),
            )
        )
    return FatigueResults(segments=tuple(segments))


def _doubtful_seas_matter(found: Cycles, climate: Climate) -> bool:
    heights = np.tile(climate.hs, len(climate.headings))
    # A response that is in doubt may be understated, so a high sea counts whatever was computed for it.
    if (heights[found.doubtful] > heights.max() / 2).any():
        return True
    damage = found.damage(shares_of_time(climate), SLOPE)
    return bool((found.doubtful @ damage > _SLIGHT * damage.sum(axis=0)).any())


def cycles_grid(results: FatigueResults) -> Grid:
    kinds = {"Segment": TEXT, "Highest mean": FORCE, "Cycles a year": NUMBER}
    kinds |= {f"Slope {slope}": FORCE for slope in _SLOPES_SHOWN}
    rows = []
    for segment in results.segments:
        ranges = [segment.equivalent_range(slope) for slope in _SLOPES_SHOWN]
        rows.append((segment.name, segment.mean_tension, segment.cycles_per_year, *ranges))
    return grid_of("Tension cycles, and the equivalent range by the slope of the fatigue curve", kinds, rows)


def worst_seas(results: FatigueResults, found: Cycles, climate: Climate) -> Iterator[Grid]:
    """The seas that do most damage to the segment that takes most, if any takes some."""
    shares = shares_of_time(climate)
    segment = first_greatest(found.mean_rate(shares) * found.equivalent_range(shares, SLOPE) ** SLOPE)
    damage = found.damage(shares, SLOPE)[:, segment]
    if not damage.sum():
        return
    of_damage = damage / damage.sum()
    # Rounded, so that cases which are alike by symmetry keep their order.
    worst_first = np.argsort(-of_damage.round(6), kind="stable")
    rows = []
    for case in worst_first[:_MOST_SEAS_SHOWN]:
        heading, state = divmod(case, len(climate.hs))
        sea = (climate.hs[state], climate.tp[state], climate.headings[heading])
        rows.append((*sea, shares[case], found.mean[case, segment], of_damage[case]))
    kinds = {
        "Hs": LENGTH,
        "Tp": Measure("s"),
        "Heading": ANGLE,
        "Of the time": _SHARE,
        "Mean tension": FORCE,
        "Of the damage": _SHARE,
    }
    title = f"The seas that do most damage to {results.segments[segment].name}, at a slope of {SLOPE}"
    yield grid_of(title, kinds, rows)
