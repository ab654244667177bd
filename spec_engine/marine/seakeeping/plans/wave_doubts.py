"""The reservations that the analyses of a vessel in waves share.

Wherever it is an argument, `through` names the results that a reservation reaches a check by.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from solvers.common import Array
from solvers.motions.equation import MotionMatrices
from solvers.motions.hydrodynamic_data import HydrodynamicData
from solvers.motions.resonance import Resonance, undamped_resonances
from solvers.motions.rigid_body import MOTIONS, Pose
from solvers.waves.coefficients import Table
from solvers.waves.spectra import Waves, jonswap
from spec_engine.analyses.plans import Solved
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.values import Missing
from spec_engine.marine.environment.environment import Environment
from spec_engine.marine.seakeeping.plans.motion_matrices import with_free_surfaces
from spec_engine.marine.vessel.loading import Loading

Effect = Callable[[float], float]
"""It takes the share by which the wave loads may be out to the share by which some results may be."""

# A weight of more than this share of the whole needs its own radii of gyration.
_LARGE_WEIGHT = 0.1
# Sloshing matters where free surfaces take more than this share of the stiffness in roll or pitch.
_LARGE_FREE_SURFACE = 1 / 3
_LARGEST_ANGLE = np.radians(30)


def in_proportion(error: float) -> float:
    """The effect of an error in the wave loads on a result that goes as they do."""
    return error


def panel_doubts(
    hydrodynamics: HydrodynamicData, error: float | None, through: Sequence[str], effect: Effect = in_proportion
) -> Iterator[Doubt]:
    """The reservation `panel_error`, for wave loads that may be out by the share `error`. Files raise none."""
    if hydrodynamics.panels is None:
        return
    advice = f"Give the analysis a `panel_size` below {hydrodynamics.panels.size:.3g} m."
    if error is None:
        message = "The error due to the panels cannot be estimated, as they can be made no coarser."
        yield Doubt("panel_error", message, advice)
    else:
        message = f"The wave loads may be out by {100 * error:.1f} %, which could take up a requirement's margin."
        yield Doubt("panel_error", message, advice, through=tuple(through), error=effect(error))


def error_in_seas(hydrodynamics: HydrodynamicData, environment: Environment) -> float | None:
    """The error of the wave loads in the environment's sea, or in the worst of a scatter table's."""
    errors = [hydrodynamics.error_in(sea) for sea in _kinds_of_sea(environment)]
    return max((error for error in errors if error is not None), default=None)


def _kinds_of_sea(environment: Environment) -> list[tuple[Waves, ...]]:
    """The one sea, or one for each period of a scatter table."""
    scatter = environment.lone_scatter
    if scatter is None:
        return [environment.sea]
    climate = scatter.climate
    return [(jonswap(1, tp, climate.gamma, 0, None),) for tp in np.unique(climate.tp)]


def error_at_any_frequency(
    hydrodynamics: HydrodynamicData, with_drift: bool = False, at_most: float = np.inf
) -> float | None:
    """The greatest error of the panels plus that of interpolation.

    A gap between frequencies with an error of more than `at_most` does not count, as it gives no results.
    """
    if hydrodynamics.panel_errors is None or hydrodynamics.gaps is None:
        return None
    in_gaps = hydrodynamics.gaps.overall if with_drift else hydrodynamics.gaps.loads
    return float(hydrodynamics.panel_errors.errors.max() + in_gaps[in_gaps <= at_most].max(initial=0))


def equation_doubts(
    loading: Loading,
    solved: Solved,
    pose: Pose,
    matrices: MotionMatrices,
    resonances: Sequence[Resonance],
    through: Sequence[str],
) -> Iterator[Doubt]:
    """The reservations of the equation of motion. `resonances` are those that have next to no damping."""
    yield from _inertia_doubts(loading)
    yield from _member_doubts(loading, pose)
    yield from _sloshing_doubts(loading, solved, pose, matrices.stiffness, through)
    for resonance in resonances:
        message = (
            f"{MOTIONS[resonance.motion].capitalize()} has {100 * resonance.damping_ratio:.2g} % of critical damping "
            f"at its natural period of {2 * np.pi / resonance.frequency:.3g} s, and {100 * resonance.share:.0f} % of "
            "its variance comes from that resonance."
        )
        yield Doubt("undamped_resonance", message, through=tuple(through))


def _inertia_doubts(loading: Loading) -> Iterator[Doubt]:
    large = _LARGE_WEIGHT * loading.mass_and_cog[0]
    lumped = [weight for weight in loading.all_weights if weight.radii is None and abs(weight.mass) > large]
    if lumped:
        names = ", ".join(f"`{weight.label}`" for weight in lumped)
        message = f"{names}: with no `radii`, a large weight has too little inertia of its own."
        yield Doubt("left_out", message, "Give each its `radii`.", subject=loading)


def _member_doubts(loading: Loading, pose: Pose) -> Iterator[Doubt]:
    for member in loading.vessel.members:
        heights = pose.to_earth(np.array([member.start, member.end]))[:, 2]
        if np.abs(heights).max() < member.diameter:
            message = f"`{member.label}` lies along the surface, where Morison's equation does not hold."
            yield Doubt("outside_range", message, "Make it part of the hull.", subject=loading)


def _sloshing_doubts(
    loading: Loading, solved: Solved, pose: Pose, stiffness: Array, through: Sequence[str]
) -> Iterator[Doubt]:
    if not loading.fillings:
        return
    # In roll and in pitch. `stiffness` has lost this already.
    lost = -np.diag(solved.work_out(Node.of(with_free_surfaces, np.zeros((6, 6)), loading.body, pose)))[3:5]
    if_solid = np.diag(stiffness)[3:5] + lost
    shares = lost / np.maximum(if_solid, 1e-300)
    if shares.max() > _LARGE_FREE_SURFACE:
        message = (
            f"Free surfaces take {100 * shares.max():.0f} % of the stiffness in {MOTIONS[3 + shares.argmax()]}, so the "
            "liquids' sloshing could change the motions much, and it is not modelled."
        )
        advice = "Fill or empty the wide tanks, or show that their sloshing periods are clear of the waves'."
        yield Doubt("left_out", message, advice, subject=loading, through=tuple(through))


def resonances_in(environment: Environment, table: Table, matrices: MotionMatrices) -> list[Resonance]:
    """The resonances with next to no damping that the environment's waves excite."""
    return undamped_resonances(table, matrices, partial(_most_exciting_sea, environment))


