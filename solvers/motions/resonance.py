"""Finding the resonances that have almost no damping, and that rule the response to a sea."""

from collections.abc import Callable

import numpy as np
from attrs import frozen

from solvers.common import Array
from solvers.motions.drag_linearisation import Train, with_edge
from solvers.motions.equation import Equation, MotionMatrices, natural_frequencies
from solvers.motions.rigid_body import centre_of_mass
from solvers.motions.seaway import resolving, respond, trace_variance
from solvers.waves.coefficients import Table, transfer
from solvers.waves.spectra import Regular, Waves

# As shares of critical. A real hull has several per cent from its eddies alone.
_LIGHT_DAMPING = 0.02
_LITTLE_VISCOUS_DAMPING = 0.005
# A resonance rules a motion if this share of its variance lies this near to the natural frequency.
_RULING_SHARE = 0.5
_BAND = 0.05


@frozen
class Resonance:
    motion: int
    frequency: float
    damping_ratio: float
    share: float
    """Of the motion's variance."""


def undamped_resonances(
    table: Table, rig: MotionMatrices, sea_for: Callable[[float], tuple[Waves, ...]], drag: Array | None = None
) -> list[Resonance]:
    """`sea_for` gives the sea to try at a natural frequency. `drag` is that sea's linearised drag, if it is known."""
    found = []
    drags: dict[tuple[Waves, ...], Array] = {}
    for motion, frequency in enumerate(natural_frequencies(table, rig, refuse_unstable=False)):
        if frequency is None or not table.covers(frequency) or not (sea := sea_for(frequency)):
            continue
        linear = np.zeros(len(rig.strips.drag)) if drag is None else drag
        if not _is_light(*_damping_ratios(table, rig, frequency, linear)):
            continue
        if drag is None and rig.strips.drag.any():
            if sea not in drags:
                drags[sea] = respond(table, rig, sea, np.empty((0, 3)), with_drift=False).drag
            linear = drags[sea]
        radiated, viscous = _damping_ratios(table, rig, frequency, linear)
        if _is_light(radiated, viscous):
            share = _resonant_share(table, rig, sea, linear, motion, frequency)
            if share > _RULING_SHARE:
                found.append(Resonance(motion, frequency, max(radiated + viscous, 0), share))
    return found


def _is_light(radiated: float, viscous: float) -> bool:
    return radiated + viscous < _LIGHT_DAMPING and viscous < _LITTLE_VISCOUS_DAMPING


def _damping_ratios(table: Table, rig: MotionMatrices, frequency: float, drag: Array) -> tuple[float, float]:
    """Of the mode at this natural frequency: by the waves that it makes, and by all else."""
    coefficients = Equation(table, rig, np.array([frequency])).coefficients
    inertia = rig.mass + rig.added_mass + coefficients.added_mass()[0]
    squares, shapes = np.linalg.eig(np.linalg.solve(inertia, rig.stiffness))
    shape = shapes[:, np.abs(squares - frequency**2).argmin()]

    def in_mode(matrix: Array) -> float:
        return float((shape.conj() @ matrix @ shape).real)

    critical = 2 * frequency * in_mode(inertia)
    return in_mode(coefficients.damping()[0]) / critical, in_mode(rig.damping + rig.strips.matrix(drag)) / critical


def _resonant_share(
    table: Table, rig: MotionMatrices, sea: tuple[Waves, ...], drag: Array, motion: int, natural: float
) -> float:
    # About the centre of gravity, as the modes are named.
    to_centre = transfer(centre_of_mass(rig.mass))[:, motion]
    near = whole = sea_variance = 0.0
    for waves in sea:
        grid = np.array([waves.frequency]) if isinstance(waves, Regular) else with_edge(waves, table)
        train = Train(Equation(table, rig, resolving(table, rig, grid, drag)), waves)
        moved = train.equation.motions(train.loads, drag) @ to_centre
        squares = np.sum(train.variance * np.abs(moved) ** 2, axis=1)
        near += squares[np.abs(train.equation.frequencies / natural - 1) < _BAND].sum()
        whole += squares.sum()
        sea_variance += train.variance.sum()
    return near / whole if whole > trace_variance(rig, sea_variance, 6)[motion] else 0.0
