"""The warnings and exhibits that the mooring analyses share."""

from collections.abc import Iterator, Sequence

import numpy as np

from solvers.common import Array, Point
from solvers.mooring.position import placed
from solvers.mooring.spread import about_vertical
from solvers.mooring.statics import Statics
from solvers.mooring.weather import Weather
from solvers.motions.rigid_body import MOTIONS
from solvers.waves.coefficients import transfer
from spec_engine.analyses.exhibits import Exhibit, Grid, grid_of
from spec_engine.analyses.plans import Solved
from spec_engine.language.kinds import TEXT, Measure
from spec_engine.language.values import Text, Value
from spec_engine.marine.mooring import mooring_drawings
from spec_engine.marine.seakeeping.motion_kinds import load_kind
from spec_engine.marine.seakeeping.plans.site import MooredSite
from spec_engine.marine.seakeeping.plans.wave_report import motion_warnings, wave_exhibits, wave_warnings
from spec_engine.marine.station_keeping.line_results import LoadOffset
from spec_engine.marine.station_keeping.station_plan import StationPlan
from spec_engine.marine.vessel.loading import Loading
from spec_engine.marine.vessel.matrices import STIFFNESS_UNITS, unit_of

_NO_DYNAMICS = (
    "Line dynamics are not modelled: a line's own inertia and drag are left out. They add to the tension at wave "
    "frequencies, and most in a line that sags. Where a rough estimate finds that they matter, that is a reservation."
)
_AXES = "In earth axes, about the reference point, or about the origin of a vessel that is held."
# A vessel that has moved by fewer metres than this has moved in no particular direction.
_UNMOVED = 1e-3
# Loads are shown to this many digits after the first of the greatest force, or of this many newtons.
_FURTHER_DIGITS = 4
_LEAST_FORCE = 1e-3
# A coupling below this share of its two diagonal terms is what rounding has left of zero, and would hide the pattern.
_NO_COUPLING = 1e-5


def quasi_static_warnings(site: MooredSite, plan: StationPlan, solved: Solved) -> Iterator[str]:
    """The warnings of an analysis in which the vessel moves and its lines follow their catenaries."""
    yield _NO_DYNAMICS
    yield from wave_warnings(site, plan.waves, solved)
    yield from motion_warnings(site.loading, solved[plan.unmoored.matrices])
    yield from stiffness_warnings(site.loading)


def stiffness_warnings(loading: Loading) -> Iterator[str]:
    if loading.gathered("stiffnesses"):
        yield "`stiffness` blocks act only on the motion at wave frequencies, and not on the mean or the slow drift."


def station_exhibits(site: MooredSite, plan: StationPlan, solved: Solved) -> Iterator[Exhibit]:
    """What the lines are made of, the wave loads' range and accuracy, and the mooring at rest."""
    yield from mooring_drawings.make_up(site.mooring.legs, site.lines)
    yield from wave_exhibits(site.loading, plan.waves, solved)
    yield from mooring_drawings.plan_and_profile(site.lines, solved[plan.at_rest], site.moored_vessel)


def load_offset_plots(load_offset: LoadOffset, moved: Array) -> Iterator[Exhibit]:
    """The load-offset curves along the way that the vessel has moved, across it and against it."""
    if not load_offset.holding.any():
        return
    x, y = moved[:2]
    along = round(np.degrees(np.arctan2(y, x))) if np.hypot(x, y) > _UNMOVED else 0
    headings = [(along + turn) % 360 for turn in (0, 90, 180)]
    curves = {f"Towards {heading}°": load_offset.curves(np.radians(heading)) for heading in headings}
    yield from mooring_drawings.load_offset_plots(curves)


def steady_loads(flows: Array, state: Statics, cog: Point, weather: Weather) -> list[tuple[str, Array]]:
    """The steady loads that are not zero, with their names, in earth axes and about the centre of `state`.

    `flows` has shape (3, 6): wind, current and drift about the centre of gravity, in axes that turn with the vessel.
    """
    position = state.position
    rotation = about_vertical(position[5:])[0]
    in_earth_axes = (flows.reshape(-1, 3) @ rotation.T).reshape(-1, 6)
    about_centre = in_earth_axes @ transfer(position[:3] - state.centre).T
    names = ("Wind", "Current", "Wave drift")
    rows = [(name, load) for name, load in zip(names, about_centre, strict=True) if load.any()]
    for number, force in enumerate(weather.forces, 1):
        arm = placed(position[None], cog, np.array([force.at]))[0, 0] - state.centre
        rows.append((f"Force {number}", np.concatenate([force.value, np.cross(arm, force.value)])))
    return rows


def loads_grid(title: str, rows: Sequence[tuple[str, Array]]) -> Grid:
    """Named loads in six degrees of freedom, all rounded at the same digit."""
    kinds = {motion.capitalize(): load_kind(motion) for motion in MOTIONS}
    greatest_force = max(np.abs([load[:3] for _, load in rows]).max(), _LEAST_FORCE)
    last_digit = 10 ** np.floor(np.log10(greatest_force) - _FURTHER_DIGITS)
    rounded = [(name, *(last_digit * np.round(load / last_digit))) for name, load in rows]
    return grid_of(title, {"Load": TEXT, **kinds}, rounded, _AXES)


def stiffness_grid(matrix: Array) -> Grid:
    sizes = np.sqrt(np.abs(np.diag(matrix)))
    shown = np.where(np.abs(matrix) > _NO_COUPLING * np.outer(sizes, sizes), matrix, 0)
    columns: list[tuple[str, Sequence[Value]]] = [("Load", [Text(load.capitalize()) for load in MOTIONS])]
    for motion, column in zip(MOTIONS, shown.T, strict=True):
        cells = []
        for load, stiffness in zip(MOTIONS, column, strict=True):
            kind = Measure(unit_of(STIFFNESS_UNITS, load, motion))
            cells.append(kind.to_value(float(f"{stiffness:.4g}"), ""))
        columns.append((motion.capitalize(), cells))
    return Grid("The lines' stiffness", columns, _AXES)
