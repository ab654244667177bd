"""Mistakes and doubts in how a mooring lies at a site, found from its geometry alone."""

import math
from collections.abc import Iterator

import numpy as np

from solvers.common import Array, Point
from solvers.mooring.position import upright_waterline
from spec_engine.marine.environment.environment import Environment
from spec_engine.marine.mooring.legs import Leg, Piece
from spec_engine.marine.mooring.mooring import Mooring
from spec_engine.marine.vessel.loading import Loading
from spec_engine.model.fields import Fault

# No rope in use is stretched further than this with the vessel at rest, and no steel further than this at all.
_MOST_STRETCH = 0.1
_MOST_STRETCH_OF_STEEL = 0.015
# A file's depth is the site's if they are within this share.
_SAME_DEPTH = 2e-3
# A fairlead within this share of the depth of the seabed is on it.
_ROUNDING = 1e-9
# The draughts that are tried, from the vessel's own down to its deck.
_DRAUGHTS = 50
# A fairlead is well outside the hull if it is farther than this from the middle, as a share of the hull's extent.
_WELL_OUTSIDE = 0.65


def breaking_load(piece: Piece) -> float:
    """A segment's breaking load after corrosion. It is infinite where it is not known."""
    load = piece.known("corroded_breaking_load")
    return load if isinstance(load, float) else math.inf


def site_faults(mooring: Mooring, environment: Environment) -> Iterator[Fault]:
    """The faults of a site that has no depth, or a depth that does not suit the mooring's file."""
    depth = environment.depth
    if depth is None:
        message = f"the mooring `{mooring.label}` needs a water depth, and `{environment.label}` has none"
        yield Fault("environment", message, f"add `depth = …` to `{environment.label}`")
        return
    file_depth = mooring.file.content.depth if mooring.file else None
    if file_depth and not math.isclose(file_depth, depth, rel_tol=_SAME_DEPTH):
        message = f"the MoorDyn file is for {file_depth:.6g} m of water, and `{environment.label}` has {depth:.6g} m"
        yield Fault("environment", message, "give both one depth")
        return
    for leg in mooring.legs:
        height = leg.height_of_anchor(depth)
        if height < 0:
            message = f"this anchor lies {-height:.4g} m below the seabed of `{environment.label}`"
            yield Fault("", message, "check its z and the `depth`", leg.anchor_place)


def afloat_faults(mooring: Mooring, depth: float, loading: Loading) -> Iterator[Fault]:
    """The faults of a mooring on a floating vessel.

    Taut lines may pull the vessel down as far as its deck before they count as too short.
    """
    body = loading.body
    waterline = body.buoyant.centre[2] + upright_waterline(body)
    deck = body.hull.bounds[1, 2]
    origins = np.linspace((0, 0, -waterline), (0, 0, -deck), _DRAUGHTS)
    yield from mooring.density_faults(loading.water_density)
    yield from reach_faults(mooring, depth, origins)


def held_faults(mooring: Mooring, depth: float, origin: Point) -> Iterator[Fault]:
    """The faults of a mooring on a vessel whose origin is held at a place.

    It may be held where a line would break, so long as that line reaches it at rest.
    """
    held_or_at_rest = np.array([origin, (0, 0, origin[2]), (0, 0, 0)])
    faults = list(reach_faults(mooring, depth, held_or_at_rest))
    if faults:
        yield from faults
        return
    for leg in mooring.legs:
        (chord,) = _chords(leg, depth, np.array([origin]))
        if chord > (1 + _MOST_STRETCH) * leg.length:
            yield Fault("held_at", f"from here {_too_short(leg, chord)}", "hold the vessel nearer")


def reach_faults(mooring: Mooring, depth: float, origins: Array) -> Iterator[Fault]:
    """The faults of fairleads below the seabed, and of lines that cannot reach theirs.

    `origins` are the places that the vessel's origin may have in earth axes, the likeliest first.
    """
    for leg in mooring.legs:
        below_seabed = -depth - origins[0, 2] - leg.fairlead[2]
        if below_seabed > _ROUNDING * depth:
            message = f"the fairlead of `{leg.name}` lies {below_seabed:.4g} m below the seabed"
            advice = f"check its z, in vessel axes; the water is {depth:.6g} m deep"
            yield Fault("", message, advice, leg.fairlead_place)
            continue
        chords = _chords(leg, depth, origins)
        if chords.min() > leg.length + _most_stretch(leg):
            yield Fault("", _too_short(leg, chords[0]), "lengthen it, or move its anchor nearer", leg.place)


