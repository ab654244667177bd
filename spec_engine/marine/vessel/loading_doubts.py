"""What may be wrong in a loading, and can be seen without floating it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from solvers.common import Pair, Point
from solvers.geometry.solid import Solid, area_vectors
from spec_engine.language.doubts import Doubt
from spec_engine.language.names import family

if TYPE_CHECKING:
    from spec_engine.marine.vessel.loading import Loading
    from spec_engine.marine.vessel.vessel import Weight

# As shares of the hull's greatest dimension. Cargo and booms overhang, but nothing hangs under the keel.
_OVERHANG = 0.1
_ROUNDING = 1e-6
# In kg/m³. A density beyond these is probably in the wrong unit.
_LIQUID_DENSITIES = (50, 15_000)
_WATER_DENSITIES = (900, 1400)
# The share of the stated lightweight by which the weights may fall short of it.
_LIGHTSHIP_TOLERANCE = 0.02


def repeated_weights(loading: Loading) -> Iterator[Doubt]:
    """A doubt for each name that an inherited weight has too: one, however many rows of a table go by it."""
    repeats: dict[str, list[tuple[Weight, Weight]]] = defaultdict(list)
    for weight, earlier in loading.namesakes().items():
        # A deduction is meant to count beside the weight that it takes from.
        if earlier and not weight.replaces and weight.mass >= 0:
            repeats[family(loading.name_of(weight))].append((weight, earlier[0]))
    for (weight, first), *others in repeats.values():
        message = (
            f"`{weight.label}`, of {weight.mass / 1e3:.6g} t, has the name of `{first.label}`, of "
            f"{first.mass / 1e3:.6g} t, and both count."
        )
        yield Doubt("weight_repeated", message + _and_more(len(others)), subject=loading, span=weight.place_of())


def weights_outside(loading: Loading) -> Iterator[Doubt]:
    """A doubt for each family of weights that has a centre far outside the hull."""
    hull = loading.vessel.buoyant_hull
    strays: dict[tuple[bool, str], list[Weight]] = defaultdict(list)
    for holder, weight in loading.held_weights():
        if weight.mass and _how_far_outside(hull, weight.cog):
            is_lightship = holder is loading.vessel
            strays[is_lightship, family(holder.name_of(weight))].append(weight)
    for weight, *others in strays.values():
        message = f"The centre of `{weight.label}` is {_how_far_outside(hull, weight.cog)}."
        yield Doubt("weight_outside_hull", message + _and_more(len(others)), subject=weight)
    # Only a deduction can take the whole outside when no part is.
    has_deduction = any(weight.mass < 0 for weight in loading.all_weights)
    if has_deduction and not strays:
        _, cog = loading.mass_and_cog
        if place := _how_far_outside(hull, cog):
            yield Doubt("weight_outside_hull", f"Its deductions put its centre of gravity {place}.", subject=loading)


def _how_far_outside(hull: Solid, centre: Point) -> str:
    """The words for where a centre lies, or none if it is near enough to the hull."""
    low, high = hull.bounds
    if centre[2] < low[2] - _ROUNDING * hull.size:
        return f"at z = {centre[2]:.6g} m, which is {low[2] - centre[2]:.4g} m below the keel"
    for axis, name, limit in ((0, "x", "end"), (1, "y", "side")):
        beyond = max(low[axis] - centre[axis], centre[axis] - high[axis])
        if beyond > _OVERHANG * hull.size:
            return f"at {name} = {centre[axis]:.6g} m, which is {beyond:.4g} m beyond the hull's {limit}"
    return ""


def short_lightship(loading: Loading) -> Iterator[Doubt]:
    """A doubt if the weights come to less than the `lightweight` that the vessel states."""
    vessel = loading.vessel
    stated = vessel.particulars.lightweight if vessel.particulars else None
    if stated is None:
        return
    # The lightship may be among a loading's weights, where the vessel has none.
    holder = vessel if vessel.weights else loading
    weights = vessel.weights or loading.all_weights
    total = sum(weight.mass for weight in weights)
    if weights and total < (1 - _LIGHTSHIP_TOLERANCE) * stated:
        yield Doubt(
            "left_out",
            f"The weights of `{holder.label}` come to {total / 1e3:.6g} t, but the vessel's `lightweight` is "
            f"{stated / 1e3:.6g} t.",
            "Add the weights that are missing, or mend `lightweight`.",
            subject=loading,
        )


def cut_tanks(loading: Loading) -> Iterator[Doubt]:
    """A doubt for each filled tank that stands mostly above the deck, where the hull cuts it off."""
    if not loading.fills:
        return
    hull = loading.vessel.hull
    for tank, fill in loading.own_fills():
        if tank.outside_hull or fill.amount.value == 0:
            continue
        kept = tank.inside(hull)
        # A shape that goes through the bottom as well is drawn too large on purpose, for the hull to cut.
        is_cutter = tank.shape.bounds[0, 2] < hull.bounds[0, 2] - _ROUNDING * hull.size
        if not is_cutter and kept.volume < tank.shape.volume / 2 and _volume_over(kept, tank.shape) > kept.volume:
            yield Doubt(
                "space_cut",
                f"Most of `{tank.label}` is above the deck: of its shape's {tank.shape.volume:.5g} m³, only the "
                f"{kept.volume:.5g} m³ inside the hull are filled.",
                subject=tank,
            )


def _volume_over(kept: Solid, shape: Solid) -> float:
    """The volume between the top of what the hull left, and the level of the shape's top."""
    plan_areas = np.maximum(area_vectors(kept.vertices, kept.faces)[:, 2], 0)
    heights = shape.bounds[1, 2] - kept.vertices[kept.faces, 2].mean(axis=1)
    return float(plan_areas @ heights)


def odd_densities(loading: Loading) -> Iterator[Doubt]:
    """A doubt for the water, and for each liquid, whose density seems to be in the wrong unit."""
    if loading.is_written("water_density") and not _is_within(loading.water_density, _WATER_DENSITIES):
        message = f"The water has a density of {loading.water_density:.4g} kg/m³. Check its unit."
        yield Doubt("implausible_input", message, subject=loading, span=loading.place_of("water_density"))
    for tank, fill in loading.own_fills():
        density = fill.density_in(tank)
        if not _is_within(density, _LIQUID_DENSITIES):
            message = f"The liquid in `{tank.label}` has a density of {density:.4g} kg/m³. Check its unit."
            yield Doubt("implausible_input", message, subject=loading if fill.density else tank)


def _is_within(value: float, limits: Pair) -> bool:
    least, most = limits
    return least < value < most


def _and_more(count: int) -> str:
    return f" The same is true of {count} more of that name." if count else ""


FINDERS = (repeated_weights, weights_outside, short_lightship, cut_tanks, odd_densities)
