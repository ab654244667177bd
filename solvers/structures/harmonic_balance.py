"""The steady cycle of a hanging pipe in a regular wave, on one mesh.

The deflection y, in two horizontal axes, obeys

    (m + Ca ρ A) ÿ + EI y⁗ − (T y′)′ = (1 + Ca) ρ A du/dt + ½ ρ Cd D |u − ẏ| (u − ẏ),

for the flow u of the wave and the current. It is taken as a sum of harmonics of the wave's frequency. The beam is
solved at each harmonic, the drag is formed at instants through the cycle, and the two are repeated until they agree.
"""

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Complex, SolverError
from solvers.structures.beams import BANDWIDTH, Beam, solve_held
from solvers.structures.pipe import END, Case, Pipe, Water, stiffness_bands, wet_shares
from solvers.waves.dispersion import decay, wavenumber
from solvers.waves.spectra import Regular

_MOST_ITERATIONS = 400
# An iteration that has not settled after a few full steps is swinging, so it then takes only a share of each.
_FULL_STEPS = 10
_RELAXATION = 0.7
# The change at which it has settled: a share of the motion, and a smaller one of the whole deflection.
_MOTION_TOLERANCE = 1e-4
_DEFLECTION_TOLERANCE = 1e-7
# Speeds in m/s whose drag is added to the linear damping, so that it is never zero. The first pass knows no motion yet.
_FIRST_SLIP = 1.0
_LEAST_SLIP = 1e-4


def held_freedoms(pipe: Pipe) -> int:
    """The count of freedoms that the top sets: its deflection, and a clamp's slope."""
    return 2 if pipe.is_clamped else 1


def cycle(beam: Beam, pipe: Pipe, water: Water, case: Case, harmonics: int) -> Complex:
    """The complex amplitudes of the motion, by freedom, harmonic and horizontal axis. Harmonic 0 is the mean."""
    instants = 4 * harmonics + 4
    frequencies = case.wave.frequency * np.arange(harmonics + 1)
    # Both are by harmonic and instant.
    phasors = np.exp(2j * np.pi / instants * np.outer(np.arange(harmonics + 1), np.arange(instants)))
    to_harmonics = phasors.conj() * np.where(frequencies > 0, 2, 1)[:, None] / instants

    fluid = _fluid(beam, pipe, water, case.wave, surface=case.wave.amplitude * phasors[1])
    stiffness = stiffness_bands(beam, pipe, water)
    mass = _mass_bands(beam, pipe, water)
    held = held_freedoms(pipe)
    top = _top_motion(water, case, harmonics)

    state = np.zeros((2 * len(beam.nodes), harmonics + 1, 2), dtype=complex)
    for iteration in range(_MOST_ITERATIONS):
        velocities = (phasors.T @ (1j * frequencies[:, None] * state)).real
        loads, damping = _loads_and_damping(beam, fluid, velocities, _LEAST_SLIP if iteration else _FIRST_SLIP)
        forcing = to_harmonics @ loads
        forcing[:held] = top[:held]
        solved = np.empty_like(state)
        for harmonic, frequency in enumerate(frequencies):
            impedance = stiffness - frequency**2 * mass + 1j * frequency * damping
            solved[:, harmonic] = solve_held(impedance, forcing[:, harmonic], held)
        change = solved - state
        state = solved if iteration < _FULL_STEPS else state + _RELAXATION * change
        if _has_settled(state[::2], change[::2]):
            return state
    raise SolverError("the motion does not settle into a cycle")


@frozen(eq=False, kw_only=True)
class _Fluid:
    """What the water does whatever the pipe's motion. Arrays are by element, point, instant and, for a vector, axis."""

    flow: Array
    inertia_load: Array
    drag_factor: Array
    """The drag on each metre, over the square of the speed."""
    end_flow: Array
    """By instant and axis."""
    end_drag_factor: float


def _fluid(beam: Beam, pipe: Pipe, water: Water, wave: Regular, surface: Complex) -> _Fluid:
    """The water's part in the load. `surface` is the wave's complex elevation at each instant."""
    direction = np.array([np.cos(wave.heading), np.sin(wave.heading)])
    wave_number = wavenumber(wave.frequency, water.depth)

    def flow_and_acceleration(down: Array) -> tuple[Array, Array]:
        horizontal_decay = decay(wave_number, np.minimum(water.top - down, 0), water.depth)[0]
        speed_per_metre = horizontal_decay * GRAVITY * wave_number / wave.frequency
        orbit = speed_per_metre[..., None, None] * np.outer(surface, direction)
        return orbit.real + water.flow(down)[..., None, :], -wave.frequency * orbit.imag

    flow, acceleration = flow_and_acceleration(beam.points)
    end_flow, _ = flow_and_acceleration(np.array(pipe.length))
    wet = wet_shares(beam, water.top - np.maximum(surface.real, 0))
    return _Fluid(
        flow=flow,
        inertia_load=(1 + pipe.ca) * water.density * pipe.outer_area * wet[..., None] * acceleration,
        drag_factor=water.density / 2 * pipe.cd * pipe.diameter * wet,
        end_flow=end_flow,
        end_drag_factor=water.density / 2 * pipe.end_drag_area,
    )


def _mass_bands(beam: Beam, pipe: Pipe, water: Water) -> Array:
    added_mass = pipe.ca * water.density * pipe.outer_area * wet_shares(beam, water.top)[..., 0]
    mass = beam.bands(pipe.mass_per_metre + added_mass, derivative=0)
    mass[BANDWIDTH, END] += pipe.end_mass
    return mass


def _top_motion(water: Water, case: Case, harmonics: int) -> Complex:
    """The top's deflection and slope, each by harmonic and horizontal axis."""
    x, y, _, roll, pitch = case.motion
    top = np.zeros((2, harmonics + 1, 2), dtype=complex)
    top[0, 1] = x, y
    top[1, 1] = -pitch, roll
    top[1, 0] = water.tilt
    return top


def _loads_and_damping(beam: Beam, fluid: _Fluid, velocities: Array, least_slip: float) -> tuple[Array, Array]:
    """The loads, by freedom, instant and axis as `velocities` are, and the banded damping matrix that they include.

    A linear damping on both sides of the equation changes no answer, and makes the iteration converge.
    """
    pipe_velocity = beam.deflections(velocities)
    slip = fluid.flow - pipe_velocity
    drag_over_slip = fluid.drag_factor * np.linalg.norm(slip, axis=-1)
    damping = 2 * drag_over_slip.mean(axis=-1) + least_slip * fluid.drag_factor.mean(axis=-1)
    drag = drag_over_slip[..., None] * slip
    loads = beam.nodal(drag + damping[..., None, None] * pipe_velocity + fluid.inertia_load)
    damping_bands = beam.bands(damping, derivative=0)

    end_slip = fluid.end_flow - velocities[END]
    end_speed = np.linalg.norm(end_slip, axis=-1)
    end_damping = fluid.end_drag_factor * (2 * end_speed.mean() + least_slip)
    loads[END] += fluid.end_drag_factor * end_speed[:, None] * end_slip + end_damping * velocities[END]
    damping_bands[BANDWIDTH, END] += end_damping
    return loads, damping_bands


def _has_settled(deflections: Complex, change: Complex) -> bool:
    motion = deflections[:, 1:]
    allowed = _MOTION_TOLERANCE * np.abs(motion).max() + _DEFLECTION_TOLERANCE * np.abs(deflections).max()
    return bool(np.abs(change).max() <= allowed)
