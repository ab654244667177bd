"""The response to a sea, with drag linearised for that sea."""

import numpy as np
from attrs import evolve, frozen

from solvers.common import GRAVITY, Array, Complex
from solvers.motions.drag_linearisation import Train, linearised_drag, settled_drag, with_edge
from solvers.motions.equation import Equation, MotionMatrices
from solvers.motions.rigid_body import centre_of_mass
from solvers.waves.coefficients import Table, transfer
from solvers.waves.dispersion import elevation, wavenumber
from solvers.waves.spectra import Regular, Waves

AT_POINTS = (
    "vertical_motion",
    "vertical_acceleration",
    "lateral_acceleration",
    "longitudinal_acceleration",
    "relative_motion",
    "relative_velocity",
)
# The most that the impedance may change from one frequency to the next, which resolves a peak of any width.
_IMPEDANCE_STEP = 0.05
_MOST_HALVINGS = 36
_MOST_ITERATIONS = 60
_LITTLE_ENERGY = 0.02
# An estimated error of 3 % in a response casts as much doubt as a tenth of its variance left out.
_WEIGHT_OF_ERROR = 100


@frozen(eq=False, kw_only=True)
class Statistics:
    """Each array has the six motions, then `AT_POINTS` for each point in turn."""

    variance: Array
    """Due to the irregular waves."""
    rate_variance: Array
    amplitude: Array
    """Due to the regular waves, with their crests together."""
    rms: Array
    doubtful: np.ndarray
    """Waves that the wave loads do not cover could change it by more than a twentieth."""

    def significant(self) -> Array:
        return self.amplitude + 2 * np.sqrt(self.variance)

    def crossing_rate(self) -> Array:
        return np.sqrt(self.rate_variance / np.maximum(self.variance, 1e-300)) / (2 * np.pi)

    def most_probable_max(self, duration: float) -> Array:
        return self.amplitude + np.sqrt(2 * self.variance * np.log(np.maximum(duration * self.crossing_rate(), np.e)))

    def chance_over(self, response: int, level: float) -> float:
        """For each wave, by Rayleigh's distribution."""
        clear = level - self.amplitude[response]
        return 1.0 if clear <= 0 else float(np.exp(-(clear**2) / (2 * max(self.variance[response], 1e-30))))


@frozen(eq=False)
class Seaway:
    drag: Array
    statistics: Statistics
    mean_drift: Array | None


def respond(
    table: Table, rig: MotionMatrices, sea: tuple[Waves, ...], points: Array, with_drift: bool = True
) -> Seaway:
    """`points` are in earth axes."""
    grids = [np.array([waves.frequency]) if isinstance(waves, Regular) else with_edge(waves, table) for waves in sea]

    def trains_on(grids: list[Array], sea: tuple[Waves, ...]) -> list[Train]:
        return [Train(Equation(table, rig, grid), waves) for grid, waves in zip(grids, sea, strict=True)]

    drag = np.zeros(len(rig.strips.drag))
    if rig.strips.drag.any() and sea:
        # Long crests give a cheap first estimate of the drag, and so of how narrow the resonances are.
        trains = trains_on(
            grids, tuple(waves if isinstance(waves, Regular) else evolve(waves, spreading=None) for waves in sea)
        )
        drag = settled_drag(rig, trains, linearised_drag(rig, trains, None))
    for _ in range(_MOST_ITERATIONS):
        grids = [resolving(table, rig, grid, drag) for grid in grids]
        trains = trains_on(grids, sea)
        if not rig.strips.drag.any():
            break
        drag = settled_drag(rig, trains, drag)
        if all(len(resolving(table, rig, grid, drag, 2 * _IMPEDANCE_STEP)) == len(grid) for grid in grids):
            break
    motions = [train.equation.motions(train.loads, drag) for train in trains]
    drift = None
    if with_drift and table.drift is not None:
        drift = np.zeros(3)
        for train, moved in zip(trains, motions, strict=True):
            drift += 2 * np.tensordot(train.variance, train.equation.drift(train.headings, train.loads[0], moved), 2)
    return Seaway(drag, statistics_of(table, rig, trains, motions, drag, points), drift)


def resolving(
    table: Table, rig: MotionMatrices, frequencies: Array, drag: Array, step: float = _IMPEDANCE_STEP
) -> Array:
    """The frequencies, with more put in wherever a resonance lies between two of them."""
    impedance = Equation(table, rig, frequencies).impedance(drag)
    within = frequencies[1:] <= table.frequencies[-1]
    low, high, first, last = (
        frequencies[:-1][within],
        frequencies[1:][within],
        impedance[:-1][within],
        impedance[1:][within],
    )
    found = [frequencies]
    for _ in range(_MOST_HALVINGS):
        rough = np.abs(np.linalg.eigvals(np.linalg.solve(first, last - first))).max(axis=1, initial=0) > step
        if not rough.any():
            break
        middles = (low + high)[rough] / 2
        found.append(middles)
        between = Equation(table, rig, middles).impedance(drag)
        low, high = np.concatenate([low[rough], middles]), np.concatenate([middles, high[rough]])
        first, last = np.concatenate([first[rough], between]), np.concatenate([between, last[rough]])
    return np.unique(np.concatenate(found))


