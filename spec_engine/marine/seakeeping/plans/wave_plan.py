"""A loading's wave loads and its hydrostatic stiffness."""

import math

from attrs import frozen

from solvers.common import Array, Point
from solvers.hydrostatics.liquids import radii_below
from solvers.motions.equation import MotionMatrices
from solvers.motions.hydrodynamic_data import HydrodynamicData
from solvers.motions.morison import Slender, outside_hull
from solvers.motions.rigid_body import Mass, Pose
from spec_engine.analyses.plans import Plan
from spec_engine.graph.nodes import Node
from spec_engine.language.values import Missing
from spec_engine.marine.seakeeping.plans import motion_matrices, panel_solve
from spec_engine.marine.seakeeping.plans.calm_plan import CalmPlan, plan_calm
from spec_engine.marine.seakeeping.plans.file_loads import from_files
from spec_engine.marine.seakeeping.plans.motion_matrices import FileStiffness, GivenMatrices
from spec_engine.marine.seakeeping.plans.site import Site
from spec_engine.marine.seakeeping.wamit.function import WamitRun
from spec_engine.marine.vessel import matrices
from spec_engine.marine.vessel.loading import Loading
from spec_engine.marine.vessel.vessel import Weight
from spec_engine.model.fields import UnavailableError

# A tank that is filled to less than this share has no shape of liquid to take the inertia of.
_EMPTY = 1e-6


@frozen(kw_only=True)
class PanelSolve:
    """Wave loads that are to be solved for by the panel method. What is None is chosen from the hull."""

    panel_size: float | None = None
    frequencies: tuple[float, ...] | None = None


WaveSource = PanelSolve | WamitRun
"""Where the wave loads come from. `plan_waves` has a case for each."""


@frozen(kw_only=True)
class WavePlan(Plan):
    """The nodes that describe a loading in waves."""

    source: WaveSource
    calm: CalmPlan
    hydrodynamics: Node[HydrodynamicData]
    restoring: Node[Array]
    """The stiffness of buoyancy, weight and free surfaces, about the earth's origin."""

    @property
    def pose(self) -> Node[Pose]:
        return self.calm.pose


def plan_waves(site: Site, source: WaveSource) -> WavePlan:
    loading = site.loading
    vessel = loading.vessel
    depth = site.depth
    if loading.all_flooded:
        raise UnavailableError(Missing(f"`{loading.label}` is flooded, and a damaged hull in waves is not modelled"))
    calm = plan_calm(site)
    match source:
        case WamitRun():
            cog = loading.mass_and_cog[1]
            loads = Node.of(from_files, data=source.data, pose=calm.pose, origin=source.origin, cog=cog, depth=depth)
        case PanelSolve():
            waterline = Node.of(panel_solve.waterline, calm.pose, vessel.hull)
            wetted = Node.of(panel_solve.wetted_hull, vessel.hull, waterline)
            loads = Node.of(panel_solve.panel_method, wetted, depth, source.panel_size, source.frequencies)
    return WavePlan(source=source, calm=calm, hydrodynamics=loads, restoring=_restoring_node(site, calm.pose))


def _restoring_node(site: Site, pose: Node[Pose]) -> Node[Array]:
    loading = site.loading
    file = _file_stiffness(site.files)
    if not site.has_hull and (file is None or file.has_weight is None):
        cause = (
            "with no hull, stiffness comes from the .hst file: tell `wamit` by `hst_has_weight` whether the "
            "weight's share is in it"
        )
        raise UnavailableError(Missing(cause))
    restoring = Node.of(
        motion_matrices.hydrostatic_stiffness,
        hull=loading.vessel.buoyant_hull if site.has_hull else None,
        file=file,
        pose=pose,
        masses=_masses(loading),
        density=loading.water_density,
    )
    if loading.fillings:
        return Node.of(motion_matrices.with_free_surfaces, restoring, loading.body, pose)
    return restoring


def _file_stiffness(files: WamitRun | None) -> FileStiffness | None:
    if files is None or files.data.stiffness is None:
        return None
    return FileStiffness(matrix=files.data.stiffness, origin=files.origin, has_weight=files.hst_has_weight)


def matrices_node(site: Site, waves: WavePlan, about: Point) -> Node[MotionMatrices]:
    """The node for the mass, damping and stiffness matrices about a point, without the mooring's."""
    loading = site.loading
    given = GivenMatrices(
        added_mass=matrices.total(loading.gathered("added_masses")),
        damping=matrices.total(loading.gathered("dampings")),
        stiffness=matrices.total(loading.gathered("stiffnesses")),
    )
    return Node.of(
        motion_matrices.assemble,
        hydrodynamics=waves.hydrodynamics,
        pose=waves.pose,
        restoring=waves.restoring,
        masses=_masses(loading),
        density=loading.water_density,
        about=about,
        parts=slender_parts(site),
        given=given,
        given_about=site.reference_point,
    )


def slender_parts(site: Site) -> tuple[Slender, ...] | Node[tuple[Slender, ...]]:
    """The members and drag parts that Morison's equation acts on, or the node that cuts off what is in the hull."""
    vessel = site.loading.vessel
    members = tuple(member.slender for member in vessel.members)
    drags = tuple(drag.slender for drag in vessel.drags)
    if not members:
        return drags
    if not site.has_hull:
        raise UnavailableError(Missing("members need a `hull`, as their buoyancy is not in the .hst file"))
    return Node.of(outside_hull, members + drags, vessel.hull)


def _masses(loading: Loading) -> tuple[Mass, ...]:
    """Every weight, and every tank's contents as if they were solid."""
    masses = [Mass(weight.mass, weight.cog, _radii_of_gyration(weight)) for weight in loading.all_weights]
    for filling in loading.fillings:
        if filling.share > _EMPTY:
            radii = tuple(radii_below(filling.shape, filling.level).tolist())
            masses.append(Mass(filling.mass, filling.cog, radii))
    return tuple(masses)


def _radii_of_gyration(weight: Weight) -> Point:
    """The radii that are given, or else those of an even rod along the weight's extent."""
    of_rod = 0.0
    if weight.extent:
        aft, fore = weight.extent
        of_rod = (fore - aft) / math.sqrt(12)
    return weight.radii or (0.0, of_rod, of_rod)
