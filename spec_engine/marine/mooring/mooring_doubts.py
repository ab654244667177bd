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
from solvers.mooring.weather import DRIFT
from spec_engine.language.doubts import Doubt
from spec_engine.marine.environment.environment import Environment
from spec_engine.marine.mooring import mooring_layout as layout
from spec_engine.marine.mooring.legs import Piece
from spec_engine.marine.mooring.mooring import Mooring
from spec_engine.marine.vessel.loading import Loading

DYNAMIC_ANALYSIS = "Confirm it by a dynamic analysis of the lines."
# Results that may be out by less than this share are as good as the method.
SLIGHT = 0.01
# What chain commonly loses of its diameter: 0.2 mm a year for 20 years.
USUAL_CORROSION = 4e-3
# A hull that is more than this many times as long as it is wide, by more than rounding, is no bluff body.
_LONG_HULL = 2.5
_ROUNDING = 1e-9
# In metres above the water.
_HIGHEST_QUAY = 10
# As a share of the hull's breadth. Less is a corner that a fairlead's place leaves to chance.
_LONGEST_CLASH = 0.1
# Polyester's EA at wave frequencies is the sum of these times its breaking load and its mean tension (MoorPy).
_POLYESTER_STIFFNESS = (11.6, 40.0)
# A line that would be less than this many times stiffer in waves raises no doubt.
_STIFFER = 1.1
# In metres. It keeps an upright line from dividing by zero.
_LEAST_SPAN = 1e-9
_TINY = 1e-300


def pieces_of(mooring: Mooring) -> list[Piece]:
    """The segments of all the lines in turn."""
    return [piece for leg in mooring.legs for piece in leg.pieces]


def rope_on_seabed(mooring: Mooring, lying: Array, when: str) -> Iterator[Doubt]:
    """A doubt if fibre rope touches the seabed. `lying` is each segment's length there."""
    lengths = rope_lying(mooring, lying)
    if lengths.any():
        segment_legs = [leg for leg in mooring.legs for _ in leg.pieces]
        touching = layout.named([leg for leg, length in zip(segment_legs, lengths, strict=True) if length])
        message = f"Fibre rope of {touching} lies on the seabed, by up to {lengths.max():.4g} m, {when}."
        yield Doubt("rope_on_seabed", message)


def rope_lying(mooring: Mooring, lying: Array) -> Array:
    """The lengths on the seabed of the segments that are fibre rope, and 0 for the others."""
    is_rope = [piece.is_fibre_rope for piece in pieces_of(mooring)]
    return np.where(is_rope, np.nan_to_num(lying), 0)


def overloads(mooring: Mooring, tensions: Array) -> Iterator[Doubt]:
    """Doubts for lines that are taken to hold a tension that would break them."""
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
    """A doubt if any line reaches the surface. `surfaced` is by line."""
    for message in layout.surface_warnings(mooring, surfaced):
        yield Doubt("line_dynamics", message, f"Keep its buoys and rope under water. {DYNAMIC_ANALYSIS}")


def misplaced_ends(mooring: Mooring, depth: float, bounds: Array | None) -> Iterator[Doubt]:
    """Doubts for fairleads outside the hull's bounds, and for anchors that a file may have raised by mistake."""
    for message in layout.fairlead_warnings(mooring, bounds):
        yield Doubt("mooring_mismatch", message, subject=mooring)
    # Where the file has its own depth, and that is the site's, the anchor was raised on purpose.
    if mooring.file and mooring.file.content.depth is None:
        for message in layout.anchor_warnings(mooring, depth):
            yield Doubt("mooring_mismatch", message, "If it is meant, give the file its `WtrDpth`.", subject=mooring)
        return
    aloft = [leg for leg in mooring.legs if leg.anchor_level is not None and leg.anchor_level > _HIGHEST_QUAY]
    if aloft:
        message = f"The anchor of {layout.named(aloft)} is more than {_HIGHEST_QUAY} m above the water."
        yield Doubt("mooring_mismatch", message, "z is upward, so the seabed's is negative.", subject=mooring)


