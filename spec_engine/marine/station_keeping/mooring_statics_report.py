"""The report's tables of loads and stiffness in six degrees of freedom."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from solvers.common import Array, Point
from solvers.mooring.position import placed
from solvers.mooring.spread import about_vertical
from solvers.mooring.statics import Statics
from solvers.mooring.weather import Weather
from solvers.motions.rigid_body import MOTIONS
from solvers.waves.coefficients import transfer
from spec_engine.analyses.exhibits import Grid, grid_of
from spec_engine.language.kinds import TEXT, Measure
from spec_engine.language.values import Text
from spec_engine.marine.seakeeping.wave_plan import is_rotation
from spec_engine.marine.vessel.matrices import STIFFNESS_UNITS, unit_of

_AXES = "In earth axes, about the reference point, or about the origin of a vessel that is held."


def load_kind(motion: str) -> Measure:
    return Measure("kN*m" if is_rotation(motion) else "kN")


def steady_loads(flows: Array, state: Statics, cog: Point, weather: Weather) -> list[tuple[str, Array]]:
    """`flows` are wind, current and drift about the centre of gravity, in axes that turn with the vessel."""
    position = state.position
    turned = (flows.reshape(-1, 3) @ about_vertical(position[5:])[0].T).reshape(-1, 6) @ transfer(
        position[:3] - state.centre
    ).T
    rows = [(name, load) for name, load in zip(("Wind", "Current", "Wave drift"), turned, strict=True) if load.any()]
    for number, force in enumerate(weather.forces, 1):
        arm = placed(position[None], cog, np.array([force.at]))[0, 0] - state.centre
        rows.append((f"Force {number}", np.concatenate([force.value, np.cross(arm, force.value)])))
    return rows


def loads_grid(title: str, rows: Sequence[tuple[str, Array]]) -> Grid:
    kinds = {motion.capitalize(): load_kind(motion) for motion in MOTIONS}
    last_digit = 10 ** np.floor(np.log10(max(np.abs([load[:3] for _, load in rows]).max(), 1e-3)) - 4)
    rounded = [(name, *(last_digit * np.round(load / last_digit))) for name, load in rows]
    return grid_of(title, {"Load": TEXT, **kinds}, rounded, _AXES)


def stiffness_grid(matrix: Array) -> Grid:
    # What is left of a zero by rounding would only hide the pattern.
    sizes = np.sqrt(np.abs(np.diag(matrix)))
    shown = np.where(np.abs(matrix) > 1e-5 * np.outer(sizes, sizes), matrix, 0)
    columns: list[tuple[str, Any]] = [("Load", [Text(load.capitalize()) for load in MOTIONS])]
    for motion, column in zip(MOTIONS, shown.T, strict=True):
        kinds = (Measure(unit_of(STIFFNESS_UNITS, load, motion)) for load in MOTIONS)
        cells = [kind.to_value(float(f"{cell:.4g}"), "") for kind, cell in zip(kinds, column, strict=True)]
        columns.append((motion.capitalize(), cells))
    return Grid("The lines' stiffness", columns, _AXES)
