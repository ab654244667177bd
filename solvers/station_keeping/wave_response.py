"""A moored vessel's motion at wave frequencies, and its drift, for many headings and stiffnesses."""

import numpy as np
from attrs import evolve, frozen

from solvers.common import GRAVITY, Array, Complex
from solvers.mooring.spread import levers
from solvers.motions.drag_linearisation import Train, linearised_drag, settled_drag, trapezoid_weights, with_edge
from solvers.motions.equation import Equation, MotionMatrices
from solvers.motions.seaway import resolving, statistics_of
from solvers.waves.coefficients import Table
from solvers.waves.spectra import Regular, Waves, share_outside

_GUESS_FREQUENCIES, _GUESS_HEADINGS = 90, 72
_DRAG_TOLERANCE = 2e-3
# The most that the logarithm of the impedance's determinant may change between frequencies. Across a resonance it
# changes by π, and at this step the trapezoidal rule is good to a tenth of a per cent.
_DETERMINANT_STEP = 0.7


@frozen(eq=False)
class DriftGuess:
    """Drift coefficients for a nominal drag, as Fourier series in the heading. They steer the search for a position."""

    frequencies: Array
    series: Complex

    def of(self, sea: tuple[Waves, ...]) -> Complex:
        """The mean drift, as a series in the vessel's yaw."""
        total, orders = np.zeros(self.series.shape[1:], dtype=complex), np.arange(self.series.shape[1])
        for waves in sea:
            if isinstance(waves, Regular):
                frequencies, variance = np.array([waves.frequency]), np.array([waves.moment(0)])
                headings, shares = np.array([waves.heading]), np.ones(1)
            else:
                frequencies, variance = waves.frequencies, waves.densities * trapezoid_weights(waves.frequencies)
                headings, shares = waves.directions()
            count = len(self.frequencies)
            below, part = np.divmod(np.interp(frequencies, self.frequencies, np.arange(count)), 1)
            cells = np.concatenate([below, below + 1]).astype(np.int64)
            weights = np.bincount(cells, np.concatenate([variance * (1 - part), variance * part]), count + 1)[:count]
            turns = np.exp(1j * np.outer(orders, headings)) @ shares
            total += 2 * np.tensordot(weights, self.series, 1) * turns[:, None]
        return total


def drift_guess(table: Table, rig: MotionMatrices, stiffness: Array, size: float) -> DriftGuess:
    frequencies = table.frequencies[0] + np.ptp(table.frequencies) * np.linspace(0, 1, _GUESS_FREQUENCIES) ** 1.5
    equation, drag = (
        Equation(table, rig, frequencies).stiffened(stiffness),
        rig.strips.drag * np.sqrt(GRAVITY * size) / 30,
    )
    drift = []
    for headings in np.split(2 * np.pi * np.arange(_GUESS_HEADINGS) / _GUESS_HEADINGS, 6):
        loads = equation.loads(headings)
        drift.append(equation.drift(headings, loads[0], equation.motions(loads, drag)))
    series = np.fft.rfft(np.concatenate(drift, axis=1) @ drift_levers(rig), axis=1)[:, :-1] / _GUESS_HEADINGS
    series[:, 1:] *= 2
    return DriftGuess(frequencies, series)


def drift_levers(rig: MotionMatrices) -> Array:
    """From surge, sway and yaw drift to six loads. The far field has no heeling moment: it acts at the waterline."""
    return np.vstack([levers(np.array([0, 0, -rig.point[2]]))[:2], np.eye(6)[5]])


@frozen(eq=False)
class DriftSpectrum:
    """Of one system of waves: by frequency, the variance and its first and second moments of the drift coefficients."""

    frequencies: Array
    moments: Array


