"""Low-frequency motion about the mean position, driven by Newman's slowly varying drift and by gusts.

With S(μ) the spectrum of those loads, the covariance of the six motions is

    C = Re ∫ H S Hᴴ dμ,    H = (K − μ² M + i μ B)⁻¹,

and that of their speeds has μ² under the integral. B holds the linearised drag, which depends on the speeds, so the two
are found by iteration.
"""

from typing import NamedTuple

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Complex, Mask, SolverError
from solvers.mooring.exposure import Exposure
from solvers.mooring.weather import THREE_HOURS, Weather, gust_spectrum
from solvers.motions.drag_linearisation import trapezoid_weights
from solvers.motions.equation import MotionMatrices
from solvers.motions.rigid_body import centre_of_mass
from solvers.station_keeping.slow_drag import SlowDrag
from solvers.station_keeping.slow_frequencies import around_spikes, frequency_grid, interpolated
from solvers.station_keeping.wave_response import DriftSpectrum, WaveResponse, drift_levers
from solvers.waves.coefficients import Coefficients, Table, transfer

# Surge, sway and yaw, and their block of a 6 × 6 matrix.
HORIZONTAL = [0, 1, 5]
_PLANE = np.ix_(HORIZONTAL, HORIZONTAL)

# The sea is put into even cells of frequency, which reach some way beyond that below which most of its energy lies.
_CELLS = 512
_MOST_ENERGY = 0.998
_BEYOND_THE_ENERGY = 1.5

# Radiation is tabulated at this many frequencies, from the wave loads' lowest over this number up to their highest.
_RADIATION_FREQUENCIES = 80
_BELOW_THE_TABLE = 100
# In times the highest natural frequency in the plane: how far the motion is summed at least, and the fastest mode
# that counts as a swinging on the mooring.
_SUMMED_UP_TO = 3
_SLOW_MODES_UP_TO = 1.5

# The first guess at the rms speed of the slow motion, as a share of √(g × the hull's size).
_FIRST_SPEED = 1e-3
_DRAG_TOLERANCE = 2e-3
_MOST_ITERATIONS = 80
# Where only the slow motion stirs the water, its speed goes as the drag to the power of −1/2, and this share of a step
# lands on the answer.
_STRIDE_IN_STILL_WATER = 2 / 3
# The stride is halved when a step takes back more than this share of the last.
_REVERSAL = 0.5

# A mode is unstable if it grows faster than this share of its frequency.
_LEAST_GROWTH = 2e-3
# The rms yaw of a vessel that fishtails, past which linear motion means nothing.
_MOST_SWING = np.radians(10)
_FISHTAILS = "the mean position is not stable: the vessel swings to and fro (fishtails) on its mooring"
_TINY = 1e-300


@frozen(eq=False, kw_only=True)
class SlowMotion:
    """The slow motion of one case."""

    covariance: Array
    rate_covariance: Array
    """6 × 6, of the motions and of their speeds."""
    mass: Array
    stiffness: Array
    damping: Array
    """3 × 3, of surge, sway and yaw, about the centre of gravity."""


class ForceSpectrum(NamedTuple):
    """The cross spectra of the drift in surge, sway and yaw, as (frequency, 3, 3), at even steps from zero."""

    frequencies: Array
    densities: Array


