"""The reservations that the analyses of a vessel in waves share."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from solvers.common import Array
from solvers.motions.hydrodynamic_data import HydrodynamicData
from solvers.motions.resonance import Resonance
from solvers.motions.rigid_body import MOTIONS, Pose
from solvers.waves.spectra import Waves, jonswap
from spec_engine.language.doubts import Doubt
from spec_engine.marine.environment.environment import Environment
from spec_engine.marine.seakeeping.motion_matrices import with_free_surfaces
from spec_engine.marine.vessel.loading import Loading

_LARGE_WEIGHT = 0.1
_LARGE_FREE_SURFACE = 1 / 3
_LARGEST_ANGLE = np.radians(30)


def panel_doubts(
    loads: HydrodynamicData,
    error: float | None,
    through: Sequence[str],
    effect: Callable[[float], float] = lambda error: error,
) -> Iterator[Doubt]:
    """`effect` takes `error`, the share by which the wave loads may be out, to that by which the results may be."""
    if loads.panels is None:
        return
    advice = f"Give the analysis a `panel_size` below {loads.panels.size:.3g} m."
    if error is None:
        message = "The error due to the panels cannot be estimated, as they can be made no coarser."
        yield Doubt("panel_error", message, advice)
    else:
        message = f"The wave loads may be out by {100 * error:.1f} %, which could take up a requirement's margin."
        yield Doubt("panel_error", message, advice, through=tuple(through), error=effect(error))


def error_at_any_frequency(loads: HydrodynamicData, with_drift: bool = False, at_most: float = np.inf) -> float | None:
    """Of the panels and of interpolation together. Gaps with an error of more than `at_most` give no results."""
    if loads.panel_errors is None or loads.gaps is None:
        return None
    between = loads.gaps.overall if with_drift else loads.gaps.loads
    return float(loads.panel_errors.errors.max() + between[between <= at_most].max(initial=0))


def kinds_of_sea(environment: Environment) -> list[tuple[Waves, ...]]:
    """The one sea, or one for each period of a scatter table."""
    if (scatter := environment.lone_scatter) is None:
        return [environment.sea]
    return [(jonswap(1, tp, scatter.climate.gamma, 0, None),) for tp in np.unique(scatter.climate.tp)]


def model_doubts(loading: Loading, pose: Pose) -> Iterator[Doubt]:
    whole = loading.mass_and_cog[0]
    lumped = [one for one in loading.all_weights if one.radii is None and abs(one.mass) > _LARGE_WEIGHT * whole]
    if lumped:
        names = ", ".join(f"`{weight.label}`" for weight in lumped)
        message = f"{names}: with no `radii`, a large weight has too little inertia of its own."
        yield Doubt("left_out", message, "Give each its `radii`.", subject=loading)
    for member in loading.vessel.members:
        heights = pose.to_earth(np.array([member.start, member.end]))[:, 2]
        if np.abs(heights).max() < member.diameter:
            message = f"`{member.label}` lies along the surface, where Morison's equation does not hold."
            yield Doubt("outside_range", message, "Make it part of the hull.", subject=loading)


def sloshing_doubts(loading: Loading, pose: Pose, stiffness: Array, through: Sequence[str]) -> Iterator[Doubt]:
    """`stiffness` has the loss to free surfaces in it."""
    if not loading.fillings:
        return
    lost = -np.diag(with_free_surfaces(np.zeros((6, 6)), loading.body, pose))[3:5]
    shares = lost / np.maximum(np.diag(stiffness)[3:5] + lost, 1e-300)
    if shares.max() > _LARGE_FREE_SURFACE:
        message = (
            f"Free surfaces take {100 * shares.max():.0f} % of the stiffness in {MOTIONS[3 + shares.argmax()]}, so the "
            "liquids' sloshing could change the motions much, and it is not modelled."
        )
        advice = "Fill or empty the wide tanks, or show that their sloshing periods are clear of the waves'."
        yield Doubt("left_out", message, advice, subject=loading, through=tuple(through))


def telling_sea(environment: Environment, frequency: float) -> tuple[Waves, ...]:
    """The one sea; or of a scatter table, the state with the most energy at this frequency, from all its headings."""
    if (scatter := environment.lone_scatter) is None:
        return environment.sea
    climate = scatter.climate
    states = [(hs, tp) for hs, tp, share in zip(climate.hs, climate.tp, climate.shares, strict=True) if share > 0]
    hs, tp = max(
        states, key=lambda one: jonswap(one[0], one[1], climate.gamma, 0, None).density(np.array([frequency]))[0]
    )
    return tuple(
        jonswap(hs * np.sqrt(share), tp, climate.gamma, heading, climate.spreading)
        for heading, share in zip(climate.headings, climate.heading_shares, strict=True)
        if share > 0
    )


def resonance_doubts(resonances: Sequence[Resonance], through: Sequence[str]) -> Iterator[Doubt]:
    for one in resonances:
        message = (
            f"{MOTIONS[one.motion].capitalize()} has {100 * one.damping_ratio:.2g} % of critical damping at its "
            f"natural period of {2 * np.pi / one.frequency:.3g} s, and {100 * one.share:.0f} % of its variance "
            "comes from that resonance."
        )
        yield Doubt("undamped_resonance", message, through=tuple(through))


def relative_change(values: Sequence[float], changed: Sequence[float]) -> float:
    """The greatest, as a share of the value."""
    shares = (abs(new - old) / max(abs(old), 1e-12) for old, new in zip(values, changed, strict=True))
    return max(shares, default=0.0)


def linear_theory_doubts(largest: Callable[[str], object], through: Sequence[str] = ()) -> Iterator[Doubt]:
    for motion in MOTIONS[3:]:
        if isinstance(angle := largest(motion), float) and angle > _LARGEST_ANGLE:
            message = f"The largest {motion} comes to {np.degrees(angle):.0f}°, which is beyond linear theory."
            advice = "Give the vessel all its damping, or judge so large a roll with `nonlinear_roll`."
            yield Doubt("outside_range", message, advice, through=tuple(through))
