"""What `wave_loads`, `motions` and `long_term` share: they may read WAMIT files, and may have a mooring."""

from collections.abc import Iterator
from typing import Any

from solvers.mooring.weather import Weather
from solvers.station_keeping.cases import Case
from spec_engine.analyses.plans import Solved
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.marine.mooring import moored_nodes
from spec_engine.marine.mooring.mooring import Mooring
from spec_engine.marine.mooring.mooring_doubts import misplaced_ends
from spec_engine.marine.seakeeping.wamit import hull_fit
from spec_engine.marine.seakeeping.wamit.function import WAMIT_FILES, WamitRun
from spec_engine.marine.seakeeping.wave_plan import Validity, WaveAnalysis
from spec_engine.marine.stability.floating_plan import EquilibriumResults
from spec_engine.model.fields import Fault, model, optional, reference


@model
class SeakeepingAnalysis(WaveAnalysis):
    mooring: Mooring | None = optional(reference(Mooring), "The lines that hold it. It floats freely if left out.")
    file: WamitRun | None = optional(
        WAMIT_FILES, 'Results to use in place of a panel solve: `wamit("name", length = 1 m)`.'
    )

    def wamit_run(self) -> WamitRun | None:
        return self.file

    def moored_by(self) -> Mooring | None:
        return self.mooring

    def faults(self) -> Iterator[Fault]:
        if self.panel_size and self.file:
            yield Fault("panel_size", "WAMIT files take the place of the panels", "leave `panel_size` out")
        yield from list(super().faults()) or hull_fit.faults(self)

    def reservations(self, results: Any, outputs: Solved) -> Iterator[Doubt]:
        yield from super().reservations(results, outputs)
        yield from hull_fit.doubts(self)
        if self.mooring:
            bounds = self.loading.vessel.buoyant_hull.bounds if self.has_hull() else None
            yield from misplaced_ends(self.mooring, self.environment.water_depth, bounds)
        if self.has_hull():
            yield from self.floating_doubts(self.floating_results(outputs), outputs)

    def floating_warnings(self, results: EquilibriumResults, outputs: Solved) -> Iterator[str]:
        return self.position_warnings(results, outputs)

    def motion_nodes(self, in_weather: bool) -> dict[str, Any]:
        """A mooring adds its stiffness at the mean position in the weather, or else in calm water."""
        nodes, point = self.wave_nodes(), self.reference_point()
        rig = self.rig_node(nodes, point)
        if self.mooring and self.has_hull():
            nodes = self.mean_nodes(self.mooring, Case(self.weather() if in_weather else Weather()), waves=True)
            rig = Node.of(moored_nodes.rig_at, rig, nodes["rig"], nodes["mean"])
        elif self.mooring:
            lines = self.mooring.in_water(self.environment.water_depth, self.loading.water_density)
            rig = Node.of(moored_nodes.level_rig, rig, lines, nodes["pose"], point)
        return nodes | {"rig": rig}

    def wave_warnings(self, results: Validity, outputs: Solved) -> Iterator[str]:
        yield from super().wave_warnings(results, outputs)
        if self.file and not self.has_hull():
            level = outputs["pose"].pivot[2]
            lines = " The mooring's stiffness is that with no offset." if self.mooring else ""
            yield f"With no hull, the vessel is taken to float level, with the water at z = {level:.4g} m.{lines}"
