"""Loadings that float deeper than their vessel's load line."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
from attrs import frozen

from solvers.hydrostatics.equilibrium import Equilibrium, held_upright
from solvers.hydrostatics.floating import upright
from spec_engine.checks.rule_blocks import DraughtLimit
from spec_engine.checks.rules import Check
from spec_engine.graph.nodes import Node
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language.doubts import Doubt
from spec_engine.language.interpreter.bodies import Body
from spec_engine.marine.vessel.loading import SEA_WATER, Loading
from spec_engine.marine.vessel.vessel import Vessel
from spec_engine.model.blocks import Block
from spec_engine.model.fields import UnavailableError

# Freeboards are assigned to the millimetre.
_READING = 1e-3
_NO_POINTS = np.zeros((0, 3))


@frozen
class _Mark:
    """The deepest draught allowed at `x`, or amidships, and what says so."""

    source: str
    draught: float
    x: float | None


def overloads(loadings: Sequence[Loading], body: Body, scheduler: Scheduler) -> Iterator[Doubt]:
    """A doubt for each loading that floats too deep.

    `body` is the spec's top level. A load line counts whether or not its check is judged in this run.
    """
    marks: dict[Vessel, list[_Mark]] = {}
    for loading in loadings:
        with suppress(UnavailableError):
            vessel = loading.vessel
            if vessel not in marks:
                marks[vessel] = [*_assigned_marks(vessel, body), *_registered_marks(vessel)]
            if marks[vessel] and not loading.all_flooded and (doubt := _overload(loading, marks[vessel], scheduler)):
                yield doubt


def _assigned_marks(vessel: Vessel, body: Body) -> Iterator[_Mark]:
    for check, scope in body.blocks("check"):
        if not isinstance(check, Check) or scope.unknown:
            continue
        for block, inner in check.body.body.blocks(DraughtLimit.keyword):
            if not isinstance(block, Block) or inner.unknown:
                continue
            with suppress(UnavailableError):
                if block.model.vessel is vessel and check.body.applies() is True:
                    yield _Mark(f"the load line of `{check.label}`", block.model.draught, block.model.at)


def _registered_marks(vessel: Vessel) -> Iterator[_Mark]:
    with suppress(UnavailableError):
        if vessel.particulars and (draught := vessel.particulars.summer_draught) is not None:
            yield _Mark(f"the summer draught of `{vessel.label}`", draught, None)


def _overload(loading: Loading, marks: Sequence[_Mark], scheduler: Scheduler) -> Doubt | None:
    body = loading.body
    datum = loading.vessel.datum
    node = Node.of(held_upright, body, Node.of(upright, body), datum, _NO_POINTS, _NO_POINTS)
    afloat = scheduler.solve([node])[node]
    if not isinstance(afloat, Equilibrium):
        return None  # It does not float, which each of its analyses reports.
    position = afloat.particulars
    allowance = 0.0
    if position.waterplane_area > 0:
        # In lighter water a ship may lie deeper by what it will rise in the sea.
        allowance = max(position.volume - position.displacement / SEA_WATER, 0.0) / position.waterplane_area
    slope = (position.draught_fore - position.draught_aft) / (datum.fore_perpendicular - datum.aft_perpendicular)

    def draught_at(mark: _Mark) -> float:
        return position.draught if mark.x is None else position.draught + slope * (mark.x - datum.midships)

    mark = max(marks, key=lambda one: draught_at(one) - one.draught)
    draught = draught_at(mark)
    allowed = mark.draught + allowance
    if draught <= allowed + _READING:
        return None
    message = f"It floats at a draught of {draught:.3f} m, where {mark.source} allows {allowed:.3f} m in this water."
    return Doubt("over_load_line", message, subject=loading)
