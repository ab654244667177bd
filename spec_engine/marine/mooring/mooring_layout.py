"""Mistakes and doubts in how a mooring lies at a site, found from its geometry alone."""

import math
from collections.abc import Iterator

import numpy as np

from solvers.common import Array, Point
from solvers.hydrostatics.floating import levels_for
from spec_engine.marine.environment.environment import Environment
from spec_engine.marine.mooring.mooring import Leg, Mooring, Piece
from spec_engine.marine.vessel.loading import Loading
from spec_engine.model.fields import Fault, or_missing

# No rope in use is stretched further than this with the vessel at rest.
_MOST_STRETCH = 0.1
_MOST_STRETCH_OF_STEEL = 0.015


def breaking_load(piece: Piece) -> float:
    """Infinite where it is not known."""
    load = or_missing(lambda: piece.strength and piece.strength.corroded_breaking_load)
    return load if isinstance(load, float) else math.inf


def site_faults(mooring: Mooring, environment: Environment) -> Iterator[Fault]:
    if (depth := environment.depth) is None:
        message = f"the mooring `{mooring.label}` needs a water depth, and `{environment.label}` has none"
        yield Fault("environment", message, f"add `depth = …` to `{environment.label}`")
    elif mooring.file and (own := mooring.file.content.depth) and not math.isclose(own, depth, rel_tol=2e-3):
        message = f"the MoorDyn file is for {own:.6g} m of water, and `{environment.label}` has {depth:.6g} m"
        yield Fault("environment", message, "give both one depth")
    else:
        for leg in (leg for leg in mooring.legs if leg.height_of_anchor(depth) < 0):
            message = f"this anchor lies {-leg.height_of_anchor(depth):.4g} m below the seabed of `{environment.label}`"
            yield Fault("", message, "check its z and the `depth`", leg.anchor_place)


def afloat_faults(mooring: Mooring, depth: float, loading: Loading) -> Iterator[Fault]:
    """Taut lines may pull the vessel down as far as its deck before they count as too short."""
    body, zero = loading.body, np.zeros(1)
    hull = body.buoyant
    waterline = hull.centre[2] + levels_for(hull, min(body.volume, 0.999 * hull.volume), zero, zero)[0]
    origins = np.linspace((0, 0, -waterline), (0, 0, -body.hull.bounds[1, 2]), 50)
    yield from mooring.density_faults(loading.water_density)
    yield from reach_faults(mooring, depth, origins)


def held_faults(mooring: Mooring, depth: float, origin: Point) -> Iterator[Fault]:
    """A vessel may be held where a line would break, so long as that line reaches it at rest."""
    yield from (faults := list(reach_faults(mooring, depth, np.array([origin, (0, 0, origin[2]), (0, 0, 0)]))))
    for leg in () if faults else mooring.legs:
        if (chord := _chords(leg, depth, np.array([origin]))[0]) > (1 + _MOST_STRETCH) * _length(leg):
            yield Fault("held_at", f"from here {_too_short(leg, chord)}", "hold the vessel nearer")


def reach_faults(mooring: Mooring, depth: float, origins: Array) -> Iterator[Fault]:
    """`origins` are the places that the vessel's origin may have in earth axes, the likeliest first."""
    for leg in mooring.legs:
        if (below := -depth - origins[0, 2] - leg.fairlead[2]) > 1e-9 * depth:
            message = f"the fairlead of `{leg.name}` lies {below:.4g} m below the seabed"
            yield Fault(
                "", message, f"check its z, in vessel axes; the water is {depth:.6g} m deep", leg.fairlead_place
            )
            continue
        chords, compliance = _chords(leg, depth, origins), sum(piece.length / piece.stiffness for piece in leg.pieces)
        stretch = min(_MOST_STRETCH * _length(leg), compliance * min(map(breaking_load, leg.pieces)))
        if chords.min() > _length(leg) + stretch:
            yield Fault("", _too_short(leg, chords[0]), "lengthen it, or move its anchor nearer", leg.place)


def _too_short(leg: Leg, chord: float) -> str:
    return (
        f"`{leg.name}` is too short to reach: it is {_length(leg):.5g} m long, and its fairlead is {chord:.5g} m from "
        "its anchor"
    )


def _length(leg: Leg) -> float:
    return sum(piece.length for piece in leg.pieces)


def _chords(leg: Leg, depth: float, origins: Array) -> Array:
    return np.linalg.norm(origins + leg.fairlead - (*leg.anchor, leg.height_of_anchor(depth) - depth), axis=1)


def file_warnings(mooring: Mooring) -> Iterator[str]:
    if mooring.file:
        content = mooring.file.content
        yield from content.remarks
        if (content.friction or 0) > mooring.seabed_friction:
            yield (
                f"The MoorDyn file's seabed friction of {content.friction:.3g} acts on a line that slides, and is not "
                f"used. The mooring's `seabed_friction` is {mooring.seabed_friction:.3g}, which is safer for anchors."
            )


def anchor_warnings(mooring: Mooring, depth: float) -> Iterator[str]:
    if raised := [leg for leg in mooring.legs if leg.anchor_level is not None and leg.height_of_anchor(depth)]:
        yield (
            f"The MoorDyn file puts the anchor of {named(raised)} above the seabed, by up to "
            f"{max(leg.height_of_anchor(depth) for leg in raised):.4g} m. Check the `depth`."
        )


def fairlead_warnings(mooring: Mooring, bounds: Array | None) -> Iterator[str]:
    if bounds is not None:
        outside = np.abs([leg.fairlead for leg in mooring.legs] - bounds.mean(axis=0)) > 0.65 * np.ptp(bounds, axis=0)
        if far := [leg for leg, out in zip(mooring.legs, outside, strict=True) if out.any()]:
            advice = "give `moordyn` the file's `origin`" if mooring.file else "it is in vessel axes"
            yield f"The fairlead of {named(far)} lies well outside the hull: {advice}."


def surface_warnings(mooring: Mooring, surfaced: Array) -> Iterator[str]:
    """`surfaced` is by line."""
    if floating := [leg for leg, state in zip(mooring.legs, surfaced, strict=True) if state]:
        yield f"Part of {named(floating)} reaches the surface, where the waves' action on it is not modelled."


def overloaded(mooring: Mooring, tensions: Array) -> tuple[list[Leg], list[Leg]]:
    """The lines past their breaking load, and those with none that steel could not bear. `tensions` is by segment."""
    pieces = [(leg, piece) for leg in mooring.legs for piece in leg.pieces]
    broken, stretched = [], []
    for (leg, piece), tension in zip(pieces, tensions, strict=True):
        most_strain = _MOST_STRETCH if piece.is_fibre_rope else _MOST_STRETCH_OF_STEEL
        if tension > breaking_load(piece):
            broken.append(leg)
        elif math.isinf(breaking_load(piece)) and tension > most_strain * piece.stiffness:
            stretched.append(leg)
    return broken, stretched


def named(legs: list[Leg]) -> str:
    return ", ".join(dict.fromkeys(f"`{leg.name}`" for leg in legs))
