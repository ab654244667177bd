"""Plots of RAOs and wave spectra."""

from collections.abc import Iterator, Sequence

import numpy as np

from solvers.common import Array
from solvers.motions.equation import Equation, MotionMatrices
from solvers.motions.rigid_body import MOTIONS
from solvers.motions.seaway import resolving
from solvers.motions.transfer import Transfer
from solvers.waves.coefficients import Table
from solvers.waves.spectra import Irregular, Waves
from spec_engine.analyses.exhibits import Axis, Plot, Series
from spec_engine.marine.seakeeping.motion_kinds import rao_unit

FREQUENCY_AXIS = Axis("Wave frequency", "rad/s")
_USUAL_HEADINGS = np.radians([180, 135, 90])
_MOST_RAO_HEADINGS = 4
_MOST_TABLE_HEADINGS = 6
# An RAO is drawn at this many even steps, and more near a resonance. Its highest frequency is at most this many
# times its lowest.
_RAO_STEPS = 120
_RAO_RANGE = 20
# A spectrum is drawn to this many times its peak frequency or to the end of the wave loads, and a little further.
_SPECTRUM_RANGE = 2.5
_MARGIN = 1.15


def usual_headings(table: Table) -> list[float]:
    """Head, bow and beam seas, or the nearest that a file holds."""
    angles_apart = np.abs(np.angle(np.exp(1j * (table.headings - _USUAL_HEADINGS[:, None]))))
    nearest = table.headings[angles_apart.argmin(axis=1)]
    return list(dict.fromkeys(nearest.tolist()))


def heading_label(heading: float) -> str:
    return f"{np.degrees(heading):.4g}°"


def response_plots(table: Table, matrices: MotionMatrices, drag: Array, sea: tuple[Waves, ...]) -> Iterator[Plot]:
    """The RAO of each motion, with the drag as it is linearised for this sea, and the sea's spectra."""
    yield from _rao_plots(table, matrices, drag, [waves.heading for waves in sea] + usual_headings(table))
    spectra = [waves for waves in sea if isinstance(waves, Irregular)]
    if spectra:
        yield _spectrum_plot(spectra, table.frequencies[-1])


def _rao_plots(table: Table, matrices: MotionMatrices, drag: Array, wanted: Sequence[float]) -> Iterator[Plot]:
    highest = table.frequencies[-1]
    lowest = max(table.frequencies[0], highest / _RAO_RANGE)
    frequencies = resolving(table, matrices, np.unique(np.linspace(lowest, highest, _RAO_STEPS)), drag)

    by_label = {heading_label(heading): heading for heading in wanted}
    labels = list(by_label)[:_MOST_RAO_HEADINGS]
    headings = np.array([by_label[label] for label in labels])

    equation = Equation(table, matrices, frequencies)
    raos = np.abs(equation.motions(equation.loads(headings), drag))  # by frequency, heading and motion
    for index, motion in enumerate(MOTIONS):
        series = [
            Series(label, np.column_stack([frequencies, raos[:, column, index]])) for column, label in enumerate(labels)
        ]
        yield Plot(f"{motion.capitalize()} RAO", FREQUENCY_AXIS, Axis("", rao_unit(motion)), series, small=True)


def _spectrum_plot(spectra: Sequence[Irregular], highest_solved: float) -> Plot:
    highest_peak = max(waves.frequencies[waves.densities.argmax()] for waves in spectra)
    end = _MARGIN * max(highest_solved, _SPECTRUM_RANGE * highest_peak)
    series = []
    for waves in spectra:
        points = np.column_stack([waves.frequencies, waves.densities])
        series.append(Series(f"Towards {heading_label(waves.heading)}", points[waves.frequencies < end]))
    series.append(Series("End of the wave loads", np.array([[highest_solved, 0]]), "upright"))
    return Plot("Wave spectrum", FREQUENCY_AXIS, Axis("Density", "m^2*s/rad"), series)


def table_plot(name: str, transfer: Transfer, unit: str) -> Plot:
    """A tabulated RAO at the headings where its peak is highest."""
    worst_first = np.argsort(-transfer.sizes.max(axis=0), kind="stable")
    series = []
    for column in np.sort(worst_first[:_MOST_TABLE_HEADINGS]):
        points = np.column_stack([transfer.frequencies, transfer.sizes[:, column]])
        series.append(Series(f"{np.degrees(transfer.headings[column]):g}°", points))
    return Plot(f"{name}: the RAO at its worst headings", FREQUENCY_AXIS, Axis("Amplitude", unit), series)
