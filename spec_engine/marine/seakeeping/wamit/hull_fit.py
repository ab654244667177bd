"""Whether WAMIT files are for the hull, draught, origin and water that an analysis uses them for."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, SolverError
from solvers.hydrostatics.immersion import prepared
from solvers.motions.rigid_body import Pose, buoyancy
from solvers.waves import spectra
from solvers.waves.dispersion import frequency_of
from solvers.waves.long_waves import Limit, LongWaves
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.marine.seakeeping.site_plan import SiteAnalysis
from spec_engine.marine.seakeeping.wamit.function import WamitRun
from spec_engine.model.fields import Fault

# Shares by which the run and the spec may differ, before a reservation and before a refusal.
_SIZE_DOUBTED, _SIZE_REFUSED = 0.04, 0.08
_MASS_REFUSED = 0.2
_CENTRE_REFUSED = 0.02
_HEIGHT_REFUSED = 0.02
_FEELS_THE_SEABED = 1.5
"""A wavenumber times the depth, at which a wave is a tenth shorter than in deep water."""
_ENERGY_THAT_MATTERS = 0.1
_ORIGIN = "give `wamit` the run's `origin`, in vessel axes"
_SAME_HULL = "check its `length`, and that it was made for this hull at this draught"


@frozen
class _Finding:
    message: str
    advice: str
    is_refused: bool = True


def faults(analysis: SiteAnalysis) -> Iterator[Fault]:
    """Only the first, as one mistake shows in several ways."""
    if found := next((one for one in _findings(analysis) if one.is_refused), None):
        yield Fault("file", found.message, found.advice)


def doubts(analysis: SiteAnalysis) -> Iterator[Doubt]:
    for one in _findings(analysis):
        if not one.is_refused:
            message, advice = (f"{text[0].upper()}{text[1:]}." for text in (one.message, one.advice))
            yield Doubt("wave_file_mismatch", message, advice)


def _findings(analysis: SiteAnalysis) -> Iterator[_Finding]:
    if not (run := analysis.wamit_run()) or analysis.loading.all_flooded:
        return
    if not (run.is_column_told or run.evidence.confirms_order):
        message = "nothing in the WAMIT files confirms that their first column holds periods"
        yield _Finding(message, "say what it holds, by `first_column`", is_refused=False)
    limits = run.evidence.limits(analysis.environment.water_depth)
    stiffness = None if run.data.stiffness is None else run.data.stiffness / GRAVITY
    if limits and limits.volume.value <= 0:
        yield _Finding(
            "the WAMIT run's loads in long waves are those of no volume", "check its `length` and `first_column`"
        )
        return
    if analysis.has_hull():
        yield from _against_hull(analysis, run, limits, stiffness)
    elif limits and stiffness is not None:
        yield from _against_stiffness(run, limits, stiffness)
        yield from _against_weights(analysis, run, limits, stiffness)
    if limits:
        yield from _crest_elsewhere(limits)
    yield from _other_depth(analysis, run)


@lru_cache(maxsize=8)
def _worked_out(node: Node) -> Any:
    """The floating position is wanted while the spec is checked, before anything is solved."""
    return node.function(*(_worked_out(one) if isinstance(one, Node) else one for one in node.inputs))


def _against_hull(
    analysis: SiteAnalysis, run: WamitRun, limits: LongWaves | None, stiffness: Array | None
) -> Iterator[_Finding]:
    try:
        pose: Pose = _worked_out(analysis.calm_nodes()["pose"])
    except SolverError:  # the analysis will say so itself
        return
    solid = analysis.loading.vessel.buoyant_hull
    origin = np.zeros(3) if run.origin is None else pose.to_earth(run.origin)
    centre = pose.to_earth(prepared(solid).centre)
    loads, matrices = buoyancy(prepared(solid), pose.axes[None], (centre - origin)[None], centre[2:], 1 / GRAVITY)
    volume, ours = loads[0, 2], matrices[0]
    if ours[2, 2] <= 0:  # held under water
        return

    sizes = [("waterplane area", ours[2, 2], _exactly(stiffness[2, 2]))] if stiffness is not None else []
    sizes += [("waterplane area", ours[2, 2], limits.area), ("volume", volume, limits.volume)] if limits else []
    if not sizes:
        message = "with no .hst file and no long waves, nothing confirms that the WAMIT run is for this hull and origin"
        yield _Finding(message, "add the run's .hst file, or longer periods", is_refused=False)
        return
    yield from _other_size(sizes)

    centres = [_flotation(stiffness)] if stiffness is not None and stiffness[2, 2] else []
    for theirs in centres + ([limits.flotation] if limits else []):
        pairs = list(zip(theirs, (one.value for one in _flotation(ours)), strict=True))
        x, y = (own - their.value for their, own in pairs)
        if np.hypot(x, y) > _CENTRE_REFUSED * solid.size + np.hypot(theirs[0].error, theirs[1].error):
            yield _Finding(f"this loading's waterplane lies ({x:z.3g}, {y:z.3g}) m from the WAMIT run's", _ORIGIN)

    metacentres: list[tuple[int, Limit | None]] = list(zip((4, 3), limits.metacentres, strict=True)) if limits else []
    if not limits and stiffness is not None and run.hst_has_weight is False:
        metacentres = [(mode, _exactly(stiffness[mode, mode] / volume)) for mode in (4, 3)]
    # A hull that differs a little from the run's has its metacentre a little elsewhere.
    share = _HEIGHT_REFUSED + 2 * max(max(abs(theirs.value - own) - theirs.error, 0) / own for _, own, theirs in sizes)
    draught = -pose.to_earth(solid.vertices)[:, 2].min()
    for mode, theirs_ in reversed(metacentres):
        height = ours[mode, mode] / volume
        if theirs_ and theirs_.differs(height, share * (abs(height + origin[2]) + draught)):
            z = origin[2] + height - theirs_.value
            there = pose.pivot[2] + z
            yield _Finding(
                f"the WAMIT run's moments in long waves are about a point {abs(z):.3g} m "
                f"{'above' if z > 0 else 'below'} the waterline, at z = {there:z.3g} m, and not about "
                + ("the `origin` given" if run.origin else "the waterline, where its `origin` is by default"),
                f"{_ORIGIN}; if that is right, the run is for another hull",
            )


def _exactly(value: float) -> Limit:
    return Limit(float(value), 0.0)


def _flotation(stiffness: Array) -> tuple[Limit, Limit]:
    return _exactly(-stiffness[2, 4] / stiffness[2, 2]), _exactly(stiffness[2, 3] / stiffness[2, 2])


def _other_size(sizes: list[tuple[str, float, Limit]]) -> Iterator[_Finding]:
    for share in (_SIZE_REFUSED, _SIZE_DOUBTED):
        for name, own, theirs in sizes:
            if theirs.differs(own, share * own):
                message = f"the WAMIT run's {name} is {theirs.value / own:.3g} times this loading's"
                yield _Finding(message, _SAME_HULL, is_refused=share == _SIZE_REFUSED)
                return


def _extent(limits: LongWaves) -> float:
    """Roughly the length of a hull that only its files tell of."""
    volume, area = limits.volume.value, limits.area.value
    inertia = volume * max((abs(one.value) for one in limits.metacentres if one), default=0)
    return max(2 * volume ** (1 / 3), float(np.sqrt(12 * inertia / area)) if area > volume ** (2 / 3) / 10 else 0)


def _height_allowed(limits: LongWaves, metacentre: Limit) -> float:
    volume = limits.volume
    return (_HEIGHT_REFUSED + volume.error / volume.value) * (abs(metacentre.value) + volume.value ** (1 / 3) / 2)


def _against_stiffness(run: WamitRun, limits: LongWaves, stiffness: Array) -> Iterator[_Finding]:
    area, volume = stiffness[2, 2], limits.volume.value
    if limits.area.differs(area, _SIZE_REFUSED * max(area, volume ** (2 / 3) / 10)):
        yield _Finding(
            f"the .hst file has a waterplane of {area:.4g} m², and the .3 file one of {limits.area.value:.4g} m²",
            "take all the files from one run, and give any other stiffness in a `stiffness` block",
            # More may have been put there on purpose, for a mooring.
            is_refused=area < limits.area.value,
        )
        return
    for mode, metacentre in zip((4, 3), limits.metacentres, strict=True):
        height = stiffness[mode, mode] / volume
        if (
            run.hst_has_weight is False
            and metacentre
            and metacentre.differs(height, _height_allowed(limits, metacentre))
        ):
            yield _Finding(
                f"the .hst file holds more than buoyancy: it has a metacentric height of {height:.3g} m, where the "
                f"wave loads put the metacentre {metacentre.value:.3g} m above the origin",
                "write `hst_has_weight = true`, or take all the files from one run",
            )


def _against_weights(analysis: SiteAnalysis, run: WamitRun, limits: LongWaves, stiffness: Array) -> Iterator[_Finding]:
    loading, volume = analysis.loading, limits.volume
    if analysis.keyword == "wave_loads":  # which do not depend on the weights
        return
    mass, cog = loading.mass_and_cog
    needed, arm = mass / loading.water_density, np.subtract(cog, run.origin or (0, 0, 0))
    is_held = bool(analysis.moored_by() or loading.gathered("stiffnesses"))
    if (needed > volume.value or not is_held) and volume.differs(needed, 2 * _SIZE_DOUBTED * needed):
        yield _Finding(
            f"the WAMIT run displaces {volume.value * loading.water_density / 1e3:.4g} t, and this loading weighs "
            f"{mass / 1e3:.4g} t",
            _SAME_HULL,
            is_refused=volume.differs(needed, _MASS_REFUSED * needed),
        )
    for axis, centre in enumerate(limits.buoyancy):
        if centre and centre.differs(arm[axis], _CENTRE_REFUSED * _extent(limits)):
            yield _Finding(
                f"the WAMIT run has its centre of buoyancy at {'xy'[axis]} = {centre.value:z.3g} m from its origin, "
                f"and this loading has its centre of gravity at {arm[axis]:z.3g} m, so it would not float level",
                _ORIGIN,
                is_refused=not is_held,
            )
    if not run.hst_has_weight or any(filling.liquid for filling in loading.fillings):
        return
    for mode, metacentre in zip((3, 4), limits.metacentres[::-1], strict=True):
        if metacentre:
            height = (metacentre.value * volume.value - stiffness[mode, mode]) / needed
            if abs(height - arm[2]) > metacentre.error + _height_allowed(limits, metacentre):
                yield _Finding(
                    f"the .hst file is for a centre of gravity {height:z.3g} m above the run's origin, and this "
                    f"loading has its own {arm[2]:z.3g} m above it",
                    f"{_ORIGIN}, and check the weights and `hst_has_weight`",
                    is_refused=not loading.gathered("stiffnesses"),
                )
            return


def _crest_elsewhere(limits: LongWaves) -> Iterator[_Finding]:
    if limits.area.value < limits.volume.value ** (2 / 3) / 10:
        return
    for axis, lag in zip("xy", limits.lag, strict=True):
        if lag and lag.differs(0, _CENTRE_REFUSED * _extent(limits)):
            yield _Finding(
                f"the WAMIT run's phases are for a wave crest at {axis} = {-lag.value:.3g} m from its origin, so "
                "motions relative to the water are wrong",
                "make the run with the x and y of XBODY at zero",
                is_refused=False,
            )


def _other_depth(analysis: SiteAnalysis, run: WamitRun) -> Iterator[_Finding]:
    here, theirs = analysis.environment.water_depth, run.evidence.depth
    if theirs is None or run.evidence.allows(here):
        return
    shallower = min(here, theirs)
    feeling = float(frequency_of(_FEELS_THE_SEABED / shallower, shallower))
    if spectra.share_outside(analysis.environment.sea, feeling, np.inf) > _ENERGY_THAT_MATTERS:
        water = "deep water" if run.evidence.allows(np.inf) else f"water about {theirs:.2g} m deep"
        site = f"{here:.4g} m deep" if np.isfinite(here) else "deep"
        message = (
            f"the WAMIT run is for {water}, but the water here is {site}, and this sea's waves feel the difference"
        )
        yield _Finding(message, "use a run for this depth, or mend the environment's `depth`", is_refused=False)