def force_spectrum(spectra: tuple[DriftSpectrum, ...]) -> ForceSpectrum:
    """The spectrum of the slowly varying drift in a sea, against the difference frequency μ.

    Newman's approximation gives each pair of waves the mean of their two drift coefficients D, so that

        S_F(μ) = 8 ∫ S(ω) S(ω + μ) D̄ D̄ᵀ dω,    D̄ = (D(ω) + D(ω + μ))/2.

    Multiplied out, that is a sum of correlations of S, S D and S D Dᵀ, which Fourier transforms give.
    """
    step = _cell_width(spectra)
    edges = step * np.arange(_CELLS + 1, dtype=np.float64)
    cells = np.zeros((_CELLS, 4, 4))
    self_beats = np.zeros((3, 3))
    for spectrum in spectra:
        if len(spectrum.frequencies) == 1:
            (moments,) = spectrum.moments
            cells[min(int(spectrum.frequencies[0] / step), _CELLS - 1)] += moments
            self_beats += 4 * moments[0, 0] * moments[1:, 1:]
        else:
            cells += _in_cells(spectrum, edges)

    transformed = np.fft.rfft(cells, 2 * _CELLS, axis=0)
    variance = transformed[:, :1, :1]
    first_moments = transformed[:, 1:, :1]
    second_moments = transformed[:, 1:, 1:]
    products = second_moments * variance.conj() + first_moments * first_moments.conj().swapaxes(1, 2)
    correlations = np.fft.irfft(2 * products.real, axis=0)
    # A regular wave does not beat with itself, and one alone leaves nothing but rounding.
    correlations[0] -= self_beats
    if sum(len(spectrum.frequencies) for spectrum in spectra) == 1:
        correlations[:] = 0
    return ForceSpectrum(edges, 2 * correlations[: _CELLS + 1] / step)


def _cell_width(spectra: tuple[DriftSpectrum, ...]) -> float:
    frequencies = np.concatenate([spectrum.frequencies for spectrum in spectra])
    variances = np.concatenate([spectrum.moments[:, 0, 0] for spectrum in spectra])
    order = np.argsort(frequencies)
    energy_below = np.cumsum(variances[order])
    highest = frequencies[order][np.searchsorted(energy_below, _MOST_ENERGY * energy_below[-1])]
    return _BEYOND_THE_ENERGY * highest / _CELLS


def _in_cells(spectrum: DriftSpectrum, edges: Array) -> Array:
    """The moments of an irregular sea, shared out among cells with other edges."""
    frequencies = spectrum.frequencies
    own_edges = np.concatenate([frequencies[:1], (frequencies[:-1] + frequencies[1:]) / 2, frequencies[-1:]])
    below_each_edge = np.concatenate([np.zeros((1, 4, 4)), np.cumsum(spectrum.moments, axis=0)])
    return np.diff(interpolated(edges, own_edges, below_each_edge), axis=0)


@frozen(eq=False, kw_only=True)
class _Forcing:
    """What drives the slow motion of one case, and the band of frequencies in which it counts."""

    drift: ForceSpectrum | None
    wind_speed: float
    gust_load: Array
    """The six loads of a gust of unit speed."""
    lowest: float
    highest: float

    def frequencies(self, poles: Complex) -> Array:
        spikes = around_spikes(*self.drift) if self.drift else np.empty(0)
        return frequency_grid(poles, spikes, self.lowest, self.highest)

    def spectrum(self, frequencies: Array) -> Array:
        """(frequency, 4, 4): the cross spectra of the three drift loads, and of the gusts' speed."""
        spectrum = np.zeros((len(frequencies), 4, 4))
        if self.drift:
            spectrum[:, :3, :3] = interpolated(frequencies, *self.drift)
        if self.gust_load.any():
            spectrum[:, 3, 3] = gust_spectrum(self.wind_speed, frequencies)
        return spectrum


class _DragSteps:
    """The rows' linear drags, stepped in their logarithms. More drag means less speed, so a full step may overshoot."""

    def __init__(self, first: Array, is_stirred: Mask) -> None:
        self.drag = first
        self._stride = np.where(is_stirred, 1, _STRIDE_IN_STILL_WATER)
        self._last_step = np.zeros(len(first))

    def agrees_with(self, implied: Array) -> bool:
        return bool(np.abs(implied - self.drag).max(initial=0) <= _DRAG_TOLERANCE * self.drag.max(initial=0))

    def towards(self, implied: Array) -> None:
        self._take(np.log((implied + _TINY) / (self.drag + _TINY)))

    def increase(self) -> None:
        self._take(np.ones(len(self.drag)))

    def _take(self, step: Array) -> None:
        weighted_last = self.drag * self._last_step
        if step @ weighted_last < -_REVERSAL * self._last_step @ weighted_last:
            self._stride = self._stride / 2
        self.drag = self.drag * np.exp(self._stride * step)
        self._last_step = step


