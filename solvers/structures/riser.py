"""A pipe that hangs from a moving point, in a regular wave on a current. Distances run down from its top."""

import numpy as np
from attrs import evolve, frozen

from solvers.common import GRAVITY, Array, Complex, Pair, SolverError
from solvers.numerics.splines import trigonometric_weights
from solvers.structures.beams import Beam, cantilever_modes, held, whole
from solvers.waves.currents import Stream
from solvers.waves.dispersion import decay, wavenumber
from solvers.waves.spectra import Regular

CONVERGED = 0.005
_HARMONICS, _FINEST, _MOST_ITERATIONS = 5, 4, 400
_RESONANT = 0.2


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
    end_drag_area: float

    @property
    def outer(self) -> float:
        return np.pi / 4 * self.diameter**2

    @property
    def steel(self) -> float:
        return np.pi * self.wall * (self.diameter - self.wall)

    @property
    def bending(self) -> float:
        return self.modulus * np.pi / 64 * (self.diameter**4 - (self.diameter - 2 * self.wall) ** 4)

    @property
    def mass(self) -> float:
        return self.density * self.steel + self.contents_density * (self.outer - self.steel)


@frozen(kw_only=True)
class Water:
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
        wet = pipe.length - np.maximum(down, self.top)
        return pipe.end_weight + GRAVITY * (pipe.mass * (pipe.length - down) - self.density * pipe.outer * wet)

    def flow(self, down: Array) -> Array:
        speeds = self.stream.speeds(self.top - down, self.depth) + self.drift_speed
        return speeds[..., None] * self.stream.direction


@frozen(eq=False)
class Case:
    wave: Regular
    motion: Complex
    """Of the top: x, y, z, roll and pitch, with a crest at the pipe at time zero."""


@frozen(eq=False, kw_only=True)
class Response:
    """At each node."""

    down: Array
    steady: Array
    greatest: Array
    """These two are offsets from below the top's mean place."""
    tension: Array
    swing: Array
    """The amplitude of the tension."""
    stress: Array
    top_moment: float
    end_amplitude: float
    slope: float
    steps: tuple[tuple[int, int, float, float], ...] = ()
    """The elements, harmonics, stress at the top and greatest stress of each refinement."""
    error: float = 0.0


def _mesh(pipe: Pipe, water: Water, wave: Regular | None, fineness: int) -> Beam:
    """Fine where the pipe bends at its ends, and where the waves act."""
    tension = water.tension(pipe, np.array([0, max(water.top, 0), pipe.length]))
    if tension[:2].min() <= 0 or tension[2] < 0:
        raise SolverError("the pipe is buoyant, so it does not hang", "add weight at its end")
    first, longest = np.sqrt(pipe.bending / tension.max()) / 4, pipe.length / 24
    near_surface = longest
    if wave and wave.amplitude:
        near_surface = 0.15 / float(wavenumber(wave.frequency, water.depth))
        inertia, frequency = pipe.mass + pipe.ca * water.density * pipe.outer, 3 * wave.frequency
        longest = min(
            longest,
            max(np.sqrt(tension.mean() / inertia) / frequency, (pipe.bending / inertia / frequency**2) ** 0.25),
        )
    nodes = [0.0]
    while (down := nodes[-1]) < pipe.length:
        sizes = first + down / 4, 3 * first + (pipe.length - down) / 2, near_surface + abs(down - water.top) / 5
        nodes.append(down + max(min(longest, *sizes), pipe.length / 1e5))
    if len(nodes) > 500:
        raise SolverError("the pipe is too long and slack for waves this short")
    coarse = np.array(nodes) * pipe.length / nodes[-1]
    return Beam(np.interp(np.arange((len(nodes) - 1) * fineness + 1) / fineness, np.arange(len(nodes)), coarse))


def _stiffness(beam: Beam, pipe: Pipe, water: Water) -> Array:
    return beam.bands(pipe.bending, 2) + beam.bands(water.tension(pipe, beam.points), 1)


def _wet(beam: Beam, level: Array | float) -> Array:
    """The share of each point's stretch of pipe that lies below a surface, which is measured down from the top."""
    return np.clip((beam.points[..., None] - level) / beam.weights[..., None] + 0.5, 0, 1)


