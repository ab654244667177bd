"""A hanging pipe, the water round it, and its statics. Distances run down from its top."""

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Complex, Pair
from solvers.structures.beams import Beam
from solvers.waves.currents import Stream
from solvers.waves.spectra import Regular

END = -2
"""The freedom that is the deflection of the lower end."""


@frozen(kw_only=True)
class Pipe:
    length: float
    diameter: float
    wall: float
    modulus: float
    density: float
    contents_density: float
    cd: float
    ca: float
    is_clamped: bool
    end_mass: float
    end_weight: float
    """In water."""
    end_drag_area: float

    @property
    def outer_area(self) -> float:
        return np.pi / 4 * self.diameter**2

    @property
    def wall_area(self) -> float:
        return np.pi * self.wall * (self.diameter - self.wall)

    @property
    def bending_stiffness(self) -> float:
        return self.modulus * np.pi / 64 * (self.diameter**4 - (self.diameter - 2 * self.wall) ** 4)

    @property
    def mass_per_metre(self) -> float:
        """That of the wall and the contents, without the added mass."""
        return self.density * self.wall_area + self.contents_density * (self.outer_area - self.wall_area)


@frozen(kw_only=True)
class Water:
    """The water in which a pipe hangs, and the place and slope of its top at rest."""

    density: float
    depth: float
    stream: Stream
    drift_speed: float
    top: float
    """The height from which the pipe hangs."""
    tilt: Pair = (0.0, 0.0)
    """The steady slope of a clamp, from the vessel's heel and trim."""

    def tension(self, pipe: Pipe, down: Array) -> Array:
        """The effective tension at rest."""
        wet_length = pipe.length - np.maximum(down, self.top)
        mass_below = pipe.mass_per_metre * (pipe.length - down)
        return pipe.end_weight + GRAVITY * (mass_below - self.density * pipe.outer_area * wet_length)

    def flow(self, down: Array) -> Array:
        """The steady flow past the pipe, with a last axis of x and y."""
        speeds = self.stream.speeds(self.top - down, self.depth) + self.drift_speed
        return speeds[..., None] * self.stream.direction


@frozen(eq=False)
class Case:
    """A wave, and the motion that the top has in it."""

    wave: Regular
    motion: Complex
    """The complex amplitudes of x, y, z, roll and pitch, with a crest at the pipe at time zero."""


def stiffness_bands(beam: Beam, pipe: Pipe, water: Water) -> Array:
    """The banded matrix ∫ (EI Nᵢ″ Nⱼ″ + T Nᵢ′ Nⱼ′) dx, with the effective tension T at rest."""
    bending = beam.bands(pipe.bending_stiffness, derivative=2)
    return bending + beam.bands(water.tension(pipe, beam.points), derivative=1)


def wet_shares(beam: Beam, surface: Array | float) -> Array:
    """The share of each point's stretch of pipe that lies below a surface, by element, point and level of `surface`."""
    return np.clip((beam.points[..., None] - surface) / beam.weights[..., None] + 0.5, 0, 1)


def steady_load(beam: Beam, pipe: Pipe, water: Water) -> Array:
    """The current's drag, ½ ρ Cd D |u| u on each metre with that on the end, by freedom and horizontal axis."""
    flow = water.flow(beam.points)
    end_flow = water.flow(np.array(pipe.length))
    load = beam.nodal(pipe.cd * pipe.diameter * wet_shares(beam, water.top) * _signed_square(flow))
    load[END] += pipe.end_drag_area * _signed_square(end_flow)
    return water.density / 2 * load


def _signed_square(velocities: Array) -> Array:
    return np.linalg.norm(velocities, axis=-1, keepdims=True) * velocities
