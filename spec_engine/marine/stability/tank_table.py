"""`tank_table`: sounding tables."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from solvers.common import Array
from solvers.hydrostatics.liquids import Soundings, soundings
from spec_engine.analyses.base import Analysis, result
from spec_engine.analyses.exhibits import Exhibit, grid_of
from spec_engine.analyses.plans import Plan, Solved
from spec_engine.analyses.table_size import in_parts, size_faults
from spec_engine.graph.nodes import Node
from spec_engine.language.kinds import LENGTH, TEXT, Kind, ListOf, Measure
from spec_engine.language.table_kinds import TableOf
from spec_engine.language.values import Missing
from spec_engine.marine.vessel.hull_drawings import spaces_drawn
from spec_engine.marine.vessel.loading_report import MASS, MASS_MOMENT, SHARE, VOLUME
from spec_engine.marine.vessel.spaces import Tank
from spec_engine.marine.vessel.vessel import Vessel
from spec_engine.model.fields import Fault, model, optional, or_missing, reference, required

# The heading and the kind of each column.
_COLUMNS: dict[str, tuple[str, Kind]] = {
    "sounding": ("Sounding", LENGTH),
    "ullage": ("Ullage", LENGTH),
    "fill": ("Full", SHARE),
    "volume": ("Volume", VOLUME),
    "mass": ("Mass", MASS),
    "lcg": ("LCG", LENGTH),
    "tcg": ("TCG", LENGTH),
    "vcg": ("VCG", LENGTH),
    "inertia": ("Surface inertia", Measure("m^4")),
    "free_surface_moment": ("Free-surface moment", MASS_MOMENT),
}
_USUAL_FILLS = (*(tenth / 10 for tenth in range(10)), 0.98, 1.0)
_LEVELS_IN_A_PART = 2000
_Row = dict[str, str | float | Missing]


@frozen
class TankTableResults:
    table: list[_Row] = result(
        TableOf({"tank": TEXT} | {name: kind for name, (_, kind) in _COLUMNS.items()}),
        f"A row for each tank and level, with the columns tank, {', '.join(_COLUMNS)}",
    )


@frozen(kw_only=True)
class TankTablePlan(Plan):
    parts: dict[Tank, tuple[Node[Soundings], ...]]
    """For each tank, a node for each run of levels, so that a long table shows its progress."""


@model
class TankTable(Analysis[TankTablePlan]):
    """Sounding tables with free-surface moments, for the vessel upright and on an even keel."""

    keyword = "tank_table"
    title = "Sounding tables"
    method = (
        "Each tank is cut by the hull and integrated exactly below each level. Soundings are from its lowest point, "
        "ullages from its highest, and VCG is above the baseline. Volumes and moments allow for permeability."
    )
    results = TankTableResults

    vessel: Vessel = required(reference(Vessel), "The vessel whose tanks are measured.")
    tank: Tank | None = optional(reference(Tank), "One tank. All of them, if this is left out.")
    soundings: tuple[float, ...] | None = optional(
        ListOf(Measure("m", least=0), fewest=1), "The levels. Those above a tank's top give one row, when it is full."
    )
    fills: tuple[float, ...] | None = optional(
        ListOf(Measure("%", least=0, most=1), fewest=1), "Shares, in their place. By default, every tenth and 98 %."
    )

    def faults(self) -> Iterator[Fault]:
        if self.soundings and self.fills:
            yield Fault("fills", "a table goes by `soundings` or by `fills`", "give one of the two")
        if not self.vessel.tanks or (self.tank and self.tank not in self.vessel.tanks):
            lacking = "such tank" if self.tank else "tank"
            yield Fault("tank", f"`{self.vessel.label}` has no {lacking}")
        yield from self._size_faults()

    def _size_faults(self) -> Iterator[Fault]:
        field = "soundings" if self.soundings else "fills"
        counts = {"tanks": len(self._tanks()), field: len(self.soundings or self.fills or _USUAL_FILLS)}
        faults = list(size_faults(self.label, field, counts, len(_COLUMNS)))
        if faults and self.soundings:
            # Soundings above a tank's top make no rows. Finding the tops takes time, so it is left until it matters.
            rows = sum(len(self._levels(tank)) for tank in self._tanks())
            if rows < counts["tanks"] * counts[field]:
                faults = list(size_faults(self.label, field, {field: rows}, len(_COLUMNS)))
        yield from faults

    def _tanks(self) -> tuple[Tank, ...]:
        return (self.tank,) if self.tank else self.vessel.tanks

    def _levels(self, tank: Tank) -> Array:
        """A tank's soundings, none of them above its top, or else its fills."""
        if self.soundings:
            depth = np.ptp(tank.inside(self.vessel.hull).bounds[:, 2])
            return np.unique(np.minimum(self.soundings, depth))
        return np.array(self.fills or _USUAL_FILLS)

    def plan(self) -> TankTablePlan:
        return TankTablePlan(parts={tank: tuple(self._nodes_of(tank)) for tank in self._tanks()})

    def _nodes_of(self, tank: Tank) -> Iterator[Node[Soundings]]:
        shape = tank.inside(self.vessel.hull)
        levels = self._levels(tank)
        for part in in_parts(len(levels), _LEVELS_IN_A_PART):
            if self.soundings:
                yield Node.of(soundings, shape, heights=levels[part], shares=None)
            else:
                yield Node.of(soundings, shape, heights=None, shares=levels[part])

    def conclude(self, solved: Solved[TankTablePlan]) -> TankTableResults:
        return TankTableResults([row for tank in solved.plan.parts for row in self._rows(tank, solved)])

    def _rows(self, tank: Tank, solved: Solved[TankTablePlan]) -> Iterator[_Row]:
        for part in solved.plan.parts[tank]:
            yield from self._rows_of_part(tank, solved[part])

    def _rows_of_part(self, tank: Tank, levels: Soundings) -> Iterator[_Row]:
        shape = tank.inside(self.vessel.hull)
        depth = np.ptp(shape.bounds[:, 2])
        density = or_missing(lambda: tank.density)
        for height, volume, centre, inertia in zip(
            levels.heights, levels.volumes, levels.centres, levels.inertia, strict=True
        ):
            if volume > 0:
                lcg, tcg, vcg = centre - (0, 0, self.vessel.baseline)
            else:
                lcg = tcg = vcg = Missing("the tank is empty")
            net_volume = tank.permeability * volume
            net_inertia = tank.permeability * inertia
            yield {
                "tank": self.vessel.name_of(tank),
                "sounding": height,
                "ullage": depth - height,
                "fill": volume / shape.volume,
                "volume": net_volume,
                "mass": density if isinstance(density, Missing) else density * net_volume,
                "lcg": lcg,
                "tcg": tcg,
                "vcg": vcg,
                "inertia": net_inertia,
                "free_surface_moment": density if isinstance(density, Missing) else density * net_inertia,
            }

    def exhibits(self, results: TankTableResults, solved: Solved[TankTablePlan]) -> Iterator[Exhibit]:
        for tank in solved.plan.parts:
            number = self.vessel.spaces.index(tank) + 1
            rows = ([row[name] for name in _COLUMNS] for row in self._rows(tank, solved))
            yield grid_of(f"{number}. {self.vessel.name_of(tank)}", dict(_COLUMNS.values()), rows)
        yield from spaces_drawn(self.vessel)
