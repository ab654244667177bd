"""A moored vessel's motion at wave frequencies, and its drift, for many headings and stiffnesses.

With D the drift in a regular wave of unit amplitude, the mean drift in a sea is 2 ∫∫ S(ω, θ) D(ω, θ) dω dθ.
"""

import numpy as np
from attrs import evolve, frozen

from solvers.common import GRAVITY, Array, Complex
from solvers.mooring.spread import levers
from solvers.motions.drag_linearisation import Train, linearised_drag, settled_drag, trapezoid_weights, with_edge
from solvers.motions.equation import Equation, MotionMatrices
from solvers.motions.seaway import resolving, statistics_of
from solvers.waves.coefficients import Table
from solvers.waves.spectra import Regular, Waves, share_outside

# The guess at drift has this many frequencies, which this power crowds towards the low ones, where the resonances are.
_GUESS_FREQUENCIES = 90
_GUESS_CROWDING = 1.5
# It has this many headings, which are solved in batches to bound the memory.
_GUESS_HEADINGS = 72
_GUESS_BATCHES = 6
# Its drag is linearised at a speed of √(g × the hull's size) over this.
_GUESS_SLOWNESS = 30

_DRAG_TOLERANCE = 2e-3
# The most that the logarithm of the impedance's determinant may change between frequencies. Across a resonance it
# changes by π, and at this step the trapezoidal rule is good to a tenth of a per cent.
_DETERMINANT_STEP = 0.7
# A response is in doubt, whatever its motions, if more than this share of the sea is too short for the wave loads.
_MOST_UNSOLVED = 0.5


@frozen(eq=False, kw_only=True)
class DriftGuess:
    """Drift coefficients for a nominal drag, as Fourier series in the heading. They steer the search for a position."""

    frequencies: Array
    series: Complex
    """(frequency, order, 6)."""

    def of(self, sea: tuple[Waves, ...]) -> Complex:
        """The mean drift in a sea, as a series in the vessel's yaw: (order, 6), as in `SteadyLoads.drift`."""
        total = np.zeros(self.series.shape[1:], dtype=complex)
        orders = np.arange(self.series.shape[1])
        for waves in sea:
            if isinstance(waves, Regular):
                variances = self._shared_out(np.array([waves.frequency]), np.array([waves.moment(0)]))
                headings = np.array([waves.heading])
                shares = np.ones(1)
            else:
                variances = self._shared_out(waves.frequencies, waves.densities * trapezoid_weights(waves.frequencies))
                headings, shares = waves.directions()
            phases = np.exp(1j * np.outer(orders, headings)) @ shares
            total += 2 * np.tensordot(variances, self.series, 1) * phases[:, None]
        return total

    def _shared_out(self, frequencies: Array, variances: Array) -> Array:
        """Variances at any frequencies, each shared between the two nearest of the guess's own."""
        count = len(self.frequencies)
        below, share_above = np.divmod(np.interp(frequencies, self.frequencies, np.arange(count)), 1)
        neighbours = np.concatenate([below, below + 1]).astype(np.int64)
        parts = np.concatenate([variances * (1 - share_above), variances * share_above])
        return np.bincount(neighbours, parts, count + 1)[:count].astype(float)


def drift_guess(table: Table, matrices: MotionMatrices, stiffness: Array, size: float) -> DriftGuess:
    """A rough drift at every heading, for a hull of a given size, with a mooring's stiffness added to `matrices`."""
    shares = np.linspace(0, 1, _GUESS_FREQUENCIES) ** _GUESS_CROWDING
    frequencies = table.frequencies[0] + np.ptp(table.frequencies) * shares
    equation = Equation(table, matrices, frequencies).stiffened(stiffness)
    drag = matrices.strips.drag * np.sqrt(GRAVITY * size) / _GUESS_SLOWNESS

    batches = []
    for headings in np.split(2 * np.pi * np.arange(_GUESS_HEADINGS) / _GUESS_HEADINGS, _GUESS_BATCHES):
        loads = equation.loads(headings)
        batches.append(equation.drift(headings, loads[0], equation.motions(loads, drag)))
    drift = np.concatenate(batches, axis=1) @ drift_levers(matrices)

    series = np.fft.rfft(drift, axis=1)[:, :-1] / _GUESS_HEADINGS
    # Each order but the first stands for its negative too.
    series[:, 1:] *= 2
    return DriftGuess(frequencies=frequencies, series=series)


def drift_levers(matrices: MotionMatrices) -> Array:
    """The 3 × 6 matrix from the drift in surge, sway and yaw to six loads.

    The far field gives no heeling moment, so the drift is taken to act at the waterline.
    """
    to_waterline = np.array([0, 0, -matrices.point[2]])
    return np.vstack([levers(to_waterline)[:2], np.eye(6)[5]])


@frozen(eq=False)
class DriftSpectrum:
    """One system of waves, with the drift that it makes."""

    frequencies: Array
    moments: Array
    """(frequency, 4, 4): Σ variance × v vᵀ over the headings, where v is 1 and the three drift coefficients."""


