"""What may be wrong in a vessel, and can be seen without floating it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from solvers.geometry.solid import Solid
from spec_engine.language.doubts import Doubt
from spec_engine.model.fields import or_missing

if TYPE_CHECKING:
    from spec_engine.marine.vessel.vessel import Opening, Vessel

CHECK_UNITS = (
    "Check the `unit` of its mesh: a file in millimetres or feet may have been taken for metres, or the reverse."
)
READ_OF_OPENINGS = {
    "unprotected": ("flooding_angle", "unprotected_height", "opening_height", "floods"),
    "weathertight": ("opening_height",),
}
"""For each kind of opening, the results that it can change."""

# The factor by which the hull's length may differ from that between its perpendiculars.
_UNLIKE = 2
# No hull is this many times as broad as it is long, or encloses this many times its deadweight.
_WILDLY = 30
_HEAVIEST_WATER = 1030  # kg/m³
_LONGEST_HULL = 2000  # m
# As a share of the hull's width across a plane: what is nearer to the plane than this lies on it.
_ON_THE_PLANE = 0.01


def wrong_units(vessel: Vessel) -> Iterator[Doubt]:
    """A doubt if the hull's size does not go with the vessel's other figures, or with any vessel."""
    length, breadth, _ = np.ptp(vessel.hull.bounds, axis=0)
    stated = length
    if vessel.is_written("aft_perpendicular") or vessel.is_written("fore_perpendicular"):
        stated = vessel.fore_perpendicular - vessel.aft_perpendicular
    greatest_buoyancy = _HEAVIEST_WATER * vessel.hull.volume
    deadweight = or_missing(lambda: vessel.deadweight)
    size = f"The hull is {length:.5g} m long and encloses {vessel.hull.volume:.4g} m³"
    if not stated / _UNLIKE < length < stated * _UNLIKE:
        message = f"The hull is {length:.5g} m long, but its perpendiculars are {stated:.5g} m apart. {CHECK_UNITS}"
    elif isinstance(deadweight, float) and not deadweight < greatest_buoyancy < _WILDLY * deadweight:
        message = f"{size}, beside a deadweight of {deadweight / 1e3:.5g} t. {CHECK_UNITS}"
    elif length > _LONGEST_HULL:
        message = f"{size}. {CHECK_UNITS}"
    elif breadth > _WILDLY * length:
        message = f"The hull is {breadth:.5g} m broad, but only {length:.5g} m long. Check its units and axes."
    else:
        return
    yield Doubt("implausible_input", message, subject=vessel)


def openings_to_one_side(vessel: Vessel) -> Iterator[Doubt]:
    """A doubt for each kind of opening that a symmetric hull has on only one side.

    Each kind is taken alone: a pair of high vents says nothing of a low door that has no twin.
    """
    for kind, results in READ_OF_OPENINGS.items():
        openings = [opening for opening in vessel.openings if opening.kind == kind]
        if not openings:
            continue
        side = only_side(vessel.hull, openings, axis=1, plane=vessel.centre_plane)
        if side:
            bare_side = "starboard" if side > 0 else "port"
            yield Doubt(
                "openings_one_side",
                f"Of its {kind} openings, none lies to {bare_side}, though the hull is alike on both sides. So nothing "
                f"of that kind floods as it heels that way: {named(openings)}.",
                subject=vessel,
                through=results,
            )


def only_side(hull: Solid, openings: Sequence[Opening], axis: int, plane: float) -> int:
    """The one side of a plane, 1 or -1, that has openings though the hull is alike on both; and else 0."""
    near = _ON_THE_PLANE * np.ptp(hull.bounds[:, axis])
    middle = hull.bounds[:, axis].mean()
    if max(abs(hull.centroid[axis] - plane), abs(middle - plane)) > near:
        return 0
    offsets = [opening.at[axis] - plane for opening in openings]
    on_positive_side = max(offsets) > near
    on_negative_side = min(offsets) < -near
    if on_positive_side == on_negative_side:
        return 0
    return 1 if on_positive_side else -1


def named(openings: Sequence[Opening]) -> str:
    """The words that name the first of some openings, and say where it is."""
    first = openings[0]
    place = ", ".join(f"{coordinate:.5g}" for coordinate in first.at)
    words = f"`{first.label}` is at ({place}) m"
    if len(openings) > 1:
        words += f", and is one of {len(openings)}"
    return words
