"""`wave_loads`: added mass, damping and excitation."""

from collections.abc import Iterator

import numpy as np

from solvers.common import Array
from solvers.waves.coefficients import Coefficients
from spec_engine.analyses.exhibits import Exhibit
from spec_engine.analyses.plans import Solved
from spec_engine.analyses.table_size import case_faults
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import ANGLE, ListOf
from spec_engine.marine.environment.environment import WAVE_FREQUENCY
from spec_engine.marine.seakeeping.motion_plots import usual_headings
from spec_engine.marine.seakeeping.plans.wave_doubts import error_at_any_frequency, panel_doubts
from spec_engine.marine.seakeeping.plans.wave_plan import PanelSolve, WavePlan, plan_waves
from spec_engine.marine.seakeeping.plans.wave_report import wave_exhibits, wave_warnings
from spec_engine.marine.seakeeping.wave_analysis import (
    PANEL_METHOD,
    SeakeepingAnalysis,
    seakeeping_faults,
    site_doubts,
    site_of,
)
from spec_engine.marine.seakeeping.wave_loads_report import coefficient_plots, wamit_files
from spec_engine.marine.seakeeping.wave_loads_results import TOO_SPARSE, LoadReader, WaveLoadResults
from spec_engine.model.fields import Fault, model, optional

_COEFFICIENTS = ("added_mass", "damping", "excitation", "excitation_phase")
_EXPORTED_HEADINGS = np.radians(np.arange(0, 360, 5))
_FREQUENCIES_PLOTTED = 160
# A period of more than this share of the shortest valid one is that period, but for rounding.
_SAME_PERIOD = 0.999


@model
class WaveLoads(SeakeepingAnalysis[WavePlan]):
    """The hull's added mass, damping and excitation, about the vessel's reference point. Members are not in them."""

    keyword = "wave_loads"
    title = "Wave loads"
    method = (
        f"{PANEL_METHOD} Frequencies are added until the coefficients can be interpolated between them. The error "
        "due to the panels is estimated from a second, coarser mesh."
    )
    results = WaveLoadResults

    frequencies: tuple[float, ...] | None = optional(
        ListOf(WAVE_FREQUENCY, fewest=1), "Solve only these. Chosen from the hull if left out."
    )
    headings: tuple[float, ...] | None = optional(
        ListOf(ANGLE, fewest=1), "The headings to plot and export. Every heading is solved."
    )

    def faults(self) -> Iterator[Fault]:
        yield from seakeeping_faults(self, uses_weights=False)
        if self.file and self.frequencies:
            yield Fault("frequencies", "the WAMIT files have frequencies of their own", "leave `frequencies` out")
        if self.file and self.headings:
            yield Fault("headings", "the WAMIT files have headings of their own", "leave `headings` out")

    def excess_cases(self) -> Iterator[Fault]:
        counts = {
            "frequencies": len(self.frequencies) if self.frequencies else 1,
            "headings": len(self.headings) if self.headings else 1,
        }
        longer = max(counts, key=lambda field: counts[field])
        return case_faults(self.label, longer, counts)

    def plan(self) -> WavePlan:
        site = site_of(self)
        source = self.file or PanelSolve(panel_size=self.panel_size, frequencies=self.frequencies)
        return plan_waves(site, source)

    def conclude(self, solved: Solved[WavePlan]) -> WaveLoadResults:
        plan = solved.plan
        hydrodynamics = solved[plan.hydrodynamics]
        solved[plan.restoring]  # This fails for files that do not fit the hull, which then give no results.
        reader = LoadReader(
            hydrodynamics=hydrodynamics,
            fields=self,
            point=self._reference_in_earth_axes(solved),
            density=self.loading.water_density,
        )
        return reader.results()

    def _reference_in_earth_axes(self, solved: Solved[WavePlan]) -> Array:
        return solved[solved.plan.pose].to_earth(site_of(self).reference_point)

    def warnings(self, results: WaveLoadResults, solved: Solved[WavePlan]) -> Iterator[str]:
        yield from wave_warnings(site_of(self), solved.plan, solved)
        shortest_solved = 2 * np.pi / solved[solved.plan.hydrodynamics].table.frequencies[-1]
        if shortest_solved < _SAME_PERIOD * results.shortest_period:
            yield (
                f"The panels cannot resolve periods below {results.shortest_period:.3g} s, so those of `frequencies` "
                "have no results."
            )

    def reservations(self, results: WaveLoadResults, solved: Solved[WavePlan]) -> Iterator[Doubt]:
        yield from site_doubts(site_of(self), solved.plan.calm, solved, uses_weights=False)
        hydrodynamics = solved[solved.plan.hydrodynamics]
        error = error_at_any_frequency(hydrodynamics, at_most=TOO_SPARSE if self.frequencies else np.inf)
        yield from panel_doubts(hydrodynamics, error, _COEFFICIENTS)

    def exhibits(self, results: WaveLoadResults, solved: Solved[WavePlan]) -> Iterator[Exhibit]:
        yield from wave_exhibits(self.loading, solved.plan, solved)
        table = solved[solved.plan.hydrodynamics].table
        frequencies = table.frequencies
        if not self.frequencies:
            frequencies = np.linspace(frequencies[0], frequencies[-1], _FREQUENCIES_PLOTTED)
        point = self._reference_in_earth_axes(solved)
        coefficients = Coefficients(table, frequencies, point, self.loading.water_density)
        yield from coefficient_plots(coefficients, frequencies, self.headings or usual_headings(table))

    def exports(self, results: WaveLoadResults, solved: Solved[WavePlan]) -> dict[str, str]:
        plan = solved.plan
        table = solved[plan.hydrodynamics].table
        is_valid = 2 * np.pi / table.frequencies >= _SAME_PERIOD * results.shortest_period
        if not is_valid.any():
            return {}
        if self.headings:
            headings = np.array(self.headings)
        elif self.file:
            headings = table.headings
        else:
            headings = _EXPORTED_HEADINGS
        stiffness = solved[plan.restoring] / self.loading.water_density
        return wamit_files(table, table.frequencies[is_valid], headings, stiffness)
