"""A pipe that hangs from a moving point, in a regular wave on a current. Distances run down from its top."""

from typing import NamedTuple

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, SolverError
from solvers.numerics.splines import trigonometric_weights
from solvers.structures.beams import Beam, cantilever_modes, solve_held, square_matrix
from solvers.structures.harmonic_balance import cycle, held_freedoms
from solvers.structures.pipe import END, Case, Pipe, Water, steady_load, stiffness_bands
from solvers.waves.dispersion import wavenumber
from solvers.waves.spectra import Regular

__all__ = ["Case", "Pipe", "Refinement", "Response", "Water", "alone", "at_worst_phase", "offset_by_modes", "response"]

CONVERGED = 0.005
"""The share by which the stress may change in the last refinement."""
_COARSE_HARMONICS = 5
_FINENESSES = (1, 2, 4, 8)
"""The multiples of the coarse counts of elements and harmonics that are tried in turn."""
_FINENESS_FOR_MODES = 4
_FEWEST_ELEMENTS = 24
_MOST_COARSE_NODES = 500
_MOST_ELEMENTS_IN_A_LENGTH = 1e5
_SURFACE_ELEMENT = 0.15
"""The size of an element at the surface, in the depths over which the wave's flow falls by e."""
_RESOLVED_HARMONIC = 3
"""The highest whose waves along the pipe the coarse mesh follows."""
_RESONANT = 0.2
"""The top's heave over the end's, below which the pipe is taken to be at resonance along its length."""
_TENSION_NOISE = 1e-9
_TRIED_PHASES = 6
_SEARCHED_PHASES = np.radians(np.arange(0, 360, 5))
_PHASES_OF_A_CYCLE = np.radians(np.arange(0, 360, 2))


class Refinement(NamedTuple):
    """A row of the table of convergence."""

    elements: int
    harmonics: int
    top_stress: float
    greatest_stress: float


@frozen(eq=False, kw_only=True)
class Response:
    """The pipe's response through one cycle. Arrays are by node, and offsets are from below the top's mean place."""

    down: Array
    steady: Array
    """The offset in the current alone."""
    greatest: Array
    """The greatest offset."""
    tension: Array
    swing: Array
    """The amplitude of the tension."""
    stress: Array
    top_moment: float
    end_amplitude: float
    slope: float
    """The greatest anywhere."""
    steps: tuple[Refinement, ...] = ()
    error: float = 0.0
    """The share by which the stress changed in the last refinement."""


def response(pipe: Pipe, water: Water, case: Case) -> Response:
    """The response, with elements and harmonics doubled until the stress settles."""
    steps: list[Refinement] = []
    for fineness in _FINENESSES:
        harmonics = _COARSE_HARMONICS * fineness
        latest = _response_on(_mesh(pipe, water, case.wave, fineness), pipe, water, case, harmonics)
        steps.append(
            Refinement(
                elements=len(latest.down) - 1,
                harmonics=harmonics,
                top_stress=float(latest.stress[0]),
                greatest_stress=float(latest.stress.max()),
            )
        )
        if len(steps) > 1:
            error = _change_in_stress(steps[-2], steps[-1])
            if error <= CONVERGED:
                return evolve(latest, steps=tuple(steps), error=error)
    raise SolverError("the stress does not converge as the elements are made smaller")


def _change_in_stress(coarse: Refinement, fine: Refinement) -> float:
    ratios = np.divide((coarse.top_stress, coarse.greatest_stress), (fine.top_stress, fine.greatest_stress))
    return float(np.abs(ratios - 1).max())


def alone(pipe: Pipe, water: Water, case: Case) -> tuple[Response, ...]:
    """The response at the case's own phase, in the form that `at_worst_phase` gives."""
    return (response(pipe, water, case),)


def at_worst_phase(pipe: Pipe, water: Water, case: Case) -> tuple[Response, ...]:
    """The responses at the phases of the top's motion that give most stress and most offset.

    A few phases are solved on the coarse mesh, and the worst are found by interpolating between them.
    """
    beam = _mesh(pipe, water, case.wave, fineness=1)
    stresses_and_offsets = []
    for shift in np.exp(2j * np.pi * np.arange(_TRIED_PHASES) / _TRIED_PHASES):
        trial = _response_on(beam, pipe, water, Case(case.wave, case.motion * shift), _COARSE_HARMONICS)
        stresses_and_offsets.append((trial.stress.max(), trial.greatest[-1]))
    interpolated = trigonometric_weights(_TRIED_PHASES, _SEARCHED_PHASES) @ stresses_and_offsets
    worst_phases = _SEARCHED_PHASES[np.unique(interpolated.argmax(axis=0))]
    return tuple(response(pipe, water, Case(case.wave, case.motion * shift)) for shift in np.exp(1j * worst_phases))


def offset_by_modes(pipe: Pipe, water: Water, count: int) -> float:
    """The end's offset in the current, with the pipe held to the shapes Φ of a cantilever's first modes.

    It solves Φᵀ K Φ q = Φᵀ f, as Qin does for a riser during installation.
    """
    beam = _mesh(pipe, water, None, _FINENESS_FOR_MODES)
    modes = cantilever_modes(beam.nodes, count)
    stiffness = modes.T @ square_matrix(stiffness_bands(beam, pipe, water)) @ modes
    amplitudes = np.linalg.solve(stiffness, modes.T @ steady_load(beam, pipe, water))
    return float(np.linalg.norm(modes[END] @ amplitudes))


