"""A Markov chain in continuous time. `rates[i, j]` is that from state i to state j."""

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Mask

_EXTRA_DOUBLINGS = 12
"""The first step is at most 2⁻¹² of the shortest stay, so that a few terms of its series are exact to rounding."""
_SERIES_TERMS = 4
_FOR_EVER = 1e30
"""The long run, in mean times of the fastest transition."""


@frozen(eq=False, kw_only=True)
class Chances:
    """The chance of each state."""

    at_the_time: Array
    mean_until_then: Array


@frozen(eq=False, kw_only=True)
class Chain:
    rates: Array
    start: Array
    """The chance of each state at time zero."""
    is_working: Mask

    def at(self, time: float) -> Chances:
        """The chances p(t) = p(0) exp(Q t), and their means from the start until then.

        By uniformisation, a short step h is in proportion to exp(λ h P), where P = I + Q / λ for a rate λ above any
        state's. That step is doubled until it fills the time. No term is negative, so rates far apart lose no digits.
        """
        leaving = self.rates.sum(axis=1)
        uniform_rate = 2 * leaving.max() or 1.0
        jump = self.rates / uniform_rate + np.diag(1 - leaving / uniform_rate)
        jumps = uniform_rate * time
        doublings = max(0, int(np.ceil(np.log2(max(jumps, 1e-300)))) + _EXTRA_DOUBLINGS)

        identity = np.eye(len(jump))
        term = identity
        step = identity
        for order in range(1, _SERIES_TERMS + 1):
            term = term @ jump * (jumps / 2.0**doublings / order)
            step = step + term
        step = step / step.sum(axis=1, keepdims=True)

        mean = (identity + step) / 2
        for _ in range(doublings):
            mean = (mean + step @ mean) / 2
            step = step @ step
            step /= step.sum(axis=1, keepdims=True)
        return Chances(at_the_time=self.start @ step, mean_until_then=self.start @ mean)

    def with_no_repair(self) -> "Chain":
        """The chain in which nothing leaves a state that does not work."""
        return evolve(self, rates=self.rates * self.is_working[:, None])


@frozen(eq=False, kw_only=True)
class LongRun:
    shares: Array
    """The share of the time in each state."""
    failure_rate: float
    time_to_failure: float | None
    """The mean time from the start to the first failure, or None if it may never fail."""


def long_run(chain: Chain) -> LongRun:
    """The shares and the rate of failure that the chain settles to, and its mean time to the first failure."""
    shares = chain.at(_FOR_EVER / (chain.rates.max() or 1)).at_the_time
    working = chain.is_working
    failure_rate = float(shares[working] @ chain.rates[working][:, ~working].sum(axis=1))
    return LongRun(shares=shares, failure_rate=failure_rate, time_to_failure=_time_to_failure(chain))


def _time_to_failure(chain: Chain) -> float | None:
    working = chain.is_working
    leads_to = _reachability(chain.with_no_repair().rates)
    visited = working & leads_to[chain.start > 0].any(axis=0)
    can_fail = leads_to[visited][:, ~working].any(axis=1)
    if not can_fail.all():
        return None
    return _time_to_leave(
        rates=chain.rates[np.ix_(visited, visited)],
        exits=chain.rates[visited][:, ~working].sum(axis=1),
        start=chain.start[visited],
    )


def _reachability(rates: Array) -> Mask:
    """Whether any run of transitions leads from state i to state j."""
    leads_to = (rates > 0) | np.eye(len(rates), dtype=bool)
    for _ in range(len(rates).bit_length()):
        leads_to = leads_to @ leads_to
    return leads_to


def _time_to_leave(rates: Array, exits: Array, start: Array) -> float:
    """The mean time until a set of states is left, −p(0) Q⁻¹ 1, given the `rates` within it and the `exits` from it.

    States are taken out one by one, with no subtraction, as Grassmann, Taksar and Heyman do. What led into a state is
    passed on to where that state led, along with the time spent there.
    """
    rates = rates.copy()
    exits = exits.copy()
    start = start.copy()
    stays = np.ones(len(start))
    total = 0.0
    for last in reversed(range(len(start))):
        onward = rates[last, :last]
        leaving = onward.sum() + exits[last]
        total += start[last] * stays[last] / leaving
        start[:last] += start[last] * onward / leaving
        inward = rates[:last, last] / leaving
        stays[:last] += inward * stays[last]
        exits[:last] += inward * exits[last]
        rates[:last, :last] += np.outer(inward, onward)
    return float(total)
