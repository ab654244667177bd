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
# An interval narrower than this share of its frequency is not halved.
_NARROWEST = 2e-4
# The lowest frequency is at most this, in rad/s, and lower if the hull is so large that kR would be over the next.
_LOWEST = 0.03
_LONG_WAVE_KR = 0.004
# The Green function of finite depth cannot be relied on for longer waves than this.
_LEAST_KH = 0.01
# Among the first frequencies, each is at most this many times the last, and at least this many steps span the range.
_GREATEST_RATIO = 2.5
_FEWEST_STEPS = 14
# The most that the waves' phase across the hull's radius may change between the first frequencies. A wave that goes to
# the far side and back covers four radii, and at this step no cycle of its interference falls between two of them.
_PHASE_STEP = 1.5


def highest_frequency(panels: Panels, depth: float) -> float:
    """The frequency of the shortest waves that the panels resolve."""
    return float(frequency_of(2 * np.pi / panels.shortest_wave, depth))


def heading_count(panels: Panels) -> int:
    """The number of headings that makes interpolation round the circle exact for the shortest waves.

    A hull of radius R scatters little into harmonics above kR. Twice as many headings as harmonics are needed, and a
    multiple of 24 puts one at every 15°.
    """
    harmonics = 2 * np.pi / panels.shortest_wave * panels.reach * 1.1 + 10
    return 24 * int(np.ceil(harmonics / 12))


def first_frequencies(panels: Panels, depth: float) -> list[float]:
    """The frequencies that `refine` starts from, up to the highest that the panels resolve."""
    highest = highest_frequency(panels, depth)
    lowest = min(_LOWEST, float(frequency_of(_LONG_WAVE_KR / panels.reach, np.inf)))
    if np.isfinite(depth):
        lowest = max(lowest, float(frequency_of(_LEAST_KH / depth, depth)))
    frequencies = [min(lowest, highest / 20)]
    while frequencies[-1] < highest:
        last = frequencies[-1]
        by_phase = float(frequency_of(wavenumber(last, depth) + _PHASE_STEP / panels.reach, depth))
        frequencies.append(min(_GREATEST_RATIO * last, last + highest / _FEWEST_STEPS, by_phase))
    # The last step overshoots, so all but the first are drawn in to end on the highest.
    shrinkage = min(1, highest / frequencies[-1])
    return [_rounded(frequencies[0]), *(_rounded(frequency * shrinkage) for frequency in frequencies[1:])]


def refine(solve: Solver, frequencies: Sequence[float], arms: Array, depth: float) -> list[Solution]:
    """Solves these frequencies, and then halves every interval across which interpolation is in doubt."""
    solutions = solve(frequencies)
    while len(solutions) < MOST_FREQUENCIES:
        gaps = accuracy.gaps(tabulate(solutions, depth, np.zeros(3)), arms)
        wanted = _middles_in_doubt(gaps, most=MOST_FREQUENCIES - len(solutions))
        if not wanted:
            break
        solutions = sorted([*solutions, *solve(wanted)], key=lambda solution: solution.frequency)
    return solutions


def _middles_in_doubt(gaps: accuracy.Gaps, most: int) -> list[float]:
    """The middles of the intervals whose error is furthest over its tolerance, in rising order."""
    known = gaps.frequencies
    middles = (known[:-1] + known[1:]) / 2
    allowed = TOLERANCE + (TOLERANCE_AT_THE_TOP - TOLERANCE) * (middles / known[-1]) ** 2
    excess = np.where(np.diff(known) > _NARROWEST * middles, gaps.overall / allowed, 0)
    worst = [index for index in np.argsort(-excess)[:most] if excess[index] > 1]
    return [_rounded(middles[index]) for index in sorted(worst)]


def _rounded(frequency: float) -> float:
    """A frequency to six figures, so that noise in its last digits does not make a new solve of it."""
    return float(f"{frequency:.6g}")


def tabulate(solutions: Sequence[Solution], depth: float, origin: Array) -> Table:
    """The solutions as one table. They must be in rising order of frequency."""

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
        drift=Drift(fixed=stacked("drift_fixed"), cross=stacked("drift_cross"), radiated=stacked("drift_radiated")),
        depth=depth,
        origin=origin,
    )
