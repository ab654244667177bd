"""The built-in functions that tell a rule what its damage cases cover, and from what draught they start."""

from collections.abc import Iterable, Sequence

import numpy as np

from solvers.common import Pair
from solvers.hydrostatics.equilibrium import held_upright
from solvers.hydrostatics.floating import upright
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import EXTENT, LENGTH, NUMBER, ListOf, Words
from spec_engine.language.values import Value
from spec_engine.model.fields import reference
from spec_engine.model.loading import Loading
from spec_engine.model.measures import NamedFigures, measure
from spec_engine.model.spaces import COMPARTMENT_USES, Compartment
from spec_engine.model.vessel import Vessel

# Spaces nearer to each other than this share of the hull's size have one bulkhead between them.
_TOUCHING = 2e-3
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
    vessel: Vessel, loadings: Sequence[Loading], between: Pair, draught: float, sparing: str
) -> dict[str, float]:
    gap = _TOUCHING * vessel.hull.size

    def stretches(spaces: Iterable[Compartment]) -> list[Pair]:
        bounds = (space.inside(vessel.hull).bounds for space in spaces)
        level = vessel.baseline + draught
        return _joined([(low[0], high[0]) for low, high in bounds if low[2] <= level <= high[2]], gap)

    damages = [one for loading in loadings if loading.vessel is vessel for one in stretches(loading.all_flooded)]
    spared = stretches(space for space in vessel.compartments if space.use == sparing)
    covered = np.clip(np.reshape(_joined([*damages, *spared], gap), (-1, 2)), *between)
    # The bulkheads of a spared space are spared too.
    breached = [*((aft + gap, fore - gap) for aft, fore in damages), *((aft - gap, fore + gap) for aft, fore in spared)]
    bulkheads = [(x, x) for damage in damages for x in damage if between[0] + gap < x < between[1] - gap]
    intact = [bulkhead for bulkhead in bulkheads if not any(aft < bulkhead[0] < fore for aft, fore in breached)]
    return {
        "unflooded_length": np.ptp(between) - np.ptp(covered, axis=1).sum(),
        "intact_bulkheads": len(_joined(intact, gap)),
    }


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
            "`use` is `sparing` need no flooding.",
            NamedFigures("cover", {"unflooded_length": LENGTH, "intact_bulkheads": NUMBER}),
            Parameter("loadings", ListOf(reference(Loading))),
            Parameter("x", EXTENT),
            Parameter("draught", LENGTH),
            Parameter("sparing", Words(("nothing", *COMPARTMENT_USES)), "nothing"),
        ),
    )
}
