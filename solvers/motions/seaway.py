"""The response to a sea, with drag linearised for that sea."""

import numpy as np
from attrs import evolve, frozen

from solvers.common import GRAVITY, Array, Complex, Mask
from solvers.motions.drag_linearisation import Train, frequency_grid, linearised_drag, settled_drag
from solvers.motions.equation import Equation, MotionMatrices
from solvers.motions.rigid_body import centre_of_mass
from solvers.waves.coefficients import SAME_FREQUENCY, Table, transfer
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
# Where the table ends in long waves, no more than this share of the sea's energy may lie beyond it.
_LITTLE_ENERGY = 0.02
# A response is in doubt where the waves that were not solved could add this share to its variance.
_DOUBTFUL_SHARE = 0.1
# A response under this share of the waves' own height is a mere trace.
_TRACE = 0.02
# At a steady acceleration, the square of each response falls as this power of frequency.
_FALL_OF_MOTIONS = (4, 4, 4, 4, 4, 4)
_FALL_AT_POINTS = (4, 0, 0, 0, 4, 2)
# An estimated error of 3 % in a response casts as much doubt as a tenth of its variance left out.
_WEIGHT_OF_ERROR = 100


@frozen(eq=False, kw_only=True)
class Statistics:
    """The statistics of one sea. Each array has the six motions, then `AT_POINTS` for each point in turn."""

    variance: Array
    """Due to the irregular waves."""
    rate_variance: Array
    amplitude: Array
    """Due to the regular waves, with their crests together."""
    rms: Array
    doubtful: Mask
    """Waves that the wave loads do not cover could change it by more than a twentieth."""

    def significant(self) -> Array:
        """The significant amplitude."""
        return self.amplitude + 2 * np.sqrt(self.variance)

    def crossing_rate(self) -> Array:
        """The mean number of cycles in a second, √(m₂ / m₀) / 2π."""
        return np.sqrt(self.rate_variance / np.maximum(self.variance, 1e-300)) / (2 * np.pi)

    def most_probable_max(self, duration: float) -> Array:
        """The most probable largest of N cycles, √(2 m₀ ln N), on top of the regular waves' amplitude."""
        cycles = np.maximum(duration * self.crossing_rate(), np.e)
        return self.amplitude + np.sqrt(2 * self.variance * np.log(cycles))

    def chance_over(self, response: int, level: float) -> float:
        """The chance that a response passes a level in any one wave, by Rayleigh's distribution."""
        clearance = level - self.amplitude[response]
        if clearance <= 0:
            return 1.0
        return float(np.exp(-(clearance**2) / (2 * max(self.variance[response], 1e-30))))


@frozen(eq=False)
class Seaway:
    """The response to one sea."""

    drag: Array
    """The linearised drag on each row of the strips."""
    statistics: Statistics
    mean_drift: Array | None
    """In surge, sway and yaw."""


def respond(
    table: Table, matrices: MotionMatrices, sea: tuple[Waves, ...], points: Array, with_drift: bool = True
) -> Seaway:
    """The response to a sea, at the reference point and at `points`, which are in earth axes."""
    trains, drag = _settled_trains(table, matrices, sea)
    motions = [train.equation.motions(train.loads, drag) for train in trains]
    drift = None
    if with_drift and table.drift is not None:
        drift = np.zeros(3)
        for train, moved in zip(trains, motions, strict=True):
            coefficients = train.equation.drift(train.headings, train.loads.panels, moved)
            drift += 2 * np.tensordot(train.variance, coefficients, 2)
    statistics = statistics_of(table, matrices, trains, motions, drag, points)
    return Seaway(drag=drag, statistics=statistics, mean_drift=drift)