def _mesh(pipe: Pipe, water: Water, wave: Regular | None, fineness: int) -> Beam:
    """The coarse mesh, with each element cut into `fineness` equal ones."""
    coarse = _coarse_nodes(pipe, water, wave)
    places = np.arange((len(coarse) - 1) * fineness + 1) / fineness
    return Beam(np.interp(places, np.arange(len(coarse)), coarse))


def _coarse_nodes(pipe: Pipe, water: Water, wave: Regular | None) -> Array:
    """Nodes that lie close where the pipe bends at its ends, and where the waves act."""
    # At the top, the surface and the end. It is straight between those.
    tension = water.tension(pipe, np.array([0, max(water.top, 0), pipe.length]))
    if tension[:2].min() <= 0 or tension[2] < 0:
        raise SolverError("the pipe is buoyant, so it does not hang", "add weight at its end")
    # Bending dies away from a clamp over √(EI / T).
    size_at_top = np.sqrt(pipe.bending_stiffness / tension.max()) / 4
    longest = pipe.length / _FEWEST_ELEMENTS
    size_at_surface = longest
    if wave and wave.amplitude:
        size_at_surface = _SURFACE_ELEMENT / float(wavenumber(wave.frequency, water.depth))
        inertia = pipe.mass_per_metre + pipe.ca * water.density * pipe.outer_area
        frequency = _RESOLVED_HARMONIC * wave.frequency
        # The length of one radian of a wave that runs along the pipe.
        as_a_string = np.sqrt(tension.mean() / inertia) / frequency
        as_a_beam = (pipe.bending_stiffness / inertia / frequency**2) ** 0.25
        longest = min(longest, max(as_a_string, as_a_beam))

    nodes = [0.0]
    while nodes[-1] < pipe.length:
        down = nodes[-1]
        # The elements grow with the distance from each of the three places.
        from_top = size_at_top + down / 4
        from_end = 3 * size_at_top + (pipe.length - down) / 2
        from_surface = size_at_surface + abs(down - water.top) / 5
        size = min(longest, from_top, from_end, from_surface)
        nodes.append(down + max(size, pipe.length / _MOST_ELEMENTS_IN_A_LENGTH))
    if len(nodes) > _MOST_COARSE_NODES:
        raise SolverError("the pipe is too long and slack for waves this short")
    return np.array(nodes) * pipe.length / nodes[-1]


def _axial_swing(pipe: Pipe, case: Case, down: Array) -> Array:
    """The amplitude of the tension in an undamped elastic rod, with a mass M at its end and a heave Z at its top.

    It is |Z EA κ sin θ(x) / cos θ(0)|, with κ = ω √(ρ / E) and θ(x) = κ (L − x) + atan(M ω² / EA κ). The contents slide
    freely.
    """
    heave = case.motion[2]
    frequency = case.wave.frequency
    axial_stiffness = pipe.modulus * pipe.wall_area
    wave_number = frequency * np.sqrt(pipe.density / pipe.modulus)
    end_phase = np.arctan(pipe.end_mass * frequency**2 / (axial_stiffness * wave_number))
    phases = wave_number * (pipe.length - down) + end_phase
    if abs(heave) and abs(np.cos(phases[0])) < _RESONANT * np.cos(phases[-1]):
        raise SolverError(
            "the pipe is at resonance along its length, where only damping, which is not known, limits it"
        )
    return np.abs(heave * axial_stiffness * wave_number * np.sin(phases) / np.cos(phases[0]))


def _steady_offsets(beam: Beam, pipe: Pipe, water: Water) -> Array:
    """The offset of each node in the current alone."""
    held = held_freedoms(pipe)
    load = steady_load(beam, pipe, water)
    load[:held] = np.array([(0.0, 0.0), water.tilt])[:held]
    state = solve_held(stiffness_bands(beam, pipe, water), load, held)
    return np.linalg.norm(state[::2], axis=-1)


def _response_on(beam: Beam, pipe: Pipe, water: Water, case: Case, harmonics: int) -> Response:
    """The response on one mesh. Its stress is T / A + E (D / 2) |y″|, with each term at its greatest in the cycle."""
    amplitudes = cycle(beam, pipe, water, case, harmonics)
    # By freedom, phase and horizontal axis.
    history = (np.exp(1j * np.outer(_PHASES_OF_A_CYCLE, np.arange(harmonics + 1))) @ amplitudes).real
    curvature = np.linalg.norm(beam.curvatures(history), axis=-1).max(axis=1)
    if not pipe.is_clamped:
        curvature[0] = 0
    tension = water.tension(pipe, beam.nodes)
    swing = _axial_swing(pipe, case, beam.nodes)
    if (swing > tension + _TENSION_NOISE * tension[0]).any():
        raise SolverError("the heave of the top puts the pipe in compression, so it may buckle")
    end_travel = np.linalg.norm(history[END] - history[END, :, None], axis=-1).max()
    return Response(
        down=beam.nodes,
        steady=_steady_offsets(beam, pipe, water),
        greatest=np.linalg.norm(history[::2], axis=-1).max(axis=1),
        tension=tension,
        swing=swing,
        stress=(tension + swing) / pipe.wall_area + pipe.modulus * pipe.diameter / 2 * curvature,
        top_moment=float(pipe.bending_stiffness * curvature[0]),
        end_amplitude=float(end_travel / 2),
        slope=float(np.linalg.norm(history[1::2], axis=-1).max()),
    )
