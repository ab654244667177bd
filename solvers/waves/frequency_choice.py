"""Choosing the frequencies to solve."""

from collections.abc import Callable, Sequence

import numpy as np

from solvers.common import Array, SolverError
from solvers.waves import accuracy
from solvers.waves.coefficients import Drift, Table
from solvers.waves.dispersion import frequency_of, wavenumber
from solvers.waves.panels import Panels
from solvers.waves.potentials import Solution

Solver = Callable[[Sequence[float]], list[Solution]]

# On the bound of the error. The shortest waves hardly move the hull, so less is asked there.
TOLERANCE = 0.03
TOLERANCE_AT_THE_TOP = 0.05
MOST_FREQUENCIES = 200
_NARROWEST = 2e-4
_LOWEST = 0.03
# The most that the waves' phase across the hull's radius may change between the first frequencies. A wave that goes to
# the far side and back covers four radii, and at this step no cycle of its interference falls between two of them.
_PHASE_STEP = 1.5


def highest_frequency(panels: Panels, depth: float) -> float:
    return float(frequency_of(2 * np.pi / panels.shortest_wave, depth))


def heading_count(panels: Panels) -> int:
    """Enough that interpolation round the circle is exact for the shortest waves."""
    return 24 * int(np.ceil((2 * np.pi / panels.shortest_wave * panels.reach * 1.1 + 10) / 12))


def first_frequencies(panels: Panels, depth: float) -> list[float]:
    highest = highest_frequency(panels, depth)
    lowest = max(
        min(_LOWEST, float(frequency_of(0.004 / panels.reach, np.inf))),
        float(frequency_of(0.01 / depth, depth)) if np.isfinite(depth) else 0,
    )
    frequencies = [min(lowest, highest / 20)]
    while (last := frequencies[-1]) < highest:
        by_phase = float(frequency_of(wavenumber(last, depth) + _PHASE_STEP / panels.reach, depth))
        frequencies.append(min(2.5 * last, last + highest / 14, by_phase))
    return [
        float(f"{frequency * min(1, highest / frequencies[-1]) ** bool(index):.6g}")
        for index, frequency in enumerate(frequencies)
    ]


def refine(solve: Solver, frequencies: Sequence[float], arms: Array, depth: float) -> list[Solution]:
    """Halve every interval across which interpolation is in doubt."""
    solutions = solve(frequencies)
    while room := max(MOST_FREQUENCIES - len(solutions), 0):
        gaps = accuracy.gaps(tabulate(solutions, depth, np.zeros(3)), arms)
        known = gaps.frequencies
        middles = (known[:-1] + known[1:]) / 2
        allowed = TOLERANCE + (TOLERANCE_AT_THE_TOP - TOLERANCE) * (middles / known[-1]) ** 2
        excess = np.where(np.diff(known) > _NARROWEST * middles, gaps.overall / allowed, 0)
        worst = [index for index in np.argsort(-excess)[:room] if excess[index] > 1]
        if not worst:
            break
        added = solve([float(f"{middles[index]:.6g}") for index in sorted(worst)])
        solutions = sorted([*solutions, *added], key=lambda solution: solution.frequency)
    return solutions


def tabulate(solutions: Sequence[Solution], depth: float, origin: Array) -> Table:
    def stacked(name: str) -> np.ndarray:
        values = np.array([getattr(solution, name) for solution in solutions])
        if not np.isfinite(values).all():
            raise SolverError("the panel method gave numbers that are not finite")
        return values

    count = len(solutions[0].excitation)
    return Table(
        frequencies=stacked("frequency"),
        headings=2 * np.pi * np.arange(count) / count,
        added_mass=stacked("added_mass"),
        excitation=stacked("excitation"),
        drift=Drift(stacked("drift_fixed"), stacked("drift_cross"), stacked("drift_radiated")),
        depth=depth,
        origin=origin,
    )
