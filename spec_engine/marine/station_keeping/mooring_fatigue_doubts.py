"""The reservations of `mooring_fatigue`."""

from collections.abc import Iterator

import numpy as np
from attrs import evolve

from solvers.common import Array
from solvers.mooring.statics import Statics
from solvers.motions.hydrodynamic_data import HydrodynamicData
from solvers.motions.long_term import Climate
from solvers.station_keeping.fatigue import Cycles
from solvers.waves.spectra import jonswap
from spec_engine.language.doubts import Doubt
from spec_engine.marine.environment.environment import Environment
from spec_engine.marine.mooring import mooring_doubts as doubts
from spec_engine.marine.mooring.mooring import Mooring
from spec_engine.marine.seakeeping.plans.wave_doubts import error_in_seas, panel_doubts
from spec_engine.marine.station_keeping.line_results import first_greatest, segment_names
from spec_engine.marine.station_keeping.mooring_fatigue_results import SLOPE, shares_of_time

CYCLES = ("equivalent_range",)
"""What every damage reads. The count of cycles is left out: it is a plain number, and would be taken for a damage."""
# Dynamics that would multiply the damage by more than this are a reservation whatever the margin.
_DYNAMICS_MATTER = 2.0
# A segment with less than this share of the greatest damage to its type decides nothing.
_MAY_GOVERN = 0.1


def line_doubts(mooring: Mooring, found: Cycles, climate: Climate, at_rest: Statics) -> Iterator[Doubt]:
    """The reservations where the lines may not behave as they are modelled."""
    shares = shares_of_time(climate)
    occurs = shares > 0
    yield from _dynamics(mooring, found, shares)

    time_snatching = found.snatching @ shares
    if time_snatching:
        message = (
            f"For {100 * time_snatching:.3g} % of the time a line comes up so stiff that it would snatch the vessel. "
            "This method takes the motion to be linear, so the damage may be far greater."
        )
        yield Doubt("line_dynamics", message, "Simulate the vessel and its lines in time.")
    yield from doubts.at_the_surface(mooring, found.surfaced[occurs].max(axis=0))

    lying = doubts.rope_lying(mooring, found.lying)
    time_lying = lying.any(axis=1) @ shares
    if time_lying:
        when = f"in sea states that hold for {100 * time_lying:.3g} % of the time"
        yield from doubts.rope_on_seabed(mooring, lying[occurs].max(axis=0), when)
    else:
        yield from doubts.rope_on_seabed(mooring, at_rest.pull.lying[0], "in calm water")

    yield from doubts.uncorroded_chain(mooring, ("corrosion_allowance",), _damage_by_corrosion)
    yield from doubts.soft_polyester(mooring, shares @ found.mean, CYCLES, _damage_by_stiffness)


def wave_load_doubts(
    environment: Environment, found: Cycles, climate: Climate, hydrodynamics: HydrodynamicData
) -> Iterator[Doubt]:
    """The reservations about shallow water in the sea that does most damage, and about the panels."""
    worst_case = first_greatest(_damage(found, shares_of_time(climate)).sum(axis=1))
    state = worst_case % len(climate.hs)
    waves = jonswap(climate.hs[state], climate.tp[state], climate.gamma, 0, None)
    mean_frequency = waves.moment(1) / waves.moment(0)
    for doubt in doubts.shallow_water(environment.water_depth, mean_frequency):
        yield evolve(doubt, through=CYCLES)
    yield from panel_doubts(hydrodynamics, error_in_seas(hydrodynamics, environment), CYCLES, _damage_by_wave_loads)


def _damage(found: Cycles, shares: Array) -> Array:
    """The damage by case and segment, to one scale for them all."""
    return found.damage(shares, SLOPE) * found.ranges.max(axis=(0, 2)) ** SLOPE


def _damage_by_corrosion(diameter: float) -> float:
    """Rules take off half of the allowance, and stress goes as the inverse square of the diameter."""
    return float((diameter / (diameter - doubts.USUAL_CORROSION / 2)) ** (2 * SLOPE) - 1)


def _damage_by_stiffness(ratio: float) -> float:
    """A rope's range of tension goes as its stiffness."""
    return ratio**SLOPE - 1


def _damage_by_wave_loads(error: float) -> float:
    """Slow drift goes as the square of the wave loads."""
    return (1 + error) ** (2 * SLOPE) - 1


def _dynamics(mooring: Mooring, found: Cycles, shares: Array) -> Iterator[Doubt]:
    damage = _damage(found, shares)
    # These are by segment.
    static = damage.sum(axis=0)
    dynamic = (damage * found.dynamic_damage).sum(axis=0)
    types = np.array([piece.type_name for piece in doubts.pieces_of(mooring)])
    greatest_of_its_type = np.array([static[types == name].max() for name in types])
    ratios = np.where(dynamic > _MAY_GOVERN * greatest_of_its_type, dynamic / np.maximum(static, 1e-300), 0)

    segment = first_greatest(ratios)
    ratio = float(ratios[segment])
    if ratio > 1 + doubts.SLIGHT:
        message = (
            "The tension cycles are quasi-static, but drag and inertia keep a line from following its catenary at wave "
            f"frequencies. By a rough estimate the damage to {segment_names(mooring.legs)[segment]} would be "
            f"{ratio:.3g} times as great, at a slope of {SLOPE}."
        )
        error = None if ratio > _DYNAMICS_MATTER else ratio - 1
        yield Doubt("line_dynamics", message, doubts.DYNAMIC_ANALYSIS, through=CYCLES, error=error)
