"""`availability`: machinery as a Markov model."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np
from attrs import frozen

from solvers.common import SolverError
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

_SHARE, _HOURS = Measure("%"), Measure("h")
_TIME = Parameter("time", Measure("h", least=0, most=1e18))
_OVER_TIME = FunctionOf((_TIME,), lambda: _SHARE)
_MOST_STATES = 300


@frozen(kw_only=True)
class AvailabilityResults:
    availability: float = result(_SHARE, "Share of the time in a working state, in the long run")
    downtime_per_year: float = result(_HOURS, "Time out of work in a year")
    failures_per_year: float = result(NUMBER, "Failures in a year")
    mean_time_to_failure: float | Missing = result(_HOURS, "Mean time from the start to the first failure")
    mean_downtime: float | None = result(_HOURS, "Mean time out of work after a failure")
    table: list[dict[str, Any]] = result(TableOf({"state": TEXT, "share": NUMBER}), "The long-run share of each state")
    availability_at: Callable[..., float] = result(_OVER_TIME, "The chance that it works at a time")
    mean_availability: Callable[..., float] = result(_OVER_TIME, "The share of the time until then in which it works")
    reliability: Callable[..., float] = result(_OVER_TIME, "The chance that it has not failed by then")
    probability: Callable[..., float] = result(
        FunctionOf((Parameter("state", TEXT), _TIME), lambda _: NUMBER), "The chance of a state at a time"
    )


@model
class Availability(Analysis):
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
        if abs((total := sum(self.states.get("start", [1]))) - 1) > 0.011:
            yield Fault("states", f"the chances in `start` add up to {total:.4g}, and not to 1")
        for pair in zip(self.transitions["from"], self.transitions["to"], strict=True):
            for name in (name for name in pair if name not in names):
                yield Fault("transitions", f'there is no state "{name}"', suggest(name, names, "the states are", '"'))
            if pair[0] == pair[1]:
                yield Fault("transitions", f'a row leads from "{pair[0]}" to itself')

    @cached_property
    def _chain(self) -> Chain:
        names, rows = self.states["state"], self.transitions
        rates, start = np.zeros((len(names), len(names))), np.array(self.states.get("start", np.eye(len(names))[0]))
        pairs = tuple([names.index(name) for name in rows[column]] for column in ("from", "to"))
        np.add.at(rates, pairs, rows["rate"] if "rate" in rows else 1 / np.array(rows["mean_time"]))
        return Chain(rates, start / start.sum(), np.array(self.states["working"]))

    def plan(self) -> dict[str, Node]:
        return {"long_run": Node.of(_long_run, self._chain)}

    def conclude(self, outputs: Solved) -> AvailabilityResults:
        found: LongRun = outputs["long_run"]
        chain, names, year = self._chain, self.states["state"], 365.25 * 86400
        up, down = chain.is_working, found.shares[~chain.is_working].sum()

        def probability(state: str, time: float) -> float:
            if state not in names:
                raise SolverError(f'there is no state "{state}"')
            return float(chain.at(time)[0][names.index(state)])

        return AvailabilityResults(
            availability=found.shares[up].sum(),
            downtime_per_year=down * year,
            failures_per_year=found.failure_rate * year,
            mean_time_to_failure=Missing("it may never fail")
            if found.time_to_failure is None
            else found.time_to_failure,
            mean_downtime=down / found.failure_rate if found.failure_rate else None,
            table=[{"state": name, "share": share} for name, share in zip(names, found.shares, strict=True)],
            availability_at=lambda time: chain.at(time)[0][up].sum(),
            mean_availability=lambda time: chain.at(time)[1][up].sum(),
            reliability=lambda time: chain.with_no_repair().at(time)[0][up].sum(),
            probability=probability,
        )

    def warnings(self, results: AvailabilityResults, outputs: Solved) -> Iterator[str]:
        doubted = {*self._never_reached(), *self._never_failing()}
        for n, name in enumerate(self.states["state"]):
            if name in doubted:
                continue
            if not self._chain.rates[n].any():
                yield f'No transition leaves the state "{name}".'
            if not self._chain.rates[:, n].any() and not self._chain.start[n]:
                yield f'No transition leads to the state "{name}".'

    def reservations(self, results: AvailabilityResults, outputs: Solved) -> Iterator[Doubt]:
        advice = "Add the row to `transitions`, or remove the state."
        for name in self._never_reached():
            yield Doubt("left_out", f'No transitions lead from the start to the state "{name}".', advice)
        for name in self._never_failing():
            yield Doubt("left_out", f'No transitions lead from the state "{name}" to one that does not work.', advice)

    def _linked(self, first: set[str], origin: str, end: str) -> set[str]:
        """The states to which rows lead from column `origin` to `end`. A row with a rate of zero is no oversight."""
        rows = list(zip(self.transitions[origin], self.transitions[end], strict=True))
        found = set(first)
        while more := {after for before, after in rows if before in found} - found:
            found |= more
        return found

    def _never_reached(self) -> list[str]:
        """With a column `start`, the author may have left the working states before it behind on purpose."""
        names = self.states["state"]
        reached = self._linked(set(compress(names, self._chain.start)), "from", "to")
        excused = set(compress(names, self.states["working"])) if "start" in self.states else set()
        return [name for name in names if name not in reached | excused]

    def _never_failing(self) -> list[str]:
        names = self.states["state"]
        reached = self._linked(set(compress(names, self._chain.start)), "from", "to")
        failing = self._linked(set(compress(names, ~self._chain.is_working)), "to", "from")
        return [name for name in names if name in reached - failing]

    def exhibits(self, results: AvailabilityResults, outputs: Solved) -> Iterator[Exhibit]:
        chain = self._chain
        yield Figures("In the long run", figures(results)[:5])
        rows = [
            (row["state"], works, f"{row['share']:.6g}")
            for row, works in zip(results.table, self.states["working"], strict=True)
        ]
        yield grid_of("States", {"State": TEXT, "Working": BOOLEAN, "Share of the time": TEXT}, rows)
        leaving = chain.rates.sum(axis=1)
        for title, end, function in (
            ("Chance that it works", 8 / np.median(leaving[leaving > 0]), results.availability_at),
            ("Chance that it has not yet failed", 2 * (outputs["long_run"].time_to_failure or 0), results.reliability),
        ):
            if end:
                series = [Series("", np.array([(time, function(time)) for time in np.linspace(0, end, 41)]))]
                yield Plot(title, Axis("Time", "h" if end < 1e8 else "year"), Axis("Chance", "%"), series)


def _long_run(chain: Chain) -> LongRun:
    found = long_run(chain)
    if found.shares[~chain.is_working].sum() < 1e-25:
        raise SolverError("it ends in states from which nothing leads to a failure", "a transition may be missing")
    return found
