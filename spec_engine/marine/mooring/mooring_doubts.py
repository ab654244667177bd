"""The reservations that the mooring analyses share. Arrays run through the segments of all the lines in turn."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from solvers.common import GRAVITY, Array
from solvers.mooring import chain
from solvers.mooring import lines as solver
from solvers.mooring.clashes import length_through
from solvers.mooring.position import Moored
from solvers.mooring.spread import spread_of
from solvers.mooring.statics import Statics
from spec_engine.language.doubts import Doubt
from spec_engine.marine.environment.environment import Environment
from spec_engine.marine.mooring import mooring_layout as layout
from spec_engine.marine.mooring.mooring import Mooring, Piece
from spec_engine.marine.vessel.loading import Loading

DYNAMIC_ANALYSIS = "Confirm it by a dynamic analysis of the lines."
# Results that may be out by less than this share are as good as the method.
SLIGHT = 0.01
# What chain commonly loses of its diameter: 0.2 mm a year for 20 years.
USUAL_CORROSION = 4e-3
_LONG_HULL = 2.5
_HIGHEST_QUAY = 10
# As a share of the hull's breadth. Less is a corner that a fairlead's place leaves to chance.
_LONGEST_CLASH = 0.1
# Polyester's EA at wave frequencies is the sum of these times its breaking load and its mean tension (MoorPy).
_POLYESTER_STIFFNESS = (11.6, 40.0)
_STIFFER = 1.1


def pieces_of(mooring: Mooring) -> list[Piece]:
    return [piece for leg in mooring.legs for piece in leg.pieces]


def rope_on_seabed(mooring: Mooring, lying: Array, when: str) -> Iterator[Doubt]:
    """`lying` is each segment's length on the seabed."""
    if (lengths := rope_lying(mooring, lying)).any():
        legs = [leg for leg in mooring.legs for _ in leg.pieces]
        touching = layout.named([leg for leg, length in zip(legs, lengths, strict=True) if length])
        message = f"Fibre rope of {touching} lies on the seabed, by up to {lengths.max():.4g} m, {when}."
        yield Doubt("rope_on_seabed", message)


def rope_lying(mooring: Mooring, lying: Array) -> Array:
    return np.where([piece.is_fibre_rope for piece in pieces_of(mooring)], np.nan_to_num(lying), 0)


def overloads(mooring: Mooring, tensions: Array) -> Iterator[Doubt]:
    broken, stretched = layout.overloaded(mooring, tensions)
    if broken:
        message = f"The tension in {layout.named(broken)} is above the breaking load, yet the line is taken to hold."
        yield Doubt("outside_range", message, "Strengthen the line, or take it away with `without`.")
    if stretched:
        message = (
            f"With no `breaking_load` to judge by, {layout.named(stretched)} is stretched further than steel can bear."
        )
        yield Doubt("outside_range", message, "Give its type a `breaking_load`.")


def at_the_surface(mooring: Mooring, surfaced: Array) -> Iterator[Doubt]:
    for message in layout.surface_warnings(mooring, surfaced):
        yield Doubt("line_dynamics", message, f"Keep its buoys and rope under water. {DYNAMIC_ANALYSIS}")


def misplaced_ends(mooring: Mooring, depth: float, bounds: Array | None) -> Iterator[Doubt]:
    for message in layout.fairlead_warnings(mooring, bounds):
        yield Doubt("mooring_mismatch", message, subject=mooring)
    # Where the file has its own depth, and that is the site's, the anchor was raised on purpose.
    if mooring.file and mooring.file.content.depth is None:
        for message in layout.anchor_warnings(mooring, depth):
            yield Doubt("mooring_mismatch", message, "If it is meant, give the file its `WtrDpth`.", subject=mooring)
    elif aloft := [leg for leg in mooring.legs if (leg.anchor_level or 0) > _HIGHEST_QUAY]:
        message = f"The anchor of {layout.named(aloft)} is more than {_HIGHEST_QUAY} m above the water."
        yield Doubt("mooring_mismatch", message, "z is upward, so the seabed's is negative.", subject=mooring)


def lines_through_hull(mooring: Mooring, vessel: Moored, state: Statics) -> Iterator[Doubt]:
    hull, anchors = vessel.body.hull, spread_of(vessel.mooring).anchors
    origin, *ends = vessel.to_earth(state.position[None], np.vstack([np.zeros(3), np.eye(3)]))[0]
    axes = np.array(ends) - origin
    longest = _LONGEST_CLASH * np.ptp(hull.bounds[:, :2], axis=0).min()
    for leg, anchor, fairlead, shape in zip(mooring.legs, anchors, state.fairleads, state.profiles, strict=True):
        _, run, height, _ = shape.reshape(-1, 4)[::-1].T
        plan = anchor[:2] + np.outer(run / max(run[0], 1e-9), (fairlead - anchor)[:2])
        path = np.column_stack([plan, height - height[0] + fairlead[2]])
        if (length := length_through(hull, (path - origin) @ axes.T)) > longest:
            message = f"In calm water `{leg.name}` runs through the hull for {length:.3g} m."
            advice = "Check its anchor, and put its fairlead where it leaves the vessel."
            yield Doubt("mooring_mismatch", message, advice, subject=mooring, span=leg.place)


