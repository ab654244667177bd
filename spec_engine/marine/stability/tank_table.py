"""`tank_table`: sounding tables."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from attrs import frozen

from solvers.common import Array
from solvers.hydrostatics.liquids import Soundings, soundings
from spec_engine.analyses.base import Analysis, result
from spec_engine.analyses.exhibits import Exhibit, grid_of
from spec_engine.analyses.plans import Solved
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


@frozen
class TankTableResults:
    table: list[dict[str, Any]] = result(
        TableOf({"tank": TEXT} | {name: kind for name, (_, kind) in _COLUMNS.items()}),
        f"A row for each tank and level, with the columns tank, {', '.join(_COLUMNS)}",
    )


@model
class TankTable(Analysis):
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
            yield Fault("tank", f"`{self.vessel.label}` has no {'such ' * bool(self.tank)}tank")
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
        """Its soundings, or else its fills."""
        if self.soundings:
            return np.unique(np.minimum(self.soundings, np.ptp(tank.inside(self.vessel.hull).bounds[:, 2])))
        return np.array(self.fills or _USUAL_FILLS)

    def _parts(self, tank: Tank) -> dict[str, Array]:
        levels = self._levels(tank)
        return {f"{tank.label}{name}": levels[part] for name, part in in_parts(len(levels), _LEVELS_IN_A_PART).items()}

    def plan(self) -> dict[str, Node]:
        nodes = {}
        for tank in self._tanks():
            shape = tank.inside(self.vessel.hull)
            for name, levels in self._parts(tank).items():
                heights, shares = (levels, None) if self.soundings else (None, levels)
                nodes[name] = Node.of(soundings, shape, heights, shares)
        return nodes

    def conclude(self, outputs: Solved) -> TankTableResults:
        return TankTableResults([row for tank in self._tanks() for row in self._rows(tank, outputs)])

    def _rows(self, tank: Tank, outputs: Solved) -> Iterator[dict[str, Any]]:
        for name in self._parts(tank):
            yield from self._rows_of_part(tank, outputs[name])

    def _rows_of_part(self, tank: Tank, found: Soundings) -> Iterator[dict[str, Any]]:
        shape = tank.inside(self.vessel.hull)
        density = or_missing(lambda: tank.density)
        for height, volume, centre, inertia in zip(
            found.heights, found.volumes, found.centres, found.inertia, strict=True
        ):
            place = centre - (0, 0, self.vessel.baseline) if volume > 0 else [Missing("the tank is empty")] * 3
            net = tank.permeability * np.array([volume, inertia])
            weighed = [density] * 2 if isinstance(density, Missing) else density * net
            cells = (
                height,
                np.ptp(shape.bounds[:, 2]) - height,
                volume / shape.volume,
                net[0],
                weighed[0],
                *place,
                net[1],
                weighed[1],
            )
            yield {"tank": self.vessel.name_of(tank), **dict(zip(_COLUMNS, cells, strict=True))}

    def exhibits(self, results: TankTableResults, outputs: Solved) -> Iterator[Exhibit]:
        for tank in self._tanks():
            title = f"{self.vessel.spaces.index(tank) + 1}. {self.vessel.name_of(tank)}"
            rows = ([row[name] for name in _COLUMNS] for row in self._rows(tank, outputs))
            yield grid_of(title, dict(_COLUMNS.values()), rows)
        yield from spaces_drawn(self.vessel)
