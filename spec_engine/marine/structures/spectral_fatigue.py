"""`spectral_fatigue`: the damage of a structural detail over a scatter table."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from solvers.common import Array, SolverError
from solvers.motions.long_term import Climate
from solvers.motions.transfer import Responses, responses
from solvers.structures.fatigue import StressCurve
from spec_engine.analyses.base import Analysis, figures, result
from spec_engine.analyses.exhibits import Exhibit, Figures, Grid, grid_of
from spec_engine.analyses.plans import Plan, Solved
from spec_engine.analyses.table_size import case_faults
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import ANGLE, BOOLEAN, LENGTH, NUMBER, ListOf, Measure
from spec_engine.language.table_kinds import TableOf
from spec_engine.marine.environment.environment import Environment, scatter_counts
from spec_engine.marine.environment.steady_loads import SPEED
from spec_engine.marine.seakeeping import response_tables
from spec_engine.marine.seakeeping.motion_plots import table_plot
from spec_engine.marine.seakeeping.response_tables import Rows, coverage_doubts
from spec_engine.model.fields import Fault, defaulted, model, optional, reference, required

_MEGAPASCAL = 1e6
# The ranges in MPa that a real detail may stand for ten million cycles. Beyond them, the S-N curve is mistyped.
_WEAKEST = 3
_STRONGEST = 350
_NOMINAL_KNEE_CYCLES = 1e7
"""A curve of one slope has no knee, so any point on it serves."""
_LISTED_SEA_STATES = 8
_SHARE = Measure("%")
_SLOPE = Measure("", least=1, most=30)


@frozen(kw_only=True)
class DetailResults:
    damage: float = result(NUMBER, "Damage over the life, by Miner's sum")
    fatigue_life: float = result(Measure("year"), "Time to a damage of 1")
    cycles: float = result(NUMBER, "Cycles over the life")
    by_heading: list[dict[str, float]] = result(
        TableOf({"heading": ANGLE, "time": _SHARE, "damage": _SHARE}),
        "The shares of the time and of the damage, at each heading to the vessel",
    )


@frozen(eq=False, kw_only=True)
class DamageRates:
    per_second: Array
    """By sea state and heading, each weighted by its share of the time."""
    share_beyond_table: float
    """The share of the damage that rests on frequencies beyond the RAO's table."""


@frozen(kw_only=True)
class FatiguePlan(Plan):
    stresses: Node[Responses]
    damage: Node[DamageRates]


def damage_rates(stresses: Responses, curve: StressCurve) -> DamageRates:
    rates = stresses.shares * stresses.crossing_rate * curve.damage_per_cycle(stresses.rms)
    if not stresses.rms.any():
        raise SolverError("the stress is zero in every sea", "check the table and the headings")
    share_beyond_table = float(np.sum(rates * stresses.outside) / rates.sum())
    response_tables.require_covered(share_beyond_table)
    return DamageRates(per_second=rates, share_beyond_table=share_beyond_table)


@model
class SpectralFatigue(Analysis[FatiguePlan]):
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
        strength = 10 ** ((self.log_intercept - 7) / self.slope)
        if not _WEAKEST < strength < _STRONGEST:
            message = f"with this slope, the detail would stand a range of {strength:.3g} MPa for ten million cycles"
            yield Fault("log_intercept", message, "give the intercept that belongs to `slope`, for a range in MPa")

    @property
    def _climate(self) -> Climate:
        scatter = self.environment.lone_scatter
        assert scatter, "`faults` refuses an environment with none"
        return scatter.climate

    def excess_cases(self) -> Iterator[Fault]:
        counts = scatter_counts(self.environment) | {"courses": len(self.courses)}
        return case_faults(self.label, "environment", counts)

    def plan(self) -> FatiguePlan:
        amplitudes = self.stress_concentration * np.array(self.rao["amplitude"])
        knee_cycles = self.knee_cycles or _NOMINAL_KNEE_CYCLES
        transfer = response_tables.transfer_of(self.rao, amplitudes, self.symmetric)
        curve = StressCurve(
            knee_range=_MEGAPASCAL * (10**self.log_intercept / knee_cycles) ** (1 / self.slope),
            knee_cycles=knee_cycles,
            slope=self.slope,
            second_slope=self.second_slope or self.slope,
        )
        stresses = Node.of(
            responses,
            transfer=transfer,
            climate=self._climate,
            courses=self.courses,
            speed=self.speed,
            depth=self.environment.water_depth,
        )
        return FatiguePlan(stresses=stresses, damage=Node.of(damage_rates, stresses, curve))

    def conclude(self, solved: Solved[FatiguePlan]) -> DetailResults:
        rates = solved[solved.plan.damage].per_second
        stresses = solved[solved.plan.stresses]
        return DetailResults(
            damage=rates.sum() * self.time_at_sea * self.life,
            fatigue_life=1 / (rates.sum() * self.time_at_sea),
            cycles=round(np.sum(stresses.shares * stresses.crossing_rate) * self.time_at_sea * self.life),
            by_heading=self._shares_by_heading(stresses.shares, rates),
        )

    def _shares_by_heading(self, time_shares: Array, rates: Array) -> list[dict[str, float]]:
        """A row for each heading to the vessel. Two courses may meet different waves at the same one."""
        climate = self._climate
        wave_headings = np.compress(climate.heading_shares > 0, climate.headings)
        degrees = np.degrees([wave_headings - course for course in self.courses])
        headings = np.radians(np.round(degrees, 6).ravel() % 360)
        rows = []
        for heading in np.unique(headings):
            columns = headings == heading
            damage_share = rates[:, columns].sum() / rates.sum()
            rows.append({"heading": heading, "time": time_shares[:, columns].sum(), "damage": damage_share})
        return rows

    def reservations(self, results: DetailResults, solved: Solved[FatiguePlan]) -> Iterator[Doubt]:
        return coverage_doubts(solved[solved.plan.damage].share_beyond_table)

    def exhibits(self, results: DetailResults, solved: Solved[FatiguePlan]) -> Iterator[Exhibit]:
        yield Figures("Fatigue", figures(results, "damage", "fatigue_life", "cycles"))
        kinds = {"Heading": ANGLE, "Share of the time": _SHARE, "Share of the damage": _SHARE}
        yield grid_of("By heading to the vessel", kinds, [list(row.values()) for row in results.by_heading])
        yield _worst_sea_states(self._climate, solved[solved.plan.damage])
        yield table_plot("Stress", response_tables.transfer_of(self.rao, self.rao["amplitude"], False), "MPa/m")


def _worst_sea_states(climate: Climate, damage: DamageRates) -> Grid:
    rates = damage.per_second.sum(axis=1)
    worst = np.argsort(-rates)[:_LISTED_SEA_STATES]
    rows = [(climate.hs[sea], climate.tp[sea], climate.shares[sea], rates[sea] / rates.sum()) for sea in worst]
    kinds = {"Hs": LENGTH, "Tp": Measure("s"), "Share of the time": _SHARE, "Share of the damage": _SHARE}
    return grid_of("The sea states that do most damage", kinds, rows)
