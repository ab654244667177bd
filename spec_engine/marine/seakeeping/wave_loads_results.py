"""The results of `wave_loads`."""

from collections.abc import Callable
from typing import Protocol

import numpy as np
from attrs import asdict, frozen

from solvers.common import GRAVITY, Array, SolverError
from solvers.motions.hydrodynamic_data import HydrodynamicData
from solvers.motions.rigid_body import MOTIONS
from solvers.waves import frequency_choice
from solvers.waves.coefficients import Coefficients
from spec_engine.analyses.base import result
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.language.kinds import ANGLE, Measure
from spec_engine.marine.seakeeping.motion_kinds import FREQUENCY, HEADING, LOAD, MOTION, excitation_unit
from spec_engine.marine.seakeeping.plans.validity import Validity, require_covered, require_small, validity_of
from spec_engine.marine.seakeeping.wamit.function import WamitRun
from spec_engine.marine.vessel.matrices import DAMPING_UNITS, MASS_UNITS, Units, unit_of

TOO_SPARSE = 0.15
"""The bound on the error of interpolation above which a gap gives no results. It is some three times the error."""
# A frequency this near to one that was solved, as a share of it, is that frequency.
_SAME_FREQUENCY = 1e-4
# The highest frequency that the panels resolve may be passed by this factor, for rounding.
_NEARLY_RESOLVED = 1.001


def _matrix_entry(units: Units) -> FunctionOf:
    return FunctionOf((LOAD, MOTION, FREQUENCY), lambda load, motion: Measure(unit_of(units, load, motion)))


@frozen(kw_only=True)
class WaveLoadResults(Validity):
    added_mass: Callable[[str, str, float], float] = result(_matrix_entry(MASS_UNITS), "Added mass")
    damping: Callable[[str, str, float], float] = result(_matrix_entry(DAMPING_UNITS), "Radiation damping")
    excitation: Callable[[str, float, float], float] = result(
        FunctionOf((MOTION, FREQUENCY, HEADING), lambda motion: Measure(excitation_unit(motion))),
        "Excitation for each metre of wave amplitude",
    )
    excitation_phase: Callable[[str, float, float], float] = result(
        FunctionOf((MOTION, FREQUENCY, HEADING), lambda _: ANGLE), "Its lead on the wave at the reference point"
    )


class LoadFields(Protocol):
    """The fields that the results need. Each is read as a result is called, so that the caller's working lists it."""

    file: WamitRun | None
    frequencies: tuple[float, ...] | None


@frozen(eq=False, kw_only=True)
class LoadReader:
    """Reads a table of wave loads at any frequency, and raises `SolverError` where it cannot be trusted."""

    hydrodynamics: HydrodynamicData
    fields: LoadFields
    point: Array
    """The point that the loads are about, in earth axes."""
    density: float

    def results(self) -> WaveLoadResults:
        return WaveLoadResults(
            **asdict(validity_of(self.hydrodynamics)),
            added_mass=self.added_mass,
            damping=self.damping,
            excitation=self.excitation,
            excitation_phase=self.excitation_phase,
        )

    def added_mass(self, load: str, motion: str, frequency: float) -> float:
        matrix = self._coefficients_at(frequency).added_mass()[0]
        # The true matrix is symmetric. A file's is given back as it was written.
        if not self.fields.file:
            matrix = (matrix + matrix.T) / 2
        return float(matrix[MOTIONS.index(load), MOTIONS.index(motion)])

    def damping(self, load: str, motion: str, frequency: float) -> float:
        matrix = self._coefficients_at(frequency).damping()[0]
        return matrix[MOTIONS.index(load), MOTIONS.index(motion)]

    def excitation(self, motion: str, frequency: float, heading: float) -> float:
        return abs(self._complex_excitation(motion, frequency, heading))

    def excitation_phase(self, motion: str, frequency: float, heading: float) -> float:
        return np.angle(self._complex_excitation(motion, frequency, heading))

    def _complex_excitation(self, motion: str, frequency: float, heading: float) -> complex:
        coefficients = self._coefficients_at(frequency)
        headings = np.array([heading])
        loads = coefficients.excitation(headings)[0, 0]
        if self.fields.file:
            errors = coefficients.excitation_error(headings)[0, 0]
            require_small(errors, loads, rotation_scale=GRAVITY / frequency**2)
        return complex(loads[MOTIONS.index(motion)])

    def _coefficients_at(self, frequency: float) -> Coefficients:
        table = self.hydrodynamics.table
        mesh = self.hydrodynamics.panels
        frequencies = require_covered(table, frequency)
        if mesh and frequency > _NEARLY_RESOLVED * frequency_choice.highest_frequency(mesh, table.depth):
            raise SolverError(
                f"panels of {mesh.size:.3g} m cannot resolve a period of {2 * np.pi / frequency:.4g} s; give a "
                "smaller `panel_size`"
            )
        if self.fields.frequencies and self._is_in_wide_gap(frequency):
            raise SolverError(
                f"{frequency:.5g} rad/s was not solved, and `frequencies` are too far apart to interpolate"
            )
        return Coefficients(table, frequencies, self.point, self.density)

    def _is_in_wide_gap(self, frequency: float) -> bool:
        gaps = self.hydrodynamics.gaps
        was_solved = np.abs(self.hydrodynamics.table.frequencies / frequency - 1).min() <= _SAME_FREQUENCY
        if was_solved or gaps is None:
            return False
        interval = gaps.interval_of(np.array([frequency]))[0]
        return gaps.loads[interval] > TOO_SPARSE