def lines_through_hull(mooring: Mooring, vessel: Moored, state: Statics) -> Iterator[Doubt]:
    """A doubt for each line that runs some way through the hull, with the vessel in its calm-water `state`."""
    hull = vessel.body.hull
    anchors = spread_of(vessel.mooring).anchors
    origin, axes = vessel.frame(state.position)
    breadth = np.ptp(hull.bounds[:, :2], axis=0).min()
    for leg, anchor, fairlead, profile in zip(mooring.legs, anchors, state.fairleads, state.profiles, strict=True):
        path = _path_from_fairlead(profile, anchor, fairlead)
        length = length_through(hull, (path - origin) @ axes.T)
        if length > _LONGEST_CLASH * breadth:
            message = f"In calm water `{leg.name}` runs through the hull for {length:.3g} m."
            advice = "Check its anchor, and put its fairlead where it leaves the vessel."
            yield Doubt("mooring_mismatch", message, advice, subject=mooring, span=leg.place)


def _path_from_fairlead(profile: Array, anchor: Array, fairlead: Array) -> Array:
    """The points of a line's profile in earth axes, from its fairlead to its anchor."""
    _, run, height, _ = profile.reshape(-1, 4)[::-1].T
    in_plan = anchor[:2] + np.outer(run / max(run[0], _LEAST_SPAN), (fairlead - anchor)[:2])
    return np.column_stack([in_plan, height - height[0] + fairlead[2]])


def exposure(loading: Loading, environment: Environment, has_wind: bool) -> Iterator[Doubt]:
    """Doubts where the computed loads of wind or current leave much out."""
    vessel = loading.vessel
    if has_wind and not (loading.coefficients("wind_coefficients") or vessel.windages):
        yield Doubt("no_windage", "The vessel has no `windage`, so the wind meets only its hull.", subject=vessel)
    breadth, length = sorted(np.ptp(vessel.hull.bounds[:, :2], axis=0))
    has_current = environment.current is not None and environment.current.speed > 0
    is_long = length > _LONG_HULL * breadth * (1 + _ROUNDING)
    if has_current and is_long and not loading.coefficients("current_coefficients"):
        message = (
            f"The current's load is that on a bluff body. A hull {length / breadth:.3g} times as long as it is wide "
            "also has lift and a turning moment, and far more load in shallow water."
        )
        yield Doubt("left_out", message, "Give it `current_coefficients`.", subject=vessel)


def current_on_lines(
    lines: solver.Mooring, environment: Environment, tension: float, through: tuple[str, ...]
) -> Iterator[Doubt]:
    """A doubt if the current's load on the lines, which is left out, could count beside the greatest `tension`.

    At most, the current meets every line squarely from the surface to the seabed, and one line takes it all.
    """
    speed = environment.current.speed if environment.current else 0.0
    load = sum(_mean_drag(line) for line in lines.lines) * lines.depth * speed**2
    if tension > 0 and load > SLIGHT * tension:
        message = (
            f"The current does not load the lines here. It could put up to {load / 1e3:.3g} kN on them, beside a "
            f"greatest tension of {tension / 1e3:.4g} kN."
        )
        advice = "Confirm the tensions with a program that loads the lines."
        yield Doubt("left_out", message, advice, through=through, error=load / tension)


def _mean_drag(line: solver.Line) -> float:
    return sum(segment.drag * segment.length for segment in line.segments) / line.length


