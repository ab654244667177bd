"""Finding the resonances that have almost no damping, and that rule the response to a sea."""

from collections.abc import Callable

import numpy as np
from attrs import frozen

from solvers.common import Array
from solvers.motions.drag_linearisation import Train, frequency_grid
from solvers.motions.equation import Equation, MotionMatrices, natural_frequencies
from solvers.motions.rigid_body import centre_of_mass
from solvers.motions.seaway import resolving, respond, trace_variance
from solvers.waves.coefficients import Table, transfer
from solvers.waves.spectra import Waves

# As shares of critical. A real hull has several per cent from its eddies alone.
_LIGHT_DAMPING = 0.02
_LITTLE_VISCOUS_DAMPING = 0.005
# A resonance rules a motion if this share of its variance lies this near to the natural frequency.
_RULING_SHARE = 0.5
_BAND = 0.05


@frozen(kw_only=True)
class Resonance:
    """A lightly damped mode that rules one motion."""

    motion: int
    frequency: float
    damping_ratio: float
    share: float
    """Of the motion's variance."""


def undamped_resonances(
    table: Table, matrices: MotionMatrices, sea_for: Callable[[float], tuple[Waves, ...]], drag: Array | None = None
) -> list[Resonance]:
    """The resonances that are so lightly damped that the response to a sea cannot be relied on.

    `sea_for` gives the sea to try at a natural frequency. `drag` is that sea's linearised drag, if it is known.
    """
    found = []
    drag_by_sea: dict[tuple[Waves, ...], Array] = {}
    for motion, frequency in enumerate(natural_frequencies(table, matrices, refuse_unstable=False)):
        if frequency is None or not table.covers(frequency):
            continue
        sea = sea_for(frequency)
        if not sea:
            continue
        # Drag is slow to linearise, and needless where the damping is enough without it.
        linear_drag = np.zeros(len(matrices.strips.drag)) if drag is None else drag
        if not _is_light(*_damping_ratios(table, matrices, frequency, linear_drag)):
            continue
        if drag is None and matrices.strips.drag.any():
            if sea not in drag_by_sea:
                drag_by_sea[sea] = respond(table, matrices, sea, np.empty((0, 3)), with_drift=False).drag
            linear_drag = drag_by_sea[sea]
        radiated, viscous = _damping_ratios(table, matrices, frequency, linear_drag)
        if not _is_light(radiated, viscous):
            continue
        share = _resonant_share(table, matrices, sea, linear_drag, motion, frequency)
        if share > _RULING_SHARE:
            ratio = max(radiated + viscous, 0)
            found.append(Resonance(motion=motion, frequency=frequency, damping_ratio=ratio, share=share))
    return found


def _is_light(radiated: float, viscous: float) -> bool:
    return radiated + viscous < _LIGHT_DAMPING and viscous < _LITTLE_VISCOUS_DAMPING


def _damping_ratios(table: Table, matrices: MotionMatrices, frequency: float, drag: Array) -> tuple[float, float]:
    """The shares of critical damping in the mode of this natural frequency: by the waves it makes, and by all else."""
    coefficients = Equation(table, matrices, np.array([frequency])).coefficients
    inertia = matrices.mass + matrices.added_mass + coefficients.added_mass()[0]
    squares, shapes = np.linalg.eig(np.linalg.solve(inertia, matrices.stiffness))
    shape = shapes[:, np.abs(squares - frequency**2).argmin()]

    def in_mode(matrix: Array) -> float:
        return float((shape.conj() @ matrix @ shape).real)

    critical = 2 * frequency * in_mode(inertia)
    radiated = in_mode(coefficients.damping()[0])
    viscous = in_mode(matrices.damping + matrices.strips.matrix(drag))
    return radiated / critical, viscous / critical


def _resonant_share(
    table: Table, matrices: MotionMatrices, sea: tuple[Waves, ...], drag: Array, motion: int, natural: float
) -> float:
    """The share of a motion's variance that lies near its natural frequency, or zero if it hardly moves."""
    # About the centre of gravity, as the modes are named.
    to_centre = transfer(centre_of_mass(matrices.mass))[:, motion]
    near = 0.0
    whole = 0.0
    sea_variance = 0.0
    for waves in sea:
        grid = resolving(table, matrices, frequency_grid(waves, table), drag)
        train = Train(Equation(table, matrices, grid), waves)
        moved = train.equation.motions(train.loads, drag) @ to_centre
        squares = np.sum(train.variance * np.abs(moved) ** 2, axis=1)
        near += squares[np.abs(train.equation.frequencies / natural - 1) < _BAND].sum()
        whole += squares.sum()
        sea_variance += train.variance.sum()
    return near / whole if whole > trace_variance(matrices, sea_variance, 6)[motion] else 0.0
