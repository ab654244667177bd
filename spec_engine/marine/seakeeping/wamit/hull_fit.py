"""Whether WAMIT files are for the hull, draught, origin and water that an analysis uses them for.

In long waves, a run's loads tend to those of hydrostatics. So they tell its volume, waterplane and metacentres, each
with an error. Those are compared with the hull's, or where there is no hull, with the .hst file and the weights.
Every stiffness here is divided by ρg: C33 is the waterplane's area, and C44 is the volume times a metacentre's height.
"""

from collections.abc import Iterator
from typing import TypeVar

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, SolverError
from solvers.geometry.solid import Solid
from solvers.motions.rigid_body import Pose, buoyancy_in_pose
from solvers.waves import spectra
from solvers.waves.dispersion import frequency_of
from solvers.waves.long_waves import Limit, LongWaves
from spec_engine.graph.nodes import Node
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language.doubts import Doubt
from spec_engine.marine.seakeeping.plans.calm_plan import plan_calm
from spec_engine.marine.seakeeping.plans.file_loads import file_origin
from spec_engine.marine.seakeeping.plans.site import Site
from spec_engine.marine.seakeeping.wamit.function import WamitRun
from spec_engine.marine.vessel.loading import Loading
from spec_engine.model.fields import Fault

# Shares by which the run and the spec may differ, before a reservation and before a refusal.
_SIZE_DOUBTED = 0.04
_SIZE_REFUSED = 0.08
_MASS_DOUBTED = 0.08
_MASS_REFUSED = 0.2
_CENTRE_REFUSED = 0.02
_HEIGHT_REFUSED = 0.02
# A wavenumber times the depth, at which a wave is a tenth shorter than in deep water.
_FEELS_THE_SEABED = 1.5
_ENERGY_THAT_MATTERS = 0.1
_ROLL = 3
_PITCH = 4
_ORIGIN = "give `wamit` the run's `origin`, in vessel axes"
_SAME_HULL = "check its `length`, and that it was made for this hull at this draught"
_Output = TypeVar("_Output")


@frozen
class _Finding:
    message: str
    advice: str
    is_refused: bool = True


@frozen
class _Size:
    """An area or a volume, as the hull has it and as the run does."""

    name: str
    of_hull: float
    of_run: Limit

    @property
    def mismatch(self) -> float:
        """The share by which they differ, beyond the run's error."""
        return max(abs(self.of_run.value - self.of_hull) - self.of_run.error, 0) / self.of_hull


@frozen(eq=False, kw_only=True)
class _Afloat:
    """The hull at its floating position, with its stiffness about the run's origin."""

    solid: Solid
    pose: Pose
    origin: Array
    volume: float
    stiffness: Array


def faults(site: Site, *, uses_weights: bool) -> Iterator[Fault]:
    """The first misfit that is refused, and no more, as one mistake shows in several ways."""
    for finding in _findings(site, uses_weights):
        if finding.is_refused:
            yield Fault("file", finding.message, finding.advice)
            return


def doubts(site: Site, *, uses_weights: bool) -> Iterator[Doubt]:
    """A reservation for each misfit that is too small or too uncertain to refuse."""
    for finding in _findings(site, uses_weights):
        if not finding.is_refused:
            yield Doubt("wave_file_mismatch", _sentence(finding.message), _sentence(finding.advice))


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def _findings(site: Site, uses_weights: bool) -> Iterator[_Finding]:
    run = site.files
    if run is None or site.loading.all_flooded:
        return
    if not (run.is_column_told or run.evidence.confirms_order):
        message = "nothing in the WAMIT files confirms that their first column holds periods"
        yield _Finding(message, "say what it holds, by `first_column`", is_refused=False)
    limits = run.evidence.limits(site.depth)
    hst = None if run.data.stiffness is None else run.data.stiffness / GRAVITY
    if limits and limits.volume.value <= 0:
        message = "the WAMIT run's loads in long waves are those of no volume"
        yield _Finding(message, "check its `length` and `first_column`")
        return
    if site.has_hull:
        yield from _against_hull(site, run, limits, hst)
    elif limits and hst is not None:
        yield from _against_hst(run, limits, hst)
        if uses_weights:
            yield from _against_weights(site, run, limits, hst)
    if limits:
        yield from _crest_elsewhere(limits)
    yield from _other_depth(site, run)


