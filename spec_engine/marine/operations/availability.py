"""`availability`: machinery as a Markov model."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np
from attrs import frozen

from solvers.common import Array, SolverError
from solvers.operations.markov import Chain, LongRun, long_run
from spec_engine.analyses.base import Analysis, figures, result
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Plot, Series, grid_of
from spec_engine.analyses.plans import Solved
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.graph.nodes import Node
from spec_engine.language.diagnostics import suggest
from spec_engine.language.doubts import Doubt
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import BOOLEAN, NUMBER, TEXT, Measure
from spec_engine.language.table_kinds import NamedColumns, TableOf
from spec_engine.language.values import Missing
from spec_engine.model.fields import Fault, model, required

_SHARE = Measure("%")
_HOURS = Measure("h")
_TIME = Parameter("time", Measure("h", least=0, most=1e18))
_OVER_TIME = FunctionOf((_TIME,), lambda: _SHARE)
_MOST_STATES = 300
_YEAR = 365.25 * 86400
_START_TOLERANCE = 0.011
"""Lets three thirds be written as 0.33 each."""
_NO_SHARE = 1e-25
"""A long-run share below this is what the start has left behind, and is truly zero."""
_PLOTTED_STAYS = 8
"""The length of the plot of availability, in typical stays in one state."""
_PLOTTED_POINTS = 41
_LONGEST_IN_HOURS = 1e8
"""In seconds. A longer plot is marked in years."""

AvailabilityPlan = Node[LongRun]


@frozen(kw_only=True)
class AvailabilityResults:
    availability: float = result(_SHARE, "Share of the time in a working state, in the long run")
    downtime_per_year: float = result(_HOURS, "Time out of work in a year")
    failures_per_year: float = result(NUMBER, "Failures in a year")
    mean_time_to_failure: float | Missing = result(_HOURS, "Mean time from the start to the first failure")
    mean_downtime: float | None = result(_HOURS, "Mean time out of work after a failure")
    table: list[dict[str, str | float]] = result(
        TableOf({"state": TEXT, "share": NUMBER}), "The long-run share of each state"
    )
    availability_at: Callable[[float], float] = result(_OVER_TIME, "The chance that it works at a time")
    mean_availability: Callable[[float], float] = result(
        _OVER_TIME, "The share of the time until then in which it works"
    )
    reliability: Callable[[float], float] = result(_OVER_TIME, "The chance that it has not failed by then")
    probability: Callable[[str, float], float] = result(
        FunctionOf((Parameter("state", TEXT), _TIME), lambda _: NUMBER), "The chance of a state at a time"
    )


@model
class Availability(Analysis[AvailabilityPlan]):
    """The availability and reliability of machinery, from its states and the rates at which it moves between them."""

    keyword = "availability"
    title = "Availability"
    method = (
        "The states form a Markov chain in continuous time, as in Rudnicki's model of an engine, and its equations are "
        "solved exactly. It holds where each rate is constant, so that the time in a state is exponential. Wear that "
        "grows with age, and overhauls at fixed intervals, need states of their own."
    )
    results = AvailabilityResults

    states: dict[str, tuple[Any, ...]] = required(
        NamedColumns({"state": TEXT, "working": BOOLEAN}, optional={"start": Measure("", least=0, most=1)}),
        "It starts in the first, unless a column `start` gives the chance of each.",
    )
    transitions: dict[str, tuple[Any, ...]] = required(
        NamedColumns({"from": TEXT, "to": TEXT}, {"rate": Measure("1/h", least=0), "mean_time": Measure("h", above=0)}),
        "Each change of state. Rows for the same pair add up.",
    )

    def faults(self) -> Iterator[Fault]:
        names = self.states["state"]
        if twice := [name for name, count in Counter(names).items() if count > 1]:
            yield Fault("states", f'the state "{twice[0]}" is in the table twice')
        if set(self.states["working"]) != {True, False} or len(names) > _MOST_STATES:
            yield Fault(
                "states", f"a model needs a state that works and one that does not, and has {_MOST_STATES} at most"
            )
        total = sum(self.states.get("start", [1]))
        if abs(total - 1) > _START_TOLERANCE:
            yield Fault("states", f"the chances in `start` add up to {total:.4g}, and not to 1")
        for origin, end in self._links:
            for name in (origin, end):
                if name not in names:
                    advice = suggest(name, names, "the states are", '"')
                    yield Fault("transitions", f'there is no state "{name}"', advice)
            if origin == end:
                yield Fault("transitions", f'a row leads from "{origin}" to itself')

    @property
    def _links(self) -> list[tuple[str, str]]:
        """The two states of each row of `transitions`. A row with a rate of zero is no oversight, so it counts."""
        return list(zip(self.transitions["from"], self.transitions["to"], strict=True))

    @cached_property
    def _chain(self) -> Chain:
        names = self.states["state"]
        rows = self.transitions
        origins = [names.index(name) for name in rows["from"]]
        ends = [names.index(name) for name in rows["to"]]
        rates = np.zeros((len(names), len(names)))
        np.add.at(rates, (origins, ends), rows["rate"] if "rate" in rows else 1 / np.array(rows["mean_time"]))
        in_the_first = np.eye(len(names))[0]
        start = np.array(self.states.get("start", in_the_first))
        return Chain(rates=rates, start=start / start.sum(), is_working=np.array(self.states["working"]))

    def plan(self) -> AvailabilityPlan:
        return Node.of(_long_run, self._chain)

    def conclude(self, solved: Solved[AvailabilityPlan]) -> AvailabilityResults:
        settled = solved[solved.plan]
        chain = self._chain
        names = self.states["state"]
        share_down = settled.shares[~chain.is_working].sum()
        time_to_failure = Missing("it may never fail") if settled.time_to_failure is None else settled.time_to_failure

        def of_working(chances: Array) -> float:
            return chances[chain.is_working].sum()

        def probability(state: str, time: float) -> float:
            if state not in names:
                raise SolverError(f'there is no state "{state}"')
            return float(chain.at(time).at_the_time[names.index(state)])

        return AvailabilityResults(
            availability=of_working(settled.shares),
            downtime_per_year=share_down * _YEAR,
            failures_per_year=settled.failure_rate * _YEAR,
            mean_time_to_failure=time_to_failure,
            mean_downtime=share_down / settled.failure_rate if settled.failure_rate else None,
            table=[{"state": name, "share": share} for name, share in zip(names, settled.shares, strict=True)],
            availability_at=lambda time: of_working(chain.at(time).at_the_time),
            mean_availability=lambda time: of_working(chain.at(time).mean_until_then),
            reliability=lambda time: of_working(chain.with_no_repair().at(time).at_the_time),
            probability=probability,
        )

    def warnings(self, results: AvailabilityResults, solved: Solved[AvailabilityPlan]) -> Iterator[str]:
        doubted = {*self._never_reached(), *self._never_failing()}
        for index, name in enumerate(self.states["state"]):
            if name in doubted:
                continue
            if not self._chain.rates[index].any():
                yield f'No transition leaves the state "{name}".'
            if not self._chain.rates[:, index].any() and not self._chain.start[index]:
                yield f'No transition leads to the state "{name}".'

    def reservations(self, results: AvailabilityResults, solved: Solved[AvailabilityPlan]) -> Iterator[Doubt]:
        advice = "Add the row to `transitions`, or remove the state."
        for name in self._never_reached():
            yield Doubt("left_out", f'No transitions lead from the start to the state "{name}".', advice)
        for name in self._never_failing():
            yield Doubt("left_out", f'No transitions lead from the state "{name}" to one that does not work.', advice)

    def _reached_from_the_start(self) -> set[str]:
        return _reached(compress(self.states["state"], self._chain.start), self._links)

    def _never_reached(self) -> list[str]:
        """The states to which nothing leads from the start."""
        names = self.states["state"]
        accounted_for = self._reached_from_the_start()
        if "start" in self.states:
            # The author may have left the working states before that start behind on purpose.
            accounted_for.update(compress(names, self.states["working"]))
        return [name for name in names if name not in accounted_for]

    def _never_failing(self) -> list[str]:
        """The states that are reached, and from which nothing leads to a failure."""
        names = self.states["state"]
        reached = self._reached_from_the_start()
        backward_links = [(end, origin) for origin, end in self._links]
        can_fail = _reached(compress(names, ~self._chain.is_working), backward_links)
        return [name for name in names if name in reached and name not in can_fail]

    def exhibits(self, results: AvailabilityResults, solved: Solved[AvailabilityPlan]) -> Iterator[Exhibit]:
        shown = ("availability", "downtime_per_year", "failures_per_year", "mean_time_to_failure", "mean_downtime")
        yield Figures("In the long run", figures(results, *shown))
        rows = [
            (row["state"], works, f"{row['share']:.6g}")
            for row, works in zip(results.table, self.states["working"], strict=True)
        ]
        yield grid_of("States", {"State": TEXT, "Working": BOOLEAN, "Share of the time": TEXT}, rows)
        leaving = self._chain.rates.sum(axis=1)
        if settling_time := _PLOTTED_STAYS / np.median(leaving[leaving > 0]):
            yield _chance_plot("Chance that it works", results.availability_at, settling_time)
        if time_to_failure := solved[solved.plan].time_to_failure:
            yield _chance_plot("Chance that it has not yet failed", results.reliability, 2 * time_to_failure)


def _chance_plot(title: str, chance_at: Callable[[float], float], end: float) -> Plot:
    points = np.array([(time, chance_at(time)) for time in np.linspace(0, end, _PLOTTED_POINTS)])
    time_axis = Axis("Time", "h" if end < _LONGEST_IN_HOURS else "year")
    return Plot(title, time_axis, Axis("Chance", "%"), [Series("", points)])


def _reached(first: Iterable[str], links: list[tuple[str, str]]) -> set[str]:
    """The `first` states, and all to which any run of links leads from them."""
    reached = set(first)
    while True:
        further = {end for origin, end in links if origin in reached}
        if further <= reached:
            return reached
        reached |= further


def _long_run(chain: Chain) -> LongRun:
    settled = long_run(chain)
    if settled.shares[~chain.is_working].sum() < _NO_SHARE:
        raise SolverError("it ends in states from which nothing leads to a failure", "a transition may be missing")
    return settled
