"""What the analyses of a vessel in waves share."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, ClassVar

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Complex, Point, SolverError
from solvers.geometry.solid import Solid
from solvers.hydrostatics.liquids import radii_below
from solvers.mooring.position import balance_in_calm
from solvers.motions import resonance
from solvers.motions.hydrodynamic_data import HydrodynamicData
from solvers.motions.morison import outside_hull
from solvers.motions.rigid_body import MOTIONS, Mass
from solvers.station_keeping.cases import Case
from solvers.waves import frequency_choice, spectra
from solvers.waves.coefficients import Table
from spec_engine.analyses.base import figures, result
from spec_engine.analyses.exhibits import Exhibit, Figures
from spec_engine.analyses.plans import Solved
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import ANGLE, LENGTH, NUMBER, POSITIVE_LENGTH, Measure, Words
from spec_engine.language.values import Missing
from spec_engine.marine.environment.environment import WAVE_FREQUENCY
from spec_engine.marine.environment.steady_loads import WIND_SHEAR
from spec_engine.marine.mooring import moored_nodes
from spec_engine.marine.mooring.mooring import Mooring
from spec_engine.marine.seakeeping import motion_matrices, panel_solve, wave_doubts
from spec_engine.marine.seakeeping.site_plan import SiteAnalysis
from spec_engine.marine.vessel import matrices
from spec_engine.marine.vessel.hull_drawings import panel_mesh
from spec_engine.model.fields import UnavailableError, model, optional

MOTION = Parameter("motion", Words(MOTIONS))
FREQUENCY = Parameter("frequency", WAVE_FREQUENCY)
HEADING = Parameter("heading", ANGLE)
PANEL_METHOD = (
    "Linear potential flow at zero speed is solved by the direct panel method on Capytaine's Green function, with "
    "irregular frequencies removed, unless WAMIT files are given."
)
_ENERGY_WORTH_A_WARNING = 0.02
_ERROR_WORTH_A_WARNING = 0.05
_NO_SPEED = "forward speed is not modelled: wave loads and motions are for a vessel at rest"


def is_rotation(motion: str) -> bool:
    return MOTIONS.index(motion) >= 3


@frozen(kw_only=True)
class Validity:
    panel_count: int | None = result(NUMBER, "Panels on the wetted surface")
    panel_length: float | None = result(LENGTH, "Panel size at the waterline")
    frequency_count: int = result(NUMBER, "Frequencies solved")
    shortest_period: float = result(Measure("s"), "Shortest period for which the results are valid")
    longest_period: float = result(Measure("s"), "Longest period for which the results are valid")
    panel_error: float | None = result(Measure("%"), "Estimated error due to the panels")
    interpolation_error: float | None = result(Measure("%"), "Estimated error between the frequencies solved, at most")


@model
class WaveAnalysis(SiteAnalysis):
    """An analysis of a loading in waves."""

    refused: ClassVar[dict[str, str]] = dict.fromkeys(("speed", "forward_speed", "velocity"), _NO_SPEED)

    panel_size: float | None = optional(
        POSITIVE_LENGTH, "The panels' edge at the waterline. Chosen from the hull if left out."
    )

    def chosen_frequencies(self) -> tuple[float, ...] | None:
        return None

    def wave_nodes(self) -> dict[str, Any]:
        vessel, depth, files = self.loading.vessel, self.environment.water_depth, self.wamit_run()
        if self.loading.all_flooded:
            raise UnavailableError(
                Missing(f"`{self.loading.label}` is flooded, and a damaged hull in waves is not modelled")
            )
        pose = (rest := self.calm_nodes())["pose"]
        if files:
            loads = Node.of(panel_solve.from_files, files.data, pose, files.origin, self.loading.mass_and_cog[1], depth)
        else:
            wetted = Node.of(panel_solve.wetted_hull, vessel.hull, Node.of(panel_solve.waterline, pose, vessel.hull))
            loads = Node.of(panel_solve.panel_method, wetted, depth, self.panel_size, self.chosen_frequencies())
        restoring = Node.of(
            motion_matrices.hydrostatic_stiffness, *self._buoyancy(), pose, self.masses(), self.loading.water_density
        )
        if self.loading.fillings:
            restoring = Node.of(motion_matrices.with_free_surfaces, restoring, self.loading.body, pose)
        return rest | {"loads": loads, "restoring": restoring}

    def slender_parts(self) -> Any:
        loading = self.loading
        parts: Any = (
            *(member.slender for member in loading.vessel.members),
            *(drag.slender for drag in loading.vessel.drags),
        )
        if loading.vessel.members:
            if not self.has_hull():
                raise UnavailableError(Missing("members need a `hull`, as their buoyancy is not in the .hst file"))
            parts = Node.of(outside_hull, parts, loading.vessel.hull)
        return parts

    def rig_node(self, nodes: dict[str, Any], point: Point) -> Node:
        """With no mooring in it."""
        loading = self.loading
        extra = tuple(matrices.total(loading.gathered(name)) for name in ("added_masses", "dampings", "stiffnesses"))
        inputs = self.masses(), loading.water_density, point, self.slender_parts(), extra, self.reference_point()
        return Node.of(motion_matrices.assemble, nodes["loads"], nodes["pose"], nodes["restoring"], *inputs)

    def station_nodes(self, mooring: Mooring, *, waves: bool, wind: bool, current: bool) -> dict[str, Any]:
        """The vessel on its mooring, with only what the weather will need."""
        nodes, vessel = self.wave_nodes() if waves else self.calm_nodes(), self.moored(mooring)
        if waves:
            nodes["rig"] = Node.of(
                moored_nodes.unmoored_rig, self.rig_node(nodes, vessel.reference), vessel, nodes["calm"]
            )
        inputs, blowing = (self.loading, nodes["pose"], vessel.reference), self.environment.wind
        exposures = (
            moored_nodes.wind_node(*inputs, blowing.shear if blowing else WIND_SHEAR) if wind else None,
            moored_nodes.current_node(*inputs, self.slender_parts()) if current else None,
        )
        loads, bare = nodes.get("loads"), nodes.get("rig")
        guess = loads and Node.of(moored_nodes.drift_guess, loads, bare, vessel, nodes["calm"], vessel.body.hull)
        station = Node.of(moored_nodes.station_of, vessel, nodes["calm"], *exposures, loads, bare, guess)
        return nodes | {"station": station}

    def mean_nodes(self, mooring: Mooring, case: Case, waves: bool) -> dict[str, Any]:
        weather = case.weather
        nodes = self.station_nodes(mooring, waves=waves, wind=weather.wind.speed > 0, current=weather.current.speed > 0)
        return nodes | {"mean": Node.of(moored_nodes.mean_position, nodes["station"], case)}

    def masses(self) -> tuple[Mass, ...]:
        def radii(weight: Any) -> Point:
            spread = (weight.extent[1] - weight.extent[0]) / math.sqrt(12) if weight.extent else 0.0
            return weight.radii or (0.0, spread, spread)

        solids = (Mass(weight.mass, weight.cog, radii(weight)) for weight in self.loading.all_weights)
        filled = (filling for filling in self.loading.fillings if filling.share > 1e-6)
        return (
            *solids,
            *(Mass(one.mass, one.cog, tuple(radii_below(one.shape, one.level).tolist())) for one in filled),
        )

    def reference_point(self) -> Point:
        return self.loading.vessel.reference_point or self.loading.mass_and_cog[1]

    def vessel_points(self) -> Array:
        return np.array([point.at for point in self.loading.vessel.points]).reshape(-1, 3)

    def _buoyancy(self) -> tuple[Solid | None, motion_matrices.FileStiffness | None]:
        files, stiffness = self.wamit_run(), None
        if files and files.data.stiffness is not None:
            stiffness = motion_matrices.FileStiffness(files.data.stiffness, files.origin, files.hst_has_weight)
        if self.has_hull():
            return self.loading.vessel.buoyant_hull, stiffness
        if stiffness is None or stiffness.has_weight is None:
            cause = (
                "with no hull, stiffness comes from the .hst file: tell `wamit` by `hst_has_weight` whether the "
                "weight's share is in it"
            )
            raise UnavailableError(Missing(cause))
        return None, stiffness

    def validity(self, loads: HydrodynamicData) -> dict[str, Any]:
        mesh, frequencies = loads.panels, loads.table.frequencies
        return {
            "panel_count": mesh and mesh.count,
            "panel_length": mesh and mesh.size,
            "frequency_count": len(frequencies),
            "shortest_period": 2
            * np.pi
            / min(frequencies[-1], frequency_choice.highest_frequency(mesh, loads.table.depth) if mesh else np.inf),
            "longest_period": 2 * np.pi / frequencies[0],
            "panel_error": loads.panel_error,
            "interpolation_error": loads.interpolation_error,
        }

    def wave_warnings(self, results: Validity, outputs: Solved) -> Iterator[str]:
        loads: HydrodynamicData = outputs["loads"]
        if self.has_hull():
            yield from self.floating_warnings(self.floating_results(outputs), outputs)
        outside = spectra.share_outside(
            self.environment.sea, 2 * np.pi / results.longest_period, 2 * np.pi / results.shortest_period
        )
        if outside > _ENERGY_WORTH_A_WARNING:
            yield (
                f"{100 * outside:.0f} % of the sea's energy lies outside the periods for which the wave loads are "
                "valid, "
                f"{results.shortest_period:.3g} s to {results.longest_period:.3g} s. Shorter waves are taken not "
                "to move the vessel."
            )
        if (loads.panel_error or 0) > _ERROR_WORTH_A_WARNING:
            yield (
                f"The error due to the panels may be {100 * (loads.panel_error or 0):.0f} %. Give a `panel_size` "
                f"below {results.panel_length:.3g} m."
            )
        if (loads.interpolation_error or 0) > _ERROR_WORTH_A_WARNING and self.chosen_frequencies() is None:
            yield (
                "A narrow resonance of the water, as in a moonpool or a gap, leaves an error of up to "
                f"{100 * (loads.interpolation_error or 0):.0f} % near its frequency."
            )
        yield from self.layout_warnings()

    def motion_warnings(self, outputs: Solved) -> Iterator[str]:
        loading, assembled = self.loading, outputs["rig"]
        if matrices.total(loading.gathered("dampings"))[3, 3] <= 0 and not assembled.strips.drag.any():
            yield (
                "No roll damping is given, and waves alone damp roll very little, so roll near resonance is "
                "overstated. Add `damping { roll = … }` or `drag` parts."
            )
        if any(filling.liquid or filling.allowance for filling in loading.fillings):
            yield (
                "Free surfaces reduce the stiffness, but the liquids have the inertia of solids: sloshing is not "
                "modelled."
            )

    def panel_reservations(
        self, outputs: Solved, through: Sequence[str], effect: Callable[[float], float] = lambda error: error
    ) -> Iterator[Doubt]:
        """`panel_error` on the results named in `through`, which rest on the response to the environment's waves.

        `effect` takes the share by which the wave loads may be out to the share by which those results may be.
        """
        loads: HydrodynamicData = outputs["loads"]
        errors = [loads.error_in(sea) for sea in wave_doubts.kinds_of_sea(self.environment)]
        error = max((one for one in errors if one is not None), default=None)
        yield from wave_doubts.panel_doubts(loads, error, through, effect)

    def motion_reservations(self, outputs: Solved, through: Sequence[str]) -> Iterator[Doubt]:
        """Those of the equation of motion. `through` names the results that rest on the response to the sea."""
        yield from wave_doubts.model_doubts(self.loading, outputs["pose"])
        yield from wave_doubts.sloshing_doubts(self.loading, outputs["pose"], outputs["rig"].stiffness, through)
        yield from wave_doubts.resonance_doubts(self.undamped_resonances(outputs), through)

    def undamped_resonances(self, outputs: Solved) -> list[resonance.Resonance]:
        """Here the rig has no mooring in it, so the lines are added as they are in calm water."""
        assembled = outputs["rig"]
        if mooring := self.moored_by():
            held = balance_in_calm(self.moored(mooring), outputs["calm"]).held[0]
            assembled = evolve(assembled, stiffness=assembled.stiffness + held)
        sea_for = partial(wave_doubts.telling_sea, self.environment)
        return resonance.undamped_resonances(outputs["loads"].table, assembled, sea_for)

    def validity_exhibits(self, results: Validity, outputs: Solved) -> Iterator[Exhibit]:
        lines = figures(results, *self.validity(outputs["loads"]))
        yield Figures(
            "Range and accuracy of the wave loads", [line for line in lines if not isinstance(line[1], Missing)]
        )
        if self.has_hull():
            yield from self.drawings(self.floating_results(outputs))
        if mesh := outputs["loads"].panels:
            yield panel_mesh(mesh.whole())


def require_covered(table: Table, frequency: float) -> Array:
    if not table.covers(frequency):
        low, high = 2 * np.pi / table.frequencies[[-1, 0]]
        raise SolverError(
            f"a period of {2 * np.pi / frequency:.4g} s is outside the range of the wave loads, {low:.4g} s to "
            f"{high:.4g} s"
        )
    return np.array([frequency])


def require_small(errors: Complex, values: Complex, rotation_scale: float) -> None:
    """Beside the largest of six motions or loads, with the last three divided by `rotation_scale`."""
    scale = np.repeat([1, rotation_scale], 3)
    if np.abs(errors / scale).max() > _ERROR_WORTH_A_WARNING * np.abs(values / scale).max():
        raise SolverError("the files' frequencies or headings are too far apart to interpolate here")
