"""What acts on a moored vessel, and its steady loads at any yaw."""

from collections.abc import Sequence

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Complex, Indices, Point
from solvers.mooring.exposure import HEADINGS, REFERENCE_HEIGHT, Exposure
from solvers.waves.spectra import Waves


@frozen
class Flow:
    speed: float = 0.0
    heading: float = 0.0
    density: float = 0.0

    @property
    def pressure(self) -> float:
        return self.density * self.speed**2 / 2


@frozen
class Force:
    value: Point
    """In earth axes."""
    at: Point
    """In vessel axes."""


@frozen(eq=False, kw_only=True)
class Weather:
    sea: tuple[Waves, ...] = ()
    wind: Flow = Flow()
    gusty: bool = False
    current: Flow = Flow()
    forces: tuple[Force, ...] = ()
    duration: float = 3 * 3600.0

    @property
    def heading(self) -> float:
        """That of the highest waves; or else of the wind, the current or the forces."""
        if self.sea:
            return max(self.sea, key=lambda waves: waves.moment(0)).heading
        for flow in (self.wind, self.current):
            if flow.speed:
                return flow.heading
        return float(np.angle(sum(complex(*force.value[:2]) for force in self.forces)))

    def turned(self, angle: float) -> "Weather":
        def turned_force(force: Force) -> Force:
            flat = complex(*force.value[:2]) * np.exp(1j * angle)
            return Force((flat.real, flat.imag, force.value[2]), force.at)

        return evolve(
            self,
            sea=tuple(evolve(waves, heading=waves.heading + angle) for waves in self.sea),
            wind=evolve(self.wind, heading=self.wind.heading + angle),
            current=evolve(self.current, heading=self.current.heading + angle),
            forces=tuple(map(turned_force, self.forces)),
        )


def gust_spectrum(speed: float, frequencies: Array) -> Array:
    """The NPD (Frøya) spectrum of the speed along the wind, 10 m up, per rad/s."""
    relative = speed / REFERENCE_HEIGHT
    reduced = 172 * frequencies / (2 * np.pi) * relative**-0.75
    return 320 * relative**2 / (1 + reduced**0.468) ** (5 / (3 * 0.468)) / (2 * np.pi)


class SteadyLoads:
    """Of many cases, in axes that turn with the vessel's yaw, about its reference point."""

    def __init__(self, weathers: Sequence[Weather], wind: Exposure | None, current: Exposure | None) -> None:
        self._exposures = wind, current
        flows = [[(flow.heading, flow.pressure) for flow in (weather.wind, weather.current)] for weather in weathers]
        self._headings, self._pressures = np.array(flows).T
        forces = np.array([[(force.value, force.at) for force in weather.forces] for weather in weathers])
        self.forces, self.points = forces.reshape(len(weathers), -1, 2, 3).transpose(2, 0, 1, 3)
        self.drift: Complex = np.zeros((len(weathers), 1, 6), dtype=complex)
        """A Fourier series in the yaw."""

    def parts(self, which: Indices, yaws: Array) -> tuple[Array, Array]:
        """The loads of wind, current and drift, and the rate at which their sum changes with yaw."""
        loads, rate, step = np.zeros((3, len(which), 6)), np.zeros((len(which), 6)), HEADINGS[1]
        for index, exposure in enumerate(self._exposures):
            if exposure is not None:
                below, share = np.divmod((self._headings[index, which] - yaws) / step, 1)
                near = exposure.loads.take(below.astype(np.int64) + np.arange(-1, 3)[:, None], axis=0, mode="wrap")
                between = near[:-1] + share[:, None] * (near[1:] - near[:-1])
                behind, here, ahead = self._pressures[index, which, None] * between
                loads[index], rate = here, rate - (ahead - behind) / (2 * step)
        orders = np.arange(self.drift.shape[1])
        turns = np.exp(-1j * np.outer(yaws, orders))
        loads[2], slope = (np.stack([turns, -1j * orders * turns], axis=1) @ self.drift[which]).real.swapaxes(0, 1)
        return loads, rate + slope