def _settled_trains(table: Table, matrices: MotionMatrices, sea: tuple[Waves, ...]) -> tuple[list[Train], Array]:
    """The sea on frequencies that resolve each resonance, and its linearised drag. Each depends on the other."""

    def trains_on(grids: list[Array], sea: tuple[Waves, ...]) -> list[Train]:
        return [Train(Equation(table, matrices, grid), waves) for grid, waves in zip(grids, sea, strict=True)]

    def is_resolved(grid: Array) -> bool:
        return len(resolving(table, matrices, grid, drag, 2 * _IMPEDANCE_STEP)) == len(grid)

    grids = [frequency_grid(waves, table) for waves in sea]
    has_drag = matrices.strips.drag.any()
    drag = np.zeros(len(matrices.strips.drag))
    if has_drag and sea:
        # Long crests give a cheap first estimate of the drag, and so of how narrow the resonances are.
        trains = trains_on(grids, tuple(_long_crested(waves) for waves in sea))
        drag = settled_drag(matrices, trains, linearised_drag(matrices, trains, None))
    for _ in range(_MOST_ITERATIONS):
        grids = [resolving(table, matrices, grid, drag) for grid in grids]
        trains = trains_on(grids, sea)
        if not has_drag:
            break
        drag = settled_drag(matrices, trains, drag)
        if all(is_resolved(grid) for grid in grids):
            break
    return trains, drag


def _long_crested(waves: Waves) -> Waves:
    return waves if isinstance(waves, Regular) else evolve(waves, spreading=None)


def resolving(
    table: Table, matrices: MotionMatrices, frequencies: Array, drag: Array, step: float = _IMPEDANCE_STEP
) -> Array:
    """The frequencies, with more put in wherever a resonance lies between two of them.

    An interval is halved while Z₁⁻¹ (Z₂ - Z₁), of the impedances at its ends, has an eigenvalue larger than `step`.
    """
    impedance = Equation(table, matrices, frequencies).impedance(drag)
    is_within = frequencies[1:] <= table.frequencies[-1]
    low = frequencies[:-1][is_within]
    high = frequencies[1:][is_within]
    at_low = impedance[:-1][is_within]
    at_high = impedance[1:][is_within]
    found = [frequencies]
    for _ in range(_MOST_HALVINGS):
        change = np.linalg.eigvals(np.linalg.solve(at_low, at_high - at_low))
        is_rough = np.abs(change).max(axis=1, initial=0) > step
        if not is_rough.any():
            break
        middles = (low + high)[is_rough] / 2
        found.append(middles)
        at_middles = Equation(table, matrices, middles).impedance(drag)
        low = np.concatenate([low[is_rough], middles])
        high = np.concatenate([middles, high[is_rough]])
        at_low = np.concatenate([at_low[is_rough], at_middles])
        at_high = np.concatenate([at_middles, at_high[is_rough]])
    return np.unique(np.concatenate(found))


def responses(equation: Equation, headings: Array, motions: Complex, points: Array, depth: float) -> Complex:
    """The six motions, then `AT_POINTS` for each point, per metre of wave amplitude, by frequency and heading."""
    omega = equation.frequencies[:, None, None]
    arms = points - equation.matrices.point
    x, y, z = np.moveaxis(motions[:, :, None, :3] + np.cross(motions[:, :, None, 3:], arms), 3, 0)
    relative = elevation(wavenumber(equation.frequencies, depth)[:, None], headings[None], arms) - z
    # A deck that tilts feels part of gravity along it.
    lateral = GRAVITY * motions[..., 3:4] - omega**2 * y
    longitudinal = -GRAVITY * motions[..., 4:5] - omega**2 * x
    at_points = np.stack([z, -(omega**2) * z, lateral, longitudinal, relative, 1j * omega * relative], axis=3)
    return np.concatenate([motions, at_points.reshape(*motions.shape[:2], -1)], axis=2)