@frozen(eq=False, kw_only=True)
class WaveResponse:
    """A vessel's motion and drift in one sea."""

    covariance: Array
    rate_covariance: Array
    """6 × 6, of the motions and of their speeds, in the irregular waves."""
    regular: Array
    """A covariance for each system of waves that is regular."""
    drag: Array
    """The linearised drag of each row of strips."""
    mean_drift: Array
    spectra: tuple[DriftSpectrum, ...]
    doubtful: bool
    """Much of the motion may come from waves outside the range of the wave loads."""


class Responder:
    """A vessel's response to any sea. It keeps the equations of the frequencies that it has met."""

    def __init__(self, table: Table, matrices: MotionMatrices) -> None:
        self._table = table
        self._matrices = matrices
        self._equations: dict[bytes, Equation] = {}

    def respond(
        self, sea: tuple[Waves, ...], yaw: float, stiffness: Array, drag: Array | None, check_range: bool
    ) -> WaveResponse:
        """The response at a yaw, with a mooring's stiffness added.

        `drag` is a first guess at the linearised drag. Without `check_range`, the response is never `doubtful`.
        """
        matrices = evolve(self._matrices, stiffness=self._matrices.stiffness + stiffness)
        sea = tuple(evolve(waves, heading=waves.heading - yaw) for waves in sea)
        equations = [self._equation_for(waves).stiffened(stiffness) for waves in sea]
        trains, drag = self._trains_and_drag(matrices, equations, sea, drag)
        motions = [train.equation.motions(train.loads, drag) for train in trains]

        covariance = np.zeros((6, 6))
        rate_covariance = np.zeros((6, 6))
        regular = []
        for train, motion in zip(trains, motions, strict=True):
            by_frequency = ((motion.conj() * train.variance[..., None]).swapaxes(1, 2) @ motion).real
            if train.regular:
                regular.append(by_frequency[0])
            else:
                covariance += by_frequency.sum(axis=0)
                rate_covariance += np.tensordot(train.equation.frequencies**2, by_frequency, 1)

        spectra: tuple[DriftSpectrum, ...] = ()
        if self._table.drift is not None:
            spectra = tuple(map(_drift_spectrum, trains, motions))
        drift_in_plane = 2 * sum((spectrum.moments[:, 0, 1:].sum(axis=0) for spectrum in spectra), np.zeros(3))
        return WaveResponse(
            covariance=covariance,
            rate_covariance=rate_covariance,
            regular=np.reshape(regular, (-1, 6, 6)),
            drag=drag,
            mean_drift=drift_in_plane @ drift_levers(matrices),
            spectra=spectra,
            doubtful=check_range and self._is_in_doubt(matrices, sea, trains, motions, drag),
        )

    def _equation_for(self, waves: Waves) -> Equation:
        frequencies = np.array([waves.frequency]) if isinstance(waves, Regular) else with_edge(waves, self._table)
        key = frequencies.tobytes()
        if key not in self._equations:
            self._equations[key] = Equation(self._table, self._matrices, frequencies)
        return self._equations[key]

    def _trains_and_drag(
        self, matrices: MotionMatrices, equations: list[Equation], sea: tuple[Waves, ...], drag: Array | None
    ) -> tuple[list[Train], Array]:
        """The sea on frequencies that resolve the resonances, and its linearised drag. Each depends on the other."""
        while True:
            trains = list(map(Train, equations, sea))
            if drag is None:
                drag = linearised_drag(matrices, trains, None)
            if drag.any():
                drag = settled_drag(matrices, trains, drag, _DRAG_TOLERANCE)
            finer = [self._resolved(matrices, equation, drag) for equation in equations]
            if all(new is old for new, old in zip(finer, equations, strict=True)):
                return trains, drag
            equations = finer

    def _resolved(self, matrices: MotionMatrices, equation: Equation, drag: Array) -> Equation:
        """The equation on frequencies that resolve its resonances, which is the same one if its own do.

        A determinant is far quicker than the eigenvalues that `resolving` needs, so it is asked first.
        """
        in_range = equation.frequencies <= self._table.frequencies[-1]
        phase, logarithm = np.linalg.slogdet(equation.impedance(drag)[in_range])
        changes = np.hypot(np.diff(logarithm), np.angle(phase[1:] * phase[:-1].conj()))
        if changes.max(initial=0) <= _DETERMINANT_STEP:
            return equation
        finer = resolving(self._table, matrices, equation.frequencies, drag, _DETERMINANT_STEP / 2)
        if len(finer) == len(equation.frequencies):
            return equation
        return Equation(self._table, matrices, finer)

    def _is_in_doubt(
        self, matrices: MotionMatrices, sea: tuple[Waves, ...], trains: list[Train], motions: list[Complex], drag: Array
    ) -> bool:
        if share_outside(sea, 0, self._table.frequencies[-1]) > _MOST_UNSOLVED:
            return True
        no_points = np.empty((0, 3))
        return bool(statistics_of(self._table, matrices, trains, motions, drag, no_points).doubtful.any())


def _drift_spectrum(train: Train, motion: Complex) -> DriftSpectrum:
    coefficients = train.equation.drift(train.headings, train.loads[0], motion)
    with_one_first = np.insert(coefficients, 0, 1, axis=2)
    moments = (with_one_first * train.variance[..., None]).swapaxes(1, 2) @ with_one_first
    return DriftSpectrum(train.equation.frequencies, moments)