def exposure(loading: Loading, environment: Environment, has_wind: bool) -> Iterator[Doubt]:
    vessel = loading.vessel
    if has_wind and not (loading.coefficients("wind_coefficients") or vessel.windages):
        yield Doubt("no_windage", "The vessel has no `windage`, so the wind meets only its hull.", subject=vessel)
    breadth, length = sorted(np.ptp(vessel.hull.bounds[:, :2], axis=0))
    flows = environment.current and environment.current.speed > 0
    if flows and length > _LONG_HULL * breadth * (1 + 1e-9) and not loading.coefficients("current_coefficients"):
        message = (
            f"The current's load is that on a bluff body. A hull {length / breadth:.3g} times as long as it is wide "
            "also has lift and a turning moment, and far more load in shallow water."
        )
        yield Doubt("left_out", message, "Give it `current_coefficients`.", subject=vessel)


def current_on_lines(
    lines: solver.Mooring, environment: Environment, tension: float, through: tuple[str, ...]
) -> Iterator[Doubt]:
    """At most, the current meets every line squarely from the surface to the seabed, and one line takes it all."""
    speed = environment.current.speed if environment.current else 0.0
    drags = (sum(part.drag * part.length for part in line.segments) / line.length for line in lines.lines)
    load = sum(drags) * lines.depth * speed**2
    if tension > 0 and load > SLIGHT * tension:
        message = (
            f"The current does not load the lines here. It could put up to {load / 1e3:.3g} kN on them, beside a "
            f"greatest tension of {tension / 1e3:.4g} kN."
        )
        advice = "Confirm the tensions with a program that loads the lines."
        yield Doubt("left_out", message, advice, through=through, error=load / tension)


def uncorroded_chain(mooring: Mooring, through: tuple[str, ...], effect: Callable[[float], float]) -> Iterator[Doubt]:
    """`effect` takes a bar's diameter to the share by which the usual corrosion would change the results."""
    for piece in {piece.type_name: piece for piece in pieces_of(mooring)}.values():
        diameter = piece.known("nominal_diameter")
        if not (piece.strength and diameter and piece.is_chain):
            continue
        if not any(map(piece.strength.is_written, ("corrosion_allowance", "corroded_breaking_load"))):
            message = (
                f"`{piece.type_name}` has no `corrosion_allowance`, so it is judged as new. Chain commonly loses "
                f"{1000 * USUAL_CORROSION:.0f} mm or more in its life, which could take up a requirement's margin."
            )
            advice = "Give its `corrosion_allowance`, which may be 0 mm."
            error = effect(max(diameter, 2 * USUAL_CORROSION))
            yield Doubt("left_out", message, advice, subject=mooring, through=through, error=error)


def strength_lost(diameter: float) -> float:
    return 1 - chain.size_factor(diameter - USUAL_CORROSION) / chain.size_factor(diameter)


def soft_polyester(
    mooring: Mooring, means: Array, through: tuple[str, ...], effect: Callable[[float], float]
) -> Iterator[Doubt]:
    """`effect` takes the times that a line would be stiffer to the share by which the results would change."""
    stiffest, message = _STIFFER, ""
    by_line = np.split(means, np.cumsum([len(leg.pieces) for leg in mooring.legs])[:-1])
    for leg, tensions in zip(mooring.legs, by_line, strict=True):
        lengths = np.array([piece.length for piece in leg.pieces])
        given = np.array([piece.stiffness for piece in leg.pieces])
        in_waves = np.array(list(map(_stiffness_in_waves, leg.pieces, tensions)))
        if (ratio := np.sum(lengths / given) / np.sum(lengths / in_waves)) > stiffest:
            stiffest, rope = ratio, int(np.argmax(in_waves / given))
            message = (
                f"Polyester is stiffer in waves than under a steady load. `{leg.pieces[rope].type_name}` has an EA of "
                f"{given[rope] / 1e6:.4g} MN, where about {in_waves[rope] / 1e6:.3g} MN is usual in waves."
            )
    if message:
        advice = "Judge tensions with the maker's dynamic stiffness, and offsets with the static one."
        yield Doubt("left_out", message, advice, through=through, error=effect(stiffest))


def _stiffness_in_waves(piece: Piece, mean: float) -> float:
    breaking_load = piece.known("breaking_load")
    if piece.known("construction") != "polyester" or not breaking_load or piece.dynamic_stiffness:
        return piece.stiffness
    return float(max(piece.stiffness, np.dot(_POLYESTER_STIFFNESS, (breaking_load, mean))))


def shallow_water(depth: float, frequency: float) -> Iterator[Doubt]:
    """Where kh < 1 at the waves' mean frequency, the set-down under wave groups adds much to the slow force."""
    if frequency**2 * depth < GRAVITY * math.tanh(1):
        message = (
            f"The water is shallow, at {depth:.4g} m, for waves with a mean period of {2 * math.pi / frequency:.3g} s. "
            "Newman's approximation then understates the slow drift."
        )
        yield Doubt("outside_range", message, "Confirm the slow motion with full quadratic transfer functions.")


def drift_share(loads: Array) -> Array:
    """Of wind, current and drift, along the last axis but one, the share that is drift."""
    sizes = np.linalg.norm(loads[..., :2], axis=-1)
    return sizes[..., 2] / np.maximum(sizes.sum(axis=-1), 1e-300)


def squared(share: float) -> Callable[[float], float]:
    """The effect of an error in the wave loads on a result of which this share goes as their square."""
    return lambda error: share * ((1 + error) ** 2 - 1)
