"""The plots of `wave_loads`, and the WAMIT files that it exports."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from solvers.common import Array
from solvers.motions.rigid_body import MOTIONS
from solvers.waves.coefficients import Coefficients, Table
from spec_engine.analyses.exhibits import Axis, Plot, Series
from spec_engine.marine.seakeeping.motion_kinds import excitation_unit
from spec_engine.marine.seakeeping.motion_plots import FREQUENCY_AXIS, heading_label
from spec_engine.marine.seakeeping.wamit.reader import WamitData, write_wamit
from spec_engine.marine.vessel.matrices import DAMPING_UNITS, MASS_UNITS, unit_of


def coefficient_plots(coefficients: Coefficients, frequencies: Array, headings: Sequence[float]) -> Iterator[Plot]:
    """A row of three plots for each motion: its added mass, its damping and its excitation."""

    def plot(title: str, unit: str, curves: Mapping[str, Array]) -> Plot:
        series = [Series(label, np.column_stack([frequencies, values])) for label, values in curves.items()]
        return Plot(title, FREQUENCY_AXIS, Axis("", unit), series, small=True)

    added_mass = coefficients.added_mass()
    damping = coefficients.damping()
    excitations = {
        heading_label(heading): np.abs(coefficients.excitation(np.array([heading]))[:, 0]) for heading in headings
    }
    for index, motion in enumerate(MOTIONS):
        name = motion.capitalize()
        yield plot(f"{name} added mass", unit_of(MASS_UNITS, motion, motion), {"": added_mass[:, index, index]})
        yield plot(f"{name} damping", unit_of(DAMPING_UNITS, motion, motion), {"": damping[:, index, index]})
        by_heading = {label: loads[:, index] for label, loads in excitations.items()}
        yield plot(f"{name} excitation", excitation_unit(motion), by_heading)


def wamit_files(table: Table, frequencies: Array, headings: Array, stiffness: Array) -> dict[str, str]:
    """The text of each file, by its suffix. Like `stiffness`, all is per unit of density and about the origin."""
    coefficients = Coefficients(table, frequencies, np.zeros(3), 1.0)
    data = WamitData(
        frequencies=frequencies,
        headings=headings,
        added_mass=coefficients.added_mass(),
        damping=coefficients.damping(),
        excitation=coefficients.excitation(headings),
        stiffness=stiffness,
    )
    return write_wamit(data)