def _steady_load(beam: Beam, pipe: Pipe, water: Water) -> Array:
    flow, end = water.flow(beam.points), water.flow(np.array(pipe.length))
    load = beam.nodal(pipe.cd * pipe.diameter * _wet(beam, water.top) * _squared(flow))
    load[-2] += pipe.end_drag_area * _squared(end)
    return water.density / 2 * load


def _squared(speeds: Array) -> Array:
    return np.linalg.norm(speeds, axis=-1, keepdims=True) * speeds


def offset_by_modes(pipe: Pipe, water: Water, count: int) -> float:
    """The end's offset in the current, with the pipe held to the shapes of a cantilever's first modes."""
    beam = _mesh(pipe, water, None, 4)
    modes = cantilever_modes(beam.nodes, count)
    stiffness = modes.T @ whole(_stiffness(beam, pipe, water)) @ modes
    return float(np.linalg.norm(modes[-2] @ np.linalg.solve(stiffness, modes.T @ _steady_load(beam, pipe, water))))


def response(pipe: Pipe, water: Water, case: Case) -> Response:
    """Elements and harmonics are doubled until the stress settles."""
    steps, fineness = [], 1
    while True:
        found = _periodic(_mesh(pipe, water, case.wave, fineness), pipe, water, case, _HARMONICS * fineness)
        steps.append((len(found.down) - 1, _HARMONICS * fineness, float(found.stress[0]), float(found.stress.max())))
        if fineness > 1 and (error := np.abs(np.divide(steps[-2][2:], steps[-1][2:]) - 1).max()) <= CONVERGED:
            return evolve(found, steps=tuple(steps), error=float(error))
        if (fineness := 2 * fineness) > 2 * _FINEST:
            raise SolverError("the stress does not converge as the elements are made smaller")


def alone(pipe: Pipe, water: Water, case: Case) -> tuple[Response, ...]:
    return (response(pipe, water, case),)


def at_worst_phase(pipe: Pipe, water: Water, case: Case) -> tuple[Response, ...]:
    """The phases of the top's motion that give most stress and most offset, from a search on the coarse mesh."""
    beam, tried = _mesh(pipe, water, case.wave, 1), np.exp(2j * np.pi * np.arange(6) / 6)
    found = [_periodic(beam, pipe, water, Case(case.wave, case.motion * turn), _HARMONICS) for turn in tried]
    phases = np.radians(np.arange(0, 360, 5))
    between = trigonometric_weights(len(tried), phases) @ [(one.stress.max(), one.greatest[-1]) for one in found]
    turns = np.exp(1j * phases[np.unique(between.argmax(axis=0))])
    return tuple(response(pipe, water, Case(case.wave, case.motion * turn)) for turn in turns)


def _axial_swing(pipe: Pipe, case: Case, down: Array) -> Array:
    """Of an undamped elastic rod with a mass at its end. The contents slide freely."""
    stiffness, frequency = pipe.modulus * pipe.steel, case.wave.frequency
    number = frequency * np.sqrt(pipe.density / pipe.modulus)
    phases = number * (pipe.length - down) + np.arctan(pipe.end_mass * frequency**2 / (stiffness * number))
    if abs(case.motion[2]) and abs(np.cos(phases[0])) < _RESONANT * np.cos(phases[-1]):
        raise SolverError(
            "the pipe is at resonance along its length, where only damping, which is not known, limits it"
        )
    return np.abs(case.motion[2] * stiffness * number * np.sin(phases) / np.cos(phases[0]))


