"""The nodes that lead from a floating hull to its table of wave loads."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from attrs import evolve

from solvers.common import SolverError
from solvers.geometry.solid import Solid
from solvers.hydrostatics.equilibrium import Equilibrium
from solvers.hydrostatics.particulars import Datum
from solvers.motions.hydrodynamic_data import HydrodynamicData
from solvers.motions.rigid_body import Pose
from solvers.waves import accuracy, edges, frequency_choice, green, panels, potentials
from solvers.waves.dispersion import wavenumber
from solvers.waves.panels import Panels, WettedHull
from spec_engine.graph.machine import available_memory
from spec_engine.graph.node_functions import node_function
from spec_engine.graph.nodes import Node
from spec_engine.graph.scheduler import Scheduler
from spec_engine.marine.seakeeping.green_loading import load_green_function

# The error due to the panels is estimated from a second mesh, whose panels are this many times as long.
_COARSENING = 1.5
# The frequencies at which the coarser mesh is solved, as shares of the highest.
_SAMPLES = (0.3, 0.45, 0.6, 0.75, 0.9)
# A keel that clears the seabed by less than this share of the depth is aground.
_LEAST_CLEARANCE = 1e-4
_SHARE_OF_MEMORY = 0.7
# The bytes that a worker takes before it has solved anything.
_WORKER_MEMORY = 3e8


def pose_of(rest: Equilibrium, datum: Datum, hull: Solid, depth: float) -> Pose:
    """The pose of a hull at its floating position. It fails if the hull reaches the seabed."""
    particulars = rest.particulars
    pivot = (datum.midships, datum.centre_plane, datum.baseline + particulars.draught)
    pose = Pose(heel=particulars.heel, trim=particulars.trim, pivot=pivot)
    deepest = -pose.to_earth(hull.vertices)[:, 2].min()
    if deepest >= depth * (1 - _LEAST_CLEARANCE):
        raise SolverError(f"the vessel reaches {deepest:.4g} m down, and the water is only {depth:.4g} m deep")
    return pose


def waterline(pose: Pose, hull: Solid) -> Pose:
    """The pose rounded, so that loadings which float alike share one panel solve."""
    hull_depth = float(np.ptp(hull.bounds[:, 2]))
    return pose.rounded(hull_depth)


def wetted_hull(hull: Solid, pose: Pose) -> WettedHull:
    return panels.wetted_hull(pose.place(hull))


@node_function(runs_nodes=True)
def panel_method(
    hull: WettedHull, depth: float, size: float | None, frequencies: tuple[float, ...] | None, *, scheduler: Scheduler
) -> HydrodynamicData:
    """A hull's wave loads, with estimates of their error. A `size` or `frequencies` of None is chosen here."""
    size = size or _chosen_size(hull, depth, frequencies)
    _require_memory(panels.expected_count(hull, size), hull.copies)
    mesh: Panels = scheduler.call(Node.of(panels.panel, hull, size))
    _require_memory(mesh.count, hull.copies)
    coarse: Panels = scheduler.call(Node.of(panels.panel, hull, size, _COARSENING))

    solve = partial(_solve, scheduler, mesh, mesh, depth)
    if frequencies:
        solutions = solve(sorted(set(frequencies)))
    else:
        solutions = frequency_choice.refine(solve, frequency_choice.first_frequencies(mesh, depth), mesh.arms, depth)
    table = frequency_choice.tabulate(solutions, depth, hull.middle)

    # The coarser mesh is compared where it resolves the waves itself.
    solved = table.frequencies
    highest = solved[-1] if frequencies else frequency_choice.highest_frequency(coarse, depth)
    samples = {float(solved[np.abs(solved - share * highest).argmin()]) for share in _SAMPLES}
    coarse_solutions = _solve(scheduler, edges.rougher(coarse, mesh), mesh, depth, sorted(samples))
    coarse_table = frequency_choice.tabulate(coarse_solutions, depth, hull.middle)

    # No analysis takes drift from frequencies that its author chose.
    interpolated = evolve(table, drift=None) if frequencies else table
    return HydrodynamicData(
        table=table,
        panels=mesh,
        panel_errors=accuracy.panel_errors(table, coarse_table, mesh.count / coarse.count, mesh.arms),
        gaps=accuracy.gaps(interpolated, mesh.arms),
    )


def _chosen_size(hull: WettedHull, depth: float, frequencies: tuple[float, ...] | None) -> float:
    shortest_wave = np.inf
    if frequencies:
        shortest_wave = 2 * np.pi / float(wavenumber(max(frequencies), depth))
    return panels.chosen_size(hull, shortest_wave)


def _solve(
    scheduler: Scheduler, mesh: Panels, finest: Panels, depth: float, frequencies: Sequence[float]
) -> list[potentials.Solution]:
    """The potentials on `mesh` at each frequency, for the headings that the `finest` mesh is solved at."""

    def prepare() -> None:
        if not green.green_function.cache_info().currsize:
            with scheduler.progress.task("Loading the Green function"):
                load_green_function()

    heading_count = frequency_choice.heading_count(finest)
    nodes = [Node.of(potentials.solve, mesh, depth, heading_count, frequency) for frequency in frequencies]
    memory_of_each = potentials.memory_needed(mesh.count, len(mesh.mirrors)) + _WORKER_MEMORY
    workers_that_fit = int(_SHARE_OF_MEMORY * available_memory() / memory_of_each)
    return scheduler.each(nodes, f"Wave loads on {mesh.count} panels", prepare, most=max(1, workers_that_fit))


def _require_memory(count: float, copies: int) -> None:
    needed = potentials.memory_needed(count, copies)
    allowed = _SHARE_OF_MEMORY * available_memory()
    if needed > allowed:
        raise SolverError(
            f"about {count:,.0f} panels would need {needed / 1e9:,.1f} GB of memory, and {allowed / 1e9:.1f} GB "
            "can be spared",
            "give a larger `panel_size`, or simplify the hull",
        )
