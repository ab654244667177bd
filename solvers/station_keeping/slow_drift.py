"""Low-frequency motion about the mean position, driven by Newman's slowly varying drift and by gusts."""

import math

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Complex, SolverError
from solvers.mooring.exposure import Exposure
from solvers.mooring.weather import Weather, gust_spectrum
from solvers.motions.drag_linearisation import trapezoid_weights
from solvers.motions.equation import MotionMatrices
from solvers.motions.rigid_body import centre_of_mass
from solvers.station_keeping.wave_response import DriftSpectrum, WaveResponse, drift_levers
from solvers.waves.coefficients import Coefficients, Table, transfer

HORIZONTAL = [0, 1, 5]
_PLANE = np.ix_(HORIZONTAL, HORIZONTAL)
_THREE_HOURS = 3 * 3600.0
_CELLS = 512
_MOST_SWING = np.radians(10)
_FISHTAILS = "the mean position is not stable: the vessel swings to and fro (fishtails) on its mooring"
_MOST_ITERATIONS = 80
_AROUND_A_POLE = np.sinh(0.3 * (np.arange(-30, 30) + 0.5))
_erf = np.vectorize(math.erf, otypes=[float])


@frozen(eq=False, kw_only=True)
class SlowMotion:
    covariance: Array
    rate_covariance: Array
    mass: Array
    stiffness: Array
    damping: Array
    """Of surge, sway and yaw, about the centre of gravity."""


def force_spectrum(spectra: tuple[DriftSpectrum, ...]) -> tuple[Array, Array]:
    """Difference frequencies, and the cross spectra of surge, sway and yaw drift at them.

    Newman's approximation gives each pair of waves the mean of their two drift coefficients.
    """
    frequencies = np.concatenate([one.frequencies for one in spectra])
    order = np.argsort(frequencies)
    energy = np.cumsum(np.concatenate([one.moments[:, 0, 0] for one in spectra])[order])
    step = 1.5 * frequencies[order][np.searchsorted(energy, 0.998 * energy[-1])] / _CELLS
    edges = step * np.arange(_CELLS + 1)
    cells, alone = np.zeros((_CELLS, 4, 4)), np.zeros((3, 3))
    for one in spectra:
        if len(one.frequencies) == 1:
            cells[min(int(one.frequencies[0] / step), _CELLS - 1)] += one.moments[0]
            # A regular wave does not beat with itself.
            alone += 4 * one.moments[0, 0, 0] * one.moments[0, 1:, 1:]
            continue
        limits = np.concatenate(
            [one.frequencies[:1], (one.frequencies[:-1] + one.frequencies[1:]) / 2, one.frequencies[-1:]]
        )
        running = np.concatenate([np.zeros((1, 4, 4)), np.cumsum(one.moments, axis=0)])
        cells += np.diff(_interpolated(edges, limits, running), axis=0)
    transformed = np.fft.rfft(cells, 2 * _CELLS, axis=0)
    variance, first, second = transformed[:, :1, :1], transformed[:, 1:, :1], transformed[:, 1:, 1:]
    lagged = np.fft.irfft(2 * (second * variance.conj() + first * first.conj().swapaxes(1, 2)).real, axis=0)
    lagged[0] -= alone
    if len(frequencies) == 1:
        lagged[:] = 0
    return edges, 2 * lagged[: _CELLS + 1] / step


def _interpolated(at: Array, knots: Array, values: Array) -> Array:
    place = np.interp(at, knots, np.arange(len(knots)))
    below = np.minimum(place.astype(np.int64), len(knots) - 2)
    low = values[below]
    return low + (place - below)[:, None, None] * (values[below + 1] - low)


