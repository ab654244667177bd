"""One regular wave that gives a chosen value of a load, or of two loads at the same instant."""

import numpy as np
from attrs import frozen

from solvers.common import Array, Mask, Pair, SolverError
from solvers.motions.long_term import Lifetime
from solvers.motions.transfer import WIDEST_GAP, Responses, Transfer

_MOST_CANDIDATES = 8
_FINENESSES = (1, 2, 4, 8, 16)
"""The parts into which each cell of the tables is cut, in turn, until a wave is found."""


@frozen(kw_only=True)
class Candidate:
    """A regular wave that gives the loads their targets."""

    amplitude: float
    frequency: float
    heading: float
    phase: float
    """The lead of the loads on the wave."""
    mismatch: float
    """The share by which the amplitudes that two loads need differ."""
    loads: tuple[float, ...]
    """At the instant of the first one's crest."""


@frozen
class Extreme:
    """The long-term amplitude of a load."""

    amplitude: float
    share_beyond_table: float = 0.0
    """The share of the variance, in the seas that give this amplitude, that comes from beyond the table."""


def extreme(loads: Responses, probability: float | None, return_period: float | None) -> Extreme:
    """The amplitude a that is passed once in a return period, or else by a cycle with a probability.

    By Rice's formula, a is passed at the rate Σ p ν exp(−a² / 2σ²). The sum is over sea states and headings, of which
    each has a share p of the time, a zero-crossing rate ν and an rms load σ.
    """
    life = Lifetime(
        rms=loads.rms[..., None],
        crossing_rate=loads.crossing_rate[..., None],
        doubtful=np.zeros(0),
        shares=loads.shares,
    )
    rate = 1 / return_period if return_period else (probability or 0) * life.mean_rate(0)
    amplitude = life.level_exceeded(0, rate)
    if not amplitude:
        raise SolverError("the load is zero in every sea, or has no cycle in the return period")
    # The floor keeps a sea with no load from dividing by zero. Its term is nothing either way.
    deviations = amplitude / np.maximum(loads.rms, amplitude / 100)
    rates = loads.shares * loads.crossing_rate * np.exp(-(deviations**2) / 2)
    return Extreme(amplitude, share_beyond_table=float(np.sum(rates * loads.outside) / rates.sum()))


def for_one(load: Transfer, target: float) -> tuple[Candidate, ...]:
    """The wave at the peak of a load's RAO, with the amplitude that gives the target."""
    row, column = np.unravel_index(load.sizes.argmax(), load.sizes.shape)
    wave = Candidate(
        amplitude=abs(target) / load.sizes[row, column],
        frequency=load.frequencies[row],
        heading=load.headings[column],
        phase=np.mod(load.phases[row, column] + _phase_of_sign(target), 2 * np.pi),
        mismatch=0.0,
        loads=(target,),
    )
    return (wave,)


def for_two(
    first: Transfer, second: Transfer, targets: Pair, tolerance: float, largest: float
) -> tuple[Candidate, ...]:
    """The waves that give two loads their targets at once, the best first, after Zeng.

    At the first load's crest, a wave of amplitude a gives a |H₁| and a |H₂| cos(φ₁ − φ₂). Each target thus asks for an
    amplitude, and a wave serves where the two agree within `tolerance`, up to the `largest` amplitude. The tables' own
    cells are tried, and then ever finer ones between them.
    """
    first = _round_the_circle(first)
    second = _round_the_circle(second)
    for fineness in _FINENESSES:
        if waves := _matching_waves(first, second, targets, tolerance, largest, fineness):
            return waves
    raise SolverError(
        f"no regular wave with an amplitude up to {largest:.3g} m gives both loads within {100 * tolerance:.3g} %",
        "raise `tolerance` or `largest_amplitude`, or change the sign of a `factor`",
    )


def _matching_waves(
    first: Transfer, second: Transfer, targets: Pair, tolerance: float, largest: float, fineness: int
) -> tuple[Candidate, ...]:
    """The waves that serve, on a grid `fineness` times as fine as the tables. Arrays are by frequency and heading."""
    frequencies = _finer(first.frequencies, fineness, axis=0)
    headings = _finer(first.headings, fineness, axis=0)
    phase = _finer_angles(first.phases, fineness) + _phase_of_sign(targets[0])
    lag = _finer_angles(first.phases - second.phases, fineness)
    first_gain = _finer_sizes(first.sizes, fineness) * np.sign(targets[0])
    second_gain = _finer_sizes(second.sizes, fineness) * np.cos(lag) * np.sign(targets[0])
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        first_needs = targets[0] / first_gain
        second_needs = targets[1] / second_gain
        mismatch = np.abs(first_needs / second_needs - 1)
        amplitude = np.maximum(first_needs, second_needs)
    is_known = _known_headings(first.headings, fineness)
    cells = np.argwhere(is_known & (second_needs > 0) & (amplitude <= largest) & (mismatch <= tolerance))
    # Mismatches within half a per cent are a tie, which the lower wave wins.
    ranked = sorted(map(tuple, cells), key=lambda cell: (round(mismatch[cell], 2), amplitude[cell]))
    return tuple(
        Candidate(
            amplitude=amplitude[cell],
            frequency=frequencies[cell[0]],
            heading=headings[cell[1]] % (2 * np.pi),
            phase=np.mod(phase[cell], 2 * np.pi),
            mismatch=mismatch[cell],
            loads=(amplitude[cell] * first_gain[cell], amplitude[cell] * second_gain[cell]),
        )
        for cell in ranked[:_MOST_CANDIDATES]
    )


def _known_headings(headings: Array, fineness: int) -> Mask:
    """Which of the finer headings are the table's own, or lie between two that are close enough to interpolate."""
    starts_a_gap = np.append(np.diff(headings) > WIDEST_GAP, False)
    column, steps_past = np.divmod(np.arange((len(headings) - 1) * fineness + 1), fineness)
    is_known = (steps_past == 0) | ~starts_a_gap[column]
    is_known[-1] = False  # It is the first again.
    return is_known


def _phase_of_sign(target: float) -> float:
    return np.pi if target < 0 else 0.0


def _round_the_circle(load: Transfer) -> Transfer:
    """The table with its first heading again, a turn later."""
    return Transfer(
        frequencies=load.frequencies,
        headings=np.append(load.headings, load.headings[0] + 2 * np.pi),
        sizes=np.column_stack([load.sizes, load.sizes[:, 0]]),
        phases=np.column_stack([load.phases, load.phases[:, 0]]),
    )


def _finer(values: Array, fineness: int, axis: int) -> Array:
    """The values, with each step along an axis cut into `fineness` straight ones."""
    count = values.shape[axis]
    places = np.arange((count - 1) * fineness + 1) / fineness
    return np.apply_along_axis(lambda line: np.interp(places, np.arange(count), line), axis, values)


def _finer_sizes(sizes: Array, fineness: int) -> Array:
    return _finer(_finer(sizes, fineness, axis=0), fineness, axis=1)


def _finer_angles(angles: Array, fineness: int) -> Array:
    by_frequency = _finer(np.unwrap(angles, axis=0), fineness, axis=0)
    return _finer(np.unwrap(by_frequency, axis=1), fineness, axis=1)
