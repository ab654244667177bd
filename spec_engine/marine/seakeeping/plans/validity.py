"""The range in which wave loads are valid, and their accuracy."""

import numpy as np
from attrs import frozen

from solvers.common import Array, Complex, SolverError
from solvers.motions.hydrodynamic_data import HydrodynamicData
from solvers.waves import frequency_choice
from solvers.waves.coefficients import Table
from spec_engine.analyses.base import result
from spec_engine.language.kinds import LENGTH, NUMBER, Measure

UNSOLVED = (
    "much of it comes from waves outside the range of the wave loads, or in their gaps; give a smaller `panel_size`, "
    "or fuller files"
)
"""Why a response is in doubt."""
# An error of interpolation above this share of the largest motion or load leaves no result.
_GREATEST_ERROR = 0.05


@frozen(kw_only=True)
class Validity:
    panel_count: int | None = result(NUMBER, "Panels on the wetted surface")
    panel_length: float | None = result(LENGTH, "Panel size at the waterline")
    frequency_count: int = result(NUMBER, "Frequencies solved")
    shortest_period: float = result(Measure("s"), "Shortest period for which the results are valid")
    longest_period: float = result(Measure("s"), "Longest period for which the results are valid")
    panel_error: float | None = result(Measure("%"), "Estimated error due to the panels")
    interpolation_error: float | None = result(Measure("%"), "Estimated error between the frequencies solved, at most")


def validity_of(hydrodynamics: HydrodynamicData) -> Validity:
    mesh = hydrodynamics.panels
    table = hydrodynamics.table
    highest = table.frequencies[-1]
    if mesh:
        highest = min(highest, frequency_choice.highest_frequency(mesh, table.depth))
    return Validity(
        panel_count=mesh.count if mesh else None,
        panel_length=mesh.size if mesh else None,
        frequency_count=len(table.frequencies),
        shortest_period=2 * np.pi / highest,
        longest_period=2 * np.pi / table.frequencies[0],
        panel_error=hydrodynamics.panel_error,
        interpolation_error=hydrodynamics.interpolation_error,
    )


def require_covered(table: Table, frequency: float) -> Array:
    """The frequency as an array of one. Raises `SolverError` if it is outside the table."""
    if not table.covers(frequency):
        shortest, longest = 2 * np.pi / table.frequencies[[-1, 0]]
        raise SolverError(
            f"a period of {2 * np.pi / frequency:.4g} s is outside the range of the wave loads, {shortest:.4g} s to "
            f"{longest:.4g} s"
        )
    return np.array([frequency])


def require_small(errors: Complex, values: Complex, rotation_scale: float) -> None:
    """Raise `SolverError` unless the errors of six motions or loads are small beside the largest of those.

    The last three are divided by `rotation_scale`, to give them the unit of the first three.
    """
    scale = np.repeat([1, rotation_scale], 3)
    if np.abs(errors / scale).max() > _GREATEST_ERROR * np.abs(values / scale).max():
        raise SolverError("the files' frequencies or headings are too far apart to interpolate here")