# Against the hull


def _worked_out(node: Node[_Output], scheduler: Scheduler) -> _Output:
    """A node's output without a graph: the floating position is wanted while the spec is only being checked."""
    inputs = [_worked_out(value, scheduler) if isinstance(value, Node) else value for value in node.inputs]
    return scheduler.call(Node.of(node.function, *inputs))


def _afloat(site: Site, run: WamitRun) -> _Afloat | None:
    """The hull afloat, or None if it does not float or is held under water."""
    try:
        pose = _worked_out(plan_calm(site).pose, run.scheduler)
    except SolverError:  # the analysis will say so itself
        return None
    solid = site.loading.vessel.buoyant_hull
    origin = file_origin(pose, run.origin)
    loads, stiffness = run.scheduler.call(Node.of(buoyancy_in_pose, solid, pose, origin, 1 / GRAVITY))
    if stiffness[2, 2] <= 0:
        return None
    return _Afloat(solid=solid, pose=pose, origin=origin, volume=loads[2], stiffness=stiffness)


def _against_hull(site: Site, run: WamitRun, limits: LongWaves | None, hst: Array | None) -> Iterator[_Finding]:
    hull = _afloat(site, run)
    if hull is None:
        return
    sizes = []
    if hst is not None:
        sizes.append(_Size("waterplane area", hull.stiffness[2, 2], _exactly(hst[2, 2])))
    if limits:
        sizes.append(_Size("waterplane area", hull.stiffness[2, 2], limits.area))
        sizes.append(_Size("volume", hull.volume, limits.volume))
    if not sizes:
        message = "with no .hst file and no long waves, nothing confirms that the WAMIT run is for this hull and origin"
        yield _Finding(message, "add the run's .hst file, or longer periods", is_refused=False)
        return
    yield from _other_size(sizes)

    if hst is not None and hst[2, 2]:
        yield from _waterplane_elsewhere(hull, _centre_of_flotation(hst))
    if limits:
        yield from _waterplane_elsewhere(hull, limits.flotation)

    metacentres: dict[int, Limit] = {}
    if limits:
        metacentres = _metacentres(limits, _ROLL, _PITCH)
    elif hst is not None and run.hst_has_weight is False:
        metacentres = {mode: _exactly(hst[mode, mode] / hull.volume) for mode in (_ROLL, _PITCH)}
    # A hull that differs a little from the run's has its metacentre a little elsewhere.
    share = _HEIGHT_REFUSED + 2 * max(size.mismatch for size in sizes)
    yield from _origin_at_other_height(hull, run, metacentres, share)


def _exactly(value: float) -> Limit:
    return Limit(float(value), 0.0)


def _centre_of_flotation(stiffness: Array) -> tuple[Limit, Limit]:
    return _exactly(-stiffness[2, _PITCH] / stiffness[2, 2]), _exactly(stiffness[2, _ROLL] / stiffness[2, 2])


def _metacentres(limits: LongWaves, *modes: int) -> dict[int, Limit]:
    """The heights of the metacentres that the run's headings tell, for these modes and in their order."""
    longitudinal, transverse = limits.metacentres
    heights = {_PITCH: longitudinal, _ROLL: transverse}
    return {mode: height for mode in modes if (height := heights[mode])}


def _other_size(sizes: list[_Size]) -> Iterator[_Finding]:
    for share in (_SIZE_REFUSED, _SIZE_DOUBTED):
        for size in sizes:
            if size.of_run.differs(size.of_hull, share * size.of_hull):
                message = f"the WAMIT run's {size.name} is {size.of_run.value / size.of_hull:.3g} times this loading's"
                yield _Finding(message, _SAME_HULL, is_refused=share == _SIZE_REFUSED)
                return


