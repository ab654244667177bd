"""What acts on a moored vessel, and its steady loads at any yaw."""

from collections.abc import Sequence

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Complex, Indices, Point
from solvers.mooring.exposure import HEADINGS, REFERENCE_HEIGHT, Exposure
from solvers.waves.spectra import Waves

# The usual length of a storm, in seconds.
THREE_HOURS = 3 * 3600.0
# The order of the three steady loads, wherever they share an axis.
WIND = 0
CURRENT = 1
DRIFT = 2
_NPD_EXPONENT = 0.468


@frozen
class Flow:
    """A steady wind or current."""

    speed: float = 0.0
    heading: float = 0.0
    density: float = 0.0

    @property
    def pressure(self) -> float:
        """The dynamic pressure, ½ρV²."""
        return self.density * self.speed**2 / 2


@frozen
class Force:
    """A force that keeps its direction as the vessel turns."""

    value: Point
    """In earth axes."""
    at: Point
    """In vessel axes."""

    def turned(self, angle: float) -> "Force":
        x, y, z = self.value
        level = complex(x, y) * np.exp(1j * angle)
        return Force(value=(level.real, level.imag, z), at=self.at)


@frozen(eq=False, kw_only=True)
class Weather:
    """The waves, wind, current and forces of one load case. With no arguments, it is a calm."""

    sea: tuple[Waves, ...] = ()
    wind: Flow = Flow()
    gusty: bool = False
    current: Flow = Flow()
    forces: tuple[Force, ...] = ()
    duration: float = THREE_HOURS

    @property
    def heading(self) -> float:
        """The heading of the highest waves; or else of the wind, the current or the forces."""
        if self.sea:
            return max(self.sea, key=lambda waves: waves.moment(0)).heading
        for flow in (self.wind, self.current):
            if flow.speed:
                return flow.heading
        return float(np.angle(sum(complex(*force.value[:2]) for force in self.forces)))

    def turned(self, angle: float) -> "Weather":
        """The same weather, with all of it turned about the vertical."""
        return evolve(
            self,
            sea=tuple(evolve(waves, heading=waves.heading + angle) for waves in self.sea),
            wind=evolve(self.wind, heading=self.wind.heading + angle),
            current=evolve(self.current, heading=self.current.heading + angle),
            forces=tuple(force.turned(angle) for force in self.forces),
        )


def gust_spectrum(speed: float, frequencies: Array) -> Array:
    """The NPD (Frøya) spectrum of the speed along the wind, 10 m up, per rad/s.

    For a one-hour mean speed U in m/s, and f in Hz, it is per Hz

        S = 320 (U/10)² / (1 + xⁿ)^(5/3n),    x = 172 f (U/10)^−0.75,    n = 0.468.
    """
    relative_speed = speed / REFERENCE_HEIGHT
    reduced_frequency = 172 * frequencies / (2 * np.pi) * relative_speed**-0.75
    per_hertz = 320 * relative_speed**2 / (1 + reduced_frequency**_NPD_EXPONENT) ** (5 / (3 * _NPD_EXPONENT))
    return per_hertz / (2 * np.pi)


class SteadyLoads:
    """The steady loads of many cases, about the vessel's reference point, in axes that turn with its yaw."""

    def __init__(self, weathers: Sequence[Weather], wind: Exposure | None, current: Exposure | None) -> None:
        self._exposures = {WIND: wind, CURRENT: current}
        flows = [(weather.wind, weather.current) for weather in weathers]
        self._headings = np.array([(air.heading, water.heading) for air, water in flows])
        self._pressures = np.array([(air.pressure, water.pressure) for air, water in flows])

        forces = np.array([[(force.value, force.at) for force in weather.forces] for weather in weathers])
        forces = forces.reshape(len(weathers), -1, 2, 3)
        self.forces = forces[:, :, 0]
        self.points = forces[:, :, 1]
        """(case, force, 3): the `value` and the `at` of each `Force`."""
        self.drift: Complex = np.zeros((len(weathers), 1, 6), dtype=complex)
        """(case, order, 6): the mean drift as a Fourier series in the yaw ψ, Re Σ cₙ exp(−i n ψ)."""

    def parts(self, cases: Indices, yaws: Array) -> tuple[Array, Array]:
        """The loads of wind, current and drift, as (3, case, 6), and how fast their sum grows with yaw."""
        loads = np.zeros((3, len(cases), 6))
        by_yaw = np.zeros((len(cases), 6))
        for flow, exposure in self._exposures.items():
            if exposure is not None:
                relative_headings = self._headings[cases, flow] - yaws
                loads[flow], by_heading = _flow_loads(exposure, relative_headings, self._pressures[cases, flow])
                by_yaw = by_yaw - by_heading

        orders = np.arange(self.drift.shape[1])
        phases = np.exp(-1j * np.outer(yaws, orders))
        drift_and_slope = (np.stack([phases, -1j * orders * phases], axis=1) @ self.drift[cases]).real
        loads[DRIFT] = drift_and_slope[:, 0]
        return loads, by_yaw + drift_and_slope[:, 1]


def _flow_loads(exposure: Exposure, headings: Array, pressures: Array) -> tuple[Array, Array]:
    """A flow's loads at headings to the vessel, and their slope with the heading, by a central difference."""
    step = HEADINGS[1]
    below, share = np.divmod(headings / step, 1)
    neighbours = below.astype(np.int64) + np.arange(-1, 3)[:, None]
    tabulated = exposure.loads.take(neighbours, axis=0, mode="wrap")
    interpolated = tabulated[:-1] + share[:, None] * (tabulated[1:] - tabulated[:-1])
    step_behind, here, step_ahead = pressures[:, None] * interpolated
    return here, (step_ahead - step_behind) / (2 * step)
