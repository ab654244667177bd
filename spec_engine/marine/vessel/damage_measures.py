"""The built-in functions that tell a rule what its damage cases cover, and from what draught they start.

A stretch is a pair (aft, fore) of x.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from solvers.common import Array, Mask, Pair
from solvers.hydrostatics.equilibrium import held_upright
from solvers.hydrostatics.floating import upright
from spec_engine.graph.nodes import Node
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import EXTENT, LENGTH, NUMBER, ListOf, Words
from spec_engine.marine.vessel.loading import Loading
from spec_engine.marine.vessel.measure_nodes import flooded_throughout
from spec_engine.marine.vessel.measures import NamedFigures, measure
from spec_engine.marine.vessel.spaces import COMPARTMENT_USES, Compartment
from spec_engine.marine.vessel.vessel import Vessel
from spec_engine.model.fields import reference

# Spaces nearer to each other than this share of the hull's size have one bulkhead between them.
_TOUCHING = 2e-3
# A step in a bulkhead may be this long, and the bulkhead still count as whole: Load Lines, regulation 27(12)(d).
_LONGEST_STEP = 3.0
# In metres. The hull is cut into strips of this length, to see how far inboard each is flooded.
_STRIP = 0.5
_NO_POINTS = np.zeros((0, 3))


class _Unflooded(Loading):
    """A view of a loading with no damage, in which the flooded tanks still hold their liquids."""

    def __init__(self, loading: Loading) -> None:
        vars(self).update(vars(loading))

    @property
    def all_flooded(self) -> tuple[Compartment, ...]:
        return ()


def _before_flooding(scheduler: Scheduler, loading: Loading, x: float) -> dict[str, float]:
    body = _Unflooded(loading).body
    datum = loading.vessel.datum
    level = scheduler.call(Node.of(upright, body))
    held = Node.of(held_upright, body, level, datum, deck_edge=_NO_POINTS, openings=_NO_POINTS)
    afloat = scheduler.call(held).particulars
    trim = afloat.draught_fore - afloat.draught_aft
    slope = trim / (datum.fore_perpendicular - datum.aft_perpendicular)
    return {"draught": afloat.draught + slope * (x - datum.midships), "trim": trim}


def _damage_cover(
    scheduler: Scheduler,
    vessel: Vessel,
    loadings: Sequence[Loading],
    between: Pair,
    draught: float,
    sparing: str,
    inboard: float | None,
    depth: float | None,
) -> dict[str, float]:
    gap = _TOUCHING * vessel.hull.size

    def stretches_of(spaces: Iterable[Compartment]) -> list[Pair]:
        return _on_the_waterline(vessel, spaces, draught, gap)

    cases = [loading.all_flooded for loading in loadings if loading.vessel is vessel]
    stretches_by_case = [stretches_of(spaces) for spaces in cases]
    damages = [stretch for stretches in stretches_by_case for stretch in stretches]
    spared = stretches_of(space for space in vessel.compartments if space.use == sparing)

    partly_flooded: list[Pair] = []
    wholly_flooded = damages
    if inboard is not None:
        strips = np.arange(between[0] + _STRIP / 2, between[1], _STRIP)
        penetration = Node.of(
            flooded_throughout,
            vessel.hull,
            tuple(tuple(space.inside(vessel.hull) for space in spaces) for spaces in cases),
            strips,
            waterline=vessel.baseline + draught,
            inboard=inboard,
            heights=(vessel.baseline, np.inf if depth is None else vessel.baseline + depth),
        )
        # By case and then by strip.
        is_full = scheduler.call(penetration)
        needs_flooding = _lie_in(strips, damages) & ~_lie_in(strips, spared)
        partly_flooded = _long_runs(strips, needs_flooding & ~is_full.any(axis=0))
        wholly_flooded = _wholly_flooded(stretches_by_case, strips, is_full)

    covered = np.clip(np.reshape(_joined([*damages, *spared], gap), (-1, 2)), *between)
    return {
        "unflooded_length": np.ptp(between) - np.ptp(covered, axis=1).sum(),
        "partly_flooded_length": sum(fore - aft for aft, fore in partly_flooded),
        "intact_bulkheads": _count_intact_bulkheads(
            damages=damages, wholly_flooded=wholly_flooded, spared=spared, between=between, gap=gap
        ),
    }


def _on_the_waterline(vessel: Vessel, spaces: Iterable[Compartment], draught: float, gap: float) -> list[Pair]:
    """The stretches of a waterline that some spaces take up. Spaces within `gap` of each other make one."""
    level = vessel.baseline + draught
    stretches = []
    for space in spaces:
        (aft, _, bottom), (fore, _, top) = space.inside(vessel.hull).bounds
        if bottom <= level <= top:
            stretches.append((aft, fore))
    return _joined(stretches, gap)


def _wholly_flooded(stretches_by_case: list[list[Pair]], strips: Array, is_full: Mask) -> list[Pair]:
    """The parts of each case's stretches where that case floods the whole of the damaged section."""
    parts = []
    for stretches, is_full_in_case in zip(stretches_by_case, is_full, strict=True):
        for stretch in stretches:
            shortfalls = _long_runs(strips, _lie_in(strips, [stretch]) & ~is_full_in_case)
            parts += _without(stretch, shortfalls)
    return parts