def _periodic(beam: Beam, pipe: Pipe, water: Water, case: Case, harmonics: int) -> Response:
    """By harmonic balance: the beam is solved at each harmonic, and the drag is formed in time."""
    from scipy.linalg import solve_banded

    wave, fixed, count = case.wave, 1 + pipe.is_clamped, 4 * harmonics + 4
    frequencies = wave.frequency * np.arange(harmonics + 1)
    turns = np.exp(2j * np.pi / count * np.outer(np.arange(harmonics + 1), np.arange(count)))
    analysis = turns.conj() * np.where(frequencies > 0, 2, 1)[:, None] / count
    way, k = np.array([np.cos(wave.heading), np.sin(wave.heading)]), wavenumber(wave.frequency, water.depth)
    surface = wave.amplitude * turns[1]

    def flow_at(down: Array) -> tuple[Array, Array]:
        level = decay(k, np.minimum(water.top - down, 0), water.depth)[0] * GRAVITY * k / wave.frequency
        orbit = level[..., None, None] * np.outer(surface, way)
        return orbit.real + water.flow(down)[..., None, :], -wave.frequency * orbit.imag

    (flow, acceleration), (end_flow, _) = flow_at(beam.points), flow_at(np.array(pipe.length))
    wet = _wet(beam, water.top - np.maximum(surface.real, 0))
    drag, end_drag = water.density / 2 * pipe.cd * pipe.diameter * wet, water.density / 2 * pipe.end_drag_area
    inertia = (1 + pipe.ca) * water.density * pipe.outer * wet[..., None] * acceleration
    stiffness = _stiffness(beam, pipe, water)
    mass = beam.bands(pipe.mass + pipe.ca * water.density * pipe.outer * _wet(beam, water.top)[..., 0], 0)
    mass[3, -2] += pipe.end_mass

    top = np.zeros((2, harmonics + 1, 2), dtype=complex)
    top[:, 1] = case.motion[:2], (-case.motion[4], case.motion[3])
    top[1, 0] = water.tilt
    state = np.zeros((2 * len(beam.nodes), harmonics + 1, 2), dtype=complex)
    for iteration in range(_MOST_ITERATIONS):
        speeds = (turns.T @ (1j * frequencies[:, None] * state)).real
        own = beam.deflections(speeds)
        slip, end_slip = flow - own, end_flow - speeds[-2]
        sizes, end_sizes = np.linalg.norm(slip, axis=-1), np.linalg.norm(end_slip, axis=-1)
        # A linear damping on both sides of the equation changes no answer, and makes the iteration converge.
        least = 1.0 if not iteration else 1e-4
        damping = 2 * (drag * sizes).mean(axis=-1) + least * drag.mean(axis=-1)
        end_damping = end_drag * (2 * end_sizes.mean() + least)
        loads = beam.nodal((drag * sizes)[..., None] * slip + damping[..., None, None] * own + inertia)
        loads[-2] += end_drag * end_sizes[:, None] * end_slip + end_damping * speeds[-2]
        forcing, resistance = analysis @ loads, beam.bands(damping, 0)
        forcing[:fixed] = top[:fixed]
        resistance[3, -2] += end_damping
        solved = np.stack(
            [
                solve_banded((3, 3), held(stiffness - w**2 * mass + 1j * w * resistance, fixed), forcing[:, n])
                for n, w in enumerate(frequencies)
            ],
            axis=1,
        )
        change, state = solved - state, solved if iteration < 10 else state + 0.7 * (solved - state)
        if np.abs(change[::2]).max() <= 1e-4 * np.abs(state[::2, 1:]).max() + 1e-7 * np.abs(state[::2]).max():
            break
    else:
        raise SolverError("the motion does not settle into a cycle")

    steady = _steady_load(beam, pipe, water)
    steady[:fixed] = top[:fixed, 0].real
    history = (np.exp(1j * np.outer(np.radians(np.arange(0, 360, 2)), np.arange(harmonics + 1))) @ state).real
    curvature = np.linalg.norm(beam.curvatures(history), axis=-1).max(axis=1)
    curvature[0] *= pipe.is_clamped
    tension, swing = water.tension(pipe, beam.nodes), _axial_swing(pipe, case, beam.nodes)
    if (swing > tension + 1e-9 * tension[0]).any():
        raise SolverError("the heave of the top puts the pipe in compression, so it may buckle")
    return Response(
        down=beam.nodes,
        steady=np.linalg.norm(solve_banded((3, 3), held(stiffness, fixed), steady)[::2], axis=-1),
        greatest=np.linalg.norm(history[::2], axis=-1).max(axis=1),
        tension=tension,
        swing=swing,
        stress=(tension + swing) / pipe.steel + pipe.modulus * pipe.diameter / 2 * curvature,
        top_moment=float(pipe.bending * curvature[0]),
        end_amplitude=float(np.linalg.norm(history[-2] - history[-2, :, None], axis=-1).max() / 2),
        slope=float(np.linalg.norm(history[1::2], axis=-1).max()),
    )