class SlowDrift:
    """The slow motion of one vessel, in any weather.

    `critical_share` is the damping of surge, sway and yaw as a share of critical, in place of what is computed.
    """

    def __init__(
        self, table: Table, matrices: MotionMatrices, hull: Exposure, size: float, critical_share: float | None
    ) -> None:
        self._matrices = matrices
        self._critical_share = critical_share
        self._frequency_scale = float(np.sqrt(GRAVITY / size))
        self._drag = SlowDrag(matrices, hull)
        self._to_centre = transfer(-centre_of_mass(matrices.mass))

        lowest = table.frequencies[0] / _BELOW_THE_TABLE
        self._radiation_frequencies = np.geomspace(lowest, table.frequencies[-1], _RADIATION_FREQUENCIES)
        coefficients = Coefficients(table, self._radiation_frequencies, matrices.point, matrices.density)
        added_mass = coefficients.added_mass()[0]
        self._mass = matrices.mass + matrices.added_mass + (added_mass + added_mass.T) / 2
        self._radiation = coefficients.damping()

    def motion(
        self, weather: Weather, *, yaw: float, stiffness: Array, wind_load: Array, waves: WaveResponse | None
    ) -> SlowMotion:
        """The slow motion about a mean position, which has a yaw, a 6 × 6 stiffness and six loads of the mean wind."""
        plane_mass = self._in_plane(self._mass)
        plane_stiffness = self._in_plane(stiffness)
        fastest = float(np.sqrt(np.max(np.diag(plane_stiffness) / np.diag(plane_mass), initial=0)))
        linear_damping, gust_load = self._with_wind(weather, wind_load)
        forcing = _Forcing(
            drift=_drift_in(waves),
            wind_speed=weather.wind.speed,
            gust_load=gust_load,
            lowest=2 * np.pi / max(weather.duration, THREE_HOURS),
            highest=max(self._frequency_scale, _SUMMED_UP_TO * fastest),
        )

        current = self._drag.current_speeds(weather.current, yaw)
        in_waves = self._drag.variance_in_waves(waves)
        first_variance = in_waves + (_FIRST_SPEED * GRAVITY / self._frequency_scale) ** 2
        steps = _DragSteps(self._drag.linearised(current, first_variance), is_stirred=in_waves + current > 0)
        is_self_excited = False
        for _ in range(_MOST_ITERATIONS):
            damping = linear_damping + self._drag.damping(steps.drag)
            if self._critical_share is not None:
                damping = self._with_share(damping, self._critical_share, plane_mass, plane_stiffness)
            poles = self._poles(stiffness, damping)
            if self._any_grows(poles[np.abs(poles) <= _SLOW_MODES_UP_TO * fastest], stiffness, damping):
                # The swinging grows until the drag holds it.
                is_self_excited = True
                steps.increase()
                continue
            covariance, rate_covariance = self._covariances(stiffness, damping, forcing, poles)
            implied = self._drag.linearised(current, in_waves + self._drag.variance_in_motion(rate_covariance))
            is_still = not covariance.any() and not is_self_excited
            if is_still or steps.agrees_with(implied):
                break
            steps.towards(implied)
        else:
            raise SolverError(_FISHTAILS if is_self_excited else "the linearisation of the slow drag did not converge")

        if is_self_excited and covariance[5, 5] > _MOST_SWING**2:
            raise SolverError(_FISHTAILS)
        return SlowMotion(
            covariance=covariance,
            rate_covariance=rate_covariance,
            mass=plane_mass,
            stiffness=plane_stiffness,
            damping=self._in_plane(damping),
        )

    def _with_wind(self, weather: Weather, wind_load: Array) -> tuple[Array, Array]:
        """The vessel's linear damping with the wind's, and the load of a unit gust.

        The wind's load F goes as the square of its speed U past the vessel, so a small change of that gives 2F/U.
        """
        push = np.hypot(*wind_load[:2])
        if not push:
            return self._matrices.damping, np.zeros(6)
        speed = weather.wind.speed
        damping = self._matrices.damping + 2 * np.outer(wind_load, wind_load) / (push * speed)
        return damping, 2 * wind_load / speed if weather.gusty else np.zeros(6)

    def _in_plane(self, matrix: Array) -> Array:
        """The part of a 6 × 6 matrix for surge, sway and yaw, about the centre of gravity."""
        return (self._to_centre @ matrix @ self._to_centre.T)[_PLANE]

    def _with_share(self, damping: Array, share: float, plane_mass: Array, plane_stiffness: Array) -> Array:
        """The damping, with that of each mode in the plane replaced by a share ζ of critical, 2ζω for a unit mass."""
        root_mass = np.linalg.cholesky(plane_mass)
        symmetric = (plane_stiffness + plane_stiffness.T) / 2
        for_unit_mass = np.linalg.solve(root_mass, np.linalg.solve(root_mass, symmetric).T)
        frequencies_squared, modes = np.linalg.eigh(for_unit_mass)
        frequencies = np.sqrt(np.maximum(frequencies_squared, 0))
        momenta = root_mass @ modes

        centred = self._to_centre @ damping @ self._to_centre.T
        centred[HORIZONTAL] = 0
        centred[:, HORIZONTAL] = 0
        centred[_PLANE] = 2 * share * (momenta * frequencies) @ momenta.T
        from_centre = np.linalg.inv(self._to_centre)
        return from_centre @ centred @ from_centre.T

    def _poles(self, stiffness: Array, damping: Array) -> Complex:
        """The twelve roots s of det(s² M + s B + K) = 0."""
        system = np.eye(12, k=6)
        system[6:] = -np.linalg.solve(self._mass, np.hstack([stiffness, damping]))
        return np.linalg.eigvals(system).astype(complex)

    def _radiation_at(self, frequencies: Array) -> Array:
        return interpolated(frequencies, self._radiation_frequencies, self._radiation)

    def _any_grows(self, poles: Complex, stiffness: Array, damping: Array) -> bool:
        """Whether any of some modes grows within a storm, even with the waves that it radiates."""
        for pole in poles[poles.real * THREE_HOURS > 1]:
            radiating = self._poles(stiffness, damping + self._radiation_at(np.abs([pole]))[0])
            same_mode = radiating[np.abs(radiating - pole).argmin()]
            if same_mode.real > max(1 / THREE_HOURS, _LEAST_GROWTH * abs(pole)):
                return True
        return False

    def _covariances(self, stiffness: Array, damping: Array, forcing: _Forcing, poles: Complex) -> tuple[Array, Array]:
        """The covariances of the six motions and of their speeds, by the trapezoidal rule."""
        frequencies = forcing.frequencies(poles)
        omega = frequencies[:, None, None]
        impedance = stiffness - omega**2 * self._mass + 1j * omega * (damping + self._radiation_at(frequencies))
        unit_loads = np.vstack([drift_levers(self._matrices), forcing.gust_load]).T
        responses = np.linalg.solve(impedance, np.broadcast_to(unit_loads, (len(frequencies), 6, 4)))

        # S is real, so Re(H S Hᴴ) is the sum of two real products: one of H's real part, and one of its imaginary part.
        parts = np.concatenate([responses.real, responses.imag])
        spectrum = forcing.spectrum(frequencies)
        products = parts @ np.concatenate([spectrum, spectrum]) @ parts.swapaxes(1, 2)
        motion_spectra = products.reshape(2, -1, 36).sum(axis=0)

        weights = trapezoid_weights(frequencies) * [np.ones(len(frequencies)), frequencies**2]
        covariance, rate_covariance = (weights @ motion_spectra).reshape(2, 6, 6)
        return covariance, rate_covariance


def _drift_in(waves: WaveResponse | None) -> ForceSpectrum | None:
    if waves and any(spectrum.moments.any() for spectrum in waves.spectra):
        return force_spectrum(waves.spectra)
    return None
