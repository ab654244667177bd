"""Slender parts, cut into strips for Morison's equation.

Across a member of diameter D and section A, where the water's speed is u and its own is v, the load on a metre is

    ρ (1 + Ca) A u′ - ρ Ca A v′ + ½ ρ Cd D (u - v) |u - v|.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from attrs import evolve, frozen

from solvers.common import GRAVITY, Array, Complex, Indices, Point
from solvers.geometry.sections import stretches_outside
from solvers.geometry.solid import Solid
from solvers.motions.rigid_body import Pose
from solvers.waves.dispersion import decay, elevation, wavenumber

_FEWEST_STRIPS = 4
_MOST_STRIPS = 40


@frozen(kw_only=True)
class Slender:
    """A round member, or a part of the hull that feels drag, in vessel axes."""

    start: Point
    end: Point
    diameter: float
    cd: float
    end_cd: float = 0.0
    ca: float | None = None
    """None for a part of the hull, whose inertia the panels give."""


@frozen(eq=False, kw_only=True)
class _Row:
    """One row of `Strips`."""

    place: Array
    direction: Array
    displaced: float = 0.0
    added: float = 0.0
    drag: float = 0.0


@frozen(eq=False, kw_only=True)
class Strips:
    """The strips of all slender parts, with a row for each direction at each place.

    Places are in earth axes, from the point of the water surface that is above or below the reference point.
    """

    places: Array
    directions: Array
    lever: Array
    """How each motion moves the place along the direction."""
    displaced: Array
    """The mass of the water that the strip displaces."""
    added: Array
    drag: Array
    """Half of density times drag coefficient times area."""
    group: Indices
    """The rows of one group feel one resultant speed."""
    piercings: Array
    """Where members cross the surface: x, y, and the buoyancy that a metre of rise gives."""

    @cached_property
    def _distinct_places(self) -> tuple[Array, Indices]:
        return np.unique(self.places, axis=0, return_inverse=True)

    def added_mass(self) -> Array:
        return self.matrix(self.added)

    def matrix(self, coefficients: Array) -> Array:
        """The 6 × 6 matrix of a force on each row that is its own motion times its coefficient."""
        return self.lever.T @ (coefficients[:, None] * self.lever)

    def loads(self, flow: Complex, coefficients: Array) -> Complex:
        """The six loads of a force on each row that is its flow times its coefficient."""
        return np.tensordot(flow, (coefficients[:, None] * self.lever).astype(complex), 1)

    def flow(self, frequencies: Array, headings: Array, depth: float) -> Complex:
        """The water's speed under waves of unit amplitude, by frequency, heading and row."""
        places, which = self._distinct_places
        k = wavenumber(frequencies, depth)
        level, rising = decay(k[:, None], np.minimum(self.places[:, 2], 0), depth)
        speed = (GRAVITY * k / frequencies)[:, None]
        facing = np.column_stack([np.cos(headings), np.sin(headings)]) @ self.directions[:, :2].T
        flow = np.empty((len(k), len(headings), len(self.places)), dtype=complex)
        flow.real = (speed * level)[:, None] * facing
        flow.imag = (speed * rising * self.directions[:, 2])[:, None]
        flow *= elevation(k[:, None], headings[None], places).take(which.ravel(), axis=2)
        return flow

    def inertia_loads(self, frequencies: Array, headings: Array, flow: Complex, depth: float) -> Complex:
        """The loads of the water's acceleration, and of its rise up members that cross the surface."""
        x, y, buoyancy = self.piercings.T
        lift = elevation(wavenumber(frequencies, depth)[:, None], headings[None], self.piercings) * buoyancy
        levers = np.zeros((len(x), 6))
        levers[:, 2] = 1
        levers[:, 3] = y
        levers[:, 4] = -x
        vertical = lift @ levers
        return 1j * frequencies[:, None, None] * self.loads(flow, self.displaced + self.added) + vertical


def outside_hull(parts: tuple[Slender, ...], hull: Solid) -> tuple[Slender, ...]:
    """The parts, with each member cut to what lies outside the hull.

    A brace may be drawn to a column's centre, but no water reaches that length of it.
    """
    kept = [part for part in parts if part.ca is None]
    members = [part for part in parts if part.ca is not None]
    for member in members:
        start, end = np.array([member.start, member.end])
        for shares in stretches_outside(hull, start, end):
            first, last = (tuple((start + share * (end - start)).tolist()) for share in shares)
            kept.append(evolve(member, start=first, end=last))
    return tuple(kept)


def strips(parts: tuple[Slender, ...], pose: Pose, point: Array, density: float, longest: float) -> Strips:
    """Cuts the wet length of each part into strips, about `longest` long. `point` is the reference point."""
    groups: list[list[_Row]] = []
    piercings = []
    for part in parts:
        ends = pose.to_earth(np.array([part.start, part.end])) - (*point[:2], 0)
        low, high = sorted(ends, key=lambda end: end[2])
        if low[2] >= 0:
            continue
        along = (high - low) / np.linalg.norm(high - low)
        area = np.pi / 4 * part.diameter**2
        wet_ends = [low, high]
        if high[2] >= 0:
            wet_ends = [low]
            high = low - along * low[2] / along[2]
            if part.ca is not None:
                piercings.append((*high[:2], density * GRAVITY * area / along[2]))
        groups += _groups_along(part, low, high, density, longest)
        if part.end_cd:
            drag = density / 2 * part.end_cd * area / len(wet_ends)
            groups += [[_Row(place=end, direction=along, drag=drag)] for end in wet_ends]

    rows = [row for group in groups for row in group]
    places = np.array([row.place for row in rows]).reshape(-1, 3)
    directions = np.array([row.direction for row in rows]).reshape(-1, 3)
    return Strips(
        places=places,
        directions=directions,
        lever=np.hstack([directions, np.cross(places - (0, 0, point[2]), directions)]),
        displaced=np.array([row.displaced for row in rows]),
        added=np.array([row.added for row in rows]),
        drag=np.array([row.drag for row in rows]),
        group=np.repeat(np.arange(len(groups)), [len(group) for group in groups]).astype(np.int64),
        piercings=np.array(piercings).reshape(-1, 3),
    )


def _groups_along(part: Slender, low: Array, high: Array, density: float, longest: float) -> Iterator[list[_Row]]:
    """The rows at each of Gauss's points between two ends: a pair across the part, and for a member one along it."""
    length = float(np.linalg.norm(high - low))
    along, *across = np.linalg.svd((high - low)[None]).Vh
    count = int(np.clip(np.ceil(length / longest), _FEWEST_STRIPS, _MOST_STRIPS))
    nodes, weights = np.polynomial.legendre.leggauss(count)
    for node, piece in zip(nodes, weights * length / 2, strict=True):
        place = low + (high - low) * (node + 1) / 2
        displaced = 0.0
        added = 0.0
        if part.ca is not None:
            displaced = density * np.pi / 4 * part.diameter**2 * piece
            added = part.ca * displaced
        drag = density / 2 * part.cd * part.diameter * piece
        yield [_Row(place=place, direction=normal, displaced=displaced, added=added, drag=drag) for normal in across]
        if displaced:
            yield [_Row(place=place, direction=along, displaced=displaced)]
