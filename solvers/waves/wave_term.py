"""The part of the influence matrices that changes with frequency.

For a source at the height ζ, and a point at the height z and a level distance R from it, the Green function is

    G = -(1/r + 1/r₁ + 1/r₂) / 4π + W,    W = U(R, z + ζ) + V(R, |z - ζ|),

where r, r₁ and r₂ are the distances from the source and from its images in the surface and the seabed. Deep water has
no r₂ and no V. The wave term W is smooth over a panel, so its value at the centre serves. A hull has millions of pairs
of a point and a panel, but U and V have only two variables each. So Capytaine gives them at a few thousand nodes, and a
compiled loop interpolates between those.
"""

from typing import NamedTuple

import numpy as np

from solvers.common import Array, Complex, SolverError
from solvers.geometry.solid import area_vectors
from solvers.waves import green, kernel
from solvers.waves.panels import Panels

# Neighbouring nodes differ by no more than this share of their distance from the singularity, and this phase of the
# waves in radians. Cubics between them are good to about 1e-4, which is less than the error of Capytaine's table.
_RELATIVE_STEP = 0.2
_PHASE_STEP = 0.25
# Waves shorter than this many panels are far beyond what the panels resolve, and get no more nodes.
_SHORTEST_WAVE_IN_PANELS = 2
_FEWEST_NODES = 4
# The first node is this far from the source's own vertical, in units of `Spacing.nearest`, where 1/r is not infinite.
_OFF_AXIS = 1e-4
_NEWTON_STEPS = 30


class Spacing(NamedTuple):
    """Where the nodes lie along a length L. A node's number is `per_logarithm` ln(1 + L / `nearest`) + `per_metre` L.

    W is singular where R = 0 and z + ζ = 0, so they crowd towards there. Further off they follow the waves.
    """

    nearest: float
    """The least that -(z + ζ) can be, which is the depth of the highest panel's centre."""
    per_logarithm: float
    per_metre: float

    def nodes(self, longest: float) -> Array:
        """The lengths of the nodes, from zero to the first at or beyond `longest`."""
        count = max(int(np.ceil(self._number_at(np.array(longest)))) + 1, _FEWEST_NODES)
        lengths = np.zeros(count)
        # The curve is concave, so Newton's method rises to each root without passing it.
        for _ in range(_NEWTON_STEPS):
            slope = self.per_logarithm / (self.nearest + lengths) + self.per_metre
            lengths += (np.arange(count) - self._number_at(lengths)) / slope
        return lengths

    def _number_at(self, lengths: Array) -> Array:
        return self.per_logarithm * np.log1p(lengths / self.nearest) + self.per_metre * lengths


def add_wave_term(panels: Panels, k: float, depth: float, source: Complex, dipole: Complex) -> None:
    """Adds the wave term to S and D, which are complex64 with the shape (patterns of symmetry, panels, points)."""
    spacing = Spacing(
        nearest=float(-panels.centres[:, 2].max()),
        per_logarithm=1 / _RELATIVE_STEP,
        per_metre=min(k, 2 * np.pi / (_SHORTEST_WAVE_IN_PANELS * panels.size)) / _PHASE_STEP,
    )
    by_sum, by_difference = _tables(panels, spacing, k, depth)
    if not (np.isfinite(by_sum).all() and np.isfinite(by_difference).all()):
        raise SolverError(f"the Green function cannot be evaluated for waves {2 * np.pi / k:.4g} m long at this depth")
    vectors = area_vectors(panels.vertices, panels.faces)
    areas = np.linalg.norm(vectors, axis=1)
    loop = kernel.compiled()
    loop.add_wave_term(
        np.ascontiguousarray(panels.points),
        np.ascontiguousarray(vectors / areas[:, None]),
        areas,
        panels.mirrors,
        panels.patterns,
        tuple(spacing),
        _packed(by_sum, loop.WIDTH),
        _packed(by_difference, loop.WIDTH),
        np.empty(4 * loop.WIDTH, dtype=np.float32),
        source,
        dipole,
    )


def _packed(table: Complex, width: int) -> np.ndarray:
    """A table as the compiled loop reads it: in single precision, with `width` real numbers to a node."""
    heights, distances, terms = table.shape
    padded = np.zeros((heights, distances, width), dtype=np.float32)
    padded.view(np.complex64)[..., :terms] = table
    return padded.reshape(heights, distances * width)


def _tables(panels: Panels, spacing: Spacing, k: float, depth: float) -> tuple[Complex, Complex]:
    """U and V, each with its slopes along R and ζ, with the shape (heights, distances, 3).

    The heights of U are -(z + ζ) - `nearest`, and those of V are ζ - z. V is taken as zero where z = ζ.
    """
    everywhere = (panels.mirrors[:, None] * panels.points).reshape(-1, 3)
    widest = min(2 * panels.reach, float(np.hypot(*np.ptp(everywhere[:, :2], axis=0))))
    deepest = float(-panels.centres[:, 2].min())

    # Capytaine has a least distance of its own, so it is asked in units of `nearest`, whatever the scale of the hull.
    unit = spacing.nearest
    distances = np.maximum(spacing.nodes(widest) / unit, _OFF_AXIS)
    in_metres = np.array([1 / unit, 1 / unit**2, 1 / unit**2])

    def sampled(heights: Array, source_height: float) -> Complex:
        return in_metres * green.wave_term(distances, heights / unit, source_height / unit, k * unit, depth / unit)

    sums = -unit - spacing.nodes(2 * deepest - unit)
    source_height = -unit / 2
    if np.isinf(depth):
        by_sum = sampled(sums - source_height, source_height)
        return by_sum, by_sum[:0]
    by_sum = np.concatenate([sampled(np.array([height]), height) for height in sums / 2])
    # Below a source at half of `nearest`, each node of ζ - z is the same node of z + ζ, where U is known.
    differences = spacing.nodes(deepest)
    return by_sum, sampled(source_height - differences, source_height) - by_sum[: len(differences)]
