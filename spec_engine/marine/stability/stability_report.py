"""The report's account of GZ curves."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from spec_engine.analyses.base import figures
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Grid, Plot, Series, grid_of
from spec_engine.analyses.plans import Solved
from spec_engine.language.kinds import ANGLE, LENGTH, NUMBER, TEXT
from spec_engine.language.values import Missing, Value
from spec_engine.marine.stability.floating_plan import EquilibriumResults, floating_drawings
from spec_engine.marine.stability.stability_plan import StabilityPlan, cause_of_loss, unprotected_openings
from spec_engine.marine.stability.stability_results import SideResults, StabilityResults
from spec_engine.marine.vessel.hull_drawings import spaces_drawn
from spec_engine.marine.vessel.loading import Loading
from spec_engine.marine.vessel.loading_report import loading_tables

_POSITION_FIGURES = (
    "displacement",
    "draught",
    "draught_aft",
    "draught_fore",
    "heel",
    "trim",
    "lcb",
    "mct",
    "km_t",
    "kg",
)
_SIDE_FIGURES = (
    "gm",
    "max_gz",
    "angle_of_max_gz",
    "vanishing_angle",
    "flooding_angle",
    "deck_edge_angle",
    "windage_area",
    "windage_height",
    "underwater_depth",
)
_PLOTTED_AT_LEAST = math.radians(60)
_PLOTTED_PAST_VANISHING = math.radians(5)
_PLOTTED_HEELS = 181
_LONGEST_TANGENT = math.radians(15)


def stability_headline(results: StabilityResults) -> list[tuple[str, Value]]:
    """The loading's row in the table of loading conditions. One that is lost has none."""
    if results.survives is False:
        return []
    afloat = results.upright if isinstance(results.equilibrium, Missing) else results.equilibrium
    cells = figures(afloat, "displacement", "draught", "trim", "kg") + figures(results, "gm")
    headings = ("Displacement", "Draught", "Trim", "KG", "GM")
    return [(heading, value) for heading, (_, value) in zip(headings, cells, strict=True)]


def stability_exhibits(
    loading: Loading, heels: Sequence[float], results: StabilityResults, solved: Solved[StabilityPlan]
) -> Iterator[Exhibit]:
    """The loading, its floating position, and the curves about the worst axis."""
    yield from loading_tables(loading)
    if cause := cause_of_loss(solved):
        yield Figures("Floating position", [("None", TEXT.to_value(cause, ""))])
        yield from spaces_drawn(loading.vessel, loading)
        return
    if not isinstance(results.equilibrium, Missing):
        yield _floating_position(results.equilibrium, results.damaged)
        yield from floating_drawings(loading, results.equilibrium)

    shown = []
    for side, solution in zip(results.sides, solved[solved.plan.sides], strict=True):
        if side.axis != results.worst_axis:
            continue
        lines = figures(side, *_SIDE_FIGURES)
        if solution.flooding_opening is not None:
            opening = unprotected_openings(loading.vessel)[solution.flooding_opening]
            lines.append(("First opening under water", TEXT.to_value(opening.label, "")))
        yield Figures(f"Heeling to {side.label}", lines)
        yield _gz_plot(side)
        shown.append(side)
    yield _righting_levers(heels, shown)
    if solved.plan.scan is not None:
        yield _about_each_axis(results.sides, [reserve for _, reserve in solved[solved.plan.scan]])


def _floating_position(rest: EquilibriumResults, is_damaged: bool) -> Figures:
    names = list(_POSITION_FIGURES)
    if rest.free_surface_correction:
        names += ["gm_solid", "free_surface_correction"]
    names += ["gm", "freeboard"]
    if is_damaged:
        names.append("opening_height")
    return Figures("Floating position", figures(rest, *names))


def _gz_plot(side: SideResults) -> Plot:
    last_heel = max(side.vanishing_angle + _PLOTTED_PAST_VANISHING, _PLOTTED_AT_LEAST)
    last_heel = min(last_heel, side.gz.domain[1])
    # With the knots, the line goes through every peak.
    heels = np.union1d(np.linspace(0, last_heel, _PLOTTED_HEELS), side.gz.monotone_knots(0, last_heel))
    series = [Series("GZ", np.column_stack([heels, side.gz(heels)]), curve=side.gz), _gm_tangent(side, last_heel)]
    for label, angle in (("Deck edge immerses", side.deck_edge_angle), ("Flooding angle", side.flooding_angle)):
        if not isinstance(angle, Missing) and angle < last_heel:
            series.append(Series(label, np.array([[angle, 0]]), "upright"))
    return Plot(f"GZ curve, heeling to {side.label}", Axis("Heel", "deg"), Axis("GZ", "m"), series)


def _gm_tangent(side: SideResults, last_heel: float) -> Series:
    """The tangent at upright, cut short so that it rises by no more than the largest GZ."""
    end = min(last_heel, _LONGEST_TANGENT)
    if side.gm > 0:
        end = min(end, side.max_gz / side.gm)
    heels = np.array([0, end])
    return Series("Slope given by GM", np.column_stack([heels, side.gz(0.0) + side.gm * heels]), "thin")


def _righting_levers(heels: Sequence[float], sides: Sequence[SideResults]) -> Grid:
    columns = [("Heel", [ANGLE.to_value(heel, "heel") for heel in heels])]
    for side in sides:
        suffix = "" if side.name == "both" else f", {side.name}"
        columns.append((f"GZ{suffix}", [LENGTH.to_value(row["gz"], "gz") for row in side.table]))
        columns.append((f"Trim{suffix}", [ANGLE.to_value(row["trim"], "trim") for row in side.table]))
    return Grid("Righting levers", columns)


def _about_each_axis(sides: Sequence[SideResults], reserves: Sequence[float]) -> Grid:
    columns = {
        "Axis": ANGLE,
        "Side": TEXT,
        "GM": LENGTH,
        "Largest GZ": LENGTH,
        "Flooding angle": ANGLE,
        "Vanishing angle": ANGLE,
        "Reserve": NUMBER,
    }
    least = min(reserves)
    rows = []
    for side, reserve in zip(sides, reserves, strict=True):
        multiple = reserve / least if least > 0 else None
        rows.append((side.axis, side.name, side.gm, side.max_gz, side.flooding_angle, side.vanishing_angle, multiple))
    note = "The reserve is the area under GZ over that under a wind's heeling curve, as a multiple of the least."
    return grid_of("About each axis", columns, rows, note)