def _count_intact_bulkheads(
    *, damages: list[Pair], wholly_flooded: list[Pair], spared: list[Pair], between: Pair, gap: float
) -> int:
    """The number of places at which a damage ends, and which no other floods on both sides."""
    breached = [(aft + gap, fore - gap) for aft, fore in wholly_flooded]
    # The bulkheads of a spared space are spared too.
    breached += [(aft - gap, fore + gap) for aft, fore in spared]
    bulkheads = [x for damage in damages for x in damage if between[0] + gap < x < between[1] - gap]
    intact = [x for x in bulkheads if not any(aft < x < fore for aft, fore in breached)]
    # The damages on its two sides each end at a bulkhead, which counts once.
    return len(_joined([(x, x) for x in intact], gap))


def _lie_in(strips: Array, stretches: list[Pair]) -> Mask:
    """Whether the middle of each strip lies in any of the stretches."""
    aft, fore = np.reshape(stretches, (-1, 2)).T
    middles = strips[:, None]
    return np.asarray(((aft <= middles) & (middles <= fore)).any(axis=1))


def _long_runs(strips: Array, chosen: Mask) -> list[Pair]:
    """The stretches that the chosen strips make up, other than those as short as a step in a bulkhead."""
    runs = _joined([(x - _STRIP / 2, x + _STRIP / 2) for x in strips[chosen].tolist()], gap=_STRIP / 2)
    return [(aft, fore) for aft, fore in runs if fore - aft > _LONGEST_STEP + _STRIP / 2]


def _without(stretch: Pair, holes: list[Pair]) -> list[Pair]:
    """What is left of a stretch. The ends of the holes are known only to within a strip, so they are widened."""
    start, end = stretch
    parts = []
    for aft, fore in holes:
        parts.append((start, aft - _STRIP))
        start = fore + _STRIP
    parts.append((start, end))
    return [(aft, fore) for aft, fore in parts if fore > aft]


def _joined(stretches: list[Pair], gap: float) -> list[Pair]:
    """The stretches from aft to forward, with those that overlap or lie within `gap` of each other made one."""
    joined: list[Pair] = []
    for aft, fore in sorted(stretches):
        if joined and aft <= joined[-1][1] + gap:
            last_aft, last_fore = joined[-1]
            joined[-1] = (last_aft, max(last_fore, fore))
        else:
            joined.append((aft, fore))
    return joined


DAMAGE_MEASURES = (
    measure(
        _before_flooding,
        "The `draught` at x, and the `trim` as a length, at which a loading floats upright without its damage.",
        NamedFigures("position", {"draught": LENGTH, "trim": LENGTH}),
        Parameter("x", LENGTH),
        of=Loading,
    ),
    measure(
        _damage_cover,
        "Along a stretch of a waterline, the `unflooded_length` that none of the loadings floods, and the number "
        "of `intact_bulkheads`, at which flooding stops and which none floods on both sides. Compartments whose "
        "`use` is `sparing` need no flooding. With `inboard`, a damage must flood that far in from one side, from "
        "the baseline up to `depth`: the `partly_flooded_length` is where every loading falls short of that.",
        NamedFigures(
            "cover", {"unflooded_length": LENGTH, "partly_flooded_length": LENGTH, "intact_bulkheads": NUMBER}
        ),
        Parameter("loadings", ListOf(reference(Loading))),
        Parameter("x", EXTENT),
        Parameter("draught", LENGTH),
        Parameter("sparing", Words(("nothing", *COMPARTMENT_USES)), "nothing"),
        Parameter("inboard", LENGTH, None),
        Parameter("depth", LENGTH, None),
    ),
)