def responses(equation: Equation, headings: Array, motions: Complex, points: Array, depth: float) -> Complex:
    """The six motions, then `AT_POINTS` for each point, per metre of wave amplitude."""
    omega, arms = equation.frequencies[:, None, None], points - equation.rig.point
    x, y, z = np.moveaxis(motions[:, :, None, :3] + np.cross(motions[:, :, None, 3:], arms), 3, 0)
    relative = elevation(wavenumber(equation.frequencies, depth)[:, None], headings[None], arms) - z
    # A deck that tilts feels part of gravity along it.
    lateral, longitudinal = GRAVITY * motions[..., 3:4] - omega**2 * y, -GRAVITY * motions[..., 4:5] - omega**2 * x
    at_points = np.stack([z, -(omega**2) * z, lateral, longitudinal, relative, 1j * omega * relative], axis=3)
    return np.concatenate([motions, at_points.reshape(*motions.shape[:2], -1)], axis=2)


def statistics_of(
    table: Table, rig: MotionMatrices, trains: list[Train], motions: list[Complex], drag: Array, points: Array
) -> Statistics:
    variance, rate_variance, amplitude, whole, unsolved = np.zeros((5, 6 + len(AT_POINTS) * len(points)))
    for train, moved in zip(trains, motions, strict=True):
        frequencies = train.equation.frequencies
        squares = np.einsum(
            "kh,khr->kr",
            train.variance,
            np.abs(responses(train.equation, train.headings, moved, points, table.depth)) ** 2,
        )
        whole += squares.sum(axis=0)
        if train.regular:
            amplitude += np.sqrt(2 * squares[0])
        else:
            variance += squares.sum(axis=0)
            rate_variance += frequencies**2 @ squares
        if table.drift is None:
            error = train.equation.interpolation_error(train.headings, drag)
            parts = [
                responses(train.equation, train.headings, part, points, table.depth) for part in (moved, moved + error)
            ]
            unsolved += _WEIGHT_OF_ERROR * np.tensordot(train.variance, np.abs(parts[1] - parts[0]) ** 2, 2)
        unsolved += squares[frequencies < table.frequencies[0] * (1 - 1e-5)].sum(axis=0)
        unsolved += _unsolved_variance(table, rig, drag, points, frequencies, train.headings, train.variance)
    sea = sum(train.variance.sum() for train in trains)
    if _ends_in_long_waves(table, rig):
        short = sum(train.variance[~train.equation.coefficients.resolved].sum() for train in trains)
        unsolved += np.inf if short > _LITTLE_ENERGY * sea else 0
    return Statistics(
        variance=variance,
        rate_variance=rate_variance,
        amplitude=amplitude,
        rms=np.sqrt(whole),
        doubtful=unsolved > 0.1 * whole + trace_variance(rig, sea, len(whole)),
    )


def _ends_in_long_waves(table: Table, rig: MotionMatrices) -> bool:
    """Then the body still follows the shortest waves solved, and shorter ones may well move it more."""
    move = transfer(-centre_of_mass(rig.mass))
    radius = np.sqrt(np.diag(move @ rig.mass @ move.T)[3:5].min() / rig.mass[0, 0])
    return bool(wavenumber(table.frequencies[-1], table.depth) * radius < 1)


def _unsolved_variance(
    table: Table, rig: MotionMatrices, drag: Array, points: Array, frequencies: Array, headings: Array, variance: Array
) -> Array:
    """What waves too short to solve would add, if the body's acceleration stayed as at the shortest solved."""
    edge = Equation(table, rig, table.frequencies[-1:])
    moved = edge.motions(edge.loads(headings), drag)
    squares = np.abs(responses(edge, headings, moved, points, table.depth)[0]) ** 2
    at_points = squares[:, 6:].reshape(len(headings), len(points), len(AT_POINTS))
    at_points[..., 4], at_points[..., 5] = at_points[..., 0], at_points[..., 0] * edge.frequencies**2
    squares = np.hstack([squares[:, :6], at_points.reshape(len(headings), -1)])
    beyond = frequencies > table.frequencies[-1] * (1 + 1e-5)
    powers = np.concatenate([[4] * 6, [4, 0, 0, 0, 4, 2] * len(points)])
    return np.sum((variance[beyond] @ squares) * (table.frequencies[-1] / frequencies[beyond, None]) ** powers, axis=0)


def trace_variance(rig: MotionMatrices, sea_variance: float, count: int) -> Array:
    """For the first `count` responses. One that is a mere trace of the sea is not worth doubting."""
    trace = np.full(count, 0.02**2 * sea_variance)
    trace[3:6] *= rig.mass[0, 0] / np.diag(rig.mass)[3:].max()
    return trace