def _most_exciting_sea(environment: Environment, frequency: float) -> tuple[Waves, ...]:
    """The one sea; or of a scatter table, the state with the most energy at this frequency, from all its headings."""
    scatter = environment.lone_scatter
    if scatter is None:
        return environment.sea
    climate = scatter.climate

    def energy(state: tuple[float, float]) -> float:
        hs, tp = state
        return jonswap(hs, tp, climate.gamma, 0, None).density(np.array([frequency]))[0]

    states = [(hs, tp) for hs, tp, share in zip(climate.hs, climate.tp, climate.shares, strict=True) if share > 0]
    hs, tp = max(states, key=energy)
    return tuple(
        jonswap(hs * np.sqrt(share), tp, climate.gamma, heading, climate.spreading)
        for heading, share in zip(climate.headings, climate.heading_shares, strict=True)
        if share > 0
    )


def linear_theory_doubts(largest: Callable[[str], float | Missing], through: Sequence[str] = ()) -> Iterator[Doubt]:
    """A reservation for each rotation whose `largest` amplitude is beyond linear theory."""
    for motion in MOTIONS[3:]:
        angle = largest(motion)
        if isinstance(angle, float) and angle > _LARGEST_ANGLE:
            message = f"The largest {motion} comes to {np.degrees(angle):.0f}°, which is beyond linear theory."
            advice = "Give the vessel all its damping, or judge so large a roll with `nonlinear_roll`."
            yield Doubt("outside_range", message, advice, through=tuple(through))


def relative_change(values: Sequence[float], changed: Sequence[float]) -> float:
    """The greatest change in any of the values, as a share of that value."""
    shares = (abs(new - old) / max(abs(old), 1e-12) for old, new in zip(values, changed, strict=True))
    return max(shares, default=0.0)