def _most_stretch(leg: Leg) -> float:
    compliance = sum(piece.length / piece.stiffness for piece in leg.pieces)
    weakest = min(breaking_load(piece) for piece in leg.pieces)
    return min(_MOST_STRETCH * leg.length, compliance * weakest)


def _too_short(leg: Leg, chord: float) -> str:
    return (
        f"`{leg.name}` is too short to reach: it is {leg.length:.5g} m long, and its fairlead is {chord:.5g} m from "
        "its anchor"
    )


def _chords(leg: Leg, depth: float, origins: Array) -> Array:
    """The distance from anchor to fairlead, with the vessel level and its origin at each of some places."""
    anchor = (*leg.anchor, leg.height_of_anchor(depth) - depth)
    return np.linalg.norm(origins + leg.fairlead - anchor, axis=1)


def file_warnings(mooring: Mooring) -> Iterator[str]:
    """Warnings of what the mooring's file holds that is not used."""
    if not mooring.file:
        return
    content = mooring.file.content
    yield from content.remarks
    if (content.friction or 0) > mooring.seabed_friction:
        yield (
            f"The MoorDyn file's seabed friction of {content.friction:.3g} acts on a line that slides, and is not "
            f"used. The mooring's `seabed_friction` is {mooring.seabed_friction:.3g}, which is safer for anchors."
        )


def anchor_warnings(mooring: Mooring, depth: float) -> Iterator[str]:
    """One warning, if a file puts any anchor above the seabed."""
    raised = [leg for leg in mooring.legs if leg.anchor_level is not None and leg.height_of_anchor(depth)]
    if raised:
        highest = max(leg.height_of_anchor(depth) for leg in raised)
        yield (
            f"The MoorDyn file puts the anchor of {named(raised)} above the seabed, by up to {highest:.4g} m. "
            "Check the `depth`."
        )


def fairlead_warnings(mooring: Mooring, bounds: Array | None) -> Iterator[str]:
    """One warning, if any fairlead lies well outside the hull's bounds. With no hull there is none."""
    if bounds is None:
        return
    middle = bounds.mean(axis=0)
    farthest = _WELL_OUTSIDE * np.ptp(bounds, axis=0)
    outside = [leg for leg in mooring.legs if (np.abs(leg.fairlead - middle) > farthest).any()]
    if outside:
        advice = "give `moordyn` the file's `origin`" if mooring.file else "it is in vessel axes"
        yield f"The fairlead of {named(outside)} lies well outside the hull: {advice}."


def surface_warnings(mooring: Mooring, surfaced: Array) -> Iterator[str]:
    """One warning, if any line reaches the surface. `surfaced` is by line."""
    floating = [leg for leg, has_surfaced in zip(mooring.legs, surfaced, strict=True) if has_surfaced]
    if floating:
        yield f"Part of {named(floating)} reaches the surface, where the waves' action on it is not modelled."


def overloaded(mooring: Mooring, tensions: Array) -> tuple[list[Leg], list[Leg]]:
    """The lines past their breaking load, and those with none that are stretched too far. `tensions` is by segment."""
    pieces = [(leg, piece) for leg in mooring.legs for piece in leg.pieces]
    broken = []
    stretched = []
    for (leg, piece), tension in zip(pieces, tensions, strict=True):
        most_strain = _MOST_STRETCH if piece.is_fibre_rope else _MOST_STRETCH_OF_STEEL
        strength = breaking_load(piece)
        if tension > strength:
            broken.append(leg)
        elif math.isinf(strength) and tension > most_strain * piece.stiffness:
            stretched.append(leg)
    return broken, stretched


def named(legs: list[Leg]) -> str:
    """The names of some lines for a message, each once."""
    return ", ".join(dict.fromkeys(f"`{leg.name}`" for leg in legs))
