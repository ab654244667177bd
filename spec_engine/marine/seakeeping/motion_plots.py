"""Plots of RAOs and wave spectra."""

from collections.abc import Iterator

import numpy as np

from solvers.common import Array
from solvers.motions.equation import Equation, MotionMatrices
from solvers.motions.rigid_body import MOTIONS
from solvers.motions.seaway import resolving
from solvers.waves.coefficients import Table
from solvers.waves.spectra import Irregular, Waves
from solvers.waves.transfer import Transfer
from spec_engine.analyses.exhibits import Axis, Plot, Series
from spec_engine.marine.seakeeping.wave_plan import is_rotation

FREQUENCY_AXIS = Axis("Wave frequency", "rad/s")
_USUAL_HEADINGS = np.radians([180, 135, 90])


def rao_unit(motion: str) -> str:
    return "deg/m" if is_rotation(motion) else "m/m"


def usual_headings(table: Table) -> list[float]:
    """Head, bow and beam seas, or the nearest that a file holds."""
    apart = np.abs(np.angle(np.exp(1j * (table.headings - _USUAL_HEADINGS[:, None]))))
    return list(dict.fromkeys(table.headings[apart.argmin(axis=1)].tolist()))


def heading_label(heading: float) -> str:
    return f"{np.degrees(heading):.4g}°"


def response_plots(table: Table, rig: MotionMatrices, drag: Array, sea: tuple[Waves, ...]) -> Iterator[Plot]:
    lowest, highest = table.frequencies[[0, -1]]
    frequencies = resolving(table, rig, np.unique(np.linspace(max(lowest, highest / 20), highest, 120)), drag)
    wanted = {
        heading_label(heading): heading for heading in (*(waves.heading for waves in sea), *usual_headings(table))
    }
    labels = list(wanted)[:4]
    equation = Equation(table, rig, frequencies)
    raos = np.abs(equation.motions(equation.loads(np.array([wanted[label] for label in labels])), drag))
    for index, motion in enumerate(MOTIONS):
        series = [
            Series(label, np.column_stack([frequencies, raos[:, column, index]])) for column, label in enumerate(labels)
        ]
        yield Plot(f"{motion.capitalize()} RAO", FREQUENCY_AXIS, Axis("", rao_unit(motion)), series, small=True)
    if spectra := [waves for waves in sea if isinstance(waves, Irregular)]:
        top = 1.15 * max(highest, *(2.5 * waves.frequencies[waves.densities.argmax()] for waves in spectra))
        series = [
            Series(
                f"Towards {heading_label(waves.heading)}",
                np.column_stack([waves.frequencies, waves.densities])[waves.frequencies < top],
            )
            for waves in spectra
        ]
        series.append(Series("End of the wave loads", np.array([[highest, 0]]), "upright"))
        yield Plot("Wave spectrum", FREQUENCY_AXIS, Axis("Density", "m^2*s/rad"), series)


def table_plot(name: str, transfer: Transfer, unit: str) -> Plot:
    columns = np.sort(np.argsort(-transfer.sizes.max(axis=0), kind="stable")[:6])
    series = [
        Series(f"{np.degrees(transfer.headings[n]):g}°", np.column_stack([transfer.frequencies, transfer.sizes[:, n]]))
        for n in columns
    ]
    return Plot(
        f"{name}: the RAO at its worst headings", Axis("Wave frequency", "rad/s"), Axis("Amplitude", unit), series
    )
