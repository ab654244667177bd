"""The built-in functions that tell a rule what its damage cases cover, and from what draught they start."""

from collections.abc import Iterable, Sequence

import numpy as np

from solvers.common import Array, Mask, Pair
from solvers.geometry.penetration import is_flooded_throughout
from solvers.hydrostatics.equilibrium import held_upright
from solvers.hydrostatics.floating import upright
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import EXTENT, LENGTH, NUMBER, ListOf, Words
from spec_engine.language.values import Value
from spec_engine.marine.vessel.loading import Loading
from spec_engine.marine.vessel.measures import NamedFigures, measure
from spec_engine.marine.vessel.spaces import COMPARTMENT_USES, Compartment
from spec_engine.marine.vessel.vessel import Vessel
from spec_engine.model.fields import reference

# Spaces nearer to each other than this share of the hull's size have one bulkhead between them.
_TOUCHING = 2e-3
# A step in a bulkhead may be this long, and the bulkhead still count as whole: Load Lines, regulation 27(12)(d).
_LONGEST_STEP = 3.0
_STRIP = 0.5
_NO_POINTS = np.zeros((0, 3))


class _Unflooded(Loading):
    """A view of a loading with no damage, in which the flooded tanks still hold their liquids."""

    def __init__(self, loading: Loading) -> None:
        vars(self).update(vars(loading))

    @property
    def all_flooded(self) -> tuple[Compartment, ...]:
        return ()


def _before_flooding(loading: Loading, x: float) -> dict[str, float]:
    body, datum = _Unflooded(loading).body, loading.vessel.datum
    afloat = held_upright(body, upright(body), datum, _NO_POINTS, _NO_POINTS).particulars
    trim = afloat.draught_fore - afloat.draught_aft
    slope = trim / (datum.fore_perpendicular - datum.aft_perpendicular)
    return {"draught": afloat.draught + slope * (x - datum.midships), "trim": trim}


def _damage_cover(
    vessel: Vessel,
    loadings: Sequence[Loading],
    between: Pair,
    draught: float,
    sparing: str,
    inboard: float | None,
    depth: float | None,
) -> dict[str, float]:
    gap = _TOUCHING * vessel.hull.size

    def stretches(spaces: Iterable[Compartment]) -> list[Pair]:
        bounds = (space.inside(vessel.hull).bounds for space in spaces)
        level = vessel.baseline + draught
        return _joined([(low[0], high[0]) for low, high in bounds if low[2] <= level <= high[2]], gap)

    cases = [loading.all_flooded for loading in loadings if loading.vessel is vessel]
    damages = [one for spaces in cases for one in stretches(spaces)]
    spared = stretches(space for space in vessel.compartments if space.use == sparing)
    covered = np.clip(np.reshape(_joined([*damages, *spared], gap), (-1, 2)), *between)
    shallow, thorough = [], damages
    if inboard is not None:
        places = np.arange(between[0] + _STRIP / 2, between[1], _STRIP)
        is_full = is_flooded_throughout(
            vessel.hull,
            [[space.inside(vessel.hull) for space in spaces] for spaces in cases],
            places,
            waterline=vessel.baseline + draught,
            inboard=inboard,
            heights=(vessel.baseline, np.inf if depth is None else vessel.baseline + depth),
        )
        shallow = _long_runs(places, _among(places, damages) & ~_among(places, spared) & ~is_full.any(axis=0))
        thorough = [
            part
            for spaces, row in zip(cases, is_full, strict=True)
            for damage in stretches(spaces)
            for part in _without(damage, _long_runs(places, _among(places, [damage]) & ~row))
        ]
    # The bulkheads of a spared space are spared too.
    breached = [
        *((aft + gap, fore - gap) for aft, fore in thorough),
        *((aft - gap, fore + gap) for aft, fore in spared),
    ]
    bulkheads = [(x, x) for damage in damages for x in damage if between[0] + gap < x < between[1] - gap]
    intact = [bulkhead for bulkhead in bulkheads if not any(aft < bulkhead[0] < fore for aft, fore in breached)]
    return {
        "unflooded_length": np.ptp(between) - np.ptp(covered, axis=1).sum(),
        "partly_flooded_length": sum(fore - aft for aft, fore in shallow),
        "intact_bulkheads": len(_joined(intact, gap)),
    }


def _among(places: Array, stretches: list[Pair]) -> Mask:
    aft, fore = np.reshape(stretches, (-1, 2)).T
    return np.asarray(((aft <= places[:, None]) & (places[:, None] <= fore)).any(axis=1))


def _long_runs(places: Array, chosen: Mask) -> list[Pair]:
    """The stretches that the chosen strips make up, other than those as short as a step in a bulkhead."""
    runs = _joined([(x - _STRIP / 2, x + _STRIP / 2) for x in places[chosen].tolist()], _STRIP / 2)
    return [(aft, fore) for aft, fore in runs if fore - aft > _LONGEST_STEP + _STRIP / 2]


def _without(stretch: Pair, holes: list[Pair]) -> list[Pair]:
    """What is left of a stretch. The ends of the holes are known only to within a strip, so they are widened."""
    ends = [stretch[0], *(end for aft, fore in holes for end in (aft - _STRIP, fore + _STRIP)), stretch[1]]
    return [(aft, fore) for aft, fore in zip(ends[::2], ends[1::2], strict=True) if fore > aft]


def _joined(stretches: list[Pair], gap: float) -> list[Pair]:
    found: list[Pair] = []
    for aft, fore in sorted(stretches):
        if found and aft <= found[-1][1] + gap:
            found[-1] = (found[-1][0], max(found[-1][1], fore))
        else:
            found.append((aft, fore))
    return found


DAMAGE_MEASURES: dict[str, Value] = {
    function.name: function
    for function in (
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
}