def _waterplane_elsewhere(hull: _Afloat, centre_of_run: tuple[Limit, Limit]) -> Iterator[_Finding]:
    hull_x, hull_y = _centre_of_flotation(hull.stiffness)
    run_x, run_y = centre_of_run
    x = hull_x.value - run_x.value
    y = hull_y.value - run_y.value
    if np.hypot(x, y) > _CENTRE_REFUSED * hull.solid.size + np.hypot(run_x.error, run_y.error):
        yield _Finding(f"this loading's waterplane lies ({x:z.3g}, {y:z.3g}) m from the WAMIT run's", _ORIGIN)


def _origin_at_other_height(
    hull: _Afloat, run: WamitRun, metacentres: dict[int, Limit], share_allowed: float
) -> Iterator[_Finding]:
    """A run whose metacentres are at other heights above its origin than the hull's has its origin elsewhere."""
    draught = -hull.pose.to_earth(hull.solid.vertices)[:, 2].min()
    for mode, of_run in metacentres.items():
        of_hull = hull.stiffness[mode, mode] / hull.volume
        if of_run.differs(of_hull, share_allowed * (abs(of_hull + hull.origin[2]) + draught)):
            above_water = hull.origin[2] + of_hull - of_run.value
            side = "above" if above_water > 0 else "below"
            assumed = "the `origin` given" if run.origin else "the waterline, where its `origin` is by default"
            yield _Finding(
                f"the WAMIT run's moments in long waves are about a point {abs(above_water):.3g} m {side} the "
                f"waterline, at z = {hull.pose.pivot[2] + above_water:z.3g} m, and not about {assumed}",
                f"{_ORIGIN}; if that is right, the run is for another hull",
            )


# With no hull


def _slight_area(limits: LongWaves) -> float:
    """A waterplane smaller than this is next to none for the run's volume."""
    return limits.volume.value ** (2 / 3) / 10


def _extent(limits: LongWaves) -> float:
    """A rough length of a hull that only its files tell of: by its volume, or by its waterplane as a rectangle."""
    volume = limits.volume.value
    area = limits.area.value
    by_volume = 2 * volume ** (1 / 3)
    if area > _slight_area(limits):
        inertia = volume * max((abs(height.value) for height in limits.metacentres if height), default=0)
        return max(by_volume, float(np.sqrt(12 * inertia / area)))
    return by_volume


def _height_allowed(limits: LongWaves, metacentre: Limit) -> float:
    volume = limits.volume
    return (_HEIGHT_REFUSED + volume.error / volume.value) * (abs(metacentre.value) + volume.value ** (1 / 3) / 2)


def _against_hst(run: WamitRun, limits: LongWaves, hst: Array) -> Iterator[_Finding]:
    area = hst[2, 2]
    if limits.area.differs(area, _SIZE_REFUSED * max(area, _slight_area(limits))):
        yield _Finding(
            f"the .hst file has a waterplane of {area:.4g} m², and the .3 file one of {limits.area.value:.4g} m²",
            "take all the files from one run, and give any other stiffness in a `stiffness` block",
            # More may have been put there on purpose, for a mooring.
            is_refused=area < limits.area.value,
        )
        return
    if run.hst_has_weight is not False:
        return
    for mode, metacentre in _metacentres(limits, _PITCH, _ROLL).items():
        height = hst[mode, mode] / limits.volume.value
        if metacentre.differs(height, _height_allowed(limits, metacentre)):
            yield _Finding(
                f"the .hst file holds more than buoyancy: it has a metacentric height of {height:.3g} m, where the "
                f"wave loads put the metacentre {metacentre.value:.3g} m above the origin",
                "write `hst_has_weight = true`, or take all the files from one run",
            )


