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

_UNLIKE = 2
_WILDLY = 30
_HEAVIEST_WATER = 1030
_LONGEST_HULL = 2000
# As a share of the hull's width across a plane: what is nearer to the plane than this lies on it.
_ON_THE_PLANE = 0.01


def wrong_units(vessel: Vessel) -> Iterator[Doubt]:
    length, breadth, _ = np.ptp(vessel.hull.bounds, axis=0)
    stated = length
    if vessel.is_written("aft_perpendicular") or vessel.is_written("fore_perpendicular"):
        stated = vessel.fore_perpendicular - vessel.aft_perpendicular
    capacity = _HEAVIEST_WATER * vessel.hull.volume
    carried = or_missing(lambda: vessel.deadweight)
    is_unlike = isinstance(carried, float) and not carried < capacity < _WILDLY * carried
    if not stated / _UNLIKE < length < stated * _UNLIKE:
        message = f"The hull is {length:.5g} m long, but its perpendiculars are {stated:.5g} m apart. {CHECK_UNITS}"
    elif is_unlike or length > _LONGEST_HULL:
        deadweight = f", beside a deadweight of {carried / 1e3:.5g} t" if is_unlike else ""
        message = f"The hull is {length:.5g} m long and encloses {vessel.hull.volume:.4g} m³{deadweight}. {CHECK_UNITS}"
    elif breadth > _WILDLY * length:
        message = f"The hull is {breadth:.5g} m broad, but only {length:.5g} m long. Check its units and axes."
    else:
        return
    yield Doubt("implausible_input", message, subject=vessel)


def openings_to_one_side(vessel: Vessel) -> Iterator[Doubt]:
    """Each kind is taken alone: a pair of high vents says nothing of a low door that has no twin."""
    for kind, results in READ_OF_OPENINGS.items():
        openings = [opening for opening in vessel.openings if opening.kind == kind]
        if openings and (side := only_side(vessel.hull, openings, axis=1, plane=vessel.centre_plane)):
            yield Doubt(
                "openings_one_side",
                f"Of its {kind} openings, none lies to {'starboard' if side > 0 else 'port'}, though the hull is "
                f"alike on both sides. So nothing of that kind floods as it heels that way: {named(openings)}.",
                subject=vessel,
                through=results,
            )


def only_side(hull: Solid, openings: Sequence[Opening], axis: int, plane: float) -> int:
    """1 or -1 if the hull is alike on both sides of a plane, but only that side has openings; and else 0."""
    near = _ON_THE_PLANE * np.ptp(hull.bounds[:, axis])
    if max(abs(hull.centroid[axis] - plane), abs(hull.bounds[:, axis].mean() - plane)) > near:
        return 0
    offsets = [opening.at[axis] - plane for opening in openings]
    return int(max(offsets) > near) - int(min(offsets) < -near)


def named(openings: Sequence[Opening]) -> str:
    first = f"`{openings[0].label}` is at ({', '.join(f'{place:.5g}' for place in openings[0].at)}) m"
    return first if len(openings) == 1 else f"{first}, and is one of {len(openings)}"