class SlowDrift:
    """`share` is the damping of surge, sway and yaw as a share of critical, in place of what is computed."""

    def __init__(self, table: Table, rig: MotionMatrices, hull: Exposure, size: float, share: float | None) -> None:
        self._rig, self._share, self._band = rig, share, float(np.sqrt(GRAVITY / size))
        self._known = np.geomspace(table.frequencies[0] / 100, table.frequencies[-1], 80)
        found = Coefficients(table, self._known, rig.point, rig.density)
        added = found.added_mass()[0]
        self.mass, self._radiation = rig.mass + rig.added_mass + (added + added.T) / 2, found.damping()
        self._levers = np.vstack([rig.strips.lever, hull.levers])
        counted = ~(hull.is_whole & (np.abs(rig.strips.directions[:, 2]) < 0.9))
        self._drags = np.concatenate([rig.strips.drag * counted, rig.density / 2 * hull.areas])
        self._to_centre = transfer(-centre_of_mass(rig.mass))

    def motion(
        self, weather: Weather, yaw: float, stiffness: Array, wind_load: Array, waves: WaveResponse | None
    ) -> SlowMotion:
        mass, restoring = (self._in_plane(matrix) for matrix in (self.mass, stiffness))
        fastest = float(np.sqrt(np.max(np.diag(restoring) / np.diag(mass), initial=0)))
        band = 2 * np.pi / max(weather.duration, _THREE_HOURS), max(self._band, 3 * fastest)
        steady, gusts = self._rig.damping, np.zeros(6)
        if push := np.hypot(*wind_load[:2]):
            steady = steady + 2 * np.outer(wind_load, wind_load) / (push * weather.wind.speed)
            gusts = 2 * wind_load / weather.wind.speed * weather.gusty
        drift = force_spectrum(waves.spectra) if waves and any(one.moments.any() for one in waves.spectra) else None
        current = weather.current.speed * self._felt(weather.current.heading - yaw)
        stirred = np.zeros(len(self._drags))
        if waves:
            own = self._rig.strips.drag
            stirred[: len(own)] = np.pi / 8 * np.divide(waves.drag, own, out=np.zeros(len(own)), where=own > 0) ** 2

        drag = self._linearised(current, stirred + (1e-3 * GRAVITY / self._band) ** 2)
        # More drag means less speed, so a full step would swing to and fro.
        stride, last, self_excited = np.where(stirred + current > 0, 1, 2 / 3), np.zeros(len(drag)), False
        for _ in range(_MOST_ITERATIONS):
            damping = self._with_share(steady + self._levers.T @ (drag[:, None] * self._levers), mass, restoring)
            poles = self._poles(stiffness, damping)
            if self._swings(poles[np.abs(poles) <= 1.5 * fastest], stiffness, damping):
                # The swinging grows until the drag holds it.
                step, self_excited = np.ones(len(drag)), True
            else:
                frequencies = _grid(poles, _corners(*drift) if drift else np.empty(0), *band)
                covariance, rate = self._covariances(stiffness, damping, frequencies, drift, gusts, weather)
                implied = self._linearised(current, stirred + np.sum(self._levers @ rate * self._levers, axis=1))
                if np.abs(implied - drag).max(initial=0) <= 2e-3 * drag.max(initial=0):
                    break
                if not covariance.any() and not self_excited:
                    break
                step = np.log((implied + 1e-300) / (drag + 1e-300))
            if step @ (drag * last) < -0.5 * last @ (drag * last):
                stride = stride / 2
            drag, last = drag * np.exp(stride * step), step
        else:
            raise SolverError(_FISHTAILS if self_excited else "the linearisation of the slow drag did not converge")
        if self_excited and covariance[5, 5] > _MOST_SWING**2:
            raise SolverError(_FISHTAILS)
        return SlowMotion(
            covariance=covariance, rate_covariance=rate, mass=mass, stiffness=restoring, damping=self._in_plane(damping)
        )

    def _felt(self, heading: float) -> Array:
        """The share of the current's speed that damps each row: all of it in line, and half of it across."""
        along, group = self._levers[:, :2] @ (np.cos(heading), np.sin(heading)), self._rig.strips.group
        whole = np.ones(len(along))
        whole[: len(group)] = np.sqrt(np.bincount(group, along[: len(group)] ** 2)[group]) if len(group) else 0
        return (whole + along**2 / np.maximum(whole, 1e-300)) / 2

    def _swings(self, poles: Complex, stiffness: Array, damping: Array) -> bool:
        """Whether a mode grows within a storm, even with the waves that it radiates."""
        for pole in poles[poles.real * _THREE_HOURS > 1]:
            again = self._poles(stiffness, damping + _interpolated(np.abs([pole]), self._known, self._radiation)[0])
            if again[np.abs(again - pole).argmin()].real > max(1 / _THREE_HOURS, 2e-3 * abs(pole)):
                return True
        return False

    def _in_plane(self, matrix: Array) -> Array:
        return (self._to_centre @ matrix @ self._to_centre.T)[_PLANE]

    def _linearised(self, current: Array, variance: Array) -> Array:
        """The slope of quadratic drag, averaged over a Gaussian speed about the current's."""
        spread = np.sqrt(2 * np.maximum(variance, 1e-30))
        mean_speed = spread / np.sqrt(np.pi) * np.exp(-((current / spread) ** 2))
        return 2 * self._drags * (mean_speed + current * _erf(current / spread) if current.any() else mean_speed)

    def _with_share(self, damping: Array, mass: Array, stiffness: Array) -> Array:
        if self._share is None:
            return damping
        root = np.linalg.cholesky(mass)
        squares, modes = np.linalg.eigh(np.linalg.solve(root, np.linalg.solve(root, (stiffness + stiffness.T) / 2).T))
        centred, back = self._to_centre @ damping @ self._to_centre.T, np.linalg.inv(self._to_centre)
        centred[HORIZONTAL], centred[:, HORIZONTAL] = 0, 0
        centred[_PLANE] = 2 * self._share * (root @ modes * np.sqrt(np.maximum(squares, 0))) @ (root @ modes).T
        return back @ centred @ back.T

    def _poles(self, stiffness: Array, damping: Array) -> Complex:
        system = np.eye(12, k=6)
        system[6:] = -np.linalg.solve(self.mass, np.hstack([stiffness, damping]))
        return np.linalg.eigvals(system).astype(complex)

    def _covariances(
        self,
        stiffness: Array,
        damping: Array,
        frequencies: Array,
        drift: tuple[Array, Array] | None,
        gusts: Array,
        weather: Weather,
    ) -> tuple[Array, Array]:
        omega, spectrum = frequencies[:, None, None], np.zeros((len(frequencies), 4, 4))
        if drift:
            spectrum[:, :3, :3] = _interpolated(frequencies, *drift)
        if gusts.any():
            spectrum[:, 3, 3] = gust_spectrum(weather.wind.speed, frequencies)
        impedance = (
            stiffness
            - omega**2 * self.mass
            + 1j * omega * (damping + _interpolated(frequencies, self._known, self._radiation))
        )
        loads = np.broadcast_to(np.vstack([drift_levers(self._rig), gusts]).T, (len(frequencies), 6, 4))
        moved = np.linalg.solve(impedance, loads)
        parts = np.concatenate([moved.real, moved.imag])
        squares = (parts @ np.concatenate([spectrum, spectrum]) @ parts.swapaxes(1, 2)).reshape(2, -1, 36).sum(axis=0)
        covariance, rate = (trapezoid_weights(frequencies) * [frequencies**0, frequencies**2] @ squares).reshape(
            2, 6, 6
        )
        return covariance, rate


def _corners(frequencies: Array, spectrum: Array) -> Array:
    """Round the spikes of a spectrum, as where two regular waves beat."""
    heights = np.einsum("nii->ni", spectrum)
    sharp = (np.abs(np.diff(heights, 2, axis=0)) > 0.1 * heights.max(axis=0) + 1e-9 * heights.max() + 1e-300).any(
        axis=1
    )
    return (frequencies[1:-1][sharp, None] + frequencies[1] * np.linspace(-1, 1, 9)).ravel()


def _grid(poles: Complex, corners: Array, lowest: float, highest: float) -> Array:
    """Even in the logarithm, and closer round each resonance."""
    ringing = poles[(poles.imag > 0) & (poles.imag < highest)]
    widths = np.maximum(np.abs(ringing.real), 1e-4 * ringing.imag)
    offsets = np.outer(widths, _AROUND_A_POLE)
    near = (ringing.imag[:, None] + offsets)[np.abs(offsets) < 0.4 * ringing.imag[:, None]]
    near = np.concatenate([near, corners])
    return np.union1d(np.geomspace(lowest, highest, 64), near[(near > lowest) & (near < highest)])