@frozen(eq=False, kw_only=True)
class WaveResponse:
    covariance: Array
    rate_covariance: Array
    """Of the six motions and of their speeds, in the irregular waves."""
    regular: Array
    """A covariance for each system of waves that is regular."""
    drag: Array
    mean_drift: Array
    spectra: tuple[DriftSpectrum, ...]
    doubtful: bool


class Responder:
    """Keeps the equations of the frequencies met so far."""

    def __init__(self, table: Table, rig: MotionMatrices) -> None:
        self._table, self._rig = table, rig
        self._equations: dict[bytes, Equation] = {}

    def respond(
        self, sea: tuple[Waves, ...], yaw: float, stiffness: Array, drag: Array | None, doubt: bool
    ) -> WaveResponse:
        """`drag` is a first guess. With `doubt`, it also finds whether unsolved waves could matter."""
        table, rig = self._table, evolve(self._rig, stiffness=self._rig.stiffness + stiffness)
        sea = tuple(evolve(waves, heading=waves.heading - yaw) for waves in sea)
        grids = [
            np.array([waves.frequency]) if isinstance(waves, Regular) else with_edge(waves, table) for waves in sea
        ]
        equations = [self._equation(grid).stiffened(stiffness) for grid in grids]
        while True:
            trains = list(map(Train, equations, sea))
            drag = linearised_drag(rig, trains, None) if drag is None else drag
            drag = settled_drag(rig, trains, drag, _DRAG_TOLERANCE) if drag.any() else drag
            finer = [self._resolved(equation, drag) for equation in equations]
            if all(len(new.frequencies) == len(old.frequencies) for new, old in zip(finer, equations, strict=True)):
                break
            equations = finer
        motions = [train.equation.motions(train.loads, drag) for train in trains]
        covariance, rate, regular, spectra = np.zeros((6, 6)), np.zeros((6, 6)), [], []
        for train, moved in zip(trains, motions, strict=True):
            frequencies = train.equation.frequencies
            squares = ((moved.conj() * train.variance[..., None]).swapaxes(1, 2) @ moved).real
            if train.regular:
                regular.append(squares[0])
            else:
                covariance, rate = covariance + squares.sum(axis=0), rate + np.tensordot(frequencies**2, squares, 1)
            if table.drift is not None:
                drift = np.insert(train.equation.drift(train.headings, train.loads[0], moved), 0, 1, axis=2)
                spectra.append(DriftSpectrum(frequencies, (drift * train.variance[..., None]).swapaxes(1, 2) @ drift))
        in_doubt = doubt and (
            share_outside(sea, 0, table.frequencies[-1]) > 0.5
            or statistics_of(table, rig, trains, motions, drag, np.empty((0, 3))).doubtful.any()
        )
        return WaveResponse(
            covariance=covariance,
            rate_covariance=rate,
            regular=np.reshape(regular, (-1, 6, 6)),
            drag=drag,
            mean_drift=2 * sum((one.moments[:, 0, 1:].sum(axis=0) for one in spectra), np.zeros(3)) @ drift_levers(rig),
            spectra=tuple(spectra),
            doubtful=bool(in_doubt),
        )

    def _equation(self, frequencies: Array) -> Equation:
        if (key := frequencies.tobytes()) not in self._equations:
            self._equations[key] = Equation(self._table, self._rig, frequencies)
        return self._equations[key]

    def _resolved(self, equation: Equation, drag: Array) -> Equation:
        """A determinant is far quicker than the eigenvalues that `resolving` needs, so it is asked first."""
        within = equation.frequencies <= self._table.frequencies[-1]
        sign, size = np.linalg.slogdet(equation.impedance(drag)[within])
        if np.hypot(np.diff(size), np.angle(sign[1:] * sign[:-1].conj())).max(initial=0) <= _DETERMINANT_STEP:
            return equation
        finer = resolving(self._table, equation.rig, equation.frequencies, drag, _DETERMINANT_STEP / 2)
        return equation if len(finer) == len(equation.frequencies) else Equation(self._table, equation.rig, finer)
