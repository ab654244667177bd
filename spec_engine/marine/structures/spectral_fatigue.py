"""`spectral_fatigue`: the damage of a structural detail over a scatter table."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from attrs import frozen

from solvers.common import Array, SolverError
from solvers.structures.fatigue import StressCurve
from solvers.waves.transfer import Responses, responses
from spec_engine.analyses.base import Analysis, figures, result
from spec_engine.analyses.exhibits import Exhibit, Figures, grid_of
from spec_engine.analyses.plans import Solved
from spec_engine.analyses.table_size import case_faults
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import ANGLE, BOOLEAN, LENGTH, NUMBER, ListOf, Measure
from spec_engine.language.table_kinds import TableOf
from spec_engine.marine.environment.environment import Environment, scatter_counts
from spec_engine.marine.environment.steady_loads import SPEED
from spec_engine.marine.seakeeping import response_tables
from spec_engine.marine.seakeeping.motion_plots import table_plot
from spec_engine.marine.seakeeping.response_table_doubts import coverage_doubts
from spec_engine.marine.seakeeping.response_tables import Rows
from spec_engine.model.fields import Fault, defaulted, model, optional, reference, required

_YEAR, _MEGAPASCAL = 365.25 * 86400, 1e6
_WEAKEST, _STRONGEST = 3, 350
_SHARE, _SLOPE = Measure("%"), Measure("", least=1, most=30)


@frozen(kw_only=True)
class DetailResults:
    damage: float = result(NUMBER, "Damage over the life, by Miner's sum")
    fatigue_life: float = result(Measure("year"), "Time to a damage of 1")
    cycles: float = result(NUMBER, "Cycles over the life")
    by_heading: list[dict[str, Any]] = result(
        TableOf({"heading": ANGLE, "time": _SHARE, "damage": _SHARE}),
        "The shares of the time and of the damage, at each heading to the vessel",
    )


def damage_rates(found: Responses, curve: StressCurve) -> tuple[Array, float]:
    """A second, by sea state and heading; and the share of it that rests on frequencies beyond the table."""
    rates = found.shares * found.crossing_rate * curve.damage_per_cycle(found.rms)
    if not found.rms.any():
        raise SolverError("the stress is zero in every sea", "check the table and the headings")
    response_tables.require_covered(outside := float(np.sum(rates * found.outside) / rates.sum()))
    return rates, outside


@model
class SpectralFatigue(Analysis):
    """The fatigue damage of one detail, from its stress RAO. It applies no safety factor."""

    keyword = "spectral_fatigue"
    title = "Spectral fatigue"
    method = (
        "The stress spectrum of each sea state and heading gives Rayleigh's ranges at its zero-crossing rate, and "
        "their damage on the S-N curve is summed by Miner's rule. This holds for a linear response, and overstates "
        "the damage of a broad spectrum. Mean stress, thickness, corrosion, whipping and springing are left out."
    )
    results = DetailResults

    environment: Environment = required(
        reference(Environment), "The scatter table, with its headings and their shares."
    )
    rao: Rows = required(
        response_tables.response_table({"amplitude": Measure("MPa/m", least=0)}),
        "The amplitude of stress for each metre of wave amplitude, against the waves' own frequency.",
    )
    symmetric: bool = defaulted(BOOLEAN, response_tables.SYMMETRIC, False)
    life: float = required(Measure("year", above=0), "The design life.")
    slope: float = required(_SLOPE, "The m of the S-N curve, N = a / Sᵐ.")
    log_intercept: float = required(Measure("", least=5, most=60), "Its log10(a), for a range S in MPa.")
    second_slope: float | None = optional(_SLOPE, "The m beyond `knee_cycles`, if it changes.")
    knee_cycles: float | None = optional(Measure("", least=1e4), "Where the slope changes.")
    stress_concentration: float = defaulted(Measure("", above=0), "A factor on the stress.", 1.0)
    time_at_sea: float = defaulted(Measure("%", above=0, most=1), "As a share of the life.", 1.0)
    speed: float = defaulted(SPEED, "The vessel's, which changes the rate of the cycles.", 0.0)
    courses: tuple[float, ...] = defaulted(
        ListOf(ANGLE, fewest=1), "Where the bow points, anticlockwise from +x, for equal shares of the time.", (0.0,)
    )

    def faults(self) -> Iterator[Fault]:
        yield from self.environment.scatter_faults(self.keyword)
        yield from response_tables.grid_faults(self.rao, "rao")
        if (self.second_slope is None) != (self.knee_cycles is None):
            yield Fault("second_slope", "`second_slope` and `knee_cycles` go together", "give both")
        if not _WEAKEST < (strength := 10 ** ((self.log_intercept - 7) / self.slope)) < _STRONGEST:
            message = f"with this slope, the detail would stand a range of {strength:.3g} MPa for ten million cycles"
            yield Fault("log_intercept", message, "give the intercept that belongs to `slope`, for a range in MPa")

    @property
    def _climate(self) -> Any:
        return self.environment.lone_scatter and self.environment.lone_scatter.climate

    def excess_cases(self) -> Iterator[Fault]:
        counts = scatter_counts(self.environment) | {"courses": len(self.courses)}
        return case_faults(self.label, "environment", counts)

    def plan(self) -> dict[str, Node]:
        sizes, knee = self.stress_concentration * np.array(self.rao["amplitude"]), self.knee_cycles or 1e7
        transfer = response_tables.transfer_of(self.rao, sizes, self.symmetric)
        knee_range = _MEGAPASCAL * (10**self.log_intercept / knee) ** (1 / self.slope)
        curve = StressCurve(knee_range, knee, self.slope, self.second_slope or self.slope)
        found = Node.of(responses, transfer, self._climate, self.courses, self.speed, self.environment.water_depth)
        return {"responses": found, "rates": Node.of(damage_rates, found, curve)}

    def conclude(self, outputs: Solved) -> DetailResults:
        (rates, _), found, climate = outputs["rates"], outputs["responses"], self._climate
        occurring = np.compress(climate.heading_shares > 0, climate.headings)
        headings = np.radians(np.round(np.degrees([occurring - course for course in self.courses]), 6).ravel() % 360)
        return DetailResults(
            damage=rates.sum() * self.time_at_sea * self.life,
            fatigue_life=1 / (rates.sum() * self.time_at_sea),
            cycles=round(np.sum(found.shares * found.crossing_rate) * self.time_at_sea * self.life),
            by_heading=[
                {"heading": one, "time": found.shares[:, own].sum(), "damage": rates[:, own].sum() / rates.sum()}
                for one in np.unique(headings)
                for own in [headings == one]
            ],
        )

    def reservations(self, results: DetailResults, outputs: Solved) -> Iterator[Doubt]:
        return coverage_doubts(outputs["rates"][1])

    def exhibits(self, results: DetailResults, outputs: Solved) -> Iterator[Exhibit]:
        yield Figures("Fatigue", figures(results, "damage", "fatigue_life", "cycles"))
        kinds = {"Heading": ANGLE, "Share of the time": _SHARE, "Share of the damage": _SHARE}
        yield grid_of("By heading to the vessel", kinds, [list(row.values()) for row in results.by_heading])
        climate, rates = self._climate, outputs["rates"][0].sum(axis=1)
        rows = [
            (climate.hs[n], climate.tp[n], climate.shares[n], rates[n] / rates.sum()) for n in np.argsort(-rates)[:8]
        ]
        kinds = {"Hs": LENGTH, "Tp": Measure("s"), "Share of the time": _SHARE, "Share of the damage": _SHARE}
        yield grid_of("The sea states that do most damage", kinds, rows)
        yield table_plot("Stress", response_tables.transfer_of(self.rao, self.rao["amplitude"], False), "MPa/m")
