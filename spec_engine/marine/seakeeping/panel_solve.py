"""The nodes that lead from a floating hull to its table of wave loads."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from attrs import evolve

from solvers.common import Array, Point, SolverError
from solvers.geometry.solid import Solid
from solvers.hydrostatics.equilibrium import Equilibrium
from solvers.hydrostatics.particulars import Datum
from solvers.motions.hydrodynamic_data import HydrodynamicData
from solvers.motions.rigid_body import Pose
from solvers.waves import accuracy, edges, frequency_choice, green, panels, potentials
from solvers.waves.coefficients import Table, about
from solvers.waves.dispersion import wavenumber
from solvers.waves.panels import Panels, WettedHull
from spec_engine.graph.machine import available_memory
from spec_engine.graph.node_functions import node_function
from spec_engine.graph.nodes import Node
from spec_engine.graph.scheduler import Scheduler
from spec_engine.marine.seakeeping.green_table import load_green_function
from spec_engine.marine.seakeeping.wamit.reader import WamitData

_COARSENING = 1.5
# The frequencies at which the coarser mesh is solved, as shares of the highest.
_SAMPLES = (0.3, 0.45, 0.6, 0.75, 0.9)
_SHARE_OF_MEMORY = 0.7
_WORKER_MEMORY = 3e8


def pose_of(rest: Equilibrium, datum: Datum, hull: Solid, depth: float) -> Pose:
    found = rest.particulars
    pose = Pose(found.heel, found.trim, (datum.midships, datum.centre_plane, datum.baseline + found.draught))
    if (deepest := -pose.to_earth(hull.vertices)[:, 2].min()) >= depth * (1 - 1e-4):
        raise SolverError(f"the vessel reaches {deepest:.4g} m down, and the water is only {depth:.4g} m deep")
    return pose


def waterline(pose: Pose, hull: Solid) -> Pose:
    return pose.rounded(float(np.ptp(hull.bounds[:, 2])))


def wetted_hull(hull: Solid, pose: Pose) -> WettedHull:
    return panels.wetted_hull(pose.place(hull))


def from_files(data: WamitData, pose: Pose, origin: Point | None, cog: Point, depth: float) -> HydrodynamicData:
    shared = {name: getattr(data, name) for name in ("frequencies", "headings", "added_mass", "damping", "excitation")}
    table = Table(**shared, depth=depth, origin=file_origin(pose, origin))
    return HydrodynamicData(about(table, pose.to_earth(cog) * (1, 1, 0)))


def file_origin(pose: Pose, origin: Point | None) -> Array:
    return np.zeros(3) if origin is None else pose.to_earth(origin)


@node_function(runs_nodes=True)
def panel_method(
    hull: WettedHull, depth: float, size: float | None, frequencies: tuple[float, ...] | None, *, scheduler: Scheduler
) -> HydrodynamicData:
    size = size or panels.chosen_size(
        hull, 2 * np.pi / float(wavenumber(max(frequencies), depth)) if frequencies else np.inf
    )
    _require_memory(panels.expected_count(hull, size), hull.copies)
    mesh: Panels = scheduler.call(Node.of(panels.panel, hull, size))
    _require_memory(mesh.count, hull.copies)
    coarse: Panels = scheduler.call(Node.of(panels.panel, hull, size, _COARSENING))
    if frequencies:
        solutions = _solve(scheduler, mesh, mesh, depth, sorted(set(frequencies)))
    else:
        solutions = frequency_choice.refine(
            partial(_solve, scheduler, mesh, mesh, depth),
            frequency_choice.first_frequencies(mesh, depth),
            mesh.arms,
            depth,
        )
    table = frequency_choice.tabulate(solutions, depth, hull.middle)
    known = table.frequencies
    # The coarser mesh is compared where it resolves the waves itself.
    top = known[-1] if frequencies else frequency_choice.highest_frequency(coarse, depth)
    samples = sorted({float(known[np.abs(known - share * top).argmin()]) for share in _SAMPLES})
    rough = frequency_choice.tabulate(
        _solve(scheduler, edges.rougher(coarse, mesh), mesh, depth, samples), depth, hull.middle
    )
    return HydrodynamicData(
        table,
        mesh,
        panel_errors=accuracy.panel_errors(table, rough, mesh.count / coarse.count, mesh.arms),
        # No analysis takes drift from frequencies that its author chose.
        gaps=accuracy.gaps(evolve(table, drift=None) if frequencies else table, mesh.arms),
    )


def _solve(
    scheduler: Scheduler, mesh: Panels, finest: Panels, depth: float, frequencies: Sequence[float]
) -> list[potentials.Solution]:
    def prepare() -> None:
        if not green.green_function.cache_info().currsize:
            with scheduler.progress.task("Loading the Green function; its first use on a machine takes about 20 s"):
                load_green_function()

    nodes = [
        Node.of(potentials.solve, mesh, depth, frequency_choice.heading_count(finest), frequency)
        for frequency in frequencies
    ]
    fitting = (
        _SHARE_OF_MEMORY
        * available_memory()
        / (potentials.memory_needed(mesh.count, len(mesh.mirrors)) + _WORKER_MEMORY)
    )
    return scheduler.each(nodes, f"Wave loads on {mesh.count} panels", prepare, most=max(1, int(fitting)))


def _require_memory(count: float, copies: int) -> None:
    needed, allowed = potentials.memory_needed(count, copies), _SHARE_OF_MEMORY * available_memory()
    if needed > allowed:
        raise SolverError(
            f"about {count:,.0f} panels would need {needed / 1e9:,.1f} GB of memory, and {allowed / 1e9:.1f} GB "
            "can be spared",
            "give a larger `panel_size`, or simplify the hull",
        )