def statistics_of(
    table: Table, matrices: MotionMatrices, trains: list[Train], motions: list[Complex], drag: Array, points: Array
) -> Statistics:
    """The statistics of a sea whose trains give these motions, and whether each can be relied on."""
    count = 6 + len(AT_POINTS) * len(points)
    variance, rate_variance, amplitude, whole_variance, unsolved = np.zeros((5, count))
    for train, moved in zip(trains, motions, strict=True):
        frequencies = train.equation.frequencies
        raos = responses(train.equation, train.headings, moved, points, table.depth)
        by_frequency = np.einsum("kh,khr->kr", train.variance, np.abs(raos) ** 2)
        whole_variance += by_frequency.sum(axis=0)
        if train.regular:
            amplitude += np.sqrt(2 * by_frequency[0])
        else:
            variance += by_frequency.sum(axis=0)
            rate_variance += frequencies**2 @ by_frequency
        # A table with no drift came from a file, and its frequencies were not chosen to bound the interpolation.
        if table.drift is None:
            error = train.equation.interpolation_error(train.headings, drag)
            other_raos = responses(train.equation, train.headings, moved + error, points, table.depth)
            unsolved += _WEIGHT_OF_ERROR * np.tensordot(train.variance, np.abs(other_raos - raos) ** 2, 2)
        is_too_long = frequencies < table.frequencies[0] * (1 - SAME_FREQUENCY)
        unsolved += by_frequency[is_too_long].sum(axis=0)
        unsolved += _variance_of_short_waves(table, matrices, drag, points, train)
    sea_variance = sum(train.variance.sum() for train in trains)
    if _ends_in_long_waves(table, matrices):
        too_short = sum(train.variance[~train.equation.coefficients.resolved].sum() for train in trains)
        if too_short > _LITTLE_ENERGY * sea_variance:
            unsolved += np.inf
    return Statistics(
        variance=variance,
        rate_variance=rate_variance,
        amplitude=amplitude,
        rms=np.sqrt(whole_variance),
        doubtful=unsolved > _DOUBTFUL_SHARE * whole_variance + trace_variance(matrices, sea_variance, count),
    )


def _ends_in_long_waves(table: Table, matrices: MotionMatrices) -> bool:
    """Whether the body still follows the shortest waves solved, so that shorter ones may well move it more."""
    to_centre = transfer(-centre_of_mass(matrices.mass))
    least_inertia = np.diag(to_centre @ matrices.mass @ to_centre.T)[3:5].min()
    radius = np.sqrt(least_inertia / matrices.mass[0, 0])
    return bool(wavenumber(table.frequencies[-1], table.depth) * radius < 1)


def _variance_of_short_waves(table: Table, matrices: MotionMatrices, drag: Array, points: Array, train: Train) -> Array:
    """What waves too short to solve would add, if the body's acceleration stayed as at the shortest solved."""
    headings = train.headings
    highest = Equation(table, matrices, table.frequencies[-1:])
    moved = highest.motions(highest.loads(headings), drag)
    squares = np.abs(responses(highest, headings, moved, points, table.depth)[0]) ** 2
    at_points = squares[:, 6:].reshape(len(headings), len(points), len(AT_POINTS))
    # The waves' own part of the relative motion is known at any frequency, so only the body's is in doubt.
    vertical = at_points[..., AT_POINTS.index("vertical_motion")]
    at_points[..., AT_POINTS.index("relative_motion")] = vertical
    at_points[..., AT_POINTS.index("relative_velocity")] = vertical * highest.frequencies**2
    squares = np.hstack([squares[:, :6], at_points.reshape(len(headings), -1)])

    frequencies = train.equation.frequencies
    is_beyond = frequencies > table.frequencies[-1] * (1 + SAME_FREQUENCY)
    powers = np.array(_FALL_OF_MOTIONS + _FALL_AT_POINTS * len(points), dtype=float)
    fall = (table.frequencies[-1] / frequencies[is_beyond, None]) ** powers
    return np.sum((train.variance[is_beyond] @ squares) * fall, axis=0)


def trace_variance(matrices: MotionMatrices, sea_variance: float, count: int) -> Array:
    """The variance below which each of the first `count` responses is a mere trace, and not worth doubting."""
    trace = np.full(count, _TRACE**2 * sea_variance)
    trace[3:6] *= matrices.mass[0, 0] / np.diag(matrices.mass)[3:].max()
    return trace