def uncorroded_chain(mooring: Mooring, through: tuple[str, ...], effect: Callable[[float], float]) -> Iterator[Doubt]:
    """A doubt for each type of chain that is judged as new.

    `effect` takes a bar's diameter to the share by which the usual corrosion would change the results.
    """
    one_of_each_type = {piece.type_name: piece for piece in pieces_of(mooring)}
    for piece in one_of_each_type.values():
        diameter = piece.known("nominal_diameter")
        if not (piece.strength and diameter and piece.is_chain):
            continue
        if not (
            piece.strength.is_written("corrosion_allowance") or piece.strength.is_written("corroded_breaking_load")
        ):
            message = (
                f"`{piece.type_name}` has no `corrosion_allowance`, so it is judged as new. Chain commonly loses "
                f"{1000 * USUAL_CORROSION:.0f} mm or more in its life, which could take up a requirement's margin."
            )
            advice = "Give its `corrosion_allowance`, which may be 0 mm."
            error = effect(max(diameter, 2 * USUAL_CORROSION))
            yield Doubt("left_out", message, advice, subject=mooring, through=through, error=error)


def strength_lost(diameter: float) -> float:
    """The share of its breaking load that chain of a bar diameter loses to the usual corrosion."""
    return 1 - chain.size_factor(diameter - USUAL_CORROSION) / chain.size_factor(diameter)


def soft_polyester(
    mooring: Mooring, means: Array, through: tuple[str, ...], effect: Callable[[float], float]
) -> Iterator[Doubt]:
    """A doubt for the line whose polyester would stiffen it most in waves. `means` is each segment's mean tension.

    `effect` takes the times that a line would be stiffer to the share by which the results would change.
    """
    stiffest = _STIFFER
    message = ""
    segment_counts = [len(leg.pieces) for leg in mooring.legs]
    means_by_line = np.split(means, np.cumsum(segment_counts)[:-1])
    for leg, tensions in zip(mooring.legs, means_by_line, strict=True):
        lengths = np.array([piece.length for piece in leg.pieces])
        given = np.array([piece.stiffness for piece in leg.pieces])
        in_waves = np.array(list(map(_stiffness_in_waves, leg.pieces, tensions)))
        times_stiffer = np.sum(lengths / given) / np.sum(lengths / in_waves)
        if times_stiffer > stiffest:
            stiffest = times_stiffer
            rope = int(np.argmax(in_waves / given))
            message = (
                f"Polyester is stiffer in waves than under a steady load. `{leg.pieces[rope].type_name}` has an EA of "
                f"{given[rope] / 1e6:.4g} MN, where about {in_waves[rope] / 1e6:.3g} MN is usual in waves."
            )
    if message:
        advice = "Judge tensions with the maker's dynamic stiffness, and offsets with the static one."
        yield Doubt("left_out", message, advice, through=through, error=effect(stiffest))


def _stiffness_in_waves(piece: Piece, mean: float) -> float:
    """The usual EA in waves of polyester that has no dynamic one of its own; and else the piece's static EA."""
    breaking_load = piece.known("breaking_load")
    if piece.known("construction") != "polyester" or not breaking_load or piece.dynamic_stiffness:
        return piece.stiffness
    return float(max(piece.stiffness, np.dot(_POLYESTER_STIFFNESS, (breaking_load, mean))))


def shallow_water(depth: float, frequency: float) -> Iterator[Doubt]:
    """A doubt if kh < 1 at the waves' mean frequency: the set-down under wave groups then adds much to the slow force.

    By the dispersion relation, that is where ω² h / g < tanh 1.
    """
    if frequency**2 * depth < GRAVITY * math.tanh(1):
        message = (
            f"The water is shallow, at {depth:.4g} m, for waves with a mean period of {2 * math.pi / frequency:.3g} s. "
            "Newman's approximation then understates the slow drift."
        )
        yield Doubt("outside_range", message, "Confirm the slow motion with full quadratic transfer functions.")


def drift_share(loads: Array) -> Array:
    """The share of the level steady forces that is drift. `loads` is (…, 3, 6): those of wind, current and drift."""
    sizes = np.linalg.norm(loads[..., :2], axis=-1)
    return sizes[..., DRIFT] / np.maximum(sizes.sum(axis=-1), _TINY)


def squared(share: float) -> Callable[[float], float]:
    """The effect of an error in the wave loads on a result of which this share goes as their square."""
    return lambda error: share * ((1 + error) ** 2 - 1)
