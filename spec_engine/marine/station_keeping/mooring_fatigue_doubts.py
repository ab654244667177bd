"""The reservations of `mooring_fatigue`."""

from collections.abc import Iterator

import numpy as np
from attrs import evolve

from solvers.common import Array
from solvers.motions.long_term import Climate
from solvers.station_keeping.fatigue import Cycles
from solvers.waves.spectra import jonswap
from spec_engine.analyses.plans import Solved
from spec_engine.language.doubts import Doubt
from spec_engine.marine.mooring import mooring_doubts as doubts
from spec_engine.marine.station_keeping.mooring_tensions_results import first_greatest
from spec_engine.marine.station_keeping.station_plan import MovingAnalysis, segment_names

# Every damage reads this. The count of cycles is left out: it is a plain number, and would be taken for a damage.
_CYCLES = ("equivalent_range",)
_SLOPE = 3
# Dynamics that would multiply the damage by more than this are a reservation whatever the margin.
_DYNAMICS_MATTER = 2.0
# A segment with less than this share of the greatest damage to its type decides nothing.
_MAY_GOVERN = 0.1


def fatigue_doubts(analysis: MovingAnalysis, outputs: Solved, climate: Climate, shares: Array) -> Iterator[Doubt]:
    """`shares` are those of the time, by heading and then by sea state."""
    mooring, found, occurring = analysis.mooring, outputs["cycles"], shares > 0
    yield from _dynamics(analysis, found, shares)
    if share := found.snatching @ shares:
        message = (
            f"For {100 * share:.3g} % of the time a line comes up so stiff that it would snatch the vessel. This "
            "method takes the motion to be linear, so the damage may be far greater."
        )
        yield Doubt("line_dynamics", message, "Simulate the vessel and its lines in time.")
    yield from doubts.at_the_surface(mooring, found.surfaced[occurring].max(axis=0))
    lying = doubts.rope_lying(mooring, found.lying)
    if share := lying.any(axis=1) @ shares:
        when = f"in sea states that hold for {100 * share:.3g} % of the time"
        yield from doubts.rope_on_seabed(mooring, lying[occurring].max(axis=0), when)
    else:
        yield from doubts.rope_on_seabed(mooring, outputs["at_rest"].pull.lying[0], "in calm water")
    yield from doubts.uncorroded_chain(mooring, ("corrosion_allowance",), _damage_gained)
    yield from doubts.soft_polyester(mooring, shares @ found.mean, _CYCLES, lambda ratio: ratio**_SLOPE - 1)
    state = first_greatest(_damage(found, shares).sum(axis=1)) % len(climate.hs)
    waves = jonswap(climate.hs[state], climate.tp[state], climate.gamma, 0, None)
    for doubt in doubts.shallow_water(analysis.environment.water_depth, waves.moment(1) / waves.moment(0)):
        yield evolve(doubt, through=_CYCLES)
    # Slow drift goes as the square of the wave loads.
    yield from analysis.panel_reservations(outputs, _CYCLES, lambda error: (1 + error) ** (2 * _SLOPE) - 1)
    yield from analysis.motion_reservations(outputs, _CYCLES)


def _damage(found: Cycles, shares: Array) -> Array:
    """By case and segment, to one scale for them all."""
    return found.damage(shares, _SLOPE) * found.ranges.max(axis=(0, 2)) ** _SLOPE


def _damage_gained(diameter: float) -> float:
    """Rules take off half of the allowance, and stress goes as the inverse square of the diameter."""
    return float((diameter / (diameter - doubts.USUAL_CORROSION / 2)) ** (2 * _SLOPE) - 1)


def _dynamics(analysis: MovingAnalysis, found: Cycles, shares: Array) -> Iterator[Doubt]:
    damage = _damage(found, shares)
    static, dynamic = damage.sum(axis=0), (damage * found.dynamic_damage).sum(axis=0)
    types = np.array([piece.type_name for piece in doubts.pieces_of(analysis.mooring)])
    greatest = np.array([static[types == name].max() for name in types])
    ratios = np.where(dynamic > _MAY_GOVERN * greatest, dynamic / np.maximum(static, 1e-300), 0)
    segment = first_greatest(ratios)
    if (ratio := float(ratios[segment])) > 1 + doubts.SLIGHT:
        message = (
            "The tension cycles are quasi-static, but drag and inertia keep a line from following its catenary at wave "
            f"frequencies. By a rough estimate the damage to {segment_names(analysis.mooring.legs)[segment]} would be "
            f"{ratio:.3g} times as great, at a slope of {_SLOPE}."
        )
        error = None if ratio > _DYNAMICS_MATTER else ratio - 1
        yield Doubt("line_dynamics", message, doubts.DYNAMIC_ANALYSIS, through=_CYCLES, error=error)
