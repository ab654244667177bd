"""What the model of a vessel may lack, that would fail a stability criterion."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from solvers.common import Point
from solvers.geometry.sections import stretches_outside
from solvers.geometry.solid import Solid
from solvers.hydrostatics.stability import Side
from solvers.hydrostatics.windage import Screen
from spec_engine.language.doubts import Doubt
from spec_engine.language.values import Missing
from spec_engine.marine.stability.stability_plan import unprotected_openings
from spec_engine.marine.stability.stability_results import StabilityResults
from spec_engine.marine.vessel.loading import Loading
from spec_engine.marine.vessel.vessel import Vessel
from spec_engine.marine.vessel.vessel_doubts import READ_OF_OPENINGS, named, only_side
from spec_engine.model.fields import UnavailableError

# The results through which a doubt reaches a check.
_READ_OF_WINDAGE = ("windage_area", "windage_height", "wind_lever")
_READ_OF_LEVERS = ("gz", "max_gz", "angle_of_max_gz", "vanishing_angle", "table", "heel_under")
# As a share of the breadth: a bulwark that is no thicker is bare plate, and its buoyancy is next to nothing.
_THICKEST_PLATE = 0.002
# A hull that is longer than this many breadths is weakest about its length, wherever its openings lie along it.
_SHIP_SHAPED = 2
# As a share of the hull's least dimension: an opening that is no deeper in than this is on the shell.
_ON_THE_SHELL = 0.05
# As a share of the displacement: a lighter weight may be a mast or a hook, which the wind hardly meets.
_BULKY = 0.05
# As a share of the side area that the hull and its declared superstructures must have between them.
_LEAST_WINDAGE = 0.8


def opening_doubts(loading: Loading, about_other_axes: bool) -> Iterator[Doubt]:
    """Doubts of openings that are left out, or are where they can never flood."""
    vessel = loading.vessel
    unprotected = unprotected_openings(vessel)
    if not unprotected:
        message = "It has no unprotected opening, so no criterion is cut short by flooding at any heel."
        yield Doubt("no_openings", message, subject=vessel, through=("flooding_angle",))
    # After damage, an opening in a bulkhead is a way for the water to spread.
    if not loading.all_flooded:
        for opening in unprotected:
            if not opening.is_image and _is_buried(vessel.hull, opening.at):
                message = f"{named([opening])}, inside the watertight hull, where no sea can reach it."
                yield Doubt("opening_inside_hull", message, subject=opening, through=READ_OF_OPENINGS["unprotected"])
    if about_other_axes:
        yield from _openings_at_one_end(vessel)


def _is_buried(hull: Solid, place: Point) -> bool:
    """Whether the hull surrounds a place for some way along each of the three axes."""
    point = np.array(place)
    reach = _ON_THE_SHELL * np.ptp(hull.bounds, axis=0).min()
    low, high = hull.bounds
    if (point - reach < low).any() or (point + reach > high).any():
        return False
    return not any(stretches_outside(hull, point - step, point + step) for step in reach * np.eye(3))


def _openings_at_one_end(vessel: Vessel) -> Iterator[Doubt]:
    length, breadth, _ = np.ptp(vessel.hull.bounds, axis=0)
    if length > _SHIP_SHAPED * breadth:
        return
    middle = float(vessel.hull.bounds[:, 0].mean())
    for kind, results in READ_OF_OPENINGS.items():
        openings = [opening for opening in vessel.openings if opening.kind == kind]
        if not openings:
            continue
        end = only_side(vessel.hull, openings, axis=0, plane=middle)
        if end:
            bare_end = "aft" if end > 0 else "forward"
            yield Doubt(
                "openings_one_side",
                f"Of its {kind} openings, none lies {bare_end} of the middle, though the hull is alike at both ends "
                f"and is heeled about other axes than its length: {named(openings)}.",
                "Declare those of the other end too.",
                subject=vessel,
                through=results,
            )


def bulwark_doubts(vessel: Vessel, thickness: float) -> Iterator[Doubt]:
    breadth = np.ptp(vessel.hull.bounds[:, :2], axis=0).min()
    if thickness > _THICKEST_PLATE * breadth:
        message = (
            f"Its hull has a bulwark {thickness:.3g} m thick, which gives buoyancy once the deck edge is under water."
        )
        yield Doubt("buoyant_bulwark", message, subject=vessel, through=_READ_OF_LEVERS)


def windage_doubts(loading: Loading, results: StabilityResults, any_side: Side) -> Iterator[Doubt]:
    """Doubts that the wind meets all that stands above the deck. `any_side` gives the upright waterline."""
    freeboard = results.upright.freeboard
    # A windage that cannot be read leaves its own results missing.
    with suppress(UnavailableError):
        yield from _windage_too_low(loading, any_side, 0.0 if isinstance(freeboard, Missing) else freeboard)
        beam_on_area = next((side.windage_area for side in results.sides if not side.axis), None)
        if isinstance(beam_on_area, float) and isinstance(freeboard, float):
            hull_area = (results.upright.lwl or 0.0) * max(freeboard, 0.0)
            yield from _superstructures_left_out(loading.vessel, beam_on_area, hull_area)


def _windage_too_low(loading: Loading, side: Side, freeboard: float) -> Iterator[Doubt]:
    """A doubt if no windage stands above the hull, or else one for each heavy weight that is above it all."""
    vessel = loading.vessel
    parts = [part for part in vessel.wind_outlines if _meets_the_wind(part, side, freeboard)]
    if not parts:
        lack = "No `windage` of it has any area above its hull" if vessel.windages else "It has no `windage`"
        message = f"{lack}, so the wind meets no deckhouse and no deck cargo."
        yield Doubt("no_windage", message, subject=vessel, through=_READ_OF_WINDAGE)
        return
    deck = float(vessel.buoyant_hull.bounds[1, 2])
    top = max(deck, *(_top_of(part, deck) for part in parts))
    mass, _ = loading.mass_and_cog
    for weight in loading.all_weights:
        if weight.mass > _BULKY * mass and weight.cog[2] > top:
            yield Doubt(
                "left_out",
                f"The centre of `{weight.label}` is at z = {weight.cog[2]:.5g} m, but no `windage` reaches above "
                f"z = {top:.5g} m, so the wind does not meet it.",
                "Declare a `windage` for it.",
                subject=weight,
                through=_READ_OF_WINDAGE,
            )


def _superstructures_left_out(vessel: Vessel, windage_area: float, hull_area: float) -> Iterator[Doubt]:
    """A doubt if the windage is too small. `hull_area` is the side area between the water and the lowest deck."""
    declared = sum(part.length * part.height for part in vessel.superstructures)
    if vessel.windages and declared and windage_area < _LEAST_WINDAGE * (hull_area + declared):
        yield Doubt(
            "left_out",
            f"Its superstructures have a side area of {declared:.4g} m², but its hull and `windage` show the wind "
            "too little to include them.",
            "Declare a `windage` for each superstructure.",
            subject=vessel,
            through=_READ_OF_WINDAGE,
        )


def _meets_the_wind(part: Solid | Screen, side: Side, freeboard: float) -> bool:
    if isinstance(part, Screen):
        return part.area > 0 and side.heights(0.0, np.array([part.at]))[0] > 0
    # A profile that was measured from the deck, and not from the origin, hides behind the hull.
    return bool(side.heights(0.0, part.vertices).max() > freeboard)


def _top_of(part: Solid | Screen, deck: float) -> float:
    if isinstance(part, Screen):
        # A screen has no outline, so it is taken as tall as it could well be: square, or standing on the deck.
        centre = part.at[2]
        return centre + max(math.sqrt(part.area) / 2, centre - deck)
    return float(part.bounds[1, 2])
