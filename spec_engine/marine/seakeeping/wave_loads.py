"""`wave_loads`: added mass, damping and excitation."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, SolverError
from solvers.motions.hydrodynamic_data import HydrodynamicData
from solvers.motions.rigid_body import MOTIONS
from solvers.waves import frequency_choice
from solvers.waves.coefficients import Coefficients
from spec_engine.analyses.base import result
from spec_engine.analyses.exhibits import Axis, Exhibit, Plot, Series
from spec_engine.analyses.plans import Solved
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.analyses.table_size import case_faults
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import ANGLE, ListOf, Measure, Words
from spec_engine.marine.environment.environment import WAVE_FREQUENCY
from spec_engine.marine.seakeeping import wave_doubts
from spec_engine.marine.seakeeping.motion_plan import SeakeepingAnalysis
from spec_engine.marine.seakeeping.motion_plots import FREQUENCY_AXIS, heading_label, usual_headings
from spec_engine.marine.seakeeping.wamit.reader import WamitData, write_wamit
from spec_engine.marine.seakeeping.wave_plan import (
    FREQUENCY,
    HEADING,
    MOTION,
    PANEL_METHOD,
    Validity,
    is_rotation,
    require_covered,
    require_small,
)
from spec_engine.marine.vessel.matrices import DAMPING_UNITS, MASS_UNITS, Units, unit_of
from spec_engine.model.fields import Fault, model, optional

# A bound on the error, which is some three times the error itself.
_TOO_SPARSE = 0.15
_EXPORTED_HEADINGS = np.radians(np.arange(0, 360, 5))


def _matrix_entry(units: Units) -> FunctionOf:
    return FunctionOf(
        (Parameter("load", Words(MOTIONS)), MOTION, FREQUENCY),
        lambda load, motion: Measure(unit_of(units, load, motion)),
    )


def _load_unit(motion: str) -> str:
    return "kN*m/m" if is_rotation(motion) else "kN/m"


@frozen(kw_only=True)
class WaveLoadResults(Validity):
    added_mass: Callable[..., float] = result(_matrix_entry(MASS_UNITS), "Added mass")
    damping: Callable[..., float] = result(_matrix_entry(DAMPING_UNITS), "Radiation damping")
    excitation: Callable[..., float] = result(
        FunctionOf((MOTION, FREQUENCY, HEADING), lambda motion: Measure(_load_unit(motion))),
        "Excitation for each metre of wave amplitude",
    )
    excitation_phase: Callable[..., float] = result(
        FunctionOf((MOTION, FREQUENCY, HEADING), lambda _: ANGLE), "Its lead on the wave at the reference point"
    )


@model
class WaveLoads(SeakeepingAnalysis):
    """The hull's added mass, damping and excitation, about the vessel's reference point. Members are not in them."""

    keyword = "wave_loads"
    title = "Wave loads"
    method = (
        f"{PANEL_METHOD} Frequencies are added until the coefficients can be interpolated between them. The error "
        "due to "
        "the panels is estimated from a second, coarser mesh."
    )
    results = WaveLoadResults

    frequencies: tuple[float, ...] | None = optional(
        ListOf(WAVE_FREQUENCY, fewest=1), "Solve only these. Chosen from the hull if left out."
    )
    headings: tuple[float, ...] | None = optional(
        ListOf(ANGLE, fewest=1), "The headings to plot and export. Every heading is solved."
    )

    def chosen_frequencies(self) -> tuple[float, ...] | None:
        return self.frequencies

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.file and self.frequencies:
            yield Fault("frequencies", "the WAMIT files have frequencies of their own", "leave `frequencies` out")
        if self.file and self.headings:
            yield Fault("headings", "the WAMIT files have headings of their own", "leave `headings` out")

    def excess_cases(self) -> Iterator[Fault]:
        counts = {"frequencies": len(self.frequencies or [None]), "headings": len(self.headings or [None])}
        return case_faults(self.label, max(counts, key=counts.__getitem__), counts)

    def plan(self) -> dict[str, Node]:
        return self.wave_nodes()

    def conclude(self, outputs: Solved) -> WaveLoadResults:
        loads: HydrodynamicData = outputs["loads"]
        outputs["restoring"]  # files that do not fit the hull give no results
        at = partial(
            Coefficients,
            loads.table,
            point=outputs["pose"].to_earth(self.reference_point()),
            density=self.loading.water_density,
        )

        def trusted(frequency: float) -> Coefficients:
            known = loads.table.frequencies
            frequencies = require_covered(loads.table, frequency)
            if loads.panels and frequency > 1.001 * frequency_choice.highest_frequency(loads.panels, loads.table.depth):
                raise SolverError(
                    f"panels of {loads.panels.size:.3g} m cannot resolve a period of {2 * np.pi / frequency:.4g} "
                    "s; give a smaller `panel_size`"
                )
            if (
                self.frequencies
                and np.abs(known / frequency - 1).min() > 1e-4
                and loads.gaps
                and loads.gaps.loads[loads.gaps.interval_of(frequencies)[0]] > _TOO_SPARSE
            ):
                raise SolverError(
                    f"{frequency:.5g} rad/s was not solved, and `frequencies` are too far apart to interpolate"
                )
            return at(frequencies)

        def load(motion: str, frequency: float, heading: float) -> complex:
            found, headings = trusted(frequency), np.array([heading])
            excitation = found.excitation(headings)[0, 0]
            if self.file:
                require_small(found.excitation_error(headings)[0, 0], excitation, GRAVITY / frequency**2)
            return complex(excitation[MOTIONS.index(motion)])

        def added_mass(first: str, second: str, frequency: float) -> float:
            matrix = trusted(frequency).added_mass()[0]
            return float(
                (matrix if self.file else (matrix + matrix.T) / 2)[MOTIONS.index(first), MOTIONS.index(second)]
            )

        return WaveLoadResults(
            **self.validity(loads),
            added_mass=added_mass,
            damping=lambda i, j, frequency: trusted(frequency).damping()[0, MOTIONS.index(i), MOTIONS.index(j)],
            excitation=lambda *arguments: abs(load(*arguments)),
            excitation_phase=lambda *arguments: np.angle(load(*arguments)),
        )

    def warnings(self, results: WaveLoadResults, outputs: Solved) -> Iterator[str]:
        yield from self.wave_warnings(results, outputs)
        if 2 * np.pi / outputs["loads"].table.frequencies[-1] < 0.999 * results.shortest_period:
            yield (
                f"The panels cannot resolve periods below {results.shortest_period:.3g} s, so those of `frequencies` "
                "have no results."
            )

    def reservations(self, results: WaveLoadResults, outputs: Solved) -> Iterator[Doubt]:
        yield from super().reservations(results, outputs)
        loads: HydrodynamicData = outputs["loads"]
        error = wave_doubts.error_at_any_frequency(loads, at_most=_TOO_SPARSE if self.frequencies else np.inf)
        yield from wave_doubts.panel_doubts(loads, error, ("added_mass", "damping", "excitation", "excitation_phase"))

    def exhibits(self, results: WaveLoadResults, outputs: Solved) -> Iterator[Exhibit]:
        yield from self.validity_exhibits(results, outputs)
        table = outputs["loads"].table
        frequencies = (
            table.frequencies if self.frequencies else np.linspace(table.frequencies[0], table.frequencies[-1], 160)
        )
        found = Coefficients(
            table, frequencies, outputs["pose"].to_earth(self.reference_point()), self.loading.water_density
        )
        added, damping = found.added_mass(), found.damping()
        loads = {
            heading_label(heading): np.abs(found.excitation(np.array([heading]))[:, 0])
            for heading in self.headings or usual_headings(table)
        }
        for index, motion in enumerate(MOTIONS):
            for title, units, matrices in (("added mass", MASS_UNITS, added), ("damping", DAMPING_UNITS, damping)):
                series = [Series("", np.column_stack([frequencies, matrices[:, index, index]]))]
                yield Plot(
                    f"{motion.capitalize()} {title}",
                    FREQUENCY_AXIS,
                    Axis("", unit_of(units, motion, motion)),
                    series,
                    small=True,
                )
            series = [Series(label, np.column_stack([frequencies, load[:, index]])) for label, load in loads.items()]
            yield Plot(
                f"{motion.capitalize()} excitation", FREQUENCY_AXIS, Axis("", _load_unit(motion)), series, small=True
            )

    def exports(self, results: WaveLoadResults, outputs: Solved) -> dict[str, str]:
        table, density = outputs["loads"].table, self.loading.water_density
        frequencies = table.frequencies[2 * np.pi / table.frequencies >= 0.999 * results.shortest_period]
        headings = np.array(self.headings) if self.headings else table.headings if self.file else _EXPORTED_HEADINGS
        if not len(frequencies):
            return {}
        found, stiffness = Coefficients(table, frequencies, np.zeros(3), 1.0), outputs["restoring"] / density
        data = WamitData(
            frequencies=frequencies,
            headings=headings,
            added_mass=found.added_mass(),
            damping=found.damping(),
            excitation=found.excitation(headings),
            stiffness=stiffness,
        )
        return write_wamit(data)
