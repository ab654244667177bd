"""The slow motion and the motion in waves about the mean position of each load case."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from solvers.common import SolverError
from solvers.mooring.position import balance_in_calm
from solvers.mooring.weather import WIND
from solvers.station_keeping.cases import Case, Means, Station, mean_positions
from solvers.station_keeping.slow_drift import SlowDrift, SlowMotion

# The wave loads are those of the calm-water draught, and do not hold past this.
_MOST_TILT = np.radians(15)


@frozen(eq=False, kw_only=True)
class Moving:
    """The motions of each case. Those at wave frequencies are in `means.responses`."""

    means: Means
    slow: tuple[SlowMotion | None, ...]
    failures: tuple[str, ...]
    """For each case, why it has no motion; empty if it has one."""


def motions_about_means(station: Station, cases: Sequence[Case], damping: float | None) -> Moving:
    """The mean position and the motions of each case. `damping` is the `critical_share` of `SlowDrift`."""
    waves = station.waves
    if waves is None or station.current is None:
        raise SolverError("low-frequency motion needs the wave loads and the hull's drag")
    if balance_in_calm(station.vessel, station.calm).held[0, 2, 2] > waves.matrices.stiffness[2, 2]:
        raise SolverError(
            "the lines are stiffer in heave than the water is, as on a tension-leg platform, and the quasi-static "
            "method does not suit that"
        )
    means = mean_positions(station, cases)
    slow_drift = SlowDrift(
        waves.table, waves.matrices, hull=station.current, size=station.vessel.body.hull.size, critical_share=damping
    )

    slow: list[SlowMotion | None] = [None] * len(cases)
    failures = list(means.rest.failures)
    for number, case in enumerate(cases):
        if failures[number]:
            continue
        position = means.rest.positions[number]
        tilt = np.hypot(*(position - station.calm)[3:5])
        if tilt > _MOST_TILT:
            failures[number] = (
                f"the steady loads tilt the vessel by {np.degrees(tilt):.0f}°, too far for its calm-water wave loads"
            )
            continue
        try:
            slow[number] = slow_drift.motion(
                case.weather,
                yaw=position[5],
                stiffness=means.rest.balance.stiffness[number],
                wind_load=means.loads[number, WIND],
                waves=means.responses[number],
            )
        except SolverError as error:
            failures[number] = str(error)
    return Moving(means=means, slow=tuple(slow), failures=tuple(failures))