def _against_weights(site: Site, run: WamitRun, limits: LongWaves, hst: Array) -> Iterator[_Finding]:
    loading = site.loading
    volume = limits.volume
    mass, cog = loading.mass_and_cog
    volume_needed = mass / loading.water_density
    cog_from_origin = np.subtract(cog, run.origin or (0, 0, 0))
    # Lines or springs can pull a vessel down or hold it level, but cannot hold it up.
    is_held = bool(site.mooring or loading.gathered("stiffnesses"))

    must_balance = volume_needed > volume.value or not is_held
    if must_balance and volume.differs(volume_needed, _MASS_DOUBTED * volume_needed):
        yield _Finding(
            f"the WAMIT run displaces {volume.value * loading.water_density / 1e3:.4g} t, and this loading weighs "
            f"{mass / 1e3:.4g} t",
            _SAME_HULL,
            is_refused=volume.differs(volume_needed, _MASS_REFUSED * volume_needed),
        )
    for axis, of_buoyancy, of_gravity in zip("xy", limits.buoyancy, cog_from_origin[:2], strict=True):
        if of_buoyancy and of_buoyancy.differs(of_gravity, _CENTRE_REFUSED * _extent(limits)):
            yield _Finding(
                f"the WAMIT run has its centre of buoyancy at {axis} = {of_buoyancy.value:z.3g} m from its origin, "
                f"and this loading has its centre of gravity at {of_gravity:z.3g} m, so it would not float level",
                _ORIGIN,
                is_refused=not is_held,
            )
    if run.hst_has_weight and not any(filling.liquid for filling in loading.fillings):
        yield from _gravity_at_other_height(loading, limits, hst, volume_needed, cog_from_origin[2])


def _gravity_at_other_height(
    loading: Loading, limits: LongWaves, hst: Array, volume_needed: float, of_loading: float
) -> Iterator[_Finding]:
    """A .hst file with the weight in it tells the height of G, by what it lacks of the stiffness of buoyancy."""
    metacentres = _metacentres(limits, _ROLL, _PITCH)
    if not metacentres:
        return
    mode, metacentre = next(iter(metacentres.items()))
    of_file = (metacentre.value * limits.volume.value - hst[mode, mode]) / volume_needed
    if abs(of_file - of_loading) > metacentre.error + _height_allowed(limits, metacentre):
        yield _Finding(
            f"the .hst file is for a centre of gravity {of_file:z.3g} m above the run's origin, and this "
            f"loading has its own {of_loading:z.3g} m above it",
            f"{_ORIGIN}, and check the weights and `hst_has_weight`",
            is_refused=not loading.gathered("stiffnesses"),
        )


# The waves and the water


def _crest_elsewhere(limits: LongWaves) -> Iterator[_Finding]:
    if limits.area.value < _slight_area(limits):
        return
    for axis, lag in zip("xy", limits.lag, strict=True):
        if lag and lag.differs(0, _CENTRE_REFUSED * _extent(limits)):
            yield _Finding(
                f"the WAMIT run's phases are for a wave crest at {axis} = {-lag.value:.3g} m from its origin, so "
                "motions relative to the water are wrong",
                "make the run with the x and y of XBODY at zero",
                is_refused=False,
            )


def _other_depth(site: Site, run: WamitRun) -> Iterator[_Finding]:
    run_depth = run.evidence.depth
    if run_depth is None or run.evidence.allows(site.depth):
        return
    shallower = min(site.depth, run_depth)
    highest_that_feels_it = float(frequency_of(_FEELS_THE_SEABED / shallower, shallower))
    if spectra.share_outside(site.environment.sea, highest_that_feels_it, np.inf) > _ENERGY_THAT_MATTERS:
        there = "deep water" if run.evidence.allows(np.inf) else f"water about {run_depth:.2g} m deep"
        here = f"{site.depth:.4g} m deep" if np.isfinite(site.depth) else "deep"
        message = (
            f"the WAMIT run is for {there}, but the water here is {here}, and this sea's waves feel the difference"
        )
        yield _Finding(message, "use a run for this depth, or mend the environment's `depth`", is_refused=False)
