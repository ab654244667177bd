"""Morison loads on fixed members, through one period of a linear wave on a current."""

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Pair
from solvers.motions.morison import Slender
from solvers.waves.currents import Stream
from solvers.waves.dispersion import decay, wavenumber
from solvers.waves.spectra import Regular

PHASES = np.radians(np.arange(-180, 181.0, 2))
"""Those of the wave at which loads are given. The first and the last are the same instant."""
_STRIPS_IN_A_WAVE = 300
_FEWEST_STRIPS = 40
_MOST_STRIPS = 4000
_LEAST_DEPTH_IN_WAVES = 0.2
"""In a longer wave the strips follow the depth, so that they still resolve the current's profile."""
_TINY = 1e-9
"""Keeps a level member, or a trough at the seabed, from dividing by zero."""


@frozen(kw_only=True)
class Site:
    depth: float
    density: float
    stream: Stream
    stretching: str
    centre: Pair
    """Moments are about the seabed here, and a crest is here at a phase of zero."""


@frozen(eq=False, kw_only=True)
class MemberForces:
    """The loads on each member. Forces and moments are by member, phase and axis."""

    forces: Array
    moments: Array
    surface_speeds: Array
    """The greatest speed of the wave at each member."""


@frozen(eq=False, kw_only=True)
class _Strips:
    """Equal strips of the part of a member that the water can reach."""

    places: Array
    """Their middles, by strip and axis, from the site's centre."""
    along: Array
    """The member's direction, which does not point down."""
    total_length: float


def loads(members: tuple[Slender, ...], wave: Regular, site: Site) -> MemberForces:
    """Morison's load on each member, at each of `PHASES`.

    Each metre bears ρ (1 + Ca) (π D²/4) du/dt + ½ ρ Cd D |u| u, after Morison, O'Brien, Johnson and Schaaf (1950).
    Here u is the part across the member of the flow of a linear wave and the current together.
    """
    forces, moments, speeds = zip(*(_on_member(member, wave, site) for member in members), strict=True)
    return MemberForces(forces=np.array(forces), moments=np.array(moments), surface_speeds=np.array(speeds))


def _strips_of(member: Slender, site: Site, top: float, wave_number: float) -> _Strips | None:
    """The member's strips between the seabed and the height `top`, or None if it lies outside."""
    depth = site.depth
    low, high = np.array(sorted([member.start, member.end], key=lambda end: end[2])) - (*site.centre, 0)
    along = (high - low) / np.linalg.norm(high - low)
    if low[2] > top or high[2] < -depth:
        return None
    if low[2] < -depth:
        low = low + along * (-depth - low[2]) / along[2]
    if high[2] > top:
        high = high + along * (top - high[2]) / along[2]
    length = float(np.linalg.norm(high - low))
    waves_along = length * max(wave_number / (2 * np.pi), _LEAST_DEPTH_IN_WAVES / depth)
    count = int(np.clip(_STRIPS_IN_A_WAVE * waves_along, _FEWEST_STRIPS, _MOST_STRIPS))
    places = low + np.outer((np.arange(count) + 0.5) / count, high - low)
    return _Strips(places=places, along=along, total_length=length)


def _on_member(member: Slender, wave: Regular, site: Site) -> tuple[Array, Array, float]:
    """The force and the moment on one member, by phase and axis, and the wave's greatest speed on it."""
    depth = site.depth
    wave_number = wavenumber(wave.frequency, depth)
    crest = 0.0 if site.stretching == "still_water" else wave.amplitude
    strips = _strips_of(member, site, crest, float(wave_number))
    if strips is None:
        return np.zeros((len(PHASES), 3)), np.zeros((len(PHASES), 3)), 0.0
    count = len(strips.places)

    # The wave, by phase and strip.
    wave_direction = np.array([np.cos(wave.heading), np.sin(wave.heading), 0])
    angle = PHASES[:, None] - wave_number * (strips.places @ wave_direction)
    cosine = np.cos(angle)
    sine = np.sin(angle)
    surface = crest * cosine
    z = strips.places[:, 2]
    strip_height = max(strips.along[2] * strips.total_length / count, _TINY)
    wet_share = np.clip((surface - z) / strip_height + 0.5, 0, 1)
    if site.stretching == "wheeler":
        z = (z - surface) / np.maximum(1 + surface / depth, _TINY)
    surface_speed = wave.amplitude * GRAVITY * wave_number / wave.frequency
    horizontal, vertical = np.multiply(decay(wave_number, np.minimum(z, 0), depth), surface_speed)

    # The wave's two directions and the current's, each without its part along the member.
    directions = np.array([wave_direction, (0, 0, 1), (*site.stream.direction, 0)])
    across = directions @ (np.eye(3) - np.outer(strips.along, strips.along))
    speeds = np.broadcast_arrays(horizontal * cosine, -vertical * sine, site.stream.speeds(z, depth))
    velocity = np.stack(speeds, -1) @ across
    acceleration = -wave.frequency * np.stack([horizontal * sine, vertical * cosine], -1) @ across[:2]

    inertia = (1 + (member.ca or 0)) * np.pi / 4 * member.diameter**2 * acceleration
    drag = member.cd * member.diameter / 2 * np.linalg.norm(velocity, axis=-1, keepdims=True) * velocity
    forces = site.density * strips.total_length / count * wet_share[..., None] * (inertia + drag)
    arms = strips.places + np.array([0, 0, depth])
    return forces.sum(axis=1), np.cross(arms, forces).sum(axis=1), float(horizontal.max())


def greatest(values: Array) -> float:
    """The peak of values at `PHASES`, from a parabola through the highest and its neighbours."""
    cycle = values[:-1]
    before, highest, after = cycle.take(cycle.argmax() + np.arange(-1, 2), mode="wrap")
    bend = 2 * highest - before - after
    if bend > 0:
        return float(highest + (after - before) ** 2 / (8 * bend))
    return float(highest)
